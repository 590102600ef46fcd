/* From Euler angles to quaternions, for 16 frames at a time. */
#ifndef LMB_FORMATS_BVH_EULER_H
#define LMB_FORMATS_BVH_EULER_H

#include "base/row.h"

/* Multiplies each quaternion, on its right, by a rotation about X, Y or Z. The angles are finite.
 */
void lmb_rotate_rows_about(lmb_row rotations[4], int axis, const lmb_row *degrees);

#endif
