/* One body plays the clips of another. Its bones copy the rotations of those that lead them, and it
 * is then brought to meet the floor as the other does. */
#ifndef LMB_SOURCE_RETARGET_RETARGET_H
#define LMB_SOURCE_RETARGET_RETARGET_H

#include "source/retarget/twist.h"

/* A user's correction: a rotation of one joint and all below it, about its parent's standard axes.
 */
typedef struct lmb_joint_offset {
    int joint; /* of the body that plays the clips */
    lmb_quat rotation;
} lmb_joint_offset;

typedef struct lmb_retargeter {
    lmb_rig from;
    const lmb_rig *to;
    const lmb_link *links;
    lmb_twists twists;
    bool are_twins;
    int offset_count; /* none, until the caller sets these */
    const lmb_joint_offset *offsets;
} lmb_retargeter;

/* The bodies are measured, and of one kind with as many feet. `from` may be corrected. */
bool lmb_make_retargeter(lmb_arena *arena, lmb_body *from, const lmb_rig *to,
                         lmb_retargeter *retargeter);

/* Fails if the clips of a source are too long, all together, to be retargeted. */
bool lmb_check_retarget_size(const lmb_source *from, const lmb_source *to);

/* Plays `given`, a clip of the one body, on the other, and adds the result to `clip`, with its
 * quality. That is a clip of `source`, which the second body was found in. */
bool lmb_retarget_clip(const lmb_retargeter *retargeter, const lmb_source_clip *given,
                       lmb_source *source, lmb_source_clip *clip);

#endif
