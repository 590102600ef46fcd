/* How joints are paired and the mirror is placed, each rule tried on both sides of its limit. */
#include "sketch.h"
#include "source/edit/mirror.h"
#include "source/edit/partners.h"
#include "source/edit/t_pose.h"
#include "source/evaluate.h"

/* The arms make the skeleton 2 m wide, and put the mirror at x = 0. */
#define ARM(name, x)                                                                               \
    {                                                                                              \
        name, 0, .offset = { x, 0, 0 }                                                             \
    }
#define TORSO {"Spine", .parent = -1}, ARM("LeftArm", 1), ARM("RightArm", -1)

static const struct {
    const char *partners; /* a digit for each joint */
    sketch_joint joints[9];
} PAIRINGS[] = {
    /* Off the image by a quarter of their distance, and 0.5% of the skeleton: 0.135 m. */
    {"02143",
     {TORSO, {"a", 0, .offset = {0.4F, 0.3F, 0}}, {"b", 0, .offset = {-0.4F, 0.3F, 0.13F}}}},
    {"02134",
     {TORSO, {"a", 0, .offset = {0.4F, 0.3F, 0}}, {"b", 0, .offset = {-0.4F, 0.3F, 0.14F}}}},
    /* In the middle, to 0.5% of the skeleton. */
    {"02143", {TORSO, {"a", 0, .offset = {0.006F, 1, 0}}, {"b", 0, .offset = {-0.006F, 1, 0}}}},
    {"02134", {TORSO, {"a", 0, .offset = {0.004F, 1, 0}}, {"b", 0, .offset = {-0.004F, 1, 0}}}},
    /* Of unlike kinds, and with unlike branches. */
    {"02134", {TORSO, {"a", 0, .offset = {1, 1, 0}}, {"b", 0, {-1, 1, 0}, LMB_JOINT_NODE}}},
    {"021345",
     {TORSO, {"a", 0, .offset = {1, 1, 0}}, {"b", 0, .offset = {-1, 1, 0}}, {"c", .parent = 4}}},
    /* The nearer of two. */
    {"021354",
     {TORSO,
      {"a", 0, .offset = {1, 1, 0.1F}},
      {"b", 0, .offset = {1, 1, 0}},
      {"c", 0, .offset = {-1, 1, 0}}}},
    {"021543",
     {TORSO,
      {"a", 0, .offset = {1, 1, 0}},
      {"b", 0, .offset = {1, 1, 0.1F}},
      {"c", 0, .offset = {-1, 1, 0}}}},
    /* A limb goes on from bone to bone, wherever they are; but not to a socket. */
    {"02143", {TORSO, {"a", 1, .offset = {0, 1, 0}}, {"b", 2, .offset = {0, 0, 1}}}},
    {"02134", {TORSO, {"a", 1, .offset = {0, 1, 0}}, {"b", 2, {0, 0, 1}, LMB_JOINT_NODE}}},
    {"02134", {TORSO, {"a", 1, {0, 1, 0}, LMB_JOINT_NODE}, {"b", 2, .offset = {0, 0, 1}}}},
    {"021345",
     {TORSO,
      {"a", 1, .offset = {0, 1, 0}},
      {"b", 2, .offset = {0, 0, 1}},
      {"c", 2, .offset = {0, 0, -1}}}},
    /* Names come first, whatever numbers follow them. */
    {"021543",
     {TORSO,
      {"LeftEar_7", 0, .offset = {1, 1, 0}},
      {"a", 0, .offset = {-1, 1, 0}},
      {"RightEar_9", 0, .offset = {-1, 0.5F, 0}}}},
    /* What partners hang from. */
    {"03412",
     {{"a", .parent = -1},
      {"b", 0, .offset = {0, 1, 0}},
      {"LeftHand", 1, .offset = {1, -1, 0}},
      {"c", 0, .offset = {0, 0, 1}},
      {"RightHand", 3, .offset = {-1, 0, -1}}}},
    /* Names at different depths are believed last. */
    {"03412",
     {{"a", .parent = -1},
      {"Left1", 0, .offset = {1, 0, 0}},
      {"Left2", 1, .offset = {1, 0, 0}},
      {"Right2", 0, .offset = {-1, 0, 0}},
      {"Right1", 3, .offset = {-1, 0, 0}}}},
    {"0321",
     {{"a", .parent = -1},
      {"LeftEye", 0, .offset = {1, 0, 0}},
      {"b", 0, .offset = {0, 1, 0}},
      {"RightEye", 2, .offset = {-1, 0, 0}}}},
    /* A helper adds no depth, and is no bone's partner. */
    {"0321",
     {{"a", .parent = -1},
      {"LeftEye", 0, .offset = {1, 0, 0}},
      {"b", 0, {-1, 0, 0}, LMB_JOINT_HELPER},
      {"RightEye", .parent = 2}}},
    /* With no names, the plane that pairs the most. */
    {"03412",
     {{"a", .parent = -1},
      {"b", 0, .offset = {1, 0, 1}},
      {"c", 0, .offset = {0, 3, 1}},
      {"d", 0, .offset = {1, 0, -1}},
      {"e", 0, .offset = {0, 3.1F, -1}}}},
    /* Of planes that pair as many, the first. */
    {"0213", {{"a", .parent = -1}, ARM("b", 1), ARM("c", -1), {"d", 0, .offset = {0, 1, 0}}}},
    {"04231",
     {{"a", .parent = -1},
      ARM("b", 1),
      {"c", 0, .offset = {0, 5, 1}},
      {"d", 0, .offset = {0, 5, -1}},
      ARM("e", -1)}},
    /* The plane between two roots pairs nothing, and the search goes on below them. */
    {"021354",
     {{"a", .parent = -1},
      ARM("b", 1),
      ARM("c", -1),
      {"d", -1, .offset = {0, 5, 0}},
      {"e", 3, .offset = {1, 0, 0}},
      {"f", 3, .offset = {-1, 0, 0}}}},
    /* Roots hang from the origin. */
    {"10", {{"a", -1, .offset = {0.2F, 0.2F, 0.2F}}, {"b", -1, .offset = {-0.2F, -0.2F, -0.2F}}}},
    /* A branch is where the mean of its joints is. */
    {"03412",
     {{"a", -1, .offset = {3, 0, 0}},
      {"b", 0, .offset = {0, 1, 0}},
      {"c", 1, .offset = {1, 0, 0}},
      {"d", 0, .offset = {0, 1, 0}},
      {"e", 3, .offset = {-1, 0, 0}}}},
    /* A helper counts in its branch only at the end of it. */
    {"02143",
     {TORSO, {"a", 0, {1, 1, 0}, LMB_JOINT_HELPER}, {"b", 0, {-1, 1, 0}, LMB_JOINT_HELPER}}},
    {"02164537",
     {TORSO,
      {"a", 0, .offset = {1, 1, 0}},
      {"b", 3, .kind = LMB_JOINT_HELPER},
      {"c", .parent = 4},
      {"d", 0, .offset = {-1, 1, 0}},
      {"e", .parent = 6}}},
    /* Names that are not opposite. */
    {"02134", {TORSO, {"LeftEar", 0, .offset = {1, 1, 0}}, {"RightEye", 0, .offset = {-1, -1, 0}}}},
    {"02134", {TORSO, {"ear_1", 0, .offset = {1, 1, 0}}, {"ear_2", 0, .offset = {-1, -1, 0}}}},
    /* A joint that has a partner is no rival, and is not taken from it. */
    {"02143", {TORSO, ARM("a", 1), {"b", 0, .offset = {-1, 0, 0.1F}}}},
    {"0214356",
     {TORSO,
      {"LeftEar", 0, .offset = {1, 1, 0}},
      {"a", 0, .offset = {-1, 1, 0}},
      {"b", 0, .offset = {0, 1, 0}},
      {"RightEar", .parent = 5}}},
};

