/* The edits of a whole character, on a mesh of one triangle; and every edit short of memory. */
#include "sketch.h"
#include "source/edit/close_loop.h"
#include "source/edit/cut.h"
#include "source/edit/drop_joints.h"
#include "source/edit/events.h"
#include "source/edit/in_place.h"
#include "source/edit/max_weights.h"
#include "source/edit/measure.h"
#include "source/edit/mirror.h"
#include "source/edit/recenter.h"
#include "source/edit/reduce.h"
#include "source/edit/resample.h"
#include "source/edit/retime.h"
#include "source/edit/root_motion.h"
#include "source/edit/rotate.h"
#include "source/edit/scale.h"
#include "source/evaluate.h"

/* The right foot has an eighth of the last vertex, which loses that much of the foot's lift. */
static void limiting_weights_says_how_many_vertices_move_how_far_and_when(void **state) {
    (void)state;
    static const struct {
        int most;
        float lift;
        bool is_unitless;
        float metres;
        const char *warning;
    } cases[] = {
        {3, 1, false, 0, NULL},
        {2, 0, false, 0, "1 vertex had more than 2 weights, and moves by up to 0.00 mm at rest\n"},
        {2, 0.09872F, true, 0.02468F, " mm in clip \"take\"\n"},
        {1, 0.09612F, false, 0.012015F,
         "[weights-limited] sketch: 2 vertices had more than 1 weight, and move by up to 12.02 mm"},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        sketch figure;
        make_sketch(&figure, BIPED, 2);
        add_triangle(&figure);
        figure.source.is_unitless = cases[i].is_unitless;
        /* The lift is at one frame alone: the first, the last, or one between. */
        const float at = (float[]){0, 0, 2, 31 / 30.0F}[i];
        add_keys(&figure, 2, LMB_CHANNEL_TRANSLATION, 3, (float[]){at - 0.01F, at, at + 0.01F},
                 (lmb_vec3[]){{-1, -1, 0}, {-1, -1, cases[i].lift}, {-1, -1, 0}});
        float metres = -1;
        assert_true(lmb_limit_weights(&figure.source, cases[i].most, &figure.scratch, &metres));
        assert_near(metres, cases[i].metres, 1e-6);
        assert_int_equal(figure.warnings.count, cases[i].warning != NULL);
        assert_contains(figure.warnings.text, cases[i].warning ? cases[i].warning : "");
        const lmb_source_mesh *mesh = figure.source.meshes;
        const float heaviest[] = {1, 4 / 7.0F, 0.5F};
        assert_int_equal(mesh->influence_starts[3] - mesh->influence_starts[2], cases[i].most);
        assert_near(mesh->influences[mesh->influence_starts[2]].weight, heaviest[cases[i].most - 1],
                    1e-7);
        release_sketch(&figure);
    }
}

static void scaling_reaches_every_length_and_keeps_instances_shared(void **state) {
    (void)state;
    sketch figure;
    lmb_source_clip *clip = make_sketch(&figure, BIPED, 1);
    lmb_source *source = &figure.source;
    add_triangle(&figure);
    add_triangle(&figure);
    clip->quality = (lmb_clip_quality){.sinks = 1, .floats = 2, .slides = 3};
    source->is_unitless = true;
    source->scaled_by = 3;
    assert_true(lmb_scale_lengths(source, 2, &figure.scratch));
    assert_false(source->is_unitless);
    assert_near(source->scaled_by, 6, 0);
    assert_vec3_near(vec3(clip->quality.sinks, clip->quality.floats, clip->quality.slides),
                     vec3(2, 4, 6), 0);
    const lmb_source_mesh *meshes = source->meshes;
    assert_vec3_near(meshes[1].positions[2], vec3(-2, 0, 1), 0);
    assert_vec3_near(meshes[1].shapes[0].positions[0], vec3(0, 1.8F, 0), 0);
    assert_ptr_equal(meshes[0].positions, meshes[1].positions);
    assert_ptr_equal(meshes[0].shapes[0].positions, meshes[1].shapes[0].positions);
    assert_fails(lmb_scale_lengths(source, FLT_MAX, &figure.scratch), &figure.error,
                 LMB_ERROR_DAMAGED, "sketch");
    release_sketch(&figure);
}

