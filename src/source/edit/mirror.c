/* Each joint departs from the symmetric pose as its partner did, seen in the mirror. A departure is
 * taken along the axes of the partner's parent, reflected in model space, and put along the axes of
 * the joint's parent. So it does not matter how either side's axes were set up.
 *
 * That is a linear map of each key, which is exact between keys too, and its own inverse. */
#include "source/edit/mirror.h"

#include "source/edit/tracks.h"
#include "source/evaluate.h"
#include "source/sides.h"

#include <string.h>

static const float VISIBLE_SHARE = 0.05F; /* of the skeleton's size */
static const float ROUNDING = 1e-5F;

typedef struct mirroring {
    lmb_source *source;
    lmb_curve *originals; /* by their slots; no keys where the clip had no track */
    lmb_source_clip *mirrored;
    lmb_symmetry symmetry;
} mirroring;

/* Takes directions along the axes of the joint `from` to their images along those of `to`. Either
 * may be -1, for model space. */
static lmb_matrix reflection(const lmb_symmetry *symmetry, int from, int to) {
    const lmb_matrix axes = from < 0 ? LMB_MATRIX_IDENTITY : symmetry->model_from_joint[from];
    lmb_matrix inverse = LMB_MATRIX_IDENTITY;
    if (to >= 0) {
        lmb_matrix_invert(&symmetry->model_from_joint[to], &inverse);
    }
    lmb_vec3 columns[3];
    for (int i = 0; i < 3; i++) {
        columns[i] = lmb_matrix_direction(
            &inverse, lmb_reflect_direction(symmetry->plane, lmb_matrix_column(&axes, i)));
    }
    return lmb_matrix_from_columns(columns[0], columns[1], columns[2], (lmb_vec3){0, 0, 0});
}

/* The reflection between the axes of two partners' parents, as a rotation: it is minus one, and the
 * sign cancels when it conjugates another. Uneven scales make that inexact, so it is made to undo
 * the partner's exactly, which for a joint in the middle takes a half turn. */
static lmb_quat conjugator(const lmb_source_joint *joints, const lmb_symmetry *symmetry,
                           int joint) {
    const int partner = symmetry->partners[joint];
    lmb_matrix matrix = reflection(symmetry, joints[lmb_max_int(joint, partner)].parent,
                                   joints[lmb_min_int(joint, partner)].parent);
    const float sign = copysignf(1, lmb_matrix_determinant(&matrix));
    const lmb_matrix flip = {{{sign, 0, 0, 0}, {0, sign, 0, 0}, {0, 0, sign, 0}}};
    matrix = lmb_matrix_mul(&matrix, &flip);
    const lmb_quat q = lmb_transform_from_matrix(&matrix).rotation;
    if (joint == partner) {
        return lmb_quat_normalize((lmb_quat){q.x, q.y, q.z, 0});
    }
    return joint < partner ? q : lmb_quat_inverse(q);
}

/* Scales follow the nearest pairing of the two joints' axes, and keep their proportion to those of
 * the symmetric pose. */
static void map_scale(const lmb_symmetry *symmetry, int partner, int joint,
                      lmb_mirror_record *record) {
    static const int orders[6][3] = {{0, 1, 2}, {0, 2, 1}, {1, 0, 2},
                                     {1, 2, 0}, {2, 0, 1}, {2, 1, 0}};
    const lmb_matrix axes = reflection(symmetry, partner, joint);
    const int *best = orders[0];
    float most = 0;
    for (int i = 0; i < LMB_COUNT_OF(orders); i++) {
        const int *order = orders[i];
        const float agreement =
            fabsf(axes.m[0][order[0]] * axes.m[1][order[1]] * axes.m[2][order[2]]);
        best = agreement > most ? order : best;
        most = lmb_max(agreement, most);
    }
    const float *from = (const float *)&symmetry->locals[partner].scale;
    const float *to = (const float *)&symmetry->locals[joint].scale;
    float ratios[3];
    for (int row = 0; row < 3; row++) {
        const float ratio = to[row] / from[best[row]];
        ratios[row] = isnormal(ratio) && fabsf(ratio - 1) > ROUNDING ? ratio : 1;
        record->scale_axes[row] = (uint8_t)best[row];
    }
    record->scale_ratios = (lmb_vec3){ratios[0], ratios[1], ratios[2]};
}

