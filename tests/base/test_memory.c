/* Blocks, arenas and buffers, and all that is built on them when memory runs out. */
#include "base/buffer.h"
#include "base/lines.h"
#include "base/path.h"
#include "base/table.h"
#include "base/text.h"
#include "support/support.h"

#include <limits.h>
#include <string.h>

typedef struct stack {
    size_t used;
    uint8_t bytes[1 << 20];
} stack;

static void *allocate_from_stack(void *context, size_t size) {
    stack *memory = context;
    assert_true(memory->used + size <= sizeof memory->bytes);
    memory->used += size;
    return memory->bytes + memory->used - size;
}

static void blocks_are_aligned_within_whatever_the_allocator_gives(void **unused) {
    (void)unused;
    static stack memory;
    const lmb_allocator never_releases = {allocate_from_stack, NULL, &memory};
    for (size_t start = 0; start < LMB_ALIGNMENT; start++) {
        memory.used = start;
        uint8_t *block = lmb_allocate(&never_releases, 100);
        assert_int_equal((uintptr_t)block % LMB_ALIGNMENT, 0);
        assert_true(block >= memory.bytes + start && block + 100 <= memory.bytes + memory.used);
        lmb_release(block);

        /* So are an arena's items, also the one for which a block has just too little room. */
        lmb_arena arena = {.allocator = &never_releases};
        for (int i = 0; i < 2100; i++) {
            const size_t size = i == 0 ? 16 : 32;
            assert_true(LMB_NEW(&arena, uint8_t, size) + size <= memory.bytes + memory.used);
        }
        lmb_arena_release(&arena);
    }
    assert_null(lmb_allocate(&never_releases, SIZE_MAX - 8));
}

static void an_arena_gives_zeroed_room_that_does_not_overlap(void **unused) {
    (void)unused;
    counting_allocator counter = {0};
    const lmb_allocator allocator = allocator_from(&counter);
    lmb_arena arena = {.allocator = &allocator};
    static const uint8_t zeros[20000];
    uint8_t *items[200];
    for (size_t i = 0; i < 200; i++) {
        items[i] = LMB_NEW(&arena, uint8_t, i * i / 2);
        assert_non_null(items[i]);
        assert_int_equal((uintptr_t)items[i] % 16, 0);
        assert_memory_equal(items[i], zeros, i * i / 2);
        memset(items[i], (int)i, i * i / 2);
    }
    for (size_t i = 2; i < 200; i++) {
        assert_true(items[i][0] == i && items[i][i * i / 2 - 1] == i);
    }
    assert_non_null(lmb_arena_allocate(&arena, SIZE_MAX, 0));
    assert_non_null(lmb_arena_copy(&arena, NULL, 0, 4));
    assert_string_equal(lmb_arena_string(&arena, NULL, 0), "");
    lmb_arena_release(&arena);
    assert_int_equal(counter.live_bytes, 0);
}

static void sizes_that_would_overflow_never_reach_the_allocator(void **unused) {
    (void)unused;
    counting_allocator counter = {0};
    const lmb_allocator allocator = allocator_from(&counter);
    lmb_error error = {0};
    lmb_arena arena = {.allocator = &allocator, .error = &error, .subject = "a.fbx"};
    assert_fails(LMB_NEW(&arena, int, -1), &error, LMB_ERROR_MEMORY, "a.fbx: out of memory");
    assert_fails(lmb_arena_allocate(&arena, SIZE_MAX / 4 + 2, 4), &error, LMB_ERROR_MEMORY, "");
    assert_fails(lmb_arena_allocate_block(&arena, SIZE_MAX - 8), &error, LMB_ERROR_MEMORY, "");
    assert_fails(lmb_arena_grow(&arena, NULL, INT_MAX / 2 + 1, 1), &error, LMB_ERROR_MEMORY, "");
    lmb_buffer buffer = {.allocator = &allocator};
    assert_null(lmb_buffer_extend(&buffer, SIZE_MAX - 8));
    lmb_buffer_text(&buffer, "the failure sticks");
    assert_true(buffer.failed && buffer.size == 0);
    assert_int_equal(counter.calls, 0);
}

