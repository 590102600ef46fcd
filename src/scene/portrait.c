#include "scene/portrait.h"

#include "base/assert.h"
#include "base/error.h"
#include "base/maths.h"
#include "scene/bone_tree.h"
#include "scene/facing.h"

#define FOV_RADIANS 0.45F
#define STEEPEST_RADIANS 1.56F /* straight down, a camera would not know which way is up */
#define FILL 0.84F
#define SAMPLES_PER_SECOND 30.0F
#define STEADYING_SECONDS 0.5F /* a following camera ignores what is quicker, such as steps */
#define WORTH_FOLLOWING 1.45F  /* how many times larger following must show the figure */

enum {
    MAX_SAMPLES = 4000,
    MAX_SAMPLED_VERTICES = 30000000, /* in all; a heavy model is sampled less often */
    FACING_SAMPLES = 16
};

typedef struct sample {
    lmb_box bounds;
    lmb_vec3 centroid;
    lmb_framing framing;
} sample;

struct lmb_portrait {
    lmb_portrait_desc desc;
    lmb_arena arena;
    lmb_pose *pose;
    lmb_matrix *model_from_joint;
    lmb_bone_tree bone_tree;
    lmb_figure figure;

    lmb_camera camera; /* these two are moved along the path */
    lmb_stage stage;
    int sample_count; /* at least 2, evenly spaced over the motion */
    lmb_vec3 *path;
};

static void strike_pose(lmb_portrait *self, float seconds) {
    self->desc.pose_at(self->desc.context, seconds, self->pose);
    lmb_pose_joint_matrices(self->pose, self->model_from_joint);
    if (self->desc.place) {
        lmb_carry_joints(*self->desc.place, self->model_from_joint,
                         lmb_model_describe(self->desc.model).joint_count);
    }
}

/* ---- Measuring the motion ---- */

/* Three quarters from the front; more from the side for an animal, and from above for what lies
 * flat. */
static lmb_vec2 choose_angles(lmb_portrait *self) {
    lmb_facing facing = {0};
    for (int i = 0; i < FACING_SAMPLES; i++) {
        strike_pose(self, self->desc.seconds * (float)i / FACING_SAMPLES);
        lmb_facing_add(&facing, self->desc.model, self->model_from_joint);
    }
    const float front = lmb_facing_radians(&facing);
    const lmb_viewpoint *wanted = &self->desc.viewpoint;
    if (wanted->is_chosen) {
        return (lmb_vec2){
            front + wanted->azimuth_radians,
            lmb_clamp(wanted->elevation_radians, -STEEPEST_RADIANS, STEEPEST_RADIANS)};
    }
    const lmb_vec3 size = lmb_box_size(lmb_model_describe(self->desc.model).bounds);
    const float length = fabsf(size.x * sinf(front)) + fabsf(size.z * cosf(front));
    const bool is_long = length > 1.3F * size.y && length >= 0.99F * lmb_max(size.x, size.z);
    const bool is_flat = size.y < 0.3F * lmb_min(size.x, size.z);
    return (lmb_vec2){front + (is_long ? 0.95F : 0.55F), is_flat ? 0.55F : 0.22F};
}

/* Writes the points that the picture must hold, and returns how many. */
static int gather_points(const lmb_portrait *self, lmb_matrix *model_from_mesh, lmb_vec3 *points) {
    const lmb_model *model = self->desc.model;
    int count = 0;
    if (self->figure.show & LMB_SHOW_MESH) {
        lmb_skin_matrices(model, self->model_from_joint, model_from_mesh);
        lmb_skin(model, &(lmb_skin_desc){.matrices = model_from_mesh,
                                         .morph_weights = self->figure.morph_weights,
                                         .method = self->desc.skinning,
                                         .positions = &points->x});
        count = lmb_model_describe(model).vertex_count;
    }
    for (int i = 0; self->figure.show & LMB_SHOW_BONES && i < self->bone_tree.bone_count; i++) {
        points[count++] = lmb_bone_position(self->bone_tree.bones[i], self->model_from_joint);
    }
    return count;
}

static sample measure_points(const lmb_vec3 *points, int count, const lmb_view *view) {
    sample measured = {.bounds = LMB_BOX_EMPTY, .framing = lmb_framing_begin(view, FILL)};
    const lmb_vec3 first = count > 0 ? points[0] : (lmb_vec3){0};
    lmb_vec3 sum = {0}; /* from the first point, to stay precise far from the origin */
    for (int i = 0; i < count; i++) {
        measured.bounds = lmb_box_with_point(measured.bounds, points[i]);
        sum = lmb_vec3_add(sum, lmb_vec3_sub(points[i], first));
        lmb_framing_add(&measured.framing, points[i]);
    }
    measured.centroid = lmb_vec3_add(first, lmb_vec3_scale(sum, 1 / (float)lmb_max_int(count, 1)));
    return measured;
}

