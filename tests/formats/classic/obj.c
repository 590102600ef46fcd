#include "samples.h"

#define TRIANGLE "v 0 0 0\nv 1 0 0\nv 0 1 0\n"

static const lmb_source *read_text(reading *file, const char *text) {
    return read_and_run_out(file, write_scratch_text("model.obj", text));
}

static void reads_every_form_of_corner(void **state) {
    (void)state;
    static const char *const faces[] = {"f 1/1/1 2/2/1 3/3/1", "f -3/-3/-1 -2/-2/-1 -1/-1/-1",
                                        "f 1/1 2/2 3/3", "f 1/1/ 2/2/ \\\n 3/3/ # the last"};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(faces); i++) {
        const lmb_source *source = read_text(&file, edited(arm_obj, faces[0], faces[i]));
        assert_arm_is_bent(&file);
        assert_vec3_near(source->meshes[0].normals[2], vec3(0, 0, 1), 1e-6);
    }
    const lmb_source *source = read_text(&file, "f 1//1 2//1 3//1\nvn 2 0 0\n" TRIANGLE);
    assert_vec3_near(source->meshes[0].normals[2], vec3(1, 0, 0), 1e-6);
    assert_null(source->meshes[0].uvs);
    finish(&file);
}

/* A fan from the first corner would cover the notch. */
static void covers_a_concave_face_exactly(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source_mesh *mesh =
        read_text(&file, "v 0 0 0\nv 2 1 0\nv 4 0 0\nv 2 3 0\nf 1 2 3 4\n")->meshes;
    assert_int_equal(mesh->index_count, 6);
    assert_near(triangle_facing(mesh, 0).z, 4, 1e-6);
    assert_near(triangle_facing(mesh, 1).z, 4, 1e-6);
    finish(&file);
}

static void smooths_within_a_group_only(void **state) {
    (void)state;
    static const char fold[] = TRIANGLE "v 0 0 1\ns 1\nf 1 2 3\ns 1\nf 1 3 4\n";
    reading file = {0};
    const lmb_source_mesh *mesh = read_text(&file, fold)->meshes;
    assert_int_equal(mesh->vertex_count, 4);
    assert_vec3_near(mesh->normals[0], vec3(0.7071068F, 0, 0.7071068F), 1e-6);
    mesh = read_text(&file, edited(fold, "s 1", "s 2"))->meshes;
    assert_int_equal(mesh->vertex_count, 6);
    mesh = read_text(&file, edited(edited(fold, "s 1", "s off"), "s 1", "s 0"))->meshes;
    assert_int_equal(mesh->vertex_count, 6);
    assert_vec3_near(mesh->normals[3], vec3(1, 0, 0), 1e-6);
    finish(&file);
}

static void makes_a_mesh_of_each_group_and_a_part_of_each_material(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_text(
        &file, TRIANGLE "o left hand\nusemtl a\nf 1 2 3\nusemtl b\nf 1 2 3\n"
                        "g unused\ng thumb\nf 1 2 3\no left hand\nusemtl a\nf 1 2 3\nl 1 2\n");
    assert_int_equal(source->mesh_count, 2);
    assert_string_equal(source->meshes[0].name, "left hand");
    assert_int_equal(source->meshes[0].part_count, 2);
    assert_int_equal(source->meshes[0].parts[0].index_count, 6);
    assert_string_equal(source->meshes[1].name, "thumb");
    assert_string_equal(source->materials[source->meshes[1].parts[0].material].name, "b");
    assert_contains(file.warnings.text, "1 point, line or curve is left out");
    finish(&file);
}

static void reads_vertex_colours_up_to_1_or_255(void **state) {
    (void)state;
    static const char *const texts[] = {"v 0 0 0 1\nv 1 0 0 1 0.2 0\nv 0 1 0\nf 1 2 3\n",
                                        "v 0 0 0\nv 1 0 0 255 51 0\nv 0 1 0\nf 1 2 3\n"};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(texts); i++) {
        const lmb_vec4 *colors = read_text(&file, texts[i])->meshes[0].colors;
        assert_near(colors[0].z, 1, 0);
        assert_near(colors[1].x, 1, 1e-6);
        assert_near(colors[1].y, 0.033105, 1e-6); /* sRGB's 0.2 */
        assert_near(colors[2].z, 1, 0);
    }
    finish(&file);
}

