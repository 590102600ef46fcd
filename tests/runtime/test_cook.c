/* What cooking does with sources that are mixed, too large, or short of memory. */
#include "rig.h"

#include "cook/cook.h"
#include "source/repair.h"

static void textures_that_differ_only_in_sampling_share_their_pixels(void **unused) {
    (void)unused;
    static const uint8_t pixels[2][4] = {{1, 2, 3, 4}, {5, 6, 7, 8}};
    lmb_source source = make_rig((rig_desc){.joint_count = 2, .vertex_count = 3});
    for (int i = 0; i < 3; i++) {
        assert_non_null(lmb_source_add_texture(&source, "dot"));
        source.textures[i].image = (lmb_source_image){LMB_TEXTURE_RGBA8, 1, 1, 1, pixels[i % 2], 4};
        source.textures[i].sampler.wrap_u = (lmb_texture_wrap)i;
    }
    lmb_source_material *other = lmb_source_add_material(&source, "other");
    assert_non_null(other);
    source.materials->color_texture = source.materials->emission_texture = 0;
    other->color_texture = 1;
    other->emission_texture = 2;
    lmb_model *model = cook_rig(&source, 0);
    assert_int_equal(lmb_model_describe(model).texture_count, 3);
    for (int i = 0; i < 3; i++) {
        assert_int_equal(lmb_model_texture(model, i).wrap_u, i);
        assert_memory_equal(lmb_model_texture(model, i).pixels, pixels[i % 2], 4);
    }
    assert_ptr_equal(lmb_model_texture(model, 0).pixels, lmb_model_texture(model, 2).pixels);
    lmb_model_destroy(model);

    source.textures[0].image.size = source.textures[1].image.size = (size_t)1 << 30;
    assert_fails(lmb_cook(&source, 0), source.arena.error, LMB_ERROR_LIMIT, "its textures");
    lmb_source_release(&source);
}

static void a_mesh_gets_plain_values_for_what_only_another_has(void **unused) {
    (void)unused;
    static const lmb_vec4 black[3];
    lmb_source source =
        make_rig((rig_desc){.joint_count = 2, .vertex_count = 3, .has_tangents = true});
    source.meshes[0].colors = black;
    source.meshes[1].tangents = NULL;
    source.meshes[1].uvs = NULL;
    lmb_model *model = cook_rig(&source, 0);
    posed state = posed_make(model);
    posed_skin(&state, LMB_SKINNING_LINEAR);
    const int first = lmb_model_mesh(model, 1).first_vertex;
    for (int vertex = first; vertex < first + 3; vertex++) {
        const lmb_vec4 tangent = state.tangents[vertex];
        assert_near(lmb_vec3_length(lmb_vec3_cross(vec3(tangent.x, tangent.y, tangent.z),
                                                   state.normals[vertex])),
                    1, 1e-5);
        assert_memory_equal(&lmb_model_colors(model)[vertex], &((lmb_vec4){1, 1, 1, 1}),
                            sizeof *black);
        assert_near(lmb_model_uvs(model)[vertex].x, 0, 0);
    }
    posed_release(&state);
    lmb_model_destroy(model);
    lmb_source_release(&source);
}

static void what_floats_cannot_hold_is_refused(void **unused) {
    (void)unused;
    lmb_source source = make_rig((rig_desc){.joint_count = 3});
    assert_non_null(lmb_source_add_clip(&source, "swell"));
    source.clips->seconds = 1;
    const lmb_curve swell = {LMB_CHANNEL_SCALE, LMB_INTERPOLATION_LINEAR, 2, (const float[]){0, 1},
                             (const float[]){1, 1, 1, 1e30F, 1e30F, 1e30F}};
    add_keys(&source, source.clips, 0, swell);
    add_keys(&source, source.clips, 1, swell);
    assert_fails(lmb_cook(&source, 0), source.arena.error, LMB_ERROR_LIMIT,
                 "clip \"swell\" goes too far");
    source.joints[0].rest.translation.x = 1e30F;
    assert_fails(lmb_cook(&source, 0), source.arena.error, LMB_ERROR_LIMIT,
                 "rest pose is too large");
    lmb_source_release(&source);
}

