#include "edit/beast.h"
#include "source/edit/close_loop.h"
#include "source/edit/cut.h"
#include "source/edit/in_place.h"
#include "source/edit/recenter.h"
#include "source/edit/root_motion.h"
#include "source/edit/travel.h"

static const lmb_vec3 NO_OFFSET = {0, 0, 0};

enum {
    HIPS = 1,
    STEPS = 60
};

/* Two strides along `way`, with 3 cm of sway and of bounce, and a bend of `detour` metres. */
static void walk(beast *animal, lmb_vec3 way, float detour) {
    const lmb_vec3 across = lmb_vec3_normalize(vec3(way.z, 0, -way.x), vec3(1, 0, 0));
    lmb_vec3 points[STEPS + 1];
    for (int i = 0; i <= STEPS; i++) {
        const float t = (float)i / STEPS;
        const float sway = 0.03F * sinf(4 * LMB_PI * t);
        points[i] = lmb_vec3_add(lmb_vec3_scale(way, t),
                                 lmb_vec3_scale(across, sway + detour * sinf(LMB_PI * t)));
        points[i] = lmb_vec3_add(points[i], vec3(0.5F, 1 + sway, -2));
    }
    lead_beast(animal, points, STEPS + 1);
}

static bool edit(beast *animal, lmb_travel_edit_fn *function, lmb_source_clip *clip) {
    lmb_trunk trunk;
    return lmb_find_trunk(&animal->source, &animal->scratch, &trunk) &&
           function(&animal->source, &trunk, clip, &animal->scratch);
}

static lmb_vec3 random_way(beast *animal) {
    const float radians = random_float(&animal->random, 0, 2 * LMB_PI);
    return lmb_vec3_scale(vec3(sinf(radians), 0, cosf(radians)),
                          random_float(&animal->random, 1, 5));
}

static lmb_vec3 place(const beast *animal, int clip, float seconds, int joint) {
    const beast_pose pose = pose_beast(animal, clip, seconds);
    return lmb_matrix_column(&pose.joints[joint], 3);
}

static void a_straight_walk_loses_its_travel_and_keeps_its_sway(void **state) {
    (void)state;
    for (int seed = 0; seed < BEAST_SEEDS; seed++) {
        beast animal;
        lmb_source_clip *clip = make_beast(&animal, seed, (beast_desc){0});
        const lmb_vec3 way = random_way(&animal);
        walk(&animal, way, 0);
        assert_true(edit(&animal, lmb_keep_in_place, clip));
        for (int sample = 0; sample < 10; sample++) {
            const float seconds = beast_time(&animal, 0);
            const beast_pose original = pose_beast(&animal, 0, seconds);
            const beast_pose in_place = pose_beast(&animal, 1, seconds);
            assert_near(
                pose_gap(&original, &in_place, lmb_vec3_scale(way, seconds / clip->seconds)), 0,
                1e-4);
        }
        release_beast(&animal);
    }
}

/* The root's motion is what a game puts back. */
static void travel_taken_out_and_put_back_gives_the_original(void **state) {
    (void)state;
    for (int seed = 0; seed < BEAST_SEEDS; seed++) {
        beast animal;
        make_beast(&animal, seed, (beast_desc){0});
        lmb_source *source = &animal.source;
        const lmb_vec3 way = random_way(&animal);
        walk(&animal, way, random_float(&animal.random, 0, 2));
        assert_non_null(lmb_copy_clip(source, 0, "rooted"));
        assert_true(edit(&animal, lmb_keep_in_place, &source->clips[1]));
        assert_true(edit(&animal, lmb_move_travel_to_root, &source->clips[2]));
        assert_string_equal(source->joints[1].name, "root");
        assert_vec3_near(place(&animal, 2, source->clips[0].seconds, 1), way, 1e-4);
        for (int sample = 0; sample < 10; sample++) {
            const float seconds = beast_time(&animal, 0);
            const beast_pose original = pose_beast(&animal, 0, seconds);
            const beast_pose in_place = pose_beast(&animal, 1, seconds);
            const beast_pose rooted = pose_beast(&animal, 2, seconds);
            const lmb_vec3 travel = lmb_matrix_column(&rooted.joints[1], 3);
            assert_near(travel.y, 0, 1e-5);
            assert_near(pose_gap(&original, &rooted, NO_OFFSET), 0, 1e-4);
            assert_near(pose_gap(&original, &in_place, travel), 0, 1e-4);
            /* A tenth of the skeleton's height, which is under 1.7 m. */
            const lmb_vec3 hips = lmb_matrix_column(&in_place.joints[2], 3);
            assert_near(hypotf(hips.x - 0.5F, hips.z + 2), 0, 0.17);
        }
        /* Taking it out of the root does what taking it out of the hips did. */
        assert_true(edit(&animal, lmb_keep_in_place, &source->clips[2]));
        const float seconds = beast_time(&animal, 0);
        const beast_pose from_hips = pose_beast(&animal, 1, seconds);
        const beast_pose from_root = pose_beast(&animal, 2, seconds);
        assert_near(pose_gap(&from_hips, &from_root, NO_OFFSET), 0, 1e-4);
        release_beast(&animal);
    }
}

