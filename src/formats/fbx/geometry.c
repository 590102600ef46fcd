#include "formats/fbx/geometry.h"

#include "base/limits.h"
#include "base/maths.h"
#include "formats/fbx/element.h"
#include "formats/material.h"
#include "formats/polygon.h"

enum {
    /* A corner looks for its like among this many vertices of its point. Missing one is harmless.
     */
    WELD_SEARCH = 24,
    MOST_FURTHER_SETS = 7 /* of each kind */
};

/* What tells the vertices of one point apart. All floats, so that it can be compared whole. */
typedef struct shading {
    float normal[3], uv[2], color[4];
} shading;

typedef struct builder {
    const fbx_scene *scene;
    const fbx_record *record;
    const fbx_uv_choice *choice;
    lmb_arena *scratch;

    fbx_corner sizes;
    lmb_vec3 *points;
    uint32_t *corner_points;
    int *polygon_starts; /* with one more, for the end */
    fbx_element normals, uvs, colors, slots;
    int further_count;
    bool loses_sets;
    fbx_element further[2 * MOST_FURTHER_SETS]; /* sets of texture coordinates, then of colours */

    int vertex_count;
    shading *shadings;
    fbx_corner *corners; /* the first of each vertex, if there are further sets */
    int *first_vertex, *next_vertex, *point_of_vertex;
} builder;

static bool read_points(builder *build) {
    fbx_file *file = build->scene->file;
    fbx_array numbers;
    if (!lmb_fbx_child_array(file, build->record, "Vertices", FBX_FLOATS, build->scratch,
                             &numbers)) {
        return false;
    }
    if (numbers.count % 3 != 0 || !lmb_all_finite(numbers.floats, (size_t)numbers.count)) {
        return lmb_fbx_damaged(file, numbers.record->name, "Vertices %s",
                               numbers.count % 3 ? "has numbers that do not come in threes"
                                                 : "has a number that is not finite");
    }
    const int count = build->sizes.by[FBX_BY_POINT] = numbers.count / 3;
    build->points = LMB_NEW(build->scratch, lmb_vec3, count);
    build->first_vertex = LMB_NEW(build->scratch, int, count);
    if (!build->points || !build->first_vertex) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        build->points[i] = lmb_fbx_point(&build->scene->space, &numbers.floats[3 * i]);
        build->first_vertex[i] = -1;
    }
    return true;
}

/* The last corner of a polygon has its bits inverted. */
static bool read_polygons(builder *build) {
    fbx_file *file = build->scene->file;
    fbx_array corners;
    if (!lmb_fbx_child_array(file, build->record, "PolygonVertexIndex", FBX_INTS, build->scratch,
                             &corners)) {
        return false;
    }
    if (corners.count > LMB_MAX_INDICES / 3) {
        return lmb_fbx_fail(file, corners.record->name, LMB_ERROR_LIMIT,
                            "a mesh has more than the limit of %d corners", LMB_MAX_INDICES / 3);
    }
    build->polygon_starts = lmb_fbx_spend(file, build->record, 16 * (int64_t)corners.count)
                                ? LMB_NEW(build->scratch, int, corners.count + 1)
                                : NULL;
    if (!build->polygon_starts) {
        return false;
    }
    int polygon = 0;
    for (int i = 0; i < corners.count; i++) {
        const int point = corners.ints[i] < 0 ? ~corners.ints[i] : corners.ints[i];
        if (point >= build->sizes.by[FBX_BY_POINT]) {
            return lmb_fbx_damaged(file, corners.record->name,
                                   "polygon %d uses vertex %d, but there are only %d", polygon,
                                   point, build->sizes.by[FBX_BY_POINT]);
        }
        if (corners.ints[i] < 0 || i + 1 == corners.count) {
            build->polygon_starts[++polygon] = i + 1;
        }
        corners.ints[i] = point;
    }
    build->corner_points = corners.bits;
    build->sizes.by[FBX_BY_CORNER] = corners.count;
    build->sizes.by[FBX_BY_POLYGON] = polygon;
    return true;
}

