/* A character as it was read from its files, which any thread may do. */
#ifndef LMB_STUDIO_DOCUMENT_H
#define LMB_STUDIO_DOCUMENT_H

#include "limber/import.h"
#include "limber/player.h"
#include "scene/scene.h"

#include <glib.h>

typedef struct studio_document {
    char **paths; /* the model, then the clip files, then NULL */
    GPtrArray *warnings;
    lmb_model *model;
    lmb_model_info info;
    int default_clip;
    lmb_player *player;
    lmb_matrix *model_from_joint;
    lmb_camera camera; /* from the side that shows it best */
    lmb_stage stage;
} studio_document;

/* Returns NULL on failure. */
studio_document *studio_document_load(char **paths, lmb_error *error);

/* NULL is allowed. */
void studio_document_destroy(studio_document *document);

/* Asks for the clips of all the paths but the first. */
lmb_import_desc studio_import_desc(char **paths);

#endif
