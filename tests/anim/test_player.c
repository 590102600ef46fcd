#include "players.h"

/* The smile of "line" is its time. */
static void it_plays_pauses_seeks_and_reverses(void **state) {
    const cast *all = *state;
    lmb_player *player = lmb_player_create(all->creature, NULL, NULL);
    static const struct {
        lmb_wrap wrap;
        float speed, seconds, smile;
        bool finished;
    } cases[] = {
        {LMB_WRAP_LOOP, 0, 2.25F, 0.25F, false}, {LMB_WRAP_LOOP, -2, 0.2F, 0.6F, false},
        {LMB_WRAP_CLAMP, 1, 5, 1, true},         {LMB_WRAP_CLAMP, -1, 0.3F, 0.7F, false},
        {LMB_WRAP_CLAMP, -1, 3, 0, true},        {LMB_WRAP_PING_PONG, 1, 3.2F, 0.8F, false}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_play_desc desc = {.wrap = cases[i].wrap, .speed = cases[i].speed};
        assert_true(lmb_player_play(player, all->line, &desc));
        assert_true(lmb_player_update(player, cases[i].seconds));
        assert_near(smile_of(player), cases[i].smile, 1e-3);
        assert_near(lmb_player_layer(player, 0).seconds, cases[i].smile, 1e-6);
        assert_true(lmb_player_layer(player, 0).finished == cases[i].finished);
    }
    assert_true(lmb_player_seek(player, 0, 0.4F) && lmb_player_set_speed(player, 0, 0));
    assert_true(lmb_player_update(player, 7.7F));
    assert_near(smile_of(player), 0.4, 1e-3);
    assert_true(lmb_player_set_speed(player, 0, -1) && lmb_player_update(player, 0.1F));
    assert_near(smile_of(player), 0.3, 1e-3);
    lmb_player_destroy(player);
}

static void a_fade_is_a_blend_of_its_clips(void **state) {
    const cast *all = *state;
    lmb_player *player = lmb_player_create(all->mannequin, NULL, NULL);
    assert_true(lmb_player_play(player, all->walk, NULL) && lmb_player_update(player, 0.25F));
    assert_true(lmb_player_play(player, all->run, &(lmb_play_desc){.fade_seconds = 0.4F}));
    assert_true(lmb_player_update(player, 0.1F));
    lmb_pose *expected = sampled(all->mannequin, all->walk, 0.35F);
    lmb_pose *run = sampled(all->mannequin, all->run, 0.1F);
    assert_true(lmb_pose_blend(expected, run, 5.0F / 32));
    assert_near(pose_distance(all->mannequin, lmb_player_pose(player), expected), 0, 1e-5);

    /* The matrices follow the pose, also after it is changed by hand. */
    const int head = lmb_model_find_joint(all->mannequin, "Head");
    const lmb_ik_aim_desc look = {.joint = head, .target = {3, 2, 1}, .joint_count = 3};
    assert_true(lmb_ik_aim(lmb_player_pose(player), &look, 1) && lmb_ik_aim(expected, &look, 1));
    lmb_player_refresh(player);
    for (int i = 0; i < lmb_model_describe(all->mannequin).bind_count; i++) {
        const lmb_bind bind = lmb_model_bind(all->mannequin, i);
        const lmb_matrix joint = lmb_pose_joint_matrix(expected, bind.joint);
        assert_vec3_near(
            lmb_matrix_point(&lmb_player_matrices(player)[i], vec3(1, 1, 1)),
            lmb_matrix_point(&joint, lmb_matrix_point(&bind.joint_from_mesh, vec3(1, 1, 1))), 1e-4);
    }
    lmb_pose_destroy(expected);
    lmb_pose_destroy(run);
    lmb_player_destroy(player);
}

/* Starts or stops something at random, as often as a player mashing buttons. */
static void mash(lmb_player *player, const cast *all, test_random *random) {
    lmb_play_desc desc = {.layer = random_int(random, 3)};
    desc.fade_seconds = random_float(random, 0.1F, 0.6F);
    desc.easing = (lmb_easing)random_int(random, 4);
    desc.in_step = random_int(random, 2);
    const lmb_clip *clip = lmb_model_clip(all->mannequin, random_int(random, 5));
    assert_true(clip ? lmb_player_play(player, clip, &desc) : lmb_player_stop(player, &desc));
}

