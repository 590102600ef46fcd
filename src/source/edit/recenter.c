#include "source/edit/recenter.h"

#include "source/edit/lineage.h"
#include "source/evaluate.h"

/* A clip whose heading changes by more from start to end is a turn. */
static const float TURN_RADIANS = 30 * LMB_PI / 180;

/* A clip that travels this near to forwards, backwards or sideways is meant to go exactly so. */
static const float VEER_RADIANS = 20 * LMB_PI / 180;

enum {
    HEADING_SAMPLES = 64
};

static float wrap_radians(float radians) {
    return remainderf(radians, 2 * LMB_PI);
}

/* The twist about Y of the rotation from rest, by swing-twist decomposition. */
static float heading_at(const lmb_lineage *lineage, const lmb_matrix *rest, float seconds) {
    const lmb_matrix now = lmb_lineage_matrix(lineage, 0, seconds);
    const lmb_quat change =
        lmb_quat_mul(lmb_transform_from_matrix(&now).rotation,
                     lmb_quat_inverse(lmb_transform_from_matrix(rest).rotation));
    return 2 * atan2f(change.y, change.w);
}

/* The hips swing to and fro with each step, so only a turn is judged by its start alone. */
static float find_heading(const lmb_lineage *lineage, const lmb_matrix *rest, float seconds,
                          const lmb_journey *journey, float sway) {
    const float start = heading_at(lineage, rest, 0);
    if (fabsf(wrap_radians(heading_at(lineage, rest, seconds) - start)) > TURN_RADIANS) {
        return start;
    }
    float heading = start;
    for (int i = 0; i < HEADING_SAMPLES; i++) {
        const float now = heading_at(lineage, rest, seconds * (float)i / HEADING_SAMPLES);
        heading += wrap_radians(now - start) / HEADING_SAMPLES;
    }
    const lmb_vec3 way = lmb_journey_end(journey);
    const float veer = remainderf(atan2f(way.x, way.z) - heading, LMB_PI / 2);
    return lmb_vec3_length(way) > 2 * sway && fabsf(veer) < VEER_RADIANS ? heading + veer : heading;
}

/* Applies a rigid motion of model space to a joint, as its parent stands at the start. */
static bool move_joint(lmb_source *source, lmb_source_clip *clip, int joint,
                       const lmb_matrix *motion, lmb_arena *scratch) {
    lmb_lineage lineage;
    if (!lmb_find_lineage(source, clip, joint, scratch, &lineage)) {
        return false;
    }
    const lmb_matrix model_from_parent = lmb_lineage_matrix(&lineage, 1, 0);
    lmb_matrix local;
    lmb_matrix_invert(&model_from_parent, &local);
    local = lmb_matrix_mul(&local, motion);
    local = lmb_matrix_mul(&local, &model_from_parent);
    lmb_curve translation = lineage.curves[LMB_CHANNEL_TRANSLATION];
    lmb_curve rotation = lineage.curves[LMB_CHANNEL_ROTATION];
    return lmb_map_vectors(&source->arena, &translation, &local) &&
           lmb_map_rotations(&source->arena, &rotation, LMB_QUAT_IDENTITY,
                             lmb_transform_from_matrix(&local).rotation) &&
           lmb_set_curve(source, clip, joint, translation) &&
           lmb_set_curve(source, clip, joint, rotation);
}

/* Marks a joint, and each branch beside it that is part of the character: bones, such as feet that
 * are moved by IK, and whatever else the clip moves. NULL on failure. */
static const bool *find_branches(const lmb_source *source, const lmb_source_clip *clip, int joint,
                                 lmb_arena *scratch) {
    bool *marks = LMB_NEW(scratch, bool, 2 * source->joint_count);
    if (!marks) {
        return NULL;
    }
    bool *is_left_behind = marks + source->joint_count;
    for (int i = source->joints[joint].parent; i >= 0; i = source->joints[i].parent) {
        is_left_behind[i] = true;
    }
    for (int i = 0; i < source->joint_count; i++) {
        const int parent = source->joints[i].parent;
        if (!is_left_behind[i] && (parent < 0 || is_left_behind[parent])) {
            const lmb_curve curve = lmb_find_curve(source, clip, i, LMB_CHANNEL_TRANSLATION);
            marks[i] = source->joints[i].kind == LMB_JOINT_BONE || lmb_curve_moves(&curve);
            is_left_behind[i] = !marks[i];
        }
    }
    return marks;
}

bool lmb_recenter_clip(lmb_source *source, const lmb_trunk *trunk, lmb_source_clip *clip,
                       lmb_arena *scratch) {
    lmb_travel travel;
    if (!lmb_find_travel(source, trunk, clip, scratch, &travel)) {
        return false;
    }
    const lmb_journey *journey = travel.root.joint >= 0 ? &travel.root : &travel.hips;
    if (journey->joint < 0) {
        return true;
    }
    const lmb_matrix *rest = lmb_rest_matrices(source, scratch);
    const bool *moves = rest ? find_branches(source, clip, journey->joint, scratch) : NULL;
    lmb_lineage lineage;
    if (!moves || !lmb_find_lineage(source, clip, journey->joint, scratch, &lineage)) {
        return false;
    }
    rest += journey->joint;
    lmb_transform motion = LMB_TRANSFORM_IDENTITY;
    motion.rotation = lmb_quat_from_axis_angle(
        (lmb_vec3){0, 1, 0}, -find_heading(&lineage, rest, clip->seconds, journey, travel.sway));
    const lmb_matrix start = lmb_lineage_matrix(&lineage, 0, 0);
    motion.translation = lmb_vec3_sub(
        lmb_matrix_column(rest, 3), lmb_quat_rotate(motion.rotation, lmb_matrix_column(&start, 3)));
    motion.translation.y = 0;
    const lmb_matrix matrix = lmb_matrix_from_transform(&motion);
    bool ok = true;
    for (int i = 0; ok && i < source->joint_count; i++) {
        ok = !moves[i] || move_joint(source, clip, i, &matrix, scratch);
    }
    return ok;
}
