#include "fixture.h"

#define THE_DIFFUSE "<diffuse>...</diffuse>"
#define IMAGE(content)                                                                             \
    "<library_effects>",                                                                           \
        "<library_images><image id='img'>" content "</image></library_images><library_effects>"
#define MAP(name, extra)                                                                           \
    "<diffuse><texture texture='" name "' texcoord='CHANNEL'>" extra "</texture></diffuse>"
#define PARAMETERS(list) "<technique sid='common'>", list "<technique sid='common'>"
#define TGA_HEX(blue_green_red) "0000020000000000 00000000 01000100 1800 " blue_green_red
#define RED_HEX TGA_HEX("0000FF")

static void an_image_is_found_as_each_version_and_exporter_names_it(void **state) {
    (void)state;
    write_scratch("maps/my red.tga", RED_TGA, sizeof RED_TGA - 1);
    static const char *const cases[][7] = {
        {IMAGE("<init_from>maps/my%20red.tga</init_from>"), THE_DIFFUSE, MAP("s", ""),
         PARAMETERS("<newparam sid='f'><surface><init_from>img</init_from></surface></newparam>"
                    "<newparam sid='s'><sampler2D><source>f</source></sampler2D></newparam>")},
        {IMAGE("<init_from>\n<ref> ./maps/my red.tga </ref></init_from>"), THE_DIFFUSE,
         MAP("s", ""),
         PARAMETERS(
             "<newparam sid='s'><sampler2D><instance_image url='#img'/></sampler2D></newparam>")},
        {IMAGE("<init_from>file:///C:/Art/maps\\my red.tga</init_from>"), THE_DIFFUSE,
         MAP("img", "")},
        {IMAGE("<data>" RED_HEX "</data>"), THE_DIFFUSE, MAP("img", "")},
        {IMAGE("<init_from><hex>" RED_HEX "</hex></init_from>"), THE_DIFFUSE, MAP("img", "")},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source *source = read_collada_hard(&file, arm_with(cases[i]));
        assert_int_equal(source->materials->color_texture, 0);
        assert_int_equal(source->textures->file.size, sizeof RED_TGA - 1);
        assert_memory_equal(source->textures->file.data, RED_TGA, sizeof RED_TGA - 1);
        assert_near(source->materials->color.z, 1, 0);
        assert_int_equal(file.warnings.count, 0);
    }
    read_collada(&file, ARM_WITH(THE_DIFFUSE, MAP("gone", "")));
    assert_contains(file.warnings.text, "\"gone\" was not found");
    finish(&file);
}

static void a_map_has_its_own_coordinates_tiling_and_wrapping(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_collada(
        &file,
        ARM_WITH(IMAGE("<data>" RED_HEX "</data>"), "</library_images>",
                 "<image id='flat'><data>" TGA_HEX("FF8080") "</data></image></library_images>",
                 THE_DIFFUSE,
                 MAP("img", "<extra><technique><wrapU>FALSE</wrapU><mirrorV>1</mirrorV><repeatU>4"
                            "</repeatU><offsetV>0.125</offsetV></technique></extra>"),
                 "</phong>",
                 "</phong><extra><technique><bump><texture texture='flat'/></bump>"
                 "<double_sided>1</double_sided></technique></extra>",
                 "<vertices", FLOATS("second", 3, "0.25 0.75 0 0 0 0 0 0 0") "<vertices", "<p>",
                 "<input semantic='TEXCOORD' source='#second' offset='1' set='3'/><p>",
                 "target='#paint'/>",
                 "target='#paint'><bind_vertex_input semantic='CHANNEL' "
                 "input_set='3'/></instance_material>"));
    assert_near(source->meshes->uvs[0].x, 1, 0);
    assert_near(source->meshes->uvs[0].y, 0.125, 0);
    assert_int_equal(source->textures[0].sampler.wrap_u, LMB_TEXTURE_CLAMP);
    assert_int_equal(source->textures[0].sampler.wrap_v, LMB_TEXTURE_MIRROR);
    assert_int_equal(source->materials->normal_texture, 1);
    assert_true(source->materials->double_sided);
    finish(&file);
}

