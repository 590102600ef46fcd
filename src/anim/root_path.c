#include "anim/root_path.h"

#include "anim/joints.h"
#include "anim/movement.h"
#include "anim/portable_maths.h"
#include "base/assert.h"
#include "base/maths.h"
#include "model/model.h"

enum {
    INTERVALS = 13 /* a prime, so that the samples do not fall into step with a clip's strides */
};

/* As shares of the root's height. A bone on the floor has none, so its path is taken as it is. */
static const float MOST_SWAY = 0.3F;
static const float MOST_DRIFT = 0.03F; /* from start to end, on the spot */
static const float LEAST_JOURNEY = 0.15F;
static const float LONG_JOURNEY = 1.5F;
static const float HIGHEST_FLOOR = 0.05F;

static const float MOST_SWING_RADIANS = 0.6F; /* of hips about the way that they travel */
static const float MOST_TWIST_RADIANS = 1.6F; /* the same on the spot, as in a blow */
static const float LEAST_TURN_RADIANS = 0.02F;
static const float MOST_STRIDE_RADIANS = 0.26F; /* from the hips at one footfall to the next */
static const float LEAST_JOURNEY_RADIANS = 0.35F;
static const float SAME_ROTATION_DOT = 0.999F; /* 5 degrees */

/* Beyond this a float cannot tell one loop's distance from the next. */
static const double MOST_LAPS = 0x1p40;

/* ---- Reading the root ---- */

/* The channels of a joint that the clip takes from the rest pose of the path's skeleton. */
static unsigned channels_of(const lmb_root_path *path, int joint) {
    const lmb_clip *clip = path->clip;
    const int row = lmb_channel_row(clip->skeleton, LMB_CHANNEL_ROTATION, joint);
    const bool holds_other_rest = clip->skeleton != path->skeleton &&
                                  lmb_tracked_lanes(clip, row) >> joint % LMB_ROW_LANES & 1;
    return lmb_animated_channels(clip, joint) | (holds_other_rest ? 1U << LMB_CHANNEL_ROTATION : 0);
}

static lmb_matrix sample_local(const lmb_root_path *path, int joint, unsigned channels,
                               float seconds) {
    lmb_transform local = lmb_read_joint(path->skeleton->rest, joint);
    if (channels & 1U << LMB_CHANNEL_ROTATION) {
        local.rotation = lmb_read_rotation(path->clip->skeleton->rest, joint);
    }
    lmb_sample_joint(path->clip, joint, channels, seconds, &local);
    return lmb_matrix_from_transform(&local);
}

static unsigned channels_above(const lmb_root_path *path, int joint, int steps_up) {
    return steps_up < LMB_KNOWN_ANCESTORS ? path->channels_above[steps_up]
                                          : channels_of(path, joint);
}

static float seconds_at(const lmb_root_path *path, double phase) {
    return (float)(phase * (double)path->clip->record->seconds);
}

/* From the root's space to the model's. `channels` are those of its own that matter. */
static lmb_matrix sample_root(const lmb_root_path *path, unsigned channels, double phase) {
    const int32_t *parents = path->skeleton->parents;
    const float seconds = seconds_at(path, phase);
    lmb_matrix product = sample_local(path, path->joint, path->channels & channels, seconds);
    if (!path->is_carried) {
        return parents[path->joint] < 0 ? product
                                        : lmb_matrix_mul(&path->model_from_parent, &product);
    }
    for (int at = parents[path->joint], steps = 0; at >= 0; at = parents[at], steps++) {
        const lmb_matrix local = sample_local(path, at, channels_above(path, at, steps), seconds);
        product = lmb_matrix_mul(&local, &product);
    }
    return product;
}

/* The twist about Y, of a swing-twist decomposition, in what a joint has rotated by since an
 * earlier time. As a quaternion's it is 2 atan2(y, w), which the double-angle formulas make this.
 */
static float heading_since(const lmb_matrix *then_from_model, const lmb_matrix *model_from_now) {
    const lmb_matrix change = lmb_matrix_mul(model_from_now, then_from_model);
    return lmb_portable_atan2(change.m[0][2] - change.m[2][0], change.m[0][0] + change.m[2][2]);
}

static float ground_distance(lmb_vec3 a, lmb_vec3 b) {
    return lmb_vec3_length((lmb_vec3){a.x - b.x, 0, a.z - b.z});
}

/* ---- Measuring a path ---- */

