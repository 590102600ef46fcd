#include "source/retarget/stance.h"

#include "source/evaluate.h"

#include <stdlib.h>

enum {
    MAX_SAMPLES = 240
};

static const lmb_vec3 x_axis = {1, 0, 0};
static const lmb_vec3 y_axis = {0, 1, 0};

static lmb_vec3 unit(lmb_vec3 v) {
    return lmb_vec3_normalize(v, y_axis);
}

lmb_quat lmb_turn_from_axes(lmb_vec3 left, lmb_vec3 up) {
    const lmb_vec3 y = unit(up);
    const lmb_vec3 z = lmb_vec3_normalize(lmb_vec3_cross(left, y), lmb_vec3_perpendicular(y));
    const lmb_matrix axes =
        lmb_matrix_from_columns(lmb_vec3_cross(y, z), y, z, (lmb_vec3){0, 0, 0});
    return lmb_transform_from_matrix(&axes).rotation;
}

lmb_vec3 lmb_snap_to_axis(lmb_vec3 v, const lmb_matrix *axes, float degrees) {
    v = unit(v);
    lmb_vec3 nearest = v;
    float best = cosf(degrees * LMB_PI / 180);
    for (int i = 0; i < 3; i++) {
        const lmb_vec3 axis = unit(lmb_matrix_column(axes, i));
        const float along = lmb_vec3_dot(axis, v);
        if (fabsf(along) > best) {
            best = fabsf(along);
            nearest = lmb_vec3_scale(axis, along < 0 ? -1 : 1);
        }
    }
    return nearest;
}

static void gather(const lmb_humanoid *humanoid, const lmb_matrix *model_from_joint,
                   lmb_role_pose *pose) {
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        const int joint = humanoid->joints[role];
        pose->roles[role] = joint < 0 ? LMB_MATRIX_IDENTITY : model_from_joint[joint];
    }
}

static bool take_samples(lmb_arena *arena, const lmb_survey *survey, const lmb_humanoid *humanoid,
                         lmb_stance *stance) {
    const lmb_source *source = survey->source;
    const int clip_count = lmb_min_int(source->clip_count, MAX_SAMPLES / 8);
    const int each = clip_count ? MAX_SAMPLES / clip_count : 1;
    stance->sample_count = each * lmb_max_int(clip_count, 1);
    stance->samples = LMB_NEW(arena, lmb_role_pose, stance->sample_count);
    lmb_transform *locals = LMB_NEW(arena, lmb_transform, source->joint_count);
    lmb_matrix *matrices = LMB_NEW(arena, lmb_matrix, source->joint_count);
    if (!stance->samples || !locals || !matrices) {
        return false;
    }
    for (int i = 0; i < stance->sample_count; i++) {
        const lmb_source_clip *clip = clip_count ? &source->clips[i / each] : NULL;
        const float share = ((float)(i % each) + 0.5F) / (float)each;
        lmb_source_sample(source, clip, clip ? share * clip->seconds : 0, locals, NULL);
        lmb_source_joint_matrices(source, locals, matrices);
        gather(humanoid, matrices, &stance->samples[i]);
    }
    return true;
}

/* ---- The reference pose ---- */

static float leg_length(const lmb_role_pose *pose) {
    float sum = 0;
    for (int thigh = LMB_ROLE_THIGH; thigh < LMB_ROLE_COUNT; thigh += LMB_RIGHT) {
        sum += lmb_vec3_length(lmb_role_span(pose, thigh, thigh + 1)) +
               lmb_vec3_length(lmb_role_span(pose, thigh + 1, thigh + 2));
    }
    return sum / 2;
}

static lmb_vec3 body_axis(const lmb_role_pose *pose) {
    return unit(lmb_role_rise(pose, LMB_ROLE_FOOT, LMB_ROLE_UPPER_ARM));
}

static bool is_neutral(const lmb_role_pose *pose) {
    static const int twins[] = {LMB_ROLE_SHIN, LMB_ROLE_FOOT, LMB_ROLE_UPPER_ARM, LMB_ROLE_FOREARM};
    const lmb_vec3 left = unit(lmb_role_across(pose, LMB_ROLE_THIGH));
    const float reach = 0.06F * leg_length(pose);
    for (int i = 0; i < LMB_COUNT_OF(twins); i++) {
        if (!(lmb_vec3_length(lmb_vec3_cross(lmb_role_across(pose, twins[i]), left)) < reach)) {
            return false;
        }
    }
    return lmb_vec3_dot(unit(lmb_role_rise(pose, LMB_ROLE_FOOT, LMB_ROLE_THIGH)),
                        unit(lmb_role_rise(pose, LMB_ROLE_THIGH, LMB_ROLE_UPPER_ARM))) > 0.9F;
}

/* Some files bind each joint in a space of its own, which is no pose at all. */
static bool is_same_skeleton(const lmb_humanoid *humanoid, const lmb_role_pose *a,
                             const lmb_role_pose *b) {
    const float reach = 0.1F * leg_length(a);
    for (int role = 1; role < LMB_ROLE_COUNT; role++) {
        const int parent = lmb_role_parent(humanoid, role);
        if (humanoid->joints[role] >= 0 &&
            !(fabsf(lmb_vec3_length(lmb_role_span(a, parent, role)) -
                    lmb_vec3_length(lmb_role_span(b, parent, role))) < reach)) {
            return false;
        }
    }
    return true;
}