static lmb_player *layered_player(const cast *all, const lmb_mask *mask, lmb_player_desc desc) {
    const lmb_layer_desc layers[] = {{0}, {.mask = mask}, {.additive = true}};
    desc.layers = layers;
    desc.layer_count = 3;
    lmb_player *player = lmb_player_create(all->mannequin, &desc, NULL);
    assert_non_null(player);
    return player;
}

/* No joint of these clips turns at 30 radians a second, nor does a fade of 0.1 s add that much. */
static void no_joint_jumps_however_fades_are_interrupted(void **state) {
    const cast *all = *state;
    test_random random = {1};
    lmb_mask *mask =
        lmb_mask_create(all->mannequin, &(lmb_mask_entry){"Spine", 1, NULL}, 1, NULL, NULL);
    lmb_pose *before = lmb_pose_create(all->mannequin, NULL, NULL);
    for (int inertial = 0; inertial < 2; inertial++) {
        lmb_player *player = layered_player(all, mask, (lmb_player_desc){.inertial = inertial});
        for (int frame = 0; frame < 12000; frame++) {
            lmb_pose_copy(before, lmb_player_pose(player));
            if (random_int(&random, frame < 6000 ? 10 : 150) == 0) {
                mash(player, all, &random);
                lmb_player_update(player, 0);
                assert_near(pose_distance(all->mannequin, lmb_player_pose(player), before), 0,
                            1e-4);
            }
            lmb_player_update(player, 0.001F);
            assert_near(pose_distance(all->mannequin, lmb_player_pose(player), before), 0, 0.06);
        }
        assert_true(lmb_player_stop(player, &(lmb_play_desc){.layer = 1, .fade_seconds = 0.2F}));
        assert_true(lmb_player_stop(player, &(lmb_play_desc){.layer = 2, .fade_seconds = 0.2F}));
        assert_true(lmb_player_play(player, all->run, &(lmb_play_desc){.fade_seconds = 0.2F}));
        assert_true(lmb_player_update(player, 0.31F));
        assert_true(lmb_pose_sample(before, all->run, 0.31F, LMB_WRAP_LOOP));
        assert_near(pose_distance(all->mannequin, lmb_player_pose(player), before), 0, 1e-4);
        lmb_player_destroy(player);
    }
    lmb_pose_destroy(before);
    lmb_mask_destroy(mask);
}

static void an_inertial_cut_keeps_a_joints_speed(void **state) {
    const cast *all = *state;
    lmb_player *player =
        lmb_player_create(all->creature, &(lmb_player_desc){.inertial = true}, NULL);
    assert_true(lmb_player_play(player, all->wag, NULL) && lmb_player_update(player, 0.3F));
    assert_true(lmb_player_play(player, all->line, &(lmb_play_desc){.fade_seconds = 1}));
    assert_true(lmb_player_update(player, 0.005F));
    assert_near(wag_of(player), 0.61, 5e-4);
    assert_near(smile_of(player), 0, 5e-4);
    assert_near(lmb_player_layer(player, 0).fade, 0.005, 1e-6);
    lmb_player_destroy(player);
}

/* Also on a rig too large for scratch on the stack. */
static void layers_mask_add_and_give_way_to_held_morphs(void **state) {
    (void)state;
    for (int extra_joints = 0; extra_joints <= 300; extra_joints += 300) {
        lmb_model *model = make_creature(extra_joints);
        const lmb_clip *line = lmb_model_find_clip(model, "line");
        const lmb_clip *wag = lmb_model_find_clip(model, "wag");
        lmb_mask *tail = lmb_mask_create(model, &(lmb_mask_entry){"Tail", 1, NULL}, 1, NULL, NULL);
        const lmb_layer_desc layers[] = {{0}, {.mask = tail}, {.additive = true}};
        const lmb_player_desc desc = {
            .layers = layers, .layer_count = 3, .root_mode = LMB_ROOT_TRAVEL};
        lmb_player *player = lmb_player_create(model, &desc, NULL);
        assert_true(lmb_player_play(player, line, NULL));
        assert_true(lmb_player_play(player, wag, &(lmb_play_desc){.layer = 1}));
        assert_true(lmb_player_play(player, wag, &(lmb_play_desc){.layer = 2, .speed = 2}));
        assert_true(lmb_player_set_weight(player, 1, 0.5F) && lmb_player_update(player, 0.2F));
        assert_near(wag_of(player), 0.2 + 0.8, 1e-3);
        assert_near(smile_of(player), 0.2, 1e-3);
        assert_near(lmb_player_movement(player).translation.z, 0.2F * LINE_METRES, 1e-4);
        assert_true(lmb_player_set_morph(player, 0, 1, 0.5F) && lmb_player_update(player, 0));
        assert_near(smile_of(player), 0.6, 1e-3);
        assert_true(lmb_player_set_morph(player, 0, 1, 3) && lmb_player_update(player, 0));
        assert_near(smile_of(player), 1, 0);
        assert_true(lmb_player_set_morph(player, 0, 1, 0) && lmb_player_update(player, 0));
        assert_near(smile_of(player), 0.2, 1e-3);
        lmb_player_destroy(player);
        lmb_mask_destroy(tail);
        lmb_model_destroy(model);
    }
}

