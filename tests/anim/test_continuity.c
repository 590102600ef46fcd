/* What must not jump, drift or be left behind when one thing gives way to another. */
#include "cook/cook.h"
#include "creature.h"
#include "source/repair.h"

static const float FRAME = 1.0F / 60;

static lmb_player *player_of(const lmb_model *model, lmb_player_desc desc) {
    lmb_player *player = lmb_player_create(model, &desc, NULL);
    assert_non_null(player);
    return player;
}

/* The furthest that a joint goes in one frame, over so many. */
static float longest_step(lmb_player *player, int joint, int frames) {
    float longest = 0;
    for (int i = 0; i < frames; i++) {
        const lmb_vec3 before = joint_position(lmb_player_pose(player), joint);
        assert_true(lmb_player_update(player, FRAME));
        longest = lmb_max(
            longest, lmb_vec3_distance(joint_position(lmb_player_pose(player), joint), before));
    }
    return longest;
}

static void a_blend_space_that_fades_out_stays_where_it_was(void **state) {
    const cast *all = *state;
    const int foot = lmb_model_find_joint(all->mannequin, "LeftFoot");
    const lmb_motion_clip clips[] = {{.clip = all->walk, .x = 1}, {.clip = all->run, .x = 3}};
    lmb_motion *moving = lmb_motion_create(&(lmb_motion_desc){clips, .clip_count = 2}, NULL);
    const lmb_state states[] = {{.motion = moving}, {.clip = all->idle}};
    const lmb_transition stop = {0, 1, {{LMB_WHEN_BELOW, 0, 0.1F}}, .fade_seconds = 0.25F};
    lmb_machine *machine = lmb_machine_create(&(lmb_machine_desc){states, 2, &stop, 1, {0}}, NULL);
    for (int round = 0; round < 80; round++) {
        const bool by_hand = round % 4 >= 2;
        const lmb_layer_desc layer = {.machine = by_hand ? NULL : machine};
        lmb_player *player =
            player_of(all->mannequin, (lmb_player_desc){&layer, .inertial = round % 2});
        assert_true(lmb_player_set_parameter(player, 0, 3));
        assert_true(!by_hand || lmb_player_play_motion(player, moving, NULL));
        assert_true(lmb_player_update(player, 0));
        const float usual = longest_step(player, foot, 60 + round / 2);
        assert_true(lmb_player_set_parameter(player, 0, 0));
        assert_true(!by_hand ||
                    lmb_player_play(player, all->idle, &(lmb_play_desc){.fade_seconds = 0.25F}));
        assert_true(longest_step(player, foot, 1) < 1.1F * usual);
        lmb_player_destroy(player);
    }
    lmb_machine_destroy(machine);
    lmb_motion_destroy(moving);
}

static void an_inertial_fade_leaves_another_layers_alone(void **state) {
    const cast *all = *state;
    const int foot = lmb_model_find_joint(all->mannequin, "LeftFoot");
    lmb_mask *arm =
        lmb_mask_create(all->mannequin, &(lmb_mask_entry){"RightArm", 1, NULL}, 1, NULL, NULL);
    const lmb_layer_desc layers[] = {{0}, {.mask = arm}};
    lmb_player *players[2];
    for (int i = 0; i < 2; i++) {
        players[i] = player_of(all->mannequin, (lmb_player_desc){layers, 2, .inertial = true});
        assert_true(lmb_player_play(players[i], all->run, NULL) &&
                    lmb_player_update(players[i], 0.3F));
        assert_true(lmb_player_play(players[i], all->idle, &(lmb_play_desc){.fade_seconds = 0.5F}));
    }
    for (int frame = 0; frame < 40; frame++) {
        const lmb_play_desc quick = {.layer = 1, .fade_seconds = frame % 2 ? 0.03F : 0};
        assert_true(frame % 3 != 0 || lmb_player_play(players[0], all->wave, &quick));
        lmb_player_update_many(players, 2, FRAME, NULL);
        assert_vec3_near(joint_position(lmb_player_pose(players[0]), foot),
                         joint_position(lmb_player_pose(players[1]), foot), 1e-5);
    }
    lmb_player_destroy(players[0]);
    lmb_player_destroy(players[1]);
    lmb_mask_destroy(arm);
}

/* ---- Hips that sway ---- */

