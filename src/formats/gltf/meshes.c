#include "formats/gltf/meshes.h"

#include "base/limits.h"
#include "base/maths.h"
#include "formats/gltf/shapes.h"

#include <string.h>

typedef struct mesh_reader {
    gltf_document *gltf;
    lmb_arena *arena; /* released when the mesh is done */
    lmb_json json;
    lmb_source_mesh *mesh;
    int primitive_count, run_count;
    gltf_primitive *primitives;
    int *next_sharer; /* for each primitive, the next one of its run, or -1 */
    gltf_run *runs;
} mesh_reader;

/* Keeps the primitives that have triangles. */
static bool read_primitives(mesh_reader *reader) {
    gltf_document *gltf = reader->gltf;
    lmb_json list;
    if (!lmb_gltf_list(gltf, reader->json, "primitives", &list)) {
        return false;
    }
    const int count = lmb_json_count(list);
    if (!lmb_gltf_spend(gltf, list, (size_t)count, sizeof(gltf_primitive))) {
        return false;
    }
    reader->primitives = LMB_NEW(reader->arena, gltf_primitive, count);
    reader->next_sharer = LMB_NEW(reader->arena, int, count);
    reader->runs = LMB_NEW(reader->arena, gltf_run, count);
    if (!reader->primitives || !reader->next_sharer || !reader->runs) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        gltf_primitive *primitive = &reader->primitives[reader->primitive_count];
        if (!lmb_gltf_read_primitive(gltf, reader->arena, lmb_json_item(list, i), primitive)) {
            return false;
        }
        primitive->place = i;
        reader->primitive_count += primitive->index_count > 0;
        reader->mesh->index_count += primitive->index_count;
    }
    return reader->primitive_count == count ||
           lmb_source_omit(gltf->source, "geometry-dropped",
                           "mesh \"%s\" has points, lines or empty parts, which are left out",
                           reader->mesh->name);
}

/* ---- Sharing vertices ---- */

/* Numbers that are equal for two primitives just when their vertices are. */
static const void *vertex_key(const mesh_reader *reader, const gltf_primitive *primitive,
                              size_t *size) {
    static const char *const morphed[] = {GLTF_MORPHED_NAMES};
    const int target_count = lmb_json_count(primitive->targets);
    const size_t count = sizeof(gltf_uv_mapping) / sizeof(int) + GLTF_ATTRIBUTE_COUNT + 1 +
                         2 * (size_t)primitive->weight_set_count +
                         GLTF_MORPHED_COUNT * (size_t)target_count;
    int *key = LMB_NEW(reader->arena, int, count);
    if (!key) {
        return NULL;
    }
    int *at = key;
    for (int i = 0; i < GLTF_ATTRIBUTE_COUNT; i++) {
        *at++ = primitive->attributes[i].json.slot;
    }
    *at++ = primitive->weight_set_count;
    for (int i = 0; i < primitive->weight_set_count; i++) {
        *at++ = primitive->weight_sets[i].joints.json.slot;
        *at++ = primitive->weight_sets[i].weights.json.slot;
    }
    for (int i = 0; i < GLTF_MORPHED_COUNT * target_count; i++) {
        const lmb_json target = lmb_json_item(primitive->targets, i / GLTF_MORPHED_COUNT);
        *at = -1;
        if (!lmb_gltf_index(reader->gltf, target, morphed[i % GLTF_MORPHED_COUNT],
                            reader->gltf->accessors, at++)) {
            return NULL;
        }
    }
    memcpy(at, &primitive->uv_mapping, sizeof primitive->uv_mapping);
    *size = count * sizeof *key;
    return key;
}

static bool find_runs(mesh_reader *reader) {
    lmb_table first_of_key = {.arena = reader->arena};
    for (int i = 0; i < reader->primitive_count; i++) {
        const gltf_primitive *primitive = &reader->primitives[i];
        const bool is_flat = !primitive->attributes[GLTF_NORMAL].data;
        int first = i;
        if (!is_flat && !primitive->is_compressed) {
            size_t size = 0;
            const void *key = vertex_key(reader, primitive, &size);
            first = key ? lmb_table_add(&first_of_key, key, size, i) : -1;
        }
        if (first < 0) {
            return false;
        }
        if (first == i) {
            reader->next_sharer[i] = -1;
            reader->runs[reader->run_count++] =
                (gltf_run){.primitive = primitive, .is_flat = is_flat};
        } else {
            reader->next_sharer[i] = reader->next_sharer[first];
            reader->next_sharer[first] = i;
        }
    }
    return true;
}

