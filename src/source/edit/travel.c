#include "source/edit/travel.h"

#include "base/assert.h"
#include "source/body/body.h"
#include "source/edit/lineage.h"
#include "source/edit/measure.h"
#include "source/evaluate.h"

/* As shares of the skeleton's size. */
static const float SWAY_SHARE = 0.1F;
static const float GROUND_SHARE = 0.1F; /* a joint this near the lowest one is on the ground */
static const float STILL_SHARE = 1e-3F;

/* Half of the time that a stride takes, so that averaging over both sides cancels its sway. */
static const float SMOOTHING_SECONDS = 0.5F;
static const float LEAST_SMOOTHING_SECONDS = 0.02F;

enum {
    BONE_WEIGHT = 100 /* against 1 for a plain node, of which a scene may have many */
};

lmb_vec3 lmb_path_at(const lmb_curve *path, float seconds) {
    float value[4];
    lmb_curve_evaluate(path, seconds, value);
    return (lmb_vec3){value[0], value[1], value[2]};
}

static lmb_curve make_path(lmb_times times, const lmb_vec3 *points) {
    return (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, times.count,
                       times.seconds, (const float *)points};
}

static bool slides(const lmb_source *source, const lmb_source_clip *clip, int joint) {
    const lmb_curve curve = lmb_find_curve(source, clip, joint, LMB_CHANNEL_TRANSLATION);
    return lmb_curve_moves(&curve);
}

/* A joint's level movement from where it starts, less that along `base`, which may be NULL. */
static bool trace(const lmb_source *source, const lmb_source_clip *clip, int joint,
                  const lmb_curve *base, lmb_arena *arena, lmb_curve *path) {
    lmb_lineage lineage;
    lmb_times times;
    if (!lmb_find_lineage(source, clip, joint, arena, &lineage) ||
        !lmb_lineage_times(source, clip, &lineage, base, arena, &times)) {
        return false;
    }
    lmb_vec3 *points = LMB_NEW(arena, lmb_vec3, times.count);
    const lmb_matrix start = lmb_lineage_matrix(&lineage, 0, 0);
    for (int i = 0; points && i < times.count; i++) {
        const lmb_matrix now = lmb_lineage_matrix(&lineage, 0, times.seconds[i]);
        points[i] =
            lmb_vec3_level(lmb_vec3_sub(lmb_matrix_column(&now, 3), lmb_matrix_column(&start, 3)));
        points[i] = base ? lmb_vec3_sub(points[i], lmb_path_at(base, times.seconds[i])) : points[i];
    }
    *path = make_path(times, points);
    return points != NULL;
}

/* The furthest that one path is from another, or from its own start. */
static float widest_gap(const lmb_curve *path, const lmb_curve *other) {
    float widest = 0;
    for (int i = 0; i < path->key_count; i++) {
        const lmb_vec3 beside = other ? lmb_path_at(other, path->times[i]) : (lmb_vec3){0, 0, 0};
        widest = lmb_max(lmb_vec3_distance(((const lmb_vec3 *)path->values)[i], beside), widest);
    }
    return widest;
}

/* ---- Which joints ---- */

/* The trunk runs from a root down through each largest branch, while that is a third of the whole
 * skeleton. Returns for each joint the next one, or -1, and after those the first; or NULL. */
static int *follow_largest_branches(const lmb_source *source, lmb_arena *scratch) {
    const int top = source->joint_count;
    int *weights = LMB_NEW(scratch, int, top + 1);
    int *next = weights ? LMB_NEW(scratch, int, top + 1) : NULL;
    if (!next) {
        return NULL;
    }
    for (int i = top - 1; i >= 0; i--) {
        const lmb_source_joint *joint = &source->joints[i];
        weights[i] += joint->kind == LMB_JOINT_BONE ? BONE_WEIGHT : 1;
        weights[joint->parent < 0 ? top : joint->parent] += weights[i];
        next[i] = -1;
    }
    next[top] = -1;
    for (int i = 0; i < top; i++) {
        int *heaviest = &next[source->joints[i].parent < 0 ? top : source->joints[i].parent];
        const bool counts = heaviest == &next[top] || 3 * weights[i] >= weights[top];
        if (counts && (*heaviest < 0 || weights[i] > weights[*heaviest])) {
            *heaviest = i;
        }
    }
    return next;
}

bool lmb_find_trunk(const lmb_source *source, lmb_arena *arena, lmb_trunk *trunk) {
    const lmb_body_hints hints = lmb_no_body_hints();
    lmb_body *body = LMB_NEW(arena, lmb_body, 1);
    int *next = body ? follow_largest_branches(source, arena) : NULL;
    if (!next || !lmb_identify_body(arena, source, &hints, body)) {
        return false;
    }
    /* A body's trunk leads to its hips, which are never on the ground however it rests. */
    const int hips =
        lmb_kind_of(body) == LMB_BODY_NONE ? -1 : body->record.roles.joints[LMB_ROLE_HIPS];
    for (int joint = hips; joint >= 0; joint = source->joints[joint].parent) {
        const int parent = source->joints[joint].parent;
        next[parent < 0 ? source->joint_count : parent] = joint;
    }
    *trunk = (lmb_trunk){source->joint_count, next, hips, body->topology.rest};
    return true;
}

