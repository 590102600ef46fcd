#include "edit/beast.h"

#include "source/edit/cut.h"
#include "source/edit/tracks.h"
#include "source/evaluate.h"
#include "source/repair.h"

#include <stdio.h>
#include <string.h>

typedef struct builder {
    beast *animal;
    beast_desc desc;
    lmb_matrix facing;
    lmb_matrix bound[BEAST_ROOM];
    lmb_bind *binds;
    lmb_vec3 *positions;
} builder;

static lmb_quat small_rotation(test_random *random, float radians) {
    const lmb_vec3 axis = lmb_vec3_normalize(random_vec3(random, -1, 1), vec3(1, 0, 0));
    return lmb_quat_from_axis_angle(axis, random_float(random, 0, radians));
}

/* Returns the joint, whose vertex has the index before it. */
static int add_bone(builder *work, int parent, const char *name, lmb_vec3 place, lmb_vec3 skin,
                    bool is_flipped) {
    lmb_source *source = &work->animal->source;
    const int index = source->joint_count;
    name = work->desc.is_nameless ? "" : name;
    lmb_source_joint *joint =
        lmb_source_add_joint(source, lmb_arena_string(&source->arena, name, strlen(name)));
    assert_non_null(joint);
    const lmb_transform world = {lmb_matrix_point(&work->facing, place),
                                 random_quat(&work->animal->random),
                                 {is_flipped ? -0.5F : 0.5F, 0.5F, 0.5F}};
    work->bound[index] = lmb_matrix_from_transform(&world);
    lmb_matrix local;
    lmb_matrix_invert(&work->bound[parent], &local);
    local = lmb_matrix_mul(&local, &work->bound[index]);
    joint->parent = parent;
    joint->rest = lmb_transform_from_matrix(&local);
    if (work->desc.rests_in_a_pose) {
        joint->rest.rotation = lmb_quat_mul(
            joint->rest.rotation, small_rotation(&work->animal->random, index == 1 ? 0.2F : 1));
    }
    work->binds[index - 1].joint = index;
    lmb_matrix_invert(&work->bound[index], &work->binds[index - 1].joint_from_mesh);
    work->positions[index - 1] = lmb_matrix_point(&work->facing, lmb_vec3_add(place, skin));
    work->animal->opposites[index - 1] = index - 1;
    return index;
}

static void add_limbs(builder *work, int parent, int number, lmb_vec3 from) {
    static const char *const spellings[BEAST_SPINE][2] = {
        {"LeftLeg", "RightLeg"}, {"fin.l", "fin.r"}, {"lwing", "rwing"}};
    lmb_vec3 places[BEAST_LIMB];
    lmb_vec3 skins[BEAST_LIMB];
    for (int i = 0; i < BEAST_LIMB; i++) {
        from = lmb_vec3_add(from, vec3(0.15F, number == 0 ? -0.3F : 0, 0));
        places[i] = lmb_vec3_add(from, random_vec3(&work->animal->random, -0.05F, 0.05F));
        skins[i] = random_vec3(&work->animal->random, -0.1F, 0.1F);
    }
    for (int side = 0; side < 2; side++) {
        const lmb_vec3 flip = {side ? -1 : 1, 1, 1};
        for (int i = 0, above = parent; i < BEAST_LIMB; i++) {
            char name[32];
            snprintf(name, sizeof name, "%s_%d", spellings[number][side], i);
            above = add_bone(work, above, name, lmb_vec3_mul(places[i], flip),
                             lmb_vec3_mul(skins[i], flip), side && work->desc.has_negative_scales);
            work->animal->opposites[above - 1] += side ? -BEAST_LIMB : BEAST_LIMB;
        }
    }
}