static const int *find_partners(sketch *figure) {
    const lmb_matrix *rest = lmb_rest_matrices(&figure->source, &figure->scratch);
    return lmb_find_partners(&figure->source, rest, &figure->scratch);
}

static void joints_are_paired_by_name_then_by_place(void **state) {
    (void)state;
    for (int i = 0; i < LMB_COUNT_OF(PAIRINGS); i++) {
        sketch figure;
        make_sketch(&figure, PAIRINGS[i].joints, 1);
        const lmb_source *source = &figure.source;
        const int *partners = find_partners(&figure);
        char digits[SKETCH_ROOM] = "";
        for (int joint = 0; joint < source->joint_count; joint++) {
            digits[joint] = (char)('0' + partners[joint]);
        }
        assert_string_equal(digits, PAIRINGS[i].partners);
        release_sketch(&figure);
    }
}

static lmb_symmetry find_symmetry(sketch *figure) {
    lmb_symmetry symmetry;
    assert_true(lmb_find_symmetry(&figure->source, &figure->scratch, &symmetry));
    return symmetry;
}

/* The limbs are 2 m apart along `across`, about a spine that is `offset` along it. The left arm is
 * raised by `flaw`, and the left leg lowered, so each is that far from its partner's image. */
static void make_lopsided(sketch *figure, lmb_vec3 across, float offset, float flaw) {
    const lmb_vec3 up = lmb_vec3_normalize(vec3(-across.y, across.x, 0), vec3(0, 1, 0));
    const lmb_vec3 back = lmb_vec3_scale(across, -1);
    const sketch_joint joints[] = {
        {"Spine", -1, .offset = lmb_vec3_scale(across, offset)},
        {"LeftArm", 0, .offset = lmb_vec3_add(across, lmb_vec3_scale(up, 0.1F + flaw))},
        {"RightArm", 0, .offset = lmb_vec3_add(back, lmb_vec3_scale(up, 0.1F))},
        {"LeftLeg", 0, .offset = lmb_vec3_add(across, lmb_vec3_scale(up, -0.1F - flaw))},
        {"RightLeg", 0, .offset = lmb_vec3_add(back, lmb_vec3_scale(up, -0.1F))},
        {0}};
    make_sketch(figure, joints, 1);
}

