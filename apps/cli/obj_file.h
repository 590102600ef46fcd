/* Posed characters as a Wavefront OBJ file. */
#ifndef LMB_CLI_OBJ_FILE_H
#define LMB_CLI_OBJ_FILE_H

#include "base/buffer.h"
#include "limber/skin.h"

/* Start one as `{0}`, and release its text. */
typedef struct obj_file {
    lmb_buffer text;
    int64_t vertex_count, uv_count;
} obj_file;

/* Adds every mesh of a model, skinned with the matrices, morph weights and method in `pose`. */
void obj_add_model(obj_file *file, const lmb_model *model, lmb_skin_desc pose);

#endif
