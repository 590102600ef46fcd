#include "source/surface.h"

#include "base/maths.h"
#include "base/table.h"

static const lmb_vec3 UP = {0, 1, 0};

static bool is_unit(lmb_vec3 v) {
    return fabsf(lmb_vec3_dot(v, v) - 1) < 1e-4F;
}

static lmb_vec3 direction_of(lmb_vec4 tangent) {
    return (lmb_vec3){tangent.x, tangent.y, tangent.z};
}

/* For each vertex, the first one at the same position. */
static int *weld(const lmb_source_mesh *mesh, lmb_arena *scratch) {
    int *twins = LMB_NEW(scratch, int, mesh->vertex_count);
    lmb_table table = {.arena = scratch};
    for (int i = 0; twins && i < mesh->vertex_count; i++) {
        twins[i] = lmb_table_add(&table, &mesh->positions[i], sizeof(lmb_vec3), i);
        if (twins[i] < 0) {
            return NULL;
        }
    }
    return twins;
}

/* Weighted by the corners' angles, so that the way a polygon was cut does not show. */
static void add_face_normal(const lmb_vec3 *positions, const uint32_t *corners, const int *twins,
                            lmb_vec3 *sums) {
    for (int i = 0; i < 3; i++) {
        const lmb_vec3 a = lmb_vec3_sub(positions[corners[(i + 1) % 3]], positions[corners[i]]);
        const lmb_vec3 b = lmb_vec3_sub(positions[corners[(i + 2) % 3]], positions[corners[i]]);
        const lmb_vec3 across = lmb_vec3_cross(a, b);
        const float sine = lmb_vec3_length(across);
        if (sine > 0) {
            const float angle = atan2f(sine, lmb_vec3_dot(a, b));
            lmb_vec3 *sum = &sums[twins[corners[i]]];
            *sum = lmb_vec3_add(*sum, lmb_vec3_scale(across, angle / sine));
        }
    }
}

bool lmb_repair_normals(lmb_source *source, lmb_source_mesh *mesh, lmb_arena *scratch) {
    int good = 0;
    while (mesh->normals && good < mesh->vertex_count && is_unit(mesh->normals[good])) {
        good++;
    }
    if (good == mesh->vertex_count) {
        return true;
    }
    const int *twins = weld(mesh, scratch);
    lmb_vec3 *sums = LMB_NEW(scratch, lmb_vec3, mesh->vertex_count);
    lmb_vec3 *normals = LMB_NEW(&source->arena, lmb_vec3, mesh->vertex_count);
    if (!twins || !sums || !normals) {
        return false;
    }
    for (int i = 0; i < mesh->index_count; i += 3) {
        add_face_normal(mesh->positions, &mesh->indices[i], twins, sums);
    }
    for (int i = 0; i < mesh->vertex_count; i++) {
        const lmb_vec3 smooth = lmb_vec3_normalize(sums[twins[i]], UP);
        normals[i] = mesh->normals ? lmb_vec3_normalize(mesh->normals[i], smooth) : smooth;
    }
    mesh->normals = normals;
    return true;
}

/* The directions on the surface that the image's right and top point in. */
typedef struct image_axes {
    lmb_vec3 right, up;
} image_axes;

static void add_face_axes(const lmb_source_mesh *mesh, const uint32_t *corners, image_axes *sums) {
    const lmb_vec3 a = lmb_vec3_sub(mesh->positions[corners[1]], mesh->positions[corners[0]]);
    const lmb_vec3 b = lmb_vec3_sub(mesh->positions[corners[2]], mesh->positions[corners[0]]);
    const lmb_vec2 origin = mesh->uvs[corners[0]];
    const lmb_vec2 s = {mesh->uvs[corners[1]].x - origin.x, mesh->uvs[corners[1]].y - origin.y};
    const lmb_vec2 t = {mesh->uvs[corners[2]].x - origin.x, mesh->uvs[corners[2]].y - origin.y};
    const float sign = s.x * t.y < t.x * s.y ? -1 : 1;
    const lmb_vec3 along_u = lmb_vec3_sub(lmb_vec3_scale(a, t.y), lmb_vec3_scale(b, s.y));
    const lmb_vec3 along_v = lmb_vec3_sub(lmb_vec3_scale(b, s.x), lmb_vec3_scale(a, t.x));
    for (int i = 0; i < 3; i++) {
        image_axes *sum = &sums[corners[i]];
        sum->right = lmb_vec3_add(sum->right, lmb_vec3_scale(along_u, sign));
        sum->up = lmb_vec3_sub(sum->up, lmb_vec3_scale(along_v, sign));
    }
}

static lmb_vec4 tangent_from_axes(lmb_vec3 normal, image_axes axes) {
    const lmb_vec3 flat =
        lmb_vec3_sub(axes.right, lmb_vec3_scale(normal, lmb_vec3_dot(normal, axes.right)));
    const lmb_vec3 tangent = lmb_vec3_normalize(flat, lmb_vec3_perpendicular(normal));
    const float sign = lmb_vec3_dot(lmb_vec3_cross(normal, tangent), axes.up) < 0 ? -1 : 1;
    return (lmb_vec4){tangent.x, tangent.y, tangent.z, sign};
}

bool lmb_repair_tangents(lmb_source *source, lmb_source_mesh *mesh, lmb_arena *scratch) {
    int good = 0;
    while (mesh->tangents && good < mesh->vertex_count &&
           is_unit(direction_of(mesh->tangents[good])) && fabsf(mesh->tangents[good].w) == 1) {
        good++;
    }
    if (good == mesh->vertex_count) {
        return true;
    }
    image_axes *sums = LMB_NEW(scratch, image_axes, mesh->vertex_count);
    lmb_vec4 *tangents = LMB_NEW(&source->arena, lmb_vec4, mesh->vertex_count);
    if (!sums || !tangents) {
        return false;
    }
    for (int i = 0; mesh->uvs && i < mesh->index_count; i += 3) {
        add_face_axes(mesh, &mesh->indices[i], sums);
    }
    for (int i = 0; i < mesh->vertex_count; i++) {
        const lmb_vec4 saved = mesh->tangents ? mesh->tangents[i] : (lmb_vec4){0};
        const lmb_vec3 unit = lmb_vec3_normalize(direction_of(saved), (lmb_vec3){0});
        tangents[i] = is_unit(unit) ? (lmb_vec4){unit.x, unit.y, unit.z, saved.w < 0 ? -1 : 1}
                                    : tangent_from_axes(mesh->normals[i], sums[i]);
    }
    mesh->tangents = tangents;
    return true;
}