static void a_figure_is_measured_by_its_skin_or_else_its_joints(void **state) {
    (void)state;
    sketch figure;
    make_sketch(&figure, BIPED, 1);
    lmb_source *source = &figure.source;
    const lmb_matrix *rest = lmb_rest_matrices(source, &figure.scratch);
    assert_vec3_near(lmb_box_size(lmb_branch_bounds(source, rest, 0)), vec3(2, 1, 0), 0);
    assert_vec3_near(lmb_box_size(lmb_branch_bounds(source, rest, 1)), vec3(0, 0, 0), 0);
    assert_near(lmb_units_per_metre(source, rest), 1, 0);
    source->is_unitless = true;
    assert_near(lmb_units_per_metre(source, rest), 1 / 1.8, 1e-6);
    add_triangle(&figure);
    assert_near(lmb_units_per_metre(source, rest), 0.5, 1e-6);
    for (int axis = 0; axis < 3; axis++) {
        lmb_matrix matrix = {0};
        matrix.m[0][axis] = -0.5F;
        assert_near(lmb_matrix_stretch(&matrix), 0.5, 0);
    }
    release_sketch(&figure);
}

/* It weaves, with a track of every interpolation. Its lists of joints and of clips are full. */
static void make_walker(sketch *figure, bool is_on_ground) {
    make_sketch(figure, BIPED, 1);
    add_bones(figure, 4, -1, vec3(0, 0, 0));
    for (int foot = 1; is_on_ground && foot <= 2; foot++) {
        figure->source.joints[foot].rest.translation.y = 0;
    }
    add_triangle(figure);
    hang_triangle(figure, 2);
    add_slide(figure, 3, vec3(0, 0, 2));
    const float times[] = {0, 0.5F, 1};
    add_keys(figure, 0, LMB_CHANNEL_TRANSLATION, 3, times, (float[]){0, 1, 0, 1, 1, 1, 0, 1, 2});
    add_curve(figure, 1,
              (lmb_curve){LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_STEP, 2, times,
                          (float[]){0, 0, 0, 1, 1, 0, 0, 0}});
    add_curve(figure, 2,
              (lmb_curve){LMB_CHANNEL_SCALE, LMB_INTERPOLATION_CUBIC, 2, times,
                          (float[18]){0, 0, 0, 1, 1, 1, [12] = 2, 2, 2}});
    assert_true(lmb_add_event(&figure->source, figure->source.clips, "left", 0.5F));
    for (int i = 1; i < 8; i++) {
        assert_non_null(lmb_source_add_clip(&figure->source, "pose"));
    }
}

enum {
    EDIT_COUNT = 15
};

static bool make_edit(sketch *figure, int number) {
    static lmb_travel_edit_fn *const of_travel[] = {lmb_close_loop, lmb_keep_in_place,
                                                    lmb_recenter_clip, lmb_move_travel_to_root};
    lmb_source *source = &figure->source;
    lmb_arena *scratch = &figure->scratch;
    float metres = 0;
    switch (number - LMB_COUNT_OF(of_travel)) {
    case 0:
        return lmb_copy_clip(source, 0, "copy") != NULL;
    case 1:
        return lmb_cut_clip(source, source->clips, 0.2F, 0.8F);
    case 2:
        return lmb_mirror_clip(source, source->clips, scratch);
    case 3:
        return lmb_retime_clip(source, source->clips, 2);
    case 4:
        return lmb_resample_clips(source, 10);
    case 5:
        return lmb_reduce_keys(source, 0.01F, scratch);
    case 6:
        return lmb_rotate_roots(source, (lmb_quat){1, 0, 0, 0});
    case 7:
        return lmb_scale_lengths(source, 2, scratch);
    case 8:
        return lmb_limit_weights(source, 1, scratch, &metres);
    case 9:
        return lmb_drop_joints(source, (bool[8]){[2] = true}, scratch);
    case 10:
        return lmb_add_event(source, source->clips, "right", 1);
    default:
        return edit_travel(figure, of_travel[number]);
    }
}

/* The edits of travel are made again, with a root that has it. */
static void an_edit_fails_exactly_when_one_of_its_allocations_does(void **state) {
    (void)state;
    for (int number = 0; number < EDIT_COUNT + 4; number++) {
        bool is_done = false;
        for (long failing = 1; !is_done; failing++) {
            sketch figure;
            make_walker(&figure, number >= EDIT_COUNT);
            figure.counter.failing_call = figure.counter.calls + failing;
            is_done = make_edit(&figure, number % EDIT_COUNT);
            assert_int_equal(is_done, figure.counter.calls < figure.counter.failing_call);
            assert_int_equal(figure.error.code, is_done ? LMB_OK : LMB_ERROR_MEMORY);
            release_sketch(&figure);
        }
    }
}