static sample *measure_motion(lmb_portrait *self, const lmb_view *view, lmb_arena *scratch) {
    const lmb_model_info info = lmb_model_describe(self->desc.model);
    const int point_count = info.vertex_count + self->bone_tree.bone_count + 1;
    const float affordable =
        lmb_clamp((float)MAX_SAMPLED_VERTICES / (float)point_count, 8, MAX_SAMPLES);
    self->sample_count =
        1 + (int)lmb_clamp(ceilf(self->desc.seconds * SAMPLES_PER_SECOND), 1, affordable);

    sample *samples = LMB_NEW(scratch, sample, self->sample_count);
    lmb_vec3 *points = LMB_NEW(scratch, lmb_vec3, point_count);
    lmb_matrix *model_from_mesh = LMB_NEW(scratch, lmb_matrix, info.bind_count);
    if (!samples || !points || !model_from_mesh) {
        return NULL;
    }
    for (int i = 0; i < self->sample_count; i++) {
        strike_pose(self, self->desc.seconds * (float)i / (float)(self->sample_count - 1));
        samples[i] = measure_points(points, gather_points(self, model_from_mesh, points), view);
    }
    return samples;
}

/* ---- The floor ---- */

static float choose_floor(const lmb_portrait *self, const sample *samples) {
    lmb_box all = LMB_BOX_EMPTY;
    double sum_of_lows = 0;
    for (int i = 0; i < self->sample_count; i++) {
        all = lmb_box_union(all, samples[i].bounds);
        sum_of_lows += (double)samples[i].bounds.min.y;
    }
    if (!lmb_has_own_floor(self->desc.model)) {
        return all.min.y;
    }
    all.min.y = (float)(sum_of_lows / self->sample_count);
    return lmb_floor_height(lmb_model_describe(self->desc.model).bounds, all);
}

/* A figure that floats is only seen to if the floor under it is in the picture. */
static void frame_floor(sample *samples, int count, float floor_height, float figure_size) {
    for (int i = 0; i < count; i++) {
        const float gap = samples[i].bounds.min.y - floor_height;
        if (gap > 0 && gap < 1.5F * figure_size) {
            const lmb_vec3 above = samples[i].centroid;
            lmb_framing_add(&samples[i].framing, (lmb_vec3){above.x, floor_height, above.z});
        }
    }
}

/* ---- Placing the camera ---- */

/* Local linear regression: the value of a line fitted to the centroids nearby, with Gaussian
 * weights. Unlike an average, it does not lag at the ends, so a walk that loops stays where it is
 * in the picture. */
static lmb_vec3 steadied_centroid(const sample *samples, int count, int at, float width) {
    const int reach = (int)lmb_min(3 * width, MAX_SAMPLES) + 1;
    float moments[3] = {0};
    lmb_vec3 level = {0};
    lmb_vec3 slope = {0};
    for (int i = lmb_max_int(at - reach, 0); i <= lmb_min_int(at + reach, count - 1); i++) {
        const float x = (float)(i - at) / (float)reach;
        const float weight = expf(-4.5F * x * x);
        const lmb_vec3 offset = lmb_vec3_sub(samples[i].centroid, samples[at].centroid);
        level = lmb_vec3_add(level, lmb_vec3_scale(offset, weight));
        slope = lmb_vec3_add(slope, lmb_vec3_scale(offset, weight * x));
        moments[0] += weight;
        moments[1] += weight * x;
        moments[2] += weight * x * x;
    }
    const lmb_vec3 fit =
        lmb_vec3_sub(lmb_vec3_scale(level, moments[2]), lmb_vec3_scale(slope, moments[1]));
    const float determinant = moments[0] * moments[2] - moments[1] * moments[1];
    return lmb_vec3_add(samples[at].centroid, lmb_vec3_scale(fit, 1 / determinant));
}

/* The figure's steadied way from where it starts. A jump is better seen from a level camera. */
static void trace_path(const lmb_portrait *self, const sample *samples, bool climbs,
                       lmb_vec3 *path) {
    const int count = self->sample_count;
    const float width = STEADYING_SECONDS * (float)(count - 1) / lmb_max(self->desc.seconds, 0.01F);
    for (int i = 0; i < count; i++) {
        path[i] = lmb_vec3_sub(steadied_centroid(samples, count, i, width), samples[0].centroid);
        path[i].y = climbs ? path[i].y : 0;
    }
}

/* What the camera must hold when it is moved along a path. */
typedef struct shot {
    lmb_box bounds;
    lmb_vec3 eye;
    float distance; /* from the eye to the furthest place of the figure */
} shot;

static shot frame_along(const sample *samples, const lmb_vec3 *path, int count,
                        const lmb_view *view) {
    lmb_framing framing = lmb_framing_begin(view, FILL);
    shot result = {.bounds = LMB_BOX_EMPTY};
    for (int i = 0; i < count; i++) {
        const lmb_vec3 back = lmb_vec3_scale(path[i], -1);
        lmb_framing_merge(&framing, &samples[i].framing, back);
        result.bounds = lmb_box_union(result.bounds, lmb_box_move(samples[i].bounds, back));
    }
    result.eye = lmb_framing_eye(&framing);
    for (int i = 0; i < count; i++) {
        const lmb_vec3 eye = lmb_vec3_add(result.eye, path[i]);
        result.distance = lmb_max(lmb_vec3_distance(eye, samples[i].centroid), result.distance);
    }
    return result;
}

