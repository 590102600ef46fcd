/* The very moment at which a transition is taken, and what is heard on the way. */
#include "graphs.h"
#include "model/clip.h"
#include "players.h"

#include <stdio.h>

static void assert_enters(graph_run *run, float seconds, const char *state, float seconds_in) {
    assert_string_equal(state_after(run, seconds), state);
    assert_near(lmb_player_layer(run->player, 0).seconds, seconds_in, 1e-5);
}

/* The first state takes half a second for a cycle. */
static void an_exit_time_counts_in_the_direction_of_play(void **state) {
    static const char *const wraps[] = {"loop", "once", "ping_pong"};
    for (int i = 0; i < 12; i++) {
        const float exit_time = i < 6 ? 0.25F : 1;
        char json[256];
        snprintf(json, sizeof json,
                 "{'layers': {'l': {'states': {'a': {'clip': 'arc', 'play': '%s', 'speed': %d},"
                 " 'b': 'arc'}, 'transitions': {'from': 'a', 'to': 'b', 'exit_time': %g,"
                 " 'enter_at': 0.25}}}}",
                 wraps[i % 3], i % 2 ? -4 : 4, (double)exit_time);
        graph_run run;
        start_graph(&run, ((const cast *)*state)->creature, json);
        assert_enters(&run, exit_time / 2 + 0.25F, "b", 0.75F);
        assert_true(lmb_player_set_state(run.player, 0, NULL));
        assert_string_equal(state_after(&run, exit_time / 2 - 0.0625F), "a");
        assert_enters(&run, 0.0625F, "b", 0.5F);
        finish_graph(&run);
    }
}

static void a_clip_that_has_finished_backwards_is_past_every_exit_time(void **state) {
    graph_run run;
    start_graph(&run, ((const cast *)*state)->creature,
                "{'parameters': {'v': {}}, 'layers': {'l': {'states': {'a': {'clip': 'line',"
                " 'play': 'once', 'speed': -1}, 'b': 'arc'},"
                " 'transitions': {'from': 'a', 'to': 'b', 'exit_time': 0.5, 'when': 'v'}}}}");
    assert_enters(&run, 3, "a", 0);
    set_parameter(&run, "v", 1);
    assert_enters(&run, 0.25F, "b", 0.25F);
    finish_graph(&run);
}

static void of_several_exit_times_the_first_that_holds_is_taken(void **state) {
    graph_run run;
    start_graph(&run, ((const cast *)*state)->creature,
                "{'parameters': {'v': {}}, 'layers': {'l': {'states': {'a': 'line', 'b': 'arc',"
                " 'c': 'arc'}, 'transitions': [{'from': 'a', 'to': 'b', 'exit_time': 0.7},"
                " {'from': 'a', 'to': 'c', 'exit_time': 0.3, 'when': 'v'}]}}}");
    assert_enters(&run, 1.5F, "b", 0.8F);
    set_parameter(&run, "v", 1);
    assert_true(lmb_player_set_state(run.player, 0, NULL));
    assert_enters(&run, 1.5F, "c", 1.2F);
    finish_graph(&run);
}

static void an_end_counts_only_for_its_own_state_and_at_its_own_moment(void **state) {
    graph_run run;
    start_graph(&run, ((const cast *)*state)->creature,
                "{'parameters': {'v': {}}, 'layers': {'l': {'states': {'a': 'wag', 'b': 'line',"
                " 'c': 'arc'}, 'transitions': [{'from': 'b', 'to': 'c', 'exit_time': 1},"
                " {'from': 'a', 'to': 'b', 'exit_time': 1, 'when': 'v'}]}}}");
    assert_enters(&run, 0.5F, "a", 0);
    set_parameter(&run, "v", 1);
    assert_enters(&run, 0.75F, "b", 0.25F);
    assert_enters(&run, 1, "c", 0.25F);
    finish_graph(&run);
}

static void a_loop_that_starts_in_step_with_an_end_has_its_whole_cycle_to_go(void **state) {
    for (int quarters = 2; quarters <= 4; quarters += 2) {
        char json[256];
        snprintf(json, sizeof json,
                 "{'layers': {'l': {'states': {'a': {'clip': 'wag', 'play': 'once'}, 'b': 'line',"
                 " 'c': 'arc'}, 'transitions': [{'from': 'a', 'to': 'b', 'exit_time': 1,"
                 " 'in_step': true}, {'from': 'b', 'to': 'c', 'exit_time': %g}]}}}",
                 quarters / 4.0);
        graph_run run;
        start_graph(&run, ((const cast *)*state)->creature, json);
        assert_enters(&run, 2, "c", 1.5F - (float)quarters / 4);
        finish_graph(&run);
    }
}

