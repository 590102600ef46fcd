/* Animals are found by their shape, and retargeted by chains. */
#include "humanoid/retargeting.h"

#include "source/repair.h"
#include "source/retarget/clip_import.h"
#include "support/mappings.h"

#include <stdio.h>

static const lmb_vec3 X = {1, 0, 0};
static const lmb_vec3 Y = {0, 1, 0};

typedef struct build {
    int leg_pairs;
    float leg_height, length;
    int spine_joints, tail_joints;
    bool has_wings;
    int quarter_turns; /* about Y */
} build;

static const char *name_of(lmb_source *source, const char *part, int first, int second) {
    char text[32];
    snprintf(text, sizeof text, "%s %d %d", part, first, second);
    return lmb_arena_string(&source->arena, text, strlen(text));
}

/* Returns the last joint's name. Each of its bones is `step`, and every other one is bent aside. */
static const char *add_chain(lmb_source *source, const char *parent, const char *part, int number,
                             int count, lmb_vec3 start, lmb_vec3 step, lmb_vec3 bend) {
    for (int i = 0; i < count; i++) {
        const char *name = name_of(source, part, number, i);
        add_bone(source, name, parent,
                 i == 0 ? start : lmb_vec3_add(step, lmb_vec3_scale(bend, i % 2 ? 1 : -1)));
        parent = name;
    }
    return parent;
}

/* No name says what a limb is, or on which side. Limb 0 is the left hind leg. */
static lmb_source make_animal(build plan) {
    const lmb_vec3 none = {0, 0, 0};
    lmb_source source = lmb_source_make("animal", NULL, NULL);
    add_bone(&source, "body", NULL, vec3(0, plan.leg_height + 0.05F, 0));
    source.joints[0].rest.rotation =
        lmb_quat_from_axis_angle(Y, (float)plan.quarter_turns * LMB_PI / 2);
    const lmb_vec3 along = {0, 0, plan.length / (float)plan.spine_joints};
    const char *chest =
        add_chain(&source, "body", "back", 0, plan.spine_joints, along, along, none);
    add_bone(&source, "throat", chest, vec3(0, 0.1F, 0.1F));
    add_bone(&source, "head", "throat", vec3(0, 0.1F, 0.1F));
    const lmb_vec3 back = {0, 0, -0.6F / (float)plan.tail_joints};
    add_chain(&source, "body", "brush", 0, plan.tail_joints, back, back, none);
    for (int limb = 0; limb < 2 * plan.leg_pairs; limb++) {
        const lmb_vec3 hip = {limb % 2 ? -0.12F : 0.12F, 0, 0};
        const char *paw =
            add_chain(&source, limb < 2 ? "body" : chest, "limb", limb, 3, hip,
                      vec3(0, -plan.leg_height / 2, 0), vec3(0, 0, 0.15F * plan.leg_height));
        add_bone(&source, name_of(&source, "limb", limb, 3), paw, vec3(0, -0.03F, 0.08F));
    }
    for (int side = 0; plan.has_wings && side < 2; side++) {
        const lmb_vec3 out = {side ? -0.3F : 0.3F, 0.02F, 0};
        add_chain(&source, chest, "sail", side, 3, out, out, none);
    }
    assert_true(lmb_source_repair(&source));
    return source;
}

static const build FOX = {2, 0.5F, 0.8F, 2, 3, false, 0};

static void its_chains_are_found_whichever_way_it_faces(void **state) {
    (void)state;
    for (int round = 0; round < 8; round++) {
        const build plan = {1 + round % 2, 0.5F, 0.8F, 3, 4, round < 4 || round % 2 == 0,
                            round / 2};
        lmb_source source = make_animal(plan);
        const lmb_body *body = find_body(&source);
        assert_int_equal(lmb_kind_of(body), LMB_BODY_ANIMAL);
        assert_near(lmb_quat_angle(body->record.model_from_stage, source.joints[0].rest.rotation),
                    0, 1e-3);
        assert_int_equal(body->foot_count, 2 * plan.leg_pairs);
        assert_int_equal(body->feet[body->foot_count - 2].joint, joint_named(&source, "limb 0 2"));
        assert_int_equal(body->feet[body->foot_count - 1].toes, joint_named(&source, "limb 1 3"));
        assert_int_equal(body->animal->wing_count, plan.has_wings ? 2 : 0);
        assert_int_equal(body->animal->trunk.count, 4);
        assert_int_equal(body->animal->tail.count, 4);
        assert_int_equal(body->record.roles.joints[LMB_ROLE_HEAD], joint_named(&source, "head"));
        lmb_source_release(&source);
    }
}

