#include "formats/m3d/rig.h"
#include "formats/shortage.h"
#include "samples.h"
#include "source/repair.h"

#include <stdio.h>
#include <string.h>

/* Reads the next words as the book's loader does, by their place. In `pattern`, "%" is a number and
 * "?" any word. */
static const char *expect_words(const char *text, const char *pattern, int times) {
    for (int i = 0; i < times; i++) {
        char wanted[64];
        int step = 0;
        for (const char *at = pattern; sscanf(at, "%63s%n", wanted, &step) == 1; at += step) {
            char word[64];
            int length = 0;
            assert_int_equal(sscanf(text, "%63s%n", word, &length), 1);
            text += length;
            if (wanted[0] == '%') {
                assert_int_equal(strspn(word, "0123456789+-.e"), strlen(word));
            } else if (wanted[0] != '?') {
                assert_string_equal(word, wanted);
            }
        }
    }
    return text;
}

/* Warnings about the writing replace those about the reading. */
static const char *write_model(reading *file) {
    const char *path = scratch_path("my hero.m3d");
    assert_true(lmb_source_repair(&file->source));
    file->warnings = (warning_log){0};
    assert_true(lmb_write_m3d(&file->source, path));
    return path;
}

static const char *written_text(reading *file) {
    return (const char *)read_whole_file(write_model(file)).data;
}

static const char *write_and_run_out(reading *file) {
    const char *path = write_model(file);
    assert_writing_can_run_out(&file->source, path);
    return path;
}

static void read_arm(reading *file) {
    write_scratch("in/skin.tga", RED_TGA, sizeof RED_TGA - 1);
    read_model(file, write_scratch_text("in/arm.m3d", arm_m3d));
}

/* Compares corner by corner, since the vertices change their order. */
static void assert_same_pose(reading *original, reading *copy, int clip, float seconds,
                             float reach) {
    const lmb_matrix *joints[] = {pose_joints(original, clip, seconds),
                                  pose_joints(copy, clip, seconds)};
    const lmb_source_mesh *whole = copy->source.meshes;
    const uint32_t *corner = whole->indices;
    for (int i = 0; i < original->source.mesh_count; i++) {
        const lmb_source_mesh *mesh = &original->source.meshes[i];
        for (int k = 0; k < mesh->index_count; k++) {
            assert_vec3_near(posed_vertex(whole, (int)*corner++, joints[1]),
                             posed_vertex(mesh, (int)mesh->indices[k], joints[0]), reach);
        }
    }
    assert_ptr_equal(corner, whole->indices + whole->index_count);
}

static void writes_the_words_that_the_books_loader_expects(void **state) {
    (void)state;
    reading file = {0};
    read_arm(&file);
    file.source.clips[0].name = "Bend it";
    const char *text = written_text(&file);
    assert_contains(file.warnings.text, "clip \"Bend it\" is written as Bend_it");
    text = expect_words(
        text,
        "***************m3d-File-Header*************** #Materials 1 #Vertices 3 "
        "#Triangles 1 #Bones 2 #AnimationClips 1 ? Ambient: % % % Diffuse: 1 % 0 Specular: % % % "
        "SpecPower: 30 Reflectivity: % % % AlphaClip: 0 Effect: ? DiffuseMap: my_hero_0.dds "
        "NormalMap: ? "
        "? SubsetID: 0 VertexStart: 0 VertexCount: 3 FaceStart: 0 FaceCount: 1 ?",
        1);
    text = expect_words(text,
                        "Position: % % 0 Tangent: 1 0 0 -1 Normal: 0 0 1 Tex-Coords: % % "
                        "BlendWeights: % % 0 0 BlendIndices: % % 0 0",
                        3);
    text = expect_words(
        text,
        "? 0 2 1 ? BoneOffset0 % % % 0 % % % 0 % % % 0 % % % 1 "
        "BoneOffset1 1 % % % % 1 % % % % 1 % % -1 % 1 ? ? -1 ? 0 ? AnimationClip Bend_it {",
        1);
    text = expect_words(text,
                        "? #Keyframes: 2 { Time: 0 Pos: % % % Scale: 1 1 1 Quat: 0 0 0 1 "
                        "Time: 0.5 Pos: % % % Scale: 1 1 1 Quat: % % % % }",
                        2);
    assert_string_equal(text, "\n\n}\n\n");
    const lmb_source *copy = read_model(&file, scratch_path("my hero.m3d"));
    assert_arm_is_bent(&file);
    assert_string_equal(file.warnings.text, "");
    assert_memory_equal(copy->textures[copy->materials[0].color_texture].image.pixels,
                        "\xFF\0\0\xFF", 4);
    assert_memory_equal(copy->textures[copy->materials[0].normal_texture].image.pixels,
                        "\x80\x80\xFF\xFF", 4);
    finish(&file);
}