static bool differ(lmb_vec3 a, lmb_vec3 b) {
    return lmb_vec3_distance(a, b) > ROUNDING * (lmb_vec3_length(a) + lmb_vec3_length(b));
}

static uint32_t lopsided_channels(const lmb_transform *rest, const lmb_transform *image) {
    return (uint32_t)differ(rest->translation, image->translation) << LMB_CHANNEL_TRANSLATION |
           (uint32_t)(lmb_quat_angle(rest->rotation, image->rotation) > ROUNDING)
               << LMB_CHANNEL_ROTATION |
           (uint32_t)differ(rest->scale, image->scale) << LMB_CHANNEL_SCALE;
}

static lmb_mirror_record map_joint(const lmb_source_joint *joints, const lmb_symmetry *symmetry,
                                   int joint) {
    const int partner = symmetry->partners[joint];
    const lmb_transform *from = &symmetry->locals[partner];
    const lmb_transform *to = &symmetry->locals[joint];
    /* q' = a (q / from) / a * to. */
    const lmb_quat a = conjugator(joints, symmetry, joint);
    lmb_mirror_record record = {
        .partner = (uint32_t)partner,
        .left = a,
        .right = lmb_quat_mul(lmb_quat_inverse(lmb_quat_mul(a, from->rotation)), to->rotation),
        .translation = reflection(symmetry, joints[partner].parent, joints[joint].parent)};
    const lmb_vec3 offset =
        lmb_vec3_sub(to->translation, lmb_matrix_direction(&record.translation, from->translation));
    record.translation.m[0][3] = offset.x;
    record.translation.m[1][3] = offset.y;
    record.translation.m[2][3] = offset.z;
    map_scale(symmetry, partner, joint, &record);
    const lmb_transform image = lmb_mirror_joint(&record, joints[partner].rest);
    record.moved_at_rest = lopsided_channels(&joints[joint].rest, &image);
    return record;
}

static lmb_mirror_record leave_alone(int joint) {
    return (lmb_mirror_record){.partner = (uint32_t)joint,
                               .left = LMB_QUAT_IDENTITY,
                               .right = LMB_QUAT_IDENTITY,
                               .translation = LMB_MATRIX_IDENTITY,
                               .scale_ratios = {1, 1, 1},
                               .scale_axes = {0, 1, 2},
                               .is_alone = true};
}

lmb_mirror_record *lmb_map_mirror(const lmb_source *source, const lmb_symmetry *symmetry,
                                  lmb_arena *arena) {
    lmb_mirror_record *records = LMB_NEW(arena, lmb_mirror_record, source->joint_count);
    for (int joint = 0; records && joint < source->joint_count; joint++) {
        const int parent = source->joints[joint].parent;
        const bool hangs_on_a_side =
            parent >= 0 && (symmetry->partners[parent] != parent || records[parent].is_alone);
        records[joint] = hangs_on_a_side && symmetry->partners[joint] == joint
                             ? leave_alone(joint)
                             : map_joint(source->joints, symmetry, joint);
    }
    return records;
}

static bool mirror_curve(lmb_arena *arena, const lmb_mirror_record *record, lmb_curve *curve) {
    if (curve->channel == LMB_CHANNEL_ROTATION) {
        return lmb_map_rotations(arena, curve, record->right, record->left);
    }
    lmb_matrix scales = {0};
    scales.m[0][record->scale_axes[0]] = record->scale_ratios.x;
    scales.m[1][record->scale_axes[1]] = record->scale_ratios.y;
    scales.m[2][record->scale_axes[2]] = record->scale_ratios.z;
    return lmb_map_vectors(arena, curve,
                           curve->channel == LMB_CHANNEL_SCALE ? &scales : &record->translation);
}

static lmb_curve original_curve(const mirroring *work, int target, lmb_channel channel) {
    const lmb_curve curve = work->originals[lmb_track_slot(work->source, target, channel)];
    return curve.key_count > 0 ? curve : lmb_rest_curve(work->source, target, channel);
}

static bool keep_curve(const mirroring *work, int target, lmb_curve curve) {
    return lmb_is_at_rest(work->source, target, &curve) ||
           lmb_source_add_track(work->source, work->mirrored, target, curve);
}

