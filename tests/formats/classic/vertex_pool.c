#include "formats/vertex_pool.h"
#include "base/limits.h"
#include "reading.h"

/* Joint i is 2 to the power of i along X from its parent. */
static lmb_vertex_pool bind(reading *file, const int parents[4]) {
    start_reading(file, "pool");
    for (int i = 0; i < 4; i++) {
        lmb_source_joint *joint = lmb_source_add_joint(&file->source, "");
        joint->parent = parents[i];
        joint->rest.translation.x = (float)(1 << i);
    }
    lmb_vertex_pool pool = {0};
    assert_true(lmb_bind_pool_at_rest(&file->source, 1, &file->source.arena, &pool));
    assert_int_equal(pool.bind_count, 3);
    return pool;
}

static void joints_are_bound_in_any_order_and_even_in_a_cycle(void **state) {
    (void)state;
    static const float places[] = {2 + 4 + 8, 4 + 8, 8};
    reading file = {0};
    const lmb_vertex_pool pool = bind(&file, (const int[]){-1, 2, 3, 0});
    for (int i = 0; i < 3; i++) {
        assert_int_equal(pool.binds[i].joint, 1 + i);
        assert_vec3_near(lmb_matrix_column(&pool.binds[i].joint_from_mesh, 3),
                         vec3(-places[i], 0, 0), 0);
    }
    assert_int_equal(bind(&file, (const int[]){-1, 2, 3, 1}).binds[2].joint, 3);
    finish(&file);
}

static void a_mesh_has_a_skin_only_if_it_has_a_weight_and_the_pool_a_bind(void **state) {
    (void)state;
    static const uint32_t indices[] = {2, 0, 1};
    for (int i = 0; i < 4; i++) {
        reading file = {0};
        lmb_vertex_pool pool = bind(&file, (const int[]){-1, 0, 0, 0});
        lmb_pool_vertex vertices[3] = {
            {.normal = {0, 3, 4}, .influences[2] = {0, i < 2 ? 0.0F : 1.0F}}};
        pool = (lmb_vertex_pool){3, vertices, .bind_count = i % 2, pool.binds};
        lmb_source_mesh mesh = {0};
        assert_true(lmb_fill_mesh_from_pool(&file.source, &pool, indices, 3, 0, &file.source.arena,
                                            &mesh, NULL));
        assert_vec3_near(mesh.normals[1], vec3(0, 0.6F, 0.8F), 1e-6);
        assert_int_equal(mesh.bind_count, i == 3);
        assert_int_equal(mesh.influence_starts != NULL, i == 3);
        if (mesh.influence_starts) {
            assert_memory_equal(mesh.influence_starts, ((uint32_t[]){0, 0, 1, 1}),
                                4 * sizeof(uint32_t));
        }
        finish(&file);
    }
}

/* The allocator fails, so that a mesh within the limit costs nothing. */
static void a_mesh_past_the_limit_of_indices_is_refused(void **state) {
    (void)state;
    for (int over = 0; over < 2; over++) {
        reading file = {0};
        start_reading(&file, "pool");
        lmb_arena scratch = lmb_arena_like(&file.source.arena);
        file.memory.failing_call = 2; /* the part comes first */
        assert_fails(lmb_fill_mesh_from_pool(&file.source, &(lmb_vertex_pool){0}, NULL,
                                             LMB_MAX_INDICES + over, 0, &scratch,
                                             &(lmb_source_mesh){0}, NULL),
                     &file.error, over ? LMB_ERROR_LIMIT : LMB_ERROR_MEMORY,
                     over ? "limit of 134217728 indices" : "out of memory");
        finish(&file);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(joints_are_bound_in_any_order_and_even_in_a_cycle),
        cmocka_unit_test(a_mesh_has_a_skin_only_if_it_has_a_weight_and_the_pool_a_bind),
        cmocka_unit_test(a_mesh_past_the_limit_of_indices_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
