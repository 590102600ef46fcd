#include "base/buffer.h"
#include "samples.h"
#include "source/evaluate.h"

#include <stdio.h>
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
        {"numJoints 2", "numJoints 0", "line 5: a mesh needs a joint"},
        {"\"elbow\" 0", "\"elbow\" -2", "line 9: the parent is -2, which is outside -1 to 1"},
        {"vert 2", "vert 3", "line 17: the vertex's number is 3, which is outside 0 to 2"},
        {"weight 3", "weight 4", "line 24: the weight's number is 4, which is outside 0 to 3"},
        {"a test\"", "a test", "line 2: expected a closing quote"},
        {"\"elbow\" 0", "\"elbow 0", "line 9: expected a closing quote"},
        {"\"elbow\" 0", "\"elbow\" 2", "line 9: the parent is 2"},
        {"numverts 3", "numverts 3000000", "line 14: the file is cut off, or too short"},
        {"vert 2", "vert 1", "line 17: vertex 1 is given twice"},
        {") 3 1", ") 3 2", "line 17: vertex 2 needs more weights"},
        {"0 0 2 1", "0 0 3 1", "line 19: a vertex index is 3"},
        {"weight 3 1", "weight 3 2", "line 24: the joint is 2"},
    };
    static const char *const animations[][3] = {
        {"numFrames 2", "numFrames 0", "line 5: an animation needs a frame and a joint"},
        {"numJoints 2", "numJoints 0", "line 5: an animation needs a frame and a joint"},
        {"0 16 0", "2 16 0", "line 11: the parent is 2, which is outside -1 to 1"},
        {"0 16 0", "0 64 0", "line 11: the set of flags is 64, which is outside 0 to 63"},
        {"0 16 0", "0 16 -1", "line 11: the start index is -1"},
        {"-1 0 0", "-1 0 -2", "line 10: the start index is -2"},
        {"frameRate 2", "frameRate 0", "line 6: the frame rate"},
        {"Components 1", "Components 300000", "line 7: the file is cut off, or too short"},
        {"0 16 0", "0 48 0", "line 11: the joints need more numbers"},
        {"0 16 0", "0 16 1", "line 11: the start index is 1"},
        {"numFrames 2", "numFrames 3", "expected frame, but the file is cut off"},
    };
    assert_refused_as(LMB_ERROR_UNSUPPORTED, "old.md5mesh", edited(arm_md5mesh, "10", "6"),
                      "line 1: this is MD5 version 6");
    assert_refused_as(LMB_ERROR_UNSUPPORTED, "old.md5mesh", "MD5Version 0", "version 0, and only");
    assert_refused_as(LMB_ERROR_LIMIT, "big.md5mesh",
                      edited(arm_md5mesh, "numtris 1", "numtris 44739243"),
                      "more than the limit of 44739242");
    assert_refused(
        "line.md5mesh",
        "MD5Version 10 numJoints 1 numMeshes 1 joints { a -1 ( 0 0 0 ) ( 0 0 0 ) } mesh { "
        "shader a numverts 2 vert 0 ( 0 0 ) 0 0 vert 0 ( 0 0 ) 0 0 numtris 0 }",
        "line 1: vertex 0 is given twice");
    assert_refused("cut.md5anim",
                   "MD5Version 10 numFrames 1 numJoints 1 frameRate 1 numAnimatedComponents 0 "
                   "hierarchy { a -1 0 0 } bounds { ( 0",
                   "expected baseframe, but the file is cut off");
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
    assert_color(source->materials->color, vec3(1, 1, 1), 1);
    assert_int_equal(source->materials->alpha_mode, LMB_ALPHA_CUTOUT);
    assert_string_equal(source->meshes[0].name, "skin");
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

