/* Cooked clips keep to the tolerance, whatever their keys are like. */
#include "reference.h"
#include "rig.h"

#include "model/model.h"

static const rig_desc SMALL_RIG = {
    .seed = 7, .joint_count = 20, .vertex_count = 30, .morph_count = 2};

/* The furthest that a vertex is from the reference. Also checks the clip's bounds if asked. */
static float error_at(const lmb_source *source, const posed *state, float seconds, bool is_key) {
    const lmb_clip *clip = lmb_model_clip(state->model, 0);
    const lmb_box bounds = lmb_clip_describe(clip).bounds;
    exact_pose exact = exact_sample(source, &source->clips[0], seconds);
    assert_true(lmb_pose_sample(state->pose, clip, seconds, LMB_WRAP_CLAMP));
    posed_skin(state, LMB_SKINNING_LINEAR);
    float worst = 0;
    for (int i = 0; i < state->info.vertex_count; i++) {
        const exact_vertex vertex =
            exact_skin(&exact, lmb_model_uvs(state->model)[i], LMB_SKINNING_LINEAR);
        const float error = lmb_vec3_distance(state->positions[i], vertex.position);
        assert_true(isfinite(error));
        worst = lmb_max(error, worst);
        const lmb_box grown = lmb_box_with_point(bounds, state->positions[i]);
        assert_vec3_near(lmb_box_size(is_key ? grown : bounds), lmb_box_size(bounds), 1e-5F);
    }
    exact_release(&exact);
    return worst;
}

/* Cooks and frees a source with one clip, and returns how the clip was stored. */
static lmb_clip_record check_clip(lmb_source *source, float tolerance) {
    const float rounding = 3e-6F;
    lmb_model *model = cook_rig(source, tolerance);
    const lmb_clip_record record = *lmb_model_clip(model, 0)->record;
    const lmb_source_clip *clip = &source->clips[0];
    posed state = posed_make(model);
    assert_true(record.max_error <= tolerance);
    for (int i = 0; i < clip->track_count; i += 1 + clip->track_count / 8) {
        const lmb_curve *curve = &clip->tracks[i].curve;
        for (int key = 0; key < curve->key_count; key++) {
            const float seconds = lmb_clamp(curve->times[key], 0, clip->seconds);
            assert_near(error_at(source, &state, seconds, true), 0, record.max_error + rounding);
        }
    }
    test_random random = {1};
    for (int i = 0; i < 200; i++) {
        const float seconds = random_float(&random, 0, clip->seconds);
        assert_near(error_at(source, &state, seconds, false), 0, 5 * tolerance + rounding);
    }
    posed_release(&state);
    lmb_model_destroy(model);
    lmb_source_release(source);
    return record;
}

static lmb_clip_record check_motion(motion_desc motion, float tolerance) {
    lmb_source source = make_rig(SMALL_RIG);
    add_motion(&source, motion);
    return check_clip(&source, tolerance);
}

static void every_kind_of_curve_keeps_to_every_tolerance(void **unused) {
    (void)unused;
    static const float tolerances[] = {1e-2F, 1e-4F, 1e-8F};
    static const float rates[] = {0, 24, 29.97F};
    for (int i = 0; i < 27; i++) {
        check_motion(
            (motion_desc){(uint64_t)i, 3 + i, rates[i % 3], (lmb_interpolation)(i / 3 % 3), 0.2F},
            tolerances[i / 9]);
    }
}

static void even_keys_become_frames_and_smooth_ones_take_few_bits(void **unused) {
    (void)unused;
    const motion_desc motion = {1, 400, 120, LMB_INTERPOLATION_LINEAR, 0.02F};
    const lmb_clip_record fine = check_motion(motion, 1e-4F);
    const lmb_clip_record coarse = check_motion(motion, 1e-2F);
    assert_near(fine.frame_rate, 120, 0);
    assert_int_equal(fine.keyed_count, 0);
    assert_true(fine.segment_shift > 0);
    assert_true(fine.size * 8 < 400 * 20 * sizeof(lmb_transform));
    assert_true(coarse.size * 2 < fine.size);
    assert_true(coarse.max_error > 1e-3F);
}

static lmb_source_clip *add_clip(lmb_source *source, float seconds) {
    lmb_source_clip *clip = lmb_source_add_clip(source, "clip");
    assert_non_null(clip);
    clip->seconds = seconds;
    clip->between_keys = true;
    return clip;
}

enum {
    TAIL_JOINTS = 12,
    TAIL_FRAMES = 301
};

