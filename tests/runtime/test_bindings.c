/* Which joints and morphs a binding ties together, on skeletons of a few joints. */
#include "anim/creature.h"
#include "anim/sample_joint.h"
#include "model/model.h"
#include "runtime/furnished.h"
#include "runtime/rod.h"
#include "source/evaluate.h"

typedef struct plan {
    const char *name;
    int parent;
    float height; /* above its parent */
    lmb_joint_kind kind;
} plan;

/* The list ends with a NULL name. One clip holds joint i at x = i + 1, and the morphs likewise. */
static lmb_model *make_model(const plan *joints, const char *const *morphs) {
    lmb_source source = lmb_source_make("part", NULL, NULL);
    lmb_source_clip *clip = lmb_source_add_clip(&source, "shift");
    for (int i = 0; joints[i].name; i++) {
        lmb_source_joint *joint = lmb_source_add_joint(&source, joints[i].name);
        joint->parent = joints[i].parent;
        joint->kind = joints[i].kind;
        joint->rest.translation.y = joints[i].height;
        hold(&source, clip, i, LMB_CHANNEL_TRANSLATION,
             (float[]){(float)i + 1, joints[i].height, 0});
    }
    for (int i = 0; morphs && morphs[i]; i++) {
        assert_non_null(lmb_source_add_morph(&source, morphs[i]));
        hold(&source, clip, i, LMB_CHANNEL_MORPH_WEIGHT, &(float){(float)i + 1});
    }
    lmb_model *model = cook_rig(&source, 1e-6F);
    lmb_source_release(&source);
    return model;
}

#define BONE(name, parent, height)                                                                 \
    { name, parent, height, LMB_JOINT_BONE }
#define NODE(name, parent, height)                                                                 \
    { name, parent, height, LMB_JOINT_NODE }
#define MODEL(...) make_model((const plan[]){__VA_ARGS__, {0}}, NULL)

/* Both by the bound clip and by following the leader's pose. It destroys the models. */
static void check_binding(lmb_model *follower, lmb_model *leader, const float shifts[3],
                          const float weights[3]) {
    lmb_binding *binding = lmb_binding_create(follower, leader, NULL, NULL);
    lmb_pose *led = sampled(leader, lmb_model_clip(leader, 0), 0);
    lmb_pose *poses[] = {sampled(follower, lmb_binding_clip(binding, 0), 0),
                         lmb_pose_create(follower, NULL, NULL)};
    assert_true(lmb_binding_follow(binding, poses[1], led));
    const lmb_model_info info = lmb_model_describe(follower);
    assert_true(info.joint_count <= 3 && info.morph_count <= 3);
    for (int way = 0; way < 2; way++) {
        for (int i = 0; i < info.joint_count; i++) {
            assert_near(lmb_pose_joint(poses[way], i).translation.x, shifts[i], 1e-4);
        }
        for (int i = 0; weights && i < info.morph_count; i++) {
            assert_near(lmb_pose_morph_weights(poses[way])[i], weights[i], 1e-3);
        }
        lmb_pose_destroy(poses[way]);
    }
    lmb_pose_destroy(led);
    lmb_binding_destroy(binding);
    lmb_model_destroy(follower);
    lmb_model_destroy(leader);
}

static void morphs_follow_their_namesakes(void **state) {
    (void)state;
    static const plan joints[] = {BONE("a", -1, 0), {0}};
    check_binding(make_model(joints, (const char *[]){"frown", "own", "smile", NULL}),
                  make_model(joints, (const char *[]){"smile", "other", "frown", NULL}),
                  (float[3]){1}, (float[]){3, 0, 1});
}

static void a_bone_takes_its_namesake_before_a_node_does(void **state) {
    (void)state;
    check_binding(MODEL(NODE("a", -1, 0), BONE("a", -1, 0)),
                  MODEL(NODE("a", -1, 0), NODE("b", -1, 0), BONE("a", -1, 0)), (float[3]){0, 3},
                  NULL);
}

static void joints_that_lie_between_are_folded_in(void **state) {
    (void)state;
    check_binding(MODEL(BONE("a", -1, 0), BONE("c", 0, 2)),
                  MODEL(BONE("a", -1, 0), BONE("b", 0, 1), BONE("c", 1, 1)), (float[3]){1, 2 + 3},
                  NULL);
}

