#define _POSIX_C_SOURCE 200809L

#include "rig.h"

#include "cook/cook.h"
#include "source/evaluate.h"
#include "source/repair.h"

#include <stdlib.h>

static void *room(lmb_arena *arena, int count, size_t item_size) {
    void *items = lmb_arena_allocate(arena, (size_t)count, item_size);
    assert_non_null(items);
    return items;
}

#define ROOM(source, type, count) ((type *)room(&(source)->arena, count, sizeof(type)))

static lmb_vec3 random_direction(test_random *random) {
    return lmb_vec3_normalize(random_vec3(random, -1, 1), vec3(0, 1, 0));
}

static void add_joints(lmb_source *source, rig_desc desc, test_random *random) {
    for (int i = 0; i < desc.joint_count; i++) {
        lmb_source_joint *joint = lmb_source_add_joint(source, "joint");
        assert_non_null(joint);
        /* Mostly chains, with branches, and now and then another root. */
        joint->parent = i % 5 != 0 ? i - 1 : i % 45 == 0 ? -1 : random_int(random, i);
        joint->rest.translation = random_vec3(random, -0.2F, 0.2F);
        joint->rest.rotation = random_quat(random);
        if (desc.is_stretched && i % 3 == 0) {
            joint->rest.scale = random_vec3(random, 0.7F, 1.4F);
            joint->rest.scale.y *= i % 2 ? -1 : 1;
        }
    }
}

/* The bind pose is near the rest pose, and differs from mesh to mesh. */
static void add_skin(lmb_source *source, lmb_source_mesh *mesh, rig_desc desc,
                     const lmb_matrix *rest, test_random *random) {
    const int most = desc.most_influences ? desc.most_influences : 4;
    lmb_bind *binds = ROOM(source, lmb_bind, desc.joint_count);
    uint32_t *starts = ROOM(source, uint32_t, mesh->vertex_count + 1);
    lmb_influence *influences = ROOM(source, lmb_influence, mesh->vertex_count * most);
    float *shares = ROOM(source, float, mesh->vertex_count);
    for (int i = 0; i < desc.joint_count; i++) {
        binds[i].joint = desc.joint_count - 1 - i;
        assert_true(lmb_matrix_invert(&rest[binds[i].joint], &binds[i].joint_from_mesh));
        binds[i].joint_from_mesh.m[0][3] += random_float(random, -0.1F, 0.1F);
    }
    for (int vertex = 0; vertex < mesh->vertex_count; vertex++) {
        const int count = 1 + random_int(random, most);
        const int first = random_int(random, desc.joint_count);
        for (int i = 0; i < count; i++) {
            influences[starts[vertex] + (uint32_t)i] =
                (lmb_influence){(first + i) % desc.joint_count, random_float(random, 0.05F, 1)};
        }
        starts[vertex + 1] = starts[vertex] + (uint32_t)count;
        shares[vertex] = lmb_clamp(random_float(random, -1, 2), 0, 1);
    }
    mesh->bind_count = desc.joint_count;
    mesh->binds = binds;
    mesh->influence_starts = starts;
    mesh->influences = influences;
    mesh->dual_quaternion_shares = desc.has_dual_quaternions ? shares : NULL;
}

static void add_shapes(lmb_source *source, lmb_source_mesh *mesh, test_random *random) {
    lmb_source_shape *shapes = ROOM(source, lmb_source_shape, source->morph_count);
    for (int morph = 0; morph < source->morph_count; morph++) {
        uint32_t *vertices = ROOM(source, uint32_t, mesh->vertex_count);
        lmb_vec3 *deltas = ROOM(source, lmb_vec3, mesh->vertex_count + 2);
        int count = 0;
        for (int i = 0; i < mesh->vertex_count / 2; i++) {
            if (random_int(random, 2 + morph) == 0) {
                vertices[count++] = (uint32_t)i;
            }
        }
        for (int i = 0; i < count + 2; i++) {
            deltas[i] = random_vec3(random, -0.1F, 0.1F);
        }
        shapes[morph] = (lmb_source_shape){morph,
                                           count,
                                           vertices,
                                           deltas,
                                           morph % 2 ? NULL : deltas + 1,
                                           mesh->tangents ? deltas + 2 : NULL};
    }
    mesh->shape_count = source->morph_count;
    mesh->shapes = shapes;
}