/* The fox turns its head, swings its tail and lifts one paw. The other has legs twice as long, more
 * joints, and faces +X. */
static void one_animal_plays_anothers_clip(void **state) {
    (void)state;
    lmb_source fox = make_animal(FOX);
    lmb_source horse = make_animal((build){2, 1, 1.1F, 4, 6, false, 1});
    posed_figure pose = pose_figure(&fox, NULL, 0);
    rotate_joint(&pose, "head", Y, 40);
    rotate_joint(&pose, "brush 0 0", Y, -30);
    rotate_joint(&pose, "limb 2 0", X, -80);
    move_joint(&pose, "body", vec3(0, 0, 0.5F));
    add_posed_clip(&fox, "point", &pose, 1);
    const lmb_source_clip clip = retarget(&fox, "point", &horse);
    const posed_figure rest = pose_figure(&horse, NULL, 0);
    const posed_figure result = pose_figure(&horse, &clip, 0);
    static const char *const twins[][2] = {
        {"head", "head"}, {"brush 0 5", "brush 0 2"}, {"limb 2 1", "limb 2 1"}};
    for (int i = 0; i < LMB_COUNT_OF(twins); i++) {
        const lmb_quat expected =
            lmb_quat_mul(horse.joints[0].rest.rotation, joint_rotation(&pose, twins[i][1]));
        assert_near(lmb_quat_angle(joint_rotation(&result, twins[i][0]), expected), 0, 1e-3);
    }
    static const char *const planted[] = {"limb 0 2", "limb 1 2", "limb 3 2"};
    for (int i = 0; i < LMB_COUNT_OF(planted); i++) {
        const lmb_vec3 moved =
            lmb_vec3_sub(joint_position(&result, planted[i]), joint_position(&rest, planted[i]));
        assert_near(moved.y, 0, 1e-3);
        assert_near(moved.x, 1 + (1.6F - 1.1F) / 2,
                    1e-3); /* twice as far, with their middles together */
    }
    lmb_source_release(&fox);
    lmb_source_release(&horse);
}

static bool import_from(lmb_source *character, lmb_source *from, lmb_error *error) {
    static const lmb_joint_map map;
    const posed_figure rest = pose_figure(from, NULL, 0);
    add_posed_clip(from, "stand", &rest, 1);
    character->arena.error = from->arena.error = error;
    lmb_clip_importer importer;
    return lmb_begin_clip_import(&importer, character, &map, (lmb_source_opener){0}) &&
           lmb_import_clips(&importer, from);
}

static void only_one_build_is_retargeted(void **state) {
    (void)state;
    lmb_error error;
    lmb_source sources[] = {make_animal(FOX), make_animal(FOX),
                            make_animal((build){2, 0.9F, 0.5F, 2, 3, false, 0}), make_mannequin()};
    assert_true(import_from(&sources[0], &sources[1], &error));
    assert_int_equal(sources[0].mappings[1].use, LMB_MAPPING_COPIED);
    assert_true(import_from(&sources[0], &sources[2], &error));
    assert_int_equal(sources[0].mappings[1].use, LMB_MAPPING_RETARGETED);
    assert_string_equal(joint_with_role(sources[0].mappings, "right_leg_1"), "limb 3 0");
    assert_contains(sources[0].mappings[0].joint_map,
                    "body = animal\n# trunk: body, back 0 0, back 0 1\n");
    assert_fails(import_from(&sources[0], &sources[3], &error), &error, LMB_ERROR_UNSUPPORTED,
                 "mannequin: is a humanoid, and animal is an animal on four legs");
    for (int i = 0; i < LMB_COUNT_OF(sources); i++) {
        lmb_source_release(&sources[i]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(its_chains_are_found_whichever_way_it_faces),
        cmocka_unit_test(one_animal_plays_anothers_clip),
        cmocka_unit_test(only_one_build_is_retargeted),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