static void the_mannequin_poses_the_same(void **state) {
    (void)state;
    reading original = {0};
    reading copy = {0};
    read_model(&original, "mannequin");
    read_model(&copy, write_model(&original));
    assert_same_pose(&original, &copy, -1, 0, 1e-5F);
    for (int clip = 0; clip < original.source.clip_count; clip++) {
        assert_same_pose(&original, &copy, clip, 0.37F, 1e-3F);
    }
    finish(&original);
    finish(&copy);
}

static void second_skins_rigid_meshes_and_further_roots_pose_the_same(void **state) {
    (void)state;
    static const lmb_bind other_binds[] = {{0, {{{2, 0, 0, 1}, {0, 2, 0, 0}, {0, 0, 2, 0}}}},
                                           {1, {{{0, -1, 0, 0}, {1, 0, 0, 3}, {0, 0, 1, 0}}}}};
    reading original = {0};
    reading copy = {0};
    read_arm(&original);
    lmb_source *source = &original.source;
    const lmb_source_mesh arm = source->meshes[0];
    lmb_source_add_joint(source, "prop")->rest =
        (lmb_transform){{5, 0, 0}, {0.6F, 0, 0, 0.8F}, {1, 2, 3}};
    *lmb_source_add_mesh(source, "") = arm;
    source->meshes[1].binds = other_binds;
    for (int joint = 1; joint <= 2; joint++) {
        *lmb_source_add_mesh(source, "") =
            (lmb_source_mesh){"rigid",          joint,       3, arm.positions, arm.normals,
                              .index_count = 3, arm.indices, 1, arm.parts};
    }
    read_model(&copy, write_and_run_out(&original));
    assert_same_pose(&original, &copy, 0, 0.2F, 1e-5F);
    for (int i = 0; i < copy.source.joint_count; i++) {
        assert_int_equal(copy.source.joints[i].parent < 0, i == 0);
    }
    finish(&original);
    finish(&copy);
}

static void steps_and_curves_become_lines_that_follow_them(void **state) {
    (void)state;
    static const float times[] = {0.1F, 0.25F};
    static const float steps[] = {0, 0, 0, 4, 0, 0};
    static const float curve[] = {0, 0, 0, 1, 1, 1, 0, 0, 0, 0, 0, 0, 1.2F, 1, 1, 0, 0, 0};
    reading original = {0};
    reading copy = {0};
    read_arm(&original);
    lmb_source *source = &original.source;
    assert_true(lmb_source_add_track(
        source, source->clips, 0,
        (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_STEP, 2, times, steps}));
    assert_true(lmb_source_add_track(
        source, source->clips, 1,
        (lmb_curve){LMB_CHANNEL_SCALE, LMB_INTERPOLATION_CUBIC, 2, times, curve}));
    read_model(&copy, write_model(&original));
    for (int i = 0; i <= 100; i++) {
        /* A line misses by at most the curve's greatest bend, 53.3, times (1 / 60)^2 / 8. */
        assert_same_pose(&original, &copy, 0, (float)i / 200, 2e-3F);
    }
    finish(&original);
    finish(&copy);
}

static void a_still_model_gets_no_bones_and_keeps_its_outside_under_a_mirror(void **state) {
    (void)state;
    reading file = {0};
    read_model(&file, write_scratch_text("in/arm.obj", arm_obj));
    file.source.joints[0].rest.scale.z = -1;
    const lmb_source_mesh *mesh = read_model(&file, write_model(&file))->meshes;
    assert_int_equal(mesh->bind_count, 0);
    assert_true(triangle_facing(mesh, 0).z < 0);
    assert_vec3_near(mesh->normals[0], vec3(0, 0, -1), 1e-6);
    finish(&file);
}

