/* Whatever a reader lets through, a source with one wrong number is refused by name. */
#include "base/limits.h"
#include "source/validate.h"
#include "support/support.h"

#include <string.h>

/* A source with one of everything, in fields that a test can change. */
typedef struct parts {
    lmb_source source;
    lmb_source_joint joint;
    lmb_source_morph morph;
    lmb_source_mesh mesh;
    lmb_vec3 positions[3], deltas[3];
    lmb_vec2 uvs[3];
    lmb_vec4 colors[3];
    float shares[3], times[2], values[6];
    uint32_t indices[3], starts[4], moved;
    lmb_part part;
    lmb_bind bind;
    lmb_influence influence;
    lmb_source_shape shape;
    lmb_source_material material;
    lmb_source_clip clip;
    lmb_source_track tracks[2];
} parts;

static void assemble(parts *all, lmb_error *error) {
    *all = (parts){
        .source = {.arena.error = error,
                   .path = "rig.x",
                   .joint_count = 1,
                   .morph_count = 1,
                   .mesh_count = 1,
                   .material_count = 1,
                   .texture_count = 1,
                   .clip_count = 1,
                   .joints = &all->joint,
                   .morphs = &all->morph,
                   .meshes = &all->mesh,
                   .materials = &all->material,
                   .clips = &all->clip},
        .joint = {"hip", -1, .rest = LMB_TRANSFORM_IDENTITY},
        .morph = {"smile", 0},
        .mesh = {.name = "body",
                 .vertex_count = 3,
                 .positions = all->positions,
                 .uvs = all->uvs,
                 .colors = all->colors,
                 .index_count = 3,
                 .indices = all->indices,
                 .part_count = 1,
                 .parts = &all->part,
                 .bind_count = 1,
                 .binds = &all->bind,
                 .influence_starts = all->starts,
                 .influences = &all->influence,
                 .dual_quaternion_shares = all->shares,
                 .shape_count = 1,
                 .shapes = &all->shape},
        .starts = {0, 0, 0, 1},
        .part = {0, 0, 3},
        .influence = {0, 1},
        .shape = {0, 1, &all->moved, &all->deltas[0], &all->deltas[1], &all->deltas[2]},
        .material = {.name = "skin"},
        .clip = {"walk", 1, .track_count = 2, .tracks = all->tracks},
        .tracks = {
            {0, {LMB_CHANNEL_SCALE, LMB_INTERPOLATION_LINEAR, 2, all->times, all->values}},
            {0, {LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_STEP, 2, all->times, all->values}}}};
}

typedef struct fault {
    size_t offset;
    union {
        int32_t whole;
        float real;
    } value;
    const char *cause;
} fault;

#define INT(field, value, cause)                                                                   \
    { offsetof(parts, field), {.whole = (value)}, cause }
#define FLOAT(field, value, cause)                                                                 \
    { offsetof(parts, field), {.real = (value)}, cause }

static void expect_each(const fault *faults, int count, lmb_status code) {
    for (int i = 0; i < count; i++) {
        lmb_error error = {0};
        parts all;
        assemble(&all, &error);
        assert_true(lmb_source_validate(&all.source));
        memcpy((uint8_t *)&all + faults[i].offset, &faults[i].value, sizeof faults[i].value);
        assert_fails(lmb_source_validate(&all.source), &error, code, faults[i].cause);
    }
}

static void indices_out_of_range_are_damage(void **unused) {
    (void)unused;
    static const fault faults[] = {
        INT(joint.parent, 1, "rig.x: joint \"hip\" has parent 1"),
        INT(joint.parent, -2, "has parent -2"),
        INT(mesh.joint, 1, "mesh \"body\" hangs on joint 1"),
        INT(indices[2], 3, "triangle 0 uses vertex 3"),
        INT(part.material, 1, "uses material 1"),
        INT(part.first_index, 3, "part 0 is not a run"),
        INT(part.index_count, -3, "part 0 is not a run"),
        INT(part.index_count, 2, "part 0 is not a run"),
        INT(part.index_count, 6, "part 0 is not a run"),
        INT(part.index_count, 0, "in no part"),
        INT(bind.joint, -1, "is bound to joint -1"),
        INT(bind.joint, 1, "is bound to joint 1"),
        INT(influence.bind, 1, "vertex 2 is weighted to joint 1"),
        INT(shape.morph, 1, "uses morph 1"),
        INT(moved, 3, "morph \"smile\" moves vertex 3"),
        INT(material.color_texture, 1, "material \"skin\" uses a texture"),
        INT(material.normal_texture, 1, "uses a texture"),
        INT(material.emission_texture, -2, "uses a texture"),
        INT(tracks[0].target, 1, "clip \"walk\" moves joint 1"),
        INT(tracks[1].target, 1, "moves morph 1"),
        INT(tracks[1].curve.key_count, 0, "a track of \"smile\" has no keys")};
    expect_each(faults, LMB_COUNT_OF(faults), LMB_ERROR_DAMAGED);
}

static void numbers_that_are_not_finite_are_damage(void **unused) {
    (void)unused;
    static const fault faults[] = {
        FLOAT(joint.rest.scale.z, NAN, "joint \"hip\" has a number"),
        FLOAT(morph.rest_weight, INFINITY, "morph \"smile\" has a weight"),
        FLOAT(positions[2].z, NAN, "mesh \"body\" has a vertex"),
        FLOAT(uvs[2].y, NAN, "has a vertex"),
        FLOAT(colors[2].w, NAN, "has a vertex"),
        FLOAT(shares[2], NAN, "has a vertex"),
        FLOAT(bind.joint_from_mesh.m[2][3], NAN, "inverse bind 0"),
        FLOAT(influence.weight, INFINITY, "vertex 2 has a weight"),
        FLOAT(deltas[0].z, NAN, "morph \"smile\" has a number"),
        FLOAT(deltas[1].z, NAN, "morph \"smile\" has a number"),
        FLOAT(deltas[2].z, NAN, "morph \"smile\" has a number"),
        FLOAT(material.alpha_cutoff, NAN, "material \"skin\" has a number"),
        FLOAT(times[1], NAN, "a key of \"hip\" has a number"),
        FLOAT(values[5], -INFINITY, "a key of \"hip\" has a number"),
        FLOAT(clip.seconds, NAN, "no usable length"),
        FLOAT(clip.frame_rate, -1, "or frame rate"),
        FLOAT(clip.frame_rate, INFINITY, "or frame rate")};
    expect_each(faults, LMB_COUNT_OF(faults), LMB_ERROR_DAMAGED);
}

/* The arrays stay small, so these also show that counts are checked before anything is read. */
static void counts_past_the_limits_are_refused(void **unused) {
    (void)unused;
    static const fault faults[] = {
        INT(mesh.index_count, LMB_MAX_INDICES, "134217728 indices"),
        INT(mesh.bind_count, LMB_MAX_BINDS, "meshes and binds"),
        INT(starts[3], LMB_MAX_INDICES + 1, "weights"),
        INT(shape.count, LMB_MAX_VERTICES, "morphed vertices"),
        INT(tracks[0].curve.key_count, LMB_MAX_KEYS - 1, "keys"),
        FLOAT(clip.seconds, LMB_MAX_CLIP_SECONDS + 1, "limit of 10 hours")};
    expect_each(faults, LMB_COUNT_OF(faults), LMB_ERROR_LIMIT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(indices_out_of_range_are_damage),
        cmocka_unit_test(numbers_that_are_not_finite_are_damage),
        cmocka_unit_test(counts_past_the_limits_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