/* Gives each corner a vertex of its own. */
static bool pick_corners(const mesh_reader *reader, gltf_run *run) {
    const gltf_primitive *primitive = run->primitive;
    run->vertex_count = primitive->index_count;
    run->picks = lmb_arena_copy(reader->arena, primitive->indices, (size_t)primitive->index_count,
                                sizeof(uint32_t));
    for (int i = 0; i < primitive->index_count; i++) {
        primitive->indices[i] = (uint32_t)(run->first_vertex + i);
    }
    return run->picks != NULL;
}

/* Keeps only the vertices that triangles use, in the file's order: some exporters put those of all
 * meshes in one accessor. */
static bool pick_used(const mesh_reader *reader, gltf_run *run) {
    const gltf_primitive *primitives = reader->primitives;
    const int first = (int)(run->primitive - primitives);
    uint32_t lowest = UINT32_MAX;
    uint32_t highest = 0;
    for (int p = first; p >= 0; p = reader->next_sharer[p]) {
        for (int i = 0; i < primitives[p].index_count; i++) {
            lowest = primitives[p].indices[i] < lowest ? primitives[p].indices[i] : lowest;
            highest = primitives[p].indices[i] > highest ? primitives[p].indices[i] : highest;
        }
    }
    const size_t span = (size_t)(highest - lowest) + 1;
    uint32_t *renumbered = lmb_gltf_spend(reader->gltf, reader->json, span, 2 * sizeof(uint32_t))
                               ? LMB_NEW(reader->arena, uint32_t, 2 * span)
                               : NULL;
    if (!renumbered) {
        return false;
    }
    uint32_t *picks = renumbered + span;
    for (int p = first; p >= 0; p = reader->next_sharer[p]) {
        for (int i = 0; i < primitives[p].index_count; i++) {
            renumbered[primitives[p].indices[i] - lowest] = 1;
        }
    }
    for (uint32_t i = 0; i < span; i++) {
        if (renumbered[i]) {
            renumbered[i] = (uint32_t)(run->first_vertex + run->vertex_count);
            picks[run->vertex_count++] = lowest + i;
        }
    }
    for (int p = first; p >= 0; p = reader->next_sharer[p]) {
        for (int i = 0; i < primitives[p].index_count; i++) {
            primitives[p].indices[i] = renumbered[primitives[p].indices[i] - lowest];
        }
    }
    run->picks = picks;
    return true;
}

/* Afterwards the primitives' indices count within the mesh. */
static bool pick_vertices(const mesh_reader *reader) {
    lmb_source_mesh *mesh = reader->mesh;
    for (gltf_run *run = reader->runs; run < reader->runs + reader->run_count; run++) {
        run->first_vertex = mesh->vertex_count;
        if (!(run->is_flat ? pick_corners(reader, run) : pick_used(reader, run))) {
            return false;
        }
        mesh->vertex_count += run->vertex_count;
        if (mesh->vertex_count > LMB_MAX_VERTICES) {
            return lmb_gltf_fail(reader->gltf, reader->json, LMB_ERROR_LIMIT,
                                 "has more than the limit of %d vertices", LMB_MAX_VERTICES);
        }
    }
    return true;
}

static bool join_parts(const mesh_reader *reader) {
    lmb_source_mesh *mesh = reader->mesh;
    lmb_arena *arena = &reader->gltf->source->arena;
    uint32_t *indices = LMB_NEW(arena, uint32_t, mesh->index_count);
    lmb_part *parts = LMB_NEW(arena, lmb_part, reader->primitive_count);
    if (!indices || !parts) {
        return false;
    }
    for (int i = 0, first = 0; i < reader->primitive_count; first += parts[i++].index_count) {
        const gltf_primitive *primitive = &reader->primitives[i];
        parts[i] = (lmb_part){primitive->material, first, primitive->index_count};
        memcpy(indices + first, primitive->indices,
               (size_t)primitive->index_count * sizeof *indices);
    }
    mesh->indices = indices;
    mesh->parts = parts;
    mesh->part_count = reader->primitive_count;
    return true;
}

