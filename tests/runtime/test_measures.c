/* What is measured from a model's clips, on a triangle whose motion can be worked out on paper. */
#include "rig.h"

#include "model/model.h"
#include "skin/splitter.h"

#include <string.h>

/* Its corners are at `size` along X, at the origin, and just off that. They are on the root, and
 * the other joints are its children. */
static lmb_source make_triangle(float size, int joint_count) {
    static const uint32_t indices[] = {0, 1, 2};
    static const lmb_part part = {-1, 0, 3};
    lmb_source source = lmb_source_make("triangle", NULL, NULL);
    for (int i = 0; i < joint_count; i++) {
        lmb_source_add_joint(&source, "joint")->parent = i == 0 ? -1 : 0;
    }
    const lmb_vec3 corners[] = {{size, 0, 0}, {0, 0, 0}, {0, 0, size / 1000}};
    *lmb_source_add_mesh(&source, "") =
        (lmb_source_mesh){.name = "triangle",
                          .vertex_count = 3,
                          .positions = lmb_arena_copy(&source.arena, corners, 3, sizeof *corners),
                          .index_count = 3,
                          .indices = indices,
                          .part_count = 1,
                          .parts = &part};
    return source;
}

static lmb_model *finish(lmb_source *source) {
    lmb_model *model = cook_rig(source, 1e-5F);
    lmb_source_release(source);
    return model;
}

/* Adds a clip at ten frames a second, whose keys are evenly spaced. */
static lmb_source_clip *add_even_keys(lmb_source *source, float seconds, int joint,
                                      lmb_channel channel, const void *values, int count) {
    float times[64];
    for (int i = 0; i < count; i++) {
        times[i] = seconds * (float)i / (float)lmb_max_int(count - 1, 1);
    }
    lmb_source_clip *clip = lmb_source_add_clip(source, "clip");
    clip->seconds = seconds;
    clip->frame_rate = 10;
    add_keys(source, clip, joint,
             (lmb_curve){channel, LMB_INTERPOLATION_LINEAR, count, times, values});
    return clip;
}

/* ---- Boxes. Their margin is 0.002 of the figure's diagonal. ---- */

/* The tip swings through each direction in turn, at any point between two samples. */
static void each_face_of_a_box_touches_the_top_of_a_swing(void **state) {
    (void)state;
    static const lmb_vec3 directions[] = {{-1, 0, 0}, {0, -1, 0}, {0, 0, -1},
                                          {1, 0, 0},  {0, 1, 0},  {0, 0, 1}};
    lmb_source source = make_triangle(2, 1);
    lmb_box boxes[42];
    for (int i = 0; i < LMB_COUNT_OF(boxes); i++) {
        const lmb_vec3 axis = lmb_vec3_perpendicular(directions[i % 6]);
        const lmb_quat top = lmb_quat_between(LMB_X_AXIS, directions[i % 6]);
        const float before = 0.9F + 0.0143F * (float)i;
        const lmb_quat keys[] = {lmb_quat_mul(lmb_quat_from_axis_angle(axis, -before), top),
                                 lmb_quat_mul(lmb_quat_from_axis_angle(axis, 2.4F - before), top)};
        add_even_keys(&source, 0.1F, 0, LMB_CHANNEL_ROTATION, keys, 2);
    }
    lmb_model *model = finish(&source);
    assert_true(lmb_skin_clip_bounds(model, boxes, NULL, NULL));
    for (int i = 0; i < LMB_COUNT_OF(boxes); i++) {
        const float *faces = (const float *)&boxes[i];
        assert_near(fabsf(faces[i % 6]), 2.004, 5e-4);
        assert_near(fabsf(faces[(i + 3) % 6]), 0.004, 2.1e-3);
    }
    lmb_model_destroy(model);
}

/* A lower peak elsewhere draws the search away. The keys may be denser than the stated rate. */
static void a_peak_at_any_one_frame_is_in_the_box(void **state) {
    (void)state;
    enum {
        FRAMES = 21
    };
    lmb_source source = make_triangle(1, 1);
    for (int i = 0; i < 2 * FRAMES; i++) {
        lmb_vec3 places[FRAMES] = {0};
        places[i / 2].y = 1;
        places[(i / 2 + 10) % FRAMES].y = 0.9F;
        add_even_keys(&source, i % 2 ? 2 : 1.0F / 6, 0, LMB_CHANNEL_TRANSLATION, places, FRAMES);
    }
    add_even_keys(&source, 0, 0, LMB_CHANNEL_TRANSLATION, &LMB_UP, 1);
    lmb_model *model = finish(&source);
    lmb_box boxes[2 * FRAMES + 1];
    assert_true(lmb_skin_clip_bounds(model, boxes, NULL, NULL));
    for (int i = 0; i < LMB_COUNT_OF(boxes); i++) {
        assert_near(boxes[i].max.y, 1.002, 1e-4);
    }
    lmb_model_destroy(model);
}