static void a_root_that_moves_nothing_can_be_dropped_with_its_branch(void **state) {
    (void)state;
    sketch figure;
    make_sketch(&figure, BIPED, 1);
    bool is_dropped[4] = {true};
    assert_true(lmb_drop_joints(&figure.source, is_dropped, &figure.scratch));
    assert_int_equal(figure.source.joint_count, 1);
    assert_string_equal(figure.source.joints[0].name, "ball");
    release_sketch(&figure);
}

static void limiting_weights_looks_at_the_rest_pose_and_at_each_clips_start(void **state) {
    (void)state;
    sketch figure;
    for (int has_clip = 0; has_clip < 2; has_clip++) {
        make_sketch(&figure, BIPED, 0.001F);
        hang_triangle(&figure, 0);
        add_triangle(&figure);
        figure.source.clip_count = has_clip;
        figure.source.joints[2].rest.translation.z = 1;
        if (has_clip) {
            add_keys(&figure, 2, LMB_CHANNEL_TRANSLATION, 3, (float[]){0, 0.0005F, 0.001F},
                     (float[]){-1, -1, 2, -1, -1, 9, -1, -1, 0});
        }
        float metres = 0;
        assert_true(lmb_limit_weights(&figure.source, 2, &figure.scratch, &metres));
        assert_near(metres, has_clip ? 0.25 : 0.125, 1e-6);
        assert_contains(figure.warnings.text, has_clip ? "in clip" : "at rest");
        release_sketch(&figure);
    }
}

/* Those are a second apart here. The higher lift lies between two of them. */
static void limiting_weights_looks_at_a_long_clip_in_240_steps(void **state) {
    (void)state;
    sketch figure;
    make_sketch(&figure, BIPED, 240);
    add_triangle(&figure);
    add_keys(&figure, 2, LMB_CHANNEL_TRANSLATION, 5, (float[]){120.9F, 121, 121.1F, 121.5F, 121.9F},
             (lmb_vec3[]){{-1, -1, 0}, {-1, -1, 1}, {-1, -1, 0}, {-1, -1, 2}, {-1, -1, 0}});
    float metres = 0;
    assert_true(lmb_limit_weights(&figure.source, 2, &figure.scratch, &metres));
    assert_near(metres, 0.125, 1e-4);
    release_sketch(&figure);
}

static void limiting_weights_leaves_a_last_vertex_that_has_few(void **state) {
    (void)state;
    static const lmb_influence influences[] = {{0, 0.5F}, {1, 0.5F}, {1, 1}, {2, 1}};
    static const lmb_influence limited[] = {{0, 1}, {1, 1}, {2, 1}};
    sketch figure;
    make_sketch(&figure, BIPED, 1);
    add_triangle(&figure);
    lmb_source_mesh *mesh = figure.source.meshes;
    mesh->influence_starts = (const uint32_t[]){0, 2, 3, 4};
    mesh->influences = lmb_arena_copy(&figure.source.arena, influences, 1, sizeof influences);
    assert_true(lmb_limit_weights(&figure.source, 1, &figure.scratch, &(float){0}));
    assert_memory_equal(mesh->influences, limited, sizeof limited);
    release_sketch(&figure);
}

static void scaling_reaches_the_first_joint_a_lone_bind_and_each_mesh(void **state) {
    (void)state;
    static const lmb_vec3 others[] = {{1, 2, 3}, {0, 0, 0}, {1, 0, 0}};
    sketch figure;
    make_sketch(&figure, BIPED, 1);
    hang_triangle(&figure, 0);
    hang_triangle(&figure, 2)->positions = others;
    assert_true(lmb_drop_joints(&figure.source, (bool[4]){[2] = true}, &figure.scratch));
    assert_true(lmb_scale_lengths(&figure.source, 2, &figure.scratch));
    const lmb_source_mesh *mesh = &figure.source.meshes[1];
    assert_vec3_near(figure.source.joints[0].rest.translation, vec3(0, 2, 0), 0);
    assert_vec3_near(mesh->positions[0], vec3(2, 4, 6), 0);
    assert_vec3_near(lmb_matrix_column(&mesh->binds[0].joint_from_mesh, 3), vec3(-2, -2, 0), 0);
    assert_int_equal(mesh->joint, -1);
    assert_int_equal(mesh->influence_starts[3], 3);
    release_sketch(&figure);
}