/* What one side alone has, such as a sword's joint in one hand, goes on doing what it did. */
static bool mirror_joints(const mirroring *work, lmb_arena *scratch) {
    const lmb_source *source = work->source;
    const int *partners = work->symmetry.partners;
    const lmb_mirror_record *records = lmb_map_mirror(source, &work->symmetry, scratch);
    bool ok = records != NULL;
    for (int joint = 0; ok && joint < source->joint_count; joint++) {
        const bool is_alone = records[joint].is_alone;
        bool moves = false;
        for (lmb_channel channel = 0; ok && channel <= LMB_CHANNEL_SCALE; channel++) {
            lmb_curve curve = original_curve(work, partners[joint], channel);
            moves |= is_alone && lmb_curve_moves(&curve);
            ok = (is_alone || mirror_curve(&work->source->arena, &records[joint], &curve)) &&
                 keep_curve(work, joint, curve);
        }
        if (moves) {
            lmb_source_warn(
                source, "mirror-inexact",
                "clip \"%s\": \"%s\" has no joint on the other side, so it is not mirrored",
                work->mirrored->name, source->joints[joint].name);
        }
    }
    return ok;
}

static bool mirror_morphs(const mirroring *work, lmb_arena *scratch) {
    lmb_source *source = work->source;
    const char **names = LMB_NEW(scratch, const char *, source->morph_count);
    for (int i = 0; names && i < source->morph_count; i++) {
        names[i] = source->morphs[i].name;
    }
    const int *partners = names ? lmb_pair_names(names, source->morph_count, scratch) : NULL;
    bool ok = partners != NULL;
    for (int i = 0; ok && i < source->morph_count; i++) {
        lmb_curve curve = original_curve(work, partners[i], LMB_CHANNEL_MORPH_WEIGHT);
        if (curve.values == &source->morphs[partners[i]].rest_weight) {
            curve.values = lmb_arena_copy(&source->arena, curve.values, 1, sizeof(float));
        }
        ok = curve.values && keep_curve(work, i, curve);
    }
    return ok;
}

static bool mirror_events(lmb_arena *arena, lmb_source_clip *clip) {
    lmb_source_event *events = LMB_NEW(arena, lmb_source_event, clip->event_count);
    bool ok = events != NULL;
    for (int i = 0; ok && i < clip->event_count; i++) {
        char swapped[LMB_SIDED_NAME_SIZE];
        events[i] = clip->events[i];
        if (lmb_swap_sides(events[i].name, swapped)) {
            events[i].name = lmb_arena_string(arena, swapped, strlen(swapped));
            ok = events[i].name != NULL;
        }
    }
    clip->events = events;
    return ok;
}

static void warn_of_symmetry(const mirroring *work) {
    const lmb_symmetry *symmetry = &work->symmetry;
    const lmb_source_joint *joints = work->source->joints;
    if (!symmetry->has_sides) {
        lmb_source_warn(work->source, "mirror-inexact",
                        "clip \"%s\": no left and right joints were found, so it is mirrored in X",
                        work->mirrored->name);
    } else if (symmetry->worst_share > VISIBLE_SHARE) {
        lmb_source_warn(work->source, "mirror-inexact",
                        "clip \"%s\" is mirrored only roughly: \"%s\" and \"%s\" are not opposite "
                        "each other, at rest or as the skin was bound",
                        work->mirrored->name, joints[symmetry->worst_joint].name,
                        joints[symmetry->partners[symmetry->worst_joint]].name);
    }
}

bool lmb_mirror_clip(lmb_source *source, lmb_source_clip *clip, lmb_arena *scratch) {
    mirroring work = {.source = source,
                      .originals = LMB_NEW(scratch, lmb_curve, lmb_count_track_slots(source)),
                      .mirrored = clip};
    if (!work.originals || !lmb_find_symmetry(source, scratch, &work.symmetry)) {
        return false;
    }
    warn_of_symmetry(&work);
    for (int i = 0; i < clip->track_count; i++) {
        const lmb_source_track *track = &clip->tracks[i];
        work.originals[lmb_track_slot(source, track->target, track->curve.channel)] = track->curve;
    }
    clip->track_count = 0;
    clip->tracks = NULL;
    return mirror_joints(&work, scratch) && mirror_morphs(&work, scratch) &&
           mirror_events(&source->arena, clip);
}