/* ---- Attributes ---- */

static int count_runs_with(const mesh_reader *reader, gltf_attribute attribute) {
    int count = 0;
    for (int i = 0; i < reader->run_count; i++) {
        count += reader->runs[i].primitive->attributes[attribute].data != NULL;
    }
    return count;
}

/* `width` floats for each vertex of the mesh, with `filler` where the file gives none, or NULL. */
static void *join_attribute(const mesh_reader *reader, gltf_attribute attribute, int width,
                            float filler) {
    gltf_document *gltf = reader->gltf;
    const size_t count = (size_t)reader->mesh->vertex_count * (size_t)width;
    float *values = lmb_gltf_spend(gltf, reader->json, count, sizeof(float))
                        ? LMB_NEW(&gltf->source->arena, float, count)
                        : NULL;
    for (size_t i = 0; values && filler != 0 && i < count; i++) {
        values[i] = filler;
    }
    for (const gltf_run *run = reader->runs; values && run < reader->runs + reader->run_count;
         run++) {
        const gltf_array *array = &run->primitive->attributes[attribute];
        if (array->data && !lmb_gltf_gather(gltf, array, run->picks, run->vertex_count,
                                            values + run->first_vertex * width, width)) {
            return NULL;
        }
    }
    return values;
}

static bool join_normals(const mesh_reader *reader) {
    lmb_vec3 *normals = join_attribute(reader, GLTF_NORMAL, 3, 0);
    for (const gltf_run *run = reader->runs; normals && run < reader->runs + reader->run_count;
         run++) {
        const int end = run->first_vertex + run->vertex_count;
        for (int i = run->first_vertex; run->is_flat && i < end; i += 3) {
            normals[i] = normals[i + 1] = normals[i + 2] =
                lmb_gltf_flat_normal(&reader->mesh->positions[i], (lmb_vec3){0, 1, 0});
        }
    }
    reader->mesh->normals = normals;
    return normals != NULL;
}

static bool join_uvs(const mesh_reader *reader) {
    lmb_vec2 *uvs = join_attribute(reader, GLTF_UV, 2, 0);
    for (const gltf_run *run = reader->runs; uvs && run < reader->runs + reader->run_count; run++) {
        const float(*rows)[3] = run->primitive->uv_mapping.rows;
        for (int i = run->first_vertex; i < run->first_vertex + run->vertex_count; i++) {
            uvs[i] = (lmb_vec2){rows[0][0] * uvs[i].x + rows[0][1] * uvs[i].y + rows[0][2],
                                rows[1][0] * uvs[i].x + rows[1][1] * uvs[i].y + rows[1][2]};
        }
    }
    reader->mesh->uvs = uvs;
    return uvs != NULL;
}

static bool join_attributes(const mesh_reader *reader) {
    lmb_source_mesh *mesh = reader->mesh;
    mesh->positions = join_attribute(reader, GLTF_POSITION, 3, 0);
    bool ok = mesh->positions && join_normals(reader) &&
              (count_runs_with(reader, GLTF_UV) == 0 || join_uvs(reader));
    /* If only some primitives have tangents, repair makes them for all. */
    if (ok && count_runs_with(reader, GLTF_TANGENT) == reader->run_count) {
        mesh->tangents = join_attribute(reader, GLTF_TANGENT, 4, 0);
        ok = mesh->tangents != NULL;
    }
    if (ok && count_runs_with(reader, GLTF_COLOR) > 0) {
        mesh->colors = join_attribute(reader, GLTF_COLOR, 4, 1);
        ok = mesh->colors != NULL;
    }
    return ok;
}

/* ---- Weights ---- */

