#include "gpu/rig.h"

enum {
    MOST_WEIGHTS = 12
};

static lmb_gpu_mesh *mesh_with(const lmb_model *model, int weight_count) {
    lmb_gpu_mesh *mesh =
        lmb_gpu_mesh_create(model, &(lmb_gpu_mesh_desc){.weight_count = weight_count}, NULL);
    assert_non_null(mesh);
    return mesh;
}

static void buffers_hold_the_model(void **state) {
    const lmb_model *model = *state;
    const rig_skin at_rest = skin_rig(model, NULL, LMB_SKINNING_LINEAR);
    lmb_gpu_mesh *mesh = mesh_with(model, 0);
    assert_memory_equal(mesh->indices, lmb_model_indices(model), RIG_VERTICES * sizeof(uint32_t));
    assert_int_equal(mesh->influence_count % LMB_GPU_ROW_TEXELS, 0);
    assert_true(!mesh->binds && mesh->trimmed_vertex_count == 0 && mesh->max_error == 0);
    for (int v = 0; v < RIG_VERTICES; v++) {
        const lmb_gpu_vertex *vertex = &mesh->vertices[v];
        assert_memory_equal(vertex, &at_rest.vertices[v], sizeof(skinned_vertex));
        assert_near(vertex->uv.y, lmb_model_uvs(model)[v].y, 0);
        assert_near(vertex->color.w, 1, 0);
        lmb_influence influences[MOST_WEIGHTS];
        assert_int_equal(vertex->influence_count,
                         lmb_model_influences(model, v, influences, MOST_WEIGHTS));
        for (uint32_t i = 0; i < vertex->influence_count; i++) {
            assert_near(mesh->influences[vertex->first_influence + i].bind, influences[i].bind, 0);
            assert_near(mesh->influences[vertex->first_influence + i].weight, influences[i].weight,
                        0);
        }
    }
    lmb_gpu_mesh_destroy(mesh);
}

/* Skins as a shader would, and compares with the CPU kernel, which has every weight. */
static float error_in_pose(const lmb_model *model, const lmb_gpu_mesh *mesh, const rig_pose *pose) {
    const rig_skin exact = skin_rig(model, pose, LMB_SKINNING_LINEAR);
    rig_skin trimmed = {.count = RIG_VERTICES};
    for (int i = 0; i < RIG_VERTICES * mesh->weight_count; i++) {
        const int v = i / mesh->weight_count;
        const lmb_vec3 moved =
            lmb_matrix_point(&pose->model_from_mesh[mesh->binds[i]], mesh->vertices[v].position);
        trimmed.vertices[v].position =
            lmb_vec3_add(trimmed.vertices[v].position, lmb_vec3_scale(moved, mesh->weights[i]));
    }
    return skins_apart(&trimmed, &exact);
}

static void trimming_states_its_cost(void **state) {
    const lmb_model *model = *state;
    for (int kept = 4; kept <= 8; kept += 4) {
        lmb_gpu_mesh *mesh = mesh_with(model, kept);
        assert_int_equal(mesh->trimmed_vertex_count,
                         RIG_VERTICES * (MOST_WEIGHTS - kept) / MOST_WEIGHTS);
        for (int v = 0; v < RIG_VERTICES; v++) {
            float sum = 0;
            for (int i = 0; i < kept; i++) {
                sum += mesh->weights[v * kept + i];
            }
            assert_near(sum, 1, 1e-6);
        }
        float worst = 0;
        for (int step = 0; step < 2 * 46; step++) {
            const rig_pose pose = pose_rig(model, step / 46, (float)(step % 46) / RIG_FRAME_RATE);
            worst = lmb_max(error_in_pose(model, mesh, &pose), worst);
        }
        assert_true(worst > 0.01F);
        assert_near(mesh->max_error, worst, 1e-5);
        lmb_gpu_mesh_destroy(mesh);
    }
}

static void wrong_requests_are_refused(void **state) {
    lmb_error error = {0};
    assert_null(lmb_gpu_mesh_create(*state, &(lmb_gpu_mesh_desc){.weight_count = 5}, &error));
    assert_contains(error.message, "must be 4, 8");
    assert_null(lmb_gpu_mesh_create(NULL, NULL, &error));
    assert_int_equal(error.code, LMB_ERROR_ARGUMENT);
    lmb_gpu_mesh_destroy(NULL);
}

static bool make_mesh(void *model, const lmb_allocator *allocator, lmb_error *error) {
    lmb_gpu_mesh *mesh = lmb_gpu_mesh_create(model, &(lmb_gpu_mesh_desc){4, *allocator}, error);
    const bool is_made = mesh != NULL;
    lmb_gpu_mesh_destroy(mesh);
    return is_made;
}

static void every_allocation_may_fail(void **state) {
    fail_each_allocation(make_mesh, *state);
}

static int set_up(void **state) {
    *state = make_rig(&(rig_desc){21, MOST_WEIGHTS, 2, true, true});
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(buffers_hold_the_model),
        cmocka_unit_test(trimming_states_its_cost),
        cmocka_unit_test(wrong_requests_are_refused),
        cmocka_unit_test(every_allocation_may_fail),
    };
    return cmocka_run_group_tests(tests, set_up, destroy_model);
}
