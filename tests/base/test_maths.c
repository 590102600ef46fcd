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

static void one_number_that_is_not_finite_is_found_anywhere(void **state) {
    (void)state;
    for (size_t at = 0; at < 9; at++) {
        float values[9] = {FLT_MAX, -FLT_MAX};
        values[at] = at % 2 ? NAN : -INFINITY;
        assert_true(lmb_all_finite(values, at));
        assert_false(lmb_all_finite(values, 9));
    }
}

static void a_selected_value_has_as_many_below_it_as_its_rank(void **state) {
    (void)state;
    test_random random = {4};
    for (int round = 0; round < ROUNDS; round++) {
        float values[12];
        const int count = 1 + round % 9;
        const int rank = random_int(&random, count);
        for (int i = 0; i < LMB_COUNT_OF(values); i++) {
            values[i] = i < count ? (float)random_int(&random, 8) : -1;
        }
        const float selected = lmb_select(values, count, rank);
        int below = 0;
        int not_above = 0;
        for (int i = 0; i < count; i++) {
            below += values[i] < selected;
            not_above += values[i] <= selected;
        }
        assert_true(below <= rank && rank < not_above && values[count] == -1);
    }
}

static void every_vector_has_a_perpendicular_of_unit_length(void **state) {
    (void)state;
    for (int i = 0; i < 27; i++) {
        const int parts[] = {i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1};
        for (int size = 0; size < 2; size++) {
            const lmb_vec3 v =
                vec3((float)parts[0], (float)(parts[1] * (size + 1)), (float)parts[2]);
            assert_near(lmb_vec3_dot(lmb_vec3_perpendicular(v), v), 0, 1e-6);
            assert_near(lmb_vec3_length(lmb_vec3_perpendicular(v)), 1, 1e-6);
        }
    }
}

/* A fifth of the way along, a chord is furthest from keeping pace with its arc. */
static void slerp_keeps_pace_in_small_turns_too(void **state) {
    (void)state;
    for (int i = 1; i < 40; i++) {
        const float angle = 0.005F * (float)i;
        const lmb_quat end = lmb_quat_from_axis_angle(LMB_X_AXIS, angle);
        assert_near(lmb_quat_slerp(LMB_QUAT_IDENTITY, end, 0.2F).x, sinf(0.1F * angle), 1e-7);
    }
}

static void shrinking_does_not_turn_a_normal_over(void **state) {
    (void)state;
    const lmb_matrix half = {{{0.5F, 0, 0, 0}, {0, 0.5F, 0, 0}, {0, 0, 0.5F, 0}}};
    const lmb_matrix flat = {{{1, 0, 0, 0}, {0, 0, 0, 0}, {0, 0, 1, 0}}};
    assert_vec3_near(lmb_matrix_normal(&half, LMB_UP), LMB_UP, 1e-6);
    assert_vec3_near(lmb_matrix_normal(&flat, LMB_UP), LMB_UP, 1e-6);
}

static void an_inverse_that_floats_cannot_hold_is_none(void **state) {
    (void)state;
    const lmb_matrix matrix = {{{1, 0, 0, 0}, {0, 1e-30F, 0, 1e30F}, {0, 0, 1, 0}}};
    lmb_matrix inverse;
    assert_false(lmb_matrix_invert(&matrix, &inverse));
    assert_memory_equal(&inverse, &LMB_MATRIX_IDENTITY, sizeof inverse);
}

static void axes_give_their_rotation_near_no_turn_and_near_half_a_turn(void **state) {
    (void)state;
    test_random random = {5};
    for (int i = 0; i < ROUNDS; i++) {
        float q[4];
        for (int part = 0; part < 4; part++) {
            q[part] = part == i % 4 ? 1 : random_float(&random, -1e-3F, 1e-3F);
        }
        const lmb_quat turn = lmb_quat_normalize((lmb_quat){q[0], q[1], q[2], q[3]});
        const lmb_quat found =
            lmb_quat_from_axes(lmb_quat_rotate(turn, LMB_X_AXIS), lmb_quat_rotate(turn, LMB_Y_AXIS),
                               lmb_quat_rotate(turn, LMB_Z_AXIS));
        assert_near(lmb_quat_angle(found, turn), 0, 2e-6);
    }
}

static void a_matrix_comes_apart_with_any_axes_scaled_to_nothing(void **state) {
    (void)state;
    test_random random = {6};
    for (int kept = 0; kept < 8; kept++) {
        const lmb_vec3 scale = {kept & 1 ? 2.0F : 0, kept & 2 ? 3.0F : 0, kept & 4 ? 0.5F : 0};
        const lmb_matrix matrix =
            lmb_matrix_from_transform(&(lmb_transform){{1, 2, 3}, random_quat(&random), scale});
        const lmb_transform parts = lmb_transform_from_matrix(&matrix);
        const lmb_matrix again = lmb_matrix_from_transform(&parts);
        assert_vec3_near(parts.scale, scale, 1e-5);
        for (int i = 0; i < 4; i++) {
            assert_vec3_near(lmb_matrix_column(&again, i), lmb_matrix_column(&matrix, i), 1e-5);
        }
        if (kept == 0) {
            assert_vec3_near(lmb_quat_rotate(parts.rotation, LMB_X_AXIS), LMB_X_AXIS, 1e-6);
        }
    }
}

static void a_transformed_box_is_that_of_its_corners(void **state) {
    (void)state;
    const lmb_matrix matrix = {{{1, -2, 3, 4}, {-5, 6, -7, 8}, {-2, -3, 0.5F, -1}}};
    const lmb_box box = {{-1, 2, 3}, {4, 5, 9}};
    lmb_box corners = LMB_BOX_EMPTY;
    for (int i = 0; i < 8; i++) {
        corners = lmb_box_with_point(corners, lmb_matrix_point(&matrix, lmb_box_corner(box, i)));
    }
    assert_vec3_near(lmb_box_transform(&matrix, box).min, corners.min, 0);
    assert_vec3_near(lmb_box_transform(&matrix, box).max, corners.max, 0);
    const lmb_box empty = lmb_box_transform(&matrix, LMB_BOX_EMPTY);
    assert_memory_equal(&empty, &LMB_BOX_EMPTY, sizeof empty);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_quarter_turn_about_z_takes_x_to_y),
        cmocka_unit_test(matrices_come_apart_and_invert),
        cmocka_unit_test(slerp_turns_at_a_constant_speed),
        cmocka_unit_test(the_turn_between_two_directions_joins_them),
        cmocka_unit_test(what_has_no_direction_normalises_to_the_fallback),
        cmocka_unit_test(a_normal_stays_square_to_its_surface_and_on_its_side),
        cmocka_unit_test(one_number_that_is_not_finite_is_found_anywhere),
        cmocka_unit_test(a_selected_value_has_as_many_below_it_as_its_rank),
        cmocka_unit_test(every_vector_has_a_perpendicular_of_unit_length),
        cmocka_unit_test(slerp_keeps_pace_in_small_turns_too),
        cmocka_unit_test(shrinking_does_not_turn_a_normal_over),
        cmocka_unit_test(an_inverse_that_floats_cannot_hold_is_none),
        cmocka_unit_test(axes_give_their_rotation_near_no_turn_and_near_half_a_turn),
        cmocka_unit_test(a_matrix_comes_apart_with_any_axes_scaled_to_nothing),
        cmocka_unit_test(a_transformed_box_is_that_of_its_corners),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
