/* Exact poses for many times, against the plain evaluator and the runtime. */
#include "edit/beast.h"
#include "formats/bvh/euler.h"
#include "source/key_sampler.h"

enum {
    TIMES = 37, /* two rows and a part */
    MOST_JOINTS = 128
};

static void many_times_give_what_each_gives_alone(void **state) {
    (void)state;
    for (int seed = 0; seed < 20; seed++) {
        beast animal;
        make_beast(&animal, seed, (beast_desc){.has_negative_scales = seed % 2});
        const lmb_source_clip *clip = &animal.source.clips[0];
        const lmb_curve *curve = &clip->tracks[seed % clip->track_count].curve;
        const int joints = animal.source.joint_count;
        float times[TIMES];
        for (int i = 0; i < TIMES; i++) {
            times[i] = i < 16 ? curve->times[i % curve->key_count]
                              : random_float(&animal.random, -1, clip->seconds + 1);
        }
        static lmb_matrix matrices[TIMES * BEAST_ROOM];
        static lmb_vec3 positions[TIMES * BEAST_ROOM];
        float morphs[TIMES][3];
        const lmb_sample_desc desc = {0, times, TIMES, NULL, matrices, positions, morphs[0]};
        assert_true(lmb_sample_keys(&animal.source, &desc, &animal.scratch));
        for (int i = 0; i < TIMES; i++) {
            const beast_pose pose = pose_beast(&animal, 0, lmb_clamp(times[i], 0, clip->seconds));
            for (int joint = 0; joint < joints; joint++) {
                const lmb_vec3 point = {1, 2, 3};
                assert_vec3_near(lmb_matrix_point(&matrices[i * joints + joint], point),
                                 lmb_matrix_point(&pose.joints[joint], point), 1e-4);
                assert_vec3_near(positions[i * joints + joint],
                                 lmb_matrix_column(&pose.joints[joint], 3), 1e-5);
            }
            for (int morph = 0; morph < 3; morph++) {
                assert_near(morphs[i][morph], pose.morphs[morph], 1e-6);
            }
        }
        release_beast(&animal);
    }
}

static void assert_same_poses(lmb_source *const sources[2], int clip) {
    const int joints = lmb_source_describe(sources[0]).joint_count;
    const float times[] = {0.5F, -1, 100, NAN};
    static lmb_vec3 positions[2][4 * MOST_JOINTS];
    static lmb_transform locals[2][4 * MOST_JOINTS];
    assert_true(joints <= MOST_JOINTS);
    for (int i = 0; i < 2; i++) {
        const lmb_sample_desc desc = {clip, times, 4, locals[i], .positions = positions[i]};
        assert_true(lmb_source_sample_clip(sources[i], &desc, NULL));
    }
    for (int i = 0; i < 4 * joints; i++) {
        assert_vec3_near(positions[0][i], positions[1][i], 1e-3);
        assert_near(lmb_quat_angle(locals[0][i].rotation, locals[1][i].rotation), 0, 0.02);
    }
}

static void a_source_and_its_model_agree(void **state) {
    (void)state;
    lmb_source *sources[2] = {lmb_source_open(LMB_MANNEQUIN, NULL, NULL)};
    assert_true(lmb_source_write(sources[0], scratch_path("a.limber"), NULL, NULL));
    sources[1] = lmb_source_open(scratch_path("a.limber"), NULL, NULL);
    const lmb_source_info info = lmb_source_describe(sources[0]);
    for (int i = 0; i < info.joint_count; i++) {
        assert_string_equal(lmb_source_joint_info(sources[0], i).name,
                            lmb_source_joint_info(sources[1], i).name);
    }
    assert_int_equal(info.morph_count, lmb_source_describe(sources[1]).morph_count);
    for (int clip = -1; clip < info.clip_count; clip++) {
        assert_near(lmb_source_clip_info(sources[0], clip).seconds,
                    lmb_source_clip_info(sources[1], clip).seconds, 0);
        assert_same_poses(sources, clip);
    }
    lmb_error error;
    for (int i = 0; i < 2; i++) {
        assert_null(lmb_source_joint_info(sources[i], info.joint_count).name);
        assert_null(lmb_source_morph_info(sources[i], -1).name);
        assert_fails(
            lmb_source_sample_clip(sources[i], &(lmb_sample_desc){.clip = info.clip_count}, &error),
            &error, LMB_ERROR_ARGUMENT, "so no clip");
        assert_fails(
            lmb_source_sample_clip(sources[i], &(lmb_sample_desc){.time_count = 1}, &error), &error,
            LMB_ERROR_ARGUMENT, "needs times");
        lmb_source_destroy(sources[i]);
    }
}

static void angles_in_rows_are_as_good_as_the_c_librarys(void **state) {
    (void)state;
    test_random random = {3};
    for (int round = 0; round < 300; round++) {
        lmb_row degrees;
        lmb_row rotations[4] = {0};
        for (int lane = 0; lane < LMB_ROW_LANES; lane++) {
            degrees.lanes[lane] =
                ldexpf(random_float(&random, -720, 720), round % 3 ? 0 : round / 3);
            rotations[3].lanes[lane] = 1;
        }
        lmb_rotate_rows_about(rotations, round % 3, &degrees);
        for (int lane = 0; lane < LMB_ROW_LANES; lane++) {
            const double half = fmod((double)degrees.lanes[lane], 720) * acos(-1) / 360;
            assert_near(rotations[round % 3].lanes[lane], sin(half), 1.5e-7);
            assert_near(rotations[3].lanes[lane], cos(half), 1.5e-7);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(many_times_give_what_each_gives_alone),
        cmocka_unit_test(a_source_and_its_model_agree),
        cmocka_unit_test(angles_in_rows_are_as_good_as_the_c_librarys),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
