#include "base/maths.h"

bool lmb_all_finite(const float *values, size_t count) {
    /* No early exit, so that the loop vectorises. */
    int finite = 1;
    for (size_t i = 0; i < count; i++) {
        finite &= fabsf(values[i]) <= FLT_MAX;
    }
    return finite;
}

/* Hoare's selection, which is quicksort on only the part that holds the rank. */
float lmb_select(float *values, int count, int rank) {
    for (int low = 0, high = count - 1; low < high;) {
        const float pivot = values[rank];
        int i = low;
        int j = high;
        while (i <= j) {
            while (values[i] < pivot) {
                i++;
            }
            while (values[j] > pivot) {
                j--;
            }
            if (i <= j) {
                const float swapped = values[i];
                values[i++] = values[j];
                values[j--] = swapped;
            }
        }
        low = j < rank ? i : low;
        high = rank < i ? j : high;
    }
    return values[rank];
}

lmb_vec3 lmb_vec3_perpendicular(lmb_vec3 v) {
    const lmb_vec3 other = fabsf(v.x) < fabsf(v.y) ? (lmb_vec3){1, 0, 0} : (lmb_vec3){0, 1, 0};
    return lmb_vec3_normalize(lmb_vec3_cross(v, other), other);
}

lmb_quat lmb_quat_from_axis_angle(lmb_vec3 axis, float radians) {
    const lmb_vec3 part = lmb_vec3_scale(axis, sinf(radians / 2));
    return (lmb_quat){part.x, part.y, part.z, cosf(radians / 2)};
}

lmb_quat lmb_quat_between(lmb_vec3 from, lmb_vec3 to) {
    const lmb_vec3 sum = lmb_vec3_add(from, to);
    const lmb_vec3 halfway = lmb_vec3_dot(sum, sum) > 1e-10F ? sum : lmb_vec3_perpendicular(from);
    const lmb_vec3 axis = lmb_vec3_cross(from, halfway);
    /* Half the sum's squared length is 1 + cos, without the cancellation near a half turn. */
    return lmb_quat_normalize((lmb_quat){axis.x, axis.y, axis.z, lmb_vec3_dot(sum, sum) / 2});
}

lmb_quat lmb_quat_slerp(lmb_quat a, lmb_quat b, float t) {
    const float dot = lmb_quat_dot(a, b);
    const float cosine = fabsf(dot);
    float from_a = 1 - t;
    float from_b = t;
    if (cosine < 0.998F) {
        const float angle = acosf(cosine);
        from_a = sinf(from_a * angle);
        from_b = sinf(from_b * angle);
    } else {
        /* For small turns, the first term of the series is exact to a float's precision. */
        from_b += t * (1 - t) * (1 - 2 * t) * (1 - cosine) / 3;
        from_a = 1 - from_b;
    }
    from_b = dot < 0 ? -from_b : from_b;
    return lmb_quat_normalize((lmb_quat){a.x * from_a + b.x * from_b, a.y * from_a + b.y * from_b,
                                         a.z * from_a + b.z * from_b, a.w * from_a + b.w * from_b});
}

float lmb_quat_angle(lmb_quat a, lmb_quat b) {
    const lmb_quat turn = lmb_quat_mul(lmb_quat_inverse(a), b);
    return 2 * atan2f(lmb_vec3_length((lmb_vec3){turn.x, turn.y, turn.z}), fabsf(turn.w));
}

lmb_matrix lmb_matrix_from_columns(lmb_vec3 x, lmb_vec3 y, lmb_vec3 z, lmb_vec3 translation) {
    return (lmb_matrix){{{x.x, y.x, z.x, translation.x},
                         {x.y, y.y, z.y, translation.y},
                         {x.z, y.z, z.z, translation.z}}};
}

lmb_vec3 lmb_matrix_normal(const lmb_matrix *matrix, lmb_vec3 normal) {
    const lmb_vec3 x = lmb_matrix_column(matrix, 0);
    const lmb_vec3 y = lmb_matrix_column(matrix, 1);
    const lmb_vec3 z = lmb_matrix_column(matrix, 2);
    const lmb_matrix cofactors = lmb_matrix_from_columns(lmb_vec3_cross(y, z), lmb_vec3_cross(z, x),
                                                         lmb_vec3_cross(x, y), (lmb_vec3){0, 0, 0});
    const float sign = lmb_matrix_determinant(matrix) < 0 ? -1 : 1;
    return lmb_vec3_normalize(lmb_vec3_scale(lmb_matrix_direction(&cofactors, normal), sign),
                              normal);
}

/* Each row is the same sum in all four columns, so that it vectorises. */
lmb_matrix lmb_matrix_mul(const lmb_matrix *a, const lmb_matrix *b) {
    static const float last_row[4] = {0, 0, 0, 1};
    lmb_matrix product;
    for (int row = 0; row < 3; row++) {
        const float *left = a->m[row];
        for (int column = 0; column < 4; column++) {
            product.m[row][column] = left[0] * b->m[0][column] + left[1] * b->m[1][column] +
                                     left[2] * b->m[2][column] + left[3] * last_row[column];
        }
    }
    return product;
}

float lmb_matrix_determinant(const lmb_matrix *matrix) {
    return lmb_vec3_dot(lmb_matrix_column(matrix, 0),
                        lmb_vec3_cross(lmb_matrix_column(matrix, 1), lmb_matrix_column(matrix, 2)));
}

