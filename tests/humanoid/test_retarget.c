#include "humanoid/retargeting.h"
#include "humanoid/variant.h"

#include "source/mannequin/mannequin.h"
#include "source/repair.h"

static const float degree = LMB_PI / 180;

static lmb_body_record measure(lmb_source *source) {
    return find_body(source)->record;
}

static lmb_quat rotation_of(const posed_figure *figure, int joint) {
    return lmb_transform_from_matrix(&figure->model_from_joint[joint]).rotation;
}

/* Every joint of two clips on one skeleton is in the same place, and turned alike. */
static void check_same_motion(const lmb_source *source, const lmb_source_clip *actual,
                              const lmb_source_clip *expected, float metres, float radians) {
    assert_near(actual->seconds, expected->seconds, 0);
    for (int frame = 0; frame <= 22; frame++) {
        const posed_figure a = pose_figure(source, actual, (float)frame / 30);
        const posed_figure b = pose_figure(source, expected, (float)frame / 30);
        for (int i = 0; i < source->joint_count; i++) {
            assert_vec3_near(lmb_matrix_column(&a.model_from_joint[i], 3),
                             lmb_matrix_column(&b.model_from_joint[i], 3), metres);
            assert_near(lmb_quat_angle(rotation_of(&a, i), rotation_of(&b, i)), 0, radians);
        }
    }
}

static variant_plan random_plan(test_random *random, int round) {
    static const float units[] = {1, 100, 39.37F, 0.01F};
    return (variant_plan){.names = (naming)(round % NAMING_COUNT),
                          .rest = random_int(random, 2) ? REST_A : REST_T,
                          .units_per_metre = units[random_int(random, LMB_COUNT_OF(units))],
                          .has_random_axes = true,
                          .quarter_turns = random_int(random, 4),
                          .is_z_up = random_int(random, 3) == 0};
}

static void finds_the_roles_whatever_the_names(void **state) {
    (void)state;
    lmb_source mannequin = make_mannequin();
    const lmb_body_record own = measure(&mannequin);
    assert_int_equal(own.roles.joints[LMB_ROLE_CHEST], joint_named(&mannequin, "Spine2"));
    assert_int_equal(own.roles.joints[LMB_ROLE_HEAD], joint_named(&mannequin, "Head"));
    assert_int_equal(own.roles.joints[LMB_ROLE_SHIN], joint_named(&mannequin, "LeftLeg"));
    assert_int_equal(own.roles.joints[LMB_ROLE_COUNT - 1],
                     joint_named(&mannequin, "RightHandPinky3"));
    test_random random = {1};
    for (int round = 0; round < 12 * NAMING_COUNT; round++) {
        variant_plan plan = random_plan(&random, round);
        plan.stretch = 0.15F;
        plan.has_extra_joints = random_int(&random, 2);
        plan.rest = (rest_pose)random_int(&random, 3);
        variant copy = make_variant(&mannequin, plan, &random);
        const lmb_body_record rig = measure(&copy.source);
        for (int role = 0; role < LMB_ROLE_COUNT; role++) {
            if (lmb_role_name(role)) {
                assert_int_equal(rig.roles.joints[role], copy.joints[own.roles.joints[role]]);
            }
        }
        lmb_source_release(&copy.source);
    }
    lmb_source_release(&mannequin);
}

static void the_same_skeleton_changes_nothing(void **state) {
    (void)state;
    lmb_source mannequin = make_mannequin();
    for (int i = 0; i < mannequin.clip_count; i++) {
        const lmb_source_clip clip = retarget(&mannequin, mannequin.clips[i].name, &mannequin);
        check_same_motion(&mannequin, &clip, &mannequin.clips[i], 1e-4F, 0.02F * degree);
    }
    lmb_source_release(&mannequin);
}

