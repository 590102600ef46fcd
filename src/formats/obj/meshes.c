#include "formats/obj/meshes.h"

#include "base/maths.h"
#include "formats/material.h"
#include "formats/polygon.h"

#include <stdlib.h>

static lmb_obj_corner *corners_of(const lmb_obj *obj, const lmb_obj_face *face) {
    return (lmb_obj_corner *)obj->corners.data + face->first_corner;
}

/* ---- Normals ---- */

/* As long as twice the face's area. */
static lmb_vec3 face_normal(const lmb_obj *obj, const lmb_obj_face *face) {
    const lmb_vec3 *positions = (const lmb_vec3 *)obj->positions.data;
    const lmb_obj_corner *corners = corners_of(obj, face);
    const lmb_vec3 origin = positions[corners[0].position];
    lmb_vec3 sum = {0};
    for (int i = 2; i < face->corner_count; i++) {
        sum = lmb_vec3_add(sum,
                           lmb_vec3_cross(lmb_vec3_sub(positions[corners[i - 1].position], origin),
                                          lmb_vec3_sub(positions[corners[i].position], origin)));
    }
    return sum;
}

/* The normal that a position has within a smoothing group; `fresh` if it has none yet. */
static int shared_normal(lmb_table *shared, int position, int smoothing_group, int fresh) {
    const int key[2] = {position, smoothing_group};
    const int found = lmb_table_find(shared, key, sizeof key);
    if (found >= 0) {
        return found;
    }
    const void *kept = lmb_arena_copy(shared->arena, key, 1, sizeof key);
    return kept ? lmb_table_add(shared, kept, sizeof key, fresh) : -1;
}

static bool add_face_normals(lmb_obj *obj, const lmb_obj_face *face, lmb_table *shared) {
    const lmb_vec3 normal = face_normal(obj, face);
    const int flat = LMB_OBJ_COUNT(obj->normals, lmb_vec3);
    lmb_obj_corner *corner = corners_of(obj, face);
    for (int i = 0; i < face->corner_count; i++, corner++) {
        if (corner->normal >= 0) {
            continue;
        }
        const int fresh = LMB_OBJ_COUNT(obj->normals, lmb_vec3);
        corner->normal = face->smoothing_group == 0 ? flat
                                                    : shared_normal(shared, corner->position,
                                                                    face->smoothing_group, fresh);
        if (corner->normal == fresh) {
            lmb_buffer_extend(&obj->normals, sizeof normal);
        }
        if (corner->normal < 0 || !lmb_obj_check_memory(obj)) {
            return false;
        }
        lmb_vec3 *sum = (lmb_vec3 *)obj->normals.data + corner->normal;
        *sum = lmb_vec3_add(*sum, normal);
    }
    return true;
}

static bool add_missing_normals(lmb_obj *obj) {
    const lmb_obj_face *faces = (const lmb_obj_face *)obj->faces.data;
    lmb_arena arena = lmb_arena_like(obj->reader->scratch);
    lmb_table shared = {.arena = &arena};
    bool added = true;
    for (int i = 0; added && i < LMB_OBJ_COUNT(obj->faces, lmb_obj_face); i++) {
        added = add_face_normals(obj, &faces[i], &shared);
    }
    lmb_arena_release(&arena);
    return added;
}

/* ---- Meshes ---- */

/* With its material, since that may move its texture coordinates. */
typedef struct obj_vertex {
    lmb_obj_corner corner;
    int material;
} obj_vertex;

typedef struct mesh_builder {
    const lmb_obj *obj;
    lmb_source_mesh *mesh;
    const lmb_obj_face *faces;
    int face_count;
    float color_scale;
    lmb_arena scratch;
    obj_vertex *vertices;
    uint32_t *corner_vertices; /* face after face */
} mesh_builder;

static bool weld_corners(mesh_builder *builder) {
    int corner_count = 0;
    for (int i = 0; i < builder->face_count; i++) {
        corner_count += builder->faces[i].corner_count;
    }
    lmb_table known = {.arena = &builder->scratch};
    builder->vertices = LMB_NEW(&builder->scratch, obj_vertex, corner_count);
    builder->corner_vertices = LMB_NEW(&builder->scratch, uint32_t, corner_count);
    if (!builder->vertices || !builder->corner_vertices) {
        return false;
    }
    uint32_t *out = builder->corner_vertices;
    int count = 0;
    for (int i = 0; i < builder->face_count; i++) {
        const lmb_obj_face *face = &builder->faces[i];
        for (int k = 0; k < face->corner_count; k++) {
            builder->vertices[count] =
                (obj_vertex){corners_of(builder->obj, face)[k], face->material};
            const int vertex =
                lmb_table_add(&known, &builder->vertices[count], sizeof(obj_vertex), count);
            if (vertex < 0) {
                return false;
            }
            count += vertex == count;
            *out++ = (uint32_t)vertex;
        }
    }
    builder->mesh->vertex_count = count;
    builder->mesh->index_count = 3 * (corner_count - 2 * builder->face_count);
    return true;
}

static lmb_vec2 vertex_uv(const lmb_obj *obj, obj_vertex vertex) {
    lmb_vec2 uv = {0};
    if (vertex.corner.uv >= 0) {
        uv = ((const lmb_vec2 *)obj->uvs.data)[vertex.corner.uv];
    }
    if (vertex.material >= 0) {
        const lmb_obj_material *material = &obj->materials[vertex.material];
        uv.x = uv.x * material->uv_scale.x + material->uv_offset.x;
        uv.y = uv.y * material->uv_scale.y + material->uv_offset.y;
    }
    return (lmb_vec2){uv.x, 1 - uv.y}; /* the file's v runs up the image */
}