static void feet_beside_the_hips_stay_with_them_and_a_prop_stays_put(void **state) {
    (void)state;
    beast animal;
    lmb_source_clip *clip = make_beast(&animal, 1, (beast_desc){0});
    walk(&animal, vec3(0, 0, 3), 0);
    const float times[] = {0, clip->seconds / 2, clip->seconds};
    static const lmb_vec3 paths[2][3] = {{{0, 0, 0}, {0, 0, 1}, {0, 0, 3}},
                                         {{0, 0, 0}, {0, 1, 0}, {0.1F, 0, 0}}};
    const int foot = animal.source.joint_count;
    for (int i = 0; i < 2; i++) {
        assert_non_null(lmb_source_add_joint(&animal.source, i ? "ball" : "foot"));
        const lmb_curve curve = {LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, 3, times,
                                 (const float *)paths[i]};
        assert_true(lmb_set_curve(&animal.source, clip, foot + i, curve));
    }
    assert_true(edit(&animal, lmb_keep_in_place, clip));
    assert_vec3_near(place(&animal, 1, times[1], foot), vec3(0, 0, -0.5F), 1e-5);
    assert_vec3_near(place(&animal, 1, times[2], foot), vec3(0, 0, 0), 1e-5);
    assert_vec3_near(place(&animal, 1, times[2], foot + 1), vec3(0.1F, 0, 0), 1e-5);
    release_beast(&animal);
}

static void a_recentered_walk_starts_at_rest_and_goes_forwards(void **state) {
    (void)state;
    for (int seed = 0; seed < BEAST_SEEDS; seed++) {
        beast animal;
        lmb_source_clip *clip = make_beast(&animal, seed, (beast_desc){0});
        lmb_source *source = &animal.source;
        const lmb_vec3 way = random_way(&animal);
        walk(&animal, way, 0);
        /* The hips face a little to one side of where they go. */
        const lmb_quat top = source->joints[0].rest.rotation;
        const lmb_quat heading =
            lmb_quat_from_axis_angle(vec3(0, 1, 0), atan2f(way.x, way.z) + 0.1F);
        lmb_curve rotation =
            lmb_find_curve(source, &(lmb_source_clip){0}, HIPS, LMB_CHANNEL_ROTATION);
        assert_true(
            lmb_map_rotations(&source->arena, &rotation, LMB_QUAT_IDENTITY,
                              lmb_quat_mul(lmb_quat_inverse(top), lmb_quat_mul(heading, top))));
        assert_true(lmb_set_curve(source, clip, HIPS, rotation));
        assert_true(edit(&animal, lmb_recenter_clip, clip));
        const lmb_vec3 rest = place(&animal, -1, 0, HIPS);
        assert_vec3_near(place(&animal, 1, 0, HIPS), rest, 1e-4);
        assert_vec3_near(place(&animal, 1, clip->seconds, HIPS),
                         lmb_vec3_add(rest, vec3(0, 0, lmb_vec3_length(way))), 1e-4);
        release_beast(&animal);
    }
}

