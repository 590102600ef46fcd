/* How joints are paired and the mirror is placed, each rule tried on both sides of its limit. */
#include "sketch.h"
#include "source/edit/mirror.h"
#include "source/edit/partners.h"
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
};

static void joints_are_paired_by_name_then_by_place(void **state) {
    (void)state;
    for (int i = 0; i < LMB_COUNT_OF(PAIRINGS); i++) {
        sketch figure;
        make_sketch(&figure, PAIRINGS[i].joints, 1);
        const lmb_source *source = &figure.source;
        const int *partners =
            lmb_find_partners(source, lmb_rest_matrices(source, &figure.scratch), &figure.scratch);
        char digits[SKETCH_ROOM] = "";
        for (int joint = 0; joint < source->joint_count; joint++) {
            digits[joint] = (char)('0' + partners[joint]);
        }
        assert_string_equal(digits, PAIRINGS[i].partners);
        release_sketch(&figure);
    }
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
        lmb_symmetry symmetry;
        assert_true(lmb_find_symmetry(&figure.source, &figure.scratch, &symmetry));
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

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(joints_are_paired_by_name_then_by_place),
        cmocka_unit_test(a_lopsided_body_has_its_mirror_on_a_near_axis),
        cmocka_unit_test(a_flaw_of_a_twentieth_is_warned_of),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
