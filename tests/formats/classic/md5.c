#include "base/buffer.h"
#include "samples.h"

#include <string.h>

static void a_mesh_opens_its_animation_and_its_shaders_image(void **state) {
    (void)state;
    write_scratch_text("pair/arm.MD5ANIM", arm_md5anim);
    write_scratch("pair/skin_d.tga", RED_TGA, sizeof RED_TGA - 1);
    reading file = {0};
    const lmb_source *source =
        read_and_run_out(&file, write_scratch_text("pair/arm.md5mesh", arm_md5mesh));
    assert_int_equal(source->clip_count, 1);
    assert_arm_is_bent(&file);
    assert_string_equal(source->clips[0].name, "arm");
    assert_near(source->clips[0].seconds, 0.5, 0);
    assert_near(source->clips[0].frame_rate, 2, 0);
    assert_int_equal(source->meshes[0].bind_count, 2);
    assert_vec3_near(source->meshes[0].normals[0], vec3(0, 0, 1), 1e-6);
    assert_int_equal(source->textures[source->materials[0].color_texture].image.width, 1);
    assert_int_equal(file.warnings.count, 0);
    finish(&file);
}

/* The file's (0.707, 0, 0), with the negative w, is a quarter turn backwards about X. It takes the
 * file's +Z to its +Y, which is our -Z. */
static void joints_are_saved_in_model_space_with_z_up(void **state) {
    (void)state;
    const char *text = edited(arm_md5mesh, "( 0 0 1 ) ( 0 0 0 )", "( 0 2 1 ) ( 0.7071068 0 0 )");
    text = edited(text, "-1 ( 0 0 0 ) ( 0 0 0 )", "-1 ( 3 0 0 ) ( 0 0.6 0 )");
    reading file = {0};
    const lmb_source *source = read_model(&file, write_scratch_text("alone/arm.md5mesh", text));
    assert_int_equal(source->clip_count, 0);
    assert_vec3_near(posed_joint(&file, -1, 0, "elbow"), vec3(0, 1, -2), 1e-5);
    assert_vec3_near(posed_vertex(source->meshes, 2, pose_joints(&file, -1, 0)), vec3(0, 1, -3.5F),
                     1e-5);
    assert_contains(file.warnings.text, "\"models/arm/skin\" was not found");
    finish(&file);
}

/* Half of (1, 1, 0), and half of (3, 0, 0) from the elbow: (0, 4, 0) once that has turned. */
static void weights_that_disagree_on_a_vertex_stay_exact(void **state) {
    (void)state;
    write_scratch_text("odd/arm.md5anim", arm_md5anim);
    reading file = {0};
    const char *text = edited(arm_md5mesh, "1 0.5 ( 1 0 0 )", "1 0.5 ( 3 0 0 )");
    const lmb_source_mesh *mesh =
        read_model(&file, write_scratch_text("odd/arm.md5mesh", text))->meshes;
    assert_vec3_near(posed_vertex(mesh, 1, pose_joints(&file, -1, 0)), vec3(2, 1, 0), 1e-5);
    assert_vec3_near(posed_vertex(mesh, 1, pose_joints(&file, 0, 0.5F)), vec3(0.5F, 2.5F, 0), 1e-5);
    finish(&file);
}

static void an_animation_alone_is_a_skeleton_with_a_clip(void **state) {
    (void)state;
    reading file = {0};
    const char *text = edited(arm_md5anim, "\"elbow\" 0 16 0", "\"elbow\" 0 2 0");
    const lmb_source *source = read_and_run_out(&file, write_scratch_text("wave.md5anim", text));
    assert_int_equal(source->mesh_count, 0);
    assert_int_equal(source->joint_count, 2);
    assert_string_equal(source->clips[0].name, "wave");
    assert_vec3_near(posed_joint(&file, 0, 0.25F, "elbow"), vec3(0, 1, -0.3535534F), 1e-6);
    finish(&file);
}

