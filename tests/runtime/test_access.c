/* What a model hands out is what its source held, and nothing for what is not there. */
#include "rig.h"

#include "model/model.h"
#include "model/texture_size.h"

static int set_up(void **state) {
    lmb_source source = make_full_rig();
    source.joints[2].name = "left:Hand";
    source.joints[3].name = "right:Hand";
    source.morphs[1].name = "blink";
    *state = cook_rig(&source, 1e-2F);
    lmb_source_release(&source);
    return 0;
}

/* Whether anything is found at `beyond` plus `times` its count. */
static bool finds_any(const lmb_model *model, int times, int beyond) {
    const lmb_model_info info = lmb_model_describe(model);
    return lmb_model_joint(model, times * info.joint_count + beyond).name ||
           lmb_model_bind(model, times * info.bind_count + beyond).joint_from_mesh.m[0][0] != 0 ||
           lmb_model_morph(model, times * info.morph_count + beyond).name ||
           lmb_model_clip(model, times * info.clip_count + beyond) ||
           lmb_model_mesh(model, times * info.mesh_count + beyond).name ||
           lmb_model_part(model, times * info.part_count + beyond).index_count ||
           lmb_model_material(model, times * info.material_count + beyond).name ||
           lmb_model_texture(model, times * info.texture_count + beyond).name ||
           lmb_model_influences(model, times * info.vertex_count + beyond, NULL, 0);
}

static void what_is_out_of_range_or_null_gives_zeros(void **state) {
    assert_true(finds_any(*state, 1, -1));
    assert_false(finds_any(*state, 1, 0) || finds_any(*state, 0, -1) || finds_any(NULL, 0, 0));
    assert_false(lmb_model_indices(NULL) || lmb_model_uvs(NULL) || lmb_model_colors(NULL));
    assert_false(lmb_model_dual_quaternion_shares(NULL) || lmb_model_colors(*state));
    assert_false(lmb_clip_describe(NULL).name || lmb_model_describe(NULL).joint_count);
    size_t size = 1;
    assert_true(!lmb_model_bytes(NULL, &size) && size == 0);
    assert_memory_equal(lmb_model_bytes(*state, NULL), "LIMBER", 6);
}

static void names_are_found_exactly_before_loosely(void **state) {
    const lmb_model *model = *state;
    const int left = lmb_model_find_joint(model, "left:Hand");
    const int right = lmb_model_find_joint(model, "right:Hand");
    assert_string_equal(lmb_model_joint(model, right).name, "right:Hand");
    assert_true(left >= 0 && left < right);
    assert_int_equal(lmb_model_find_joint(model, "mixamorig:Hand"), left);
    assert_int_equal(lmb_model_find_morph(model, "blink"), 1);
    assert_near(lmb_model_morph(model, 1).rest_weight, 0.5, 0);
    const char *const absent[] = {"none", NULL, "blink"};
    for (int i = 0; i < LMB_COUNT_OF(absent); i++) {
        model = i < 2 ? model : NULL;
        assert_int_equal(lmb_model_find_joint(model, absent[i]), -1);
        assert_int_equal(lmb_model_find_morph(model, absent[i]), -1);
        assert_null(lmb_model_find_clip(model, absent[i]));
    }
}

static void a_short_list_of_influences_has_the_heaviest(void **state) {
    const lmb_model *model = *state;
    for (int vertex = 0; vertex < lmb_model_describe(model).vertex_count; vertex++) {
        lmb_influence all[4];
        const int count = lmb_model_influences(model, vertex, all, 4);
        float sum = 0;
        for (int i = 0; i < count; i++) {
            assert_true(i == 0 || all[i].weight <= all[i - 1].weight);
            sum += all[i].weight;
        }
        assert_near(sum, 1, 1e-6);
        for (int room = -1; room < count; room++) {
            const int written = lmb_max_int(room, 0);
            lmb_influence some[4] = {0};
            assert_int_equal(lmb_model_influences(model, vertex, some, room), count);
            assert_memory_equal(some, all, (size_t)written * sizeof *all);
            assert_near(some[written].weight, 0, 0);
        }
    }
}

/* Blocks are 4 by 4 texels, of 8 bytes in BC1 and 16 in the others. No side falls below 1. */
static void a_textures_levels_halve_down_to_one_texel(void **unused) {
    (void)unused;
    assert_int_equal(lmb_texture_bytes(LMB_TEXTURE_RGBA8, 4, 1, 3), 4 * (4 + 2 + 1));
    assert_int_equal(lmb_texture_bytes(LMB_TEXTURE_RGBA8, 1, 5, 3), 4 * (5 + 2 + 1));
    assert_int_equal(lmb_texture_bytes(LMB_TEXTURE_BC1, 9, 5, 4), 8 * (6 + 1 + 1 + 1));
    assert_int_equal(lmb_texture_bytes(LMB_TEXTURE_BC3, 16, 8, 2), 16 * (8 + 2));
}

