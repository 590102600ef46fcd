/* A node's transform is the product of any number of steps, whose numbers can each be animated. */
#ifndef LMB_FORMATS_COLLADA_TRANSFORM_H
#define LMB_FORMATS_COLLADA_TRANSFORM_H

#include "formats/collada/document.h"

typedef enum dae_step_kind {
    DAE_TRANSLATE,
    DAE_ROTATE, /* an axis, and degrees */
    DAE_SCALE,
    DAE_MATRIX,
    DAE_LOOKAT, /* the eye, what it looks at, and up */
    DAE_SKEW    /* degrees, the axis that leans, and the axis that it leans along */
} dae_step_kind;

typedef struct dae_step {
    const dae_element *element;
    dae_step_kind kind;
    int first_value, value_count;
} dae_step;

/* The last step acts first. */
typedef struct dae_stack {
    int step_count, value_count;
    dae_step *steps;
    float *values; /* at rest */
} dae_stack;

bool lmb_dae_read_stack(dae_document *dae, const dae_element *node, dae_stack *stack);

/* The stack's transform with `values` for its numbers. `is_sheared` is set if that is not all of
 * it, and else left. */
lmb_transform lmb_dae_stack_transform(const dae_stack *stack, const float *values,
                                      bool *is_sheared);

#endif