enum {
    KEYS = 61
};

/* Over its second, the hips go `travel` along Z, drop by `fall`, and turn by `turn`. On top of that
 * they sway by 5 cm and swing by 0.25 radians, out of step with other clips. */
typedef struct gait {
    const char *name;
    float travel, fall, turn, phase;
} gait;

static void add_gait(lmb_source *source, gait how) {
    lmb_source_clip *clip = lmb_source_add_clip(source, how.name);
    float *times = LMB_NEW(&source->arena, float, KEYS);
    lmb_vec3 *places = LMB_NEW(&source->arena, lmb_vec3, KEYS);
    lmb_quat *rotations = LMB_NEW(&source->arena, lmb_quat, KEYS);
    assert_true(clip && times && places && rotations);
    clip->seconds = 1;
    for (int i = 0; i < KEYS; i++) {
        const float t = times[i] = (float)i / (KEYS - 1);
        const float wave = sinf(2 * LMB_PI * t + how.phase);
        places[i] = vec3(0.05F * wave, 1 - how.fall * t, how.travel * t);
        rotations[i] = lmb_quat_from_axis_angle(vec3(0, 1, 0), how.turn * t + 0.25F * wave);
    }
    const lmb_curve path = {LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, KEYS, times,
                            &places->x};
    const lmb_curve heading = {LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_LINEAR, KEYS, times,
                               &rotations->x};
    assert_true(lmb_source_add_track(source, clip, 1, path) &&
                lmb_source_add_track(source, clip, 1, heading));
}

static void add_triangle(lmb_source *source, int joint) {
    static const lmb_vec3 corners[] = {{0, 0, 0}, {0.1F, 0, 0}, {0, 0.1F, 0}};
    static const uint32_t indices[] = {0, 1, 2};
    static const lmb_part part = {-1, 0, 3};
    lmb_source_mesh *mesh = lmb_source_add_mesh(source, "body");
    assert_non_null(mesh);
    *mesh = (lmb_source_mesh){
        "body",          joint,         3, corners, .index_count = 3, .indices = indices,
        .part_count = 1, .parts = &part};
}

/* Hips 1 m up, under a bone or a node on the floor. They carry all the skin, and a leg. */
static lmb_model *make_swayer(lmb_joint_kind floor_kind, float leg) {
    lmb_source source = lmb_source_make("swayer", NULL, NULL);
    static const char *const names[] = {"root", "hips", "foot"};
    const float heights[] = {0, 1, -leg};
    for (int i = 0; i < 3; i++) {
        lmb_source_joint *joint = lmb_source_add_joint(&source, names[i]);
        assert_non_null(joint);
        joint->parent = i - 1;
        joint->rest.translation.y = heights[i];
        joint->kind = i == 0 ? floor_kind : LMB_JOINT_BONE;
    }
    add_triangle(&source, 1);
    static const gait gaits[] = {{"walk", 1.5F, 0, 0, 0},   {"jog", 3, 0, 0, 2},
                                 {"idle", 0, 0, 0, 1},      {"fidget", 0, 0, 0, 4},
                                 {"circle", 0, 0, 0.5F, 0}, {"fall", -0.5F, 0.8F, 0, 0}};
    for (int i = 0; i < LMB_COUNT_OF(gaits); i++) {
        add_gait(&source, gaits[i]);
    }
    assert_true(lmb_source_repair(&source));
    lmb_model *model = lmb_cook(&source, 1e-5F);
    assert_non_null(model);
    lmb_source_release(&source);
    return model;
}

/* Thirty fades, each at the same point of the sway, over 12 s. */
static lmb_movement after_fades(const lmb_model *model, lmb_player_desc desc, const char *one,
                                const char *other) {
    lmb_player *player = player_of(model, desc);
    lmb_movement place = {0};
    for (int i = 0; i < 30; i++) {
        const lmb_clip *clip = lmb_model_find_clip(model, i % 2 ? other : one);
        assert_true(lmb_player_play(player, clip, &(lmb_play_desc){.fade_seconds = i ? 0.2F : 0}));
        for (int frame = 0; frame < 24; frame++) {
            assert_true(lmb_player_advance(player, FRAME));
            place = lmb_movement_then(place, lmb_player_movement(player));
        }
    }
    lmb_player_destroy(player);
    return place;
}

