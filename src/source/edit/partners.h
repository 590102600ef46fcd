/* Which joint is on the other side of the body from which. Any rig will do, humanoid or not. */
#ifndef LMB_SOURCE_EDIT_PARTNERS_H
#define LMB_SOURCE_EDIT_PARTNERS_H

#include "source/edit/plane.h"
#include "source/source.h"

/* For each joint, its opposite, or else itself. Names are believed first. The rest are paired by
 * their place in the hierarchy, and in `pose`, which is model_from_joint. NULL on failure. */
int *lmb_find_partners(const lmb_source *source, const lmb_matrix *pose, lmb_arena *scratch);

/* The plane that best lies between the partners. False if no two are apart. */
bool lmb_fit_plane(const lmb_source *source, const lmb_matrix *pose, const int *partners,
                   lmb_plane *plane);

#endif