static bool grow_array_and_table(void *unused, const lmb_allocator *allocator, lmb_error *error) {
    (void)unused;
    lmb_arena arena = {.allocator = allocator, .error = error};
    lmb_table table = {.arena = &arena};
    int *squares = NULL;
    bool has_room = true;
    for (int i = 0; i < 5000 && has_room; i++) {
        squares = lmb_arena_grow(&arena, squares, i, sizeof *squares);
        if (squares) {
            squares[i] = i * i;
        }
        has_room = squares && lmb_table_add(&table, &squares[i], sizeof(int), i) == i;
    }
    for (int i = 0; i < 5000 && has_room; i++) {
        assert_int_equal(lmb_table_find(&table, &squares[i], sizeof(int)), i);
    }
    lmb_arena_release(&arena);
    return has_room;
}

static bool write_to_buffer(void *unused, const lmb_allocator *allocator, lmb_error *error) {
    (void)unused;
    lmb_buffer buffer = {.allocator = allocator};
    for (int i = 0; i < 1000; i++) {
        lmb_buffer_format(&buffer, "%03d", i);
        lmb_buffer_align(&buffer, 4);
    }
    const bool is_whole = !buffer.failed;
    if (is_whole) {
        assert_int_equal(buffer.size, 4000);
        assert_string_equal((const char *)buffer.data + 4 * 7, "007");
    }
    lmb_buffer_release(&buffer);
    return is_whole || lmb_fail(error, LMB_ERROR_MEMORY, "out of memory");
}

static void what_grows_keeps_its_content_or_fails_cleanly(void **unused) {
    (void)unused;
    fail_each_allocation(grow_array_and_table, NULL);
    fail_each_allocation(write_to_buffer, NULL);
}

static void *refuse(void *context, size_t size) {
    (void)context;
    (void)size;
    return NULL;
}

static void text_and_paths_pass_on_lack_of_memory(void **unused) {
    (void)unused;
    lmb_error error = {0};
    lmb_arena arena = {.allocator = &(lmb_allocator){.allocate = refuse}, .error = &error};
    const lmb_bytes wide = {(const uint8_t *)"n\0o\0", 4};
    assert_false(lmb_decode_text(&arena, wide, &(lmb_text){0}));
    assert_string_equal(error.message, "out of memory");
    assert_null(lmb_decode_lines(&arena, "a.txt", wide));
    assert_null(lmb_decode_name(&arena, "naive", 5));
    assert_null(lmb_decode_name(&arena, "na\xEFve", 5));
    assert_null(lmb_arena_copy(&arena, "abc", 3, 1));
    assert_null(lmb_path_with_extension(&arena, "a.fbx", ".png"));
    assert_null(lmb_path_beside(&arena, "a.fbx", "b.png"));
}

static void an_arena_counts_its_blocks_and_frees_one_early(void **state) {
    (void)state;
    counting_allocator counter = {0};
    const lmb_allocator allocator = allocator_from(&counter);
    lmb_arena arena = {.allocator = &allocator};
    const void *first = lmb_arena_allocate_block(&arena, 1000);
    assert_non_null(lmb_arena_allocate_block(&arena, 30));
    assert_int_equal(arena.size, 1030);
    const size_t before = counter.live_bytes;
    lmb_arena_release_block(&arena, first);
    assert_true(arena.size == 30 && counter.live_bytes <= before - 1000);

    /* Under AddressSanitizer, no two items share a block. */
    const int *items[] = {LMB_NEW(&arena, int, 1), LMB_NEW(&arena, int, 1)};
    const size_t with_items = arena.size;
    if (counter.calls == 3) {
        lmb_arena_release_block(&arena, items[0]);
        lmb_arena_release_block(&arena, items[1]);
    }
    assert_int_equal(arena.size, with_items);
    lmb_arena_release(&arena);
    assert_true(arena.size == 0 && counter.live_bytes == 0);
}

