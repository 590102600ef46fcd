/* One humanoid's clips on another, at run time. The bodies are copies of the mannequin as other
 * riggers might have made it, so the mannequin's own curves say where each joint belongs. */
#include "pair.h"

#include "humanoid/variant.h"
#include "model/model.h"

#include <string.h>

static const char *const LIMB_JOINTS[][2] = {{"left_thigh", "LeftUpLeg"},
                                             {"right_shin", "RightLeg"},
                                             {"left_foot", "LeftFoot"},
                                             {"right_toes", "RightToeBase"},
                                             {"head", "Head"},
                                             {"right_upper_arm", "RightArm"},
                                             {"left_forearm", "LeftForeArm"},
                                             {"right_hand", "RightHand"},
                                             {"left_index_2", "LeftHandIndex2"}};

static lmb_model *cook_variant(const lmb_source *mannequin, variant_plan plan, bool with_clips,
                               lmb_quat *rotation) {
    test_random random = {7 + (uint64_t)plan.names};
    variant made = make_variant(mannequin, plan, &random);
    made.source.clip_count = with_clips ? made.source.clip_count : 0;
    if (rotation) {
        *rotation = made.turn;
    }
    return cook_and_release(&made.source);
}

/* The body is the mannequin, rotated and scaled so. */
static void expect_mannequin(const pair *both, const lmb_source *mannequin, lmb_quat rotation,
                             float scale, float reach) {
    for (int i = 0; i < 6 * mannequin->clip_count; i++) {
        const lmb_source_clip *clip = &mannequin->clips[i / 6];
        const float seconds =
            roundf(clip->seconds * clip->frame_rate * (float)(i % 6) / 5) / clip->frame_rate;
        const posed_figure exact = pose_figure(mannequin, clip, seconds);
        play(both, clip->name, seconds);
        for (int joint = 0; joint < LMB_COUNT_OF(LIMB_JOINTS); joint++) {
            assert_vec3_near(
                role_position(both, LIMB_JOINTS[joint][0]),
                lmb_quat_rotate(
                    rotation, lmb_vec3_scale(joint_position(&exact, LIMB_JOINTS[joint][1]), scale)),
                reach * scale);
        }
    }
}

static void the_same_proportions_give_the_same_motion(void **state) {
    static const variant_plan plans[] = {
        {.units_per_metre = 1},
        {NAMES_UNREAL, .units_per_metre = 100, .has_random_axes = true, .quarter_turns = 1},
        {NAMES_BIPED, .units_per_metre = 0.4F, .has_random_axes = true, .is_z_up = true}};
    for (int i = 0; i < 9; i++) {
        lmb_quat rotation;
        lmb_model *body = cook_variant(*state, plans[i / 3], false, &rotation);
        pair both = pair_of(body, cook_variant(*state, plans[i % 3], true, NULL));
        expect_mannequin(&both, *state, rotation, plans[i / 3].units_per_metre, 1e-3F);
        release_pair(&both);
    }
}

static void expect_same_rotations(const pair *both, const char *clip, float seconds) {
    posed given = play_both(both, clip, seconds);
    for (int i = 0; i < LMB_COUNT_OF(LIMB_JOINTS); i++) {
        assert_near(lmb_quat_angle(role_rotation(&both->playing, LIMB_JOINTS[i][0]),
                                   role_rotation(&given, LIMB_JOINTS[i][0])),
                    0, 2e-4);
    }
    posed_release(&given);
}

static const variant_plan OTHER_BUILD = {NAMES_RIGIFY, REST_A, .stretch = 0.3F,
                                         .has_random_axes = true, .has_extra_joints = true};

static void limbs_rotate_as_the_librarys_on_any_build_and_kernels(void **state) {
    lmb_model *models[] = {
        cook_variant(*state, OTHER_BUILD, true, NULL),
        cook_variant(*state, (variant_plan){NAMES_DAZ, .quarter_turns = 2}, true, NULL)};
    for (lmb_isa isa = 0; isa < LMB_ISA_COUNT; isa++) {
        for (int i = 0; i < 2 && lmb_isa_is_available(isa); i++) {
            pair both = pair_of(model_for_isa(models[i], isa), model_for_isa(models[!i], isa));
            expect_same_rotations(&both, "run", 0.21F);
            expect_same_rotations(&both, "wave", 0.83F);
            expect_single_joints(&both, "run", 0.37F);
            release_pair(&both);
        }
    }
    lmb_model_destroy(models[0]);
    lmb_model_destroy(models[1]);
}

