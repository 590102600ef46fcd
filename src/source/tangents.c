/* Vertices that agree in position, normal and texture coordinates count as one. Around each, the
 * triangles that share edges and are mapped the same way round make a fan. A fan's tangent is the
 * mean of its triangles' directions of u, laid in the normal's plane and weighted by their angles
 * there. So the result depends neither on the order of the triangles nor on how they are indexed.
 */
#include "source/tangents.h"

#include "base/maths.h"
#include "base/table.h"
#include "source/split.h"

static const float SAME_DIRECTION = 0.999999F; /* a cosine */

typedef struct triangle {
    lmb_vec3 along_u; /* of unit length, or zero if it has no area on the texture */
    float sign;       /* -1 if the texture is mirrored; 0 until one with no such area joins a fan */
    bool is_collapsed; /* in space, so it takes no part */
} triangle;

/* Corner c is that of mesh->indices[c]. */
typedef struct surface {
    const lmb_source_mesh *mesh;
    int *twins; /* for each vertex, the first that is the same */
    triangle *triangles;
    int *fans;      /* a union-find forest over the corners */
    lmb_vec3 *sums; /* at each root of that */
} surface;

static int next_corner(int corner) {
    return corner % 3 == 2 ? corner - 2 : corner + 1;
}

static bool is_none(lmb_vec3 v) {
    return v.x == 0 && v.y == 0 && v.z == 0;
}

static lmb_vec2 uv_of(const lmb_source_mesh *mesh, uint32_t vertex) {
    return mesh->uvs ? mesh->uvs[vertex] : (lmb_vec2){0, 0};
}

/* ---- Fans ---- */

static bool weld(const surface *work, lmb_arena *scratch) {
    const lmb_source_mesh *mesh = work->mesh;
    float(*keys)[8] = lmb_arena_allocate(scratch, (size_t)mesh->vertex_count, sizeof *keys);
    lmb_table first_of_key = {.arena = scratch};
    bool ok = keys != NULL;
    for (int i = 0; ok && i < mesh->vertex_count; i++) {
        const lmb_vec3 p = mesh->positions[i];
        const lmb_vec3 n = mesh->normals[i];
        const lmb_vec2 uv = uv_of(mesh, (uint32_t)i);
        const float numbers[] = {p.x, p.y, p.z, n.x, n.y, n.z, uv.x, uv.y};
        for (int k = 0; k < LMB_COUNT_OF(numbers); k++) {
            keys[i][k] = numbers[k] == 0 ? 0 : numbers[k]; /* so that -0 is 0 */
        }
        work->twins[i] = lmb_table_add(&first_of_key, keys[i], sizeof keys[i], i);
        ok = work->twins[i] >= 0;
    }
    return ok;
}

/* Solves the edges for the derivative of position by u. v runs down the image, so a triangle that
 * is not mirrored has a negative area on it. */
static triangle measure(const lmb_source_mesh *mesh, const uint32_t *corners) {
    const lmb_vec3 a = lmb_vec3_sub(mesh->positions[corners[1]], mesh->positions[corners[0]]);
    const lmb_vec3 b = lmb_vec3_sub(mesh->positions[corners[2]], mesh->positions[corners[0]]);
    const lmb_vec2 origin = uv_of(mesh, corners[0]);
    const lmb_vec2 s = {uv_of(mesh, corners[1]).x - origin.x, uv_of(mesh, corners[1]).y - origin.y};
    const lmb_vec2 t = {uv_of(mesh, corners[2]).x - origin.x, uv_of(mesh, corners[2]).y - origin.y};
    const float area = s.x * t.y - t.x * s.y;
    const float sign = area < 0 ? 1.0F : area > 0 ? -1.0F : 0.0F;
    const lmb_vec3 along_u = lmb_vec3_sub(lmb_vec3_scale(b, s.y), lmb_vec3_scale(a, t.y));
    const bool is_collapsed = is_none(a) || is_none(b) || is_none(lmb_vec3_sub(a, b));
    return (triangle){lmb_vec3_normalize(lmb_vec3_scale(along_u, sign), LMB_VEC3_ZERO), sign,
                      is_collapsed};
}

static int find_fan(const surface *work, int corner) {
    while (work->fans[corner] != corner) {
        corner = work->fans[corner] = work->fans[work->fans[corner]];
    }
    return corner;
}