static void one_transition_leads_straight_to_the_next(void **state) {
    graph_run run;
    start_graph(&run, ((const cast *)*state)->creature,
                "{'triggers': {'t': {}}, 'parameters': {'v': {}}, 'layers': {'l': {'states':"
                " {'a': 'wag', 'b': 'line', 'c': 'arc'}, 'transitions': [{'from': 'b', 'to': 'c',"
                " 'when': 't'}, {'from': 'a', 'to': 'b', 'when': 'v'}]}}}");
    raise_trigger(&run, "t");
    assert_enters(&run, 0.125F, "a", 0.125F);
    set_parameter(&run, "v", 1);
    assert_enters(&run, 0.25F, "b", 0.25F); /* the trigger has lapsed */
    assert_true(lmb_player_set_state(run.player, 0, NULL));
    raise_trigger(&run, "t");
    assert_enters(&run, 0, "c", 0);
    finish_graph(&run);
}

static void check_interruption(const lmb_model *model, const char *json, const char *rival,
                               bool waits) {
    graph_run run;
    start_graph(&run, model, json);
    assert_enters(&run, 0.125F, "b", 0.125F);
    set_parameter(&run, rival, 1);
    assert_enters(&run, 1, rival, waits ? 0.625F : 1);

    /* A fade that the game starts has no such rule. */
    set_parameter(&run, rival, 0);
    assert_true(lmb_player_set_state(run.player, 0, NULL));
    assert_enters(&run, 0.125F, "b", 0.125F);
    assert_true(lmb_player_set_state(run.player, 1, &(lmb_play_desc){.fade_seconds = 1}));
    set_parameter(&run, rival, 1);
    assert_enters(&run, 0.125F, rival, 0.125F);
    finish_graph(&run);
}

static void a_transition_that_may_not_interrupt_a_fade_starts_as_it_ends(void **state) {
    static const char early[] = "{'from': 'b', 'to': 'early', 'when': 'early'},";
    static const struct {
        const char *before, *rule, *rival;
        bool waits;
    } cases[] = {{early, "any", "late", false},
                 {early, "earlier", "early", false},
                 {early, "earlier", "late", true},
                 {early, "none", "early", true},
                 {"", "none", "late", true}};
    for (int i = 0; i < 2 * LMB_COUNT_OF(cases); i++) {
        char json[512];
        snprintf(
            json, sizeof json,
            "{'inertial': %s, 'parameters': {'early': {}, 'late': {}}, 'layers': {'l': {"
            "'states': {'a': 'wag', 'b': 'line', 'early': 'arc', 'late': 'arc'},"
            " 'transitions': [%s {'from': 'a', 'to': 'b', 'fade': 0.5, 'interrupted_by': '%s'},"
            " {'from': 'b', 'to': 'late', 'when': 'late'}]}}}",
            i % 2 ? "true" : "false", cases[i / 2].before, cases[i / 2].rule);
        check_interruption(((const cast *)*state)->creature, json, cases[i / 2].rival,
                           cases[i / 2].waits);
    }
}

static void an_interlude_hands_back_at_the_moment_that_it_finishes(void **state) {
    graph_run run;
    start_graph(&run, ((const cast *)*state)->creature,
                "{'layers': {'l': {'states': {'a': {'clip': 'line', 'play': 'once'}}}}}");
    for (int way = -1; way <= 1; way += 2) {
        play(run.player, lmb_model_find_clip(run.model, "wag"),
             (lmb_play_desc){.fade_seconds = 0.25F, .wrap = LMB_WRAP_CLAMP, .speed = (float)way});
        assert_enters(&run, 0.625F, "a", 0.125F);
        assert_near(lmb_player_layer(run.player, 0).fade, 0.5, 1e-6);
        assert_enters(&run, 1.25F, "a", 1); /* the state itself is no interlude */
    }
    finish_graph(&run);
}

/* ---- Machines of plain clips ---- */