static lmb_source_mesh *add_mesh(lmb_source *source, rig_desc desc, test_random *random) {
    const int count = desc.vertex_count;
    lmb_vec3 *positions = ROOM(source, lmb_vec3, count);
    lmb_vec3 *normals = ROOM(source, lmb_vec3, count);
    lmb_vec4 *tangents = ROOM(source, lmb_vec4, count);
    lmb_vec2 *uvs = ROOM(source, lmb_vec2, count);
    uint32_t *indices = ROOM(source, uint32_t, count);
    lmb_part *part = ROOM(source, lmb_part, 1);
    for (int i = 0; i < count; i++) {
        positions[i] = random_vec3(random, -0.5F, 0.5F);
        normals[i] = random_direction(random);
        const lmb_vec3 across = lmb_vec3_perpendicular(normals[i]);
        tangents[i] = (lmb_vec4){across.x, across.y, across.z, i % 3 ? 1 : -1};
        uvs[i] = (lmb_vec2){(float)source->mesh_count, (float)i};
        indices[i] = (uint32_t)i;
    }
    *part = (lmb_part){-1, 0, count / 3 * 3};
    lmb_source_mesh *mesh = lmb_source_add_mesh(source, "mesh");
    assert_non_null(mesh);
    *mesh = (lmb_source_mesh){.name = "mesh",
                              .joint = -1,
                              .vertex_count = count,
                              .positions = positions,
                              .normals = normals,
                              .tangents = desc.has_tangents ? tangents : NULL,
                              .uvs = uvs,
                              .index_count = part->index_count,
                              .indices = indices,
                              .part_count = 1,
                              .parts = part};
    add_shapes(source, mesh, random);
    return mesh;
}

lmb_source make_rig(rig_desc desc) {
    static lmb_error error;
    test_random random = {desc.seed};
    lmb_source source = lmb_source_make("rig", NULL, &error);
    add_joints(&source, desc, &random);
    for (int i = 0; i < desc.morph_count; i++) {
        lmb_source_morph *morph = lmb_source_add_morph(&source, "morph");
        assert_non_null(morph);
        morph->rest_weight = i % 3 == 1 ? 0.5F : 0;
    }
    lmb_transform *locals = ROOM(&source, lmb_transform, desc.joint_count);
    lmb_matrix *rest = ROOM(&source, lmb_matrix, desc.joint_count);
    lmb_source_sample(&source, NULL, 0, locals, NULL);
    lmb_source_joint_matrices(&source, locals, rest);
    if (desc.vertex_count > 0) {
        add_skin(&source, add_mesh(&source, desc, &random), desc, rest, &random);
        add_mesh(&source, desc, &random)->joint = desc.joint_count / 2;
        add_skin(&source, add_mesh(&source, desc, &random), desc, rest, &random);
    }
    if (!lmb_source_repair(&source)) {
        fail_msg("%s", error.message);
    }
    return source;
}

void add_keys(lmb_source *source, lmb_source_clip *clip, int target, lmb_curve curve) {
    const size_t count = (size_t)curve.key_count;
    curve.times = lmb_arena_copy(&source->arena, curve.times, count, sizeof(float));
    curve.values = lmb_arena_copy(&source->arena, curve.values, count,
                                  (size_t)lmb_curve_key_floats(&curve) * sizeof(float));
    assert_true(curve.times && curve.values && lmb_source_add_track(source, clip, target, curve));
}

/* Waves around `middle`, with a little noise, like captured motion. */
static void add_wave(lmb_source *source, lmb_source_clip *clip, int target, lmb_channel channel,
                     const float *middle, motion_desc desc, test_random *random) {
    lmb_curve curve = {
        .channel = channel, .interpolation = desc.interpolation, .key_count = desc.key_count};
    const int width = lmb_channel_width(channel);
    const int floats = lmb_curve_key_floats(&curve);
    const float size = channel == LMB_CHANNEL_ROTATION ? 0.5F : 0.1F;
    float *times = ROOM(source, float, desc.key_count);
    float *values = ROOM(source, float, desc.key_count *floats);
    const float phases[4] = {random_float(random, 0, 6), random_float(random, 0, 6), 1, 2};
    for (int key = 0; key < desc.key_count; key++) {
        const float late = random_float(random, 0.1F, 0.9F);
        times[key] = desc.frame_rate > 0 ? (float)key / desc.frame_rate
                                         : ((float)key + late) / (float)desc.key_count;
        /* Neighbouring quaternions of opposite sign are the same turn. */
        const float sign = width == 4 && floats == width && random_int(random, 4) == 0 ? -1 : 1;
        for (int i = 0; i < floats; i++) {
            const bool is_value = floats == width || i / width == 1;
            const float wave = sinf(phases[i % width] + desc.liveliness * (float)key) +
                               random_float(random, -0.002F, 0.002F);
            values[key * floats + i] =
                is_value ? sign * (middle[i % width] + size * wave) : size * wave;
        }
    }
    curve.times = times;
    curve.values = values;
    assert_true(lmb_source_add_track(source, clip, target, curve));
}