static void a_lopsided_body_has_its_mirror_on_a_near_axis(void **state) {
    (void)state;
    static const struct {
        lmb_vec3 across;
        float offset, flaw;
        lmb_plane plane;
    } cases[] = {
        /* One that is exact, to a ten-thousandth, is believed. */
        {{0.9992F, 0, 0.04F}, 0.03F, 0.00019F, {{0.9992F, 0, 0.04F}, 0.03F}},
        {{0.9992F, 0, 0.04F}, 0.03F, 0.00021F, {{1, 0, 0}, 0}},
        {{0.04F, 0, -0.9992F}, 0.03F, 0.01F, {{0, 0, -1}, 0}},
        {{0.9982F, 0, 0.06F}, 0.05F, 0.01F, {{0.9982F, 0, 0.06F}, 0.05F}},
        {{0.06F, 0, 0.9982F}, 0.05F, 0.01F, {{0.06F, 0, 0.9982F}, 0.05F}},
        /* One that is off by over 2% rests in a pose, and may be much further from the axis. */
        {{0.96F, 0, 0.28F}, 0.2F, 0.036F, {{0.96F, 0, 0.28F}, 0.2F}},
        {{0.96F, 0, 0.28F}, 0.2F, 0.04F, {{1, 0, 0}, 0}},
        {{-1, 0, 0}, 0.31F, 0.05F, {{-1, 0, 0}, 0.31F}},
        {{0.8F, 0, 0.6F}, 0, 0.05F, {{0.8F, 0, 0.6F}, 0}},
        /* The mirror is upright, unless the body lies on its side. */
        {{0.6F, 0.8F, 0}, 0, 0, {{1, 0, 0}, 0}},
        {{0.28F, 0.96F, 0}, 0, 0, {{0.28F, 0.96F, 0}, 0}},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        sketch figure;
        make_lopsided(&figure, cases[i].across, cases[i].offset, cases[i].flaw);
        const lmb_symmetry symmetry = find_symmetry(&figure);
        assert_vec3_near(symmetry.plane.normal, cases[i].plane.normal, 1e-4);
        assert_near(symmetry.plane.offset, cases[i].plane.offset, 1e-4);
        release_sketch(&figure);
    }
}

