#include "gpu/rig.h"
#include "limber/import.h"
#include "model/model.h"
#include "skin/baked_texture.h"

#include <stdlib.h>

static lmb_bake *bake_with(const lmb_model *model, lmb_bake_desc desc) {
    lmb_error error = {0};
    lmb_bake *bake = lmb_bake_create(model, &desc, &error);
    assert_string_equal(error.message, "");
    assert_non_null(bake);
    return bake;
}

static lmb_instance instance_at(const lmb_bake *bake, int clip, float seconds) {
    lmb_instance instance = {0};
    lmb_instance_play(&instance, &bake->clips[clip],
                      &(lmb_instance_desc){.start_seconds = seconds});
    return instance;
}

static rig_skin baked_skin(const lmb_model *model, const lmb_bake *bake, lmb_instance instance) {
    rig_pose pose;
    assert_true(lmb_instance_matrices(&instance, bake, pose.model_from_mesh));
    return skin_rig(model, &pose, LMB_SKINNING_AS_SAVED);
}

static rig_skin hinge_turned(const lmb_model *model, float turns) {
    rig_skin skin = skin_rig(model, NULL, LMB_SKINNING_LINEAR);
    const lmb_quat turn = lmb_quat_from_axis_angle(vec3(0, 0, 1), 2 * LMB_PI * turns);
    for (int v = 0; v < skin.count; v++) {
        lmb_vec3 *position = &skin.vertices[v].position;
        *position = lmb_vec3_add(HINGE, lmb_quat_rotate(turn, lmb_vec3_sub(*position, HINGE)));
    }
    return skin;
}

static void there_is_a_layer_for_each_clip_and_a_row_for_each_frame(void **state) {
    lmb_bake *bake = bake_with(*state, (lmb_bake_desc){0});
    assert_true(bake->width == 4 * 21 && bake->height == 61 && bake->layer_count == 3);
    assert_int_equal(bake->size, 4 * 21 * 61 * 3 * 16);
    float worst = 0;
    for (int i = 0; i < 3; i++) {
        const lmb_baked_clip *clip = &bake->clips[i];
        assert_true(clip->index == i && clip->layer == i && clip->first_frame == 61 * i);
        assert_int_equal(clip->frame_count, 31 + 15 * i);
        assert_near(clip->frame_rate, 30, 1e-5);
        assert_true(clip->loops);
        assert_ptr_equal(
            lmb_bake_find_clip(bake, lmb_clip_describe(lmb_model_clip(*state, i)).name), clip);
        worst = lmb_max(worst, clip->max_error);
    }
    assert_true(worst > 0 && bake->max_error == worst);
    assert_null(lmb_bake_find_clip(bake, "no such clip"));
    assert_null(lmb_bake_find_clip(bake, NULL));
    assert_null(lmb_bake_find_clip(NULL, "walk"));
    lmb_bake_destroy(bake);
}

/* At four frames a turn, mixed matrices would shrink the skin to 71% halfway between frames. */
static void a_limb_keeps_its_size_between_frames_and_over_the_seam(void **state) {
    (void)state;
    lmb_model *model = make_hinge(3);
    lmb_bake *bake = bake_with(model, (lmb_bake_desc){.frame_rate = 4});
    assert_true(bake->clips[2].frame_count == 5 && bake->layout.texels_per_bind == 2);
    assert_true(bake->clips[2].loops && !bake->clips[3].loops);
    lmb_instance instance = instance_at(bake, 2, 0);
    for (int eighth = 0; eighth < 20; eighth++) {
        const rig_skin actual = baked_skin(model, bake, instance);
        const rig_skin expected = hinge_turned(model, (float)eighth / 8);
        assert_near(skins_apart(&actual, &expected), 0, 3e-4);
        lmb_instance_update_many(&instance, 1, 0.125F);
    }
    lmb_bake_destroy(bake);
    lmb_model_destroy(model);
}

/* Halfway through a third of a turn, mixed matrices would halve it. */
static void a_fade_swings_a_limb_about_its_joint(void **state) {
    (void)state;
    lmb_model *model = make_hinge(3);
    lmb_bake *bake = bake_with(model, (lmb_bake_desc){0});
    lmb_instance instance = instance_at(bake, 0, 0);
    lmb_instance_play(&instance, &bake->clips[1], &(lmb_instance_desc){.fade_seconds = 2});
    for (int half = 0; half <= 2; half++) {
        const rig_skin actual = baked_skin(model, bake, instance);
        const rig_skin expected = hinge_turned(model, (float)half / 6);
        assert_near(skins_apart(&actual, &expected), 0, 3e-4);
        lmb_instance_update_many(&instance, 1, 1);
    }
    lmb_bake_destroy(bake);
    lmb_model_destroy(model);
}

