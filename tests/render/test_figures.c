/* Skinning, morphs, mirrors, shadows, bones and edges, by what they do to the picture. */
#include "render/pictures.h"

static void cook_runner(subject *runner) {
    lmb_source source =
        mannequin_placed((lmb_transform){{0, -1.8F, 0}, LMB_QUAT_IDENTITY, {2, 2, 2}});
    subject_cook(runner, &source);
    lmb_pose_sample(runner->pose, lmb_model_find_clip(runner->model, "run"), 0.3F, LMB_WRAP_LOOP);
    subject_update(runner);
}

/* The same figure as one rigid mesh, skinned by the CPU. */
static void cook_statue(subject *statue, const lmb_figure *figure) {
    const lmb_model_info info = lmb_model_describe(figure->model);
    lmb_source source = lmb_source_make("statue", NULL, NULL);
    lmb_source_mesh *mesh = add_card(&source, 0);
    lmb_vec3 *vertices = figure_vertices(figure);
    const lmb_part part = {0, 0, info.index_count};
    *mesh = (lmb_source_mesh){.name = "statue",
                              .vertex_count = info.vertex_count,
                              .positions = vertices,
                              .index_count = info.index_count,
                              .indices = lmb_model_indices(figure->model),
                              .part_count = 1,
                              .parts = &part};
    subject_cook(statue, &source);
    lmb_release(vertices);
}

static picture draw_silhouette(void **state, const lmb_figure *figure) {
    lmb_scene scene = dark_scene(figure);
    scene.stage.backdrop.zenith = scene.stage.backdrop.horizon = scene.stage.backdrop.floor =
        vec3(1, 1, 1);
    return draw(state, &scene);
}

static void the_shader_skins_as_the_cpu_does(void **state) {
    subject runner;
    cook_runner(&runner);
    /* A waist wrung so far that linear skinning pinches it. */
    const int spine = lmb_model_find_joint(runner.model, "Spine1");
    lmb_transform wrung = lmb_pose_joint(runner.pose, spine);
    wrung.rotation = lmb_quat_from_axis_angle(vec3(0, 1, 0), 2.8F);
    lmb_pose_set_joint(runner.pose, spine, &wrung);
    subject_update(&runner);

    picture seen[2];
    for (int i = 0; i < 2; i++) {
        runner.figure.skinning = i ? LMB_SKINNING_DUAL_QUATERNION : LMB_SKINNING_LINEAR;
        subject statue;
        cook_statue(&statue, &runner.figure);
        seen[i] = draw_silhouette(state, &runner.figure);
        const picture expected = draw_silhouette(state, &statue.figure);
        assert_in_range(count_different(&seen[i], &expected), 0, 3);
        dismiss(state, &statue);
    }
    assert_true(count_different(&seen[0], &seen[1]) > 20);
    dismiss(state, &runner);
}

static void a_morph_moves_the_mesh_beyond_its_rest(void **state) {
    const uint32_t right_side[] = {1, 2};
    const lmb_vec3 outwards[] = {{1, 0, 0}, {1, 0, 0}};
    lmb_source source = lmb_source_make("card", NULL, NULL);
    lmb_source_mesh *mesh = add_card(&source, 0);
    assert_non_null(lmb_source_add_morph(&source, "wider"));
    mesh->shape_count = 1;
    mesh->shapes = &(lmb_source_shape){.count = 2, .vertices = right_side, .positions = outwards};
    subject card;
    subject_cook(&card, &source);
    const lmb_scene scene = overcast_scene(&card.figure);
    for (int halves = 1; halves >= 0; halves--) {
        lmb_pose_set_morph_weight(card.pose, 0, 0.5F * (float)halves);
        const picture seen = draw(state, &scene);
        assert_int_equal(count_lit(&seen), SIDE / 2 * (SIDE / 2 + halves * SIDE / 8));
    }
    dismiss(state, &card);
}

static void a_mirrored_mesh_keeps_its_outside_out(void **state) {
    for (int mirrors = 0; mirrors < 8; mirrors++) {
        lmb_source source = lmb_source_make("card", NULL, NULL);
        add_card(&source, 0);
        source.joints[0].rest.scale.x = mirrors & 1 ? -1 : 1;
        subject card;
        subject_cook(&card, &source);
        card.model_from_joint[0].m[1][1] = mirrors & 2 ? -1 : 1;
        card.figure.world_from_model.m[0][0] = mirrors & 4 ? -1 : 1;
        lmb_scene scene = dark_scene(&card.figure);
        scene.stage.lighting.sun = vec3(0.5F, 0.5F, 0.5F);
        const picture seen = draw(state, &scene);
        assert_near(color_at(&seen, vec3(0.3F, 0.2F, 0)).x, 0.5, 0.02);
        dismiss(state, &card);
    }
}

