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

    /* Lambert's law at 60 degrees, and Blinn's highlight at its widest, 30 degrees off its peak. */
    const float gloss = 0.5F * 0.04F * (3.0F / 8) * cosf(LMB_PI / 6);
    lmb_scene scene = dark_scene(&card.figure);
    scene.stage.lighting.sun = vec3(1, 1, 1);
    scene.stage.lighting.to_sun = lmb_direction_from_angles(LMB_PI / 3, 0);
    const picture seen = draw(state, &scene);
    assert_vec3_near(color_at(&seen, top_left),
                     vec3(0.25F + gloss, 0.125F + gloss, 0.0625F + gloss), 0.008);
    dismiss(state, &card);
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
        cmocka_unit_test(a_normal_map_tilts_green_up_and_red_right),
        cmocka_unit_test(a_cutout_has_holes),
        cmocka_unit_test(glass_blends_back_to_front_in_any_order),
        cmocka_unit_test(only_a_double_sided_card_has_a_back),
        cmocka_unit_test(an_edge_through_a_pixel_half_covers_it),
        cmocka_unit_test(what_has_sunk_is_red),
    };
    return cmocka_run_group_tests(tests, open_renderer, close_renderer);
}