static void warns_past_4_weights_and_96_bones_and_of_what_is_lost(void **state) {
    (void)state;
    enum {
        BONES = 97
    };
    static const uint32_t starts[] = {0, BONES - 2, BONES - 1, BONES};
    static const lmb_vec4 colors[3];
    lmb_bind binds[BONES];
    lmb_influence influences[BONES];
    reading file = {0};
    read_arm(&file);
    lmb_source *source = &file.source;
    for (int i = 0; i < BONES; i++) {
        if (i >= source->joint_count) {
            lmb_source_add_joint(source, "more")->parent = 0;
        }
        binds[i] = (lmb_bind){i, LMB_MATRIX_IDENTITY};
        influences[i] = (lmb_influence){i, i < BONES - 2 ? 1.0F / (BONES - 2) : 1};
    }
    source->meshes[0].bind_count = BONES;
    source->meshes[0].binds = binds;
    source->meshes[0].influence_starts = starts;
    source->meshes[0].influences = influences;
    source->meshes[0].colors = colors;
    source->meshes[0].dual_quaternion_shares = (const float[3]){0};
    lmb_source_add_morph(source, "smile");
    const char *text = written_text(&file);
    assert_contains(text, "BlendWeights: 0.25 0.25 0.25 0.25");
    assert_contains(file.warnings.text, "4 weights for a vertex, so 1 vertex loses its");
    assert_contains(file.warnings.text, "97 bones");
    assert_contains(file.warnings.text, "morph targets");
    assert_contains(file.warnings.text, "vertex colours");
    assert_contains(file.warnings.text, "dual-quaternion skinning");
    assert_int_equal(file.warnings.count, 5);
    finish(&file);
}

static void morphs_are_written_at_their_rest_weights(void **state) {
    (void)state;
    static const float one[] = {1};
    reading file = {0};
    read_arm(&file);
    lmb_source *source = &file.source;
    lmb_source_add_morph(source, "reach")->rest_weight = 0.5F;
    source->meshes->shape_count = 1;
    source->meshes->shapes =
        &(lmb_source_shape){0, 1, (const uint32_t[]){2}, .positions = &(lmb_vec3){0, 3, 0}};
    const lmb_curve curve = {LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_LINEAR, 1, one, one};
    assert_true(lmb_source_add_track(source, source->clips, 0, curve));
    read_model(&file, write_model(&file));
    assert_near(posed_box(&file, 0, 0).max.y, 2.5 + 1.5, 1e-6);
    finish(&file);
}

static void every_clip_gets_a_name_of_its_own_and_a_skin_gets_a_clip(void **state) {
    (void)state;
    reading file = {0};
    read_arm(&file);
    assert_true(lmb_source_add_clip(&file.source, "Bend") && lmb_source_add_clip(&file.source, ""));
    const lmb_source_clip *clips = read_model(&file, write_and_run_out(&file))->clips;
    assert_string_equal(clips[1].name, "Bend_1");
    assert_string_equal(clips[2].name, "Take");
    file.source.clip_count = 0;
    assert_string_equal(read_model(&file, write_model(&file))->clips->name, "Rest");
    finish(&file);
}

static void a_skeleton_needs_no_mesh(void **state) {
    (void)state;
    reading file = {0};
    read_model(&file, write_scratch_text("in/arm.md5anim", arm_md5anim));
    assert_int_equal(read_model(&file, write_model(&file))->joint_count, 2);
    assert_vec3_near(posed_joint(&file, 0, 0, "Bone1"), vec3(0, 1, 0), 1e-6);
    finish(&file);
}

static void past_the_books_bones_only_those_that_move_the_skin_stay(void **state) {
    (void)state;
    reading file = {0};
    read_arm(&file);
    for (int i = 0; i < 96; i++) {
        lmb_source_add_joint(&file.source, "idle")->parent = 0;
    }
    assert_int_equal(read_model(&file, write_model(&file))->joint_count, 2);
    assert_near(posed_box(&file, 0, 0.5F).min.x, -1.5, 1e-5);
    finish(&file);
}

