/* The rules by which a clip's travel is found and moved, each tried on both sides of its limit. */
#include "sketch.h"
#include "source/edit/in_place.h"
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

static void a_lone_joint_is_its_own_ground_and_so_a_root(void **state) {
    (void)state;
    sketch figure;
    make_sketch(&figure, (const sketch_joint[]){{"a", -1, .offset = {0, 1, 0}}, {0}}, 1);
    add_slide(&figure, 0, vec3(1, 0, 0));
    assert_int_equal(find_travel(&figure).root.joint, 0);
    release_sketch(&figure);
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
        EARLY = 4, /* keys before the clip starts */
        KEYS = EARLY + 401
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        float times[KEYS];
        lmb_vec3 points[KEYS];
        for (int key = 0; key < KEYS; key++) {
            times[key] = (float)(key - EARLY) / 200;
            points[key] = vec3(cases[i].width * sinf(LMB_PI * times[key]), 1, times[key]);
        }
        sketch figure;
        make_sketch(&figure, STILT, 2);
        add_keys(&figure, 0, LMB_CHANNEL_TRANSLATION, KEYS, times, points);
        const lmb_travel travel = find_travel(&figure);
        for (int key = EARLY; key < KEYS; key++) {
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
        {-80, -100, 0, 0.01F, -80 - 20 * 63 / 128.0F},
        {-110, -130, 0, 0.01F, -110 - 20 * 63 / 128.0F},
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
        assert_vec3_near(place_at(&figure, 1, 0), vec3(1, 0.5F, 2), 1e-5);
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

static void a_third_is_enough_for_the_trunk_and_the_first_branch_wins_a_draw(void **state) {
    (void)state;
    static const sketch_joint root[] = {{"a", .parent = -1}, {0}};
    static const struct {
        int children, other_bones, first, second;
    } cases[] = {{2, 0, 0, 1}, {3, 0, 0, -1}, {2, 3, 0, -1}, {2, 4, 3, -1}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        sketch figure;
        make_sketch(&figure, root, 1);
        add_bones(&figure, cases[i].children, 0, vec3(0, 0, 0));
        add_bones(&figure, cases[i].other_bones > 0, -1, vec3(0, 0, 0));
        add_bones(&figure, cases[i].other_bones - 1, cases[i].children + 1, vec3(0, 0, 0));
        lmb_trunk trunk;
        assert_true(lmb_find_trunk(&figure.source, &figure.scratch, &trunk));
        assert_int_equal(trunk.next[trunk.joint_count], cases[i].first);
        assert_int_equal(trunk.next[cases[i].first], cases[i].second);
        release_sketch(&figure);
    }
}

static void a_bone_weighs_as_much_as_a_hundred_plain_nodes(void **state) {
    (void)state;
    static const sketch_joint roots[] = {{"bone", .parent = -1}, {"scene", .parent = -1}, {0}};
    for (int nodes = 100; nodes <= 101; nodes++) {
        sketch figure;
        make_sketch(&figure, roots, 1);
        add_bones(&figure, nodes - 1, 1, vec3(0, 0, 0));
        for (int i = 1; i <= nodes; i++) {
            figure.source.joints[i].kind = LMB_JOINT_NODE;
        }
        lmb_trunk trunk;
        assert_true(lmb_find_trunk(&figure.source, &figure.scratch, &trunk));
        assert_int_equal(trunk.next[trunk.joint_count], nodes > 100);
        release_sketch(&figure);
    }
}

static void the_trunk_of_a_body_leads_to_its_hips_past_a_larger_branch(void **state) {
    (void)state;
    static const sketch_joint joints[] = {{"root", .parent = -1},
                                          {"Hips", 0, .offset = {0, 1, 0}},
                                          {"LeftUpLeg", 1, .offset = {0.1F, 0, 0}},
                                          {"LeftLeg", 2, .offset = {0, -0.5F, 0}},
                                          {"LeftFoot", 3, .offset = {0, -0.45F, 0}},
                                          {"RightUpLeg", 1, .offset = {-0.1F, 0, 0}},
                                          {"RightLeg", 5, .offset = {0, -0.5F, 0}},
                                          {"RightFoot", 6, .offset = {0, -0.45F, 0}},
                                          {"Spine", 1, .offset = {0, 0.2F, 0}},
                                          {"Head", 8, .offset = {0, 0.4F, 0}},
                                          {"LeftArm", 8, .offset = {0.2F, 0.3F, 0}},
                                          {"LeftForeArm", 10, .offset = {0.3F, 0, 0}},
                                          {"LeftHand", 11, .offset = {0.3F, 0, 0}},
                                          {"RightArm", 8, .offset = {-0.2F, 0.3F, 0}},
                                          {"RightForeArm", 13, .offset = {-0.3F, 0, 0}},
                                          {"RightHand", 14, .offset = {-0.3F, 0, 0}},
                                          {"crowd", .parent = -1},
                                          {0}};
    sketch figure;
    make_sketch(&figure, joints, 1);
    add_bones(&figure, 40, 16, vec3(0, 0, 0));
    lmb_trunk trunk;
    assert_true(lmb_find_trunk(&figure.source, &figure.scratch, &trunk));
    assert_int_equal(trunk.hips, 1);
    assert_int_equal(trunk.next[trunk.joint_count], 0);
    assert_int_equal(trunk.next[0], 1);
    release_sketch(&figure);
}

static void the_hips_of_a_body_are_no_root_though_they_rest_on_the_ground(void **state) {
    (void)state;
    static const sketch_joint joints[] = {{"a", .parent = -1}, {"b", 0, .offset = {0, 0, 1}}, {0}};
    sketch figure;
    make_sketch(&figure, joints, 1);
    add_slide(&figure, 0, vec3(1, 0, 0));
    lmb_trunk trunk;
    assert_true(lmb_find_trunk(&figure.source, &figure.scratch, &trunk));
    for (trunk.hips = 0; trunk.hips < 2; trunk.hips++) {
        lmb_travel travel;
        assert_true(
            lmb_find_travel(&figure.source, &trunk, figure.source.clips, &figure.scratch, &travel));
        assert_int_equal(travel.root.joint, trunk.hips == 0 ? -1 : 0);
    }
    release_sketch(&figure);
}

/* "root" is on the ground, and "a" is 1 m above it. */
static const sketch_joint ROOTED[] = {
    {"root", .parent = -1}, {"a", 0, .offset = {0, 1, 0}}, {"b", 1, .offset = {0, -1, 0}}, {0}};

static void a_root_and_its_hips_each_lose_their_own_travel(void **state) {
    (void)state;
    sketch figure;
    make_sketch(&figure, ROOTED, 1);
    add_slide(&figure, 0, vec3(0, 0, 2));
    add_slide(&figure, 1, vec3(0, 0, 1));
    const lmb_travel travel = find_travel(&figure);
    static const bool travellers[] = {false, true, false};
    assert_memory_equal(
        lmb_find_travellers(&figure.source, figure.source.clips, &travel.hips, &figure.scratch),
        travellers, sizeof travellers);
    assert_true(edit_travel(&figure, lmb_keep_in_place));
    assert_vec3_near(place_at(&figure, 0, 1), vec3(0, 0, 0), 1e-6);
    assert_vec3_near(place_at(&figure, 1, 1), vec3(0, 1, 0), 1e-6);
    release_sketch(&figure);
}

static void a_joint_before_the_hips_may_travel_with_them(void **state) {
    (void)state;
    static const sketch_joint joints[] = {{"foot", .parent = -1},
                                          {"a", -1, .offset = {0, 1, 0}},
                                          {"b", 1, .offset = {0, -1, 0}},
                                          {0}};
    for (int is_over_half = 0; is_over_half < 2; is_over_half++) {
        sketch figure;
        make_sketch(&figure, joints, 1);
        add_slide(&figure, 0, vec3(0, 0, is_over_half ? 1.5F : 1));
        add_slide(&figure, 1, vec3(0, 0, 2));
        assert_true(edit_travel(&figure, lmb_keep_in_place));
        assert_vec3_near(place_at(&figure, 0, 1), vec3(0, 0, is_over_half ? -0.5F : 1), 1e-6);
        release_sketch(&figure);
    }
}

static void a_shift_moves_every_key_along_the_axes_of_the_model(void **state) {
    (void)state;
    sketch figure;
    lmb_source_clip *clip = make_sketch(&figure, STILT, 1);
    figure.source.joints[0].rest.rotation = (lmb_quat){0, 1, 0, 0};
    const lmb_curve path = {LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, 2, (float[]){0, 1},
                            (float[]){1, 0, 0, 0, 0, 2}};
    const bool *marks = lmb_arena_copy(&figure.scratch, (bool[]){false, true}, 2, sizeof *marks);
    assert_true(lmb_shift_joints(&figure.source, clip, marks, &path, 3));
    assert_vec3_near(place_at(&figure, 1, 0), vec3(3, 0, 0), 1e-6);
    assert_vec3_near(place_at(&figure, 1, 1), vec3(0, 0, 6), 1e-6);
    release_sketch(&figure);
}

static void recentering_moves_a_root_that_has_the_travel(void **state) {
    (void)state;
    sketch figure;
    make_sketch(&figure, ROOTED, 1);
    add_keys(&figure, 0, LMB_CHANNEL_TRANSLATION, 2, (float[]){0, 1}, (float[]){5, 0, 7, 5, 0, 9});
    assert_true(edit_travel(&figure, lmb_recenter_clip));
    assert_vec3_near(place_at(&figure, 0, 1), vec3(0, 0, 2), 1e-6);
    assert_vec3_near(place_at(&figure, 1, 1), vec3(0, 1, 2), 1e-6);
    release_sketch(&figure);
}

static void
recentering_leaves_what_is_above_the_hips_and_takes_the_bones_beside_them(void **state) {
    (void)state;
    static const sketch_joint joints[] = {
        {"stage", .parent = -1},          {"a", 0, .offset = {0, 1, 0}},
        {"b", 1, .offset = {0, -1, 0}},   {"group", 0, .kind = LMB_JOINT_NODE},
        {"foot", 3, .offset = {1, 0, 0}}, {0}};
    static const lmb_vec3 starts[] = {{0, 0, 0}, {0, 1, 0}, {0, 0, 0}, {0, 0, 0}, {-4, 0, -7}};
    sketch figure;
    make_sketch(&figure, joints, 1);
    const float times[] = {0, 1};
    add_keys(&figure, 0, LMB_CHANNEL_ROTATION, 2, times, (float[]){0, 0, 0, 1, 0, 0.6F, 0, 0.8F});
    add_keys(&figure, 1, LMB_CHANNEL_TRANSLATION, 2, times, (float[]){5, 1, 7, 5, 1, 9});
    assert_true(edit_travel(&figure, lmb_recenter_clip));
    for (int i = 0; i < LMB_COUNT_OF(starts); i++) {
        assert_vec3_near(place_at(&figure, i, 0), starts[i], 1e-5);
    }
    release_sketch(&figure);
}

static void the_first_joint_may_be_the_root_the_hips_or_their_helper(void **state) {
    (void)state;
    static const sketch_joint helped[] = {{"pivot", -1, .kind = LMB_JOINT_HELPER},
                                          {"a", 0, .offset = {0, 1, 0}},
                                          {"b", 1, .offset = {0, -1, 0}},
                                          {"root", 2, .kind = LMB_JOINT_NODE},
                                          {0}};
    const struct {
        const sketch_joint *joints;
        int hips, added;
        const char *root;
    } cases[] = {{ROOTED, 1, 0, "root"}, {STILT, 0, 1, "root"}, {helped, 1, 1, "root_motion"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        sketch figure;
        make_sketch(&figure, cases[i].joints, 1);
        const int count = figure.source.joint_count;
        add_slide(&figure, cases[i].hips, vec3(0, 0, 2));
        assert_true(edit_travel(&figure, lmb_move_travel_to_root));
        assert_int_equal(figure.source.joint_count, count + cases[i].added);
        assert_string_equal(figure.source.joints[0].name, cases[i].root);
        assert_vec3_near(place_at(&figure, 0, 1), vec3(0, 0, 2), 1e-6);
        assert_vec3_near(place_at(&figure, cases[i].hips + cases[i].added, 1), vec3(0, 1, 2), 1e-6);
        release_sketch(&figure);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_trunk_follows_branches_with_a_third_of_the_bones),
        cmocka_unit_test(a_joint_within_a_tenth_of_the_ground_is_a_root),
        cmocka_unit_test(a_lone_joint_is_its_own_ground_and_so_a_root),
        cmocka_unit_test(a_thousandth_of_the_skeleton_is_no_share_of_the_travel),
        cmocka_unit_test(a_weaving_walk_is_smoothed_as_much_as_its_sway_allows),
        cmocka_unit_test(a_joint_beside_the_hips_travels_if_it_goes_over_half_as_far),
        cmocka_unit_test(recentering_goes_by_the_way_the_mean_heading_or_the_start),
        cmocka_unit_test(a_new_root_takes_the_hips_their_helpers_and_the_bones_beside_them),
        cmocka_unit_test(a_clip_with_no_travel_is_left_as_it_is),
        cmocka_unit_test(a_third_is_enough_for_the_trunk_and_the_first_branch_wins_a_draw),
        cmocka_unit_test(a_bone_weighs_as_much_as_a_hundred_plain_nodes),
        cmocka_unit_test(the_trunk_of_a_body_leads_to_its_hips_past_a_larger_branch),
        cmocka_unit_test(the_hips_of_a_body_are_no_root_though_they_rest_on_the_ground),
        cmocka_unit_test(a_root_and_its_hips_each_lose_their_own_travel),
        cmocka_unit_test(a_joint_before_the_hips_may_travel_with_them),
        cmocka_unit_test(a_shift_moves_every_key_along_the_axes_of_the_model),
        cmocka_unit_test(recentering_moves_a_root_that_has_the_travel),
        cmocka_unit_test(recentering_leaves_what_is_above_the_hips_and_takes_the_bones_beside_them),
        cmocka_unit_test(the_first_joint_may_be_the_root_the_hips_or_their_helper),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
