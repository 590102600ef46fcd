/* Where things lie in a baked texture, as docs/formats/baked-texture.md has it. */
#include "gpu/rig.h"
#include "skin/baked_texture.h"

typedef struct request {
    bool exact_fades;
    int bind_count, max_side, max_layers;
    int frame_counts[3];
} request;

/* For a skeleton of one joint. */
static bool lay_out(request asked, lmb_bake *bake, lmb_baked_clip clips[3], lmb_error *error) {
    *bake = (lmb_bake){.layout.texels_per_bind = 2,
                       .bind_count = asked.bind_count,
                       .clip_count = 3,
                       .exact_fades = asked.exact_fades};
    for (int i = 0; i < 3; i++) {
        clips[i] = (lmb_baked_clip){.frame_count = asked.frame_counts[i]};
    }
    return lmb_lay_out_bake(bake, clips, 1, asked.max_side, asked.max_layers, error);
}

/* Exact fades take one more frame, and share the frames out evenly over the fewest layers. */
static void clips_have_a_layer_each_if_they_can_and_otherwise_share(void **state) {
    (void)state;
    static const struct {
        request asked;
        int width, height, layer_count;
        int first_frames[3];
    } cases[] = {{{false, 2, 8, 2, {3, 0, 5}}, 4, 5, 2, {0, 0, 5}},
                 {{false, 2, 8, 3, {1, 1, 1}}, 4, 1, 3, {0, 1, 2}},
                 {{false, 2, 8, 1, {3, 2, 1}}, 4, 6, 1, {0, 3, 5}},
                 {{false, 5, 8, 3, {3, 3, 3}}, 6, 6, 3, {0, 3, 6}},
                 {{false, 5, 8, 4, {5, 1, 1}}, 6, 8, 4, {0, 8, 12}},
                 {{false, 5, 8, 3, {5, 1, 1}}, 6, 8, 2, {0, 5, 6}},
                 {{true, 1, 8, 9, {3, 4, 2}}, 6, 5, 2, {0, 3, 7}},
                 {{true, 1, 8, 9, {3, 4, 1}}, 6, 5, 2, {0, 3, 7}},
                 {{true, 1, 8, 1, {3, 3, 1}}, 6, 8, 1, {0, 3, 6}},
                 {{true, 1, 8, 2, {5, 5, 5}}, 6, 8, 2, {0, 5, 10}},
                 {{true, 1, 4, 9, {1, 1, 1}}, 4, 4, 2, {0, 1, 2}},
                 {{true, 4, 16, 9, {1, 1, 1}}, 16, 4, 1, {0, 1, 2}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_bake bake;
        lmb_baked_clip clips[3];
        assert_true(lay_out(cases[i].asked, &bake, clips, NULL));
        assert_int_equal(bake.width, cases[i].width);
        assert_int_equal(bake.height, cases[i].height);
        assert_int_equal(bake.layer_count, cases[i].layer_count);
        for (int clip = 0; clip < 3; clip++) {
            assert_int_equal(clips[clip].first_frame, cases[i].first_frames[clip]);
        }
    }
}

/* A frame of 512 binds is 16 KB. A float counts frames exactly up to 2^24. */
static void a_texture_holds_up_to_2000_mb_and_as_many_frames_as_a_float_counts(void **state) {
    (void)state;
    lmb_bake bake;
    lmb_baked_clip clips[3];
    lmb_error error = {0};
    assert_true(lay_out((request){false, 512, 1024, 999, {128000}}, &bake, clips, NULL));
    assert_fails(
        lay_out((request){false, 512, 1024, 999, {128000, 1}}, &bake, clips, &error), &error,
        LMB_ERROR_LIMIT,
        "128001 frames of 512 binds do not fit 999 layers of 1024 texels a side, within 2000 MB");
    assert_true(lay_out((request){false, 1, 16384, 9999, {1 << 24}}, &bake, clips, NULL));
    assert_false(lay_out((request){false, 1, 16384, 9999, {1 << 24, 1}}, &bake, clips, NULL));
}

static void a_stretch_is_stored_diagonal_first_and_mixed_between_frames(void **state) {
    (void)state;
    lmb_dual_quat value = {LMB_QUAT_IDENTITY,
                           .stretch = {{{1, 2, 3, 0}, {0, 4, 5, 0}, {0, 0, 6, 0}}}};
    float texels[2][16];
    const lmb_bake bake = {4, 2, 1, false, texels, sizeof texels, {4, 1, 1, 2}, .bind_count = 1};
    assert_true(lmb_store_baked_bind(&bake, texels, 1, 0, &value));
    assert_memory_equal(texels[1] + 8, ((const float[]){1, 4, 6, 0, 2, 3, 5, 0}),
                        8 * sizeof(float));
    value.stretch = (lmb_matrix){{{5, 6, 7, 0}, {0, 8, 9, 0}, {0, 0, 10, 0}}};
    assert_true(lmb_store_baked_bind(&bake, texels, 0, 0, &value));
    lmb_matrix mixed;
    assert_true(lmb_instance_matrices(&(lmb_instance){.now = {0.25F, 1, 0, 1}}, &bake, &mixed));
    assert_vec3_near(lmb_matrix_point(&mixed, vec3(1, 10, 100)), vec3(654, 870, 900), 1e-4);
    assert_false(lmb_instance_matrices(&(lmb_instance){.now = {0, 1, 1, 1}}, &bake, &mixed));
}

static const lmb_vec4 *frame_at(const lmb_bake *bake, int frame) {
    return (const lmb_vec4 *)bake->texels + frame * bake->width * bake->layout.rows_per_frame;
}

static void expect_joints_and_ties(const lmb_model *model, const lmb_bake *bake) {
    const int first_joint = bake->bind_count * bake->layout.texels_per_bind;
    const lmb_vec4 *ties = frame_at(bake, bake->layer_count * bake->layout.frames_per_layer - 1);
    for (int i = 0; i < bake->bind_count; i++) {
        const lmb_bind bind = lmb_model_bind(model, i);
        assert_memory_equal(&ties[4 * i], &bind.joint_from_mesh, sizeof(lmb_matrix));
        assert_near(ties[4 * i + 3].x, first_joint + 3 * bind.joint, 0);
        const lmb_joint joint = lmb_model_joint(model, bind.joint);
        const lmb_vec4 *own = frame_at(bake, 7) + first_joint + 3 * bind.joint;
        assert_vec3_near(vec3(own[1].x, own[1].y, own[1].z), joint.rest.translation, 1e-6);
        assert_near(own[1].w, joint.parent < 0 ? 0 : first_joint + 3 * joint.parent, 0);
        assert_near(own[2].w, 0, 0);
    }
}

/* The times are at frames, so that only the fade is compared. */
static void exact_fades_mix_scales_too_in_a_texture_that_wraps(void **state) {
    (void)state;
    lmb_model *model = make_rig(&(rig_desc){3, 2, 2, true, false});
    const lmb_bake_desc desc = {.max_side = 16, .skip_measuring = true, .exact_fades = true};
    lmb_bake *bake = lmb_bake_create(model, &desc, NULL);
    assert_true(bake && bake->layout.rows_per_frame == 2 && bake->layer_count == 10);
    expect_joints_and_ties(model, bake);
    const rig_fade fade = fade_rig(model, bake, (const int[]){0, 1}, 0.2F, 0.4F);
    lmb_matrix baked[3];
    assert_true(lmb_instance_matrices(&fade.instance, bake, baked));
    for (int i = 0; i < 3 * 4; i++) {
        assert_vec3_near(lmb_matrix_column(&baked[i / 4], i % 4),
                         lmb_matrix_column(&fade.played.model_from_mesh[i / 4], i % 4), 1e-4);
    }
    lmb_bake_destroy(bake);
    lmb_model_destroy(model);
}

/* One bind, on a joint that slides by 1 and names itself as its parent. */
static void a_damaged_parent_ends_the_walk_up_the_skeleton(void **state) {
    (void)state;
    static const lmb_vec4 texels[2][6] = {{[2] = {0, 0, 0, 1}, {1, 0, 0, 2}, {1, 1, 1, 0}},
                                          {{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {2, 0, 0, 0}}};
    const lmb_bake bake = {
        6, 2, 1, false, texels, sizeof texels, {2, 3, 1, 2}, .bind_count = 1, .exact_fades = true};
    lmb_matrix matrix;
    assert_true(lmb_instance_matrices(&(lmb_instance){.fade = 0.5F}, &bake, &matrix));
    assert_vec3_near(lmb_matrix_column(&matrix, 3), LMB_X_AXIS, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(clips_have_a_layer_each_if_they_can_and_otherwise_share),
        cmocka_unit_test(a_texture_holds_up_to_2000_mb_and_as_many_frames_as_a_float_counts),
        cmocka_unit_test(a_stretch_is_stored_diagonal_first_and_mixed_between_frames),
        cmocka_unit_test(exact_fades_mix_scales_too_in_a_texture_that_wraps),
        cmocka_unit_test(a_damaged_parent_ends_the_walk_up_the_skeleton),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