static void find_joints(const lmb_source *source, const lmb_trunk *trunk,
                        const lmb_source_clip *clip, lmb_travel *travel) {
    LMB_ASSERT(trunk->joint_count == source->joint_count);
    const lmb_matrix *rest = trunk->rest;
    for (int joint = trunk->next[source->joint_count]; joint >= 0 && travel->hips.joint < 0;
         joint = trunk->next[joint]) {
        if (slides(source, clip, joint)) {
            const lmb_box box = lmb_branch_bounds(source, rest, joint);
            const float size = lmb_box_longest_side(box);
            const bool is_on_ground = (trunk->hips < 0 || joint < trunk->hips) &&
                                      rest[joint].m[1][3] - box.min.y <= GROUND_SHARE * size;
            (is_on_ground ? &travel->root : &travel->hips)->joint = joint;
            travel->sway = SWAY_SHARE * size;
        }
    }
}

/* ---- Telling travel from sway ---- */

/* The integral of the points from time 0, given that up to each key. Past either end, the points
 * count as turned about that end, which is at zero: so the integral is mirrored there. */
static lmb_vec3 integral_at(lmb_times times, const lmb_vec3 *points, const lmb_vec3 *integrals,
                            float seconds) {
    const float end = times.seconds[times.count - 1];
    seconds = seconds > end ? 2 * end - seconds : fabsf(seconds);
    const int key = lmb_find_key(times.seconds, times.count, seconds);
    const lmb_curve path = make_path(times, points);
    const lmb_vec3 mean = lmb_vec3_lerp(points[key], lmb_path_at(&path, seconds), 0.5F);
    return lmb_vec3_add(integrals[key], lmb_vec3_scale(mean, seconds - times.seconds[key]));
}

/* A moving average of points that start and end at zero, as the result then does. */
static void average(lmb_times times, const lmb_vec3 *points, float radius_seconds,
                    lmb_vec3 *integrals, lmb_vec3 *averages) {
    for (int i = 1; i < times.count; i++) {
        const lmb_vec3 mean = lmb_vec3_lerp(points[i - 1], points[i], 0.5F);
        integrals[i] = lmb_vec3_add(integrals[i - 1],
                                    lmb_vec3_scale(mean, times.seconds[i] - times.seconds[i - 1]));
    }
    averages[0] = averages[times.count - 1] = (lmb_vec3){0, 0, 0};
    for (int i = 1; i < times.count - 1; i++) {
        const lmb_vec3 sum =
            lmb_vec3_sub(integral_at(times, points, integrals, times.seconds[i] + radius_seconds),
                         integral_at(times, points, integrals, times.seconds[i] - radius_seconds));
        averages[i] = lmb_vec3_scale(sum, 0.5F / radius_seconds);
    }
}

/* Averages the path's detours from `line` over as long a time as keeps within `sway` of it. */
static bool smooth(lmb_curve *path, const lmb_curve *line, float sway, lmb_arena *scratch) {
    const lmb_times times = {path->key_count, path->times};
    lmb_vec3 *detours = LMB_NEW(scratch, lmb_vec3, 4 * times.count);
    if (!detours) {
        return false;
    }
    lmb_vec3 *integrals = detours + times.count;
    lmb_vec3 *once = integrals + times.count;
    lmb_vec3 *twice = once + times.count;
    for (int i = 0; i < times.count; i++) {
        detours[i] =
            lmb_vec3_sub(((const lmb_vec3 *)path->values)[i], lmb_path_at(line, times.seconds[i]));
    }
    const lmb_curve smoothed = make_path(times, twice);
    float radius = lmb_min(SMOOTHING_SECONDS, line->times[1]);
    while (radius > LEAST_SMOOTHING_SECONDS) {
        average(times, detours, radius, integrals, once);
        average(times, once, radius / 2, integrals, twice);
        for (int i = 0; i < times.count; i++) {
            twice[i] = lmb_vec3_add(twice[i], lmb_path_at(line, times.seconds[i]));
        }
        if (widest_gap(path, &smoothed) <= sway) {
            *path = smoothed;
            break;
        }
        radius /= 2;
    }
    return true;
}

/* The hips go at a steady speed along a straight line, unless they stray too far from it. */
static bool leave_out_sway(lmb_journey *hips, float seconds, float sway, lmb_arena *scratch) {
    const float *times = lmb_arena_copy(scratch, (const float[]){0, seconds}, 2, sizeof *times);
    const lmb_vec3 *ends = lmb_arena_copy(
        scratch, (const lmb_vec3[]){{0, 0, 0}, lmb_journey_end(hips)}, 2, sizeof *ends);
    if (!times || !ends) {
        return false;
    }
    const lmb_curve line = make_path((lmb_times){2, times}, ends);
    if (widest_gap(&hips->path, &line) > sway) {
        return smooth(&hips->path, &line, sway, scratch);
    }
    hips->path = line;
    return true;
}

