/* From layers to a pose: what is sampled, how it is laid over the rest, and when. */
#include "anim/clock_plan.h"
#include "anim/graph_run.h"
#include "anim/mask.h"
#include "anim/player.h"
#include "graphs.h"
#include "players.h"

#include <stdio.h>
#include <string.h>

static lmb_mask *mask_of(const lmb_model *model, lmb_mask_entry first, lmb_mask_entry second) {
    lmb_mask *mask = lmb_mask_create(model, (lmb_mask_entry[]){first, second}, 2, NULL, NULL);
    assert_non_null(mask);
    return mask;
}

static lmb_op first_op(const lmb_player *player, int layer, bool is_whole_pose) {
    lmb_plan plan;
    lmb_plan_clear(&plan);
    lmb_plan_layer(&plan, &player->clock, &player->layers[layer], layer == 0, is_whole_pose, 0);
    assert_int_equal(plan.count, layer == 0 ? 1 : 2);
    return plan.ops[0];
}

static void a_layer_samples_only_the_joints_that_can_matter(void **state) {
    const cast *all = *state;
    lmb_mask *tail = mask_of(all->creature, (lmb_mask_entry){0}, (lmb_mask_entry){"Tail", 1, NULL});
    lmb_mask *hips = mask_of(all->creature, (lmb_mask_entry){0}, (lmb_mask_entry){"Hips", 1, NULL});
    lmb_mask *group = mask_of(all->creature, (lmb_mask_entry){"Group", 1, NULL},
                              (lmb_mask_entry){"Hips", 0, NULL});
    const struct {
        lmb_layer_desc upper;
        float weight;
        lmb_root_mode root_mode;
        bool hides, is_sparse, holds_root;
    } cases[] = {{{.mask = tail}, 1, LMB_ROOT_NONE, true, true, false},
                 {{.mask = tail}, 1, LMB_ROOT_TRAVEL, true, true, false},
                 {{.mask = tail}, 0.5F, LMB_ROOT_NONE, false, true, false},
                 {{tail, .additive = true}, 1, LMB_ROOT_NONE, false, true, false},
                 {{tail, .in_model_space = true}, 1, LMB_ROOT_NONE, false, false, false},
                 {{tail, .in_model_space = true}, 1, LMB_ROOT_TRAVEL, false, false, true},
                 {{.mask = hips}, 1, LMB_ROOT_NONE, true, true, false},
                 {{.mask = hips}, 1, LMB_ROOT_TRAVEL, false, false, true},
                 {{.mask = group}, 1, LMB_ROOT_TRAVEL, false, false, true},
                 {{.mask = NULL}, 0.5F, LMB_ROOT_TRAVEL, false, false, true}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_layer_desc layers[] = {{0}, cases[i].upper};
        const lmb_mask *mask = layers[1].mask;
        lmb_player *player =
            player_with(all, (lmb_player_desc){layers, 2, .root_mode = cases[i].root_mode});
        play(player, all->line, (lmb_play_desc){0});
        play(player, all->wag, (lmb_play_desc){.layer = 1});
        assert_true(lmb_player_set_weight(player, 1, cases[i].weight));
        assert_ptr_equal(first_op(player, 0, true).sample.needed,
                         mask && cases[i].hides ? mask->exposed : NULL);
        assert_null(first_op(player, 0, false).sample.needed);
        assert_ptr_equal(first_op(player, 1, true).sample.needed,
                         mask && cases[i].is_sparse ? mask->shown : NULL);
        assert_int_equal(first_op(player, 1, true).root_parts != 0, cases[i].holds_root);
        lmb_player_destroy(player);
    }
    lmb_mask_destroy(tail);
    lmb_mask_destroy(hips);
    lmb_mask_destroy(group);
}

static void a_clip_with_no_weight_is_not_sampled(void **state) {
    const cast *all = *state;
    const lmb_motion_clip clips[] = {{all->line, -1, 0, 0}, {all->arc, 0, 0, 0}};
    lmb_motion *motion = motion_of((lmb_motion_desc){.clips = clips, .clip_count = 2});
    lmb_player *player = player_with(all, (lmb_player_desc){0});
    assert_true(lmb_player_play_motion(player, motion, NULL));
    play(player, all->wag, (lmb_play_desc){.fade_seconds = 1});
    assert_ptr_equal(first_op(player, 0, true).sample.clip, all->arc);
    lmb_player_destroy(player);
    lmb_motion_destroy(motion);
}

