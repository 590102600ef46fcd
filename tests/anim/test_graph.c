/* What a graph does, and which graphs are refused. */
#include "graphs.h"
#include "model/graph.h"
#include "model/model.h"

#include <stdio.h>
#include <string.h>

static void nested_machines_are_entered_and_left_as_one(void **state) {
    const cast *all = *state;
    graph_run run;
    start_graph(
        &run, all->creature,
        "{'parameters': {'up': {}, 'v': {'default': 1}}, 'layers': {'body': {'start': 'ground',"
        " 'states': {'air': {'start': 'fall', 'states': {'rise': 'wag', 'fall': 'arc'},"
        "   'transitions': {'from': '*', 'to': 'rise', 'when': 'v == 2'}}, 'ground': 'line'},"
        " 'transitions': [{'from': '*', 'to': 'air', 'when': 'up'},"
        "  {'from': 'air/rise', 'to': 'ground', 'when': ['not up', 'v >= 2', 'v <= 2']}]}}}");
    assert_string_equal(state_after(&run, 0.1F), "ground");
    set_parameter(&run, "up", 1);
    assert_string_equal(state_after(&run, 0.5F), "air/fall");
    assert_near(lmb_player_layer(run.player, 0).seconds, 0.5, 1e-6);
    set_parameter(&run, "v", 2);
    assert_string_equal(state_after(&run, 0.1F), "air/rise");
    set_parameter(&run, "up", 0);
    assert_string_equal(state_after(&run, 0.1F), "ground");
    assert_int_equal(lmb_graph_find_state(run.graph, 0, "air/fall"), 1);
    assert_int_equal(lmb_graph_find_state(run.graph, 1, "ground"), -1);
    finish_graph(&run);
}

static void a_trigger_waits_for_an_exit_time_and_for_a_fade(void **state) {
    const cast *all = *state;
    graph_run run;
    start_graph(&run, all->creature,
                "{'triggers': {'hit': {'wait': 0.25}, 'die': {}, 'flee': {'wait': 9}},"
                " 'layers': {'body': {'states': {'a': 'line', 'b': 'arc', 'c': 'wag', 'd': 'line'},"
                " 'transitions': [{'from': '*', 'to': 'd', 'when': 'die', 'fade': 1, "
                "'interrupted_by': 'none'},"
                "  {'from': 'a', 'to': 'b', 'when': 'hit', 'exit_time': 0.5, 'fade': 1, "
                "'interrupted_by': 'earlier'},"
                "  {'from': '*', 'to': 'c', 'when': 'flee'}]}}}");
    raise_trigger(&run, "hit");
    assert_string_equal(state_after(&run, 0.3F), "a");
    assert_string_equal(state_after(&run, 1), "a");
    raise_trigger(&run, "hit");
    assert_string_equal(state_after(&run, 0.1F), "a");
    assert_string_equal(state_after(&run, 0.3F), "b");
    assert_near(lmb_player_layer(run.player, 0).seconds, 0.2, 1e-6);
    raise_trigger(&run, "flee");
    assert_string_equal(state_after(&run, 0.1F), "b");
    raise_trigger(&run, "die");
    assert_string_equal(state_after(&run, 0.5F), "d");
    raise_trigger(&run, "die");
    assert_string_equal(state_after(&run, 0.25F), "d");
    assert_string_equal(state_after(&run, 0.5F), "c");
    assert_near(lmb_player_layer(run.player, 0).seconds, 0.25, 1e-6);
    finish_graph(&run);
}

/* From rest, a critically damped spring has (1 + 2 t / damping) exp(-2 t / damping) left to go. */
static void damping_is_the_same_at_any_frame_rate(void **state) {
    const cast *all = *state;
    for (int frames = 1; frames <= 64; frames *= 4) {
        graph_run run;
        start_graph(&run, all->creature,
                    "{'parameters': {'w': {'damping': 0.5}}, 'layers': {'body': {'weight': 'w', "
                    "'states': {'a': 'line'}}}}");
        set_parameter(&run, "w", 1);
        for (int i = 0; i < frames; i++) {
            state_after(&run, 0.5F / (float)frames);
        }
        assert_near(lmb_player_parameter(run.player, 0), 1 - 3 * exp(-2), 1e-5);
        assert_near(lmb_pose_morph_weights(lmb_player_pose(run.player))[0], 0.5 * (1 - 3 * exp(-2)),
                    1e-3);
        state_after(&run, 5);
        state_after(&run, 0);
        assert_near(lmb_player_parameter(run.player, 0), 1, 0);
        finish_graph(&run);
    }
}

