#include "import/gather.h"
#include "source/evaluate.h"
#include "source/merge.h"
#include "source/repair.h"
#include "support/support.h"

static lmb_source hero, walk;
static lmb_error error;
static warning_log warnings;

static const float times[] = {0, 1};
static const float quarter_turn[] = {0, 0, 0, 1, 0, 0, 0.70710678F, 0.70710678F};
static const lmb_quat z_up = {-0.70710678F, 0, 0, 0.70710678F};

static int release_sources(void **state) {
    (void)state;
    lmb_source_release(&hero);
    lmb_source_release(&walk);
    return 0;
}

static int make_sources(void **state) {
    release_sources(state);
    warnings = (warning_log){0};
    hero = lmb_source_make("art/hero.glb", NULL, &error);
    hero.warn = collect_warning;
    hero.warn_context = &warnings;
    walk = lmb_source_make("art/walk.fbx", NULL, &error);
    lmb_source_add_clip(&walk, "mixamo.com")->seconds = 1;
    return 0;
}

/* A bone `height` above its parent. Names must be given in depth-first order. */
static lmb_source_joint *add_bone(lmb_source *source, const char *name, int parent, float height) {
    lmb_source_joint *joint = lmb_source_add_joint(source, name);
    joint->parent = parent;
    joint->rest.translation.y = height;
    return joint;
}

static lmb_source_joint *add_group(lmb_source *source, const char *name, int parent, float scale) {
    lmb_source_joint *joint = add_bone(source, name, parent, 0);
    joint->kind = LMB_JOINT_NODE;
    joint->rest.scale = vec3(scale, scale, scale);
    return joint;
}

/* Hips, Spine and Head, each `length` above the last. */
static void add_spine(lmb_source *source, float length) {
    static const char *const names[] = {"Hips", "Spine", "Head"};
    for (int i = 0; i < 3; i++) {
        add_bone(source, names[i], source->joint_count - 1, length);
    }
}

static void animate(int target, lmb_channel channel, lmb_interpolation how, const float *values) {
    assert_true(lmb_source_add_track(&walk, walk.clips, target,
                                     (lmb_curve){channel, how, 2, times, values}));
}

static void bend(int joint) {
    animate(joint, LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_LINEAR, quarter_turn);
}

static bool try_merge(void) {
    assert_true(lmb_source_repair(&hero) && lmb_source_repair(&walk));
    const bool merged = lmb_source_merge_clips(&hero, &walk);
    lmb_source_release(&walk);
    return merged;
}

/* Where a point of a joint's space is in the hero's last clip. */
static lmb_vec3 point_at(int joint, lmb_vec3 point, float seconds) {
    lmb_transform locals[16];
    lmb_matrix matrices[16];
    lmb_source_sample(&hero, &hero.clips[hero.clip_count - 1], seconds, locals, NULL);
    lmb_source_joint_matrices(&hero, locals, matrices);
    return lmb_matrix_point(&matrices[joint], point);
}

/* With the hips bent, the last joint is two to the side of them. */
static void assert_bent(float unit) {
    assert_vec3_near(point_at(hero.joint_count - 1, vec3(0, 1 / unit, 0), 0), vec3(0, 4, 0), 1e-5);
    assert_vec3_near(point_at(hero.joint_count - 1, vec3(0, 1 / unit, 0), 1), vec3(-3, 1, 0), 1e-5);
    assert_int_equal(warnings.count, 0);
}

static void prefixes_and_extra_joints_do_not_matter(void **state) {
    static const char *const names[] = {"Hips", "mixamorig:Hips", "mixamorig1:Hips",
                                        "mixamorig_Hips"};
    for (int i = 0; i < 16; i++) {
        make_sources(state);
        add_spine(&hero, 1);
        add_spine(&walk, 1);
        hero.joints[0].name = names[i / 4];
        walk.joints[0].name = names[i % 4];
        add_bone(&walk, "HeadTop_End", 2, 1);
        add_group(&walk, "Camera", -1, 1)->is_scenery = true;
        bend(0);
        bend(4);
        assert_true(try_merge());
        assert_string_equal(hero.clips[0].name, "walk");
        assert_int_equal(hero.clips[0].track_count, 1);
        assert_bent(1);
    }
}

