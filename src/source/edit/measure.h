/* The size of a character at rest. */
#ifndef LMB_SOURCE_EDIT_MEASURE_H
#define LMB_SOURCE_EDIT_MEASURE_H

#include "base/maths.h"
#include "source/source.h"

/* Around the skin, or else around the joints. */
lmb_box lmb_rest_bounds(const lmb_source *source, const lmb_matrix *rest);

/* Around a joint and its descendants. */
lmb_box lmb_branch_bounds(const lmb_source *source, const lmb_matrix *rest, int joint);

/* What a matrix multiplies lengths by, at most. */
float lmb_matrix_stretch(const lmb_matrix *matrix);

/* In metres, of a figure whose format states no unit. */
#define LMB_USUAL_HEIGHT 1.8F

/* The radius at which the error of a joint with no skin is measured, in such a figure. */
#define LMB_BARE_JOINT_METRES 0.03F

/* Something long and flat, like a snake, is not as small as its height says. */
static inline float lmb_figure_height(lmb_box bounds) {
    const lmb_vec3 size = lmb_box_size(bounds);
    return lmb_max(size.y, lmb_max(size.x, size.z) / 10);
}

/* How many of the source's units make a metre: 1, unless its format states no unit.  */
float lmb_units_per_metre(const lmb_source *source, const lmb_matrix *rest);

#endif
