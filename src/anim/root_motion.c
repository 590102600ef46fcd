/* At any time a clip has a *place*: the movement that takes its pose on the spot to its pose as
 * saved. Root motion is the way from one place to another. */
#include "anim/root_motion.h"

#include "anim/joints.h"
#include "anim/pose.h"
#include "base/maths.h"
#include "model/model.h"

static const lmb_vec3 UP = {0, 1, 0};

/* Beyond this a float cannot tell one loop's distance from the next. */
static const double MOST_LAPS = 0x1p40;

/* ---- The root ---- */

/* Of the joints that count, the lowest common ancestor of those in the first one's tree. */
static int common_ancestor(const lmb_model *model, bool bones_only, bool skinned_only) {
    const lmb_skeleton *skeleton = &model->skeleton;
    int ancestor = -1;
    int highest = skeleton->joint_count; /* the least parent of any joint since the first */
    for (int i = 0; i < skeleton->joint_count; i++) {
        if (ancestor >= 0) {
            highest = lmb_min_int(highest, skeleton->parents[i]);
        }
        if (highest >= 0 && (!bones_only || skeleton->joints[i].kind == LMB_JOINT_BONE) &&
            (!skinned_only || !lmb_box_is_empty(model->sections.joint_boxes[i]))) {
            ancestor = ancestor < 0 ? i : lmb_min_int(ancestor, highest);
        }
    }
    return ancestor;
}

int lmb_model_find_root(const lmb_model *model) {
    if (!model) {
        return -1;
    }
    int root = common_ancestor(model, true, true);
    root = root >= 0 ? root : common_ancestor(model, true, false);
    root = root >= 0 ? root : common_ancestor(model, false, true);
    return root >= 0 ? root : common_ancestor(model, false, false);
}

/* ---- Movements ---- */

static lmb_vec3 turned(lmb_vec3 v, float radians) {
    if (radians == 0) {
        return v;
    }
    const float sine = sinf(radians);
    const float cosine = cosf(radians);
    return (lmb_vec3){v.x * cosine + v.z * sine, v.y, v.z * cosine - v.x * sine};
}

lmb_movement lmb_movement_then(lmb_movement first, lmb_movement second) {
    const float turn = first.turn_radians + second.turn_radians;
    return (lmb_movement){
        lmb_vec3_add(first.translation, turned(second.translation, first.turn_radians)),
        fabsf(turn) <= LMB_PI ? turn : remainderf(turn, 2 * LMB_PI)};
}

static lmb_movement undone(lmb_movement movement) {
    return (lmb_movement){turned(lmb_vec3_scale(movement.translation, -1), -movement.turn_radians),
                          -movement.turn_radians};
}

static lmb_movement repeated(lmb_movement movement, uint64_t count) {
    lmb_movement total = {0};
    for (; count > 0; count /= 2) {
        total = count % 2 ? lmb_movement_then(total, movement) : total;
        movement = lmb_movement_then(movement, movement);
    }
    return total;
}

/* ---- Places ---- */

typedef struct tracker {
    lmb_pose *pose;
    const lmb_clip *clip;
    lmb_root root;
    lmb_vec3 at_rest;
    lmb_quat first_rotation;
} tracker;

static lmb_matrix sample_root(const tracker *track, float seconds) {
    lmb_pose_sample(track->pose, track->clip, seconds, LMB_WRAP_CLAMP);
    return lmb_pose_joint_matrix(track->pose, track->root.joint);
}

static tracker start_tracking(lmb_pose *pose, const lmb_clip *clip, lmb_root root) {
    const lmb_matrix rest =
        lmb_ancestor_from_joint(pose->skeleton, pose->skeleton->rest, -1, root.joint);
    tracker track = {pose, clip, root, lmb_matrix_column(&rest, 3), LMB_QUAT_IDENTITY};
    if (root.mode == LMB_ROOT_TRAVEL_AND_TURN) {
        const lmb_matrix first = sample_root(&track, 0);
        track.first_rotation = lmb_transform_from_matrix(&first).rotation;
    }
    return track;
}

static lmb_movement place_of(const tracker *track, const lmb_matrix *model_from_root) {
    lmb_movement place = {0};
    if (track->root.mode == LMB_ROOT_TRAVEL_AND_TURN) {
        const lmb_quat turn = lmb_quat_mul(lmb_transform_from_matrix(model_from_root).rotation,
                                           lmb_quat_inverse(track->first_rotation));
        place.turn_radians = 2 * atan2f(turn.w < 0 ? -turn.y : turn.y, fabsf(turn.w));
    }
    place.translation = lmb_vec3_sub(lmb_matrix_column(model_from_root, 3),
                                     turned(track->at_rest, place.turn_radians));
    place.translation.y = 0;
    return place;
}

static lmb_movement place_at(const tracker *track, double phase) {
    const lmb_matrix root =
        sample_root(track, (float)(phase * (double)track->clip->record->seconds));
    return place_of(track, &root);
}

static lmb_movement way(lmb_movement from, lmb_movement to) {
    return lmb_movement_then(undone(from), to);
}

