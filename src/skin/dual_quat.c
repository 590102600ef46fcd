#include "skin/dual_quat.h"

#include "base/maths.h"

/* A stretch this near to an even scale differs from one only by rounding. */
static const float EVEN_WITHIN = 8e-6F;

/* A QR decomposition, by Gram and Schmidt's method: the stretch is what the rotation leaves. */
static void split(const lmb_matrix *matrix, lmb_dual_quat *result) {
    const lmb_vec3 a = lmb_matrix_column(matrix, 0);
    const lmb_vec3 b = lmb_matrix_column(matrix, 1);
    const lmb_vec3 c = lmb_matrix_column(matrix, 2);
    const float mirror = lmb_vec3_dot(a, lmb_vec3_cross(b, c)) < 0 ? -1 : 1;
    const lmb_vec3 x = lmb_vec3_normalize(lmb_vec3_scale(a, mirror), (lmb_vec3){1, 0, 0});
    lmb_vec3 z = lmb_vec3_normalize(lmb_vec3_cross(x, b), (lmb_vec3){0});
    if (lmb_vec3_dot(z, z) == 0) {
        z = lmb_vec3_perpendicular(x);
    }
    const lmb_vec3 y = lmb_vec3_cross(z, x);
    result->stretch = (lmb_matrix){{{lmb_vec3_dot(x, a), lmb_vec3_dot(x, b), lmb_vec3_dot(x, c), 0},
                                    {0, lmb_vec3_dot(y, b), lmb_vec3_dot(y, c), 0},
                                    {0, 0, lmb_vec3_dot(z, c), 0}}};
    const lmb_vec3 half = lmb_vec3_scale(lmb_matrix_column(matrix, 3), 0.5F);
    result->real = lmb_quat_from_axes(x, y, z);
    result->dual = lmb_quat_mul((lmb_quat){half.x, half.y, half.z, 0}, result->real);
}

void lmb_cache_bind(const lmb_matrix *model_from_mesh, lmb_cached_bind *bind) {
    split(model_from_mesh, &bind->parts);
    float(*m)[4] = bind->parts.stretch.m;
    const float scale = (m[0][0] + m[1][1] + m[2][2]) / 3;
    const float shear = lmb_max(lmb_max(fabsf(m[0][1]), fabsf(m[0][2])), fabsf(m[1][2]));
    const float uneven =
        lmb_max(lmb_max(fabsf(m[0][0] - scale), fabsf(m[1][1] - scale)), fabsf(m[2][2] - scale));
    bind->even_scale = lmb_max(shear, uneven) < EVEN_WITHIN * scale ? scale : 0;
}

void lmb_skin_dual_quats(const lmb_matrix *matrices, int count, lmb_dual_quat *dual_quats) {
    for (int i = 0; matrices && dual_quats && i < count; i++) {
        split(&matrices[i], &dual_quats[i]);
    }
}
