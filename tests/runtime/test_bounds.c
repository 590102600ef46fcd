/* A clip's measured box holds its skin, and little else. */
#include "reference.h"
#include "rig.h"

#include "model/model.h"

static lmb_box exact_bounds(const lmb_source *source, const lmb_model *model, int steps) {
    lmb_box box = LMB_BOX_EMPTY;
    for (int step = 0; step <= steps; step++) {
        exact_pose exact = exact_sample(source, source->clips,
                                        source->clips->seconds * (float)step / (float)steps);
        for (int i = 0; i < lmb_model_describe(model).vertex_count; i++) {
            box = lmb_box_with_point(
                box, exact_skin(&exact, lmb_model_uvs(model)[i], LMB_SKINNING_AS_SAVED).position);
        }
        exact_release(&exact);
    }
    return box;
}

static void expect_tight(lmb_source *source, int steps) {
    lmb_model *model = cook_rig(source, 1e-4F);
    lmb_box measured;
    assert_true(lmb_skin_clip_bounds(model, &measured, NULL, NULL));
    const lmb_box exact = exact_bounds(source, model, steps);
    const lmb_box both = lmb_box_union(measured, exact);
    assert_memory_equal(&both, &measured, sizeof both);
    const float reach = 0.01F * lmb_vec3_length(lmb_box_size(exact));
    assert_vec3_near(measured.min, exact.min, reach);
    assert_vec3_near(measured.max, exact.max, reach);
    lmb_model_destroy(model);
    lmb_source_release(source);
}

static void the_box_is_that_of_the_exact_skin(void **unused) {
    (void)unused;
    for (uint64_t seed = 0; seed < 6; seed++) {
        lmb_source source = make_rig((rig_desc){.seed = seed,
                                                .joint_count = 20,
                                                .vertex_count = 300,
                                                .most_influences = 2,
                                                .morph_count = 2,
                                                .has_dual_quaternions = seed == 5});
        add_motion(&source,
                   (motion_desc){seed, 12, seed % 2 ? 0 : 30, LMB_INTERPOLATION_LINEAR, 0.2F});
        expect_tight(&source, 150);
    }
}

static void a_spike_between_frames_is_in_the_box(void **unused) {
    (void)unused;
    lmb_source source = make_rig((rig_desc){.joint_count = 2, .vertex_count = 3});
    assert_non_null(lmb_source_add_clip(&source, "spike"));
    source.clips->seconds = 1;
    add_keys(&source, source.clips, 0,
             (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, 3,
                         (const float[]){0.502F, 0.503F, 0.504F},
                         (const float[]){0, 0, 0, 0, 9, 0, 0, 0, 0}});
    expect_tight(&source, 1000);
}

static void expect_own_box(const lmb_model *model) {
    lmb_box box;
    assert_true(lmb_skin_clip_bounds(model, &box, NULL, NULL));
    assert_memory_equal(&box, &model->clips->record->bounds, sizeof box);
}

static void without_a_mesh_it_is_the_clips_own(void **unused) {
    (void)unused;
    lmb_source source = make_rig((rig_desc){.joint_count = 5});
    add_motion(&source, (motion_desc){1, 12, 30, LMB_INTERPOLATION_LINEAR, 0.2F});
    lmb_model *model = cook_rig(&source, 0);
    expect_own_box(model);
    lmb_model_destroy(model);
    lmb_source_release(&source);
}

static bool measure(void *model, const lmb_allocator *allocator, lmb_error *error) {
    lmb_box boxes[2];
    return lmb_skin_clip_bounds(model, boxes, allocator, error);
}

static void it_survives_null_and_lack_of_memory(void **unused) {
    (void)unused;
    lmb_source source = make_full_rig();
    lmb_model *model = cook_rig(&source, 1e-3F);
    fail_each_allocation(measure, model);
    lmb_error error = {0};
    assert_fails(measure(NULL, NULL, &error), &error, LMB_ERROR_ARGUMENT, "NULL");
    lmb_model_destroy(model);
    lmb_source_release(&source);
}

/* Steps at times of their own are stored as keys. */
static void a_spike_in_any_keyed_track_is_in_the_box(void **unused) {
    (void)unused;
    for (int spiked = 0; spiked < 3; spiked++) {
        lmb_source source = make_rig((rig_desc){.joint_count = 3, .vertex_count = 30});
        assert_non_null(lmb_source_add_clip(&source, "spike"));
        source.clips->seconds = 1;
        for (int joint = 0; joint < 3; joint++) {
            const float at = 0.203F + 0.3F * (float)joint;
            add_keys(
                &source, source.clips, joint,
                (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_STEP, 3,
                            (const float[]){0, at - 0.0005F, at + 0.0005F},
                            (const float[]){0, 0, 0, 0, joint == spiked ? 9 : 0.1F, 0, 0, 0, 0}});
        }
        expect_tight(&source, 1000);
    }
}

static void it_is_the_clips_own_if_skinning_would_take_long_or_overflow(void **unused) {
    (void)unused;
    lmb_source source = make_rig((rig_desc){.joint_count = 2, .vertex_count = 3});
    add_motion(&source, (motion_desc){1, 3, 30, LMB_INTERPOLATION_LINEAR, 0.2F});
    lmb_model *model = cook_rig(&source, 0);
    const lmb_clip_record *usual = model->clips->record;
    lmb_clip_record dense = *usual;
    dense.source_frame_rate = 1e9F;
    model->clips->record = &dense;
    expect_own_box(model);
    model->clips->record = usual;
    model->facts.bounds = (lmb_box){{-FLT_MAX, 0, 0}, {FLT_MAX, 0, 0}};
    expect_own_box(model);
    lmb_model_destroy(model);
    lmb_source_release(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_box_is_that_of_the_exact_skin),
        cmocka_unit_test(a_spike_between_frames_is_in_the_box),
        cmocka_unit_test(without_a_mesh_it_is_the_clips_own),
        cmocka_unit_test(it_survives_null_and_lack_of_memory),
        cmocka_unit_test(a_spike_in_any_keyed_track_is_in_the_box),
        cmocka_unit_test(it_is_the_clips_own_if_skinning_would_take_long_or_overflow),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