/* How many of 100 points across the shadow's edge at x = 1 are neither lit nor dark. */
static int penumbra_width(const picture *seen, float z) {
    const float lit = color_at(seen, vec3(1.4F, -1, z)).x;
    const float dark = color_at(seen, vec3(0.6F, -1, z)).x;
    assert_true(dark < 0.6F * lit);
    int width = 0;
    for (int i = 0; i < 100; i++) {
        const float share =
            (color_at(seen, vec3(0.6F + 0.008F * (float)i, -1, z)).x - dark) / (lit - dark);
        width += share > 0.15F && share < 0.85F;
    }
    return width;
}

static void the_shadow_falls_away_from_the_sun_and_softens(void **state) {
    lmb_source source = lmb_source_make("card", NULL, NULL);
    add_card(&source, 0);
    subject card;
    subject_cook(&card, &source);
    lmb_scene scene = overcast_scene(&card.figure);
    scene.camera = (lmb_camera){{0, 9, -0.01F}, {0, 0, 0}, 0.5F};
    scene.stage.backdrop =
        (lmb_backdrop){.floor = {0.5F, 0.5F, 0.5F}, .pool = {0, -1, 0}, .pool_radius = 1000};
    scene.stage.lighting.sun = vec3(2, 2, 2);
    scene.stage.lighting.sun_radians = 0.06F;
    for (int side = -1; side <= 1; side += 2) {
        const float away = (float)side;
        scene.stage.lighting.to_sun = vec3(0, sqrtf(0.5F), -away * sqrtf(0.5F));
        const picture seen = draw(state, &scene);
        assert_near(color_at(&seen, vec3(0, -1, -away)).x, 0.5, 0.01);
        assert_near(color_at(&seen, vec3(0, -1, 2.3F * away)).x, 0.5, 0.01);
        assert_true(penumbra_width(&seen, 1.6F * away) > 5 + penumbra_width(&seen, 0.15F * away));
    }
    dismiss(state, &card);
}

static void bones_show_through_the_mesh_and_without_it(void **state) {
    subject runner;
    cook_runner(&runner);
    const lmb_scene scene = overcast_scene(&runner.figure);
    const int thigh = lmb_model_find_joint(runner.model, "LeftUpLeg");
    const int knee = lmb_model_find_joint(runner.model, "LeftLeg");
    const lmb_vec3 inside =
        lmb_vec3_lerp(lmb_matrix_column(&runner.model_from_joint[thigh], 3),
                      lmb_matrix_column(&runner.model_from_joint[knee], 3), 0.3F);
    const picture plain = draw(state, &scene);
    runner.figure.show = LMB_SHOW_MESH | LMB_SHOW_BONES;
    const picture both = draw(state, &scene);
    runner.figure.show = LMB_SHOW_BONES;
    const picture bare = draw(state, &scene);

    assert_vec3_near(color_at(&both, inside), color_at(&bare, inside), 0.02);
    assert_true(lmb_vec3_distance(color_at(&both, inside), color_at(&plain, inside)) > 0.1F);
    assert_in_range(count_lit(&bare), 100, count_lit(&plain) / 2);
    dismiss(state, &runner);
}

static void the_wireframe_adds_edges_and_hides_those_behind(void **state) {
    lmb_source source = lmb_source_make("cards", NULL, NULL);
    add_card(&source, 0);
    add_card(&source, -1);
    source.joints[1].rest.scale = vec3(0.6F, 0.3F, 1);
    subject cards;
    subject_cook(&cards, &source);
    const lmb_scene scene = overcast_scene(&cards.figure);
    const picture plain = draw(state, &scene);
    cards.figure.show |= LMB_SHOW_WIREFRAME;
    const picture wired = draw(state, &scene);
    for (int i = -20; i < 20; i++) {
        const lmb_vec3 point = {((float)i + 0.5F) * 4 / SIDE, 6.0F / SIDE, 0};
        const float kept = color_at(&wired, point).x / color_at(&plain, point).x;
        assert_true(i == 1 ? kept < 0.7F : i == 0 || i == 2 || kept > 0.99F);
    }
    dismiss(state, &cards);
}

