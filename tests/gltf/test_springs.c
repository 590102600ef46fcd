/* The records that VRM's springs and colliders are read into. They name node n as n + 1. */
#include "gltf/builder.h"
#include "gltf/checks.h"

#include "formats/gltf/losses.h"
#include "source/edit/scale.h"

#include <stdio.h>

#define STRAND "'joints':[{'node':1},{'node':2}]"
#define BALL "{'node':0,'shape':{'sphere':{'radius':1}}}"

/* Node 0 doubles all below it. Node 1 has two children, 2 and 3, and 4 lies where 3 does. */
static lmb_spring_records read_springs(test_source *test, const char *extension) {
    char json[8000];
    snprintf(
        json, sizeof json,
        "{'asset':{'version':'2.0'},'nodes':[{'scale':[2,2,2],'children':[1]},{'children':[2,3]},"
        "{'translation':[0.5,0,0]},{'translation':[0,1,0],'children':[4]},{}],"
        "'extensionsUsed':['VRMC_springBone'],'extensions':{%s}}",
        extension);
    return read_source(test, save_json("hair.gltf", json))->springs;
}

/* With a drag d, VRM's step has the mass 1 - d / 2, and at 60 steps a second a force f accelerates
 * it by 60 f / mass. The first bone is 1 m long. */
static void settings_become_a_frequency_a_drag_and_a_gravity(void **state) {
    (void)state;
    test_source test;
    const lmb_spring_records read = read_springs(
        &test,
        "'VRMC_springBone':{'springs':[{'center':0,'joints':[{'node':1,'dragForce':1,"
        "'stiffness':3,'hitRadius':0.25,'gravityPower':0.5,'gravityDir':[1,2,3]},{'node':2}]},"
        "{'joints':[{'node':0,'gravityPower':1,'gravityDir':[1,2,'x'],'hitRadius':-1},"
        "{'node':3},{'node':4}]},{" STRAND "}]}");
    assert_int_equal(read.spring_count, 2);
    const lmb_spring_record *first = &read.springs[0];
    assert_true(first->joint == 2 && first->tail == 3 && first->centre == 1);
    assert_near(first->frequency, sqrt(120 * 3) / (2 * (double)LMB_PI), 1e-5);
    assert_near(first->drag, 120, 1e-4);
    assert_near(first->radius, 0.25, 0);
    assert_vec3_near(first->gravity, vec3(60, 120, 180), 1e-4);
    const lmb_spring_record *usual = &read.springs[1];
    assert_true(usual->centre == 0 && usual->radius == 0);
    assert_near(usual->frequency, sqrt(80 / 2.0) / (2 * (double)LMB_PI), 1e-5);
    assert_near(usual->drag, 40, 1e-4);
    assert_vec3_near(usual->gravity, vec3(0, -80, 0), 1e-4);
    assert_int_equal(test.warnings.count, 0);
    lmb_source_release(&test.source);
}

static void each_collider_that_a_spring_meets_is_kept_once(void **state) {
    (void)state;
    test_source test;
    const lmb_spring_records read = read_springs(
        &test, "'VRMC_springBone':{'colliders':[" BALL ","
               "{'node':1,'shape':{'capsule':{'offset':[1,2,3],'tail':[4,5,6],'radius':0.5}}},"
               "{'node':2,'shape':{'sphere':{'offset':[7,8,9],'tail':[1e9,0,0],'radius':-1}}}],"
               "'colliderGroups':[{'colliders':[2]},{'colliders':[1,2]}],'springs':["
               "{'colliderGroups':[0]," STRAND
               "},{'colliderGroups':[0,1],'joints':[{'node':0},{'node':3}]}]}");
    static const lmb_collider_record expected[] = {{3, {7, 8, 9}, {7, 8, 9}, 0},
                                                   {2, {1, 2, 3}, {4, 5, 6}, 1}};
    assert_int_equal(read.collider_count, 2);
    assert_memory_equal(read.colliders, expected, sizeof expected);
    assert_true(read.springs[0].colliders[0] == 1 && read.springs[1].colliders[0] == 3);
    assert_int_equal(test.warnings.count, 0);
    lmb_source_release(&test.source);
}

