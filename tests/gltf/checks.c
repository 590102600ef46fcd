#include "gltf/checks.h"

#include "base/file.h"
#include "base/table.h"
#include "formats/gltf/gltf.h"
#include "formats/shortage.h"
#include "gltf/layout.h"
#include "model/model.h"
#include "source/drop.h"
#include "source/evaluate.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

lmb_source *start_source(test_source *test, const char *path) {
    *test = (test_source){.desc = {.warn = collect_warning, .context = &test->warnings}};
    test->source = lmb_source_for_import(path, &test->desc, &test->error);
    return &test->source;
}

lmb_source *read_gltf_alone(test_source *test, const char *path) {
    lmb_source *source = start_source(test, path);
    lmb_bytes file = read_whole_file(path);
    file.data = lmb_arena_copy(&source->arena, file.data, file.size, 1);
    if (!lmb_run_reader(lmb_read_gltf, source, file, &test->desc, false)) {
        fail_msg("%s", test->error.message);
    }
    lmb_source_warn_of_omissions(source);
    return source;
}

lmb_source *read_once(test_source *test, const char *path) {
    lmb_source *source = start_source(test, path);
    if (!lmb_import_source(source, NULL, &test->desc)) {
        fail_msg("%s", test->error.message);
    }
    lmb_source_warn_of_omissions(source);
    return source;
}

lmb_source *read_source(test_source *test, const char *path) {
    lmb_source *source = read_once(test, path);
    if (is_small_file(path)) {
        assert_import_can_run_out(path, NULL, NULL);
    }
    return source;
}

static bool write_to_memory(lmb_source *empty, const lmb_import_desc *desc, const void *source) {
    const lmb_source view = lend_to(empty, source);
    lmb_buffer file = {.allocator = &desc->allocator};
    const bool written = lmb_write_glb(&view, &file);
    lmb_buffer_release(&file);
    return written;
}

const char *write_once(const lmb_source *source, glb_writer *write) {
    lmb_buffer file = {0};
    if (!write(source, &file)) {
        fail_msg("%s", source->arena.error->message);
    }
    check_layout(lmb_buffer_bytes(&file));
    char name[32];
    snprintf(name, sizeof name, "%016llx.glb",
             (unsigned long long)lmb_hash(file.data, file.size, 0));
    const char *folder = getenv("LIMBER_GLB_FOLDER");
    if (folder && !source->original) {
        char copy[LMB_MAX_PATH];
        snprintf(copy, sizeof copy, "%s/%s", folder, name);
        assert_true(lmb_write_file(copy, lmb_buffer_bytes(&file), NULL));
    }
    const char *path = write_scratch(name, file.data, file.size);
    lmb_buffer_release(&file);
    return path;
}

const char *write_glb(const lmb_source *source) {
    const char *path = write_once(source, lmb_write_glb);
    if (is_small_file(path)) {
        assert_job_can_run_out(write_to_memory, source, source->path, NULL);
    }
    return path;
}

static void pose_mesh(const lmb_source_mesh *mesh, const lmb_matrix *matrices, const float *weights,
                      lmb_vec3 *points) {
    memcpy(points, mesh->positions, (size_t)mesh->vertex_count * sizeof *points);
    for (int s = 0; s < mesh->shape_count; s++) {
        const lmb_source_shape *shape = &mesh->shapes[s];
        for (int i = 0; i < shape->count; i++) {
            lmb_vec3 *point = &points[shape->vertices[i]];
            *point =
                lmb_vec3_add(*point, lmb_vec3_scale(shape->positions[i], weights[shape->morph]));
        }
    }
    for (int i = 0; i < mesh->vertex_count; i++) {
        const lmb_matrix matrix = lmb_source_vertex_matrix(mesh, i, matrices);
        points[i] = lmb_matrix_point(&matrix, points[i]);
    }
}

lmb_vec3 *pose_source(lmb_arena *arena, const lmb_source *source, int clip, float seconds,
                      int *count) {
    *count = 0;
    for (int i = 0; i < source->mesh_count; i++) {
        *count += source->meshes[i].vertex_count;
    }
    lmb_transform *locals = LMB_NEW(arena, lmb_transform, source->joint_count);
    lmb_matrix *matrices = LMB_NEW(arena, lmb_matrix, source->joint_count);
    float *weights = LMB_NEW(arena, float, source->morph_count);
    lmb_vec3 *points = LMB_NEW(arena, lmb_vec3, *count);
    assert_true(locals && matrices && weights && points && clip < source->clip_count);
    lmb_source_sample(source, clip < 0 ? NULL : &source->clips[clip], seconds, locals, weights);
    lmb_source_joint_matrices(source, locals, matrices);
    for (int i = 0, first = 0; i < source->mesh_count; first += source->meshes[i++].vertex_count) {
        pose_mesh(&source->meshes[i], matrices, weights, points + first);
    }
    return points;
}