static void images_get_ascii_names_and_a_failed_write_says_where(void **state) {
    (void)state;
    reading file = {0};
    read_arm(&file);
    const char *path = scratch_path("h\xC3\xA9ro.m3d");
    assert_true(lmb_write_m3d(&file.source, path));
    for (const uint8_t *at = read_whole_file(path).data; *at; at++) {
        assert_in_range(*at, '\t', '~');
    }
    assert_non_null(read_model(&file, path)->textures->image.pixels);
    assert_false(lmb_write_m3d(&file.source, edited(path, ".m3d", "/no folder.m3d")));
    assert_int_equal(file.error.code, LMB_ERROR_FILE);
    assert_contains(file.error.message, "no folder.m3d");
    finish(&file);
}

static void each_finish_that_the_format_lacks_is_warned_of(void **state) {
    (void)state;
    static const char *const parts[] = {"see-through", "glowing", "unlit", "unlit", "unlit"};
    for (int i = 0; i < LMB_COUNT_OF(parts); i++) {
        reading file = {0};
        read_arm(&file);
        lmb_source_material *material = file.source.materials;
        material->alpha_mode = i == 0 ? LMB_ALPHA_BLEND : LMB_ALPHA_OPAQUE;
        material->emission.z = i == 1 ? 0.01F : 0;
        material->is_unlit = i == 2;
        material->metal_rough_texture = i == 3 ? 0 : -1;
        material->occlusion_texture = i == 4 ? 0 : -1;
        write_model(&file);
        assert_contains(file.warnings.text, parts[i]);
        assert_int_equal(file.warnings.count, 1);
        finish(&file);
    }
}

/* The mark of a DDS file's writer starts at byte 32, and its pixels at 128. */
static void only_an_image_that_limber_wrote_is_replaced(void **state) {
    (void)state;
    static const struct {
        const char *mark, *old_model;
        bool is_changed, is_longer, is_replaced;
    } cases[] = {{"limber", "", true, true, true},
                 {"gimp", "my_hero_0.dds", false, false, false},
                 {"", "my_hero_0.dds", true, true, true},
                 {"", "", false, false, true},
                 {"", "", true, false, false},
                 {"", "", false, true, false}};
    reading file = {0};
    read_arm(&file);
    const char *path = write_model(&file);
    const lmb_bytes written = read_whole_file(scratch_path("my_hero_0.dds"));
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        char old[256] = "";
        assert_in_range(written.size, 129, sizeof old - 1);
        memcpy(old, written.data, written.size);
        memset(old + 32, 0, 8);
        memcpy(old + 32, cases[i].mark, strlen(cases[i].mark));
        old[128] = (char)(old[128] ^ cases[i].is_changed);
        const char *image = write_scratch("my_hero_0.dds", old, written.size + cases[i].is_longer);
        write_scratch_text("my hero.m3d", cases[i].old_model);
        assert_int_equal(lmb_write_m3d(&file.source, path), cases[i].is_replaced);
        assert_memory_equal(read_whole_file(image).data,
                            cases[i].is_replaced ? (const void *)written.data : old, written.size);
    }
    assert_contains(file.error.message, "is in the way of a texture");
    assert_int_equal(remove(scratch_path("my_hero_0.dds")), 0);
    finish(&file);
}

static void blank_lines_set_sections_and_vertices_apart_as_in_the_books_files(void **state) {
    (void)state;
    reading file = {0};
    read_arm(&file);
    int count = 0;
    const char *text = written_text(&file);
    for (const char *at = strstr(text, "\n*"); at; at = strstr(at + 1, "\n*")) {
        count += at[-1] == '\n';
    }
    assert_int_equal(count, 7);
    assert_contains(text, "\n\nPosition:");
    finish(&file);
}

static void a_highlight_fades_as_its_material_gets_rough(void **state) {
    (void)state;
    reading file = {0};
    read_arm(&file);
    file.source.materials->roughness = 0;
    assert_contains(written_text(&file), "Specular: 0.5 0.5 0.5\n");
    file.source.materials->roughness = 1;
    assert_contains(written_text(&file), "Specular: 0 0 0\n");
    finish(&file);
}

static void names_hold_only_what_the_books_loader_can_take(void **state) {
    (void)state;
    reading file = {0};
    read_arm(&file);
    file.source.clips->name = "a\tb\nc";
    expect_words(strstr(written_text(&file), "AnimationClip "), "AnimationClip ? {", 1);
    const char *path = scratch_path("\xC4\x80\xC4\x81\xC4\x82\xC4\x9B\xC4\xB5\xC4\xB6.m3d");
    assert_true(lmb_write_m3d(&file.source, path));
    const char *name = read_model(&file, path)->textures->name;
    assert_string_equal(name + strspn(name, "abcdefghijklmnopqrstuvwxyz"), "_0.dds");
    assert_int_not_equal(name[1], name[3]);
    finish(&file);
}

