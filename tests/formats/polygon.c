#include "formats/polygon.h"

#include "support/support.h"

/* Cuts a polygon that faces `normal`, and gives the area of its triangles, overlaps included. */
static double covered_area(const lmb_vec3 *points, int count, lmb_vec3 normal) {
    lmb_arena arena = {0};
    lmb_triangulator triangulator = {.arena = &arena};
    uint32_t *indices = LMB_NEW(&arena, uint32_t, count);
    uint32_t *triangles = LMB_NEW(&arena, uint32_t, 3 * (count - 2));
    for (int i = 0; i < count; i++) {
        indices[i] = (uint32_t)i;
    }
    assert_true(lmb_triangulate(&triangulator, points, indices, count, triangles));
    double area = 0;
    for (int i = 0; i < 3 * (count - 2); i += 3) {
        const uint32_t *at = &triangles[i];
        assert_true(at[0] < (uint32_t)count && at[1] < (uint32_t)count && at[2] < (uint32_t)count);
        const lmb_vec3 twice = lmb_vec3_cross(lmb_vec3_sub(points[at[1]], points[at[0]]),
                                              lmb_vec3_sub(points[at[2]], points[at[0]]));
        area += fabs((double)lmb_vec3_dot(twice, normal)) / 2;
    }
    lmb_arena_release(&arena);
    return area;
}

static void a_dart_is_cut_through_its_dent(void **state) {
    (void)state;
    const lmb_vec3 dart[] = {{0, 0, 0}, {2, 1, 0}, {4, 0, 0}, {2, 3, 0},
                             {0, 0, 0}, {2, 1, 0}, {4, 0, 0}};
    for (int first = 0; first < 4; first++) {
        assert_near(covered_area(dart + first, 4, vec3(0, 0, 1)), 4, 1e-6);
    }
}

static void a_hole_joined_by_a_slit_stays_open(void **state) {
    (void)state;
    const lmb_vec3 frame[] = {{0, 0, 0}, {3, 0, 0}, {3, 3, 0}, {0, 3, 0}, {0, 0, 0},
                              {1, 1, 0}, {1, 2, 0}, {2, 2, 0}, {2, 1, 0}, {1, 1, 0}};
    for (int first = 0; first < 10; first++) {
        lmb_vec3 turned[10];
        for (int i = 0; i < 10; i++) {
            turned[i] = frame[(first + i) % 10];
        }
        assert_near(covered_area(turned, 10, vec3(0, 0, 1)), 8, 1e-6);
    }
}

static void jagged_stars_in_any_plane_are_covered_once(void **state) {
    (void)state;
    test_random random = {1};
    static lmb_vec3 points[3000];
    for (int round = 0; round < 100; round++) {
        const int count = round == 0 ? LMB_COUNT_OF(points) : 5 + random_int(&random, 60);
        const lmb_quat plane = random_quat(&random);
        const float step = 2 * LMB_PI / (float)count;
        double area = 0;
        for (int i = 0; i < count; i++) {
            const lmb_vec3 ray = {cosf(step * (float)i), sinf(step * (float)i), 0};
            points[i] = lmb_quat_rotate(plane, lmb_vec3_scale(ray, random_float(&random, 1, 3)));
        }
        for (int i = 0; i < count; i++) {
            area += (double)(lmb_vec3_length(points[i]) * lmb_vec3_length(points[(i + 1) % count]) *
                             sinf(step) / 2);
        }
        assert_near(covered_area(points, count, lmb_quat_rotate(plane, vec3(0, 0, 1))), area, 1e-3);
    }
}

static void a_scribble_still_gets_its_triangles(void **state) {
    (void)state;
    test_random random = {2};
    static lmb_vec3 points[10000];
    for (int i = 0; i < LMB_COUNT_OF(points); i++) {
        points[i] = random_vec3(&random, -1, 1);
    }
    assert_true(covered_area(points, LMB_COUNT_OF(points), vec3(0, 0, 1)) > 0);
    points[7].x = NAN;
    points[9].y = INFINITY;
    covered_area(points, 20, vec3(0, 0, 1));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_dart_is_cut_through_its_dent),
        cmocka_unit_test(a_hole_joined_by_a_slit_stays_open),
        cmocka_unit_test(jagged_stars_in_any_plane_are_covered_once),
        cmocka_unit_test(a_scribble_still_gets_its_triangles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
