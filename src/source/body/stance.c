#include "source/body/stance.h"

enum {
    FEWEST_SAMPLES = 16,
    MOST_SAMPLES = 240,
    SAMPLES_PER_SECOND = 16,
    SAMPLES_PER_CLIP = 8 /* at least, so of many clips only some are looked at */
};

static lmb_vec3 unit(lmb_vec3 v) {
    return lmb_vec3_normalize(v, LMB_Y_AXIS);
}

static void gather(const lmb_roles *roles, const lmb_placement *joints, lmb_role_pose *pose) {
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        pose->roles[role] = lmb_has_role(roles, role)
                                ? joints[roles->joints[role]]
                                : (lmb_placement){LMB_QUAT_IDENTITY, {0, 0, 0}};
    }
}

static bool take_samples(lmb_arena *arena, const lmb_placer *placer, lmb_stance *stance) {
    const lmb_source *source = placer->source;
    const int clip_count = lmb_min_int(source->clip_count, MOST_SAMPLES / SAMPLES_PER_CLIP);
    float seconds = 0;
    for (int i = 0; i < source->clip_count; i++) {
        seconds += source->clips[i].seconds;
    }
    const int wanted = (int)lmb_clamp(seconds * SAMPLES_PER_SECOND, FEWEST_SAMPLES, MOST_SAMPLES);
    const int each = lmb_max_int(wanted / clip_count, SAMPLES_PER_CLIP);
    lmb_role_pose *samples = LMB_NEW(arena, lmb_role_pose, each * clip_count);
    for (int i = 0; samples && i < each * clip_count; i++) {
        const lmb_source_clip *clip = &source->clips[i / each * source->clip_count / clip_count];
        const float share = (float)(i % each) / (float)(each - 1);
        gather(stance->roles, lmb_place_joints(placer, clip, share * clip->seconds), &samples[i]);
    }
    stance->samples = samples;
    stance->sample_count = each * clip_count;
    return samples != NULL;
}

/* ---- Whether a pose is neutral ---- */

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

/* The cosine of the bend at the middle one of three roles in a row. */
static float straightness(const lmb_role_pose *pose, int first) {
    return lmb_vec3_dot(unit(lmb_role_span(pose, first, first + 1)),
                        unit(lmb_role_span(pose, first + 1, first + 2)));
}

/* `slack` is in leg lengths. */
static bool is_symmetric(const lmb_role_pose *pose, float slack) {
    static const int twins[] = {LMB_ROLE_SHIN, LMB_ROLE_FOOT, LMB_ROLE_UPPER_ARM, LMB_ROLE_FOREARM};
    const lmb_vec3 left = unit(lmb_role_across(pose, LMB_ROLE_THIGH));
    for (int i = 0; i < LMB_COUNT_OF(twins); i++) {
        const float skew = lmb_vec3_length(lmb_vec3_cross(lmb_role_across(pose, twins[i]), left));
        if (!(skew < slack * leg_length(pose))) {
            return false;
        }
    }
    return true;
}

static bool is_upright(const lmb_role_pose *pose) {
    return lmb_vec3_dot(unit(lmb_role_rise(pose, LMB_ROLE_FOOT, LMB_ROLE_THIGH)),
                        unit(lmb_role_rise(pose, LMB_ROLE_THIGH, LMB_ROLE_UPPER_ARM))) > 0.9F;
}

static bool could_be_neutral(const lmb_role_pose *pose) {
    return is_symmetric(pose, 0.06F) && is_upright(pose);
}

/* With every bone along one axis, the collarbones or the toes point as the body does. */
static bool lies_along_one_axis(const lmb_roles *roles, const lmb_role_pose *pose) {
    const lmb_vec3 arm = lmb_role_span(pose, LMB_ROLE_UPPER_ARM, LMB_ROLE_FOREARM);
    const lmb_vec3 collar = lmb_role_span(pose, LMB_ROLE_COLLAR, LMB_ROLE_UPPER_ARM);
    const bool is_collar_along = lmb_has_role(roles, LMB_ROLE_COLLAR) &&
                                 lmb_vec3_length(collar) > 0.02F * leg_length(pose) &&
                                 fabsf(lmb_vec3_dot(unit(collar), body_axis(pose))) > 0.95F;
    return is_collar_along || lmb_vec3_dot(unit(arm), body_axis(pose)) > 0.9F ||
           (lmb_has_role(roles, LMB_ROLE_TOES) && straightness(pose, LMB_ROLE_SHIN) > 0.999F);
}

static bool has_no_rotations(const lmb_role_pose *pose, const lmb_roles *roles) {
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        if (lmb_has_role(roles, role) &&
            lmb_quat_angle(pose->roles[role].rotation, pose->roles[LMB_ROLE_HIPS].rotation) >
                1e-3F) {
            return false;
        }
    }
    return true;
}