/* In whole millimetres, with Z up. */
static void put_pose(lmb_buffer *out, lmb_vec3 metres) {
    lmb_buffer_format(out, " ( %ld %ld %ld ) ( 0 0 0 )\n", lroundf(1000 * metres.x),
                      lroundf(-1000 * metres.z), lroundf(1000 * metres.y));
}

/* The mannequin's skeleton as a mesh, and as an animation that stretches every bone by a tenth. */
static void write_stretching_figure(reading *file) {
    const lmb_source *figure = read_model(file, "mannequin");
    const lmb_matrix *rest = pose_joints(file, -1, 0);
    lmb_buffer mesh = {0};
    lmb_buffer motion = {0};
    lmb_buffer_format(&mesh, "MD5Version 10 numJoints %d numMeshes 0 joints {",
                      figure->joint_count);
    lmb_buffer_format(
        &motion,
        "MD5Version 10 numFrames 1 numJoints %d frameRate 24 numAnimatedComponents 0 hierarchy {",
        figure->joint_count);
    for (int i = 0; i < figure->joint_count; i++) {
        lmb_buffer_format(&mesh, "\"%s\" %d", figure->joints[i].name, figure->joints[i].parent);
        lmb_buffer_format(&motion, "\"%s\" %d 0 0\n", figure->joints[i].name,
                          figure->joints[i].parent);
        put_pose(&mesh, lmb_matrix_column(&rest[i], 3));
    }
    lmb_buffer_text(&motion, "} baseframe {");
    for (int i = 0; i < figure->joint_count; i++) {
        const int parent = figure->joints[i].parent;
        const lmb_vec3 from = parent < 0 ? vec3(0, 0, 0) : lmb_matrix_column(&rest[parent], 3);
        put_pose(&motion, lmb_vec3_scale(lmb_vec3_sub(lmb_matrix_column(&rest[i], 3), from), 1.1F));
    }
    lmb_buffer_text(&mesh, "}");
    lmb_buffer_text(&motion, "} frame 0 { }");
    write_scratch("figure.md5mesh", mesh.data, mesh.size);
    write_scratch("stretch.md5anim", motion.data, motion.size);
    lmb_buffer_release(&mesh);
    lmb_buffer_release(&motion);
}

/* Its first frame is not another figure's rest pose, to be retargeted from. */
static void a_further_animation_plays_as_it_was_saved(void **state) {
    (void)state;
    reading file = {0};
    write_stretching_figure(&file);
    const char *clip_path = scratch_path("stretch.md5anim");
    file.desc = (lmb_import_desc){.clip_paths = &clip_path, .clip_path_count = 1};
    const lmb_source *source = read_model(&file, scratch_path("figure.md5mesh"));
    const lmb_matrix *rest = pose_joints(&file, -1, 0);
    const lmb_matrix *stretched = pose_joints(&file, 0, 0);
    for (int i = 0; i < source->joint_count; i++) {
        assert_vec3_near(lmb_matrix_column(&stretched[i], 3),
                         lmb_vec3_scale(lmb_matrix_column(&rest[i], 3), 1.1F), 10);
    }
    finish(&file);
}

static void a_fault_in_the_animation_beside_a_mesh_is_told(void **state) {
    (void)state;
    reading file = {0};
    const char *path = write_scratch_text("told/arm.md5mesh", arm_md5mesh);
    write_scratch_text("told/arm.md5anim", edited(arm_md5anim, "\"elbow\"", "\"knee\""));
    read_model(&file, path);
    assert_contains(file.warnings.text, "1 of the 2 joints of arm.md5anim match none");
    write_scratch_text("told/arm.md5anim", edited(arm_md5anim, "0.7071068", "0,7071068"));
    assert_false(try_reading(&file, path));
    assert_contains(file.error.message, "arm.md5anim: line 29: \"0,7071068\" has a decimal comma");
    finish(&file);
}

