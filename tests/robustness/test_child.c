/* Whatever happens in the process that runs Assimp stays there. Most of these tests put a reader of
 * their own in Assimp's place, since what Assimp gets wrong changes with its version. */
#define _POSIX_C_SOURCE 200809L

#include "formats/assimp/link.h"
#include "model/model.h"
#include "support/support.h"

#include <fcntl.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/prctl.h>
#endif

enum {
    LONG_FILE_BYTES = 2 << 20
};

static int host_descriptor = -1;
static int times_read; /* in this process */
static warning_log warnings;
static lmb_error error;

static bool serve_name(void *context, const char *path, lmb_file *file) {
    (void)context;
    if (strcmp(path, "long.bin") == 0) {
        uint32_t *numbers = lmb_file_reserve(file, LONG_FILE_BYTES);
        for (uint32_t i = 0; numbers && i < LONG_FILE_BYTES / sizeof *numbers; i++) {
            numbers[i] = i;
        }
        return numbers != NULL;
    }
    void *room = strcmp(path, "there.txt") == 0 ? lmb_file_reserve(file, sizeof "elbow") : NULL;
    return room && memcpy(room, "elbow", sizeof "elbow");
}

/* The name of the first joint, or the message. It lives until the next call. */
static const char *outcome_of(lmb_assimp_read_fn *read_scene) {
    error = (lmb_error){0};
    lmb_source source = lmb_source_make("model.x", NULL, &error);
    source.warn_with_code = collect_coded_warning;
    source.warn_context = &warnings;
    const lmb_import_desc desc = {.read_file = serve_name};
    lmb_references references = lmb_references_make(&desc, &source.arena);
    lmb_reader reader = {
        {(const uint8_t *)"x", 1}, &source, &source.arena, &desc, false, &references};
    if (lmb_assimp_read_in_child(&reader, read_scene)) {
        lmb_set_error(&error, LMB_OK, "%s", source.joints[0].name);
    }
    lmb_source_release(&source);
    assert_int_equal(waitpid(-1, NULL, WNOHANG), -1); /* no child is left */
    return error.message;
}

static bool read_well(lmb_reader *reader) {
    lmb_bytes name;
    times_read++;
    lmb_source_warn(reader->source, "odd", "is odd");
    return lmb_open_beside(reader, "absent.txt", &name) == LMB_LOOKUP_MISSING &&
           lmb_open_beside(reader, "there.txt", &name) == LMB_LOOKUP_FOUND &&
           lmb_source_add_joint(reader->source, (const char *)name.data);
}

static void files_and_warnings_go_by_way_of_the_parent(void **state) {
    (void)state;
    warnings = (warning_log){0};
    assert_string_equal(outcome_of(read_well), "elbow");
    assert_string_equal(warnings.text, "[odd] model.x: is odd\n");
    assert_int_equal(times_read, 0);
}

static bool crash(lmb_reader *reader) {
    return read_well(reader) && raise(SIGSEGV) == 0;
}

static bool run_out_of_time(lmb_reader *reader) {
    return read_well(reader) && raise(SIGXCPU) == 0;
}

static bool leave(lmb_reader *reader) {
    (void)reader;
    _exit(0);
}

static bool take_all_memory(lmb_reader *reader) {
    for (int i = 0; i < 8; i++) {
        if (!lmb_arena_allocate_block(reader->scratch, (size_t)256 << 20)) {
            return false;
        }
    }
    return read_well(reader);
}

static bool corrupt_the_source(lmb_reader *reader) {
    const bool is_read = read_well(reader);
    reader->source->joints[0].kind = (lmb_joint_kind)77;
    return is_read;
}

static void each_end_of_the_child_is_a_message(void **state) {
    (void)state;
    assert_contains(outcome_of(crash), "model.x: is probably damaged or cut off: Assimp crashed");
    assert_contains(outcome_of(run_out_of_time), "did not finish reading it in time");
    assert_contains(outcome_of(leave), "crashed or did not finish");
    assert_contains(outcome_of(corrupt_the_source), "model.x: is damaged");
#if defined(__linux__) && !defined(LMB_SANITIZE) /* a sanitizer ends the process instead */
    assert_contains(outcome_of(take_all_memory), "describes far more than its size allows");
#else
    assert_string_not_equal(outcome_of(take_all_memory), "elbow");
#endif
}

static void leave_at_once(int number) {
    _exit(number);
}