static bool set_up(lmb_portrait *self, lmb_arena *scratch) {
    const lmb_vec2 angles = choose_angles(self);
    const lmb_vec3 backwards = lmb_direction_from_angles(angles.x, angles.y);
    const lmb_view view =
        lmb_view_of(&(lmb_camera){backwards, {0, 0, 0}, FOV_RADIANS}, self->desc.aspect);
    sample *samples = measure_motion(self, &view, scratch);
    const int count = self->sample_count;
    self->path = LMB_NEW(&self->arena, lmb_vec3, count);
    lmb_vec3 *followed_path = LMB_NEW(&self->arena, lmb_vec3, count);
    if (!samples || !self->path || !followed_path) {
        return false;
    }
    float size = 0;
    for (int i = 0; i < count; i++) {
        size = lmb_max(lmb_box_longest_side(samples[i].bounds), size);
    }
    const float floor_height = choose_floor(self, samples);
    if (lmb_has_own_floor(self->desc.model)) {
        frame_floor(samples, count, floor_height, size);
    }
    const shot fixed = frame_along(samples, self->path, count, &view);
    trace_path(self, samples, lmb_box_size(fixed.bounds).y > 2.5F * size, followed_path);
    shot chosen = frame_along(samples, followed_path, count, &view);
    if (size > 0 && fixed.distance > WORTH_FOLLOWING * chosen.distance) {
        self->path = followed_path;
    } else {
        chosen = fixed;
    }
    lmb_vec3 spot = lmb_box_center(chosen.bounds);
    spot.y = floor_height;
    if (!(size > 0 && chosen.distance < FLT_MAX)) { /* a single point, or nothing at all */
        spot = samples[0].centroid;
        size = 1;
        chosen = (shot){.eye = lmb_vec3_add(spot, lmb_vec3_scale(backwards, 3)), .distance = 3};
    }
    const lmb_vec3 target = lmb_vec3_sub(chosen.eye, lmb_vec3_scale(backwards, chosen.distance));
    self->camera = (lmb_camera){chosen.eye, target, FOV_RADIANS};
    self->stage =
        lmb_studio_stage(spot, lmb_max(size, 0.7F * lmb_box_longest_side(chosen.bounds)), angles.x);
    self->stage.backdrop.sinking_depth = lmb_sinking_depth(self->desc.model, size);
    return true;
}

/* ---- The portrait ---- */

static bool prepare(lmb_portrait *self, lmb_error *error) {
    const lmb_model *model = self->desc.model;
    self->pose = lmb_pose_create(model, NULL, error);
    self->model_from_joint =
        LMB_NEW(&self->arena, lmb_matrix, lmb_model_describe(model).joint_count);
    if (!self->pose || !self->model_from_joint ||
        !lmb_bone_tree_find(&self->bone_tree, model, &self->arena)) {
        return false;
    }
    self->figure = lmb_figure_of(model, self->model_from_joint);
    self->figure.morph_weights = lmb_pose_morph_weights(self->pose);
    self->figure.skinning = self->desc.skinning;
    self->figure.show |= self->desc.show;

    lmb_arena scratch = lmb_arena_like(&self->arena);
    const bool ready = set_up(self, &scratch);
    lmb_arena_release(&scratch);
    return ready;
}

lmb_portrait *lmb_portrait_create(const lmb_portrait_desc *desc, lmb_error *error) {
    lmb_arena arena = {.error = error, .subject = "framing the motion"};
    lmb_portrait *self = LMB_NEW(&arena, lmb_portrait, 1);
    if (!self) {
        return NULL;
    }
    *self = (lmb_portrait){.desc = *desc, .arena = arena};
    if (!prepare(self, error)) {
        lmb_portrait_destroy(self);
        return NULL;
    }
    return self;
}

void lmb_portrait_destroy(lmb_portrait *portrait) {
    if (portrait) {
        lmb_pose_destroy(portrait->pose);
        lmb_arena arena = portrait->arena; /* it holds the portrait itself */
        lmb_arena_release(&arena);
    }
}

lmb_scene lmb_portrait_scene(lmb_portrait *portrait, float seconds) {
    strike_pose(portrait, seconds);
    const int last = portrait->sample_count - 1;
    LMB_ASSERT(last >= 1);
    const float place = lmb_clamp(seconds / portrait->desc.seconds, 0, 1) * (float)last;
    const int before = lmb_min_int((int)place, last - 1);
    const lmb_vec3 moved =
        lmb_vec3_lerp(portrait->path[before], portrait->path[before + 1], place - (float)before);

    lmb_scene scene = {.camera = portrait->camera,
                       .stage = portrait->stage,
                       .figures = &portrait->figure,
                       .figure_count = 1};
    scene.camera.eye = lmb_vec3_add(scene.camera.eye, moved);
    scene.camera.target = lmb_vec3_add(scene.camera.target, moved);
    scene.stage.backdrop.pool.x += moved.x;
    scene.stage.backdrop.pool.z += moved.z;
    return scene;
}