static void an_inertial_cut_also_keeps_the_gap_of_hidden_joints(void **state) {
    const cast *all = *state;
    lmb_mask *mask =
        mask_of(all->mannequin, (lmb_mask_entry){0}, (lmb_mask_entry){"Spine", 1, NULL});
    const lmb_layer_desc layers[] = {{0}, {.mask = mask}};
    lmb_player *players[2];
    for (int i = 0; i < 2; i++) {
        players[i] = lmb_player_create(all->mannequin,
                                       &(lmb_player_desc){layers, 2, .inertial = true}, NULL);
        play(players[i], all->run, (lmb_play_desc){.start_seconds = 0.2F});
        if (i == 0) {
            play(players[i], all->wave, (lmb_play_desc){.layer = 1});
        }
        play(players[i], all->walk, (lmb_play_desc){.fade_seconds = 1});
        assert_true(lmb_player_stop(players[i], &(lmb_play_desc){.layer = 1}));
        after(players[i], 0.25F);
    }
    assert_near(
        pose_distance(all->mannequin, lmb_player_pose(players[0]), lmb_player_pose(players[1])), 0,
        1e-6);
    lmb_player_destroy(players[0]);
    lmb_player_destroy(players[1]);
    lmb_mask_destroy(mask);
}

/* About Y, in model space. */
static float tail_heading(lmb_player *player) {
    const lmb_vec3 ahead = lmb_vec3_sub(joint_position(lmb_player_pose(player), TAIL),
                                        joint_position(lmb_player_pose(player), TAIL_TIP));
    return atan2f(ahead.x, ahead.z);
}

/* After a quarter of a second the wag is 0.5 radians, and the arc has turned by a 16th of pi. */
static void a_layer_in_model_space_turns_its_joints_by_their_share(void **state) {
    const cast *all = *state;
    const float turn = LMB_PI / 16;
    const struct {
        const lmb_clip *lower, *upper;
        const char *joint;
        float from, to;
    } cases[] = {{all->arc, all->wag, "Tail", turn, 0.5F},
                 {all->wag, all->arc, "Tail", 0.5F, turn},
                 {all->wag, all->carry, "Tail", 0.5F, turn},
                 {all->still, all->carry, "Hips", 0, turn},
                 {all->still, all->wag, "Hips", 0, 0.5F}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_mask *mask = mask_of(all->creature, (lmb_mask_entry){0},
                                 (lmb_mask_entry){cases[i].joint, 0.5F, NULL});
        const lmb_layer_desc layers[] = {{0}, {mask, .in_model_space = true}};
        lmb_player *player =
            player_with(all, (lmb_player_desc){.layers = layers, .layer_count = 2});
        play(player, cases[i].lower, (lmb_play_desc){0});
        play(player, cases[i].upper, (lmb_play_desc){.layer = 1});
        assert_true(lmb_player_set_weight(player, 1, 0.5F));
        after(player, 0.25F);
        assert_near(tail_heading(player), 0.75F * cases[i].from + 0.25F * cases[i].to, 1e-3);
        lmb_player_destroy(player);
        lmb_mask_destroy(mask);
    }
}

static void a_joint_in_model_space_makes_up_for_what_its_own_layer_does_above_it(void **state) {
    const cast *all = *state;
    lmb_mask *mask = mask_of(all->creature, (lmb_mask_entry){"Group", 0.5F, NULL},
                             (lmb_mask_entry){"Hips", 1, NULL});
    lmb_player *player = player_with(
        all, (lmb_player_desc){.layers = &(lmb_layer_desc){mask, .in_model_space = true}});
    play(player, all->carry, (lmb_play_desc){0});
    after(player, 1);
    assert_near(tail_heading(player), LMB_PI / 4, 1e-3);
    lmb_player_destroy(player);
    lmb_mask_destroy(mask);
}

static void inertia_costs_two_poses_for_each_layer(void **state) {
    const cast *all = *state;
    size_t bytes[2];
    for (int inertial = 0; inertial < 2; inertial++) {
        counting_allocator counter = {0};
        lmb_player_destroy(
            player_with(all, (lmb_player_desc){.layer_count = 3,
                                               .inertial = inertial,
                                               .allocator = allocator_from(&counter)}));
        bytes[inertial] = counter.peak_bytes;
    }
    assert_int_equal(bytes[1] - bytes[0], 6 * lmb_pose_size(&all->creature->skeleton));
}

