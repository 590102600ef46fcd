/* What each part of the scenery must do to the picture. */
#include "render/pictures.h"

#include "render/offscreen.h"
#include "scene/detach.h"

#include <string.h>

static const lmb_vec3 origin = {0, 0, 0};
static const lmb_vec3 red = {0.5F, 0, 0};
static const lmb_vec3 green = {0, 0.5F, 0};

/* A card at the origin that glows red in front, and green behind. */
static void make_card(subject *card, lmb_alpha_mode alpha_mode) {
    static const uint32_t turned[] = {0, 2, 1, 0, 3, 2};
    lmb_source source = lmb_source_make("card", NULL, NULL);
    add_card(&source, 0);
    add_card(&source, 0)->indices = turned;
    source.materials[0].emission = red;
    source.materials[1].emission = green;
    source.materials[0].alpha_mode = alpha_mode;
    source.materials[0].color.w = 0.9F;
    subject_cook(card, &source);
}

static void move(lmb_figure *figure, lmb_vec3 to) {
    figure->world_from_model =
        lmb_matrix_from_columns(vec3(1, 0, 0), vec3(0, 1, 0), vec3(0, 0, 1), to);
}

/* Plain white ground under a sun in the +X, 45 degrees up, seen from above. */
static lmb_scene field(const lmb_figure *figure) {
    static const uint8_t white[] = {255, 255, 255, 255};
    static const lmb_texture plain = {"white", LMB_TEXTURE_RGBA8, 1, 1, 1, .pixels = white};
    lmb_scene scene = dark_scene(figure);
    scene.camera = (lmb_camera){{0, 20, 20}, origin, 0.7F};
    scene.stage.lighting.to_sun = lmb_direction_from_angles(LMB_PI / 2, LMB_PI / 4);
    scene.stage.lighting.sun = vec3(0.5F, 0.5F, 0.5F);
    scene.stage.terrain = lmb_plain_ground(0);
    scene.stage.terrain.color = vec3(1, 1, 1);
    scene.stage.terrain.texture = &plain;
    scene.stage.terrain.tile_metres = 0.01F;
    return scene;
}

/* A ridge along Z, 4 high at x = 2, with its feet at 1 and 3. */
static void raise_ridge(lmb_terrain *terrain) {
    static float heights[17][17];
    for (int row = 0; row < 17; row++) {
        heights[row][10] = 4;
    }
    terrain->heights = heights[0];
    terrain->columns = terrain->rows = 17;
    terrain->size = (lmb_vec2){16, 16};
}

static void fog_takes_half_at_its_distance_and_more_beyond(void **state) {
    subject card;
    make_card(&card, LMB_ALPHA_OPAQUE);
    lmb_scene scene = dark_scene(&card.figure);
    scene.stage.fog = (lmb_fog){{0, 0, 0.4F}, 8};
    picture seen = draw(state, &scene);
    assert_vec3_near(color_at(&seen, origin), vec3(0.25F, 0, 0.2F), 0.01);
    move(&card.figure, vec3(0, 0, -8));
    seen = draw(state, &scene);
    assert_vec3_near(color_at(&seen, origin), vec3(0.5F / 16, 0, 0.4F * 15 / 16), 0.01);
    dismiss(state, &card);
}

static void the_sky_is_blue_above_and_brightest_at_the_sun(void **state) {
    lmb_scene scene = dark_scene(NULL);
    const lmb_vec3 to_sun = lmb_direction_from_angles(1, 0.8F);
    const lmb_vec3 aside = lmb_direction_from_angles(2, 0.8F);
    scene.camera = (lmb_camera){origin, to_sun, 1.6F};
    scene.stage.lighting = lmb_daylight(to_sun);
    scene.stage.sky = lmb_sky_under(to_sun);
    scene.stage.sky.cloud_cover = 0;
    const picture seen = draw(state, &scene);
    assert_true(color_at(&seen, to_sun).x > 0.9F);
    assert_true(color_at(&seen, aside).z > 2 * color_at(&seen, aside).x);
    scene.stage.sky.cloud_cover = 1;
    const picture cloudy = draw(state, &scene);
    assert_true(color_at(&cloudy, aside).x > 1.5F * color_at(&seen, aside).x);
}

