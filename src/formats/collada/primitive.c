#include "formats/collada/primitive.h"

#include "base/assert.h"
#include "base/limits.h"
#include "base/maths.h"
#include "formats/material.h"
#include "formats/polygon.h"

#include <string.h>

enum {
    MOST_CORNER_INDICES = 256,
    WORK_PER_INDEX = 4
};

static const char *const semantic_names[DAE_SEMANTIC_COUNT] = {"POSITION", "NORMAL", "TEXCOORD",
                                                               "COLOR"};
static const int semantic_widths[DAE_SEMANTIC_COUNT] = {3, 3, 2, 4};

const dae_element *lmb_dae_next_primitive(dae_document *dae, const dae_element *element) {
    static const char *const names[] = {"triangles", "polylist", "polygons", "tristrips",
                                        "trifans"};
    for (; element; element = element->next) {
        dae->work_left--;
        for (int i = 0; i < LMB_COUNT_OF(names); i++) {
            if (lmb_xml_is(element, names[i])) {
                return element;
            }
        }
    }
    return NULL;
}

/* ---- Inputs ---- */

bool lmb_dae_read_points(dae_document *dae, const dae_element *mesh, dae_accessor *points) {
    const dae_element *input = lmb_dae_input(dae, lmb_dae_child(dae, mesh, "vertices"), "POSITION");
    return input ? lmb_dae_access(dae, input, DAE_FLOATS, 3, points)
                 : lmb_dae_damaged(dae, mesh, "has no <vertices> with a POSITION");
}

/* The texture coordinates of that set, or else the first input of the semantic. */
static const dae_element *choose_input(dae_document *dae, const dae_element *primitive,
                                       dae_semantic semantic, int uv_set) {
    DAE_FOR_EACH (input, dae, semantic == DAE_TEXCOORD ? primitive : NULL, "input") {
        if (lmb_dae_attribute_is(input, "semantic", "TEXCOORD") &&
            lmb_dae_number(lmb_dae_attribute_text(input, "set"), -2) == uv_set) {
            return input;
        }
    }
    return lmb_dae_input(dae, primitive, semantic_names[semantic]);
}

/* `indexer` is the input whose offset it goes by. */
static bool add_input(dae_document *dae, dae_semantic semantic, const dae_element *input,
                      const dae_element *indexer, dae_corners *corners) {
    if (corners->input_count == DAE_MOST_INPUTS) {
        corners->loses_sets = true;
        return true;
    }
    const int at = corners->input_count++;
    corners->semantics[at] = semantic;
    return lmb_dae_access(dae, input, DAE_FLOATS, semantic_widths[semantic],
                          &corners->inputs[at]) &&
           lmb_dae_count(dae, indexer, "offset", &corners->offsets[at]);
}

static bool add_further_sets(dae_document *dae, dae_semantic semantic, int uv_set,
                             dae_corners *corners) {
    const dae_element *first = choose_input(dae, corners->element, semantic, uv_set);
    DAE_FOR_EACH (input, dae, corners->element, "input") {
        if (input != first && lmb_dae_attribute_is(input, "semantic", semantic_names[semantic]) &&
            !add_input(dae, semantic, input, input, corners)) {
            return false;
        }
    }
    return true;
}

