/* Each field of a saved player, just outside its range, under a checksum that is right. */
#include "anim/graphs.h"
#include "base/table.h"

#include <string.h>

/* Offsets, as anim/player_save.c lays the bytes out. */
enum {
    MOVEMENT = 16,
    LAYER = 40,
    GAP_SECONDS = LAYER + 8,
    GAP_FADE_SECONDS = LAYER + 12,
    RETURN_SECONDS = LAYER + 16,
    STATE = LAYER + 20,
    TRANSITION = LAYER + 24,
    OPEN_RANGES = LAYER + 32,
    TRACK_COUNT = LAYER + 40,
    IS_INTERLUDE = LAYER + 42,
    OLD = LAYER + 44, /* the track that fades out */
    NEW = OLD + 36,
    WAITING = OLD + 3 * 36,
    NUMBERS = LAYER + 188,
    /* Within a track. */
    ALONG_HIGH_WORD = 4,
    INDEX = 8,
    FADE = 24,
    FADE_PER_SECOND = 28,
    ORIGIN = 32,
    WRAP,
    EASING,
};

#define ONE 0x3F800000U
#define NEGATIVE 0xBF000000U
#define INFINITE_BITS 0x7F800000U

typedef struct field {
    int offset, size;
    uint32_t allowed, refused;
} field;

static void check_fields(lmb_player *player, const field *fields, int count) {
    uint8_t good[512];
    const size_t size = lmb_player_save_size(player);
    assert_true(lmb_player_save(player, NULL, good, sizeof good, NULL));
    for (int i = 0; i < 2 * count; i++) {
        uint8_t bytes[sizeof good];
        memcpy(bytes, good, size);
        memcpy(bytes + fields[i / 2].offset,
               i % 2 ? &fields[i / 2].allowed : &fields[i / 2].refused, (size_t)fields[i / 2].size);
        const uint64_t checksum = lmb_hash(bytes + 8, size - 8, 0);
        memcpy(bytes, &checksum, sizeof checksum);
        if (lmb_player_restore(player, NULL, bytes, size, NULL) != i % 2) {
            fail_msg("field %d is %s", i / 2, i % 2 ? "refused" : "allowed");
        }
    }
}

static void each_field_has_its_range(void **state) {
    static const field fields[] = {
        {MOVEMENT, 4, 0x7F7FFFFF, INFINITE_BITS},
        {MOVEMENT + 12, 4, ONE, INFINITE_BITS},
        {LAYER, 4, 0, INFINITE_BITS},
        {RETURN_SECONDS, 4, ONE, INFINITE_BITS},
        {GAP_SECONDS, 4, 0, NEGATIVE},
        {GAP_FADE_SECONDS, 4, 0, ONE},
        {STATE, 4, 0, ~0U},
        {STATE, 4, 1, 2},
        {TRANSITION, 4, ~0U, ~1U},
        {TRANSITION, 4, 0, 1},
        {OPEN_RANGES, 4, 1, 2},
        {TRACK_COUNT, 2, 1, 0},
        {TRACK_COUNT, 2, 2, 5},
        {OLD + FADE, 4, ONE, ONE - 1},
        {NEW + FADE, 4, ONE, ONE + 1},
        {NEW + FADE, 4, 0, NEGATIVE},
        {NEW + FADE_PER_SECOND, 4, ONE, 0},
        {NEW + FADE_PER_SECOND, 4, ONE, INFINITE_BITS},
        {OLD + ALONG_HIGH_WORD, 4, 0x3FF00000, 0x3FF00001}, /* 1, and a little more */
        {OLD + ALONG_HIGH_WORD, 4, 0, 0xBFE00000},
        {NEW + INDEX, 4, 0, 2},
        {NEW + ORIGIN, 1, 1, 3}, /* one of the model's clips, and one of a list that is empty */
        {NEW + ORIGIN, 1, 0, 4},
        {NEW + WRAP, 1, LMB_WRAP_PING_PONG, LMB_WRAP_PING_PONG + 1},
        {NEW + EASING, 1, LMB_EASE_OUT, LMB_EASE_OUT + 1},
        {NUMBERS, 4, ONE, INFINITE_BITS},
    };
    graph_run run;
    start_graph(
        &run, *state,
        "{'triggers': {'t': {}}, 'parameters': {'v': {}}, 'layers': {'l': {'states': {'a': 'line',"
        " 'b': {'clip': 'arc', 'events': [{'name': 'e', 'at': 0},"
        " {'name': 'r', 'at': 1, 'until': 2}]}},"
        " 'transitions': {'from': 'a', 'to': 'b', 'when': 't', 'fade': 1}}}}");
    raise_trigger(&run, "t");
    assert_string_equal(state_after(&run, 0.25F), "b");
    check_fields(run.player, fields, LMB_COUNT_OF(fields));
    finish_graph(&run);
}

/* The creature has seven clips, and their mirror images. */
static void a_plain_player_has_no_states_and_its_fourth_track_no_weight(void **state) {
    static const field fields[] = {{STATE, 4, 0, 1},         {TRANSITION, 4, ~0U, 0},
                                   {OPEN_RANGES, 4, 0, 1},   {IS_INTERLUDE, 2, 0, 1},
                                   {NEW + INDEX, 4, 13, 14}, {WAITING + FADE, 4, 0, ONE}};
    lmb_player *player = lmb_player_create(*state, NULL, NULL);
    for (int i = 0; i < 3; i++) {
        assert_true(lmb_player_update(player, 0.25F));
        assert_true(lmb_player_play(player, lmb_model_clip(*state, i),
                                    &(lmb_play_desc){.fade_seconds = 1}));
    }
    check_fields(player, fields, LMB_COUNT_OF(fields));
    lmb_player_destroy(player);
}

static int set_up(void **state) {
    *state = make_creature(0);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_field_has_its_range),
        cmocka_unit_test(a_plain_player_has_no_states_and_its_fourth_track_no_weight),
    };
    return cmocka_run_group_tests(tests, set_up, destroy_model);
}
