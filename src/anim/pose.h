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

/* Any time as one from 0 to `length`. */
float lmb_wrap_time(float seconds, float length, lmb_wrap wrap);

#endif
