/* A pose is rows, laid out as model/layout.h says. */
#ifndef LMB_ANIM_POSE_H
#define LMB_ANIM_POSE_H

#include "limber/pose.h"
#include "model/clip.h"

struct lmb_pose {
    const lmb_skeleton *skeleton;
    lmb_row rows[];
};

/* A multiple of 64, so that poses can follow each other in one block. */
static inline size_t lmb_pose_size(const lmb_skeleton *skeleton) {
    return sizeof(lmb_pose) + (size_t)skeleton->row_count * sizeof(lmb_row);
}

static inline bool lmb_poses_match(const lmb_pose *a, const lmb_pose *b) {
    return a && b && lmb_skeletons_match(a->skeleton, b->skeleton);
}

static inline bool lmb_pose_has_joint(const lmb_pose *pose, int joint) {
    return pose && joint >= 0 && joint < pose->skeleton->joint_count;
}

/* Makes a pose at rest in lmb_pose_size() bytes on a cache line. */
lmb_pose *lmb_pose_place(void *memory, const lmb_skeleton *skeleton);

static inline lmb_quat lmb_read_rotation(const lmb_row *rows, int joint) {
    const lmb_row *group = rows + joint / LMB_ROW_LANES * LMB_GROUP_ROWS + LMB_ROTATION_ROW;
    const int lane = joint % LMB_ROW_LANES;
    return (lmb_quat){group[0].lanes[lane], group[1].lanes[lane], group[2].lanes[lane],
                      group[3].lanes[lane]};
}

static inline void lmb_write_rotation(lmb_row *rows, int joint, lmb_quat rotation) {
    lmb_write_lane(rows + joint / LMB_ROW_LANES * LMB_GROUP_ROWS + LMB_ROTATION_ROW,
                   joint % LMB_ROW_LANES, 4,
                   (const float[]){rotation.x, rotation.y, rotation.z, rotation.w});
}

#endif