/* A tip goes on for 7 cm, which is 3.5 cm in its doubled space. A node with no length is still. */
static void in_version_0_every_branch_swings(void **state) {
    (void)state;
    test_source test;
    const lmb_spring_records read =
        read_springs(&test, "'VRM':{'secondaryAnimation':{'boneGroups':[{'bones':[1,-1,1],"
                            "'stiffiness':1e9,'gravityPower':1,'gravityDir':{'x':1,'z':2}}]}}");
    assert_int_equal(read.spring_count, 2);
    assert_true(read.springs[0].joint == 2 && read.springs[0].tail == 3);
    assert_vec3_near(read.springs[0].tail_offset, vec3(0, 0, 0), 0);
    assert_near(read.springs[0].frequency, 30, 0);
    assert_vec3_near(read.springs[0].gravity, vec3(80, 0, 160), 1e-4);
    assert_true(read.springs[1].joint == 3 && read.springs[1].tail == 3);
    assert_vec3_near(read.springs[1].tail_offset, vec3(0.035F, 0, 0), 1e-7);
    assert_int_equal(test.warnings.count, 0);
    lmb_source_release(&test.source);
}

static void what_is_not_there_or_not_read_is_warned_of(void **state) {
    (void)state;
#define MEETS(collider, item, group)                                                               \
    "'VRMC_springBone':{'colliders':[" collider "],'colliderGroups':[{'colliders':[" item "]}],"   \
    "'springs':[{'colliderGroups':[" group "]," STRAND "}]}"
    static const struct {
        const char *extension, *warning;
        int collider_count;
    } cases[] = {
        {MEETS(BALL, "0", "1"), "does not exist", 0},
        {MEETS(BALL, "1", "0"), "does not exist", 0},
        {MEETS(BALL, "0.5", "0"), "does not exist", 0},
        {MEETS("{'node':5}", "0", "0"), "does not exist", 0},
        {"'VRMC_springBone':{'springs':[{'joints':[{'node':-2},{'node':1}]}]}", "not exist", 0},
        {MEETS("{'node':0,'extensions':{'VRMC_springBone_extended_collider':{}}}", "0", "0"),
         "stand in for VRM's planes", 1}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        test_source test;
        assert_int_equal(read_springs(&test, cases[i].extension).collider_count,
                         cases[i].collider_count);
        assert_int_equal(test.warnings.count, 1);
        assert_contains(test.warnings.text, cases[i].warning);
        lmb_source_release(&test.source);
    }
}

static void a_spring_meets_up_to_64_colliders(void **state) {
    (void)state;
    for (int count = 64; count <= 66; count++) {
        lmb_buffer json = {0};
        lmb_buffer_text(&json,
                        "'VRM':{'secondaryAnimation':{'boneGroups':[{'bones':[2],"
                        "'colliderGroups':[0]}],'colliderGroups':[{'node':0,'colliders':[{}");
        for (int i = 1; i < count; i++) {
            lmb_buffer_text(&json, ",{}");
        }
        lmb_buffer_append(&json, "]}]}}", sizeof "]}]}}");
        test_source test;
        const lmb_spring_records read = read_springs(&test, (const char *)json.data);
        assert_int_equal(read.collider_count, 64);
        assert_true(read.springs->colliders[0] == ~0U && read.springs->colliders[1] == ~0U);
        assert_int_equal(test.warnings.count, count > 64);
        lmb_source_release(&test.source);
        lmb_buffer_release(&json);
    }
}

/* A figure of twice the size swings at the same rate, and so falls twice as far. */
static void scaled_springs_swing_as_they_did(void **state) {
    (void)state;
    static const char *const versions[] = {"'VRMC_springBone':{'springs':[{'joints':[{'node':1,'"
                                           "stiffness':3,'gravityPower':0.5},{'node':2}]}]}",
                                           "'VRM':{'secondaryAnimation':{'boneGroups':[{'bones':[1]"
                                           ",'stiffiness':3,'gravityPower':0.5}]}}"};
    for (int i = 0; i < LMB_COUNT_OF(versions); i++) {
        test_source before;
        test_source after;
        const lmb_spring_record old = *read_springs(&before, versions[i]).springs;
        assert_true(lmb_scale_lengths(&before.source, 2, &before.source.arena));
        const lmb_spring_record *scaled =
            read_source(&after, write_glb(&before.source))->springs.springs;
        assert_near(scaled->frequency, old.frequency, 1e-5);
        assert_vec3_near(scaled->gravity, lmb_vec3_scale(old.gravity, 2), 1e-4);
        lmb_source_release(&before.source);
        lmb_source_release(&after.source);
    }
}

static void only_a_format_without_springs_is_said_to_lose_them(void **state) {
    (void)state;
    test_source test;
    read_springs(&test, "'VRMC_springBone':{'springs':[{" STRAND "}]}");
    assert_true(lmb_warn_of_glb_only(&test.source, ".limber"));
    assert_int_equal(test.warnings.count, 0);
    assert_true(lmb_warn_of_glb_only(&test.source, ".m3d"));
    assert_contains(test.warnings.text, "left out: VRMC_springBone");
    lmb_source_release(&test.source);
}