static void a_range_closes_however_it_is_left(void **state) {
    const cast *all = *state;
    graph_run run;
    start_graph(
        &run, all->creature,
        "{'parameters': {'pace': {'default': 1}}, 'triggers': {'again': {}}, 'layers': {'body': {"
        " 'states': {'a': {'clip': 'line', 'speed': 'pace', 'events': [{'name': 'sword', 'at': "
        "0.25,"
        "   'until': 0.75}, {'name': 'cry', 'at': 0.5}]}},"
        " 'transitions': {'from': 'a', 'to': 'a', 'when': 'again', 'in_step': true}}}}");
    state_after(&run, 1.375F);
    assert_string_equal(run.heard, "sword cry sword.end sword ");
    raise_trigger(&run, "again");
    state_after(&run, 0);
    assert_string_equal(run.heard, "sword.end sword ");
    set_parameter(&run, "pace", -1);
    state_after(&run, 0.75F);
    assert_string_equal(run.heard, "sword.end sword ");
    for (int way = 0; way < 3; way++) {
        assert_true(way == 0   ? lmb_player_set_weight(run.player, 0, 0)
                    : way == 1 ? lmb_player_seek(run.player, 0, 0.9F)
                               : lmb_player_play(run.player, lmb_model_clip(run.model, 1), NULL));
        state_after(&run, 0);
        assert_string_equal(run.heard, "sword.end ");
        assert_true(lmb_player_set_weight(run.player, 0, 1));
        assert_true(lmb_player_set_state(run.player, 0, &(lmb_play_desc){.start_seconds = 0.4F}));
        state_after(&run, 0);
        assert_string_equal(run.heard, "sword ");
    }
    finish_graph(&run);
}

static void each_state_has_its_own_root_motion(void **state) {
    const cast *all = *state;
    graph_run run;
    start_graph(&run, all->creature,
                "{'layers': {'body': {'root_motion': ['travel', 'turn'], 'states': {'a': 'arc',"
                " 'b': {'clip': 'line', 'root_motion': 'none'}},"
                " 'transitions': {'from': 'a', 'to': 'b', 'exit_time': 1, 'fade': 0}}}}");
    state_after(&run, 2.5F);
    assert_movement_near(lmb_player_movement(run.player),
                         ((lmb_movement){vec3(ARC_RADIUS, 0, ARC_RADIUS), LMB_PI / 2}), 1e-3);
    assert_vec3_near(joint_position(lmb_player_pose(run.player), HIPS), vec3(0, 1, 1), 1e-3);
    finish_graph(&run);

    /* The run bobs, so with its rise taken out, the hips stay as high as they start. */
    start_graph(&run, all->mannequin,
                "{'layers': {'body': {'states': {'a': {'clip': 'run', 'root_motion': 'rise'}}}}}");
    lmb_pose *saved = sampled(all->mannequin, all->run, 0.1F);
    const float first = joint_position(lmb_player_pose(run.player), 0).y;
    state_after(&run, 0.1F);
    assert_true(joint_position(saved, 0).y < first - 0.02F);
    assert_near(joint_position(lmb_player_pose(run.player), 0).y, first, 1e-5);
    assert_near(lmb_player_movement(run.player).translation.y, joint_position(saved, 0).y - first,
                1e-5);
    lmb_pose_destroy(saved);
    finish_graph(&run);
}

static float landing_of(const lmb_clip *clip, int foot) {
    const float length = lmb_clip_describe(clip).seconds;
    float seconds = 0;
    while (lmb_clip_is_planted(clip, foot, seconds) ||
           !lmb_clip_is_planted(clip, foot, fmodf(seconds + 1e-3F, length))) {
        seconds += 1e-3F;
        assert_true(seconds < length);
    }
    return seconds;
}