/* A file with no skin may have been saved at any frame, and many frames are nearly symmetric. So it
 * must be a capture's zero pose, or else as exact and as straight as a rigger makes one. */
static bool is_neutral_rest(const lmb_stance *stance, const lmb_role_pose *rest) {
    if (!could_be_neutral(rest) || lies_along_one_axis(stance->roles, rest)) {
        return false;
    }
    return stance->topology->source->mesh_count > 0 || has_no_rotations(rest, stance->roles) ||
           (is_symmetric(rest, 0.015F) && straightness(rest, LMB_ROLE_THIGH) > 0.9F);
}

/* Some files bind each joint in a space of its own, which is no pose at all. */
static bool is_same_skeleton(const lmb_roles *roles, const lmb_role_pose *a,
                             const lmb_role_pose *b) {
    const float reach = 0.1F * leg_length(a);
    for (int role = 1; role < LMB_ROLE_COUNT; role++) {
        const int parent = lmb_role_parent(roles, role);
        if (lmb_has_role(roles, role) &&
            !(fabsf(lmb_vec3_length(lmb_role_span(a, parent, role)) -
                    lmb_vec3_length(lmb_role_span(b, parent, role))) < reach)) {
            return false;
        }
    }
    return true;
}

/* A modeller stands a figure along an axis, though its shoulders are not over its ankles. */
static lmb_quat find_facing(const lmb_role_pose *pose, lmb_quat axes) {
    const lmb_vec3 up =
        lmb_snap_to_axis(lmb_quat_rotate(lmb_quat_inverse(axes), body_axis(pose)), 15);
    return lmb_rotation_from_axes(lmb_role_across(pose, LMB_ROLE_THIGH), lmb_quat_rotate(axes, up));
}

static void choose_reference(const lmb_placement *given, const lmb_role_pose *rest,
                             lmb_stance *stance) {
    const lmb_topology *topology = stance->topology;
    lmb_role_pose *pose = &stance->reference;
    bool is_bound = !given && topology->bind_pose;
    if (is_bound) {
        gather(stance->roles, topology->bind_pose, pose);
        is_bound = could_be_neutral(pose) && is_same_skeleton(stance->roles, rest, pose);
    }
    stance->reference_joints = given ? given : is_bound ? topology->bind_pose : topology->rest_pose;
    gather(stance->roles, stance->reference_joints, pose);
    stance->facing = find_facing(pose, is_bound ? topology->bind_rotation : LMB_QUAT_IDENTITY);
    stance->is_neutral = given || is_bound || is_neutral_rest(stance, rest);
    stance->has_flat_feet = given || is_bound;
    stance->leg_length = leg_length(pose);
}

/* ---- The stage ---- */

typedef struct usual_axes {
    lmb_vec3 up, left; /* shorter than 1 as far as the samples disagree */
    float furthest;    /* along Y, that the hips get from where they are when the figure lies */
} usual_axes;

static usual_axes average_axes(const lmb_stance *stance) {
    usual_axes usual = {.furthest = -FLT_MAX};
    const float share = 1 / (float)stance->sample_count;
    for (int i = 0; i < stance->sample_count; i++) {
        const lmb_role_pose *pose = &stance->samples[i];
        const lmb_vec3 left = lmb_vec3_lerp(unit(lmb_role_across(pose, LMB_ROLE_THIGH)),
                                            unit(lmb_role_across(pose, LMB_ROLE_UPPER_ARM)), 0.5F);
        usual.up = lmb_vec3_add(usual.up, lmb_vec3_scale(body_axis(pose), share));
        usual.left = lmb_vec3_add(usual.left, lmb_vec3_scale(left, share));
        usual.furthest =
            lmb_max(fabsf(pose->roles[LMB_ROLE_HIPS].position.y - 0.15F * stance->leg_length),
                    usual.furthest);
    }
    return usual;
}

/* Up is Y, unless the figure stands along another axis, as in formats that state none. The front is
 * +Z, unless a neutral rest pose faces another way, or the whole motion faces along another axis.
 */
static lmb_quat find_stage(const lmb_stance *stance, const lmb_role_pose *rest,
                           bool rests_neutral) {
    const usual_axes usual = average_axes(stance);
    if (rests_neutral) {
        const lmb_vec3 up = lmb_snap_to_axis(body_axis(rest), 90);
        return up.y > 0 || lmb_vec3_dot(unit(usual.up), up) > 0.7F
                   ? lmb_rotation_from_axes(lmb_role_across(rest, LMB_ROLE_THIGH), up)
                   : LMB_QUAT_IDENTITY;
    }
    float lowest_z = FLT_MAX;
    for (int i = 0; i < stance->sample_count; i++) {
        lowest_z = lmb_min(stance->samples[i].roles[LMB_ROLE_FOOT].position.z, lowest_z);
    }
    const bool could_be_lying = usual.furthest < 0.12F * stance->leg_length;
    const bool is_z_up =
        usual.up.z > 0.85F && fabsf(lowest_z) < 0.25F * stance->leg_length && !could_be_lying;
    const lmb_vec3 up = is_z_up ? (lmb_vec3){0, 0, 1} : LMB_Y_AXIS;
    const lmb_vec3 left = lmb_snap_to_axis(usual.left, 90);
    const bool is_steady =
        lmb_vec3_dot(usual.left, left) > 0.95F && lmb_vec3_dot(usual.up, up) > 0.7F;
    return lmb_rotation_from_axes(is_steady ? left : LMB_X_AXIS, up);
}