/* Each by its own shorter way, the two joints would set off in opposite directions. */
static void joints_go_round_together_past_half_a_turn(void **state) {
    (void)state;
    lmb_model *model = make_hinge(3);
    lmb_bake *bake = bake_with(model, (lmb_bake_desc){0});
    lmb_instance instance = instance_at(bake, 0, 0);
    lmb_instance_play(&instance, &bake->clips[4], &(lmb_instance_desc){.fade_seconds = 2});
    lmb_instance_update_many(&instance, 1, 1);
    rig_pose pose;
    assert_true(lmb_instance_matrices(&instance, bake, pose.model_from_mesh));
    for (int bind = 0; bind < 2; bind++) {
        const float radians = (lmb_model_bind(model, bind).joint ? 95.0F : 85.0F) * LMB_PI / 180;
        assert_vec3_near(lmb_matrix_column(&pose.model_from_mesh[bind], 0),
                         vec3(cosf(radians), sinf(radians), 0), 3e-4);
    }
    lmb_bake_destroy(bake);
    lmb_model_destroy(model);
}

static void check_statements(const lmb_model *model, const lmb_bake *bake, int clip) {
    test_random random = {5};
    const lmb_baked_clip *stated = &bake->clips[clip];
    float worst = 0;
    for (int i = 0; i < 400; i++) {
        const float seconds = random_float(&random, 0, stated->seconds);
        const rig_skin baked = baked_skin(model, bake, instance_at(bake, clip, seconds));
        const rig_pose pose = pose_rig(model, clip, seconds);
        const rig_skin exact = skin_rig(model, &pose, LMB_SKINNING_AS_SAVED);
        worst = lmb_max(worst, skins_apart(&baked, &exact));
        for (int v = 0; v < baked.count; v++) {
            const lmb_box grown = lmb_box_with_point(stated->bounds, baked.vertices[v].position);
            assert_vec3_near(lmb_box_size(grown), lmb_box_size(stated->bounds), 0);
        }
    }
    /* Both are the largest of samples, so they agree only nearly. */
    assert_near(worst / stated->max_error, 0.9, 0.15);
}

static void the_stated_error_and_bounds_hold_at_any_time(void **state) {
    const lmb_bake_desc descs[] = {{.frame_rate = 0}, {.half_floats = true}, {.frame_rate = 7}};
    for (int i = 0; i < LMB_COUNT_OF(descs); i++) {
        lmb_bake *bake = bake_with(*state, descs[i]);
        check_statements(*state, bake, i);
        lmb_bake_destroy(bake);
    }
}

/* The expected bits are IEEE 754's. */
static void half_floats_round_to_the_nearest_even(void **state) {
    (void)state;
    const lmb_bake bake = {.half_floats = true, .layout = {.texels_per_bind = 2}};
    lmb_dual_quat value = {.real = {1, -2, 65504, 1.0F / 3},
                           .dual = {0x1p-24F, 1 + 0x1p-11F, 1 + 0x3p-11F, 0x1.FFFp-15F}};
    const uint16_t expected[] = {0x3C00, 0xC000, 0x7BFF, 0x3555, 1, 0x3C00, 0x3C02, 0x0400};
    uint16_t halves[8];
    assert_true(lmb_store_baked_bind(&bake, halves, 0, 0, &value));
    assert_memory_equal(halves, expected, sizeof expected);
    assert_true(lmb_store_baked_bind(&bake, halves, 0, 0, &(lmb_dual_quat){0}));
    assert_int_equal(halves[0], 0);
}

/* The stated error is measured with this reading, so it cannot show a fault in it. */
static void every_half_float_reads_as_ieee_754_says(void **state) {
    (void)state;
    uint16_t texels[16] = {[3] = 0x3C00}; /* no turn, and then the stretch */
    const lmb_bake bake = {4, 1, 1, true, texels, sizeof texels, {4, 1, 1, 1}, .bind_count = 1};
    for (int bits = 0; bits < 0x7C00; bits++) {
        texels[8] = (uint16_t)bits;
        texels[9] = (uint16_t)(bits | 0x8000);
        const int exponent = bits / 1024;
        const double size =
            exponent ? ldexp(1 + bits % 1024 / 1024.0, exponent - 15) : ldexp(bits, -24);
        lmb_matrix matrix;
        assert_true(lmb_instance_matrices(&(lmb_instance){0}, &bake, &matrix));
        assert_near(matrix.m[0][0], size, 0);
        assert_near(matrix.m[1][1], -size, 0);
    }
}