static bool read_inputs(dae_document *dae, int uv_set, dae_corners *corners) {
    const dae_element *primitive = corners->element;
    DAE_FOR_EACH (input, dae, primitive, "input") {
        int offset = 0;
        if (!lmb_dae_count(dae, input, "offset", &offset)) {
            return false;
        }
        corners->stride = lmb_max_int(corners->stride, offset + 1);
    }
    const dae_element *by_point = lmb_dae_input(dae, primitive, "VERTEX");
    if (!by_point || corners->stride > MOST_CORNER_INDICES) {
        return lmb_dae_damaged(dae, primitive, "needs a VERTEX input, and offsets under %d",
                               MOST_CORNER_INDICES);
    }
    if (!lmb_dae_read_points(dae, primitive->parent, &corners->inputs[DAE_POSITION]) ||
        !lmb_dae_count(dae, by_point, "offset", &corners->offsets[DAE_POSITION])) {
        return false;
    }
    const dae_element *vertices = lmb_dae_child(dae, primitive->parent, "vertices");
    corners->input_count = DAE_NORMAL;
    for (int i = DAE_NORMAL; i < DAE_SEMANTIC_COUNT; i++) {
        const dae_element *own = choose_input(dae, primitive, (dae_semantic)i, uv_set);
        const dae_element *input = own ? own : lmb_dae_input(dae, vertices, semantic_names[i]);
        if (!add_input(dae, (dae_semantic)i, input, own ? own : by_point, corners)) {
            return false;
        }
    }
    return add_further_sets(dae, DAE_TEXCOORD, uv_set, corners) &&
           add_further_sets(dae, DAE_COLOR, uv_set, corners);
}

/* ---- Corners ---- */

/* The <p> that a child of a primitive is or, for a polygon with holes, holds; or NULL. */
static const dae_element *outline_of(dae_document *dae, const dae_element *child) {
    return lmb_xml_is(child, "p")    ? child
           : lmb_xml_is(child, "ph") ? lmb_dae_child(dae, child, "p")
                                     : NULL;
}

/* Joins all the lists of indices, and counts each as a polygon. With no room yet, it only counts.
 */
static bool gather_lists(dae_document *dae, dae_corners *corners, int *indices, int *sizes) {
    corners->count = corners->polygon_count = 0;
    for (const dae_element *child = corners->element->first_child; child; child = child->next) {
        const dae_element *outline = outline_of(dae, child);
        dae_array list;
        if (!lmb_dae_array(dae, outline, DAE_INTS, &list) ||
            !lmb_dae_spend(dae, child, 1 + list.count)) {
            return false;
        }
        if (list.count == 0) {
            continue;
        }
        if (list.count % corners->stride != 0) {
            return lmb_dae_damaged(dae, outline, "has %d indices, which do not come in sets of %d",
                                   list.count, corners->stride);
        }
        if (indices) {
            memcpy(indices + corners->count * corners->stride, list.ints,
                   (size_t)list.count * sizeof *indices);
            sizes[corners->polygon_count] = list.count / corners->stride;
        }
        corners->count += list.count / corners->stride;
        corners->polygon_count++;
    }
    return true;
}

static bool read_polygon_sizes(dae_document *dae, dae_corners *corners) {
    const dae_element *primitive = corners->element;
    const dae_element *vcount = lmb_dae_child(dae, primitive, "vcount");
    if (lmb_xml_is(primitive, "triangles") || (lmb_xml_is(primitive, "polylist") && !vcount)) {
        corners->polygon_count = corners->count / 3;
        corners->polygon_sizes = NULL;
        return corners->count % 3 == 0 ||
               lmb_dae_damaged(dae, primitive, "has %d corners, which do not come in threes",
                               corners->count);
    }
    if (!lmb_xml_is(primitive, "polylist")) {
        return true;
    }
    dae_array sizes;
    if (!lmb_dae_array(dae, vcount, DAE_INTS, &sizes) || !lmb_dae_spend(dae, vcount, sizes.count)) {
        return false;
    }
    int64_t total = 0;
    for (int i = 0; i < sizes.count; i++) {
        total += sizes.ints[i] >= 0 ? sizes.ints[i] : INT32_MAX;
    }
    corners->polygon_count = sizes.count;
    corners->polygon_sizes = sizes.ints;
    return total == corners->count ||
           lmb_dae_damaged(dae, vcount, "does not add up to the %d corners that there are",
                           corners->count);
}

/* Exporters write -1 for a corner that has no normal or texture coordinate, and list an empty
 * source for a mesh that has none. */