static void a_node_that_hangs_elsewhere_is_left_alone(void **state) {
    (void)state;
    check_binding(MODEL(BONE("a", -1, 0), NODE("mesh", 0, 0)),
                  MODEL(NODE("mesh", -1, 0), BONE("a", -1, 0)), (float[3]){2, 0}, NULL);
}

/* A bone may differ by 60% of the longer, and a third of the bones may differ by more. */
static void bones_must_mostly_be_alike(void **state) {
    (void)state;
    static const struct {
        float heights[3];
        bool is_bound;
    } cases[] = {{{0.41F, 0.41F, 2.4F}, true},
                 {{1, 1, 9}, true},
                 {{1, 0.39F, 2.6F}, false},
                 {{1, -1, -1}, false}};
    lmb_model *leader = MODEL(BONE("a", -1, 0), BONE("b", 0, 1), BONE("c", 1, 1), BONE("d", 2, 1));
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const float *heights = cases[i].heights;
        lmb_model *follower = MODEL(BONE("a", -1, 7), BONE("b", 0, heights[0]),
                                    BONE("c", 1, heights[1]), BONE("d", 2, heights[2]));
        lmb_error error = {0};
        lmb_binding *binding = lmb_binding_create(follower, leader, NULL, &error);
        if (cases[i].is_bound) {
            assert_non_null(binding);
        } else {
            assert_fails(binding, &error, LMB_ERROR_UNSUPPORTED, "2 of the 3 bones");
        }
        lmb_binding_destroy(binding);
        lmb_model_destroy(follower);
    }
    lmb_model_destroy(leader);
}

static bool bind_to_itself(void *model, const lmb_allocator *allocator, lmb_error *error) {
    lmb_binding *binding = lmb_binding_create(model, model, allocator, error);
    const bool is_made = binding != NULL;
    lmb_binding_destroy(binding);
    return is_made;
}

static void a_model_bound_to_itself_plays_its_own_clips(void **state) {
    (void)state;
    lmb_model *model = make_furnished();
    lmb_binding *binding = lmb_binding_create(model, model, NULL, NULL);
    for (int i = 0; i < 2 * 4; i++) {
        const lmb_clip *own = lmb_model_clip(model, i / 2);
        const lmb_clip *bound = lmb_binding_clip(binding, i / 2);
        lmb_pose *poses[] = {sampled(model, i % 2 ? lmb_clip_mirrored(own) : own, 0.3F),
                             sampled(model, i % 2 ? lmb_clip_mirrored(bound) : bound, 0.3F)};
        assert_near(pose_distance(model, poses[0], poses[1]), 0, 1e-6);
        assert_false(lmb_binding_follow(NULL, poses[0], poses[1]));
        assert_false(lmb_binding_follow(binding, NULL, poses[1]));
        assert_false(lmb_binding_follow(binding, poses[0], NULL));
        lmb_pose_destroy(poses[0]);
        lmb_pose_destroy(poses[1]);
    }
    assert_true(!lmb_binding_clip(NULL, 0) && !lmb_binding_find_clip(NULL, "walk"));
    lmb_binding_destroy(binding);
    fail_each_allocation(bind_to_itself, model);
    lmb_model_destroy(model);
}

static void a_leader_must_be_there_and_within_the_limit(void **state) {
    (void)state;
    lmb_model *huge = make_creature(2000);
    lmb_error error = {0};
    assert_fails(lmb_binding_create(huge, NULL, NULL, &error), &error, LMB_ERROR_ARGUMENT, "NULL");
    assert_fails(lmb_binding_create(NULL, huge, NULL, &error), &error, LMB_ERROR_ARGUMENT, "NULL");
    assert_fails(lmb_binding_create(huge, huge, NULL, &error), &error, LMB_ERROR_LIMIT,
                 "a leader with clips is past the limit");
    lmb_model_destroy(huge);
}