static double cofactor(const lmb_matrix *matrix, int row, int column) {
    const float *below = matrix->m[(row + 1) % 3];
    const float *above = matrix->m[(row + 2) % 3];
    const int right = (column + 1) % 3;
    const int left = (column + 2) % 3;
    return (double)below[right] * (double)above[left] - (double)below[left] * (double)above[right];
}

/* In double precision, since an inverse bind's error shows in every pose. */
bool lmb_matrix_invert(const lmb_matrix *matrix, lmb_matrix *inverse) {
    double determinant = 0;
    for (int column = 0; column < 3; column++) {
        determinant += (double)matrix->m[0][column] * cofactor(matrix, 0, column);
    }
    lmb_matrix result = LMB_MATRIX_IDENTITY;
    bool exists = fabs(determinant) > 0;
    for (int row = 0; row < 3 && exists; row++) {
        double translation = 0;
        for (int column = 0; column < 3; column++) {
            const double value = cofactor(matrix, column, row) / determinant;
            result.m[row][column] = (float)value;
            translation -= value * (double)matrix->m[column][3];
        }
        result.m[row][3] = (float)translation;
        exists = lmb_all_finite(result.m[row], 4);
    }
    *inverse = exists ? result : LMB_MATRIX_IDENTITY;
    return exists;
}

lmb_matrix lmb_matrix_from_transform(const lmb_transform *transform) {
    const lmb_quat q = transform->rotation;
    const lmb_vec3 x = {1 - 2 * (q.y * q.y + q.z * q.z), 2 * (q.x * q.y + q.z * q.w),
                        2 * (q.x * q.z - q.y * q.w)};
    const lmb_vec3 y = {2 * (q.x * q.y - q.z * q.w), 1 - 2 * (q.x * q.x + q.z * q.z),
                        2 * (q.y * q.z + q.x * q.w)};
    const lmb_vec3 z = {2 * (q.x * q.z + q.y * q.w), 2 * (q.y * q.z - q.x * q.w),
                        1 - 2 * (q.x * q.x + q.y * q.y)};
    return lmb_matrix_from_columns(lmb_vec3_scale(x, transform->scale.x),
                                   lmb_vec3_scale(y, transform->scale.y),
                                   lmb_vec3_scale(z, transform->scale.z), transform->translation);
}

/* Builds on the largest of the four components, since the others may vanish. */
lmb_quat lmb_quat_from_axes(lmb_vec3 x, lmb_vec3 y, lmb_vec3 z) {
    if (z.z < 0) {
        return lmb_quat_normalize(
            x.x > y.y ? (lmb_quat){1 + x.x - y.y - z.z, x.y + y.x, z.x + x.z, y.z - z.y}
                      : (lmb_quat){x.y + y.x, 1 - x.x + y.y - z.z, y.z + z.y, z.x - x.z});
    }
    return lmb_quat_normalize(
        x.x < -y.y ? (lmb_quat){z.x + x.z, y.z + z.y, 1 - x.x - y.y + z.z, x.y - y.x}
                   : (lmb_quat){y.z - z.y, z.x - x.z, x.y - y.x, 1 + x.x + y.y + z.z});
}

lmb_transform lmb_transform_from_matrix(const lmb_matrix *matrix) {
    const float mirror = lmb_matrix_determinant(matrix) < 0 ? -1 : 1;
    const lmb_vec3 columns[3] = {lmb_vec3_scale(lmb_matrix_column(matrix, 0), mirror),
                                 lmb_matrix_column(matrix, 1), lmb_matrix_column(matrix, 2)};
    const float lengths[3] = {lmb_vec3_length(columns[0]), lmb_vec3_length(columns[1]),
                              lmb_vec3_length(columns[2])};
    /* Start from the longest column, so that an axis scaled to nothing follows from the others. */
    int first = lengths[1] > lengths[0] ? 1 : 0;
    first = lengths[2] > lengths[first] ? 2 : first;
    const int second = (first + 1) % 3;
    const int third = (first + 2) % 3;
    lmb_vec3 axes[3];
    axes[first] = lmb_vec3_normalize(columns[first], (lmb_vec3){1, 0, 0});
    const lmb_vec3 across = lmb_vec3_cross(axes[first], columns[second]);
    axes[third] = lmb_vec3_normalize(across, (lmb_vec3){0, 0, 0});
    if (lmb_vec3_dot(axes[third], axes[third]) == 0) {
        axes[third] = lmb_vec3_normalize(columns[third], lmb_vec3_perpendicular(axes[first]));
    }
    axes[second] = lmb_vec3_cross(axes[third], axes[first]);
    return (lmb_transform){lmb_matrix_column(matrix, 3),
                           lmb_quat_from_axes(axes[0], axes[1], axes[2]),
                           {mirror * lengths[0], lengths[1], lengths[2]}};
}

lmb_box lmb_box_transform(const lmb_matrix *matrix, lmb_box box) {
    if (lmb_box_is_empty(box)) {
        return box;
    }
    lmb_matrix sizes;
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 4; column++) {
            sizes.m[row][column] = fabsf(matrix->m[row][column]);
        }
    }
    const lmb_vec3 center = lmb_matrix_point(matrix, lmb_box_center(box));
    const lmb_vec3 half = lmb_matrix_direction(&sizes, lmb_vec3_scale(lmb_box_size(box), 0.5F));
    return (lmb_box){lmb_vec3_sub(center, half), lmb_vec3_add(center, half)};
}