static bool check_indices(dae_document *dae, const dae_corners *corners) {
    for (int input = 0; input < corners->input_count; input++) {
        const int count = corners->inputs[input].count;
        for (int i = 0; (count > 0 || input == DAE_POSITION) && i < corners->count; i++) {
            const int index = lmb_dae_corner_index(corners, i, input);
            if (index >= count || (index < 0 && input == DAE_POSITION)) {
                return lmb_dae_damaged(dae, corners->element, "uses %s %d, but there are %d",
                                       semantic_names[corners->semantics[input]], index, count);
            }
        }
    }
    return true;
}

bool lmb_dae_read_corners(dae_document *dae, const dae_element *primitive, int uv_set,
                          lmb_arena *arena, dae_corners *corners) {
    *corners = (dae_corners){.element = primitive};
    if (lmb_dae_text(lmb_dae_descendant(dae, primitive, "p")).length == 0) {
        return true;
    }
    if (!read_inputs(dae, uv_set, corners) || !gather_lists(dae, corners, NULL, NULL)) {
        return false;
    }
    if (corners->count > LMB_MAX_INDICES / 3) {
        return lmb_dae_fail(dae, primitive, LMB_ERROR_LIMIT,
                            "has more than the limit of %d corners", LMB_MAX_INDICES / 3);
    }
    int *indices = LMB_NEW(arena, int, corners->count * corners->stride);
    int *sizes = LMB_NEW(arena, int, corners->polygon_count);
    corners->indices = indices;
    corners->polygon_sizes = sizes;
    return indices && sizes && gather_lists(dae, corners, indices, sizes) &&
           read_polygon_sizes(dae, corners) && check_indices(dae, corners);
}

/* Leaves `values` if the corner has none, or none that are finite. */
static void read_shading(const dae_corners *corners, int corner, int input, float *values) {
    const int index = lmb_dae_corner_index(corners, corner, input);
    const size_t width = (size_t)semantic_widths[corners->semantics[input]];
    if (corners->inputs[input].count > 0 && index >= 0) {
        float read[4];
        memcpy(read, values, width * sizeof *read);
        lmb_dae_item(&corners->inputs[input], index, (int)width, read);
        if (lmb_all_finite(read, width)) {
            memcpy(values, read, width * sizeof *read);
        }
    }
}

lmb_vec3 lmb_dae_corner_normal(const dae_corners *corners, int corner) {
    float normal[3] = {0};
    read_shading(corners, corner, DAE_NORMAL, normal);
    return lmb_vec3_normalize((lmb_vec3){normal[0], normal[1], normal[2]}, (lmb_vec3){0});
}

/* ---- Vertices ---- */

static lmb_vec2 corner_uv(const dae_corners *corners, int corner, int input) {
    float uv[2] = {0};
    read_shading(corners, corner, input, uv);
    return (lmb_vec2){uv[0], uv[1]};
}

static lmb_vec4 corner_color(const dae_corners *corners, int corner, int input) {
    float color[4] = {1, 1, 1, 1};
    read_shading(corners, corner, input, color);
    return lmb_linear_color((lmb_vec3){color[0], color[1], color[2]}, color[3]);
}

/* All that tells one vertex from another. It has no padding, so that it can be a table's key. */
typedef struct vertex_key {
    uint64_t sets; /* a hash of its colours and further coordinates, to keep it short */
    int64_t point;
    float position[3];
    lmb_vec3 normal;
    lmb_vec2 uv;
} vertex_key;

static uint64_t hash_sets(const dae_corners *corners, int corner) {
    uint64_t hash = 0;
    for (int input = DAE_COLOR; input < corners->input_count; input++) {
        if (corners->inputs[input].count > 0) {
            float values[4] = {0};
            read_shading(corners, corner, input, values);
            hash = lmb_hash(values, sizeof values, hash);
        }
    }
    return hash;
}