/* With the same proportions there is one right answer, which the copy has as its own clip. */
static void axes_units_and_rest_poses_make_no_difference(void **state) {
    (void)state;
    lmb_source mannequin = make_mannequin();
    test_random random = {2};
    for (int round = 0; round < 3 * NAMING_COUNT; round++) {
        const variant_plan plan = random_plan(&random, round);
        const char *name = mannequin.clips[round % mannequin.clip_count].name;
        variant copy = make_variant(&mannequin, plan, &random);
        const lmb_source_clip there = retarget(&mannequin, name, &copy.source);
        const lmb_source_clip back = retarget(&copy.source, name, &mannequin);
        check_same_motion(&copy.source, &there, clip_named(&copy.source, name),
                          0.005F * plan.units_per_metre, 1.5F * degree);
        check_same_motion(&mannequin, &back, clip_named(&mannequin, name), 0.005F, 1.5F * degree);
        lmb_source_release(&copy.source);
    }
    lmb_source_release(&mannequin);
}

/* With no skin, the pose that a clip file saved is all there is to go by. */
static void a_rest_pose_in_mid_stride_is_seen_through(void **state) {
    (void)state;
    static const char *const bones[][2] = {{"LeftArm", "LeftForeArm"},
                                           {"RightForeArm", "RightHand"},
                                           {"LeftUpLeg", "LeftLeg"},
                                           {"RightLeg", "RightFoot"},
                                           {"LeftFoot", "LeftToeBase"},
                                           {"Hips", "Head"},
                                           {"LeftHandIndex1", "LeftHandPinky1"}};
    lmb_source mannequin = make_mannequin();
    test_random random = {3};
    for (int round = 0; round < NAMING_COUNT; round++) {
        variant_plan plan = random_plan(&random, round);
        plan.rest = REST_MID_STRIDE;
        plan.is_z_up = false;
        variant copy = make_variant(&mannequin, plan, &random);
        const lmb_source_clip clip = retarget(&copy.source, "run", &mannequin);
        for (int frame = 0; frame < 22; frame++) {
            const posed_figure a = pose_figure(&mannequin, &clip, (float)frame / 30);
            const posed_figure b = pose_figure(&mannequin, &mannequin.clips[2], (float)frame / 30);
            for (int i = 0; i < LMB_COUNT_OF(bones); i++) {
                const lmb_vec3 expected =
                    lmb_vec3_sub(joint_position(&b, bones[i][1]), joint_position(&b, bones[i][0]));
                assert_vec3_near(
                    lmb_vec3_sub(joint_position(&a, bones[i][1]), joint_position(&a, bones[i][0])),
                    expected, 6 * degree * lmb_vec3_length(expected));
            }
        }
        lmb_source_release(&copy.source);
    }
    lmb_source_release(&mannequin);
}

/* A copy that rests in mid-stride would keep the stride in the joints that a wave leaves alone. */
static const char *clip_for_round(int round) {
    static const char *const names[] = {"walk", "idle", "run", "walk",
                                        "walk", "run",  "run", "wave"};
    return names[round];
}

/* Whatever is estimated of another's skeleton, one that is a copy needs nothing estimated. */
static void a_copy_with_no_neutral_pose_gives_the_same_motion(void **state) {
    (void)state;
    lmb_source mannequin = make_mannequin();
    test_random random = {5};
    for (int round = 0; round < 2 * mannequin.clip_count; round++) {
        const char *name = clip_for_round(round);
        const variant_plan plan = {NAMES_UNREAL, round % 2 ? REST_ALONG_X : REST_MID_STRIDE,
                                   .units_per_metre = 100};
        variant copy = make_variant(&mannequin, plan, &random);
        const lmb_source_clip clip = retarget(&copy.source, name, &mannequin);
        const float degrees =
            round % 2 ? 9 : 0.05F; /* other axes hide the twist of a single bone */
        check_same_motion(&mannequin, &clip, clip_named(&mannequin, name),
                          round % 2 ? 0.03F : 1e-3F, degrees * degree);
        lmb_source_release(&copy.source);
    }
    lmb_source_release(&mannequin);
}

