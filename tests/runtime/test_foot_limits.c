/* Foot lock on a stick figure, which is pushed to each side of each limit in one frame. Lengths are
 * in legs. */
#include "anim/feet.h"
#include "humanoid/stick.h"
#include "model/model.h"
#include "runtime/rod.h"

/* In metres. Neither is 0 or 1, which would hide a wrong use of it. */
static const float LEG = 2;
static const float FLOOR = 3;

static const float ANKLE_HEIGHT = 0.1F;

typedef struct stander {
    const lmb_model *model;
    lmb_feet_state state;
    float contacts[LMB_MAX_PLACED_FEET];
    float weight;
    float height; /* of the model's place, above the floor */

    float ground, slope_cosine; /* the slope is across the figure, and only in the normal */
    float rise;                 /* along +Z */
    float edge, stair;          /* where along +Z a stair starts, and its height */

    float hop;           /* how far the clips lift the body */
    lmb_vec3 toes_shift; /* and move the first foot's toes from its ankle */

    lmb_vec3 ankle, other_ankle, hips; /* how far those then are from rest */
    float yaw;                         /* of the first foot */
} stander;

static int load(void **state) {
    lmb_source source = make_stick((stick_plan){.leg = LEG});
    *state = cook_and_release(&source);
    return 0;
}

static bool hit_ground(void *context, lmb_vec3 from, float reach, lmb_ray_hit *hit) {
    const stander *figure = context;
    assert_near(from.y, FLOOR + (figure->height + 0.6F) * LEG, 1e-5);
    assert_near(reach, 1.2F * LEG, 1e-5);
    const float ahead = from.z / LEG;
    const float ground =
        figure->ground + figure->rise * ahead + (ahead > figure->edge ? figure->stair : 0);
    const float cosine = figure->slope_cosine;
    const lmb_vec3 normal = {sqrtf(1 - cosine * cosine), cosine, -figure->rise};
    *hit = (lmb_ray_hit){{from.x, FLOOR + ground * LEG, from.z}, lmb_vec3_scale(normal, 3)};
    return true;
}

static void shift_joint(lmb_pose *pose, int joint, lmb_vec3 legs) {
    set_translation(
        pose, joint,
        lmb_vec3_add(lmb_pose_joint(pose, joint).translation, lmb_vec3_scale(legs, LEG)));
}

static lmb_vec3 legs_between(const lmb_pose *from, const lmb_pose *to, int joint) {
    const lmb_matrix ends[] = {lmb_pose_joint_matrix(from, joint),
                               lmb_pose_joint_matrix(to, joint)};
    return lmb_vec3_scale(
        lmb_vec3_sub(lmb_matrix_column(&ends[1], 3), lmb_matrix_column(&ends[0], 3)), 1 / LEG);
}

static void step(stander *figure, float forwards, float radians, float seconds) {
    const lmb_model *model = figure->model;
    const int ankle = lmb_model_foot(model, 0).ankle;
    lmb_pose *rest = lmb_pose_create(model, NULL, NULL);
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    shift_joint(pose, 0, vec3(0, figure->hop, 0));
    shift_joint(pose, lmb_model_find_role(model, "left_toes"), figure->toes_shift);
    const lmb_feet_desc desc = {
        {{0, FLOOR + figure->height * LEG, forwards * LEG}, radians}, hit_ground, figure};
    assert_true(lmb_place_feet(model, pose, figure->contacts, &desc, &figure->state, seconds,
                               figure->weight));
    figure->ankle = legs_between(rest, pose, ankle);
    figure->other_ankle = legs_between(rest, pose, lmb_model_foot(model, 1).ankle);
    figure->hips = legs_between(rest, pose, 0);
    const lmb_matrix foot = lmb_pose_joint_matrix(pose, ankle);
    figure->yaw = atan2f(foot.m[0][2], foot.m[2][2]);
    lmb_pose_destroy(pose);
    lmb_pose_destroy(rest);
}

/* Before its first frame. */
static stander arrive(const lmb_model *model) {
    return (stander){model, .contacts = {1, 1}, .weight = 1, .slope_cosine = 1};
}

