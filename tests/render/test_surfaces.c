/* What each part of a material does to the picture of a square card. */
#include "render/pictures.h"

#include <string.h>

static const lmb_vec3 top_left = {-0.5F, 0.5F, 0};
static const lmb_vec3 bottom_right = {0.5F, -0.5F, 0};

static lmb_source one_card(void) {
    lmb_source source = lmb_source_make("card", NULL, NULL);
    add_card(&source, 0);
    return source;
}

static int add_image(lmb_source *source, lmb_texture_format format, int side, const void *pixels,
                     size_t size) {
    lmb_source_texture *texture = lmb_source_add_texture(source, "image");
    assert_non_null(texture);
    texture->image = (lmb_source_image){format, side, side, 1, pixels, size};
    texture->sampler.pixelated = true;
    return source->texture_count - 1;
}

static picture draw_source(void **state, lmb_source *source, lmb_scene scene) {
    subject cards;
    subject_cook(&cards, source);
    scene.figures = &cards.figure;
    scene.figure_count = 1;
    const picture seen = draw(state, &scene);
    dismiss(state, &cards);
    return seen;
}

static picture draw_glowing(void **state, lmb_texture_format format, int side, const void *pixels,
                            size_t size) {
    lmb_source source = one_card();
    source.materials[0].emission = vec3(0.5F, 0.5F, 0.5F);
    source.materials[0].emission_texture = add_image(&source, format, side, pixels, size);
    return draw_source(state, &source, dark_scene(NULL));
}

static void textures_are_upright_and_in_srgb(void **state) {
    const uint8_t pixels[] = {255, 0, 0, 255, 0, 0, 0, 255, 0, 0, 0, 255, 0, 188, 0, 255};
    const picture seen = draw_glowing(state, LMB_TEXTURE_RGBA8, 2, pixels, sizeof pixels);
    assert_vec3_near(color_at(&seen, top_left), vec3(0.5F, 0, 0), 0.01);
    assert_vec3_near(color_at(&seen, bottom_right), vec3(0, 0.25F, 0), 0.01);
}

static void compressed_textures_show(void **state) {
    /* Opaque alpha, then red and blue, then two rows of each. */
    const uint8_t block[] = {255, 255,  255,  255, 255, 255, 255,  255,
                             0,   0xf8, 0x1f, 0,   0,   0,   0x55, 0x55};
    for (lmb_texture_format format = LMB_TEXTURE_BC1; format <= LMB_TEXTURE_BC3; format++) {
        const size_t skipped = format == LMB_TEXTURE_BC1 ? 8 : 0;
        const picture seen =
            draw_glowing(state, format, 4, block + skipped, sizeof block - skipped);
        assert_vec3_near(color_at(&seen, top_left), vec3(0.5F, 0, 0), 0.01);
        assert_vec3_near(color_at(&seen, bottom_right), vec3(0, 0, 0.5F), 0.01);
    }
}

static void fine_stripes_average_in_linear_light(void **state) {
    static uint8_t pixels[512][512][4];
    for (int row = 0; row < 512; row += 4) {
        memset(pixels[row], 255, sizeof pixels[row]);
    }
    const picture seen = draw_glowing(state, LMB_TEXTURE_RGBA8, 512, pixels, sizeof pixels);
    assert_near(color_at(&seen, top_left).x, 0.5 / 4, 0.01);
}

static void colours_of_material_texture_vertex_and_tint_multiply(void **state) {
    const uint8_t half_blue[] = {255, 255, 188, 255};
    const lmb_vec4 half_green[] = {
        {1, 0.5F, 1, 1}, {1, 0.5F, 1, 1}, {1, 0.5F, 1, 1}, {1, 0.5F, 1, 1}};
    lmb_source source = one_card();
    source.materials[0].color.x = 0.5F;
    source.materials[0].color_texture = add_image(&source, LMB_TEXTURE_RGBA8, 1, half_blue, 4);
    source.meshes[0].colors = half_green;
    subject card;
    subject_cook(&card, &source);
    card.figure.tint = vec3(1, 0.5F, 0.25F);

    /* glTF's BRDF with the light at 60 degrees. At a roughness of 1, GGX is 1 / pi, and Smith's
     * term is 1 / (2 (cos 60 + cos 0)). Fresnel's is 0.04, which leaves 0.96 to be diffused. */
    const float gloss = 0.5F * 0.04F / 3;
    lmb_scene scene = dark_scene(&card.figure);
    scene.stage.lighting.sun = vec3(1, 1, 1);
    scene.stage.lighting.to_sun = lmb_direction_from_angles(LMB_PI / 3, 0);
    const picture seen = draw(state, &scene);
    assert_vec3_near(color_at(&seen, top_left), vec3(0.24F + gloss, 0.12F + gloss, 0.06F + gloss),
                     0.005);
    dismiss(state, &card);
}

