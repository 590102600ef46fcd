/* Exposure, bloom, depth of field, contact shadows and the shadows of lamps. */
#include "render/pictures.h"

#include "render/offscreen.h"

#include <string.h>

/* As a share of a dark colour. A picture is rounded to 8 bits twice, and dithered. */
#define TWO_LEVELS 0.05

static const lmb_vec3 origin = {0, 0, 0};

/* From -1 to 1, facing +Z. It is white, or if it glows, black. */
static void make_card(subject *card, float glow) {
    lmb_source source = lmb_source_make("card", NULL, NULL);
    add_card(&source, 0);
    source.materials[0].emission = vec3(glow, glow, glow);
    source.materials[0].color = glow > 0 ? (lmb_vec4){0, 0, 0, 1} : source.materials[0].color;
    subject_cook(card, &source);
}

static bool are_same(const picture *a, const picture *b) {
    return memcmp(a->pixels, b->pixels, sizeof a->pixels) == 0;
}

static void each_stop_of_exposure_doubles_the_light(void **state) {
    subject card;
    make_card(&card, 0.1F);
    lmb_scene scene = dark_scene(&card.figure);
    scene.stage.backdrop.zenith = scene.stage.backdrop.horizon = vec3(0.05F, 0.05F, 0.05F);
    for (int stops = -1; stops <= 2; stops++) {
        scene.look.exposure_stops = (float)stops;
        const picture seen = draw(state, &scene);
        assert_near(color_at(&seen, origin).x, ldexp(0.1, stops), ldexp(0.1, stops) * TWO_LEVELS);
        assert_near(color_at(&seen, vec3(1.5F, 1.5F, 0)).x, ldexp(0.05, stops),
                    ldexp(0.05, stops) * TWO_LEVELS);
    }
    dismiss(state, &card);
}

static void only_what_is_brighter_than_white_blooms(void **state) {
    for (int i = 0; i < 2; i++) {
        subject card;
        make_card(&card, i == 0 ? 0.7F : 5);
        lmb_scene scene = dark_scene(&card.figure);
        scene.look.bloom = 0.5F;
        const picture seen = draw(state, &scene);
        const float near = color_at(&seen, vec3(1.1F, 0, 0)).x;
        const float far = color_at(&seen, vec3(1.8F, 0, 0)).x;
        assert_true(i == 0 ? near < 0.001F : near > 0.1F && far > 0.001F && far < near / 2);
        assert_near(color_at(&seen, vec3(-1.1F, 0, 0)).x, near, 0.02);
        dismiss(state, &card);
    }
}

/* How far the light of the card's right edge is spread, in pixels. */
static int edge_width(const picture *seen) {
    int width = 0;
    for (int x = SIDE / 2; x < SIDE; x++) {
        const int level = seen->pixels[SIDE / 2][x][0];
        width += level > 12 && level < seen->pixels[SIDE / 2][SIDE / 2][0] - 2;
    }
    return width;
}

/* The card is 8 m away, and a radian is 256 pixels. By the thin lens, an aperture of 0.125 m that
 * is focused at 4 m spreads a point of it over 0.125 * (1/4 - 1/8) radians, or 4 pixels. */
static void a_lens_blurs_by_the_circle_of_confusion(void **state) {
    subject card;
    make_card(&card, 0.5F);
    lmb_scene scene = dark_scene(&card.figure);
    scene.look.aperture_metres = 0.125F;
    const picture focused = draw(state, &scene);
    assert_int_equal(edge_width(&focused), 0);
    scene.look.focus_metres = 4;
    const picture behind = draw(state, &scene);
    assert_int_equal(edge_width(&behind), 4);
    scene.look.focus_metres = 16; /* half the blur */
    const picture before = draw(state, &scene);
    assert_int_equal(edge_width(&before), 2);
    dismiss(state, &card);
}

/* The card stands on a floor that is evenly lit. */
static lmb_scene card_on_floor(const subject *card) {
    lmb_scene scene = overcast_scene(&card->figure);
    scene.camera = (lmb_camera){{0, 2, 4}, {0, -1, 0}, 0.9F};
    scene.stage.backdrop =
        (lmb_backdrop){.floor = {0.4F, 0.4F, 0.4F}, .pool = {0, -1, 0}, .pool_radius = 1000};
    return scene;
}

static void contact_shadows_darken_a_corner_and_nothing_flat(void **state) {
    subject card;
    make_card(&card, 0);
    lmb_scene scene = card_on_floor(&card);
    const picture plain = draw(state, &scene);
    scene.look.contact_shadows = 1;
    const picture shaded = draw(state, &scene);
    const lmb_vec3 corners[] = {{0, -1, 0.08F}, {0, -0.92F, 0}};
    const lmb_vec3 flats[] = {{0, -1, 1}, {0, 0.5F, 0}, {1.7F, -1, -2}};
    for (int i = 0; i < LMB_COUNT_OF(corners); i++) {
        assert_true(color_at(&shaded, corners[i]).x < 0.8F * color_at(&plain, corners[i]).x);
    }
    for (int i = 0; i < LMB_COUNT_OF(flats); i++) {
        assert_near(color_at(&shaded, flats[i]).x, color_at(&plain, flats[i]).x, 0.01);
    }
    dismiss(state, &card);
}