static void dropping_needs_a_joint_above_each_that_moves_a_mesh(void **state) {
    (void)state;
    for (int is_rigid = 0; is_rigid < 2; is_rigid++) {
        sketch figure;
        make_sketch(&figure, BIPED, 1);
        if (is_rigid) {
            hang_triangle(&figure, 0);
        } else {
            add_triangle(&figure);
        }
        assert_fails(lmb_drop_joints(&figure.source, (bool[4]){true}, &figure.scratch),
                     &figure.error, LMB_ERROR_ARGUMENT, "joint \"a\" moves mesh \"triangle\"");
        assert_true(
            lmb_drop_joints(&figure.source, (bool[4]){false, true, true, true}, &figure.scratch));
        assert_int_equal(figure.source.joint_count, 1);
        release_sketch(&figure);
    }
}

/* The triangle's box is 2.249 m across. */
static void binds_are_merged_if_they_agree_to_a_thousandth_of_the_mesh(void **state) {
    (void)state;
    for (int is_apart = 0; is_apart < 2; is_apart++) {
        sketch figure;
        make_sketch(&figure, BIPED, 1);
        add_triangle(&figure);
        figure.source.joints[2].rest.translation.z = is_apart ? 0.0023F : 0.0022F;
        assert_true(lmb_drop_joints(&figure.source, (bool[4]){[2] = true}, &figure.scratch));
        assert_int_equal(figure.source.meshes[0].bind_count, 2 + is_apart);
        release_sketch(&figure);
    }
}

/* The right foot is scaled about each corner of the box in turn, which moves the opposite one by
 * that share of the whole, and the others by at most 97.5% of that. */
static void binds_must_agree_at_every_corner_of_the_mesh(void **state) {
    (void)state;
    for (int i = 0; i < 16; i++) {
        const float share = i % 2 ? 0.00101F : 0.00099F;
        const lmb_vec3 arm = lmb_box_corner((lmb_box){{0, 0, 0}, {2, 0.9F, 0.5F}}, i / 2);
        sketch figure;
        make_sketch(&figure, BIPED, 1);
        add_triangle(&figure);
        lmb_transform *foot = &figure.source.joints[2].rest;
        foot->scale = lmb_vec3_scale(foot->scale, 1 + share);
        foot->translation = lmb_vec3_sub(foot->translation, lmb_vec3_scale(arm, share));
        assert_true(lmb_drop_joints(&figure.source, (bool[4]){[2] = true}, &figure.scratch));
        assert_int_equal(figure.source.meshes[0].bind_count, 2 + i % 2);
        release_sketch(&figure);
    }
}

static void a_matrix_stretches_nothing_by_its_translation(void **state) {
    (void)state;
    static const lmb_matrix matrix = {{{1, 0, 0, 5}, {0, 2, 0, 0}, {0, 0, 1, 0}}};
    assert_near(lmb_matrix_stretch(&matrix), 2, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(limiting_weights_says_how_many_vertices_move_how_far_and_when),
        cmocka_unit_test(scaling_reaches_every_length_and_keeps_instances_shared),
        cmocka_unit_test(a_figure_is_measured_by_its_skin_or_else_its_joints),
        cmocka_unit_test(an_edit_fails_exactly_when_one_of_its_allocations_does),
        cmocka_unit_test(a_root_that_moves_nothing_can_be_dropped_with_its_branch),
        cmocka_unit_test(limiting_weights_looks_at_the_rest_pose_and_at_each_clips_start),
        cmocka_unit_test(limiting_weights_looks_at_a_long_clip_in_240_steps),
        cmocka_unit_test(limiting_weights_leaves_a_last_vertex_that_has_few),
        cmocka_unit_test(scaling_reaches_the_first_joint_a_lone_bind_and_each_mesh),
        cmocka_unit_test(dropping_needs_a_joint_above_each_that_moves_a_mesh),
        cmocka_unit_test(binds_are_merged_if_they_agree_to_a_thousandth_of_the_mesh),
        cmocka_unit_test(binds_must_agree_at_every_corner_of_the_mesh),
        cmocka_unit_test(a_matrix_stretches_nothing_by_its_translation),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
