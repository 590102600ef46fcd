/* Levels of detail, which change poses and nothing else. */
#include "graphs.h"

#include <string.h>

static const char WALKER[] =
    "{'layers':{'body':{'root_motion':'stride','states':{'w':{'clip':'walk','events':"
    "{'name':'step','at':0.5}}}},'arms':{'mask':'Spine1','mode':'model_space','weight':0.5,"
    "'states':{'a':'wave'}}}}";

static lmb_mask *mask_without(const lmb_model *model, const char *joint) {
    const lmb_mask_entry entries[] = {{.weight = 1}, {joint, .weight = 0}};
    return lmb_mask_create(model, entries, 2, NULL, NULL);
}

static void joints_outside_the_mask_rest_and_the_others_do_not_notice(void **state) {
    graph_run runs[2];
    start_graph(&runs[0], ((const cast *)*state)->mannequin, WALKER);
    start_graph(&runs[1], runs[0].model, WALKER);
    const lmb_model *model = runs[1].model;
    lmb_mask *mask = mask_without(model, "RightForeArm");
    assert_true(lmb_player_set_detail(runs[1].player, &(lmb_detail){.mask = mask}));
    state_after(&runs[0], 0.4F);
    state_after(&runs[1], 0.4F);
    for (int joint = 0; joint < lmb_model_describe(model).joint_count; joint++) {
        const lmb_joint own = lmb_model_joint(model, joint);
        const bool rests = strstr(own.name, "RightHand") || strstr(own.name, "RightForeArm");
        const lmb_transform full = lmb_pose_joint(lmb_player_pose(runs[0].player), joint);
        const lmb_transform coarse = lmb_pose_joint(lmb_player_pose(runs[1].player), joint);
        assert_near(lmb_quat_angle(coarse.rotation, (rests ? own.rest : full).rotation), 0, 1e-6);
        assert_vec3_near(coarse.translation, (rests ? own.rest : full).translation, 1e-6);
    }
    lmb_mask *hand =
        lmb_mask_create(model, &(lmb_mask_entry){"LeftHand", .weight = 1}, 1, NULL, NULL);
    assert_false(lmb_player_set_detail(runs[1].player, &(lmb_detail){.mask = hand}));
    assert_false(lmb_player_set_detail(runs[1].player, &(lmb_detail){.interval_seconds = NAN}));
    finish_graph(&runs[0]);
    finish_graph(&runs[1]);
    lmb_mask_destroy(hand);
    lmb_mask_destroy(mask);
}

static void fewer_poses_leave_events_and_root_motion_as_they_are(void **state) {
    enum {
        FULL,
        SELDOM,
        UNSEEN,
        COUNT
    };
    const lmb_detail details[COUNT] = {{0}, {.interval_seconds = 0.125F}, {.is_unseen = true}};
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
    assert_true(poses[FULL] == 48 && poses[SELDOM] == 9 && poses[UNSEEN] == 0);
    for (int i = 0; i < COUNT; i++) {
        assert_string_equal(runs[i].heard, "step ");
        finish_graph(&runs[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(joints_outside_the_mask_rest_and_the_others_do_not_notice),
        cmocka_unit_test(fewer_poses_leave_events_and_root_motion_as_they_are),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}
