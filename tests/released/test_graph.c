/* A stored graph plays the same, both as release 0.2 cooked it and from its JSON. */
#include "puppet.h"

#include "inputs.h"
#include "limber/source.h"

typedef struct game {
    const lmb_model *model;
    lmb_graph *graph;
    lmb_player *player;
    int heard[8]; /* how often each event has come */
} game;

static void hear(void *context, const lmb_event *event) {
    game *playing = context;
    assert_in_range(event->id, 0, LMB_COUNT_OF(playing->heard) - 1);
    playing->heard[event->id]++;
}

static int begin_game(void **state) {
    static game playing;
    playing = (game){.model = *state, .graph = lmb_graph_create(*state, NULL, NULL)};
    playing.player = lmb_player_create(
        playing.model,
        &(lmb_player_desc){.graph = playing.graph, .on_event = hear, .context = &playing}, NULL);
    *state = &playing;
    return playing.graph && playing.player ? 0 : -1;
}

static int end_game(void **state) {
    game *playing = *state;
    lmb_player_destroy(playing->player);
    lmb_graph_destroy(playing->graph);
    return 0;
}

static int parameter(const game *playing, const char *name) {
    return lmb_graph_find(playing->graph, LMB_GRAPH_PARAMETERS, name);
}

static void set(game *playing, const char *name, float value) {
    assert_true(lmb_player_set_parameter(playing->player, parameter(playing, name), value));
}

static void trigger(game *playing, const char *name) {
    assert_true(lmb_player_trigger(playing->player,
                                   lmb_graph_find(playing->graph, LMB_GRAPH_TRIGGERS, name)));
}

static void run(game *playing, float seconds) {
    for (long frame = lroundf(seconds * 40); frame > 0; frame--) {
        assert_true(lmb_player_update(playing->player, 1 / 40.0F));
    }
}

static const char *state_of(const game *playing, int layer) {
    return lmb_graph_state_name(playing->graph, layer,
                                lmb_player_layer(playing->player, layer).state);
}

static int times_heard(const game *playing, const char *name) {
    const int id = lmb_graph_find(playing->graph, LMB_GRAPH_EVENTS, name);
    assert_in_range(id, 0, LMB_COUNT_OF(playing->heard) - 1);
    return playing->heard[id];
}

static lmb_vec3 position(game *playing, const char *joint) {
    return position_in(playing->model, lmb_player_pose(playing->player), joint);
}

static void it_moves_at_the_damped_speed(void **state) {
    game *playing = *state;
    run(playing, 0.5F);
    assert_string_equal(state_of(playing, 0), "ground/still");
    set(playing, "speed", 2);
    run(playing, 0.5F);
    assert_string_equal(state_of(playing, 0), "ground/moving");
    /* A critically damped spring has 3 / e^2 of the way left. */
    assert_near(lmb_player_parameter(playing->player, parameter(playing, "speed")),
                2 - 6 * expf(-2), 0.01);
    run(playing, 5);
    lmb_player_update(playing->player, 0.25F);
    assert_vec3_near(lmb_player_movement(playing->player).translation, vec3(0, 0, 0.5F), NEAR);
    assert_vec3_near(position(playing, "Hips"), vec3(0, 1, 0), NEAR);
}

static void it_leaves_a_machine_by_a_fade(void **state) {
    game *playing = *state;
    trigger(playing, "rest");
    run(playing, 0.5F);
    const lmb_layer_info body = lmb_player_layer(playing->player, 0);
    assert_string_equal(state_of(playing, 0), "resting");
    assert_near(body.seconds, 0.25 + 0.5, NEAR);
    assert_near(body.fade, 0.25, NEAR);
}

static void a_trigger_waits_for_a_mirrored_clip_with_a_range(void **state) {
    game *playing = *state;
    set(playing, "tired", 1);
    trigger(playing, "lift");
    run(playing, 0.25F);
    assert_string_equal(state_of(playing, 1), "free");
    set(playing, "tired", 0);
    run(playing, 0.25F);
    /* At twice the speed the clip is at 45 degrees, and the layer's weight is 2 times 0.25. */
    assert_vec3_near(position(playing, "RightHand"), raised_hand(-1, 22.5F), NEAR);
    assert_true(times_heard(playing, "strain") == 1 && times_heard(playing, "strain.end") == 0);
    run(playing, 0.2F);
    assert_true(times_heard(playing, "strain.end") == 1 && times_heard(playing, "up_right") == 1);
    assert_string_equal(state_of(playing, 1), "lifting");
    run(playing, 0.1F);
    assert_string_equal(state_of(playing, 1), "free");
}

