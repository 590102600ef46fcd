#include "fbx/fixture.h"

#include <stdio.h>
#include <string.h>

#define MATERIAL(id, name, list) OBJECT("Material", id, name, "", PROPERTIES(list))
#define TEXTURE(id, path, list)                                                                    \
    OBJECT("Texture", id, "", "", FIELD("RelativeFilename", path) PROPERTIES(list))

static void polygons_are_sorted_into_parts_by_material(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects =
            LIST(MESH("", SQUARE ELEMENT("Material", "ByPolygon", "IndexToDirect",
                                         ARRAY("Materials", "1,0"))),
                 MATERIAL(3, "glass",
                          LIST(P("DiffuseColor", "1,0.5,0"), P("DiffuseFactor", "0.5"),
                               P("TransparencyFactor", "0.75"), P("Shininess", "30"))),
                 MATERIAL(4, "gold",
                          LIST(P("DiffuseColor", "0,0,0"), P("Maya|base_color", "1,0.75,0"),
                               P("Maya|metallic", "1"), P("Maya|roughness", "0.25"),
                               P("Maya|emissive", "1,0,0"), P("Maya|emissive_intensity", "0.5")))),
        .links = LIST(MESH_LINKS, LINK(3, 1), LINK(4, 1))});
    assert_int_equal(loaded.meshes[0].part_count, 2);
    assert_vec3_near(corner_at(0, 2, REST), vec3(0, 1, 0), 0);
    const lmb_source_material *glass = &loaded.materials[loaded.meshes[0].parts[0].material];
    const lmb_source_material *gold = &loaded.materials[loaded.meshes[0].parts[1].material];
    assert_memory_equal(&glass->color, (&(lmb_vec4){0.5F, 0.25F, 0, 0.25F}), sizeof(lmb_vec4));
    assert_int_equal(glass->alpha_mode, LMB_ALPHA_BLEND);
    assert_near(glass->roughness, 0.5, 1e-6);
    assert_memory_equal(&gold->color, (&(lmb_vec4){1, 0.75F, 0, 1}), sizeof(lmb_vec4));
    assert_vec3_near(vec3(gold->metalness, gold->roughness, gold->emission.x), vec3(1, 0.25F, 0.5F),
                     0);
}

static void assert_image(int texture, const char *content) {
    assert_true(texture >= 0);
    assert_int_equal(loaded.textures[texture].file.size, strlen(content));
    assert_memory_equal(loaded.textures[texture].file.data, content, strlen(content));
}

static void textures_are_found_embedded_or_missed_with_a_warning(void **state) {
    (void)state;
    write_scratch_text("skin.png", "beside");
    load_fbx((fbx_parts){
        .objects = LIST(
            MESH("", TRIANGLE "LayerElementUV: 0 { UV: 9,9 }\nLayerElementUV: 1 { Name: "
                              "\"second\"\n UV: 1,1 }\n"),
            MATERIAL(3, "", P("DiffuseColor", "0,0,0")),
            TEXTURE(
                4, "C:\\Users\\artist\\SKIN.PNG",
                LIST(P("Scaling", "2,3,1"), P("Translation", "0.5,0,0"), P("UVSet", "\"second\""))),
            OBJECT("LayeredTexture", 5, "", "", ""), TEXTURE(6, "bumps.png", ""),
            TEXTURE(7, "gone.png", ""),
            OBJECT("Video", 8, "", "Clip",
                   FIELD("RelativeFilename", "bumps.png") "Content: , \"aW4=\",\n\"c2lkZQ==\"\n")),
        .links = LIST(MESH_LINKS, LINK(3, 1), LINK(4, 5),
                      LINK_INTO(5, 3, "3dsMax|Parameters|base_color_map"),
                      LINK_INTO(6, 3, "Maya|TEX_normal_map"), LINK_INTO(7, 3, "EmissiveColor"),
                      LINK_INTO(4, 3, "TransparentColor"))});
    const lmb_source_material *material = loaded.materials;
    assert_image(material->color_texture, "beside");
    assert_image(material->normal_texture, is_text_form() ? "inside" : "aW4=c2lkZQ==");
    assert_near(material->color.x, 1, 0);
    assert_null(loaded.textures[material->emission_texture].file.data);
    assert_int_equal(material->alpha_mode, LMB_ALPHA_CUTOUT);
    assert_memory_equal(loaded.meshes[0].uvs, (&(lmb_vec2){2.5F, -2}), sizeof(lmb_vec2));
    assert_int_equal(load_warnings.count, 1);
    assert_contains(load_warnings.text, "gone.png");
}