static bool use_the_host(lmb_reader *reader) {
    return fcntl(host_descriptor, F_GETFD) < 0 && raise(SIGUSR1) == 0 && read_well(reader);
}

static void the_child_has_no_descriptor_or_handler_of_the_host(void **state) {
    (void)state;
    host_descriptor = fcntl(STDERR_FILENO, F_DUPFD, 40);
    assert_true(host_descriptor >= 0);
    signal(SIGUSR1, leave_at_once);
    assert_string_equal(outcome_of(use_the_host), "elbow");
    signal(SIGUSR1, SIG_DFL);
    close(host_descriptor);
}

static void the_host_may_collect_its_own_children(void **state) {
    (void)state;
    signal(SIGCHLD, SIG_IGN);
    assert_string_equal(outcome_of(read_well), "elbow");
    assert_contains(outcome_of(crash), "Assimp crashed");
    signal(SIGCHLD, SIG_DFL);
}

/* The other process stands for one that a thread of the host forks. It lives until the parent
 * hangs up. */
static bool crash_leaving_the_socket_open(lmb_reader *reader) {
    if (fork() == 0) {
        char byte = 0;
        fcntl(STDERR_FILENO + 1, F_SETFL, 0);
        _exit(read(STDERR_FILENO + 1, &byte, 1) != 0);
    }
    (void)reader;
    abort();
}

static void a_crash_is_seen_while_another_process_holds_the_socket(void **state) {
    (void)state;
    assert_contains(outcome_of(crash_leaving_the_socket_open), "Assimp crashed while reading it");
}

static void the_model_is_the_same_with_no_child(void **state) {
    (void)state;
    static const char *const paths[] = {ASSIMP_MODELS "/3DS/test1.3ds", ASSIMP_MODELS "/X/test.x",
                                        ASSIMP_MODELS "/SMD/holy_grailref.smd",
                                        ASSIMP_MODELS "/MDL/MDL3 (3DGS A4)/minigun.MDL",
                                        ASSIMP_MODELS "/X/anim_test.x"};
    for (int i = 0; i < LMB_COUNT_OF(paths); i++) {
        lmb_model *model = lmb_import(paths[i], NULL, NULL);
        lmb_model *expected = lmb_import(paths[i], &(lmb_import_desc){.never_fork = true}, NULL);
        assert_true(model && expected);
        assert_int_equal(model->size, expected->size);
        assert_memory_equal(model->bytes, expected->bytes, model->size);
        lmb_model_destroy(model);
        lmb_model_destroy(expected);
    }
}

static lmb_message_head stray_head;

/* Sends a head and one byte, as a child whose memory is spoilt might. */
static bool send_stray_message(lmb_reader *reader) {
    (void)reader;
    _exit(write(STDERR_FILENO + 1, &stray_head, sizeof stray_head) < 0 ||
          write(STDERR_FILENO + 1, "x", 1) < 0);
}

static void a_message_that_makes_no_sense_is_not_believed(void **state) {
    (void)state;
    static const lmb_message_head heads[] = {{LMB_MESSAGE_FILE, 1},
                                             {LMB_MESSAGE_ERROR, 1},
                                             {LMB_MESSAGE_WARNING, 1},
                                             {LMB_MESSAGE_WARNING, 2},
                                             {LMB_MESSAGE_OPEN, 1}};
    for (int i = 0; i < LMB_COUNT_OF(heads); i++) {
        stray_head = heads[i];
        assert_contains(outcome_of(send_stray_message), "model.x: is probably damaged or cut off");
    }
    stray_head = (lmb_message_head){LMB_MESSAGE_SOURCE, UINT64_MAX};
    assert_contains(outcome_of(send_stray_message),
                    "model.x: unpacks to more than the limit of 2000 MB");
}

static void a_host_with_no_descriptor_left_is_told_so(void **state) {
    (void)state;
    static const char off[] = "OFF\n3 1 0\n0 0 0\n1 0 0\n0 1 0\n3 0 1 2\n";
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_NOFILE, &usual), 0);
    assert_int_equal(setrlimit(RLIMIT_NOFILE, &(struct rlimit){0, usual.rlim_max}), 0);
    const char *outcome = outcome_of(read_well);
    lmb_model *forked = lmb_import_memory(off, sizeof off - 1, "a.off", NULL, NULL);
    lmb_model *unforked = lmb_import_memory(off, sizeof off - 1, "a.off",
                                            &(lmb_import_desc){.never_fork = true}, NULL);
    assert_int_equal(setrlimit(RLIMIT_NOFILE, &usual), 0);
    assert_contains(outcome, "model.x: cannot start a process for Assimp to read it in");
    assert_int_equal(error.code, LMB_ERROR_FILE);
    assert_true(!forked && unforked);
    lmb_model_destroy(unforked);
}