static void its_other_layers_add_and_mask(void **state) {
    game *playing = *state;
    set(playing, "nodding", 2);
    set(playing, "stepping", 1);
    run(playing, 1.25F); /* on the way back, three quarters through the nod */
    assert_vec3_near(position(playing, "HeadTop_End"), bowed_head(2 * 22.5F), NEAR);
    assert_vec3_near(position(playing, "LeftFoot"), vec3(0.1F, 0.5F, 0.4F * sqrtf(3)), NEAR);
}

static void its_modifiers_aim_reach_and_hang(void **state) {
    game *playing = *state;
    set(playing, "looking", 1);
    set(playing, "reaching", 1);
    run(playing, 5);
    const lmb_matrix head = lmb_pose_joint_matrix(lmb_player_pose(playing->player),
                                                  lmb_model_find_joint(playing->model, "Head"));
    assert_vec3_near(lmb_matrix_column(&head, 2), vec3(0.5F, 0, sqrtf(0.75F)), NEAR);
    /* The arm makes an equilateral triangle, and so does the tassel with its collider. */
    assert_vec3_near(position(playing, "LeftHand"), vec3(0.5F, 1.5F, 0), NEAR);
    assert_vec3_near(position(playing, "LeftForeArm"), vec3(0.35F, 1.5F, -0.15F * sqrtf(3)), NEAR);
    assert_vec3_near(position(playing, "TasselTip"), vec3(0, 1.15F, -0.1F - 0.1F * sqrtf(3)),
                     0.01F);
}

static void timed_inputs_say_the_same(void **state) {
    static const struct {
        const char *name;
        lmb_graph_list list;
        float seconds, value;
    } expected[] = {{"speed", LMB_GRAPH_PARAMETERS, 0, 1.5F},
                    {"strength", LMB_GRAPH_PARAMETERS, 0.5F, 4},
                    {"lift", LMB_GRAPH_TRIGGERS, 0.5F, 0},
                    {"rest", LMB_GRAPH_TRIGGERS, 0.5F, 0}};
    const game *playing = *state;
    lmb_arena arena = {0};
    cli_inputs inputs;
    assert_true(cli_read_inputs(&inputs, STORED("inputs.txt"), playing->graph, &arena));
    assert_int_equal(inputs.count, LMB_COUNT_OF(expected));
    assert_near(inputs.seconds, 3, 0);
    for (int i = 0; i < LMB_COUNT_OF(expected); i++) {
        const cli_input *input = &inputs.items[i];
        assert_int_equal(input->list, expected[i].list);
        assert_string_equal(lmb_graph_name(playing->graph, input->list, input->index),
                            expected[i].name);
        assert_near(input->seconds, expected[i].seconds, 0);
        assert_near(input->value, expected[i].value, 0);
    }
    lmb_arena_release(&arena);
}

static int load_cooked(void **state) {
    *state = load_stored_puppet();
    return 0;
}

static int cook_json(void **state) {
    lmb_error error = {0};
    lmb_source *source = lmb_source_open(STORED("puppet.gltf"), NULL, NULL);
    *state = lmb_source_cook(source, &(lmb_export_desc){.graph_path = STORED("puppet.graph.json")},
                             &error);
    lmb_source_destroy(source);
    assert_string_equal(error.message, "");
    return 0;
}

#define GAME_TEST(test) cmocka_unit_test_setup_teardown(test, begin_game, end_game)

int main(void) {
    const struct CMUnitTest tests[] = {
        GAME_TEST(it_moves_at_the_damped_speed),
        GAME_TEST(it_leaves_a_machine_by_a_fade),
        GAME_TEST(a_trigger_waits_for_a_mirrored_clip_with_a_range),
        GAME_TEST(its_other_layers_add_and_mask),
        GAME_TEST(its_modifiers_aim_reach_and_hang),
        GAME_TEST(timed_inputs_say_the_same),
    };
    return cmocka_run_group_tests_name("cooked", tests, load_cooked, destroy_model) +
           cmocka_run_group_tests_name("JSON", tests, cook_json, destroy_model);
}
