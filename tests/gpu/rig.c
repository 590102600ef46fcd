#include "gpu/rig.h"

#include "cook/cook.h"
#include "source/repair.h"

#include <stdio.h>
#include <string.h>

enum {
    KEYS = 5
};

static void *allocate(lmb_source *source, int count, size_t size) {
    void *items = lmb_arena_allocate(&source->arena, (size_t)count, size);
    assert_non_null(items);
    return items;
}

static lmb_vec3 random_direction(test_random *random) {
    return lmb_quat_rotate(random_quat(random), vec3(1, 0, 0));
}

static lmb_source_mesh *add_cloud(lmb_source *source, test_random *random) {
    lmb_vec3 *positions = allocate(source, RIG_VERTICES, sizeof *positions);
    lmb_vec3 *normals = allocate(source, RIG_VERTICES, sizeof *normals);
    lmb_vec4 *tangents = allocate(source, RIG_VERTICES, sizeof *tangents);
    lmb_vec2 *uvs = allocate(source, RIG_VERTICES, sizeof *uvs);
    uint32_t *indices = allocate(source, RIG_VERTICES, sizeof *indices);
    for (int v = 0; v < RIG_VERTICES; v++) {
        positions[v] = lmb_vec3_add(random_vec3(random, -0.9F, 0.9F), vec3(0, 0.9F, 0));
        normals[v] = random_direction(random);
        const lmb_vec3 along = lmb_vec3_perpendicular(normals[v]);
        tangents[v] = (lmb_vec4){along.x, along.y, along.z, v % 2 ? 1 : -1};
        uvs[v] = (lmb_vec2){positions[v].x, positions[v].y};
        indices[v] = (uint32_t)v;
    }
    lmb_part *part = allocate(source, 1, sizeof *part);
    *part = (lmb_part){-1, 0, RIG_VERTICES};
    lmb_source_mesh *mesh = lmb_source_add_mesh(source, "cloud");
    assert_non_null(mesh);
    *mesh = (lmb_source_mesh){.name = mesh->name,
                              .vertex_count = RIG_VERTICES,
                              .positions = positions,
                              .normals = normals,
                              .tangents = tangents,
                              .uvs = uvs,
                              .index_count = RIG_VERTICES,
                              .indices = indices,
                              .part_count = 1,
                              .parts = part};
    return mesh;
}

/* Joint j is bind j, bound where it rests. Joints rest unturned. */
static void add_skin(lmb_source *source, lmb_source_mesh *mesh, int most, test_random *random) {
    const int joint_count = source->joint_count;
    lmb_bind *binds = allocate(source, joint_count, sizeof *binds);
    for (int j = 0; j < joint_count; j++) {
        lmb_transform back = LMB_TRANSFORM_IDENTITY;
        for (int up = j; up >= 0; up = source->joints[up].parent) {
            back.translation = lmb_vec3_sub(back.translation, source->joints[up].rest.translation);
        }
        binds[j] = (lmb_bind){j, lmb_matrix_from_transform(&back)};
    }
    uint32_t *starts = allocate(source, RIG_VERTICES + 1, sizeof *starts);
    lmb_influence *influences = allocate(source, RIG_VERTICES * most, sizeof *influences);
    float *shares = allocate(source, RIG_VERTICES, sizeof *shares);
    for (int v = 0; v < RIG_VERTICES; v++) {
        const int count = 1 + v % most;
        for (int i = 0; i < count; i++) {
            /* Falling weights that add up to 1, on binds that between them cover all. */
            const int at = (int)starts[v] + i;
            const float weight = (float)(2 * (count - i)) / (float)(count * (count + 1));
            influences[at] = (lmb_influence){at % joint_count, weight};
        }
        starts[v + 1] = starts[v] + (uint32_t)count;
        shares[v] = lmb_clamp(random_float(random, -0.5F, 1.5F), 0, 1);
    }
    mesh->bind_count = joint_count;
    mesh->binds = binds;
    mesh->influence_starts = starts;
    mesh->influences = influences;
    mesh->dual_quaternion_shares = shares;
}