static void blended_clips_land_each_foot_together(void **state) {
    const cast *all = *state;
    graph_run run;
    start_graph(&run, all->mannequin,
                "{'parameters': {'v': {'default': 2}}, 'layers': {'body': {'states':"
                " {'a': {'blend': {'by': 'v', 'clips': ['walk', 'run']}}}}}}");
    for (int foot = 0; foot < 2; foot++) {
        lmb_playing playing[2];
        assert_true(
            lmb_player_seek(run.player, 0, (float)foot * lmb_clip_describe(all->walk).seconds / 2));
        assert_int_equal(lmb_player_playing(run.player, playing, 2), 2);
        float speed = 0;
        float seconds = 0;
        for (int i = 0; i < 2; i++) {
            const float length = lmb_clip_describe(playing[i].clip).seconds;
            assert_near(remainderf(playing[i].seconds - landing_of(playing[i].clip, foot), length),
                        0, 2e-3);
            speed += playing[i].blend_weight * length * (i == 0 ? 1.25F : 3.3F);
            seconds += playing[i].blend_weight * length;
        }
        assert_near(speed / seconds, 2, 0.05);
    }
    finish_graph(&run);
}

static void a_modifier_follows_its_parameters(void **state) {
    const cast *all = *state;
    graph_run run;
    start_graph(&run, all->creature,
                "{'parameters': {'x': {}}, 'layers': {'body': {'states': {'a': {}}}}, 'modifiers':"
                " [{'aim': 'Tail', 'axis': [0, 0, -1], 'target': ['x', 1, -0.1]},"
                "  {'reach': 'Foot', 'target': [0.1, {'parameter': 'x', 'factor': 0.1}, 0.2]}]}");
    set_parameter(&run, "x", 4);
    state_after(&run, 0);
    assert_vec3_near(joint_position(lmb_player_pose(run.player), TAIL_TIP), vec3(0.6F, 1, -0.1F),
                     1e-4);
    assert_vec3_near(joint_position(lmb_player_pose(run.player), FOOT), vec3(0.1F, 0.4F, 0.2F),
                     1e-4);
    finish_graph(&run);
}

static void a_new_graph_carries_on_from_the_old(void **state) {
    const cast *all = *state;
    graph_run runs[2];
    start_graph(
        &runs[0], all->creature,
        "{'parameters': {'go': {'damping': 1}}, 'layers': {'body': {'states': {'a': 'line', 'b':"
        " {'clip': 'arc', 'events': {'name': 'r', 'at': 0, 'until': 1}}},"
        " 'transitions': {'from': 'a', 'to': 'b', 'when': 'go', 'fade': 1}}}}");
    start_graph(&runs[1], all->creature,
                "{'parameters': {'new': {}, 'go': {'damping': 1}}, 'layers': {'body': {'states': "
                "{'c': {'clip': 'wag',"
                " 'events': {'name': 'q', 'at': 0, 'until': 0.1}}, 'b':"
                " {'clip': 'arc', 'events': {'name': 'r', 'at': 0, 'until': 1}}, 'a': 'line'}}}}");
    set_parameter(&runs[0], "go", 1);
    state_after(&runs[0], 0.3F);
    assert_true(lmb_player_take_over(runs[1].player, runs[0].player));
    for (int step = 0; step < 2; step++) {
        assert_string_equal(state_after(&runs[0], 0.4F), state_after(&runs[1], 0.4F));
        assert_string_equal(runs[1].heard, step == 0 ? "" : "r.end ");
        assert_near(lmb_player_parameter(runs[1].player, 1),
                    lmb_player_parameter(runs[0].player, 0), 0);
        assert_near(pose_distance(all->creature, lmb_player_pose(runs[0].player),
                                  lmb_player_pose(runs[1].player)),
                    0, 1e-6);
    }
    assert_false(lmb_player_take_over(runs[0].player, NULL));
    finish_graph(&runs[0]);
    finish_graph(&runs[1]);
}

/* ---- Refusals ---- */

static void each_mistake_has_its_line_and_column(void **state) {
    const cast *all = *state;
    lmb_error error;
    char more[1024] = "";
    assert_null(cook_graph(all->creature,
                           "{'parameters': {'\xC3\xA9': {}, 'speed': {'damping': -1}},\n"
                           " 'layers': {'body': {'states': {'a': 'lime'},\n"
                           "  'transitions': [{'from': 'a', 'to': 'b', 'when': 'sped > 1'}]}}}",
                           &error, more));
    assert_string_equal(error.message,
                        "g.json: line 1, column 47: this must be a number from 0 to 1000000");
    assert_non_null(strstr(
        more, "g.json: line 2, column 38: there is no clip \"lime\"; did you mean \"line\"?\n"));
    assert_non_null(strstr(more, "g.json: line 3, column 39: there is no state \"b\""));
    assert_non_null(strstr(
        more,
        "g.json: line 3, column 52: there is no parameter \"sped\"; did you mean \"speed\"?\n"));
    assert_null(cook_graph(all->creature, "{'layers':\n {'a' 1}}", &error, NULL));
    assert_non_null(strstr(error.message, "g.json: line 2, column 7: "));
}