/* A chain of equal bones, each of which sways about every axis. */
static lmb_source make_swaying_tail(float tip_stretch) {
    lmb_source source = make_rig((rig_desc){.seed = 3, .joint_count = TAIL_JOINTS});
    lmb_source_clip *clip = add_clip(&source, (TAIL_FRAMES - 1) / 60.0F);
    for (int joint = 0; joint < TAIL_JOINTS; joint++) {
        source.joints[joint].parent = joint - 1;
        source.joints[joint].rest = LMB_TRANSFORM_IDENTITY;
        source.joints[joint].rest.translation.y = 0.15F;
        float times[TAIL_FRAMES];
        lmb_quat keys[TAIL_FRAMES];
        for (int i = 0; i < TAIL_FRAMES; i++) {
            const float phase = (float)joint + 0.2F * (float)i;
            times[i] = (float)i / 60;
            keys[i] = lmb_quat_normalize((lmb_quat){0.2F * sinf(phase), 0.2F * sinf(1.3F * phase),
                                                    0.2F * cosf(0.7F * phase), 1});
        }
        add_keys(&source, clip, joint,
                 (lmb_curve){LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_LINEAR, TAIL_FRAMES, times,
                             &keys->x});
    }
    source.joints[TAIL_JOINTS - 1].rest.scale.x = tip_stretch;
    return source;
}

/* An error that the next joint takes back moves one bone rather than all those after it. That is
 * worth log2(12!) / 12 = 2.4 bits a number. An uneven scale rules it out. */
static void joints_take_back_their_parents_rounding(void **unused) {
    (void)unused;
    lmb_source even = make_swaying_tail(1);
    lmb_source uneven = make_swaying_tail(1.1F);
    const double saved_bytes =
        (double)check_clip(&uneven, 1e-4F).size - check_clip(&even, 1e-4F).size;
    assert_true(8 * saved_bytes / (3 * TAIL_JOINTS * TAIL_FRAMES) > 2);
}

static void add_spike(lmb_source *source, lmb_source_clip *clip, lmb_interpolation interpolation) {
    static const float times[] = {0, 0.5071F, 0.5082F, 0.5093F, 1};
    static const float values[] = {0, 0, 0, 0, 0, 0, 0, 0.7F, 0, 0, 0, 0, 0.1F, 0, 0};
    add_keys(source, clip, 1,
             (lmb_curve){LMB_CHANNEL_TRANSLATION, interpolation, 5, times, values});
}

static void a_spike_between_frames_survives(void **unused) {
    (void)unused;
    for (lmb_interpolation kind = 0; kind <= LMB_INTERPOLATION_STEP; kind++) {
        lmb_source source = make_rig(SMALL_RIG);
        add_spike(&source, add_clip(&source, 1), kind);
        check_clip(&source, 1e-4F);

        source = make_rig(SMALL_RIG);
        lmb_source_clip *clip =
            add_motion(&source, (motion_desc){2, 31, 30, LMB_INTERPOLATION_LINEAR, 0.05F});
        add_spike(&source, clip, kind);
        const lmb_source_track first = clip->tracks[0];
        clip->tracks[0] = clip->tracks[clip->track_count - 1];
        clip->tracks[clip->track_count - 1] = first;
        assert_true(check_clip(&source, 1e-4F).keyed_count <= 1);
    }
}

static void uneven_keys_become_listed_frames(void **unused) {
    (void)unused;
    lmb_source source = make_rig(SMALL_RIG);
    lmb_source_clip *clip =
        add_motion(&source, (motion_desc){3, 40, 0, LMB_INTERPOLATION_LINEAR, 0.05F});
    const float *times = NULL;
    for (int i = 0; i < clip->track_count; i++) {
        lmb_curve *curve = &clip->tracks[i].curve;
        times = !times && curve->key_count > 1 ? curve->times : times;
        curve->times = curve->key_count > 1 ? times : curve->times;
    }
    const lmb_clip_record record = check_clip(&source, 1e-4F);
    assert_near(record.frame_rate, 0, 0);
    assert_int_equal(record.keyed_count, 0);
}

/* Three whole turns pass through every rotation about the axis, the base's opposite too. */
static void turns_of_any_size_go_the_right_way(void **unused) {
    (void)unused;
    static const float degrees_per_key[] = {9, 60, 170};
    for (int i = 0; i < LMB_COUNT_OF(degrees_per_key); i++) {
        float times[121];
        lmb_quat keys[121];
        for (int key = 0; key < LMB_COUNT_OF(keys); key++) {
            times[key] = (float)key / 30;
            keys[key] = lmb_quat_from_axis_angle(vec3(0.6F, 0, 0.8F),
                                                 (float)key * degrees_per_key[i] * LMB_PI / 180);
        }
        lmb_source source = make_rig(SMALL_RIG);
        add_keys(&source, add_clip(&source, 4), 0,
                 (lmb_curve){LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_LINEAR, 121, times, &keys->x});
        check_clip(&source, 1e-4F);
    }
}

