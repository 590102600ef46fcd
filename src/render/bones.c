#include "render/bones.h"

#include "base/maths.h"

enum {
    SPINDLE_VERTICES = 8 * 3,
    BALL_SEGMENTS = 12,
    BALL_RINGS = 6,
    BALL_VERTICES = BALL_SEGMENTS * BALL_RINGS * 6,
    SHAPE_VERTICES = SPINDLE_VERTICES + BALL_VERTICES
};

static const lmb_vec3 bone_color = {0.95F, 0.42F, 0.06F};
static const lmb_vec3 control_color = {0.12F, 0.42F, 0.75F};
static const lmb_vec3 picked_color = {2.5F, 2.5F, 2.5F};
static const lmb_vec3 joint_color = {0.9F, 0.86F, 0.78F};

static const lmb_surface bone_surface = {
    .material = {.color = {1, 1, 1, 1}, .roughness_factor = 0.55F}};
static const lmb_surface outline_surface = {
    .material = {.color = {0.01F, 0.01F, 0.01F, 1}, .roughness_factor = 1}};

/* ---- The two shapes ---- */

static lmb_gpu_vertex vertex_at(lmb_vec3 position, lmb_vec3 normal) {
    return (lmb_gpu_vertex){.position = position, .normal = normal, .color = {1, 1, 1, 1}};
}

static lmb_gpu_vertex *add_flat_triangle(lmb_gpu_vertex *out, lmb_vec3 a, lmb_vec3 b, lmb_vec3 c) {
    const lmb_vec3 normal = lmb_vec3_cross(lmb_vec3_sub(b, a), lmb_vec3_sub(c, a));
    out[0] = vertex_at(a, normal);
    out[1] = vertex_at(b, normal);
    out[2] = vertex_at(c, normal);
    return out + 3;
}

/* From the origin to 1 along Y, widest near its base, so that it points at the child. */
static void shape_spindle(lmb_gpu_vertex *out) {
    static const lmb_vec3 waist[] = {{0, 0.16F, 1}, {1, 0.16F, 0}, {0, 0.16F, -1}, {-1, 0.16F, 0}};
    for (int i = 0; i < 4; i++) {
        out = add_flat_triangle(out, waist[i], waist[(i + 1) % 4], (lmb_vec3){0, 1, 0});
        out = add_flat_triangle(out, waist[(i + 1) % 4], waist[i], (lmb_vec3){0, 0, 0});
    }
}