static void wrong_layers_are_refused(void **state) {
    const cast *all = *state;
    static const char *const cases[][2] = {
        {"'states': {}", "at least one state"},
        {"'states': {'a': 'line', 'a': 'arc'}", "given twice"},
        {"'states': {'a/b': 'line'}", "must not be empty"},
        {"'states': {'a': 7}", "must be an object"},
        {"'states': {'a': null}", "is null"},
        {"'states': {'a': {'clips': 'line'}}", "not known here"},
        {"'states': {'a': {'clip': 'line', 'play': 'twice'}}", "not one of"},
        {"'states': {'a': {'clip': 'line', 'blend': {}}}", "not both"},
        {"'states': {'a': {'events': []}}", "plays nothing"},
        {"'states': {'a': {'blend': {'by': [], 'clips': 'line'}}}", "one parameter or by two"},
        {"'states': {'a': {'blend': {'by': 'v', 'clips': []}}}", "at least one clip"},
        {"'states': {'a': {'blend': {'by': 'v', 'clips': ['pause', 'still']}}}", "same point"},
        {"'states': {'a': {'blend': {'by': 'v', 'clips': {'clip': 'arc', 'at': [1, 2]}}}}",
         "one number for each"},
        {"'states': {'a': {'clip': 'line', 'events': {'name': 'e', 'at': 2}}}", "from 0 to 1"},
        {"'states': {'a': {'clip': 'line', 'events': {'name': 'e', 'at': 1, 'until': 0}}}",
         "must end after"},
        {"'states': {'a': {'clip': 'line', 'events': {'name': 'e', 'at': 0, 'clip': 'arc'}}}",
         "does not play"},
        {"'states': {'a': {'clip': 'line', 'events': [{'name': 'e', 'at': 0}, {'name': 'e', 'at': "
         "0, 'until': 1}]}}",
         "name of another"},
        {"'states': {'a': 'line'}, 'mask': ['Taill']", "did you mean \"Tail\""},
        {"'states': {'a': 'line'}, 'mask': {}", "at least one joint"},
        {"'states': {'a': 'line'}, 'start': ''", "must name a state"},
        {"'states': {'a': {}}, 'transitions': {'from': 'a', 'to': 'a', 'exit_time': 1}",
         "never comes"},
        {"'states': {'a': 'line'}, 'transitions': {'to': 'a'}", "needs \"from\""},
        {"'states': {'a': 'line'}, 'transitions': {'from': 'a', 'to': 'a', 'when': 'v = 1'}",
         "no condition"},
        {"'states': {'a': 'line'}, 'transitions': {'from': 'a', 'to': 'a', 'when': 'not t'}",
         "no condition"},
        {"'states': {'a': 'line', 'b': 'arc'}, 'transitions': [{'from': 'a', 'to': 'b'}, {'from': "
         "'*', 'to': 'a'}]",
         "never settle"},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        char json[512];
        lmb_error error;
        snprintf(json, sizeof json,
                 "{'parameters': {'v': {}}, 'triggers': {'t': {}}, 'layers': {'l': {%s}}}",
                 cases[i][0]);
        assert_null(cook_graph(all->creature, json, &error, NULL));
        if (error.code != LMB_ERROR_DAMAGED || !strstr(error.message, cases[i][1])) {
            fail_msg("%s gave %s", cases[i][0], error.message);
        }
    }
}

static void a_graph_past_its_limits_is_refused(void **state) {
    const cast *all = *state;
    for (int count = 32; count <= 33; count++) {
        char json[1024] = "{'layers': {'l': {'states': {'a': {}}}}, 'triggers': {";
        for (int i = 0; i < count; i++) {
            snprintf(json + strlen(json), sizeof json - strlen(json), "'t%d': {}%s", i,
                     i + 1 < count ? "," : "}}");
        }
        lmb_error error = {0};
        lmb_model_destroy(cook_graph(all->creature, json, &error, NULL));
        assert_int_equal(error.code, count == 32 ? LMB_OK : LMB_ERROR_LIMIT);
    }
    assert_null(lmb_graph_create(all->creature, NULL, NULL));
}

