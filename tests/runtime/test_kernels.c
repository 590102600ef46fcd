/* Every kernel, on every instruction set that this machine runs, against the reference. */
#include "reference.h"
#include "rig.h"

#include "model/model.h"

#include <stdlib.h>

static const float TOLERANCE = 5e-5F;

static const rig_desc rigs[] = {
    {.seed = 1, .joint_count = 1, .vertex_count = 3},
    {.seed = 2, .joint_count = 16, .vertex_count = 16, .most_influences = 1},
    {.seed = 3, .joint_count = 17, .vertex_count = 101, .morph_count = 3, .has_tangents = true},
    {.seed = 4,
     .joint_count = 40,
     .vertex_count = 300,
     .most_influences = 12,
     .morph_count = 18,
     .is_stretched = true},
    {.seed = 5,
     .joint_count = 23,
     .vertex_count = 90,
     .is_stretched = true,
     .has_tangents = true,
     .has_dual_quaternions = true},
    {.seed = 6, .joint_count = 400, .vertex_count = 250, .has_dual_quaternions = true},
};

typedef void check_fn(const lmb_source *source, const posed *state);

static void check_everywhere(check_fn *check) {
    for (int i = 0; i < LMB_COUNT_OF(rigs); i++) {
        lmb_source source = make_rig(rigs[i]);
        add_motion(&source, (motion_desc){rigs[i].seed, 41, 30, LMB_INTERPOLATION_LINEAR, 0.04F});
        add_motion(&source, (motion_desc){rigs[i].seed + 9, 7, 24, LMB_INTERPOLATION_LINEAR, 0.3F});
        lmb_model *cooked = cook_rig(&source, TOLERANCE);
        for (lmb_isa isa = 0; isa < LMB_ISA_COUNT; isa++) {
            if (lmb_isa_is_available(isa)) {
                lmb_model *model = model_for_isa(cooked, isa);
                posed state = posed_make(model);
                check(&source, &state);
                posed_release(&state);
                lmb_model_destroy(model);
            }
        }
        lmb_model_destroy(cooked);
        lmb_source_release(&source);
    }
}

/* Copies a reference pose in, so that what follows is tested without the clips' own error. */
static void set_pose(lmb_pose *pose, const exact_pose *exact) {
    for (int i = 0; i < exact->source->joint_count; i++) {
        float v[3][4];
        for (int at = 0; at < 12; at++) {
            v[at / 4][at % 4] = (float)exact->joints[i].channels[at / 4][at % 4];
        }
        const lmb_transform transform = {{v[0][0], v[0][1], v[0][2]},
                                         {v[1][0], v[1][1], v[1][2], v[1][3]},
                                         {v[2][0], v[2][1], v[2][2]}};
        assert_true(lmb_pose_set_joint(pose, i, &transform));
    }
    for (int i = 0; i < exact->source->morph_count; i++) {
        assert_true(lmb_pose_set_morph_weight(pose, i, (float)exact->morph_weights[i]));
    }
}

static void check_sampling(const lmb_source *source, const posed *state) {
    for (int index = 0; index < source->clip_count; index++) {
        const lmb_source_clip *clip = &source->clips[index];
        const lmb_clip *cooked = lmb_model_clip(state->model, index);
        assert_int_equal(cooked->record->keyed_count, 0);
        for (int third = 0; (float)third / 3 <= cooked->record->frame_rate * clip->seconds;
             third += 4) {
            const float seconds = (float)third / 3 / cooked->record->frame_rate;
            exact_pose exact = exact_sample(source, clip, seconds);
            assert_true(lmb_pose_sample(state->pose, cooked, seconds, LMB_WRAP_CLAMP));
            posed_skin(state, LMB_SKINNING_LINEAR);
            for (int i = 0; i < state->info.vertex_count; i += 7) {
                const exact_vertex vertex =
                    exact_skin(&exact, lmb_model_uvs(state->model)[i], LMB_SKINNING_LINEAR);
                assert_vec3_near(state->positions[i], vertex.position,
                                 third % 3 ? 5 * TOLERANCE : TOLERANCE);
            }
            exact_release(&exact);
        }
    }
}

static void samples_match_the_curves(void **unused) {
    (void)unused;
    check_everywhere(check_sampling);
}

static void check_blending(const lmb_source *source, const posed *state) {
    exact_pose exact = exact_sample(source, &source->clips[0], 0.4F);
    exact_pose other = exact_sample(source, &source->clips[1], 0.1F);
    lmb_pose *other_pose = lmb_pose_create(state->model, NULL, NULL);
    set_pose(state->pose, &exact);
    set_pose(other_pose, &other);
    exact_blend(&exact, &other, 0.3);
    assert_true(lmb_pose_blend(state->pose, other_pose, 0.3F));
    assert_true(lmb_pose_joint_matrices(state->pose, state->joints));
    for (int i = 0; i < 12 * source->joint_count; i++) {
        assert_near(state->joints[i / 12].m[i / 4 % 3][i % 4],
                    exact.joints[i / 12].model_from_joint.m[i / 4 % 3][i % 4], 1e-5);
    }
    for (int i = 0; i < source->morph_count; i++) {
        assert_near(lmb_pose_morph_weights(state->pose)[i], exact.morph_weights[i], 1e-6);
    }
    lmb_pose_destroy(other_pose);
    exact_release(&other);
    exact_release(&exact);
}