static void reads_materials_with_map_options_and_spaces(void **state) {
    (void)state;
    write_scratch("looks/red 2.tga", RED_TGA, sizeof RED_TGA - 1);
    write_scratch_text("looks/my set.mtl",
                       "newmtl unused\nmap_Kd absent.png\n"
                       "newmtl Material #25\nKd 0 0 0\nKe 1\nd 0.25\nTr 0.1\nPr 0.3\nNs 9\n"
                       "map_Kd -mm 0 1 -s 2 4 1 -o 0.25 -clamp on red 2.tga\n");
    const char *text =
        edited(edited(arm_obj, "arm.mtl", "looks\\My Set.mtl"), "skin", "Material #25");
    reading file = {0};
    const lmb_source *source = read_text(&file, text);
    const lmb_source_material *material = source->materials;
    assert_string_equal(file.warnings.text, "");
    assert_near(material->color.x, 1, 0);
    assert_near(material->color.w, 0.25, 0);
    assert_int_equal(material->alpha_mode, LMB_ALPHA_BLEND);
    assert_near(material->roughness, 0.3, 1e-6);
    assert_vec3_near(material->emission, vec3(1, 1, 1), 1e-6);
    assert_int_equal(source->textures[material->color_texture].image.width, 1);
    assert_int_equal(source->textures[material->color_texture].sampler.wrap_v, LMB_TEXTURE_CLAMP);
    assert_near(source->meshes[0].uvs[1].x, 0.5 * 2 + 0.25, 0);
    assert_near(source->meshes[0].uvs[1].y, 1 - 0.5 * 4, 0);
    finish(&file);
}

static void finds_a_library_among_several_or_by_the_models_name(void **state) {
    (void)state;
    reading file = {0};
    write_scratch_text("second.mtl", arm_mtl);
    write_scratch_text("renamed.mtl", arm_mtl);
    assert_near(
        read_text(&file, edited(arm_obj, "arm.mtl", "first.mtl second.mtl"))->materials[0].color.x,
        1, 1e-6);
    assert_near(read_model(&file, write_scratch_text("renamed.obj", arm_obj))->materials[0].color.x,
                1, 1e-6);
    finish(&file);
}

static void a_fault_in_the_materials_is_only_a_warning(void **state) {
    (void)state;
    reading file = {0};
    read_text(&file, arm_obj);
    assert_contains(file.warnings.text, "material file \"arm.mtl\" was not found");
    write_scratch_text("comma.mtl", edited(arm_mtl, "0.5", "0,5"));
    const lmb_source *source = read_text(&file, edited(arm_obj, "arm.mtl", "comma.mtl"));
    assert_contains(file.warnings.text, "comma.mtl: line 2: \"0,5\" has a decimal comma");
    assert_near(source->materials[0].roughness, 0.5, 1e-6);
    read_text(&file, edited(edited(arm_obj, "arm.mtl", "comma.mtl"), "skin", "fur"));
    assert_contains(file.warnings.text, "material \"fur\" is not defined");
    finish(&file);
}

static void says_where_and_why_a_file_is_wrong(void **state) {
    (void)state;
    static const char *const cases[][2] = {
        {TRIANGLE "f 1 2 4\n\n", "line 4: a face uses vertex 4, but the file has 3"},
        {TRIANGLE "f 1 2 3\nf 4 1 2\n", "line 5: a face uses vertex 4"},
        {TRIANGLE "f 1 2 -4\n", "line 4: index -4 is out of range"},
        {TRIANGLE "f 1 2 9999999999\n", "line 4: index 9999999999 is out of range"},
        {TRIANGLE "f 0 1 2\n", "line 4: index 0 is out of range"},
        {TRIANGLE "vt 0 0\nf 1/1 2/1 3/2\n", "line 5: a face uses texture coordinate 2"},
        {TRIANGLE "f 1 2 2147483647\n", "line 4: a face uses vertex 2147483647"},
        {TRIANGLE "f 1 2 3/1/1/1\n", "line 4: expected a corner"},
        {TRIANGLE "f 1 2 /1\n", "line 4: expected a corner"},
        {TRIANGLE "f 1 2 3x\n", "line 4: expected a corner"},
        {TRIANGLE "f 1 2 3\nf 1 2", "line 5: the file is cut off"},
        {"v 0 0\nv 1 1 1\n", "line 1: expected a finite number, but the line ends"},
        {"\r\nv 0,5 0 0\r\n", "line 2: \"0,5\" has a decimal comma"},
        {"v 0 0 -1.#IND00\n", "line 1: expected a finite number"},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_refused("bad.obj", cases[i][0], cases[i][1]);
    }
    assert_refused_as(LMB_ERROR_UNSUPPORTED, "bad.obj", "v 0 0 0\n", "has no faces, only points");
    assert_refused_as(LMB_ERROR_UNSUPPORTED, "bad.obj", "Dear reader\n", "is not a Wavefront OBJ");
}