static void a_brief_peak_at_any_one_uneven_key_is_in_the_box(void **state) {
    (void)state;
    static const float times[] = {0.3031F, 0.3032F, 0.3033F, 0.7117F, 0.7118F, 0.7119F};
    lmb_source source = make_triangle(1, 1);
    lmb_box boxes[2 * LMB_COUNT_OF(times)];
    for (int i = 0; i < LMB_COUNT_OF(boxes); i++) {
        lmb_vec3 places[LMB_COUNT_OF(times)] = {0};
        places[i / 2].y = 1;
        lmb_source_clip *clip = lmb_source_add_clip(&source, "clip");
        clip->seconds = 1;
        add_keys(&source, clip, 0,
                 (lmb_curve){LMB_CHANNEL_TRANSLATION,
                             i % 2 ? LMB_INTERPOLATION_STEP : LMB_INTERPOLATION_LINEAR,
                             LMB_COUNT_OF(times), times, &places->x});
    }
    lmb_model *model = finish(&source);
    assert_true(lmb_skin_clip_bounds(model, boxes, NULL, NULL));
    for (int i = 0; i < LMB_COUNT_OF(boxes); i++) {
        assert_near(boxes[i].max.y, 1.002, 1e-4);
    }
    lmb_model_destroy(model);
}

/* Four samples a frame, of 3 vertices and 2 joints that cost 16 each, in 2 clips: a little over the
 * 4,000 million vertices that are skinned at most. */
static void clips_that_would_take_too_long_keep_their_own_boxes(void **state) {
    (void)state;
    lmb_source source = make_triangle(1, 2);
    for (int i = 0; i < 2; i++) {
        add_even_keys(&source, 1, 0, LMB_CHANNEL_TRANSLATION, &LMB_UP, 1);
    }
    lmb_model *model = finish(&source);
    for (int i = 0; i < 2; i++) {
        const float *rate = &model->sections.clips[i].source_frame_rate;
        memcpy(model->bytes + ((const uint8_t *)rate - model->bytes), &(float){1.44e7F},
               sizeof *rate);
    }
    lmb_box boxes[2];
    assert_true(lmb_skin_clip_bounds(model, boxes, NULL, NULL));
    assert_memory_equal(&boxes[1], &model->sections.clips[1].bounds, sizeof *boxes);
    lmb_error error = {0};
    assert_fails(lmb_skin_clip_bounds(model, NULL, NULL, &error), &error, LMB_ERROR_ARGUMENT,
                 "NULL");
    lmb_model_destroy(model);
}

/* ---- Bakes ---- */

/* A peak at 0.25 s lies between two of the ten frames a second, which miss a fifth of it. The error
 * falls with the square of the rate, and must come within 2.5 mm, or that share of 1.8 m. */
static void exact_fades_raise_a_clips_rate_by_the_root_of_its_excess_error(void **state) {
    (void)state;
    static const struct {
        float excess;
        int intervals;
    } cases[] = {{0.9F, 5}, {1.1F, 10}, {3.8F, 10}, {4.2F, 15}, {100, 40}};
    for (int is_large = 0; is_large < 2; is_large++) {
        lmb_source source = make_triangle(is_large ? 7.2F : 0.9F, 1);
        for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
            const float peak = 5 * cases[i].excess * (is_large ? 0.0025F : 0.00125F);
            add_even_keys(&source, 0.5F, 0, LMB_CHANNEL_TRANSLATION,
                          (const lmb_vec3[3]){[1].y = peak}, 3);
        }
        lmb_model *model = finish(&source);
        counting_allocator counter = {0};
        lmb_bake_desc desc = {.exact_fades = true, .allocator = allocator_from(&counter)};
        for (int rate = 0; rate <= 10; rate += 10) {
            desc.frame_rate = (float)rate;
            lmb_bake *bake = lmb_bake_create(model, &desc, NULL);
            assert_non_null(bake);
            for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
                assert_int_equal(bake->clips[i].frame_count - 1, rate ? 5 : cases[i].intervals);
            }
            lmb_bake_destroy(bake);
        }
        assert_int_equal(counter.live_bytes, 0);
        lmb_model_destroy(model);
    }
}

/* The figure is 2 m across, so 0.5% of it is a centimetre. */
static void a_baked_clip_loops_if_it_ends_within_a_two_hundredth_of_its_start(void **state) {
    (void)state;
    lmb_source source = make_triangle(2, 1);
    add_even_keys(&source, 0.1F, 0, LMB_CHANNEL_TRANSLATION, (const lmb_vec3[2]){[1].y = 0.009F},
                  2);
    add_even_keys(&source, 0.1F, 0, LMB_CHANNEL_TRANSLATION, (const lmb_vec3[2]){[1].y = 0.011F},
                  2);
    lmb_model *model = finish(&source);
    const lmb_bake_desc desc = {.max_layers = 1, .wanted_clips = (const bool[]){true, true}};
    lmb_bake *bake = lmb_bake_create(model, &desc, NULL);
    assert_non_null(bake);
    assert_true(bake->clips[0].loops && !bake->clips[1].loops);
    assert_vec3_near(bake->clips[0].bounds.min, vec3(-0.01F, -0.01F, -0.01F), 1e-4);
    lmb_bake_destroy(bake);
    lmb_model_destroy(model);
}