static void fades_gather_no_sway_and_no_swing(void **state) {
    (void)state;
    lmb_model *model = make_swayer(LMB_JOINT_NODE, 1);
    for (int inertial = 0; inertial < 2; inertial++) {
        const lmb_player_desc desc = {.inertial = inertial, .root_mode = LMB_ROOT_TRAVEL_AND_TURN};
        const lmb_movement walked = after_fades(model, desc, "walk", "jog");
        assert_near(walked.turn_radians, 0, 0);
        assert_near(walked.translation.z, 12 * 2.25, 0.2);
        assert_movement_near(after_fades(model, desc, "idle", "fidget"), (lmb_movement){0}, 0);
        assert_near(after_fades(model, desc, "circle", "circle").turn_radians, 6 - 2 * LMB_PI,
                    1e-3);
    }
    lmb_model_destroy(model);
}

/* What is left out of the path is in the pose. */
static void a_swaying_pose_and_its_movement_still_make_the_clip(void **state) {
    (void)state;
    lmb_model *model = make_swayer(LMB_JOINT_NODE, 1);
    lmb_pose *pose = lmb_pose_create(model, NULL, NULL);
    const lmb_root root = {1, LMB_ROOT_TRAVEL_AND_TURN};
    for (int round = 0; round < 60; round++) {
        const lmb_clip *clip = lmb_model_clip(model, round % 6);
        const float seconds = (float)round / 60;
        lmb_pose *saved = sampled(model, clip, seconds);
        lmb_pose *first = sampled(model, clip, 0);
        lmb_movement place = {{joint_position(first, 1).x, 0, 0}, 0};
        lmb_movement moved;
        assert_true(
            lmb_root_movement(pose, clip, 0, (double)seconds, LMB_WRAP_CLAMP, root, &moved));
        assert_true(lmb_pose_sample_in_place(pose, clip, seconds, LMB_WRAP_CLAMP, root));
        place = lmb_movement_then(place, moved);
        const lmb_matrix held = lmb_pose_joint_matrix(pose, 1);
        const lmb_matrix whole = lmb_pose_joint_matrix(saved, 1);
        const lmb_movement ahead = {lmb_matrix_point(&held, vec3(0, 0, 1)), 0};
        assert_vec3_near(lmb_movement_then(place, ahead).translation,
                         lmb_matrix_point(&whole, vec3(0, 0, 1)), 1e-4);
        lmb_pose_destroy(saved);
        lmb_pose_destroy(first);
    }
    lmb_pose_destroy(pose);
    lmb_model_destroy(model);
}

static void a_floor_bone_is_the_root_unless_the_hips_travel(void **state) {
    (void)state;
    lmb_model *model = make_swayer(LMB_JOINT_BONE, 1);
    lmb_player_desc desc = {.root_mode = LMB_ROOT_TRAVEL};
    assert_movement_near(after_fades(model, desc, "idle", "fall"), (lmb_movement){0}, 0);
    assert_near(after_fades(model, desc, "walk", "walk").translation.z, 12 * 1.5, 1e-3);
    desc.root_joint_name = "hips";
    assert_near(after_fades(model, desc, "fall", "fall").translation.z, 12 * -0.5, 1e-3);
    lmb_model_destroy(model);
}

static void a_clip_of_another_file_keeps_this_models_proportions(void **state) {
    (void)state;
    lmb_model *tall = make_swayer(LMB_JOINT_NODE, 1);
    lmb_model *squat = make_swayer(LMB_JOINT_NODE, 0.6F);
    lmb_pose *pose = sampled(squat, lmb_model_find_clip(tall, "walk"), 0.5F);
    assert_vec3_near(joint_position(pose, 2), vec3(0, 0.4F, 0.75F), 1e-4);
    lmb_pose_destroy(pose);
    lmb_model_destroy(tall);
    lmb_model_destroy(squat);
}

/* ---- Machines and the game ---- */