/* Half of one cycle a second and half of two make one and a half. */
static void a_blend_space_keeps_its_clips_in_step(void **state) {
    const cast *all = *state;
    const lmb_motion_clip clips[] = {{all->line, 0, 0, 0}, {all->wag, 0, 4, 0.25F}};
    lmb_motion *motion = lmb_motion_create(
        &(lmb_motion_desc){.clips = clips, .clip_count = 2, .y_parameter = 3}, NULL);
    lmb_player *player =
        lmb_player_create(all->creature, &(lmb_player_desc){.root_mode = LMB_ROOT_TRAVEL}, NULL);
    assert_true(lmb_player_set_parameter(player, 3, 2) &&
                lmb_player_play_motion(player, motion, NULL));
    assert_true(lmb_player_update(player, 1.2F));
    assert_near(smile_of(player), 0.8 / 2, 1e-3);
    assert_near(wag_of(player), 0.3 / 2, 1e-3);
    assert_near(lmb_player_movement(player).translation.z, 1.8F * LINE_METRES / 2, 1e-3);
    assert_true(lmb_player_play(player, all->arc, &(lmb_play_desc){.in_step = true}));
    assert_near(lmb_player_layer(player, 0).seconds, 1.6, 1e-5);
    lmb_player_destroy(player);
    lmb_motion_destroy(motion);
}

static int state_after(lmb_player *player, float seconds) {
    assert_true(lmb_player_update(player, seconds));
    return lmb_player_layer(player, 0).state;
}

static void a_machine_follows_parameters_triggers_and_ends(void **state) {
    const cast *all = *state;
    enum {
        STILL,
        LINE,
        ARC,
        WAG
    };
    const lmb_state states[] = {{.clip = all->still},
                                {.clip = all->line},
                                {.clip = all->arc},
                                {.clip = all->wag, .wrap = LMB_WRAP_CLAMP}};
    const lmb_transition transitions[] = {
        {.from = LMB_ANY_STATE,
         .to = WAG,
         .conditions = {{LMB_WHEN_TRIGGERED, 31, 0}, {LMB_WHEN_BELOW, 0, 5}}},
        {.from = STILL, .to = LINE, .conditions = {{LMB_WHEN_ABOVE, 0, 1}}},
        {.from = LINE, .to = ARC, .conditions = {{LMB_WHEN_ABOVE, 0, 5}}},
        {.from = ARC, .to = STILL, .conditions = {{LMB_WHEN_BELOW, 0, 1}}},
        {.from = WAG, .to = LINE, .conditions = {{.when = LMB_WHEN_ENDED}}}};
    lmb_machine *machine =
        lmb_machine_create(&(lmb_machine_desc){states, 4, transitions, 5, {0}}, NULL);
    const lmb_player_desc desc = {.layers = &(lmb_layer_desc){.machine = machine}};
    lmb_player *player = lmb_player_create(all->creature, &desc, NULL);
    assert_int_equal(state_after(player, 1), STILL);
    assert_true(lmb_player_set_parameter(player, 0, 6) && lmb_player_trigger(player, 31));
    assert_int_equal(state_after(player, 0.1F), ARC);
    assert_true(lmb_player_set_parameter(player, 0, 0));
    assert_int_equal(state_after(player, 0.1F), STILL);
    for (int i = 0; i < 2; i++) {
        assert_true(lmb_player_trigger(player, 31));
        assert_int_equal(state_after(player, 0.4F), WAG);
    }
    assert_int_equal(state_after(player, 0.4F), LINE);
    assert_near(lmb_player_layer(player, 0).seconds, 0.3, 1e-6);
    lmb_player_destroy(player);
    lmb_machine_destroy(machine);
}

