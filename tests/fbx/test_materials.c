#include "base/limits.h"
#include "fbx/fixture.h"
#include "formats/fbx/texture.h"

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
static fbx_parts material_parts(const char *properties, const char *textures, const char *links) {
    return (fbx_parts){.objects = formatted(LIST(MESH("", TRIANGLE), MATERIAL(3, "", "%s"), "%s"),
                                            properties, textures),
                       .links = formatted(LIST(MESH_LINKS, LINK(3, 1), "%s"), links)};
}

static const lmb_source_material *load_material(const char *properties, const char *textures,
                                                const char *links) {
    load_fbx(material_parts(properties, textures, links));
    return loaded.materials;
}

static lmb_source_material *load_material_once(const char *properties, const char *textures,
                                               const char *links) {
    load_fbx_once(material_parts(properties, textures, links));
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

/* Each property has a number too many, which must be left alone. */
static const lmb_source_material *load_numbers(const char *name, const char *further) {
    return load_material_once(formatted(P("%s", "0.125,0.25,0.5,9") "%s", name, further), "", "");
}

static void assert_color(const lmb_source_material *material, lmb_vec3 color, float opacity) {
    assert_vec3_near(vec3(material->color.x, material->color.y, material->color.z), color, 1e-6);
    assert_near(material->color.w, opacity, 1e-6);
}

static void every_shader_has_its_names_for_colour_roughness_and_metalness(void **state) {
    (void)state;
    static const char *const colors[] = {"Maya|baseColor",
                                         "Maya|base_color",
                                         "3dsMax|Parameters|base_color",
                                         "3dsMax|main|baseColor",
                                         "DiffuseColor",
                                         "3dsMax|main|basecolor",
                                         "Diffuse"};
    static const char *const roughnesses[] = {
        "Maya|specularRoughness", "Maya|roughness", "3dsMax|Parameters|specular_roughness",
        "3dsMax|Parameters|roughness", "3dsMax|main|roughness"};
    static const char *const metals[] = {"Maya|metalness",
                                         "Maya|metallic",
                                         "Maya|baseMetalness",
                                         "3dsMax|Parameters|base_metalness",
                                         "3dsMax|Parameters|metalness",
                                         "3dsMax|main|metalness"};
    for (int i = 0; i < LMB_COUNT_OF(colors); i++) {
        assert_color(load_numbers(colors[i], ""), vec3(0.125F, 0.25F, 0.5F), 1);
    }
    for (int i = 0; i < LMB_COUNT_OF(roughnesses); i++) {
        assert_near(load_numbers(roughnesses[i], "")->roughness, 0.125, 0);
    }
    for (int i = 0; i < LMB_COUNT_OF(metals); i++) {
        assert_near(load_numbers(metals[i], "")->metalness, 0.125, 0);
    }
    assert_near(load_numbers("3dsMax|main|glossiness", "")->roughness, 0.875, 0);
    assert_near(load_material_once(P("ShininessExponent", "30,9"), "", "")->roughness, 0.5, 1e-6);
}

static void a_shaders_emission_is_scaled_by_its_own_factor_and_comes_first(void **state) {
    (void)state;
    static const char *const names[][2] = {
        {"Maya|emissionColor", "Maya|emission"},
        {"Maya|emissive", "Maya|emissive_intensity"},
        {"3dsMax|Parameters|emit_color", "3dsMax|Parameters|emission"},
        {"3dsMax|Parameters|emission_color", "3dsMax|Parameters|emission_weight"},
        {"3dsMax|main|emit_color", NULL},
        {"3dsMax|main|emissionColor", NULL}};
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        const char *further = formatted(P("EmissiveColor", "1,1,1") P("%s", "0.5"),
                                        names[i][1] ? names[i][1] : "EmissiveFactor");
        assert_vec3_near(load_numbers(names[i][0], further)->emission,
                         lmb_vec3_scale(vec3(0.125F, 0.25F, 0.5F), names[i][1] ? 0.5F : 1), 0);
    }
    assert_vec3_near(load_numbers("EmissiveColor", P("EmissiveFactor", "3"))->emission,
                     vec3(0.375F, 0.75F, 1), 0);
}

static void a_bare_material_is_light_grey_solid_dark_and_double_sided(void **state) {
    (void)state;
    const lmb_source_material *material = load_material_once("", "", "");
    assert_color(material, vec3(0.8F, 0.8F, 0.8F), 1);
    assert_vec3_near(material->emission, vec3(0, 0, 0), 0);
    assert_true(material->double_sided && material->alpha_mode == LMB_ALPHA_OPAQUE);
    assert_color(load_numbers("DiffuseColor", P("DiffuseFactor", "3")), vec3(0.375F, 0.75F, 1), 1);
}