static void a_small_texture_wraps_and_plays_the_same(void **state) {
    lmb_bake *plain = bake_with(*state, (lmb_bake_desc){0});
    for (int layers = 14; layers <= 16; layers += 2) {
        lmb_bake *bake = bake_with(*state, (lmb_bake_desc){.max_side = 32, .max_layers = layers});
        assert_true(bake->width <= 32 && bake->height <= 32 && bake->layer_count == layers);
        for (int i = 0; i < 30; i++) {
            const float seconds = 0.07F * (float)i;
            const rig_skin a = baked_skin(*state, plain, instance_at(plain, i % 3, seconds));
            const rig_skin b = baked_skin(*state, bake, instance_at(bake, i % 3, seconds));
            assert_near(skins_apart(&a, &b), 0, 0);
        }
        lmb_bake_destroy(bake);
    }
    lmb_bake_destroy(plain);
}

static void by_default_any_rig_fits_what_opengl_guarantees(void **state) {
    (void)state;
    const rig_desc rigs[] = {{RIG_MOST_JOINTS, 4, 1, false, false}, {2, 2, 260, false, false}};
    for (int i = 0; i < LMB_COUNT_OF(rigs); i++) {
        lmb_model *model = make_rig(&rigs[i]);
        lmb_bake *bake = bake_with(model, (lmb_bake_desc){.frame_rate = i ? 4 : 600});
        assert_true(bake->width <= 1024 && bake->height <= 1024 && bake->layer_count <= 256);
        assert_true(bake->layer_count != bake->clip_count);
        lmb_bake_destroy(bake);
        lmb_model_destroy(model);
    }
}

static void assert_refused(const lmb_model *model, lmb_bake_desc desc, const char *reason) {
    lmb_error error = {0};
    assert_null(lmb_bake_create(model, &desc, &error));
    assert_contains(error.message, reason);
}

static void what_cannot_be_baked_says_what_to_change(void **state) {
    lmb_bake_destroy(bake_with(*state, (lmb_bake_desc){.frame_rate = 1, .max_side = 16384}));
    assert_refused(*state, (lmb_bake_desc){.max_side = 3}, "must be 4 to 16384");
    assert_refused(*state, (lmb_bake_desc){.max_side = 32, .max_layers = 13}, "lower the frame");
    assert_refused(*state, (lmb_bake_desc){.frame_rate = 1e30F}, "lower the frame rate");
    assert_refused(*state, (lmb_bake_desc){.max_side = 4}, "allow a larger side");
    assert_refused(*state, (lmb_bake_desc){.max_side = -1}, "must be 4 to 16384");
    assert_refused(*state, (lmb_bake_desc){.frame_rate = NAN}, "positive number");
    assert_refused(*state, (lmb_bake_desc){.frame_rate = INFINITY}, "positive number");
    assert_refused(*state, (lmb_bake_desc){.max_side = 16385}, "must be 4 to 16384");
    assert_refused(*state, (lmb_bake_desc){.max_layers = -1}, "at least one layer");
    assert_refused(*state, (lmb_bake_desc){.frame_rate = 1e6F, .max_layers = INT32_MAX}, "2000 MB");
    assert_refused(NULL, (lmb_bake_desc){0}, "no model");
    lmb_model *far = make_hinge(200000);
    assert_refused(far, (lmb_bake_desc){.half_floats = true}, "bake full ones");
    lmb_model_destroy(far);
    lmb_model *idle = make_rig(&(rig_desc){2, 2, 0, false, false});
    assert_refused(idle, (lmb_bake_desc){0}, "no clips");
    lmb_model_destroy(idle);
}

static void morphs_bring_a_warning(void **state) {
    warning_log log = {0};
    const lmb_bake_desc desc = {.warn = collect_warning, .context = &log};
    lmb_model *hinge = make_hinge(1);
    lmb_bake_destroy(bake_with(hinge, desc));
    assert_int_equal(log.count, 0);
    lmb_bake_destroy(bake_with(*state, desc));
    assert_contains(log.text, "morphs are not baked");
    lmb_model_destroy(hinge);
}

