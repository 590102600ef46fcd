/* The rules by which a clip's travel is found and moved, each tried on both sides of its limit. */
#include "sketch.h"
#include "source/edit/recenter.h"
#include "source/edit/root_motion.h"

static const float DEGREE = LMB_PI / 180;

static lmb_travel find_travel(sketch *figure) {
    lmb_trunk trunk;
    lmb_travel travel;
    assert_true(lmb_find_trunk(&figure->source, &figure->scratch, &trunk));
    assert_true(
        lmb_find_travel(&figure->source, &trunk, figure->source.clips, &figure->scratch, &travel));
    return travel;
}

static void the_trunk_follows_branches_with_a_third_of_the_bones(void **state) {
    (void)state;
    static const sketch_joint joints[] = {{"lamp", -1, {0, 0, 0}, LMB_JOINT_NODE},
                                          {"shade", 0, {0, 1, 0}, LMB_JOINT_NODE},
                                          {"a", .parent = -1},
                                          {"b", .parent = 2},
                                          {"c", .parent = 2},
                                          {"d", .parent = 4},
                                          {"e", .parent = 2},
                                          {0}};
    sketch figure;
    make_sketch(&figure, joints, 1);
    lmb_trunk trunk;
    assert_true(lmb_find_trunk(&figure.source, &figure.scratch, &trunk));
    static const int next[] = {-1, -1, 4, -1, -1, -1, -1, 2};
    assert_memory_equal(trunk.next, next, sizeof next);
    assert_int_equal(trunk.hips, -1);
    release_sketch(&figure);
}

static void a_joint_within_a_tenth_of_the_ground_is_a_root(void **state) {
    (void)state;
    for (int is_root = 0; is_root < 2; is_root++) {
        const float height = is_root ? 0.19F : 0.21F;
        const sketch_joint joints[] = {{"a", -1, .offset = {0, 5 + height, 0}},
                                       {"b", 0, .offset = {0, -height, 0}},
                                       {"c", 0, .offset = {0, 2 - height, 0}},
                                       {0}};
        sketch figure;
        make_sketch(&figure, joints, 1);
        add_slide(&figure, 0, vec3(1, 2, 3));
        const lmb_travel travel = find_travel(&figure);
        assert_int_equal(travel.root.joint, is_root ? 0 : -1);
        assert_int_equal(travel.hips.joint, is_root ? -1 : 0);
        assert_vec3_near(lmb_journey_end(is_root ? &travel.root : &travel.hips), vec3(1, 0, 3), 0);
        assert_near(travel.sway, 0.2, 1e-6);
        release_sketch(&figure);
    }
}

static void a_thousandth_of_the_skeleton_is_no_share_of_the_travel(void **state) {
    (void)state;
    static const sketch_joint joints[] = {
        {"a", .parent = -1}, {"b", 0, .offset = {0, 2, 0}}, {"c", 1, .offset = {0, -2, 0}}, {0}};
    static const struct {
        float root_metres, hips_metres;
        int root, hips;
    } cases[] = {{0.0019F, 1, -1, 1}, {0.0021F, 1, 0, 1}, {1, 0.0019F, 0, -1}, {1, 0.0021F, 0, 1}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        sketch figure;
        make_sketch(&figure, joints, 1);
        add_slide(&figure, 0, vec3(cases[i].root_metres, 0, 0));
        add_slide(&figure, 1, vec3(0, 0, cases[i].hips_metres));
        const lmb_travel travel = find_travel(&figure);
        assert_int_equal(travel.root.joint, cases[i].root);
        assert_int_equal(travel.hips.joint, cases[i].hips);
        release_sketch(&figure);
    }
}

static float sinc(float x) {
    return sinf(x) / x;
}

/* A moving average of radius r multiplies a wave sin(wt) by sinc(wr). The radius is halved from
 * half a second until the path is within the sway, which is 0.1 m here. */
