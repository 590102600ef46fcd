/* Work that takes long: it is written as it goes, shows its progress, and can be stopped. No test
 * here judges a time. Each waits for a sign that the work is under way. */
#define _XOPEN_SOURCE 700

#include "cli/program.h"

#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static int make_scripts(void **unused) {
    (void)unused;
    write_scratch_text("pair.xml", "<movie><crowd name='a' count='2'/></movie>");
    write_scratch_text("crowd.xml", "<movie><crowd name='a' count='4000'/></movie>");
    write_scratch_text("nation.xml", "<movie><crowd name='a' count='100000'/></movie>");
    return 0;
}

static pid_t start_posing_the_crowd(int error_stream) {
    const char *script = scratch_path("crowd.xml");
    const char *output = write_scratch_text("crowd.obj", "old");
    const pid_t child = fork();
    if (child == 0) {
        signal(SIGINT, SIG_DFL); /* which a shell ignores for what it runs in the background */
        signal(SIGHUP, SIG_DFL);
        dup2(error_stream, STDERR_FILENO);
        execl(LIMBER_PATH, LIMBER_PATH, "pose", script, "-o", output, (char *)NULL);
        _exit(127);
    }
    assert_true(child > 0);
    return child;
}

static void wait_for_draft(pid_t child) {
    const char *path = scratch_path("crowd.obj.0.part");
    for (struct stat draft; stat(path, &draft) != 0 || draft.st_size == 0;) {
        assert_int_equal(waitpid(child, NULL, WNOHANG), 0);
        nanosleep(&(struct timespec){.tv_nsec = 2000000}, NULL);
    }
}

static void assert_stops_cleanly(pid_t child, int number) {
    int status = 0;
    assert_true(kill(child, number) == 0 && waitpid(child, &status, 0) == child);
    assert_true(WIFSIGNALED(status) && WTERMSIG(status) == number);
    assert_string_equal(read_whole_file(scratch_path("crowd.obj")).data, "old");
    assert_int_not_equal(access(scratch_path("crowd.obj.0.part"), F_OK), 0);
}

static void a_signal_during_a_long_write_leaves_nothing(void **unused) {
    (void)unused;
    static const int signals[] = {SIGINT, SIGTERM, SIGHUP};
    for (int i = 0; i < LMB_COUNT_OF(signals); i++) {
        const pid_t child = start_posing_the_crowd(STDERR_FILENO);
        wait_for_draft(child);
        assert_stops_cleanly(child, signals[i]);
    }
}

static void a_terminal_is_shown_the_progress(void **unused) {
    (void)unused;
    const int terminal = posix_openpt(O_RDWR | O_NOCTTY);
    assert_true(terminal >= 0 && grantpt(terminal) == 0 && unlockpt(terminal) == 0);
    const int screen = open(ptsname(terminal), O_WRONLY | O_NOCTTY);
    const pid_t child = start_posing_the_crowd(screen);
    close(screen);
    static char shown[1 << 16];
    size_t size = 0;
    while (!strstr(shown, "writing crowd.obj  [")) {
        const ssize_t count = read(terminal, shown + size, sizeof shown - 1 - size);
        assert_true(count > 0);
        size += (size_t)count;
    }
    assert_stops_cleanly(child, SIGTERM); /* which the line's own thread must not take */
    close(terminal);
}

static void a_crowd_is_written_as_it_goes_or_refused_at_once(void **unused) {
    (void)unused;
    /* Held whole, it would be gigabytes before its first write failed. */
    outcome result =
        LIMBER_IN((surroundings){.largest_file = 1 << 20}, "pose", "crowd.xml", "-o", "full.obj");
    assert_status(result, 1);
    assert_contains(result.err, "full.obj: cannot write");
    assert_int_not_equal(access(scratch_path("full.obj.0.part"), F_OK), 0);

    result = LIMBER("pose", "nation.xml", "-o", "nation.obj");
    assert_status(result, 1);
    assert_contains(result.err, "vertices, past the limit");
}

static void the_pieces_join_into_one_file(void **unused) {
    (void)unused;
    const outcome result = LIMBER("pose", "pair.xml", "-o", "pair.obj");
    assert_status(result, 0);
    assert_string_equal(result.err, ""); /* it is no terminal */
    const lmb_json one = parse_json(LIMBER("info", "mannequin", "--json").out);
    const double vertices = json_number(one, "vertices");
    const double triangles = json_number(one, "triangles");
    const lmb_json two = parse_json(LIMBER("info", "pair.obj", "--json").out);
    assert_near(json_number(two, "vertices"), 2 * vertices, 0);
    assert_near(json_number(two, "triangles"), 2 * triangles, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_signal_during_a_long_write_leaves_nothing),
        cmocka_unit_test(a_terminal_is_shown_the_progress),
        cmocka_unit_test(a_crowd_is_written_as_it_goes_or_refused_at_once),
        cmocka_unit_test(the_pieces_join_into_one_file),
    };
    return cmocka_run_group_tests(tests, make_scripts, NULL);
}
