/* Clips that show other clips, mirrored or bound by name, and meshes that follow a body. */
#include "graphs.h"

#include "cook/cook.h"
#include "limber/import.h"
#include "model/model.h"
#include "source/edit/scale.h"
#include "source/evaluate.h"
#include "source/mannequin/mannequin.h"
#include "source/repair.h"

#include <stdio.h>
#include <string.h>

static int opposite_joint(const lmb_model *model, int joint) {
    const char *name = lmb_model_joint(model, joint).name;
    char other[64];
    if (strncmp(name, "Left", 4) == 0) {
        snprintf(other, sizeof other, "Right%s", name + 4);
    } else if (strncmp(name, "Right", 5) == 0) {
        snprintf(other, sizeof other, "Left%s", name + 5);
    } else {
        return joint;
    }
    return lmb_model_find_joint(model, other);
}

/* The mannequin is its own image in the plane x = 0. */
static void check_mirrored(const lmb_model *model, const lmb_clip *clip, float seconds) {
    lmb_pose *plain = sampled(model, clip, seconds);
    lmb_pose *image = sampled(model, lmb_clip_mirrored(clip), seconds);
    for (int joint = 0; joint < lmb_model_describe(model).joint_count; joint++) {
        const lmb_vec3 other = joint_position(plain, opposite_joint(model, joint));
        assert_vec3_near(joint_position(image, joint), vec3(-other.x, other.y, other.z), 1e-5);
    }
    assert_ptr_equal(lmb_clip_mirrored(lmb_clip_mirrored(clip)), clip);
    lmb_pose_destroy(plain);
    lmb_pose_destroy(image);
}

static void every_clip_plays_mirrored(void **state) {
    const lmb_model *model = ((const cast *)*state)->mannequin;
    for (int i = 0; lmb_model_clip(model, i); i++) {
        const lmb_clip *clip = lmb_model_clip(model, i);
        check_mirrored(model, clip, 0.4F);
        for (int moment = 0; moment < 2 * 20; moment++) {
            const float seconds = (float)(moment % 20) / 20;
            const int foot = moment / 20;
            assert_int_equal(lmb_clip_is_planted(lmb_clip_mirrored(clip), foot, seconds),
                             lmb_clip_is_planted(clip, 1 - foot, seconds));
        }
    }
    lmb_retargeting *moves = lmb_retargeting_create(model, model, NULL, NULL);
    check_mirrored(model, lmb_retargeting_find_clip(moves, "attack"), 0.4F);
    lmb_retargeting_destroy(moves);
    assert_null(lmb_clip_mirrored(NULL));
}

static void a_mirrored_turn_goes_right_and_is_saved(void **state) {
    const lmb_model *model = ((const cast *)*state)->mannequin;
    const lmb_clip *right = lmb_clip_mirrored(lmb_model_find_clip(model, "turn"));
    lmb_player *player =
        lmb_player_create(model, &(lmb_player_desc){.root_mode = LMB_ROOT_TRAVEL_AND_TURN}, NULL);
    uint8_t bytes[512];
    assert_true(lmb_player_play(player, right, NULL) &&
                lmb_player_save(player, NULL, bytes, sizeof bytes, NULL) &&
                lmb_player_stop(player, NULL) &&
                lmb_player_restore(player, NULL, bytes, sizeof bytes, NULL) &&
                lmb_player_update(player, 2));
    assert_ptr_equal(lmb_player_layer(player, 0).clip, right);
    assert_near(lmb_player_movement(player).turn_radians, -LMB_PI / 2, 0.01);
    lmb_player_destroy(player);
}

/* ---- Variations on the mannequin ---- */

static lmb_source begin_figure(void) {
    lmb_source source = lmb_source_make("figure", NULL, NULL);
    assert_true(lmb_make_mannequin(&source));
    return source;
}

static lmb_model *finish_figure(lmb_source *source) {
    assert_true(lmb_source_repair(source));
    lmb_model *model = lmb_cook(source, 0);
    assert_non_null(model);
    lmb_source_release(source);
    return model;
}