/* The nodes are in no scene, so they stay only because the springs name them. */
static lmb_spring_records read_loose(test_source *test, const char *extension) {
    return read_gltf_alone(test, save_formatted(&(gltf_builder){0},
                                                "'scenes':[{'nodes':[3]}],'nodes':[{},{'children':["
                                                "2]},{'translation':[1,0,0]},{}],'extensions':{%s}",
                                                extension))
        ->springs;
}

static void what_a_collider_leaves_out_or_misshapes_is_zero(void **state) {
    (void)state;
#define OLD_COLLIDER(members)                                                                      \
    "'VRM':{'secondaryAnimation':{'boneGroups':[{'bones':[1],'colliderGroups':[0]}],'"             \
    "colliderGroups':[{'node':0,'colliders':[{" members "}]}]}}"
    static const struct {
        const char *extension;
        lmb_vec3 offset;
    } cases[] = {
        {OLD_COLLIDER(""), {0, 0, 0}},
        {OLD_COLLIDER("'offset':{'y':2}"), {0, 2, 0}},
        {OLD_COLLIDER("'offset':[1,2,3]"), {1, 2, -3}},
        {MEETS("{'node':0,'shape':{'sphere':{'offset':{'x':1,'y':2,'z':3}}}}", "0", "0"),
         {0, 0, 0}},
        {MEETS("{'node':0,'shape':{'sphere':{'offset':[1,2,3,4]}}}", "0", "0"), {0, 0, 0}}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        test_source test;
        const lmb_spring_records read = read_loose(&test, cases[i].extension);
        assert_vec3_near(read.colliders->from, cases[i].offset, 0);
        assert_near(read.colliders->radius, 0, 0);
        assert_int_equal(read.springs->follows_parent, 1);
        assert_true(!test.source.joints[0].is_scenery && !test.source.joints[2].is_scenery);
        lmb_source_release(&test.source);
    }
}

/* The first spring meets colliders 0 and 1, and the second those of the case's group. */
static void a_spring_meets_just_the_colliders_that_it_names(void **state) {
    (void)state;
    static const struct {
        const char *groups;
        uint32_t bits;
    } cases[] = {{"[]", 0},  {"{'a':0}", 0}, {"[0]", 3}, {"[1]", 2},
                 {"[2]", 0}, {"[3]", 0},     {"[9]", 0}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        char extension[600];
        snprintf(extension, sizeof extension,
                 "'VRMC_springBone':{'colliders':[" BALL "," BALL
                 ",{'node':9}],'colliderGroups':[{'colliders':[0,1]},"
                 "{'colliders':[1]},{'colliders':[2,2]},{'colliders':[9]}],'springs':[{'"
                 "colliderGroups':[0]," STRAND "},"
                 "{'colliderGroups':%s,'joints':[{'node':0},{'node':2}]}]}",
                 cases[i].groups);
        test_source test;
        const lmb_spring_records read = read_loose(&test, extension);
        assert_int_equal(read.collider_count, 2);
        assert_int_equal(read.springs[1].colliders[0], cases[i].bits);
        lmb_source_release(&test.source);
    }
}

static void a_group_that_two_springs_meet_is_read_once(void **state) {
    (void)state;
    test_source test;
    const lmb_spring_records read = read_loose(
        &test,
        "'VRM':{'secondaryAnimation':{'colliderGroups':[{'node':0,'colliders':[{}]}],'boneGroups':["
        "{'bones':[2],'colliderGroups':[0]},{'bones':[1],'colliderGroups':[0]}]}}");
    assert_true(read.collider_count == 1 && read.spring_count == 2);
    assert_true(read.springs[0].colliders[0] == 1 && read.springs[1].colliders[0] == 1);
    lmb_source_release(&test.source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(settings_become_a_frequency_a_drag_and_a_gravity),
        cmocka_unit_test(each_collider_that_a_spring_meets_is_kept_once),
        cmocka_unit_test(in_version_0_every_branch_swings),
        cmocka_unit_test(what_is_not_there_or_not_read_is_warned_of),
        cmocka_unit_test(a_spring_meets_up_to_64_colliders),
        cmocka_unit_test(scaled_springs_swing_as_they_did),
        cmocka_unit_test(only_a_format_without_springs_is_said_to_lose_them),
        cmocka_unit_test(what_a_collider_leaves_out_or_misshapes_is_zero),
        cmocka_unit_test(a_spring_meets_just_the_colliders_that_it_names),
        cmocka_unit_test(a_group_that_two_springs_meet_is_read_once),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