static void keyframes_are_at_the_ends_at_each_key_and_before_each_jump(void **state) {
    (void)state;
    static const float values[27] = {0};
    static const struct {
        lmb_interpolation interpolation;
        float times[3];
        int count;
        float third; /* of the keyframes' times */
    } cases[] = {{LMB_INTERPOLATION_LINEAR, {0.25F, 0.5F, 0.75F}, 5, 0.5F},
                 {LMB_INTERPOLATION_LINEAR, {0.25F, 0.5F, 0.5F}, 5, 0.5F - 0x1p-25F},
                 {LMB_INTERPOLATION_STEP, {0.25F, 0.5F, 0.75F}, 7, 0.5F - 0x1p-25F},
                 {LMB_INTERPOLATION_CUBIC, {0.25F, 0.5F, 0.75F}, 3 + 2 * 15, 0.25F + 1 / 60.0F},
                 {LMB_INTERPOLATION_CUBIC, {0.25F, 0.265625F, 0.28125F}, 3 + 2 * 4, 0.25390625F}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        read_arm(&file);
        file.source.joints->rest.translation.x = 7;
        lmb_source_track track = {
            0, {LMB_CHANNEL_SCALE, cases[i].interpolation, 3, cases[i].times, values}};
        *file.source.clips = (lmb_source_clip){"shrink", 1, .track_count = 1, &track};
        const lmb_curve *curve = &read_model(&file, write_model(&file))->clips->tracks->curve;
        assert_int_equal(curve->key_count, cases[i].count);
        assert_true(curve->times[0] == 0 && curve->times[curve->key_count - 1] == 1);
        assert_near(curve->times[2], cases[i].third, 1e-7);
        assert_near(curve->values[0], 7, 0);
    }
    finish(&file);
}

/* Ten hours at 60 keyframes a second come to about 216 MB for each curve. */
static void only_curves_of_joints_can_make_a_file_too_large(void **state) {
    (void)state;
    static const float zeros[9] = {0};
    reading file = {0};
    for (int i = 0; i < 3; i++) {
        read_arm(&file);
        lmb_source *source = &file.source;
        *source->clips = (lmb_source_clip){"long", .seconds = 36000};
        const lmb_curve curve = {i == 0 ? LMB_CHANNEL_MORPH_WEIGHT : LMB_CHANNEL_SCALE,
                                 i == 1 ? LMB_INTERPOLATION_LINEAR : LMB_INTERPOLATION_CUBIC, 1,
                                 zeros, zeros};
        for (int k = 0; k < 10; k++) {
            assert_true(lmb_source_add_track(source, source->clips, 0, curve));
        }
        assert_int_equal(lmb_write_m3d(source, scratch_path("long.m3d")), i < 2);
    }
    assert_int_equal(file.error.code, LMB_ERROR_LIMIT);
    assert_contains(file.error.message, "limit of 2000 MB");
    finish(&file);
}

/* ---- The rig ---- */

static lmb_m3d_rig make_rig(reading *file) {
    lmb_m3d_rig rig;
    assert_true(lmb_m3d_make_rig(&file->source, &file->source.arena, &rig));
    return rig;
}

/* Leaves the arm's clip empty, and its mesh rigid on `joint`, or gone for -1. It has no joints. */
static lmb_source *start_rigid_arm(reading *file, int joint) {
    read_arm(file);
    lmb_source *source = &file->source;
    const lmb_source_mesh arm = *source->meshes;
    *source->meshes = (lmb_source_mesh){
        "rigid", joint, 3, arm.positions, arm.normals, .index_count = 3, arm.indices, 1, arm.parts};
    source->mesh_count = joint >= 0;
    source->joint_count = source->clips->track_count = 0;
    source->joints = NULL;
    return source;
}