/* At an end of the edited clip, by the three-point difference, in which acceleration cancels. */
static beast_pose velocities(const beast *animal, float seconds, float step) {
    beast_pose pose = pose_beast(animal, 1, seconds);
    const beast_pose next = pose_beast(animal, 1, seconds + step);
    const beast_pose last = pose_beast(animal, 1, seconds + 2 * step);
    for (int i = 0; i < BEAST_VERTICES; i++) {
        const lmb_vec3 one_step = lmb_vec3_sub(next.vertices[i], pose.vertices[i]);
        const lmb_vec3 two_steps = lmb_vec3_sub(last.vertices[i], pose.vertices[i]);
        pose.vertices[i] =
            lmb_vec3_scale(lmb_vec3_sub(lmb_vec3_scale(one_step, 4), two_steps), 0.5F / step);
    }
    return pose;
}

/* In metres a second. */
static float jump_in_speed(const beast *animal) {
    const beast_pose leaving = velocities(animal, 0, 2e-3F);
    const beast_pose arriving = velocities(animal, animal->source.clips[1].seconds, -2e-3F);
    return pose_gap(&leaving, &arriving, NO_OFFSET);
}

static void a_closed_loop_has_no_jump_in_place_or_speed(void **state) {
    (void)state;
    for (int seed = 0; seed < BEAST_SEEDS; seed++) {
        beast animal;
        lmb_source_clip *clip =
            make_beast(&animal, seed, (beast_desc){.has_no_steps = seed % 3 > 0});
        const lmb_vec3 way = seed % 2 ? random_way(&animal) : NO_OFFSET;
        walk(&animal, way, 0);
        /* A cut from the middle is moving at both ends. */
        const float from = 0.25F * clip->seconds;
        assert_true(lmb_cut_clip(&animal.source, clip, from, 3 * from));
        assert_true(jump_in_speed(&animal) > 0.1F);
        assert_true(edit(&animal, lmb_close_loop, clip));
        assert_string_equal(animal.warnings.text, "");
        assert_int_equal(clip->looping, LMB_LOOPING_CYCLE);

        const beast_pose original = pose_beast(&animal, 0, from);
        const beast_pose start = pose_beast(&animal, 1, 0);
        const beast_pose end = pose_beast(&animal, 1, clip->seconds);
        assert_near(pose_gap(&start, &original, NO_OFFSET), 0, 1e-4);
        assert_near(pose_gap(&end, &start, lmb_vec3_scale(way, 0.5F)), 0, 1e-4);
        assert_near(end.morphs[1], start.morphs[1], 1e-6);
        if (seed % 3 > 0) {
            assert_near(jump_in_speed(&animal), 0, 0.005);
        }
        release_beast(&animal);
    }
}

static void a_clip_that_stops_elsewhere_is_closed_with_a_warning(void **state) {
    (void)state;
    beast animal;
    lmb_source_clip *clip = make_beast(&animal, 1, (beast_desc){0});
    static const lmb_vec3 lunge[] = {{0, 1, 0}, {0, 1, 0}, {0, 1, 1}, {0, 1, 1}};
    lead_beast(&animal, lunge, LMB_COUNT_OF(lunge));
    assert_true(edit(&animal, lmb_close_loop, clip));
    assert_contains(animal.warnings.text, "[travel-dropped]");
    assert_vec3_near(place(&animal, 1, clip->seconds, HIPS), lunge[0], 1e-5);
    release_beast(&animal);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_straight_walk_loses_its_travel_and_keeps_its_sway),
        cmocka_unit_test(travel_taken_out_and_put_back_gives_the_original),
        cmocka_unit_test(feet_beside_the_hips_stay_with_them_and_a_prop_stays_put),
        cmocka_unit_test(a_recentered_walk_starts_at_rest_and_goes_forwards),
        cmocka_unit_test(a_closed_loop_has_no_jump_in_place_or_speed),
        cmocka_unit_test(a_clip_that_stops_elsewhere_is_closed_with_a_warning),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