/* The white furnace test: what absorbs nothing cannot be seen in an even light. */
static void white_of_any_finish_gives_back_an_even_light(void **state) {
    for (int i = 0; i < 12; i++) {
        lmb_source source = one_card();
        source.materials[0].metalness = (float)(i % 2);
        source.materials[0].roughness = (float)(i / 2 % 3) / 2;
        source.joints[0].rest.rotation = lmb_quat_from_axis_angle(vec3(0, 1, 0), i < 6 ? 0 : 1.2F);
        const picture seen = draw_source(state, &source, overcast_scene(NULL));
        assert_vec3_near(color_at(&seen, vec3(0, 0, 0)), vec3(0.5F, 0.5F, 0.5F), 0.01);
    }
}

/* Head-on, glTF's BRDF for a metal is its colour over 4 pi roughness^4. The tolerance leaves room
 * for the light that bounces between microfacets, which that formula loses. */
static void a_metals_highlight_has_its_colour_and_follows_ggx(void **state) {
    const uint8_t half_rough_metal[] = {0, 128, 255, 255};
    lmb_source source = one_card();
    source.materials[0].color = (lmb_vec4){0.1F, 0.05F, 0, 1};
    source.materials[0].metalness = 1;
    source.materials[0].metal_rough_texture =
        add_image(&source, LMB_TEXTURE_RGBA8, 1, half_rough_metal, 4);
    lmb_scene scene = dark_scene(NULL);
    scene.stage.lighting.sun = vec3(1, 1, 1);
    const picture seen = draw_source(state, &source, scene);
    assert_vec3_near(color_at(&seen, vec3(0, 0, 0)), vec3(0.4F, 0.2F, 0), 0.02);
}

static void smooth_metal_mirrors_the_horizon(void **state) {
    lmb_source source = one_card();
    source.materials[0].metalness = 1;
    source.materials[0].roughness = 0;
    lmb_scene scene = dark_scene(NULL);
    scene.stage.lighting.above = vec3(0, 0, 0.5F);
    scene.stage.lighting.below = vec3(0.5F, 0, 0);
    const picture seen = draw_source(state, &source, scene);
    assert_vec3_near(color_at(&seen, top_left), vec3(0, 0, 0.5F), 0.01);
    assert_vec3_near(color_at(&seen, bottom_right), vec3(0.5F, 0, 0), 0.01);
}

static void occlusion_dims_the_environment_but_not_the_sun(void **state) {
    const uint8_t pixels[] = {0, 255, 255, 255, 0, 0, 0, 255, 0, 0, 0, 255, 255, 0, 0, 255};
    for (int in_sun = 0; in_sun < 2; in_sun++) {
        lmb_source source = one_card();
        source.materials[0].occlusion_texture =
            add_image(&source, LMB_TEXTURE_RGBA8, 2, pixels, sizeof pixels);
        source.materials[0].occlusion_strength = 0.6F;
        lmb_scene scene = in_sun ? dark_scene(NULL) : overcast_scene(NULL);
        scene.stage.lighting.sun = in_sun ? vec3(0.5F, 0.5F, 0.5F) : vec3(0, 0, 0);
        const picture seen = draw_source(state, &source, scene);
        assert_near(color_at(&seen, top_left).x, in_sun ? 0.485 : 0.2, 0.01);
        assert_near(color_at(&seen, bottom_right).x, in_sun ? 0.485 : 0.5, 0.01);
    }
}

static void an_unlit_material_keeps_its_colour_in_any_light(void **state) {
    const uint8_t orange[] = {255, 188, 0, 255};
    for (int light = 0; light < 2; light++) {
        lmb_source source = one_card();
        source.materials[0].is_unlit = true;
        source.materials[0].color_texture = add_image(&source, LMB_TEXTURE_RGBA8, 1, orange, 4);
        lmb_scene scene = dark_scene(NULL);
        scene.stage.lighting.sun = light ? vec3(9, 9, 9) : vec3(0, 0, 0);
        const picture seen = draw_source(state, &source, scene);
        assert_vec3_near(color_at(&seen, top_left), vec3(1, 0.5F, 0), 0.01);
    }
}

static void a_normal_maps_scale_steepens_it(void **state) {
    const uint8_t tilted_45_degrees[] = {218, 128, 218, 255};
    lmb_source source = one_card();
    source.materials[0].normal_texture =
        add_image(&source, LMB_TEXTURE_RGBA8, 1, tilted_45_degrees, 4);
    source.materials[0].normal_scale = sqrtf(3); /* to 60 degrees */
    lmb_scene scene = dark_scene(NULL);
    scene.stage.lighting.sun = vec3(0.5F, 0.5F, 0.5F);
    const picture seen = draw_source(state, &source, scene);
    assert_near(color_at(&seen, top_left).x, 0.25, 0.015);
}

static void a_normal_map_tilts_green_up_and_red_right(void **state) {
    const uint8_t pixels[] = {128, 218, 218, 255, 128, 128, 255, 255,
                              128, 128, 255, 255, 218, 128, 218, 255};
    for (int from_above = 0; from_above < 2; from_above++) {
        lmb_source source = one_card();
        source.materials[0].normal_texture =
            add_image(&source, LMB_TEXTURE_RGBA8, 2, pixels, sizeof pixels);
        lmb_scene scene = dark_scene(NULL);
        scene.stage.lighting.sun = vec3(0.5F, 0.5F, 0.5F);
        scene.stage.lighting.to_sun =
            lmb_direction_from_angles(from_above ? 0 : LMB_PI / 4, from_above ? LMB_PI / 4 : 0);
        const picture seen = draw_source(state, &source, scene);
        assert_near(color_at(&seen, from_above ? top_left : bottom_right).x, 0.5, 0.02);
        assert_near(color_at(&seen, from_above ? bottom_right : top_left).x, 0.25, 0.02);
    }
}