static const lmb_source_material *read_material(reading *file, const char *statements) {
    write_scratch("maps/red.tga", RED_TGA, sizeof RED_TGA - 1);
    write_scratch("maps/blue.tga", BLUE_TGA, sizeof BLUE_TGA - 1);
    write_scratch_text("maps/the arm.mtl",
                       edited("newmtl skin\n$\nnewmtl skin\nPm 0\n", "$", statements));
    const lmb_source *source =
        read_text(file, edited(arm_obj, "arm.mtl", "\"maps/the arm.mtl\" # quoted"));
    assert_string_equal(file->warnings.text, "");
    return source->materials;
}

static void reads_each_kind_of_map(void **state) {
    (void)state;
    static const char *const normals[] = {"norm blue.tga", "map_Kn blue.tga", "bump -bm 2 blue.tga",
                                          "map_Bump \"blue.tga\"", "norm blue.tga\nbump red.tga"};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(normals); i++) {
        assert_int_equal(read_material(&file, normals[i])->normal_texture, 0);
        assert_string_equal(file.source.textures->name, "blue.tga");
    }
    const lmb_source_material *material =
        read_material(&file, "map_Ke red.tga\nmap_d red.tga\nmap_Kd");
    assert_vec3_near(material->emission, vec3(1, 1, 1), 0);
    assert_int_equal(material->alpha_mode, LMB_ALPHA_CUTOUT);
    assert_memory_equal(file.source.textures[material->color_texture].image.pixels,
                        "\377\377\377\0", 4);
    finish(&file);
}

static void an_image_is_one_texture_for_each_way_that_it_wraps(void **state) {
    (void)state;
    reading file = {0};
    read_material(&file, "map_Kd red.tga\nmap_Ke red.tga");
    assert_int_equal(file.source.texture_count, 1);
    const lmb_source_material *material =
        read_material(&file, "map_Kd red.tga\nmap_Ke -clamp on red.tga");
    assert_int_equal(file.source.textures[material->color_texture].sampler.wrap_u,
                     LMB_TEXTURE_REPEAT);
    assert_int_equal(file.source.textures[material->emission_texture].sampler.wrap_u,
                     LMB_TEXTURE_CLAMP);
    finish(&file);
}

static void the_first_definition_counts_and_wholly_clear_is_solid(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source_material *material = read_material(&file, "Pm 0.5\nTr 0.25");
    assert_near(material->metalness, 0.5, 0);
    assert_near(material->color.w, 0.75, 0);
    assert_int_equal(read_material(&file, "Tr 1")->alpha_mode, LMB_ALPHA_OPAQUE);
    assert_int_equal(read_material(&file, "d 1")->alpha_mode, LMB_ALPHA_OPAQUE);
    finish(&file);
}

static void counts_what_is_not_a_face_and_takes_null_for_no_material(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source =
        read_text(&file, TRIANGLE "v 1 1 0\nv 2 1 0\nusemtl (null)\np 1\ncurv 0 1 1 2\nsurf 0 1 0 "
                                  "1 1 2 3\nf 1 2\nf 1 2 5\\\n4 3\n");
    assert_int_equal(source->meshes->index_count, 9);
    assert_string_not_equal(source->materials->name, "(null)");
    assert_contains(file.warnings.text, "4 points, lines or curves");
    finish(&file);
}

static void every_other_option_of_a_map_is_passed_over(void **state) {
    (void)state;
    reading file = {0};
    read_material(&file,
                  "map_Kd -blendu off -blendv on -bm 2 -boost 1.5 -cc off -mm 0 1 -imfchan r "
                  "-texres 64 -type sphere -t 1 2 3 -colorspace sRGB -clamp off red.tga");
    assert_string_equal(file.source.textures->name, "red.tga");
    assert_int_equal(file.source.textures->sampler.wrap_u, LMB_TEXTURE_REPEAT);
    finish(&file);
}