static void version_6_can_choose_textures_by_polygon(void **state) {
    (void)state;
    write_scratch_text("old.png", "old");
    load_fbx((fbx_parts){
        .objects =
            LIST(OBJECT("Model", 1, "mesh", "Mesh",
                        TRIANGLE ELEMENT("Texture", "AllSame", "IndexToDirect", "TextureId: 1\n")),
                 MATERIAL(3, "", ""), TEXTURE(4, "other.png", ""), TEXTURE(5, "old.png", "")),
        .links = LIST(LINK(3, 1), LINK(4, 1), LINK(5, 1))});
    assert_image(loaded.materials[0].color_texture, "old");
}

/* Material 3 of a triangle. `links` put the two textures, 4 and 5, into it. */
static const lmb_source_material *load_material(const char *properties, const char *textures,
                                                const char *links) {
    char objects[2000];
    char all_links[500];
    snprintf(objects, sizeof objects, LIST(MESH("", TRIANGLE), MATERIAL(3, "", "%s"), "%s"),
             properties, textures);
    snprintf(all_links, sizeof all_links, LIST(MESH_LINKS, LINK(3, 1), "%s"), links);
    load_fbx((fbx_parts){.objects = objects, .links = all_links});
    return loaded.materials;
}

static void glossiness_is_the_opposite_of_roughness(void **state) {
    (void)state;
    assert_near(load_material(P("3dsMax|main|glossiness", "0.75"), "", "")->roughness, 0.25, 0);
    const char *inverted =
        P("3dsMax|Parameters|roughness", "0.75") P("3dsMax|Parameters|roughness_inv", "1");
    assert_near(load_material(inverted, "", "")->roughness, 0.25, 0);
}

static void factors_that_would_hide_a_material_are_ignored(void **state) {
    (void)state;
    const lmb_source_material *material = load_material(
        LIST(P("DiffuseColor", "0.5,0,0"), P("DiffuseFactor", "0"), P("TransparencyFactor", "1")),
        "", "");
    assert_memory_equal(&material->color, (&(lmb_vec4){0.5F, 0, 0, 1}), sizeof(lmb_vec4));
    assert_int_equal(material->alpha_mode, LMB_ALPHA_OPAQUE);
}

static void without_its_image_a_material_shows_its_colour_unless_that_is_black(void **state) {
    (void)state;
    const char *gone = TEXTURE(4, "gone.png", "");
    const char *link = LINK_INTO(4, 3, "DiffuseColor");
    assert_near(load_material(P("DiffuseColor", "0.25,0,0"), gone, link)->color.x, 0.25, 0);
    assert_true(load_material(P("DiffuseColor", "0,0,0"), gone, link)->color.x > 0.5F);
}

static void a_bump_map_is_for_normals_if_its_own_name_says_so(void **state) {
    (void)state;
    write_scratch_text("wall_Normal.png", "normals");
    const char *link = LINK_INTO(4, 3, "3dsMax|Parameters|bump_map");
    assert_image(load_material("", TEXTURE(4, "maps\\wall_Normal.png", ""), link)->normal_texture,
                 "normals");
    const char *heights =
        OBJECT("Texture", 4, "", "", FIELD("FileName", "C:\\Users\\Norman\\wall.png"));
    assert_int_equal(load_material("", heights, link)->normal_texture, -1);
}