static void several_clips_keep_their_names_and_none_is_a_warning(void **state) {
    add_spine(&hero, 1);
    add_spine(&walk, 1);
    lmb_source_add_clip(&walk, "jump");
    assert_true(try_merge());
    assert_string_equal(hero.clips[0].name, "mixamo.com");
    assert_string_equal(hero.clips[1].name, "jump");
    make_sources(state);
    add_spine(&hero, 1);
    add_spine(&walk, 1);
    walk.clip_count = 0;
    assert_true(try_merge());
    assert_contains(warnings.text, "art/walk.fbx: has no clips");
}

static void an_exact_name_wins_over_a_bare_one(void **state) {
    (void)state;
    add_bone(&hero, "horse:Hips", -1, 1);
    add_bone(&hero, "rider:Hips", -1, 1);
    add_bone(&walk, "rider:Hips", -1, 5);
    assert_true(try_merge());
    assert_near(point_at(0, vec3(0, 0, 0), 0).y, 1, 0);
    assert_near(point_at(1, vec3(0, 0, 0), 0).y, 5, 0);
}

static void joints_of_one_name_are_told_apart_by_their_parents(void **state) {
    (void)state;
    add_bone(&hero, "left", -1, 0);
    add_bone(&hero, "tip", 0, 1);
    add_bone(&hero, "right", -1, 0);
    add_bone(&hero, "tip", 2, 1);
    add_bone(&walk, "tail", -1, 0);
    add_bone(&walk, "tip", 0, 9);
    add_bone(&walk, "rig:right", -1, 0);
    add_bone(&walk, "tip", 2, 2);
    add_bone(&walk, "rig:left", -1, 0);
    add_bone(&walk, "tip", 4, 3);
    assert_true(try_merge());
    assert_near(point_at(1, vec3(0, 0, 0), 0).y, 3, 0);
    assert_near(point_at(3, vec3(0, 0, 0), 0).y, 2, 0);
}

static void a_nameless_mesh_node_does_not_take_the_place_of_a_bone(void **state) {
    (void)state;
    add_group(&hero, "", -1, 1);
    add_group(&hero, "", 0, 1);
    add_group(&walk, "", -1, 1);
    add_group(&walk, "", 0, 1);
    add_group(&walk, "", 0, 1);
    for (int i = 1; i <= 3; i++) {
        add_bone(&hero, "", i, 1);
        add_bone(&walk, "", i + 1, 1);
    }
    bend(3);
    assert_true(try_merge());
    assert_bent(1);
}

static void still_joints_take_the_rest_pose_of_the_clip_file(void **state) {
    (void)state;
    add_spine(&hero, 1);
    add_spine(&walk, 1);
    walk.joints[1].rest.rotation = (lmb_quat){0, 0, 1, 0};
    walk.joints[1].rest.scale = vec3(2, 2, 2);
    assert_true(try_merge());
    assert_vec3_near(point_at(2, vec3(1, 0, 0), 0), vec3(-2, 0, 0), 1e-6);
    assert_near(hero.joints[1].rest.scale.x, 1, 0);
}

/* As Blender saves it: bones in centimetres, under a group that is turned and scaled. */
static void add_armature(lmb_source *source) {
    add_group(source, "Armature", -1, 0.01F)->rest.rotation = z_up;
    add_spine(source, 100);
    source->joints[1].rest = (lmb_transform){{0, 0, 100}, lmb_quat_inverse(z_up), {1, 1, 1}};
}

static void an_armature_of_the_character_keeps_its_unit(void **state) {
    for (int has_group = 0; has_group < 2; has_group++) {
        make_sources(state);
        add_armature(&hero);
        if (has_group) {
            add_group(&walk, "Armature", -1, 1);
        }
        add_spine(&walk, 1);
        bend(has_group);
        assert_true(try_merge());
        assert_bent(0.01F);
    }
}

static void an_armature_of_the_clip_file_is_folded_in(void **state) {
    (void)state;
    static const float turns[] = {0.70710678F, 0, 0, 0.70710678F, 0.5F, -0.5F, 0.5F, 0.5F};
    add_spine(&hero, 1);
    add_armature(&walk);
    animate(1, LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_LINEAR, turns);
    assert_true(try_merge());
    assert_bent(1);
}

static void a_clip_file_in_the_wrong_unit_is_scaled_to_fit(void **state) {
    (void)state;
    add_spine(&hero, 1);
    add_spine(&walk, 100);
    bend(0);
    assert_true(try_merge());
    assert_bent(1);
}