static lmb_vec4 vertex_color(const mesh_builder *builder, int position) {
    const lmb_vec3 *colors = (const lmb_vec3 *)builder->obj->colors.data;
    if (position >= LMB_OBJ_COUNT(builder->obj->colors, lmb_vec3) || colors[position].x < 0) {
        return (lmb_vec4){1, 1, 1, 1};
    }
    return lmb_linear_color(lmb_vec3_scale(colors[position], builder->color_scale), 1);
}

static bool fill_vertices(const mesh_builder *builder) {
    const lmb_obj *obj = builder->obj;
    lmb_source_mesh *mesh = builder->mesh;
    lmb_arena *arena = &obj->reader->source->arena;
    const int uv_count = obj->uvs.size > 0 ? mesh->vertex_count : 0;
    const int color_count = obj->colors.size > 0 ? mesh->vertex_count : 0;
    lmb_vec3 *positions = LMB_NEW(arena, lmb_vec3, mesh->vertex_count);
    lmb_vec3 *normals = LMB_NEW(arena, lmb_vec3, mesh->vertex_count);
    lmb_vec2 *uvs = LMB_NEW(arena, lmb_vec2, uv_count);
    lmb_vec4 *colors = LMB_NEW(arena, lmb_vec4, color_count);
    if (!positions || !normals || !uvs || !colors) {
        return false;
    }
    for (int i = 0; i < mesh->vertex_count; i++) {
        const lmb_obj_corner corner = builder->vertices[i].corner;
        positions[i] = ((const lmb_vec3 *)obj->positions.data)[corner.position];
        normals[i] = lmb_vec3_normalize(((const lmb_vec3 *)obj->normals.data)[corner.normal],
                                        (lmb_vec3){0, 1, 0});
    }
    for (int i = 0; i < uv_count; i++) {
        uvs[i] = vertex_uv(obj, builder->vertices[i]);
    }
    for (int i = 0; i < color_count; i++) {
        colors[i] = vertex_color(builder, builder->vertices[i].corner.position);
    }
    mesh->positions = positions;
    mesh->normals = normals;
    mesh->uvs = uv_count > 0 ? uvs : NULL;
    mesh->colors = color_count > 0 ? colors : NULL;
    return true;
}

static bool fill_triangles(mesh_builder *builder) {
    lmb_source_mesh *mesh = builder->mesh;
    lmb_arena *arena = &builder->obj->reader->source->arena;
    lmb_triangulator triangulator = {.arena = &builder->scratch};
    uint32_t *indices = LMB_NEW(arena, uint32_t, mesh->index_count);
    lmb_part *parts = NULL;
    const uint32_t *corners = builder->corner_vertices;
    for (int i = 0, at = 0; indices && i < builder->face_count; i++) {
        const lmb_obj_face *face = &builder->faces[i];
        if (i == 0 || face->material != face[-1].material) {
            parts = lmb_arena_grow(arena, parts, mesh->part_count, sizeof *parts);
            if (!parts) {
                return false;
            }
            parts[mesh->part_count++] = (lmb_part){face->material, at, 0};
        }
        if (!lmb_triangulate(&triangulator, mesh->positions, corners, face->corner_count,
                             indices + at)) {
            return false;
        }
        const int count = 3 * (face->corner_count - 2);
        for (int k = 0; k < count; k++, at++) {
            indices[at] = corners[indices[at]];
        }
        parts[mesh->part_count - 1].index_count += count;
        corners += face->corner_count;
    }
    mesh->indices = indices;
    mesh->parts = parts;
    return indices != NULL;
}

/* Colours run to 1 in most files, and to 255 in some. */
static float color_scale(const lmb_obj *obj) {
    const float *values = (const float *)obj->colors.data;
    for (int i = 0; i < LMB_OBJ_COUNT(obj->colors, float); i++) {
        if (values[i] >= 2) {
            return 1 / 255.0F;
        }
    }
    return 1;
}

static int compare_faces(const void *first, const void *second) {
    const lmb_obj_face *a = first;
    const lmb_obj_face *b = second;
    return a->mesh != b->mesh           ? a->mesh - b->mesh
           : a->material != b->material ? a->material - b->material
                                        : a->first_corner - b->first_corner;
}

bool lmb_obj_make_meshes(lmb_obj *obj) {
    lmb_obj_face *faces = (lmb_obj_face *)obj->faces.data;
    const int face_count = LMB_OBJ_COUNT(obj->faces, lmb_obj_face);
    mesh_builder builder = {.obj = obj,
                            .color_scale = color_scale(obj),
                            .scratch = lmb_arena_like(obj->reader->scratch)};
    qsort(faces, (size_t)face_count, sizeof *faces, compare_faces);
    bool made = add_missing_normals(obj);
    for (int first = 0, last = 0; made && first < face_count; first = last) {
        while (last < face_count && faces[last].mesh == faces[first].mesh) {
            last++;
        }
        builder.mesh = &obj->reader->source->meshes[faces[first].mesh];
        builder.faces = faces + first;
        builder.face_count = last - first;
        made = weld_corners(&builder) && fill_vertices(&builder) && fill_triangles(&builder);
        lmb_arena_release(&builder.scratch);
    }
    return made;
}
