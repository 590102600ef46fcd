/* Reads and writes that the system refuses. POSIX only, for its limits on a process. */
#define _XOPEN_SOURCE 700

#include "base/file.h"
#include "base/limits.h"
#include "support/support.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static void *reserve_and_shorten(void *path, size_t size) {
    static char room[16];
    assert_true(size <= sizeof room);
    assert_int_equal(truncate(path, 1), 0);
    return room;
}

static void assert_unreadable(const char *name, lmb_status code, const char *cause) {
    char path[LMB_MAX_PATH];
    snprintf(path, sizeof path, "%s", scratch_path(name));
    lmb_error error = {0};
    assert_false(lmb_read_file(path, reserve_and_shorten, path, &error));
    assert_contains(error.message, name);
    assert_fails(false, &error, code, cause);
}

static void what_cannot_be_read_is_named_with_the_cause(void **unused) {
    (void)unused;
    assert_unreadable("absent", LMB_ERROR_FILE, strerror(ENOENT));
    assert_int_equal(mkdir(scratch_path("folder"), 0700), 0);
    assert_unreadable("folder", LMB_ERROR_FILE, "is a folder");
    assert_int_equal(mkfifo(scratch_path("pipe"), 0600), 0);
    assert_unreadable("pipe", LMB_ERROR_FILE, "not a regular file");
    write_scratch_text("shrinks", "0123456789");
    assert_unreadable("shrinks", LMB_ERROR_FILE, "cannot read");
    /* It is all one hole, and so takes no space. */
    assert_int_equal(truncate(write_scratch_text("huge", ""), (off_t)LMB_MAX_FILE_BYTES + 1), 0);
    assert_unreadable("huge", LMB_ERROR_LIMIT, "limit of 2000 MB");
}

static bool exists(const char *path) {
    return access(path, F_OK) == 0;
}

/* A short write fails only as the file is closed, and a long one at once. */
static void a_full_disk_leaves_the_old_file_and_no_draft(void **unused) {
    (void)unused;
    static const uint8_t content[100000];
    const char *path = write_scratch_text("old", "old");
    for (size_t size = 100; size <= sizeof content; size *= 1000) {
        lmb_error error = {0};
        limit_file_size(50);
        const bool written = lmb_write_file(path, (lmb_bytes){content, size}, &error);
        limit_file_size(0);
        assert_contains(error.message, "old: cannot write: ");
        assert_fails(written, &error, LMB_ERROR_FILE, strerror(EFBIG));
        assert_string_equal(read_whole_file(path).data, "old");
        assert_false(exists(scratch_path("old.0.part")));
    }
}

static void a_draft_that_cannot_be_finished_is_removed(void **unused) {
    (void)unused;
    lmb_error error = {0};
    lmb_draft draft;
    assert_true(lmb_draft_begin(&draft, scratch_path("taken"), NULL));
    assert_int_equal(mkdir(draft.final_path, 0700), 0);
    assert_fails(lmb_draft_commit(&draft, &error), &error, LMB_ERROR_FILE, strerror(EISDIR));
    assert_false(exists(draft.path));

    assert_true(lmb_draft_begin(&draft, scratch_path("gone/new"), NULL));
    assert_true(remove(draft.path) == 0 && remove(scratch_path("gone")) == 0);
    assert_fails(lmb_draft_write(&draft, (lmb_bytes){0}, &error), &error, LMB_ERROR_FILE,
                 "new: cannot write");
}

static void a_path_with_no_room_for_a_draft_is_refused(void **unused) {
    (void)unused;
    /* Cut to fit, the draft's name would be the file's own. */
    char path[LMB_MAX_PATH];
    const char *real = scratch_path("long");
    const size_t padding = sizeof path - 1 - strlen(real);
    memset(path, '/', padding);
    snprintf(path + padding, sizeof path - padding, "%s", real);
    lmb_error error = {0};
    assert_fails(lmb_write_file(path, (lmb_bytes){0}, &error), &error, LMB_ERROR_FILE, "");
    assert_false(exists(real));
}