lmb_source_clip *add_motion(lmb_source *source, motion_desc desc) {
    test_random random = {desc.seed};
    lmb_source_clip *clip = lmb_source_add_clip(source, "motion");
    assert_non_null(clip);
    clip->seconds = desc.frame_rate > 0 ? (float)(desc.key_count - 1) / desc.frame_rate : 1;
    clip->between_keys = true;
    for (int joint = 0; joint < source->joint_count; joint++) {
        for (lmb_channel channel = 0; channel <= LMB_CHANNEL_SCALE; channel++) {
            motion_desc own = desc;
            own.key_count = random_int(&random, 5) == 0 ? 1 : desc.key_count;
            if (random_int(&random, 8) < (channel == LMB_CHANNEL_ROTATION ? 7 : 2)) {
                add_wave(source, clip, joint, channel,
                         lmb_transform_channel(&source->joints[joint].rest, channel), own, &random);
            }
        }
    }
    for (int morph = 0; morph < source->morph_count; morph += 2) {
        add_wave(source, clip, morph, LMB_CHANNEL_MORPH_WEIGHT, &(float){0.5F}, desc, &random);
    }
    return clip;
}

lmb_source make_full_rig(void) {
    lmb_source source = make_rig((rig_desc){.seed = 8,
                                            .joint_count = 18,
                                            .vertex_count = 21,
                                            .morph_count = 2,
                                            .is_stretched = true,
                                            .has_tangents = true,
                                            .has_dual_quaternions = true});
    add_motion(&source, (motion_desc){1, 60, 60, LMB_INTERPOLATION_LINEAR, 0.02F});
    add_motion(&source, (motion_desc){2, 3, 0, LMB_INTERPOLATION_CUBIC, 0.5F});
    return source;
}

lmb_model *cook_rig(lmb_source *source, float tolerance) {
    lmb_model *model = lmb_source_repair(source) ? lmb_cook(source, tolerance) : NULL;
    if (!model) {
        fail_msg("%s", source->arena.error ? source->arena.error->message : "cannot cook");
    }
    return model;
}

lmb_model *model_for_isa(const lmb_model *model, lmb_isa isa) {
#ifdef _WIN32
    _putenv_s("LIMBER_ISA", lmb_isa_name(isa));
#else
    setenv("LIMBER_ISA", lmb_isa_name(isa), 1);
#endif
    assert_string_equal(lmb_instruction_set(), lmb_isa_name(isa));
    size_t size = 0;
    const void *bytes = lmb_model_bytes(model, &size);
    lmb_model *copy = lmb_model_load_memory(bytes, size, NULL, NULL);
    assert_non_null(copy);
    return copy;
}

posed posed_make(const lmb_model *model) {
    posed state = {.model = model,
                   .info = lmb_model_describe(model),
                   .pose = lmb_pose_create(model, NULL, NULL)};
    assert_non_null(state.pose);
    state.joints = room(&state.arena, state.info.joint_count, sizeof(lmb_matrix));
    state.skinning = room(&state.arena, state.info.bind_count, sizeof(lmb_matrix));
    state.positions = room(&state.arena, state.info.vertex_count, sizeof(lmb_vec3));
    state.normals = room(&state.arena, state.info.vertex_count, sizeof(lmb_vec3));
    state.tangents = room(&state.arena, state.info.vertex_count, sizeof(lmb_vec4));
    return state;
}

void posed_release(posed *state) {
    lmb_pose_destroy(state->pose);
    lmb_arena_release(&state->arena);
}

void posed_skin(const posed *state, lmb_skinning method) {
    assert_true(lmb_pose_joint_matrices(state->pose, state->joints));
    assert_true(lmb_skin_matrices(state->model, state->joints, state->skinning));
    assert_true(lmb_skin(state->model,
                         &(lmb_skin_desc){.matrices = state->skinning,
                                          .morph_weights = lmb_pose_morph_weights(state->pose),
                                          .method = method,
                                          .positions = (float *)state->positions,
                                          .normals = (float *)state->normals,
                                          .tangents = (float *)state->tangents}));
}