static lmb_model *cook_mannequin(void) {
    lmb_source source = make_mannequin();
    return cook_and_release(&source);
}

static void joints_stay_on_their_limbs_wherever_the_file_hangs_them(void **state) {
    for (int has_root = 0; has_root < 2; has_root++) {
        lmb_source source = make_mannequin();
        source.clip_count = 0;
        const char *root = has_root ? "Root" : NULL;
        if (root) {
            assert_non_null(lmb_source_add_joint(&source, root));
            rehang(&source, "Hips", root);
        }
        rehang(&source, "LeftFoot", root);
        rehang(&source, "RightFoot", root);
        rehang(&source, "LeftUpLeg", "Spine");
        rehang(&source, "RightUpLeg", "Spine");
        pair both = pair_of(cook_and_release(&source), cook_mannequin());
        expect_mannequin(&both, *state, LMB_QUAT_IDENTITY, 1, 2e-3F);
        expect_single_joints(&both, "run", 0.37F);
        release_pair(&both);
    }
}

static void a_limb_that_is_mirrored_by_its_scale_moves_the_same(void **state) {
    lmb_source source = make_mannequin();
    source.clip_count = 0;
    const int arm = joint_named(&source, "RightArm");
    source.joints[arm].rest.scale.x = -1;
    for (int joint = arm + 1; joint < source.joint_count && source.joints[joint].parent >= arm;
         joint++) {
        source.joints[joint].rest.translation.x *= -1;
    }
    pair both = pair_of(cook_and_release(&source), cook_mannequin());
    expect_mannequin(&both, *state, LMB_QUAT_IDENTITY, 1, 2e-3F);
    release_pair(&both);
}

/* Replaces the hips' track of a channel in a clip, by a straight line. */
static void steer_hips(lmb_source *source, const char *name, lmb_channel channel,
                       const float *ends) {
    lmb_source_clip *clip = &source->clips[clip_named(source, name) - source->clips];
    const int hips = joint_named(source, "Hips");
    int kept = 0;
    for (int i = 0; i < clip->track_count; i++) {
        if (clip->tracks[i].target != hips || clip->tracks[i].curve.channel != channel) {
            clip->tracks[kept++] = clip->tracks[i];
        }
    }
    clip->track_count = kept;
    add_keys(
        source, clip, hips,
        (lmb_curve){channel, LMB_INTERPOLATION_LINEAR, 2, (const float[]){0, clip->seconds}, ends});
}

static void the_lowest_foot_is_as_near_the_ground_as_the_librarys(void **state) {
    pair both = pair_of(cook_variant(*state, (variant_plan){.stretch = 0.5F}, false, NULL),
                        cook_mannequin());
    static const char *const names[][2] = {{"left_foot", "LeftFoot"},
                                           {"left_toes", "LeftToeBase"},
                                           {"right_foot", "RightFoot"},
                                           {"right_toes", "RightToeBase"}};
    const posed_figure rest = pose_figure(*state, NULL, 0);
    for (int frame = 0; frame < 30; frame++) {
        const posed_figure exact =
            pose_figure(*state, clip_named(*state, "walk"), (float)frame / 30);
        float lowest[2] = {FLT_MAX, FLT_MAX};
        for (int i = 0; i < 4; i++) {
            lmb_pose_reset(both.playing.pose);
            lmb_pose_joint_matrices(both.playing.pose, both.playing.joints);
            const float standing = role_position(&both, names[i][0]).y;
            play(&both, "walk", (float)frame / 30);
            lowest[0] = lmb_min(role_position(&both, names[i][0]).y - standing, lowest[0]);
            lowest[1] = lmb_min(joint_position(&exact, names[i][1]).y -
                                    joint_position(&rest, names[i][1]).y,
                                lowest[1]);
        }
        assert_near(lowest[0], lowest[1], 2e-3);
    }
    release_pair(&both);
}