static void a_stopped_layer_has_ended_and_a_state_of_nothing_has_not(void **state) {
    const cast *all = *state;
    const lmb_state states[] = {{0}, {.clip = all->arc}};
    const lmb_transition onwards = {.to = 1, .conditions = {{.when = LMB_WHEN_ENDED}}};
    lmb_machine *machine =
        lmb_machine_create(&(lmb_machine_desc){states, 2, &onwards, 1, {0}}, NULL);
    lmb_player *player =
        player_with(all, (lmb_player_desc){.layers = &(lmb_layer_desc){.machine = machine}});
    assert_int_equal(after(player, 5).state, 0);
    play(player, all->wag, (lmb_play_desc){0});
    assert_int_equal(after(player, 0.75F).state, 1);
    assert_near(after(player, 0).seconds, 0.25, 0);
    assert_true(lmb_player_set_state(player, 0, NULL) && lmb_player_stop(player, NULL));
    assert_near(after(player, 0.75F).seconds, 0.75, 0);
    lmb_player_destroy(player);
    lmb_machine_destroy(machine);
}

static void a_lap_of_what_fades_out_is_no_end(void **state) {
    const cast *all = *state;
    const lmb_state states[] = {{.clip = all->wag}, {.clip = all->arc}, {.clip = all->line}};
    const lmb_transition transitions[] = {
        {.from = 0, .to = 1, .fade_seconds = 9},
        {.from = 1, .to = 2, .conditions = {{.when = LMB_WHEN_ENDED}}}};
    lmb_machine *machine =
        lmb_machine_create(&(lmb_machine_desc){states, 3, transitions, 2, {0}}, NULL);
    lmb_player *player =
        player_with(all, (lmb_player_desc){.layers = &(lmb_layer_desc){.machine = machine}});
    assert_int_equal(after(player, 0.75F).state, 1);
    lmb_playing playing[2];
    assert_int_equal(lmb_player_playing(player, playing, 2), 2);
    assert_true(playing[0].state == 0 && playing[1].state == 1);
    assert_near(playing[1].seconds, 0.75, 0);
    assert_int_equal(after(player, 1.5F).state, 2);
    assert_near(after(player, 0).seconds, 0.25, 0);
    assert_true(lmb_player_set_state(player, 0, &(lmb_play_desc){.fade_seconds = 1}));
    assert_int_equal(lmb_player_playing(player, playing, 2), 2);
    assert_true(playing[0].state == 2 && playing[1].state == 0);
    lmb_player_destroy(player);
    lmb_machine_destroy(machine);
}

static void a_trigger_from_any_state_starts_its_own_target_again(void **state) {
    const cast *all = *state;
    const lmb_transition again = {
        LMB_ANY_STATE, .conditions = {{LMB_WHEN_TRIGGERED, 0, 0}, {LMB_WHEN_ABOVE, 0, 0}}};
    lmb_machine *machine = lmb_machine_create(
        &(lmb_machine_desc){&(lmb_state){.clip = all->arc}, 1, &again, 1, {0}}, NULL);
    lmb_player *player =
        player_with(all, (lmb_player_desc){.layers = &(lmb_layer_desc){.machine = machine}});
    assert_true(lmb_player_trigger(player, 0));
    assert_near(after(player, 0.25F).seconds, 0.25, 0);
    assert_true(lmb_player_set_parameter(player, 0, 1));
    assert_near(after(player, 0.25F).seconds, 0.5, 0);
    assert_true(lmb_player_trigger(player, 0));
    assert_near(after(player, 0.25F).seconds, 0.25, 0);
    lmb_player_destroy(player);
    lmb_machine_destroy(machine);
}

/* ---- Events ---- */

static const lmb_event START_MIDDLE_AND_END[] = {{0, 0}, {0.5F, 1}, {1, 2}};

static lmb_clip marked_line(const cast *all, int event_count) {
    lmb_clip marked = *all->line;
    marked.events = START_MIDDLE_AND_END;
    marked.event_count = event_count;
    return marked;
}