static int find_joint(const lmb_source *source, const char *name) {
    int joint = 0;
    while (strcmp(source->joints[joint].name, name) != 0) {
        joint++;
    }
    return joint;
}

static int add_joint(lmb_source *source, const char *name, int parent, lmb_vec3 offset) {
    lmb_source_joint *joint = lmb_source_add_joint(source, name);
    joint->parent = parent;
    joint->rest.translation = offset;
    return source->joint_count - 1;
}

static void morphs_and_events_change_sides(void **state) {
    (void)state;
    static const lmb_source_event events[] = {
        {"step_left", 0}, {"cry", 0.2F}, {"step_right", 0.5F}};
    static const float time = 0;
    static const float weight = 0.75F;
    lmb_source source = begin_figure();
    assert_true(lmb_source_add_morph(&source, "blink_L") &&
                lmb_source_add_morph(&source, "blink_R"));
    source.clips[1].events = events;
    source.clips[1].event_count = LMB_COUNT_OF(events);
    assert_true(lmb_source_add_track(
        &source, &source.clips[1], 0,
        (lmb_curve){LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_LINEAR, 1, &time, &weight}));
    lmb_model *model = finish_figure(&source);
    const lmb_clip *image = lmb_clip_mirrored(lmb_model_clip(model, 1));
    lmb_pose *pose = sampled(model, image, 0);
    assert_near(lmb_pose_morph_weights(pose)[0], 0, 0);
    assert_near(lmb_pose_morph_weights(pose)[1], weight, 1e-3);
    const lmb_event *heard = lmb_clip_events(image, NULL);
    assert_string_equal(lmb_model_event_name(model, heard[0].id), "step_right");
    assert_string_equal(lmb_model_event_name(model, heard[1].id), "cry");
    lmb_pose_destroy(pose);
    lmb_model_destroy(model);
}

/* It has a cape, a joint in the middle of its left upper arm, a tall head, and no clips. */
static lmb_model *make_caped_figure(void) {
    lmb_source source = begin_figure();
    source.clip_count = 0;
    add_joint(&source, "Cape", find_joint(&source, "Spine2"), vec3(0, 0, -0.2F));
    const int twist = add_joint(&source, "Twist", find_joint(&source, "LeftArm"), vec3(0.1F, 0, 0));
    lmb_source_joint *forearm = &source.joints[find_joint(&source, "LeftForeArm")];
    forearm->parent = twist;
    forearm->rest.translation.x -= 0.1F;
    source.joints[find_joint(&source, "HeadTop_End")].rest.translation.y += 0.05F;
    source.joints[0].name = "rig:Hips";
    return finish_figure(&source);
}

static lmb_vec3 position_of(const lmb_model *model, const lmb_pose *pose, const char *name) {
    return joint_position(pose, lmb_model_find_joint(model, name));
}

static void a_pack_of_clips_plays_on_a_body_with_more_joints(void **state) {
    const lmb_model *pack = ((const cast *)*state)->mannequin;
    lmb_model *body = make_caped_figure();
    lmb_binding *binding = lmb_binding_create(body, pack, NULL, NULL);
    for (int is_mirrored = 0; is_mirrored < 2; is_mirrored++) {
        const lmb_clip *own = lmb_model_find_clip(pack, "attack");
        const lmb_clip *bound = lmb_binding_find_clip(binding, "attack");
        lmb_pose *expected = sampled(pack, is_mirrored ? lmb_clip_mirrored(own) : own, 0.4F);
        lmb_pose *pose = sampled(body, is_mirrored ? lmb_clip_mirrored(bound) : bound, 0.4F);
        assert_vec3_near(position_of(body, pose, "RightFoot"),
                         position_of(pack, expected, "RightFoot"), 1e-5);
        if (!is_mirrored) {
            assert_vec3_near(position_of(body, pose, "LeftHand"),
                             position_of(pack, expected, "LeftHand"), 1e-5);
        }
        assert_near(lmb_vec3_distance(position_of(body, pose, "HeadTop_End"),
                                      position_of(body, pose, "Head")),
                    0.23, 1e-5);
        lmb_pose_destroy(expected);
        lmb_pose_destroy(pose);
    }
    lmb_player *player =
        lmb_player_create(body, &(lmb_player_desc){.root_mode = LMB_ROOT_TRAVEL}, NULL);
    assert_true(lmb_player_play(player, lmb_binding_find_clip(binding, "leap"), NULL) &&
                lmb_player_update(player, 1));
    assert_near(lmb_player_movement(player).translation.z, LMB_MANNEQUIN_RUN_SPEED, 1e-3);
    assert_true(!lmb_binding_clip(binding, 99) && !lmb_binding_find_clip(binding, "fly"));
    lmb_player_destroy(player);
    lmb_binding_destroy(binding);
    lmb_model_destroy(body);
}