lmb_model *import_model(const char *path, const char *clip_path) {
    lmb_error error = {0};
    const lmb_import_desc desc = {.clip_paths = &clip_path, .clip_path_count = clip_path != NULL};
    lmb_model *model = lmb_import(path, &desc, &error);
    assert_string_equal(error.message, "");
    return model;
}

lmb_source *uncook(test_source *test, lmb_model *model) {
    assert_non_null(model);
    const char *path = write_scratch("cooked.limber", model->bytes, model->size);
    lmb_model_destroy(model);
    return read_source(test, path);
}

void skin_model(const lmb_model *model, int clip, float seconds, lmb_vec3 *points,
                lmb_vec3 *normals) {
    const lmb_model_info info = lmb_model_describe(model);
    lmb_arena arena = {0};
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    lmb_matrix *joints = LMB_NEW(&arena, lmb_matrix, info.joint_count);
    lmb_matrix *binds = LMB_NEW(&arena, lmb_matrix, info.bind_count);
    assert_true(clip < 0 ||
                lmb_pose_sample(pose, lmb_model_clip(model, clip), seconds, LMB_WRAP_CLAMP));
    assert_true(lmb_pose_joint_matrices(pose, joints) && lmb_skin_matrices(model, joints, binds));
    assert_true(lmb_skin(model, &(lmb_skin_desc){.matrices = binds,
                                                 .morph_weights = lmb_pose_morph_weights(pose),
                                                 .positions = (float *)points,
                                                 .normals = (float *)normals}));
    lmb_pose_destroy(pose);
    lmb_arena_release(&arena);
}

/* Pairs each expected point with one of its own. The reach allows for a float's last places. */
static void check_points(const char *way, lmb_vec3 *points, int count, const lmb_vec3 *expected,
                         int expected_count, float reach) {
    assert_int_equal(count, expected_count);
    for (int i = 0; i < expected_count; i++) {
        const lmb_vec3 wanted = expected[i];
        int nearest = 0;
        for (int k = 1; k < count; k++) {
            if (lmb_vec3_distance(points[k], wanted) < lmb_vec3_distance(points[nearest], wanted)) {
                nearest = k;
            }
        }
        const lmb_vec3 found = points[nearest];
        if (!(lmb_vec3_distance(found, wanted) <= reach + 3e-7F * lmb_vec3_length(wanted))) {
            fail_msg("%s, the nearest to (%g, %g, %g) is (%g, %g, %g)", way, (double)wanted.x,
                     (double)wanted.y, (double)wanted.z, (double)found.x, (double)found.y,
                     (double)found.z);
        }
        points[nearest] = points[--count];
    }
}

void check_pose(const char *path, int clip, float seconds, const lmb_vec3 *expected, int count) {
    test_source first;
    test_source second;
    lmb_arena *arena = &read_source(&first, path)->arena;
    int found = 0;
    lmb_vec3 *points = pose_source(arena, &first.source, clip, seconds, &found);
    check_points("as read", points, found, expected, count, 2e-5F);
    points =
        pose_source(arena, read_source(&second, write_glb(&first.source)), clip, seconds, &found);
    check_points("written and read back", points, found, expected, count, 2e-5F);
    lmb_source_release(&second.source);
    assert_true(lmb_source_drop_original(&first.source));
    points =
        pose_source(arena, read_source(&second, write_glb(&first.source)), clip, seconds, &found);
    check_points("written anew and read back", points, found, expected, count, 2e-5F);
    lmb_model *model = import_model(path, NULL);
    assert_int_equal(lmb_model_describe(model).vertex_count, found);
    skin_model(model, clip, seconds, points, NULL);
    check_points("in the runtime", points, found, expected, count, 5e-4F);
    lmb_source_release(&second.source);
    points = pose_source(arena, uncook(&second, model), clip, seconds, &found);
    check_points("cooked and read back", points, found, expected, count, 5e-4F);
    lmb_source_release(&second.source);
    lmb_source_release(&first.source);
}

void check_refused(const char *path, lmb_status code, const char *cause) {
    test_source test;
    counting_allocator counter = {0};
    lmb_source *source = start_source(&test, path);
    test.desc.allocator = allocator_from(&counter);
    const bool was_read = lmb_import_source(source, NULL, &test.desc);
    lmb_source_release(source);
    assert_contains(test.error.message, cause);
    assert_contains(test.error.message, path);
    assert_false(was_read);
    assert_int_equal(test.error.code, code);
    assert_int_equal(counter.live_bytes, 0);
    assert_true(counter.peak_bytes < 32 << 20);
}
