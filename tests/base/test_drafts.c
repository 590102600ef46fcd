/* Streams, links and sets of files, with each rename failing in turn. */
#define _XOPEN_SOURCE 700

#include "base/file.h"
#include "base/limits.h"
#include "support/support.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <unistd.h>

static int renames_left = -1; /* before the one that fails */

/* NOLINTBEGIN: the linker chooses these names. */
int __real_rename(const char *from, const char *to);
int __wrap_rename(const char *from, const char *to);

int __wrap_rename(const char *from, const char *to) {
    if (renames_left-- == 0) {
        errno = EBUSY;
        return -1;
    }
    return __real_rename(from, to);
}
/* NOLINTEND */

static lmb_bytes bytes_of(const char *text) {
    return (lmb_bytes){(const uint8_t *)text, strlen(text)};
}

static void a_set_is_rolled_back_whichever_rename_fails(void **state) {
    (void)state;
    const lmb_output_file files[] = {{write_scratch_text("set/a", "old a"), bytes_of("new a")},
                                     {scratch_path("set/b"), bytes_of("new b")},
                                     {write_scratch_text("set/c", "old c"), bytes_of("new c")}};
    lmb_error error = {0};
    lmb_arena scratch = {.error = &error};
    /* The first old file steps aside, and then each draft moves in. */
    for (int failing = 0; failing < 4; failing++) {
        renames_left = failing;
        assert_fails(lmb_write_files(files, 3, &scratch), &error, LMB_ERROR_FILE, strerror(EBUSY));
        assert_string_equal(read_whole_file(files[0].path).data, "old a");
        assert_string_equal(read_whole_file(files[2].path).data, "old c");
        assert_int_equal(count_scratch_files("set"), 2);
    }
    renames_left = 4;
    assert_true(lmb_write_files(files, 3, &scratch));
    renames_left = -1;
    for (int i = 0; i < 3; i++) {
        assert_string_equal(read_whole_file(files[i].path).data, files[i].bytes.data);
    }
    assert_int_equal(count_scratch_files("set"), 3);
    lmb_arena_release(&scratch);
}

static bool holds_interrupts(void) {
    sigset_t held;
    assert_int_equal(sigprocmask(SIG_BLOCK, NULL, &held), 0);
    return sigismember(&held, SIGINT);
}

static void a_stream_replaces_its_file_only_when_it_ends_whole(void **state) {
    (void)state;
    const char *path = write_scratch_text("stream/file", "old");
    signal(SIGINT, SIG_DFL);
    for (int is_whole = 0; is_whole < 2; is_whole++) {
        lmb_stream stream;
        assert_true(lmb_stream_begin(&stream, path, NULL) && holds_interrupts());
        assert_true(lmb_stream_write(&stream, bytes_of("one ")) &&
                    lmb_stream_write(&stream, bytes_of("two")));
        assert_string_equal(read_whole_file(path).data, "old");
        assert_int_equal(lmb_stream_end(&stream, is_whole), is_whole);
        assert_string_equal(read_whole_file(path).data, is_whole ? "one two" : "old");
        assert_true(count_scratch_files("stream") == 1 && !holds_interrupts());
    }
    lmb_error error = {0};
    assert_fails(lmb_stream_begin(&(lmb_stream){0}, scratch_path("stream"), &error), &error,
                 LMB_ERROR_FILE, "is a folder");
    assert_false(holds_interrupts());
}

/* A short write fails only as the file is closed, and a long one at once. */
static void a_stream_on_a_full_disk_leaves_the_old_file(void **state) {
    (void)state;
    static const uint8_t content[100000];
    const char *path = write_scratch_text("full/file", "old");
    for (size_t size = 100; size <= sizeof content; size *= 1000) {
        lmb_error error = {0};
        lmb_stream stream;
        assert_true(lmb_stream_begin(&stream, path, &error));
        limit_file_size(50);
        const bool wrote = lmb_stream_write(&stream, (lmb_bytes){content, size});
        const bool wrote_more = lmb_stream_write(&stream, (lmb_bytes){content, 0});
        const bool is_placed = lmb_stream_end(&stream, true);
        limit_file_size(0);
        assert_true(wrote == (size == 100) && wrote_more == wrote);
        assert_fails(is_placed, &error, LMB_ERROR_FILE, strerror(EFBIG));
        assert_string_equal(read_whole_file(path).data, "old");
        assert_int_equal(count_scratch_files("full"), 1);
    }
}

static void a_write_follows_relative_links_to_a_file_that_is_not_there(void **state) {
    (void)state;
    assert_int_equal(symlink("../far/link", scratch_path("near/link")), 0);
    assert_int_equal(symlink("file", scratch_path("far/link")), 0);
    assert_true(lmb_check_writable(scratch_path("near/link"), NULL));
    assert_int_equal(count_scratch_files("far"), 1);
    write_scratch_text("near/link", "new");
    assert_string_equal(read_whole_file(scratch_path("far/file")).data, "new");
    lmb_error error = {0};
    assert_fails(lmb_check_writable(scratch_path("far"), &error), &error, LMB_ERROR_FILE,
                 "a folder");
}

static void a_large_write_goes_piece_by_piece(void **state) {
    (void)state;
    static uint32_t content[(1 << 19) + 1];
    for (uint32_t i = 0; i < sizeof content / sizeof *content; i++) {
        content[i] = i;
    }
    const lmb_bytes read = read_whole_file(write_scratch("large", content, sizeof content));
    assert_true(read.size == sizeof content && memcmp(read.data, content, read.size) == 0);
}

