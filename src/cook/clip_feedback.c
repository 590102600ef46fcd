/* Errors are so small that they add as vectors. Lengths here are in the model's units. What is
 * estimated only guides the rounding, since the result is then measured. */
#include "cook/clip_feedback.h"

#include "base/maths.h"
#include "cook/clip_sensitivity.h"
#include "cook/clip_steps.h"

#include <string.h>

/* A joint's axes swing about as it moves, so none is taken to be harmless. */
static const float LEAST_REACH_SHARE = 0.35F;

enum {
    /* Shorter clips are mostly bases and widths, and would not repay the time. */
    FEWEST_FRAMES = 128,
    MOST_SEGMENT_FRAMES = (1 << LMB_MAX_SEGMENT_SHIFT) + 1
};

/* How far a joint is from its exact pose, in its own frame. The rotation is an axis times an angle.
 */
typedef struct joint_error {
    lmb_vec3 rotation, position;
} joint_error;

typedef struct lmb_feedback_joint {
    const lmb_bundle_work *translations, *rotations; /* or NULL if that channel has no frames */
    bool is_keyed;
    lmb_quat base;
    lmb_vec3 bone;    /* from its parent, at rest */
    lmb_vec3 tip_sum; /* of the points that it swings, at which other joints take over */
    int tip_count;
    lmb_vec3 lever; /* crossed with an error of its position, the rotation that moves its tip so */
    joint_error errors[MOST_SEGMENT_FRAMES]; /* in the segment at hand */
} feedback_joint;

static lmb_vec3 read_vec3(const lmb_row *rows, size_t stride, int joint) {
    const int lane = joint % LMB_ROW_LANES;
    return (lmb_vec3){rows[0].lanes[lane], rows[stride].lanes[lane], rows[2 * stride].lanes[lane]};
}

/* ---- Preparing ---- */

static bool is_even(const float scale[3]) {
    return fabsf(scale[1] - scale[0]) + fabsf(scale[2] - scale[0]) < 0.01F * scale[0];
}

/* A child cannot take back what has been stretched or mirrored on the way to it. */
static bool has_even_scales(const lmb_clip_work *work) {
    const lmb_source *source = work->cooking->source;
    bool even = true;
    for (int i = 0; even && i < source->joint_count; i++) {
        const lmb_vec3 scale = source->joints[i].rest.scale;
        even = is_even((const float[]){scale.x, scale.y, scale.z});
    }
    for (int i = 0; i < work->clip->track_count; i++) {
        const lmb_curve *curve = &work->clip->tracks[i].curve;
        for (int key = 0; even && curve->channel == LMB_CHANNEL_SCALE && key < curve->key_count;
             key++) {
            even = is_even(lmb_curve_key(curve, key));
        }
    }
    return even;
}

static void describe_joints(const lmb_clip_work *work) {
    const lmb_source *source = work->cooking->source;
    for (int i = 0; i < source->joint_count; i++) {
        const lmb_transform *rest = &source->joints[i].rest;
        const float scale = lmb_sensitivity(work, LMB_CHANNEL_TRANSLATION, i);
        work->feedback[i].base = rest->rotation;
        work->feedback[i].bone = lmb_vec3_scale(rest->translation, scale);
        work->joints[i].uncorrected_reach = (lmb_vec3){0};
    }
    for (int i = 0; i < work->clip->track_count; i++) {
        const lmb_source_track *track = &work->clip->tracks[i];
        if (track->curve.channel == LMB_CHANNEL_ROTATION) {
            work->feedback[track->target].is_keyed = work->storage[i] == LMB_STORAGE_KEYS;
        }
    }
}

