#include "formats/shortage.h"

#include "formats/allowance.h"

#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct trial {
    source_job *job;
    const void *context;
    const char *path;
    lmb_import_desc desc;
} trial;

bool is_small_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && status.st_size <= SMALL_FILE_BYTES;
}

lmb_source lend_to(const lmb_source *empty, const lmb_source *full) {
    lmb_source view = *full;
    view.arena = lmb_arena_like(&empty->arena);
    view.warn = NULL;
    return view;
}

static bool attempt(trial of, counting_allocator *memory, lmb_error *error) {
    of.desc.allocator = allocator_from(memory);
    of.desc.warn = NULL;
    lmb_source source = lmb_source_for_import(of.path, &of.desc, error);
    const bool succeeded = of.job(&source, &of.desc, of.context);
    lmb_source_release(&source);
    return succeeded;
}

#ifdef HAS_ALLOWANCES
static bool attempt_without_leaking(const void *of, lmb_error *error) {
    counting_allocator memory = {0};
    const bool succeeded = attempt(*(const trial *)of, &memory, error);
    assert_int_equal(memory.live_bytes, 0);
    return succeeded;
}
#endif

/* Returns the number of calls to the allocator. */
static long run(trial of, long failing_call) {
    counting_allocator memory = {.failing_call = failing_call};
    lmb_error error = {0};
    const bool succeeded = attempt(of, &memory, &error);
    const bool ran_out =
        !succeeded && error.code == LMB_ERROR_MEMORY && strstr(error.message, ": out of memory");
    if (memory.live_bytes > 0 || ran_out != (failing_call > 0)) {
        fail_msg("%s: with call %ld failing, the job %s, leaks %zu bytes and says \"%s\"", of.path,
                 failing_call, succeeded ? "succeeds" : "fails", memory.live_bytes, error.message);
    }
    return memory.calls;
}

static int first_free_descriptor(void) {
    const int descriptor = dup(STDOUT_FILENO);
    close(descriptor);
    return descriptor;
}

void assert_job_can_run_out(source_job *job, const void *context, const char *path,
                            const lmb_import_desc *desc) {
    const trial of = {job, context, path, desc ? *desc : (lmb_import_desc){0}};
    const int descriptor = first_free_descriptor();
    const long calls = run(of, 0);
    assert_true(calls > 0);
    for (long call = 1; call <= calls; call++) {
        run(of, call);
    }
#ifdef HAS_ALLOWANCES
    assert_allowance_can_end(attempt_without_leaking, &of);
#endif
    assert_int_equal(first_free_descriptor(), descriptor);
}

static bool import(lmb_source *source, const lmb_import_desc *desc, const void *bytes) {
    return lmb_import_source(source, bytes, desc);
}

void assert_import_can_run_out(const char *path, const lmb_bytes *bytes,
                               const lmb_import_desc *desc) {
    assert_job_can_run_out(import, bytes, path, desc);
}

static bool write_lent(lmb_source *empty, const lmb_import_desc *desc, const void *source) {
    (void)desc;
    const lmb_source view = lend_to(empty, source);
    return lmb_find_writer(empty->path)(&view, empty->path);
}

void assert_writing_can_run_out(const lmb_source *source, const char *path) {
    assert_job_can_run_out(write_lent, source, path, NULL);
}
