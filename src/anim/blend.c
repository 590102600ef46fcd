#include "anim/kernels.h"
#include "anim/mask.h"
#include "anim/pose.h"
#include "base/maths.h"

static const float MOST_EXAGGERATION = 100;

/* Rounding in the gaps is multiplied by the number of frames, so that has a limit. */
static const float MOST_FRAMES = 1000;

float lmb_ease(lmb_easing easing, float progress) {
    const float t = lmb_clamp(progress, 0, 1);
    switch (easing) {
    case LMB_EASE_LINEAR:
        return t;
    case LMB_EASE_IN:
        return t * t;
    case LMB_EASE_OUT:
        return t * (2 - t);
    default:
        return t * t * (3 - 2 * t);
    }
}

bool lmb_pose_blend_masked(lmb_pose *pose, const lmb_pose *other, float weight,
                           const lmb_mask *mask) {
    if (!mask) {
        return lmb_pose_blend(pose, other, weight);
    }
    if (!lmb_poses_match(pose, other) || !lmb_mask_fits(mask, pose->skeleton)) {
        return false;
    }
    if (weight > 0) {
        lmb_layer_kernel *const blend = LMB_KERNEL_FOR(pose->skeleton->isa, lmb_blend_masked_rows);
        blend(pose->skeleton, pose->rows, other->rows, lmb_min(weight, 1), mask->rows);
    }
    return true;
}

bool lmb_pose_subtract(lmb_pose *pose, const lmb_pose *reference) {
    if (!lmb_poses_match(pose, reference)) {
        return false;
    }
    lmb_subtract_kernel *const subtract = LMB_KERNEL_FOR(pose->skeleton->isa, lmb_subtract_rows);
    subtract(pose->skeleton, pose->rows, reference->rows, NULL);
    return true;
}

bool lmb_pose_add(lmb_pose *pose, const lmb_pose *difference, float weight, const lmb_mask *mask) {
    if (!lmb_poses_match(pose, difference) || !lmb_mask_fits(mask, pose->skeleton)) {
        return false;
    }
    /* A part of a turn follows the chord, which is near the arc only up to the whole turn. */
    const float size = lmb_clamp(fabsf(weight), 0, MOST_EXAGGERATION);
    const int passes = (int)ceilf(size);
    lmb_layer_kernel *const add = LMB_KERNEL_FOR(pose->skeleton->isa, lmb_add_rows);
    for (int i = 0; i < passes; i++) {
        add(pose->skeleton, pose->rows, difference->rows, copysignf(size / (float)passes, weight),
            mask ? mask->rows : NULL);
    }
    return true;
}

/* The gap follows the quartic that starts with its size and speed, and ends with no size, speed or
 * acceleration. */
bool lmb_pose_inertialize(lmb_pose *pose, const lmb_inertia_desc *desc, float seconds) {
    if (!desc || !lmb_poses_match(pose, desc->gap)) {
        return false;
    }
    const bool has_speed = fabsf(desc->frame_seconds) > 0;
    if (has_speed && !lmb_poses_match(pose, desc->gap_before)) {
        return false;
    }
    if (!(desc->fade_seconds > 0 && seconds < desc->fade_seconds)) {
        return true;
    }
    seconds = lmb_max(seconds, 0);
    const float progress = seconds / desc->fade_seconds;
    const float left = (1 - progress) * (1 - progress) * (1 - progress);
    const float frames = has_speed ? seconds / desc->frame_seconds * left : 0;
    const lmb_gap gap = {.now = desc->gap->rows,
                         .before = (has_speed ? desc->gap_before : desc->gap)->rows,
                         .share = left * (1 + 3 * progress),
                         .frames = lmb_clamp(frames, -MOST_FRAMES, MOST_FRAMES)};
    LMB_KERNEL_FOR(pose->skeleton->isa, lmb_add_gap_rows)(pose->skeleton, pose->rows, &gap);
    return true;
}