static void a_weaving_walk_is_smoothed_as_much_as_its_sway_allows(void **state) {
    (void)state;
    const struct {
        float width, gain;
    } cases[] = {{0.09F, 0},
                 {0.11F, sinc(LMB_PI / 2) * sinc(LMB_PI / 4)},
                 {0.25F, sinc(LMB_PI / 4) * sinc(LMB_PI / 8)},
                 {30, sinc(LMB_PI / 32) * sinc(LMB_PI / 64)},
                 {100, 1}};
    enum {
        KEYS = 401
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        float times[KEYS];
        lmb_vec3 points[KEYS];
        for (int key = 0; key < KEYS; key++) {
            times[key] = 2 * (float)key / (KEYS - 1);
            points[key] = vec3(cases[i].width * sinf(LMB_PI * times[key]), 1, times[key]);
        }
        sketch figure;
        make_sketch(&figure, STILT, 2);
        add_keys(&figure, 0, LMB_CHANNEL_TRANSLATION, KEYS, times, points);
        const lmb_travel travel = find_travel(&figure);
        for (int key = 0; key < KEYS; key++) {
            assert_vec3_near(lmb_path_at(&travel.hips.path, times[key]),
                             vec3(cases[i].gain * points[key].x, 0, times[key]),
                             2e-4F * cases[i].width);
        }
        release_sketch(&figure);
    }
}

static void a_joint_beside_the_hips_travels_if_it_goes_over_half_as_far(void **state) {
    (void)state;
    static const sketch_joint joints[] = {{"a", -1, .offset = {0, 1, 0}},
                                          {"b", 0, .offset = {0, -1, 0}},
                                          {"c", .parent = 1},
                                          {"d", .parent = -1},
                                          {"e", .parent = -1},
                                          {0}};
    const float metres[] = {2, 1, 1, 1.05F, 0.95F};
    sketch figure;
    make_sketch(&figure, joints, 1);
    for (int i = 0; i < LMB_COUNT_OF(metres); i++) {
        add_slide(&figure, i, vec3(0, 0, metres[i]));
    }
    const lmb_travel travel = find_travel(&figure);
    static const bool travellers[] = {true, false, false, true, false};
    assert_memory_equal(
        lmb_find_travellers(&figure.source, figure.source.clips, &travel.hips, &figure.scratch),
        travellers, sizeof travellers);
    release_sketch(&figure);
}

static lmb_vec3 towards(float degrees, float metres) {
    return vec3(metres * sinf(degrees * DEGREE), 0, metres * cosf(degrees * DEGREE));
}

static void recentering_goes_by_the_way_the_mean_heading_or_the_start(void **state) {
    (void)state;
    static const struct {
        float start, end, way, metres, turned;
    } cases[] = {
        /* A way within 20 degrees of forwards or sideways, and longer than twice the sway. */
        {40, 40, 59, 1, 59},
        {40, 40, 61, 1, 40},
        {40, 40, 111, 0.21F, 21},
        {40, 40, 111, 0.19F, 40},
        /* The mean of 64 headings, unless they change by more than 30 degrees. */
        {40, 69, 0, 0.01F, 40 + 29 * 63 / 128.0F},
        {170, 190, 0, 0.01F, 170 + 20 * 63 / 128.0F},
        {40, 71, 55, 1, 40},
        {40, 9, 35, 1, 40},
    };
    static const sketch_joint joints[] = {{"a", -1, .offset = {1, 1, 2}},
                                          {"b", 0, .offset = {0, -1, 0}},
                                          {"lamp", -1, {3, 0, 0}, LMB_JOINT_NODE},
                                          {"ball", -1, {5, 0, 7}, LMB_JOINT_NODE},
                                          {0}};
    const lmb_vec3 up = {0, 1, 0};
    const lmb_vec3 start = {5, 1.5F, 7};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        sketch figure;
        make_sketch(&figure, joints, 2);
        add_keys(&figure, 0, LMB_CHANNEL_TRANSLATION, 2, (float[]){0, 2},
                 (lmb_vec3[]){start, lmb_vec3_add(start, towards(cases[i].way, cases[i].metres))});
        add_keys(&figure, 0, LMB_CHANNEL_ROTATION, 2, (float[]){0, 2},
                 (lmb_quat[]){lmb_quat_from_axis_angle(up, cases[i].start * DEGREE),
                              lmb_quat_from_axis_angle(up, cases[i].end * DEGREE)});
        add_slide(&figure, 3, up);
        assert_true(edit_travel(&figure, lmb_recenter_clip));
        const lmb_matrix hips = joint_at(&figure, 0, 0);
        assert_vec3_near(lmb_matrix_column(&hips, 2), towards(cases[i].start - cases[i].turned, 1),
                         2e-5);
        assert_vec3_near(lmb_matrix_column(&hips, 3), vec3(1, 1.5F, 2), 1e-5);
        assert_vec3_near(place_at(&figure, 2, 2), vec3(3, 0, 0), 0);
        assert_vec3_near(place_at(&figure, 3, 2), vec3(1, 1, 2), 1e-5);
        release_sketch(&figure);
    }
}

