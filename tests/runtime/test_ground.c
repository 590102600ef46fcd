/* Roots, strides and masks on odd skeletons: mirrored, flattened, boneless and many-legged. */
#include "rig.h"

static const float TIMES[] = {0, 0.5F, 1};

/* The group at index 0 carries a body, which carries the feet: all 1 m below it. */
static lmb_source make_walker(int foot_count) {
    lmb_source source = make_rig((rig_desc){.joint_count = 2 + foot_count});
    for (int i = 0; i < source.joint_count; i++) {
        source.joints[i].parent = lmb_min_int(i - 1, 1);
        source.joints[i].rest = LMB_TRANSFORM_IDENTITY;
        source.joints[i].rest.translation.y = i < 2 ? (float)i : -1;
    }
    source.joints[0].kind = LMB_JOINT_NODE;
    assert_non_null(lmb_source_add_clip(&source, "go"));
    source.clips->seconds = 1;
    return source;
}

static void move(lmb_source *source, int joint, lmb_vec3 by) {
    const lmb_vec3 from = source->joints[joint].rest.translation;
    const lmb_vec3 keys[] = {from, lmb_vec3_add(from, lmb_vec3_scale(by, 0.5F)),
                             lmb_vec3_add(from, by)};
    add_keys(source, source->clips, joint,
             (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, 3, TIMES, &keys->x});
}

static lmb_model *finish(lmb_source *source) {
    lmb_model *model = cook_rig(source, 1e-5F);
    lmb_source_release(source);
    return model;
}

/* The body turns by 4 radians in its group, past the half turn where its quaternion changes sign.
 */
static void a_turn_under_a_mirror_goes_the_other_way(void **unused) {
    (void)unused;
    for (int mirror = -1; mirror <= 1; mirror += 2) {
        lmb_source source = make_walker(1);
        source.joints[0].rest.scale.x = (float)mirror;
        source.joints[2].rest.translation.z = 1;
        move(&source, 1, vec3(0, 1, 0)); /* height stays in the clip */
        lmb_quat turns[3];
        for (int i = 0; i < 3; i++) {
            turns[i] = lmb_quat_from_axis_angle(vec3(0, 1, 0), 4 * TIMES[i]);
        }
        add_keys(&source, source.clips, 1,
                 (lmb_curve){LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_LINEAR, 3, TIMES, &turns->x});
        lmb_model *model = finish(&source);
        const lmb_clip *clip = lmb_model_clip(model, 0);
        lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
        const lmb_root root = {1, LMB_ROOT_TRAVEL_AND_TURN};
        for (int tenth = 0; tenth <= 10; tenth++) {
            const double seconds = tenth / 10.0;
            lmb_movement moved;
            assert_true(lmb_root_movement(pose, clip, 0, seconds, LMB_WRAP_CLAMP, root, &moved));
            assert_near(moved.turn_radians, remainder(4 * mirror * seconds, 2 * (double)LMB_PI),
                        1e-3);
            assert_true(lmb_pose_sample_in_place(pose, clip, (float)seconds, LMB_WRAP_CLAMP, root));
            const lmb_matrix foot = lmb_pose_joint_matrix(pose, 2);
            assert_vec3_near(lmb_matrix_column(&foot, 3), vec3(0, (float)seconds, 1), 1e-3);
        }
        lmb_pose_destroy(pose);
        lmb_model_destroy(model);
    }
}

static void with_no_mode_or_under_a_flat_group_a_root_stays_as_saved(void **unused) {
    (void)unused;
    lmb_source source = make_walker(1);
    source.joints[0].rest.scale.y = 0;
    move(&source, 1, vec3(2, 0, 0));
    lmb_model *model = finish(&source);
    const lmb_clip *clip = lmb_model_clip(model, 0);
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    for (lmb_root root = {1, LMB_ROOT_NONE}; root.mode <= LMB_ROOT_TRAVEL; root.mode++) {
        lmb_movement moved = {{9, 9, 9}, 9};
        assert_true(lmb_root_movement(pose, clip, 0, 0.5, LMB_WRAP_LOOP, root, &moved));
        assert_vec3_near(moved.translation, vec3(root.mode == LMB_ROOT_NONE ? 0 : 1, 0, 0), 1e-4);
        assert_true(lmb_pose_sample_in_place(pose, clip, 0.5F, LMB_WRAP_LOOP, root));
        assert_near(lmb_pose_joint(pose, 1).translation.x, 1, 1e-4);
    }
    lmb_pose_destroy(pose);
    lmb_model_destroy(model);
}

