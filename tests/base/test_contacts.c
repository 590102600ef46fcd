/* When feet are planted, on paths of a few samples. Heights and speeds are given in leg lengths. */
#include "base/contacts.h"
#include "support/support.h"

enum {
    MOST_SAMPLES = 6
};

static const float LEG = 4;
static const float STEP_SECONDS = 0.5F;
static const lmb_vec3 ALONG = {0.6F, 0, -0.8F};

typedef struct path {
    float heights[MOST_SAMPLES];
    float speeds[MOST_SAMPLES]; /* from each sample to the next */
} path;

static lmb_vec3 velocity_of(float speed) {
    return lmb_vec3_scale(ALONG, speed * LEG);
}

/* The result holds until the next call. */
static lmb_foot_paths trace(const path *paths, int point_count, int sample_count) {
    static lmb_vec3 points[2 * MOST_SAMPLES];
    for (int point = 0; point < point_count; point++) {
        lmb_vec3 at = {1, 0, 2};
        for (int i = 0; i < sample_count; i++) {
            points[i * point_count + point] = vec3(at.x, paths[point].heights[i] * LEG, at.z);
            at = lmb_vec3_add(at, velocity_of(paths[point].speeds[i] * STEP_SECONDS));
        }
    }
    return (lmb_foot_paths){points, point_count, sample_count, STEP_SECONDS, LEG};
}

static void expect_ground_speed(lmb_foot_paths paths, float speed) {
    float scratch[2 * MOST_SAMPLES];
    for (int i = 0; i < LMB_COUNT_OF(scratch); i++) {
        scratch[i] = 1000;
    }
    assert_vec3_near(lmb_ground_velocity(&paths, scratch), velocity_of(speed), 1e-4);
}

static void expect_contacts(lmb_foot_paths paths, int first, int end, float ground_speed,
                            const float *expected) {
    float contacts[MOST_SAMPLES + 1] = {7, 7, 7, 7, 7, 7, 7};
    lmb_find_contacts(&paths, first, end, velocity_of(ground_speed), contacts);
    for (int i = 0; i < LMB_COUNT_OF(contacts); i++) {
        assert_near(contacts[i], i < paths.sample_count ? expected[i] : 7, 1e-4);
    }
}

/* The median is 10, and counts once more. The second point is in the air. */
static void the_ground_moves_at_the_mean_of_what_is_within_a_tenth_of_the_median(void **state) {
    (void)state;
    static const path paths[] = {{{0}, {9.05F, 3, 10, 11.5F, 10.5F}},
                                 {{1, 1, 1, 1, 1, 1}, {10.4F, 10.4F, 10.4F, 10.4F, 10.4F}}};
    expect_ground_speed(trace(paths, 2, 6), (10 + 9.05F + 10 + 10.5F) / 4);
    expect_ground_speed(trace(paths + 1, 1, 6), 0);
    static const path slow = {{0}, {0.0905F, 0.03F, 0.1F, 0.115F, 0.105F}};
    expect_ground_speed(trace(&slow, 1, 6), (0.1F + 0.0905F + 0.1F + 0.105F) / 4);
}

static void only_a_point_that_is_surely_down_shows_the_grounds_speed(void **state) {
    (void)state;
    static const float cases[MOST_SAMPLES][3] = {
        /* its height, its lowest, and whether that is down */
        {0.065F, 0.05F, 1},  {0.067F, 0.05F, 0},  {0.135F, 0.135F, 1},
        {0.137F, 0.137F, 0}, {-0.015F, -0.5F, 1}, {-0.013F, -0.5F, 0}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const path step = {{cases[i][0], cases[i][1]}, {2}};
        expect_ground_speed(trace(&step, 1, 2), 2 * cases[i][2]);
    }
}

/* Halfway from 0.016 to 0.055 is 0.0355. */
static void contact_fades_with_the_height_over_the_points_own_ground(void **state) {
    (void)state;
    static const struct {
        path still;
        float contacts[4];
    } cases[] = {{{.heights = {0.05F, 0.066F, 0.0855F, 0.105F}}, {1, 1, 0.5F, 0}},
                 {{.heights = {0.025F, 0.0055F, -0.014F, -0.5F}}, {0, 0.5F, 1, 1}},
                 {{.heights = {0.1555F, 0.175F, 1, 0.1555F}}, {0.5F, 0, 0, 0.5F}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        expect_contacts(trace(&cases[i].still, 1, 4), 0, 1, 0, cases[i].contacts);
    }
}

/* It fades from a slip of 0.3 to twice that, or from 0.3 of the mean slip if that is more. In the
 * swing the mean is 10. A sample goes by the slower of its two steps. */
static void contact_fades_with_the_slip_over_the_ground(void **state) {
    (void)state;
    static const path creep = {{0}, {2.3F, 2.6F, 1.4F, 1.55F}};
    expect_contacts(trace(&creep, 1, 5), 0, 1, 2, (const float[MOST_SAMPLES]){1, 1, 0, 0.5F, 0.5F});
    static const path swing = {{0}, {4.5F, 28, 3, 4.5F}};
    expect_contacts(trace(&swing, 1, 5), 0, 1, 0,
                    (const float[MOST_SAMPLES]){0.5F, 0.5F, 1, 1, 0.5F});
}

static void a_foot_is_as_planted_as_the_surest_of_its_points(void **state) {
    (void)state;
    static const path heel_and_toes[] = {{.heights = {0, 0.0355F, 1}}, {.heights = {1, 1, 0}}};
    const lmb_foot_paths paths = trace(heel_and_toes, 2, 3);
    expect_contacts(paths, 0, 2, 0, (const float[MOST_SAMPLES]){1, 0.5F, 1});
    expect_contacts(paths, 0, 1, 0, (const float[MOST_SAMPLES]){1, 0.5F, 0});
    expect_contacts(paths, 1, 2, 0, (const float[MOST_SAMPLES]){0, 0, 1});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_ground_moves_at_the_mean_of_what_is_within_a_tenth_of_the_median),
        cmocka_unit_test(only_a_point_that_is_surely_down_shows_the_grounds_speed),
        cmocka_unit_test(contact_fades_with_the_height_over_the_points_own_ground),
        cmocka_unit_test(contact_fades_with_the_slip_over_the_ground),
        cmocka_unit_test(a_foot_is_as_planted_as_the_surest_of_its_points),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