/* In frame f, number i is (i + 1) / 100 + f / 10. The first joint's own start at the second. */
static lmb_buffer make_animation(int flags) {
    lmb_buffer text = {0};
    lmb_buffer_format(
        &text,
        "MD5Version 10 numFrames 3 numJoints 3 frameRate 0.5 numAnimatedComponents 7\n"
        "hierarchy { a -1 %d 1 b 0 0 -1 c 0 0 99 } baseframe { ( 1 2 3 ) ( 0.4 0.5 0.6 )\n"
        "( 0 0 0 ) ( 0 0 0 ) ( 0 0 0 ) ( 0 0 0 ) }",
        flags);
    for (int frame = 0; frame < 3; frame++) {
        lmb_buffer_format(&text, "frame %d {", frame);
        for (int i = 0; i < 7; i++) {
            lmb_buffer_format(&text, " 0.%d%d", frame, i + 1);
        }
        lmb_buffer_text(&text, "}");
    }
    return text;
}

static lmb_transform animated_joint(int flags, int frame) {
    float v[] = {1, 2, 3, 0.4F, 0.5F, 0.6F};
    for (int i = 0, next = 2; i < 6; i++) {
        v[i] = flags & 1 << i ? (float)(10 * frame + next++) / 100 : v[i];
    }
    const float w = -sqrtf(1 - v[3] * v[3] - v[4] * v[4] - v[5] * v[5]);
    return (lmb_transform){{v[0], v[2], -v[1]}, {v[3], v[5], -v[4], w}, {1, 1, 1}};
}

static void each_flag_takes_the_next_number_of_the_frame(void **state) {
    (void)state;
    reading file = {0};
    for (int flags = 0; flags < 64; flags++) {
        const lmb_source *source = read_buffer(&file, "a.md5anim", make_animation(flags));
        assert_true(source->is_unitless && source->clips->between_keys);
        assert_int_equal(source->clips->tracks[0].curve.key_count, flags % 8 ? 3 : 1);
        assert_int_equal(source->clips->tracks[1].curve.key_count, flags / 8 ? 3 : 1);
        for (int frame = 0; frame < 3; frame++) {
            lmb_transform locals[3];
            lmb_source_sample(source, source->clips, 2 * (float)frame, locals, NULL);
            assert_same_transform(locals[0], animated_joint(flags, frame));
        }
    }
    finish(&file);
}

/* Each letter is a root. The animation puts its joint i at 1 + i along X. */
static void read_with_joints(reading *file, const char *of_mesh, const char *of_animation) {
    lmb_buffer text = {0};
    lmb_buffer_format(
        &text,
        "MD5Version 10 numFrames 1 numJoints %zu frameRate 1 numAnimatedComponents 0 hierarchy {",
        strlen(of_animation));
    for (const char *name = of_animation; *name; name++) {
        lmb_buffer_format(&text, " %c -1 0 0", *name);
    }
    lmb_buffer_text(&text, "} baseframe {");
    for (int i = 0; of_animation[i]; i++) {
        lmb_buffer_format(&text, "( %d 0 0 ) ( 0 0 0 )", 1 + i);
    }
    lmb_buffer_text(&text, "} frame 0 { }");
    write_scratch("names.md5anim", text.data, text.size);
    text.size = 0;
    lmb_buffer_format(&text, "MD5Version 10 numJoints %zu numMeshes 0 joints {", strlen(of_mesh));
    for (const char *name = of_mesh; *name; name++) {
        lmb_buffer_format(&text, " %c -1 ( 0 0 0 ) ( 0 0 0 )", *name);
    }
    lmb_buffer_text(&text, "}");
    read_buffer(file, "names.md5mesh", text);
}

static void an_animations_joints_are_matched_by_place_and_then_by_name(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"ab", "ba", "21"}, {"aa", "aa", "12"}, {"a", "ba", "2"}, {"ab", "b", "01"}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        read_with_joints(&file, cases[i][0], cases[i][1]);
        assert_int_equal(file.source.joint_count, strlen(cases[i][0]));
        for (int k = 0; k < file.source.joint_count; k++) {
            assert_near(lmb_matrix_column(&pose_joints(&file, 0, 0)[k], 3).x, cases[i][2][k] - '0',
                        0);
        }
    }
    finish(&file);
}