/* Hips swing if their heading goes back and forth, and stays near an even turn. */
static bool swings(const float headings[INTERVALS + 1], float most_radians) {
    const float whole = headings[INTERVALS];
    float travelled = 0;
    float furthest = 0;
    for (int i = 1; i <= INTERVALS; i++) {
        travelled += fabsf(headings[i] - headings[i - 1]);
        furthest = lmb_max(furthest, fabsf(headings[i] - whole * (float)i / INTERVALS));
    }
    return furthest < most_radians &&
           (travelled > 1.5F * fabsf(whole) || travelled < LEAST_TURN_RADIANS);
}

/* A start, a stop or a leap begins or ends in mid-stride, where the hips have swung to one side.
 * The next clip swings them back, so that is no turn. */
static bool only_changes_stride(const lmb_root_path *path, const float headings[INTERVALS + 1]) {
    bool only = path->clip->looping == LMB_LOOPING_ONCE && !path->is_on_the_spot &&
                fabsf(headings[INTERVALS]) < MOST_STRIDE_RADIANS;
    for (int i = 1; i < INTERVALS; i++) {
        only &= fabsf(headings[i]) < MOST_SWING_RADIANS;
    }
    return only;
}

static void measure(lmb_root_path *path) {
    const lmb_matrix first = sample_root(path, ~0U, 0);
    lmb_matrix_invert(&first, &path->first_from_model);
    path->first = lmb_matrix_column(&first, 3);
    float headings[INTERVALS + 1] = {0};
    float furthest = 0;
    for (int i = 1; i <= INTERVALS; i++) {
        const lmb_matrix root = sample_root(path, ~0U, (double)i / INTERVALS);
        const float heading = heading_since(&path->first_from_model, &root);
        headings[i] = headings[i - 1] + lmb_wrap_radians(heading - headings[i - 1]);
        path->last = lmb_matrix_column(&root, 3);
        path->last_heading_radians = heading;
        furthest = lmb_max(furthest, ground_distance(path->last, path->first));
    }
    const float last = ground_distance(path->last, path->first);
    const float height = lmb_max(lmb_max(path->at_rest.y, path->first.y), 0);
    const float whole = headings[INTERVALS];
    path->is_on_the_spot = furthest < MOST_SWAY * height && last < MOST_DRIFT * height;
    const bool is_hips = height > 1e-3F;
    const bool goes_straight = is_hips && only_changes_stride(path, headings);
    const float most_swing = path->is_on_the_spot ? MOST_TWIST_RADIANS : MOST_SWING_RADIANS;
    path->turns_steadily = goes_straight || (is_hips && swings(headings, most_swing));
    path->whole_turn_radians = goes_straight || fabsf(whole) < LEAST_TURN_RADIANS ? 0 : whole;
}

void lmb_root_path_init(lmb_root_path *path, const lmb_skeleton *skeleton, const lmb_clip *clip,
                        int joint) {
    LMB_ASSERT(joint >= 0 && joint < skeleton->joint_count);
    LMB_ASSERT(lmb_skeletons_match(skeleton, clip->skeleton));
    const int parent = skeleton->parents[joint];
    *path = (lmb_root_path){.skeleton = skeleton,
                            .clip = clip,
                            .joint = joint,
                            .model_from_parent =
                                lmb_ancestor_from_joint(skeleton, skeleton->rest, -1, parent)};
    path->channels = (uint8_t)channels_of(path, joint);
    path->is_flat = !lmb_matrix_invert(&path->model_from_parent, &path->parent_from_model);
    path->at_rest = lmb_matrix_point(&path->model_from_parent,
                                     lmb_read_joint(skeleton->rest, joint).translation);
    for (int at = parent, steps = 0; at >= 0; at = skeleton->parents[at], steps++) {
        const unsigned channels = channels_of(path, at);
        path->is_carried |= channels != 0;
        if (steps < LMB_KNOWN_ANCESTORS) {
            path->channels_above[steps] = (uint8_t)channels;
        }
    }
    path->has_track = !path->is_carried && path->channels & 1U << LMB_CHANNEL_TRANSLATION &&
                      lmb_find_translation_track(clip, joint, &path->track);
    if (path->is_carried || path->channels != 0) {
        measure(path);
    } else {
        path->first = path->last = path->at_rest;
        path->is_on_the_spot = path->turns_steadily = true;
    }
}

/* ---- Places ---- */

static bool needs_heading(const lmb_root_path *path, unsigned parts) {
    return parts & LMB_ROOT_TURNS && !path->turns_steadily;
}