static bool repair_and_cook(void *given, const lmb_allocator *allocator, lmb_error *error) {
    lmb_source source = *(const lmb_source *)given;
    source.arena = (lmb_arena){.allocator = allocator, .error = error};
    source.meshes = lmb_arena_copy(&source.arena, source.meshes, 3, sizeof *source.meshes);
    lmb_model *model = source.meshes && lmb_source_repair(&source) ? lmb_cook(&source, 0.1F) : NULL;
    const bool is_cooked = model != NULL;
    lmb_model_destroy(model);
    lmb_source_release(&source);
    return is_cooked;
}

/* Small arrays share an arena's block, so only those of a large rig can each fail alone. */
static void each_array_of_a_large_rig_may_fail(void **unused) {
    (void)unused;
    lmb_source source = make_rig((rig_desc){.joint_count = 700,
                                            .vertex_count = 700,
                                            .most_influences = 2,
                                            .morph_count = 1,
                                            .has_tangents = true,
                                            .has_dual_quaternions = true});
    source.meshes[0].normals = NULL;
    assert_non_null(lmb_source_add_clip(&source, "still"));
    fail_each_allocation(repair_and_cook, &source);
    lmb_source_release(&source);
}

static void a_material_comes_through_with_its_shares_clamped(void **unused) {
    (void)unused;
    lmb_source source = make_rig((rig_desc){.joint_count = 2, .vertex_count = 3});
    lmb_source_material *given = source.materials;
    given->emission = vec3(1, 2, 3);
    given->roughness = 7;
    given->metalness = 0.25F;
    given->alpha_mode = LMB_ALPHA_BLEND;
    given->double_sided = true;
    lmb_model *model = cook_rig(&source, 0);
    const lmb_material kept = lmb_model_material(model, 0);
    assert_vec3_near(kept.emission, given->emission, 0);
    assert_true(kept.roughness == 1 && kept.metalness == 0.25F && kept.alpha_cutoff == 0.5F);
    assert_true(kept.alpha_mode == LMB_ALPHA_BLEND && kept.double_sided);
    lmb_model_destroy(model);
    lmb_source_release(&source);
}

static void a_metal_roughness_map_keeps_its_factors_and_has_a_plain_stand_in(void **unused) {
    (void)unused;
    static const uint8_t pixel[4] = {1, 2, 3, 4};
    lmb_source source = make_rig((rig_desc){.joint_count = 2, .vertex_count = 3});
    assert_non_null(lmb_source_add_texture(&source, "map"));
    source.textures->image = (lmb_source_image){LMB_TEXTURE_RGBA8, 1, 1, 1, pixel, 4};
    lmb_source_material *given = source.materials;
    given->roughness = given->metalness = 0.9F;
    given->metal_rough_texture = given->occlusion_texture = 0;
    given->normal_scale = -2;
    given->occlusion_strength = 0.5F;
    given->is_unlit = true;
    lmb_model *model = cook_rig(&source, 0);
    lmb_material kept = lmb_model_material(model, 0);
    assert_true(kept.metal_rough_texture == 0 && kept.occlusion_texture == 0 && kept.unlit);
    assert_true(kept.roughness_factor == 0.9F && kept.metalness_factor == 0.9F);
    assert_true(kept.roughness == 0.6F && kept.metalness == 0);
    assert_true(kept.normal_scale == -2 && kept.occlusion_strength == 0.5F);
    lmb_model_destroy(model);

    source.textures->image.pixels = NULL;
    model = cook_rig(&source, 0);
    kept = lmb_model_material(model, 0);
    assert_true(kept.metal_rough_texture == -1 && kept.metalness_factor == 0);
    lmb_model_destroy(model);
    lmb_source_release(&source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(textures_that_differ_only_in_sampling_share_their_pixels),
        cmocka_unit_test(a_mesh_gets_plain_values_for_what_only_another_has),
        cmocka_unit_test(what_floats_cannot_hold_is_refused),
        cmocka_unit_test(each_array_of_a_large_rig_may_fail),
        cmocka_unit_test(a_material_comes_through_with_its_shares_clamped),
        cmocka_unit_test(a_metal_roughness_map_keeps_its_factors_and_has_a_plain_stand_in),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