static lmb_quat about_z(float degrees) {
    return lmb_quat_from_axis_angle(LMB_Z_AXIS, degrees * LMB_PI / 180);
}

/* A root and its child each rest at 0 and turn steadily from -20 to -180 degrees in two seconds.
 * The rest pose and the starts of the clip's quarters make the usual rotation. */
static void a_joints_sign_changes_only_half_a_turn_from_its_usual_rotation(void **state) {
    (void)state;
    lmb_source source = make_triangle(1, 2);
    source.meshes->joint = 1;
    lmb_quat keys[21];
    lmb_quat usual = about_z(0);
    for (int i = 0; i <= 20; i++) {
        keys[i] = about_z((float)(-20 - 8 * i));
        usual = i % 5 == 0 && i < 20 ? lmb_quat_add(usual, keys[i]) : usual;
    }
    lmb_source_clip *clip = add_even_keys(&source, 2, 0, LMB_CHANNEL_ROTATION, keys, 21);
    add_keys(&source, clip, 1, clip->tracks[0].curve);
    lmb_model *model = finish(&source);
    lmb_arena arena = {0};
    lmb_poser poser;
    lmb_splitter splitter;
    assert_true(lmb_poser_init(&poser, model, &arena) &&
                lmb_splitter_init(&splitter, &poser, &arena));
    const float middle = 2 * atan2f(usual.z, usual.w) * 180 / LMB_PI;
    for (int i = 0; i <= 73; i++) {
        const float off = -179.7F + 359.4F * (float)i / 73;
        const float angles[] = {middle + off, middle + (i % 2 ? 179.7F : -179.7F)};
        for (int joint = 0; joint < 2; joint++) {
            lmb_pose_set_joint(poser.pose, joint,
                               &(lmb_transform){{0, 0, 0}, about_z(angles[joint]), {1, 1, 1}});
        }
        lmb_pose_joint_matrices(poser.pose, poser.model_from_joint);
        lmb_skin_matrices(model, poser.model_from_joint, poser.model_from_mesh);
        assert_near(
            lmb_quat_dot(lmb_splitter_split(&splitter)->real, about_z(angles[0] + angles[1])), 1,
            1e-5);
    }
    lmb_poser_release(&poser);
    lmb_arena_release(&arena);
    lmb_model_destroy(model);
}

/* ---- Buffers ---- */

/* The tip's lightest weight, a tenth, is on the only joint that moves. */
static void one_dropped_weight_costs_its_share_of_the_motion_in_any_frame(void **state) {
    (void)state;
    static const lmb_influence influences[] = {{0, 0.3F}, {1, 0.25F}, {2, 0.2F}, {3, 0.15F},
                                               {4, 0.1F}, {0, 1},     {0, 1}};
    lmb_bind binds[5];
    for (int i = 0; i < 5; i++) {
        binds[i] = (lmb_bind){i, LMB_MATRIX_IDENTITY};
    }
    for (int frame = 0; frame < 2; frame++) {
        lmb_source source = make_triangle(1, 5);
        source.meshes->bind_count = 5;
        source.meshes->binds = binds;
        source.meshes->influence_starts = (const uint32_t[]){0, 5, 6, 7};
        source.meshes->influences = influences;
        lmb_vec3 places[2] = {0};
        places[frame].y = 3;
        add_even_keys(&source, 0.1F, 4, LMB_CHANNEL_TRANSLATION, places, 2);
        lmb_model *model = finish(&source);
        lmb_gpu_mesh *mesh =
            lmb_gpu_mesh_create(model, &(lmb_gpu_mesh_desc){.weight_count = 4}, NULL);
        assert_non_null(mesh);
        assert_true(mesh->trimmed_vertex_count == 1 && mesh->vertices->first_influence == 0);
        assert_near(mesh->max_error, 0.3, 1e-4);
        lmb_gpu_mesh_destroy(mesh);
        lmb_model_destroy(model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_face_of_a_box_touches_the_top_of_a_swing),
        cmocka_unit_test(a_peak_at_any_one_frame_is_in_the_box),
        cmocka_unit_test(a_brief_peak_at_any_one_uneven_key_is_in_the_box),
        cmocka_unit_test(clips_that_would_take_too_long_keep_their_own_boxes),
        cmocka_unit_test(exact_fades_raise_a_clips_rate_by_the_root_of_its_excess_error),
        cmocka_unit_test(a_baked_clip_loops_if_it_ends_within_a_two_hundredth_of_its_start),
        cmocka_unit_test(a_joints_sign_changes_only_half_a_turn_from_its_usual_rotation),
        cmocka_unit_test(one_dropped_weight_costs_its_share_of_the_motion_in_any_frame),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