static void a_machine_takes_over_again_after_an_interlude(void **state) {
    const cast *all = *state;
    const lmb_state states[] = {{.clip = all->line}, {.clip = all->arc, .wrap = LMB_WRAP_CLAMP}};
    const lmb_transition transitions[] = {{0, 1, {{LMB_WHEN_TRIGGERED, 0, 0}}, .fade_seconds = 0},
                                          {1, 0, {{.when = LMB_WHEN_ENDED}}, .fade_seconds = 0}};
    lmb_machine *machine =
        lmb_machine_create(&(lmb_machine_desc){states, 2, transitions, 2, {0}}, NULL);
    lmb_player *player = player_of(
        all->creature, (lmb_player_desc){.layers = &(lmb_layer_desc){.machine = machine}});

    /* When it finishes, with the fade that it came in by. */
    const lmb_play_desc once = {.wrap = LMB_WRAP_CLAMP, .fade_seconds = 0.25F};
    assert_true(lmb_player_play(player, all->wag, &once) && lmb_player_update(player, 0.625F));
    assert_ptr_equal(lmb_player_layer(player, 0).clip, all->line);
    assert_near(lmb_player_layer(player, 0).seconds, 0.125, 1e-6);
    assert_near(lmb_player_layer(player, 0).fade, 0.5, 1e-6);

    /* When a loop is stopped, and at a transition. */
    assert_true(lmb_player_play(player, all->wag, NULL) && lmb_player_update(player, 3));
    assert_true(lmb_player_stop(player, NULL));
    assert_ptr_equal(lmb_player_layer(player, 0).clip, all->line);
    assert_true(lmb_player_play(player, all->wag, NULL) && lmb_player_trigger(player, 0));
    assert_true(lmb_player_update(player, 0.5F));
    assert_ptr_equal(lmb_player_layer(player, 0).clip, all->arc);

    /* A state that waits for its end does not wait for ever once it is stopped. */
    assert_true(lmb_player_stop(player, NULL) && lmb_player_update(player, 0));
    assert_int_equal(lmb_player_layer(player, 0).state, 0);

    assert_true(lmb_player_set_state(player, 1, &(lmb_play_desc){.start_seconds = 1.5F}));
    assert_true(lmb_player_update(player, 0.75F));
    assert_near(lmb_player_layer(player, 0).seconds, 0.25, 1e-6);
    assert_false(lmb_player_set_state(player, 2, NULL) || lmb_player_set_state(player, -1, NULL));
    lmb_player_destroy(player);
    lmb_machine_destroy(machine);
}

/* The arc has turned the hips by an eighth of a circle, and the wag keeps the tail as it has it. */
static void a_layer_in_model_space_faces_as_its_clip_does(void **state) {
    const cast *all = *state;
    lmb_mask *tail =
        lmb_mask_create(all->creature, &(lmb_mask_entry){"Tail", 1, NULL}, 1, NULL, NULL);
    const lmb_layer_desc layers[] = {{0}, {.mask = tail, .in_model_space = true}};
    lmb_player *player = player_of(all->creature, (lmb_player_desc){layers, .layer_count = 2});
    assert_true(lmb_player_play(player, all->arc, NULL));
    assert_true(lmb_player_play(player, all->wag, &(lmb_play_desc){.layer = 1, .speed = 0.1F}));
    assert_true(lmb_player_update(player, 1));
    for (int half = 0; half < 2; half++) {
        const float heading = half ? (0.2F + LMB_PI / 4) / 2 : 0.2F;
        const lmb_pose *pose = lmb_player_pose(player);
        assert_vec3_near(lmb_vec3_sub(joint_position(pose, TAIL_TIP), joint_position(pose, TAIL)),
                         vec3(-0.6F * sinf(heading), 0, -0.6F * cosf(heading)), 1e-3);
        assert_true(lmb_player_set_weight(player, 1, 0.5F) && lmb_player_evaluate(player));
    }
    lmb_player_destroy(player);
    lmb_mask_destroy(tail);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_blend_space_that_fades_out_stays_where_it_was),
        cmocka_unit_test(an_inertial_fade_leaves_another_layers_alone),
        cmocka_unit_test(fades_gather_no_sway_and_no_swing),
        cmocka_unit_test(a_swaying_pose_and_its_movement_still_make_the_clip),
        cmocka_unit_test(a_floor_bone_is_the_root_unless_the_hips_travel),
        cmocka_unit_test(a_clip_of_another_file_keeps_this_models_proportions),
        cmocka_unit_test(a_machine_takes_over_again_after_an_interlude),
        cmocka_unit_test(a_layer_in_model_space_faces_as_its_clip_does),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}