static void nodes_follow_too_and_the_first_joint_is_taken_once(void **state) {
    (void)state;
    check_binding(MODEL(BONE("x:a", -1, 0), BONE("y:a", -1, 0), NODE("b", -1, 0)),
                  MODEL(BONE("a", -1, 0), NODE("b", -1, 0)), (float[]){1, 0, 2}, NULL);
    check_binding(MODEL(BONE("b", -1, 0), BONE("own", -1, 0), BONE("a", -1, 0)),
                  MODEL(BONE("a", -1, 0), BONE("b", -1, 0)), (float[]){2, 0, 1}, NULL);
}

/* The follower's own joint is 1 m high, and the clip holds "c" 3 m above "a". */
static void joints_that_only_the_follower_has_are_undone(void **state) {
    (void)state;
    static const plan followers[][4] = {{BONE("a", -1, 0), BONE("own", 0, 1), BONE("c", 1, 2)},
                                        {BONE("own", -1, 1), BONE("a", 0, 0), BONE("c", 1, 3)}};
    lmb_model *leader = MODEL(BONE("a", -1, 0), BONE("c", 0, 3));
    for (int i = 0; i < LMB_COUNT_OF(followers); i++) {
        lmb_model *follower = make_model(followers[i], NULL);
        lmb_binding *binding = lmb_binding_create(follower, leader, NULL, NULL);
        lmb_pose *pose = sampled(follower, lmb_binding_clip(binding, 0), 0);
        assert_near(joint_position(pose, 2).x, 1 + 2, 1e-4);
        assert_near(joint_position(pose, 2).y, 3, 1e-4);
        lmb_pose_destroy(pose);
        lmb_binding_destroy(binding);
        lmb_model_destroy(follower);
    }
    lmb_model_destroy(leader);
}

/* Whole, into a pose that held anything, and as a single joint. */
static void expect_joint(const lmb_model *model, const lmb_clip *clip, int joint,
                         lmb_transform expected) {
    lmb_pose *pose = random_pose(model, &(test_random){1});
    assert_true(lmb_pose_sample(pose, clip, 0, LMB_WRAP_CLAMP));
    lmb_transform ways[] = {lmb_pose_joint(pose, joint), lmb_model_joint(model, joint).rest};
    lmb_sample_joint(clip, joint, (1U << LMB_CHANNEL_MORPH_WEIGHT) - 1, 0, &ways[1]);
    for (int i = 0; i < LMB_COUNT_OF(ways); i++) {
        assert_vec3_near(ways[i].translation, expected.translation, 1e-4);
        assert_near(lmb_quat_angle(ways[i].rotation, expected.rotation), 0, 1e-4);
        assert_vec3_near(ways[i].scale, expected.scale, 1e-4);
    }
    lmb_pose_destroy(pose);
}

/* The leader is a rod of four, and the follower lacks its third. One channel of the second or the
 * third is held away from rest, and the follower has other rests in all. */
static void only_what_a_clip_moves_leaves_the_followers_rest(void **state) {
    (void)state;
    const lmb_quat turn = lmb_quat_from_axis_angle(LMB_Z_AXIS, LMB_PI / 2);
    const lmb_transform own = {{1.5F, 0, 0}, lmb_quat_inverse(turn), {3, 3, 3}};
    lmb_transform held = {{1, 1, 0}, turn, {2, 2, 2}};
    const lmb_transform expected[2][3] = {{{held.translation, own.rotation, own.scale},
                                           {own.translation, turn, own.scale},
                                           {own.translation, own.rotation, held.scale}},
                                          {{{2, 1, 0}, LMB_QUAT_IDENTITY, {1, 1, 1}},
                                           {{1, 1, 0}, turn, {1, 1, 1}},
                                           {{3, 0, 0}, LMB_QUAT_IDENTITY, held.scale}}};
    lmb_source source = make_rod_source(3);
    source.joints[1].rest = source.joints[2].rest = own;
    source.joints[2].name = "3";
    lmb_model *follower = cook_and_release(&source);
    for (int i = 0; i < 6; i++) {
        const lmb_channel channel = (lmb_channel)(i % 3);
        source = make_rod_source(4);
        hold(&source, lmb_source_add_clip(&source, "hold"), 1 + i / 3, channel,
             lmb_transform_channel(&held, channel));
        lmb_model *leader = cook_and_release(&source);
        lmb_binding *binding = lmb_binding_create(follower, leader, NULL, NULL);
        const lmb_clip *clip = lmb_binding_clip(binding, 0);
        expect_joint(follower, clip, 1 + i / 3, expected[i / 3][channel]);
        expect_joint(follower, clip, 2 - i / 3, own);
        assert_int_equal(lmb_animated_channels(clip, 0), 0);
        lmb_binding_destroy(binding);
        lmb_model_destroy(leader);
    }
    lmb_model_destroy(follower);
}

