/* How firmly feet are planted, the paths that they take, and how far legs let the body rise. */
#include "anim/foot_paths.h"
#include "anim/legs.h"
#include "humanoid/stick.h"
#include "runtime/rod.h"

static const float LEG = 2;

/* Its feet are planted in "down", and are high in the air in "up". */
static int load(void **state) {
    lmb_source source = make_stick((stick_plan){.leg = LEG});
    lmb_source_add_clip(&source, "down")->seconds = 1;
    lmb_source_clip *up = lmb_source_add_clip(&source, "up");
    up->seconds = 1;
    hold(&source, up, 0, LMB_CHANNEL_TRANSLATION, (const float[]){0, 9, 0});
    *state = cook_and_release(&source);
    return 0;
}

/* A quarter of the way through two fades: from down to up, and above that from nothing to up. */
static void a_foots_contact_is_blended_as_its_ankle_is(void **state) {
    const lmb_model *model = *state;
    const lmb_clip *up = lmb_model_find_clip(model, "up");
    const lmb_mask_entry entry = {.joint_name = "left_thigh", .weight = 0.5F};
    lmb_mask *mask = lmb_mask_create(model, &entry, 1, NULL, NULL);
    const lmb_layer_desc layers[] = {{0}, {.mask = mask}, {.additive = true}};
    lmb_player *player =
        lmb_player_create(model, &(lmb_player_desc){.layers = layers, .layer_count = 3}, NULL);
    assert_near(lmb_player_foot_contact(player, 0), 0, 0);
    assert_true(lmb_player_play(player, lmb_model_find_clip(model, "down"), NULL));
    for (int i = 0; i < LMB_COUNT_OF(layers); i++) {
        assert_true(lmb_player_play(player, up, &(lmb_play_desc){i, 1, .easing = LMB_EASE_LINEAR}));
    }
    assert_true(lmb_player_set_weight(player, 1, 0.8F) && lmb_player_update(player, 0.25F));
    assert_near(lmb_player_foot_contact(player, 0), 0.75 * (1 - 0.8 * 0.5 * 0.25), 1e-6);
    assert_near(lmb_player_foot_contact(player, 1), 0.75, 1e-6);
    assert_near(lmb_player_foot_contact(player, 2) + lmb_player_foot_contact(NULL, 0), 0, 0);
    lmb_player_destroy(player);
    lmb_mask_destroy(mask);
}

/* ---- Paths ---- */

enum {
    SAMPLES = 8
};

typedef struct sway {
    float step_seconds;
    float keyed[SAMPLES], traced[SAMPLES]; /* along X, in metres */
} sway;

static lmb_model *make_swaying(const sway *how, const char *name) {
    lmb_source source = make_stick((stick_plan){.leg = LEG});
    const int joint = joint_named(&source, name);
    float times[SAMPLES];
    lmb_vec3 keys[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        times[i] = how->step_seconds * (float)i;
        keys[i] = lmb_vec3_add(source.joints[joint].rest.translation, vec3(how->keyed[i], 0, 0));
    }
    lmb_source_clip *clip = lmb_source_add_clip(&source, "sway");
    clip->seconds = times[SAMPLES - 1];
    add_keys(
        &source, clip, joint,
        (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, SAMPLES, times, &keys->x});
    return cook_and_release(&source);
}

/* The stage's +Z is the model's +X. The left foot is given no toes, and the points from
 * `first_moved` to before `end_moved` go with the joint. */
static void check_paths(const sway *how, const char *joint, int first_moved, int end_moved) {
    static const lmb_vec3 standing[] = {
        {0, 0.05F, 0.2F}, {0, 0.05F, 0.2F}, {0, 0, -0.2F}, {-0.4F, 0.02F, -0.2F}};
    lmb_model *model = make_swaying(how, joint);
    const lmb_foot right = lmb_model_foot(model, 1);
    const lmb_foot_record feet[] = {{lmb_model_foot(model, 0).ankle, LMB_NO_JOINT, 0.15F, 9},
                                    {right.ankle, right.toes, 0.2F, 0.08F}};
    posed scratch = posed_make(model);
    const lmb_foot_tracer tracer = {
        feet, 2, lmb_quat_from_axis_angle(LMB_UP, LMB_PI / 2), LEG, scratch.pose, scratch.joints};
    lmb_vec3 points[4 * SAMPLES] = {0};
    const lmb_foot_paths paths = lmb_trace_feet(&tracer, lmb_model_clip(model, 0), SAMPLES, points);
    assert_true(paths.points == points && paths.point_count == 4 && paths.sample_count == SAMPLES);
    assert_near(paths.step_seconds, how->step_seconds, 1e-6);
    for (int i = 0; i < 4 * SAMPLES; i++) {
        const float moved = i % 4 >= first_moved && i % 4 < end_moved ? how->traced[i / 4] : 0;
        assert_vec3_near(points[i], lmb_vec3_add(standing[i % 4], vec3(0, 0, moved)), 5e-5);
    }
    posed_release(&scratch);
    lmb_model_destroy(model);
}

static void only_a_move_that_is_over_in_110_ms_and_three_samples_is_missed(void **state) {
    (void)state;
    static const sway cases[] = {
        {0.036F, {0, 1, 1, 0.0018F, 1, 1, 0.0039F, 1}, {0, 6e-4F, 12e-4F, 18e-4F, 1, 1, 39e-4F, 1}},
        {0.038F, {0, 1, 0, 1, 2, 3, 4, 5}, {0, 0, 0, 1, 2, 3, 4, 5}},
        {0.2F, {1, 0, 1, 0, 1, 0, 1, 0}, {1, 0, 1, 0, 1, 0, 1, 0}},
        {0.01F, {0, 1, 2, 3, 0, 1, 2, 3}, {0, 1, 2, 3, 0, 1, 2, 3}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        check_paths(&cases[i], "left_foot", 0, 2);
        check_paths(&cases[i], "right_toes", 3, 4);
    }
}

/* ---- Reach ---- */

/* On a rod that is bent by a right angle at each joint, with bones of 1 m. It starts at the origin,
 * and goes along +X and then up. */
static void the_body_rises_no_further_than_its_legs_reach(void **state) {
    (void)state;
    const struct {
        int ankle;
        float deepest_dip, rise;
    } cases[] = {{2, 9, -1 + sqrtf(1.99F * 1.99F - 0.3F * 0.3F - 0.4F * 0.4F)},
                 {2, 0.5F, 2.5F},
                 {1, 9, 3}, /* with no hip or no knee, there is no leg to hold it down */
                 {0, 9, 3}};
    lmb_model *rod = make_rod(3);
    lmb_pose *pose = lmb_pose_create(rod, NULL, NULL);
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_pose_reset(pose);
        set_rotation(pose, 1, LMB_Z_AXIS, LMB_PI / 2);
        const lmb_foothold foothold = {cases[i].ankle, {0.3F, -1, 0.4F}, LMB_UP, 0};
        assert_near(lmb_fit_legs(pose, &foothold, 1, 3, cases[i].deepest_dip), cases[i].rise, 1e-5);
    }
    lmb_pose_destroy(pose);
    lmb_model_destroy(rod);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_foots_contact_is_blended_as_its_ankle_is),
        cmocka_unit_test(only_a_move_that_is_over_in_110_ms_and_three_samples_is_missed),
        cmocka_unit_test(the_body_rises_no_further_than_its_legs_reach),
    };
    return cmocka_run_group_tests(tests, load, destroy_model);
}
