/* One humanoid takes up the pose of another. */
#ifndef LMB_SOURCE_RETARGET_TRANSFER_H
#define LMB_SOURCE_RETARGET_TRANSFER_H

#include "source/retarget/rig.h"

/* On the stage. */
typedef struct lmb_body_pose {
    lmb_quat turns[LMB_ROLE_COUNT];
    lmb_vec3 positions[LMB_ROLE_COUNT];
} lmb_body_pose;

/* `model_from_joint` poses the whole skeleton of `from`. */
void lmb_transfer_pose(const lmb_rig *from, const lmb_matrix *model_from_joint, const lmb_rig *to,
                       lmb_body_pose *pose);

#endif