static void a_big_head_stays_out_of_the_ground_and_in_the_bounds(void **unused) {
    (void)unused;
    lmb_source library = make_mannequin();
    const float half = sqrtf(0.5F);
    steer_hips(&library, "idle", LMB_CHANNEL_TRANSLATION,
               (const float[]){0, 0.12F, 0, 0, 0.12F, 0});
    steer_hips(&library, "idle", LMB_CHANNEL_ROTATION,
               (const float[]){-half, 0, 0, half, -half, 0, 0, half});
    lmb_source body = make_mannequin();
    body.clip_count = 0;
    body.joints[joint_named(&body, "Head")].rest.scale = vec3(4, 4, 4); /* 0.4 m behind its joint */
    pair both = pair_of(cook_and_release(&body), cook_and_release(&library));
    play(&both, "idle", 0.5F);
    posed_skin(&both.playing, LMB_SKINNING_LINEAR);
    lmb_box skin = LMB_BOX_EMPTY;
    for (int i = 0; i < both.playing.info.vertex_count; i++) {
        skin = lmb_box_with_point(skin, both.playing.positions[i]);
    }
    assert_near(skin.min.y, 0, 0.05);
    const lmb_box bounds = lmb_clip_describe(lmb_retargeting_find_clip(both.moves, "idle")).bounds;
    skin = lmb_box_union(skin, bounds);
    assert_memory_equal(&skin, &bounds, sizeof skin);
    release_pair(&both);
}

/* The walk goes 1.5 m in a cycle and the run 2.5 m, and the body is twice the size. */
static void a_player_blends_them_and_travels_by_the_length_of_the_legs(void **state) {
    lmb_source library = make_mannequin();
    steer_hips(&library, "walk", LMB_CHANNEL_TRANSLATION,
               (const float[]){0, 0.95F, 0, 0, 0.95F, 1.5F});
    steer_hips(&library, "run", LMB_CHANNEL_TRANSLATION,
               (const float[]){0, 0.95F, 0, 0, 0.95F, 2.5F});
    const variant_plan plan = {NAMES_VRM, .units_per_metre = 2, .has_random_axes = true,
                               .quarter_turns = 1};
    pair both = pair_of(cook_variant(*state, plan, false, NULL), cook_and_release(&library));
    const lmb_motion_clip clips[] = {{lmb_retargeting_find_clip(both.moves, "walk"), .x = 0},
                                     {lmb_retargeting_find_clip(both.moves, "run"), .x = 1}};
    lmb_motion *motion =
        lmb_motion_create(&(lmb_motion_desc){.clips = clips, .clip_count = 2}, NULL);
    counting_allocator counter = {0};
    lmb_player *player = lmb_player_create(
        both.body,
        &(lmb_player_desc){.root_mode = LMB_ROOT_TRAVEL, .allocator = allocator_from(&counter)},
        NULL);
    assert_true(lmb_player_play_motion(player, motion, NULL) &&
                lmb_player_set_parameter(player, 0, 0.5F));
    const long calls = counter.calls;
    float weights[2];
    const float cycle = lmb_motion_weights(motion, 0.5F, 0, weights);
    lmb_movement place = {0};
    for (int i = 0; i < 100; i++) {
        assert_true(lmb_player_update(player, 2 * cycle / 100));
        place = lmb_movement_then(place, lmb_player_movement(player));
        const lmb_matrix hips =
            lmb_pose_joint_matrix(lmb_player_pose(player), lmb_model_find_role(both.body, "hips"));
        assert_near(hips.m[0][3], 0, 1e-3);
    }
    assert_vec3_near(place.translation, vec3(2 * 2 * 2, 0, 0), 0.01);
    assert_int_equal(counter.calls, calls);
    assert_false(lmb_player_play(player, lmb_model_clip(both.library, 0), NULL));
    lmb_player_destroy(player);
    lmb_motion_destroy(motion);
    release_pair(&both);
}