static void plain_nodes_become_bones_only_above_a_bone_or_a_mesh(void **state) {
    (void)state;
    static const struct {
        int parents[4], bone, mesh_joint;
        const char *kept; /* + is an added root */
    } cases[] = {{{-1, 0, 0, 1}, -1, 3, "013"},   {{-1, 0, 0, 1}, 2, 1, "012"},
                 {{-1, 0, 0, 1}, -1, -1, "0123"}, {{-1, -1, 0, 1}, 0, 3, "+013"},
                 {{-1, -1, 0, 1}, -1, 2, "02"},   {{-1, 0, 1, 2}, -1, 0, "0"}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_source *source = start_rigid_arm(&file, cases[i].mesh_joint);
        source->clip_count = source->mesh_count;
        for (int k = 0; k < 4; k++) {
            lmb_source_joint *joint = lmb_source_add_joint(source, "");
            joint->parent = cases[i].parents[k];
            joint->kind = k == cases[i].bone ? LMB_JOINT_BONE : LMB_JOINT_NODE;
            joint->rest.translation = vec3(1, 2, (float)k);
        }
        const lmb_m3d_rig rig = make_rig(&file);
        assert_int_equal(rig.bone_count, strlen(cases[i].kept));
        for (int k = cases[i].kept[0] == '+'; k < rig.bone_count; k++) {
            const lmb_m3d_bone *bone = &rig.bones[k];
            assert_int_equal(bone->joint, cases[i].kept[k] - '0');
            assert_int_equal(k == 0 ? bone->parent : rig.bones[bone->parent].joint,
                             cases[i].parents[bone->joint]);
            const lmb_vec3 place = lmb_matrix_column(&pose_joints(&file, -1, 0)[bone->joint], 3);
            assert_vec3_near(lmb_matrix_point(&bone->offset, vec3(0, 0, 9)),
                             lmb_vec3_sub(vec3(0, 0, 9), place), 0);
        }
    }
    finish(&file);
}

static void a_skeleton_stays_whole_if_it_fits_with_an_added_root_or_has_no_mesh(void **state) {
    (void)state;
    static const struct {
        int joint_count, mesh_joint, bone_count;
    } cases[] = {{95, 0, 96}, {96, 0, 1}, {96, -1, 97}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_source *source = start_rigid_arm(&file, cases[i].mesh_joint);
        for (int k = 0; k < cases[i].joint_count; k++) {
            assert_non_null(lmb_source_add_joint(source, "root"));
        }
        const char *path = write_model(&file);
        assert_int_equal(file.warnings.count, cases[i].bone_count > 96);
        assert_int_equal(read_model(&file, path)->joint_count, cases[i].bone_count);
        assert_int_equal(file.source.clip_count, 1);
    }
    finish(&file);
}

static void only_a_skin_or_a_clip_needs_bones(void **state) {
    (void)state;
    reading file = {0};
    read_arm(&file);
    lmb_source *source = &file.source;
    source->clip_count = 0;
    source->joints[0].kind = source->joints[1].kind = LMB_JOINT_NODE;
    source->meshes->influence_starts = (const uint32_t[]){0, 1, 2, 3};
    source->meshes->influences = (const lmb_influence[]){{1, 1}, {0, 1}, {0, 1}};
    assert_int_equal(make_rig(&file).bone_count, 2);
    source->meshes->influences = (const lmb_influence[]){{0, 1}, {0, 1}, {0, 1}};
    source->meshes->bind_count = 1;
    assert_int_equal(make_rig(&file).bone_count, 1);
    read_model(&file, write_scratch_text("in/arm.obj", arm_obj));
    assert_null(strstr(written_text(&file), "BoneOffsets"));
    finish(&file);
}

/* The second mesh is the first, but for the elbow's bind. Both are 250 long. */
static void a_joint_gets_a_further_bone_only_if_its_binds_differ_visibly(void **state) {
    (void)state;
    static const lmb_vec3 positions[] = {{0, 0, 0}, {100, 100, 0}, {0, 250, 0}};
    reading file = {0};
    for (int differs = 0; differs < 2; differs++) {
        read_arm(&file);
        lmb_source *source = &file.source;
        const lmb_bind first[] = {{0, LMB_MATRIX_IDENTITY}, {1, LMB_MATRIX_IDENTITY}};
        lmb_bind second[] = {first[0], first[1]};
        second[1].joint_from_mesh.m[0][3] = differs ? 0.1F : 0.001F;
        source->meshes->positions = positions;
        source->meshes->binds = first;
        const lmb_source_mesh arm = *source->meshes;
        *lmb_source_add_mesh(source, "") = arm;
        source->meshes[1].binds = second;
        const lmb_m3d_rig rig = make_rig(&file);
        assert_int_equal(rig.bone_count, 2 + differs);
        assert_vec3_near(lmb_matrix_column(&rig.bones[1].offset, 3), vec3(0, 0, 0), 0);
        assert_int_equal(rig.vertices[5].bones[0], 1 + differs);
    }
    finish(&file);
}