static void what_a_corner_leaves_out_is_zero_or_made_anew(void **state) {
    (void)state;
    static const char text[] = TRIANGLE "vt 0.25 1\nvt 0.5\nf 1/1 2/2 3/\nf 3 2/2 1";
    reading file = {0};
    assert_true(try_bytes(&file, "a.obj", text, sizeof text - 1));
    const lmb_source_mesh *mesh = file.source.meshes;
    assert_memory_equal(mesh->uvs, ((float[]){0.25F, 0, 0.5F, 1, 0, 1}), 3 * sizeof *mesh->uvs);
    assert_true(file.source.is_unitless && !mesh->colors && !*mesh->name);
    mesh = read_text(&file, TRIANGLE "f 1/7/8 2/7/8 3/7/8\n")->meshes; /* both lists are gone */
    assert_null(mesh->uvs);
    assert_vec3_near(mesh->normals[0], vec3(0, 0, 1), 0);
    mesh = read_text(&file, "v 1 2 3 1 0 0\nvt 0 0\nf 1 1 1\n")->meshes; /* it has no area */
    assert_vec3_near(mesh->positions[0], vec3(1, 2, 3), 0);
    assert_vec3_near(mesh->normals[0], vec3(0, 1, 0), 0);
    assert_true(mesh->vertex_count == 1 && mesh->uvs && mesh->colors);
    finish(&file);
}

static void each_face_of_a_mesh_has_its_own_corners(void **state) {
    (void)state;
    static const float doubled_areas[] = {1, 2, 2, -6};
    reading file = {0};
    const lmb_source_mesh *mesh =
        read_text(&file, TRIANGLE "v 2 0 0\nv 2 1 0\nv 0 3 0\nf 1 2 3\nf 1 4 5 3\nf 1 6 4\n")
            ->meshes;
    assert_int_equal(mesh->index_count, 12);
    for (int i = 0; i < 4; i++) {
        assert_near(triangle_facing(mesh, i).z, doubled_areas[i], 0);
    }
    finish(&file);
}

/* A vertex with no colour is white. A number after the colour, an alpha, is passed over. */
static void colours_count_to_255_once_one_number_reaches_2(void **state) {
    (void)state;
    reading file = {0};
    const lmb_vec4 *colors =
        read_text(&file, "v 0 0 0\nv 1 0 0 0 1.9 0.5 7\nv 0 1 0\nf 1 2 3\n")->meshes->colors;
    assert_color(colors[0], vec3(1, 1, 1), 1);
    assert_color(colors[1], vec3(0, 1, 0.21404F), 1);
    assert_color(colors[2], vec3(1, 1, 1), 1);
    colors = read_text(&file, "v 0 0 0 2 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")->meshes->colors;
    assert_color(colors[0], vec3(2 / 255.0F / 12.92F, 0, 0), 1);
    finish(&file);
}

static void a_material_lasts_until_usemtl_names_none(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source =
        read_text(&file, TRIANGLE "usemtl skin\nf 1 2 3\ng a\nusemtl\nf 1 2 3\n");
    assert_string_equal(source->materials[source->meshes[0].parts->material].name, "skin");
    assert_string_equal(source->materials[source->meshes[1].parts->material].name, "default");
    assert_string_equal(source->meshes[1].name, "a");
    finish(&file);
}

static void a_missing_library_gets_one_warning_and_only_if_it_is_needed(void **state) {
    (void)state;
    static const char *const texts[] = {
        TRIANGLE "mtllib gone.mtl\nf 1 2 3\n", TRIANGLE "usemtl a\nf 1 2 3\n",
        TRIANGLE "mtllib gone.mtl\nmtllib gone.mtl\nusemtl a\nf 1 2 3\n"};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(texts); i++) {
        read_text(&file, texts[i]);
        assert_int_equal(file.warnings.count, i == 2);
    }
    finish(&file);
}

/* Without read_material()'s check for warnings, or its failing allocations. */
static const lmb_source_material *define_material(reading *file, const char *statements) {
    write_scratch("own/red.tga", RED_TGA, sizeof RED_TGA - 1);
    write_scratch_text("own/arm.mtl", edited("newmtl skin\n$", "$", statements));
    return read_model(file, write_scratch_text("own/arm.obj", arm_obj))->materials;
}