static void transparency_is_its_factor_times_the_mean_of_its_colour(void **state) {
    (void)state;
    const lmb_vec3 grey = {0.8F, 0.8F, 0.8F};
    assert_color(load_numbers("TransparentColor", ""), grey, 1);
    assert_color(load_numbers("TransparentColor", P("TransparencyFactor", "0.75")), grey, 0.78125F);
    assert_int_equal(load_material_once(P("Opacity", "0.999"), "", "")->alpha_mode,
                     LMB_ALPHA_OPAQUE);
}

/* The base 64 of "x", which a binary file holds as it is. */
#define EMBEDDED "Content: \"eA==\"\n"
#define IMAGE(id, path) OBJECT("Video", id, "", "Clip", FIELD("Filename", path) EMBEDDED)
#define EMBEDDED_BYTES (is_text_form() ? "x" : "eA==")

static lmb_source_material *load_map(const char *properties, const char *slot) {
    return load_material_once(properties, TEXTURE(4, "a", "") IMAGE(5, "a"),
                              formatted(LINK_INTO(4, 3, "%s"), slot));
}

static void every_shader_has_its_names_for_each_map(void **state) {
    (void)state;
#define AT(field) offsetof(lmb_source_material, field)
    static const struct {
        size_t offset;
        const char *names[8];
    } maps[] = {
        {AT(color_texture),
         {"baseColor", "TEX_color_map", "base_color_map", "baseColorMap", "DiffuseColor",
          "|Diffuse", "texmap_diffuse"}},
        {AT(normal_texture),
         {"normalCamera", "TEX_normal_map", "norm_map", "normalMap", "NormalMap"}},
        {AT(emission_texture),
         {"emissionColor", "TEX_emissive_map", "emit_color_map", "emission_color_map",
          "emissionMap", "EmissiveColor"}},
        {AT(opacity_texture),
         {"opacity", "opacity_map", "cutout_map", "AlphaMap", "TransparentColor",
          "TransparencyFactor"}},
        {AT(roughness_texture),
         {"specularRoughness", "TEX_roughness_map", "roughness_map", "specular_roughness_map",
          "glossiness_map", "ShininessExponent", "Shininess"}},
        {AT(metalness_texture),
         {"metalness", "baseMetalness", "TEX_metallic_map", "metalness_map", "base_metalness_map"}},
        {AT(occlusion_texture), {"TEX_ao_map", "ao_map", "ambientOcclusionMap"}},
        {AT(specular_texture),
         {"specularColor", "refl_color_map", "specular_color_map", "specular_map", "SpecularColor",
          "SpecularFactor"}}};
    for (int i = 0; i < LMB_COUNT_OF(maps); i++) {
        for (const char *const *name = maps[i].names; *name; name++) {
            const lmb_source_material *material = load_map("", *name);
            int texture = -1;
            memcpy(&texture, (const char *)material + maps[i].offset, sizeof texture);
            assert_image(texture, EMBEDDED_BYTES);
            assert_int_equal(material->alpha_mode, LMB_ALPHA_OPAQUE);
        }
    }
}

static void a_map_takes_the_place_of_its_colour(void **state) {
    (void)state;
    assert_color(load_map(P("Opacity", "0.5"), "DiffuseColor"), vec3(1, 1, 1), 0.5F);
    assert_vec3_near(load_map("", "EmissiveColor")->emission, vec3(1, 1, 1), 0);
    const char *halved = P("EmissiveColor", "0,0,0") P("EmissiveFactor", "0.5");
    assert_vec3_near(load_map(halved, "EmissiveColor")->emission, vec3(0.5F, 0.5F, 0.5F), 0);
    assert_color(load_material_once(P("Opacity", "0.5"), TEXTURE(4, "a", "") IMAGE(5, "a"),
                                    LINK_INTO(4, 3, "Diffuse") LINK_INTO(4, 3, "opacity")),
                 vec3(1, 1, 1), 1);
}

static void only_black_gives_way_to_grey_when_the_image_is_missing(void **state) {
    (void)state;
    for (int i = 0; i < 8; i++) {
        const int rgb[] = {i & 1, i >> 1 & 1, i >> 2};
        assert_color(
            load_material_once(formatted(P("Diffuse", "%d,%d,%d"), rgb[0], rgb[1], rgb[2]),
                               TEXTURE(4, "gone.png", ""), LINK_INTO(4, 3, "Diffuse")),
            i == 0 ? vec3(0.6F, 0.6F, 0.6F) : vec3((float)rgb[0], (float)rgb[1], (float)rgb[2]), 1);
    }
}

