/* The geometry of blend spaces: bands, triangles, and points beyond their edges. */
#include "anim/blend_space.h"
#include "players.h"

static void gradient_bands_give_the_weights_worked_out_on_paper(void **state) {
    const cast *all = *state;
    const lmb_motion_clip clips[] = {
        {all->line, 1, 2, 0}, {all->line, 3, 2, 0}, {all->line, 1, 6, 0}};
    static const struct {
        lmb_vec2 point;
        lmb_vec3 weights;
    } cases[] = {{{2, 3}, {0.4F, 0.4F, 0.2F}},
                 {{9, 3}, {0, 0.8F, 0.2F}},
                 {{2, 99}, {0, 0.1F, 0.9F}},
                 {{-9, -9}, {1, 0, 0}}};
    lmb_motion *motion = motion_of((lmb_motion_desc){.clips = clips, .clip_count = 3});
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        float w[3];
        lmb_motion_weights(motion, cases[i].point.x, cases[i].point.y, w);
        assert_vec3_near(vec3(w[0], w[1], w[2]), cases[i].weights, 1e-6);
    }
    lmb_motion_destroy(motion);
}

static lmb_blend_space triangulated(const lmb_motion_clip *clips, int count) {
    lmb_blend_space space;
    lmb_blend_space_init(&space, clips, count);
    lmb_blend_space_triangulate(&space);
    return space;
}

/* A share of the way across a box. */
static lmb_motion_clip clip_in(lmb_box box, float x, float y) {
    return (lmb_motion_clip){.x = box.min.x * (1 - x) + box.max.x * x,
                             .y = box.min.y * (1 - y) + box.max.y * y};
}

/* Its four corners, and the rest well inside. */
static lmb_blend_space scattered(lmb_box box, int count, test_random *random) {
    lmb_motion_clip clips[LMB_MAX_MOTION_CLIPS];
    for (int i = 0; i < count; i++) {
        const lmb_vec3 inside = random_vec3(random, 0.1F, 0.9F);
        const int corner = count - 1 - i;
        clips[i] = corner < 4 ? clip_in(box, (float)(corner % 2), corner < 2 ? 0.0F : 1.0F)
                              : clip_in(box, inside.x, inside.y);
    }
    return triangulated(clips, count);
}

/* Returns the triangle's area. */
static double check_circumcircle(const lmb_blend_space *space, const uint8_t corners[3]) {
    double x[LMB_MAX_MOTION_CLIPS] = {0};
    double y[LMB_MAX_MOTION_CLIPS] = {0};
    for (int i = 0; i < space->count; i++) {
        x[i] = (double)space->points[i].x - (double)space->points[corners[0]].x;
        y[i] = (double)space->points[i].y - (double)space->points[corners[0]].y;
    }
    const int b = corners[1];
    const int c = corners[2];
    const double area = (x[b] * y[c] - y[b] * x[c]) / 2;
    const double b_squared = x[b] * x[b] + y[b] * y[b];
    const double c_squared = x[c] * x[c] + y[c] * y[c];
    const double centre_x = (y[c] * b_squared - y[b] * c_squared) / (4 * area);
    const double centre_y = (x[b] * c_squared - x[c] * b_squared) / (4 * area);
    for (int i = 0; i < space->count; i++) {
        assert_true(hypot(x[i] - centre_x, y[i] - centre_y) > 0.9999 * hypot(centre_x, centre_y));
    }
    return fabs(area);
}

static void assert_delaunay(const lmb_blend_space *space, lmb_box box, int triangle_count) {
    assert_int_equal(space->triangle_count, triangle_count);
    double area = 0;
    for (int i = 0; i < triangle_count; i++) {
        area += check_circumcircle(space, space->triangles[i]);
    }
    assert_near(area / (double)(lmb_box_size(box).x * lmb_box_size(box).y), 1, 1e-5);
}