static bool needs_root(const lmb_root_path *path, unsigned parts) {
    return needs_heading(path, parts) || parts & LMB_ROOT_RISES ||
           (parts & LMB_ROOT_TRAVELS && !path->is_on_the_spot);
}

/* Where the root is in model space, and its heading since the first frame. */
typedef struct root_state {
    lmb_vec3 position;
    float heading_radians;
} root_state;

static root_state state_of(const lmb_root_path *path, const lmb_matrix *model_from_root,
                           unsigned parts) {
    return (root_state){
        lmb_matrix_column(model_from_root, 3),
        needs_heading(path, parts) ? heading_since(&path->first_from_model, model_from_root) : 0};
}

/* `root` is read only as far as needs_root() and needs_heading() say. */
static inline lmb_movement place_of(const lmb_root_path *path, root_state root, double phase,
                                    unsigned parts) {
    lmb_movement place = {0};
    if (parts & LMB_ROOT_TURNS) {
        place.turn_radians =
            path->turns_steadily ? path->whole_turn_radians * (float)phase : root.heading_radians;
    }
    if (parts & LMB_ROOT_TRAVELS) {
        place.translation = lmb_vec3_sub(path->is_on_the_spot ? path->first : root.position,
                                         lmb_rotate_about_y(path->at_rest, place.turn_radians));
    }
    place.translation.y = parts & LMB_ROOT_RISES ? root.position.y - path->first.y : 0;
    return place;
}

static root_state sample_state(const lmb_root_path *path, double phase, unsigned parts) {
    if (!needs_root(path, parts)) {
        return (root_state){0};
    }
    if (path->has_track && !needs_heading(path, parts)) {
        const lmb_vec3 local =
            lmb_sample_vector_track(path->clip, &path->track, seconds_at(path, phase));
        return (root_state){lmb_matrix_point(&path->model_from_parent, local), 0};
    }
    const unsigned channels = needs_heading(path, parts) ? ~0U : 1U << LMB_CHANNEL_TRANSLATION;
    const lmb_matrix root = sample_root(path, channels, phase);
    return state_of(path, &root, parts);
}

static inline lmb_movement place_at(lmb_root_path *path, double phase, unsigned parts) {
    if (path->known_parts != parts || path->known_phase != phase) {
        path->known_place = place_of(path, sample_state(path, phase, parts), phase, parts);
        path->known_parts = parts;
        path->known_phase = phase;
    }
    return path->known_place;
}

/* The place at the start or the end of the clip. A loop asks for both at every lap. */
static lmb_movement place_at_end(const lmb_root_path *path, bool is_last, unsigned parts) {
    const root_state root = is_last ? (root_state){path->last, path->last_heading_radians}
                                    : (root_state){path->first, 0};
    return place_of(path, root, is_last, parts);
}

lmb_movement lmb_root_path_over(lmb_root_path *path, const lmb_span *span, unsigned parts) {
    const lmb_movement from = place_at(path, lmb_phase_in_clip(span->from), parts);
    /* A ping-pong retraces its steps, so only a loop gets anywhere by its laps. */
    if (span->wrap != LMB_WRAP_LOOP || span->laps == 0) {
        return lmb_movement_between(from, place_at(path, lmb_phase_in_clip(span->to), parts));
    }
    const lmb_movement entry = place_at_end(path, span->laps < 0, parts);
    const lmb_movement seam = place_at_end(path, span->laps > 0, parts);
    const lmb_movement to = place_at(path, lmb_phase_in_clip(span->to), parts);
    const lmb_movement laps = lmb_movement_repeat(lmb_movement_between(entry, seam),
                                                  (uint64_t)fmin(fabs(span->laps), MOST_LAPS) - 1);
    return lmb_movement_then(lmb_movement_then(lmb_movement_between(from, seam), laps),
                             lmb_movement_between(entry, to));
}

/* ---- Holding a pose in place ---- */

/* Moves a joint to a point of model space, and rotates it about that space's Y. */
static void set_joint(lmb_pose *pose, int joint, const lmb_matrix *parent_from_model,
                      lmb_vec3 position, float turn_radians) {
    lmb_write_translation(pose->rows, joint, lmb_matrix_point(parent_from_model, position));
    if (turn_radians != 0) {
        const lmb_quat rotation = lmb_rotation_in_space(parent_from_model, LMB_UP, turn_radians);
        lmb_write_rotation(pose->rows, joint,
                           lmb_quat_mul(rotation, lmb_read_rotation(pose->rows, joint)));
    }
}

