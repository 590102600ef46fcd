/* Saving, restoring and rolling back. */
#include "base/table.h"
#include "graphs.h"
#include "model/model.h"

#include <stdlib.h>
#include <string.h>

enum {
    MOST_BYTES = 16384
};

typedef struct playground {
    lmb_model *other; /* a file of clips */
    const lmb_clip *clips[2];
    lmb_motion *motion;
    const lmb_motion *motions[1];
    lmb_save_desc repertoire;
} playground;

static void make_playground(playground *made, const cast *all) {
    made->other = make_creature(0);
    made->clips[0] = lmb_model_find_clip(made->other, "arc");
    made->clips[1] = lmb_model_find_clip(made->other, "carry");
    const lmb_motion_clip blended[] = {{.clip = all->line}, {.clip = all->arc, .x = 1}};
    made->motions[0] = made->motion =
        lmb_motion_create(&(lmb_motion_desc){blended, .clip_count = 2}, NULL);
    made->repertoire = (lmb_save_desc){made->clips, 2, made->motions, 1};
}

static void release_playground(const playground *made) {
    lmb_motion_destroy(made->motion);
    lmb_model_destroy(made->other);
}

static lmb_player *make_player(const lmb_model *model, bool inertial) {
    const lmb_player_desc desc = {
        .layer_count = 2, .inertial = inertial, .root_mode = LMB_ROOT_TRAVEL_AND_TURN};
    lmb_player *player = lmb_player_create(model, &desc, NULL);
    assert_non_null(player);
    return player;
}

static void play_at_random(lmb_player *player, const lmb_model *model, const playground *made,
                           test_random *random) {
    lmb_play_desc desc = {.layer = random_int(random, 2)};
    desc.fade_seconds = random_float(random, 0, 0.6F);
    desc.wrap = (lmb_wrap)random_int(random, 3);
    const int choice = random_int(random, 16);
    assert_true(choice < 3    ? lmb_player_play(player, lmb_model_clip(model, choice), &desc)
                : choice < 5  ? lmb_player_play(player, made->clips[choice - 3], &desc)
                : choice == 5 ? lmb_player_play_motion(player, made->motion, &desc)
                : choice == 6 ? lmb_player_stop(player, &desc)
                : choice == 7 ? lmb_player_set_morph(player, 1, 1, desc.fade_seconds)
                : choice == 8 ? lmb_player_set_weight(player, 1, desc.fade_seconds)
                              : lmb_player_set_parameter(player, 0, desc.fade_seconds));
    assert_true(lmb_player_update(player, random_float(random, 0, 0.05F)));
}

static void assert_same_bits(lmb_player *one, lmb_player *other) {
    const lmb_movement movements[] = {lmb_player_movement(one), lmb_player_movement(other)};
    assert_memory_equal(&movements[0], &movements[1], sizeof *movements);
    for (int i = 0; i < CREATURE_JOINTS; i++) {
        const lmb_transform joints[] = {lmb_pose_joint(lmb_player_pose(one), i),
                                        lmb_pose_joint(lmb_player_pose(other), i)};
        assert_memory_equal(&joints[0], &joints[1], sizeof *joints);
    }
    assert_memory_equal(lmb_pose_morph_weights(lmb_player_pose(one)),
                        lmb_pose_morph_weights(lmb_player_pose(other)), 2 * sizeof(float));
}

static void a_new_player_replays_to_the_same_bits(void **state) {
    const cast *all = *state;
    playground made;
    make_playground(&made, all);
    test_random random = {1};
    for (int inertial = 0; inertial < 2; inertial++) {
        lmb_player *player = make_player(all->creature, inertial);
        const size_t size = lmb_player_save_size(player);
        assert_int_equal(size, 40 + 2 * 188 + 8 * 4 + 2 * 8 + inertial * 2 * (16 * 80 + 128));
        for (int round = 0; round < 60; round++) {
            uint8_t bytes[2][MOST_BYTES];
            lmb_player *twin = make_player(all->creature, inertial);
            assert_true(lmb_player_save(player, &made.repertoire, bytes[0] + 1, size, NULL));
            assert_true(lmb_player_restore(twin, &made.repertoire, bytes[0] + 1, size, NULL));
            test_random again = random;
            for (int frame = 0; frame < 10; frame++) {
                play_at_random(player, all->creature, &made, &random);
                play_at_random(twin, all->creature, &made, &again);
                assert_same_bits(player, twin);
            }
            assert_true(lmb_player_save(player, &made.repertoire, bytes[0], size, NULL));
            assert_true(lmb_player_save(twin, &made.repertoire, bytes[1], size, NULL));
            assert_memory_equal(bytes[0], bytes[1], size);
            lmb_player_destroy(twin);
        }
        lmb_player_destroy(player);
    }
    release_playground(&made);
}

