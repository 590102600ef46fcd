/* From a cage to a source's mesh. */
#include "source/mannequin/cage.h"

#include "base/maths.h"

enum {
    MAX_WEIGHTS = 4 /* so that any engine's skinning takes the figure as it is */
};

/* A vertex of the mesh. A vertex of the cage has several where the texture has a seam. */
typedef struct wedge {
    int vertex;
    lmb_vec2 uv;
    int next; /* another wedge of the same vertex plus 1, or 0 */
} wedge;

typedef struct mesh_builder {
    const lmb_cage *cage;
    int *first_wedges; /* for each vertex of the cage, as wedge.next */
    lmb_vec3 *normals; /* for each vertex of the cage; not of unit length */
    wedge *wedges;
    int wedge_count;
} mesh_builder;

static uint32_t find_wedge(mesh_builder *builder, int vertex, lmb_vec2 uv) {
    int *link = &builder->first_wedges[vertex];
    while (*link) {
        wedge *known = &builder->wedges[*link - 1];
        if (known->uv.x == uv.x && known->uv.y == uv.y) {
            return (uint32_t)(*link - 1);
        }
        link = &known->next;
    }
    builder->wedges[builder->wedge_count] = (wedge){vertex, uv, 0};
    *link = ++builder->wedge_count;
    return (uint32_t)(*link - 1);
}

/* Cuts from the corner that was on the coarse cage, which is the same cut on both sides. */
static void add_triangles(mesh_builder *builder, const lmb_cage_quad *quad, uint32_t indices[6]) {
    static const int order[6] = {0, 1, 2, 0, 2, 3};
    const lmb_cage_vertex *vertices = builder->cage->vertices;
    const int *corners = quad->corners;
    const lmb_vec3 normal = lmb_vec3_normalize(
        lmb_vec3_cross(lmb_vec3_sub(vertices[corners[2]].position, vertices[corners[0]].position),
                       lmb_vec3_sub(vertices[corners[3]].position, vertices[corners[1]].position)),
        (lmb_vec3){0, 0, 0});
    for (int i = 0; i < 4; i++) {
        builder->normals[corners[i]] = lmb_vec3_add(builder->normals[corners[i]], normal);
    }
    for (int i = 0; i < 6; i++) {
        indices[i] = find_wedge(builder, corners[order[i]], quad->uvs[order[i]]);
    }
}

static bool add_parts(mesh_builder *builder, lmb_arena *arena, lmb_source_mesh *mesh) {
    const lmb_cage *cage = builder->cage;
    uint32_t *indices = LMB_NEW(arena, uint32_t, 6 * cage->quad_count);
    lmb_part *parts = LMB_NEW(arena, lmb_part, MATERIAL_COUNT);
    if (!indices || !parts) {
        return false;
    }
    for (int material = 0; material < MATERIAL_COUNT; material++) {
        const int first = mesh->index_count;
        for (int i = 0; i < cage->quad_count; i++) {
            if ((int)cage->quads[i].material == material) {
                add_triangles(builder, &cage->quads[i], &indices[mesh->index_count]);
                mesh->index_count += 6;
            }
        }
        parts[material] = (lmb_part){material, first, mesh->index_count - first};
    }
    mesh->indices = indices;
    mesh->parts = parts;
    mesh->part_count = MATERIAL_COUNT;
    return true;
}

static bool add_vertices(const mesh_builder *builder, lmb_arena *arena, lmb_source_mesh *mesh) {
    lmb_vec3 *positions = LMB_NEW(arena, lmb_vec3, builder->wedge_count);
    lmb_vec3 *normals = LMB_NEW(arena, lmb_vec3, builder->wedge_count);
    lmb_vec2 *uvs = LMB_NEW(arena, lmb_vec2, builder->wedge_count);
    if (!positions || !normals || !uvs) {
        return false;
    }
    for (int i = 0; i < builder->wedge_count; i++) {
        const int vertex = builder->wedges[i].vertex;
        positions[i] = builder->cage->vertices[vertex].position;
        normals[i] = lmb_vec3_normalize(builder->normals[vertex], (lmb_vec3){0, 1, 0});
        uvs[i] = builder->wedges[i].uv;
    }
    mesh->vertex_count = builder->wedge_count;
    mesh->positions = positions;
    mesh->normals = normals;
    mesh->uvs = uvs;
    return true;
}

/* Writes the heaviest weights, heaviest first and adding up to 1, and returns how many. */
static int pick_influences(const lmb_cage_vertex *vertex, lmb_influence picked[MAX_WEIGHTS + 1]) {
    const float lightest = 0.005F;
    int count = 0;
    for (int joint = 0; joint < JOINT_COUNT; joint++) {
        const float weight = vertex->weights[joint];
        if (weight < lightest) {
            continue;
        }
        int place = count;
        for (; place > 0 && picked[place - 1].weight < weight; place--) {
            picked[place] = picked[place - 1];
        }
        picked[place] = (lmb_influence){joint, weight};
        count = lmb_min_int(count + 1, MAX_WEIGHTS);
    }
    float sum = 0;
    for (int i = 0; i < count; i++) {
        sum += picked[i].weight;
    }
    for (int i = 0; i < count; i++) {
        picked[i].weight /= sum;
    }
    return count;
}

static bool add_skin(const mesh_builder *builder, lmb_source *source, lmb_source_mesh *mesh) {
    lmb_arena *arena = &source->arena;
    lmb_bind *binds = LMB_NEW(arena, lmb_bind, JOINT_COUNT);
    uint32_t *starts = LMB_NEW(arena, uint32_t, mesh->vertex_count + 1);
    lmb_influence *influences = LMB_NEW(arena, lmb_influence, MAX_WEIGHTS * mesh->vertex_count + 1);
    if (!binds || !starts || !influences) {
        return false;
    }
    for (int i = 0; i < JOINT_COUNT; i++) {
        const lmb_source_joint *joint = &source->joints[i];
        lmb_transform inverse = joint->rest;
        inverse.translation = lmb_vec3_scale(inverse.translation, -1);
        binds[i] = (lmb_bind){i, lmb_matrix_from_transform(&inverse)};
        if (joint->parent >= 0) {
            binds[i].joint_from_mesh =
                lmb_matrix_mul(&binds[i].joint_from_mesh, &binds[joint->parent].joint_from_mesh);
        }
    }
    for (int i = 0; i < mesh->vertex_count; i++) {
        const lmb_cage_vertex *vertex = &builder->cage->vertices[builder->wedges[i].vertex];
        starts[i + 1] = starts[i] + (uint32_t)pick_influences(vertex, &influences[starts[i]]);
    }
    mesh->bind_count = JOINT_COUNT;
    mesh->binds = binds;
    mesh->influence_starts = starts;
    mesh->influences = influences;
    return true;
}

bool lmb_cage_add_mesh(lmb_arena *scratch, const lmb_cage *cage, lmb_source *source) {
    mesh_builder builder = {.cage = cage,
                            .first_wedges = LMB_NEW(scratch, int, cage->vertex_count),
                            .normals = LMB_NEW(scratch, lmb_vec3, cage->vertex_count),
                            .wedges = LMB_NEW(scratch, wedge, 4 * cage->quad_count)};
    lmb_source_mesh *mesh = lmb_source_add_mesh(source, "mannequin");
    return builder.first_wedges && builder.normals && builder.wedges && mesh &&
           add_parts(&builder, &source->arena, mesh) &&
           add_vertices(&builder, &source->arena, mesh) && add_skin(&builder, source, mesh);
}
