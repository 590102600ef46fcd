#include "source/edit/scale.h"

#include "base/table.h"
#include "source/edit/tracks.h"
#include "source/validate.h"

/* Instances of a mesh share their arrays, and go on doing so. */
typedef struct scaling {
    lmb_arena *arena, *scratch;
    float factor;
    lmb_table seen; /* from an array's address and length to its index in `scaled` */
    const lmb_vec3 **scaled;
    int scaled_count;
} scaling;

static bool scale_vectors(scaling *work, const lmb_vec3 **vectors, int count) {
    const uintptr_t *key = lmb_arena_copy(
        work->scratch, (const uintptr_t[]){(uintptr_t)*vectors, (uintptr_t)count}, 2, sizeof *key);
    const int index =
        key ? lmb_table_add(&work->seen, key, 2 * sizeof *key, work->scaled_count) : -1;
    if (index == work->scaled_count) {
        lmb_vec3 *copy = LMB_NEW(work->arena, lmb_vec3, count);
        if (!copy) {
            return false;
        }
        for (int i = 0; i < count; i++) {
            copy[i] = lmb_vec3_scale((*vectors)[i], work->factor);
        }
        work->scaled[work->scaled_count++] = copy;
    }
    if (index >= 0) {
        *vectors = work->scaled[index];
    }
    return index >= 0;
}

static bool scale_binds(const scaling *work, lmb_source_mesh *mesh) {
    lmb_bind *binds =
        lmb_arena_copy(work->arena, mesh->binds, (size_t)mesh->bind_count, sizeof *binds);
    for (int i = 0; binds && i < mesh->bind_count; i++) {
        for (int row = 0; row < 3; row++) {
            binds[i].joint_from_mesh.m[row][3] *= work->factor;
        }
    }
    mesh->binds = binds;
    return binds != NULL;
}

static bool scale_shapes(scaling *work, lmb_source_mesh *mesh) {
    lmb_source_shape *shapes =
        lmb_arena_copy(work->arena, mesh->shapes, (size_t)mesh->shape_count, sizeof *shapes);
    bool ok = shapes != NULL;
    for (int i = 0; ok && i < mesh->shape_count; i++) {
        ok = scale_vectors(work, &shapes[i].positions, shapes[i].count);
    }
    mesh->shapes = shapes;
    return ok;
}

static bool scale_meshes(lmb_source *source, float factor, lmb_arena *scratch) {
    size_t array_count = 0;
    for (int i = 0; i < source->mesh_count; i++) {
        array_count += 1 + (size_t)source->meshes[i].shape_count;
    }
    scaling work = {.arena = &source->arena,
                    .scratch = scratch,
                    .factor = factor,
                    .seen = {.arena = scratch},
                    .scaled = LMB_NEW(scratch, const lmb_vec3 *, array_count)};
    bool ok = work.scaled != NULL;
    for (int i = 0; ok && i < source->mesh_count; i++) {
        lmb_source_mesh *mesh = &source->meshes[i];
        ok = scale_vectors(&work, &mesh->positions, mesh->vertex_count) &&
             (mesh->bind_count == 0 || scale_binds(&work, mesh)) &&
             (mesh->shape_count == 0 || scale_shapes(&work, mesh));
    }
    return ok;
}

bool lmb_scale_lengths(lmb_source *source, float factor, lmb_arena *scratch) {
    const lmb_matrix matrix = {{{factor, 0, 0, 0}, {0, factor, 0, 0}, {0, 0, factor, 0}}};
    bool ok = scale_meshes(source, factor, scratch);
    for (int i = 0; i < source->joint_count; i++) {
        lmb_transform *rest = &source->joints[i].rest;
        rest->translation = lmb_vec3_scale(rest->translation, factor);
    }
    for (int i = 0; i < source->clip_count; i++) {
        lmb_clip_quality *quality = &source->clips[i].quality;
        quality->sinks *= factor;
        quality->floats *= factor;
        quality->slides *= factor;
        for (int track = 0; ok && track < source->clips[i].track_count; track++) {
            lmb_curve *curve = &source->clips[i].tracks[track].curve;
            ok = curve->channel != LMB_CHANNEL_TRANSLATION ||
                 lmb_map_vectors(&source->arena, curve, &matrix);
        }
    }
    source->scaled_by *= factor;
    source->is_unitless = false;
    return ok && lmb_source_validate(source); /* lengths may have overflowed */
}