static void clips_may_be_empty_late_early_or_very_long(void **unused) {
    (void)unused;
    static const float spans[][3] = {
        {0, 1, 0}, {0.5F, 1, 1}, {-1, 0.3F, 1}, {0, 30000, 30000}, {2, 2, 3}};
    static const float values[] = {0, 0, 0, 0.3F, 0.2F, 0.1F};
    for (int i = 0; i < LMB_COUNT_OF(spans); i++) {
        lmb_source source = make_rig(SMALL_RIG);
        add_keys(
            &source, add_clip(&source, spans[i][2]), 0,
            (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, 2, spans[i], values});
        assert_true(check_clip(&source, 1e-4F).size < 1000);
    }
}

static void a_rig_far_from_the_origin_is_still_within_the_tolerance(void **unused) {
    (void)unused;
    lmb_source source = make_rig(SMALL_RIG);
    source.joints[0].rest.translation = vec3(20000, 0, -30000);
    add_motion(&source, (motion_desc){4, 31, 30, LMB_INTERPOLATION_LINEAR, 0.1F});
    lmb_model *model = cook_rig(&source, 1e-4F);
    posed state = posed_make(model);
    assert_true(lmb_clip_describe(lmb_model_clip(model, 0)).max_error <= 1e-4F);
    /* Floats are 2 mm apart out there. */
    assert_near(error_at(&source, &state, 0.5F, false), 0, 0.02);
    posed_release(&state);
    lmb_model_destroy(model);
    lmb_source_release(&source);
}

/* Exporters add up or multiply frame times in floats, which leaves them a digit off. */
static void keys_a_digit_off_their_frames_hold_late_in_a_long_clip(void **unused) {
    (void)unused;
    enum {
        KEYS = 9001
    };
    static float times[KEYS];
    static lmb_vec3 values[KEYS];
    for (int i = 0; i < KEYS; i++) {
        times[i] = (float)i * (1.0F / 30);
        values[i] = vec3(sinf((float)i * 0.7F), 0, 0);
    }
    lmb_source source = make_rig((rig_desc){.seed = 1, .joint_count = 1, .vertex_count = 3});
    add_keys(
        &source, add_clip(&source, times[KEYS - 1]), 0,
        (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, KEYS, times, &values->x});
    assert_int_equal(check_clip(&source, 1e-4F).keyed_count, 0);
}

static void morphs_may_go_past_one_on_a_mesh_that_pops_in(void **unused) {
    (void)unused;
    for (int pops_in = 0; pops_in < 2; pops_in++) {
        lmb_source source =
            make_rig((rig_desc){.seed = 2, .joint_count = 1, .vertex_count = 30, .morph_count = 1});
        lmb_source_clip *clip = add_clip(&source, 1);
        float times[31];
        float weights[31];
        for (int i = 0; i < LMB_COUNT_OF(times); i++) {
            times[i] = (float)i / 30;
            weights[i] = 8 * sinf((float)i * 0.3F);
        }
        add_keys(
            &source, clip, 0,
            (lmb_curve){LMB_CHANNEL_MORPH_WEIGHT, LMB_INTERPOLATION_LINEAR, 31, times, weights});
        add_keys(&source, clip, 0,
                 (lmb_curve){LMB_CHANNEL_SCALE, LMB_INTERPOLATION_LINEAR, 1, times,
                             (const float[]){3, 3, 3}});
        source.joints[0].rest.scale = pops_in ? vec3(0, 0, 0) : vec3(1, 1, 1);
        check_clip(&source, 1e-4F);
    }
}

static float default_error(float size, bool is_unitless) {
    lmb_source source = make_rig((rig_desc){.seed = 1, .joint_count = 5});
    for (int i = 0; i < source.joint_count; i++) {
        source.joints[i].rest = LMB_TRANSFORM_IDENTITY;
        source.joints[i].rest.translation.y = size / 4;
    }
    source.is_unitless = is_unitless;
    add_motion(&source, (motion_desc){5, 200, 30, LMB_INTERPOLATION_LINEAR, 0.05F});
    lmb_model *model = cook_rig(&source, 0);
    const float error = lmb_clip_describe(lmb_model_clip(model, 0)).max_error;
    lmb_model_destroy(model);
    lmb_source_release(&source);
    return error;
}

