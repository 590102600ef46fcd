#include "formats/polygon.h"

#include "support/support.h"

typedef struct cover {
    double area;  /* of the triangles, overlaps included */
    double least; /* of one of them, and negative if it faces away */
} cover;

static cover cut_polygon(const lmb_vec3 *points, int count, lmb_vec3 normal) {
    lmb_arena arena = {0};
    lmb_triangulator triangulator = {.arena = &arena};
    uint32_t *indices = LMB_NEW(&arena, uint32_t, count);
    uint32_t *triangles = LMB_NEW(&arena, uint32_t, 3 * (count - 2));
    for (int i = 0; i < count; i++) {
        indices[i] = (uint32_t)i;
    }
    assert_true(lmb_triangulate(&triangulator, points, indices, count, triangles));
    cover found = {0, DBL_MAX};
    for (int i = 0; i < 3 * (count - 2); i += 3) {
        const uint32_t *at = &triangles[i];
        assert_true(at[0] < (uint32_t)count && at[1] < (uint32_t)count && at[2] < (uint32_t)count);
        const lmb_vec3 twice = lmb_vec3_cross(lmb_vec3_sub(points[at[1]], points[at[0]]),
                                              lmb_vec3_sub(points[at[2]], points[at[0]]));
        const double area = (double)lmb_vec3_dot(twice, normal) / 2;
        found = (cover){found.area + fabs(area), fmin(found.least, area)};
    }
    lmb_arena_release(&arena);
    return found;
}

/* For an outline in the XY plane, whichever corner it starts at and whichever way it runs. */
static void assert_covered(const lmb_vec3 *points, int count, double area) {
    for (int round = 0; round < 2 * count; round++) {
        const int way = round < count ? 1 : -1;
        lmb_vec3 turned[10];
        for (int i = 0; i < count; i++) {
            turned[i] = points[(round + way * i) % count];
        }
        assert_near(cut_polygon(turned, count, vec3(0, 0, (float)way)).area, area, 0);
    }
}

static void a_dart_is_cut_through_its_dent(void **state) {
    (void)state;
    assert_covered((const lmb_vec3[]){{0, 0, 0}, {2, 1, 0}, {4, 0, 0}, {2, 3, 0}}, 4, 4);
}

static void a_hole_joined_by_a_slit_stays_open(void **state) {
    (void)state;
    const lmb_vec3 frame[] = {{0, 0, 0}, {3, 0, 0}, {3, 3, 0}, {0, 3, 0}, {0, 0, 0},
                              {1, 1, 0}, {1, 2, 0}, {2, 2, 0}, {2, 1, 0}, {1, 1, 0}};
    assert_covered(frame, LMB_COUNT_OF(frame), 8);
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
        assert_near(cut_polygon(points, count, lmb_quat_rotate(plane, vec3(0, 0, 1))).area, area,
                    1e-3);
    }
}

static void a_scribble_still_gets_its_triangles(void **state) {
    (void)state;
    test_random random = {2};
    static lmb_vec3 points[10000];
    for (int i = 0; i < LMB_COUNT_OF(points); i++) {
        points[i] = random_vec3(&random, -1, 1);
    }
    assert_true(cut_polygon(points, LMB_COUNT_OF(points), vec3(0, 0, 1)).area > 0);
    points[7].x = NAN;
    points[9].y = INFINITY;
    cut_polygon(points, 20, vec3(0, 0, 1));
}