static void the_clock_is_the_same_with_any_kernels(void **state) {
    const cast *all = *state;
    playground made;
    make_playground(&made, all);
    made.other->skeleton.isa = LMB_ISA_PLAIN;
    lmb_player *players[] = {make_player(all->creature, false), make_player(made.other, false)};
    test_random randoms[] = {{2}, {2}};
    for (int frame = 0; frame < 3000; frame++) {
        play_at_random(players[0], all->creature, &made, &randoms[0]);
        play_at_random(players[1], made.other, &made, &randoms[1]);
        const lmb_movement movements[] = {lmb_player_movement(players[0]),
                                          lmb_player_movement(players[1])};
        assert_memory_equal(&movements[0], &movements[1], sizeof *movements);
    }
    lmb_player_destroy(players[0]);
    lmb_player_destroy(players[1]);
    release_playground(&made);
}

static void wrong_bytes_change_nothing(void **state) {
    const cast *all = *state;
    playground made;
    make_playground(&made, all);
    lmb_player *player = make_player(all->creature, false);
    lmb_player *stranger = make_player(all->mannequin, false);
    const size_t size = lmb_player_save_size(player);
    uint8_t good[MOST_BYTES] = {0};
    uint8_t bytes[MOST_BYTES];
    lmb_error error;
    assert_true(lmb_player_play_motion(player, made.motion, &(lmb_play_desc){.fade_seconds = 1}));
    assert_false(lmb_player_save(player, NULL, good, size, &error));
    assert_non_null(strstr(error.message, "the desc does not list"));
    assert_false(lmb_player_save(player, &made.repertoire, good, size - 1, NULL));
    assert_true(lmb_player_save(player, &made.repertoire, good, size, NULL));
    assert_false(lmb_player_restore(player, NULL, good, size, NULL));
    assert_false(lmb_player_restore(player, &made.repertoire, good, size - 1, NULL));
    assert_false(lmb_player_restore(stranger, &made.repertoire, good, sizeof good, NULL));
    for (size_t at = 0; at < size; at++) {
        memcpy(bytes, good, size);
        bytes[at] ^= 0x10;
        assert_false(lmb_player_restore(player, &made.repertoire, bytes, size, NULL));
    }
    assert_true(lmb_player_save(player, &made.repertoire, bytes, size, NULL));
    assert_memory_equal(bytes, good, size);

    /* With the checksum made good, whatever is accepted must still play. */
    static const uint32_t words[] = {0,          1,          4,          0x00040004,
                                     0x3F800000, 0x7F7FFFFF, 0x7FC00000, 0xFFFFFFFF};
    for (size_t at = 16; at < size * LMB_COUNT_OF(words); at += 4) {
        memcpy(bytes, good, size);
        memcpy(bytes + at % size, &words[at / size], 4);
        const uint64_t checksum = lmb_hash(bytes + 8, size - 8, 0);
        memcpy(bytes, &checksum, 8);
        if (lmb_player_restore(player, &made.repertoire, bytes, size, NULL)) {
            assert_true(lmb_player_play(player, all->wag, &(lmb_play_desc){.fade_seconds = 1}));
            assert_true(lmb_player_update(player, 0.1F));
            assert_true(isfinite(lmb_vec3_length(joint_position(lmb_player_pose(player), FOOT))));
        }
    }
    lmb_player_destroy(player);
    lmb_player_destroy(stranger);
    release_playground(&made);
}

static const char BUSY[] =
    "{'inertial': true, 'triggers': {'t': {'wait': 0.5}}, 'parameters': {'v': {'damping': 0.5}},"
    " 'layers': {'l': {'root_motion': 'travel', 'states': {'a': {'clip': 'line', 'events':"
    " {'name': 'r', 'at': 0, 'until': 0.75}}, 'b': {'clip': 'wag', 'play': 'ping_pong', 'events':"
    " [{'name': 'p', 'at': 0}, {'name': 'q', 'at': 0.5}]}}, 'transitions': [{'from': 'a', 'to':"
    " 'b', 'when': 't', 'exit_time': 0.25, 'fade': 1, 'interrupted_by': 'none'}, {'from': 'b',"
    " 'to': 'a', 'when': 'v'}]}}, 'modifiers': {'springs': {'joint': 'Tail', 'drag': 2}}}";

static void steer_at_random(const graph_run *run, test_random *random) {
    const int choice = random_int(random, 12);
    const lmb_play_desc desc = {.fade_seconds = 0.25F, .wrap = LMB_WRAP_CLAMP};
    assert_true(choice == 0   ? lmb_player_set_state(run->player, 0, &desc)
                : choice == 1 ? lmb_player_play(run->player, lmb_model_clip(run->model, 2), &desc)
                : choice < 4  ? lmb_player_set_speed(run->player, 0, (float)choice - 1)
                : choice < 8  ? lmb_player_trigger(run->player, 0)
                              : lmb_player_set_parameter(run->player, 0, choice == 8));
}