static void blends_and_joint_matrices_match(void **unused) {
    (void)unused;
    check_everywhere(check_blending);
}

static void check_vertex(const posed *state, int index, exact_vertex exact) {
    assert_vec3_near(state->positions[index], exact.position, 2e-5F);
    if (fabsf(exact.determinant) < 0.02F) {
        return;
    }
    const lmb_vec4 tangent = state->tangents[index];
    assert_vec3_near(state->normals[index], exact.normal, 3e-4F);
    assert_vec3_near(vec3(tangent.x, tangent.y, tangent.z),
                     state->info.has_tangents ? exact.tangent : vec3(0, 0, 0), 3e-4F);
    assert_near(tangent.w, state->info.has_tangents ? exact.sign : 0, 0);
}

static void check_skinning(const lmb_source *source, const posed *state) {
    const lmb_vec2 *uvs = lmb_model_uvs(state->model);
    exact_pose exact = exact_sample(source, &source->clips[1], 0.2F);
    set_pose(state->pose, &exact);
    for (lmb_skinning method = 0; method <= LMB_SKINNING_DUAL_QUATERNION; method++) {
        posed_skin(state, method);
        for (int i = 0; i < state->info.vertex_count; i++) {
            check_vertex(state, i, exact_skin(&exact, uvs[i], method));
        }
    }
    assert_true(lmb_skin(state->model,
                         &(lmb_skin_desc){.matrices = state->skinning,
                                          .morph_weights = lmb_pose_morph_weights(state->pose),
                                          .quick_normals = true,
                                          .normals = (float *)state->normals}));
    for (int i = 0; i < state->info.vertex_count; i++) {
        assert_vec3_near(state->normals[i],
                         exact_skin(&exact, uvs[i], LMB_SKINNING_AS_SAVED).quick_normal, 1e-4F);
    }
    exact_release(&exact);
}

static void skins_match_by_every_method(void **unused) {
    (void)unused;
    check_everywhere(check_skinning);
}

/* Screws about one axis blend to a screw about it: by twice the argument of the weighted sum of
 * (cos, sin) of their half angles. Past 120 degrees, quaternions from matrices differ in sign. */
static void check_screws(const lmb_source *source, const posed *state) {
    const lmb_vec3 axis = {0.6F, -0.64F, 0.48F};
    test_random random = {(uint64_t)source->joint_count};
    lmb_vec2 *binds = calloc((size_t)state->info.bind_count, sizeof *binds); /* radians, scale */
    float(*vertices)[6] = calloc((size_t)state->info.vertex_count, sizeof *vertices);
    assert_true(binds && vertices);
    for (int i = 0; i < state->info.bind_count; i++) {
        binds[i] = (lmb_vec2){random_float(&random, 1.4F, 2.9F), random_float(&random, 0.5F, 2)};
        state->skinning[i] = lmb_matrix_from_transform(
            &(lmb_transform){axis, lmb_quat_from_axis_angle(axis, binds[i].x),
                             vec3(binds[i].y, binds[i].y, binds[i].y)});
    }
    assert_true(lmb_skin(state->model, &(lmb_skin_desc){.positions = &state->positions->x,
                                                        .normals = &state->normals->x}));
    assert_true(lmb_skin(state->model, &(lmb_skin_desc){.matrices = state->skinning,
                                                        .method = LMB_SKINNING_DUAL_QUATERNION,
                                                        .positions = *vertices,
                                                        .normals = *vertices + 3,
                                                        .stride = sizeof *vertices}));
    for (int v = 0; v < state->info.vertex_count; v++) {
        lmb_influence influences[12];
        lmb_vec3 sum = {0, 0, 0};
        for (int i = lmb_model_influences(state->model, v, influences, 12) - 1; i >= 0; i--) {
            const lmb_vec2 bind = binds[influences[i].bind];
            sum = lmb_vec3_add(sum, lmb_vec3_scale(vec3(cosf(bind.x / 2), sinf(bind.x / 2), bind.y),
                                                   influences[i].weight));
        }
        const lmb_quat rotation = lmb_quat_from_axis_angle(axis, 2 * atan2f(sum.y, sum.x));
        const float *got = vertices[v];
        assert_vec3_near(
            vec3(got[0], got[1], got[2]),
            lmb_vec3_add(axis,
                         lmb_quat_rotate(rotation, lmb_vec3_scale(state->positions[v], sum.z))),
            2e-5F);
        assert_vec3_near(vec3(got[3], got[4], got[5]), lmb_quat_rotate(rotation, state->normals[v]),
                         1e-5F);
    }
    free(vertices);
    free(binds);
}

static void dual_quaternions_of_even_scales_blend_as_screws(void **unused) {
    (void)unused;
    check_everywhere(check_screws);
}

