/* Foot lock on the mannequin at rest, which is pushed to each side of each limit in one frame.
 * Lengths are in legs. */
#include "anim/feet.h"
#include "limber/import.h"
#include "limber/limber.h"
#include "support/support.h"

typedef struct stander {
    const lmb_model *model;
    lmb_feet_state state;
    float contacts[LMB_MAX_PLACED_FEET];
    float ground, slope_cosine;
    lmb_vec3 ankle, hips; /* how far the first foot and the body then are from rest */
    float yaw;
} stander;

static int load(void **state) {
    *state = lmb_import(LMB_MANNEQUIN, NULL, NULL);
    return *state == NULL;
}

static float leg_of(const stander *figure) {
    return lmb_model_body(figure->model).leg_length;
}

static bool hit_ground(void *context, lmb_vec3 from, float reach, lmb_ray_hit *hit) {
    (void)reach;
    const stander *figure = context;
    const float cosine = figure->slope_cosine;
    *hit = (lmb_ray_hit){{from.x, figure->ground * leg_of(figure), from.z},
                         {sqrtf(1 - cosine * cosine), cosine, 0}};
    return true;
}

static lmb_vec3 legs_between(const stander *figure, const lmb_matrix *from, const lmb_matrix *to) {
    return lmb_vec3_scale(lmb_vec3_sub(lmb_matrix_column(to, 3), lmb_matrix_column(from, 3)),
                          1 / leg_of(figure));
}

static void step(stander *figure, float forwards, float radians, float seconds) {
    const int ankle = lmb_model_foot(figure->model, 0).ankle;
    lmb_pose *pose = lmb_pose_create(figure->model, NULL, NULL);
    const lmb_matrix rest[] = {lmb_pose_joint_matrix(pose, ankle), lmb_pose_joint_matrix(pose, 0)};
    const lmb_feet_desc desc = {.place = {{0, 0, forwards * leg_of(figure)}, radians},
                                .ray = hit_ground,
                                .context = figure};
    assert_true(
        lmb_place_feet(figure->model, pose, figure->contacts, &desc, &figure->state, seconds, 1));
    const lmb_matrix now[] = {lmb_pose_joint_matrix(pose, ankle), lmb_pose_joint_matrix(pose, 0)};
    figure->ankle = legs_between(figure, &rest[0], &now[0]);
    figure->hips = legs_between(figure, &rest[1], &now[1]);
    const lmb_quat turn =
        lmb_quat_mul(lmb_transform_from_matrix(&now[0]).rotation,
                     lmb_quat_inverse(lmb_transform_from_matrix(&rest[0]).rotation));
    figure->yaw = 2 * atanf(turn.y / turn.w);
    lmb_pose_destroy(pose);
}

static stander stand(const lmb_model *model, float seconds) {
    stander figure = {.model = model, .contacts = {1, 1}, .slope_cosine = 1};
    step(&figure, 0, 0, 0);
    step(&figure, 0, 0, seconds);
    return figure;
}

static void a_foot_in_contact_lags_so_far_and_then_is_dragged(void **state) {
    static const struct {
        float contact, forwards, radians, lag, yaw;
    } cases[] = {{0.21F, 0.3F, 0, 0.3F, 0}, {0.19F, 0.3F, 0, 0, 0},  {1, 2, 0, 0.45F, 0},
                 {1, 0, 0.8F, NAN, 0.8F},   {1, 0, 1.5F, NAN, 0.9F}, {1, 0, -1.5F, NAN, -0.9F}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        stander figure = stand(*state, 0);
        figure.contacts[0] = cases[i].contact;
        step(&figure, cases[i].forwards, cases[i].radians, 0);
        assert_true(isnan(cases[i].lag) || fabsf(figure.ankle.z + cases[i].lag) < 2e-3F);
        assert_near(figure.yaw, -cases[i].yaw, 1e-4);
    }
}