static void the_root_is_the_lowest_joint_that_carries_the_body(void **unused) {
    (void)unused;
    static const struct {
        int parents[4];
        const char *kinds; /* bone or node */
        int carrier;       /* of a rigid mesh, or -1 */
        int root;
    } cases[] = {{{-1, 0, 1, 1}, "nbbb", -1, 1}, {{-1, 0, 1, 1}, "nnbb", -1, 1},
                 {{-1, 0, 1, 0}, "nnbb", -1, 0}, {{-1, 0, -1, 2}, "nbbb", -1, 1},
                 {{-1, 0, 1, 1}, "nnnn", -1, 0}, {{-1, 0, 1, 1}, "nnnn", 3, 3},
                 {{-1, 0, 1, 1}, "nbbb", 2, 2},  {{-1, 0, 1, 1}, "nbbn", 3, 1}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_source source = make_rig((rig_desc){.joint_count = 4, .vertex_count = 3});
        source.meshes[0] = source.meshes[1];
        source.meshes[0].joint = cases[i].carrier;
        source.mesh_count = cases[i].carrier >= 0;
        for (int joint = 0; joint < 4; joint++) {
            source.joints[joint].parent = cases[i].parents[joint];
            source.joints[joint].kind =
                cases[i].kinds[joint] == 'b' ? LMB_JOINT_BONE : LMB_JOINT_NODE;
        }
        lmb_model *model = finish(&source);
        assert_int_equal(lmb_model_find_root(model), cases[i].root);
        lmb_model_destroy(model);
    }
}

/* The character must go as far as its body travels, less what its feet slide over the ground. */
static void a_stride_has_any_direction_and_any_number_of_feet(void **unused) {
    (void)unused;
    static const struct {
        int foot_count;
        lmb_vec3 body, feet; /* the feet's is relative to the body */
        float metres_per_second;
        lmb_vec3 direction;
    } cases[] = {{2, {0, 0, 0}, {3, 0, 4}, 5, {-0.6F, 0, -0.8F}},
                 {40, {2, 0, 0}, {-2, 0, 0}, 2, {1, 0, 0}},
                 {0, {0, 0, -3}, {0, 0, 0}, 3, {0, 0, -1}},
                 {2, {2, 0, 0}, {0, 0, 0}, 0, {0, 0, 1}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_source source = make_walker(cases[i].foot_count + 1);
        source.joints[2].rest.translation.y = 0.5F; /* a head, which gives it a height */
        source.joint_count -= cases[i].foot_count == 0;
        for (int joint = 1; joint < source.joint_count; joint++) {
            move(&source, joint, joint == 1 ? cases[i].body : cases[i].feet);
        }
        lmb_model *model = finish(&source);
        lmb_stride stride;
        assert_true(lmb_stride_measure(model, lmb_model_clip(model, 0), &stride, NULL, NULL));
        assert_near(stride.metres_per_second, cases[i].metres_per_second, 0.01);
        assert_vec3_near(stride.direction, cases[i].direction, 0.01);
        lmb_model_destroy(model);
    }
}

static void a_mask_takes_a_helper_only_if_no_other_joint_shares_it(void **unused) {
    (void)unused;
    for (int foot_count = 1; foot_count <= 2; foot_count++) {
        lmb_source source = make_walker(foot_count);
        source.joints[1].kind = LMB_JOINT_HELPER;
        source.joints[2].name = "foot";
        lmb_model *model = finish(&source);
        lmb_mask *mask = lmb_mask_create(model, &(lmb_mask_entry){"foot", 1, NULL}, 1, NULL, NULL);
        lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
        lmb_pose *lowered = lmb_pose_create(model, NULL, NULL);
        assert_true(lmb_pose_set_joint(lowered, 1, &LMB_TRANSFORM_IDENTITY));
        assert_true(mask && lmb_pose_blend_masked(pose, lowered, 1, mask));
        assert_near(lmb_pose_joint(pose, 1).translation.y, foot_count == 1 ? 0 : 1, 0);
        lmb_pose_destroy(lowered);
        lmb_pose_destroy(pose);
        lmb_mask_destroy(mask);
        lmb_model_destroy(model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_turn_under_a_mirror_goes_the_other_way),
        cmocka_unit_test(with_no_mode_or_under_a_flat_group_a_root_stays_as_saved),
        cmocka_unit_test(the_root_is_the_lowest_joint_that_carries_the_body),
        cmocka_unit_test(a_stride_has_any_direction_and_any_number_of_feet),
        cmocka_unit_test(a_mask_takes_a_helper_only_if_no_other_joint_shares_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