lmb_movement lmb_root_motion_over(lmb_pose *scratch, const lmb_clip *clip, const lmb_span *span,
                                  lmb_root root) {
    const tracker track = start_tracking(scratch, clip, root);
    const lmb_movement from = place_at(&track, lmb_phase_in_clip(span->from));
    const lmb_movement to = place_at(&track, lmb_phase_in_clip(span->to));
    /* A ping-pong retraces its steps, so only a loop gets anywhere by its laps. */
    if (span->wrap != LMB_WRAP_LOOP || span->laps == 0) {
        return way(from, to);
    }
    const lmb_movement entry = place_at(&track, span->laps > 0 ? 0 : 1);
    const lmb_movement seam = place_at(&track, span->laps > 0 ? 1 : 0);
    const uint64_t whole = (uint64_t)fmin(fabs(span->laps), MOST_LAPS) - 1;
    return lmb_movement_then(lmb_movement_then(way(from, seam), repeated(way(entry, seam), whole)),
                             way(entry, to));
}

static bool can_track(const lmb_pose *pose, const lmb_clip *clip, lmb_root root) {
    return pose && clip && lmb_skeletons_match(pose->skeleton, clip->skeleton) &&
           (root.mode == LMB_ROOT_NONE || lmb_pose_has_joint(pose, root.joint));
}

bool lmb_root_movement(lmb_pose *scratch, const lmb_clip *clip, double from_seconds,
                       double to_seconds, lmb_wrap wrap, lmb_root root, lmb_movement *movement) {
    if (!movement || !can_track(scratch, clip, root)) {
        return false;
    }
    const lmb_span span = lmb_span_between(from_seconds, to_seconds, clip->record->seconds, wrap);
    *movement = root.mode == LMB_ROOT_NONE ? (lmb_movement){0}
                                           : lmb_root_motion_over(scratch, clip, &span, root);
    return true;
}

/* ---- Holding a pose in place ---- */

/* Takes the tracked joint's place out of its own transform. */
static void hold_joint(const tracker *track) {
    lmb_pose *pose = track->pose;
    const int joint = track->root.joint;
    const lmb_matrix model_from_joint = lmb_pose_joint_matrix(pose, joint);
    const lmb_matrix model_from_parent =
        lmb_pose_joint_matrix(pose, pose->skeleton->parents[joint]);
    lmb_matrix parent_from_model;
    if (!lmb_matrix_invert(&model_from_parent, &parent_from_model)) {
        return;
    }
    lmb_transform local = lmb_read_joint(pose->rows, joint);
    const lmb_vec3 spot = {track->at_rest.x, model_from_joint.m[1][3], track->at_rest.z};
    local.translation = lmb_matrix_point(&parent_from_model, spot);
    const float turn = place_of(track, &model_from_joint).turn_radians;
    if (turn != 0) {
        const lmb_vec3 up = lmb_vec3_normalize(lmb_matrix_direction(&parent_from_model, UP), UP);
        const float back = lmb_matrix_determinant(&model_from_parent) < 0 ? turn : -turn;
        local.rotation = lmb_quat_mul(lmb_quat_from_axis_angle(up, back), local.rotation);
    }
    lmb_pose_set_joint(pose, joint, &local);
}

/* To hold a joint over its place at rest, with the heading that it has in `facing`. */
static tracker track_rest(lmb_pose *pose, lmb_root root, const lmb_row *facing) {
    const lmb_skeleton *skeleton = pose->skeleton;
    const lmb_matrix rest = lmb_ancestor_from_joint(skeleton, skeleton->rest, -1, root.joint);
    const lmb_matrix faced = lmb_ancestor_from_joint(skeleton, facing, -1, root.joint);
    return (tracker){pose, NULL, root, lmb_matrix_column(&rest, 3),
                     lmb_transform_from_matrix(&faced).rotation};
}

static bool has_moved(const lmb_pose *pose, int joint) {
    const lmb_transform now = lmb_read_joint(pose->rows, joint);
    const lmb_transform rest = lmb_read_joint(pose->skeleton->rest, joint);
    return lmb_vec3_distance(now.translation, rest.translation) > 0 ||
           now.rotation.x != rest.rotation.x || now.rotation.y != rest.rotation.y ||
           now.rotation.z != rest.rotation.z;
}

/* Joints above the root that travel are held too. If the root made up for them instead, a mask or
 * a blend would mix one clip's travel with another's undoing of it. */
static void hold_root(const tracker *track) {
    const lmb_skeleton *skeleton = track->pose->skeleton;
    for (int i = 0; i < track->root.joint; i++) {
        if (lmb_descends_from(skeleton, track->root.joint, i) && has_moved(track->pose, i)) {
            const tracker above =
                track_rest(track->pose, (lmb_root){i, track->root.mode}, skeleton->rest);
            hold_joint(&above);
        }
    }
    hold_joint(track);
}

void lmb_pose_hold_in_place(lmb_pose *pose, lmb_root root) {
    const tracker track = track_rest(pose, root, pose->rows);
    hold_root(&track);
}

bool lmb_pose_sample_in_place(lmb_pose *pose, const lmb_clip *clip, float seconds, lmb_wrap wrap,
                              lmb_root root) {
    if (root.mode == LMB_ROOT_NONE) {
        return lmb_pose_sample(pose, clip, seconds, wrap);
    }
    if (!can_track(pose, clip, root)) {
        return false;
    }
    const tracker track = start_tracking(pose, clip, root);
    lmb_pose_sample(pose, clip, seconds, wrap);
    hold_root(&track);
    return true;
}
