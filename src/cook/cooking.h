/* What the steps of the cook share. Each fills in some sections, from the source and from what the
 * steps before it left here. cook.c has their order. */
#ifndef LMB_COOK_COOKING_H
#define LMB_COOK_COOKING_H

#include "base/buffer.h"
#include "base/maths.h"
#include "model/model.h"
#include "source/source.h"

typedef struct lmb_cooked_mesh {
    const int *binds; /* the model's bind for each of the mesh's; a rigid mesh has one */
    int first_vertex;
    const uint32_t *places; /* the model's vertex for each of the mesh's */
} lmb_cooked_mesh;

typedef struct lmb_cooking {
    const lmb_source *source;
    lmb_arena arena; /* holds the sections until they are assembled */
    lmb_buffer strings, clip_data;
    lmb_facts facts;
    lmb_sections sections;

    lmb_skeleton skeleton;
    const lmb_matrix *rest_matrices; /* model_from_joint */
    const lmb_matrix *rest_skinning; /* model_from_mesh, for each bind */
    const float *rest_scales;        /* the product of lmb_largest_scale() down to each joint */
    lmb_cooked_mesh *meshes;
    const float *morph_reaches;            /* how far a weight of 1 moves the skin at rest */
    const lmb_source_image *const *images; /* one for each texture record */
    float height;                          /* in the source's units, like the tolerance */
    float tolerance;
} lmb_cooking;

/* Never zero, so that it can be divided by. */
#define LMB_SMALLEST_SCALE 1e-6F
static inline float lmb_largest_scale(lmb_vec3 scale) {
    return lmb_max(lmb_max(fabsf(scale.x), fabsf(scale.y)),
                   lmb_max(fabsf(scale.z), LMB_SMALLEST_SCALE));
}

/* Zeroed rows on cache lines. */
lmb_row *lmb_new_rows(lmb_arena *arena, size_t count);

/* Adds a name to the strings. A failure shows in `strings.failed`. */
uint32_t lmb_cook_name(lmb_cooking *cooking, const char *name);

#endif
