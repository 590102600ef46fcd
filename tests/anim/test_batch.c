/* Players that are updated together get the very bits that they get alone. */
#include "graphs.h"

enum {
    CROWD = 45
};

/* One limb has a pole and a varying weight, and the arm of the rest pose is straight. */
static const char GRAPH[] =
    "{'parameters': {'speed': {}, 'lift': {}, 'weight': {}}, 'layers': {"
    " 'body': {'root_motion': ['travel', 'turn'], 'states': {'moving':"
    "  {'blend': {'by': 'speed', 'clips': ['idle', 'walk', 'run']}}}},"
    " 'arms': {'mask': 'Spine1', 'weight': 'weight', 'states': {'waving': 'wave'}}},"
    " 'modifiers': ["
    "  {'reach': 'LeftFoot', 'target': [0, 'lift', 0], 'relative': true, 'keep_end_rotation': "
    "true},"
    "  {'aim': 'Head', 'target': ['speed', 1.6, 2]},"
    "  {'reach': 'LeftHand', 'target': [0.3, 1.2, 'lift'], 'pole': [0, -1, 0], 'weight': 'weight'}"
    "]}";

static lmb_player *make_player(const cast *all, const graph_run *run, int index) {
    test_random random = {(uint64_t)index + 1};
    const bool is_other = index == 21 || index == 22 || index == 29;
    lmb_player *player =
        lmb_player_create(is_other ? all->creature : run->model,
                          &(lmb_player_desc){.graph = is_other ? NULL : run->graph}, NULL);
    assert_true(!is_other || lmb_player_play(player, all->arc, NULL));
    assert_true(lmb_player_set_parameter(player, 0, random_float(&random, 0, 4)));
    assert_true(lmb_player_set_parameter(player, 1, random_float(&random, 0, 0.3F)));
    assert_true(lmb_player_set_parameter(player, 2, (float)random_int(&random, 4) / 3));
    assert_true(lmb_player_seek(player, 0, random_float(&random, 0, 1)));
    return player;
}

static void a_batch_equals_single_updates(void **state) {
    const cast *all = *state;
    graph_run run;
    start_graph(&run, all->mannequin, GRAPH);
    lmb_player *alone[CROWD];
    lmb_player *together[CROWD];
    for (int i = 0; i < CROWD; i++) {
        alone[i] = make_player(all, &run, i);
        together[i] = make_player(all, &run, i);
    }
    for (int count = 1; count <= CROWD; count++) {
        lmb_player_update_many(together, count, 0.03F, NULL);
        for (int i = 0; i < count; i++) {
            assert_true(lmb_player_update(alone[i], 0.03F));
            const bool is_creature = lmb_player_layer(alone[i], 0).clip == all->arc;
            const lmb_model_info info = lmb_model_describe(is_creature ? all->creature : run.model);
            assert_memory_equal(lmb_player_matrices(together[i]), lmb_player_matrices(alone[i]),
                                (size_t)info.bind_count * sizeof(lmb_matrix));
            for (int joint = 0; joint < info.joint_count; joint++) {
                const lmb_transform a = lmb_pose_joint(lmb_player_pose(together[i]), joint);
                const lmb_transform b = lmb_pose_joint(lmb_player_pose(alone[i]), joint);
                assert_memory_equal(&a, &b, sizeof a);
            }
        }
    }
    for (int i = 0; i < CROWD; i++) {
        lmb_player_destroy(alone[i]);
        lmb_player_destroy(together[i]);
    }
    finish_graph(&run);
}

static void a_relative_reach_lifts_the_foot_and_keeps_its_rotation(void **state) {
    const cast *all = *state;
    graph_run run;
    start_graph(&run, all->mannequin, GRAPH);
    const int foot = lmb_model_find_joint(run.model, "LeftFoot");
    set_parameter(&run, "speed", 1);
    for (int frame = 0; frame < 12; frame++) {
        lmb_matrix ankles[2];
        for (int lifted = 0; lifted < 2; lifted++) {
            set_parameter(&run, "lift", 0.05F * (float)lifted);
            state_after(&run, lifted ? 0 : 0.1F);
            ankles[lifted] = lmb_pose_joint_matrix(lmb_player_pose(run.player), foot);
        }
        for (int i = 0; i < 12; i++) {
            assert_near(ankles[1].m[i / 4][i % 4] - ankles[0].m[i / 4][i % 4], i == 7 ? 0.05 : 0,
                        1e-5);
        }
    }
    finish_graph(&run);
}

typedef struct witness {
    lmb_player *earlier;
    lmb_matrix seen;
    int heard;
} witness;

static void destroy_the_earlier_player(void *context, const lmb_event *event) {
    (void)event;
    witness *self = context;
    self->seen = *lmb_player_matrices(self->earlier);
    lmb_player_destroy(self->earlier);
    self->heard++;
}

static void a_handler_finds_earlier_players_finished(void **state) {
    const cast *all = *state;
    const lmb_event step = {.seconds = 0.1F};
    lmb_motion *motion = lmb_motion_create(&(lmb_motion_desc){&(lmb_motion_clip){.clip = all->walk},
                                                              1, .events = &step, .event_count = 1},
                                           NULL);
    witness self = {.earlier = lmb_player_create(all->mannequin, NULL, NULL)};
    lmb_player *players[2] = {
        self.earlier,
        lmb_player_create(
            all->mannequin,
            &(lmb_player_desc){.on_event = destroy_the_earlier_player, .context = &self}, NULL)};
    for (int i = 0; i < 2; i++) {
        assert_true(lmb_player_play_motion(players[i], motion, NULL));
    }
    lmb_player_update_many(players, 2, 0.2F, NULL);
    assert_int_equal(self.heard, 1);
    assert_memory_equal(&self.seen, lmb_player_matrices(players[1]), sizeof self.seen);
    lmb_player_destroy(players[1]);
    lmb_motion_destroy(motion);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_batch_equals_single_updates),
        cmocka_unit_test(a_relative_reach_lifts_the_foot_and_keeps_its_rotation),
        cmocka_unit_test(a_handler_finds_earlier_players_finished),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}