static void in_the_air_the_lag_falls_by_e_in_70_ms(void **state) {
    stander figure = stand(*state, 0);
    step(&figure, 0.2F, 0.2F, 0);
    const lmb_vec3 lag = figure.ankle;
    figure.contacts[0] = 0;
    step(&figure, 0.2F, 0.2F, 0.07F);
    assert_vec3_near(figure.ankle, lmb_vec3_scale(lag, expf(-1)), 1e-3);
    assert_near(figure.yaw, -0.2F * expf(-1), 1e-4);
}

/* The frame is a quarter of the step. So the foot is at three quarters of its height, and a
 * seventh of the way through the smooth move. */
static void a_foot_steps_if_it_is_strained_or_has_long_been_untidy(void **state) {
    static const struct {
        float waited, other_contact, forwards, radians;
        bool steps;
    } cases[] = {
        {0.1F, 1, 0.30F, 0, true},  {0.1F, 1, 0.29F, 0, false}, {0.1F, 1, 0, 0.59F, true},
        {0.1F, 1, 0, 0.58F, false}, {0.74F, 1, 0.09F, 0, true}, {0.72F, 1, 0.09F, 0, false},
        {2, 1, 0.07F, 0, false},    {2, 1, 0, 0.41F, true},     {2, 1, 0, 0.39F, false},
        {2, 0, 0.39F, 0, true},     {2, 0, 0.38F, 0, false},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        stander figure = stand(*state, 0);
        figure.contacts[1] = cases[i].other_contact;
        step(&figure, 0, 0, cases[i].waited);
        step(&figure, cases[i].forwards, cases[i].radians, 0.07F);
        const float left = cases[i].steps ? 1 - 3 / 49.0F + 2 / 343.0F : 1;
        assert_near(figure.ankle.y, cases[i].steps ? 0.75 * 0.07 : 0, 2e-3);
        assert_near(figure.yaw, -cases[i].radians * left, 1e-4);
        assert_true(cases[i].radians > 0 ||
                    fabsf(figure.ankle.z + cases[i].forwards * left) < 2e-3F);
    }
}

static void ground_counts_if_it_is_in_reach_and_not_too_steep(void **state) {
    static const struct {
        float ground, slope_cosine;
        bool counts;
    } cases[] = {{0.59F, 1, true},   {0.61F, 1, false}, {-0.59F, 1, true},
                 {-0.61F, 1, false}, {0, 0.71F, true},  {0, 0.69F, false}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        stander figure = {*state, .ground = cases[i].ground, .slope_cosine = cases[i].slope_cosine};
        step(&figure, 0, 0, 0);
        lmb_pose *rest = lmb_pose_create(*state, NULL, NULL);
        const float height = lmb_pose_joint_matrix(rest, lmb_model_foot(*state, 0).ankle).m[1][3];
        lmb_pose_destroy(rest);
        const float rise =
            cases[i].ground + height / leg_of(&figure) * (1 / cases[i].slope_cosine - 1);
        assert_near(figure.ankle.y, cases[i].counts ? rise : 0, 2e-3);
    }
}

static void feet_ease_onto_a_step_in_30_ms_and_the_body_in_80(void **state) {
    stander figure = stand(*state, 0);
    figure.ground = 0.3F;
    step(&figure, 0, 0, 0.03F);
    const float feet = 0.3F * (1 - expf(-1));
    assert_near(figure.ankle.y, feet, 1e-4);
    assert_near(figure.hips.y, feet * (1 - expf(-3 / 8.0F)), 1e-4);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_foot_in_contact_lags_so_far_and_then_is_dragged),
        cmocka_unit_test(in_the_air_the_lag_falls_by_e_in_70_ms),
        cmocka_unit_test(a_foot_steps_if_it_is_strained_or_has_long_been_untidy),
        cmocka_unit_test(ground_counts_if_it_is_in_reach_and_not_too_steep),
        cmocka_unit_test(feet_ease_onto_a_step_in_30_ms_and_the_body_in_80),
    };
    return cmocka_run_group_tests(tests, load, destroy_model);
}
