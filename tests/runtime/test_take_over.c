/* A player that carries on from one with another version of its graph. */
#include "anim/graphs.h"
#include "runtime/furnished.h"

#define SPRINGS "'modifiers': {'springs': {'joint': 'Tail', 'gravity': [0, -9, 0]}}"

typedef struct versions {
    graph_run old, new;
} versions;

static void start_both(versions *runs, const lmb_model *model, const char *old, const char *new) {
    start_graph(&runs->old, model, old);
    start_graph(&runs->new, model, new);
}

static void take_over(const versions *runs) {
    assert_true(lmb_player_take_over(runs->new.player, runs->old.player));
}

static void finish_both(versions *runs) {
    finish_graph(&runs->old);
    finish_graph(&runs->new);
}

static float gap_after(versions *runs, float seconds) {
    state_after(&runs->old, seconds);
    state_after(&runs->new, seconds);
    return pose_distance(runs->old.model, lmb_player_pose(runs->old.player),
                         lmb_player_pose(runs->new.player));
}

static void a_trigger_goes_by_its_name_and_keeps_its_wait(void **state) {
#define WAITS(triggers)                                                                            \
    "{'triggers': {" triggers "}, 'layers': {'l': {'states': {'a': 'wave', 'b': 'run'},"           \
    " 'transitions': {'from': 'a', 'to': 'b', 'when': 'go', 'exit_time': 0.25}}}}"
    /* The transition is possible from 0.5 s, and the trigger waits for 0.3 s. */
    static const float raised_at[] = {0.1F, 0.3F};
    for (int i = 0; i < 4; i++) {
        versions runs;
        start_both(&runs, *state, WAITS("'x': {}, 'go': {'wait': 0.3}"),
                   WAITS("'go': {'wait': 0.3}, 'y': {}, 'z': {}"));
        state_after(&runs.old, raised_at[i % 2]);
        raise_trigger(&runs.old, "go");
        if (i >= 2) {
            state_after(&runs.old, 0.15F);
        }
        take_over(&runs);
        for (int frame = 0; frame < 25; frame++) {
            state_after(&runs.new, 0.02F);
        }
        assert_string_equal(state_after(&runs.new, 0), i % 2 ? "b" : "a");
        finish_both(&runs);
    }
}

static void every_kind_of_fade_carries_on(void **state) {
#define FADES(inertial, wrap, more)                                                                \
    "{'inertial': " inertial ", 'parameters': {'v': {'damping': 1}}, 'layers': {" more "'l': {"    \
    " 'states': {'a': 'idle', 'b': {'blend': {'by': 'v', 'clips': ['walk', 'run']}, 'play': "      \
    "'" wrap "'}}, 'transitions': {'from': 'a', 'to': 'b', 'when': 'v', 'fade': 3, 'easing': "     \
    "'in'}}}}"
#define BOTH(inertial, wrap)                                                                       \
    { FADES(inertial, wrap, ""), FADES(inertial, wrap, "'k': {'states': {'n': {}}}, ") }
    static const char *const graphs[][2] = {BOTH("false", "loop"), BOTH("false", "ping_pong"),
                                            BOTH("true", "loop")};
    for (int i = 0; i < LMB_COUNT_OF(graphs); i++) {
        versions runs;
        start_both(&runs, *state, graphs[i][0], graphs[i][1]);
        state_after(&runs.old, 0.3F);
        set_parameter(&runs.old, "v", 2.5F);
        assert_true(lmb_player_set_speed(runs.old.player, 0, 1.25F));
        state_after(&runs.old, 1.2F);
        take_over(&runs);
        assert_near(gap_after(&runs, 0), 0, 1e-6);
        assert_near(gap_after(&runs, 0.4F), 0, 1e-6);
        assert_near(lmb_player_layer(runs.new.player, 1).fade, 1.6 / 3, 1e-5);
        finish_both(&runs);
    }
}

static void an_interlude_is_found_in_the_new_model_and_fades_back(void **state) {
    static const char graph[] = "{'layers': {'l': {'states': {'a': 'idle'}}}}";
    for (int is_mirrored = 0; is_mirrored < 2; is_mirrored++) {
        versions runs;
        start_both(&runs, *state, graph, graph);
        const lmb_clip *old = lmb_model_find_clip(runs.old.model, "wave");
        const lmb_clip *new = lmb_model_find_clip(runs.new.model, "wave");
        assert_true(lmb_player_play(runs.old.player, is_mirrored ? lmb_clip_mirrored(old) : old,
                                    &(lmb_play_desc){.fade_seconds = 0.5F}));
        state_after(&runs.old, 1);
        take_over(&runs);
        assert_ptr_equal(lmb_player_layer(runs.new.player, 0).clip,
                         is_mirrored ? lmb_clip_mirrored(new) : new);
        assert_near(gap_after(&runs, 1.2F), 0, 1e-6);
        assert_ptr_equal(lmb_player_layer(runs.new.player, 0).clip,
                         lmb_model_find_clip(runs.new.model, "idle"));
        finish_both(&runs);
    }
}