static const fbx_record *find_uvs(const builder *build) {
    fbx_file *file = build->scene->file;
    const fbx_record *first = lmb_fbx_child(file, build->record, "LayerElementUV");
    const fbx_record *named = build->choice->set.length > 0 ? first : NULL;
    while (named && !lmb_same_text(lmb_fbx_child_string(file, named, "Name"), build->choice->set)) {
        named = lmb_fbx_sibling(file, named);
    }
    return named ? named : first;
}

/* A colour set that nobody painted is all black or all white, and must not darken the mesh. */
static bool is_unpainted(const fbx_element *colors) {
    for (int i = 0; i < 4 * colors->count; i++) {
        const float *values = colors->values.floats;
        if (i % 4 < 3 && (values[i] != values[0] || (values[0] != 0 && values[0] != 1))) {
            return false;
        }
    }
    return true;
}

/* All the sets of a kind but the one that is `used`. */
static bool read_further(builder *build, const char *kind, const fbx_record *used, int width) {
    fbx_file *file = build->scene->file;
    int count = 0;
    for (const fbx_record *set = lmb_fbx_child(file, build->record, kind); set;
         set = lmb_fbx_sibling(file, set)) {
        if (set != used && count++ == MOST_FURTHER_SETS) {
            build->loses_sets = true;
            return true;
        }
        fbx_element *element = &build->further[build->further_count];
        if (set != used && !lmb_fbx_read_element(file, set, width == 2 ? "UV" : "Colors",
                                                 width == 2 ? "UVIndex" : "ColorIndex", width,
                                                 &build->sizes, build->scratch, element)) {
            return false;
        }
        build->further_count += set != used && element->count > 0;
    }
    return true;
}

static bool read_elements(builder *build) {
    fbx_file *file = build->scene->file;
    const fbx_record *record = build->record;
    const fbx_corner *sizes = &build->sizes;
    lmb_arena *arena = build->scratch;
    if (!lmb_fbx_read_element(file, lmb_fbx_child(file, record, "LayerElementNormal"), "Normals",
                              "NormalsIndex", 3, sizes, arena, &build->normals) ||
        !lmb_fbx_read_element(file, find_uvs(build), "UV", "UVIndex", 2, sizes, arena,
                              &build->uvs) ||
        !lmb_fbx_read_element(file, lmb_fbx_child(file, record, "LayerElementColor"), "Colors",
                              "ColorIndex", 4, sizes, arena, &build->colors) ||
        !lmb_fbx_read_element(file, lmb_fbx_child(file, record, "LayerElementMaterial"),
                              "Materials", NULL, 1, sizes, arena, &build->slots)) {
        return false;
    }
    build->colors.count = is_unpainted(&build->colors) ? 0 : build->colors.count;
    return read_further(build, "LayerElementUV", find_uvs(build), 2) &&
           read_further(build, "LayerElementColor",
                        lmb_fbx_child(file, record, "LayerElementColor"), 4);
}

static int slot_of(const builder *build, int polygon) {
    const int first = build->polygon_starts[polygon];
    const fbx_corner corner = {{(int)build->corner_points[first], first, polygon, 0}};
    return lmb_fbx_element_number(&build->slots, &corner, build->choice->slot_count);
}

static shading shade(const builder *build, const fbx_corner *corner, lmb_vec4 tiling) {
    shading made = {.color = {1, 1, 1, 1}};
    const float *normal = lmb_fbx_element_at(&build->normals, corner);
    const float *uv = lmb_fbx_element_at(&build->uvs, corner);
    const float *color = lmb_fbx_element_at(&build->colors, corner);
    if (normal) {
        memcpy(made.normal, normal, sizeof made.normal);
    }
    if (uv) {
        made.uv[0] = uv[0] * tiling.x + tiling.z;
        made.uv[1] = 1 - (uv[1] * tiling.y + tiling.w);
    }
    if (color) {
        memcpy(made.color, color, sizeof made.color);
    }
    return made;
}

static bool all_near(const float *a, const float *b, int count, float reach) {
    for (int i = 0; i < count; i++) {
        if (fabsf(a[i] - b[i]) > reach) {
            return false;
        }
    }
    return true;
}

/* The normals of one smooth point often differ in their last digits. */
static bool is_alike(const shading *a, const shading *b) {
    return all_near(a->uv, b->uv, 2, 0) && all_near(a->normal, b->normal, 3, 1e-5F) &&
           all_near(a->color, b->color, 4, 0);
}

