#include "formats/assimp/assimp.h"
#include "base/buffer.h"
#include "samples.h"
#include "source/evaluate.h"
#include "source/repair.h"

#include <stdio.h>
#include <string.h>

static const lmb_source *read_test_model(reading *file, const char *name) {
    static char path[1024];
    if (strstr(ASSIMP_MODELS, "NOTFOUND")) {
        skip();
    }
    snprintf(path, sizeof path, "%s/%s", ASSIMP_MODELS, name);
    return read_model(file, path);
}

/* SMD has Z up, and angles in radians about X, Y and Z. */
static void a_skin_poses_as_the_same_arm_in_other_formats(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_model(
        &file,
        write_scratch_text(
            "arm.smd",
            "version 1\nnodes\n0 \"shoulder\" -1\n1 \"elbow\" 0\nend\nskeleton\n"
            "time 0\n0 0 0 0 0 0 0\n1 0 0 1 0 0 0\ntime 10\n0 0 0 0 0 0 0\n1 0 0 1 0 -1.5707963 "
            "0\nend\n"
            "triangles\nskin.tga\n0 0 0 0 0 -1 0 0 0 1 0 1\n0 1 0 1 0 -1 0 0.5 0.5 2 0 0.5 1 0.5\n"
            "1 0 0 2.5 0 -1 0 0 1 1 1 1\nend\n"));
    const lmb_matrix *joints = pose_joints(&file, 0, 10 / 25.0F);
    assert_vec3_near(posed_vertex(source->meshes, 1, joints), vec3(0.5F, 1.5F, 0), 1e-5);
    assert_vec3_near(posed_vertex(source->meshes, 2, joints), vec3(-1.5F, 1, 0), 1e-5);
    assert_near(source->meshes[0].uvs[0].y, 1, 0);
    finish(&file);
}

/* Left-handed, so Z is negated. The elbow's second key is a quarter turn about Z of its mirror
 * image in X, moved by 3 along Z. */
static const char arm_x[] =
    "xof 0303txt 0032\nAnimTicksPerSecond { 10; }\n"
    "template SkinWeights { <6f0d123b-bad2-4167-a0d0-80224f25fabb> STRING transformNodeName; }\n"
    "Frame shoulder { FrameTransformMatrix { 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1;; }\n"
    "Frame elbow { FrameTransformMatrix { 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 1, 0, 1;; } } }\n"
    "Frame body { Mesh { 3; 0;1;0;, 1;1;0;, 0;2.5;1;; 1; 3;0, 1, 2;;\n"
    "SkinWeights { \"shoulder\"; 0; // none {\n; ; 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, "
    "1;; }\n"
    "SkinWeights { \"elbow\"; 3; 0, 1, 2; 1, 1, 1; 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, -1, 0, "
    "1;; } } }\n"
    "AnimationSet flip { Animation { { elbow } AnimationKey keys { 4; 2;\n"
    "0; 16; -1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 1, 0, 1;;,\n"
    "10; 16; 0, -1, 0, 0, -1, 0, 0, 0, 0, 0, 1, 0, 0, 1, 3, 1;;; } } }\n";

static void x_may_have_empty_weights_and_mirrored_keys(void **state) {
    (void)state;
    reading file = {.desc = {.never_fork = true}};
    read_and_run_out(&file, write_scratch_text("arm.x", arm_x));
    assert_vec3_near(posed_box(&file, 0, 0).min, vec3(-1, 1, -1), 1e-5);
    assert_vec3_near(posed_box(&file, 0, 1).min, vec3(-1.5F, 0, -4), 1e-5);
    assert_vec3_near(posed_box(&file, 0, 1).max, vec3(0, 1, -3), 1e-5);
    assert_int_equal(file.warnings.count, 0);
    read_model(&file, write_scratch_text("arm.x", edited(arm_x, "\"elbow\"", "\"knee\"")));
    assert_contains(file.warnings.text, "its bone \"knee\" is not in the file");
    finish(&file);
}

