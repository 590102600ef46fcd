/* The edits of time, of keys and of the character's size. */
#include "edit/beast.h"
#include "source/edit/cut.h"
#include "source/edit/events.h"
#include "source/edit/max_weights.h"
#include "source/edit/reduce.h"
#include "source/edit/resample.h"
#include "source/edit/retime.h"
#include "source/edit/rotate.h"
#include "source/edit/scale.h"
#include "source/validate.h"

static const lmb_vec3 NO_OFFSET = {0, 0, 0};

static int count_keys(const lmb_source_clip *clip) {
    int count = 0;
    for (int i = 0; i < clip->track_count; i++) {
        count += clip->tracks[i].curve.key_count;
    }
    return count;
}

/* Every third is at a key. */
static float cut_time(beast *animal) {
    const lmb_source_clip *clip = &animal->source.clips[0];
    const lmb_curve *curve = &clip->tracks[random_int(&animal->random, clip->track_count)].curve;
    return random_int(&animal->random, 3)
               ? beast_time(animal, 0)
               : curve->times[random_int(&animal->random, curve->key_count)];
}

static void a_cut_equals_the_original_at_the_same_moments(void **state) {
    (void)state;
    for (int seed = 0; seed < 4 * BEAST_SEEDS; seed++) {
        beast animal;
        lmb_source_clip *clip = make_beast(&animal, seed, (beast_desc){0});
        const float a = cut_time(&animal);
        const float b = cut_time(&animal);
        const float from = lmb_min(a, b);
        const float to = lmb_max(a, b);
        assert_true(lmb_cut_clip(&animal.source, clip, from, to));
        assert_true(lmb_source_validate(&animal.source));
        assert_near(clip->seconds, to - from, 0);
        for (int sample = 0; sample < 12; sample++) {
            const float seconds = sample == 0   ? from
                                  : sample == 1 ? to
                                                : from + beast_time(&animal, 1);
            const beast_pose original = pose_beast(&animal, 0, seconds);
            const beast_pose cut = pose_beast(&animal, 1, seconds - from);
            assert_near(pose_gap(&original, &cut, NO_OFFSET), 0, 3e-5);
            assert_near(cut.morphs[0], original.morphs[0], 1e-5);
        }
        release_beast(&animal);
    }
}

static void events_follow_a_cut_and_a_change_of_speed(void **state) {
    (void)state;
    beast animal;
    lmb_source_clip *clip = make_beast(&animal, 1, (beast_desc){0});
    static const float times[] = {0.375F, 0, 0.125F, 0.25F, 0.25F};
    for (int i = 0; i < LMB_COUNT_OF(times); i++) {
        assert_true(lmb_add_event(&animal.source, clip, "step", times[i]));
    }
    clip->looping = LMB_LOOPING_CYCLE;
    assert_true(lmb_cut_clip(&animal.source, clip, 0.125F, 0.375F));
    assert_true(lmb_retime_clip(&animal.source, clip, 0.5F));
    assert_int_equal(clip->looping, LMB_LOOPING_UNMARKED);
    assert_int_equal(clip->event_count, 2);
    assert_near(clip->events[0].seconds, 0, 0);
    assert_near(clip->events[1].seconds, 0.25, 0);
    release_beast(&animal);
}

static void a_retimed_clip_has_the_same_poses_sooner(void **state) {
    (void)state;
    for (int seed = 0; seed < BEAST_SEEDS; seed++) {
        beast animal;
        lmb_source_clip *clip = make_beast(&animal, seed, (beast_desc){0});
        const float speed = random_float(&animal.random, 0.2F, 4);
        assert_true(lmb_retime_clip(&animal.source, clip, speed));
        assert_near(clip->seconds * speed, animal.source.clips[0].seconds, 1e-6);
        const float seconds = beast_time(&animal, 0);
        const beast_pose original = pose_beast(&animal, 0, seconds);
        const beast_pose retimed = pose_beast(&animal, 1, seconds / speed);
        assert_near(pose_gap(&original, &retimed, NO_OFFSET), 0, 3e-5);
        release_beast(&animal);
    }
}

/* Edits of all the clips get the first alone, so that the second stays to compare with. */

static void a_resampled_clip_is_the_same_at_each_frame(void **state) {
    (void)state;
    for (int seed = 0; seed < BEAST_SEEDS; seed++) {
        beast animal;
        const float seconds = make_beast(&animal, seed, (beast_desc){0})->seconds;
        animal.source.clip_count = 1;
        assert_true(lmb_resample_clips(&animal.source, 24));
        assert_near(animal.source.clips[0].seconds, seconds, 0);
        for (int frame = 0; (float)frame < 24 * seconds - 0.01F; frame++) {
            const beast_pose resampled = pose_beast(&animal, 0, (float)frame / 24);
            const beast_pose original = pose_beast(&animal, 1, (float)frame / 24);
            assert_near(pose_gap(&original, &resampled, NO_OFFSET), 0, 1e-5);
        }
        release_beast(&animal);
    }
}