typedef struct surface_builder {
    dae_document *dae;
    const dae_corners *corners;
    lmb_arena *arena;
    lmb_source_mesh *mesh;
    vertex_key *vertices;
    int *vertex_corners;
    uint32_t *corner_vertices;
} surface_builder;

static bool weld(surface_builder *builder, bool keeps_points) {
    const dae_corners *corners = builder->corners;
    lmb_table known = {.arena = builder->arena};
    builder->vertices = LMB_NEW(builder->arena, vertex_key, corners->count);
    builder->vertex_corners = LMB_NEW(builder->arena, int, corners->count);
    builder->corner_vertices = LMB_NEW(builder->arena, uint32_t, corners->count);
    if (!builder->vertices || !builder->vertex_corners || !builder->corner_vertices) {
        return false;
    }
    for (int i = 0; i < corners->count; i++) {
        const int point = lmb_dae_corner_index(corners, i, DAE_POSITION);
        vertex_key *key = &builder->vertices[known.count];
        *key = (vertex_key){.sets = hash_sets(corners, i),
                            .point = keeps_points ? point : 0,
                            .normal = lmb_dae_corner_normal(corners, i),
                            .uv = corner_uv(corners, i, DAE_TEXCOORD)};
        lmb_dae_item(&corners->inputs[DAE_POSITION], point, 3, key->position);
        if (!lmb_all_finite(key->position, 3)) {
            return lmb_dae_damaged(builder->dae, corners->inputs[DAE_POSITION].source,
                                   "has a position that is not finite");
        }
        const int vertex = lmb_table_add(&known, key, sizeof *key, (int)known.count);
        if (vertex < 0) {
            return false;
        }
        builder->corner_vertices[i] = (uint32_t)vertex;
        builder->vertex_corners[vertex] = i;
    }
    builder->mesh->vertex_count = (int)known.count;
    return true;
}

/* Only the first set of coordinates is tiled, since only it has textures. */
static bool fill_set(const surface_builder *builder, int input, const dae_binding *tiling,
                     lmb_source_vertex_set *set) {
    const dae_corners *corners = builder->corners;
    lmb_arena *kept = &builder->dae->source->arena;
    const int count = builder->mesh->vertex_count;
    if (corners->inputs[input].count == 0) {
        return true;
    }
    if (corners->semantics[input] == DAE_COLOR) {
        lmb_vec4 *colors = LMB_NEW(kept, lmb_vec4, count);
        for (int i = 0; colors && i < count; i++) {
            colors[i] = corner_color(corners, builder->vertex_corners[i], input);
        }
        set->colors = colors;
        return colors != NULL;
    }
    lmb_vec2 *uvs = LMB_NEW(kept, lmb_vec2, count);
    for (int i = 0; uvs && i < count; i++) {
        const lmb_vec2 uv = corner_uv(corners, builder->vertex_corners[i], input);
        uvs[i] = (lmb_vec2){uv.x * tiling->repeat.x + tiling->offset.x,
                            1 - (uv.y * tiling->repeat.y + tiling->offset.y)};
    }
    set->uvs = uvs;
    return uvs != NULL;
}

static bool fill_sets(const surface_builder *builder, const dae_binding *binding) {
    static const dae_binding untiled = {.repeat = {1, 1}};
    const dae_corners *corners = builder->corners;
    lmb_source_mesh *mesh = builder->mesh;
    lmb_source_vertex_set first = {0};
    lmb_source_vertex_set *sets = LMB_NEW(&builder->dae->source->arena, lmb_source_vertex_set,
                                          corners->input_count - DAE_SEMANTIC_COUNT);
    bool ok = sets && fill_set(builder, DAE_TEXCOORD, binding, &first) &&
              fill_set(builder, DAE_COLOR, binding, &first);
    for (int input = DAE_SEMANTIC_COUNT; ok && input < corners->input_count; input++) {
        ok = fill_set(builder, input, &untiled, &sets[mesh->vertex_set_count]);
        mesh->vertex_set_count += corners->inputs[input].count > 0;
    }
    mesh->uvs = first.uvs;
    mesh->colors = first.colors;
    mesh->vertex_sets = sets;
    return ok;
}