static bool bake_and_save(void *model, const lmb_allocator *allocator, lmb_error *error) {
    lmb_bake *bake =
        lmb_bake_create(model, &(lmb_bake_desc){.frame_rate = 2, .allocator = *allocator}, error);
    const bool saved = bake && lmb_bake_save(bake, scratch_path("few.dds"),
                                             scratch_path("few.json"), allocator, error);
    lmb_bake_destroy(bake);
    return saved;
}

static void every_allocation_may_fail(void **state) {
    fail_each_allocation(bake_and_save, *state);
}

static void an_instance_outside_the_texture_is_refused(void **state) {
    lmb_bake *bake = bake_with(*state, (lmb_bake_desc){0});
    const lmb_instance inside = instance_at(bake, 2, 0);
    static const lmb_playhead outside[] = {
        {0, 60, 123, 30}, {0, 60, -1, 30}, {-1, 60, 61, 30}, {61, 60, 0, 30}, {NAN, 60, 0, 30}};
    rig_pose pose;
    for (int i = 0; i < LMB_COUNT_OF(outside); i++) {
        lmb_instance instance = {.now = inside.now, .before = outside[i]};
        assert_true(lmb_instance_matrices(&instance, bake, pose.model_from_mesh));
        instance.fade = 0.5F;
        assert_false(lmb_instance_matrices(&instance, bake, pose.model_from_mesh));
        assert_false(
            lmb_instance_matrices(&(lmb_instance){.now = outside[i]}, bake, pose.model_from_mesh));
    }
    assert_false(lmb_instance_matrices(NULL, bake, pose.model_from_mesh));
    assert_false(lmb_instance_matrices(&inside, NULL, pose.model_from_mesh));
    assert_false(lmb_instance_matrices(&inside, bake, NULL));
    lmb_bake_destroy(bake);
}

static void only_the_wanted_clips_take_room_and_they_play_the_same(void **state) {
    lmb_bake *whole = bake_with(*state, (lmb_bake_desc){0});
    lmb_bake *part =
        bake_with(*state, (lmb_bake_desc){.wanted_clips = (const bool[]){false, true, false},
                                          .skip_measuring = true});
    assert_true(part->layer_count == 1 && part->height == 46 && part->clip_count == 3);
    assert_true(part->clips[1].loops && part->max_error == 0);
    assert_false(lmb_instance_play(&(lmb_instance){0}, &part->clips[2], NULL));
    for (int frame = 0; frame < 45; frame++) {
        const float seconds = (float)frame / 30;
        const rig_skin expected = baked_skin(*state, whole, instance_at(whole, 1, seconds));
        const rig_skin skin = baked_skin(*state, part, instance_at(part, 1, seconds));
        assert_near(skins_apart(&skin, &expected), 0, 0);
        for (int v = 0; v < skin.count; v++) {
            const lmb_box grown =
                lmb_box_with_point(part->clips[1].bounds, skin.vertices[v].position);
            assert_memory_equal(&grown, &part->clips[1].bounds, sizeof grown);
        }
    }
    lmb_error error = {0};
    assert_fails(
        lmb_bake_create(*state, &(lmb_bake_desc){.wanted_clips = (const bool[3]){false}}, &error),
        &error, LMB_ERROR_ARGUMENT, "none of the model's clips");
    lmb_bake_destroy(part);
    lmb_bake_destroy(whole);
}

/* The furthest that a vertex is from the player's, over some fades between the bake's clips. */
static float worst_fade(const lmb_model *model, const lmb_bake *bake, int clip_count) {
    const int vertex_count = lmb_model_describe(model).vertex_count;
    lmb_vec3 *skins = calloc(2 * (size_t)vertex_count, sizeof *skins);
    test_random random = {9};
    float worst = 0;
    for (int i = 0; i < 100; i++) {
        const int clips[] = {i % clip_count, i / clip_count % clip_count};
        const float start = random_float(&random, 0, 2);
        const rig_fade fade = fade_rig(model, bake, clips, start, random_float(&random, 0, 1.1F));
        rig_pose baked;
        assert_true(lmb_instance_matrices(&fade.instance, bake, baked.model_from_mesh));
        lmb_skin(model,
                 &(lmb_skin_desc){.matrices = baked.model_from_mesh, .positions = &skins->x});
        lmb_skin(model, &(lmb_skin_desc){.matrices = fade.played.model_from_mesh,
                                         .positions = &skins[vertex_count].x});
        for (int v = 0; v < vertex_count; v++) {
            worst = lmb_max(worst, lmb_vec3_distance(skins[v], skins[vertex_count + v]));
        }
    }
    free(skins);
    return worst;
}

