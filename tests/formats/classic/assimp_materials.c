/* The materials and images of scenes that are made in memory. */
#include "base/limits.h"
#include "made_scene.h"

#include <assimp/material.h>
#include <string.h>

/* The three arguments after `size` are those of an AI_MATKEY. A key may be given again. */
static void set_property(enum aiPropertyTypeInfo type, const void *value, size_t size,
                         const char *key, unsigned semantic, unsigned index) {
    unsigned at = 0;
    while (at < the.material.mNumProperties && (strcmp(the.properties[at].mKey.data, key) != 0 ||
                                                the.properties[at].mSemantic != semantic)) {
        at++;
    }
    assert_true(at < MOST_PROPERTIES);
    the.material.mNumProperties += at == the.material.mNumProperties;
    the.properties[at] = (struct aiMaterialProperty){
        {(unsigned)strlen(key), ""},         semantic, index, (unsigned)size, type,
        memcpy(&the.values[at], value, size)};
    memcpy(the.properties[at].mKey.data, key, strlen(key));
    the.property_list[at] = &the.properties[at];
}

static void set_map(enum aiTextureType slot, struct aiString path, int wrap_u, int wrap_v) {
    set_property(aiPTI_String, &path, sizeof path.length + path.length + 1,
                 AI_MATKEY_TEXTURE(slot, 0));
    set_property(aiPTI_Integer, &wrap_u, sizeof wrap_u, AI_MATKEY_MAPPINGMODE_U(slot, 0));
    set_property(aiPTI_Integer, &wrap_v, sizeof wrap_v, AI_MATKEY_MAPPINGMODE_V(slot, 0));
}

static void an_embedded_image_is_named_by_its_index_or_its_file(void **state) {
    (void)state;
    start_scene();
    struct aiTexel texel = {.b = 3, .g = 2, .r = 1, .a = 4};
    the.scene.mNumTextures = 5;
    the.scene.mTextures = (struct aiTexture *[]){
        &(struct aiTexture){.mWidth = 1, .mHeight = 1}, &(struct aiTexture){.pcData = &texel},
        &(struct aiTexture){.mWidth = 99999, .mHeight = 1, .pcData = &texel},
        &(struct aiTexture){.mWidth = 1, .mHeight = 99999, .pcData = &texel},
        &(struct aiTexture){
            .mWidth = 1, .mHeight = 1, .pcData = &texel, .mFilename = NAME("maps/dot.png")}};
    const struct aiString found[] = {NAME("*4"), NAME("C:\\art\\dot.png")};
    for (int i = 0; i < LMB_COUNT_OF(found); i++) {
        set_map(aiTextureType_DIFFUSE, found[i], 0, 0);
        assert_memory_equal(read_scene("a.x")->textures->image.pixels, "\1\2\3\4", 4);
        assert_near(file.source.materials->color.x, 1, 0);
    }
    const struct aiString lost[] = {NAME("*0"), NAME("*1"),  NAME("*2"), NAME("*3"),
                                    NAME("*5"), NAME("*-1"), NAME("*x")};
    for (int i = 0; i < LMB_COUNT_OF(lost); i++) {
        set_map(aiTextureType_DIFFUSE, lost[i], 0, 0);
        assert_true(try_scene("a.x"));
        assert_null(file.source.textures->image.pixels);
        assert_contains(file.warnings.text, "was not found");
    }
    the.scene.mTextures = NULL; /* they end with this function */
}

static void an_image_is_one_texture_for_each_way_that_it_wraps(void **state) {
    (void)state;
    start_scene();
    the.scene.mNumTextures = 1;
    the.scene.mTextures =
        (struct aiTexture *[]){&(struct aiTexture){.mWidth = 4, .pcData = &(struct aiTexel){0}}};
    set_map(aiTextureType_BASE_COLOR, NAME("*0"), aiTextureMapMode_Clamp, aiTextureMapMode_Mirror);
    set_map(aiTextureType_DIFFUSE, NAME("outranked.png"), 0, 0);
    set_map(aiTextureType_NORMALS, NAME("*0"), aiTextureMapMode_Decal, aiTextureMapMode_Mirror);
    set_map(aiTextureType_EMISSIVE, NAME("*0"), aiTextureMapMode_Wrap, aiTextureMapMode_Wrap);
    const lmb_source *source = read_scene("a.x");
    const lmb_source_sampler *color = &source->textures[source->materials->color_texture].sampler;
    const lmb_source_sampler *glow = &source->textures[source->materials->emission_texture].sampler;
    assert_int_equal(source->texture_count, 2);
    assert_true(color->wrap_u == LMB_TEXTURE_CLAMP && color->wrap_v == LMB_TEXTURE_MIRROR);
    assert_true(glow->wrap_u == LMB_TEXTURE_REPEAT && glow->wrap_v == LMB_TEXTURE_REPEAT);
    assert_vec3_near(source->materials->emission, vec3(1, 1, 1), 0);
}