static void a_file_is_loaded_up_to_its_limit_and_ended_with_a_zero(void **state) {
    (void)state;
    const char *path = write_scratch_text("load/file", "abc");
    lmb_error error = {0};
    lmb_arena arena = {0};
    lmb_bytes bytes;
    assert_fails(lmb_load_file(path, 2, &arena, &bytes, &error), &error, LMB_ERROR_LIMIT, "limit");
    assert_true(lmb_load_file(path, 3, &arena, &bytes, &error) && bytes.size == 3);
    assert_string_equal(bytes.data, "abc");
    assert_true(lmb_read_old_file(path, &arena, &bytes) && bytes.size == 3);
    assert_true(lmb_read_old_file(scratch_path("load/none"), &arena, &bytes) && !bytes.data);
    assert_true(lmb_read_old_file(scratch_path("load"), &arena, &bytes) && bytes.data &&
                !bytes.size);
    lmb_arena_release(&arena);

    const lmb_allocator failing = allocator_from(&(counting_allocator){.failing_call = 1});
    assert_false(lmb_read_old_file(path, &(lmb_arena){.allocator = &failing}, &bytes));
}

static void every_old_file_of_a_set_comes_back_if_the_last_rename_fails(void **state) {
    (void)state;
    const lmb_output_file files[] = {{write_scratch_text("pair/a", "old"), bytes_of("new")},
                                     {write_scratch_text("pair/b", "old"), bytes_of("new")}};
    lmb_arena scratch = {0};
    for (int failing = 0; failing < 3; failing++) {
        renames_left = failing;
        assert_false(lmb_write_files(files, 2, &scratch));
        assert_string_equal(read_whole_file(files[0].path).data, "old");
        assert_int_equal(count_scratch_files("pair"), 2);
    }
    lmb_arena_release(&scratch);
}

static void a_signal_that_waits_fails_a_streams_next_piece(void **state) {
    (void)state;
    lmb_error error = {0};
    lmb_stream stream;
    signal(SIGTERM, SIG_DFL);
    assert_true(lmb_stream_begin(&stream, scratch_path("stopped/file"), &error));
    raise(SIGTERM);
    const bool wrote = lmb_stream_write(&stream, bytes_of("piece"));
    signal(SIGTERM, SIG_IGN); /* which discards it */
    assert_false(lmb_stream_end(&stream, true));
    signal(SIGTERM, SIG_DFL);
    assert_fails(wrote, &error, LMB_ERROR_FILE, strerror(EINTR));
    assert_int_equal(count_scratch_files("stopped"), 0);
}

/* Cut to fit, it would lead to another file. A draft's name is 7 bytes longer than its file's. */
static void a_link_that_makes_too_long_a_path_is_refused(void **state) {
    (void)state;
    const char *path = scratch_path("long/link");
    const size_t length = LMB_MAX_PATH - 7 - (strlen(path) - strlen("link"));
    for (size_t more = 0; more <= 12; more++) {
        char content[LMB_MAX_PATH] = ".";
        memset(content + 1, '/', length + more - 2);
        content[length + more - 1] = 'a';
        assert_int_equal(symlink(content, path), 0);
        lmb_error error = {0};
        assert_fails(lmb_check_writable(path, &error), &error, LMB_ERROR_FILE,
                     strerror(ENAMETOOLONG));
        assert_int_equal(remove(path), 0);
    }
}

/* Linux itself follows no more. */
static void a_write_follows_a_chain_of_forty_links(void **state) {
    (void)state;
    char name[32];
    for (int i = 1; i <= 40; i++) {
        char next[16];
        snprintf(name, sizeof name, "chain/%d", i);
        snprintf(next, sizeof next, "%d", i - 1);
        assert_int_equal(symlink(next, scratch_path(name)), 0);
    }
    write_scratch_text(name, "new");
    assert_string_equal(read_whole_file(scratch_path("chain/0")).data, "new");
}

static void *note_size(void *noted, size_t size) {
    *(size_t *)noted = size;
    return NULL;
}

/* The file is all one hole, and so takes no space. */
static void a_file_may_be_as_large_as_the_limit_which_is_named(void **state) {
    (void)state;
    const char *path = write_scratch_text("hole", "");
    assert_int_equal(truncate(path, (off_t)LMB_MAX_FILE_BYTES), 0);
    size_t size = 0;
    assert_false(lmb_read_file(path, note_size, &size, NULL));
    assert_int_equal(size, LMB_MAX_FILE_BYTES);
    lmb_error error = {0};
    assert_fails(lmb_load_file(path, 6 << 20, &(lmb_arena){0}, &(lmb_bytes){0}, &error), &error,
                 LMB_ERROR_LIMIT, "limit of 6 MiB");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_set_is_rolled_back_whichever_rename_fails),
        cmocka_unit_test(a_stream_replaces_its_file_only_when_it_ends_whole),
        cmocka_unit_test(a_stream_on_a_full_disk_leaves_the_old_file),
        cmocka_unit_test(a_write_follows_relative_links_to_a_file_that_is_not_there),
        cmocka_unit_test(a_large_write_goes_piece_by_piece),
        cmocka_unit_test(a_file_is_loaded_up_to_its_limit_and_ended_with_a_zero),
        cmocka_unit_test(every_old_file_of_a_set_comes_back_if_the_last_rename_fails),
        cmocka_unit_test(a_signal_that_waits_fails_a_streams_next_piece),
        cmocka_unit_test(a_link_that_makes_too_long_a_path_is_refused),
        cmocka_unit_test(a_write_follows_a_chain_of_forty_links),
        cmocka_unit_test(a_file_may_be_as_large_as_the_limit_which_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
