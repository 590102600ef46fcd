/* What every test needs: cmocka, comparisons of numbers, seeded randomness and scratch files. */
#ifndef LMB_TESTS_SUPPORT_H
#define LMB_TESTS_SUPPORT_H

#include "base/maths.h"
#include "base/memory.h"

#include <setjmp.h>
#include <stdarg.h>

#include <cmocka.h>

/* Tests compare a file's bytes as text. Newer versions of cmocka do not cast them. */
#undef assert_string_equal
#define assert_string_equal(a, b)                                                                  \
    _assert_string_equal((const char *)(a), (const char *)(b), __FILE__, __LINE__)

/* cmocka's failures do not return, which the static analyser cannot see for itself. */
#ifdef __clang_analyzer__
#include <assert.h>
#undef assert_true
#undef assert_non_null
#define assert_true(condition) ((condition) ? (void)0 : __builtin_trap())
#define assert_non_null(pointer) assert_true((pointer) != NULL)
#endif

/* All of these fail on a value that is not a number. */
#define assert_near(actual, expected, reach)                                                       \
    check_near((double)(actual), (double)(expected), (double)(reach), __FILE__, __LINE__)
#define assert_vec3_near(actual, expected, reach)                                                  \
    check_vec3_near(actual, expected, (double)(reach), __FILE__, __LINE__)
#define assert_contains(text, part) check_contains(text, part, __FILE__, __LINE__)

/* A call gave NULL or false, and filled in the error so. The error is then cleared for the next. */
#define assert_fails(result, error, code, cause)                                                   \
    check_failure(!(result), error, code, cause, __FILE__, __LINE__)

void check_failure(bool failed, lmb_error *error, lmb_status code, const char *cause,
                   const char *file, int line);
void check_near(double actual, double expected, double reach, const char *file, int line);
void check_vec3_near(lmb_vec3 actual, lmb_vec3 expected, double reach, const char *file, int line);
void check_contains(const char *text, const char *part, const char *file, int line);

static inline lmb_vec3 vec3(float x, float y, float z) {
    return (lmb_vec3){x, y, z};
}

/* Start one as `{seed}`. */
typedef struct test_random {
    uint64_t state;
} test_random;

uint32_t random_bits(test_random *random);
int random_int(test_random *random, int count); /* 0 to count - 1 */
float random_float(test_random *random, float low, float high);
lmb_vec3 random_vec3(test_random *random, float low, float high);
lmb_quat random_quat(test_random *random);

/* A path in a folder of this process's own, which is removed at exit. Folders in `name` are made.
 * The result lives until exit. */
const char *scratch_path(const char *name);

/* Both write a scratch file and return its path. */
const char *write_scratch(const char *name, const void *bytes, size_t size);
const char *write_scratch_text(const char *name, const char *text);

/* How many entries a scratch folder has. */
int count_scratch_files(const char *folder);

/* A whole file, followed by a zero. It lives until exit. */
lmb_bytes read_whole_file(const char *path);

/* Makes every write past that many bytes of a file fail, as on a full disk, until it is called with
 * 0. Not on Windows. */
void limit_file_size(size_t size);

/* An allocator that counts, and can fail. Start one as `{0}`. */
typedef struct counting_allocator {
    long calls;
    long failing_call; /* counted from 1; 0 for none */
    size_t live_bytes, peak_bytes;
} counting_allocator;

lmb_allocator allocator_from(counting_allocator *counter);

/* Makes something, frees it, and returns whether it was made. */
typedef bool allocating_fn(void *context, const lmb_allocator *allocator, lmb_error *error);

/* Runs it with each allocation failing in turn, which must give LMB_ERROR_MEMORY and leak nothing,
 * and at last with none failing. Returns how many it makes. */
long fail_each_allocation(allocating_fn *attempt, void *context);

/* The tear-down of a group of tests whose state is a model. */
int destroy_model(void **state);

/* Collects warnings: use collect_warning as `warn`, with one of these, zeroed, as the context. */
typedef struct warning_log {
    int count;
    char text[8192]; /* a line for each */
} warning_log;

void collect_warning(void *log, const char *message);

/* The same as `warn_with_code`. Each line starts with "[code] ". */
void collect_coded_warning(void *log, const char *code, const char *message);

#endif