/* The body's extra joints come before the arm, the head and the legs, so every index differs. */
static void a_packs_graph_plays_on_the_body(void **state) {
    graph_run pack;
    start_graph(&pack, ((const cast *)*state)->mannequin,
                "{'root_joint':'Hips','layers':{'body':{'root_motion':'travel','states':{'s':{'"
                "clip':'leap','mirror':true}}},"
                "'arm':{'mask':'RightArm','states':{'a':'attack'}}},'modifiers':["
                "{'reach':'RightFoot','target':[0,0.2,0],'relative':true},"
                "{'springs':{'joint':'RightForeArm'},'colliders':{'joint':'RightUpLeg','from':[0,1,"
                "0],'radius':0.1}}]}");
    lmb_model *body = make_caped_figure();
    lmb_binding *binding = lmb_binding_create(body, pack.model, NULL, NULL);
    lmb_graph *graph = lmb_graph_create_bound(binding, NULL, NULL);
    lmb_player *player = lmb_player_create(body, &(lmb_player_desc){.graph = graph}, NULL);
    static const char *const joints[] = {"RightFoot", "LeftFoot", "RightHand"};
    for (int frame = 0; frame < 20; frame++) {
        assert_true(lmb_player_update(player, 0.02F) && lmb_player_update(pack.player, 0.02F));
        assert_movement_near(lmb_player_movement(player), lmb_player_movement(pack.player), 1e-5);
        for (int i = 0; i < LMB_COUNT_OF(joints); i++) {
            assert_vec3_near(position_of(body, lmb_player_pose(player), joints[i]),
                             position_of(pack.model, lmb_player_pose(pack.player), joints[i]),
                             1e-3);
        }
    }
    lmb_player_destroy(player);
    lmb_graph_destroy(graph);
    lmb_binding_destroy(binding);
    lmb_model_destroy(body);
    finish_graph(&pack);
}

/* Its arm, its hips and its smile rest otherwise than in the pack below. */
static lmb_model *make_slouching_figure(void) {
    lmb_source source = begin_figure();
    source.clip_count = 0;
    static const char *const joints[] = {"Hips", "LeftArm", "RightArm"};
    for (int i = 0; i < LMB_COUNT_OF(joints); i++) {
        source.joints[find_joint(&source, joints[i])].rest.rotation =
            lmb_quat_from_axis_angle(vec3(0, 0, 1), 0.3F);
    }
    source.joints[find_joint(&source, "LeftForeArm")].rest.translation.x += 0.05F;
    lmb_source_add_morph(&source, "smile")->rest_weight = 1;
    return finish_figure(&source);
}

/* Its one clip has keys that hold the rest pose: all but the right arm's. */
static lmb_source begin_still_pack(void) {
    static const float time = 0;
    static const float weight = 0;
    lmb_source source = begin_figure();
    source.clip_count = 0;
    lmb_source_add_morph(&source, "smile");
    lmb_source_clip *clip = lmb_source_add_clip(&source, "still");
    const lmb_curve smile = {LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_LINEAR, 1, &time, &weight};
    assert_true(lmb_source_add_track(&source, clip, source.morph_count - 1, smile));
    for (int joint = 0; joint < source.joint_count; joint++) {
        lmb_transform *rest =
            lmb_arena_copy(&source.arena, &source.joints[joint].rest, 1, sizeof *rest);
        for (lmb_channel channel = 0; channel <= LMB_CHANNEL_SCALE; channel++) {
            const lmb_curve curve = {channel, LMB_INTERPOLATION_LINEAR, 1, &time,
                                     lmb_transform_channel(rest, channel)};
            assert_true(joint == find_joint(&source, "RightArm") ||
                        lmb_source_add_track(&source, clip, joint, curve));
        }
    }
    return source;
}