static void triangles_and_quads_start_at_the_first_corner_unless_that_folds_them(void **state) {
    (void)state;
    static const struct {
        int count;
        lmb_vec3 points[4];
        uint32_t triangles[6];
    } cases[] = {
        {2, {{0, 0, 0}, {1, 0, 0}}, {9, 9, 9, 9, 9, 9}},
        {3, {{0, 0, 0}, {1, 0, 0}, {0, 1, 0}}, {0, 1, 2, 9, 9, 9}},
        {4, {{0, 0, 0}, {0.5F, 0, 0}, {0.5F, 0.5F, 0}, {0, 0.5F, 0}}, {0, 1, 2, 0, 2, 3}},
        {4, {{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {0, 1, 0}}, {0, 1, 2, 0, 2, 3}},
        {4, {{0, 0, 0}, {2, 1, 0}, {4, 0, 0}, {2, 3, 0}}, {1, 2, 3, 1, 3, 0}},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        uint32_t triangles[] = {9, 9, 9, 9, 9, 9};
        assert_true(lmb_triangulate(&(lmb_triangulator){0}, cases[i].points,
                                    (uint32_t[]){0, 1, 2, 3}, cases[i].count, triangles));
        assert_memory_equal(triangles, cases[i].triangles, sizeof triangles);
    }
}

/* A point of one of the six planes that face along an axis, at a scale of 1/8. */
static lmb_vec3 in_plane(int plane, int u, int v, int height) {
    float parts[3];
    const int sign = plane < 3 ? 1 : -1;
    parts[plane % 3] = (float)(sign * height) / 8;
    parts[(plane + 1) % 3] = (float)(sign * u) / 8;
    parts[(plane + 2) % 3] = (float)v / 8;
    return vec3(parts[0], parts[1], parts[2]);
}

/* Corners of a lattice often lie in line, or on a diagonal. In every other round some come twice.
 */
static void lattice_outlines_are_covered_once_with_no_empty_triangle(void **state) {
    (void)state;
    test_random random = {3};
    for (int round = 0; round < 600; round++) {
        const int plane = round / 2 % 6;
        const int columns = 3 + random_int(&random, 6);
        const int first = random_int(&random, 2 * columns);
        lmb_vec3 points[32];
        int count = 0;
        int twice_area = 0;
        for (int i = 0; i < 2 * columns; i++) {
            const int corner = (first + i) % (2 * columns);
            const bool is_above = corner >= columns;
            const int column = is_above ? 2 * columns - 1 - corner : corner;
            const int reach = is_above + random_int(&random, 3);
            twice_area += reach * (column == 0 || column == columns - 1 ? 1 : 2);
            for (int copies = round % 2 ? random_int(&random, 2) : 0; copies >= 0; copies--) {
                points[count++] = in_plane(plane, column, is_above ? reach : -reach, 3);
            }
        }
        const cover found = cut_polygon(points, count, in_plane(plane, 0, 0, 8));
        assert_near(found.area, twice_area / 128.0, 0);
        assert_true(round % 2 || found.least > 0);
    }
}

/* To look at every dent for every ear would take more than the search is allowed. */
static void a_wheel_of_thousands_of_teeth_is_covered_once(void **state) {
    (void)state;
    static lmb_vec3 points[12000];
    const int count = LMB_COUNT_OF(points);
    const float step = 2 * LMB_PI / (float)count;
    for (int i = 0; i < count; i++) {
        const float radius = i % 2 ? 1000 : 1001;
        points[i] =
            vec3(3000 + radius * cosf(step * (float)i), 3000 + radius * sinf(step * (float)i), 0);
    }
    const cover found = cut_polygon(points, count, vec3(0, 0, 1));
    assert_near(found.area, (float)count * 1000 * 1001 * sinf(step) / 2, 2);
    assert_true(found.least >= 0);
}

static void room_is_kept_for_a_polygon_of_twice_the_size(void **state) {
    (void)state;
    static const lmb_vec3 point = {0, 0, 0};
    static const uint32_t indices[11] = {0};
    uint32_t triangles[3 * 9];
    lmb_arena arena = {0};
    lmb_triangulator triangulator = {.arena = &arena};
    assert_true(lmb_triangulate(&triangulator, &point, indices, 5, triangles));
    const size_t size = arena.size;
    for (int count = 10; count <= 11; count++) {
        assert_true(lmb_triangulate(&triangulator, &point, indices, count, triangles));
        assert_int_equal(arena.size > size, count == 11);
    }
    lmb_arena_release(&arena);
}

/* Of the fan from the first corner, only the first triangle faces the way of the whole. */
static void a_polygon_faces_the_way_of_its_whole_area(void **state) {
    (void)state;
    assert_covered((const lmb_vec3[]){{0, 0, 0}, {8, 0, 0}, {0, 8, 0}, {1, 4, 0}, {1, 2, 0}}, 5,
                   27);
}

static void a_dent_may_touch_the_far_edge(void **state) {
    (void)state;
    assert_covered((const lmb_vec3[]){{0, 0, 0}, {8, 0, 0}, {8, 4, 0}, {4, 0, 0}, {0, 4, 0}}, 5,
                   16);
}

/* Every tooth is as long as the whole, so only their places across it tell the dents apart. The
 * dents lie on a parabola, which a chord closes. */
static void a_comb_of_thousands_of_teeth_is_covered_once_along_either_axis(void **state) {
    (void)state;
    enum {
        TEETH = 4000,
        COUNT = 3 * TEETH + 1
    };
    static lmb_vec3 points[COUNT];
    for (int is_turned = 0; is_turned < 2; is_turned++) {
        for (int i = 0; i < COUNT; i++) {
            const int across = 100000 + i;
            const int along = i % 3 == 0 ? -(i / 3) * (TEETH - i / 3) : -(1 << 30);
            points[i] = is_turned ? in_plane(2, -along, across, 0) : in_plane(2, across, along, 0);
        }
        assert_true(cut_polygon(points, COUNT, vec3(0, 0, 1)).least >= 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_dart_is_cut_through_its_dent),
        cmocka_unit_test(a_hole_joined_by_a_slit_stays_open),
        cmocka_unit_test(jagged_stars_in_any_plane_are_covered_once),
        cmocka_unit_test(a_scribble_still_gets_its_triangles),
        cmocka_unit_test(triangles_and_quads_start_at_the_first_corner_unless_that_folds_them),
        cmocka_unit_test(lattice_outlines_are_covered_once_with_no_empty_triangle),
        cmocka_unit_test(a_wheel_of_thousands_of_teeth_is_covered_once),
        cmocka_unit_test(room_is_kept_for_a_polygon_of_twice_the_size),
        cmocka_unit_test(a_polygon_faces_the_way_of_its_whole_area),
        cmocka_unit_test(a_dent_may_touch_the_far_edge),
        cmocka_unit_test(a_comb_of_thousands_of_teeth_is_covered_once_along_either_axis),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