/* Into a block of just its size, which held other bytes before. The caller frees it. */
static uint8_t *saved_over(const lmb_player *player, uint8_t filling) {
    const size_t size = lmb_player_save_size(player);
    uint8_t *bytes = malloc(size);
    assert_non_null(bytes);
    memset(bytes, filling, size);
    assert_true(lmb_player_save(player, NULL, bytes, size, NULL));
    return bytes;
}

static void copy_state(lmb_player *to, const lmb_player *from) {
    const size_t size = lmb_player_save_size(from);
    uint8_t *bytes = saved_over(from, 0x11);
    assert_true(lmb_player_restore(to, NULL, bytes, size, NULL));
    uint8_t *again = saved_over(to, 0xEE);
    assert_memory_equal(again, bytes, size);
    free(bytes);
    free(again);
}

/* The twin goes its own way between, so that it has nothing right by chance. */
static void a_graphs_player_is_restored_whatever_it_was_in_the_middle_of(void **state) {
    graph_run run;
    graph_run twin;
    start_graph(&run, ((const cast *)*state)->creature, BUSY);
    start_graph(&twin, ((const cast *)*state)->creature, BUSY);
    test_random random = {3};
    for (int round = 0; round < 80; round++) {
        steer_at_random(&twin, &random);
        state_after(&twin, 0.375F);
        steer_at_random(&run, &random);
        copy_state(twin.player, run.player);
        assert_string_equal(state_after(&twin, 0.125F), state_after(&run, 0.125F));
        assert_string_equal(twin.heard, run.heard);
        assert_same_bits(twin.player, run.player);
    }
    finish_graph(&run);
    finish_graph(&twin);
}

static void bytes_of_another_graph_of_the_same_size_are_refused(void **state) {
    graph_run runs[2];
    start_graph(&runs[0], ((const cast *)*state)->creature,
                "{'layers': {'l': {'states': {'a': 'line'}}}}");
    start_graph(&runs[1], ((const cast *)*state)->creature,
                "{'layers': {'l': {'states': {'a': 'arc'}}}}");
    uint8_t *bytes = saved_over(runs[0].player, 0);
    lmb_error error;
    assert_fails(lmb_player_restore(runs[1].player, NULL, bytes,
                                    lmb_player_save_size(runs[0].player), &error),
                 &error, LMB_ERROR_DAMAGED, "another model, graph or desc");
    free(bytes);
    finish_graph(&runs[0]);
    finish_graph(&runs[1]);
}

static void a_machines_clips_need_no_list_and_others_need_all_of_theirs(void **state) {
    const cast *all = *state;
    playground made;
    make_playground(&made, all);
    const lmb_state states[] = {{.clip = all->line}, {.clip = made.clips[0]}};
    lmb_machine *machine =
        lmb_machine_create(&(lmb_machine_desc){.states = states, .state_count = 2}, NULL);
    const lmb_layer_desc layers[] = {{.machine = machine}, {0}, {0}};
    lmb_player *player = lmb_player_create(
        all->creature, &(lmb_player_desc){.layers = layers, .layer_count = 3}, NULL);
    assert_true(lmb_player_set_state(player, 1, NULL));
    copy_state(player, player);
    assert_ptr_equal(lmb_player_layer(player, 0).clip, made.clips[0]);

    assert_true(lmb_player_play(player, made.clips[1], &(lmb_play_desc){.layer = 1}));
    assert_true(lmb_player_play_motion(player, made.motion, &(lmb_play_desc){.layer = 2}));
    uint8_t bytes[MOST_BYTES];
    assert_true(lmb_player_save(player, &made.repertoire, bytes, sizeof bytes, NULL));
    for (int i = 0; i < 3; i++) {
        const lmb_save_desc listed = {made.clips, 2 - (i == 0), made.motions, 1 - (i == 1)};
        assert_int_equal(lmb_player_restore(player, &listed, bytes, sizeof bytes, NULL), i == 2);
    }
    lmb_player_destroy(player);
    lmb_machine_destroy(machine);
    release_playground(&made);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_new_player_replays_to_the_same_bits),
        cmocka_unit_test(the_clock_is_the_same_with_any_kernels),
        cmocka_unit_test(wrong_bytes_change_nothing),
        cmocka_unit_test(a_graphs_player_is_restored_whatever_it_was_in_the_middle_of),
        cmocka_unit_test(bytes_of_another_graph_of_the_same_size_are_refused),
        cmocka_unit_test(a_machines_clips_need_no_list_and_others_need_all_of_theirs),
    };
    return cmocka_run_group_tests(tests, make_cast, destroy_cast);
}
