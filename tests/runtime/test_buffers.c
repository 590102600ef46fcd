/* GPU buffers and bakes of models that lack things, and of one too large to share an arena's block.
 */
#include "rig.h"

#include "model/model.h"

#include <string.h>

static lmb_model *finish(lmb_source *source) {
    lmb_source_clip *clip = lmb_source_add_clip(source, "still");
    assert_non_null(clip);
    lmb_model *model = cook_rig(source, 1e-2F);
    lmb_source_release(source);
    return model;
}

static void a_skeleton_alone_has_empty_buffers_and_no_bake(void **unused) {
    (void)unused;
    lmb_source source = make_rig((rig_desc){.joint_count = 3});
    lmb_model *model = finish(&source);
    lmb_gpu_mesh *mesh = lmb_gpu_mesh_create(model, NULL, NULL);
    assert_non_null(mesh);
    assert_true(mesh->vertex_count == 0 && mesh->influence_count == LMB_GPU_ROW_TEXELS);
    lmb_error error = {0};
    assert_fails(lmb_bake_create(model, NULL, &error), &error, LMB_ERROR_ARGUMENT, "no mesh");
    lmb_gpu_mesh_destroy(mesh);
    lmb_model_destroy(model);
}

static void colours_are_kept_and_what_is_missing_is_zero(void **unused) {
    (void)unused;
    static const lmb_vec4 colors[] = {
        {0.25F, 0, 1, 0.5F}, {0.25F, 1, 0, 0.5F}, {0.25F, 0, 0, 0.5F}};
    lmb_source source = make_rig((rig_desc){.joint_count = 3, .vertex_count = 3});
    source.mesh_count = 1;
    source.meshes->uvs = NULL;
    source.meshes->colors = colors;
    lmb_model *model = finish(&source);
    lmb_gpu_mesh *mesh = lmb_gpu_mesh_create(model, NULL, NULL);
    assert_non_null(mesh);
    for (int corner = 0; corner < 3; corner++) {
        const lmb_gpu_vertex *vertex = &mesh->vertices[mesh->indices[corner]];
        assert_memory_equal(&vertex->color, &colors[corner], sizeof *colors);
        assert_true(vertex->uv.y == 0 && vertex->tangent.w == 0);
        assert_near(vertex->dual_quaternion_share, 0, 0);
    }
    lmb_gpu_mesh_destroy(mesh);
    lmb_model_destroy(model);
}

static void a_single_pose_bakes_to_one_frame(void **unused) {
    (void)unused;
    lmb_source source = make_rig((rig_desc){.joint_count = 3, .vertex_count = 3});
    lmb_model *model = finish(&source);
    lmb_bake *bake = lmb_bake_create(model, NULL, NULL);
    const lmb_baked_clip *clip = lmb_bake_find_clip(bake, "still");
    assert_non_null(clip);
    assert_true(bake->height == 1 && clip->frame_count == 1 && clip->frame_rate == 0 &&
                clip->loops);
    assert_near(clip->max_error, 0, 1e-5);
    assert_false(lmb_bake_find_clip(bake, "walk") || lmb_bake_find_clip(bake, NULL));
    assert_null(lmb_bake_find_clip(NULL, "still"));
    lmb_bake_destroy(bake);
    lmb_model_destroy(model);
}

static bool make_both(void *model, const lmb_allocator *allocator, lmb_error *error) {
    lmb_gpu_mesh *mesh = lmb_gpu_mesh_create(model, &(lmb_gpu_mesh_desc){4, *allocator}, error);
    lmb_bake *bake =
        mesh ? lmb_bake_create(model, &(lmb_bake_desc){.allocator = *allocator}, error) : NULL;
    const bool is_made = bake != NULL;
    lmb_bake_destroy(bake);
    lmb_gpu_mesh_destroy(mesh);
    return is_made;
}