static void a_flaw_of_a_twentieth_is_warned_of(void **state) {
    (void)state;
    for (int warns = 0; warns < 2; warns++) {
        sketch figure;
        make_lopsided(&figure, vec3(1, 0, 0), 0, warns ? 0.11F : 0.09F);
        assert_true(lmb_mirror_clip(&figure.source, figure.source.clips, &figure.scratch));
        assert_string_equal(figure.warnings.text,
                            !warns ? ""
                                   : "[mirror-inexact] sketch: clip \"take\" is mirrored only "
                                     "roughly: \"LeftArm\" and \"RightArm\" are not opposite each "
                                     "other, at rest or as the skin was bound\n");
        assert_int_equal(figure.source.clips[0].track_count, 0);
        release_sketch(&figure);
    }
}

/* Between two opposite roots come one that is too near the first to give a plane, one with another
 * branch, and a crowd that is no image of either. */
static void the_search_ends_after_32_planes_and_512_siblings(void **state) {
    (void)state;
    static const struct {
        int crowd;
        bool is_named, is_paired;
    } cases[] = {{31, false, true}, {32, false, false}, {508, true, true}, {509, true, false}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const sketch_joint joints[] = {
            {cases[i].is_named ? "LeftEar_1" : "a", -1, .offset = {1, 0, 0}},
            {"b", -1, .offset = {0.99F, 0, 0}},
            {"c", -1, .offset = {0, 3, 0}},
            {"d", .parent = 2},
            {0}};
        sketch figure;
        make_sketch(&figure, joints, 1);
        add_bones(&figure, cases[i].crowd, -1, vec3(0, 0, 5));
        add_bones(&figure, 1, -1, vec3(-1, 0, 0));
        const int last = figure.source.joint_count - 1;
        figure.source.joints[last].name = cases[i].is_named ? "RightEar_2" : "e";
        assert_int_equal(find_partners(&figure)[0], cases[i].is_paired ? last : 0);
        release_sketch(&figure);
    }
}

static void the_plane_lies_between_partners_or_else_at_x_0(void **state) {
    (void)state;
    static const sketch_joint joints[] = {
        {"a", -1, .offset = {1, 2, 3.25F}}, {"b", -1, .offset = {1, 2, 2.75F}}, {0}};
    sketch figure;
    make_sketch(&figure, joints, 1);
    const lmb_matrix *rest = lmb_rest_matrices(&figure.source, &figure.scratch);
    lmb_plane plane;
    assert_true(lmb_fit_plane(&figure.source, rest, (int[]){1, 0}, &plane));
    assert_vec3_near(plane.normal, vec3(0, 0, 1), 0);
    assert_near(plane.offset, 3, 0);
    assert_false(lmb_fit_plane(&figure.source, rest, (int[]){0, 1}, &plane));
    assert_vec3_near(plane.normal, vec3(1, 0, 0), 0);
    assert_near(plane.offset, 0, 0);
    release_sketch(&figure);
}

/* The limbs are 2 m apart along (0.6, 0.8, 0). The body turns about the point of its plane that is
 * nearest to the joint above them, or else to the origin, and that point then moves onto x = 0. */