/* By Euler's formula, n points of which h are on the hull make 2n - 2 - h triangles. */
static void triangles_are_delaunays_and_tile_the_space_at_any_scale(void **state) {
    (void)state;
    static const lmb_box boxes[] = {{{1, -2, 0}, {5, 1, 0}},
                                    {{0, 0, 0}, {0x1p-13F, 0x1p-12F, 0}},
                                    {{-8192, 4096, 0}, {8192, 16384, 0}}};
    test_random random = {1};
    for (int i = 0; i < LMB_COUNT_OF(boxes); i++) {
        for (int count = 4; count <= LMB_MAX_MOTION_CLIPS; count *= 2) {
            const lmb_blend_space space = scattered(boxes[i], count, &random);
            assert_delaunay(&space, boxes[i], 2 * count - 6);
        }
        lmb_motion_clip grid[15];
        for (int k = 0; k < 15; k++) {
            const int row = k / 5;
            grid[k] = clip_in(boxes[i], (float)(k % 5) / 4, (float)row / 2);
        }
        const lmb_blend_space space = triangulated(grid, 15);
        assert_delaunay(&space, boxes[i], 16);
    }
}

static void points_on_a_line_have_no_triangles(void **state) {
    (void)state;
    for (int slope = 0; slope < 2; slope++) {
        lmb_motion_clip clips[3];
        for (int i = 0; i < 3; i++) {
            clips[i] = (lmb_motion_clip){.x = 0.1F * (float)(slope * (i + 6)), .y = (float)i};
        }
        assert_int_equal(triangulated(clips, 3).triangle_count, 0);
    }
}

static lmb_vec3 mean_point(const lmb_blend_space *space, lmb_vec3 point) {
    float weights[LMB_MAX_MOTION_CLIPS];
    lmb_blend_space_weigh(space, (lmb_vec2){point.x, point.y}, weights);
    lmb_vec3 mean = {0, 0, -1};
    int used = 0;
    for (int i = 0; i < space->count; i++) {
        assert_true(weights[i] >= 0);
        used += weights[i] > 0;
        mean = lmb_vec3_add(
            mean, lmb_vec3_scale(vec3(space->points[i].x, space->points[i].y, 1), weights[i]));
    }
    assert_in_range(used, 1, 3);
    return mean;
}

static lmb_vec3 point_of_grid(int index) {
    const int row = index / 13;
    return vec3((float)(index % 13 - 6), (float)(row - 6), 0);
}

static void a_point_outside_comes_to_the_nearest_edge(void **state) {
    (void)state;
    static const lmb_box boxes[] = {{{1, 2, 0}, {3.5F, 5, 0}},   {{0, -1, 0}, {2, 1.5F, 0}},
                                    {{-2, -1, 0}, {0, 1.5F, 0}}, {{-1, 0, 0}, {1.5F, 2, 0}},
                                    {{-1, -2, 0}, {1.5F, 0, 0}}, {{-2, 0, 0}, {2, 1, 0}},
                                    {{0, -2, 0}, {1, 2, 0}}};
    test_random random = {2};
    for (int i = 0; i < LMB_COUNT_OF(boxes); i++) {
        const lmb_box box = boxes[i];
        const lmb_blend_space space = scattered(box, 4 + i, &random);
        for (int k = 0; k < 13 * 13; k++) {
            const lmb_vec3 point = point_of_grid(k);
            const lmb_vec3 nearest = {lmb_clamp(point.x, box.min.x, box.max.x),
                                      lmb_clamp(point.y, box.min.y, box.max.y), 0};
            assert_vec3_near(mean_point(&space, point), nearest, 1e-5);
        }
    }
}

static void so_it_does_where_a_slanting_edge_runs_through_the_origin(void **state) {
    (void)state;
    for (int i = 0; i < 4; i++) {
        const float x = i % 2 ? 1 : -1;
        const float y = i < 2 ? 1 : -1;
        const lmb_motion_clip clips[] = {{NULL, x, -y, 0}, {NULL, x, y, 0}, {NULL, -x, y, 0}};
        const lmb_blend_space space = triangulated(clips, 3);
        assert_vec3_near(mean_point(&space, vec3(-2 * x, -y, 0)), vec3(-x / 2, y / 2, 0), 1e-6);
    }
}