static void sky_images_lie_as_a_cube_map(void **state) {
    /* Towards the first pixel of each face, from the table in OpenGL's specification. */
    static const lmb_vec3 corners[] = {{1, 0.7F, 0.7F},   {-1, 0.7F, -0.7F}, {-0.7F, 1, -0.7F},
                                       {-0.7F, -1, 0.7F}, {-0.7F, 0.7F, 1},  {0.7F, 0.7F, -1}};
    static const uint8_t pixels[16] = {255, 0, 0, 255};
    const lmb_texture image = {"face", LMB_TEXTURE_RGBA8, 2, 2, 1, .pixels = pixels};
    for (int face = 0; face < 6; face++) {
        lmb_scene scene = dark_scene(NULL);
        scene.camera = (lmb_camera){origin, corners[face], 0.5F};
        scene.stage.sky.kind = LMB_SKY_IMAGES;
        scene.stage.sky.faces[face] = &image;
        const picture seen = draw(state, &scene);
        assert_vec3_near(color_at(&seen, corners[face]), vec3(1, 0, 0), 0.01);
    }
}

static void a_lamp_falls_off_with_the_square_and_ends_at_its_reach(void **state) {
    lmb_scene scene = field(NULL);
    scene.stage.lighting.sun = origin;
    lmb_point_light lamp = {.position = {0, 3, 0}, .color = {4, 0, 0}, .reach = 100};
    scene.lights = &lamp;
    scene.light_count = 1;
    const picture low = draw(state, &scene);
    lamp.position.y = 6;
    const picture high = draw(state, &scene);
    assert_near(color_at(&low, origin).x / color_at(&high, origin).x, 4, 0.25);
    lamp.reach = 5.9F;
    const picture beyond = draw(state, &scene);
    assert_int_equal(count_lit(&beyond), 0);
}

static void a_lamp_lights_only_what_faces_it(void **state) {
    subject card;
    make_card(&card, LMB_ALPHA_OPAQUE);
    lmb_scene scene = dark_scene(&card.figure);
    lmb_point_light lamp = {.position = {0, 0, 1}, .color = {0, 0, 0.4F}, .reach = 100};
    scene.lights = &lamp;
    scene.light_count = 1;
    picture seen = draw(state, &scene);
    assert_near(color_at(&seen, origin).z, 0.4, 0.02);
    lamp.position.z = -1;
    seen = draw(state, &scene);
    assert_near(color_at(&seen, origin).z, 0, 0.01);
    dismiss(state, &card);
}

static void a_ridge_shades_the_side_away_from_the_sun(void **state) {
    lmb_scene scene = field(NULL);
    raise_ridge(&scene.stage.terrain);
    const picture seen = draw(state, &scene);
    assert_near(color_at(&seen, vec3(-1, 0, 0)).x, 0, 0.01);
    assert_near(color_at(&seen, vec3(-3, 0, 0)).x, 0.5 * sqrt(0.5), 0.03);
    assert_near(color_at(&seen, vec3(5, 0, 0)).x, 0.5 * sqrt(0.5), 0.03);
}

static void the_ground_hides_all_below_the_height_that_it_reports(void **state) {
    static float heights[LMB_GENERATED_TERRAIN_SIDE * LMB_GENERATED_TERRAIN_SIDE];
    subject card;
    make_card(&card, LMB_ALPHA_OPAQUE);
    lmb_scene scene = dark_scene(&card.figure);
    scene.stage.terrain = lmb_terrain_generate(heights, 100, 10, 3);
    scene.stage.terrain.center = vec3(7, -2, 4);
    for (int i = 0; i < 5; i++) {
        lmb_vec3 spot = {13.3F * (float)i - 21, 0, 27 - 9.1F * (float)i};
        spot.y = lmb_terrain_height(&scene.stage.terrain, spot.x, spot.z);
        move(&card.figure, spot);
        scene.camera = (lmb_camera){lmb_vec3_add(spot, vec3(0, 3, 2)), spot, 0.1F};
        const picture seen = draw(state, &scene);
        assert_vec3_near(color_at(&seen, lmb_vec3_add(spot, vec3(0, 0.02F, 0))), red, 0.01);
        assert_vec3_near(color_at(&seen, lmb_vec3_sub(spot, vec3(0, 0.02F, 0))), origin, 0.01);
    }
    dismiss(state, &card);
}

