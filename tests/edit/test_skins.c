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

static const sketch_joint BIPED[] = {{"a", -1, .offset = {0, 1, 0}},
                                     {"LeftFoot", 0, .offset = {1, -1, 0}},
                                     {"RightFoot", 0, .offset = {-1, -1, 0}},
                                     {"ball", -1, .kind = LMB_JOINT_NODE},
                                     {0}};

/* Its vertices have one, two and three weights, and it is 0.9 m tall. */
static void add_triangle(sketch *figure) {
    static const lmb_vec3 positions[] = {{0, 0.9F, 0}, {1, 0, 0}, {-1, 0, 0.5F}};
    static const lmb_vec3 normals[] = {{0, 0, 1}, {0, 0, 1}, {0, 0, 1}};
    static const uint32_t indices[] = {0, 1, 2};
    static const lmb_part part = {.index_count = 3, .material = -1};
    static const lmb_bind binds[] = {
        {.joint = 0, .joint_from_mesh = {{{1, 0, 0, 0}, {0, 1, 0, -1}, {0, 0, 1, 0}}}},
        {.joint = 1, .joint_from_mesh = {{{1, 0, 0, -1}, {0, 1, 0, 0}, {0, 0, 1, 0}}}},
        {.joint = 2, .joint_from_mesh = {{{1, 0, 0, 1}, {0, 1, 0, 0}, {0, 0, 1, 0}}}}};
    static const uint32_t starts[] = {0, 1, 3, 6};
    static const lmb_influence influences[] = {{0, 1},    {1, 0.75F},  {0, 0.25F},
                                               {0, 0.5F}, {1, 0.375F}, {2, 0.125F}};
    static const lmb_source_shape shape = {0, 2, indices, positions, NULL, NULL};
    lmb_source_mesh *mesh = lmb_source_add_mesh(&figure->source, "triangle");
    assert_non_null(mesh);
    *mesh = (lmb_source_mesh){"triangle",
                              -1,
                              3,
                              positions,
                              normals,
                              .index_count = 3,
                              .indices = indices,
                              .part_count = 1,
                              .parts = &part,
                              .bind_count = 3,
                              .binds = binds,
                              .influence_starts = starts,
                              .influences = influences,
                              .shape_count = 1,
                              .shapes = &shape};
}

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

/* It weaves, with a track of every interpolation. */
static void make_walker(sketch *figure) {
    make_sketch(figure, BIPED, 1);
    add_triangle(figure);
    const float times[] = {0, 0.5F, 1};
    add_keys(figure, 0, LMB_CHANNEL_TRANSLATION, 3, times, (float[]){0, 1, 0, 1, 1, 1, 0, 1, 2});
    add_slide(figure, 3, vec3(0, 0, 2));
    add_curve(figure, 1,
              (lmb_curve){LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_STEP, 2, times,
                          (float[]){0, 0, 0, 1, 1, 0, 0, 0}});
    add_curve(figure, 2,
              (lmb_curve){LMB_CHANNEL_SCALE, LMB_INTERPOLATION_CUBIC, 2, times,
                          (float[18]){0, 0, 0, 1, 1, 1, [12] = 2, 2, 2}});
    assert_true(lmb_add_event(&figure->source, figure->source.clips, "left", 0.5F));
}

enum {
    EDIT_COUNT = 14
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
        return lmb_drop_joints(source, (bool[4]){[2] = true}, scratch);
    default:
        return edit_travel(figure, of_travel[number]);
    }
}

static void an_edit_fails_exactly_when_one_of_its_allocations_does(void **state) {
    (void)state;
    for (int number = 0; number < EDIT_COUNT; number++) {
        bool is_done = false;
        for (long failing = 1; !is_done; failing++) {
            sketch figure;
            make_walker(&figure);
            figure.counter.failing_call = figure.counter.calls + failing;
            is_done = make_edit(&figure, number);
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(limiting_weights_says_how_many_vertices_move_how_far_and_when),
        cmocka_unit_test(scaling_reaches_every_length_and_keeps_instances_shared),
        cmocka_unit_test(a_figure_is_measured_by_its_skin_or_else_its_joints),
        cmocka_unit_test(an_edit_fails_exactly_when_one_of_its_allocations_does),
        cmocka_unit_test(a_root_that_moves_nothing_can_be_dropped_with_its_branch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