/* Each corner stands for the edge that leaves it, and the two run opposite ways. */
static void join_across(const surface *work, int corner, int other) {
    triangle *a = &work->triangles[corner / 3];
    triangle *b = &work->triangles[other / 3];
    a->sign = a->sign == 0 ? b->sign : a->sign;
    b->sign = b->sign == 0 ? a->sign : b->sign;
    if (a->sign == b->sign && a->sign != 0) {
        work->fans[find_fan(work, corner)] = find_fan(work, next_corner(other));
        work->fans[find_fan(work, next_corner(corner))] = find_fan(work, other);
    }
}

static bool find_fans(const surface *work, lmb_arena *scratch) {
    const lmb_source_mesh *mesh = work->mesh;
    int(*edges)[2] = lmb_arena_allocate(scratch, (size_t)mesh->index_count, sizeof *edges);
    lmb_table corner_of_edge = {.arena = scratch};
    bool ok = edges != NULL;
    for (int corner = 0; ok && corner < mesh->index_count; corner++) {
        work->fans[corner] = corner;
    }
    for (int corner = 0; ok && corner < mesh->index_count; corner++) {
        if (corner % 3 == 0) {
            work->triangles[corner / 3] = measure(mesh, &mesh->indices[corner]);
        }
        if (work->triangles[corner / 3].is_collapsed) {
            continue;
        }
        edges[corner][0] = work->twins[mesh->indices[corner]];
        edges[corner][1] = work->twins[mesh->indices[next_corner(corner)]];
        const int opposite[] = {edges[corner][1], edges[corner][0]};
        const int other = lmb_table_find(&corner_of_edge, opposite, sizeof opposite);
        if (other >= 0) {
            join_across(work, corner, other);
        } else {
            ok = lmb_table_add(&corner_of_edge, edges[corner], sizeof *edges, corner) >= 0;
        }
    }
    return ok;
}

/* ---- Tangents ---- */

static lmb_vec3 lay_flat(lmb_vec3 v, lmb_vec3 normal) {
    return lmb_vec3_normalize(lmb_vec3_reject(v, normal), LMB_VEC3_ZERO);
}

static void add_to_fan(const surface *work, int corner) {
    const lmb_source_mesh *mesh = work->mesh;
    const triangle *face = &work->triangles[corner / 3];
    if (face->is_collapsed) {
        return;
    }
    const lmb_vec3 normal = mesh->normals[mesh->indices[corner]];
    const lmb_vec3 at = mesh->positions[mesh->indices[corner]];
    const lmb_vec3 a = lmb_vec3_sub(mesh->positions[mesh->indices[next_corner(corner)]], at);
    const lmb_vec3 b =
        lmb_vec3_sub(mesh->positions[mesh->indices[next_corner(next_corner(corner))]], at);
    const float angle =
        acosf(lmb_clamp(lmb_vec3_dot(lay_flat(a, normal), lay_flat(b, normal)), -1, 1));
    lmb_vec3 *sum = &work->sums[find_fan(work, corner)];
    *sum = lmb_vec3_add(*sum, lmb_vec3_scale(lay_flat(face->along_u, normal), angle));
}

/* With a `w` of 0 if the direction is none. */
static lmb_vec4 make_tangent(lmb_vec3 direction, float sign) {
    const lmb_vec3 unit = lmb_vec3_normalize(direction, LMB_VEC3_ZERO);
    return (lmb_vec4){unit.x, unit.y, unit.z, is_none(unit) ? 0.0F : sign < 0 ? -1.0F : 1.0F};
}

static lmb_vec3 direction_of(lmb_vec4 tangent) {
    return (lmb_vec3){tangent.x, tangent.y, tangent.z};
}

static lmb_vec4 saved_tangent(const lmb_source_mesh *mesh, uint32_t vertex) {
    const lmb_vec4 saved = mesh->tangents ? mesh->tangents[vertex] : (lmb_vec4){0};
    return make_tangent(direction_of(saved), saved.w);
}

/* The mesh as it will be. Each array has room for a vertex for every corner. */
typedef struct outcome {
    uint32_t *indices;
    lmb_vec4 *tangents;
    int copy_count;
    uint32_t *copied;
    int (*keys)[2]; /* of each copy: its vertex and its fan */
    lmb_table copy_of_key;
} outcome;