static void choose_reference(const lmb_survey *survey, const lmb_humanoid *humanoid,
                             const lmb_role_pose *rest, lmb_stance *stance) {
    lmb_role_pose *pose = &stance->reference;
    gather(humanoid, survey->bound ? survey->bound : survey->rest, pose);
    const bool is_bound =
        survey->bound && is_neutral(pose) && is_same_skeleton(humanoid, rest, pose);
    if (!is_bound) {
        *pose = *rest;
    }
    /* A modeller stands a figure along an axis, though its shoulders are not over its ankles. */
    const lmb_matrix axes = is_bound ? survey->model_from_mesh : LMB_MATRIX_IDENTITY;
    stance->facing = lmb_turn_from_axes(lmb_role_across(pose, LMB_ROLE_THIGH),
                                        lmb_snap_to_axis(body_axis(pose), &axes, 15));
    stance->is_neutral = is_neutral(pose);
    stance->has_flat_feet = is_bound;
    stance->leg_length = leg_length(pose);
}

/* ---- The stage ---- */

/* Up is Y, unless both the rest pose and the clips stand along another axis, as in formats that
 * state none. The front is +Z, unless the rest pose clearly faces along another. */
static lmb_quat find_stage(const lmb_stance *stance, const lmb_role_pose *rest) {
    const lmb_matrix axes = LMB_MATRIX_IDENTITY;
    lmb_vec3 usual = {0, 0, 0};
    for (int i = 0; i < stance->sample_count; i++) {
        usual = lmb_vec3_add(usual, body_axis(&stance->samples[i]));
    }
    const lmb_vec3 rest_up = lmb_snap_to_axis(body_axis(rest), &axes, 90);
    const bool is_upright =
        rest_up.y > 0 || (is_neutral(rest) && lmb_vec3_dot(unit(usual), rest_up) > 0.7F);
    if (!is_upright) {
        return LMB_QUAT_IDENTITY;
    }
    const lmb_vec3 left = unit(lmb_role_across(rest, LMB_ROLE_THIGH));
    const lmb_vec3 axis = lmb_snap_to_axis(left, &axes, 90);
    return lmb_turn_from_axes(is_neutral(rest)                   ? left
                              : lmb_vec3_dot(left, axis) > 0.94F ? axis
                                                                 : x_axis,
                              rest_up);
}

static float ankle_height(const lmb_stance *stance, const lmb_role_pose *pose, int side) {
    return lmb_vec3_dot(lmb_role_position(pose, LMB_ROLE_FOOT + side),
                        lmb_quat_rotate(stance->model_from_stage, y_axis));
}

typedef struct ranked_sample {
    float height;
    int index;
} ranked_sample;

static int compare_heights(const void *a, const void *b) {
    const ranked_sample *first = a;
    const ranked_sample *second = b;
    if (first->height != second->height) {
        return first->height < second->height ? -1 : 1;
    }
    return first->index - second->index;
}

/* Rolling onto the heel or the toes lifts the ankle, so a foot is flat where that is lowest. The
 * very lowest samples are passed over, since captured motion has glitches. */
const lmb_role_pose *lmb_find_planted_pose(const lmb_stance *stance, int side) {
    const lmb_vec3 up = lmb_quat_rotate(stance->model_from_stage, y_axis);
    ranked_sample ranks[MAX_SAMPLES];
    int count = 0;
    for (int i = 0; i < stance->sample_count; i++) {
        const lmb_role_pose *pose = &stance->samples[i];
        const lmb_vec3 shin = unit(lmb_role_span(pose, LMB_ROLE_FOOT + side, LMB_ROLE_SHIN + side));
        const float height = ankle_height(stance, pose, side);
        if (lmb_vec3_dot(shin, up) > 0.8F && isfinite(height)) {
            ranks[count++] = (ranked_sample){height, i};
        }
    }
    qsort(ranks, (size_t)count, sizeof *ranks, compare_heights);
    return count ? &stance->samples[ranks[count / 8].index] : NULL;
}

/* A neutral rest pose that stands on the plane through the origin shows the ground. Otherwise the
 * clips do, unless they never come near that plane, as in a fall or a swim. */
static void find_ground(lmb_stance *stance, const lmb_role_pose *rest, bool has_clips) {
    const float leg = stance->leg_length;
    const float at_rest =
        lmb_min(ankle_height(stance, rest, 0), ankle_height(stance, rest, LMB_RIGHT));
    const lmb_vec3 up = lmb_quat_rotate(stance->model_from_stage, y_axis);
    const bool is_standing = is_neutral(rest) && lmb_vec3_dot(body_axis(rest), up) > 0.9F;
    if (!has_clips || (is_standing && at_rest > -0.02F * leg && at_rest < 0.5F * leg)) {
        stance->has_flat_feet |= is_standing;
        stance->ankle_height = at_rest;
        return;
    }
    float sum = 0;
    int count = 0;
    for (int side = 0; side <= LMB_RIGHT; side += LMB_RIGHT) {
        const lmb_role_pose *pose = lmb_find_planted_pose(stance, side);
        if (pose && ankle_height(stance, pose, side) < 0.5F * leg) {
            sum += ankle_height(stance, pose, side);
            count++;
        }
    }
    stance->ankle_height = count ? sum / (float)count : 0.1F * leg;
}

bool lmb_find_stance(lmb_arena *arena, const lmb_survey *survey, const lmb_humanoid *humanoid,
                     lmb_stance *stance) {
    lmb_role_pose rest;
    gather(humanoid, survey->rest, &rest);
    choose_reference(survey, humanoid, &rest, stance);
    if (!take_samples(arena, survey, humanoid, stance)) {
        return false;
    }
    stance->model_from_stage = find_stage(stance, &rest);
    find_ground(stance, &rest, survey->source->clip_count > 0);
    return true;
}