static bool take_in_bundle(const lmb_clip_work *work, lmb_bundle_work *bundle) {
    const bool is_rotation = bundle->channel == LMB_CHANNEL_ROTATION;
    LMB_FOR_EACH_LANE (lane) {
        const lmb_storage storage = (lmb_storage)bundle->storage[lane];
        if (is_rotation && storage != LMB_STORAGE_NONE) {
            feedback_joint *joint = &work->feedback[bundle->first_target + lane];
            float base[4];
            lmb_read_lane(bundle->base, lane, 4, base);
            joint->base = lmb_quat_normalize((lmb_quat){base[0], base[1], base[2], base[3]});
            joint->rotations = storage == LMB_STORAGE_FRAMES ? bundle : NULL;
        } else if (bundle->channel == LMB_CHANNEL_TRANSLATION && storage == LMB_STORAGE_FRAMES) {
            work->feedback[bundle->first_target + lane].translations = bundle;
        }
    }
    if (!is_rotation) {
        return true;
    }
    const size_t size = 3 * (size_t)work->frame_count * sizeof(lmb_row);
    bundle->corrected = lmb_arena_allocate_block(work->arena, size);
    return bundle->corrected && memcpy(bundle->corrected, bundle->offsets, size);
}

/* For each axis, how far a point is from it. */
static lmb_vec3 distances_from_axes(lmb_vec3 point) {
    return (lmb_vec3){hypotf(point.y, point.z), hypotf(point.x, point.z), hypotf(point.x, point.y)};
}

/* Of an error about each of its parent's axes, the share that a joint cannot take back. To take
 * all it needs three fields, and a hinge takes only what is about its own axis. */
static lmb_vec3 uncorrected_shares(const lmb_clip_work *work, int index) {
    const feedback_joint *joint = &work->feedback[index];
    if (!joint->rotations) {
        return (lmb_vec3){1, 1, 1};
    }
    const lmb_vec3 extent = read_vec3(joint->rotations->extents, 1, index);
    const float least = lmb_min(extent.x, lmb_min(extent.y, extent.z));
    if (least * lmb_sensitivity(work, LMB_CHANNEL_ROTATION, index) > work->cooking->tolerance) {
        return (lmb_vec3){0};
    }
    return distances_from_axes(
        lmb_quat_rotate(joint->base, lmb_vec3_normalize(extent, (lmb_vec3){1, 0, 0})));
}

/* Makes a joint reach a point, and so much further about each axis. */
static void reach_for(lmb_joint_work *joint, lmb_vec3 point, lmb_vec3 further) {
    const float least = LEAST_REACH_SHARE * lmb_vec3_length(point);
    const lmb_vec3 distances = distances_from_axes(point);
    lmb_vec3 *reach = &joint->uncorrected_reach;
    reach->x = lmb_max(lmb_max(distances.x, least) + further.x, reach->x);
    reach->y = lmb_max(lmb_max(distances.y, least) + further.y, reach->y);
    reach->z = lmb_max(lmb_max(distances.z, least) + further.z, reach->z);
}

/* Its children have all been done. */
static void find_reach(const lmb_clip_work *work, int index) {
    lmb_joint_work *joint = &work->joints[index];
    feedback_joint *own = &work->feedback[index];
    reach_for(joint, joint->shell_corner, (lmb_vec3){0});
    const float reach = own->is_keyed ? lmb_sensitivity(work, LMB_CHANNEL_ROTATION, index)
                                      : lmb_largest_scale(joint->uncorrected_reach);
    const lmb_vec3 tip = lmb_vec3_scale(own->tip_sum, 1 / (float)lmb_max_int(own->tip_count, 1));
    own->lever = lmb_vec3_scale(tip, 1 / (reach * reach));

    const int parent = work->cooking->source->joints[index].parent;
    if (parent < 0) {
        return;
    }
    const lmb_vec3 shares = uncorrected_shares(work, index);
    const float slide = lmb_max(joint->bone_length - lmb_vec3_length(own->bone), 0);
    reach_for(&work->joints[parent], own->bone,
              lmb_vec3_add(lmb_vec3_scale(shares, reach), (lmb_vec3){slide, slide, slide}));
    const lmb_vec3 beyond =
        lmb_vec3_dot(shares, shares) > 0 ? lmb_quat_rotate(own->base, tip) : (lmb_vec3){0};
    feedback_joint *above = &work->feedback[parent];
    above->tip_sum = lmb_vec3_add(above->tip_sum, lmb_vec3_add(own->bone, beyond));
    above->tip_count++;
}