static void a_body_that_leans_is_stood_upright_and_props_stay(void **state) {
    (void)state;
    static const struct {
        sketch_joint joints[6];
        lmb_vec3 places[5];
    } cases[] = {
        {{{"Spine", -1, .offset = {0.5F, 1.4F, 1}},
          {"LeftArm", 0, .offset = {0.3F, 0.4F, -1}},
          {"RightArm", 0, .offset = {-0.9F, -1.2F, -1}},
          {"lamp", -1, {5, 0, 0}, LMB_JOINT_NODE},
          {"shade", 3, {0, 1, 0}, LMB_JOINT_NODE}},
         {{0.5F, 1, 1}, {1, 1, 0}, {-1, 1, 0}, {5, 0, 0}, {5, 1, 0}}},
        {{{"lamp", -1, {5, 0, 0}, LMB_JOINT_NODE},
          {"Spine", -1, .offset = {0.2F, 1, 0}},
          {"LeftArm", 1, .offset = {0.6F, 0.8F, 0}},
          {"RightArm", 1, .offset = {-0.6F, -0.8F, 0}}},
         {{5, 0, 0}, {0, 1, 0}, {1, 1, 0}, {-1, 1, 0}}},
        {{{"LeftFoot", -1, .offset = {0.8F, 0.9F, 0}},
          {"RightFoot", -1, .offset = {-0.4F, -0.7F, 0}}},
         {{1, 0.06F, 0}, {-1, 0.06F, 0}}},
        {{{"LeftFoot", -1, .offset = {0, 0.9F, 0.8F}},
          {"RightFoot", -1, .offset = {0, -0.7F, -0.4F}}},
         {{0, 0.06F, 1}, {0, 0.06F, -1}}},
        /* One that is lopsided and a little aside has x = 0 for its own plane, and stays. */
        {{{"Spine", -1, .offset = {0.03F, 0, 0}},
          {"LeftArm", 0, .offset = {1, 0.11F, 0}},
          {"RightArm", 0, .offset = {-1, 0.1F, 0}},
          {"LeftLeg", 0, .offset = {1, -0.11F, 0}},
          {"RightLeg", 0, .offset = {-1, -0.1F, 0}}},
         {{0.03F, 0, 0},
          {1.03F, 0.11F, 0},
          {-0.97F, 0.1F, 0},
          {1.03F, -0.11F, 0},
          {-0.97F, -0.1F, 0}}},
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        sketch figure;
        make_sketch(&figure, cases[i].joints, 1);
        const lmb_symmetry symmetry = find_symmetry(&figure);
        for (int joint = 0; joint < figure.source.joint_count; joint++) {
            assert_vec3_near(lmb_matrix_column(&symmetry.model_from_joint[joint], 3),
                             cases[i].places[joint], 1e-5);
        }
        release_sketch(&figure);
    }
}

static void the_first_joint_is_measured_too(void **state) {
    (void)state;
    static const sketch_joint joints[] = {{"LeftFoot", -1, .offset = {1, 0.125F, 0}},
                                          {"RightFoot", -1, .offset = {-1, 0, 0}},
                                          {"LeftHand", -1, .offset = {1, 0.875F, 0}},
                                          {"RightHand", -1, .offset = {-1, 1, 0}},
                                          {0}};
    sketch figure;
    make_sketch(&figure, joints, 1);
    const lmb_symmetry symmetry = find_symmetry(&figure);
    assert_int_equal(symmetry.worst_joint, 0);
    assert_near(symmetry.worst_share, 0.125 / 2, 1e-6);
    release_sketch(&figure);
}

static void a_joint_that_is_scaled_to_nothing_keeps_its_rotation(void **state) {
    (void)state;
    static const sketch_joint joints[] = {TORSO, {0}};
    sketch figure;
    make_sketch(&figure, joints, 1);
    const lmb_transform hidden = {{1, 0, 0}, {0.6F, 0, 0, 0.8F}, {0, 0, 0}};
    figure.source.joints[1].rest = hidden;
    assert_memory_equal(&find_symmetry(&figure).locals[1], &hidden, sizeof hidden);
    release_sketch(&figure);
}

static void the_bind_pose_wins_a_draw(void **state) {
    (void)state;
    sketch figure;
    make_sketch(&figure, BIPED, 1);
    add_triangle(&figure);
    figure.source.joints[1].rest.translation.x = 2;
    figure.source.joints[2].rest.translation.x = -2;
    assert_vec3_near(find_symmetry(&figure).locals[1].translation, vec3(1, -1, 0), 1e-6);
    release_sketch(&figure);
}