static void a_picture_depends_on_its_scene_alone(void **state) {
    subject runner;
    cook_runner(&runner);
    lmb_scene scene = dark_scene(&runner.figure);
    scene.stage = lmb_studio_stage(vec3(0, -1.8F, 0), 3.6F, 0);
    const picture first = draw(state, &scene);

    lmb_figure others[2] = {runner.figure, runner.figure};
    others[0].show |= LMB_SHOW_BONES | LMB_SHOW_WIREFRAME;
    others[1].world_from_model.m[2][3] = -60;
    lmb_scene busy = overcast_scene(others);
    busy.figure_count = 2;
    draw(state, &busy);
    const lmb_scene empty = dark_scene(NULL);
    const picture nothing = draw(state, &empty);
    assert_int_equal(count_lit(&nothing), 0);

    const picture again = draw(state, &scene);
    assert_memory_equal(first.pixels, again.pixels, sizeof first.pixels);
    dismiss(state, &runner);
}

/* A card whose left side is all one joint's, and whose right side is all another's. */
static void cook_shared_card(subject *card) {
    lmb_source source = lmb_source_make("card", NULL, NULL);
    lmb_source_mesh *mesh = add_card(&source, 0);
    assert_non_null(lmb_source_add_joint(&source, "right"));
    const lmb_bind binds[] = {{0, LMB_MATRIX_IDENTITY}, {1, LMB_MATRIX_IDENTITY}};
    const uint32_t starts[] = {0, 1, 2, 3, 4};
    const lmb_influence influences[] = {{0, 1}, {1, 1}, {1, 1}, {0, 1}};
    mesh->bind_count = 2;
    mesh->binds = binds;
    mesh->influence_starts = starts;
    mesh->influences = influences;
    subject_cook(card, &source);
}

static void weights_run_from_blue_through_green_to_red(void **state) {
    subject card;
    cook_shared_card(&card);
    card.figure.show |= LMB_SHOW_PICKED;
    card.figure.picked_joint = lmb_model_find_joint(card.model, "right");
    const lmb_scene scene = overcast_scene(&card.figure);
    const picture seen = draw(state, &scene);
    const lmb_vec3 none = color_at(&seen, vec3(-0.96F, 0, 0));
    const lmb_vec3 half = color_at(&seen, vec3(0, 0, 0));
    const lmb_vec3 all = color_at(&seen, vec3(0.96F, 0, 0));
    assert_true(none.z > 2 * none.x && none.z > 2 * none.y);
    assert_true(half.y > 4 * half.x && half.y > 4 * half.z);
    assert_true(all.x > 4 * all.y && all.x > 4 * all.z);
    dismiss(state, &card);
}

/* From the side, the card is unseen and its normals are stretched to a metre along +X. */
static void normals_stand_out_of_the_posed_surface(void **state) {
    subject card;
    cook_shared_card(&card);
    card.figure.show = LMB_SHOW_NORMALS;
    card.figure.world_from_model =
        lmb_matrix_from_columns(vec3(0, 0, -1), vec3(0, 1, 0), vec3(25, 0, 0), vec3(0, 0, 0));
    const lmb_scene scene = dark_scene(&card.figure);
    const picture seen = draw(state, &scene);
    float ahead = 0;
    float behind = 0;
    for (int i = -4; i <= 4; i++) { /* the line falls between rows of pixels */
        ahead += color_at(&seen, vec3(0.5F, 1 + 0.01F * (float)i, 1)).z;
        behind += color_at(&seen, vec3(-0.5F, 1 + 0.01F * (float)i, 1)).z;
    }
    assert_true(ahead > 0.3F);
    assert_near(behind, 0, 0.01);
    dismiss(state, &card);
}

int test_figures(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_shader_skins_as_the_cpu_does),
        cmocka_unit_test(a_morph_moves_the_mesh_beyond_its_rest),
        cmocka_unit_test(a_mirrored_mesh_keeps_its_outside_out),
        cmocka_unit_test(the_shadow_falls_away_from_the_sun_and_softens),
        cmocka_unit_test(bones_show_through_the_mesh_and_without_it),
        cmocka_unit_test(the_wireframe_adds_edges_and_hides_those_behind),
        cmocka_unit_test(weights_run_from_blue_through_green_to_red),
        cmocka_unit_test(normals_stand_out_of_the_posed_surface),
        cmocka_unit_test(a_picture_depends_on_its_scene_alone),
    };
    return cmocka_run_group_tests(tests, open_renderer, close_renderer);
}
