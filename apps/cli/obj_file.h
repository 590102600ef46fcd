/* Posed characters as a Wavefront OBJ file, which is written as it grows. */
#ifndef LMB_CLI_OBJ_FILE_H
#define LMB_CLI_OBJ_FILE_H

#include "base/buffer.h"
#include "base/file.h"
#include "console.h"
#include "limber/skin.h"

typedef struct obj_file {
    lmb_stream stream;
    lmb_error error;
    lmb_buffer
        text; /* that is not yet written. Its `failed` also says that other memory ran out. */
    int64_t vertex_count, uv_count;
    int64_t final_vertex_count;
} obj_file;

/* Starts a file that will get that many vertices, or reports why not. The file stays where it is.
 */
cli_status obj_begin(obj_file *file, const char *path, int64_t vertex_count);

bool obj_has_failed(const obj_file *file);

/* Adds every mesh of a model, skinned with the matrices, morph weights and method in `pose`.
 * `hidden_meshes` has a flag for each that is left out, or is NULL. */
void obj_add_model(obj_file *file, const lmb_model *model, const bool *hidden_meshes,
                   lmb_skin_desc pose);

/* Puts the file in place, or else reports why not and leaves the old one. */
cli_status obj_finish(obj_file *file);

#endif