static void what_the_new_graph_lacks_is_left_behind(void **state) {
    static const char old[] = "{'layers': {'l': {'states': {'a': 'walk', 'b': 'run', 'c': {}}}}}";
    static const char new[] =
        "{'layers': {'l': {'states': {'z': 'wave', 'b': 'run', 'c': 'idle'}}}}";
    static const struct {
        const char *state;
        float seconds;
    } expected[] = {{"z", 0}, {"b", 0.25F}, {"c", 0}};
    for (int i = 0; i < LMB_COUNT_OF(expected); i++) {
        versions runs;
        start_both(&runs, *state, old, new);
        assert_true(lmb_player_set_state(runs.old.player, i, &(lmb_play_desc){.fade_seconds = 1}));
        state_after(&runs.old, 0.25F);
        take_over(&runs);
        assert_string_equal(state_after(&runs.new, 0), expected[i].state);
        lmb_playing playing;
        assert_int_equal(lmb_player_playing(runs.new.player, &playing, 1), 1);
        assert_near(playing.seconds, expected[i].seconds, 1e-6);
        assert_near(playing.fade_weight, 1, 0);
        assert_near(lmb_player_layer(runs.new.player, 0).fade, 1, 0);
        finish_both(&runs);
    }
}

static void springs_keep_swinging_unless_they_are_laid_out_otherwise(void **state) {
    static const char *const graphs[] = {
        "{'layers': {'l': {'states': {'a': {}}}}, " SPRINGS "}",
        "{'layers': {'l': {'states': {'a': {}}}}, 'modifiers': {'springs': {'joint': 'Tail1'}}}",
        "{'layers': {'l': {'states': {'a': {}}}}}"};
    lmb_pose *rest = lmb_pose_create(*state, NULL, NULL);
    for (int i = 0; i < LMB_COUNT_OF(graphs); i++) {
        versions runs;
        start_both(&runs, *state, graphs[0], graphs[i]);
        state_after(&runs.old, 0);
        state_after(&runs.old, 0.1F);
        state_after(&runs.new, 0);
        take_over(&runs);
        const float gap = gap_after(&runs, 0.05F);
        const float swing = pose_distance(*state, lmb_player_pose(runs.new.player), rest);
        assert_near(i == 0 ? gap : swing, 0, 1e-5);
        assert_true((i == 0 ? swing : gap) > 0.1F);
        finish_both(&runs);
    }
    lmb_pose_destroy(rest);
}

static void springs_that_are_laid_out_otherwise_forget_their_own_swing_too(void **state) {
    versions runs;
    start_both(
        &runs, *state,
        "{'layers': {'l': {'states': {'a': {}}}}, 'modifiers': {'springs': {'joint': 'Tail1'}}}",
        "{'layers': {'l': {'states': {'a': {}}}}, " SPRINGS "}");
    assert_near(gap_after(&runs, 0), 0, 1e-5);
    assert_true(gap_after(&runs, 0.15F) > 0.1F);
    take_over(&runs);
    assert_near(gap_after(&runs, 0), 0, 1e-5);
    finish_both(&runs);
}

static void held_morphs_go_by_their_names(void **state) {
    static const char graph[] = "{'layers': {'l': {'states': {'a': {}}}}}";
    lmb_model *creature = make_creature(0); /* whose morphs are "smile" and "blink" */
    versions runs;
    start_graph(&runs.old, creature, graph);
    start_graph(&runs.new, *state, graph);
    assert_true(lmb_player_set_morph(runs.old.player, 0, 0.5F, 1));
    take_over(&runs);
    state_after(&runs.new, 0);
    assert_memory_equal(lmb_pose_morph_weights(lmb_player_pose(runs.new.player)),
                        ((float[]){0, 0, 0.5F}), 3 * sizeof(float));

    lmb_player *plain = lmb_player_create(creature, NULL, NULL);
    assert_false(lmb_player_take_over(plain, runs.old.player));
    assert_false(lmb_player_take_over(runs.old.player, plain));
    assert_false(lmb_player_take_over(runs.old.player, runs.old.player));
    assert_false(lmb_player_take_over(NULL, runs.old.player));
    lmb_player_destroy(plain);
    finish_both(&runs);
    lmb_model_destroy(creature);
}

#define RANGE(name, at, until) "{'name': '" name "', 'at': " at ", 'until': " until "}"
#define RANGES(events)                                                                             \
    "{'layers': {'l': {'states': {'a': {'clip': 'wave', 'events': [" events "]}}}}}"
#define P RANGE("p", "0.1", "1")
#define Q RANGE("q", "0.3", "0.6")
#define R RANGE("r", "0.5", "0.8")

/* Nothing is heard twice, except that a state that has started again opens its ranges again. */
static void open_ranges_go_by_their_names(void **state) {
    static const struct {
        float seconds;
        bool starts_again;
        const char *heard;
    } cases[] = {
        {0.2F, false, ""}, {0.4F, false, ""}, {0.7F, false, ""}, {0.7F, true, "r.end p.end r p "}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        versions runs;
        start_both(&runs, *state, RANGES(P "," Q "," R),
                   RANGES(R ", {'name': 'new', 'at': 2}," RANGE("s", "1", "2") "," P "," Q));
        state_after(&runs.old, cases[i].seconds);
        if (cases[i].starts_again) {
            assert_true(
                lmb_player_set_state(runs.old.player, 0, &(lmb_play_desc){.in_step = true}));
        }
        take_over(&runs);
        state_after(&runs.new, 0);
        assert_string_equal(runs.new.heard, cases[i].heard);
        finish_both(&runs);
    }
}