static void exact_fades_keep_the_mannequin_within_5_mm_of_the_player(void **state) {
    (void)state;
    lmb_model *model = lmb_import(LMB_MANNEQUIN, NULL, NULL);
    bool wanted[64] = {true, true, true, true}; /* idle, walk, run and wave */
    lmb_bake *plain =
        bake_with(model, (lmb_bake_desc){.wanted_clips = wanted, .skip_measuring = true});
    lmb_bake *exact =
        bake_with(model, (lmb_bake_desc){.wanted_clips = wanted, .exact_fades = true});
    assert_true(worst_fade(model, plain, 4) > 0.1F);
    assert_near(worst_fade(model, exact, 4), 0, 0.005);
    assert_near(exact->max_error, 0, 0.0025);
    assert_int_equal(exact->clips[0].frame_count, plain->clips[0].frame_count);
    assert_true(exact->clips[2].frame_count > plain->clips[2].frame_count);
    lmb_bake_destroy(plain);
    lmb_bake_destroy(exact);
    lmb_error error;
    assert_null(lmb_bake_create(model, &(lmb_bake_desc){true, .exact_fades = true}, &error));
    assert_contains(error.message, "full floats");
    lmb_model_destroy(model);
}

static void with_no_fade_the_clip_before_is_never_read(void **state) {
    (void)state;
    lmb_model *model = make_hinge(0);
    lmb_bake *bake = bake_with(
        model, (lmb_bake_desc){.frame_rate = 4, .exact_fades = true, .skip_measuring = true});
    lmb_instance instance = instance_at(bake, 1, 0);
    instance.before = (lmb_playhead){.frame = NAN, .first_frame = 1e8F};
    const rig_skin skin = baked_skin(model, bake, instance);
    const rig_skin expected = hinge_turned(model, 1.0F / 3);
    assert_near(skins_apart(&skin, &expected), 0, 1e-3);
    lmb_bake_destroy(bake);
    lmb_model_destroy(model);
}

static void a_bake_needs_a_vertex_and_a_rate_whose_frames_fit(void **state) {
    (void)state;
    lmb_model *model = make_hinge(0);
    lmb_error error = {0};
    assert_fails(lmb_bake_create(model, &(lmb_bake_desc){.frame_rate = FLT_MAX}, &error), &error,
                 LMB_ERROR_LIMIT, "frame rate");
    model->facts.vertex_count = 1;
    lmb_bake_destroy(bake_with(model, (lmb_bake_desc){.frame_rate = 1}));
    model->facts.vertex_count = 0;
    assert_fails(lmb_bake_create(model, NULL, &error), &error, LMB_ERROR_ARGUMENT, "no mesh");
    lmb_model_destroy(model);
}

static int set_up(void **state) {
    *state = make_rig(&(rig_desc){21, 6, 3, true, true});
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(there_is_a_layer_for_each_clip_and_a_row_for_each_frame),
        cmocka_unit_test(a_limb_keeps_its_size_between_frames_and_over_the_seam),
        cmocka_unit_test(a_fade_swings_a_limb_about_its_joint),
        cmocka_unit_test(exact_fades_keep_the_mannequin_within_5_mm_of_the_player),
        cmocka_unit_test(joints_go_round_together_past_half_a_turn),
        cmocka_unit_test(the_stated_error_and_bounds_hold_at_any_time),
        cmocka_unit_test(half_floats_round_to_the_nearest_even),
        cmocka_unit_test(every_half_float_reads_as_ieee_754_says),
        cmocka_unit_test(a_small_texture_wraps_and_plays_the_same),
        cmocka_unit_test(by_default_any_rig_fits_what_opengl_guarantees),
        cmocka_unit_test(what_cannot_be_baked_says_what_to_change),
        cmocka_unit_test(only_the_wanted_clips_take_room_and_they_play_the_same),
        cmocka_unit_test(morphs_bring_a_warning),
        cmocka_unit_test(every_allocation_may_fail),
        cmocka_unit_test(an_instance_outside_the_texture_is_refused),
        cmocka_unit_test(with_no_fade_the_clip_before_is_never_read),
        cmocka_unit_test(a_bake_needs_a_vertex_and_a_rate_whose_frames_fit),
    };
    return cmocka_run_group_tests(tests, set_up, destroy_model);
}