static void a_released_buffer_is_empty_and_keeps_its_allocator(void **state) {
    (void)state;
    const lmb_allocator allocator = allocator_from(&(counting_allocator){0});
    lmb_buffer buffer = {.allocator = &allocator};
    lmb_buffer_text(&buffer, "text");
    lmb_buffer_release(&buffer);
    assert_true(!buffer.data && buffer.size == 0 && buffer.allocator == &allocator);
}

static void a_table_takes_as_many_keys_as_were_reserved_without_growing(void **state) {
    (void)state;
    int keys[70];
    for (int count = 1; count <= LMB_COUNT_OF(keys); count++) {
        lmb_arena arena = {0};
        lmb_table table = {.arena = &arena};
        assert_int_equal(lmb_table_find(&table, &count, sizeof count), -1);
        assert_true(lmb_table_reserve(&table, (size_t)count));
        const void *slots = table.slots;
        for (int i = 0; i < count; i++) {
            keys[i] = i;
            assert_int_equal(lmb_table_add(&table, &keys[i], sizeof *keys, i), i);
        }
        assert_true(lmb_table_reserve(&table, (size_t)count) && lmb_table_reserve(&table, 0));
        assert_ptr_equal(table.slots, slots);
        assert_int_equal(lmb_table_find(&table, &count, sizeof count), -1);
        lmb_arena_release(&arena);
    }
    lmb_arena refusing = {.allocator = &(lmb_allocator){.allocate = refuse}};
    assert_int_equal(lmb_table_add(&(lmb_table){.arena = &refusing}, "key", 3, 0), -1);
}

/* A table goes by the low bits. That two of so few keys share 32 of them has a chance of 0.02%. */
static void a_hash_depends_on_the_length_and_on_every_bit(void **state) {
    (void)state;
    uint32_t hashes[1300];
    int count = 0;
    for (int size = 0; size <= 17; size++) {
        for (int bit = 0; bit <= 8 * size; bit++) {
            uint8_t key[18] = {0};
            key[bit / 8] = (uint8_t)(1 << bit % 8);
            hashes[count++] = (uint32_t)lmb_hash(key, (size_t)size, 0);
        }
    }
    hashes[count++] = (uint32_t)lmb_hash("", 0, 99);
    int repeats = 0;
    for (int i = 0; i < count; i++) {
        for (int other = 0; other < i; other++) {
            repeats += hashes[i] == hashes[other];
        }
    }
    assert_int_equal(repeats, 0);
}

static void paths_of_any_length_keep_their_ends_as_more_are_made(void **state) {
    (void)state;
    static const char stem[] = "abcdefghijklmnopqrstuvwxyz";
    lmb_arena arena = {0};
    for (size_t i = 0; i < sizeof stem; i++) {
        const char *changed = lmb_path_with_extension(&arena, stem + i, ".png");
        const char *joined = lmb_path_beside(&arena, "a/b", stem + i);
        assert_non_null(lmb_arena_string(&arena, "next", 4));
        assert_string_equal(changed + strlen(stem + i), ".png");
        assert_string_equal(joined + 2, stem + i);
    }
    lmb_arena_release(&arena);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(blocks_are_aligned_within_whatever_the_allocator_gives),
        cmocka_unit_test(an_arena_gives_zeroed_room_that_does_not_overlap),
        cmocka_unit_test(sizes_that_would_overflow_never_reach_the_allocator),
        cmocka_unit_test(what_grows_keeps_its_content_or_fails_cleanly),
        cmocka_unit_test(text_and_paths_pass_on_lack_of_memory),
        cmocka_unit_test(an_arena_counts_its_blocks_and_frees_one_early),
        cmocka_unit_test(a_released_buffer_is_empty_and_keeps_its_allocator),
        cmocka_unit_test(a_table_takes_as_many_keys_as_were_reserved_without_growing),
        cmocka_unit_test(a_hash_depends_on_the_length_and_on_every_bit),
        cmocka_unit_test(paths_of_any_length_keep_their_ends_as_more_are_made),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
