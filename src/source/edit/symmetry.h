/* A pose in which a character is its own mirror image, and the mirror. The rest pose need not be
 * one, since many files rest in a frame of some clip. */
#ifndef LMB_SOURCE_EDIT_SYMMETRY_H
#define LMB_SOURCE_EDIT_SYMMETRY_H

#include "source/edit/plane.h"
#include "source/source.h"

typedef struct lmb_symmetry {
    const int *partners; /* for each joint, its opposite or itself */
    lmb_plane plane;     /* upright, in model space */
    const lmb_transform *locals;
    const lmb_matrix *model_from_joint;

    bool has_sides;  /* or else the plane is x = 0 */
    int worst_joint; /* the one with a partner that is furthest from that partner's image, or -1 */
    float worst_share; /* by how much, as a share of the skeleton's size */
} lmb_symmetry;

/* The result lives in `scratch`. */
bool lmb_find_symmetry(const lmb_source *source, lmb_arena *scratch, lmb_symmetry *symmetry);

#endif
