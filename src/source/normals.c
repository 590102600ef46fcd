#include "source/normals.h"

#include "base/maths.h"
#include "base/table.h"

static bool is_unit(lmb_vec3 v) {
    return fabsf(lmb_vec3_dot(v, v) - 1) < 1e-4F;
}

/* For each vertex, the first one at the same position. */
static int *weld(const lmb_source_mesh *mesh, lmb_arena *scratch) {
    int *twins = LMB_NEW(scratch, int, mesh->vertex_count);
    lmb_vec3 *keys = twins ? LMB_NEW(scratch, lmb_vec3, mesh->vertex_count) : NULL;
    if (!keys) {
        return NULL;
    }
    lmb_table table = {.arena = scratch};
    for (int i = 0; i < mesh->vertex_count; i++) {
        /* Adding 0 makes 0 of the -0 that mirroring leaves on the seam. */
        keys[i] = lmb_vec3_add(mesh->positions[i], (lmb_vec3){0, 0, 0});
        twins[i] = lmb_table_add(&table, &keys[i], sizeof(lmb_vec3), i);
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
        const lmb_vec3 smooth = lmb_vec3_normalize(sums[twins[i]], LMB_UP);
        normals[i] = mesh->normals ? lmb_vec3_normalize(mesh->normals[i], smooth) : smooth;
    }
    mesh->normals = normals;
    return true;
}
