#include "samples.h"

#include <string.h>

static const lmb_source *read_text(reading *file, const char *text) {
    write_scratch("skin.dds", RED_TGA, sizeof RED_TGA - 1);
    write_scratch("bumps.dds", BLUE_TGA, sizeof BLUE_TGA - 1);
    return read_and_run_out(file, write_scratch_text("arm.m3d", text));
}

static void poses_a_skin_that_is_saved_for_a_mirror(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_text(&file, arm_m3d);
    assert_arm_is_bent(&file);
    assert_true(source->is_unitless);
    assert_string_equal(source->clips[0].name, "Bend");
    assert_near(source->clips[0].seconds, 0.5, 0);
    assert_near(source->meshes[0].tangents[0].w, 1, 0); /* +Z x +X is +Y, which is up the image */
    assert_vec3_near(posed_joint(&file, -1, 0, "Bone1"), vec3(0, 1, 0), 1e-6);
    assert_near(source->materials[0].color.y, 0.21404, 1e-5); /* sRGB's half */
    assert_near(source->materials[0].roughness, 0.5, 1e-6);   /* (2 / (30 + 2))^(1/4) */
    assert_string_equal(source->textures[source->materials[0].color_texture].name, "skin.dds");
    finish(&file);
}

static void keeps_a_winding_that_agrees_with_the_normals(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_text(&file, edited(arm_m3d, "\n0 2 1", "\n0 1 2"));
    assert_arm_is_bent(&file);
    assert_near(source->meshes[0].tangents[0].w, -1, 0);
    finish(&file);
}

static void reads_the_direct3d_12_edition(void **state) {
    (void)state;
    const char *text = edited(arm_m3d, "Ambient: 1 1 1", "Name: left arm");
    text = edited(
        text,
        "Specular: 0.5 0.5 0.5\nSpecPower: 30\nReflectivity: 0 0 0\nAlphaClip: 0\nEffect: Basic",
        "Fresnel0: 0.05 0.05 0.05 Roughness: 0.25\nAlphaClip: 1\nMaterialTypeName: Skinned");
    reading file = {0};
    const lmb_source_material *material =
        read_text(&file, edited(text, " bumps.dds", ""))->materials;
    assert_arm_is_bent(&file);
    assert_string_equal(material->name, "left arm");
    assert_near(material->roughness, 0.25, 0);
    assert_int_equal(material->alpha_mode, LMB_ALPHA_CUTOUT);
    assert_near(material->alpha_cutoff, 0.1, 1e-7); /* where the book's shaders clip */
    assert_int_equal(material->normal_texture, -1);
    finish(&file);
}

static void reads_a_static_model_with_subsets_in_any_order(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_text(
        &file,
        "***m3d-File-Header***\n#Materials 2\n#Vertices 4\n#Triangles 2\n#Bones 0\n"
        "#AnimationClips 0\n***Materials***\nDiffuse: 1 0 0\nDiffuse: 0 1 0\n***SubsetTable***\n"
        "SubsetID: 0 VertexStart: 1 VertexCount: 3 FaceStart: 1 FaceCount: 1\n"
        "SubsetID: 1 VertexStart: 0 VertexCount: 3 FaceStart: 0 FaceCount: 1\n***Vertices***\n"
        "Position: 0 0 0 Tangent: 1 0 0 1 Normal: 0 0 1 Tex-Coords: 0 0\n"
        "Position: 1 0 0 Tangent: 1 0 0 1 Normal: 0 0 1 Tex-Coords: 1 0\n"
        "Position: 0 1 0 Tangent: 1 0 0 1 Normal: 0 0 1 Tex-Coords: 0 1\n"
        "Position: 1 1 0 Tangent: 1 0 0 1 Normal: 0 0 1 Tex-Coords: 1 1\n"
        "***Triangles***\n0 1 2\n3 2 1\n");
    const lmb_source_mesh *mesh = source->meshes;
    assert_true(mesh->bind_count == 0 && !mesh->binds && !mesh->influence_starts &&
                !mesh->influences);
    assert_int_equal(mesh->part_count, 2);
    assert_near(source->materials[mesh->parts[0].material].color.x, 1, 1e-6);
    assert_memory_equal(mesh->indices, ((uint32_t[]){3, 2, 1, 0, 1, 2}), 6 * sizeof(uint32_t));
    assert_int_equal(file.warnings.count, 0);
    finish(&file);
}

