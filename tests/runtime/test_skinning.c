/* Skinning on few joints, where blocks take the kernels' short ways, and dual quaternions. */
#include "reference.h"
#include "rig.h"

#include <stdlib.h>

typedef struct vertex {
    lmb_vec3 position, normal;
    lmb_vec4 tangent;
} vertex;

static void expect_range(const posed *state, const exact_vertex *exact, int first, int count) {
    assert_true(count > 0);
    vertex *got = malloc((size_t)count * sizeof *got);
    assert_non_null(got);
    assert_true(lmb_skin(state->model,
                         &(lmb_skin_desc){.matrices = state->skinning,
                                          .morph_weights = lmb_pose_morph_weights(state->pose),
                                          .positions = &got->position.x,
                                          .normals = &got->normal.x,
                                          .tangents = &got->tangent.x,
                                          .stride = sizeof *got,
                                          .first_vertex = first,
                                          .vertex_count = count}));
    const float kept = state->info.has_tangents ? 1 : 0;
    for (int i = 0; i < count; i++) {
        const exact_vertex *own = &exact[first + i];
        const lmb_vec4 tangent = got[i].tangent;
        assert_vec3_near(got[i].position, own->position, 2e-5);
        assert_vec3_near(got[i].normal, own->normal, 3e-4);
        assert_vec3_near(vec3(tangent.x, tangent.y, tangent.z), lmb_vec3_scale(own->tangent, kept),
                         3e-4);
        assert_near(tangent.w, own->sign * kept, 0);
    }
    free(got);
}

/* The joints are bent away from where they were bound. Releases the source. */
static void expect_exact_skin(lmb_source *source, float radians) {
    for (int i = 0; i < source->joint_count; i++) {
        lmb_quat *rotation = &source->joints[i].rest.rotation;
        *rotation = lmb_quat_mul(*rotation, lmb_quat_from_axis_angle(LMB_X_AXIS, radians));
    }
    lmb_model *cooked = cook_rig(source, 0);
    const int count = lmb_model_describe(cooked).vertex_count;
    exact_pose pose = exact_sample(source, NULL, 0);
    exact_vertex *exact = LMB_NEW(&source->arena, exact_vertex, count);
    for (int i = 0; i < count; i++) {
        exact[i] = exact_skin(&pose, lmb_model_uvs(cooked)[i], LMB_SKINNING_AS_SAVED);
    }
    for (lmb_isa isa = 0; isa < LMB_ISA_COUNT; isa++) {
        if (lmb_isa_is_available(isa)) {
            lmb_model *model = model_for_isa(cooked, isa);
            posed state = posed_make(model);
            posed_skin(&state, LMB_SKINNING_LINEAR);
            expect_range(&state, exact, 0, count);
            expect_range(&state, exact, count / 2, count / 3);
            posed_release(&state);
            lmb_model_destroy(model);
        }
    }
    exact_release(&pose);
    lmb_model_destroy(cooked);
    lmb_source_release(source);
}

/* A tile is 256 vertices, and here each mesh has about one. */
static void a_morph_may_move_any_of_the_tiles(void **state) {
    (void)state;
    for (int moved = 0; moved < 3; moved++) {
        lmb_source source = make_rig((rig_desc){.joint_count = 2,
                                                .vertex_count = 258,
                                                .morph_count = 1 + moved / 2,
                                                .has_tangents = moved > 0});
        source.morphs->rest_weight = 1;
        for (int i = 0; i < 3; i++) {
            source.meshes[i].shape_count *= i == moved;
        }
        expect_exact_skin(&source, 0.7F);
    }
}

static void one_vertex_may_be_skinned_otherwise_than_its_block(void **state) {
    (void)state;
    static const uint32_t starts[] = {0,  2,  4,  6,  8,  10, 12, 14, 16,
                                      18, 20, 22, 24, 26, 28, 30, 32};
    lmb_influence influences[32];
    for (int i = 0; i < 32; i++) {
        influences[i] = (lmb_influence){i % 2, i % 2 ? 0.4F : 0.6F};
    }
    for (int odd = 0; odd <= 16; odd++) {
        lmb_source source =
            make_rig((rig_desc){.joint_count = 2, .vertex_count = 16, .has_tangents = true});
        float shares[16];
        uint32_t corners[18];
        for (int i = 0; i < 18; i++) {
            shares[i % 16] = i % 16 == odd ? 0.5F : 1;
            corners[i] = (uint32_t)i % 16;
        }
        source.mesh_count = 1;
        source.meshes->index_count = 18;
        source.meshes->indices = corners;
        source.meshes->parts = &(lmb_part){-1, 0, 18};
        source.meshes->influence_starts = starts;
        source.meshes->influences = influences;
        source.meshes->dual_quaternion_shares = shares;
        expect_exact_skin(&source, 0.7F);
    }
}

static void a_dual_quaternion_stands_for_any_matrix_even_a_flat_one(void **state) {
    (void)state;
    test_random random = {1};
    for (int i = 0; i < 32; i++) {
        lmb_vec3 columns[4];
        for (int k = 0; k < 4; k++) {
            columns[k] = i >> k & 1 ? LMB_VEC3_ZERO : random_vec3(&random, -0.5F, 0.5F);
        }
        const lmb_matrix matrix =
            lmb_matrix_from_columns(columns[0], columns[1], columns[2], columns[3]);
        lmb_dual_quat split;
        lmb_skin_dual_quats(&matrix, 1, &split);
        const lmb_quat half = lmb_quat_mul(split.dual, lmb_quat_inverse(split.real));
        assert_vec3_near(vec3(2 * half.x, 2 * half.y, 2 * half.z), columns[3], 1e-6);
        assert_near(half.w, 0, 1e-6);
        assert_int_equal(split.stretch.m[0][0] < 0, lmb_matrix_determinant(&matrix) < 0);
        for (int k = 0; k < 3; k++) {
            assert_vec3_near(lmb_quat_rotate(split.real, lmb_matrix_column(&split.stretch, k)),
                             columns[k], 1e-5);
        }
    }
}

/* What a kernel keeps from one block must not pass for the next one's. */
static void blocks_may_have_any_of_their_binds_in_common(void **state) {
    (void)state;
    enum {
        VERTICES = 15 * 16
    };
    uint32_t starts[VERTICES + 1] = {0};
    lmb_influence influences[4 * VERTICES];
    float shares[VERTICES];
    for (int i = 0; i < VERTICES; i++) {
        starts[i + 1] = starts[i];
        for (int bind = 0; bind < 4; bind++) {
            if ((i / 16 + 1) >> bind & 1) {
                influences[starts[i + 1]++] = (lmb_influence){bind, (float)(bind + 1)};
            }
        }
        shares[i] = 1;
    }
    for (int is_dual = 0; is_dual < 2; is_dual++) {
        lmb_source source = make_rig((rig_desc){.joint_count = 4, .vertex_count = VERTICES});
        source.mesh_count = 1;
        source.meshes->influence_starts = starts;
        source.meshes->influences = influences;
        source.meshes->dual_quaternion_shares = is_dual ? shares : NULL;
        expect_exact_skin(&source, 0.3F);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_morph_may_move_any_of_the_tiles),
        cmocka_unit_test(one_vertex_may_be_skinned_otherwise_than_its_block),
        cmocka_unit_test(a_dual_quaternion_stands_for_any_matrix_even_a_flat_one),
        cmocka_unit_test(blocks_may_have_any_of_their_binds_in_common),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