static void a_pair_that_moves_no_skin_is_measured_only_if_none_does(void **state) {
    (void)state;
    static const sketch_joint joints[] = {
        TORSO, {"LeftEar", 0, .offset = {1, 1, 0}}, {"RightEar", 0, .offset = {-1, -1, 0}}, {0}};
    sketch figure;
    make_sketch(&figure, joints, 1);
    for (int joint = 0; joint < 5; joint++) {
        hang_triangle(&figure, joint);
        const bool has_only_arms = joint == 2 || joint == 3;
        assert_int_equal(find_symmetry(&figure).worst_share < 1e-6F, has_only_arms);
    }
    release_sketch(&figure);
}

/* The right arm's axes are the left's in each order, a little askew. */
static void a_scale_follows_the_nearest_axes_of_the_other_side(void **state) {
    (void)state;
    static const sketch_joint joints[] = {TORSO, {0}};
    static const lmb_vec3 axes[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    const lmb_vec3 scale = {2, 3, 5};
    for (int i = 0; i < 6; i++) {
        const lmb_vec3 x = axes[i % 3];
        const lmb_vec3 y = axes[(i + 1 + i / 3) % 3];
        const lmb_vec3 z = lmb_vec3_cross(x, y);
        sketch figure;
        lmb_source_clip *clip = make_sketch(&figure, joints, 1);
        figure.source.joints[2].rest.rotation = lmb_quat_mul(
            lmb_quat_from_axes(x, y, z), lmb_quat_from_axis_angle(vec3(0.48F, 0.6F, 0.64F), 0.3F));
        add_keys(&figure, 1, LMB_CHANNEL_SCALE, 1, (float[]){0}, &scale);
        assert_true(lmb_mirror_clip(&figure.source, clip, &figure.scratch));
        const lmb_curve mirrored = lmb_find_curve(&figure.source, clip, 2, LMB_CHANNEL_SCALE);
        assert_vec3_near(
            *(const lmb_vec3 *)mirrored.values,
            vec3(lmb_vec3_dot(x, scale), lmb_vec3_dot(y, scale), fabsf(lmb_vec3_dot(z, scale))), 0);
        release_sketch(&figure);
    }
}

static void scales_keep_their_proportion_unless_that_is_rounding_or_endless(void **state) {
    (void)state;
    static const sketch_joint joints[] = {TORSO, {0}};
    static const struct {
        float left, right, ratio;
    } cases[] = {{1, 2, 2}, {0, 1, 1}, {1, 1.000008F, 1}, {1, 1.000012F, 1.000012F}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        sketch figure;
        make_sketch(&figure, joints, 1);
        figure.source.joints[1].rest.scale.y = cases[i].left;
        figure.source.joints[2].rest.scale.y = cases[i].right;
        const lmb_symmetry symmetry = find_symmetry(&figure);
        const lmb_mirror_record right =
            lmb_map_mirror(&figure.source, &symmetry, &figure.scratch)[2];
        assert_vec3_near(right.scale_ratios, vec3(1, cases[i].ratio, 1), 1e-6);
        assert_memory_equal(right.scale_axes, "\0\1\2", 3);
        release_sketch(&figure);
    }
}

static void a_channel_is_lopsided_at_rest_by_over_a_hundred_thousandth(void **state) {
    (void)state;
    static const sketch_joint joints[] = {
        {"Spine", .parent = -1}, ARM("LeftArm", 10), ARM("RightArm", -10), {0}};
    for (int i = 0; i < 8; i++) {
        sketch figure;
        make_sketch(&figure, joints, 1);
        const lmb_symmetry symmetry = find_symmetry(&figure);
        /* That is of the two lengths together. */
        lmb_transform *rest = &figure.source.joints[1].rest;
        rest->translation.y = i & 1 ? 22e-5F : 18e-5F;
        rest->rotation.x = i & 2 ? 6e-6F : 4e-6F;
        rest->scale.z += i & 4 ? 4e-5F : 3e-5F;
        const lmb_mirror_record *records =
            lmb_map_mirror(&figure.source, &symmetry, &figure.scratch);
        assert_int_equal(records[0].moved_at_rest, 0);
        assert_int_equal(records[1].moved_at_rest, i);
        assert_int_equal(records[2].moved_at_rest, i);
        release_sketch(&figure);
    }
}

static lmb_vec3 without(lmb_vec3 v, lmb_vec3 axis) {
    return lmb_vec3_sub(v, lmb_vec3_scale(axis, lmb_vec3_dot(v, axis)));
}

static void a_t_pose_centres_the_trunk_and_squares_sides_within_35_degrees(void **state) {
    (void)state;
    static const sketch_joint joints[] = {{"root", -1, .offset = {1, 2, 3}},
                                          {"base", 0, .offset = {3, 1, 2}},
                                          {"node", 1, {0.25F, 0.5F, 1}, LMB_JOINT_NODE},
                                          {"hips", 2, .offset = {0.5F, 1, 2}},
                                          {"left", .parent = -1},
                                          {"right", .parent = -1},
                                          {"prop", .parent = -1},
                                          {0}};
    static const int partners[] = {0, 1, 2, 3, 5, 4, 6};
    test_random random = {1};
    for (int degrees = 34; degrees <= 36; degrees += 2) {
        sketch figure;
        make_sketch(&figure, joints, 1);
        figure.source.joints[0].kind = degrees < 35 ? LMB_JOINT_BONE : LMB_JOINT_NODE;
        const lmb_quat none = LMB_QUAT_IDENTITY;
        const lmb_quat askew =
            lmb_quat_from_axis_angle(vec3(0.6F, 0.8F, 0), (float)degrees * LMB_PI / 180);
        const lmb_quat stage = random_quat(&random);
        lmb_quat frames[] = {none, none, none, none, none, lmb_quat_inverse(askew), none};
        lmb_body body = {.record.model_from_stage = stage, .frames = frames};
        body.record.roles.joints[LMB_ROLE_HIPS] = 3;
        assert_true(lmb_find_topology(&figure.scratch, &figure.source, &body.topology));
        const lmb_matrix *pose = lmb_make_t_pose(&body, partners, &figure.scratch);
        const lmb_vec3 left = lmb_quat_rotate(stage, vec3(1, 0, 0));
        const lmb_quat rotations[] = {
            none, none, none, stage, stage, degrees < 35 ? stage : lmb_quat_mul(stage, askew),
            none};
        lmb_vec3 place = {0, 0, 0};
        for (int i = 0; i < 4; i++) {
            const bool is_node = figure.source.joints[i].kind == LMB_JOINT_NODE;
            place =
                lmb_vec3_add(place, is_node ? joints[i].offset : without(joints[i].offset, left));
            assert_vec3_near(lmb_matrix_column(&pose[i], 3), place, 1e-5);
        }
        for (int i = 0; i < LMB_COUNT_OF(rotations); i++) {
            assert_near(lmb_quat_angle(lmb_transform_from_matrix(&pose[i]).rotation, rotations[i]),
                        0, 1e-5);
        }
        release_sketch(&figure);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(joints_are_paired_by_name_then_by_place),
        cmocka_unit_test(a_lopsided_body_has_its_mirror_on_a_near_axis),
        cmocka_unit_test(a_flaw_of_a_twentieth_is_warned_of),
        cmocka_unit_test(the_search_ends_after_32_planes_and_512_siblings),
        cmocka_unit_test(the_plane_lies_between_partners_or_else_at_x_0),
        cmocka_unit_test(a_body_that_leans_is_stood_upright_and_props_stay),
        cmocka_unit_test(the_first_joint_is_measured_too),
        cmocka_unit_test(a_joint_that_is_scaled_to_nothing_keeps_its_rotation),
        cmocka_unit_test(the_bind_pose_wins_a_draw),
        cmocka_unit_test(a_pair_that_moves_no_skin_is_measured_only_if_none_does),
        cmocka_unit_test(a_scale_follows_the_nearest_axes_of_the_other_side),
        cmocka_unit_test(scales_keep_their_proportion_unless_that_is_rounding_or_endless),
        cmocka_unit_test(a_channel_is_lopsided_at_rest_by_over_a_hundred_thousandth),
        cmocka_unit_test(a_t_pose_centres_the_trunk_and_squares_sides_within_35_degrees),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