static void only_the_triggers_that_were_raised_are_raised(void **state) {
#define WAITING(triggers)                                                                          \
    "{'triggers': {" triggers "}, 'parameters': {'v': {}}, 'layers': {'l': {'states': {'a': {},"   \
    " 'b': {}, 'c': {}}, 'transitions': [{'from': 'a', 'to': 'c', 'when': ['new', 'v']},"          \
    " {'from': 'a', 'to': 'b', 'when': ['go', 'v']}]}}}"
    versions runs;
    start_both(&runs, *state, WAITING("'go': {'wait': 1}, 'new': {}"),
               WAITING("'new': {}, 'x': {}, 'go': {'wait': 1}"));
    raise_trigger(&runs.old, "go");
    state_after(&runs.old, 0.5F);
    take_over(&runs);
    set_parameter(&runs.new, "v", 1);
    assert_string_equal(state_after(&runs.new, 0), "b");
    finish_both(&runs);
}

static void a_blend_that_fades_out_keeps_its_point_and_a_turn_is_not_heard_again(void **state) {
    static const char graph[] =
        "{'parameters': {'v': {'default': 1}}, 'layers': {'l': {'states': {'a': {'blend': {'by':"
        " 'v', 'clips': [{'clip': 'walk', 'at': 1}, {'clip': 'run', 'at': 2}]}}, 'b': {'clip':"
        " 'wave', 'play': 'ping_pong', 'events': {'name': 'top', 'at': 2}}}}}}";
    versions runs;
    start_both(&runs, *state, graph, graph);
    assert_true(lmb_player_set_state(runs.old.player, 1, &(lmb_play_desc){.fade_seconds = 4}));
    set_parameter(&runs.old, "v", 2);
    state_after(&runs.old, 2);
    assert_string_equal(runs.old.heard, "top ");
    take_over(&runs);
    assert_near(gap_after(&runs, 0.25F), 0, 1e-6);
    assert_string_equal(runs.new.heard, "");
    finish_both(&runs);
}

static void the_first_morph_is_held_and_springs_may_be_new(void **state) {
    versions runs;
    start_both(&runs, *state, "{'layers': {'l': {'states': {'a': {}}}}}",
               "{'layers': {'l': {'states': {'a': {}}}}, " SPRINGS "}");
    assert_true(lmb_player_set_morph(runs.old.player, 0, 0.5F, 1));
    take_over(&runs);
    state_after(&runs.new, 0);
    assert_near(lmb_pose_morph_weights(lmb_player_pose(runs.new.player))[0], 0.5, 0);
    finish_both(&runs);
}

/* The fourth track waits for the oldest fade, which hurries. */
static void a_full_layer_carries_on_and_leaves_the_next_alone(void **state) {
    static const char graph[] =
        "{'layers': {'l': {'states': {'a': 'idle', 'b': 'walk', 'c': 'run',"
        " 'd': 'wave'}}, 'm': {'mask': 'LeftArm', 'states': {'a': 'run'}}}}";
    versions runs;
    start_both(&runs, *state, graph, graph);
    for (int i = 1; i < 4; i++) {
        state_after(&runs.old, 0.25F);
        assert_true(lmb_player_set_state(runs.old.player, i, &(lmb_play_desc){.fade_seconds = 1}));
    }
    take_over(&runs);
    assert_int_equal(lmb_player_playing(runs.new.player, NULL, 0), 4 + 1);
    assert_near(gap_after(&runs, 0.05F), 0, 1e-6);
    assert_near(gap_after(&runs, 0.25F), 0, 1e-6);
    finish_both(&runs);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_trigger_goes_by_its_name_and_keeps_its_wait),
        cmocka_unit_test(every_kind_of_fade_carries_on),
        cmocka_unit_test(an_interlude_is_found_in_the_new_model_and_fades_back),
        cmocka_unit_test(what_the_new_graph_lacks_is_left_behind),
        cmocka_unit_test(springs_keep_swinging_unless_they_are_laid_out_otherwise),
        cmocka_unit_test(springs_that_are_laid_out_otherwise_forget_their_own_swing_too),
        cmocka_unit_test(held_morphs_go_by_their_names),
        cmocka_unit_test(open_ranges_go_by_their_names),
        cmocka_unit_test(only_the_triggers_that_were_raised_are_raised),
        cmocka_unit_test(a_blend_that_fades_out_keeps_its_point_and_a_turn_is_not_heard_again),
        cmocka_unit_test(the_first_morph_is_held_and_springs_may_be_new),
        cmocka_unit_test(a_full_layer_carries_on_and_leaves_the_next_alone),
    };
    return cmocka_run_group_tests(tests, furnish, destroy_model);
}