static void a_seam_is_heard_once_though_an_update_and_a_pause_end_on_it(void **state) {
    const cast *all = *state;
    static const struct {
        lmb_wrap wrap;
        float speed;
        const char *heard[5];
    } cases[] = {{LMB_WRAP_LOOP, 0.5F, {"0", "12", "0", "12", "0"}},
                 {LMB_WRAP_LOOP, -0.5F, {"02", "10", "2", "10", "2"}},
                 {LMB_WRAP_LOOP, -1, {"0210", "210", "210", "210", "210"}},
                 {LMB_WRAP_CLAMP, 0.5F, {"0", "12", "", "", ""}},
                 {LMB_WRAP_CLAMP, -0.5F, {"2", "10", "", "", ""}},
                 {LMB_WRAP_PING_PONG, 0.5F, {"0", "12", "", "10", ""}},
                 {LMB_WRAP_PING_PONG, -0.5F, {"0", "12", "", "10", ""}},
                 {LMB_WRAP_PING_PONG, 0.75F, {"01", "2", "10", "12", "1"}}};
    const lmb_clip marked = marked_line(all, 3);
    event_log log;
    lmb_player *player = listening(all, (lmb_player_desc){0}, &log);
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        play(player, &marked, (lmb_play_desc){.wrap = cases[i].wrap, .speed = cases[i].speed});
        for (int step = 0; step < 5; step++) {
            assert_hears(player, &log, 1, cases[i].heard[step]);
            assert_true(lmb_player_set_speed(player, 0, 0));
            assert_hears(player, &log, 1, "");
            assert_true(lmb_player_set_speed(player, 0, 1));
        }
    }
    play(player, &marked, (lmb_play_desc){.wrap = LMB_WRAP_PING_PONG});
    assert_hears(player, &log, 1, "012");
    assert_true(lmb_player_seek(player, 0, 0.5F));
    assert_hears(player, &log, 0.25F, "1");
    lmb_player_destroy(player);
}

static void only_the_newest_track_of_a_layer_that_shows_is_heard(void **state) {
    const cast *all = *state;
    const lmb_clip three = marked_line(all, 3);
    const lmb_clip one = marked_line(all, 1);
    event_log log;
    lmb_player *player = listening(all, (lmb_player_desc){.layer_count = 2}, &log);
    play(player, &three, (lmb_play_desc){0});
    play(player, &one, (lmb_play_desc){.fade_seconds = 9});
    assert_hears(player, &log, 0.75F, "0");
    play(player, &three, (lmb_play_desc){.layer = 1});
    assert_hears(player, &log, 0.75F, "01");
    lmb_player_destroy(player);
}

static void a_range_of_one_clip_is_open_only_while_that_has_weight(void **state) {
    graph_run run;
    start_graph(&run, ((const cast *)*state)->creature,
                "{'parameters': {'v': {}}, 'layers': {'l': {'states': {'z': {'clip': 'wag',"
                " 'events': {'name': 'cry', 'at': 0}}, 'a': {'blend': {'by': 'v', 'by_velocity':"
                " false, 'clips': [{'clip': 'arc', 'at': 0}, {'clip': 'carry', 'at': 1}]},"
                " 'events': [{'name': 'p', 'clip': 'arc', 'at': 0.5, 'until': 1},"
                " {'name': 'q', 'clip': 'carry', 'at': 0.75, 'until': 1.5}]}}, 'start': 'a'}}}");
    static const struct {
        float v, seconds;
        const char *heard;
    } steps[] = {{0, 0.875F, "p "},  {0.5F, 0, "q "},    {1, 0, "p.end "},
                 {1, 2, "q.end q "}, {0, 0, "q.end p "}, {0, 2, "p.end p "}};
    for (int i = 0; i < LMB_COUNT_OF(steps); i++) {
        set_parameter(&run, "v", steps[i].v);
        state_after(&run, steps[i].seconds);
        assert_string_equal(run.heard, steps[i].heard);
    }
    assert_true(lmb_player_set_state(run.player, 1, &(lmb_play_desc){.in_step = true}));
    state_after(&run, 0);
    assert_string_equal(run.heard, "p.end p ");
    finish_graph(&run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_exit_time_counts_in_the_direction_of_play),
        cmocka_unit_test(a_clip_that_has_finished_backwards_is_past_every_exit_time),
        cmocka_unit_test(of_several_exit_times_the_first_that_holds_is_taken),
        cmocka_unit_test(an_end_counts_only_for_its_own_state_and_at_its_own_moment),
        cmocka_unit_test(a_loop_that_starts_in_step_with_an_end_has_its_whole_cycle_to_go),
        cmocka_unit_test(one_transition_leads_straight_to_the_next),
        cmocka_unit_test(a_transition_that_may_not_interrupt_a_fade_starts_as_it_ends),
        cmocka_unit_test(an_interlude_hands_back_at_the_moment_that_it_finishes),
        cmocka_unit_test(a_stopped_layer_has_ended_and_a_state_of_nothing_has_not),
        cmocka_unit_test(a_lap_of_what_fades_out_is_no_end),
        cmocka_unit_test(a_trigger_from_any_state_starts_its_own_target_again),
        cmocka_unit_test(a_seam_is_heard_once_though_an_update_and_a_pause_end_on_it),
        cmocka_unit_test(only_the_newest_track_of_a_layer_that_shows_is_heard),
        cmocka_unit_test(a_range_of_one_clip_is_open_only_while_that_has_weight),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}
