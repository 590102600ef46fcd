/* The smallest models that refer to another file. Each text lives until the next call. */
#ifndef LMB_TESTS_OPENING_MODELS_H
#define LMB_TESTS_OPENING_MODELS_H

#include "limber/import.h"
#include "support/support.h"

extern const float TRIANGLE[9]; /* the buffer of gltf_with_buffer() */
extern const uint8_t RED_TGA[21];

const char *gltf_with_buffer(const char *uri);
const char *obj_with_library(const char *library);
const char *mtl_with_texture(const char *texture);
const char *ac3d_with_texture(const char *texture); /* which Assimp reads */

/* What came of an import. Start one as `{.desc = ...}`. */
typedef struct outcome {
    lmb_import_desc desc;
    lmb_error error;
    warning_log warnings;
    int texture_count;
} outcome;

bool try_import(outcome *result, const char *path);

#endif