static void a_joint_may_come_before_its_parent_and_is_never_scaled(void **state) {
    (void)state;
    reading file = {0};
    const char *text = "MD5Version 10 numJoints 2 numMeshes 0 joints {\n"
                       "hand 1 ( 1 2 3 ) ( 0.3 0.7 0.2 ) arm -1 ( 4 0 0 ) ( 0.1 0.5 0.4 ) }";
    const lmb_source *source = read_model(&file, write_scratch_text("late.md5mesh", text));
    assert_vec3_near(posed_joint(&file, -1, 0, "hand"), vec3(1, 3, -2), 1e-5);
    assert_vec3_near(source->joints[1].rest.scale, vec3(1, 1, 1), 0);
    finish(&file);
}

/* The middle vertex has weights that put it at (1, 1, 0) and at (3, 5, -6). */
static void a_vertex_is_the_mean_of_its_positive_weights_or_else_at_its_first(void **state) {
    (void)state;
    static const struct {
        const char *first, *second;
        float share; /* of the second */
    } cases[] = {{"0 3 (", "1 1 ( 3 6 4 )", 0.25F},
                 {"0 0.125 (", "1 0.375 ( 3 6 4 )", 0.75F},
                 {"0 -1 (", "1 0.5 ( 3 6 4 )", 1},
                 {"0 0 (", "1 0 ( 3 6 4 )", 0}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const char *text = edited(edited(arm_md5mesh, "0 0.5 (", cases[i].first), "1 0.5 ( 1 0 0 )",
                                  cases[i].second);
        text = edited(text, "3 1 1 (", "3 1 0 (");
        const lmb_source_mesh *mesh =
            read_model(&file, write_scratch_text("mean.md5mesh", text))->meshes;
        const lmb_vec3 expected = lmb_vec3_lerp(vec3(1, 1, 0), vec3(3, 5, -6), cases[i].share);
        assert_vec3_near(mesh->positions[1], expected, 1e-5);
        assert_vec3_near(mesh->positions[2], vec3(0, 2.5F, 0), 1e-6);
        for (uint32_t k = mesh->influence_starts[1];
             cases[i].share > 0 && k < mesh->influence_starts[2]; k++) {
            const lmb_bind *bind = &mesh->binds[mesh->influences[k].bind];
            assert_vec3_near(lmb_matrix_point(&bind->joint_from_mesh, expected),
                             bind->joint == 0 ? vec3(1, 1, 0) : vec3(3, 4, -6), 1e-5);
        }
    }
    finish(&file);
}

/* The first vertex makes the mesh `size` large. The two weights of the next are `gap` apart, and
 * the second of them has 1 part in 10. */
static int count_binds(const char *size, const char *gap) {
    char text[512];
    snprintf(text, sizeof text,
             "MD5Version 10 numJoints 1 numMeshes 1 joints { a -1 ( 0 0 0 ) ( 0 0 0 ) } mesh { "
             "shader \"\" "
             "numverts 2 vert 0 ( 0 0 ) 0 1 vert 1 ( 0 0 ) 1 2 numtris 1 tri 0 0 1 1 numweights 3 "
             "weight 0 0 1 ( %s 0 0 ) weight 1 0 0.9 ( 0 0 0 ) weight 2 0 0.1 ( 0 %s 0 ) }",
             size, gap);
    reading file = {0};
    const int count =
        read_model(&file, write_scratch_text("gap.md5mesh", text))->meshes->bind_count;
    finish(&file);
    return count;
}

static void weights_that_differ_only_by_rounding_share_a_bind(void **state) {
    (void)state;
    assert_int_equal(count_binds("0", "0"), 1);
    assert_int_equal(count_binds("100", "0.1"), 1);
    assert_int_equal(count_binds("100", "0.4"), 3);
    assert_int_equal(count_binds("0.01", "0.0001"), 3);
}