/* Its scratch poses do not fit on the stack. */
static void a_large_rig_adds_a_blend_and_cuts_with_inertia(void **state) {
    (void)state;
    const cast large = {.creature = make_creature(230)};
    const lmb_clip *line = lmb_model_find_clip(large.creature, "line");
    const lmb_motion_clip clips[] = {{line, -1, 0, 0}, {line, 3, 0, 0.25F}};
    lmb_motion *motion = motion_of((lmb_motion_desc){.clips = clips, .clip_count = 2});
    const lmb_layer_desc layers[] = {{0}, {.additive = true}};
    lmb_player *player = player_with(&large, (lmb_player_desc){layers, 2, .inertial = true});
    assert_true(lmb_player_set_morph(player, 1, 0.75F, 1));
    play(player, line, (lmb_play_desc){0});
    assert_true(lmb_player_play_motion(player, motion, &(lmb_play_desc){.layer = 1}));
    after(player, 0.25F);
    assert_near(smile_of(player), 0.25 + 0.25 + 0.25 / 4, 1e-4);
    assert_true(lmb_player_stop(player, &(lmb_play_desc){.layer = 1, .fade_seconds = 1}));
    after(player, 0.5F);
    assert_near(smile_of(player), 0.75 + (5 * 0.3125 + 1) / 16, 2e-3);
    assert_near(lmb_pose_morph_weights(lmb_player_pose(player))[1], 0.75, 0);
    lmb_player_destroy(player);
    lmb_motion_destroy(motion);
    lmb_model_destroy(large.creature);
}

/* ---- Whole updates ---- */

static void time_that_is_left_over_counts_towards_the_next_pose(void **state) {
    const cast *all = *state;
    static const struct {
        int ticks;
        bool is_unseen, is_posed;
    } steps[] = {{1, false, false}, {2, false, true},  {1, false, true},  {5, false, true},
                 {1, false, false}, {3, false, true},  {1, false, false}, {2, true, false},
                 {0, false, true},  {1, false, false}, {1, false, true}};
    lmb_player *player = player_with(all, (lmb_player_desc){0});
    play(player, all->line, (lmb_play_desc){0});
    float posed_at = 0;
    for (int i = 0; i < LMB_COUNT_OF(steps); i++) {
        assert_true(
            lmb_player_set_detail(player, &(lmb_detail_desc){2.0F / 32, steps[i].is_unseen}));
        const float seconds = after(player, (float)steps[i].ticks / 32).seconds;
        posed_at = steps[i].is_posed ? seconds : posed_at;
        assert_near(smile_of(player), posed_at, 1e-3);
    }
    lmb_player_destroy(player);
}

static void assert_matrices_fit_the_pose(const lmb_model *model, lmb_player *player) {
    for (int i = 0; i < lmb_model_describe(model).bind_count; i++) {
        const lmb_bind bind = lmb_model_bind(model, i);
        const lmb_matrix joint = lmb_pose_joint_matrix(lmb_player_pose(player), bind.joint);
        const lmb_vec3 point = lmb_matrix_point(&bind.joint_from_mesh, vec3(1, 1, 1));
        assert_vec3_near(lmb_matrix_point(&lmb_player_matrices(player)[i], vec3(1, 1, 1)),
                         lmb_matrix_point(&joint, point), 1e-4);
    }
}

static void the_matrices_fit_the_pose_from_the_start(void **state) {
    const cast *all = *state;
    lmb_player *players[16];
    for (int i = 0; i < LMB_COUNT_OF(players); i++) {
        players[i] = lmb_player_create(all->mannequin, NULL, NULL);
        play(players[i], all->run, (lmb_play_desc){.start_seconds = (float)i / 32});
    }
    assert_matrices_fit_the_pose(all->mannequin, players[0]);
    after(players[0], 0.25F);
    assert_matrices_fit_the_pose(all->mannequin, players[0]);
    lmb_player_update_many(players, LMB_COUNT_OF(players), 0.25F, NULL);
    assert_matrices_fit_the_pose(all->mannequin, players[0]);
    assert_matrices_fit_the_pose(all->mannequin, players[15]);
    for (int i = 0; i < LMB_COUNT_OF(players); i++) {
        lmb_player_destroy(players[i]);
    }
}

typedef struct meddler {
    lmb_player *player;
    int calls;
} meddler;

static void try_to_update(void *context, const lmb_event *event) {
    (void)event;
    meddler *self = context;
    assert_false(lmb_player_advance(self->player, 1) || lmb_player_evaluate(self->player) ||
                 lmb_player_update(self->player, 1));
    const float smile = smile_of(self->player);
    lmb_player_update_many(&self->player, 1, 1, NULL);
    assert_near(smile_of(self->player), smile, 0);
    self->calls++;
}