/* NULL for a `cause` says that it must be made. It destroys the models. */
static void check_refusal(lmb_model *follower, lmb_model *leader, const char *cause) {
    lmb_error error = {0};
    lmb_binding *binding = lmb_binding_create(follower, leader, NULL, &error);
    if (cause) {
        assert_fails(binding, &error, LMB_ERROR_UNSUPPORTED, cause);
    } else {
        assert_non_null(binding);
    }
    lmb_binding_destroy(binding);
    lmb_model_destroy(follower);
    lmb_model_destroy(leader);
}

static void skeletons_need_a_namesake_and_the_same_order_and_units(void **state) {
    (void)state;
    check_refusal(MODEL(BONE("a", -1, 0)), MODEL(BONE("b", -1, 0)), "no joint of the follower");
    check_refusal(MODEL(BONE("a", -1, 0), BONE("b", 0, 1)),
                  MODEL(BONE("a", -1, 0), BONE("b", -1, 1)), "\"b\" hangs from \"a\"");
    check_refusal(MODEL(BONE("a", -1, 0), BONE("b", 0, 10)),
                  MODEL(BONE("a", -1, 0), BONE("b", 0, 5)), NULL);
    check_refusal(MODEL(BONE("a", -1, 0), BONE("b", 0, 0.1F)),
                  MODEL(BONE("a", -1, 0), BONE("b", 0, 0.01F)), "1 of the 1 bones");
}

/* The skin is a triangle on the first joint, which is scaled by 2. */
static void a_bound_clips_bounds_grow_by_the_reach_of_the_followers_skin(void **state) {
    (void)state;
    lmb_model *leader = MODEL(BONE("0", -1, 0));
    for (int i = 0; i < 2; i++) {
        const float far = i ? 0.1F : -0.1F;
        const lmb_vec3 corners[] = {{far, 0, 0}, {0, 2 * far, 0}, {0, 0, 2 * far}};
        lmb_source source = make_rod_source(2);
        source.joints[0].rest.scale = vec3(2, 2, 2);
        *lmb_source_add_mesh(&source, "skin") = (lmb_source_mesh){"skin",
                                                                  0,
                                                                  3,
                                                                  corners,
                                                                  .index_count = 3,
                                                                  .indices = (uint32_t[]){0, 1, 2},
                                                                  .part_count = 1,
                                                                  .parts = &(lmb_part){-1, 0, 3}};
        lmb_model *follower = cook_and_release(&source);
        lmb_binding *binding = lmb_binding_create(follower, leader, NULL, NULL);
        const lmb_box own = lmb_clip_describe(lmb_model_clip(leader, 0)).bounds;
        const lmb_box grown = lmb_clip_describe(lmb_binding_clip(binding, 0)).bounds;
        assert_vec3_near(lmb_vec3_sub(grown.max, own.max), vec3(0.6F, 0.6F, 0.6F), 1e-3);
        lmb_binding_destroy(binding);
        lmb_model_destroy(follower);
    }
    lmb_model_destroy(leader);
}

static void a_bound_clip_has_a_mirror_image_if_both_models_have_a_mirror(void **state) {
    (void)state;
    for (int i = 0; i < 3; i++) {
        lmb_model *follower = MODEL(BONE("a", -1, 0));
        lmb_model *leader = MODEL(BONE("a", -1, 0));
        follower->mirror_images = i == 1 ? NULL : follower->mirror_images;
        leader->clips->mirrored = i == 2 ? NULL : leader->clips->mirrored;
        lmb_binding *binding = lmb_binding_create(follower, leader, NULL, NULL);
        assert_int_equal(lmb_clip_mirrored(lmb_binding_clip(binding, 0)) != NULL, i == 0);
        lmb_binding_destroy(binding);
        lmb_model_destroy(follower);
        lmb_model_destroy(leader);
    }
}