static void cubic_keys_stay_cubic(void **state) {
    (void)state;
    static const float keys[] = {0, 0, 0, 0, 0, 0, 0, 0, 0, 3, 0, 0, 1, 0, 0, 0, 0, 0};
    add_armature(&hero);
    hero.joints[0].rest.translation.z = 5;
    add_spine(&walk, 1);
    animate(0, LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_CUBIC, keys);
    assert_true(try_merge());
    assert_vec3_near(point_at(1, vec3(0, 0, 0), 0.31F), vec3(0.31F * 0.31F * 0.31F, 0, 0), 1e-5);
}

static void the_motion_of_a_group_goes_to_the_bones_below(void **state) {
    (void)state;
    static const float steps[] = {0, 0, 0, 0, 0, 7};
    add_spine(&hero, 1);
    add_group(&walk, "Mover", -1, 1);
    add_spine(&walk, 1);
    animate(0, LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_STEP, steps);
    bend(0);
    assert_true(try_merge());
    assert_near(point_at(2, vec3(0, 0, 0), 0.999F).z, 0, 1e-6);
    assert_vec3_near(point_at(2, vec3(0, 0, 0), 1), vec3(-3, 0, 7), 1e-5);
    assert_int_equal(warnings.count, 0);
}

static void a_joint_may_hang_elsewhere_in_the_clip_file(void **state) {
    (void)state;
    add_spine(&hero, 1);
    add_spine(&walk, 1);
    walk.joints[2].parent = -1;
    bend(0);
    assert_true(try_merge());
    assert_vec3_near(point_at(2, vec3(1, 0, 0), 0.5F), vec3(1, 1, 0), 1e-5);
}

/* The child is turned an eighth, so the parent's stretch would shear it. */
static void add_arm(lmb_source *source, bool is_stretched) {
    add_bone(source, "arm", -1, 0)->rest.scale.y = is_stretched ? 2 : 1;
    if (is_stretched) {
        lmb_source_joint *helper = add_bone(source, "hand_unscale", 0, 1);
        helper->kind = LMB_JOINT_HELPER;
        helper->rest.scale.y = 0.5F;
    }
    add_bone(source, "hand", source->joint_count - 1, is_stretched ? 0 : 1)->rest.rotation =
        lmb_quat_from_axis_angle(vec3(0, 0, 1), LMB_PI / 4);
}

static void a_helper_of_either_side_leaves_no_shear(void **state) {
    for (int i = 1; i < 4; i++) {
        const bool is_clip_stretched = i & 1;
        make_sources(state);
        add_arm(&hero, i & 2);
        add_arm(&walk, is_clip_stretched);
        assert_true(try_merge());
        assert_int_equal(hero.joint_count, 3);
        assert_vec3_near(point_at(2, vec3(sqrtf(2), 0, 0), 0),
                         vec3(1, is_clip_stretched ? 3 : 2, 0), 1e-5);
    }
}

static void what_matches_nothing_is_named_once(void **state) {
    (void)state;
    static const float weights[] = {0, 1};
    add_spine(&hero, 1);
    add_spine(&walk, 1);
    add_bone(&walk, "Tail", 0, 1);
    add_bone(&walk, "Still", 0, 1);
    bend(3);
    lmb_source_add_morph(&hero, "blink");
    lmb_source_add_morph(&hero, "smile");
    lmb_source_add_morph(&walk, "smile");
    lmb_source_add_morph(&walk, "frown");
    animate(0, LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_LINEAR, weights);
    animate(1, LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_LINEAR, weights);
    assert_true(try_merge());
    assert_string_equal(warnings.text, "art/walk.fbx: animates joints and morphs that match "
                                       "nothing in hero.glb: \"Tail\", \"frown\"\n");
    float posed[2];
    lmb_source_sample(&hero, hero.clips, 0.25F, NULL, posed);
    assert_memory_equal(posed, ((float[]){0, 0.25F}), sizeof posed);
}

static void another_skeleton_is_an_error_that_names_both(void **state) {
    (void)state;
    add_armature(&hero);
    add_group(&walk, "Armature", -1, 1);
    add_bone(&walk, "wheel", 0, 1);
    bend(0);
    assert_false(try_merge());
    assert_string_equal(error.message, "art/walk.fbx: none of its joints (\"wheel\") matches one "
                                       "of hero.glb (\"Hips\", \"Spine\", \"Head\")");
}