static void a_sampler_or_an_extension_says_how_each_axis_wraps(void **state) {
    (void)state;
#define WRAPS(list)                                                                                \
    PARAMETERS("<newparam sid='s'><sampler2D><source>img</source>" list "</sampler2D></newparam>")
    static const struct {
        const char *edits[7];
        lmb_texture_wrap u, v;
    } cases[] = {
        {{WRAPS("<wrap_s>CLAMP</wrap_s><wrap_t>MIRROR</wrap_t>"), THE_DIFFUSE, MAP("s", "")},
         LMB_TEXTURE_CLAMP,
         LMB_TEXTURE_MIRROR},
        {{WRAPS("<wrap_t>BORDER</wrap_t>"), THE_DIFFUSE, MAP("s", "")},
         LMB_TEXTURE_REPEAT,
         LMB_TEXTURE_CLAMP},
        {{WRAPS(""), THE_DIFFUSE, MAP("s", "<mirrorU>true</mirrorU><wrapV>0</wrapV>")},
         LMB_TEXTURE_MIRROR,
         LMB_TEXTURE_CLAMP}};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source_sampler sampler =
            read_collada(&file, arm_with(cases[i].edits))->textures->sampler;
        assert_true(sampler.wrap_u == cases[i].u && sampler.wrap_v == cases[i].v);
    }
    finish(&file);
}

static void each_property_may_have_a_map(void **state) {
    (void)state;
#define USES(property, name) "<" property "><texture texture='" name "'/></" property ">"
    static const char *const names[] = {"a", "b", "c", "d"};
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        write_scratch(names[i], BLUE_TGA, sizeof BLUE_TGA - 1); /* which passes for normals */
    }
    reading file = {0};
    const lmb_source *source = read_collada_hard(
        &file, ARM_WITH(THE_DIFFUSE, MAP("file:a", "<rotateUV>1</rotateUV>"), "</phong>",
                        USES("bump", "file:///b") USES("emission", "c") USES(
                            "specular", "d") "<shininess><float>0</float></shininess></phong>"));
    const lmb_source_material *material = source->materials;
    const int maps[] = {material->color_texture, material->normal_texture,
                        material->emission_texture, material->specular_texture};
    for (int i = 0; i < LMB_COUNT_OF(maps); i++) {
        assert_in_range(maps[i], 0, source->texture_count - 1);
        assert_string_equal(source->textures[maps[i]].name, names[i]);
    }
    assert_contains(file.warnings.text, "the rotation of its texture is left out");
    read_collada_hard(&file, ARM_WITH("</phong>", USES("transparent", "a") "</phong>"));
    assert_int_equal(source->materials->alpha_mode, LMB_ALPHA_CUTOUT);

    read_collada(&file, ARM_WITH("1 0.5 0 1", "1 NaN 0 1 9", "</phong>",
                                 USES("emission", "") "<bump bumptype='HEIGHTFIELD'>"
                                                      "<texture texture='b'/></bump></phong>"));
    assert_int_equal(source->texture_count, 0);
    assert_vec3_near(source->materials->emission, vec3(0, 0, 0), 0);
    assert_near(source->materials->color.y, pow(0.655 / 1.055, 2.4), 1e-5); /* sRGB 0.6 */
    finish(&file);
}

static void a_property_that_is_no_number_is_refused(void **state) {
    (void)state;
#define WORD_IN(property) "<" property "><float>much</float></" property "></phong>"
    static const char *const endings[] = {WORD_IN("emission"), WORD_IN("shininess"),
                                          WORD_IN("transparent"), WORD_IN("transparency")};
    for (int i = 0; i < LMB_COUNT_OF(endings); i++) {
        assert_refused("a.dae", ARM_WITH("</phong>", endings[i]), "holds \"much\"");
    }
}