static atomic_bool has_ended;

/* Is in malloc or stdio nearly all the time. */
static void *hold_locks(void *unused) {
    while (!has_ended) {
        FILE *file = fopen("/dev/null", "w");
        if (file) {
            fputs("x", file);
            fclose(file);
        }
    }
    return unused;
}

static void *import_often(void *successes) {
    for (int i = 0; i < 10; i++) {
        lmb_model *model = lmb_import(ASSIMP_MODELS "/PLY/cube.ply", NULL, NULL);
        *(atomic_int *)successes += model != NULL;
        lmb_model_destroy(model);
    }
    return NULL;
}

static void threads_may_hold_locks_and_import_at_once(void **state) {
    (void)state;
#ifdef LMB_SANITIZE
    skip(); /* older sanitizers' own malloc does not survive a fork among threads */
#endif
    pthread_t threads[3];
    atomic_int successes = 0;
    for (int i = 0; i < 3; i++) {
        assert_int_equal(
            pthread_create(&threads[i], NULL, i < 2 ? import_often : hold_locks, &successes), 0);
    }
    for (int i = 0; i < 3; i++) {
        has_ended = i == 2;
        assert_int_equal(pthread_join(threads[i], NULL), 0);
    }
    assert_int_equal(successes, 20);
}

/* In the child, where a failed assertion would go unheard. */
#define REQUIRE(condition)                                                                         \
    ((condition) || lmb_source_fail(reader->source, LMB_ERROR_DAMAGED, "%s", #condition))

static rlim_t limit_of(int resource) {
    struct rlimit limit = {0};
    getrlimit(resource, &limit);
    return limit.rlim_cur;
}

/* It cannot rise past the hard limit that the tests were started with. */
static bool is_limited_to(int resource, rlim_t most) {
    struct rlimit limit;
    return getrlimit(resource, &limit) == 0 &&
           limit.rlim_cur == (most < limit.rlim_max ? most : limit.rlim_max);
}

/* The alarm, of 30 times the processor's seconds, has begun to run down. */
static bool has_seconds(unsigned seconds) {
    const unsigned left = alarm(0);
    return is_limited_to(RLIMIT_CPU, seconds) && left > seconds && left <= 30 * seconds;
}

static bool read_long_file(lmb_reader *reader) {
    const rlim_t memory = limit_of(RLIMIT_AS);
    lmb_bytes file;
    bool is_well =
        REQUIRE(has_seconds(3)) &&
        REQUIRE(lmb_open_beside(reader, "long.bin", &file) == LMB_LOOKUP_FOUND) &&
        REQUIRE(file.size == LONG_FILE_BYTES) && REQUIRE(has_seconds(3 + 2 * 4)) &&
        REQUIRE(memory == RLIM_INFINITY || is_limited_to(RLIMIT_AS, memory + (2 * 200 << 20)));
    for (uint32_t i = 0; is_well && i < LONG_FILE_BYTES / sizeof i; i++) {
        is_well = REQUIRE(memcmp(file.data + i * sizeof i, &i, sizeof i) == 0);
    }
    return is_well && read_well(reader);
}

static void a_long_file_arrives_whole_and_raises_the_limits(void **state) {
    (void)state;
    assert_string_equal(outcome_of(read_long_file), "elbow");
}

static bool is_null_device(int descriptor) {
    struct stat own;
    struct stat null;
    return fstat(descriptor, &own) == 0 && stat("/dev/null", &null) == 0 &&
           own.st_ino == null.st_ino;
}

static bool look_around(lmb_reader *reader) {
#ifdef __linux__
    int on_parents_end = 0;
    prctl(PR_GET_PDEATHSIG, &on_parents_end);
    if (!REQUIRE(on_parents_end == SIGKILL) || !REQUIRE(prctl(PR_GET_DUMPABLE) == 0)) {
        return false;
    }
#endif
    return REQUIRE(is_null_device(0) && is_null_device(1) && is_null_device(2)) &&
           REQUIRE(dup(0) == 4 && dup(1) == 5) && REQUIRE(limit_of(RLIMIT_CORE) == 0) &&
           REQUIRE(signal(SIGALRM, SIG_DFL) == SIG_DFL) && read_well(reader);
}

static void the_child_prints_nothing_dumps_no_core_and_ends_with_its_parent(void **state) {
    (void)state;
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_CORE, &usual), 0);
    assert_int_equal(setrlimit(RLIMIT_CORE, &(struct rlimit){usual.rlim_max, usual.rlim_max}), 0);
    signal(SIGALRM, SIG_IGN);
    const char *outcome = outcome_of(look_around);
    signal(SIGALRM, SIG_DFL);
    assert_int_equal(setrlimit(RLIMIT_CORE, &usual), 0);
    assert_string_equal(outcome, "elbow");
}

