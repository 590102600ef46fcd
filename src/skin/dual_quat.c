#include "limber/skin.h"

#include "base/maths.h"

static lmb_dual_quat split(const lmb_matrix *matrix) {
    const float mirror = lmb_matrix_determinant(matrix) < 0 ? -1 : 1;
    const lmb_vec3 x = lmb_vec3_normalize(lmb_vec3_scale(lmb_matrix_column(matrix, 0), mirror),
                                          (lmb_vec3){1, 0, 0});
    lmb_vec3 z = lmb_vec3_normalize(lmb_vec3_cross(x, lmb_matrix_column(matrix, 1)), (lmb_vec3){0});
    if (lmb_vec3_dot(z, z) == 0) {
        z = lmb_vec3_perpendicular(x);
    }
    const lmb_vec3 y = lmb_vec3_cross(z, x);
    const lmb_matrix unrotate = {{{x.x, x.y, x.z, 0}, {y.x, y.y, y.z, 0}, {z.x, z.y, z.z, 0}}};
    const lmb_vec3 half = lmb_vec3_scale(lmb_matrix_column(matrix, 3), 0.5F);

    lmb_dual_quat result = {.real = lmb_quat_from_axes(x, y, z),
                            .stretch = lmb_matrix_mul(&unrotate, matrix)};
    result.dual = lmb_quat_mul((lmb_quat){half.x, half.y, half.z, 0}, result.real);
    for (int row = 0; row < 3; row++) {
        result.stretch.m[row][3] = 0;
    }
    return result;
}

void lmb_skin_dual_quats(const lmb_matrix *matrices, int count, lmb_dual_quat *dual_quats) {
    for (int i = 0; matrices && dual_quats && i < count; i++) {
        dual_quats[i] = split(&matrices[i]);
    }
}