/* The same, whatever the joints above do. The heading is counted from that of `then`. */
static void set_carried_joint(lmb_pose *pose, int joint, lmb_vec3 position, const lmb_matrix *then,
                              float heading_radians) {
    const lmb_matrix model_from_parent =
        lmb_pose_joint_matrix(pose, pose->skeleton->parents[joint]);
    const lmb_matrix now = lmb_pose_joint_matrix(pose, joint);
    lmb_matrix parent_from_model;
    lmb_matrix then_from_model;
    if (lmb_matrix_invert(&model_from_parent, &parent_from_model)) {
        const bool turns = then && lmb_matrix_invert(then, &then_from_model);
        set_joint(pose, joint, &parent_from_model, position,
                  turns ? heading_radians - heading_since(&then_from_model, &now) : 0);
    }
}

/* Joints above the root that travel are held too. If the root made up for them instead, a mask or
 * a blend would mix one clip's travel with another's undoing of it. */
static void hold_with_ancestors(lmb_pose *pose, int root, lmb_movement place, unsigned parts) {
    const lmb_skeleton *skeleton = pose->skeleton;
    const lmb_matrix saved = lmb_pose_joint_matrix(pose, root);
    const bool turns = parts & LMB_ROOT_TURNS;
    for (int joint = 0; joint < root; joint++) {
        if (lmb_descends_from(skeleton, root, joint)) {
            const lmb_matrix rest = lmb_ancestor_from_joint(skeleton, skeleton->rest, -1, joint);
            const lmb_matrix now = lmb_pose_joint_matrix(pose, joint);
            lmb_vec3 position = lmb_matrix_column(parts & LMB_ROOT_TRAVELS ? &rest : &now, 3);
            position.y = (parts & LMB_ROOT_RISES ? &rest : &now)->m[1][3];
            set_carried_joint(pose, joint, position, turns ? &rest : NULL, 0);
        }
    }
    const lmb_movement held =
        lmb_movement_between(place, (lmb_movement){lmb_matrix_column(&saved, 3), 0});
    set_carried_joint(pose, root, held.translation, turns ? &saved : NULL, held.turn_radians);
}

void lmb_root_path_hold(const lmb_root_path *path, float seconds, unsigned parts, lmb_pose *pose) {
    const float length = path->clip->record->seconds;
    const double phase = length > 0 ? (double)seconds / (double)length : 0;
    if (!path->is_carried && (path->channels == 0 || path->is_flat)) {
        return;
    }
    root_state root = {
        lmb_matrix_point(&path->model_from_parent, lmb_read_translation(pose->rows, path->joint)),
        0};
    if (path->is_carried || needs_heading(path, parts)) {
        const lmb_matrix model_from_root = lmb_pose_joint_matrix(pose, path->joint);
        root = state_of(path, &model_from_root, parts);
    }
    const lmb_movement place = place_of(path, root, phase, parts);
    if (path->is_carried) {
        hold_with_ancestors(pose, path->joint, place, parts);
    } else {
        const lmb_movement held = lmb_movement_between(place, (lmb_movement){root.position, 0});
        set_joint(pose, path->joint, &path->parent_from_model, held.translation, held.turn_radians);
    }
}

void lmb_root_path_hold_other(const lmb_root_path *path, unsigned parts, lmb_pose *pose) {
    const lmb_matrix root = lmb_pose_joint_matrix(pose, path->joint);
    const lmb_vec3 offset = {root.m[0][3] - path->at_rest.x, 0, root.m[2][3] - path->at_rest.z};
    hold_with_ancestors(pose, path->joint, (lmb_movement){offset, 0}, parts);
}

/* ---- A player's paths ---- */

static float height_at_rest(const lmb_skeleton *skeleton, int joint) {
    return lmb_ancestor_from_joint(skeleton, skeleton->rest, -1, joint).m[1][3];
}

/* The bone that many game rigs have under the hips for root motion, often called "root". */
static int find_floor_bone(const lmb_skeleton *skeleton, int hips) {
    const float highest = HIGHEST_FLOOR * height_at_rest(skeleton, hips);
    int bone = skeleton->parents[hips];
    while (bone >= 0 && !(skeleton->joints[bone].kind == LMB_JOINT_BONE &&
                          fabsf(height_at_rest(skeleton, bone)) < highest)) {
        bone = skeleton->parents[bone];
    }
    return bone;
}