static void a_wrong_request_to_skin_writes_nothing(void **state) {
    const lmb_model *model = *state;
    const int count = lmb_model_describe(model).vertex_count;
    float out[6] = {0};
    const lmb_skin_item right = {model, {.positions = out, .vertex_count = 1}};
    const lmb_skin_item wrong[] = {
        {NULL, right.desc},
        {model, {.positions = out, .first_vertex = -1, .vertex_count = 1}},
        {model, {.positions = out, .vertex_count = -1}},
        {model, {.positions = out, .first_vertex = count - 1, .vertex_count = 2}},
        {model, {.positions = out, .first_vertex = count + 1}},
        {model, {.positions = out, .vertex_count = 1, .stride = 13}}};
    for (int i = 0; i < LMB_COUNT_OF(wrong); i++) {
        assert_false(lmb_skin(wrong[i].model, &wrong[i].desc));
        assert_false(lmb_skin_many((lmb_skin_item[]){right, wrong[i]}, 2, NULL));
    }
    assert_false(lmb_skin(model, NULL));
    assert_false(lmb_skin_many(NULL, 1, NULL) || lmb_skin_many(&right, -1, NULL));
    assert_true(lmb_skin_many(NULL, 0, NULL));
    assert_memory_equal(out, (float[6]){0}, sizeof out);
    lmb_dual_quat untouched = {0};
    lmb_skin_dual_quats(NULL, 1, &untouched);
    lmb_skin_dual_quats(&LMB_MATRIX_IDENTITY, 1, NULL);
    assert_near(untouched.real.w, 0, 0);

    /* A parallel-for of zeros is none. */
    assert_true(lmb_skin_many((lmb_skin_item[]){right, right}, 2, &(lmb_parallel){0}));
    assert_true(out[0] != 0 && out[3] == 0);
}

static void a_model_says_what_it_has_from_the_first_item_on(void **state) {
    (void)state;
    for (int count = 0; count < 2; count++) {
        const lmb_texture_record texture = {.pixelated = (uint32_t)count};
        const lmb_model model = {.sections = {.strings = "",
                                              .textures = &texture,
                                              .pixels = (const uint8_t *)"",
                                              .counts = {.tangents = 4 * count,
                                                         .textures = 1,
                                                         .graph = 80 * count,
                                                         .springs = count}}};
        const lmb_model_info info = lmb_model_describe(&model);
        assert_true(info.has_tangents == count && info.has_graph == count &&
                    info.has_springs == count);
        assert_int_equal(lmb_model_texture(&model, 0).pixelated, count);
    }
}

static void of_equal_names_and_equal_weights_the_first_comes_first(void **state) {
    (void)state;
    static const lmb_row halves[] = {{{0.5F}}, {{0.5F}}};
    const lmb_model model = {.facts.vertex_count = 1,
                             .sections = {.strings = "a:Hand\0b:Hand",
                                          .joints = (const lmb_joint_record[]){{0, 0}, {7, 0}},
                                          .block_starts = (const uint32_t[]){0, 2},
                                          .block_binds = (const uint32_t[]){3, 4},
                                          .weights = halves,
                                          .counts.joints = 2}};
    assert_int_equal(lmb_model_find_joint(&model, "Hand"), 0);
    lmb_influence heaviest = {0};
    assert_int_equal(lmb_model_influences(&model, 0, &heaviest, 1), 2);
    assert_int_equal(heaviest.bind, 3);
    assert_int_equal(lmb_model_influences(&model, 0, NULL, 2), 2);
}

static void many_are_skinned_from_one_on_unless_the_first_is_wrong(void **state) {
    float out[3] = {0};
    const lmb_skin_item right = {*state, {.positions = out, .vertex_count = 1}};
    const lmb_skin_item items[] = {{NULL, right.desc}, right};
    assert_false(lmb_skin_many(items, 2, NULL));
    assert_true(out[0] == 0 && lmb_skin_many(&right, 1, NULL) && out[0] != 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_is_out_of_range_or_null_gives_zeros),
        cmocka_unit_test(names_are_found_exactly_before_loosely),
        cmocka_unit_test(a_short_list_of_influences_has_the_heaviest),
        cmocka_unit_test(a_textures_levels_halve_down_to_one_texel),
        cmocka_unit_test(a_wrong_request_to_skin_writes_nothing),
        cmocka_unit_test(a_model_says_what_it_has_from_the_first_item_on),
        cmocka_unit_test(of_equal_names_and_equal_weights_the_first_comes_first),
        cmocka_unit_test(many_are_skinned_from_one_on_unless_the_first_is_wrong),
    };
    return cmocka_run_group_tests(tests, set_up, destroy_model);
}
