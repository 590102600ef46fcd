/* What a graph does with mirrors, strides and springs, and the tracing of feet behind strides. */
#include "graphs.h"

#include "anim/foot_paths.h"
#include "model/model.h"
#include "source/mannequin/speeds.h"

#include <stdio.h>
#include <string.h>

static void loops_on_the_spot_travel_by_their_strides(void **state) {
    graph_run run;
    start_graph(&run, ((const cast *)*state)->mannequin,
                "{'parameters':{'x':{},'z':{}},'layers':{'body':{'root_motion':'stride','states':{"
                "'s':{'blend':{'by':['x','z'],'clips':['walk','back','strafe',"
                "{'clip':'strafe','mirror':true}]}},'run':'run','leap':'leap'}}}}");
    static const float velocities[][2] = {{0, 1.25F}, {-0.8F, 0}, {0.3F, -0.4F}, {-0.2F, 0.5F}};
    for (int i = 0; i < LMB_COUNT_OF(velocities); i++) {
        set_parameter(&run, "x", velocities[i][0]);
        set_parameter(&run, "z", velocities[i][1]);
        state_after(&run, 100);
        assert_vec3_near(lmb_vec3_scale(lmb_player_movement(run.player).translation, 0.01F),
                         vec3(velocities[i][0], 0, velocities[i][1]), 0.01);
    }
    /* The leap travels by itself, which is not counted twice. */
    for (int chosen = 1; chosen <= 2; chosen++) {
        assert_true(lmb_player_set_state(run.player, chosen, NULL));
        state_after(&run, 1);
        assert_vec3_near(lmb_player_movement(run.player).translation,
                         vec3(0, 0, LMB_MANNEQUIN_RUN_SPEED), 0.05);
    }
    finish_graph(&run);
}

static void a_transition_enters_a_mirrored_state_part_way(void **state) {
    graph_run run;
    start_graph(&run, ((const cast *)*state)->mannequin,
                "{'layers':{'body':{'states':{'a':'run','b':{'clip':'wave','mirror':true}},"
                "'transitions':{'from':'a','to':'b','exit_time':1,'enter_at':0.25,'fade':0}}}}");
    assert_string_equal(state_after(&run, 22.0F / 30 + 0.1F), "b");
    assert_near(lmb_player_layer(run.player, 0).seconds, 0.6, 1e-5);
    const int hand = lmb_model_find_joint(run.model, "LeftHand");
    assert_true(joint_position(lmb_player_pose(run.player), hand).y > 1.45F);
    finish_graph(&run);
}

static const char TAILED[] =
    "{'layers':{'body':{'root_motion':'travel','states':{'a':'line'}}},'modifiers':"
    "{'springs':{'joint':'Tail','drag':2,'gravity':[0,-9.8,0]},"
    "'colliders':{'joint':'Thigh','from':[0.1,1,0],'to':[0.1,0.5,0],'radius':0.08}}}";

static void a_graphs_springs_are_those_of_the_call_and_roll_back(void **state) {
    graph_run run;
    start_graph(&run, ((const cast *)*state)->creature, TAILED);
    const lmb_spring_chain chain = {"Tail", .drag = 2, .gravity = {0, -9.8F, 0}};
    const lmb_collider thigh = {"Thigh", {0.1F, 1, 0}, {0.1F, 0.5F, 0}, 0.08F};
    lmb_springs *springs = lmb_springs_create(
        run.model, &(lmb_springs_desc){&chain, 1, &thigh, .collider_count = 1}, NULL);
    lmb_player *plain =
        lmb_player_create(run.model, &(lmb_player_desc){.root_mode = LMB_ROOT_TRAVEL}, NULL);
    lmb_movement place = {{40, 0, 0}, 1};
    assert_true(lmb_player_play(plain, lmb_model_find_clip(run.model, "line"), NULL) &&
                lmb_player_set_place(run.player, place));
    float memory[70] = {0};
    for (int frame = 0; frame < 20; frame++) {
        uint8_t bytes[1024];
        assert_true(lmb_player_save(run.player, NULL, bytes, sizeof bytes, NULL) &&
                    lmb_player_update(run.player, 0.2F) &&
                    lmb_player_restore(run.player, NULL, bytes, sizeof bytes, NULL));
        lmb_player_update_many((lmb_player *[]){run.player, plain}, 2, 0.02F, NULL);
        place = lmb_movement_then(place, lmb_player_movement(plain));
        assert_true(lmb_springs_apply(springs, lmb_player_pose(plain), place, memory, 0.02F));
        assert_near(pose_distance(run.model, lmb_player_pose(run.player), lmb_player_pose(plain)),
                    0, 1e-5);
    }
    assert_true(joint_position(lmb_player_pose(run.player), TAIL_TIP).y < 0.95F);
    lmb_player_destroy(plain);
    lmb_springs_destroy(springs);
    finish_graph(&run);
}

static void mistakes_have_their_places(void **state) {
    static const char *const cases[][2] = {
        {"{'a':'line'}}},'modifiers':{'springs':'stored'}}", "the model has no springs of its own"},
        {"{'a':'line'}}},'modifiers':{'springs':{'joint':'Foot'}}}", "must have 2 to 64 joints"},
        {"{'a':'line'}}},'modifiers':[{'springs':{'joint':'Tail'}},{'springs':{'joint':'Tail'}}]}",
         "must be the last modifier"},
        {"{'a':{'mirror':true}}}}}", "goes beside a"},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        char json[256];
        snprintf(json, sizeof json, "{'layers':{'body':{'states':%s", cases[i][0]);
        lmb_error error;
        assert_null(cook_graph(((const cast *)*state)->creature, json, &error, NULL));
        assert_contains(error.message, cases[i][1]);
        assert_contains(error.message, "line 1, column ");
    }
}

/* The jump's feet stand, fly and stand again, so it has both kinds of stretch. */
static void tracing_leaps_over_still_feet_and_misses_nothing(void **state) {
    enum {
        SAMPLES = 44,
        MOST_JOINTS = 128
    };
    const lmb_model *model = ((const cast *)*state)->mannequin;
    const lmb_clip *clip = lmb_model_find_clip(model, "jump");
    const lmb_foot_record foot = {lmb_model_foot(model, 0).ankle, LMB_NO_JOINT, 0, 0};
    lmb_matrix matrices[MOST_JOINTS];
    const lmb_foot_tracer tracer = {
        &foot, 1, LMB_QUAT_IDENTITY, 0.85F, lmb_pose_create(model, NULL, NULL), matrices};
    lmb_vec3 points[2 * SAMPLES];
    memset(points, 0xFF, sizeof points);
    lmb_trace_feet(&tracer, clip, SAMPLES, points);
    int leapt = 0;
    for (int i = 0; i < SAMPLES; i++) {
        lmb_pose *pose = sampled(model, clip, clip->record->seconds * (float)i / (SAMPLES - 1));
        const lmb_vec3 ankle = joint_position(pose, foot.joint);
        assert_vec3_near(points[2 * i], ankle, 0.005);
        leapt += lmb_vec3_distance(points[2 * i], ankle) > 1e-5F;
        lmb_pose_destroy(pose);
    }
    assert_in_range(leapt, 1, SAMPLES / 2);
    lmb_pose_destroy(tracer.pose);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loops_on_the_spot_travel_by_their_strides),
        cmocka_unit_test(a_transition_enters_a_mirrored_state_part_way),
        cmocka_unit_test(a_graphs_springs_are_those_of_the_call_and_roll_back),
        cmocka_unit_test(mistakes_have_their_places),
        cmocka_unit_test(tracing_leaps_over_still_feet_and_misses_nothing),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}