static void around_the_origin_a_point_outside_keeps_its_direction(void **state) {
    (void)state;
    static const lmb_box boxes[] = {{{-1, -3, 0}, {2, 1, 0}},
                                    {{-0.01F, -0.01F, 0}, {3, 3, 0}},
                                    {{-0.5F, -0.5F, 0}, {0.5F, 0.5F, 0}},
                                    {{-0.003F, -0.001F, 0}, {0.001F, 0.002F, 0}}};
    test_random random = {3};
    for (int i = 0; i < LMB_COUNT_OF(boxes); i++) {
        const lmb_box box = boxes[i];
        const lmb_blend_space space = scattered(box, 4 + 2 * i, &random);
        for (int k = 0; k < 13 * 13; k++) {
            const lmb_vec3 point = point_of_grid(k);
            const float beyond = lmb_max(lmb_max(point.x / box.min.x, point.x / box.max.x),
                                         lmb_max(point.y / box.min.y, point.y / box.max.y));
            assert_vec3_near(mean_point(&space, point),
                             lmb_vec3_scale(point, 1 / lmb_max(beyond, 1)), 1e-5);
        }
    }
}

/* The line has one cycle a second, as a single frame does here, and the wag has two. */
static void beyond_its_clips_a_space_by_velocity_hurries_up_to_four_times(void **state) {
    const cast *all = *state;
    const struct {
        lmb_motion_clip first;
        lmb_vec2 wag, point;
        float cycles_per_second;
    } cases[] = {{{all->line, 1, 0, 0}, {2, 0}, {4, 7}, 4},
                 {{all->line, 1, 0, 0}, {2, 0}, {100, 0}, 8},
                 {{all->line, 1, 0, 0}, {2, 0}, {0.5F, 0}, 0.5F},
                 {{all->line, 1, 0, 0}, {2, 0}, {-1, 0}, 0},
                 {{all->line, 1, 1, 0}, {2, 1}, {2, 9}, 2},
                 {{all->line, 1, 1, 0}, {1, 2}, {9, 2}, 2},
                 {{all->line, 0, 1, 0}, {0, 2}, {9, 3}, 3},
                 {{all->line, 0, 0, 0}, {2, 0}, {-1, 0}, 1},
                 {{all->still, 0, 0, 0}, {2, 0}, {1, 0}, 1.5F}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_motion_clip clips[] = {cases[i].first,
                                         {all->wag, cases[i].wag.x, cases[i].wag.y, 0}};
        lmb_motion *motion = motion_of((lmb_motion_desc){clips, 2, .by_velocity = true});
        float weights[2];
        const float seconds =
            lmb_motion_weights(motion, cases[i].point.x, cases[i].point.y, weights);
        assert_near(1 / seconds, cases[i].cycles_per_second, 1e-6);
        assert_near(weights[0] + weights[1], 1, 1e-6);
        lmb_motion_destroy(motion);
    }
}

static void a_line_blends_neighbours_in_whatever_order_they_are_listed(void **state) {
    (void)state;
    for (int i = 0; i < 8; i++) {
        lmb_motion_clip clips[4];
        for (int k = 0; k < 4; k++) {
            clips[k] = (lmb_motion_clip){.x = (float)((i + (i < 4 ? k : 4 - k)) % 4)};
        }
        lmb_blend_space space;
        lmb_blend_space_init(&space, clips, 4);
        for (int step = 0; step <= 12; step++) {
            const float x = (float)step / 4;
            float weights[4];
            lmb_blend_space_weigh(&space, (lmb_vec2){x, 0}, weights);
            for (int k = 0; k < 4; k++) {
                assert_near(weights[k], lmb_max(1 - fabsf(clips[k].x - x), 0), 0);
            }
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(gradient_bands_give_the_weights_worked_out_on_paper),
        cmocka_unit_test(triangles_are_delaunays_and_tile_the_space_at_any_scale),
        cmocka_unit_test(points_on_a_line_have_no_triangles),
        cmocka_unit_test(a_point_outside_comes_to_the_nearest_edge),
        cmocka_unit_test(so_it_does_where_a_slanting_edge_runs_through_the_origin),
        cmocka_unit_test(around_the_origin_a_point_outside_keeps_its_direction),
        cmocka_unit_test(beyond_its_clips_a_space_by_velocity_hurries_up_to_four_times),
        cmocka_unit_test(a_line_blends_neighbours_in_whatever_order_they_are_listed),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}
