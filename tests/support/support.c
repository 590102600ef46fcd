#define _XOPEN_SOURCE 700

#include "support/support.h"

#include "base/arena.h"
#include "base/file.h"
#include "limber/model.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifndef _WIN32
#include <signal.h>
#include <sys/resource.h>
#endif

void check_near(double actual, double expected, double reach, const char *file, int line) {
    if (!(fabs(actual - expected) <= reach)) {
        print_error("%.9g is not within %g of %.9g\n", actual, reach, expected);
        _fail(file, line);
    }
}

void check_vec3_near(lmb_vec3 actual, lmb_vec3 expected, double reach, const char *file, int line) {
    if (!((double)lmb_vec3_distance(actual, expected) <= reach)) {
        print_error("(%.7g, %.7g, %.7g) is not within %g of (%.7g, %.7g, %.7g)\n", (double)actual.x,
                    (double)actual.y, (double)actual.z, reach, (double)expected.x,
                    (double)expected.y, (double)expected.z);
        _fail(file, line);
    }
}

void check_contains(const char *text, const char *part, const char *file, int line) {
    if (!strstr(text, part)) {
        print_error("\"%s\" is not in \"%s\"\n", part, text);
        _fail(file, line);
    }
}

void check_failure(bool failed, lmb_error *error, lmb_status code, const char *cause,
                   const char *file, int line) {
    if (!failed || error->code != code) {
        print_error("expected error %d (%s), but %s with %d (%s)\n", (int)code, cause,
                    failed ? "failed" : "succeeded", (int)error->code, error->message);
        _fail(file, line);
    }
    check_contains(error->message, cause, file, line);
    *error = (lmb_error){0};
}

uint32_t random_bits(test_random *random) {
    random->state += 0x9E3779B97F4A7C15U;
    uint64_t bits = random->state;
    for (int round = 0; round < 2; round++) {
        bits = (bits ^ (bits >> 31)) * 0xD6E8FEB86659FD93U;
    }
    return (uint32_t)(bits >> 32);
}

int random_int(test_random *random, int count) {
    return (int)(((uint64_t)random_bits(random) * (uint64_t)count) >> 32);
}

float random_float(test_random *random, float low, float high) {
    return lmb_lerp(low, high, (float)(random_bits(random) >> 8) / (1 << 24));
}

lmb_vec3 random_vec3(test_random *random, float low, float high) {
    const float x = random_float(random, low, high);
    const float y = random_float(random, low, high);
    return (lmb_vec3){x, y, random_float(random, low, high)};
}

lmb_quat random_quat(test_random *random) {
    const lmb_vec3 axis = random_vec3(random, -1, 1);
    return lmb_quat_normalize((lmb_quat){axis.x, axis.y, axis.z, random_float(random, -1, 1)});
}

static lmb_arena until_exit;
static char scratch_folder[LMB_MAX_PATH / 2];

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status;
    (void)kind;
    (void)walk;
    return remove(path);
}

static void clean_up(void) {
    nftw(scratch_folder, remove_entry, 16, FTW_DEPTH | FTW_PHYS);
    lmb_arena_release(&until_exit);
}

static void make_folder(const char *path) {
#ifdef _WIN32
    mkdir(path);
#else
    mkdir(path, 0700);
#endif
}

static void make_scratch_folder(void) {
#ifdef _WIN32
    snprintf(scratch_folder, sizeof scratch_folder, "limber-test-%d", getpid());
    make_folder(scratch_folder);
#else
    const char *parent = getenv("TMPDIR");
    snprintf(scratch_folder, sizeof scratch_folder, "%s/limber-test-XXXXXX",
             parent ? parent : "/tmp");
    assert_non_null(mkdtemp(scratch_folder));
#endif
    atexit(clean_up);
}

const char *scratch_path(const char *name) {
    if (!scratch_folder[0]) {
        make_scratch_folder();
    }
    /* The search for textures lists the folder above a model, which must not be a shared one. */
    static const char inner[] = "/files/";
    const size_t size = strlen(scratch_folder) + sizeof inner + strlen(name);
    char *path = LMB_NEW(&until_exit, char, size);
    assert_non_null(path);
    snprintf(path, size, "%s%s%s", scratch_folder, inner, name);
    for (char *slash = strchr(path + strlen(scratch_folder) + 1, '/'); slash;
         slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        make_folder(path);
        *slash = '/';
    }
    return path;
}

const char *write_scratch(const char *name, const void *bytes, size_t size) {
    const char *path = scratch_path(name);
    assert_true(lmb_write_file(path, (lmb_bytes){bytes, size}, NULL));
    return path;
}

const char *write_scratch_text(const char *name, const char *text) {
    return write_scratch(name, text, strlen(text));
}

static bool count_name(void *count, const char *name) {
    *(int *)count += name[0] != '.';
    return true;
}

int count_scratch_files(const char *folder) {
    int count = 0;
    lmb_system_list(scratch_path(folder), count_name, &count);
    return count;
}

static void *reserve_terminated(void *context, size_t size) {
    uint8_t *room = LMB_NEW(&until_exit, uint8_t, size + 1);
    *(lmb_bytes *)context = (lmb_bytes){room, size};
    return room;
}

lmb_bytes read_whole_file(const char *path) {
    lmb_bytes bytes = {0};
    lmb_error error = {0};
    if (!lmb_read_file(path, reserve_terminated, &bytes, &error)) {
        fail_msg("%s", error.message);
    }
    return bytes;
}

#ifndef _WIN32
void limit_file_size(size_t size) {
    struct rlimit limit;
    assert_int_equal(getrlimit(RLIMIT_FSIZE, &limit), 0);
    limit.rlim_cur = size ? size : limit.rlim_max;
    signal(SIGXFSZ, SIG_IGN);
    assert_int_equal(setrlimit(RLIMIT_FSIZE, &limit), 0);
}
#endif

static void *counting_allocate(void *context, size_t size) {
    counting_allocator *counter = context;
    void *memory = ++counter->calls == counter->failing_call ? NULL : malloc(size);
    counter->live_bytes += memory ? size : 0;
    if (counter->live_bytes > counter->peak_bytes) {
        counter->peak_bytes = counter->live_bytes;
    }
    return memory;
}

static void counting_release(void *context, void *memory, size_t size) {
    ((counting_allocator *)context)->live_bytes -= size;
    free(memory);
}

lmb_allocator allocator_from(counting_allocator *counter) {
    return (lmb_allocator){counting_allocate, counting_release, counter};
}

long fail_each_allocation(allocating_fn *attempt, void *context) {
    for (long call = 1;; call++) {
        counting_allocator counter = {.failing_call = call};
        const lmb_allocator allocator = allocator_from(&counter);
        lmb_error error = {0};
        const bool is_made = attempt(context, &allocator, &error);
        assert_int_equal(counter.live_bytes, 0);
        if (counter.calls < call) {
            assert_true(is_made && call > 1);
            assert_int_equal(error.code, LMB_OK);
            return counter.calls;
        }
        assert_fails(is_made, &error, LMB_ERROR_MEMORY, "out of memory");
    }
}

int destroy_model(void **state) {
    lmb_model_destroy(*state);
    return 0;
}

void collect_warning(void *log, const char *message) {
    warning_log *warnings = log;
    const size_t used = strlen(warnings->text);
    snprintf(warnings->text + used, sizeof warnings->text - used, "%s\n", message);
    warnings->count++;
}

void collect_coded_warning(void *log, const char *code, const char *message) {
    char line[2 * sizeof(lmb_error)];
    snprintf(line, sizeof line, "[%s] %s", code, message);
    collect_warning(log, line);
}