static void check_held(const lmb_model *body, const lmb_model *pack, const lmb_clip *clip) {
    lmb_pose *pose = sampled(body, clip, 0);
    lmb_pose *own = lmb_pose_create(body, NULL, NULL);
    lmb_pose *given = lmb_pose_create(pack, NULL, NULL);
    for (int i = 0; i < lmb_model_describe(body).joint_count; i++) {
        const lmb_transform joint = lmb_pose_joint(pose, i);
        const lmb_pose *decides = i == lmb_model_find_joint(body, "RightArm") ? own : given;
        assert_near(lmb_quat_angle(joint.rotation, lmb_pose_joint(decides, i).rotation), 0, 1e-3);
        assert_vec3_near(joint.translation, lmb_pose_joint(own, i).translation, 0);
    }
    assert_near(lmb_pose_morph_weights(pose)[lmb_model_find_morph(body, "smile")], 0, 0);
    lmb_pose_destroy(pose);
    lmb_pose_destroy(own);
    lmb_pose_destroy(given);
}

/* Keys decide the posture even where they hold the pack's rest, and the body keeps its lengths. */
static void keys_that_hold_the_rest_pose_count(void **state) {
    (void)state;
    lmb_source source = begin_still_pack();
    lmb_model *first = finish_figure(&source);
    size_t size = 0;
    const void *bytes = lmb_model_bytes(first, &size);
    /* A tolerance has its clips cooked again. */
    lmb_model *packs[] = {first, lmb_import_memory(bytes, size, "pack.limber",
                                                   &(lmb_import_desc){.tolerance = 0.001F}, NULL)};
    lmb_model *body = make_slouching_figure();
    for (int i = 0; i < LMB_COUNT_OF(packs); i++) {
        lmb_binding *binding = lmb_binding_create(body, packs[i], NULL, NULL);
        check_held(body, packs[i], lmb_binding_clip(binding, 0));
        check_held(body, packs[i], lmb_model_clip(packs[i], 0));
        lmb_binding_destroy(binding);
        lmb_model_destroy(packs[i]);
    }
    lmb_model_destroy(body);
}

/* A hat's file has only the head, under a group of its own, and a feather. */
static lmb_model *make_hat(const char *head_name) {
    lmb_source source = lmb_source_make("hat", NULL, NULL);
    const int group = add_joint(&source, "Scene", -1, vec3(5, 0, 0));
    source.joints[group].rest.scale = vec3(0.01F, 0.01F, 0.01F);
    add_joint(&source, "Feather", add_joint(&source, head_name, group, vec3(0, 0, 0)),
              vec3(0, 0.18F, 0));
    return finish_figure(&source);
}

static void a_part_with_few_joints_follows_the_body(void **state) {
    const lmb_model *body = ((const cast *)*state)->mannequin;
    lmb_model *hat = make_hat("Head");
    lmb_binding *binding = lmb_binding_create(hat, body, NULL, NULL);
    const lmb_clip *fall = lmb_model_find_clip(body, "fall");
    lmb_pose *leader = sampled(body, fall, 0.7F);
    lmb_pose *follower = lmb_pose_create(hat, NULL, NULL);
    assert_true(lmb_binding_follow(binding, follower, leader));
    assert_vec3_near(position_of(hat, follower, "Feather"),
                     position_of(body, leader, "HeadTop_End"), 1e-5);
    assert_false(lmb_binding_follow(binding, leader, leader));

    lmb_player *player = lmb_player_create(
        hat, &(lmb_player_desc){.root_mode = LMB_ROOT_TRAVEL, .root_joint_name = "Head"}, NULL);
    assert_true(lmb_player_play(player, lmb_binding_find_clip(binding, "leap"), NULL) &&
                lmb_player_update(player, 1));
    assert_near(lmb_player_movement(player).translation.z, LMB_MANNEQUIN_RUN_SPEED, 0.05);
    lmb_player_destroy(player);
    lmb_pose_destroy(leader);
    lmb_pose_destroy(follower);
    lmb_binding_destroy(binding);
    lmb_model_destroy(hat);
}