static void says_where_and_why_a_file_is_wrong(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"#Vertices 3", "#Vertices 30000000", "line 3: the file is cut off, or too short"},
        {"#Vertices 3", "Vertices 3", "line 3: expected a count such as #Vertices"},
        {"#Triangles 1\n#Bones 2", "", "the header counts no triangles and no bones"},
        {"***************SubsetTable*******************\nSubsetID: 0", "*\nSubset: 0",
         "line 20: expected SubsetID:"},
        {"***************AnimationClips****************", "",
         "line 56: expected the next section's banner"},
        {"BoneOffset1", "Offset1", "line 49: expected BoneOffset, but found \"Offset1\""},
        {"FaceStart: 0", "FaceStart: 1", "line 20: FaceCount is 1, which is outside 0 to 0"},
        {"Bone1: 0", "Bone1: -2", "line 53: the parent is -2"},
        {"#Triangles 1", "#Triangles -1", "line 4: there cannot be -1 triangles"},
        {"#Materials 1", "#Materials 2", "line 19: expected another material"},
        {"FaceCount: 1", "FaceCount: 2", "line 20: FaceCount is 2, which is outside 0 to 1"},
        {"0 2.5 0", "0 2,5 0", "line 37: \"2,5\" has a decimal comma"},
        {"0 2.5 0", "0 nan 0", "line 37: expected a finite number, but found \"nan\""},
        {"0 2.5 0", "0 1e39 0", "line 37: expected a finite number"},
        {"BlendIndices: 1 0", "BlendIndices: 2 0", "line 42: a blend index is 2"},
        {"\n0 2 1", "\n0 3 1", "line 45: a vertex index is 3"},
        {"Bone1: 0", "Bone1: 2", "line 53: the parent is 2"},
        {"Bone0: -1", "Bone0: 1", "Bone"}, /* a cycle */
        {"Time: 0.5", "Time: -1", "line 65: this keyframe is earlier"},
        {"\n}\n}\n", "\n}\n", "expected }, but the file is cut off"},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_refused("bad.m3d", edited(arm_m3d, cases[i][0], cases[i][1]), cases[i][2]);
    }
    assert_refused_as(LMB_ERROR_UNSUPPORTED, "other.m3d", "3DMO and so on", "is a Model 3D file");
    assert_refused_as(LMB_ERROR_UNSUPPORTED, "other.m3d", "3dmodel 1.0\n", "is a Model 3D file");
    assert_refused_as(LMB_ERROR_LIMIT, "bad.m3d", edited(arm_m3d, "#Bones 2", "#Bones 70000"),
                      "line 5: 70000 bones are more than the limit of 65535");
    assert_refused_as(LMB_ERROR_LIMIT, "bad.m3d", "#Triangles 44739243", "limit of 44739242");
    assert_refused("bad.m3d",
                   "#Triangles 1 #Materials 2\n*\nName: first Name: second\n*\n"
                   "SubsetID: 0 VertexStart: 0 VertexCount: 3 FaceStart: 0 FaceCount: 1\n"
                   "SubsetID: 1 VertexStart: 0 VertexCount: 3 FaceStart: 0 FaceCount: 1\n",
                   "line 6: FaceCount is 1, which is outside 0 to 0");
    assert_refused("other.m3d", "Dear reader", "this is not text M3D");
    assert_refused_as(LMB_ERROR_UNSUPPORTED, "letter.doc", "Dear reader",
                      "is not a kind of model file");
}

static void triangles_in_no_subset_get_a_warning(void **state) {
    (void)state;
    reading file = {0};
    const char *text =
        edited(edited(arm_m3d, "#Triangles 1", "#Triangles 2"), "\n0 2 1", "\n0 2 1\n1 1 1");
    assert_int_equal(read_text(&file, text)->meshes->index_count, 3);
    assert_contains(file.warnings.text, "1 triangle is in no subset");
    finish(&file);
}

static void reads_the_spellings_of_other_exporters(void **state) {
    (void)state;
    const char *text = edited(strchr(arm_m3d, '#'), "DiffuseMap", "MaterialName: arm\nAlbedoMap");
    reading file = {0};
    const lmb_source *source = read_text(&file, edited(text, "Bend\n{", "Bend it {"));
    assert_arm_is_bent(&file);
    assert_string_equal(source->materials->name, "arm");
    assert_string_equal(source->textures[source->materials->color_texture].name, "skin.dds");
    assert_string_equal(source->clips->name, "Bend it");
    finish(&file);
}

static void banners_labels_and_names_are_spelled_freely(void **state) {
    (void)state;
    static const char *const edits[][3] = {
        {"***************SubsetTable*******************", "*", "Bend"},
        {"***************SubsetTable*******************", "*Subsets", "Bend"},
        {"#Bones 2", "#Bones 2\n#Made by Me", "Bend"},
        {"BoneOffset1", "BoneOffset", "Bend"},
        {"Effect: Basic", "Effect: Diffuse\nX 1", "Bend"},
        {"Bend\n{\n", "A b{", "A b"},
        {"Bend\n{", "{", ""}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(edits); i++) {
        const char *text = edited(arm_m3d, edits[i][0], edits[i][1]);
        assert_true(try_bytes(&file, "arm.m3d", text, strlen(text)));
        assert_arm_is_bent(&file);
        assert_string_equal(file.source.clips->name, edits[i][2]);
    }
    const lmb_source_material *material =
        read_text(&file, edited(arm_m3d, "Effect: Basic", "Name: a b : Roughness: 3"))->materials;
    assert_string_equal(material->name, "a b");
    assert_near(material->roughness, 1, 0);
    assert_false(
        try_bytes(&file, "arm.m3d", arm_m3d, (size_t)(strstr(arm_m3d, "Bend") + 4 - arm_m3d)));
    finish(&file);
}