static bool serve_triangle(void *context, const char *path, lmb_file *file) {
    static const char off[] = "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n";
    (void)context;
    void *room = strcmp(path, "in a pack.off") == 0 ? lmb_file_reserve(file, sizeof off - 1) : NULL;
    return room && memcpy(room, off, sizeof off - 1);
}

static void files_come_through_the_callers_function_and_memory_can_fail(void **state) {
    (void)state;
    bool succeeded = false;
    for (long call = 1; !succeeded; call++) {
        reading file = {.desc = {.read_file = serve_triangle}, .memory = {.failing_call = call}};
        succeeded = try_reading(&file, "in a pack.off");
        assert_int_equal(file.error.code, succeeded ? LMB_OK : LMB_ERROR_MEMORY);
        finish(&file);
    }
}

static void says_why_a_file_is_refused(void **state) {
    (void)state;
    assert_refused("cut.smd", "version 1\nnodes\n0 \"shoulder\" -1\n", "is cut off");
    /* Assimp 5.2 never finishes the first, and asks for gigabytes for the second. */
    assert_refused("cut.ply", "ply\nformat ascii 1.0\nelement vertex 8\nproperty float x\n",
                   "cut.ply: ");
    reading file = {0};
    assert_false(try_reading(&file, write_scratch_text("huge.off", "OFF\n300000000 1 0\n0 0 0\n")));
    assert_contains(file.error.message, "huge.off: ");
    /* A sanitizer ends the child instead of failing the allocation, which counts as a crash. */
    assert_true(file.error.code == LMB_ERROR_LIMIT || file.error.code == LMB_ERROR_DAMAGED);
    finish(&file);
    assert_refused("short.x", "x", "short.x: ");
    assert_refused("other.xml", "<html></html>", "does not hold what a .xml file should");
    assert_refused_as(LMB_ERROR_UNSUPPORTED, "no extension", "Dear reader",
                      "is not a kind of model file");
}

/* The same creature saved in each. Its box is that of the plain numbers in its OBJ file. */
static void wuson_stands_alike_in_every_format(void **state) {
    (void)state;
    static const char *const names[] = {"B3D/WusonBlitz.b3d", "MS3D/Wuson.ms3d", "SMD/WusonSMD.smd",
                                        "PLY/Wuson.ply", "OBJ/WusonOBJ.obj"};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        assert_int_equal(read_test_model(&file, names[i])->meshes[0].index_count, 3 * 3732);
        assert_vec3_near(posed_box(&file, -1, 0).max, vec3(0.459976F, 1.515251F, 1.622242F), 1e-3);
    }
    finish(&file);
}

static void real_files_bring_their_textures_and_clips(void **state) {
    (void)state;
    reading file = {0};
    assert_int_equal(read_test_model(&file, "X/Testwuson.X")->clip_count, 3);
    assert_near(read_test_model(&file, "X/BCN_Epileptic.X")->clips[0].seconds, 15840 / 4800.0,
                1e-5);
    finish(&file);
}

/* The box of the first clip at a time, with the morphs. */
static lmb_box morphed_box(reading *file, float seconds) {
    lmb_source *source = &file->source;
    lmb_source_mesh *mesh = source->meshes;
    float weights[2];
    assert_in_range(source->morph_count, 0, 2);
    lmb_source_sample(source, source->clips, seconds, NULL, weights);
    lmb_vec3 *moved =
        lmb_arena_copy(&source->arena, mesh->positions, (size_t)mesh->vertex_count, sizeof *moved);
    for (const lmb_source_shape *shape = mesh->shapes;
         shape && shape < mesh->shapes + mesh->shape_count; shape++) {
        for (int i = 0; i < shape->count; i++) {
            lmb_vec3 *position = &moved[shape->vertices[i]];
            *position =
                lmb_vec3_add(*position, lmb_vec3_scale(shape->positions[i], weights[shape->morph]));
        }
    }
    mesh->positions = moved;
    return posed_box(file, 0, seconds);
}