static void a_graph_that_does_not_fit_the_body_is_refused(void **state) {
    static const char *const cases[][2] = {
        {"{'layers':{'a':{'mask':'Spine','states':{'s':'walk'}}}}",
         "names \"Spine\", which the follower lacks"},
        {"{'layers':{'a':{'states':{'s':{'clip':'walk','mirror':true}}}}}",
         "convert the follower again"}};
    lmb_model *hat = make_hat("Head");
    hat->mirror_images = NULL; /* as in a file of version 1 */
    lmb_error error;
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_model *pack = cook_graph(((const cast *)*state)->mannequin, cases[i][0], NULL, NULL);
        lmb_binding *binding = lmb_binding_create(hat, pack, NULL, NULL);
        assert_fails(lmb_graph_create_bound(binding, NULL, &error), &error, LMB_ERROR_UNSUPPORTED,
                     cases[i][1]);
        lmb_binding_destroy(binding);
        lmb_model_destroy(pack);
    }
    assert_fails(lmb_graph_create_bound(NULL, NULL, &error), &error, LMB_ERROR_ARGUMENT, "is NULL");
    lmb_model_destroy(hat);
}

static void check_refused(lmb_model *follower, const lmb_model *leader, const char *cause) {
    lmb_error error;
    assert_fails(lmb_binding_create(follower, leader, NULL, &error), &error, LMB_ERROR_UNSUPPORTED,
                 cause);
    lmb_model_destroy(follower);
}

static void other_skeletons_are_refused(void **state) {
    const lmb_model *body = ((const cast *)*state)->mannequin;
    check_refused(make_hat("Skull"), body, "no joint of the follower has a namesake");

    lmb_source source = begin_figure();
    lmb_arena scratch = lmb_arena_like(&source.arena);
    assert_true(lmb_scale_lengths(&source, 100, &scratch));
    lmb_arena_release(&scratch);
    check_refused(finish_figure(&source), body, "other axes or units");

    source = begin_figure();
    source.joints[find_joint(&source, "LeftFoot")].name = "LeftAnkle";
    check_refused(finish_figure(&source), body, "has no \"LeftAnkle\"");

    source = begin_figure();
    source.joints[find_joint(&source, "Neck")].parent = find_joint(&source, "LeftHand");
    check_refused(finish_figure(&source), body, "\"Neck\" hangs from \"LeftHand\"");
}

static void a_damaged_mirror_is_refused(void **state) {
    const lmb_model *model = ((const cast *)*state)->mannequin;
    lmb_mirror_record records[128];
    lmb_sections sections = model->sections;
    memcpy(records, sections.mirror_joints, (size_t)sections.counts.joints * sizeof *records);
    sections.mirror_joints = records;
    assert_null(lmb_check_sections(&model->facts, &sections));
    records[0].scale_axes[1] = 3;
    assert_non_null(lmb_check_sections(&model->facts, &sections));
    records[0].scale_axes[1] = 1;
    records[0].partner = 1;
    assert_non_null(lmb_check_sections(&model->facts, &sections));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_clip_plays_mirrored),
        cmocka_unit_test(a_mirrored_turn_goes_right_and_is_saved),
        cmocka_unit_test(morphs_and_events_change_sides),
        cmocka_unit_test(a_pack_of_clips_plays_on_a_body_with_more_joints),
        cmocka_unit_test(a_packs_graph_plays_on_the_body),
        cmocka_unit_test(a_graph_that_does_not_fit_the_body_is_refused),
        cmocka_unit_test(keys_that_hold_the_rest_pose_count),
        cmocka_unit_test(a_part_with_few_joints_follows_the_body),
        cmocka_unit_test(other_skeletons_are_refused),
        cmocka_unit_test(a_damaged_mirror_is_refused),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}