/* The copy has the mannequin's rotations on bones of other lengths, so those must come back. */
static void the_neutral_pose_is_estimated_from_the_motion(void **state) {
    (void)state;
    static const char *const parts[] = {"Hips",      "Spine1",       "Spine2",   "Neck",
                                        "Head",      "LeftShoulder", "RightArm", "LeftForeArm",
                                        "RightHand", "LeftFoot"};
    lmb_source mannequin = make_mannequin();
    test_random random = {6};
    for (int round = 0; round < 8; round++) {
        const variant_plan plan = {(naming)round, round % 2 ? REST_ALONG_X : REST_MID_STRIDE,
                                   .stretch = 0.15F};
        variant copy = make_variant(&mannequin, plan, &random);
        assert_int_equal(find_body(&copy.source)->evidence, LMB_NEUTRAL_MOTION);
        const char *name = clip_for_round(round);
        const lmb_source_clip clip = retarget(&copy.source, name, &mannequin);
        const posed_figure actual = pose_figure(&mannequin, &clip, 0.3F);
        const posed_figure expected = pose_figure(&mannequin, clip_named(&mannequin, name), 0.3F);
        for (int i = 0; i < LMB_COUNT_OF(parts); i++) {
            assert_near(lmb_quat_angle(joint_rotation(&actual, parts[i]),
                                       joint_rotation(&expected, parts[i])),
                        0, 10 * degree);
        }
        lmb_source_release(&copy.source);
    }
    lmb_source_release(&mannequin);
}

static void a_skin_gives_its_bind_pose(void **state) {
    (void)state;
    lmb_source mannequin = make_mannequin();
    lmb_source posed = make_mannequin();
    const posed_figure stride = pose_figure(&posed, clip_named(&posed, "run"), 0.3F);
    for (int i = 0; i < posed.joint_count; i++) {
        posed.joints[i].rest = stride.locals[i];
    }
    const lmb_source_clip clip = retarget(&posed, "walk", &mannequin);
    check_same_motion(&mannequin, &clip, clip_named(&mannequin, "walk"), 0.005F, 1.5F * degree);
    lmb_source_release(&posed);
    lmb_source_release(&mannequin);
}

/* Where a joint of a copy is, as the mannequin would see it. */
static lmb_vec3 seen_position(const variant *copy, const posed_figure *figure, int joint) {
    return lmb_quat_rotate(lmb_quat_inverse(copy->turn),
                           lmb_matrix_column(&figure->model_from_joint[copy->joints[joint]], 3));
}

/* While the mannequin's left foot is flat, the copy's is as high as at rest, and passes at the
 * walk's speed times the ratio of the legs. */
static void check_stance(const lmb_source *mannequin, const variant *copy,
                         const lmb_source_clip *clip, float ratio) {
    const int foot = joint_named(mannequin, "LeftFoot");
    const posed_figure rest = pose_figure(&copy->source, NULL, 0);
    const posed_figure early = pose_figure(&copy->source, clip, 4.0F / 30);
    const posed_figure late = pose_figure(&copy->source, clip, 10.0F / 30);
    const lmb_vec3 from = seen_position(copy, &early, foot);
    const lmb_vec3 to = seen_position(copy, &late, foot);
    assert_near(from.y, seen_position(copy, &rest, foot).y, 0.001F * ratio);
    assert_near(to.y, from.y, 0.001F * ratio);
    assert_near(from.z - to.z, LMB_MANNEQUIN_WALK_SPEED * 0.2F * ratio, 0.008F * ratio);
}