static void four_weights_are_written_whole(void **state) {
    (void)state;
    reading file = {0};
    lmb_source *source = start_rigid_arm(&file, 0);
    lmb_bind binds[4];
    for (int i = 0; i < 4; i++) {
        lmb_source_add_joint(source, "")->parent = i - 1;
        binds[i] = (lmb_bind){i, LMB_MATRIX_IDENTITY};
    }
    source->meshes->bind_count = 4;
    source->meshes->binds = binds;
    source->meshes->influence_starts = (const uint32_t[]){0, 4, 5, 6};
    source->meshes->influences =
        (const lmb_influence[]){{3, 0.5F}, {0, 0.25F}, {2, 0.1875F}, {1, 0.0625F}, {0, 1}, {0, 1}};
    assert_contains(written_text(&file),
                    "BlendWeights: 0.5 0.25 0.1875 0.0625\nBlendIndices: 3 0 2 1\n");
    assert_string_equal(file.warnings.text, "");
    finish(&file);
}

static void each_subset_has_its_own_vertices_where_they_stand_at_rest(void **state) {
    (void)state;
    static const lmb_m3d_subset subsets[] = {{0, 0, 3, 0, 2}, {0, 3, 2, 2, 1}};
    static const uint32_t turned_over[] = {0, 2, 1, 1, 2, 0, 3, 4, 4};
    reading file = {0};
    lmb_source *source = start_rigid_arm(&file, 0);
    lmb_source_add_joint(source, "")->rest.scale = vec3(0.5F, 0.5F, 0.5F);
    source->meshes->index_count = 9;
    source->meshes->indices = (const uint32_t[]){0, 1, 2, 1, 0, 2, 2, 1, 1};
    source->meshes->part_count = 2;
    source->meshes->parts = (const lmb_part[]){{0, 0, 6}, {0, 6, 3}};
    const lmb_m3d_rig rig = make_rig(&file);
    assert_memory_equal(rig.subsets, subsets, sizeof subsets);
    assert_memory_equal(rig.indices, turned_over, sizeof turned_over);
    assert_vec3_near(rig.vertices[3].position, vec3(0, 1.25F, 0), 0);
    assert_near(rig.vertices[3].tangent.w, -1, 0);
    finish(&file);
}

/* A bone's offset could not undo it. */
static void a_mesh_that_is_flat_at_rest_is_saved_so_only_with_no_bones(void **state) {
    (void)state;
    reading file = {0};
    lmb_source *source = start_rigid_arm(&file, 0);
    lmb_source_add_joint(source, "")->rest.scale.y = 0;
    assert_vec3_near(make_rig(&file).vertices[1].position, vec3(1, 1, 0), 0);
    source->clip_count = 0;
    assert_vec3_near(make_rig(&file).vertices[1].position, vec3(1, 0, 0), 0);
    finish(&file);
}

static void warns_past_65536_vertices(void **state) {
    (void)state;
    enum {
        CORNERS = 65538
    };
    reading file = {0};
    lmb_source *source = start_rigid_arm(&file, 0);
    uint32_t *indices = LMB_NEW(&source->arena, uint32_t, CORNERS);
    const lmb_vec3 *zeros = LMB_NEW(&source->arena, lmb_vec3, CORNERS);
    assert_true(indices && lmb_source_add_joint(source, ""));
    source->clip_count = 0;
    *source->meshes = (lmb_source_mesh){"",      0,     CORNERS,
                                        zeros,   zeros, .index_count = CORNERS,
                                        indices, 1,     &(lmb_part){0, 0, CORNERS}};
    for (uint32_t i = 0; i < CORNERS; i++) {
        indices[i] = i % 65537;
    }
    assert_true(lmb_write_m3d(source, scratch_path("large.m3d")));
    assert_contains(file.warnings.text,
                    "has 65537 vertices, and the book's 16-bit indices reach 65536");
    indices[65536] = 0;
    file.warnings = (warning_log){0};
    assert_true(lmb_write_m3d(source, scratch_path("large.m3d")));
    assert_null(strstr(file.warnings.text, "16-bit"));
    finish(&file);
}