/* glTF is the one format that both we and Assimp read with skins and with morphs. */
static void skins_and_morphs_agree_with_our_own_gltf_reader(void **state) {
    (void)state;
    static const char *const names[] = {
        "glTF2/glTF-Sample-Models/AnimatedMorphCube-glTF/AnimatedMorphCube.gltf",
        "glTF2/simple_skin/simple_skin.gltf"};
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        reading ours = {0};
        reading theirs = {0};
        const char *path = read_test_model(&ours, names[i])->path;
        theirs.source = lmb_source_make(path, NULL, NULL);
        lmb_references references = lmb_references_make(&theirs.desc, &theirs.source.arena);
        lmb_reader reader = {read_whole_file(path), &theirs.source, &theirs.source.arena,
                             &theirs.desc,          false,          &references};
        assert_true(lmb_read_assimp(&reader) && lmb_source_repair(&theirs.source));
        const lmb_vec3 rest_size = lmb_box_size(posed_box(&ours, -1, 0));
        const lmb_box expected = morphed_box(&ours, 1.3F);
        const lmb_box box = morphed_box(&theirs, 1.3F);
        assert_true(lmb_vec3_distance(lmb_box_size(expected), rest_size) > 0.1F);
        assert_vec3_near(box.min, expected.min, 1e-4);
        assert_vec3_near(box.max, expected.max, 1e-4);
        finish(&ours);
        finish(&theirs);
    }
}

static void text_may_be_utf16_in_either_byte_order(void **state) {
    (void)state;
    static const char off[] = "OFF\n3 1 0\n0 0 0\n1 0 0\n0 2 0\n3 0 1 2\n";
    reading file = {.desc = {.never_fork = true}};
    for (int is_big_endian = 0; is_big_endian < 2; is_big_endian++) {
        lmb_buffer wide = {0};
        lmb_buffer_text(&wide, is_big_endian ? "\xFE\xFF" : "\xFF\xFE");
        for (const char *at = off; *at; at++) {
            ((char *)lmb_buffer_extend(&wide, 2))[is_big_endian] = *at;
        }
        read_and_run_out(&file, write_scratch("wide.off", wide.data, wide.size));
        assert_vec3_near(posed_box(&file, -1, 0).max, vec3(1, 2, 0), 0);
        lmb_buffer_release(&wide);
    }
    finish(&file);
}

/* An Unreal model is a script and two files that it names. This one is a cube. */
static void the_files_beside_a_model_are_opened_in_either_process(void **state) {
    (void)state;
    for (int never_fork = 0; never_fork < 2; never_fork++) {
        reading file = {.desc = {.never_fork = never_fork}};
        const char *path = read_test_model(&file, "3D/box.uc")->path;
        assert_int_equal(file.source.meshes->index_count, 3 * 12);
        if (never_fork) { /* a process for each failure would take seconds */
            read_and_run_out(&file, path);
        }
        finish(&file);
    }
}

static void a_skeleton_alone_gets_no_mesh_made_up_for_it(void **state) {
    (void)state;
    reading file = {.desc = {.never_fork = true}};
    const lmb_source *source = read_model(
        &file,
        write_scratch_text(
            "bare.smd",
            "version 1\nnodes\n0 \"a\" -1\n1 \"b\" 0\nend\nskeleton\n"
            "time 0\n0 0 0 0 0 0 0\n1 0 0 1 0 0 0\ntime 1\n0 0 0 0 0 0 0\n1 0 0 2 0 0 0\nend\n"));
    assert_true(source->mesh_count == 0 && source->clip_count == 1);
    assert_fails(try_reading(&file, write_scratch_text("a.xml", "<html></html>")), &file.error,
                 LMB_ERROR_DAMAGED, "does not hold what a .xml file should");
    finish(&file);
}