/* The vertices' normals are +Z. The triangles have no material, and nothing follows them. */
static lmb_buffer make_triangles(int with, int against, int flat) {
    static const char *const places[] = {"0 0 0", "0.5 0 0", "0 0.5 0"};
    lmb_buffer text = {0};
    lmb_buffer_format(&text, "#Vertices 3 #Triangles %d\n*\n*\n*\n", with + against + flat);
    for (int i = 0; i < 3; i++) {
        lmb_buffer_format(&text, "Position: %s Tangent: 1 0 0 1 Normal: 0 0 1 Tex-Coords: 0 0\n",
                          places[i]);
    }
    lmb_buffer_text(&text, "*");
    for (int i = 0; i < with + against + flat; i++) {
        lmb_buffer_text(&text, i < with ? "\n0 1 2" : i < with + against ? "\n0 2 1" : "\n0 0 0");
    }
    return text;
}

static void triangles_are_turned_over_only_if_most_disagree_with_their_normals(void **state) {
    (void)state;
    static const int counts[][3] = {{1, 1, 0}, {1, 1, 1}, {1, 2, 2}, {2, 1, 200}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(counts); i++) {
        const int *own = counts[i];
        const lmb_source_mesh *mesh =
            read_buffer(&file, "a.m3d", make_triangles(own[0], own[1], own[2]))->meshes;
        const float sign = own[1] > own[0] ? -1 : 1;
        assert_int_equal(mesh->index_count, 3 * (own[0] + own[1] + own[2]));
        assert_near(triangle_facing(mesh, 0).z, 0.25F * sign, 0);
        assert_near(mesh->tangents[0].w, sign, 0);
    }
    finish(&file);
}

static void the_rest_pose_undoes_each_bones_offset(void **state) {
    (void)state;
    reading file = {0};
    read_text(&file, edited(arm_m3d, "0 0 1 0 0 0 0 1\n", "0 0 1 0 2 3 4 1\n"));
    assert_vec3_near(posed_joint(&file, -1, 0, "Bone0"), vec3(-2, -3, -4), 1e-6);
    assert_vec3_near(posed_joint(&file, -1, 0, "Bone1"), vec3(0, 1, 0), 1e-6);
    finish(&file);
}

static void a_bone_may_have_no_keyframe_one_or_two_at_once(void **state) {
    (void)state;
    reading file = {0};
    for (int count = 0; count < 3; count++) {
        lmb_buffer text = {0};
        lmb_buffer_format(
            &text,
            "#Vertices 1 #Bones 1 #AnimationClips 1\n*\n*\n*\n"
            "Position: 0 0 0 Tangent: 1 0 0 1 Normal: 0 0 1 Tex-Coords: 0 0\n"
            "BlendWeights: 1 0 0 0 BlendIndices: 0 0 0 0\n*\n*\n"
            "BoneOffset0 1 0 0 0 0 1 0 0 0 0 1 0 0 0 0 1\n*\nParentIndexOfBone0: -1\n*\n"
            "AnimationClip Jump { Bone0 #Keyframes: %d {",
            count);
        for (int i = 1; i <= count; i++) {
            lmb_buffer_format(&text, " Time: 1 Pos: %d 0 0 Scale: 1 1 1 Quat: 0 0 0 1", i);
        }
        lmb_buffer_text(&text, "}}");
        const lmb_source *source = read_buffer(&file, "a.m3d", text);
        assert_true(source->clips->between_keys);
        assert_near(posed_vertex(source->meshes, 0, pose_joints(&file, 0, 2)).x, count, 0);
    }
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(poses_a_skin_that_is_saved_for_a_mirror),
        cmocka_unit_test(keeps_a_winding_that_agrees_with_the_normals),
        cmocka_unit_test(reads_the_direct3d_12_edition),
        cmocka_unit_test(reads_a_static_model_with_subsets_in_any_order),
        cmocka_unit_test(says_where_and_why_a_file_is_wrong),
        cmocka_unit_test(triangles_in_no_subset_get_a_warning),
        cmocka_unit_test(reads_the_spellings_of_other_exporters),
        cmocka_unit_test(banners_labels_and_names_are_spelled_freely),
        cmocka_unit_test(triangles_are_turned_over_only_if_most_disagree_with_their_normals),
        cmocka_unit_test(the_rest_pose_undoes_each_bones_offset),
        cmocka_unit_test(a_bone_may_have_no_keyframe_one_or_two_at_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
