/* Springs that are read from a VRM file, against the specification's own step. */
#include "creature.h"

#include "limber/edit.h"

#include <stdio.h>
#include <string.h>

enum {
    LINKS = 3,
    MOST_FLOATS = 128
};

static const float LINK_METRES = 0.1F;

/* A strand of three links that sticks out along +X from a body, which also has a ball. */
static const char NODES[] = "'asset':{'version':'2.0'},'scenes':[{'nodes':[4]}],'nodes':["
                            "{'name':'a','translation':[0,1,0],'children':[1]},"
                            "{'name':'b','translation':[0.1,0,0],'children':[2]},"
                            "{'name':'c','translation':[0.1,0,0],'children':[3]},"
                            "{'name':'d','translation':[0.1,0,0]},{'name':'body','children':[0]}]";

#define JOINT(node) "{'node':" #node ",'stiffness':0.8,'dragForce':0.4,'gravityPower':0.3}"
#define STRAND "'joints':[" JOINT(0) "," JOINT(1) "," JOINT(2) "," JOINT(3) "]"

static void count_warning(void *count, const char *message) {
    (void)message;
    ++*(int *)count;
}

static lmb_source *open_vrm(const char *extension, void *warnings) {
    char text[2048];
    snprintf(text, sizeof text, "{%s,'extensions':{%s}}", NODES, extension);
    for (char *at = strchr(text, '\''); at; at = strchr(at, '\'')) {
        *at = '"';
    }
    const lmb_import_desc desc = {.warn = warnings ? count_warning : NULL, .context = warnings};
    lmb_source *source = lmb_source_open_memory(text, strlen(text), "hair.gltf", &desc, NULL);
    assert_non_null(source);
    return source;
}

static lmb_model *cook(lmb_source *source) {
    lmb_model *model = lmb_source_cook(source, NULL, NULL);
    assert_non_null(model);
    lmb_source_destroy(source);
    return model;
}

/* Where a joint is in the world, after the body has gone along +Z at a steady speed. */
static lmb_vec3 swing(const lmb_model *model, const char *joint, float speed, int frames,
                      float rate) {
    lmb_springs *springs = lmb_springs_create(model, NULL, NULL);
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    float state[MOST_FLOATS] = {0};
    assert_in_range(lmb_springs_state_floats(springs), 1, MOST_FLOATS);
    lmb_movement place = {0};
    for (int frame = 0; frame <= frames; frame++) {
        place.translation.z = speed * (float)frame / rate;
        lmb_pose_reset(pose);
        assert_true(lmb_springs_apply(springs, pose, place, state, 1 / rate));
    }
    const lmb_vec3 position = joint_position(pose, lmb_model_find_joint(model, joint));
    lmb_pose_destroy(pose);
    lmb_springs_destroy(springs);
    return lmb_vec3_add(position, place.translation);
}

/* The tip by VRM's Verlet step, at 60 frames a second. */
static lmb_vec3 swing_as_specified(float speed, int frames) {
    lmb_vec3 tails[LINKS];
    lmb_vec3 before[LINKS];
    for (int i = 0; i < LINKS; i++) {
        tails[i] = before[i] = vec3(LINK_METRES * (float)(i + 1), 1, 0);
    }
    for (int frame = 1; frame <= frames; frame++) {
        lmb_vec3 head = {0, 1, speed * (float)frame / 60};
        lmb_vec3 axis = {1, 0, 0};
        for (int i = 0; i < LINKS; i++) {
            const lmb_vec3 inertia = lmb_vec3_scale(lmb_vec3_sub(tails[i], before[i]), 1 - 0.4F);
            const lmb_vec3 force = lmb_vec3_add(lmb_vec3_scale(axis, 0.8F), vec3(0, -0.3F, 0));
            const lmb_vec3 next =
                lmb_vec3_add(lmb_vec3_add(tails[i], inertia), lmb_vec3_scale(force, 1.0F / 60));
            axis = lmb_vec3_normalize(lmb_vec3_sub(next, head), axis);
            before[i] = tails[i];
            head = tails[i] = lmb_vec3_add(head, lmb_vec3_scale(axis, LINK_METRES));
        }
    }
    return tails[LINKS - 1];
}

