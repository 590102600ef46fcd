/* The plain steps on a pose, at their edges. */
#include "anim/creature.h"
#include "anim/joints.h"
#include "anim/pose.h"
#include "anim/sample.h"
#include "model/model.h"
#include "runtime/rod.h"

#include <stdlib.h>
#include <string.h>

enum {
    JOINTS = 20, /* both are more than a row holds */
    MORPHS = 20
};

static void players_of_a_stretched_rig_get_the_same_matrices_together_as_alone(void **state) {
    (void)state;
    lmb_source source = make_rig((rig_desc){7, 21, .vertex_count = 30, .is_stretched = true});
    add_motion(&source, (motion_desc){1, 5, 4, LMB_INTERPOLATION_LINEAR, 0.5F});
    lmb_model *model = cook_rig(&source, 0);
    lmb_player *players[LMB_ROW_LANES + 1];
    for (int i = 0; i < LMB_COUNT_OF(players); i++) {
        players[i] = lmb_player_create(model, NULL, NULL);
        assert_true(lmb_player_play(players[i], lmb_model_clip(model, 0), NULL));
    }
    lmb_player_update_many(players + 1, LMB_ROW_LANES, 0.3F, NULL);
    assert_true(lmb_player_update(players[0], 0.3F));
    for (int i = LMB_ROW_LANES; i >= 0; i--) {
        assert_memory_equal(lmb_player_matrices(players[i]), lmb_player_matrices(players[0]),
                            (size_t)lmb_model_describe(model).bind_count * sizeof(lmb_matrix));
        lmb_player_destroy(players[i]);
    }
    lmb_model_destroy(model);
    lmb_source_release(&source);
}

static int set_up(void **state) {
    lmb_source source = make_rod_source(JOINTS);
    while (source.morph_count < MORPHS) {
        assert_non_null(lmb_source_add_morph(&source, "face"));
    }
    *state = cook_and_release(&source);
    return 0;
}

static void a_new_pose_is_at_rest_and_takes_a_rotation_of_any_length(void **state) {
    lmb_pose *pose = lmb_pose_create(*state, NULL, NULL);
    assert_vec3_near(joint_position(pose, JOINTS - 1), vec3(JOINTS - 1, 0, 0), 0);
    assert_true(lmb_pose_set_joint(pose, 0, &(lmb_transform){{0, 0, 0}, {0, 0, 3, 3}, {1, 1, 1}}));
    assert_vec3_near(joint_position(pose, 1), vec3(0, 1, 0), 1e-6);
    lmb_pose_destroy(pose);
}

static void what_is_missing_has_no_matrices(void **state) {
    lmb_pose *pose = random_pose(*state, &(test_random){1});
    const lmb_matrix none[] = {lmb_pose_joint_matrix(pose, JOINTS), lmb_pose_joint_matrix(NULL, 0)};
    for (int i = 0; i < LMB_COUNT_OF(none); i++) {
        assert_memory_equal(&none[i], &LMB_MATRIX_IDENTITY, sizeof none[i]);
    }
    lmb_matrix joints[JOINTS];
    assert_false(lmb_pose_joint_matrices(pose, NULL) || lmb_pose_joint_matrices(NULL, joints));
    lmb_pose_destroy(pose);
}

static void
a_model_with_no_skin_is_bounded_by_its_joints_and_needs_no_room_for_binds(void **state) {
    lmb_pose *pose = lmb_pose_create(*state, NULL, NULL);
    lmb_matrix *joints = calloc(JOINTS, sizeof *joints);
    assert_true(lmb_pose_joint_matrices(pose, joints));
    const lmb_box bounds = lmb_skin_bounds(*state, joints);
    assert_vec3_near(bounds.min, vec3(0, 0, 0), 0);
    assert_vec3_near(bounds.max, vec3(JOINTS - 1, 0, 0), 0);
    assert_true(lmb_skin_matrices(*state, joints, NULL));
    lmb_pose_destroy(pose);

    lmb_source source = make_rig((rig_desc){.joint_count = 1, .vertex_count = 3});
    source.mesh_count = 1;
    lmb_model *skinned = cook_and_release(&source);
    assert_false(lmb_skin_matrices(skinned, joints, NULL));
    lmb_model_destroy(skinned);
    free(joints);
}