static void add_skin(const builder *work) {
    lmb_source *source = &work->animal->source;
    lmb_source_mesh *mesh = lmb_source_add_mesh(source, "skin");
    uint32_t *counting = LMB_NEW(&source->arena, uint32_t, BEAST_VERTICES + 1);
    lmb_influence *influences = LMB_NEW(&source->arena, lmb_influence, BEAST_VERTICES);
    assert_true(mesh && counting && influences);
    for (int i = 0; i < BEAST_VERTICES; i++) {
        counting[i + 1] = (uint32_t)i + 1;
        influences[i] = (lmb_influence){i, 1};
    }
    static const lmb_part part = {-1, 0, BEAST_VERTICES};
    mesh->vertex_count = mesh->index_count = mesh->bind_count = BEAST_VERTICES;
    mesh->positions = work->positions;
    mesh->indices = mesh->influence_starts = counting;
    mesh->part_count = 1;
    mesh->parts = &part;
    mesh->binds = work->binds;
    mesh->influences = influences;
}

/* Keys about the rest value, at uneven times that need not reach the clip's ends. */
static void add_track(const builder *work, lmb_source_clip *clip, int target, lmb_channel channel) {
    lmb_source *source = &work->animal->source;
    test_random *random = &work->animal->random;
    lmb_curve curve = lmb_find_curve(source, clip, target, channel);
    const float *rest = curve.values;
    curve.interpolation = (lmb_interpolation)random_int(random, 3);
    if (work->desc.has_no_steps && curve.interpolation == LMB_INTERPOLATION_STEP) {
        curve.interpolation = LMB_INTERPOLATION_LINEAR;
    }
    curve.key_count = 1 + random_int(random, 8);
    const int width = lmb_channel_width(channel);
    const int floats = lmb_curve_key_floats(&curve);
    float *times = LMB_NEW(&source->arena, float, curve.key_count);
    float *values = LMB_NEW(&source->arena, float, curve.key_count *floats);
    assert_true(times && values);
    for (int key = 0; key < curve.key_count; key++) {
        times[key] =
            clip->seconds * ((float)key + random_float(random, 0, 0.6F)) / (float)curve.key_count;
        float *value = values + key * floats + (floats > width ? width : 0);
        for (int i = 0; floats > width && channel != LMB_CHANNEL_SCALE && i < width; i++) {
            value[i - width] = value[i + width] = random_float(random, -0.2F, 0.2F);
        }
        const float swell = random_float(random, 0.9F, 1.1F);
        for (int i = 0; i < width; i++) {
            value[i] = channel == LMB_CHANNEL_SCALE ? rest[i] * swell
                                                    : rest[i] + random_float(random, -0.1F, 0.1F);
        }
        if (channel == LMB_CHANNEL_ROTATION) {
            *(lmb_quat *)value =
                lmb_quat_mul(*(const lmb_quat *)rest, small_rotation(random, 0.8F));
        }
    }
    curve.times = times;
    curve.values = values;
    assert_true(lmb_source_add_track(source, clip, target, curve));
}

static void add_clip(const builder *work) {
    lmb_source *source = &work->animal->source;
    test_random *random = &work->animal->random;
    lmb_source_clip *clip = lmb_source_add_clip(source, "random");
    assert_non_null(clip);
    clip->seconds = random_float(random, 0.5F, 3);
    for (int joint = 1; joint < source->joint_count; joint++) {
        for (lmb_channel channel = 0; channel <= LMB_CHANNEL_SCALE; channel++) {
            if (random_int(random, 4) < (channel == LMB_CHANNEL_ROTATION ? 3 : 1)) {
                add_track(work, clip, joint, channel);
            }
        }
    }
    static const char *const morphs[] = {"blinkLeft", "smile", "blinkRight"};
    for (int i = 0; i < 3; i++) {
        lmb_source_morph *morph = lmb_source_add_morph(source, morphs[i]);
        assert_non_null(morph);
        morph->rest_weight = random_float(random, 0.4F, 0.6F);
        if (random_int(random, 3) > 0) {
            add_track(work, clip, i, LMB_CHANNEL_MORPH_WEIGHT);
        }
    }
}