/* The second mesh meets the joints in the other order, and the third has no weights. */
static void each_mesh_has_its_own_triangles_and_binds(void **state) {
    (void)state;
    lmb_buffer text = {0};
    lmb_buffer_text(&text, edited(arm_md5mesh, "numMeshes 1", "numMeshes 3"));
    lmb_buffer_text(
        &text,
        "mesh { shader \"\" numverts 3 vert 0 ( 0 0 ) 0 1 vert 1 ( 0 0 ) 1 1 vert 2 ( 0 0 ) 2 1\n"
        "numtris 2 tri 0 0 1 2 tri 1 1 0 2 numweights 3\n"
        "weight 0 1 1 ( 0 0 0 ) weight 1 0 1 ( 1 0 0 ) weight 2 0 1 ( 0 1 0 ) }\n"
        "mesh { shader \"\" numverts 1 vert 0 ( 0 0 ) 0 0 numtris 1 tri 0 0 0 0 numweights 0 }");
    reading file = {0};
    const lmb_source *source = read_buffer(&file, "three.md5mesh", text);
    const lmb_source_mesh *second = &source->meshes[1];
    assert_int_equal(second->index_count, 6);
    assert_memory_equal(second->indices, ((uint32_t[]){2, 1, 0, 2, 0, 1}), 6 * sizeof(uint32_t));
    assert_int_equal(second->bind_count, 2);
    assert_true(weight_on(second, 0, 1) == 1 && weight_on(second, 1, 0) == 1);
    assert_true(source->meshes[2].bind_count == 0 && !source->meshes[2].binds);
    assert_int_equal(source->materials->alpha_mode, LMB_ALPHA_OPAQUE); /* its image is missing */
    finish(&file);
}

/* Each of the vertices, which have a line each, uses all 32 weights. */
static lmb_buffer share_weights(int vertex_count) {
    lmb_buffer text = {0};
    lmb_buffer_format(&text,
                      "MD5Version 10 numJoints 1 numMeshes 1 joints { a -1 ( 0 0 0 ) ( 0 0 0 ) } "
                      "mesh { shader \"\" numverts %d ",
                      vertex_count);
    for (int i = 0; i < vertex_count; i++) {
        lmb_buffer_format(&text, "vert %d ( 0 0 ) 0 32\n", i);
    }
    lmb_buffer_text(&text, "numtris 1 tri 0 0 1 2 numweights 32\n");
    for (int i = 0; i < 32; i++) {
        lmb_buffer_format(&text, "weight %d 0 0.03125 ( 0 0 0 )\n", i);
    }
    lmb_buffer_text(&text, "}");
    return text;
}

static void weights_may_be_used_16_times_for_each_vertex_and_weight(void **state) {
    (void)state;
    reading file = {0};
    assert_int_equal(read_buffer(&file, "a.md5mesh", share_weights(32))->mesh_count, 1);
    assert_fails(try_buffer(&file, "a.md5mesh", share_weights(33)), &file.error, LMB_ERROR_LIMIT,
                 "line 33: the vertices share their weights past the limit of 1040 uses");
    finish(&file);
}

static void memory_may_run_out_while_the_text_is_decoded(void **state) {
    (void)state;
    reading file = {0};
    const char *path =
        write_scratch_text("latin.md5anim", edited(arm_md5anim, "elbow", "\xE9lbow"));
    assert_string_equal(read_and_run_out(&file, path)->joints[1].name, "\xC3\xA9lbow");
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
        cmocka_unit_test(each_flag_takes_the_next_number_of_the_frame),
        cmocka_unit_test(an_animations_joints_are_matched_by_place_and_then_by_name),
        cmocka_unit_test(a_joint_may_come_before_its_parent_and_is_never_scaled),
        cmocka_unit_test(a_vertex_is_the_mean_of_its_positive_weights_or_else_at_its_first),
        cmocka_unit_test(weights_that_differ_only_by_rounding_share_a_bind),
        cmocka_unit_test(each_mesh_has_its_own_triangles_and_binds),
        cmocka_unit_test(weights_may_be_used_16_times_for_each_vertex_and_weight),
        cmocka_unit_test(memory_may_run_out_while_the_text_is_decoded),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