static void the_tiling_of_a_texture_goes_into_the_coordinates(void **state) {
    (void)state;
    reading file = {.desc = {.never_fork = true}};
    const lmb_source_mesh *mesh =
        read_model(
            &file,
            write_scratch_text(
                "tiled.ac",
                "AC3Db\nMATERIAL \"m\" rgb 1 1 1 amb 0 0 0 emis 0 0 0 spec 0 0 0 shi 0 trans "
                "0\nOBJECT world\nkids 1\n"
                "OBJECT poly\ntexture \"a.png\"\ntexrep 4 4\nnumvert 3\n0 0 0\n1 0 0\n0 1 0\n"
                "numsurf 1\nSURF 0x10\nmat 0\nrefs 3\n0 0 0\n1 1 0\n2 0 1\nkids 0\n"))
            ->meshes;
    assert_near(mesh->uvs[1].x - mesh->uvs[0].x, 4, 1e-6);
    finish(&file);
}

/* Assimp reads a PLY file a megabyte at a time. */
static void a_long_file_is_read_piece_by_piece(void **state) {
    (void)state;
    lmb_buffer text = {0};
    lmb_buffer_text(&text, "ply\nformat ascii 1.0\nelement vertex 1200\nproperty float x\nproperty "
                           "float y\nproperty float z\n"
                           "element face 1\nproperty list uchar int vertex_indices\nend_header\n");
    for (int i = 0; i < 1200; i++) {
        lmb_buffer_format(&text, "%d %d%900d\n", i, i % 2, 0);
    }
    lmb_buffer_text(&text, "3 0 1198 1199\n");
    const lmb_bytes bytes = lmb_buffer_bytes(&text);
    reading file = {.bytes = &bytes, .desc = {.never_fork = true}};
    assert_vec3_near(triangle_facing(read_model(&file, "long.ply")->meshes, 0), vec3(0, 0, 1198),
                     0);
    finish(&file);
    lmb_buffer_release(&text);
}

/* A 3MF file is a zip archive, whose index is at its end. */
static void a_file_can_be_read_out_of_order(void **state) {
    (void)state;
    reading file = {.desc = {.never_fork = true}};
    assert_int_equal(read_test_model(&file, "3MF/box.3mf")->meshes->index_count, 3 * 12);
    finish(&file);
}

static int times_served;

static bool serve_and_count(void *context, const char *path, lmb_file *file) {
    (void)context;
    if (strstr(path, "texture1")) { /* its texture is missing */
        return false;
    }
    times_served++;
    const lmb_bytes bytes = read_whole_file(path);
    void *room = lmb_file_reserve(file, bytes.size);
    return room && memcpy(room, bytes.data, bytes.size);
}

/* Assimp first opens a file to see whether it is there. */
static void each_file_is_asked_for_once(void **state) {
    (void)state;
    reading file = {.desc = {.never_fork = true, .read_file = serve_and_count}};
    assert_int_equal(read_test_model(&file, "3D/box.uc")->meshes->index_count, 3 * 12);
    assert_int_equal(times_served, 3);
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_skin_poses_as_the_same_arm_in_other_formats),
        cmocka_unit_test(files_come_through_the_callers_function_and_memory_can_fail),
        cmocka_unit_test(x_may_have_empty_weights_and_mirrored_keys),
        cmocka_unit_test(says_why_a_file_is_refused),
        cmocka_unit_test(wuson_stands_alike_in_every_format),
        cmocka_unit_test(real_files_bring_their_textures_and_clips),
        cmocka_unit_test(skins_and_morphs_agree_with_our_own_gltf_reader),
        cmocka_unit_test(text_may_be_utf16_in_either_byte_order),
        cmocka_unit_test(the_files_beside_a_model_are_opened_in_either_process),
        cmocka_unit_test(a_skeleton_alone_gets_no_mesh_made_up_for_it),
        cmocka_unit_test(the_tiling_of_a_texture_goes_into_the_coordinates),
        cmocka_unit_test(a_long_file_is_read_piece_by_piece),
        cmocka_unit_test(a_file_can_be_read_out_of_order),
        cmocka_unit_test(each_file_is_asked_for_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
