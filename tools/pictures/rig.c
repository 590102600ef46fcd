#include "rig.h"

#include "arm.h"
#include "base/maths.h"
#include "formats/formats.h"
#include "source/repair.h"

enum {
    AROUND = 16,
    STRIPE_QUADS = 2,
    VERTEX_COUNT = RING_COUNT * AROUND,
    INDEX_COUNT = (RING_COUNT - 1) * AROUND * 6
};

static const float RADIUS = 0.2F;

typedef struct tube {
    lmb_vec3 positions[VERTEX_COUNT], normals[VERTEX_COUNT];
    lmb_vec4 colors[VERTEX_COUNT];
    uint32_t influence_starts[VERTEX_COUNT + 1];
    lmb_influence influences[2 * VERTEX_COUNT];
    uint32_t indices[INDEX_COUNT];
    uint32_t bulging[VERTEX_COUNT];
    lmb_vec3 bulges[VERTEX_COUNT];
    lmb_source_shape biceps;
} tube;

/* Each clip turns the two joints from rest, with a key at either end. */
static const struct move {
    const char *name;
    float seconds;
    lmb_vec3 axis;
    float degrees[ARM_BINDS];
    float biceps;
} moves[] = {{"bend", 1, {0, 0, 1}, {0, 90}, 0},
             {"reach", 1, {0, 0, 1}, {30, 60}, 0},
             {"lower", 1, {0, 0, 1}, {-60, 0}, 0},
             {"twist", 1.7F, {1, 0, 0}, {0, 170}, 0},
             {"flex", 1, {0, 0, 1}, {30, 60}, 1}};

ring ring_at(int index) {
    const int along = lmb_min_int(lmb_max_int(index - CAP_RINGS, 0), 20);
    const float cap_radians = (float)(index - CAP_RINGS - along) / CAP_RINGS * LMB_PI / 2;
    return (ring){.x = (float)along / 10 + RADIUS * sinf(cap_radians),
                  .radius = RADIUS * lmb_max(cosf(cap_radians), 0),
                  .elbow_weight = lmb_clamp((float)(along - 6) / 8, 0, 1)};
}

lmb_vec3 weight_color(float elbow_weight) {
    return lmb_vec3_lerp((lmb_vec3){0.25F, 0.60F, 0.86F}, (lmb_vec3){0.96F, 0.58F, 0.22F},
                         elbow_weight);
}

static void make_vertex(tube *it, int vertex) {
    const ring at = ring_at(vertex / AROUND);
    const float radians = (float)(vertex % AROUND) / AROUND * 2 * LMB_PI;
    const lmb_vec3 centre = {lmb_clamp(at.x, 0, 2), 1, 0};
    const lmb_vec3 place = {at.x, 1 + at.radius * cosf(radians), at.radius * sinf(radians)};
    const lmb_vec3 color = weight_color(at.elbow_weight);
    it->positions[vertex] = place;
    it->normals[vertex] = lmb_vec3_scale(lmb_vec3_sub(place, centre), 1 / RADIUS);
    it->colors[vertex] =
        (lmb_vec4){powf(color.x, 2.2F), powf(color.y, 2.2F), powf(color.z, 2.2F), 1};
    it->influences[2 * vertex] = (lmb_influence){SHOULDER, 1 - at.elbow_weight};
    it->influences[2 * vertex + 1] = (lmb_influence){ELBOW, at.elbow_weight};
    it->influence_starts[vertex + 1] = (uint32_t)(2 * vertex + 2);

    /* The biceps is a bump on the upper side, 0.2 m high at x = 0.5. */
    if (fabsf(at.x - 0.5F) < 0.45F && cosf(radians) > 0.1F) {
        const float height = 0.1F + 0.1F * cosf((at.x - 0.5F) * 2 * LMB_PI);
        it->bulging[it->biceps.count] = (uint32_t)vertex;
        it->bulges[it->biceps.count++] = (lmb_vec3){0, height * cosf(radians), 0};
    }
}

/* Light and dark stripes run along the tube, so that a twist shows. Each is half of the indices. */
static void make_triangles(tube *it) {
    uint32_t *next[2] = {it->indices, it->indices + INDEX_COUNT / 2};
    for (uint32_t a = 0; a < VERTEX_COUNT - AROUND; a++) {
        const uint32_t b = a - a % AROUND + (a + 1) % AROUND;
        const uint32_t corners[] = {a, b, b + AROUND, a, b + AROUND, a + AROUND};
        for (int i = 0; i < 6; i++) {
            *next[a / STRIPE_QUADS % 2]++ = corners[i];
        }
    }
}

