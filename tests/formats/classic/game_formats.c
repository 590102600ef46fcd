/* IQM, MS3D and PMX. */
#include "binary.h"
#include "samples.h"

#include <string.h>

static const lmb_source *read_made(reading *file, const char *name, lmb_buffer made) {
    const char *path = write_scratch(name, made.data, made.size);
    lmb_buffer_release(&made);
    return read_and_run_out(file, path);
}

static void iqm_has_its_skeleton_and_each_clip(void **state) {
    (void)state;
    write_scratch("skin.tga", RED_TGA, sizeof RED_TGA - 1);
    reading file = {0};
    const lmb_source *source = read_made(&file, "arm.iqm", make_arm_iqm());
    assert_string_equal(source->joints[2].name, "elbow");
    assert_int_equal(source->clip_count, 2);
    assert_string_equal(source->clips[1].name, "rise");
    assert_near(source->clips[1].seconds, 0.25, 0);
    assert_true(source->clips[0].looping == LMB_LOOPING_UNMARKED &&
                source->clips[1].looping == LMB_LOOPING_CYCLE);
    assert_vec3_near(posed_joint(&file, 1, 0.125F, "elbow"), vec3(0, 2, 0), 1e-5);
    const lmb_source_mesh *mesh = source->meshes;
    const lmb_matrix *bent = pose_joints(&file, 0, 0.5F);
    assert_vec3_near(posed_vertex(mesh, 1, bent), vec3(0.5F, 1.5F, 0), 1e-5);
    assert_vec3_near(posed_vertex(mesh, 2, bent), vec3(-1.5F, 1, 0), 1e-5);
    assert_true(triangle_facing(mesh, 0).y < 0); /* before the root stands it up */
    assert_near(mesh->uvs[0].y, 1, 0);
    assert_int_equal(source->textures[source->materials->color_texture].image.width, 1);
    assert_int_equal(file.warnings.count, 0);
    finish(&file);
}

static void iqm_clips_with_no_joints_play_on_the_same_tree(void **state) {
    (void)state;
    lmb_buffer clips = make_arm_iqm();
    clips.data[16 + 4 * 5] = clips.data[16 + 4 * 13] = 0; /* the counts of meshes and joints */
    const char *path = write_scratch("clips.iqm", clips.data, clips.size);
    lmb_buffer_release(&clips);
    reading file = {.desc = {.clip_paths = &path, .clip_path_count = 1}};
    const lmb_source *source = read_made(&file, "arm.iqm", make_arm_iqm());
    assert_int_equal(source->clip_count, 4);
    assert_vec3_near(posed_vertex(source->meshes, 2, pose_joints(&file, 2, 0.5F)),
                     vec3(-1.5F, 1, 0), 1e-5);
    finish(&file);
}

static void ms3d_keys_count_from_the_rest_pose_in_the_joints_own_axes(void **state) {
    (void)state;
    reading file = {0};
    for (int version = 1; version <= 3; version++) {
        const lmb_source *source = read_made(&file, "arm.ms3d", make_arm_ms3d(version));
        assert_arm_is_bent(&file);
        assert_vec3_near(posed_box(&file, -1, 0).max, vec3(1, 2.5F, 0), 1e-5);
        assert_vec3_near(posed_joint(&file, 0, 1, "elbow"), vec3(2, 1, 0), 1e-5);
        assert_near(source->clips->frame_rate, 24, 0);
        assert_near(source->materials->color.y, 0.21404, 1e-5);
        assert_near(source->materials->color.w, 0.75, 0);
        assert_int_equal(file.warnings.count, 0);
    }
    finish(&file);
}

static void ms3d_uses_its_alpha_map(void **state) {
    (void)state;
    static const char path[] = "holes.tga";
    lmb_buffer made = make_arm_ms3d(2);
    size_t at = 0;
    while (memcmp(made.data + at, "paint", sizeof "paint") != 0) {
        at++;
    }
    /* After the name come four colours, two numbers, the mode and the colour map. */
    memcpy(made.data + at + 32 + 64 + 8 + 1 + 128, path, sizeof path);
    reading file = {0};
    read_made(&file, "holed.ms3d", made);
    assert_contains(file.warnings.text, path);
    finish(&file);
}

