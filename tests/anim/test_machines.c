/* When machines take their transitions, and where the next state starts. */
#include "creature.h"

/* A player whose two layers run the same machine. */
typedef struct running {
    lmb_machine *machine;
    lmb_player *player;
} running;

static running start(const cast *all, lmb_machine_desc desc, bool inertial) {
    running run = {.machine = lmb_machine_create(&desc, NULL)};
    assert_non_null(run.machine);
    const lmb_layer_desc layers[] = {{.machine = run.machine}, {.machine = run.machine}};
    run.player =
        lmb_player_create(all->creature, &(lmb_player_desc){layers, 2, .inertial = inertial}, NULL);
    assert_non_null(run.player);
    return run;
}

static void finish(running run) {
    lmb_player_destroy(run.player);
    lmb_machine_destroy(run.machine);
}

/* The machines each have the triggers to themselves, so they always agree. */
static lmb_layer_info after(running run, float seconds) {
    assert_true(lmb_player_update(run.player, seconds));
    assert_int_equal(lmb_player_layer(run.player, 0).state, lmb_player_layer(run.player, 1).state);
    return lmb_player_layer(run.player, 1);
}

static void a_trigger_lasts_all_through_one_update(void **state) {
    const cast *all = *state;
    const lmb_state states[] = {{.clip = all->line}, {.clip = all->wag}, {.clip = all->arc}};
    const lmb_condition raised = {LMB_WHEN_TRIGGERED, 5, 0};
    const lmb_transition transitions[] = {
        {.from = 0, .to = 1, .conditions = {raised, {.when = LMB_WHEN_ENDED}}},
        {.from = 1, .to = 2, .conditions = {raised}}};
    const running run = start(all, (lmb_machine_desc){states, 3, transitions, 2, {0}}, false);
    assert_true(lmb_player_trigger(run.player, 5));
    assert_int_equal(after(run, 0.75F).state, 0);
    assert_int_equal(after(run, 1).state, 0);
    assert_true(lmb_player_trigger(run.player, 5));
    assert_int_equal(after(run, 0.375F).state, 1);
    assert_near(after(run, 0).seconds, 0.125, 1e-6);
    assert_true(lmb_player_trigger(run.player, 5));
    assert_int_equal(after(run, 0).state, 2);
    finish(run);
}

/* A fixed step often ends right on the seam, where rounding can fall either way. */
static void no_lap_is_missed_at_a_fixed_step(void **state) {
    const cast *all = *state;
    const lmb_transition onwards = {.to = 1, .conditions = {{.when = LMB_WHEN_ENDED}}};
    const lmb_clip *pause = lmb_model_find_clip(all->creature, "pause");
    for (int frames = 1; frames <= 48; frames *= frames == 1 ? 3 : 2) {
        for (int way = -1; way <= 1; way += 2) {
            const lmb_state states[] = {{.clip = pause, .speed = (float)way}, {.clip = all->arc}};
            const running run = start(all, (lmb_machine_desc){states, 2, &onwards, 1, {0}}, false);
            const float step = 0.75F / (float)frames;
            for (int i = 0; i < frames; i++) {
                after(run, step);
            }
            assert_int_equal(after(run, step).state, 1);
            assert_near(after(run, 0).seconds, step, 1e-6);
            finish(run);
        }
    }
}

static void a_transition_in_step_keeps_its_place_in_the_cycle(void **state) {
    const cast *all = *state;
    const lmb_state states[] = {{.clip = all->wag}, {.clip = all->line, .speed = 0.5F}};
    const lmb_transition onwards = {
        .to = 1, .conditions = {{LMB_WHEN_ABOVE, 7, 0}}, .fade_seconds = 0.2F, .in_step = true};
    for (int inertial = 0; inertial < 2; inertial++) {
        const running run = start(all, (lmb_machine_desc){states, 2, &onwards, 1, {0}}, inertial);
        assert_int_equal(after(run, 0.625F).state, 0);
        assert_true(lmb_player_set_parameter(run.player, 7, 1));
        assert_near(after(run, 0).seconds, 0.25, 1e-6);
        assert_near(lmb_pose_morph_weights(lmb_player_pose(run.player))[0], 0, 1e-3);
        assert_near(after(run, 0.1F).fade, 0.5, 1e-6);
        assert_near(after(run, 0.4F).seconds, 0.5, 1e-6);
        assert_near(lmb_pose_morph_weights(lmb_player_pose(run.player))[0], 0.5, 1e-3);
        finish(run);
    }
}

static void in_step_with_nothing_starts_as_usual(void **state) {
    const cast *all = *state;
    const lmb_state states[] = {{0}, {.clip = all->line, .wrap = LMB_WRAP_CLAMP, .speed = -1}};
    const lmb_transition onwards = {.to = 1, .in_step = true};
    const running run = start(all, (lmb_machine_desc){states, 2, &onwards, 1, {0}}, false);
    assert_near(after(run, 0.25F).seconds, 0.75, 1e-6);
    finish(run);
}

static void every_wrap_ends_after_one_pass_either_way(void **state) {
    const cast *all = *state;
    const lmb_transition onwards = {.to = 1, .conditions = {{.when = LMB_WHEN_ENDED}}};
    for (int i = 0; i < 6; i++) {
        const lmb_state states[] = {
            {.clip = all->arc, .wrap = (lmb_wrap)(i / 2), .speed = i % 2 ? -2 : 2},
            {.clip = all->line}};
        const running run = start(all, (lmb_machine_desc){states, 2, &onwards, 1, {0}}, false);
        assert_int_equal(after(run, 0.875F).state, 0);
        assert_int_equal(after(run, 0.375F).state, 1);
        assert_near(after(run, 0).seconds, 0.25, 1e-6);
        finish(run);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_trigger_lasts_all_through_one_update),
        cmocka_unit_test(no_lap_is_missed_at_a_fixed_step),
        cmocka_unit_test(a_transition_in_step_keeps_its_place_in_the_cycle),
        cmocka_unit_test(in_step_with_nothing_starts_as_usual),
        cmocka_unit_test(every_wrap_ends_after_one_pass_either_way),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}