static void other_proportions_keep_the_feet_on_the_ground(void **state) {
    (void)state;
    static const char *const turned_alike[] = {
        "Hips",     "Spine2",          "Head",    "LeftArm", "RightForeArm",
        "LeftHand", "RightHandIndex2", "LeftFoot"};
    lmb_source mannequin = make_mannequin();
    const float leg_length = measure(&mannequin).leg_length;
    test_random random = {4};
    for (int round = 0; round < 4 * NAMING_COUNT; round++) {
        variant_plan plan = random_plan(&random, round);
        plan.stretch = plan.names == NAMES_NUMBERS ? 0.15F : 0.4F;
        plan.has_extra_joints = true;
        variant copy = make_variant(&mannequin, plan, &random);
        copy.source.clip_count = 0;
        const lmb_source_clip clip = retarget(&mannequin, "walk", &copy.source);
        check_stance(&mannequin, &copy, &clip, measure(&copy.source).leg_length / leg_length);

        const float seconds = (float)random_int(&random, 32) / 30;
        const posed_figure actual = pose_figure(&copy.source, &clip, seconds);
        const posed_figure given = pose_figure(&mannequin, clip_named(&mannequin, "walk"), seconds);
        for (int i = 0; i < LMB_COUNT_OF(turned_alike); i++) {
            const int joint = joint_named(&mannequin, turned_alike[i]);
            const lmb_quat expected = lmb_quat_mul(
                copy.turn, lmb_quat_mul(rotation_of(&given, joint), copy.axes[copy.joints[joint]]));
            assert_near(lmb_quat_angle(rotation_of(&actual, copy.joints[joint]), expected), 0,
                        0.2F * degree);
        }
        for (int i = 0; i < clip.track_count; i++) {
            assert_true(clip.tracks[i].curve.channel == LMB_CHANNEL_ROTATION ||
                        clip.tracks[i].target == 0);
        }
        lmb_source_release(&copy.source);
    }
    lmb_source_release(&mannequin);
}

static void reparent(lmb_source *source, const char *name, const char *parent) {
    const posed_figure rest = pose_figure(source, NULL, 0);
    lmb_source_joint *joint = &source->joints[joint_named(source, name)];
    joint->parent = parent ? joint_named(source, parent) : -1;
    joint->rest.translation = lmb_vec3_sub(joint_position(&rest, name),
                                           parent ? joint_position(&rest, parent) : vec3(0, 0, 0));
}

/* Biped's thighs hang from the spine and its collarbones from the neck; some rigs' feet are roots.
 */
static void limbs_may_hang_from_anywhere(void **state) {
    (void)state;
    lmb_source mannequin = make_mannequin();
    lmb_source odd = make_mannequin();
    reparent(&odd, "LeftUpLeg", "Spine");
    reparent(&odd, "RightUpLeg", "Spine");
    reparent(&odd, "LeftShoulder", "Neck");
    reparent(&odd, "RightShoulder", "Neck");
    reparent(&odd, "LeftFoot", NULL);
    odd.clip_count = 0;
    assert_true(lmb_source_repair(&odd));
    const lmb_source_clip clip = retarget(&mannequin, "run", &odd);
    const posed_figure actual = pose_figure(&odd, &clip, 0.2F);
    const posed_figure expected = pose_figure(&mannequin, clip_named(&mannequin, "run"), 0.2F);
    for (int i = 0; i < odd.joint_count; i++) {
        const char *name = odd.joints[i].name;
        assert_vec3_near(joint_position(&actual, name), joint_position(&expected, name), 2e-4);
    }
    lmb_source_release(&odd);
    lmb_source_release(&mannequin);
}

static void sides_go_by_the_body_when_the_names_are_mirrored(void **state) {
    (void)state;
    lmb_source mannequin = make_mannequin();
    lmb_source mirrored = make_mannequin();
    mirrored.joints[0].rest.scale.x = -1;
    const lmb_source_clip clip = retarget(&mannequin, "wave", &mirrored);
    const posed_figure actual = pose_figure(&mirrored, &clip, 0.2F);
    const posed_figure expected = pose_figure(&mannequin, clip_named(&mannequin, "wave"), 0.2F);
    assert_vec3_near(joint_position(&actual, "LeftHandIndex4"),
                     joint_position(&expected, "RightHandIndex4"), 2e-4);
    assert_vec3_near(joint_position(&actual, "RightToe_End"),
                     joint_position(&expected, "LeftToe_End"), 2e-4);
    lmb_source_release(&mirrored);
    lmb_source_release(&mannequin);
}