static void the_default_tolerance_follows_the_height(void **unused) {
    (void)unused;
    assert_near(default_error(1.8F, false), 0.7e-4, 0.3e-4);
    assert_near(default_error(180, false), 0.7e-2, 0.3e-2);
    assert_near(default_error(180, true), 0.7e-4, 0.3e-4);
}

static void times_wrap(void **unused) {
    (void)unused;
    static const struct {
        lmb_wrap wrap;
        float seconds, expected;
    } cases[] = {{LMB_WRAP_LOOP, 2.5F, 0.5F},
                 {LMB_WRAP_LOOP, -0.5F, 1.5F},
                 {LMB_WRAP_LOOP, 4, 0},
                 {LMB_WRAP_CLAMP, 7, 2},
                 {LMB_WRAP_CLAMP, -7, 0},
                 {LMB_WRAP_PING_PONG, 2.5F, 1.5F},
                 {LMB_WRAP_PING_PONG, -0.25F, 0.25F},
                 {LMB_WRAP_PING_PONG, 2, 2},
                 {LMB_WRAP_LOOP, NAN, 0},
                 {LMB_WRAP_CLAMP, INFINITY, 0},
                 {LMB_WRAP_LOOP, 1e30F, 0}};
    lmb_source source = make_rig(SMALL_RIG);
    add_keys(&source, add_clip(&source, 2), 0,
             (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, 2,
                         (const float[]){0, 2}, (const float[]){0, 0, 0, 2, 0, 0}});
    lmb_model *model = cook_rig(&source, 1e-4F);
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        assert_true(
            lmb_pose_sample(pose, lmb_model_clip(model, 0), cases[i].seconds, cases[i].wrap));
        assert_near(lmb_pose_joint(pose, 0).translation.x, cases[i].expected, 1e-4);
    }
    lmb_pose_destroy(pose);
    lmb_model_destroy(model);
    lmb_source_release(&source);
}

/* With 64 joints a pose is 2,560 bytes, so these are three windows of exact poses. */
static void a_long_clip_cooks_in_less_memory_than_its_poses(void **unused) {
    (void)unused;
    enum {
        KEYS = 16000
    };
    lmb_source source = make_rig((rig_desc){.seed = 7, .joint_count = 64, .vertex_count = 3});
    float *times = LMB_NEW(&source.arena, float, KEYS);
    lmb_quat *rotations = LMB_NEW(&source.arena, lmb_quat, KEYS);
    assert_true(times && rotations);
    for (int i = 0; i < KEYS; i++) {
        times[i] = (float)i / 64;
        rotations[i] = lmb_quat_from_axis_angle(vec3(0, 1, 0), sinf(times[i] * times[i] / 99));
    }
    add_keys(
        &source, add_clip(&source, times[KEYS - 1]), 1,
        (lmb_curve){LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_LINEAR, KEYS, times, &rotations->x});
    source.clips->frame_rate = 64;
    counting_allocator counter = {0};
    const lmb_allocator allocator = allocator_from(&counter);
    source.arena.allocator = &allocator;
    lmb_model *model = cook_rig(&source, 1e-3F);
    assert_int_equal(model->clips->record->frame_count, KEYS);
    assert_true(counter.peak_bytes <
                KEYS * (size_t)model->skeleton.row_count * sizeof(lmb_row) * 2 / 3);
    posed state = posed_make(model);
    for (int i = 0; i < KEYS; i += 97) {
        assert_near(error_at(&source, &state, times[i], true), 0, 1e-3);
    }
    posed_release(&state);
    lmb_model_destroy(model);
    lmb_source_release(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_of_curve_keeps_to_every_tolerance),
        cmocka_unit_test(even_keys_become_frames_and_smooth_ones_take_few_bits),
        cmocka_unit_test(joints_take_back_their_parents_rounding),
        cmocka_unit_test(a_spike_between_frames_survives),
        cmocka_unit_test(uneven_keys_become_listed_frames),
        cmocka_unit_test(turns_of_any_size_go_the_right_way),
        cmocka_unit_test(clips_may_be_empty_late_early_or_very_long),
        cmocka_unit_test(a_rig_far_from_the_origin_is_still_within_the_tolerance),
        cmocka_unit_test(the_default_tolerance_follows_the_height),
        cmocka_unit_test(keys_a_digit_off_their_frames_hold_late_in_a_long_clip),
        cmocka_unit_test(morphs_may_go_past_one_on_a_mesh_that_pops_in),
        cmocka_unit_test(a_long_clip_cooks_in_less_memory_than_its_poses),
        cmocka_unit_test(times_wrap),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