static void each_array_of_a_large_model_may_fail(void **unused) {
    (void)unused;
    lmb_source source = make_rig((rig_desc){.joint_count = 200, .vertex_count = 750});
    lmb_model *model = finish(&source);
    assert_in_range(fail_each_allocation(make_both, model), 16, 30);
    lmb_model_destroy(model);
}

static void with_no_clips_trimming_is_measured_at_rest(void **unused) {
    (void)unused;
    lmb_source source =
        make_rig((rig_desc){.joint_count = 9, .vertex_count = 30, .most_influences = 8});
    lmb_model *model = cook_rig(&source, 0);
    lmb_gpu_mesh *mesh = lmb_gpu_mesh_create(model, &(lmb_gpu_mesh_desc){.weight_count = 4}, NULL);
    assert_non_null(mesh);
    posed exact = posed_make(model);
    memset(exact.tangents, 1, (size_t)mesh->vertex_count * sizeof *exact.tangents);
    posed_skin(&exact, LMB_SKINNING_LINEAR);
    float worst = 0;
    for (int v = 0; v < mesh->vertex_count; v++) {
        lmb_vec3 sum = {0};
        for (int i = 4 * v; i < 4 * v + 4; i++) {
            const lmb_vec3 moved =
                lmb_matrix_point(&exact.skinning[mesh->binds[i]], mesh->vertices[v].position);
            sum = lmb_vec3_add(sum, lmb_vec3_scale(moved, mesh->weights[i]));
        }
        worst = lmb_max(worst, lmb_vec3_distance(sum, exact.positions[v]));
        assert_near(exact.tangents[v].w, 0, 0); /* the model has none */
    }
    assert_true(worst > 1e-3F);
    assert_near(mesh->max_error, worst, 1e-5);
    posed_release(&exact);
    lmb_gpu_mesh_destroy(mesh);
    lmb_model_destroy(model);
    lmb_source_release(&source);
}

static void with_no_colours_or_uvs_a_vertex_is_white_and_at_the_textures_corner(void **state) {
    (void)state;
    lmb_source source = make_rig((rig_desc){.joint_count = 1, .vertex_count = 3});
    source.mesh_count = 1;
    source.meshes->uvs = NULL;
    lmb_model *model = finish(&source);
    lmb_gpu_mesh *mesh = lmb_gpu_mesh_create(model, NULL, NULL);
    assert_non_null(mesh);
    assert_memory_equal(&mesh->vertices->color, (&(lmb_vec4){1, 1, 1, 1}), sizeof(lmb_vec4));
    assert_true(mesh->vertices->uv.x == 0 && mesh->vertices->uv.y == 0);
    lmb_gpu_mesh_destroy(mesh);
    lmb_model_destroy(model);
}

/* A request that is accepted gets as far as its first allocation. */
static void only_attributes_limit_the_binds_to_16_bits(void **state) {
    (void)state;
    lmb_error error = {0};
    for (int i = 0; i < 4; i++) {
        const lmb_model model = {.sections.counts.bind_joints = 65536 + i % 2};
        const lmb_gpu_mesh_desc desc = {i / 2 * 4,
                                        allocator_from(&(counting_allocator){.failing_call = 1})};
        assert_fails(lmb_gpu_mesh_create(&model, &desc, &error), &error,
                     i == 3 ? LMB_ERROR_LIMIT : LMB_ERROR_MEMORY, i == 3 ? "65537 binds" : "");
    }
    assert_fails(lmb_gpu_mesh_create(NULL, NULL, &error), &error, LMB_ERROR_ARGUMENT, "no model");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_skeleton_alone_has_empty_buffers_and_no_bake),
        cmocka_unit_test(colours_are_kept_and_what_is_missing_is_zero),
        cmocka_unit_test(a_single_pose_bakes_to_one_frame),
        cmocka_unit_test(each_array_of_a_large_model_may_fail),
        cmocka_unit_test(with_no_clips_trimming_is_measured_at_rest),
        cmocka_unit_test(with_no_colours_or_uvs_a_vertex_is_white_and_at_the_textures_corner),
        cmocka_unit_test(only_attributes_limit_the_binds_to_16_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
