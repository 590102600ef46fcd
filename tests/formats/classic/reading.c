#include "reading.h"

#include "formats/shortage.h"
#include "source/evaluate.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void start_reading(reading *file, const char *path) {
    finish(file);
    file->warnings = (warning_log){0};
    file->error = (lmb_error){0};
    file->desc.warn = collect_warning;
    file->desc.context = &file->warnings;
    file->desc.allocator = allocator_from(&file->memory);
    file->source = lmb_source_for_import(path, &file->desc, &file->error);
}

bool try_reading(reading *file, const char *path) {
    start_reading(file, path);
    return lmb_import_source(&file->source, file->bytes, &file->desc);
}

const lmb_source *read_model(reading *file, const char *path) {
    if (!try_reading(file, path)) {
        fail_msg("%s", file->error.message);
    }
    return &file->source;
}

bool try_bytes(reading *file, const char *name, const void *bytes, size_t size) {
    uint8_t *exact = malloc(size + 1);
    assert_non_null(exact);
    const lmb_bytes copy = {memcpy(exact + 1, bytes, size), size};
    file->bytes = &copy;
    const bool was_read = try_reading(file, scratch_path(name));
    file->bytes = NULL;
    free(exact);
    return was_read;
}

bool try_buffer(reading *file, const char *name, lmb_buffer made) {
    const bool was_read = try_bytes(file, name, made.data, made.size);
    lmb_buffer_release(&made);
    return was_read;
}

const lmb_source *read_buffer(reading *file, const char *name, lmb_buffer made) {
    if (!try_buffer(file, name, made)) {
        fail_msg("%s", file->error.message);
    }
    return &file->source;
}

const lmb_source *read_and_run_out(reading *file, const char *path) {
    assert_import_can_run_out(path, file->bytes, &file->desc);
    return read_model(file, path);
}

void finish(reading *file) {
    lmb_source_release(&file->source);
    assert_int_equal(file->memory.live_bytes, 0);
}

void assert_refused_as(lmb_status code, const char *name, const char *text,
                       const char *message_part) {
    reading file = {0};
    assert_false(try_reading(&file, write_scratch_text(name, text)));
    assert_contains(file.error.message, name);
    assert_contains(file.error.message, message_part);
    assert_int_equal(file.error.code, code);
    assert_true(file.memory.peak_bytes < (size_t)1 << 20);
    finish(&file);
}

void assert_refused(const char *name, const char *text, const char *message_part) {
    assert_refused_as(LMB_ERROR_DAMAGED, name, text, message_part);
}

const char *edited(const char *text, const char *old_part, const char *new_part) {
    static char result[8192];
    char fresh[sizeof result];
    const char *at = strstr(text, old_part);
    assert_non_null(at);
    const int length = snprintf(fresh, sizeof fresh, "%.*s%s%s", (int)(at - text), text, new_part,
                                at + strlen(old_part));
    assert_in_range(length, 0, sizeof fresh - 1);
    return memcpy(result, fresh, (size_t)length + 1);
}

const lmb_matrix *pose_joints(reading *file, int clip, float seconds) {
    lmb_source *source = &file->source;
    lmb_transform *locals = LMB_NEW(&source->arena, lmb_transform, source->joint_count);
    lmb_matrix *joints = LMB_NEW(&source->arena, lmb_matrix, source->joint_count);
    assert_true(clip < source->clip_count);
    lmb_source_sample(source, clip < 0 ? NULL : &source->clips[clip], seconds, locals, NULL);
    lmb_source_joint_matrices(source, locals, joints);
    return joints;
}

lmb_vec3 posed_joint(reading *file, int clip, float seconds, const char *name) {
    int joint = 0;
    while (strcmp(file->source.joints[joint].name, name) != 0) {
        assert_true(++joint < file->source.joint_count);
    }
    return lmb_matrix_column(&pose_joints(file, clip, seconds)[joint], 3);
}

lmb_vec3 posed_vertex(const lmb_source_mesh *mesh, int vertex, const lmb_matrix *joints) {
    const lmb_matrix matrix = lmb_source_vertex_matrix(mesh, vertex, joints);
    return lmb_matrix_point(&matrix, mesh->positions[vertex]);
}

lmb_box posed_box(reading *file, int clip, float seconds) {
    const lmb_matrix *joints = pose_joints(file, clip, seconds);
    lmb_box box = LMB_BOX_EMPTY;
    for (int i = 0; i < file->source.mesh_count; i++) {
        for (int vertex = 0; vertex < file->source.meshes[i].vertex_count; vertex++) {
            box = lmb_box_with_point(box, posed_vertex(&file->source.meshes[i], vertex, joints));
        }
    }
    return box;
}

float weight_on(const lmb_source_mesh *mesh, int vertex, int joint) {
    const lmb_influence *influences = NULL;
    float weight = 0;
    for (int i = lmb_vertex_influences(mesh, vertex, &influences) - 1; i >= 0; i--) {
        weight += lmb_mesh_bind(mesh, influences[i].bind).joint == joint ? influences[i].weight : 0;
    }
    return weight;
}

void assert_same_transform(lmb_transform actual, lmb_transform expected) {
    const lmb_matrix found = lmb_matrix_from_transform(&actual);
    const lmb_matrix wanted = lmb_matrix_from_transform(&expected);
    for (int i = 0; i < 4; i++) {
        assert_vec3_near(lmb_matrix_column(&found, i), lmb_matrix_column(&wanted, i), 1e-5);
    }
}

void assert_color(lmb_vec4 actual, lmb_vec3 expected, float alpha) {
    assert_vec3_near(vec3(actual.x, actual.y, actual.z), expected, 1e-5);
    assert_near(actual.w, alpha, 1e-5);
}

lmb_vec3 triangle_facing(const lmb_source_mesh *mesh, int triangle) {
    const uint32_t *corners = mesh->indices + 3 * triangle;
    const lmb_vec3 origin = mesh->positions[corners[0]];
    return lmb_vec3_cross(lmb_vec3_sub(mesh->positions[corners[1]], origin),
                          lmb_vec3_sub(mesh->positions[corners[2]], origin));
}