bool lmb_prepare_feedback(lmb_clip_work *work) {
    if (work->frame_count < FEWEST_FRAMES || !has_even_scales(work)) {
        return true;
    }
    const int joint_count = work->cooking->source->joint_count;
    work->feedback = LMB_NEW(work->arena, feedback_joint, joint_count);
    if (!work->feedback) {
        return false;
    }
    describe_joints(work);
    for (int i = 0; i < work->bundle_count; i++) {
        if (!take_in_bundle(work, &work->bundles[i])) {
            return false;
        }
    }
    for (int i = joint_count - 1; i >= 0; i--) {
        find_reach(work, i);
    }
    return true;
}

/* ---- Feeding back ---- */

static lmb_quat rotation_of(lmb_vec3 p) {
    const float squared = lmb_vec3_dot(p, p);
    return lmb_quat_scale((lmb_quat){2 * p.x, 2 * p.y, 2 * p.z, 1 - squared}, 1 / (1 + squared));
}

/* B(p) v = (1 - p.p) v + 2 p x v + 2 (p.v) p. A small rotation v after Rodrigues parameters p adds
 * B(p) v / 4 to them, and the inverse of B(p) is B(-p) / (1 + p.p)^2. */
static lmb_vec3 apply_jacobian(lmb_vec3 p, lmb_vec3 v) {
    const lmb_vec3 across =
        lmb_vec3_add(lmb_vec3_cross(p, v), lmb_vec3_scale(p, lmb_vec3_dot(p, v)));
    return lmb_vec3_add(lmb_vec3_scale(v, 1 - lmb_vec3_dot(p, p)), lmb_vec3_scale(across, 2));
}

static joint_error seen_from(lmb_quat rotation, joint_error error) {
    const lmb_quat inverse = lmb_quat_inverse(rotation);
    return (joint_error){lmb_quat_rotate(inverse, error.rotation),
                         lmb_quat_rotate(inverse, error.position)};
}

/* What the runtime will unpack from one field of a segment, given the rows that are packed. */
static void round_field(const lmb_stretch *frames, const lmb_row *rows, int lane, float step,
                        float *values) {
    const float per_step = step > 0 ? 1 / step : 0;
    const float start = lmb_round_steps(rows[0].lanes[lane] * per_step);
    const float end = lmb_round_steps(rows[frames->length].lanes[lane] * per_step);
    for (uint32_t i = 0; i < frames->length; i++) {
        const float line = lmb_lerp(start, end, frames->amounts[i]);
        values[i] = step * (line + lmb_round_steps(rows[i].lanes[lane] * per_step - line));
    }
    values[frames->length] = step * end;
}

/* How far a joint's offsets will be from the exact ones, in each frame of a segment. */
static void find_rounding(const lmb_clip_work *work, const lmb_stretch *frames,
                          const lmb_bundle_work *bundle, int index, lmb_vec3 *rounding) {
    const size_t stride = (size_t)work->frame_count;
    const int lane = index % LMB_ROW_LANES;
    float fields[3][MOST_SEGMENT_FRAMES];
    for (size_t row = 0; row < 3; row++) {
        round_field(frames, lmb_packed_offsets(bundle) + row * stride + frames->first, lane,
                    bundle->steps[row].lanes[lane], fields[row]);
    }
    for (uint32_t i = 0; i <= frames->length; i++) {
        rounding[i] = lmb_vec3_sub((lmb_vec3){fields[0][i], fields[1][i], fields[2][i]},
                                   read_vec3(bundle->offsets + frames->first + i, stride, index));
    }
}

/* Leaves the errors in the frame of the joint's base. The frame of a keyed joint is not known here,
 * so its children start afresh. */
