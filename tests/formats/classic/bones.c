#include "formats/bones.h"
#include "reading.h"
#include "source/evaluate.h"

static lmb_source *start_with_joints(reading *file, int bone_count) {
    start_reading(file, "scene");
    for (int i = 0; i < 4; i++) {
        lmb_source_add_joint(&file->source, "")->kind =
            i < bone_count ? LMB_JOINT_BONE : LMB_JOINT_NODE;
    }
    return &file->source;
}

static void a_node_that_a_clip_moves_is_a_bone_unless_it_is_scenery(void **state) {
    (void)state;
    static const float ones[] = {1, 1, 1};
    reading file = {0};
    lmb_source *source = start_with_joints(&file, 0);
    lmb_source_track tracks[] = {{3, lmb_constant_curve(LMB_CHANNEL_SCALE, ones)},
                                 {1, lmb_constant_curve(LMB_CHANNEL_MORPH_WEIGHT, ones)},
                                 {2, lmb_constant_curve(LMB_CHANNEL_SCALE, ones)}};
    *lmb_source_add_clip(source, "") = (lmb_source_clip){"", .track_count = 3, tracks};
    source->joints[2].is_scenery = true;
    lmb_mark_moving_bones(source);
    for (int i = 0; i < source->joint_count; i++) {
        assert_int_equal(source->joints[i].kind, i == 3 ? LMB_JOINT_BONE : LMB_JOINT_NODE);
    }
    finish(&file);
}

static void a_scene_needs_a_face_a_clip_or_two_bones(void **state) {
    (void)state;
    reading file = {0};
    assert_true(lmb_require_faces_or_skeleton(start_with_joints(&file, 2)));
    lmb_source *source = start_with_joints(&file, 1);
    lmb_source_mesh *mesh = lmb_source_add_mesh(source, "");
    assert_fails(lmb_require_faces_or_skeleton(source), &file.error, LMB_ERROR_UNSUPPORTED,
                 "holds no faces and no skeleton");
    mesh->index_count = 3;
    assert_true(lmb_require_faces_or_skeleton(source));
    assert_non_null(lmb_source_add_clip(start_with_joints(&file, 0), ""));
    assert_true(lmb_require_faces_or_skeleton(source));
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_node_that_a_clip_moves_is_a_bone_unless_it_is_scenery),
        cmocka_unit_test(a_scene_needs_a_face_a_clip_or_two_bones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
