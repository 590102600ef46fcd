/* Sources that glTF cannot hold as they are. Each must come back posing as it did. */
#include "gltf/checks.h"

#include "formats/gltf/constants.h"
#include "formats/gltf/gltf.h"
#include "formats/image/image.h"
#include "source/repair.h"

#include <string.h>

/* One joint that carries a triangle. */
static lmb_source *start_rig(test_source *test) {
    static const lmb_vec3 corners[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    static const uint32_t indices[] = {0, 1, 2};
    static const lmb_part part = {-1, 0, 3};
    lmb_source *source = start_source(test, "rig");
    assert_non_null(lmb_source_add_joint(source, "a \"joint\"\n\\"));
    lmb_source_mesh *mesh = lmb_source_add_mesh(source, "");
    assert_non_null(mesh);
    *mesh = (lmb_source_mesh){.name = "triangle",
                              .vertex_count = 3,
                              .positions = corners,
                              .index_count = 3,
                              .indices = indices,
                              .part_count = 1,
                              .parts = &part};
    return source;
}

static lmb_source *round_trip(lmb_source *source, test_source *copy) {
    assert_true(lmb_source_repair(source));
    return read_source(copy, write_glb(source));
}

static void check_same_pose(lmb_source *source, const lmb_source *copy, int clip, float seconds,
                            float reach) {
    int count = 0;
    int copy_count = 0;
    const lmb_vec3 *expected = pose_source(&source->arena, source, clip, seconds, &count);
    const lmb_vec3 *points = pose_source(&source->arena, copy, clip, seconds, &copy_count);
    assert_int_equal(copy_count, count);
    for (int i = 0; i < count; i++) {
        assert_vec3_near(points[i], expected[i], reach);
    }
}

static void check_times_are_legal(const lmb_source_clip *clip) {
    assert_true(clip->track_count > 0);
    for (int i = 0; i < clip->track_count; i++) {
        const lmb_curve *curve = &clip->tracks[i].curve;
        assert_true(curve->times[0] >= 0);
        assert_true(curve->key_count > 1 || curve->interpolation != LMB_INTERPOLATION_CUBIC);
        for (int key = 1; key < curve->key_count; key++) {
            assert_true(curve->times[key] > curve->times[key - 1]);
        }
    }
}

/* Keys on a grid of quarter seconds, from below zero to past the end, and often at one time. */
static lmb_curve random_curve(lmb_arena *arena, test_random *random, lmb_channel channel) {
    lmb_curve curve = {channel, (lmb_interpolation)random_int(random, 3),
                       .key_count = 1 + random_int(random, 6)};
    const int floats = lmb_curve_key_floats(&curve);
    float *times = LMB_NEW(arena, float, curve.key_count);
    float *values = LMB_NEW(arena, float, curve.key_count *floats);
    assert_true(times && values);
    float time = (float)(random_int(random, 5) - 2) / 4;
    for (int key = 0; key < curve.key_count; key++) {
        times[key] = time;
        time += (float)random_int(random, 3) / 4;
    }
    for (int i = 0; i < curve.key_count * floats; i++) {
        /* Rotations stay well away from zero, where their direction would swing. */
        const bool is_w = channel == LMB_CHANNEL_ROTATION && i % 4 == 3;
        values[i] = is_w ? random_float(random, 0.8F, 1.2F) : random_float(random, -0.5F, 0.5F);
    }
    curve.times = times;
    curve.values = values;
    return curve;
}

static void add_three_morphs(lmb_source *source) {
    static const uint32_t vertices[] = {2, 0, 1};
    static const lmb_vec3 changes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    static const lmb_source_shape shapes[] = {{2, 1, vertices, changes, changes, NULL},
                                              {0, 3, vertices, changes, NULL, NULL},
                                              {1, 1, vertices + 1, changes + 2, NULL, NULL}};
    for (int i = 0; i < 3; i++) {
        lmb_source_morph *morph = lmb_source_add_morph(source, "morph");
        assert_non_null(morph);
        morph->rest_weight = 0.25F;
    }
    source->meshes->shape_count = 3;
    source->meshes->shapes = shapes;
}

/* Covers jumps, keys outside the clip, clips of no length, no tracks or longer than their keys,
 * cubic rotations that are not of unit length, and morphs with unlike keys. */
static void random_clips_keep_their_poses(void **state) {
    (void)state;
    test_random random = {7};
    test_source test;
    test_source copy;
    lmb_source *source = start_rig(&test);
    add_three_morphs(source);
    for (int i = 0; i < 400; i++) {
        lmb_source_clip *clip = lmb_source_add_clip(source, "");
        assert_non_null(clip);
        clip->seconds = (float)random_int(&random, 12) / 8;
        for (int track = 0; track < 6; track++) {
            const lmb_curve curve =
                random_curve(&source->arena, &random, (lmb_channel)lmb_min_int(track, 3));
            assert_true(random_int(&random, 2) ||
                        lmb_source_add_track(source, clip, lmb_max_int(track - 3, 0), curve));
        }
    }
    round_trip(source, &copy);
    assert_int_equal(copy.source.clip_count, source->clip_count);
    for (int i = 0; i < source->clip_count; i++) {
        const float seconds = source->clips[i].seconds;
        assert_near(copy.source.clips[i].seconds, seconds, 0);
        check_times_are_legal(&copy.source.clips[i]);
        for (int step = 0; step <= (int)(16 * seconds); step++) {
            check_same_pose(source, &copy.source, i, (float)step / 16, 1e-3F);
            check_same_pose(source, &copy.source, i, lmb_max((float)step / 16 - 1e-4F, 0), 1e-3F);
        }
    }
    lmb_source_release(&copy.source);
    lmb_source_release(source);
}

/* Nine weights on a vertex, over three roots that each have three inverse binds. */
static void binds_that_share_joints_and_roots(void **state) {
    (void)state;
    test_random random = {8};
    test_source test;
    test_source copy;
    lmb_source *source = start_rig(&test);
    assert_true(lmb_source_add_joint(source, "b") && lmb_source_add_joint(source, "c"));
    lmb_bind binds[9];
    lmb_influence influences[11] = {[9] = {4, 1}, [10] = {8, 1}};
    for (int i = 0; i < 9; i++) {
        const lmb_transform transform = {random_vec3(&random, -1, 1), random_quat(&random),
                                         random_vec3(&random, -2, 2)};
        source->joints[i % 3].rest = transform;
        binds[i] = (lmb_bind){i / 3, lmb_matrix_from_transform(&transform)};
        influences[i] = (lmb_influence){i, (float)(i + 1) / 45};
    }
    lmb_source_mesh *mesh = source->meshes;
    mesh->bind_count = 9;
    mesh->binds = binds;
    mesh->influences = influences;
    mesh->influence_starts = (const uint32_t[]){0, 9, 10, 11};
    check_same_pose(source, round_trip(source, &copy), -1, 0, 1e-5F);
    assert_contains(test.warnings.text, "up to 9 weights");
    assert_string_equal(copy.warnings.text, "");
    mesh = copy.source.meshes;
    for (int i = 0; i < mesh->bind_count * mesh->bind_count; i++) {
        const int a = i / mesh->bind_count;
        const int b = i % mesh->bind_count;
        assert_true(a == b || mesh->binds[a].joint != mesh->binds[b].joint);
    }
    for (int i = 1; i < copy.source.joint_count; i++) {
        assert_true(copy.source.joints[i].parent >= 0);
    }
    lmb_source_release(&copy.source);
    lmb_source_release(source);
}

/* Halfway between no turn and a quarter turn about Z, a dual quaternion turns by an eighth, where
 * a linear blend also shrinks by the root of 2. */
static void dual_quaternions_keep_their_rest_pose(void **state) {
    (void)state;
    test_source test;
    test_source copy;
    lmb_source *source = start_rig(&test);
    assert_true(lmb_source_add_joint(source, "turned") && lmb_source_add_clip(source, "still"));
    source->joints[1].rest.rotation = lmb_quat_from_axis_angle(vec3(0, 0, 1), LMB_PI / 2);
    source->joints[1].rest.translation.z = 2;
    lmb_source_mesh *mesh = source->meshes;
    mesh->bind_count = 2;
    mesh->binds = (const lmb_bind[]){{0, LMB_MATRIX_IDENTITY}, {1, LMB_MATRIX_IDENTITY}};
    mesh->influences = (const lmb_influence[]){{0, 0.5F}, {1, 0.5F}, {0, 0.5F}, {1, 0.5F}, {0, 1}};
    mesh->influence_starts = (const uint32_t[]){0, 2, 4, 5};
    mesh->dual_quaternion_shares = (const float[]){1, 0.5F, 1};
    int count = 0;
    const lmb_vec3 *rest = pose_source(&source->arena, round_trip(source, &copy), -1, 0, &count);
    const float root = sqrtf(0.5F);
    assert_vec3_near(rest[0], vec3(root, root, 1), 1e-5);
    assert_vec3_near(rest[1], vec3(-(root + 0.5F) / 2, (root + 0.5F) / 2, 1), 1e-5);
    assert_vec3_near(pose_source(&source->arena, &copy.source, 0, 0, &count)[0],
                     vec3(0.5F, 0.5F, 1), 1e-5);
    assert_contains(test.warnings.text, "dual quaternions");
    lmb_source_release(&copy.source);

    source->joints[1].rest = LMB_TRANSFORM_IDENTITY;
    assert_int_equal(round_trip(source, &copy)->morph_count, 0);
    lmb_source_release(&copy.source);
    lmb_source_release(source);
}

static void skeleton_without_a_mesh(void **state) {
    (void)state;
    test_source test;
    test_source copy;
    lmb_source *source = start_rig(&test);
    source->meshes->index_count = source->meshes->part_count = 0;
    round_trip(source, &copy);
    assert_contains(test.warnings.text, "\"triangle\" has no triangles");
    assert_int_equal(copy.source.mesh_count, 0);
    assert_int_equal(copy.source.joints->kind, LMB_JOINT_BONE);
    assert_string_equal(copy.source.joints->name, source->joints->name);
    lmb_source_release(&copy.source);
    lmb_source_release(source);
}

/* The mesh has no coordinates for its textures, and colours out of range. */
static void other_images_become_png(void **state) {
    (void)state;
    static const uint8_t pixels[] = {1, 2, 3, 4, 250, 251, 252, 253};
    test_source test;
    test_source copy;
    lmb_source *source = start_rig(&test);
    assert_true(lmb_source_add_texture(source, "missing") &&
                lmb_source_add_texture(source, "a.dds") && lmb_source_add_material(source, ""));
    lmb_source_texture *texture = &source->textures[1];
    texture->image =
        (lmb_source_image){.width = 2, .height = 1, .level_count = 1, .pixels = pixels, .size = 8};
    assert_true(lmb_encode_dds(&source->arena, &texture->image, &texture->file));
    source->materials->normal_texture = 0;
    source->materials->color_texture = 1;
    source->materials->color.x = 2;
    source->meshes->parts = &(lmb_part){0, 0, 3};
    source->meshes->colors = (const lmb_vec4[3]){{2, -1, 0.5F, 1}};
    assert_true(lmb_source_decode_textures(round_trip(source, &copy)));
    assert_int_equal(copy.source.materials->normal_texture, -1);
    assert_int_equal(copy.source.materials->color_texture, 0);
    assert_int_equal(lmb_image_kind_of(copy.source.textures->file), LMB_IMAGE_PNG);
    assert_memory_equal(copy.source.textures->image.pixels, pixels, sizeof pixels);
    assert_non_null(copy.source.meshes->uvs);
    assert_memory_equal(copy.source.meshes->colors, ((float[]){1, 0, 0.5F, 1}), sizeof(lmb_vec4));
    lmb_source_release(&copy.source);
    lmb_source_release(source);
}

/* 65,535 is the first index that 16 bits may not hold. */
static void large_mesh(void **state) {
    (void)state;
    test_source test;
    test_source copy;
    lmb_source *source = start_rig(&test);
    lmb_source_mesh *mesh = source->meshes;
    mesh->vertex_count = 65536;
    mesh->index_count = 65538;
    lmb_vec3 *positions = LMB_NEW(&source->arena, lmb_vec3, mesh->vertex_count);
    uint32_t *indices = LMB_NEW(&source->arena, uint32_t, mesh->index_count);
    assert_true(positions && indices);
    for (int i = 0; i < mesh->vertex_count; i++) {
        positions[i] = vec3((float)i, (float)(i % 2), 0);
        indices[i] = (uint32_t)i;
    }
    mesh->positions = positions;
    mesh->indices = indices;
    mesh->parts = &(lmb_part){-1, 0, mesh->index_count};
    check_same_pose(source, round_trip(source, &copy), -1, 0, 0);
    assert_memory_equal(copy.source.meshes->indices, indices, 65538 * sizeof *indices);
    lmb_source_release(&copy.source);
    lmb_source_release(source);
}

static void mannequin_gives_the_same_bytes_and_poses(void **state) {
    (void)state;
    test_source test;
    test_source copy;
    lmb_source *source = read_source(&test, "mannequin");
    const char *path = write_glb(source);
    const lmb_bytes first = read_whole_file(path);
    const lmb_bytes second = read_whole_file(write_glb(read_source(&copy, "mannequin")));
    assert_int_equal(first.size, second.size);
    assert_memory_equal(first.data, second.data, first.size);
    lmb_source_release(&copy.source);
    read_source(&copy, path);
    for (int i = 0; i < source->clip_count; i++) {
        assert_string_equal(copy.source.clips[i].name, source->clips[i].name);
        check_same_pose(source, &copy.source, i, 0.37F, 1e-6F);
    }
    lmb_source_release(&copy.source);
    lmb_source_release(source);
}

static void a_jpeg_stays_as_it_is(void **state) {
    (void)state;
    static const uint8_t jpeg[] = "\xFF\xD8 is all that the writer looks at";
    test_source test;
    lmb_source *source = start_rig(&test);
    assert_true(lmb_source_add_texture(source, "glow") && lmb_source_add_material(source, ""));
    source->textures->file = (lmb_bytes){jpeg, sizeof jpeg};
    source->materials->emission_texture = 0;
    source->meshes->parts = &(lmb_part){0, 0, 3};
    assert_true(lmb_source_repair(source));
    lmb_buffer file = {0};
    assert_true(lmb_write_glb(source, &file));
    assert_contains((const char *)file.data + GLB_HEADER_BYTES + GLB_CHUNK_HEADER_BYTES,
                    "\"image/jpeg\"");
    test_source copy;
    const lmb_bytes written = round_trip(source, &copy)->textures->file;
    assert_int_equal(written.size, sizeof jpeg);
    assert_memory_equal(written.data, jpeg, sizeof jpeg);
    lmb_source_release(&copy.source);
    lmb_buffer_release(&file);
    lmb_source_release(source);
}

static void meshes_on_one_node_or_one_skin_all_stay(void **state) {
    (void)state;
    test_source test;
    test_source copy;
    lmb_source *source = start_rig(&test);
    source->joints->kind = LMB_JOINT_NODE;
    source->joints->rest.translation.y = 2;
    lmb_source_mesh mesh = *source->meshes;
    *lmb_source_add_mesh(source, "") = mesh;
    assert_non_null(lmb_source_add_joint(source, "bone"));
    mesh.bind_count = 1;
    mesh.binds = &(lmb_bind){1, LMB_MATRIX_IDENTITY};
    mesh.influences = (const lmb_influence[]){{0, 1}, {0, 1}, {0, 1}};
    mesh.influence_starts = (const uint32_t[]){0, 1, 2, 3};
    *lmb_source_add_mesh(source, "") = mesh;
    *lmb_source_add_mesh(source, "") = mesh;
    check_same_pose(source, round_trip(source, &copy), -1, 0, 0);
    assert_int_equal(copy.source.mesh_count, 4);
    lmb_source_release(&copy.source);
    lmb_source_release(source);
}

static void check_past_limit(test_source *test, const char *cause) {
    lmb_buffer file = {0};
    assert_true(lmb_source_repair(&test->source));
    assert_false(lmb_write_glb(&test->source, &file));
    assert_int_equal(test->error.code, LMB_ERROR_LIMIT);
    assert_contains(test->error.message, cause);
    lmb_buffer_release(&file);
    lmb_source_release(&test->source);
}

static void too_many_weights_are_refused(void **state) {
    (void)state;
    enum {
        COUNT = GLTF_MOST_WEIGHTS + 3
    };
    static lmb_bind binds[COUNT];
    static lmb_influence influences[COUNT];
    test_source test;
    lmb_source_mesh *mesh = start_rig(&test)->meshes;
    for (int i = 0; i < COUNT; i++) {
        binds[i] = (lmb_bind){0, LMB_MATRIX_IDENTITY};
        binds[i].joint_from_mesh.m[0][3] = (float)i;
        influences[i] = (lmb_influence){i, 1};
    }
    mesh->bind_count = COUNT;
    mesh->binds = binds;
    mesh->influences = influences;
    mesh->influence_starts = (const uint32_t[]){0, 1, 2, COUNT};
    check_past_limit(&test, "rig: mesh \"triangle\" is past a .glb's limit");
}

static void a_curve_that_overflows_where_it_is_cut_is_refused(void **state) {
    (void)state;
    static const float times[] = {0, 100};
    static const float values[18] = {[6] = 3e38F};
    test_source test;
    lmb_source *source = start_rig(&test);
    lmb_source_add_clip(source, "wild")->seconds = 50;
    const lmb_curve curve = {LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_CUBIC, 2, times, values};
    assert_true(lmb_source_add_track(source, source->clips, 0, curve));
    check_past_limit(&test, "rig: a clip has a curve too steep");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_clips_keep_their_poses),
        cmocka_unit_test(binds_that_share_joints_and_roots),
        cmocka_unit_test(dual_quaternions_keep_their_rest_pose),
        cmocka_unit_test(skeleton_without_a_mesh),
        cmocka_unit_test(other_images_become_png),
        cmocka_unit_test(large_mesh),
        cmocka_unit_test(mannequin_gives_the_same_bytes_and_poses),
        cmocka_unit_test(a_jpeg_stays_as_it_is),
        cmocka_unit_test(meshes_on_one_node_or_one_skin_all_stay),
        cmocka_unit_test(too_many_weights_are_refused),
        cmocka_unit_test(a_curve_that_overflows_where_it_is_cut_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
