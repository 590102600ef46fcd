/* A role's *frame* is the standard figure's axes, as its joint sees them: `joint_from_standard` in
 * model/body_layout.h. These are the tools that finding the frames shares. */
#ifndef LMB_SOURCE_BODY_FRAMES_H
#define LMB_SOURCE_BODY_FRAMES_H

#include "source/body/stance.h"

typedef struct lmb_frames {
    const lmb_stance *stance;

    /* What is measured: the one neutral pose, or else samples of the motion. */
    const lmb_role_pose *poses;
    int pose_count;

    /* Whether the joints' own axes mean something, as in a rig whose bones lie along them. It
     * counts only where there is no neutral pose. */
    bool has_tidy_axes;

    lmb_quat of[LMB_ROLE_COUNT];
} lmb_frames;

lmb_frames lmb_begin_frames(const lmb_stance *stance);

/* These give unit vectors along the axes of the joint that has the role `in`, as a mean over the
 * poses; or zero where there is no direction. */
lmb_vec3 lmb_mean_span(const lmb_frames *frames, int in, int from, int to);

/* To the next role if there is one, or else to the joint's children. */
lmb_vec3 lmb_mean_bone(const lmb_frames *frames, int in);

/* The frame in which a role lies, on average, as `leader` does, but with the standard figure's
 * `axis` along `bone`, which may be zero. */
lmb_quat lmb_follow_frame(const lmb_frames *frames, int role, int leader, lmb_vec3 axis,
                          lmb_vec3 bone);

/* lmb_snap_to_axis() if the axes are tidy. */
lmb_vec3 lmb_snap_if_tidy(const lmb_frames *frames, lmb_vec3 v, float degrees);

#endif
