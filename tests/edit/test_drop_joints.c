/* Dropping joints must pose the skin as holding them at rest does. */
#include "beast.h"

#include "base/maths.h"
#include "limber/edit.h"
#include "limber/limber.h"
#include "source/edit/drop_joints.h"

#include <string.h>

static void hold_at_rest(lmb_source *source, const bool *is_held) {
    for (lmb_source_clip *clip = source->clips; clip < source->clips + source->clip_count; clip++) {
        int kept = 0;
        for (int i = 0; i < clip->track_count; i++) {
            const lmb_source_track track = clip->tracks[i];
            if (track.curve.channel == LMB_CHANNEL_MORPH_WEIGHT || !is_held[track.target]) {
                clip->tracks[kept++] = track;
            }
        }
        clip->track_count = kept;
    }
}

/* Marks two joints below the hips in `chosen`, and their branches in `branches`. Returns how many
 * joints those have. */
static int choose_branches(beast *animal, bool *chosen, bool *branches) {
    const lmb_source *source = &animal->source;
    for (int i = 0; i < 2; i++) {
        chosen[2 + random_int(&animal->random, source->joint_count - 2)] = true;
    }
    int count = 0;
    for (int i = 1; i < source->joint_count; i++) {
        branches[i] = chosen[i] || branches[source->joints[i].parent];
        count += branches[i];
    }
    return count;
}

static void the_skin_is_as_if_the_joints_rested(void **state) {
    (void)state;
    for (int seed = 0; seed < BEAST_SEEDS; seed++) {
        const beast_desc desc = {.has_negative_scales = seed % 3 == 0, .rests_in_a_pose = seed % 2};
        beast dropped;
        beast held;
        make_beast(&dropped, seed, desc);
        make_beast(&held, seed, desc);
        bool chosen[BEAST_ROOM] = {false};
        bool branches[BEAST_ROOM] = {false};
        const int count = choose_branches(&held, chosen, branches);
        hold_at_rest(&held.source, branches);
        assert_true(lmb_drop_joints(&dropped.source, chosen, &dropped.scratch));
        assert_int_equal(dropped.source.joint_count, held.source.joint_count - count);
        if (!desc.rests_in_a_pose) {
            assert_int_equal(dropped.source.meshes->bind_count, BEAST_VERTICES - count);
        }
        const float seconds = beast_time(&held, 0);
        const beast_pose expected = pose_beast(&held, 0, seconds);
        const beast_pose actual = pose_beast(&dropped, 0, seconds);
        assert_near(pose_gap(&actual, &expected, vec3(0, 0, 0)), 0, 1e-4);
        assert_string_equal(dropped.warnings.text, "");
        release_beast(&dropped);
        release_beast(&held);
    }
}

static void a_rigid_mesh_follows_the_joint_above(void **state) {
    (void)state;
    beast animal;
    make_beast(&animal, 1, (beast_desc){0});
    lmb_source *source = &animal.source;
    const int last = source->joint_count - 1;
    bool marks[BEAST_ROOM] = {false};
    marks[last] = true;
    hold_at_rest(source, marks);
    source->meshes->bind_count = 0;
    source->meshes->joint = last;
    const beast_pose expected = pose_beast(&animal, 0, 0.3F);
    assert_true(lmb_drop_joints(source, marks, &animal.scratch));
    const beast_pose actual = pose_beast(&animal, 0, 0.3F);
    assert_int_equal(source->joint_count, last);
    assert_near(pose_gap(&actual, &expected, vec3(0, 0, 0)), 0, 1e-4);
    release_beast(&animal);
}

/* The last limb is a chain of two springs, with a collider at its end. It loses two joints. */
static void springs_go_and_colliders_stay_where_they_are(void **state) {
    (void)state;
    beast animal;
    make_beast(&animal, 2, (beast_desc){0});
    lmb_source *source = &animal.source;
    const int top = source->joint_count - BEAST_LIMB;
    for (int i = 0; i < BEAST_LIMB; i++) {
        source->joints[top + i].label = 5 + i;
    }
    const lmb_spring_record springs[] = {{5, 6, .centre = -1}, {6, 7, .centre = -1}};
    const lmb_collider_record collider = {7, {0.1F, 0, 0}, {0, 0.2F, 0}, 0.05F};
    source->springs = (lmb_spring_records){springs, &collider, 2, 1};
    const beast_pose rest = pose_beast(&animal, -1, 0);
    bool marks[BEAST_ROOM] = {false};
    marks[top + 1] = true;
    assert_true(lmb_drop_joints(source, marks, &animal.scratch));
    const lmb_spring_records left = source->springs;
    assert_true(left.spring_count == 1 && left.springs->joint == 5 && left.springs->tail == 5);
    assert_vec3_near(lmb_matrix_point(&rest.joints[top], left.springs->tail_offset),
                     lmb_matrix_column(&rest.joints[top + 1], 3), 1e-5);
    assert_int_equal(left.colliders->joint, 5);
    assert_vec3_near(lmb_matrix_point(&rest.joints[top], left.colliders->to),
                     lmb_matrix_point(&rest.joints[top + 2], collider.to), 1e-5);
    release_beast(&animal);
}