static void shape_ball(lmb_gpu_vertex *out) {
    static const int corners[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
    for (int i = 0; i < BALL_VERTICES; i++) {
        const int segment = i / 6 % BALL_SEGMENTS + corners[i % 6][0];
        const int ring = i / 6 / BALL_SEGMENTS + corners[i % 6][1];
        const lmb_vec3 point =
            lmb_direction_from_angles(2 * LMB_PI * (float)segment / BALL_SEGMENTS,
                                      LMB_PI * ((float)ring / BALL_RINGS - 0.5F));
        out[i] = vertex_at(point, point);
    }
}

static lmb_geometry upload_shapes(lmb_objects *objects) {
    lmb_gpu_vertex vertices[SHAPE_VERTICES];
    uint32_t indices[SHAPE_VERTICES];
    shape_spindle(vertices);
    shape_ball(vertices + SPINDLE_VERTICES);
    for (uint32_t i = 0; i < SHAPE_VERTICES; i++) {
        indices[i] = i;
    }
    const GLuint vertex_buffer = lmb_objects_buffer(objects, vertices, sizeof vertices);
    return (lmb_geometry){vertex_buffer, lmb_objects_buffer(objects, indices, sizeof indices)};
}

/* ---- Placing them ---- */

typedef struct armature {
    lmb_frame *frame;
    const lmb_resident *resident;
    const lmb_figure *figure;
    float size;         /* of the figure, in the world */
    float least_radius; /* about a pixel, so that nothing is lost in a small picture */
    float outline;      /* how much to swell each shape by, in metres */
    unsigned passes;
} armature;

/* A bone's way from its parent. */
typedef struct link {
    lmb_vec3 base, tip;
    float length, radius;
    bool
        is_control; /* it moves no skin, as with a root on the floor or the handle of an IK chain */
} link;

static lmb_vec3 place_of(const armature *self, int bone) {
    return lmb_matrix_point(
        &self->figure->world_from_model,
        lmb_bone_position(self->resident->bone_tree.bones[bone], self->figure->model_from_joint));
}

static link link_of(const armature *self, int bone) {
    const lmb_bone *bones = self->resident->bone_tree.bones;
    const int parent = bones[bone].parent < 0 ? bone : bones[bone].parent;
    const bool *has_skin = self->resident->joint_has_skin;
    link way = {.base = place_of(self, parent), .tip = place_of(self, bone)};
    way.length = lmb_vec3_distance(way.base, way.tip);
    way.is_control = has_skin && !has_skin[bones[parent].joint] &&
                     (bones[parent].parent < 0 || !has_skin[bones[bone].joint]);
    way.radius =
        way.is_control ? 0.003F * self->size : lmb_min(0.12F * way.length, 0.017F * self->size);
    return way;
}

static bool is_picked(const armature *self, int bone) {
    return self->figure->show & LMB_SHOW_PICKED &&
           self->resident->bone_tree.bones[bone].joint == self->figure->picked_joint;
}

static void add_shape(const armature *self, lmb_matrix world_from_shape, lmb_vec3 color) {
    const lmb_crowd_member instance = {.world_from_model = world_from_shape, .tint = color};
    lmb_buffer_append(&self->frame->instances, &instance, sizeof instance);
    lmb_frame_include(self->frame,
                      lmb_box_transform(&world_from_shape, (lmb_box){{-1, -1, -1}, {1, 1, 1}}),
                      self->passes);
}

/* It rolls with its joint, so that a twist shows. */
static void add_spindle(const armature *self, int bone) {
    const link way = link_of(self, bone);
    if (!(way.length > 1e-4F * self->size)) {
        return;
    }
    const lmb_bone *bones = self->resident->bone_tree.bones;
    const lmb_matrix world_from_joint =
        lmb_matrix_mul(&self->figure->world_from_model,
                       &self->figure->model_from_joint[bones[bones[bone].parent].joint]);
    const lmb_vec3 along = lmb_vec3_scale(lmb_vec3_sub(way.tip, way.base), 1 / way.length);
    const lmb_vec3 x_axis = lmb_vec3_normalize(lmb_matrix_column(&world_from_joint, 0), along);
    const lmb_vec3 guide = fabsf(lmb_vec3_dot(x_axis, along)) < 0.9F
                               ? x_axis
                               : lmb_matrix_column(&world_from_joint, 1);
    const lmb_vec3 z =
        lmb_vec3_normalize(lmb_vec3_cross(guide, along), lmb_vec3_perpendicular(along));
    const float radius = lmb_max(way.radius, 0.7F * self->least_radius) + 1.8F * self->outline;
    add_shape(self,
              lmb_matrix_from_columns(lmb_vec3_scale(lmb_vec3_cross(along, z), radius),
                                      lmb_vec3_scale(along, way.length), lmb_vec3_scale(z, radius),
                                      way.base),
              is_picked(self, bones[bone].parent) ? picked_color
              : way.is_control                    ? control_color
                                                  : bone_color);
}

static void add_ball(const armature *self, int bone) {
    const link way = link_of(self, bone);
    const float natural =
        way.length > 0 && !way.is_control ? 0.65F * way.radius : 0.007F * self->size;
    const float least = (is_picked(self, bone) ? 0.014F : 0.003F) * self->size;
    const float r = lmb_max(natural, lmb_max(least, self->least_radius)) + self->outline;
    add_shape(self,
              (lmb_matrix){{{r, 0, 0, way.tip.x}, {0, r, 0, way.tip.y}, {0, 0, r, way.tip.z}}},
              is_picked(self, bone) ? picked_color : joint_color);
}

/* An outline is the inside of a swollen copy. */
static void add_shapes(const armature *self, lmb_geometry shapes) {
    for (int is_ball = 0; is_ball < 2; is_ball++) {
        lmb_batch batch = {
            .passes = self->passes,
            .geometry = shapes,
            .first_index = is_ball ? SPINDLE_VERTICES : 0,
            .index_count = is_ball ? BALL_VERTICES : SPINDLE_VERTICES,
            .first_instance = lmb_frame_instance_count(self->frame),
            .surface = self->outline > 0 ? &outline_surface : &bone_surface,
            .is_mirrored = self->outline > 0,
        };
        for (int bone = 0; bone < self->resident->bone_tree.bone_count; bone++) {
            (is_ball ? add_ball : add_spindle)(self, bone);
        }
        batch.instance_count = lmb_frame_instance_count(self->frame) - batch.first_instance;
        lmb_frame_add_batch(self->frame, &batch);
    }
}

void lmb_frame_add_bones(lmb_frame *frame, const lmb_resident *resident, const lmb_figure *figure) {
    if (resident->bone_tree.bone_count == 0) {
        return;
    }
    const float size = lmb_box_longest_side(resident->info.bounds) *
                       cbrtf(fabsf(lmb_matrix_determinant(&figure->world_from_model)));
    const bool is_clothed = resident->mesh && figure->show & LMB_SHOW_MESH;
    armature self = {
        .frame = frame,
        .resident = resident,
        .figure = figure,
        .size = size > 0 ? size : 1.8F,
        .passes = LMB_PASS_OVERLAY | (is_clothed ? 0U : LMB_PASS_SHADOW),
    };
    self.least_radius =
        lmb_frame_pixel_metres(frame, lmb_vec3_distance(place_of(&self, 0), frame->lens.view.eye));
    const lmb_geometry shapes = upload_shapes(&frame->objects);
    add_shapes(&self, shapes);
    if (is_clothed) {
        self.outline = 0.0018F * self.size;
        add_shapes(&self, shapes);
    }
}
