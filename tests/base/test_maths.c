/* Identities that hold for any rotation or matrix. */
#include "support/support.h"

enum {
    ROUNDS = 500
};

static void a_quarter_turn_about_z_takes_x_to_y(void **unused) {
    (void)unused;
    const lmb_transform transform = {
        {1, 2, 3}, lmb_quat_from_axis_angle(vec3(0, 0, 1), LMB_PI / 2), {2, 1, 1}};
    const lmb_matrix matrix = lmb_matrix_from_transform(&transform);
    assert_vec3_near(lmb_quat_rotate(transform.rotation, vec3(1, 0, 0)), vec3(0, 1, 0), 1e-6F);
    assert_vec3_near(lmb_matrix_point(&matrix, vec3(1, 0, 0)), vec3(1, 4, 3), 1e-6F);
}

static void matrices_come_apart_and_invert(void **unused) {
    (void)unused;
    test_random random = {1};
    for (int i = 0; i < ROUNDS; i++) {
        lmb_transform transform = {.translation = random_vec3(&random, -3, 3)};
        transform.rotation = random_quat(&random);
        transform.scale =
            lmb_vec3_mul(random_vec3(&random, 0.3F, 3), vec3(i % 5 ? 1 : 0, i % 3 ? 1 : -1, 1));
        const lmb_matrix matrix = lmb_matrix_from_transform(&transform);
        const lmb_transform parts = lmb_transform_from_matrix(&matrix);
        const lmb_matrix again = lmb_matrix_from_transform(&parts);
        const lmb_vec3 point = random_vec3(&random, -1, 1);
        const lmb_vec3 moved = lmb_matrix_point(&matrix, point);
        assert_vec3_near(lmb_matrix_point(&again, point), moved, 1e-5F);
        lmb_matrix inverse;
        assert_int_equal(lmb_matrix_invert(&matrix, &inverse), i % 5 != 0);
        assert_vec3_near(lmb_matrix_point(&inverse, moved), i % 5 ? point : moved, 1e-5F);
    }
}

static void slerp_turns_at_a_constant_speed(void **unused) {
    (void)unused;
    test_random random = {2};
    for (int i = 0; i < ROUNDS; i++) {
        const lmb_quat start = random_quat(&random);
        const float angle = 3.1F * powf(random_float(&random, 0, 1), 3);
        const float t = random_float(&random, 0, 1);
        const lmb_vec3 axis = vec3(0.6F, 0, -0.8F);
        const lmb_quat end = lmb_quat_mul(start, lmb_quat_from_axis_angle(axis, angle));
        const lmb_quat between = lmb_quat_slerp(start, lmb_quat_scale(end, i % 2 ? 1 : -1), t);
        assert_near(
            lmb_quat_angle(between, lmb_quat_mul(start, lmb_quat_from_axis_angle(axis, t * angle))),
            0, 2e-6);
    }
}

static void the_turn_between_two_directions_joins_them(void **unused) {
    (void)unused;
    test_random random = {3};
    for (int i = 0; i < ROUNDS; i++) {
        const lmb_vec3 from = lmb_quat_rotate(random_quat(&random), vec3(1, 0, 0));
        const lmb_vec3 to =
            i % 4 ? lmb_quat_rotate(random_quat(&random), from) : lmb_vec3_scale(from, -1);
        assert_vec3_near(lmb_quat_rotate(lmb_quat_between(from, to), from), to, 1e-4F);
    }
}

static void what_has_no_direction_normalises_to_the_fallback(void **unused) {
    (void)unused;
    static const float sizes[] = {0, 1e-30F, FLT_MAX, NAN};
    for (int i = 0; i < LMB_COUNT_OF(sizes); i++) {
        assert_vec3_near(lmb_vec3_normalize(vec3(sizes[i], 0, 0), vec3(0, 1, 0)), vec3(0, 1, 0), 0);
        assert_near(lmb_quat_normalize((lmb_quat){sizes[i], 0, 0, 0}).w, 1, 0);
    }
}

static void a_normal_stays_square_to_its_surface_and_on_its_side(void **unused) {
    (void)unused;
    const lmb_matrix mirror = {{{-2, 0, 0, 5}, {0, 1, 0, 5}, {0, 0, 1, 5}}};
    const lmb_vec3 normal = lmb_vec3_scale(vec3(6, 4, 0), 1 / sqrtf(52));
    assert_vec3_near(lmb_matrix_normal(&mirror, normal), vec3(-0.6F, 0.8F, 0), 1e-6);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_quarter_turn_about_z_takes_x_to_y),
        cmocka_unit_test(matrices_come_apart_and_invert),
        cmocka_unit_test(slerp_turns_at_a_constant_speed),
        cmocka_unit_test(the_turn_between_two_directions_joins_them),
        cmocka_unit_test(what_has_no_direction_normalises_to_the_fallback),
        cmocka_unit_test(a_normal_stays_square_to_its_surface_and_on_its_side),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