static void no_update_starts_within_another(void **state) {
    const cast *all = *state;
    lmb_motion *motion =
        motion_of((lmb_motion_desc){&(lmb_motion_clip){.clip = all->line}, 1,
                                    .events = &(lmb_event){0.5F, 0}, .event_count = 1});
    meddler self = {0};
    self.player = player_with(all, (lmb_player_desc){.on_event = try_to_update, .context = &self});
    assert_true(lmb_player_play_motion(self.player, motion, NULL));
    lmb_player_update_many(&self.player, 1, 0.75F, NULL);
    assert_true(lmb_player_advance(self.player, 1) && lmb_player_advance(self.player, INFINITY) &&
                lmb_player_advance(self.player, -1) && lmb_player_evaluate(self.player));
    assert_int_equal(self.calls, 2);
    assert_near(smile_of(self.player), 0.75, 1e-3);
    assert_false(lmb_player_advance(NULL, 1) || lmb_player_evaluate(NULL));
    lmb_player_destroy(self.player);
    lmb_motion_destroy(motion);
}

static void a_graphs_modifiers_move_none_but_its_own_players(void **state) {
    graph_run run;
    start_graph(&run, ((const cast *)*state)->creature,
                "{'layers': {'l': {'states': {'a': {}}}}, 'modifiers':"
                " {'aim': 'Tail', 'axis': [0, 0, -1], 'target': [-1, 1, -1.1]}}");
    lmb_player *plain = lmb_player_create(run.model, NULL, NULL);
    assert_near(tail_heading(run.player), LMB_PI / 4, 1e-4);
    lmb_player_update_many((lmb_player *[]){run.player, plain}, 2, 1, NULL);
    assert_near(tail_heading(run.player), LMB_PI / 4, 1e-4);
    assert_near(tail_heading(plain), 0, 1e-4);
    lmb_player_destroy(plain);
    finish_graph(&run);
}

/* ---- A graph's layers and parameters ---- */

static void each_layer_of_a_graph_has_its_own_mask_weight_and_transitions(void **state) {
    graph_run run;
    start_graph(
        &run, ((const cast *)*state)->creature,
        "{'parameters': {'w': {'default': 0.5}, 'go': {}}, 'layers': {"
        " 'face': {'mask': 'smile', 'weight': 'w', 'states': {'a': {'clip': 'line', 'speed': 0.5},"
        "  'b': {}}, 'transitions': {'from': 'a', 'to': 'b', 'when': 'go < 0'}},"
        " 'body': {'mask': {'*': 1, 'smile': 0}, 'weight': 0.5, 'states': {'a': 'arc'}},"
        " 'tail': {'mask': 'Tail', 'mode': 'model_space', 'states': {'a': {}, 'b': {'clip': 'wag',"
        "  'speed': 'w'}}, 'transitions': {'from': 'a', 'to': 'b', 'when': 'go', 'fade': 0}},"
        " 'more': {'mode': 'add', 'weight': 2, 'mask': 'smile', 'states': {'a': 'line'}}}}");
    state_after(&run, 0.25F);
    assert_near(smile_of(run.player), 0.5 * 0.125 + 2 * 0.25, 1e-3);
    assert_near(tail_heading(run.player), LMB_PI / 32, 1e-3);
    set_parameter(&run, "go", 1);
    set_parameter(&run, "w", 0.25F);
    assert_true(lmb_player_set_weight(run.player, 3, -1)); /* a constant is only where it starts */
    assert_string_equal(state_after(&run, 0.25F), "a");
    assert_near(smile_of(run.player), 0.25 * 0.25 - 0.5, 1e-3);
    assert_near(tail_heading(run.player), 0.125, 1e-3);
    assert_null(lmb_graph_state_name(run.graph, 4, 0));
    finish_graph(&run);
}

/* A quarter of the way to the wag, the blend by velocity has 3 parts of the line to 2 of that. */
static void a_graphs_blend_keeps_its_offsets_and_its_kind(void **state) {
#define BLEND(by_velocity)                                                                         \
    "{'parameters': {'v': {'default': 1}}, 'layers': {'l': {'states': {'a': {'blend': {'by': 'v'," \
    " 'by_velocity': " by_velocity ", 'clips': [{'clip': 'line', 'at': 0, 'offset': 0.5},"         \
    " {'clip': 'wag', 'at': 4, 'offset': 0.125}]}}}}}}"
    for (int i = 0; i < 2; i++) {
        graph_run run;
        start_graph(&run, ((const cast *)*state)->creature, i ? BLEND("true") : BLEND("false"));
        assert_near(smile_of(run.player), 0.5 * (i ? 0.6 : 0.75), 1e-3);
        assert_near(wag_of(run.player), 0.25 * (i ? 0.4 : 0.25), 1e-3);
        finish_graph(&run);
    }
}