static void says_where_and_why_a_file_is_wrong(void **state) {
    (void)state;
    static const char *const meshes[][3] = {

        {"\"elbow\" 0", "\"elbow 0", "line 9: expected a closing quote"},
        {"\"elbow\" 0", "\"elbow\" 2", "line 9: the parent is 2"},
        {"numverts 3", "numverts 3000000", "line 14: the file is cut off, or too short"},
        {"vert 2", "vert 1", "line 17: vertex 1 is given twice"},
        {") 3 1", ") 3 2", "line 17: vertex 2 needs more weights"},
        {"0 0 2 1", "0 0 3 1", "line 19: a vertex index is 3"},
        {"weight 3 1", "weight 3 2", "line 24: the joint is 2"},
    };
    static const char *const animations[][3] = {
        {"frameRate 2", "frameRate 0", "line 6: the frame rate"},
        {"Components 1", "Components 300000", "line 7: the file is cut off, or too short"},
        {"0 16 0", "0 48 0", "line 11: the joints need more numbers"},
        {"0 16 0", "0 16 1", "line 11: the start index is 1"},
        {"numFrames 2", "numFrames 3", "expected frame, but the file is cut off"},
    };
    assert_refused_as(LMB_ERROR_UNSUPPORTED, "old.md5mesh", edited(arm_md5mesh, "10", "6"),
                      "line 1: this is MD5 version 6");
    for (int i = 0; i < LMB_COUNT_OF(meshes); i++) {
        assert_refused("bad.md5mesh", edited(arm_md5mesh, meshes[i][0], meshes[i][1]),
                       meshes[i][2]);
    }
    for (int i = 0; i < LMB_COUNT_OF(animations); i++) {
        assert_refused("worse.md5anim", edited(arm_md5anim, animations[i][0], animations[i][1]),
                       animations[i][2]);
    }
}

/* The file ends with the mesh again, which names its image and has a vertex with no weights. */
static void meshes_may_have_names_and_share_a_shader(void **state) {
    (void)state;
    lmb_buffer text = {0};
    const char *first =
        edited(edited(arm_md5mesh, "numMeshes 1", "numMeshes 2"), "skin", "skin.tga");
    lmb_buffer_text(&text, first);
    lmb_buffer_text(&text,
                    edited(edited(strstr(first, "mesh {"), "shader", "name \"sleeve\" shader"),
                           ") 3 1", ") 0 0"));
    write_scratch("two/skin.tga", RED_TGA, sizeof RED_TGA - 1);
    reading file = {0};
    const lmb_source *source =
        read_and_run_out(&file, write_scratch("two/arm.md5mesh", text.data, text.size));
    assert_true(source->mesh_count == 2 && source->material_count == 1);
    assert_non_null(source->textures->image.pixels);
    assert_string_equal(source->meshes[1].name, "sleeve");
    assert_vec3_near(source->meshes[1].positions[2], vec3(0, 0, 0), 0);
    finish(&file);
    lmb_buffer_release(&text);
}

static void an_animation_alone_rests_in_its_first_frame(void **state) {
    (void)state;
    reading file = {0};
    const char *text = edited(arm_md5anim, "\"elbow\" 0 16 0", "\"elbow\" 0 2 0");
    read_model(&file, write_scratch_text("wave.md5anim", edited(text, "{\n0\n}", "{\n0.25\n}")));
    assert_vec3_near(posed_joint(&file, -1, 0, "elbow"), vec3(0, 1, -0.25F), 1e-6);
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_mesh_opens_its_animation_and_its_shaders_image),
        cmocka_unit_test(joints_are_saved_in_model_space_with_z_up),
        cmocka_unit_test(weights_that_disagree_on_a_vertex_stay_exact),
        cmocka_unit_test(an_animation_alone_is_a_skeleton_with_a_clip),
        cmocka_unit_test(a_further_animation_plays_as_it_was_saved),
        cmocka_unit_test(a_fault_in_the_animation_beside_a_mesh_is_told),
        cmocka_unit_test(says_where_and_why_a_file_is_wrong),
        cmocka_unit_test(meshes_may_have_names_and_share_a_shader),
        cmocka_unit_test(an_animation_alone_rests_in_its_first_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
