/* Root motion through a player's fades, masks and additive layers. */
#include "creature.h"

static lmb_player *traveller(const cast *all, const lmb_layer_desc *layers, int layer_count,
                             lmb_root_mode mode) {
    const lmb_player_desc desc = {.layers = layers, .layer_count = layer_count, .root_mode = mode};
    lmb_player *player = lmb_player_create(all->creature, &desc, NULL);
    assert_non_null(player);
    return player;
}

/* The tail is 0.7 m long, and points away from where the creature faces. */
static void assert_on_the_spot(lmb_player *player, float heading) {
    const lmb_pose *pose = lmb_player_pose(player);
    assert_vec3_near(joint_position(pose, HIPS), vec3(0, 1, 0), 1e-3);
    assert_vec3_near(joint_position(pose, TAIL_TIP),
                     vec3(-0.7F * sinf(heading), 1, -0.7F * cosf(heading)), 1e-3);
}

/* Many rigs travel by a bone on the floor, which is above the root and has no skin. */
static void a_fade_stays_on_the_spot_whichever_joint_travels(void **state) {
    const cast *all = *state;
    const lmb_clip *clips[] = {all->arc, all->carry};
    for (int i = 0; i < 8; i++) {
        const bool turns = i / 2 % 2;
        const lmb_player_desc desc = {
            .inertial = i / 4, .root_mode = turns ? LMB_ROOT_TRAVEL_AND_TURN : LMB_ROOT_TRAVEL};
        lmb_player *player = lmb_player_create(all->creature, &desc, NULL);
        assert_true(lmb_player_play(player, clips[i % 2], NULL) && lmb_player_update(player, 1));
        assert_on_the_spot(player, turns ? 0 : LMB_PI / 4);
        assert_true(lmb_player_play(player, all->line, &(lmb_play_desc){.fade_seconds = 1}));
        assert_true(lmb_player_update(player, 0.5F));
        assert_vec3_near(joint_position(lmb_player_pose(player), HIPS), vec3(0, 1, 0), 1e-3);
        if (turns) {
            assert_on_the_spot(player, 0);
        }
        lmb_player_destroy(player);
    }
}

static void a_mask_may_part_the_root_from_what_carries_it(void **state) {
    const cast *all = *state;
    lmb_mask *body =
        lmb_mask_create(all->creature, &(lmb_mask_entry){"Hips", 1, NULL}, 1, NULL, NULL);
    const lmb_layer_desc layers[] = {{0}, {.mask = body}};
    for (int top = 0; top < 2; top++) {
        lmb_player *player = traveller(all, layers, 2, LMB_ROOT_TRAVEL_AND_TURN);
        assert_true(lmb_player_play(player, all->carry, &(lmb_play_desc){.layer = top}));
        assert_true(lmb_player_play(player, all->line, &(lmb_play_desc){.layer = !top}));
        assert_true(lmb_player_update(player, 1));
        assert_on_the_spot(player, 0);
        assert_near(lmb_player_movement(player).turn_radians, top ? LMB_PI / 4 : 0, 1e-3);
        lmb_player_destroy(player);
    }
    lmb_mask_destroy(body);
}

/* Half of the arc and half of standing still go round the same circle at half the pace. */
static void a_mask_that_halves_a_turn_stays_on_its_circle(void **state) {
    const cast *all = *state;
    lmb_mask *half =
        lmb_mask_create(all->creature, &(lmb_mask_entry){NULL, 0.5F, NULL}, 1, NULL, NULL);
    lmb_player *player =
        traveller(all, &(lmb_layer_desc){.mask = half}, 1, LMB_ROOT_TRAVEL_AND_TURN);
    assert_true(lmb_player_play(player, all->arc, NULL) && lmb_player_update(player, 4));
    const lmb_movement quarter = {vec3(ARC_RADIUS, 0, ARC_RADIUS), LMB_PI / 2};
    assert_movement_near(lmb_player_movement(player), quarter, 0.02);
    lmb_player_destroy(player);
    lmb_mask_destroy(half);
}

static void an_additive_layer_moves_nothing_wherever_its_reference_stands(void **state) {
    const cast *all = *state;
    lmb_pose *reference = sampled(all->creature, all->line, 0.25F);
    const lmb_layer_desc layers[] = {{.additive = true, .reference = reference},
                                     {.additive = true}};
    for (int i = 0; i < 4; i++) {
        lmb_player *player =
            traveller(all, &layers[i % 2], 1, i / 2 ? LMB_ROOT_TRAVEL_AND_TURN : LMB_ROOT_TRAVEL);
        assert_true(lmb_player_play(player, all->line, NULL) && lmb_player_update(player, 0.75F));
        assert_on_the_spot(player, 0);
        assert_movement_near(lmb_player_movement(player), (lmb_movement){0}, 0);
        assert_near(lmb_pose_morph_weights(lmb_player_pose(player))[0], i % 2 ? 0.75 : 0.5, 1e-3);
        lmb_player_destroy(player);
    }
    lmb_pose_destroy(reference);
}

/* It goes as far as the area under its weight: a half, a half, two thirds and a third. */
static void a_fade_to_a_stand_goes_as_far_as_its_easing_says(void **state) {
    const cast *all = *state;
    static const float areas[] = {0.5F, 0.5F, 2.0F / 3, 1.0F / 3};
    for (int i = 0; i < 2 * LMB_COUNT_OF(areas); i++) {
        lmb_player *player = traveller(all, NULL, 1, LMB_ROOT_TRAVEL);
        const float speed = i % 2 ? -1 : 1;
        assert_true(lmb_player_play(player, all->line, &(lmb_play_desc){.speed = speed}));
        assert_true(lmb_player_seek(player, 0, 0.7F));
        const lmb_play_desc fade = {.fade_seconds = 1, .easing = (lmb_easing)(i / 2)};
        assert_true(lmb_player_stop(player, &fade) && lmb_player_update(player, 3));
        assert_near(lmb_player_movement(player).translation.z, speed * LINE_METRES * areas[i / 2],
                    1e-3);
        assert_true(lmb_player_update(player, 0));
        assert_movement_near(lmb_player_movement(player), (lmb_movement){0}, 0);
        lmb_player_destroy(player);
    }
}

/* They are made to go straight ahead, but their hips do not end as they began. */
static void starts_stops_and_leaps_do_not_turn(void **state) {
    const lmb_model *model = ((const cast *)*state)->mannequin;
    static const char *const names[] = {"start", "stop", "leap"};
    lmb_player *player =
        lmb_player_create(model, &(lmb_player_desc){.root_mode = LMB_ROOT_TRAVEL_AND_TURN}, NULL);
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        assert_true(lmb_player_play(player, lmb_model_find_clip(model, names[i]), NULL) &&
                    lmb_player_update(player, 5));
        assert_near(lmb_player_movement(player).turn_radians, 0, 0);
        assert_true(lmb_player_movement(player).translation.z > 0.1F);
    }
    lmb_player_destroy(player);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_fade_stays_on_the_spot_whichever_joint_travels),
        cmocka_unit_test(a_mask_may_part_the_root_from_what_carries_it),
        cmocka_unit_test(a_mask_that_halves_a_turn_stays_on_its_circle),
        cmocka_unit_test(an_additive_layer_moves_nothing_wherever_its_reference_stands),
        cmocka_unit_test(a_fade_to_a_stand_goes_as_far_as_its_easing_says),
        cmocka_unit_test(starts_stops_and_leaps_do_not_turn),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}