static void a_machine_that_never_settles_does_not_hang(void **state) {
    const cast *all = *state;
    const lmb_state states[] = {{.clip = all->still}, {.clip = all->wag}};
    for (int i = 0; i < 2; i++) {
        const lmb_when when = i ? LMB_WHEN_ENDED : LMB_WHEN_ALWAYS;
        const lmb_transition transitions[] = {
            {.from = 0, .to = 1, .conditions = {{.when = when}}, .fade_seconds = 9},
            {.from = 1, .to = 0, .conditions = {{.when = when}}, .fade_seconds = 9}};
        lmb_machine *machine =
            lmb_machine_create(&(lmb_machine_desc){states, 2, transitions, 2, {0}}, NULL);
        const lmb_player_desc desc = {.layers = &(lmb_layer_desc){.machine = machine}};
        lmb_player *player = lmb_player_create(all->creature, &desc, NULL);
        assert_true(lmb_player_update(player, FLT_MAX));
        assert_near(wag_of(player), 0.5, 0.501);
        lmb_player_destroy(player);
        lmb_machine_destroy(machine);
    }
}

static void look_at_player(void *context, const lmb_event *event) {
    lmb_player *player = *(lmb_player **)context;
    if (event->id == 0) {
        assert_false(lmb_box_is_empty(lmb_player_bounds(player)));
    } else {
        lmb_player_refresh(player);
    }
}

static void a_handler_may_look_at_a_large_rig(void **state) {
    (void)state;
    lmb_model *model = make_creature(300);
    const lmb_motion_clip line = {.clip = lmb_model_find_clip(model, "line")};
    const lmb_event events[] = {{0.1F, 0}, {0.3F, 1}};
    lmb_motion *motion =
        lmb_motion_create(&(lmb_motion_desc){&line, 1, .events = events, .event_count = 2}, NULL);
    lmb_player *player = NULL;
    player = lmb_player_create(
        model, &(lmb_player_desc){.on_event = look_at_player, .context = &player}, NULL);
    assert_true(lmb_player_play_motion(player, motion, &(lmb_play_desc){.fade_seconds = 0.8F}));
    assert_true(lmb_player_update(player, 0.2F) && lmb_player_update(player, 0.2F));
    assert_near(smile_of(player), 0.4 / 2, 1e-3);
    lmb_player_destroy(player);
    lmb_motion_destroy(motion);
    lmb_model_destroy(model);
}

static void a_player_is_one_small_block(void **state) {
    const cast *all = *state;
    test_random random = {2};
    counting_allocator counter = {0};
    const lmb_allocator allocator = allocator_from(&counter);
    lmb_pose_destroy(lmb_pose_create(all->mannequin, &allocator, NULL));
    const size_t beside =
        counter.peak_bytes +
        (size_t)lmb_model_describe(all->mannequin).bind_count * sizeof(lmb_matrix);
    lmb_player_destroy(
        lmb_player_create(all->mannequin, &(lmb_player_desc){.allocator = allocator}, NULL));
    assert_in_range(counter.peak_bytes - beside, 1, 512);

    lmb_player *player = layered_player(
        all, NULL,
        (lmb_player_desc){.inertial = true, .root_mode = LMB_ROOT_TRAVEL, .allocator = allocator});
    for (int frame = 0; frame < 200; frame++) {
        mash(player, all, &random);
        assert_true(lmb_player_update(player, 0.02F));
    }
    lmb_player_destroy(player);
    assert_int_equal(counter.calls, 3);
    assert_int_equal(counter.live_bytes, 0);
}