static const float *further_at(const fbx_element *element, const fbx_corner *corner) {
    static const float unset[] = {0, 0, 1, 1, 1, 1}; /* coordinates, then a colour */
    const float *value = lmb_fbx_element_at(element, corner);
    return value ? value : unset + element->width - 2;
}

static bool is_alike_further(const builder *build, int vertex, const fbx_corner *corner) {
    bool alike = true;
    for (const fbx_element *set = build->further;
         alike && set < build->further + build->further_count; set++) {
        alike = all_near(further_at(set, &build->corners[vertex]), further_at(set, corner),
                         set->width, 0);
    }
    return alike;
}

static uint32_t vertex_of(builder *build, int polygon, int index, int slot) {
    const int point = (int)build->corner_points[index];
    const fbx_corner corner = {{point, index, polygon, 0}};
    const shading wanted = shade(build, &corner, build->choice->tilings[slot]);
    int vertex = build->first_vertex[point];
    for (int i = 0; vertex >= 0 && i < WELD_SEARCH; i++, vertex = build->next_vertex[vertex]) {
        if (is_alike(&build->shadings[vertex], &wanted) &&
            is_alike_further(build, vertex, &corner)) {
            return (uint32_t)vertex;
        }
    }
    vertex = build->vertex_count++;
    build->shadings[vertex] = wanted;
    if (build->further_count > 0) {
        build->corners[vertex] = corner;
    }
    build->point_of_vertex[vertex] = point;
    build->next_vertex[vertex] = build->first_vertex[point];
    build->first_vertex[point] = vertex;
    return (uint32_t)vertex;
}

/* One part for each slot that has triangles. Returns where each slot's indices start, or NULL. */
static int *make_parts(const builder *build, lmb_source_mesh *mesh) {
    const int slot_count = build->choice->slot_count;
    int *starts = LMB_NEW(build->scratch, int, slot_count);
    lmb_part *parts = LMB_NEW(&build->scene->source->arena, lmb_part, slot_count);
    if (!starts || !parts) {
        return NULL;
    }
    for (int i = 0; i < build->sizes.by[FBX_BY_POLYGON]; i++) {
        const int corners = build->polygon_starts[i + 1] - build->polygon_starts[i];
        starts[slot_of(build, i)] += 3 * lmb_max_int(corners - 2, 0);
    }
    for (int slot = 0; slot < slot_count; slot++) {
        const int count = starts[slot];
        starts[slot] = mesh->index_count;
        if (count > 0) {
            parts[mesh->part_count++] = (lmb_part){slot, mesh->index_count, count};
        }
        mesh->index_count += count;
    }
    mesh->parts = parts;
    return starts;
}

static bool make_triangles(builder *build, lmb_source_mesh *mesh) {
    const int corner_count = build->sizes.by[FBX_BY_CORNER];
    int *starts = make_parts(build, mesh);
    uint32_t *indices = LMB_NEW(&build->scene->source->arena, uint32_t, mesh->index_count);
    uint32_t *vertices = LMB_NEW(build->scratch, uint32_t, corner_count);
    if (!starts || !indices || !vertices) {
        return false;
    }
    lmb_triangulator triangulator = {.arena = build->scratch};
    for (int polygon = 0; polygon < build->sizes.by[FBX_BY_POLYGON]; polygon++) {
        const int first = build->polygon_starts[polygon];
        const int count = build->polygon_starts[polygon + 1] - first;
        const int slot = slot_of(build, polygon);
        uint32_t *triangles = &indices[starts[slot]];
        /* A tangled polygon can take the triangulator its full allowance. */
        if (!lmb_fbx_spend(build->scene->file, build->record,
                           (int64_t)count * lmb_min_int(count, 100)) ||
            !lmb_triangulate(&triangulator, build->points, &build->corner_points[first], count,
                             triangles)) {
            return false;
        }
        for (int i = 0; count >= 3 && i < count; i++) {
            vertices[i] = vertex_of(build, polygon, first + i, slot);
        }
        for (int i = 0; i < 3 * (count - 2); i++, starts[slot]++) {
            triangles[i] = vertices[triangles[i]];
        }
    }
    mesh->indices = indices;
    return true;
}