/* Offsets in floats, or -1. */
typedef struct vertex_layout {
    int stride, position, normal, tangent;
} vertex_layout;

static float *attribute(float *vertex, int offset) {
    return offset < 0 ? NULL : vertex + offset;
}

/* Compares an attribute with what packed arrays got, and wipes it. */
static void take_attribute(float *got, const void *expected, int count) {
    for (int i = 0; got && i < count; i++) {
        assert_near(got[i], ((const float *)expected)[i], 1e-4);
        got[i] = 0;
    }
}

static void check_layout(const posed *state, vertex_layout layout, int first, int count,
                         bool quick) {
    const int floats = (count + 2) * layout.stride;
    float *buffer = calloc((size_t)floats, sizeof(float));
    assert_non_null(buffer);
    float *vertices = buffer + layout.stride;
    assert_true(lmb_skin(state->model,
                         &(lmb_skin_desc){.matrices = state->skinning,
                                          .morph_weights = lmb_pose_morph_weights(state->pose),
                                          .quick_normals = quick,
                                          .positions = attribute(vertices, layout.position),
                                          .normals = attribute(vertices, layout.normal),
                                          .tangents = attribute(vertices, layout.tangent),
                                          .stride = (size_t)layout.stride * sizeof(float),
                                          .first_vertex = first,
                                          .vertex_count = count}));
    for (int i = 0; i < count; i++) {
        float *vertex = vertices + i * layout.stride;
        take_attribute(attribute(vertex, layout.position), &state->positions[first + i], 3);
        take_attribute(attribute(vertex, layout.normal), &state->normals[first + i], 3);
        take_attribute(attribute(vertex, layout.tangent), &state->tangents[first + i], 4);
    }
    for (int i = 0; i < floats; i++) {
        assert_near(buffer[i], 0, 0);
    }
    free(buffer);
}

static void check_layouts(const lmb_source *source, const posed *state) {
    static const vertex_layout layouts[] = {{6, 0, 3, -1},  {8, 0, 3, -1},  {8, 2, 5, -1},
                                            {12, 0, 3, 8},  {11, 7, 0, 3},  {3, 0, -1, -1},
                                            {5, -1, 1, -1}, {4, -1, -1, 0}, {10, 0, 3, 6}};
    test_random random = {(uint64_t)source->joint_count};
    const int total = state->info.vertex_count;
    lmb_pose_sample(state->pose, lmb_model_clip(state->model, 0), 0.5F, LMB_WRAP_LOOP);
    posed_skin(state, LMB_SKINNING_AS_SAVED);
    for (int quick = 0; quick < 2; quick++) {
        lmb_skin(state->model,
                 &(lmb_skin_desc){.matrices = state->skinning,
                                  .morph_weights = lmb_pose_morph_weights(state->pose),
                                  .quick_normals = quick,
                                  .normals = (float *)state->normals,
                                  .tangents = (float *)state->tangents});
        for (int i = 0; i < LMB_COUNT_OF(layouts); i++) {
            const int first = random_int(&random, total);
            check_layout(state, layouts[i], 0, total, quick);
            check_layout(state, layouts[i], first, 1 + random_int(&random, total - first), quick);
        }
    }
}

static void any_layout_and_range_gets_just_what_it_asks_for(void **unused) {
    (void)unused;
    check_everywhere(check_layouts);
}

static void check_influences(const lmb_source *source, const posed *state) {
    for (int i = 0; i < state->info.vertex_count; i++) {
        const lmb_vec2 where = lmb_model_uvs(state->model)[i];
        const lmb_source_mesh *mesh = &source->meshes[(int)where.x];
        const uint32_t *starts = mesh->bind_count ? &mesh->influence_starts[(int)where.y] : NULL;
        lmb_influence got[3];
        const int count = lmb_model_influences(state->model, i, got, LMB_COUNT_OF(got));
        assert_int_equal(count, starts ? starts[1] - starts[0] : 1);
        for (uint32_t k = 0; starts && (int)k < lmb_min_int(count, LMB_COUNT_OF(got)); k++) {
            const lmb_influence expected = mesh->influences[starts[0] + k];
            assert_near(got[k].weight, expected.weight, 0);
            assert_int_equal(lmb_model_bind(state->model, got[k].bind).joint,
                             mesh->binds[expected.bind].joint);
        }
    }
}

static void influences_come_back_heaviest_first(void **unused) {
    (void)unused;
    check_everywhere(check_influences);
}

int main(void) {
    for (lmb_isa isa = 0; isa < LMB_ISA_COUNT; isa++) {
        print_message("%s: %s\n", lmb_isa_name(isa),
                      lmb_isa_is_available(isa) ? "tested" : "not here");
    }
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(samples_match_the_curves),
        cmocka_unit_test(blends_and_joint_matrices_match),
        cmocka_unit_test(skins_match_by_every_method),
        cmocka_unit_test(dual_quaternions_of_even_scales_blend_as_screws),
        cmocka_unit_test(any_layout_and_range_gets_just_what_it_asks_for),
        cmocka_unit_test(influences_come_back_heaviest_first),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