/* Appends the influences that one set gives a vertex. A slot of no weight may name any joint. */
static bool append_influences(const gltf_document *gltf, const gltf_weight_set *set, uint32_t pick,
                              lmb_influence *influences, uint32_t *count) {
    float joints[4];
    float weights[4];
    if (!lmb_gltf_gather(gltf, &set->joints, &pick, 1, joints, 4) ||
        !lmb_gltf_gather(gltf, &set->weights, &pick, 1, weights, 4)) {
        return false;
    }
    for (int i = 0; i < 4; i++) {
        if (weights[i] == 0) {
            continue;
        }
        if (joints[i] < 0 || joints[i] >= (float)LMB_MAX_BINDS) {
            return lmb_gltf_damaged(gltf, set->joints.json, "element %u names a joint out of range",
                                    (unsigned)pick);
        }
        influences[(*count)++] = (lmb_influence){(int)joints[i], weights[i]};
    }
    return true;
}

static bool join_weights(const mesh_reader *reader, gltf_mesh *out) {
    gltf_document *gltf = reader->gltf;
    const gltf_run *end = reader->runs + reader->run_count;
    size_t slot_count = 0;
    for (const gltf_run *run = reader->runs; run < end; run++) {
        slot_count += 4 * (size_t)run->primitive->weight_set_count * (size_t)run->vertex_count;
    }
    if (slot_count == 0) {
        return true;
    }
    if (!lmb_gltf_spend(gltf, reader->json, slot_count, sizeof(lmb_influence))) {
        return false;
    }
    uint32_t *starts = LMB_NEW(&gltf->source->arena, uint32_t, out->mesh.vertex_count + 1);
    lmb_influence *influences = LMB_NEW(reader->arena, lmb_influence, slot_count);
    uint32_t count = 0;
    bool ok = starts && influences;
    for (const gltf_run *run = reader->runs; ok && run < end; run++) {
        for (int i = 0; ok && i < run->vertex_count; i++) {
            for (int set = 0; ok && set < run->primitive->weight_set_count; set++) {
                ok = append_influences(gltf, &run->primitive->weight_sets[set], run->picks[i],
                                       influences, &count);
            }
            starts[run->first_vertex + i + 1] = count;
        }
    }
    if (!ok) {
        return false;
    }
    for (uint32_t i = 0; i < count; i++) {
        out->binds_needed = lmb_max_int(out->binds_needed, influences[i].bind + 1);
    }
    out->mesh.influence_starts = starts;
    out->mesh.influences =
        lmb_arena_copy(&gltf->source->arena, influences, count, sizeof *influences);
    return out->mesh.influences != NULL;
}

/* So that the writer can put edited weights back among the file's own attributes. */
static bool map_vertices(const mesh_reader *reader, gltf_mesh *out) {
    lmb_arena *arena = &reader->gltf->source->arena;
    out->maps = LMB_NEW(arena, gltf_vertex_map, reader->primitive_count);
    for (const gltf_run *run = reader->runs; out->maps && run < reader->runs + reader->run_count;
         run++) {
        if (run->primitive->weight_set_count == 0) {
            continue;
        }
        const uint32_t *picks =
            lmb_arena_copy(arena, run->picks, (size_t)run->vertex_count, sizeof *picks);
        if (!picks) {
            return false;
        }
        for (int p = (int)(run->primitive - reader->primitives); p >= 0;
             p = reader->next_sharer[p]) {
            out->maps[out->map_count++] = (gltf_vertex_map){
                reader->primitives[p].place, run->primitive->attributes[GLTF_POSITION].count,
                run->first_vertex, run->vertex_count, picks};
        }
    }
    return out->maps != NULL;
}

bool lmb_gltf_read_mesh(gltf_document *gltf, lmb_json json, gltf_mesh *mesh) {
    *mesh = (gltf_mesh){.mesh = {.name = lmb_gltf_name(gltf, json), .joint = -1}};
    lmb_arena arena = lmb_arena_like(gltf->scratch);
    mesh_reader reader = {.gltf = gltf, .arena = &arena, .json = json, .mesh = &mesh->mesh};
    const bool ok =
        mesh->mesh.name && read_primitives(&reader) &&
        (reader.primitive_count == 0 ||
         (find_runs(&reader) && pick_vertices(&reader) && join_parts(&reader) &&
          join_attributes(&reader) && join_weights(&reader, mesh) && map_vertices(&reader, mesh) &&
          lmb_gltf_read_shapes(gltf, json, reader.runs, reader.run_count, &mesh->mesh)));
    lmb_arena_release(&arena);
    return ok;
}