bool lmb_find_travel(const lmb_source *source, const lmb_trunk *trunk, const lmb_source_clip *clip,
                     lmb_arena *scratch, lmb_travel *travel) {
    *travel = (lmb_travel){.root.joint = -1, .hips.joint = -1};
    lmb_journey *root = &travel->root;
    lmb_journey *hips = &travel->hips;
    find_joints(source, trunk, clip, travel);
    if (root->joint >= 0 && !trace(source, clip, root->joint, NULL, scratch, &root->path)) {
        return false;
    }
    const float still = travel->sway / SWAY_SHARE * STILL_SHARE;
    if (hips->joint < 0) {
        return true;
    }
    if (root->joint >= 0 && widest_gap(&root->path, NULL) <= still) {
        root->joint = -1;
    }
    if (!trace(source, clip, hips->joint, root->joint >= 0 ? &root->path : NULL, scratch,
               &hips->path)) {
        return false;
    }
    /* Where a root has all of the travel, the artist has said that the rest is none. */
    if (root->joint >= 0 && lmb_vec3_length(lmb_journey_end(hips)) <= still) {
        hips->joint = -1;
        return true;
    }
    travel->hips_with_sway = hips->path;
    return leave_out_sway(hips, clip->seconds, travel->sway, scratch);
}

/* ---- Moving joints ---- */

/* Whether a joint stays nearer to the journey than to where it started. */
static bool keeps_up(const lmb_source *source, const lmb_source_clip *clip, int joint,
                     const lmb_journey *journey, bool *does) {
    lmb_arena scratch = lmb_arena_like(&source->arena);
    lmb_curve path;
    const bool traced = trace(source, clip, joint, &journey->path, &scratch, &path);
    float from_journey = 0;
    float from_start = 0;
    for (int i = 0; traced && i < path.key_count; i++) {
        const lmb_vec3 gap = ((const lmb_vec3 *)path.values)[i];
        from_journey += lmb_vec3_length(gap);
        from_start +=
            lmb_vec3_length(lmb_vec3_add(gap, lmb_path_at(&journey->path, path.times[i])));
    }
    *does = from_journey < from_start;
    lmb_arena_release(&scratch);
    return traced;
}

const bool *lmb_find_travellers(const lmb_source *source, const lmb_source_clip *clip,
                                const lmb_journey *journey, lmb_arena *scratch) {
    bool *travels = LMB_NEW(scratch, bool, 3 * source->joint_count);
    if (!travels) {
        return NULL;
    }
    bool *is_carried = travels + source->joint_count;
    bool *is_above = is_carried + source->joint_count;
    for (int i = journey->joint; i >= 0; i = source->joints[i].parent) {
        is_above[i] = true;
    }
    travels[journey->joint] = true;
    for (int i = 0; i < source->joint_count; i++) {
        const int parent = source->joints[i].parent;
        is_carried[i] = parent >= 0 && (is_carried[parent] || travels[parent]);
        if (!is_carried[i] && !is_above[i] && slides(source, clip, i) &&
            !keeps_up(source, clip, i, journey, &travels[i])) {
            return NULL;
        }
    }
    return travels;
}

static bool shift(lmb_source *source, lmb_source_clip *clip, int joint, const lmb_curve *path,
                  float share, lmb_arena *scratch) {
    lmb_lineage lineage;
    lmb_times times;
    if (!lmb_find_lineage(source, clip, joint, scratch, &lineage) ||
        !lmb_lineage_times(source, clip, &lineage, path, scratch, &times)) {
        return false;
    }
    lmb_curve curve = lineage.curves[LMB_CHANNEL_TRANSLATION];
    times.seconds =
        lmb_arena_copy(&source->arena, times.seconds, (size_t)times.count, sizeof(float));
    lmb_vec3 *keys =
        times.seconds ? (lmb_vec3 *)lmb_resample_curve(&source->arena, &curve, times) : NULL;
    for (int i = 0; keys && i < times.count; i++) {
        const lmb_matrix model_from_parent = lmb_lineage_matrix(&lineage, 1, times.seconds[i]);
        lmb_matrix parent_from_model;
        lmb_matrix_invert(&model_from_parent, &parent_from_model);
        const lmb_vec3 offset = lmb_vec3_scale(lmb_path_at(path, times.seconds[i]), share);
        keys[i] = lmb_vec3_add(keys[i], lmb_matrix_direction(&parent_from_model, offset));
    }
    return keys && lmb_set_curve(source, clip, joint, curve);
}

bool lmb_shift_joint(lmb_source *source, lmb_source_clip *clip, int joint, const lmb_curve *path,
                     float share) {
    lmb_arena scratch = lmb_arena_like(&source->arena);
    const bool shifted = shift(source, clip, joint, path, share, &scratch);
    lmb_arena_release(&scratch);
    return shifted;
}

bool lmb_shift_joints(lmb_source *source, lmb_source_clip *clip, const bool *marks,
                      const lmb_curve *path, float share) {
    bool ok = true;
    for (int i = 0; ok && i < source->joint_count; i++) {
        ok = !marks[i] || lmb_shift_joint(source, clip, i, path, share);
    }
    return ok;
}
