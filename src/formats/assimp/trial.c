/* Assimp crashes, hangs or takes all memory on some damaged files: a PLY that is cut off is enough.
 * So where there is fork(), a child process with limits reads the file first. */
#define _POSIX_C_SOURCE 200809L

#include "formats/assimp/parts.h"

#if defined(__unix__)

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

/* Each limit is a base, and more for each megabyte of the file. */
enum {
    BASE_SECONDS = 3,
    SECONDS_PER_MEGABYTE = 4,
    BASE_MEGABYTES = 768,
    MEGABYTES_PER_MEGABYTE = 200,
    PATIENCE = 30 /* seconds on the clock for each on the processor */
};

/* In bytes, or 0 where the system does not say. */
static rlim_t mapped_memory(void) {
    char pages[64] = "";
    const int file = open("/proc/self/statm", O_RDONLY);
    if (file < 0 || read(file, pages, sizeof pages - 1) <= 0) {
        return 0;
    }
    return strtoull(pages, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE);
}

static void set_limit(int resource, rlim_t most) {
    setrlimit(resource, &(struct rlimit){most, most});
}

/* The host's handlers must not run, and nothing may be printed or dumped. */
static void confine(size_t file_size) {
    static const int signals[] = {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL, SIGXCPU, SIGALRM};
    for (int i = 0; i < LMB_COUNT_OF(signals); i++) {
        signal(signals[i], SIG_DFL);
    }
    sigset_t none;
    sigemptyset(&none);
    sigprocmask(SIG_SETMASK, &none, NULL);
    const int nowhere = open("/dev/null", O_WRONLY);
    dup2(nowhere, STDOUT_FILENO);
    dup2(nowhere, STDERR_FILENO);

    const rlim_t megabytes = file_size >> 20;
    const rlim_t seconds = BASE_SECONDS + SECONDS_PER_MEGABYTE * megabytes;
    const rlim_t mapped = mapped_memory();
    set_limit(RLIMIT_CORE, 0);
    set_limit(RLIMIT_CPU, seconds);
    alarm((unsigned)(PATIENCE * seconds));
    if (mapped > 0) {
        set_limit(RLIMIT_AS,
                  mapped + ((BASE_MEGABYTES + MEGABYTES_PER_MEGABYTE * megabytes) << 20));
    }
}

/* Calls none of the caller's functions. */
static _Noreturn void run_child(const lmb_reader *reader, lmb_assimp_read_fn *read_file,
                                int pipe_end) {
    const int report = fcntl(pipe_end, F_DUPFD, STDERR_FILENO + 1);
    confine(reader->bytes.size);
    lmb_error error = {0};
    lmb_source source = lmb_source_make(reader->source->path, NULL, &error);
    const lmb_import_desc desc = {0};
    read_file(&(lmb_reader){reader->bytes, &source, &source.arena, &desc, true});
    if (error.code == LMB_ERROR_MEMORY) {
        lmb_source_set_error(&source, LMB_ERROR_LIMIT, "describes far more than its size allows");
    }
    _exit(write(report, &error, sizeof error) < 0);
}

/* The verdict comes through a pipe, since the host may collect its children's statuses itself. */
static bool hear_child(const lmb_source *source, pid_t child, int pipe_end) {
    while (waitpid(child, NULL, 0) < 0 && errno == EINTR) {
    }
    lmb_error error;
    fcntl(pipe_end, F_SETFL, O_NONBLOCK);
    if (read(pipe_end, &error, sizeof error) != (ssize_t)sizeof error) {
        return lmb_source_fail(
            source, LMB_ERROR_DAMAGED,
            "is damaged or cut off: Assimp crashed or did not finish reading it");
    }
    return error.code == LMB_OK || lmb_fail(source->arena.error, error.code, "%s", error.message);
}

bool lmb_assimp_passes_trial(const lmb_reader *reader, lmb_assimp_read_fn *read_file) {
    int ends[2];
    /* The caller's own way of reading files may not work twice, or in another process. */
    if (reader->desc->never_fork || reader->desc->read_file || pipe(ends) != 0) {
        return true;
    }
    const pid_t child = fork();
    if (child == 0) {
        run_child(reader, read_file, ends[1]);
    }
    const bool passed = child < 0 || hear_child(reader->source, child, ends[0]);
    close(ends[0]);
    close(ends[1]);
    return passed;
}

#else

bool lmb_assimp_passes_trial(const lmb_reader *reader, lmb_assimp_read_fn *read_file) {
    (void)reader;
    (void)read_file;
    return true;
}

#endif
