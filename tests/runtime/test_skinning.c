/* Skinning on few joints, where blocks take the kernels' short ways, and dual quaternions. */
#include "reference.h"
#include "rig.h"

#include "model/model.h"
#include "skin/splitter.h"

#include <stdlib.h>

typedef struct vertex {
    lmb_vec3 position, normal;
    lmb_vec4 tangent;
} vertex;

static void expect_range(const posed *state, lmb_skinning method, const exact_vertex *exact,
                         int first, int count) {
    assert_true(count > 0);
    vertex *got = malloc((size_t)count * sizeof *got);
    assert_non_null(got);
    assert_true(lmb_skin(state->model,
                         &(lmb_skin_desc){.matrices = state->skinning,
                                          .morph_weights = lmb_pose_morph_weights(state->pose),
                                          .method = method,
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

/* So that the sanitizers see a read past its end. */
#define SET_APART(section)                                                                         \
    model->sections.section =                                                                      \
        lmb_arena_copy(&state.arena, model->sections.section,                                      \
                       (size_t)model->sections.counts.section, sizeof *model->sections.section)

static void expect_on_each_isa(const lmb_model *cooked, lmb_skinning method,
                               const exact_vertex *exact) {
    const int count = lmb_model_describe(cooked).vertex_count;
    for (lmb_isa isa = 0; isa < LMB_ISA_COUNT; isa++) {
        if (lmb_isa_is_available(isa)) {
            lmb_model *model = model_for_isa(cooked, isa);
            posed state = posed_make(model);
            SET_APART(surfaces);
            SET_APART(block_starts);
            SET_APART(patch_starts);
            SET_APART(dual_quaternion_shares);
            posed_skin(&state, LMB_SKINNING_LINEAR);
            expect_range(&state, method, exact, 0, count);
            expect_range(&state, method, exact, count / 2, count / 3);
            posed_release(&state);
            lmb_model_destroy(model);
        }
    }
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
    for (int is_dual = 0; is_dual < 2; is_dual++) {
        const lmb_skinning method = is_dual ? LMB_SKINNING_DUAL_QUATERNION : LMB_SKINNING_AS_SAVED;
        for (int i = 0; i < count; i++) {
            exact[i] = exact_skin(&pose, lmb_model_uvs(cooked)[i], method);
        }
        expect_on_each_isa(cooked, method, exact);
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

/* Cooking drops a vertex that is in no triangle. */
static void use_every_vertex(lmb_source *source) {
    for (lmb_source_mesh *mesh = source->meshes; mesh < source->meshes + source->mesh_count;
         mesh++) {
        const lmb_part part = {-1, 0, (mesh->vertex_count + 2) / 3 * 3};
        uint32_t *corners = LMB_NEW(&source->arena, uint32_t, part.index_count);
        assert_non_null(corners);
        for (int i = 0; i < part.index_count; i++) {
            corners[i] = (uint32_t)(i % mesh->vertex_count);
        }
        mesh->index_count = part.index_count;
        mesh->indices = corners;
        mesh->parts = lmb_arena_copy(&source->arena, &part, 1, sizeof part);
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
        for (int i = 0; i < 16; i++) {
            shares[i] = i == odd ? 0.5F : 1;
        }
        source.mesh_count = 1;
        use_every_vertex(&source);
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

static void a_morph_may_move_the_last_tile_however_much_of_it_is_filled(void **state) {
    (void)state;
    static const int counts[] = {18, 150, 256};
    for (int i = 0; i < LMB_COUNT_OF(counts); i++) {
        lmb_source source =
            make_rig((rig_desc){.joint_count = 2, .vertex_count = counts[i], .morph_count = 1});
        source.morphs->rest_weight = 1;
        use_every_vertex(&source);
        expect_exact_skin(&source, 0.7F);
    }
}

/* Within a mesh, blocks come in the order of their binds. From one mesh to the next they need not.
 */
static void a_blocks_second_bind_may_be_the_first_of_the_block_before(void **state) {
    (void)state;
    uint32_t starts[48 + 1] = {0};
    lmb_influence influences[2][2 * 48];
    for (int i = 0; i < 2 * 48; i++) {
        starts[i / 2 + 1] = (uint32_t)i + 1;
        influences[0][i] = (lmb_influence){i % 2, 0.5F};
        influences[1][i] = (lmb_influence){i % 2 + 1, 0.5F};
    }
    lmb_source source = make_rig((rig_desc){.joint_count = 3, .vertex_count = 48});
    for (int i = 0; i < 2; i++) {
        source.meshes[i].binds = source.meshes->binds;
        source.meshes[i].influence_starts = starts;
        source.meshes[i].influences = influences[i];
    }
    source.meshes[2] = source.meshes[0];
    expect_exact_skin(&source, 0.3F);
}

static void a_binds_dual_quaternion_keeps_to_the_side_of_its_joints(void **state) {
    (void)state;
    lmb_source source =
        make_rig((rig_desc){.joint_count = 20, .vertex_count = 3, .most_influences = 1});
    source.mesh_count = 1;
    lmb_model *model = cook_rig(&source, 0);
    assert_true(lmb_model_bind(model, 0).joint > 0);
    lmb_poser poser;
    lmb_splitter splitter;
    assert_true(lmb_poser_init(&poser, model, &source.arena) &&
                lmb_splitter_init(&splitter, &poser, &source.arena));
    test_random random = {1};
    for (int round = 0; round < 20; round++) {
        for (int joint = 0; joint < splitter.joint_count; joint++) {
            const lmb_transform local = {.rotation = random_quat(&random), .scale = {1, 1, 1}};
            assert_true(lmb_pose_set_joint(poser.pose, joint, &local));
        }
        lmb_pose_joint_matrices(poser.pose, poser.model_from_joint);
        lmb_skin_matrices(model, poser.model_from_joint, poser.model_from_mesh);
        const lmb_dual_quat *binds = lmb_splitter_split(&splitter);
        for (int i = 0; i < splitter.bind_count; i++) {
            const lmb_quat joint = splitter.nodes[lmb_model_bind(model, i).joint].real;
            const lmb_quat usual = splitter.usual_rotations[splitter.joint_count + i];
            assert_near(lmb_quat_dot(binds[i].real, lmb_quat_mul(joint, usual)), 1, 1e-4);
        }
    }
    lmb_poser_release(&poser);
    lmb_model_destroy(model);
    lmb_source_release(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_morph_may_move_any_of_the_tiles),
        cmocka_unit_test(one_vertex_may_be_skinned_otherwise_than_its_block),
        cmocka_unit_test(a_dual_quaternion_stands_for_any_matrix_even_a_flat_one),
        cmocka_unit_test(blocks_may_have_any_of_their_binds_in_common),
        cmocka_unit_test(a_morph_may_move_the_last_tile_however_much_of_it_is_filled),
        cmocka_unit_test(a_blocks_second_bind_may_be_the_first_of_the_block_before),
        cmocka_unit_test(a_binds_dual_quaternion_keeps_to_the_side_of_its_joints),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