static void morphs_go_by_name_and_contacts_come_along(void **unused) {
    (void)unused;
    lmb_source library = make_mannequin();
    lmb_source body = make_mannequin();
    assert_true(lmb_source_add_morph(&library, "smile") && lmb_source_add_morph(&library, "frown"));
    assert_true(lmb_source_add_morph(&body, "blink") && lmb_source_add_morph(&body, "smile"));
    body.morphs[0].rest_weight = 0.25F;
    for (int morph = 0; morph < 2; morph++) {
        add_keys(&library, &library.clips[1], morph,
                 (lmb_curve){LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_LINEAR, 2,
                             (const float[]){0, 1}, (const float[]){0, 1}});
    }
    pair both = pair_of(cook_and_release(&body), cook_and_release(&library));
    const lmb_clip *walk = lmb_retargeting_clip(both.moves, 1);
    play(&both, lmb_clip_describe(walk).name, 0.5F);
    assert_near(lmb_pose_morph_weights(both.playing.pose)[0], 0.25, 0);
    assert_near(lmb_pose_morph_weights(both.playing.pose)[1], 0.5, 1e-3);
    int count = 0;
    assert_ptr_equal(lmb_clip_contacts(walk, &count),
                     lmb_clip_contacts(lmb_model_clip(both.library, 1), NULL));
    assert_true(count > 0);
    assert_true(!lmb_retargeting_clip(both.moves, 99) &&
                !lmb_retargeting_find_clip(both.moves, "fly"));
    assert_true(!lmb_retargeting_clip(NULL, 0) && !lmb_retargeting_find_clip(NULL, "walk"));
    release_pair(&both);
}

static void what_cannot_be_retargeted_says_why(void **unused) {
    (void)unused;
    lmb_model *human = cook_mannequin();
    lmb_model *old = lmb_model_load(STORED_FOLDER "/version-1.limber", NULL, NULL);
    lmb_source source = make_rig((rig_desc){.joint_count = 3});
    lmb_model *thing = cook_and_release(&source);
    source = make_mannequin();
    while (source.morph_count <= 256) {
        assert_non_null(lmb_source_add_morph(&source, "face"));
    }
    lmb_model *large = cook_and_release(&source);
    lmb_error error = {0};
    assert_fails(lmb_retargeting_create(NULL, human, NULL, &error), &error, LMB_ERROR_ARGUMENT,
                 "the body is NULL");
    assert_fails(lmb_retargeting_create(thing, human, NULL, &error), &error, LMB_ERROR_UNSUPPORTED,
                 "the body is not a humanoid");
    assert_fails(lmb_retargeting_create(human, old, NULL, &error), &error, LMB_ERROR_UNSUPPORTED,
                 "the library is a .limber file of version 1");
    assert_fails(lmb_retargeting_create(human, large, NULL, &error), &error, LMB_ERROR_LIMIT,
                 "256 morphs");
    fail_each_allocation(retarget_onto_itself, human);
    lmb_model *const all[] = {human, old, thing, large};
    for (int i = 0; i < LMB_COUNT_OF(all); i++) {
        lmb_model_destroy(all[i]);
    }
}

int main(void) {
    lmb_source mannequin = make_mannequin();
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_prestate(the_same_proportions_give_the_same_motion, &mannequin),
        cmocka_unit_test_prestate(limbs_rotate_as_the_librarys_on_any_build_and_kernels,
                                  &mannequin),
        cmocka_unit_test_prestate(joints_stay_on_their_limbs_wherever_the_file_hangs_them,
                                  &mannequin),
        cmocka_unit_test_prestate(a_limb_that_is_mirrored_by_its_scale_moves_the_same, &mannequin),
        cmocka_unit_test_prestate(the_lowest_foot_is_as_near_the_ground_as_the_librarys,
                                  &mannequin),
        cmocka_unit_test_prestate(a_big_head_stays_out_of_the_ground_and_in_the_bounds, &mannequin),
        cmocka_unit_test_prestate(a_player_blends_them_and_travels_by_the_length_of_the_legs,
                                  &mannequin),
        cmocka_unit_test_prestate(morphs_go_by_name_and_contacts_come_along, &mannequin),
        cmocka_unit_test_prestate(what_cannot_be_retargeted_says_why, &mannequin),
    };
    const int failures = cmocka_run_group_tests(tests, NULL, NULL);
    lmb_source_release(&mannequin);
    return failures;
}
