/* A character as it was read from its files. Any thread may read one, and they share the result. */
#ifndef LMB_STUDIO_DOCUMENT_H
#define LMB_STUDIO_DOCUMENT_H

#include "limber/graph.h"
#include "limber/import.h"
#include "scene/bone_tree.h"
#include "scene/scene.h"

#include <glib.h>

/* What to read, and how. */
typedef struct viewer_request {
    char **paths; /* the model, then the clip files, then NULL */
    char *joint_map_path;
    float tolerance; /* as in lmb_import_desc, like the next */
    char *only_from;
    char *graph_path; /* NULL plays the model's own graph, if it has one */
} viewer_request;

viewer_request viewer_request_copy(const viewer_request *request);
void viewer_request_clear(viewer_request *request);

/* Reads its files and writes them as one, by the path's extension. `losses` gains the warnings of
 * the writing, which a document does not have. */
bool viewer_request_convert(const viewer_request *request, const char *path, GPtrArray *losses,
                            lmb_error *error);

typedef struct viewer_document {
    viewer_request request;
    GPtrArray *warnings;
    lmb_model *model;
    lmb_model_info info;
    int default_clip;
    lmb_graph *graph; /* or NULL */

    lmb_arena arena; /* holds the next two */
    lmb_bone_tree bone_tree;
    lmb_matrix *bind_pose; /* each joint's place in the model */

    lmb_camera camera; /* from the side that shows it best */
    lmb_stage stage;

    lmb_bake *bake; /* NULL until a crowd is wanted; the main thread sets it, once */
} viewer_document;

/* Returns NULL on failure. */
viewer_document *viewer_document_load(const viewer_request *request, lmb_error *error);

/* The box around what is drawn of a pose: the skin, or else the bones without stray nodes. */
lmb_box viewer_document_bounds(const viewer_document *document, const lmb_matrix *model_from_joint);

viewer_document *viewer_document_share(viewer_document *document);

/* Frees it when the last sharer lets go. NULL is allowed. */
void viewer_document_release(viewer_document *document);

#endif