static void stand_ins_are_no_maps_and_wholly_clear_is_solid(void **state) {
    (void)state;
    start_scene();
    set_map(aiTextureType_DIFFUSE, NAME("$texture_dummy.bmp"), 0, 0);
    set_map(aiTextureType_NORMALS, NAME(""), 0, 0);
    set_property(aiPTI_Float, &(float){0.25F}, sizeof(float), AI_MATKEY_OPACITY);
    const lmb_source *source = read_scene("a.x");
    assert_int_equal(source->texture_count, 0);
    assert_true(source->materials->alpha_mode == LMB_ALPHA_BLEND &&
                source->materials->color.w == 0.25F);
    set_property(aiPTI_Float, &(float){0}, sizeof(float), AI_MATKEY_OPACITY);
    assert_int_equal(read_scene("a.x")->materials->alpha_mode, LMB_ALPHA_OPAQUE);
    set_map(aiTextureType_OPACITY, NAME("holes.png"), 0, 0);
    assert_int_equal(read_scene("a.x")->materials->alpha_mode, LMB_ALPHA_CUTOUT);
}

/* sRGB's 0.5 is 0.21404 in linear light. */
static void a_material_has_the_values_that_it_states_unless_a_map_replaces_them(void **state) {
    (void)state;
    start_scene();
    lmb_source_material material = *read_unrepaired("a.x")->materials;
    const lmb_source_material *plain = lmb_source_add_material(&file.source, "");
    assert_true(material.roughness == plain->roughness && material.color.x == plain->color.x &&
                !material.double_sided);

    set_property(aiPTI_String, &NAME("paint"), sizeof(uint32_t) + sizeof "paint", AI_MATKEY_NAME);
    set_property(aiPTI_Float, (float[]){0.5F, 0, 1}, 3 * sizeof(float), AI_MATKEY_COLOR_DIFFUSE);
    set_property(aiPTI_Float, (float[]){1, 0.5F, 0}, 3 * sizeof(float), AI_MATKEY_COLOR_EMISSIVE);
    set_property(aiPTI_Float, &(float){0.5F}, sizeof(float), AI_MATKEY_SHININESS);
    set_property(aiPTI_Integer, &(int){1}, sizeof(int), AI_MATKEY_TWOSIDED);
    material = *read_unrepaired("a.x")->materials;
    assert_string_equal(material.name, "paint");
    assert_color(material.color, vec3(0.214041F, 0, 1), 1);
    assert_vec3_near(material.emission, vec3(1, 0.214041F, 0), 1e-5);
    assert_near(material.roughness, pow(2 / 2.5, 0.25), 1e-6);
    assert_true(material.double_sided);

    write_scratch("red.tga", RED_TGA, sizeof RED_TGA - 1);
    set_map(aiTextureType_DIFFUSE, NAME("red.tga"), 0, 0);
    set_map(aiTextureType_EMISSIVE, NAME("red.tga"), 0, 0);
    material = *read_unrepaired("a.x")->materials;
    assert_color(material.color, vec3(1, 1, 1), 1);
    assert_vec3_near(material.emission, vec3(1, 1, 1), 0);
}

static void an_embedded_image_may_be_as_long_as_the_limit(void **state) {
    (void)state;
    static struct aiTexel texels[LMB_MAX_TEXTURE_SIDE];
    start_scene();
    the.scene.mNumTextures = 2;
    the.scene.mTextures = (struct aiTexture *[]){
        &(struct aiTexture){.mWidth = LMB_MAX_TEXTURE_SIDE,
                            .mHeight = 1,
                            .pcData = texels,
                            .mFilename = NAME("wide.png")},
        &(struct aiTexture){.mWidth = 1, .mHeight = LMB_MAX_TEXTURE_SIDE, .pcData = texels}};
    set_map(aiTextureType_DIFFUSE, NAME("wide.png"), 0, 0);
    set_map(aiTextureType_NORMALS, NAME("*1"), 0, 0);
    set_map(aiTextureType_EMISSIVE, NAME("*2"), 0, 0);
    const lmb_source_texture *textures = read_unrepaired("a.x")->textures;
    assert_int_equal(textures[0].image.width, LMB_MAX_TEXTURE_SIDE);
    assert_int_equal(textures[1].image.height, LMB_MAX_TEXTURE_SIDE);
    assert_null(textures[2].image.pixels);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_embedded_image_is_named_by_its_index_or_its_file),
        cmocka_unit_test(an_image_is_one_texture_for_each_way_that_it_wraps),
        cmocka_unit_test(stand_ins_are_no_maps_and_wholly_clear_is_solid),
        cmocka_unit_test(a_material_has_the_values_that_it_states_unless_a_map_replaces_them),
        cmocka_unit_test(an_embedded_image_may_be_as_long_as_the_limit),
    };
    return cmocka_run_group_tests(tests, NULL, release_scene);
}