static void reducing_drops_keys_and_keeps_to_its_tolerance(void **state) {
    (void)state;
    for (int seed = 0; seed < BEAST_SEEDS / 6; seed++) {
        beast animal;
        const lmb_source_clip *dense = make_beast(&animal, seed, (beast_desc){0});
        assert_true(lmb_resample_clips(&animal.source, 120));
        const float tolerance = random_float(&animal.random, 0.001F, 0.02F);
        animal.source.clip_count = 1;
        assert_true(lmb_reduce_keys(&animal.source, tolerance, &animal.scratch));
        assert_true(3 * count_keys(&animal.source.clips[0]) < count_keys(dense));
        for (int sample = 0; sample < 200; sample++) {
            const float seconds = beast_time(&animal, 0);
            const beast_pose reduced = pose_beast(&animal, 0, seconds);
            const beast_pose original = pose_beast(&animal, 1, seconds);
            assert_near(pose_gap(&original, &reduced, NO_OFFSET), 0, tolerance);
        }
        release_beast(&animal);
    }
}

static void scaling_and_rotating_move_every_pose_alike(void **state) {
    (void)state;
    for (int seed = 0; seed < BEAST_SEEDS; seed++) {
        beast animal;
        make_beast(&animal, seed, (beast_desc){0});
        /* With the hips as the root, so that a root has tracks. */
        animal.source.joints[1].parent = seed % 2 ? -1 : 0;
        const float seconds = beast_time(&animal, 0);
        beast_pose expected = pose_beast(&animal, 0, seconds);
        const float factor = random_float(&animal.random, 0.01F, 10);
        const lmb_quat rotation = random_quat(&animal.random);
        for (int i = 0; i < BEAST_VERTICES; i++) {
            expected.vertices[i] =
                lmb_quat_rotate(rotation, lmb_vec3_scale(expected.vertices[i], factor));
        }
        assert_true(lmb_scale_lengths(&animal.source, factor, &animal.scratch));
        assert_true(lmb_rotate_roots(&animal.source, rotation));
        for (int clip = 0; clip < 2; clip++) {
            const beast_pose pose = pose_beast(&animal, clip, seconds);
            assert_near(pose_gap(&pose, &expected, NO_OFFSET), 0, 2e-5F * factor);
        }
        release_beast(&animal);
    }
}

/* The last joint slides 1 m, and with a quarter of a vertex's weight takes that 0.25 m. */
static void limiting_weights_reports_how_far_the_skin_moves(void **state) {
    (void)state;
    beast animal;
    lmb_source_clip *clip = make_beast(&animal, 1, (beast_desc){0});
    lmb_source_mesh *mesh = &animal.source.meshes[0];
    static const uint32_t starts[] = {0, 3};
    static const lmb_influence influences[] = {{0, 0.45F}, {1, 0.3F}, {BEAST_VERTICES - 1, 0.25F}};
    mesh->vertex_count = 1;
    mesh->influence_starts = starts;
    mesh->influences = influences;
    const lmb_vec3 rest = animal.source.joints[BEAST_VERTICES].rest.translation;
    const lmb_vec3 keys[] = {rest, lmb_vec3_add(rest, vec3(2, 0, 0))}; /* at a scale of a half */
    const float times[] = {0, clip->seconds};
    animal.source.clips[0].track_count = 0;
    clip->track_count = 1;
    clip->tracks[0] = (lmb_source_track){
        BEAST_VERTICES,
        {LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, 2, times, (const float *)keys}};
    float error = 0;
    assert_true(lmb_limit_weights(&animal.source, 2, &animal.scratch, &error));
    assert_near(error, 0.25, 1e-5);
    assert_contains(animal.warnings.text, "more than 2 weights");
    assert_contains(animal.warnings.text, " mm in clip \"edited\"");
    assert_int_equal(mesh->influence_starts[1], 2);
    assert_near(mesh->influences[0].weight, 0.6, 1e-6);
    assert_near(mesh->influences[1].weight, 0.4, 1e-6);
    release_beast(&animal);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cut_equals_the_original_at_the_same_moments),
        cmocka_unit_test(events_follow_a_cut_and_a_change_of_speed),
        cmocka_unit_test(a_retimed_clip_has_the_same_poses_sooner),
        cmocka_unit_test(a_resampled_clip_is_the_same_at_each_frame),
        cmocka_unit_test(reducing_drops_keys_and_keeps_to_its_tolerance),
        cmocka_unit_test(scaling_and_rotating_move_every_pose_alike),
        cmocka_unit_test(limiting_weights_reports_how_far_the_skin_moves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