static bool fill_vertices(const surface_builder *builder) {
    lmb_arena *kept = &builder->dae->source->arena;
    lmb_source_mesh *mesh = builder->mesh;
    const int count = mesh->vertex_count;
    const int normal_count = builder->corners->inputs[DAE_NORMAL].count > 0 ? count : 0;
    lmb_vec3 *positions = LMB_NEW(kept, lmb_vec3, count);
    lmb_vec3 *normals = LMB_NEW(kept, lmb_vec3, normal_count);
    if (!positions || !normals) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        const vertex_key *key = &builder->vertices[i];
        positions[i] = (lmb_vec3){key->position[0], key->position[1], key->position[2]};
        if (i < normal_count) {
            normals[i] = key->normal;
        }
    }
    mesh->positions = positions;
    mesh->normals = normal_count > 0 ? normals : NULL;
    return true;
}

/* ---- Triangles ---- */

static int polygon_size(const dae_corners *corners, int polygon) {
    return corners->polygon_sizes ? corners->polygon_sizes[polygon] : 3;
}

/* Every other triangle of a strip runs the other way. */
static void unroll(bool is_strip, int size, uint32_t *triangles) {
    for (uint32_t i = 0; i + 2 < (uint32_t)size; i++) {
        triangles[3 * i] = is_strip ? i + i % 2 : 0;
        triangles[3 * i + 1] = is_strip ? i + 1 - i % 2 : i + 1;
        triangles[3 * i + 2] = i + 2;
    }
}

static bool fill_triangles(const surface_builder *builder, int material) {
    const dae_corners *corners = builder->corners;
    lmb_source_mesh *mesh = builder->mesh;
    for (int i = 0; i < corners->polygon_count; i++) {
        mesh->index_count += 3 * lmb_max_int(polygon_size(corners, i) - 2, 0);
    }
    uint32_t *indices = LMB_NEW(&builder->dae->source->arena, uint32_t, mesh->index_count);
    lmb_part *part = LMB_NEW(&builder->dae->source->arena, lmb_part, 1);
    if (!indices || !part) {
        return false;
    }
    *part = (lmb_part){material, 0, mesh->index_count};
    mesh->indices = indices;
    mesh->parts = part;
    mesh->part_count = 1;
    const bool is_strip = lmb_xml_is(corners->element, "tristrips");
    const bool is_fan = lmb_xml_is(corners->element, "trifans");
    lmb_triangulator triangulator = {.arena = builder->arena};
    const uint32_t *vertices = builder->corner_vertices;
    for (int i = 0; i < corners->polygon_count; i++) {
        const int size = polygon_size(corners, i);
        if (is_strip || is_fan) {
            unroll(is_strip, size, indices);
        } else if (!lmb_triangulate(&triangulator, mesh->positions, vertices, size, indices)) {
            return false;
        }
        for (int k = 0; k < 3 * (size - 2); k++, indices++) {
            *indices = vertices[*indices];
        }
        vertices += size;
    }
    LMB_ASSERT(indices == mesh->indices + mesh->index_count);
    return true;
}

bool lmb_dae_build_surface(dae_document *dae, const dae_corners *corners,
                           const dae_binding *binding, bool keeps_points, lmb_arena *arena,
                           lmb_source_mesh *mesh, const int **vertex_corners) {
    surface_builder builder = {.dae = dae, .corners = corners, .arena = arena, .mesh = mesh};
    const bool is_built =
        lmb_dae_spend(dae, corners->element,
                      WORK_PER_INDEX * (int64_t)corners->count * corners->input_count) &&
        weld(&builder, keeps_points) && fill_vertices(&builder) && fill_sets(&builder, binding) &&
        fill_triangles(&builder, binding->material);
    *vertex_corners = builder.vertex_corners;
    return is_built;
}
