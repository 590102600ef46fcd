#include "source/split.h"

#include "base/limits.h"

#include <string.h>

typedef struct copier {
    lmb_source *source;
    const uint32_t *picks; /* the items to copy */
    size_t old_count, added_count;
    bool failed;
} copier;

/* An array with the copies after its items. NULL stays NULL. */
static void *extend(copier *work, const void *items, size_t item_size) {
    uint8_t *longer = items ? lmb_arena_allocate(&work->source->arena,
                                                 work->old_count + work->added_count, item_size)
                            : NULL;
    work->failed |= items && !longer;
    if (longer) {
        memcpy(longer, items, work->old_count * item_size);
        for (size_t i = 0; i < work->added_count; i++) {
            memcpy(longer + (work->old_count + i) * item_size, longer + work->picks[i] * item_size,
                   item_size);
        }
    }
    return longer;
}

#define EXTEND(work, field) ((field) = extend(work, field, sizeof *(field)))

static bool check_total(const lmb_source *source, const lmb_source_mesh *mesh, uint64_t total) {
    return total <= LMB_MAX_INDICES ||
           lmb_source_fail(source, LMB_ERROR_LIMIT,
                           "mesh \"%s\" is past the limit of its size once it has tangents",
                           mesh->name);
}

static bool copy_weights(lmb_source *source, lmb_source_mesh *mesh, const uint32_t *vertices,
                         int count) {
    const uint32_t *old = mesh->influence_starts;
    uint64_t total = old[mesh->vertex_count];
    for (int i = 0; i < count; i++) {
        total += old[vertices[i] + 1] - old[vertices[i]];
    }
    lmb_influence *influences =
        check_total(source, mesh, total) ? LMB_NEW(&source->arena, lmb_influence, total) : NULL;
    uint32_t *starts =
        influences ? LMB_NEW(&source->arena, uint32_t, mesh->vertex_count + count + 1) : NULL;
    if (!starts) {
        return false;
    }
    for (int i = 0; i < mesh->vertex_count + count; i++) {
        const uint32_t from =
            i < mesh->vertex_count ? (uint32_t)i : vertices[i - mesh->vertex_count];
        const uint32_t length = old[from + 1] - old[from];
        memcpy(influences + starts[i], mesh->influences + old[from], length * sizeof *influences);
        starts[i + 1] = starts[i] + length;
    }
    mesh->influence_starts = starts;
    mesh->influences = influences;
    return true;
}

/* Each vertex leads to its first copy, and each copy to the next, counted from 1. */
typedef struct copy_chains {
    size_t count;
    int *first, *next;
    uint32_t *picks, *copies; /* room for a shape's: no vertex is listed twice in one */
} copy_chains;

static bool copy_shape(lmb_source *source, const lmb_source_mesh *mesh, copy_chains chains,
                       lmb_source_shape *shape) {
    copier work = {source, chains.picks, (size_t)shape->count, 0, false};
    for (int i = 0; i < shape->count; i++) {
        for (int copy = chains.first[shape->vertices[i]];
             copy > 0 && work.added_count < chains.count; copy = chains.next[copy - 1]) {
            chains.picks[work.added_count] = (uint32_t)i;
            chains.copies[work.added_count++] = (uint32_t)(mesh->vertex_count + copy - 1);
        }
    }
    if (work.added_count == 0) {
        return true;
    }
    uint32_t *vertices = extend(&work, shape->vertices, sizeof *vertices);
    if (vertices) {
        memcpy(vertices + shape->count, chains.copies, work.added_count * sizeof *vertices);
    }
    shape->vertices = vertices;
    EXTEND(&work, shape->positions);
    EXTEND(&work, shape->normals);
    EXTEND(&work, shape->tangents);
    shape->count += (int)work.added_count;
    return !work.failed;
}

static bool copy_shapes(lmb_source *source, lmb_source_mesh *mesh, const uint32_t *vertices,
                        int count, lmb_arena *scratch) {
    const copy_chains chains = {(size_t)count, LMB_NEW(scratch, int, mesh->vertex_count),
                                LMB_NEW(scratch, int, count), LMB_NEW(scratch, uint32_t, count),
                                LMB_NEW(scratch, uint32_t, count)};
    lmb_source_shape *shapes =
        lmb_arena_copy(&source->arena, mesh->shapes, (size_t)mesh->shape_count, sizeof *shapes);
    bool ok = chains.first && chains.next && chains.picks && chains.copies && shapes;
    for (int i = count - 1; ok && i >= 0; i--) {
        chains.next[i] = chains.first[vertices[i]];
        chains.first[vertices[i]] = i + 1;
    }
    uint64_t total = 0;
    for (int i = 0; ok && i < mesh->shape_count; i++) {
        ok = copy_shape(source, mesh, chains, &shapes[i]) &&
             check_total(source, mesh, total += (uint64_t)shapes[i].count);
    }
    mesh->shapes = shapes;
    return ok;
}

bool lmb_copy_vertices(lmb_source *source, lmb_source_mesh *mesh, const uint32_t *vertices,
                       int count, lmb_arena *scratch) {
    if (count == 0) {
        return true;
    }
    copier work = {source, vertices, (size_t)mesh->vertex_count, (size_t)count, false};
    EXTEND(&work, mesh->positions);
    EXTEND(&work, mesh->normals);
    EXTEND(&work, mesh->uvs);
    EXTEND(&work, mesh->colors);
    EXTEND(&work, mesh->dual_quaternion_shares);
    lmb_source_vertex_set *sets = lmb_arena_copy(&source->arena, mesh->vertex_sets,
                                                 (size_t)mesh->vertex_set_count, sizeof *sets);
    for (int i = 0; sets && i < mesh->vertex_set_count; i++) {
        EXTEND(&work, sets[i].uvs);
        EXTEND(&work, sets[i].colors);
    }
    mesh->vertex_sets = sets;
    const bool ok = sets && !work.failed &&
                    (mesh->bind_count == 0 || copy_weights(source, mesh, vertices, count)) &&
                    copy_shapes(source, mesh, vertices, count, scratch);
    mesh->vertex_count += count;
    return ok;
}