static void a_blend_keeps_every_bit_at_either_end_and_beyond(void **state) {
    static const float weights[] = {-1, 0, 1, 1.5F};
    lmb_pose *ends[] = {random_pose(*state, &(test_random){1}),
                        random_pose(*state, &(test_random){2})};
    lmb_pose *pose = lmb_pose_create(*state, NULL, NULL);
    for (int i = 0; i < LMB_COUNT_OF(weights); i++) {
        assert_true(lmb_pose_copy(pose, ends[0]) && lmb_pose_blend(pose, ends[1], weights[i]));
        assert_same_bits(pose, ends[i / 2]);
    }
    lmb_pose_destroy(pose);
    lmb_pose_destroy(ends[0]);
    lmb_pose_destroy(ends[1]);
}

/* Half is the one share at which a blend along the chord has just that share of the angle. */
static void half_a_difference_is_half_its_turn_and_its_shift(void **state) {
    lmb_pose *pose = lmb_pose_create(*state, NULL, NULL);
    lmb_pose *difference = lmb_pose_create(*state, NULL, NULL);
    set_rotation(difference, JOINTS - 1, LMB_UP, 1);
    set_translation(difference, JOINTS - 1, vec3(3, 0, 0));
    assert_true(lmb_pose_set_morph_weight(difference, MORPHS - 1, 1) &&
                lmb_pose_subtract(difference, pose));
    for (int way = -1; way <= 1; way += 2) {
        lmb_pose_reset(pose);
        assert_true(lmb_pose_add(pose, difference, 0.5F * (float)way, NULL));
        const lmb_transform last = lmb_pose_joint(pose, JOINTS - 1);
        assert_near(last.rotation.y, sin(0.25 * way), 1e-6);
        assert_near(last.translation.x, 1 + way, 1e-6);
        assert_near(lmb_pose_morph_weights(pose)[MORPHS - 1], 0.5 * way, 1e-6);
    }
    lmb_pose_destroy(difference);
    lmb_pose_destroy(pose);
}

static void a_gap_that_did_not_grow_fades_as_one_with_no_past(void **state) {
    lmb_pose *gap = random_pose(*state, &(test_random){1});
    lmb_pose *poses[2];
    for (int i = 0; i < 2; i++) {
        poses[i] = lmb_pose_create(*state, NULL, NULL);
        const lmb_inertia_desc desc = {gap, gap, 0.1F * (float)i, 1};
        assert_true(lmb_pose_inertialize(poses[i], &desc, 0.3F));
    }
    assert_near(pose_distance(*state, poses[0], poses[1]), 0, 1e-5);
    lmb_pose_destroy(poses[0]);
    lmb_pose_destroy(poses[1]);
    lmb_pose_destroy(gap);
}

/* Joint 0 is a helper, and the last is a root of its own. */
static void a_pose_is_moved_by_all_its_roots_and_helpers_are_no_parents(void **state) {
    (void)state;
    lmb_source source = make_rod_source(4);
    source.joints[0].kind = LMB_JOINT_HELPER;
    source.joints[3].parent = -1;
    lmb_model *model = cook_and_release(&source);
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    lmb_translate_pose(pose, vec3(0, 2, 0));
    for (int i = 0; i < 4; i++) {
        assert_near(joint_position(pose, i).y, 2, 0);
    }
    assert_near(lmb_read_translation(pose->rows, 4).y, 0, 0); /* the padding */
    assert_int_equal(lmb_true_parent(pose->skeleton, 1), -1);
    assert_int_equal(lmb_branch_end(pose->skeleton, 3), 4);
    lmb_pose_destroy(pose);
    lmb_model_destroy(model);
}

static void no_direction_makes_no_arc(void **state) {
    (void)state;
    const lmb_vec3 some = {1, 2, 3};
    assert_near(lmb_quat_angle(lmb_shortest_arc(some, LMB_VEC3_ZERO), LMB_QUAT_IDENTITY), 0, 0);
    assert_near(lmb_quat_angle(lmb_shortest_arc(LMB_VEC3_ZERO, some), LMB_QUAT_IDENTITY), 0, 0);
}