/* The mesh spans a unit cube, so 2e-5 of its diagonal is 3.5e-5. The second bind strays by a step
 * for each axis along which a point is on the side of one corner. */
static void binds_that_differ_visibly_at_any_one_corner_get_a_bone_each(void **state) {
    (void)state;
    static const lmb_vec3 positions[] = {{1, 1, 1}, {0, 0, 0}, {0, 0, 0}};
    reading file = {0};
    for (int i = 0; i < 2 * 8; i++) {
        const float step = i < 8 ? 1e-5F : 1.5e-5F;
        lmb_source *source = start_rigid_arm(&file, 0);
        assert_non_null(lmb_source_add_joint(source, ""));
        lmb_bind binds[] = {{0, LMB_MATRIX_IDENTITY}, {0, LMB_MATRIX_IDENTITY}};
        for (int axis = 0; axis < 3; axis++) {
            const bool is_low = i >> axis & 1;
            binds[1].joint_from_mesh.m[0][axis] += is_low ? -step : step;
            binds[1].joint_from_mesh.m[0][3] += is_low ? step : 0;
        }
        source->meshes->positions = positions;
        source->meshes->bind_count = 2;
        source->meshes->binds = binds;
        source->meshes->influence_starts = (const uint32_t[]){0, 1, 2, 3};
        source->meshes->influences = (const lmb_influence[]){{0, 1}, {1, 1}, {0, 1}};
        assert_int_equal(make_rig(&file).bone_count, i < 8 ? 1 : 2);
    }
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(writes_the_words_that_the_books_loader_expects),
        cmocka_unit_test(the_mannequin_poses_the_same),
        cmocka_unit_test(second_skins_rigid_meshes_and_further_roots_pose_the_same),
        cmocka_unit_test(steps_and_curves_become_lines_that_follow_them),
        cmocka_unit_test(a_still_model_gets_no_bones_and_keeps_its_outside_under_a_mirror),
        cmocka_unit_test(warns_past_4_weights_and_96_bones_and_of_what_is_lost),
        cmocka_unit_test(morphs_are_written_at_their_rest_weights),
        cmocka_unit_test(every_clip_gets_a_name_of_its_own_and_a_skin_gets_a_clip),
        cmocka_unit_test(a_skeleton_needs_no_mesh),
        cmocka_unit_test(past_the_books_bones_only_those_that_move_the_skin_stay),
        cmocka_unit_test(images_get_ascii_names_and_a_failed_write_says_where),
        cmocka_unit_test(each_finish_that_the_format_lacks_is_warned_of),
        cmocka_unit_test(only_an_image_that_limber_wrote_is_replaced),
        cmocka_unit_test(blank_lines_set_sections_and_vertices_apart_as_in_the_books_files),
        cmocka_unit_test(a_highlight_fades_as_its_material_gets_rough),
        cmocka_unit_test(names_hold_only_what_the_books_loader_can_take),
        cmocka_unit_test(keyframes_are_at_the_ends_at_each_key_and_before_each_jump),
        cmocka_unit_test(only_curves_of_joints_can_make_a_file_too_large),
        cmocka_unit_test(plain_nodes_become_bones_only_above_a_bone_or_a_mesh),
        cmocka_unit_test(a_skeleton_stays_whole_if_it_fits_with_an_added_root_or_has_no_mesh),
        cmocka_unit_test(only_a_skin_or_a_clip_needs_bones),
        cmocka_unit_test(a_joint_gets_a_further_bone_only_if_its_binds_differ_visibly),
        cmocka_unit_test(four_weights_are_written_whole),
        cmocka_unit_test(each_subset_has_its_own_vertices_where_they_stand_at_rest),
        cmocka_unit_test(a_mesh_that_is_flat_at_rest_is_saved_so_only_with_no_bones),
        cmocka_unit_test(warns_past_65536_vertices),
        cmocka_unit_test(binds_that_differ_visibly_at_any_one_corner_get_a_bone_each),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
