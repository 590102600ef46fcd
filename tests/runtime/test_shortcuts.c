/* A player leaves out the work that cannot show. It must give what the plain steps give. */
#include "rig.h"

#include "anim/pose.h"
#include "model/model.h"
#include "skin/dual_quat.h"

#include <string.h>

static const rig_desc rigs[] = {
    {.seed = 11, .joint_count = 7, .vertex_count = 20},
    {.seed = 12, .joint_count = 70, .vertex_count = 40, .morph_count = 20, .is_stretched = true},
    {.seed = 13, .joint_count = 300, .vertex_count = 90, .morph_count = 3},
};

typedef void check_fn(const lmb_model *model, test_random *random);

/* The clips are in frames with details, in bare frames, and in keys. */
static void check_everywhere(check_fn *check) {
    for (int i = 0; i < LMB_COUNT_OF(rigs); i++) {
        lmb_source source = make_rig(rigs[i]);
        add_motion(&source, (motion_desc){1, 41, 30, LMB_INTERPOLATION_LINEAR, 0.01F});
        add_motion(&source, (motion_desc){2, 5, 4, LMB_INTERPOLATION_LINEAR, 0.3F});
        add_motion(&source, (motion_desc){3, 4, 0, LMB_INTERPOLATION_STEP, 0.3F});
        lmb_model *cooked = cook_rig(&source, 1e-3F);
        for (lmb_isa isa = 0; isa < LMB_ISA_COUNT; isa++) {
            if (lmb_isa_is_available(isa)) {
                lmb_model *model = model_for_isa(cooked, isa);
                test_random random = {rigs[i].seed};
                for (int round = 0; round < 24; round++) {
                    check(model, &random);
                }
                lmb_model_destroy(model);
            }
        }
        lmb_model_destroy(cooked);
        lmb_source_release(&source);
    }
}

static lmb_mask *random_mask(const lmb_model *model, test_random *random) {
    lmb_mask_entry entries[4] = {{.weight = (float)random_int(random, 2)}};
    for (int i = 1; i < LMB_COUNT_OF(entries); i++) {
        const int joint = random_int(random, model->skeleton.joint_count);
        entries[i] = (lmb_mask_entry){lmb_model_joint(model, joint).name,
                                      (float)random_int(random, 3) / 2, NULL};
    }
    lmb_mask *mask = lmb_mask_create(model, entries, LMB_COUNT_OF(entries), NULL, NULL);
    assert_non_null(mask);
    return mask;
}

static void assert_poses_near(const lmb_pose *actual, const lmb_pose *expected) {
    for (int i = 0; i < actual->skeleton->joint_count; i++) {
        const lmb_transform a = lmb_pose_joint(actual, i);
        const lmb_transform b = lmb_pose_joint(expected, i);
        assert_vec3_near(a.translation, b.translation, 1e-5);
        assert_near(lmb_quat_angle(a.rotation, b.rotation), 0, 1e-5);
        assert_vec3_near(a.scale, b.scale, 1e-5);
    }
    for (int i = 0; i < actual->skeleton->morph_count; i++) {
        assert_near(lmb_pose_morph_weights(actual)[i], lmb_pose_morph_weights(expected)[i], 1e-5);
    }
}

static void lay_by_hand(lmb_pose *pose, const lmb_model *model, const lmb_layer_desc *layer,
                        lmb_layer_info playing, float weight) {
    lmb_pose *sample = lmb_pose_create(model, NULL, NULL);
    assert_true(lmb_pose_sample(sample, playing.clip, playing.seconds, LMB_WRAP_CLAMP));
    assert_true(layer->additive ? lmb_pose_subtract(sample, layer->reference) &&
                                      lmb_pose_add(pose, sample, weight, layer->mask)
                                : lmb_pose_blend_masked(pose, sample, weight, layer->mask));
    lmb_pose_destroy(sample);
}