static void a_height_map_runs_from_black_to_white(void **state) {
    (void)state;
    static const uint8_t pixels[16] = {[4] = 255, [12] = 51};
    float heights[4];
    const lmb_terrain terrain = lmb_terrain_from_image(
        heights, &(lmb_texture){"map", LMB_TEXTURE_RGBA8, 2, 2, 1, .pixels = pixels}, 10, 5);
    assert_near(lmb_terrain_height(&terrain, 5, -5), 5, 1e-5);
    assert_near(lmb_terrain_height(&terrain, 0, 0), 1.5, 1e-5);
    assert_near(lmb_terrain_height(&terrain, 99, 99), 1, 1e-5);
}

static void a_figure_shades_the_ground_away_from_the_sun(void **state) {
    subject card;
    make_card(&card, LMB_ALPHA_OPAQUE);
    card.figure.world_from_model =
        lmb_matrix_from_columns(vec3(0, 0, 1), vec3(0, 1, 0), vec3(-1, 0, 0), vec3(0, 3, 0));
    const lmb_scene scene = field(&card.figure);
    const picture seen = draw(state, &scene);
    assert_true(color_at(&seen, vec3(-3, 0, 0)).x < 0.4F * color_at(&seen, vec3(3, 0, 0)).x);
    dismiss(state, &card);
}

static void a_tree_is_cut_out_and_casts_a_shadow(void **state) {
    for (lmb_tree_kind kind = LMB_TREE_BROADLEAF; kind <= LMB_TREE_CONIFER; kind++) {
        const lmb_tree tree = {origin, 8, {1, 1, 1}, kind, NULL};
        lmb_scene scene = field(NULL);
        scene.trees = &tree;
        scene.tree_count = 1;
        const picture seen = draw(state, &scene);
        const lmb_vec3 crown = color_at(&seen, vec3(0, 4.5F, 0));
        const float lit = color_at(&seen, vec3(5, 0, 0)).x;
        assert_true(crown.y > 1.3F * crown.x);
        assert_near(color_at(&seen, vec3(3.6F, 7.6F, 0)).x, lit, 0.03);
        assert_true(color_at(&seen, vec3(-4.5F, 0, 0)).x < 0.4F * lit);
        assert_near(color_at(&seen, vec3(-7.6F, 0, 3.6F)).x, lit, 0.03);
    }
}

static void a_draft_has_the_same_trees_and_shadows(void **state) {
    lmb_renderer *renderer = ((const lmb_offscreen *)*state)->renderer;
    lmb_renderer_set_draft(renderer, true);
    a_tree_is_cut_out_and_casts_a_shadow(state);
    lmb_renderer_set_draft(renderer, false);
}

static void a_mirror_shows_the_back_and_nothing_behind_the_glass(void **state) {
    subject card;
    make_card(&card, LMB_ALPHA_OPAQUE);
    lmb_figure figures[] = {card.figure, card.figure};
    move(&figures[1], vec3(0, 0, -4));
    lmb_mirror mirror = {{0, 0, -3}, {4, 0, 0}, {0, 2, 0}, {1, 0.5F, 1}, 0};
    lmb_scene scene = dark_scene(figures);
    scene.figure_count = 2;
    scene.camera = (lmb_camera){{7, 0, 7}, {0, 0, -3}, 0.8F};
    scene.mirrors = &mirror;
    scene.mirror_count = 1;
    picture seen = draw(state, &scene);
    assert_vec3_near(color_at(&seen, origin), red, 0.01);
    assert_vec3_near(color_at(&seen, vec3(0, 0, -6)), vec3(0, 0.25F, 0), 0.01);
    assert_vec3_near(color_at(&seen, vec3(0, 0, -4)), origin, 0.01);

    mirror.right.x = -4;
    seen = draw(state, &scene);
    assert_vec3_near(color_at(&seen, vec3(0, 0, -6)), origin, 0.01);
    dismiss(state, &card);
}