void lmb_root_paths_init(lmb_root_paths *paths, const lmb_model *model, int joint) {
    const int root = joint >= 0 ? joint : lmb_model_find_root(model);
    *paths =
        (lmb_root_paths){.skeleton = &model->skeleton,
                         .joint = root,
                         .floor_bone = joint >= 0 ? -1 : find_floor_bone(&model->skeleton, root)};
}

/* Whether the legs and the spine end as they began, as in a cycle or a turn from a stand. */
static bool ends_as_it_began(const lmb_root_path *hips) {
    const lmb_skeleton *skeleton = hips->skeleton;
    const int end = lmb_branch_end(skeleton, hips->joint);
    bool is_same = true;
    for (int joint = hips->joint + 1; joint < end && is_same; joint++) {
        if (lmb_true_parent(skeleton, joint) == hips->joint) {
            lmb_transform ends[2] = {LMB_TRANSFORM_IDENTITY, LMB_TRANSFORM_IDENTITY};
            for (int i = 0; i < 2; i++) {
                lmb_sample_joint(hips->clip, joint, 1U << LMB_CHANNEL_ROTATION,
                                 (float)i * hips->clip->record->seconds, &ends[i]);
            }
            is_same = fabsf(lmb_quat_dot(ends[0].rotation, ends[1].rotation)) > SAME_ROTATION_DOT;
        }
    }
    return is_same;
}

/* Whether the hips leave the floor bone behind, as in a clip that was made for a rig without one.
 * Falling, sitting down and taking aim move them too, but not far, and into another posture. */
static bool travels_by_hips(const lmb_root_path *hips, const lmb_root_path *bone) {
    const lmb_matrix bone_halfway = sample_root(bone, ~0U, 0.5);
    const lmb_matrix halfway = sample_root(hips, ~0U, 0.5);
    const float height = hips->at_rest.y;
    if (ground_distance(lmb_matrix_column(&bone_halfway, 3), bone->first) > MOST_DRIFT * height ||
        bone->whole_turn_radians != 0) {
        return false;
    }
    const float journey = ground_distance(hips->last, hips->first);
    const float furthest =
        lmb_max(journey, ground_distance(lmb_matrix_column(&halfway, 3), hips->first));
    const bool goes =
        journey > LEAST_JOURNEY * height || fabsf(hips->whole_turn_radians) > LEAST_JOURNEY_RADIANS;
    const bool keeps_height = fabsf(hips->last.y - hips->first.y) < LEAST_JOURNEY * height;
    return furthest > LONG_JOURNEY * height || (goes && keeps_height && ends_as_it_began(hips));
}

/* Many rigs have a pelvis right on top of the hips that carry it. The hips then have the same path,
 * and are quicker to read and to hold. */
static void prefer_carrier(lmb_root_path *path) {
    const lmb_vec3 offset = lmb_matrix_column(&path->model_from_parent, 3);
    if (path->is_carried && path->turns_steadily &&
        !(path->channels & 1U << LMB_CHANNEL_TRANSLATION) &&
        lmb_vec3_distance(offset, path->at_rest) <= 1e-5F * path->at_rest.y) {
        lmb_root_path above;
        lmb_root_path_init(&above, path->skeleton, path->clip,
                           path->skeleton->parents[path->joint]);
        if (above.turns_steadily &&
            fabsf(above.whole_turn_radians - path->whole_turn_radians) < 1e-3F) {
            *path = above;
        }
    }
}

lmb_root_path *lmb_root_paths_find(lmb_root_paths *paths, const lmb_clip *clip) {
    for (int i = 0; i < LMB_KEPT_PATHS; i++) {
        if (paths->clips[i] == clip) {
            return &paths->paths[i];
        }
    }
    lmb_root_path *path = &paths->paths[paths->oldest];
    paths->clips[paths->oldest] = clip;
    paths->oldest = (paths->oldest + 1) % LMB_KEPT_PATHS;
    lmb_root_path_init(path, paths->skeleton, clip, paths->joint);
    if (paths->floor_bone >= 0) {
        lmb_root_path bone;
        lmb_root_path_init(&bone, paths->skeleton, clip, paths->floor_bone);
        *path = travels_by_hips(path, &bone) ? *path : bone;
    }
    prefer_carrier(path);
    return path;
}

void lmb_root_paths_forget(lmb_root_paths *paths, const lmb_clip *clip) {
    for (int i = 0; i < LMB_KEPT_PATHS; i++) {
        paths->clips[i] = paths->clips[i] == clip ? NULL : paths->clips[i];
    }
}