static void add_morph(lmb_source *source, lmb_source_mesh *mesh) {
    lmb_source_morph *morph = lmb_source_add_morph(source, "swell");
    assert_non_null(morph);
    morph->rest_weight = 0.5F;
    lmb_source_shape *shape = allocate(source, 1, sizeof *shape);
    *shape = (lmb_source_shape){0, RIG_VERTICES, mesh->indices, mesh->normals, NULL, NULL};
    mesh->shape_count = 1;
    mesh->shapes = shape;
}

static lmb_source_clip *add_clip(lmb_source *source, float seconds) {
    char *name = allocate(source, 32, 1);
    snprintf(name, 32, "clip \"%d\"", source->clip_count);
    lmb_source_clip *clip = lmb_source_add_clip(source, name);
    assert_non_null(clip);
    clip->seconds = seconds;
    clip->frame_rate = RIG_FRAME_RATE;
    clip->between_keys = true;
    return clip;
}

/* Returns the values of KEYS evenly spaced keys, to fill in. */
static void *add_track(lmb_source *source, lmb_source_clip *clip, int joint, lmb_channel channel) {
    float *times = allocate(source, KEYS, sizeof *times);
    float *values = allocate(source, KEYS * lmb_channel_width(channel), sizeof *values);
    for (int key = 0; key < KEYS; key++) {
        times[key] = clip->seconds * (float)key / (KEYS - 1);
    }
    const lmb_curve curve = {channel, LMB_INTERPOLATION_LINEAR, KEYS, times, values};
    assert_true(lmb_source_add_track(source, clip, joint, curve));
    return values;
}

static void add_swings(lmb_source *source, lmb_source_clip *clip, bool stretches,
                       test_random *random) {
    for (int j = 0; j < source->joint_count; j++) {
        lmb_quat *turns = add_track(source, clip, j, LMB_CHANNEL_ROTATION);
        /* The root turns right over, so that rotations of both signs meet in one vertex. */
        const lmb_quat base = lmb_quat_from_axis_angle(vec3(0, 1, 0), j == 0 ? -LMB_PI / 2 : 0);
        for (int key = 0; key < KEYS - 1; key++) {
            turns[key] =
                lmb_quat_mul(base, lmb_quat_from_axis_angle(random_direction(random), 0.4F));
        }
        turns[KEYS - 1] = turns[0];
        lmb_vec3 *scales = stretches ? add_track(source, clip, j, LMB_CHANNEL_SCALE) : NULL;
        for (int key = 0; scales && key < KEYS; key++) {
            scales[key] = key < KEYS - 1 ? random_vec3(random, 0.85F, 1.15F) : scales[0];
            scales[key].x = j == source->joint_count - 1 ? -fabsf(scales[key].x) : scales[key].x;
        }
    }
}

static lmb_model *cook(lmb_source *source) {
    lmb_model *model = lmb_source_repair(source) ? lmb_cook(source, 0) : NULL;
    if (!model) {
        fail_msg("%s", source->arena.error->message);
    }
    lmb_source_release(source);
    return model;
}

static void add_joint(lmb_source *source, int parent, lmb_vec3 translation) {
    lmb_source_joint *joint = lmb_source_add_joint(source, "bone");
    assert_non_null(joint);
    joint->parent = parent;
    joint->rest.translation = translation;
}

lmb_model *make_rig(const rig_desc *desc) {
    lmb_error error = {0};
    lmb_source source = lmb_source_make("rig", NULL, &error);
    test_random random = {7};
    for (int j = 0; j < desc->joint_count; j++) {
        add_joint(&source, j ? (j - 1) / 4 : -1, random_vec3(&random, -0.3F, 0.3F));
    }
    lmb_source_mesh *mesh = add_cloud(&source, &random);
    add_skin(&source, mesh, desc->most_weights, &random);
    if (desc->has_morph) {
        add_morph(&source, mesh);
    }
    for (int c = 0; c < desc->clip_count; c++) {
        add_swings(&source, add_clip(&source, 1 + 0.5F * (float)(c % 3)), desc->stretches, &random);
    }
    return cook(&source);
}