static void an_image_is_one_texture_for_each_way_that_it_wraps(void **state) {
    (void)state;
    write_scratch_text("tile.png", "tile");
    const char *links = LIST(LINK_INTO(4, 3, "DiffuseColor"), LINK_INTO(4, 3, "NormalMap"),
                             LINK_INTO(5, 3, "EmissiveColor"));
    load_material("", TEXTURE(4, "tile.png", "") TEXTURE(5, "tile.png", ""), links);
    assert_int_equal(loaded.texture_count, 1);
    const lmb_source_material *material = load_material(
        "", TEXTURE(4, "tile.png", P("WrapModeU", "1")) TEXTURE(5, "tile.png", P("WrapModeV", "1")),
        links);
    const lmb_source_sampler *color = &loaded.textures[material->color_texture].sampler;
    const lmb_source_sampler *glow = &loaded.textures[material->emission_texture].sampler;
    assert_true(color->wrap_u == LMB_TEXTURE_CLAMP && color->wrap_v == LMB_TEXTURE_REPEAT);
    assert_true(glow->wrap_u == LMB_TEXTURE_REPEAT && glow->wrap_v == LMB_TEXTURE_CLAMP);
    assert_image(material->emission_texture, "tile");
}

static void textures_inside_each_other_name_no_image(void **state) {
    (void)state;
    const char *layers =
        OBJECT("LayeredTexture", 4, "", "", "") OBJECT("LayeredTexture", 5, "", "", "");
    const char *links = LIST(LINK_INTO(4, 3, "DiffuseColor"), LINK(5, 4), LINK(4, 5));
    assert_int_equal(load_material("", layers, links)->color_texture, -1);
}

static const char *material_of(int mesh, int part) {
    assert_true(part < loaded.meshes[mesh].part_count);
    return loaded.materials[loaded.meshes[mesh].parts[part].material].name;
}

/* Four models show one square: in red, in red and blue, in tiles, and in red again. */
static void each_instance_lays_its_own_materials_on_a_geometry(void **state) {
    (void)state;
    write_scratch_text("tile.png", "tile");
    load_fbx((fbx_parts){
        .objects = LIST(
            MESH("", LIST(SQUARE, ELEMENT("UV", "AllSame", "Direct", ARRAY("UV", "1,0")),
                          ELEMENT("Material", "ByPolygon", "Direct", ARRAY("Materials", "0,1")))),
            OBJECT("Model", 3, "", "Mesh", ""), OBJECT("Model", 4, "", "Mesh", ""),
            OBJECT("Model", 5, "", "Mesh", ""), MATERIAL(6, "red", ""), MATERIAL(7, "blue", ""),
            MATERIAL(8, "tiles", ""), TEXTURE(9, "tile.png", P("Scaling", "4,4,1"))),
        .links = LIST(MESH_LINKS, LINK(2, 3), LINK(2, 4), LINK(2, 5), LINK(6, 1), LINK(6, 3),
                      LINK(7, 3), LINK(8, 4), LINK(6, 5), LINK_INTO(9, 8, "DiffuseColor"))});
    assert_int_equal(loaded.material_count, 3);
    assert_int_equal(loaded.meshes[0].part_count, 1);
    assert_string_equal(material_of(1, 0), "red");
    assert_string_equal(material_of(1, 1), "blue");
    assert_near(loaded.meshes[0].uvs[0].x, 1, 0);
    assert_near(loaded.meshes[2].uvs[0].x, 4, 0);
    assert_ptr_equal(loaded.meshes[3].positions, loaded.meshes[0].positions);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(polygons_are_sorted_into_parts_by_material),
        cmocka_unit_test(textures_are_found_embedded_or_missed_with_a_warning),
        cmocka_unit_test(version_6_can_choose_textures_by_polygon),
        cmocka_unit_test(glossiness_is_the_opposite_of_roughness),
        cmocka_unit_test(factors_that_would_hide_a_material_are_ignored),
        cmocka_unit_test(without_its_image_a_material_shows_its_colour_unless_that_is_black),
        cmocka_unit_test(a_bump_map_is_for_normals_if_its_own_name_says_so),
        cmocka_unit_test(an_image_is_one_texture_for_each_way_that_it_wraps),
        cmocka_unit_test(textures_inside_each_other_name_no_image),
        cmocka_unit_test(each_instance_lays_its_own_materials_on_a_geometry),
    };
    return run_in_every_form(tests, sizeof tests / sizeof *tests);
}