/* The first fan to reach a vertex keeps it. A corner with no tangent takes whatever it gets. */
static bool place_corner(const surface *work, int corner, outcome *out) {
    const lmb_source_mesh *mesh = work->mesh;
    const uint32_t vertex = mesh->indices[corner];
    const int fan = find_fan(work, corner);
    const lmb_vec4 tangent = make_tangent(work->sums[fan], work->triangles[corner / 3].sign);
    lmb_vec4 *own = &out->tangents[vertex];
    *own = own->w == 0 ? tangent : *own;
    out->indices[corner] = vertex;
    if (tangent.w == 0 || saved_tangent(mesh, vertex).w != 0 ||
        (own->w == tangent.w &&
         lmb_vec3_dot(direction_of(*own), direction_of(tangent)) > SAME_DIRECTION)) {
        return true;
    }
    int *key = out->keys[out->copy_count];
    key[0] = (int)vertex;
    key[1] = fan;
    const int copy = lmb_table_add(&out->copy_of_key, key, sizeof *out->keys, out->copy_count);
    if (copy == out->copy_count) {
        out->tangents[mesh->vertex_count + copy] = tangent;
        out->copied[out->copy_count++] = vertex;
    }
    out->indices[corner] = (uint32_t)(mesh->vertex_count + copy);
    return copy >= 0;
}

static bool give_tangents(lmb_source *source, lmb_source_mesh *mesh, const surface *work,
                          lmb_arena *scratch) {
    outcome out = {.indices = LMB_NEW(&source->arena, uint32_t, mesh->index_count),
                   .tangents = LMB_NEW(scratch, lmb_vec4, mesh->vertex_count + mesh->index_count),
                   .copied = LMB_NEW(scratch, uint32_t, mesh->index_count),
                   .keys = lmb_arena_allocate(scratch, (size_t)mesh->index_count, sizeof *out.keys),
                   .copy_of_key = {.arena = scratch}};
    bool ok = out.indices && out.tangents && out.copied && out.keys;
    for (int i = 0; ok && i < mesh->vertex_count; i++) {
        out.tangents[i] = saved_tangent(mesh, (uint32_t)i);
    }
    for (int corner = 0; ok && corner < mesh->index_count; corner++) {
        ok = place_corner(work, corner, &out);
    }
    for (int i = 0; ok && i < mesh->vertex_count; i++) {
        const lmb_vec4 given =
            out.tangents[i].w != 0 ? out.tangents[i] : out.tangents[work->twins[i]];
        out.tangents[i] =
            given.w != 0 ? given : make_tangent(lmb_vec3_perpendicular(mesh->normals[i]), 1);
    }
    if (!ok || !lmb_copy_vertices(source, mesh, out.copied, out.copy_count, scratch)) {
        return false;
    }
    mesh->indices = out.indices;
    mesh->tangents = lmb_arena_copy(&source->arena, out.tangents, (size_t)mesh->vertex_count,
                                    sizeof *out.tangents);
    return mesh->tangents != NULL;
}

static bool has_sound_tangents(const lmb_source_mesh *mesh) {
    bool is_sound = mesh->tangents != NULL;
    for (int i = 0; is_sound && i < mesh->vertex_count; i++) {
        const lmb_vec3 direction = direction_of(mesh->tangents[i]);
        is_sound = fabsf(lmb_vec3_dot(direction, direction) - 1) < 1e-4F &&
                   fabsf(mesh->tangents[i].w) == 1;
    }
    return is_sound;
}

bool lmb_repair_tangents(lmb_source *source, lmb_source_mesh *mesh, lmb_arena *scratch) {
    if (has_sound_tangents(mesh)) {
        return true;
    }
    const surface work = {mesh, LMB_NEW(scratch, int, mesh->vertex_count),
                          LMB_NEW(scratch, triangle, mesh->index_count / 3),
                          LMB_NEW(scratch, int, mesh->index_count),
                          LMB_NEW(scratch, lmb_vec3, mesh->index_count)};
    if (!work.twins || !work.triangles || !work.fans || !work.sums || !weld(&work, scratch) ||
        !find_fans(&work, scratch)) {
        return false;
    }
    for (int corner = 0; corner < mesh->index_count; corner++) {
        add_to_fan(&work, corner);
    }
    return give_tangents(source, mesh, &work, scratch);
}