static void matrices_can_lie_in_the_callers_array(void **state) {
    const cast *all = *state;
    const size_t count = (size_t)lmb_model_describe(all->mannequin).bind_count;
    lmb_matrix *room = test_calloc(2 * count, sizeof *room); /* whose ends cmocka guards */
    lmb_player *players[3];
    for (size_t i = 0; i < 3; i++) {
        const lmb_player_desc desc = {.matrices = i < 2 ? room + i * count : NULL};
        players[i] = lmb_player_create(all->mannequin, &desc, NULL);
        assert_true(lmb_player_play(players[i], lmb_model_clip(all->mannequin, i > 0), NULL));
    }
    lmb_player_update_many(players, 3, 0.3F, NULL);
    assert_ptr_equal(lmb_player_matrices(players[0]), room);
    assert_memory_equal(room + count, lmb_player_matrices(players[2]), count * sizeof *room);
    assert_memory_not_equal(room, room + count, count * sizeof *room);
    for (int i = 0; i < 3; i++) {
        lmb_player_destroy(players[i]);
    }
    test_free(room);
}

static void threads_give_the_same_bits(void **state) {
    const cast *all = *state;
    enum {
        COUNT = 200
    };
    lmb_pool *pool = lmb_pool_create(3, NULL, NULL);
    lmb_player *crowds[2][COUNT + 1] = {{NULL}};
    for (int side = 0; side < 2; side++) {
        test_random random = {3};
        for (int i = 0; i < COUNT; i++) {
            crowds[side][i] = layered_player(all, NULL, (lmb_player_desc){.inertial = i % 2});
        }
        for (int frame = 0; frame < 10; frame++) {
            for (int i = 0; i < COUNT; i++) {
                mash(crowds[side][i], all, &random);
                assert_true(side == 1 || lmb_player_update(crowds[side][i], 0.05F));
            }
            lmb_player_update_many(crowds[side], side * (COUNT + 1), 0.05F,
                                   lmb_pool_parallel(pool));
        }
    }
    for (int i = 0; i < COUNT; i++) {
        assert_memory_equal(lmb_player_matrices(crowds[0][i]), lmb_player_matrices(crowds[1][i]),
                            (size_t)lmb_model_describe(all->mannequin).bind_count *
                                sizeof(lmb_matrix));
        lmb_player_destroy(crowds[0][i]);
        lmb_player_destroy(crowds[1][i]);
    }
    lmb_pool_destroy(pool);
}

static void meddle(void *context, const lmb_event *event) {
    lmb_player *player = *(lmb_player **)context;
    assert_false(lmb_player_update(player, 1) || lmb_player_stop(player, NULL));
    assert_false(lmb_player_seek(player, 0, 0));
    assert_true(lmb_player_set_morph(player, 1, (float)event->id, 1));
}

static void a_handler_may_set_things_but_not_move_time(void **state) {
    const cast *all = *state;
    lmb_player *player = NULL;
    player = lmb_player_create(all->creature,
                               &(lmb_player_desc){.on_event = meddle, .context = &player}, NULL);
    const lmb_motion_desc desc = {
        &(lmb_motion_clip){.clip = all->line}, 1, 0, 0, &(lmb_event){0.1F, 7}, .event_count = 1};
    lmb_motion *motion = lmb_motion_create(&desc, NULL);
    assert_true(lmb_player_play_motion(player, motion, NULL) && lmb_player_update(player, 0.5F));
    assert_near(smile_of(player), 0.5, 1e-3);
    assert_near(lmb_pose_morph_weights(lmb_player_pose(player))[1], 7, 0);
    lmb_player_destroy(player);
    lmb_motion_destroy(motion);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(it_plays_pauses_seeks_and_reverses),
        cmocka_unit_test(a_fade_is_a_blend_of_its_clips),
        cmocka_unit_test(no_joint_jumps_however_fades_are_interrupted),
        cmocka_unit_test(an_inertial_cut_keeps_a_joints_speed),
        cmocka_unit_test(layers_mask_add_and_give_way_to_held_morphs),
        cmocka_unit_test(a_blend_space_keeps_its_clips_in_step),
        cmocka_unit_test(a_machine_follows_parameters_triggers_and_ends),
        cmocka_unit_test(a_machine_that_never_settles_does_not_hang),
        cmocka_unit_test(a_handler_may_look_at_a_large_rig),
        cmocka_unit_test(a_player_is_one_small_block),
        cmocka_unit_test(matrices_can_lie_in_the_callers_array),
        cmocka_unit_test(threads_give_the_same_bits),
        cmocka_unit_test(a_handler_may_set_things_but_not_move_time),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}