static void a_write_goes_through_a_link_and_keeps_a_file_private(void **unused) {
    (void)unused;
    const char *real = write_scratch_text("real", "old");
    assert_true(chmod(real, 0640) == 0 && symlink(real, scratch_path("link")) == 0);
    struct stat status;
    assert_int_equal(lstat(write_scratch_text("link", "new"), &status), 0);
    assert_true(S_ISLNK(status.st_mode));
    assert_string_equal(read_whole_file(real).data, "new");
    assert_int_equal(stat(real, &status), 0);
    assert_int_equal(status.st_mode & 0777, 0640);
}

static void a_file_that_cannot_be_opened_says_why(void **unused) {
    (void)unused;
    const char *path = write_scratch_text("present", "");
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_NOFILE, &usual), 0);
    assert_int_equal(setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, usual.rlim_max}), 0);
    lmb_error error = {0};
    const bool is_read = lmb_read_file(path, reserve_and_shorten, NULL, &error);
    assert_int_equal(setrlimit(RLIMIT_NOFILE, &usual), 0);
    assert_fails(is_read, &error, LMB_ERROR_FILE, strerror(EMFILE));
}

static bool write_set(const char *last, lmb_error *error) {
    static const uint8_t content[100] = "new";
    const lmb_output_file files[] = {{scratch_path("set/old"), {content, 3}},
                                     {scratch_path("set/fresh"), {content, 3}},
                                     {scratch_path(last), {content, sizeof content}}};
    lmb_arena scratch = {.error = error};
    const bool written = lmb_write_files(files, LMB_COUNT_OF(files), &scratch);
    lmb_arena_release(&scratch);
    return written;
}

static void a_set_of_files_is_replaced_whole_or_not_at_all(void **unused) {
    (void)unused;
    const char *old = write_scratch_text("set/old", "old");
    assert_int_equal(chmod(write_scratch_text("set/protected", "kept"), 0444), 0);
    lmb_error error = {0};
    assert_fails(write_set("set/protected", &error), &error, LMB_ERROR_FILE, strerror(EACCES));
    assert_string_equal(read_whole_file(scratch_path("set/protected")).data, "kept");
    limit_file_size(50);
    const bool written = write_set("set/large", &error);
    limit_file_size(0);
    assert_fails(written, &error, LMB_ERROR_FILE, strerror(EFBIG));
    assert_string_equal(read_whole_file(old).data, "old");
    assert_int_equal(count_scratch_files("set"), 2);

    assert_true(write_set("set/large", NULL));
    assert_string_equal(read_whole_file(old).data, "new");
    assert_int_equal(count_scratch_files("set"), 4);
}

static int signal_to_send;

/* SIGXFSZ comes in the middle of a write, so this is a signal with certain timing. */
static void send_signal(int number) {
    (void)number;
    raise(signal_to_send);
}

static void a_signal_that_ends_a_write_leaves_only_the_old_file(void **unused) {
    (void)unused;
    static const uint8_t content[100000];
    static const int signals[] = {SIGHUP, SIGINT, SIGTERM};
    const char *path = write_scratch_text("ended/old", "old");
    for (int i = 0; i < LMB_COUNT_OF(signals); i++) {
        const pid_t child = fork();
        if (child == 0) {
            signal_to_send = signals[i];
            signal(signal_to_send, SIG_DFL);
            limit_file_size(50);
            signal(SIGXFSZ, send_signal);
            lmb_write_file(path, (lmb_bytes){content, sizeof content}, NULL);
            _exit(0);
        }
        int status = 0;
        assert_int_equal(waitpid(child, &status, 0), child);
        assert_true(WIFSIGNALED(status) && WTERMSIG(status) == signals[i]);
        assert_string_equal(read_whole_file(path).data, "old");
        assert_int_equal(count_scratch_files("ended"), 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_cannot_be_read_is_named_with_the_cause),
        cmocka_unit_test(a_full_disk_leaves_the_old_file_and_no_draft),
        cmocka_unit_test(a_draft_that_cannot_be_finished_is_removed),
        cmocka_unit_test(a_path_with_no_room_for_a_draft_is_refused),
        cmocka_unit_test(a_write_goes_through_a_link_and_keeps_a_file_private),
        cmocka_unit_test(a_file_that_cannot_be_opened_says_why),
        cmocka_unit_test(a_set_of_files_is_replaced_whole_or_not_at_all),
        cmocka_unit_test(a_signal_that_ends_a_write_leaves_only_the_old_file),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