static void a_cutout_has_holes(void **state) {
    const uint8_t pixels[] = {0, 0, 0, 100, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 50};
    lmb_source source = one_card();
    source.materials[0].emission = vec3(0.5F, 0, 0);
    source.materials[0].color_texture =
        add_image(&source, LMB_TEXTURE_RGBA8, 2, pixels, sizeof pixels);
    source.materials[0].alpha_mode = LMB_ALPHA_CUTOUT;
    source.materials[0].alpha_cutoff = 0.3F;
    const picture seen = draw_source(state, &source, dark_scene(NULL));
    assert_near(color_at(&seen, top_left).x, 0.5, 0.01);
    assert_near(color_at(&seen, bottom_right).x, 0, 0.01);
}

static void glass_blends_back_to_front_in_any_order(void **state) {
    for (int near_one = 0; near_one < 2; near_one++) {
        lmb_source source = lmb_source_make("panes", NULL, NULL);
        for (int i = 0; i < 2; i++) {
            add_card(&source, i == near_one ? 1 : 0);
            source.materials[i].emission = i == near_one ? vec3(0.6F, 0, 0) : vec3(0, 0.6F, 0);
            source.materials[i].color.w = 0.5F;
            source.materials[i].alpha_mode = LMB_ALPHA_BLEND;
        }
        lmb_scene scene = dark_scene(NULL);
        scene.stage.backdrop.horizon = scene.stage.backdrop.zenith = vec3(0, 0, 0.6F);
        const picture seen = draw_source(state, &source, scene);
        assert_vec3_near(color_at(&seen, top_left), vec3(0.3F, 0.15F, 0.15F), 0.015);
    }
}

static void only_a_double_sided_card_has_a_back(void **state) {
    for (int double_sided = 0; double_sided < 2; double_sided++) {
        lmb_source source = one_card();
        source.materials[0].double_sided = double_sided;
        lmb_scene scene = dark_scene(NULL);
        scene.camera.eye.z = -8;
        scene.stage.lighting = (lmb_lighting){.to_sun = {0, 0, -1}, .sun = {0.5F, 0.5F, 0.5F}};
        const picture seen = draw_source(state, &source, scene);
        assert_near(color_at(&seen, top_left).x, 0.5 * double_sided, 0.02);
    }
}

static void an_edge_through_a_pixel_half_covers_it(void **state) {
    lmb_source source = one_card();
    source.materials[0].emission = vec3(0.6F, 0.6F, 0.6F);
    const float half_a_pixel = 2.0F / SIDE;
    source.joints[0].rest.translation.x = half_a_pixel;
    const picture seen = draw_source(state, &source, dark_scene(NULL));
    assert_near(color_at(&seen, vec3(1 + half_a_pixel, 0.3F, 0)).x, 0.3, 0.01);
}

static void what_has_sunk_is_red(void **state) {
    lmb_source source = one_card();
    source.materials[0].emission = vec3(0, 0.5F, 0);
    lmb_scene scene = dark_scene(NULL);
    scene.stage.backdrop.pool.y = 0;
    scene.stage.backdrop.sinking_depth = 0.1F;
    const picture seen = draw_source(state, &source, scene);
    assert_vec3_near(color_at(&seen, top_left), vec3(0, 0.5F, 0), 0.01);
    const lmb_vec3 sunk = color_at(&seen, bottom_right);
    assert_true(sunk.x > 0.2F && sunk.y < 0.05F);
}

int test_surfaces(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(textures_are_upright_and_in_srgb),
        cmocka_unit_test(compressed_textures_show),
        cmocka_unit_test(fine_stripes_average_in_linear_light),
        cmocka_unit_test(colours_of_material_texture_vertex_and_tint_multiply),
        cmocka_unit_test(white_of_any_finish_gives_back_an_even_light),
        cmocka_unit_test(a_metals_highlight_has_its_colour_and_follows_ggx),
        cmocka_unit_test(smooth_metal_mirrors_the_horizon),
        cmocka_unit_test(occlusion_dims_the_environment_but_not_the_sun),
        cmocka_unit_test(an_unlit_material_keeps_its_colour_in_any_light),
        cmocka_unit_test(a_normal_maps_scale_steepens_it),
        cmocka_unit_test(a_normal_map_tilts_green_up_and_red_right),
        cmocka_unit_test(a_cutout_has_holes),
        cmocka_unit_test(glass_blends_back_to_front_in_any_order),
        cmocka_unit_test(only_a_double_sided_card_has_a_back),
        cmocka_unit_test(an_edge_through_a_pixel_half_covers_it),
        cmocka_unit_test(what_has_sunk_is_red),
    };
    return cmocka_run_group_tests(tests, open_renderer, close_renderer);
}