static bool make_vertices(const builder *build, lmb_source_mesh *mesh) {
    lmb_arena *arena = &build->scene->source->arena;
    const int count = build->vertex_count;
    lmb_vec3 *positions = LMB_NEW(arena, lmb_vec3, count);
    lmb_vec3 *normals = LMB_NEW(arena, lmb_vec3, build->normals.count > 0 ? count : 0);
    lmb_vec2 *uvs = LMB_NEW(arena, lmb_vec2, build->uvs.count > 0 ? count : 0);
    lmb_vec4 *colors = LMB_NEW(arena, lmb_vec4, build->colors.count > 0 ? count : 0);
    if (!positions || !normals || !uvs || !colors) {
        return false;
    }
    mesh->vertex_count = count;
    mesh->positions = positions;
    mesh->normals = build->normals.count > 0 ? normals : NULL;
    mesh->uvs = build->uvs.count > 0 ? uvs : NULL;
    mesh->colors = build->colors.count > 0 ? colors : NULL;
    for (int i = 0; i < count; i++) {
        const shading *own = &build->shadings[i];
        positions[i] = build->points[build->point_of_vertex[i]];
        if (mesh->normals) {
            normals[i] = lmb_fbx_direction(&build->scene->space, own->normal);
        }
        if (mesh->uvs) {
            uvs[i] = (lmb_vec2){own->uv[0], own->uv[1]};
        }
        if (mesh->colors) {
            colors[i] = lmb_linear_color((lmb_vec3){own->color[0], own->color[1], own->color[2]},
                                         own->color[3]);
        }
    }
    return true;
}

static bool make_further_sets(const builder *build, lmb_source_mesh *mesh) {
    lmb_arena *arena = &build->scene->source->arena;
    lmb_source_vertex_set *sets = LMB_NEW(arena, lmb_source_vertex_set, build->further_count);
    for (int set = 0; sets && set < build->further_count; set++) {
        const fbx_element *element = &build->further[set];
        lmb_vec2 *uvs = element->width == 2 ? LMB_NEW(arena, lmb_vec2, build->vertex_count) : NULL;
        lmb_vec4 *colors =
            element->width == 4 ? LMB_NEW(arena, lmb_vec4, build->vertex_count) : NULL;
        if (!uvs && !colors) {
            return false;
        }
        for (int i = 0; i < build->vertex_count; i++) {
            const float *value = further_at(element, &build->corners[i]);
            if (uvs) {
                uvs[i] = (lmb_vec2){value[0], 1 - value[1]};
            } else {
                colors[i] = lmb_linear_color((lmb_vec3){value[0], value[1], value[2]}, value[3]);
            }
        }
        sets[set] = (lmb_source_vertex_set){uvs, colors};
    }
    mesh->vertex_sets = sets;
    mesh->vertex_set_count = build->further_count;
    return sets != NULL;
}

bool lmb_fbx_read_geometry(const fbx_scene *scene, const fbx_record *record,
                           const fbx_uv_choice *choice, lmb_arena *scratch, lmb_source_mesh *mesh,
                           fbx_point_map *map) {
    builder build = {.scene = scene, .record = record, .choice = choice, .scratch = scratch};
    if (!read_points(&build) || !read_polygons(&build) || !read_elements(&build)) {
        return false;
    }
    if (build.loses_sets) {
        lmb_warn_of_lost_sets(scene->source, mesh->name, build.further_count);
    }
    /* Room for the worst case, of which a smooth mesh touches little. */
    const size_t most = (size_t)build.sizes.by[FBX_BY_CORNER];
    build.shadings = lmb_arena_allocate_block(scratch, most * sizeof(shading));
    build.corners = LMB_NEW(scratch, fbx_corner, build.further_count > 0 ? most : 0);
    build.next_vertex = LMB_NEW(scratch, int, most);
    build.point_of_vertex = LMB_NEW(scratch, int, most);
    *map = (fbx_point_map){build.sizes.by[FBX_BY_POINT], build.first_vertex, build.next_vertex,
                           build.point_of_vertex};
    return build.shadings && build.corners && build.next_vertex && build.point_of_vertex &&
           make_triangles(&build, mesh) && make_vertices(&build, mesh) &&
           make_further_sets(&build, mesh);
}