static void check_layers(const lmb_model *model, test_random *random) {
    lmb_pose *expected = lmb_pose_create(model, NULL, NULL);
    lmb_pose *rest = lmb_pose_create(model, NULL, NULL);
    lmb_mask *masks[2] = {random_mask(model, random), random_mask(model, random)};
    const lmb_layer_desc layers[3] = {
        {0}, {masks[0], random_int(random, 2) == 0, .reference = rest}, {.mask = masks[1]}};
    lmb_player *player =
        lmb_player_create(model, &(lmb_player_desc){.layers = layers, .layer_count = 3}, NULL);
    for (int i = 0; i < 3; i++) {
        const float weight = i > 0 && random_int(random, 3) == 0 ? 0.6F : 1;
        const lmb_play_desc play = {i, .start_seconds = random_float(random, 0, 1)};
        assert_true(lmb_player_play(player, lmb_model_clip(model, random_int(random, 3)), &play));
        assert_true(lmb_player_set_weight(player, i, weight));
        lay_by_hand(expected, model, &layers[i], lmb_player_layer(player, i), weight);
    }
    /* Not a number, so that nothing that was skipped can pass for a result. */
    lmb_pose *pose = lmb_player_pose(player);
    memset(pose->rows, 0xFF, (size_t)model->skeleton.row_count * sizeof(lmb_row));
    assert_true(lmb_player_evaluate(player));
    assert_poses_near(pose, expected);
    lmb_player_destroy(player);
    lmb_mask_destroy(masks[0]);
    lmb_mask_destroy(masks[1]);
    lmb_pose_destroy(rest);
    lmb_pose_destroy(expected);
}

static void masked_layers_equal_whole_samples_and_blends(void **unused) {
    (void)unused;
    check_everywhere(check_layers);
}

/* These rigs have several meshes, uneven scales, and in one case too many joints for a batch. */
static void check_batch(const lmb_model *model, test_random *random) {
    lmb_player *players[20];
    const int count = 1 + random_int(random, LMB_COUNT_OF(players));
    for (int i = 0; i < count; i++) {
        const lmb_play_desc play = {.start_seconds = random_float(random, 0, 1)};
        players[i] = lmb_player_create(model, NULL, NULL);
        assert_true(lmb_player_play(players[i], lmb_model_clip(model, i % 2), &play));
    }
    lmb_player_update_many(players, count, 0.1F, NULL);
    posed alone = posed_make(model);
    for (int i = 0; i < count; i++) {
        assert_true(lmb_pose_joint_matrices(lmb_player_pose(players[i]), alone.joints));
        assert_true(lmb_skin_matrices(model, alone.joints, alone.skinning));
        assert_memory_equal(lmb_player_matrices(players[i]), alone.skinning,
                            (size_t)alone.info.bind_count * sizeof(lmb_matrix));
        lmb_player_destroy(players[i]);
    }
    posed_release(&alone);
}

static void a_batch_makes_the_matrices_of_the_plain_steps(void **unused) {
    (void)unused;
    check_everywhere(check_batch);
}

/* Eight millionths of the scale are allowed, in any of the six numbers of a stretch. */
static void a_bind_counts_as_evenly_scaled_only_with_no_shear_or_stretch(void **state) {
    (void)state;
    for (int i = 0; i < 9 * 2; i++) {
        const bool is_even = i < 9;
        const int row = i % 9 / 3;
        const int column = i % 3;
        lmb_matrix matrix = {{{2, 0, 0, 5}, {0, 2, 0, 6}, {0, 0, 2, 7}}};
        /* On the diagonal, a third of the change goes into the mean. */
        matrix.m[row][column] += (is_even ? 14e-6F : 18e-6F) * (row == column ? 1.5F : 1);
        lmb_cached_bind bind;
        lmb_cache_bind(&matrix, &bind);
        assert_near(bind.even_scale, is_even ? 2 : 0, 1e-5);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(masked_layers_equal_whole_samples_and_blends),
        cmocka_unit_test(a_batch_makes_the_matrices_of_the_plain_steps),
        cmocka_unit_test(a_bind_counts_as_evenly_scaled_only_with_no_shear_or_stretch),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