static void blender_puts_roughness_and_metalness_in_phongs_places(void **state) {
    (void)state;
    static const char *const creators[] = {"Blender", "Blender (stable FBX IO)", "Blended", "Maya"};
    for (int i = 0; i < LMB_COUNT_OF(creators); i++) {
        fbx_parts parts =
            material_parts("", TEXTURE(4, "a", "") IMAGE(5, "a"),
                           LINK_INTO(4, 3, "Shininess") LINK_INTO(4, 3, "ReflectionFactor"));
        parts.rest = formatted("FBXHeaderExtension: { Creator: \"%s\" }", creators[i]);
        load_fbx_once(parts);
        assert_int_equal(loaded.materials->has_gloss_map, i >= 2);
        assert_int_equal(loaded.materials->metalness_texture, i >= 2 ? -1 : 0);
    }
    assert_false(load_map("", "roughness_map")->has_gloss_map);
    assert_true(
        load_map(P("3dsMax|Parameters|roughness_inv", "1"), "roughness_map")->has_gloss_map);
}

static void a_bump_maps_name_may_say_normals_at_either_end(void **state) {
    (void)state;
    static const char *const names[] = {"norm", "a_NORM", "nor", "norm/", "wall"};
    for (int i = 0; i < LMB_COUNT_OF(names); i++) {
        const char *objects = formatted(TEXTURE(4, "%s", "") IMAGE(5, "%s"), names[i], names[i]);
        assert_int_equal(load_material_once("", objects, LINK_INTO(4, 3, "Bump"))->normal_texture,
                         i < 2 ? 0 : -1);
    }
}

