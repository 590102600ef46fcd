/* Which joints and morphs a binding ties together, on skeletons of a few joints. */
#include "anim/creature.h"
#include "runtime/furnished.h"
#include "runtime/rig.h"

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
    const float time = 0;
    for (int i = 0; joints[i].name; i++) {
        lmb_source_joint *joint = lmb_source_add_joint(&source, joints[i].name);
        joint->parent = joints[i].parent;
        joint->kind = joints[i].kind;
        joint->rest.translation.y = joints[i].height;
        add_keys(&source, clip, i,
                 (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, 1, &time,
                             (float[]){(float)i + 1, joints[i].height, 0}});
    }
    for (int i = 0; morphs && morphs[i]; i++) {
        assert_non_null(lmb_source_add_morph(&source, morphs[i]));
        add_keys(&source, clip, i,
                 (lmb_curve){LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_LINEAR, 1, &time,
                             &(float){(float)i + 1}});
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
    const lmb_model *model = *state;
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
    fail_each_allocation(bind_to_itself, *state);
}

static void a_leader_must_be_there_and_within_the_limit(void **state) {
    lmb_error error = {0};
    assert_fails(lmb_binding_create(*state, NULL, NULL, &error), &error, LMB_ERROR_ARGUMENT,
                 "NULL");
    assert_fails(lmb_binding_create(NULL, *state, NULL, &error), &error, LMB_ERROR_ARGUMENT,
                 "NULL");
    lmb_model *huge = make_creature(2000);
    assert_fails(lmb_binding_create(huge, huge, NULL, &error), &error, LMB_ERROR_LIMIT,
                 "a leader with clips is past the limit");
    lmb_model_destroy(huge);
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
    };
    return cmocka_run_group_tests(tests, furnish, destroy_model);
}
