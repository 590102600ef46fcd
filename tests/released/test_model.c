/* A stored .limber file with every chunk of release 0.2, and a texture that was baked from it. */
#include "puppet.h"
#include "table.h"

#include "limber/source.h"

#include <stdio.h>
#include <string.h>

static int load_puppet(void **state) {
    *state = load_stored_puppet();
    return 0;
}

static const lmb_clip *clip_of(void **state, const char *name) {
    return lmb_model_find_clip(*state, name);
}

/* By the layout in docs/formats/limber.md. */
static void it_has_every_optional_chunk(void **state) {
    (void)state;
    static const char *const tags[] = {"BODY", "JFRM", "FEET", "CTST", "CTCT", "GRPH",
                                       "MPBR", "CUES", "EVNT", "EVNM", "MIRR", "MIRJ",
                                       "MIRM", "MIRE", "SPRG", "SPRC", "TRAK"};
    const lmb_bytes file = read_whole_file(STORED("puppet.limber"));
    assert_int_equal(file.data[8], 2);
    for (int i = 0; i < LMB_COUNT_OF(tags); i++) {
        int found = 0;
        for (size_t chunk = 0; chunk < file.data[104]; chunk++) {
            found += memcmp(file.data + 108 + 16 * chunk, tags[i], 4) == 0;
        }
        assert_int_equal(found, 1);
    }
}

static void it_knows_its_body_and_its_contacts(void **state) {
    const lmb_model *model = *state;
    const lmb_body_info body = lmb_model_body(model);
    assert_true(body.kind == LMB_BODY_HUMANOID && body.foot_count == 2);
    assert_vec3_near(body.up, vec3(0, 1, 0), NEAR);
    assert_vec3_near(body.front, vec3(0, 0, 1), NEAR);
    assert_near(body.leg_length, 0.8, NEAR);
    assert_string_equal(lmb_model_joint(model, lmb_model_find_role(model, "right_forearm")).name,
                        "RightForeArm");
    assert_string_equal(lmb_model_joint(model, lmb_model_foot(model, 0).ankle).name, "LeftFoot");
    assert_string_equal(lmb_model_joint(model, lmb_model_foot(model, 1).toes).name, "RightToeBase");

    const lmb_clip *step = clip_of(state, "step");
    assert_true(lmb_clip_is_planted(step, 0, 0.25F) && lmb_clip_is_planted(step, 0, 1.75F));
    assert_true(!lmb_clip_is_planted(step, 0, 1) && lmb_clip_is_planted(step, 1, 1));
}

static void it_has_its_materials(void **state) {
    const lmb_material felt = lmb_model_material(*state, 0);
    assert_near(felt.roughness_factor, 0.75, 0);
    assert_near(felt.metalness_factor, 0.25, 0);
    assert_near(felt.occlusion_strength, 0.5, 0);
    assert_true(felt.metal_rough_texture == 0 && felt.occlusion_texture == 0 && !felt.unlit);
    assert_true(lmb_model_material(*state, 1).unlit);

    const lmb_texture white = lmb_model_texture(*state, 0);
    assert_true(white.format == LMB_TEXTURE_ENCODED && white.width == 2 && white.height == 1);
    assert_memory_equal(white.pixels, "\x89PNG", 4);
    assert_memory_equal((const char *)white.pixels + white.size - 8, "IEND", 4);
}

static void check_event(const lmb_model *model, const lmb_clip *clip, const char *name,
                        float seconds) {
    int count = 0;
    const lmb_event *events = lmb_clip_events(clip, &count);
    assert_int_equal(count, 1);
    assert_string_equal(lmb_model_event_name(model, events[0].id), name);
    assert_near(events[0].seconds, seconds, 0);
}

static void its_clips_play_and_are_marked(void **state) {
    assert_vec3_near(position_at(*state, clip_of(state, "lift"), 1 / 3.0F, "LeftHand"),
                     raised_hand(1, 30), NEAR);
    assert_vec3_near(position_at(*state, clip_of(state, "fast"), 0.5F, "Hips"), vec3(0, 1, 1.5F),
                     NEAR);
    assert_int_equal(lmb_clip_looping(clip_of(state, "stand")), LMB_LOOPING_CYCLE);
    assert_int_equal(lmb_clip_looping(clip_of(state, "lift")), LMB_LOOPING_ONCE);
    assert_int_equal(lmb_clip_looping(clip_of(state, "nod")), LMB_LOOPING_UNMARKED);
    check_event(*state, clip_of(state, "lift"), "up_left", 0.5F);
    check_event(*state, clip_of(state, "nod"), "up_right", 0.25F);
}

static void its_clips_can_be_mirrored(void **state) {
    const lmb_clip *mirrored = lmb_clip_mirrored(clip_of(state, "lift"));
    lmb_pose *pose = lmb_pose_create(*state, NULL, NULL);
    assert_true(lmb_pose_sample(pose, mirrored, 0.5F, LMB_WRAP_CLAMP));
    assert_vec3_near(position_in(*state, pose, "RightHand"), raised_hand(-1, 45), NEAR);
    assert_vec3_near(position_in(*state, pose, "LeftHand"), raised_hand(1, 0), NEAR);
    assert_near(lmb_pose_morph_weights(pose)[lmb_model_find_morph(*state, "wink_R")], 0.5, 0.01);
    assert_near(lmb_pose_morph_weights(pose)[lmb_model_find_morph(*state, "wink_L")], 0, 0.01);
    check_event(*state, mirrored, "up_right", 0.5F);
    lmb_pose_destroy(pose);
}

/* By VRM's rule a strand comes to rest along its stiffness plus its gravity. For the tail those are
 * equal, which is 45 degrees down. The tassel would hang lower, but lies on a sphere of its own
 * length, whose centre is that far below its root. That makes an equilateral triangle. */