static void a_colour_tints_its_map_unless_it_is_black(void **state) {
    (void)state;
    static const struct {
        const char *text;
        lmb_vec3 color, emission;
    } cases[] = {{"Kd 0 0 0\nKe 0 0 0", {0, 0, 0}, {0, 0, 0}},
                 {"Kd 0\nKe 0\nmap_Kd red.tga\nmap_Ke red.tga", {1, 1, 1}, {1, 1, 1}},
                 {"Kd 1 0 0\nKe 0 1 0\nmap_Kd red.tga\nmap_Ke red.tga", {1, 0, 0}, {0, 1, 0}},
                 {"Kd 0 1 0\nKe 0 0 1\nmap_Kd red.tga\nmap_Ke red.tga", {0, 1, 0}, {0, 0, 1}},
                 {"Kd 0 0 1\nKe 1 0 0\nmap_Kd red.tga\nmap_Ke red.tga", {0, 0, 1}, {1, 0, 0}},
                 {"Kd 0\nmap_Kd gone.tga", {0.6F, 0.6F, 0.6F}, {0, 0, 0}},
                 {"Kd 0\nmap_Kd \"\"", {0, 0, 0}, {0, 0, 0}}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source_material *material = define_material(&file, cases[i].text);
        assert_color(material->color, cases[i].color, 1);
        assert_vec3_near(material->emission, cases[i].emission, 1e-6);
    }
    finish(&file);
}

static void only_a_colour_maps_options_move_the_texture_coordinates(void **state) {
    (void)state;
    static const struct {
        const char *text;
        float u, v;
    } cases[] = {{"", 0.5F, 0.5F},
                 {"map_Kd red.tga", 0.5F, 0.5F},
                 {"map_Ke -s 3 3 red.tga", 0.5F, 0.5F},
                 {"map_Kd -s 3 -o 1 0.25 red.tga", 2.5F, 0.75F}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        define_material(&file, cases[i].text);
        assert_near(file.source.meshes->uvs[1].x, cases[i].u, 0);
        assert_near(file.source.meshes->uvs[1].y, 1 - cases[i].v, 0);
    }
    finish(&file);
}

static void reads_the_rarer_statements_of_a_material(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source_material *material =
        read_material(&file, "d -halo 0.25\nPr 3\nPm 3\nmap_Ks blue.tga");
    assert_vec3_near(vec3(material->color.w, material->roughness, material->metalness),
                     vec3(0.25F, 1, 1), 0);
    assert_int_equal(material->specular_texture, 0);
    assert_int_equal(define_material(&file, "map_d gone.tga")->alpha_mode, LMB_ALPHA_CUTOUT);
    finish(&file);
}

static void a_line_with_a_fault_changes_nothing_and_the_first_is_told(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source_material *material =
        define_material(&file, "Kd 1 0,5 0\nKe 1 0,5 0\nPr 0,1\nd 0,5\nNs 30\nTr 0.25\nTr "
                               "x\nmap_Kd red.tga\nmap_Ke red.tga");
    assert_color(material->color, vec3(1, 1, 1), 0.75F);
    assert_vec3_near(material->emission, vec3(1, 1, 1), 0);
    assert_near(material->roughness, 0.5, 1e-6);
    assert_int_equal(file.warnings.count, 1);
    assert_contains(file.warnings.text, "line 2:");
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(reads_every_form_of_corner),
        cmocka_unit_test(covers_a_concave_face_exactly),
        cmocka_unit_test(smooths_within_a_group_only),
        cmocka_unit_test(makes_a_mesh_of_each_group_and_a_part_of_each_material),
        cmocka_unit_test(reads_vertex_colours_up_to_1_or_255),
        cmocka_unit_test(reads_materials_with_map_options_and_spaces),
        cmocka_unit_test(finds_a_library_among_several_or_by_the_models_name),
        cmocka_unit_test(a_fault_in_the_materials_is_only_a_warning),
        cmocka_unit_test(says_where_and_why_a_file_is_wrong),
        cmocka_unit_test(reads_each_kind_of_map),
        cmocka_unit_test(an_image_is_one_texture_for_each_way_that_it_wraps),
        cmocka_unit_test(the_first_definition_counts_and_wholly_clear_is_solid),
        cmocka_unit_test(counts_what_is_not_a_face_and_takes_null_for_no_material),
        cmocka_unit_test(every_other_option_of_a_map_is_passed_over),
        cmocka_unit_test(what_a_corner_leaves_out_is_zero_or_made_anew),
        cmocka_unit_test(each_face_of_a_mesh_has_its_own_corners),
        cmocka_unit_test(colours_count_to_255_once_one_number_reaches_2),
        cmocka_unit_test(a_material_lasts_until_usemtl_names_none),
        cmocka_unit_test(a_missing_library_gets_one_warning_and_only_if_it_is_needed),
        cmocka_unit_test(a_colour_tints_its_map_unless_it_is_black),
        cmocka_unit_test(only_a_colour_maps_options_move_the_texture_coordinates),
        cmocka_unit_test(reads_the_rarer_statements_of_a_material),
        cmocka_unit_test(a_line_with_a_fault_changes_nothing_and_the_first_is_told),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
