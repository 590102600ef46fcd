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

/* Of a joint's first float in a pose's rows. Its others follow, a row apart. */
static inline size_t lmb_joint_offset(int joint) {
    const size_t index = (size_t)joint;
    return index + index / LMB_ROW_LANES * (LMB_GROUP_ROWS - 1) * LMB_ROW_LANES;
}

static inline lmb_vec3 lmb_read_translation(const lmb_row *rows, int joint) {
    const float *x = (const float *)(rows + LMB_TRANSLATION_ROW) + lmb_joint_offset(joint);
    return (lmb_vec3){x[0], x[LMB_ROW_LANES], x[2 * LMB_ROW_LANES]};
}

static inline void lmb_write_translation(lmb_row *rows, int joint, lmb_vec3 translation) {
    float *x = (float *)(rows + LMB_TRANSLATION_ROW) + lmb_joint_offset(joint);
    x[0] = translation.x;
    x[LMB_ROW_LANES] = translation.y;
    x[2 * LMB_ROW_LANES] = translation.z;
}

static inline lmb_quat lmb_read_rotation(const lmb_row *rows, int joint) {
    const lmb_row *group = rows + joint / LMB_ROW_LANES * LMB_GROUP_ROWS + LMB_ROTATION_ROW;
    const int at = joint % LMB_ROW_LANES;
    return (lmb_quat){group[0].lanes[at], group[1].lanes[at], group[2].lanes[at],
                      group[3].lanes[at]};
}

static inline void lmb_write_rotation(lmb_row *rows, int joint, lmb_quat rotation) {
    lmb_write_lane(rows + joint / LMB_ROW_LANES * LMB_GROUP_ROWS + LMB_ROTATION_ROW,
                   joint % LMB_ROW_LANES, 4,
                   (const float[]){rotation.x, rotation.y, rotation.z, rotation.w});
}

#endif