static void a_ragdoll_touches_only_its_bodies_and_refuses_a_joint_out_of_range(void **state) {
    lmb_pose *pose = lmb_pose_create(*state, NULL, NULL);
    const lmb_placed_pose placed = {.pose = pose};
    lmb_rigid_body bodies[] = {{.joint = 2}, {.joint = JOINTS}};
    assert_true(lmb_ragdoll_from_poses(placed, placed, 1, bodies, 1));
    assert_vec3_near(bodies[0].position, vec3(2, 0, 0), 0);
    assert_vec3_near(bodies[0].angular_velocity, vec3(0, 0, 0), 0);
    assert_near(bodies[1].rotation.w, 0, 0);
    assert_false(lmb_ragdoll_from_poses(placed, placed, 1, bodies + 1, 1));
    lmb_pose_destroy(pose);
}

static void check_needed(const lmb_model *model, const lmb_clip *clip, test_random *random) {
    const lmb_skeleton *skeleton = &model->skeleton;
    lmb_lane_bits needed[16];
    for (int i = 0; i < LMB_COUNT_OF(needed); i++) {
        const int lane = random_int(random, 2 * LMB_ROW_LANES);
        needed[i] = (lmb_lane_bits)(3U << lane);
    }
    const float seconds = random_float(random, 0, clip->record->seconds);
    lmb_pose *whole = sampled(model, clip, seconds);
    lmb_pose *part = lmb_pose_create(model, NULL, NULL);
    memset(part->rows, 0xFF, (size_t)skeleton->row_count * sizeof(lmb_row));
    lmb_sample_needed(part, clip, seconds, needed);
    for (int i = 0; i < skeleton->row_count * LMB_ROW_LANES; i++) {
        const int row = i / LMB_ROW_LANES;
        const int lane = i % LMB_ROW_LANES;
        const int group = lmb_channel_group(skeleton, lmb_row_channel(skeleton, row),
                                            lmb_first_target(skeleton, row));
        if (needed[group] >> lane & 1) {
            assert_near(part->rows[row].lanes[lane], whole->rows[row].lanes[lane], 1e-6);
        }
    }
    lmb_pose_destroy(part);
    lmb_pose_destroy(whole);
}

/* There are more groups than the kernel takes at once. One clip has details, and one has none. */
static void sampling_some_joints_gives_them_as_the_whole_pose_has_them(void **state) {
    (void)state;
    lmb_source source = make_rig((rig_desc){.seed = 2, .joint_count = 150, .morph_count = 20});
    add_motion(&source, (motion_desc){1, 17, 30, LMB_INTERPOLATION_LINEAR, 0.05F});
    add_motion(&source, (motion_desc){2, 3, 30, LMB_INTERPOLATION_LINEAR, 0.3F});
    lmb_model *cooked = cook_rig(&source, 1e-3F);
    assert_true(cooked->clips[0].record->segment_shift > 0 &&
                !cooked->clips[1].record->segment_shift && cooked->clips[1].field_count > 0);
    test_random random = {1};
    for (lmb_isa isa = 0; isa < LMB_ISA_COUNT; isa++) {
        if (lmb_isa_is_available(isa)) {
            lmb_model *model = model_for_isa(cooked, isa);
            for (int round = 0; round < 16; round++) {
                check_needed(model, lmb_model_clip(model, round % 2), &random);
            }
            lmb_model_destroy(model);
        }
    }
    lmb_model_destroy(cooked);
    lmb_source_release(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_pose_is_at_rest_and_takes_a_rotation_of_any_length),
        cmocka_unit_test(what_is_missing_has_no_matrices),
        cmocka_unit_test(a_model_with_no_skin_is_bounded_by_its_joints_and_needs_no_room_for_binds),
        cmocka_unit_test(a_blend_keeps_every_bit_at_either_end_and_beyond),
        cmocka_unit_test(half_a_difference_is_half_its_turn_and_its_shift),
        cmocka_unit_test(a_gap_that_did_not_grow_fades_as_one_with_no_past),
        cmocka_unit_test(a_pose_is_moved_by_all_its_roots_and_helpers_are_no_parents),
        cmocka_unit_test(no_direction_makes_no_arc),
        cmocka_unit_test(a_ragdoll_touches_only_its_bodies_and_refuses_a_joint_out_of_range),
        cmocka_unit_test(sampling_some_joints_gives_them_as_the_whole_pose_has_them),
        cmocka_unit_test(players_of_a_stretched_rig_get_the_same_matrices_together_as_alone),
    };
    return cmocka_run_group_tests(tests, set_up, destroy_model);
}