static void pmx_keeps_its_names_its_rest_pose_and_its_morphs(void **state) {
    (void)state;
    write_scratch("赤.tga", RED_TGA, sizeof RED_TGA - 1);
    reading file = {0};
    for (int is_utf8 = 0; is_utf8 < 2; is_utf8++) {
        const lmb_source *source = read_made(&file, "arm.pmx", make_arm_pmx(is_utf8));
        assert_string_equal(source->joints[0].name, "腕の模型");
        assert_vec3_near(posed_joint(&file, -1, 0, "左肩"), vec3(0, 0, -3), 0);
        assert_vec3_near(posed_box(&file, -1, 0).max, vec3(1, 2.5F, -3), 1e-6);
        const lmb_source_mesh *mesh = source->meshes;
        assert_true(triangle_facing(mesh, 0).z > 0 && mesh->normals[0].z == 1);
        assert_string_equal(source->morphs->name, "伸び");
        assert_int_equal(mesh->shapes->count, 1);
        assert_vec3_near(mesh->shapes->positions[0], vec3(0, 1, -2), 0);
        assert_int_equal(source->textures->image.width, 1);
        assert_true(source->materials->double_sided);
        assert_int_equal(mesh->vertex_set_count, 2);
        assert_vec3_near(vec3(mesh->vertex_sets[0].uvs->y, mesh->vertex_sets[1].uvs->x,
                              mesh->vertex_sets[1].uvs[1].x),
                         vec3(6, 7, 0), 0);
        assert_int_equal(file.warnings.count, 3);
        assert_contains(file.warnings.text, "SDEF or QDEF weights are skinned linearly");
        assert_contains(file.warnings.text, "1 morph that moves no vertices");
        assert_contains(file.warnings.text, "its IK chains are left out");

        assert_string_equal(source->joints[2].name, "左ひじ");
        source->joints[2].rest.rotation = lmb_quat_from_axis_angle(vec3(0, 0, 1), LMB_PI / 2);
        const lmb_matrix *bent = pose_joints(&file, -1, 0);
        assert_vec3_near(posed_vertex(mesh, 1, bent), vec3(0.5F, 1.5F, -3), 1e-5);
        assert_vec3_near(posed_vertex(mesh, 2, bent), vec3(-1.5F, 1, -3), 1e-5);
    }
    finish(&file);
}

static void assert_change_is_refused(const char *name, lmb_buffer made, size_t at, uint8_t byte,
                                     lmb_status code, const char *cause) {
    made.data[at] = byte;
    const lmb_bytes bytes = lmb_buffer_bytes(&made);
    reading file = {.bytes = &bytes};
    assert_fails(try_reading(&file, name), &file.error, code, cause);
    finish(&file);
    lmb_buffer_release(&made);
}

static void says_why_a_file_is_refused(void **state) {
    (void)state;
    const lmb_status damaged = LMB_ERROR_DAMAGED;
    assert_change_is_refused("a.iqm", make_arm_iqm(), 0, 'X', damaged, "does not start as an IQM");
    assert_change_is_refused("a.iqm", make_arm_iqm(), 16, 1, LMB_ERROR_UNSUPPORTED, "version 1");
    assert_change_is_refused("a.iqm", make_arm_iqm(), 23, 1, damaged, "the file is cut off");
    assert_change_is_refused("a.iqm", make_arm_iqm(), 16 + 4 * 8, 2, damaged, "no vertex 2, of 2");
    assert_change_is_refused("a.iqm", make_arm_iqm(), 16 + 4 * 15, 1, damaged, "but poses for 1");
    assert_change_is_refused("a.iqm", make_arm_iqm(), 16 + 4 * 19, 3, damaged,
                             "runs past the 3 frames");
    assert_change_is_refused("a.iqm", make_arm_iqm(), 16 + 4 * 20, 2, damaged,
                             "more channels than");
    assert_change_is_refused("a.ms3d", make_arm_ms3d(2), 0, 'X', damaged, "does not start as");
    assert_change_is_refused("a.ms3d", make_arm_ms3d(2), 10, 5, LMB_ERROR_UNSUPPORTED, "version 5");
    assert_change_is_refused("a.ms3d", make_arm_ms3d(2), 15, 9, damaged,
                             "byte 16: the file is cut off");
    assert_change_is_refused("a.ms3d", make_arm_ms3d(2), 65, 3, damaged, "no vertex 3, of 3");
    assert_change_is_refused("a.pmx", make_arm_pmx(true), 0, 'X', damaged, "does not start as");
    assert_change_is_refused("a.pmx", make_arm_pmx(true), 11, 3, damaged, "are not 1, 2 or 4");
}

/* The counts are those in the files' headers. */
static void real_files_have_their_triangles_and_clips(void **state) {
    (void)state;
    if (strstr(ASSIMP_MODELS, "NOTFOUND")) {
        skip();
    }
    reading file = {0};
    const lmb_source *source = read_model(&file, ASSIMP_MODELS "/IQM/mrfixit.iqm");
    assert_int_equal(source->joint_count, 1 + 75);
    assert_int_equal(source->meshes[0].index_count + source->meshes[1].index_count, 3 * 2988);
    assert_near(source->clips->seconds, 100 / 24.0, 1e-6);
    assert_non_null(source->textures[0].image.pixels);
    assert_int_equal(read_model(&file, ASSIMP_MODELS "/MS3D/Wuson.ms3d")->meshes->index_count,
                     3 * 3732);
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(iqm_has_its_skeleton_and_each_clip),
        cmocka_unit_test(iqm_clips_with_no_joints_play_on_the_same_tree),
        cmocka_unit_test(ms3d_keys_count_from_the_rest_pose_in_the_joints_own_axes),
        cmocka_unit_test(ms3d_uses_its_alpha_map),
        cmocka_unit_test(pmx_keeps_its_names_its_rest_pose_and_its_morphs),
        cmocka_unit_test(says_why_a_file_is_refused),
        cmocka_unit_test(real_files_have_their_triangles_and_clips),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