static void an_image_is_named_by_its_texture_or_its_video_and_may_be_in_another(void **state) {
    (void)state;
#define BARE(id) OBJECT("Texture", id, "bare", "", "")
#define VIDEO(id, path, content)                                                                   \
    OBJECT("Video", id, "", "", LIST(FIELD("RelativeFileName", path), content))
    static const char *const cases[][2] = {
        {BARE(4) IMAGE(5, "a"), "a"},
        {BARE(4) IMAGE(5, ""), "bare"},
        {TEXTURE(4, "a", "") IMAGE(5, "b"), "a"},
        {LIST(BARE(4), VIDEO(5, "a", "Content: \"\"\n"), VIDEO(6, "b", "Content: \"eXk=\"\n"),
              OBJECT("Texture", 7, "", "", FIELD("FileName", "a") "Content: \"eXk=\"\n"),
              IMAGE(8, "a")),
         "a"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        load_material_once("", cases[i][0],
                           LINK(5, 4) LINK_INTO(4, 3, "Diffuse") LINK_INTO(4, 3, "NormalMap"));
        assert_int_equal(loaded.texture_count, 1);
        assert_string_equal(loaded.textures->name, cases[i][1]);
        assert_image(0, EMBEDDED_BYTES);
        assert_int_equal(load_warnings.count, 0);
    }
}

static void content_that_is_not_base_64_gives_way_to_the_file(void **state) {
    (void)state;
    write_scratch_text("spare.png", "spare");
    load_material_once("", TEXTURE(4, "spare.png", "") VIDEO(5, "", "Content: \"eA==\", \"!\"\n"),
                       LINK(5, 4) LINK_INTO(4, 3, "Diffuse"));
    assert_image(0, is_text_form() ? "spare" : "eA==!");
}

static void the_first_texture_that_names_a_set_of_coordinates_chooses_it(void **state) {
    (void)state;
#define UV_SET(name, u) "LayerElementUV: 0 { Name: \"" name "\"\n UV: " u ",0 }\n"
    static const struct {
        const char *first, *second;
        float u;
    } cases[] = {{"", "", 1}, {"c", "d", 3}, {"", "d", 4}, {"gone", "d", 1}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        load_fbx_once((fbx_parts){
            .objects = formatted(
                LIST(MESH("", LIST(TRIANGLE, UV_SET("a", "1"), UV_SET("", "2"), UV_SET("c", "3"),
                                   UV_SET("d", "4"),
                                   ELEMENT("Material", "AllSame", "", "Materials: 1\n"))),
                     MATERIAL(3, "", ""), MATERIAL(4, "used", ""),
                     TEXTURE(5, "a", P("UVSet", "\"%s\"")), TEXTURE(6, "a", P("UVSet", "\"%s\""))),
                cases[i].first, cases[i].second),
            .links = LIST(MESH_LINKS, LINK(3, 1), LINK(4, 1), LINK_INTO(5, 3, "Diffuse"),
                          LINK_INTO(6, 4, "Diffuse"))});
        assert_near(loaded.meshes->uvs->x, cases[i].u, 0);
        assert_int_equal(loaded.material_count, 1);
        assert_string_equal(material_of(0, 0), "used");
    }
}

/* The second polygon has no texture, and the last is a line, whose material is not used. */
static void in_version_6_a_material_takes_the_texture_of_its_first_polygon(void **state) {
    (void)state;
    load_fbx_once((fbx_parts){
        .objects =
            LIST(OBJECT("Model", 1, "mesh", "Mesh",
                        LIST(ARRAY("Vertices", "0,0,0, 1,0,0, 0,1,0"),
                             ARRAY("PolygonVertexIndex", "0,1,-3, 0,1,-3, 0,1,-3, 0,1,-3, 0,-2"),
                             ELEMENT("Material", "ByPolygon", "", "Materials: 0,1,1,0,2\n"),
                             ELEMENT("Texture", "ByPolygon", "", "TextureId: 0,-1,1,1,1\n"))),
                 MATERIAL(3, "", ""), MATERIAL(4, "", ""), MATERIAL(5, "", ""), TEXTURE(6, "a", ""),
                 TEXTURE(7, "b", "")),
        .links = LIST(LINK(3, 1), LINK(4, 1), LINK(5, 1), LINK(6, 1), LINK(7, 1))});
    assert_int_equal(loaded.material_count, 2);
    assert_string_equal(loaded.textures[loaded.materials[0].color_texture].name, "a");
    assert_string_equal(loaded.textures[loaded.materials[1].color_texture].name, "b");
}

static void two_textures_are_one_only_if_they_name_the_same_image(void **state) {
    (void)state;
    const char *links =
        LIST(LINK(6, 4), LINK(7, 5), LINK_INTO(4, 3, "Diffuse"), LINK_INTO(5, 3, "NormalMap"));
    load_material_once("", LIST(BARE(4), BARE(5), IMAGE(6, "a"), IMAGE(7, "a")), links);
    assert_int_equal(loaded.texture_count, 1);
    load_material_once("", LIST(BARE(4), BARE(5), IMAGE(6, ""), IMAGE(7, "")), links);
    assert_int_equal(loaded.texture_count, 2);
}

static void an_image_is_found_in_textures_nested_up_to_the_limit(void **state) {
    (void)state;
    const char *objects = OBJECT("Texture", 100, "", "", FIELD("FileName", "a.png"));
    const char *links = "";
    for (int i = 1; i <= LMB_MAX_NESTING; i++) {
        objects = formatted("%sLayeredTexture: %d, \"\"\n", objects, 100 + i);
        links = formatted("%sC: \"OO\", %d, %d\n", links, 99 + i, 100 + i);
    }
    load_scene((fbx_parts){.objects = objects, .links = links});
    fbx_object *textures = &loaded_scene.objects[1];
    assert_ptr_equal(lmb_fbx_image_texture(&loaded_scene, &textures[LMB_MAX_NESTING - 1]),
                     textures);
    assert_null(lmb_fbx_image_texture(&loaded_scene, &textures[LMB_MAX_NESTING]));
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
        cmocka_unit_test(every_shader_has_its_names_for_colour_roughness_and_metalness),
        cmocka_unit_test(a_shaders_emission_is_scaled_by_its_own_factor_and_comes_first),
        cmocka_unit_test(a_bare_material_is_light_grey_solid_dark_and_double_sided),
        cmocka_unit_test(transparency_is_its_factor_times_the_mean_of_its_colour),
        cmocka_unit_test(every_shader_has_its_names_for_each_map),
        cmocka_unit_test(a_map_takes_the_place_of_its_colour),
        cmocka_unit_test(only_black_gives_way_to_grey_when_the_image_is_missing),
        cmocka_unit_test(blender_puts_roughness_and_metalness_in_phongs_places),
        cmocka_unit_test(a_bump_maps_name_may_say_normals_at_either_end),
        cmocka_unit_test(an_image_is_named_by_its_texture_or_its_video_and_may_be_in_another),
        cmocka_unit_test(content_that_is_not_base_64_gives_way_to_the_file),
        cmocka_unit_test(the_first_texture_that_names_a_set_of_coordinates_chooses_it),
        cmocka_unit_test(in_version_6_a_material_takes_the_texture_of_its_first_polygon),
        cmocka_unit_test(two_textures_are_one_only_if_they_name_the_same_image),
        cmocka_unit_test(an_image_is_found_in_textures_nested_up_to_the_limit),
    };
    return run_in_every_form(tests, sizeof tests / sizeof *tests);
}