/* A small card lies half way between the lamp and a large one, along each axis in turn. A second
 * lamp in the same place casts no shadows. */
static void a_lamp_casts_shadows_every_way(void **state) {
    static const lmb_vec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    subject card;
    make_card(&card, 0);
    for (int face = 0; face < 6; face++) {
        const lmb_vec3 out = lmb_vec3_scale(axes[face / 2], face % 2 ? -1 : 1);
        const lmb_vec3 right = axes[(face / 2 + 1) % 3];
        const lmb_vec3 up = lmb_vec3_cross(out, right);
        const lmb_vec3 aside =
            lmb_vec3_add(lmb_vec3_scale(right, 0.25F), lmb_vec3_scale(up, 0.15F));
        lmb_figure figures[] = {card.figure, card.figure};
        figures[0].world_from_model = lmb_matrix_from_columns(right, up, out, origin);
        figures[1].world_from_model = lmb_matrix_from_columns(
            lmb_vec3_scale(right, 0.1F), lmb_vec3_scale(up, 0.1F), out, lmb_vec3_add(out, aside));
        const lmb_point_light lamps[] = {{lmb_vec3_scale(out, 2), {0, 1, 0}, 100, false},
                                         {lmb_vec3_scale(out, 2), {1, 0, 0}, 100, true}};
        lmb_scene scene = dark_scene(figures);
        scene.figure_count = scene.light_count = 2;
        scene.lights = lamps;
        scene.camera.eye = lmb_vec3_add(lmb_vec3_scale(out, 8), lmb_vec3_scale(right, 0.01F));
        const picture seen = draw(state, &scene);
        const lmb_vec3 shadow = color_at(&seen, lmb_vec3_scale(aside, 2.2F));
        const lmb_vec3 lit = color_at(&seen, lmb_vec3_scale(aside, -2.2F));
        assert_true(shadow.x < 0.002F && lit.y > 0.1F);
        assert_near(shadow.y, lit.y, 0.01);
        assert_near(lit.x, lit.y, 0.01);
    }
    dismiss(state, &card);
}

static void a_look_owes_nothing_to_earlier_frames_and_a_draft_leaves_it_out(void **state) {
    const lmb_offscreen *offscreen = *state;
    subject card;
    make_card(&card, 3);
    lmb_point_light lamp = {{0.3F, 0, -1}, {1, 1, 1}, 10, true};
    lmb_scene scene = card_on_floor(&card);
    scene.lights = &lamp;
    scene.light_count = 1;
    scene.look =
        (lmb_finish){.bloom = 1, .contact_shadows = 1, .aperture_metres = 1, .focus_metres = 2};
    const picture first = draw(state, &scene);
    lmb_scene other = scene;
    other.camera.eye.x = 3;
    const picture between = draw(state, &other);
    const picture again = draw(state, &scene);
    assert_true(are_same(&first, &again) && !are_same(&first, &between));

    lmb_renderer_set_draft(offscreen->renderer, true);
    const picture draft = draw(state, &scene);
    scene.look = (lmb_finish){0};
    lamp.casts_shadows = false;
    const picture plain_draft = draw(state, &scene);
    lmb_renderer_set_draft(offscreen->renderer, false);
    assert_true(are_same(&draft, &plain_draft));
    dismiss(state, &card);
}

static void a_hidden_mesh_is_not_drawn(void **state) {
    subject cards;
    lmb_source source = lmb_source_make("cards", NULL, NULL);
    add_card(&source, 0);
    add_card(&source, 1);
    source.materials[1].color = (lmb_vec4){1, 0, 0, 1};
    subject_cook(&cards, &source);
    const lmb_scene scene = overcast_scene(&cards.figure);
    cards.figure.hidden_meshes = (const bool[]){false, true};
    const picture back = draw(state, &scene);
    cards.figure.hidden_meshes = (const bool[]){true, false};
    const picture front = draw(state, &scene);
    assert_true(color_at(&back, origin).y > 0.3F && color_at(&front, origin).y < 0.1F);
    dismiss(state, &cards);
}

int test_look(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_stop_of_exposure_doubles_the_light),
        cmocka_unit_test(only_what_is_brighter_than_white_blooms),
        cmocka_unit_test(a_lens_blurs_by_the_circle_of_confusion),
        cmocka_unit_test(contact_shadows_darken_a_corner_and_nothing_flat),
        cmocka_unit_test(a_lamp_casts_shadows_every_way),
        cmocka_unit_test(a_look_owes_nothing_to_earlier_frames_and_a_draft_leaves_it_out),
        cmocka_unit_test(a_hidden_mesh_is_not_drawn),
    };
    return cmocka_run_group_tests(tests, open_renderer, close_renderer);
}