static void a_file_of_morphs_alone_needs_no_joint_in_common(void **state) {
    (void)state;
    static const float weights[][2] = {{0, 1}, {0, 1}, {0.5F, 0.5F}};
    static const char *const names[] = {"smile", "frown", "held"};
    add_spine(&hero, 1);
    add_group(&walk, "Face", -1, 1);
    lmb_source_add_morph(&hero, "smile");
    for (int i = 0; i < 3; i++) {
        lmb_source_add_morph(&walk, names[i]);
        animate(i, LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_LINEAR, weights[i]);
    }
    assert_true(try_merge());
    assert_contains(warnings.text, "animates morphs that match nothing in hero.glb: \"frown\"\n");
    float smile = 0;
    lmb_source_sample(&hero, hero.clips, 0.25F, NULL, &smile);
    assert_near(smile, 0.25, 0);
}

static void without_bones_plain_nodes_count(void **state) {
    static const char *const names[] = {"Door", "Lid", "Knob", "Lock", "Key"};
    for (int shares_one = 0; shares_one < 2; shares_one++) {
        make_sources(state);
        add_group(&hero, shares_one ? "Door" : "Wall", -1, 1);
        for (int i = 0; i < 5; i++) {
            add_group(&walk, names[i], -1, 1);
        }
        bend(0);
        bend(1);
        assert_int_equal(try_merge(), shares_one);
    }
    assert_contains(error.message, "(\"Door\", \"Lid\", \"Knob\" and 2 more) matches one of");
    assert_contains(warnings.text, "animates joints that match nothing in hero.glb: \"Lid\"\n");
    assert_vec3_near(point_at(0, vec3(1, 0, 0), 1), vec3(0, 1, 0), 1e-6);
}

static void clip_files_are_imported_and_any_allocation_can_fail(void **state) {
    const char *path = write_scratch_text(
        "lean back.fbx", "Objects: { Model: \"Model::rig:Hips\", \"Limb\" }\nConnections: {}\n"
                         "Takes: { Take: \"mixamo.com\" { Model: \"Model::rig:Hips\" {\n"
                         "Channel: \"Lcl Translation\" { Key: 0,0,L,46186158000,300,L } } } }");
    const lmb_bytes file = read_whole_file(path);
    bool ok = false;
    for (long call = 1; !ok; call++) {
        counting_allocator counter = {.failing_call = call};
        const lmb_import_desc desc = {
            .clip_paths = &path, .clip_path_count = 1, .allocator = allocator_from(&counter)};
        release_sources(state);
        hero = lmb_source_for_import("hero.fbx", &desc, &error);
        ok = lmb_import_source(&hero, &file, &desc);
        if (ok) {
            assert_string_equal(hero.clips[1].name, "lean back");
            assert_near(point_at(0, vec3(0, 0, 0), 0.5F).x, 1.5, 1e-6);
        } else {
            assert_int_equal(error.code, LMB_ERROR_MEMORY);
        }
        lmb_source_release(&hero);
        assert_int_equal(counter.live_bytes, 0);
    }
}

#define MERGE_TEST(test) cmocka_unit_test_setup_teardown(test, make_sources, release_sources)

int main(void) {
    const struct CMUnitTest tests[] = {
        MERGE_TEST(prefixes_and_extra_joints_do_not_matter),
        MERGE_TEST(several_clips_keep_their_names_and_none_is_a_warning),
        MERGE_TEST(an_exact_name_wins_over_a_bare_one),
        MERGE_TEST(joints_of_one_name_are_told_apart_by_their_parents),
        MERGE_TEST(a_nameless_mesh_node_does_not_take_the_place_of_a_bone),
        MERGE_TEST(still_joints_take_the_rest_pose_of_the_clip_file),
        MERGE_TEST(an_armature_of_the_character_keeps_its_unit),
        MERGE_TEST(an_armature_of_the_clip_file_is_folded_in),
        MERGE_TEST(a_clip_file_in_the_wrong_unit_is_scaled_to_fit),
        MERGE_TEST(cubic_keys_stay_cubic),
        MERGE_TEST(the_motion_of_a_group_goes_to_the_bones_below),
        MERGE_TEST(a_joint_may_hang_elsewhere_in_the_clip_file),
        MERGE_TEST(a_helper_of_either_side_leaves_no_shear),
        MERGE_TEST(what_matches_nothing_is_named_once),
        MERGE_TEST(another_skeleton_is_an_error_that_names_both),
        MERGE_TEST(a_file_of_morphs_alone_needs_no_joint_in_common),
        MERGE_TEST(without_bones_plain_nodes_count),
        MERGE_TEST(clip_files_are_imported_and_any_allocation_can_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