static void particles_are_sorted_with_blended_meshes(void **state) {
    subject card;
    make_card(&card, LMB_ALPHA_BLEND);
    lmb_emitter smoke = lmb_emitter_of(LMB_EMITTER_SMOKE, vec3(0, -1, 2), 1);
    smoke.color = (lmb_vec4){0, 0, 0, 1};
    smoke.velocity = vec3(0, 0.4F, 0);
    lmb_scene scene = dark_scene(&card.figure);
    scene.emitters = &smoke;
    scene.emitter_count = 1;
    picture seen = draw(state, &scene);
    assert_true(color_at(&seen, origin).x < 0.1F);
    smoke.position.z = -2;
    seen = draw(state, &scene);
    assert_near(color_at(&seen, origin).x, 0.9 * 0.5, 0.01);
    dismiss(state, &card);
}

static void fire_glows_above_its_source_and_depends_on_time_alone(void **state) {
    lmb_emitter fire = lmb_emitter_of(LMB_EMITTER_FIRE, origin, 1.5F);
    lmb_scene scene = dark_scene(NULL);
    scene.emitters = &fire;
    scene.emitter_count = 1;
    const picture first = draw(state, &scene);
    const lmb_vec3 flame = color_at(&first, vec3(0, 0.4F, 0));
    assert_true(flame.x > 0.6F && flame.x > flame.y && flame.y > flame.z);
    assert_vec3_near(color_at(&first, vec3(0, -0.8F, 0)), origin, 0.01);
    fire.seconds = 0.3;
    const picture later = draw(state, &scene);
    assert_true(count_different(&first, &later) > 50);
    fire.seconds = 0;
    const picture again = draw(state, &scene);
    assert_memory_equal(first.pixels, again.pixels, sizeof first.pixels);
}

static void rain_falls_and_smoke_stays_where_its_source_was(void **state) {
    (void)state;
    lmb_emitter rain = lmb_emitter_of(LMB_EMITTER_RAIN, origin, 1);
    const lmb_vec3 before = lmb_emitter_particle(&rain, 0).position;
    rain.seconds = 0.5;
    assert_vec3_near(lmb_vec3_sub(lmb_emitter_particle(&rain, 0).position, before),
                     lmb_vec3_scale(rain.velocity, 0.5F), 1e-4);

    lmb_emitter smoke = lmb_emitter_of(LMB_EMITTER_SMOKE, origin, 1);
    smoke.seconds = 2;
    const lmb_vec3 from_still = lmb_emitter_particle(&smoke, 0).position;
    for (int i = 0; i < LMB_TRAIL_POINTS; i++) {
        smoke.trail[i].x = -3 * lmb_trail_seconds(&smoke, i);
    }
    assert_near(lmb_emitter_particle(&smoke, 0).position.x - from_still.x, -3 * 2, 1e-4);
}

static bool allow_one_shader(void *has_compiled) {
    const bool is_first = !*(bool *)has_compiled;
    *(bool *)has_compiled = true;
    return is_first;
}

/* Draws until it succeeds, with a renderer that may compile one shader each time. */
static picture draw_paced(const lmb_offscreen *offscreen, const lmb_scene *scene) {
    picture seen = {0};
    bool has_compiled = false;
    int failures = 0;
    lmb_renderer_pace_compiling(offscreen->renderer, allow_one_shader, &has_compiled);
    while (!lmb_offscreen_draw(offscreen, scene, (uint8_t *)seen.pixels, NULL) && failures < 50) {
        has_compiled = false;
        failures++;
    }
    lmb_renderer_pace_compiling(offscreen->renderer, NULL, NULL);
    assert_in_range(failures, 4, 49);
    return seen;
}

static void a_full_stage_owes_nothing_to_the_frames_before_it(void **state) {
    const lmb_tree tree = {{-4, 0, 0}, 6, {1, 1, 1}, LMB_TREE_CONIFER, NULL};
    const lmb_mirror mirror = lmb_standing_mirror(vec3(-2, 0, -4), 0, 8, 8);
    const lmb_emitter fire = lmb_emitter_of(LMB_EMITTER_FIRE, origin, 3);
    lmb_scene scene = field(NULL);
    raise_ridge(&scene.stage.terrain);
    scene.stage.sky = lmb_sky_under(scene.stage.lighting.to_sun);
    scene.trees = &tree;
    scene.mirrors = &mirror;
    scene.emitters = &fire;
    scene.tree_count = scene.mirror_count = scene.emitter_count = 1;
    const picture after_others = draw(state, &scene);
    close_renderer(state);
    assert_int_equal(open_renderer(state), 0);
    const picture first = draw(state, &scene);
    assert_memory_equal(first.pixels, after_others.pixels, sizeof first.pixels);

    close_renderer(state);
    assert_int_equal(open_renderer(state), 0);
    const picture paced = draw_paced(*state, &scene);
    assert_memory_equal(first.pixels, paced.pixels, sizeof first.pixels);
}