static void a_strand_moves_as_the_specification_says_at_any_frame_rate(void **state) {
    (void)state;
    lmb_model *model = cook(open_vrm("'VRMC_springBone':{'springs':[{" STRAND "}]}", NULL));
    assert_true(lmb_model_describe(model).has_springs);
    for (int frames = 6; frames <= 384; frames *= 2) {
        for (int speed = 0; speed < 2; speed++) {
            const lmb_vec3 expected = swing_as_specified((float)speed, frames);
            /* VRM's steps are long, so the first swing after a jolt is only roughly the same. */
            const double reach = frames < 48 ? 0.04 : 1e-4;
            assert_vec3_near(swing(model, "d", (float)speed, frames, 60), expected, reach);
            assert_vec3_near(swing(model, "d", (float)speed, frames / 2, 30), expected, reach);
        }
    }
    lmb_model_destroy(model);
}

static void the_motion_of_a_centre_is_not_felt(void **state) {
    (void)state;
    lmb_model *model =
        cook(open_vrm("'VRMC_springBone':{'springs':[{'center':4," STRAND "}]}", NULL));
    const lmb_vec3 still = swing(model, "d", 0, 30, 60);
    assert_vec3_near(swing(model, "d", 4, 30, 60), lmb_vec3_add(still, vec3(0, 0, 2)), 1e-3);
    lmb_model_destroy(model);
}

/* The ball is under the strand, and a little towards -Z, which VRM 0 writes as +Z. */
static void version_0_swings_whole_branches_onto_its_colliders(void **state) {
    (void)state;
    lmb_source *source = open_vrm(
        "'VRM':{'secondaryAnimation':{'boneGroups':[{'stiffiness':0.8,'dragForce':0.4,'center':-1,"
        "'gravityPower':0.3,'gravityDir':{'x':0,'y':-1,'z':0},'hitRadius':0.02,'bones':[0],"
        "'colliderGroups':[0]}],'colliderGroups':[{'node':4,'colliders':["
        "{'offset':{'x':0.1,'y':0.5,'z':0.01},'radius':0.47}]}]}}",
        NULL);
    lmb_model *first = cook(source);

    /* They last through an edit of the cooked file. */
    size_t size = 0;
    const void *bytes = lmb_model_bytes(first, &size);
    source = lmb_source_open_memory(bytes, size, NULL, NULL, NULL);
    assert_true(lmb_edit_scale(source, 2, NULL));
    lmb_model *doubled = cook(source);
    for (int scale = 1; scale <= 2; scale++) {
        const lmb_vec3 joint =
            lmb_vec3_scale(swing(scale == 1 ? first : doubled, "b", 0, 200, 60), 1 / (float)scale);
        assert_near(lmb_vec3_distance(joint, vec3(0.1F, 0.5F, -0.01F)), 0.49, 1e-3);
        assert_true(joint.z > 0);
    }
    lmb_model_destroy(first);
    lmb_model_destroy(doubled);
}

static void faults_are_warnings(void **state) {
    (void)state;
    static const char *const cases[] = {
        "'VRMC_springBone':{'springs':[{'joints':[{'node':0},{'node':77}]}]}",
        "'VRMC_springBone':{'springs':[{'joints':[{'node':2},{'node':0}]}]}",
        "'VRMC_springBone':{'springs':[{'joints':[{'node':0,'gravityPower':1e30},{'node':1}]}]}",
    };
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        int warnings = 0;
        lmb_model *model = cook(open_vrm(cases[i], &warnings));
        lmb_error error;
        assert_int_equal(warnings, 1);
        assert_false(lmb_model_describe(model).has_springs);
        assert_fails(lmb_springs_create(model, NULL, &error), &error, LMB_ERROR_ARGUMENT,
                     "a model that has springs");
        lmb_model_destroy(model);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_strand_moves_as_the_specification_says_at_any_frame_rate),
        cmocka_unit_test(the_motion_of_a_centre_is_not_felt),
        cmocka_unit_test(version_0_swings_whole_branches_onto_its_colliders),
        cmocka_unit_test(faults_are_warnings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