static void its_springs_hang_and_collide(void **state) {
    lmb_springs *springs = lmb_springs_create(*state, NULL, NULL);
    lmb_pose *pose = lmb_pose_create(*state, NULL, NULL);
    float memory[128] = {0};
    assert_in_range(lmb_springs_state_floats(springs), 1, LMB_COUNT_OF(memory));
    for (int frame = 0; frame < 600; frame++) {
        lmb_pose_reset(pose);
        assert_true(lmb_springs_apply(springs, pose, (lmb_movement){0}, memory, 1 / 60.0F));
    }
    const float side = 0.4F * sqrtf(0.5F);
    assert_vec3_near(position_in(*state, pose, "TailTip"), vec3(0, 1 - side, -0.1F - side), NEAR);
    assert_vec3_near(position_in(*state, pose, "TasselTip"),
                     vec3(0, 1.15F, -0.1F - 0.1F * sqrtf(3)), 0.01F);
    lmb_pose_destroy(pose);
    lmb_springs_destroy(springs);
}

/* Retargeting needs the frames of its joints. */
static void its_clips_play_on_another_body(void **state) {
    lmb_model *mannequin = lmb_import(LMB_MANNEQUIN, NULL, NULL);
    lmb_retargeting *library = lmb_retargeting_create(mannequin, *state, NULL, NULL);
    const lmb_clip *lift = lmb_retargeting_find_clip(library, "lift");
    const lmb_vec3 bone = lmb_vec3_sub(position_at(mannequin, lift, 0.5F, "LeftForeArm"),
                                       position_at(mannequin, lift, 0.5F, "LeftArm"));
    assert_vec3_near(lmb_vec3_normalize(bone, bone), vec3(sqrtf(0.5F), sqrtf(0.5F), 0), 0.05F);
    lmb_retargeting_destroy(library);
    lmb_model_destroy(mannequin);
}

/* The puppet again, but resting with its left arm straight up. */
static lmb_model *import_saluting_puppet(void) {
    static const char ARM[] = "\"name\": \"LeftArm\",";
    const char *text = (const char *)read_whole_file(STORED("puppet.gltf")).data;
    const char *arm = strstr(text, ARM);
    static char changed[1 << 14];
    const int size =
        snprintf(changed, sizeof changed, "%.*s\"rotation\": [0, 0, 0.7071068, 0.7071068], %s",
                 (int)(arm - text), text, arm);
    assert_in_range(size, 1, sizeof changed - 1);
    return lmb_import_memory(changed, (size_t)size, "saluting.gltf", NULL, NULL);
}

/* "stand" has a track for the arm, though it never leaves the rest. "nod" has none. */
static void it_knows_which_joints_a_clip_holds(void **state) {
    lmb_model *body = import_saluting_puppet();
    lmb_binding *pack = lmb_binding_create(body, *state, NULL, NULL);
    assert_vec3_near(position_at(body, lmb_binding_find_clip(pack, "stand"), 0, "LeftHand"),
                     raised_hand(1, 0), NEAR);
    assert_vec3_near(position_at(body, lmb_binding_find_clip(pack, "nod"), 0, "LeftHand"),
                     raised_hand(1, 90), NEAR);
    lmb_binding_destroy(pack);
    lmb_model_destroy(body);
}

/* Half way from "stand" to the end of "lift", the arm is at 45 degrees and keeps its length. The
 * texture has only those two clips. */
static void its_baked_texture_fades_exactly(void **state) {
    const lmb_bytes text = read_whole_file(STORED("crowd.json"));
    lmb_arena arena = {0};
    lmb_json table;
    assert_true(lmb_json_parse(&arena, (lmb_text){(const char *)text.data, text.size}, &table));
    const lmb_bake bake = bake_from(table, read_whole_file(STORED("crowd.ktx2")));
    const lmb_baked_clip stand = baked_clip_from(table, 0);
    const lmb_baked_clip lift = baked_clip_from(table, 1);
    assert_true(bake.exact_fades && bake.bind_count == lmb_model_describe(*state).bind_count);

    lmb_instance instance = {0};
    lmb_instance_play(&instance, &stand, NULL);
    lmb_instance_play(
        &instance, &lift,
        &(lmb_instance_desc){.start_seconds = 1, .fade_seconds = 1, .wrap = LMB_WRAP_CLAMP});
    lmb_instance_update_many(&instance, 1, 0.5F);
    lmb_matrix matrices[32];
    assert_in_range(bake.bind_count, 1, LMB_COUNT_OF(matrices));
    assert_true(lmb_instance_matrices(&instance, &bake, matrices));
    int hand = 0;
    while (hand < bake.bind_count - 1 &&
           lmb_model_bind(*state, hand).joint != lmb_model_find_joint(*state, "LeftHand")) {
        hand++;
    }
    assert_vec3_near(lmb_matrix_point(&matrices[hand], raised_hand(1, 0)), raised_hand(1, 45),
                     NEAR);
    lmb_arena_release(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_has_every_optional_chunk),
        cmocka_unit_test(it_knows_its_body_and_its_contacts),
        cmocka_unit_test(it_has_its_materials),
        cmocka_unit_test(its_clips_play_and_are_marked),
        cmocka_unit_test(its_clips_can_be_mirrored),
        cmocka_unit_test(its_springs_hang_and_collide),
        cmocka_unit_test(its_clips_play_on_another_body),
        cmocka_unit_test(it_knows_which_joints_a_clip_holds),
        cmocka_unit_test(its_baked_texture_fades_exactly),
    };
    return cmocka_run_group_tests(tests, load_puppet, destroy_model);
}