/* Whatever loads must run, and give a pose that is finite. Returns whether it loaded. */
static bool try_bytes(uint8_t *bytes, size_t size, lmb_error *error) {
    lmb_model_seal(bytes, size);
    lmb_model *model = lmb_model_load_memory(bytes, size, NULL, error);
    lmb_graph *graph = model ? lmb_graph_create(model, NULL, error) : NULL;
    lmb_player *player =
        graph ? lmb_player_create(model, &(lmb_player_desc){.graph = graph}, NULL) : NULL;
    assert_true(!graph == !player);
    for (int i = 0; player && i < 4; i++) {
        lmb_player_set_parameter(player, 0, (float)i);
        lmb_player_trigger(player, 0);
        assert_true(lmb_player_update(player, 0.4F));
        assert_true(isfinite(lmb_vec3_length(joint_position(lmb_player_pose(player), FOOT))));
    }
    const bool has_run = player != NULL;
    lmb_player_destroy(player);
    lmb_graph_destroy(graph);
    lmb_model_destroy(model);
    return has_run;
}

static void a_damaged_cooked_graph_is_refused_or_harmless(void **state) {
    const cast *all = *state;
    lmb_model *model = cook_graph(all->creature,
                                  "{'parameters': {'v': {'damping': 1}}, 'triggers': {'t': {}}, "
                                  "'layers': {'l': {'mask': ['Hips', 'smile'],"
                                  " 'root_motion': 'travel', 'states': {'a': {'blend': {'by': 'v', "
                                  "'clips': [{'clip': 'line', 'at': 2}, 'pause']},"
                                  " 'events': {'name': 'r', 'at': 0, 'until': 1}}, 'b': 'wag'}, "
                                  "'transitions': [{'from': 'a', 'to': 'b', 'when': 't'},"
                                  " {'from': 'b', 'to': 'a', 'exit_time': 0.5}]}}, 'modifiers': "
                                  "{'aim': 'Foot', 'target': ['v', 0, 1]}}",
                                  NULL, NULL);
    assert_non_null(model);
    uint8_t *bytes = test_malloc(model->size);
    const size_t first = (size_t)(model->sections.graph - model->bytes);
    static const uint32_t words[] = {0, 1, 2, 33, 0x7F7FFFFF, 0x7FC00000, 0x80000000, 0xFFFFFFFF};
    int refused = 0;
    for (size_t at = 0; at + 4 <= (size_t)model->sections.counts.graph; at += 4) {
        for (int i = 0; i < LMB_COUNT_OF(words); i++) {
            memcpy(bytes, model->bytes, model->size);
            memcpy(bytes + first + at, &words[i], 4);
            refused += !try_bytes(bytes, model->size, NULL);
        }
    }
    assert_true(refused > 100);

    lmb_graph_data data;
    assert_true(lmb_find_graph(&model->sections, &data));
    memcpy(bytes, model->bytes, model->size);
    for (int i = 0; i < 2; i++) {
        memset(bytes + ((const uint8_t *)&data.transitions[i].condition_count - model->bytes), 0,
               4);
    }
    lmb_error error;
    assert_false(try_bytes(bytes, model->size, &error));
    assert_non_null(strstr(error.message, "circle of transitions"));
    test_free(bytes);
    lmb_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nested_machines_are_entered_and_left_as_one),
        cmocka_unit_test(a_trigger_waits_for_an_exit_time_and_for_a_fade),
        cmocka_unit_test(damping_is_the_same_at_any_frame_rate),
        cmocka_unit_test(a_range_closes_however_it_is_left),
        cmocka_unit_test(each_state_has_its_own_root_motion),
        cmocka_unit_test(blended_clips_land_each_foot_together),
        cmocka_unit_test(a_modifier_follows_its_parameters),
        cmocka_unit_test(a_new_graph_carries_on_from_the_old),
        cmocka_unit_test(each_mistake_has_its_line_and_column),
        cmocka_unit_test(wrong_layers_are_refused),
        cmocka_unit_test(a_graph_past_its_limits_is_refused),
        cmocka_unit_test(a_damaged_cooked_graph_is_refused_or_harmless),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}