static void a_leader_with_clips_may_have_512_joints_and_256_morphs(void **state) {
    (void)state;
    static const struct {
        int morph_count;
        bool has_clip, is_bound;
    } cases[] = {{256, true, true}, {257, true, false}, {257, false, true}};
    lmb_model *follower = make_rod(1);
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_source source = make_rod_source(512);
        while (source.morph_count < cases[i].morph_count) {
            assert_non_null(lmb_source_add_morph(&source, "face"));
        }
        assert_true(!cases[i].has_clip || lmb_source_add_clip(&source, "wait"));
        lmb_model *leader = cook_and_release(&source);
        lmb_binding *binding = lmb_binding_create(follower, leader, NULL, NULL);
        assert_int_equal(binding != NULL, cases[i].is_bound);
        lmb_binding_destroy(binding);
        lmb_model_destroy(leader);
    }
    lmb_model_destroy(follower);
}

static void a_leader_with_no_feet_need_not_have_the_followers(void **state) {
    (void)state;
    check_refusal(make_furnished(), MODEL(BONE("Hips", -1, 1)), NULL);
}

static void a_single_foot_must_have_a_namesake_which_may_be_the_first_joint(void **state) {
    (void)state;
    static const lmb_foot_record foot = {0, LMB_NO_JOINT, 0, 0};
    for (int i = 0; i < 2; i++) {
        lmb_model *models[] = {MODEL(BONE(i ? "own" : "a", -1, 0), BONE("b", -1, 0)),
                               MODEL(BONE("a", -1, 0), BONE("b", -1, 0))};
        for (int k = 0; k < 2; k++) {
            models[k]->sections.feet = &foot;
            models[k]->sections.counts.feet = 1;
        }
        check_refusal(models[0], models[1], i ? "the leader has no \"own\"" : NULL);
    }
}

/* A matrix could not tell which axes these scales flip, nor the rotation under a scale of 0. */
static void a_joint_with_the_same_parent_is_copied_as_it_is(void **state) {
    (void)state;
    lmb_model *rod = make_rod(2);
    lmb_binding *binding = lmb_binding_create(rod, rod, NULL, NULL);
    lmb_pose *leader = lmb_pose_create(rod, NULL, NULL);
    lmb_pose *follower = lmb_pose_create(rod, NULL, NULL);
    set_scale(leader, 0, vec3(2, -1, -3));
    set_scale(leader, 1, vec3(0, 0, 0));
    set_rotation(leader, 1, LMB_UP, 1);
    assert_true(lmb_binding_follow(binding, follower, leader));
    assert_near(pose_distance(rod, follower, leader), 0, 1e-6);
    lmb_pose_destroy(follower);
    lmb_pose_destroy(leader);
    lmb_binding_destroy(binding);
    lmb_model_destroy(rod);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(morphs_follow_their_namesakes),
        cmocka_unit_test(a_bone_takes_its_namesake_before_a_node_does),
        cmocka_unit_test(joints_that_lie_between_are_folded_in),
        cmocka_unit_test(a_node_that_hangs_elsewhere_is_left_alone),
        cmocka_unit_test(bones_must_mostly_be_alike),
        cmocka_unit_test(a_model_bound_to_itself_plays_its_own_clips),
        cmocka_unit_test(a_leader_must_be_there_and_within_the_limit),
        cmocka_unit_test(nodes_follow_too_and_the_first_joint_is_taken_once),
        cmocka_unit_test(joints_that_only_the_follower_has_are_undone),
        cmocka_unit_test(only_what_a_clip_moves_leaves_the_followers_rest),
        cmocka_unit_test(skeletons_need_a_namesake_and_the_same_order_and_units),
        cmocka_unit_test(a_bound_clips_bounds_grow_by_the_reach_of_the_followers_skin),
        cmocka_unit_test(a_bound_clip_has_a_mirror_image_if_both_models_have_a_mirror),
        cmocka_unit_test(a_leader_with_clips_may_have_512_joints_and_256_morphs),
        cmocka_unit_test(a_leader_with_no_feet_need_not_have_the_followers),
        cmocka_unit_test(a_single_foot_must_have_a_namesake_which_may_be_the_first_joint),
        cmocka_unit_test(a_joint_with_the_same_parent_is_copied_as_it_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
