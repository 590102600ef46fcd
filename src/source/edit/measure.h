/* The size of a character at rest. */
#ifndef LMB_SOURCE_EDIT_MEASURE_H
#define LMB_SOURCE_EDIT_MEASURE_H

#include "base/maths.h"
#include "source/source.h"

/* model_from_joint for each joint, or NULL. */
lmb_matrix *lmb_rest_matrices(const lmb_source *source, lmb_arena *arena);

/* Around the skin, or else around the joints. */
lmb_box lmb_rest_bounds(const lmb_source *source, const lmb_matrix *rest);

/* Around a joint and its descendants. */
lmb_box lmb_branch_bounds(const lmb_source *source, const lmb_matrix *rest, int joint);

/* What a matrix multiplies lengths by, at most. */
float lmb_matrix_stretch(const lmb_matrix *matrix);

/* How many of the source's units make a metre: 1, unless its format states no unit. Then the figure
 * counts as 1.8 m tall, as it does for cooking. */
float lmb_units_per_metre(const lmb_source *source, const lmb_matrix *rest);

#endif