static void a_detached_scene_outlives_what_it_was_made_from(void **state) {
    subject card;
    make_card(&card, LMB_ALPHA_OPAQUE);
    struct {
        uint8_t pixels[4];
        lmb_texture texture;
        float heights[4];
        lmb_matrix joints[2];
        lmb_figure figure;
        lmb_tree trees[2];
        lmb_point_light lamp;
        lmb_mirror mirror;
        lmb_emitter fire;
    } parts = {
        .pixels = {200, 100, 50, 255},
        .texture = {"", LMB_TEXTURE_RGBA8, 1, 1, 1, .pixels = parts.pixels, .size = 4},
        .heights = {0, -1, -2, -3},
        .joints = {card.model_from_joint[0], card.model_from_joint[1]},
        .figure = card.figure,
        .trees = {{{-4, 0, 0}, 6, {1, 1, 1}, .texture = &parts.texture},
                  {{4, 0, 0}, 6, {1, 1, 1}, .texture = &parts.texture}},
        .lamp = lmb_point_light_at(vec3(0, 2, 3)),
        .mirror = lmb_standing_mirror(vec3(-2, 0, -4), 0, 8, 8),
        .fire = lmb_emitter_of(LMB_EMITTER_FIRE, vec3(0, 0, 5), 3),
    };
    assert_int_equal(lmb_model_describe(card.model).joint_count, LMB_COUNT_OF(parts.joints));
    parts.figure.model_from_joint = parts.joints;
    lmb_scene scene = field(&parts.figure);
    raise_ridge(&scene.stage.terrain);
    scene.stage.terrain.heights = parts.heights;
    scene.stage.terrain.columns = scene.stage.terrain.rows = 2;
    scene.stage.terrain.texture = &parts.texture;
    scene.trees = parts.trees;
    scene.lights = &parts.lamp;
    scene.mirrors = &parts.mirror;
    scene.emitters = &parts.fire;
    scene.tree_count = 2;
    scene.light_count = scene.mirror_count = scene.emitter_count = 1;
    const picture before = draw(state, &scene);

    lmb_arena arena = {0};
    assert_true(lmb_scene_detach(&scene, &arena));
    assert_ptr_equal(scene.trees[0].texture, scene.trees[1].texture);
    memset(&parts, 0, sizeof parts);
    const picture after = draw(state, &scene);
    assert_memory_equal(before.pixels, after.pixels, sizeof before.pixels);
    lmb_arena_release(&arena);
    dismiss(state, &card);
}

int test_scenery(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(fog_takes_half_at_its_distance_and_more_beyond),
        cmocka_unit_test(the_sky_is_blue_above_and_brightest_at_the_sun),
        cmocka_unit_test(sky_images_lie_as_a_cube_map),
        cmocka_unit_test(a_lamp_falls_off_with_the_square_and_ends_at_its_reach),
        cmocka_unit_test(a_lamp_lights_only_what_faces_it),
        cmocka_unit_test(a_ridge_shades_the_side_away_from_the_sun),
        cmocka_unit_test(the_ground_hides_all_below_the_height_that_it_reports),
        cmocka_unit_test(a_height_map_runs_from_black_to_white),
        cmocka_unit_test(a_figure_shades_the_ground_away_from_the_sun),
        cmocka_unit_test(a_tree_is_cut_out_and_casts_a_shadow),
        cmocka_unit_test(a_draft_has_the_same_trees_and_shadows),
        cmocka_unit_test(a_mirror_shows_the_back_and_nothing_behind_the_glass),
        cmocka_unit_test(particles_are_sorted_with_blended_meshes),
        cmocka_unit_test(fire_glows_above_its_source_and_depends_on_time_alone),
        cmocka_unit_test(rain_falls_and_smoke_stays_where_its_source_was),
        cmocka_unit_test(a_full_stage_owes_nothing_to_the_frames_before_it),
        cmocka_unit_test(a_detached_scene_outlives_what_it_was_made_from),
    };
    return cmocka_run_group_tests(tests, open_renderer, close_renderer);
}