static void inherit_errors(const lmb_clip_work *work, const lmb_stretch *frames, int index) {
    feedback_joint *joint = &work->feedback[index];
    const int parent = work->cooking->source->joints[index].parent;
    const float scale = lmb_sensitivity(work, LMB_CHANNEL_TRANSLATION, index);
    lmb_vec3 rounding[MOST_SEGMENT_FRAMES];
    if (joint->translations) {
        find_rounding(work, frames, joint->translations, index, rounding);
    }
    for (uint32_t i = 0; i <= frames->length; i++) {
        joint_error error = parent >= 0 ? work->feedback[parent].errors[i] : (joint_error){0};
        error.position = lmb_vec3_add(error.position, lmb_vec3_cross(error.rotation, joint->bone));
        if (joint->translations) {
            error.position = lmb_vec3_add(error.position, lmb_vec3_scale(rounding[i], scale));
        }
        joint->errors[i] = joint->is_keyed ? (joint_error){0} : seen_from(joint->base, error);
    }
}

/* Turns the joint against its error of rotation, and so that its tip is back in its place. */
static void correct_offsets(const lmb_clip_work *work, const lmb_stretch *frames, int index) {
    feedback_joint *joint = &work->feedback[index];
    const lmb_bundle_work *bundle = joint->rotations;
    const size_t stride = (size_t)work->frame_count;
    const int lane = index % LMB_ROW_LANES;
    const lmb_vec3 most = lmb_vec3_scale(read_vec3(bundle->steps, 1, index), LMB_MOST_STEPS);
    for (uint32_t i = 0; i <= frames->length; i++) {
        const lmb_vec3 p = read_vec3(bundle->offsets + frames->first + i, stride, index);
        const joint_error error = joint->errors[i] = seen_from(rotation_of(p), joint->errors[i]);
        const lmb_vec3 unwanted =
            lmb_vec3_add(error.rotation, lmb_vec3_cross(joint->lever, error.position));
        const lmb_vec3 aim = lmb_vec3_sub(p, lmb_vec3_scale(apply_jacobian(p, unwanted), 0.25F));
        lmb_row *corrected = bundle->corrected + frames->first + i;
        corrected[0].lanes[lane] = lmb_clamp(aim.x, -most.x, most.x);
        corrected[stride].lanes[lane] = lmb_clamp(aim.y, -most.y, most.y);
        corrected[2 * stride].lanes[lane] = lmb_clamp(aim.z, -most.z, most.z);
    }
}

/* Adds what it is turned by in the end, which is the correction and its own rounding. */
static void add_own_errors(const lmb_clip_work *work, const lmb_stretch *frames, int index) {
    feedback_joint *joint = &work->feedback[index];
    lmb_vec3 rounding[MOST_SEGMENT_FRAMES];
    find_rounding(work, frames, joint->rotations, index, rounding);
    for (uint32_t i = 0; i <= frames->length; i++) {
        const lmb_vec3 p = read_vec3(joint->rotations->offsets + frames->first + i,
                                     (size_t)work->frame_count, index);
        const float scale = 2 / (1 + lmb_vec3_dot(p, p));
        const lmb_vec3 turned =
            lmb_vec3_scale(apply_jacobian(lmb_vec3_scale(p, -1), rounding[i]), scale * scale);
        joint->errors[i].rotation = lmb_vec3_add(joint->errors[i].rotation, turned);
    }
}

void lmb_feed_back_errors(const lmb_clip_work *work, uint32_t segment_shift) {
    const uint32_t count = lmb_segment_count((uint32_t)work->frame_count, segment_shift);
    for (uint32_t segment = 0; segment < count; segment++) {
        const lmb_stretch frames = lmb_segment_frames(work, segment_shift, segment);
        for (int i = 0; i < work->cooking->source->joint_count; i++) {
            inherit_errors(work, &frames, i);
            if (work->feedback[i].rotations) {
                correct_offsets(work, &frames, i);
                add_own_errors(work, &frames, i);
            }
        }
    }
}