static int count_descriptors(void) {
    int count = 0;
    for (int i = 0; i < 256; i++) {
        count += fcntl(i, F_GETFD) >= 0;
    }
    return count;
}

static void the_host_keeps_its_signals_and_gains_no_descriptor(void **state) {
    (void)state;
    const int count = count_descriptors();
    assert_string_equal(outcome_of(read_well), "elbow");
    assert_int_equal(count_descriptors(), count);
    sigset_t blocked;
    assert_int_equal(pthread_sigmask(SIG_BLOCK, NULL, &blocked), 0);
    assert_false(sigismember(&blocked, SIGUSR1));
}

static lmb_status childs_code;

static bool warn_and_fail(lmb_reader *reader) {
    reader->source->warn_with_code(reader->source->warn_context, "odd", "a\033b");
    return lmb_source_fail(reader->source, childs_code, "fails");
}

static void only_the_codes_that_a_file_can_cause_and_plain_text_are_passed_on(void **state) {
    (void)state;
    static const lmb_status codes[][2] = {{LMB_ERROR_UNSUPPORTED, LMB_ERROR_UNSUPPORTED},
                                          {LMB_ERROR_LIMIT, LMB_ERROR_LIMIT},
                                          {LMB_OK, LMB_ERROR_DAMAGED}};
    for (int i = 0; i < LMB_COUNT_OF(codes); i++) {
        warnings = (warning_log){0};
        childs_code = codes[i][0];
        outcome_of(warn_and_fail);
        assert_int_equal(error.code, codes[i][1]);
        assert_true(warnings.count == 1 && !strchr(warnings.text, '\033'));
    }
}

static void a_link_carries_single_bytes_and_fails_once_its_other_end_is_closed(void **state) {
    (void)state;
    int ends[2];
    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
    lmb_link near = {.socket = ends[0]};
    lmb_link far = {.socket = ends[1]};
    lmb_message_head head;
    char byte = 0;
    assert_true(lmb_link_send(&far, LMB_MESSAGE_OPEN, "x", 1));
    lmb_link_close(&far);
    assert_true(lmb_link_receive(&near, &head, sizeof head) && lmb_link_receive(&near, &byte, 1));
    assert_true(head.kind == LMB_MESSAGE_OPEN && head.size == 1 && byte == 'x');
    assert_false(lmb_link_receive(&near, &byte, 1));
    assert_false(lmb_link_send(&near, LMB_MESSAGE_NO_FILE, NULL, 0));
    lmb_link_close(&near);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(files_and_warnings_go_by_way_of_the_parent),
        cmocka_unit_test(each_end_of_the_child_is_a_message),
        cmocka_unit_test(the_child_has_no_descriptor_or_handler_of_the_host),
        cmocka_unit_test(the_host_may_collect_its_own_children),
        cmocka_unit_test(a_crash_is_seen_while_another_process_holds_the_socket),
        cmocka_unit_test(the_model_is_the_same_with_no_child),
        cmocka_unit_test(a_message_that_makes_no_sense_is_not_believed),
        cmocka_unit_test(a_host_with_no_descriptor_left_is_told_so),
        cmocka_unit_test(threads_may_hold_locks_and_import_at_once),
        cmocka_unit_test(a_long_file_arrives_whole_and_raises_the_limits),
        cmocka_unit_test(the_child_prints_nothing_dumps_no_core_and_ends_with_its_parent),
        cmocka_unit_test(the_host_keeps_its_signals_and_gains_no_descriptor),
        cmocka_unit_test(only_the_codes_that_a_file_can_cause_and_plain_text_are_passed_on),
        cmocka_unit_test(a_link_carries_single_bytes_and_fails_once_its_other_end_is_closed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