lmb_model *make_hinge(float slide) {
    lmb_error error = {0};
    lmb_source source = lmb_source_make("hinge", NULL, &error);
    test_random random = {8};
    add_joint(&source, -1, HINGE);
    add_joint(&source, 0, vec3(0, 0, 0));
    add_skin(&source, add_cloud(&source, &random), 1, &random);
    for (int c = 0; c < 3; c++) {
        lmb_quat *turns = add_track(&source, add_clip(&source, 1), 0, LMB_CHANNEL_ROTATION);
        for (int key = 0; key < KEYS; key++) {
            const float share = c == 2 ? (float)key / (KEYS - 1) : (float)c / 3;
            turns[key] = lmb_quat_from_axis_angle(vec3(0, 0, 1), 2 * LMB_PI * share);
        }
    }
    lmb_vec3 *places = add_track(&source, add_clip(&source, 1), 0, LMB_CHANNEL_TRANSLATION);
    for (int key = 0; key < KEYS; key++) {
        places[key] = lmb_vec3_add(HINGE, vec3(slide * (float)key / (KEYS - 1), 0, 0));
    }
    lmb_source_clip *folded = add_clip(&source, 1);
    for (int joint = 0; joint < 2; joint++) {
        lmb_quat *turns = add_track(&source, folded, joint, LMB_CHANNEL_ROTATION);
        for (int key = 0; key < KEYS; key++) {
            turns[key] =
                lmb_quat_from_axis_angle(vec3(0, 0, 1), (joint ? 20.0F : 170.0F) * LMB_PI / 180);
        }
    }
    return cook(&source);
}

rig_pose pose_rig(const lmb_model *model, int clip, float seconds) {
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    rig_pose joints;
    rig_pose binds = {0};
    assert_true(lmb_pose_sample(pose, lmb_model_clip(model, clip), seconds, LMB_WRAP_CLAMP));
    assert_true(lmb_pose_joint_matrices(pose, joints.model_from_mesh));
    assert_true(lmb_skin_matrices(model, joints.model_from_mesh, binds.model_from_mesh));
    lmb_pose_destroy(pose);
    return binds;
}

rig_fade fade_rig(const lmb_model *model, const lmb_bake *bake, const int clips[2],
                  float start_seconds, float share) {
    rig_fade fade = {0};
    lmb_player *player = lmb_player_create(model, NULL, NULL);
    for (int i = 0; i < 2; i++) {
        const float fade_seconds = (float)i;
        const lmb_play_desc played = {.fade_seconds = fade_seconds,
                                      .easing = LMB_EASE_LINEAR,
                                      .start_seconds = start_seconds};
        const lmb_instance_desc baked = {.start_seconds = start_seconds,
                                         .fade_seconds = fade_seconds};
        assert_true(lmb_player_play(player, lmb_model_clip(model, clips[i]), &played) &&
                    lmb_instance_play(&fade.instance, &bake->clips[clips[i]], &baked));
        lmb_player_update(player, share * fade_seconds);
        lmb_instance_update_many(&fade.instance, 1, share * fade_seconds);
    }
    memcpy(fade.played.model_from_mesh, lmb_player_matrices(player),
           (size_t)bake->bind_count * sizeof(lmb_matrix));
    lmb_player_destroy(player);
    return fade;
}

rig_skin skin_rig(const lmb_model *model, const rig_pose *pose, lmb_skinning method) {
    rig_skin skin = {.count = lmb_model_describe(model).vertex_count};
    assert_int_equal(skin.count, RIG_VERTICES);
    assert_true(lmb_skin(model, &(lmb_skin_desc){.matrices = pose ? pose->model_from_mesh : NULL,
                                                 .morph_weights = &(float){0.5F},
                                                 .method = method,
                                                 .positions = &skin.vertices->position.x,
                                                 .normals = &skin.vertices->normal.x,
                                                 .tangents = &skin.vertices->tangent.x,
                                                 .stride = sizeof(skinned_vertex)}));
    return skin;
}

float skins_apart(const rig_skin *a, const rig_skin *b) {
    float most = 0;
    for (int v = 0; v < a->count && !isnan(most); v++) {
        const float apart = lmb_vec3_distance(a->vertices[v].position, b->vertices[v].position);
        most = lmb_max(most, apart);
    }
    return most;
}
