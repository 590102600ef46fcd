/* The error metric: plays a packed clip with the runtime itself, and compares it with the exact
 * poses.
 *
 * A joint's error is the furthest that any corner of its shell is from where it should be. The
 * corners are virtual vertices: the shell holds all the skin that the joint moves, so no real
 * vertex is further off than the worst joint. */
#ifndef LMB_COOK_CLIP_ERROR_H
#define LMB_COOK_CLIP_ERROR_H

#include "cook/clip_work.h"

/* How far one pose's skin is from another's. `matrices` is room for two for each joint. */
float lmb_pose_error(const lmb_clip_work *work, const lmb_row *exact, const lmb_row *other,
                     lmb_matrix *matrices);

/* Fills in the joints' errors, and the record's error, in the source's units, and its bounds. */
bool lmb_measure_clip(lmb_clip_work *work, lmb_clip_record *record, const uint8_t *data);

#endif