/* ---- The ground ---- */

static float ankle_height(const lmb_stance *stance, const lmb_role_pose *pose, int side) {
    return lmb_vec3_dot(pose->roles[LMB_ROLE_FOOT + side].position, lmb_stance_up(stance));
}

float lmb_standing_ankle_height(const lmb_stance *stance, const lmb_role_pose *pose, int side) {
    const lmb_vec3 shin = unit(lmb_role_span(pose, LMB_ROLE_FOOT + side, LMB_ROLE_SHIN + side));
    const float height = ankle_height(stance, pose, side);
    return lmb_vec3_dot(shin, lmb_stance_up(stance)) > 0.8F && isfinite(height) ? height : FLT_MAX;
}

/* Rolling onto the heel or the toes lifts the ankle, so a foot is flat where that is lowest. The
 * very lowest samples are passed over, since captured motion has glitches. */
float lmb_flat_ankle_height(const lmb_stance *stance, int side) {
    float heights[MOST_SAMPLES];
    int count = 0;
    for (int i = 0; i < stance->sample_count; i++) {
        heights[count] = lmb_standing_ankle_height(stance, &stance->samples[i], side);
        count += heights[count] < FLT_MAX;
    }
    return count > 0 ? lmb_select(heights, count, count / 8) : FLT_MAX;
}

/* Whether the rest pose stands on the plane through the origin, which is then the ground. */
static bool rests_on_ground(const lmb_stance *stance, const lmb_role_pose *rest) {
    const float height = ankle_height(stance, rest, 0);
    return lmb_vec3_dot(body_axis(rest), lmb_stance_up(stance)) > 0.9F &&
           height > -0.02F * stance->leg_length && height < 0.5F * stance->leg_length;
}

/* Whether one foot or the other is at a height for much of the time, as it is on a floor. */
static bool stays_at_height(const lmb_stance *stance, float height) {
    int count = 0;
    for (int i = 0; i < stance->sample_count; i++) {
        const float lower =
            lmb_min(lmb_standing_ankle_height(stance, &stance->samples[i], 0),
                    lmb_standing_ankle_height(stance, &stance->samples[i], LMB_RIGHT));
        count += fabsf(lower - height) < 0.04F * stance->leg_length;
    }
    return 3 * count > stance->sample_count;
}

/* Otherwise the clips show it, unless the feet neither come near that plane nor stay on another, as
 * in a fall or a swim. */
static void find_ankle_height(lmb_stance *stance) {
    const float leg = stance->leg_length;
    const float left = lmb_flat_ankle_height(stance, 0);
    const float right = lmb_flat_ankle_height(stance, LMB_RIGHT);
    const float lower = lmb_min(left, right);
    const float both = fabsf(left - right) < 0.03F * leg ? (left + right) / 2 : lower;
    stance->is_floor_guessed =
        !(lower < 0.5F * leg) && !(lower < FLT_MAX && stays_at_height(stance, lower));
    stance->ankle_height = stance->is_floor_guessed ? 0.1F * leg : both;
}

bool lmb_find_stance(lmb_arena *arena, const lmb_topology *topology, const lmb_roles *roles,
                     const lmb_placement *given, lmb_stance *stance) {
    lmb_role_pose *rest = LMB_NEW(arena, lmb_role_pose, 1);
    if (!rest) {
        return false;
    }
    *stance = (lmb_stance){topology, roles, .sample_count = 1, .samples = rest,
                           .model_from_stage = LMB_QUAT_IDENTITY};
    gather(roles, topology->rest_pose, rest);
    choose_reference(given, rest, stance);
    const bool rests_neutral = is_neutral_rest(stance, rest);
    const bool has_clips = topology->source->clip_count > 0;
    lmb_placer placer;
    if (has_clips && !(rests_neutral && rests_on_ground(stance, rest)) &&
        !(lmb_make_placer(arena, topology->source, &placer) &&
          take_samples(arena, &placer, stance))) {
        return false;
    }
    stance->model_from_stage = find_stage(stance, rest, rests_neutral);
    const bool is_standing = rests_neutral && (!has_clips || rests_on_ground(stance, rest));
    stance->has_flat_feet |= is_standing;
    stance->ankle_height =
        lmb_min(ankle_height(stance, rest, 0), ankle_height(stance, rest, LMB_RIGHT));
    if (has_clips && !is_standing) {
        find_ankle_height(stance);
    }
    return true;
}
