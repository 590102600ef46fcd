#include "formats/gltf/shapes.h"

#include "base/maths.h"

typedef struct shape_reader {
    gltf_document *gltf;
    lmb_arena *arena; /* released when the shape is done */
    const lmb_source_mesh *mesh;
    lmb_json json;
    lmb_vec3 *changes[GLTF_MORPHED_COUNT]; /* for each vertex of the mesh; NULL for none */
} shape_reader;

int lmb_gltf_target_count(lmb_json mesh) {
    const lmb_json primitives = lmb_json_member(mesh, "primitives");
    int count = 0;
    for (int i = 0; i < lmb_json_count(primitives); i++) {
        const lmb_json targets = lmb_json_member(lmb_json_item(primitives, i), "targets");
        count = lmb_max_int(count, lmb_json_count(targets));
    }
    return count;
}

lmb_vec3 lmb_gltf_flat_normal(const lmb_vec3 corners[3], lmb_vec3 fallback) {
    const lmb_vec3 none = {0, 0, 0};
    const lmb_vec3 first = lmb_vec3_normalize(lmb_vec3_sub(corners[1], corners[0]), none);
    const lmb_vec3 second = lmb_vec3_normalize(lmb_vec3_sub(corners[2], corners[0]), none);
    return lmb_vec3_normalize(lmb_vec3_cross(first, second), fallback);
}

static bool make_changes(shape_reader *reader, int attribute) {
    const size_t count = (size_t)reader->mesh->vertex_count;
    if (!reader->changes[attribute] &&
        lmb_gltf_spend(reader->gltf, reader->json, count, sizeof(lmb_vec3))) {
        reader->changes[attribute] = LMB_NEW(reader->arena, lmb_vec3, count);
    }
    return reader->changes[attribute] != NULL;
}

/* Flat normals follow their triangles. */
static void morph_flat_normals(const shape_reader *reader, const gltf_run *run) {
    const lmb_source_mesh *mesh = reader->mesh;
    lmb_vec3 *normals = reader->changes[GLTF_NORMAL];
    for (int i = run->first_vertex; i < run->first_vertex + run->vertex_count; i += 3) {
        lmb_vec3 corners[3];
        for (int c = 0; c < 3; c++) {
            corners[c] =
                lmb_vec3_add(mesh->positions[i + c], reader->changes[GLTF_POSITION][i + c]);
        }
        normals[i] = normals[i + 1] = normals[i + 2] =
            lmb_vec3_sub(lmb_gltf_flat_normal(corners, mesh->normals[i]), mesh->normals[i]);
    }
}

static bool read_target(shape_reader *reader, const gltf_run *run, lmb_json target) {
    static const char *const names[] = {GLTF_MORPHED_NAMES};
    gltf_document *gltf = reader->gltf;
    const int count = run->is_flat ? 1 : reader->mesh->tangents ? 3 : 2;
    for (int i = 0; i < count; i++) {
        int index = -1;
        gltf_array array;
        if (!lmb_gltf_index(gltf, target, names[i], gltf->accessors, &index)) {
            return false;
        }
        if (index >= 0 &&
            !(lmb_gltf_read_accessor(gltf, reader->arena, index, 3, 3, &array) &&
              lmb_gltf_check_covers(gltf, run->primitive, &array) && make_changes(reader, i) &&
              lmb_gltf_gather(gltf, &array, run->picks, run->vertex_count,
                              (float *)(reader->changes[i] + run->first_vertex), 3))) {
            return false;
        }
    }
    if (run->is_flat) {
        if (!make_changes(reader, GLTF_NORMAL)) {
            return false;
        }
        morph_flat_normals(reader, run);
    }
    return true;
}

static bool moves(const shape_reader *reader, int vertex) {
    for (int i = 0; i < GLTF_MORPHED_COUNT; i++) {
        const lmb_vec3 *change = reader->changes[i] ? &reader->changes[i][vertex] : NULL;
        if (change && (change->x != 0 || change->y != 0 || change->z != 0)) {
            return true;
        }
    }
    return false;
}

static bool keep_moving(const shape_reader *reader, lmb_source_shape *shape) {
    lmb_arena *arena = &reader->gltf->source->arena;
    for (int vertex = 0; vertex < reader->mesh->vertex_count; vertex++) {
        shape->count += moves(reader, vertex);
    }
    uint32_t *vertices = LMB_NEW(arena, uint32_t, shape->count);
    if (!vertices) {
        return false;
    }
    for (int vertex = 0, count = 0; count < shape->count; vertex++) {
        vertices[count] = (uint32_t)vertex;
        count += moves(reader, vertex);
    }
    shape->vertices = vertices;
    const lmb_vec3 **outputs[] = {&shape->positions, &shape->normals, &shape->tangents};
    for (int i = 0; i < GLTF_MORPHED_COUNT; i++) {
        if (!reader->changes[i]) {
            continue;
        }
        lmb_vec3 *kept = LMB_NEW(arena, lmb_vec3, shape->count);
        if (!kept) {
            return false;
        }
        for (int k = 0; k < shape->count; k++) {
            kept[k] = reader->changes[i][vertices[k]];
        }
        *outputs[i] = kept;
    }
    return true;
}

bool lmb_gltf_read_shapes(gltf_document *gltf, lmb_json json, const gltf_run *runs, int run_count,
                          lmb_source_mesh *mesh) {
    const int target_count = lmb_gltf_target_count(json);
    lmb_source_shape *shapes = LMB_NEW(&gltf->source->arena, lmb_source_shape, target_count);
    bool ok = shapes != NULL;
    for (int target = 0; ok && target < target_count; target++) {
        lmb_arena arena = lmb_arena_like(gltf->scratch);
        shape_reader reader = {.gltf = gltf, .arena = &arena, .mesh = mesh, .json = json};
        lmb_source_shape shape = {.morph = target};
        ok = make_changes(&reader, GLTF_POSITION);
        for (int i = 0; ok && i < run_count; i++) {
            ok = read_target(&reader, &runs[i], lmb_json_item(runs[i].primitive->targets, target));
        }
        ok = ok && keep_moving(&reader, &shape);
        shapes[mesh->shape_count++] = shape;
        lmb_arena_release(&arena);
    }
    mesh->shapes = shapes;
    return ok;
}