#define CLEAR(mode, color, amount)                                                                 \
    "<transparent " mode "><color>" color "</color></transparent><transparency><float>" amount     \
    "</float></transparency></phong>"

static void opacity_runs_the_way_that_its_mode_says(void **state) {
    (void)state;
    static const struct {
        const char *tool, *ending;
        float opacity;
    } cases[] = {
        {"<asset>", CLEAR("", "0 0 0 0.5", "0.5"), 0.25F},
        {"<asset>", CLEAR("opaque='RGB_ZERO'", "0.5 0.5 0.5 0", "0.5"), 0.75F},
        {"<asset>", CLEAR("opaque='RGB_ZERO'", "0 0 0 1", "1"), 1},
        {"<asset>", CLEAR("opaque='A_ONE'", "1 1 1 1", "0"), 1},
        {"<asset><contributor><authoring_tool>FBX COLLADA exporter</authoring_tool></contributor>",
         CLEAR("", "1 1 1 1", "0,2"), 0.8F},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source_material *material =
            read_collada(&file, ARM_WITH("<asset>", cases[i].tool, "</phong>", cases[i].ending))
                ->materials;
        assert_near(material->color.w, cases[i].opacity, 1e-6);
        assert_int_equal(material->alpha_mode,
                         cases[i].opacity < 1 ? LMB_ALPHA_BLEND : LMB_ALPHA_OPAQUE);
    }
    finish(&file);
}

static void numbers_may_be_parameters(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source_material *material =
        read_collada(
            &file,
            ARM_WITH(PARAMETERS("<newparam sid='glow'><float4>0 0 0.5 1</float4></newparam>"),
                     "</phong>",
                     "<emission><param ref='glow'/></emission>"
                     "<shininess><float>30</float></shininess></phong>"))
            ->materials;
    assert_near(material->color.y, 0.21404, 1e-5);
    assert_near(material->emission.z, 0.21404, 1e-5);
    assert_near(material->roughness, 0.5, 1e-6);
    finish(&file);
}

static void faces_get_the_material_that_is_bound_or_likeliest(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"symbol='slot'", "symbol='slot'", "paint"},
        {"symbol='slot'", "symbol='other'", "paint"},
        {"material='slot'", "material='bare'", "Bare"},
        {"<bind_material>...</bind_material>", "", "DefaultMaterial"},
    };
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_source *source = read_collada_hard(
            &file, ARM_WITH(cases[i][0], cases[i][1], "</library_materials>",
                            "<material id='bare' name='Bare'/></library_materials>"));
        assert_string_equal(source->materials[0].name, "Bare");
        assert_string_equal(source->materials[source->meshes->parts->material].name, cases[i][2]);
    }
    finish(&file);
}

static void any_shininess_above_0_gives_a_roughness(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_collada(
        &file, ARM_WITH("</phong>", "<shininess><float>0.5</float></shininess></phong>"));
    assert_near(source->materials[0].roughness, pow(2 / 2.5, 0.25), 1e-6);
    finish(&file);
}

static void materials_come_in_the_order_of_their_ids_and_then_of_the_file(void **state) {
    (void)state;
#define MATERIAL(id, name) "<material id='" id "' name='" name "'/>"
    reading file = {0};
    const lmb_source *source = read_unrepaired(
        &file, ARM_WITH("<material id...</material>",
                        MATERIAL("c", "5") MATERIAL("a", "0") MATERIAL("b", "3") MATERIAL("a", "1")
                            MATERIAL("b", "4") MATERIAL("a", "2")));
    for (int i = 0; i < 6; i++) {
        assert_int_equal(source->materials[i].name[0], '0' + i);
    }
    finish(&file);
}