/* ---- By name ---- */

static void names_choose_the_joints(void **state) {
    (void)state;
    lmb_source *source = lmb_source_open(LMB_MANNEQUIN, NULL, NULL);
    lmb_error error;
    assert_fails(lmb_edit_drop_joint(source, "LeftHnd/*", &error), &error, LMB_ERROR_ARGUMENT,
                 "has no joint \"LeftHnd\"; did you mean \"LeftHand\"?");
    assert_fails(lmb_edit_drop_joint(source, "Hips", &error), &error, LMB_ERROR_ARGUMENT,
                 "no joint would be left above it");
    assert_true(lmb_edit_text(source, "drop-joint", "*Hand/*", NULL) &&
                lmb_edit_drop_joint(source, "*_End", NULL) && lmb_edit_no_meshes(source, NULL));
    assert_fails(lmb_edit_drop_joint(source, "*", &error), &error, LMB_ERROR_ARGUMENT,
                 "no joint would be left");
    lmb_model *model = lmb_source_cook(source, NULL, NULL);
    assert_int_equal(lmb_model_describe(model).joint_count, 65 - 2 * 5 * 4 - 3);
    assert_true(lmb_model_find_joint(model, "RightHand") >= 0);
    assert_int_equal(lmb_model_body(model).kind, LMB_BODY_HUMANOID);
    lmb_model_destroy(model);
    lmb_source_destroy(source);
}

static void a_gltf_file_is_written_afresh(void **state) {
    (void)state;
    const char *path = scratch_path("whole.glb");
    assert_true(lmb_convert(LMB_MANNEQUIN, path, NULL, NULL));
    warning_log warnings = {0};
    lmb_source *source = lmb_source_open(
        path, &(lmb_import_desc){.warn = collect_warning, .context = &warnings}, NULL);
    size_t size = 0;
    assert_true(lmb_edit_drop_joint(source, "*Hand/*", NULL));
    const void *bytes = lmb_source_glb_bytes(source, NULL, &size, NULL);
    assert_non_null(strstr(warnings.text, "is written afresh"));
    lmb_model *direct = lmb_source_cook(source, NULL, NULL);
    lmb_model *written = lmb_import_memory(bytes, size, "few.glb", NULL, NULL);
    assert_int_equal(lmb_model_find_joint(written, "LeftHandThumb1"), -1);
    assert_int_equal(lmb_model_describe(written).bind_count, lmb_model_describe(direct).bind_count);
    assert_int_equal(lmb_model_describe(written).clip_count, lmb_model_describe(direct).clip_count);
    lmb_model_destroy(direct);
    lmb_model_destroy(written);
    lmb_source_destroy(source);
}

/* Each scale is finite, but a bind that takes in both is not. */
static void numbers_that_overflow_are_not_written(void **state) {
    (void)state;
    lmb_source *source = lmb_source_open("mannequin", NULL, NULL);
    for (lmb_source_joint *it = source->joints; it < source->joints + source->joint_count; it++) {
        it->rest.scale = strstr(it->name, "Thumb") ? vec3(1e30F, 1e30F, 1e30F) : it->rest.scale;
    }
    assert_true(lmb_edit_text(source, "drop-joint", "LeftHandThumb1", NULL));
    lmb_source *copy = lmb_source_copy(source, NULL);
    static const char *const names[] = {"huge.glb", "huge.limber", "huge.m3d"};
    const char *cause = "a number that is not finite, after the edits";
    lmb_error error = {0};
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        assert_fails(lmb_source_write(source, scratch_path(names[i]), NULL, &error), &error,
                     LMB_ERROR_DAMAGED, cause);
    }
    assert_fails(lmb_source_glb_bytes(copy, NULL, NULL, &error), &error, LMB_ERROR_DAMAGED, cause);
    lmb_source_destroy(copy);
    lmb_source_destroy(source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_skin_is_as_if_the_joints_rested),
        cmocka_unit_test(a_rigid_mesh_follows_the_joint_above),
        cmocka_unit_test(springs_go_and_colliders_stay_where_they_are),
        cmocka_unit_test(names_choose_the_joints),
        cmocka_unit_test(a_gltf_file_is_written_afresh),
        cmocka_unit_test(numbers_that_overflow_are_not_written),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