static bool add_mesh(lmb_source *source) {
    static const lmb_part parts[] = {{0, 0, INDEX_COUNT / 2},
                                     {1, INDEX_COUNT / 2, INDEX_COUNT / 2}};
    static const lmb_bind binds[] = {{SHOULDER, {{{1, 0, 0, 0}, {0, 1, 0, -1}, {0, 0, 1, 0}}}},
                                     {ELBOW, {{{1, 0, 0, -1}, {0, 1, 0, -1}, {0, 0, 1, 0}}}}};
    tube *it = LMB_NEW(&source->arena, tube, 1);
    lmb_source_mesh *mesh = it ? lmb_source_add_mesh(source, "arm") : NULL;
    if (!mesh) {
        return false;
    }
    it->biceps = (lmb_source_shape){.vertices = it->bulging, .positions = it->bulges};
    for (int vertex = 0; vertex < VERTEX_COUNT; vertex++) {
        make_vertex(it, vertex);
    }
    make_triangles(it);
    *mesh = (lmb_source_mesh){.name = "arm",
                              .joint = -1,
                              .vertex_count = VERTEX_COUNT,
                              .positions = it->positions,
                              .normals = it->normals,
                              .colors = it->colors,
                              .index_count = INDEX_COUNT,
                              .indices = it->indices,
                              .part_count = 2,
                              .parts = parts,
                              .bind_count = ARM_BINDS,
                              .binds = binds,
                              .influence_starts = it->influence_starts,
                              .influences = it->influences,
                              .shape_count = 1,
                              .shapes = &it->biceps};
    return true;
}

static bool add_material(lmb_source *source, const char *name, float shade) {
    lmb_source_material *material = lmb_source_add_material(source, name);
    if (material) {
        material->color = (lmb_vec4){shade, shade, shade, 1};
    }
    return material;
}

static bool add_joint(lmb_source *source, const char *name, lmb_vec3 translation) {
    lmb_source_joint *joint = lmb_source_add_joint(source, name);
    if (joint) {
        joint->parent = source->joint_count - 2;
        joint->rest.translation = translation;
    }
    return joint;
}

static bool add_clip(lmb_source *source, const struct move *move) {
    struct keys {
        float times[2], biceps[2];
        lmb_quat rotations[ARM_BINDS][2];
    } *keys = LMB_NEW(&source->arena, struct keys, 1);
    lmb_source_clip *clip = keys ? lmb_source_add_clip(source, move->name) : NULL;
    if (!clip) {
        return false;
    }
    clip->seconds = keys->times[1] = move->seconds;
    keys->biceps[1] = move->biceps;
    lmb_curve curve = {LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_LINEAR, 2, keys->times,
                       keys->biceps};
    bool added = move->biceps == 0 || lmb_source_add_track(source, clip, 0, curve);
    for (int joint = 0; joint < ARM_BINDS && added; joint++) {
        const float radians = move->degrees[joint] * LMB_PI / 180;
        keys->rotations[joint][0] = LMB_QUAT_IDENTITY;
        keys->rotations[joint][1] = lmb_quat_from_axis_angle(move->axis, radians);
        curve.channel = LMB_CHANNEL_ROTATION;
        curve.values = (const float *)keys->rotations[joint];
        added = radians == 0 || lmb_source_add_track(source, clip, joint, curve);
    }
    return added;
}

bool write_arm(const char *path, lmb_error *error) {
    lmb_source source = lmb_source_make(path, NULL, error);
    bool made = add_joint(&source, "shoulder", (lmb_vec3){0, 1, 0}) &&
                add_joint(&source, "elbow", (lmb_vec3){1, 0, 0}) &&
                add_joint(&source, "hand", (lmb_vec3){1, 0, 0}) &&
                add_material(&source, "light", 1) && add_material(&source, "dark", 0.4F) &&
                lmb_source_add_morph(&source, "biceps") && add_mesh(&source);
    for (int i = 0; i < LMB_COUNT_OF(moves) && made; i++) {
        made = add_clip(&source, &moves[i]);
    }
    made = made && lmb_source_repair(&source) && lmb_find_writer(".glb")(&source, path);
    lmb_source_release(&source);
    return made;
}