static void faces_with_no_material_get_the_only_one_or_share_a_grey_one(void **state) {
    (void)state;
#define UNBOUND                                                                                    \
    "<bind_material>...</bind_material>", "", "</visual_scene>", (SHOWN("arm") "</visual_scene>")
    reading file = {0};
    const lmb_source *source = read_unrepaired(&file, ARM_WITH(UNBOUND));
    assert_true(source->material_count == 1 && source->meshes->parts->material == 0);
    assert_string_equal(source->materials->name, "paint");
    read_unrepaired(&file, ARM_WITH("symbol='slot'", "symbol='other'", "<material ",
                                    "<material id='a'/><material "));
    assert_int_equal(source->meshes->parts->material, 1);

    read_collada_hard(&file, ARM_WITH(UNBOUND, "<material id...</material>", ""));
    assert_true(source->material_count == 1 && source->meshes[1].parts->material == 0);
    assert_near(source->materials->color.x, pow(0.655 / 1.055, 2.4), 1e-5); /* sRGB 0.6 */
    assert_near(source->materials->color.w, 1, 0);
    assert_true(source->meshes->uvs[1].x == 0.5F && source->meshes->uvs[1].y == 0.5F);
    finish(&file);
}

static void each_shader_of_the_common_profile_is_read(void **state) {
    (void)state;
    static const char *const shaders[] = {"blinn>", "lambert>", "constant>", "other>"};
    reading file = {0};
    for (int i = 0; i < LMB_COUNT_OF(shaders); i++) {
        const lmb_source_material *material =
            read_unrepaired(&file, ARM_WITH("phong>", shaders[i], "phong>", shaders[i]))->materials;
        assert_int_equal(material->color.z == 0, i < 3);
        assert_near(material->roughness, pow(2 / 12.0, 0.25), 1e-6); /* a shininess of 10 */
    }
    finish(&file);
}

/* The weights are those of the specification. */
static void a_filter_is_as_clear_as_it_is_bright(void **state) {
    (void)state;
    reading file = {0};
    read_unrepaired(&file, ARM_WITH("</phong>", CLEAR("opaque='RGB_ONE'", "0.5 0.25 1 0", "1")));
    assert_near(file.source.materials->color.w, 0.212671 / 2 + 0.715160 / 4 + 0.072169, 1e-6);
    finish(&file);
}

static void an_image_in_hex_is_decoded_once_and_tiled_along_both_axes(void **state) {
    (void)state;
    reading file = {0};
    const lmb_source *source = read_unrepaired(
        &file, ARM_WITH(IMAGE("<data>1aF09b7</data>"), THE_DIFFUSE,
                        MAP("img", "<repeatU>2</repeatU><repeatV>3</repeatV><offsetU>0.25</"
                                   "offsetU><offsetV>0.5</offsetV>") USES("emission", "img")));
    assert_true(source->texture_count == 1 && source->materials->emission_texture == 0);
    assert_int_equal(source->textures->file.size, 3);
    assert_memory_equal(source->textures->file.data, "\x1A\xF0\x9B", 3);
    assert_true(source->meshes->uvs[1].x == 1.25F && source->meshes->uvs[1].y == -1);
    assert_string_equal(file.warnings.text, "");
    finish(&file);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_image_is_found_as_each_version_and_exporter_names_it),
        cmocka_unit_test(a_map_has_its_own_coordinates_tiling_and_wrapping),
        cmocka_unit_test(a_sampler_or_an_extension_says_how_each_axis_wraps),
        cmocka_unit_test(each_property_may_have_a_map),
        cmocka_unit_test(a_property_that_is_no_number_is_refused),
        cmocka_unit_test(opacity_runs_the_way_that_its_mode_says),
        cmocka_unit_test(numbers_may_be_parameters),
        cmocka_unit_test(faces_get_the_material_that_is_bound_or_likeliest),
        cmocka_unit_test(any_shininess_above_0_gives_a_roughness),
        cmocka_unit_test(materials_come_in_the_order_of_their_ids_and_then_of_the_file),
        cmocka_unit_test(faces_with_no_material_get_the_only_one_or_share_a_grey_one),
        cmocka_unit_test(each_shader_of_the_common_profile_is_read),
        cmocka_unit_test(a_filter_is_as_clear_as_it_is_bright),
        cmocka_unit_test(an_image_in_hex_is_decoded_once_and_tiled_along_both_axes),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