lmb_source_clip *make_beast(beast *animal, int seed, beast_desc desc) {
    *animal = (beast){.random = {(uint64_t)seed}};
    lmb_source *source = &animal->source;
    *source = lmb_source_make("beast", NULL, &animal->error);
    source->warn_with_code = collect_coded_warning;
    source->warn_context = &animal->warnings;
    animal->scratch = lmb_arena_like(&source->arena);
    lmb_transform facing = LMB_TRANSFORM_IDENTITY;
    facing.rotation = lmb_quat_from_axis_angle(vec3(0, 1, 0), desc.heading_radians);
    builder work = {.animal = animal,
                    .desc = desc,
                    .facing = lmb_matrix_from_transform(&facing),
                    .binds = LMB_NEW(&source->arena, lmb_bind, BEAST_VERTICES),
                    .positions = LMB_NEW(&source->arena, lmb_vec3, BEAST_VERTICES)};
    lmb_source_joint *top = lmb_source_add_joint(source, "Armature");
    assert_true(top && work.binds && work.positions);
    top->kind = LMB_JOINT_NODE;
    top->rest = (lmb_transform){{0, 0, 0}, random_quat(&animal->random), {0.5F, 0.5F, 0.5F}};
    work.bound[0] = lmb_matrix_from_transform(&top->rest);
    for (int i = 0, parent = 0; i < BEAST_SPINE; i++) {
        const lmb_vec3 place = {0, 1 + 0.3F * (float)i, random_float(&animal->random, -0.1F, 0.1F)};
        parent = add_bone(&work, parent, "spine", place, vec3(0, 0.05F, 0.1F), false);
        add_limbs(&work, parent, i, place);
    }
    add_skin(&work);
    add_clip(&work);
    assert_true(lmb_source_repair(source));
    lmb_source_clip *copy = lmb_copy_clip(source, 0, "edited");
    assert_non_null(copy);
    return copy;
}

void release_beast(beast *animal) {
    assert_string_equal(animal->error.message, "");
    lmb_arena_release(&animal->scratch);
    lmb_source_release(&animal->source);
}

void lead_beast(beast *animal, const lmb_vec3 *points, int count) {
    lmb_source *source = &animal->source;
    float *times = LMB_NEW(&source->arena, float, count);
    lmb_vec3 *keys = LMB_NEW(&source->arena, lmb_vec3, count);
    assert_true(times && keys);
    lmb_matrix top = lmb_matrix_from_transform(&source->joints[0].rest);
    lmb_matrix_invert(&top, &top);
    for (int i = 0; i < count; i++) {
        times[i] = i + 1 == count ? source->clips[0].seconds
                                  : source->clips[0].seconds * (float)i / (float)(count - 1);
        keys[i] = lmb_matrix_point(&top, points[i]);
    }
    const lmb_curve curve = {LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, count, times,
                             (const float *)keys};
    for (int i = 0; i < source->clip_count; i++) {
        assert_true(lmb_set_curve(source, &source->clips[i], 1, curve));
    }
}

beast_pose pose_beast(const beast *animal, int clip, float seconds) {
    const lmb_source *source = &animal->source;
    lmb_transform locals[BEAST_ROOM];
    beast_pose pose;
    lmb_source_sample(source, clip < 0 ? NULL : &source->clips[clip], seconds, locals, pose.morphs);
    lmb_source_joint_matrices(source, locals, pose.joints);
    for (int i = 0; i < BEAST_VERTICES; i++) {
        const lmb_matrix matrix = lmb_source_vertex_matrix(&source->meshes[0], i, pose.joints);
        pose.vertices[i] = lmb_matrix_point(&matrix, source->meshes[0].positions[i]);
    }
    return pose;
}

float beast_time(beast *animal, int clip) {
    return random_float(&animal->random, 0, animal->source.clips[clip].seconds);
}

float pose_gap(const beast_pose *a, const beast_pose *b, lmb_vec3 offset) {
    float widest = 0;
    for (int i = 0; i < BEAST_VERTICES; i++) {
        const float gap = lmb_vec3_distance(a->vertices[i], lmb_vec3_add(b->vertices[i], offset));
        widest = gap > widest || isnan(gap) ? gap : widest;
    }
    return widest;
}
