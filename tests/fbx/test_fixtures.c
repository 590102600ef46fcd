/* What only a .glb can hold of an FBX file. */
#include "fbx/fixture.h"
#include "formats/gltf/gltf.h"

static void assert_written(const char *const *parts) {
    lmb_buffer file = {0};
    assert_true(lmb_write_glb(&loaded, &file) && lmb_buffer_extend(&file, 1));
    for (; *parts; parts++) {
        assert_contains((const char *)file.data + 20, *parts);
    }
    lmb_buffer_release(&file);
}

#define ASSERT_WRITTEN(...) assert_written((const char *const[]){__VA_ARGS__, NULL})

/* The film is an inch high, so a lens of half an inch sees a right angle. */
static void cameras_and_lights_keep_their_place_and_aim(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects =
            LIST(BONE(1, "hand", ""),
                 OBJECT("Model", 2, "eye", "Camera", PROPERTIES(P("Lcl Translation", "1,2,3"))),
                 OBJECT("NodeAttribute", 3, "", "Camera",
                        PROPERTIES(LIST(P("ApertureMode", "3"), P("FocalLength", "12.7"),
                                        P("FilmWidth", "2"), P("FilmHeight", "1")))),
                 OBJECT("Model", 4, "torch", "Light", ""),
                 OBJECT("NodeAttribute", 5, "", "Light",
                        PROPERTIES(LIST(P("LightType", "2"), P("OuterAngle", "90"),
                                        P("Intensity", "250"))))),
        .links = LIST(LINK(1, 0), LINK(2, 0), LINK(3, 2), LINK(4, 1), LINK(5, 4))});
    assert_int_equal(loaded.joint_count, 1);
    const lmb_source_fixture *camera = loaded.fixtures;
    const lmb_source_fixture *light = loaded.joints->fixtures;
    assert_vec3_near(camera->place.translation, vec3(1, 2, 3), 1e-6);
    assert_vec3_near(lmb_quat_rotate(camera->place.rotation, vec3(0, 0, -1)), vec3(1, 0, 0), 1e-6);
    assert_vec3_near(lmb_quat_rotate(light->place.rotation, vec3(0, 0, -1)), vec3(0, -1, 0), 1e-6);
    ASSERT_WRITTEN("\"aspectRatio\":2,\"yfov\":1.57079", "\"intensity\":2.5",
                   "\"outerConeAngle\":0.78539", "\"name\":\"hand\",\"children\":[2]",
                   "\"nodes\":[0,1]");
    assert_true(lmb_warn_of_glb_only(&loaded, ".limber"));
    assert_contains(load_warnings.text, "cameras and lights");
}

static void user_properties_become_extras(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects = BONE(1, "hand",
                        "P: \"socket\", \"KString\", \"\", \"U\", \"a\\b\"\n"
                        "P: \"grip\", \"Number\", \"\", \"A+U\", 0.5,0,1\n"
                        "P: \"aim\", \"Vector3D\", \"\", \"U\", 1,2,3\n"
                        "P: \"held\", \"Bool\", \"\", \"U\", 1\n"
                        "P: \"lockInfluenceWeights\", \"Bool\", \"\", \"U\", 1\n" P("Size", "2")),
        .links = LINK(1, 0)});
    ASSERT_WRITTEN("\"extras\":{\"socket\":\"a\\\\b\",\"grip\":0.5,\"aim\":[1,2,3],\"held\":true}");
}

/* The two triangles meet in the first set, and lie apart in the second. */
static void further_sets_split_vertices_and_are_written(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects =
            MESH("", LIST(SQUARE,
                          ELEMENT("UV", "ByVertice", "Direct", ARRAY("UV", "0,0, 1,0, 1,1, 0,1")),
                          ELEMENT("UV", "ByPolygon", "Direct", ARRAY("UV", "2,0.25, 3,0.25")),
                          ELEMENT("Color", "AllSame", "Direct", ARRAY("Colors", "1,1,1,1")),
                          ELEMENT("Color", "AllSame", "Direct", ARRAY("Colors", "1,0,0,1")))),
        .links = MESH_LINKS});
    const lmb_source_mesh *mesh = loaded.meshes;
    assert_true(mesh->vertex_count == 6 && mesh->vertex_set_count == 2);
    for (int corner = 0; corner < 6; corner++) {
        const lmb_vec2 uv = mesh->vertex_sets[0].uvs[mesh->indices[corner]];
        assert_vec3_near(vec3(uv.x, uv.y, mesh->vertex_sets[1].colors[corner].y),
                         vec3(corner < 3 ? 2 : 3, 0.75F, 0), 0);
    }
    ASSERT_WRITTEN("TEXCOORD_1", "COLOR_0", "COLOR_1");
}

#define MAP(id, property) OBJECT("Texture", id, "", "", FIELD("RelativeFilename", property ".png"))

static void further_maps_find_their_places(void **state) {
    (void)state;
    load_fbx((fbx_parts){
        .objects = LIST(MESH("", TRIANGLE), OBJECT("Material", 3, "", "", ""), MAP(4, "gloss"),
                        MAP(5, "metal"), MAP(6, "ao"), MAP(7, "shine"), MAP(8, "holes")),
        .links = LIST(MESH_LINKS, LINK(3, 1), LINK_INTO(4, 3, "ShininessExponent"),
                      LINK_INTO(5, 3, "Maya|TEX_metallic_map"), LINK_INTO(6, 3, "Maya|TEX_ao_map"),
                      LINK_INTO(7, 3, "SpecularColor"), LINK_INTO(8, 3, "TransparentColor"))});
    const lmb_source_material *material = loaded.materials;
    assert_true(material->has_gloss_map);
    assert_string_equal(loaded.textures[material->roughness_texture].name, "gloss.png");
    assert_string_equal(loaded.textures[material->metalness_texture].name, "metal.png");
    assert_string_equal(loaded.textures[material->occlusion_texture].name, "ao.png");
    assert_string_equal(loaded.textures[material->specular_texture].name, "shine.png");
    assert_string_equal(loaded.textures[material->opacity_texture].name, "holes.png");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(cameras_and_lights_keep_their_place_and_aim),
        cmocka_unit_test(user_properties_become_extras),
        cmocka_unit_test(further_sets_split_vertices_and_are_written),
        cmocka_unit_test(further_maps_find_their_places),
    };
    return run_in_every_form(tests, sizeof tests / sizeof *tests);
}
