/* Root motion without a player. Each call measures the clip's path anew. */
#include "anim/root_path.h"

static bool can_follow(const lmb_pose *pose, const lmb_clip *clip, lmb_root root) {
    return pose && clip && lmb_skeletons_match(pose->skeleton, clip->skeleton) &&
           (root.mode == LMB_ROOT_NONE || lmb_pose_has_joint(pose, root.joint));
}

bool lmb_root_movement(lmb_pose *scratch, const lmb_clip *clip, double from_seconds,
                       double to_seconds, lmb_wrap wrap, lmb_root root, lmb_movement *movement) {
    if (!movement || !can_follow(scratch, clip, root)) {
        return false;
    }
    *movement = (lmb_movement){0};
    if (root.mode != LMB_ROOT_NONE) {
        const lmb_span span =
            lmb_span_between(from_seconds, to_seconds, clip->record->seconds, wrap);
        lmb_root_path path;
        lmb_root_path_init(&path, scratch->skeleton, clip, root.joint);
        *movement = lmb_root_path_over(&path, &span, lmb_root_parts(root.mode));
    }
    return true;
}

bool lmb_pose_sample_in_place(lmb_pose *pose, const lmb_clip *clip, float seconds, lmb_wrap wrap,
                              lmb_root root) {
    if (!can_follow(pose, clip, root)) {
        return false;
    }
    const float time = lmb_wrap_time(seconds, clip->record->seconds, wrap);
    lmb_pose_sample(pose, clip, time, LMB_WRAP_CLAMP);
    if (root.mode != LMB_ROOT_NONE) {
        lmb_root_path path;
        lmb_root_path_init(&path, pose->skeleton, clip, root.joint);
        lmb_root_path_hold(&path, time, lmb_root_parts(root.mode), pose);
    }
    return true;
}