static void with_no_toes_the_skin_of_the_feet_shows_the_front(void **state) {
    (void)state;
    lmb_source figure = make_mannequin();
    figure.joints[0].rest.scale.x = -1;
    figure.joints[joint_named(&figure, "LeftToeBase")].name = "";
    figure.joints[joint_named(&figure, "RightToeBase")].name = "";
    figure.joints[joint_named(&figure, "LeftToe_End")].name = "";
    figure.joints[joint_named(&figure, "RightToe_End")].name = "";
    assert_int_equal(measure(&figure).roles.joints[LMB_ROLE_FOOT],
                     joint_named(&figure, "RightFoot"));
    lmb_source_release(&figure);
}

/* As 3ds Max's Biped does, in a format with no names: the pelvis must not be left behind. */
static void the_hips_are_above_thighs_that_hang_from_the_spine(void **state) {
    (void)state;
    lmb_source figure = make_mannequin();
    const int spine = joint_named(&figure, "Spine");
    static const char *const thighs[] = {"LeftUpLeg", "RightUpLeg"};
    for (int i = 0; i < LMB_COUNT_OF(thighs); i++) {
        lmb_source_joint *thigh = &figure.joints[joint_named(&figure, thighs[i])];
        thigh->parent = spine;
        thigh->rest.translation =
            lmb_vec3_sub(thigh->rest.translation, figure.joints[spine].rest.translation);
    }
    for (int i = 0; i < figure.joint_count; i++) {
        figure.joints[i].name = "bone";
    }
    assert_true(lmb_source_repair(&figure));
    assert_int_equal(measure(&figure).roles.joints[LMB_ROLE_HIPS], 0);
    lmb_source_release(&figure);
}

static void a_quadruped_is_no_humanoid(void **state) {
    (void)state;
    static const char *const limbs[] = {"LeftUpLeg", "RightUpLeg", "LeftArm", "RightArm"};
    const lmb_quat pitch = lmb_quat_from_axis_angle(vec3(1, 0, 0), LMB_PI / 2);
    lmb_source beast = make_mannequin();
    beast.joints[0].rest.rotation = pitch;
    for (int i = 0; i < LMB_COUNT_OF(limbs); i++) {
        beast.joints[joint_named(&beast, limbs[i])].rest.rotation =
            i < 2 ? lmb_quat_inverse(pitch)
                  : lmb_quat_from_axis_angle(vec3(0, i == 2 ? -1.0F : 1.0F, 0), LMB_PI / 2);
    }
    beast.mesh_count = 0;
    assert_int_equal(measure(&beast).kind, LMB_BODY_ANIMAL);
    assert_int_equal(find_body(&beast)->foot_count, 4);
    lmb_source_release(&beast);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(finds_the_roles_whatever_the_names),
        cmocka_unit_test(the_same_skeleton_changes_nothing),
        cmocka_unit_test(axes_units_and_rest_poses_make_no_difference),
        cmocka_unit_test(a_rest_pose_in_mid_stride_is_seen_through),
        cmocka_unit_test(a_copy_with_no_neutral_pose_gives_the_same_motion),
        cmocka_unit_test(the_neutral_pose_is_estimated_from_the_motion),
        cmocka_unit_test(a_skin_gives_its_bind_pose),
        cmocka_unit_test(other_proportions_keep_the_feet_on_the_ground),
        cmocka_unit_test(limbs_may_hang_from_anywhere),
        cmocka_unit_test(sides_go_by_the_body_when_the_names_are_mirrored),
        cmocka_unit_test(with_no_toes_the_skin_of_the_feet_shows_the_front),
        cmocka_unit_test(the_hips_are_above_thighs_that_hang_from_the_spine),
        cmocka_unit_test(a_quadruped_is_no_humanoid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