static stander stand(const lmb_model *model, float seconds) {
    stander figure = arrive(model);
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
        stander figure = arrive(*state);
        figure.ground = cases[i].ground;
        figure.slope_cosine = cases[i].slope_cosine;
        step(&figure, 0, 0, 0);
        const float rise = cases[i].ground + ANKLE_HEIGHT * (1 / cases[i].slope_cosine - 1);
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

/* In quarters of the step. The other foot is as strained, but must wait. */
static void a_step_lifts_the_foot_moves_it_and_puts_it_down(void **state) {
    static const float heights[] = {0.75F, 1, 0.75F, 0};
    static const float lags[] = {1 - 3 / 49.0F + 2 / 343.0F, 0.5F, 3 / 49.0F - 2 / 343.0F, 0};
    stander figure = stand(*state, 0.1F);
    for (int i = 0; i < LMB_COUNT_OF(heights); i++) {
        step(&figure, 0.3F, 0, 0.07F);
        assert_vec3_near(figure.ankle, vec3(0, 0.07F * heights[i], -0.3F * lags[i]), 1e-4);
        assert_vec3_near(figure.other_ankle, vec3(0, 0, -0.3F), 1e-4);
    }
}

static void a_foot_that_has_been_in_the_air_is_patient_again(void **state) {
    stander figure = stand(*state, 2);
    figure.contacts[0] = 0;
    step(&figure, 0, 0, 0);
    figure.contacts[0] = 1;
    step(&figure, 0.09F, 0, 0.07F);
    assert_vec3_near(figure.ankle, vec3(0, 0, -0.09F), 1e-4);
}

static void a_foot_is_planted_if_its_heel_or_its_toes_are_low(void **state) {
    static const struct {
        float heel, toes;
        bool is_planted;
    } cases[] = {{0.034F, 0.034F, true},
                 {0.036F, 0.036F, false},
                 {0.2F, 0.034F, true},
                 {0.034F, 0.2F, true}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        stander figure = arrive(*state);
        figure.hop = cases[i].heel;
        figure.toes_shift.y = cases[i].toes - cases[i].heel;
        step(&figure, 0, 0, 0);
        step(&figure, 0.2F, 0, 0);
        assert_near(figure.ankle.z, cases[i].is_planted ? -0.2 : 0, 1e-4);
    }
}

/* The clips slide the toes, and leave the ankle. */
static void the_point_that_is_held_passes_to_the_toes_as_the_heel_lifts(void **state) {
    static const float cases[][2] = {{-0.01F, 0}, {0, 0}, {0.004F, 0.4F}, {0.02F, 1}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        stander figure = arrive(*state);
        figure.hop = 0.02F;
        figure.toes_shift.y = -cases[i][0];
        step(&figure, 0, 0, 0);
        figure.toes_shift.z = 0.1F;
        step(&figure, 0, 0, 0);
        assert_near(figure.ankle.z, -0.1F * cases[i][1], 1e-4);
    }
}

static void a_sole_is_lifted_to_a_hundredth_deep_but_by_no_more_than_15(void **state) {
    static const float cases[][2] = {{-0.005F, -0.005F}, {-0.1F, -0.01F}, {-0.3F, -0.15F}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        stander figure = arrive(*state);
        figure.hop = cases[i][0];
        step(&figure, 0, 0, 0);
        assert_near(figure.ankle.y, cases[i][1], 1e-4);
    }
}

/* The tips are 1.3 times as far ahead as the toes' joint, and stay there while the model moves on.
 */
static void a_foot_is_raised_by_a_stair_under_the_tips_of_its_toes(void **state) {
    for (int is_under = 0; is_under < 2; is_under++) {
        stander figure = arrive(*state);
        figure.edge = is_under ? 0.255F : 0.265F;
        figure.stair = 0.1F;
        step(&figure, 0, 0, 0);
        step(&figure, 0.05F, 0, 0.5F);
        assert_vec3_near(figure.ankle, vec3(0, is_under ? 0.1F : 0, -0.05F), 1e-4);
    }
}

/* The ground falls by 3 in 4, so its cosine is 0.8. */
static void a_foot_in_the_air_follows_a_slope_at_once(void **state) {
    stander figure = arrive(*state);
    figure.contacts[0] = figure.contacts[1] = 0;
    figure.rise = -0.75F;
    step(&figure, 0, 0, 0);
    step(&figure, -0.2F, 0, 0.01F);
    assert_near(figure.ankle.y, 0.15F + ANKLE_HEIGHT * (1 / 0.8F - 1), 1e-4);
}

static void the_ground_is_that_under_the_ankle_where_it_falls_away_ahead(void **state) {
    stander figure = arrive(*state);
    figure.edge = 0.1F;
    figure.stair = -0.3F;
    step(&figure, 0, 0, 0);
    step(&figure, 0, 0, 0.1F);
    assert_near(figure.ankle.y, 0, 1e-4);
}

static void the_body_dips_for_a_leg_that_falls_short_but_by_no_more_than_15(void **state) {
    stander figure = stand(*state, 0);
    step(&figure, 0.28F, 0, 0);
    assert_near(figure.hips.y, 0.96 - 1, 1e-4);
    figure = stand(*state, 0);
    figure.ground = -0.5F;
    step(&figure, 0, 0, 0.03F);
    assert_near(figure.hips.y, -0.5F * (1 - expf(-1)) * (1 - expf(-3 / 8.0F)) - 0.15F, 1e-4);
}

static void a_model_that_is_lifted_or_dropped_takes_its_feet_and_body_along(void **state) {
    for (int way = -1; way <= 1; way += 2) {
        stander figure = stand(*state, 0);
        figure.contacts[0] = figure.contacts[1] = 0;
        figure.height = 2 * (float)way;
        step(&figure, 0, 0, 0);
        assert_near(figure.ankle.y, -0.6 * way, 1e-4);
        assert_near(figure.hips.y, -0.6 * way, 1e-4);
    }
}

static void the_weight_scales_all_that_is_done_up_to_1(void **state) {
    static const float cases[][2] = {{-1, 0}, {0.25F, 0.25F}, {1.5F, 1}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        stander figure = arrive(*state);
        figure.ground = 0.2F;
        figure.weight = cases[i][0];
        step(&figure, 0, 0, 0);
        assert_near(figure.ankle.y, 0.2F * cases[i][1], 1e-4);
        assert_near(figure.hips.y, 0.2F * cases[i][1], 1e-4);
        step(&figure, 0, 0.4F, 0);
        assert_near(figure.yaw, -0.4F * cases[i][1], 1e-4);
    }
}

static void
a_model_may_have_one_to_eight_feet_with_no_toes_but_its_legs_need_a_length(void **state) {
    const lmb_model *stick = *state;
    lmb_model *model = model_for_isa(stick, stick->skeleton.isa);
    lmb_foot_record feet[LMB_MAX_PLACED_FEET];
    for (int i = 0; i < LMB_COUNT_OF(feet); i++) {
        feet[i] = (lmb_foot_record){lmb_model_foot(stick, i > 0).ankle, -1, ANKLE_HEIGHT * LEG, 9};
    }
    model->sections.feet = feet;
    for (int count = 1; count <= LMB_COUNT_OF(feet); count *= LMB_COUNT_OF(feet)) {
        model->sections.counts.feet = count;
        stander figure = stand(model, 0);
        step(&figure, 0.2F, 0, 0);
        assert_vec3_near(figure.ankle, vec3(0, 0, -0.2F), 1e-4);
    }

    lmb_player *player = lmb_player_create(model, NULL, NULL);
    lmb_body_record body = *model->sections.body;
    model->sections.body = &body;
    static const int wrong[][2] = {{0, 1}, {LMB_MAX_PLACED_FEET + 1, 1}, {2, 0}};
    for (int i = 0; i < LMB_COUNT_OF(wrong); i++) {
        model->sections.counts.feet = wrong[i][0];
        body.leg_length = (float)wrong[i][1];
        assert_false(
            lmb_player_place_feet(player, &(lmb_feet_desc){0}, &(lmb_feet_state){0}, 0, 1));
    }
    lmb_player_destroy(player);
    lmb_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_foot_in_contact_lags_so_far_and_then_is_dragged),
        cmocka_unit_test(in_the_air_the_lag_falls_by_e_in_70_ms),
        cmocka_unit_test(a_foot_steps_if_it_is_strained_or_has_long_been_untidy),
        cmocka_unit_test(ground_counts_if_it_is_in_reach_and_not_too_steep),
        cmocka_unit_test(feet_ease_onto_a_step_in_30_ms_and_the_body_in_80),
        cmocka_unit_test(a_step_lifts_the_foot_moves_it_and_puts_it_down),
        cmocka_unit_test(a_foot_that_has_been_in_the_air_is_patient_again),
        cmocka_unit_test(a_foot_is_planted_if_its_heel_or_its_toes_are_low),
        cmocka_unit_test(the_point_that_is_held_passes_to_the_toes_as_the_heel_lifts),
        cmocka_unit_test(a_sole_is_lifted_to_a_hundredth_deep_but_by_no_more_than_15),
        cmocka_unit_test(a_foot_is_raised_by_a_stair_under_the_tips_of_its_toes),
        cmocka_unit_test(a_foot_in_the_air_follows_a_slope_at_once),
        cmocka_unit_test(the_ground_is_that_under_the_ankle_where_it_falls_away_ahead),
        cmocka_unit_test(the_body_dips_for_a_leg_that_falls_short_but_by_no_more_than_15),
        cmocka_unit_test(a_model_that_is_lifted_or_dropped_takes_its_feet_and_body_along),
        cmocka_unit_test(the_weight_scales_all_that_is_done_up_to_1),
        cmocka_unit_test(
            a_model_may_have_one_to_eight_feet_with_no_toes_but_its_legs_need_a_length),
    };
    return cmocka_run_group_tests(tests, load, destroy_model);
}