static void a_new_root_takes_the_hips_their_helpers_and_the_bones_beside_them(void **state) {
    (void)state;
    for (int is_taken = 0; is_taken < 2; is_taken++) {
        const sketch_joint joints[] = {{is_taken ? "root" : "scene", -1, .kind = LMB_JOINT_NODE},
                                       {"pivot", 0, .kind = LMB_JOINT_HELPER},
                                       {"a", 1, .offset = {0, 1, 0}},
                                       {"b", 2, .offset = {0, -1, 0}},
                                       {"target", 0, .offset = {1, 0, 0}},
                                       {"lamp", 0, .kind = LMB_JOINT_NODE},
                                       {0}};
        sketch figure;
        make_sketch(&figure, joints, 1);
        add_slide(&figure, 2, vec3(0, 0, 2));
        assert_true(edit_travel(&figure, lmb_move_travel_to_root));
        const char *root = is_taken ? "root_motion" : "root";
        const struct {
            const char *name;
            int parent;
            lmb_vec3 end;
        } after[] = {{joints[0].name, -1, {0, 0, 0}}, {"lamp", 0, {0, 0, 0}}, {root, 0, {0, 0, 2}},
                     {"pivot", 2, {0, 0, 0}},         {"a", 3, {0, 1, 2}},    {"b", 4, {0, 0, 2}},
                     {"target", 2, {1, 0, 0}}};
        assert_int_equal(figure.source.joint_count, LMB_COUNT_OF(after));
        for (int i = 0; i < LMB_COUNT_OF(after); i++) {
            assert_string_equal(figure.source.joints[i].name, after[i].name);
            assert_int_equal(figure.source.joints[i].parent, after[i].parent);
            assert_vec3_near(place_at(&figure, i, 1), after[i].end, 1e-6);
        }
        release_sketch(&figure);
    }
}

static void a_clip_with_no_travel_is_left_as_it_is(void **state) {
    (void)state;
    sketch figure;
    const lmb_source_clip *clip = make_sketch(&figure, STILT, 1);
    assert_true(edit_travel(&figure, lmb_recenter_clip));
    assert_true(edit_travel(&figure, lmb_move_travel_to_root));
    assert_int_equal(figure.source.joint_count, 2);
    assert_int_equal(clip->track_count, 0);
    release_sketch(&figure);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_trunk_follows_branches_with_a_third_of_the_bones),
        cmocka_unit_test(a_joint_within_a_tenth_of_the_ground_is_a_root),
        cmocka_unit_test(a_thousandth_of_the_skeleton_is_no_share_of_the_travel),
        cmocka_unit_test(a_weaving_walk_is_smoothed_as_much_as_its_sway_allows),
        cmocka_unit_test(a_joint_beside_the_hips_travels_if_it_goes_over_half_as_far),
        cmocka_unit_test(recentering_goes_by_the_way_the_mean_heading_or_the_start),
        cmocka_unit_test(a_new_root_takes_the_hips_their_helpers_and_the_bones_beside_them),
        cmocka_unit_test(a_clip_with_no_travel_is_left_as_it_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