static void a_graph_needs_no_parameters_and_no_length_for_its_events(void **state) {
    graph_run run;
    start_graph(&run, ((const cast *)*state)->creature,
                "{'inertial': true, 'layers': {'l': {'states': {'a': {'clip': 'still', 'events':"
                " {'name': 'e', 'at': 0}}, 'b': 'line'}}}}");
    state_after(&run, 1.5F / 30);
    assert_string_equal(run.heard, "e e ");
    assert_false(lmb_player_set_parameter(run.player, 1, 0));
    assert_true(lmb_player_set_state(run.player, 1, &(lmb_play_desc){.fade_seconds = 1}));
    assert_int_equal(lmb_player_playing(run.player, NULL, 0), 1);
    finish_graph(&run);
}

/* With w = 2 / damping, a gap x with the speed v becomes (x + (v + w x) t) exp(-w t). */
static void a_damped_parameter_settles_only_when_it_is_both_near_and_slow(void **state) {
    graph_run run;
    start_graph(&run, ((const cast *)*state)->creature,
                "{'parameters': {'v': {'default': 3, 'damping': 0.5}, 'now': {}},"
                " 'layers': {'l': {'states': {'a': {}}}}}");
    state_after(&run, 1);
    set_parameter(&run, "v", 4);
    set_parameter(&run, "now", 7);
    state_after(&run, 0.25F);
    assert_near(lmb_player_parameter(run.player, 1), 7, 0);
    const float passed = lmb_player_parameter(run.player, 0);
    assert_near(passed, 4 - 2 * exp(-1), 1e-5);
    set_parameter(&run, "v", passed);
    state_after(&run, 0.25F);
    assert_near(lmb_player_parameter(run.player, 0) - passed, exp(-2), 1e-5);
    state_after(&run, 3);
    state_after(&run, 0);
    assert_near(lmb_player_parameter(run.player, 0), passed, 0);
    assert_near(lmb_damping_rates(&run.player->clock)[0], 0, 0);
    finish_graph(&run);
}

static void the_last_layer_that_a_graph_may_have_is_like_any_other(void **state) {
    char json[4096] = "{'layers': {";
    int length = (int)strlen(json);
    for (int i = 1; i <= LMB_MAX_LAYERS; i++) {
        length += snprintf(json + length, sizeof json - (size_t)length,
                           "'l%d': {'mask': 'Tail', 'weight': 0.5, 'states': {'a': %s", i,
                           i < LMB_MAX_LAYERS ? "{}}}," : "'wag'}}}}");
    }
    graph_run run;
    start_graph(&run, ((const cast *)*state)->creature, json);
    state_after(&run, 0.25F);
    assert_near(wag_of(run.player), 0.25, 1e-3);
    assert_string_equal(lmb_graph_state_name(run.graph, LMB_MAX_LAYERS - 1, 0), "a");
    assert_null(lmb_graph_state_name(run.graph, LMB_MAX_LAYERS, 0));
    finish_graph(&run);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_layer_samples_only_the_joints_that_can_matter),
        cmocka_unit_test(a_clip_with_no_weight_is_not_sampled),
        cmocka_unit_test(an_inertial_cut_also_keeps_the_gap_of_hidden_joints),
        cmocka_unit_test(a_layer_in_model_space_turns_its_joints_by_their_share),
        cmocka_unit_test(a_joint_in_model_space_makes_up_for_what_its_own_layer_does_above_it),
        cmocka_unit_test(inertia_costs_two_poses_for_each_layer),
        cmocka_unit_test(a_large_rig_adds_a_blend_and_cuts_with_inertia),
        cmocka_unit_test(time_that_is_left_over_counts_towards_the_next_pose),
        cmocka_unit_test(the_matrices_fit_the_pose_from_the_start),
        cmocka_unit_test(no_update_starts_within_another),
        cmocka_unit_test(a_graphs_modifiers_move_none_but_its_own_players),
        cmocka_unit_test(each_layer_of_a_graph_has_its_own_mask_weight_and_transitions),
        cmocka_unit_test(a_graphs_blend_keeps_its_offsets_and_its_kind),
        cmocka_unit_test(a_graph_needs_no_parameters_and_no_length_for_its_events),
        cmocka_unit_test(a_damped_parameter_settles_only_when_it_is_both_near_and_slow),
        cmocka_unit_test(the_last_layer_that_a_graph_may_have_is_like_any_other),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}
