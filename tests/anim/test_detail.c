/* Levels of detail, which change poses and nothing else. */
#include "graphs.h"

#include "limber/edit.h"

static const char WALKER[] =
    "{'layers':{'body':{'root_motion':'stride','states':{'w':{'clip':'walk','events':"
    "{'name':'step','at':0.5}}}},'arms':{'mask':'Spine1','mode':'model_space','weight':0.5,"
    "'states':{'a':'wave'}}}}";

static lmb_model *make_fingerless_mannequin(void) {
    lmb_source *source = lmb_source_open(LMB_MANNEQUIN, NULL, NULL);
    assert_true(lmb_edit_drop_joint(source, "*Hand/*", NULL));
    lmb_model *model = lmb_source_cook(source, NULL, NULL);
    lmb_source_destroy(source);
    return model;
}

/* Each model's clips are within 0.1 mm of the truth. */
static void a_model_with_fewer_joints_takes_over_unnoticed(void **state) {
    lmb_model *fingerless = make_fingerless_mannequin();
    graph_run whole;
    graph_run coarse;
    start_graph(&whole, ((const cast *)*state)->mannequin, WALKER);
    start_graph(&coarse, fingerless, WALKER);
    state_after(&whole, 0.4F);
    assert_true(lmb_player_take_over(coarse.player, whole.player));
    state_after(&whole, 0.3F);
    state_after(&coarse, 0.3F);
    assert_string_equal(coarse.heard, "step ");
    assert_movement_near(lmb_player_movement(coarse.player), lmb_player_movement(whole.player),
                         1e-3);
    for (int joint = 0; joint < lmb_model_describe(fingerless).joint_count; joint++) {
        const int same = lmb_model_find_joint(whole.model, lmb_model_joint(fingerless, joint).name);
        assert_vec3_near(joint_position(lmb_player_pose(coarse.player), joint),
                         joint_position(lmb_player_pose(whole.player), same), 1e-3);
    }
    finish_graph(&whole);
    finish_graph(&coarse);
    lmb_model_destroy(fingerless);
}

static void fewer_poses_leave_events_and_root_motion_as_they_are(void **state) {
    enum {
        FULL,
        SELDOM,
        UNSEEN,
        COUNT
    };
    const lmb_detail_desc details[COUNT] = {{0}, {.interval_seconds = 0.125F}, {.unseen = true}};
    graph_run runs[COUNT];
    lmb_player *players[COUNT];
    int poses[COUNT] = {0};
    float heights[COUNT];
    for (int i = 0; i < COUNT; i++) {
        start_graph(&runs[i], ((const cast *)*state)->mannequin, WALKER);
        players[i] = runs[i].player;
        heights[i] = lmb_player_matrices(players[i])->m[1][3];
        assert_true(lmb_player_set_detail(players[i], &details[i]));
    }
    for (int frame = 0; frame < 48; frame++) {
        lmb_player_update_many(players, COUNT, 3.0F / 128, NULL);
        for (int i = 0; i < COUNT; i++) {
            poses[i] += lmb_player_matrices(players[i])->m[1][3] != heights[i];
            heights[i] = lmb_player_matrices(players[i])->m[1][3];
            assert_movement_near(lmb_player_movement(players[i]),
                                 lmb_player_movement(players[FULL]), 0);
        }
    }
    assert_false(lmb_player_set_detail(players[0], &(lmb_detail_desc){.interval_seconds = NAN}));
    assert_true(poses[FULL] == 48 && poses[SELDOM] == 9 && poses[UNSEEN] == 0);
    for (int i = 0; i < COUNT; i++) {
        assert_string_equal(runs[i].heard, "step ");
        finish_graph(&runs[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_model_with_fewer_joints_takes_over_unnoticed),
        cmocka_unit_test(fewer_poses_leave_events_and_root_motion_as_they_are),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}
