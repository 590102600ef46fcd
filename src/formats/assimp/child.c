/* The process that runs Assimp. It calls none of the caller's functions and keeps none of the
 * host's descriptors or signal handlers: files and warnings go by way of the parent.
 *
 * Of the locks that the host's other threads may have held at the fork, it needs only malloc's,
 * which the C library frees. Should it wait for another all the same, its alarm ends it. */
#define _DEFAULT_SOURCE

#include "base/limits.h"
#include "formats/assimp/link.h"
#include "source/flat.h"
#include "source/validate.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#ifdef __linux__
#include <sys/prctl.h>
#include <sys/syscall.h>
#endif

/* Each limit is a base, and more for each megabyte of the files that are read. */
enum {
    BASE_SECONDS = 3,
    SECONDS_PER_MEGABYTE = 4,
    BASE_MEGABYTES = 768,
    MEGABYTES_PER_MEGABYTE = 200,
    PATIENCE = 30 /* seconds on the clock for each on the processor */
};

enum {
    OWN_SOCKET = STDERR_FILENO + 1,
    MOST_DESCRIPTORS = 65536 /* that are closed one by one */
};

typedef struct child {
    lmb_link link;
    const lmb_source *source;
    rlim_t bytes_at_start; /* of memory, or 0 where the system does not say */
    rlim_t bytes_read;
} child;

/* ---- Confinement ---- */

static void keep_only(int socket) {
    dup2(socket, OWN_SOCKET);
    bool are_closed = false;
#ifdef SYS_close_range
    are_closed = syscall(SYS_close_range, OWN_SOCKET + 1, ~0U, 0) == 0;
#endif
    for (int file = OWN_SOCKET + 1; !are_closed && file < MOST_DESCRIPTORS; file++) {
        close(file);
    }
    for (int stream = 0; stream < OWN_SOCKET; stream++) {
        close(stream);
        (void)open("/dev/null", O_RDWR); /* takes the number just freed */
    }
}

/* All others stay blocked. */
static void allow_fatal_signals(void) {
    static const int signals[] = {SIGSEGV, SIGBUS, SIGABRT, SIGFPE, SIGILL,
                                  SIGTRAP, SIGSYS, SIGXCPU, SIGALRM};
    sigset_t allowed;
    sigemptyset(&allowed);
    for (int i = 0; i < LMB_COUNT_OF(signals); i++) {
        signal(signals[i], SIG_DFL);
        sigaddset(&allowed, signals[i]);
    }
    sigprocmask(SIG_UNBLOCK, &allowed, NULL);
#ifdef __linux__
    prctl(PR_SET_PDEATHSIG, SIGKILL);
    prctl(PR_SET_DUMPABLE, 0); /* a program that collects core dumps ignores their limit */
#endif
}

static rlim_t mapped_memory(void) {
    char pages[64] = "";
    const int file = open("/proc/self/statm", O_RDONLY);
    if (file < 0) {
        return 0;
    }
    const bool is_read = read(file, pages, sizeof pages - 1) > 0;
    close(file);
    return is_read ? strtoull(pages, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE) : 0;
}

/* Only the soft limit, so that it can rise again. */
static void set_limit(int resource, rlim_t most) {
    struct rlimit limit;
    if (getrlimit(resource, &limit) == 0) {
        limit.rlim_cur = most < limit.rlim_max ? most : limit.rlim_max;
        setrlimit(resource, &limit);
    }
}

static void allow_for_file(child *self, size_t size) {
    self->bytes_read += size;
    const rlim_t megabytes =
        (self->bytes_read < LMB_MAX_FILE_BYTES ? self->bytes_read : LMB_MAX_FILE_BYTES) >> 20;
    const rlim_t seconds = BASE_SECONDS + SECONDS_PER_MEGABYTE * megabytes;
    set_limit(RLIMIT_CPU, seconds);
    alarm((unsigned)(PATIENCE * seconds));
    if (self->bytes_at_start > 0) {
        set_limit(RLIMIT_AS, self->bytes_at_start +
                                 ((BASE_MEGABYTES + MEGABYTES_PER_MEGABYTE * megabytes) << 20));
    }
}

/* ---- Talking to the parent ---- */

static _Noreturn void give_up(child *self) {
    const lmb_error *error = self->source->arena.error;
    if (error->code == LMB_ERROR_MEMORY) {
        lmb_source_set_error(self->source, LMB_ERROR_LIMIT,
                             "describes far more than its size allows");
    }
    _exit(!lmb_link_send(&self->link, LMB_MESSAGE_ERROR, error, sizeof *error));
}

static void send_warning(void *self, const char *code, const char *message) {
    char body[2 * sizeof(lmb_error)];
    snprintf(body, sizeof body, "%s %s", code, message);
    lmb_link_send(&((child *)self)->link, LMB_MESSAGE_WARNING, body, strlen(body));
}

static bool ask_for_file(void *context, const char *path, lmb_file *file) {
    child *self = context;
    lmb_message_head answer;
    alarm(0); /* the caller's function may take its time */
    if (!lmb_link_send(&self->link, LMB_MESSAGE_OPEN, path, strlen(path)) ||
        !lmb_link_receive(&self->link, &answer, sizeof answer)) {
        _exit(1);
    }
    allow_for_file(self, (size_t)answer.size);
    if (answer.kind != LMB_MESSAGE_FILE) {
        return false;
    }
    void *room = lmb_file_reserve(file, (size_t)answer.size);
    if (!room || !lmb_link_receive(&self->link, room, (size_t)answer.size)) {
        lmb_source_set_error(self->source, LMB_ERROR_MEMORY, "out of memory");
        give_up(self);
    }
    return true;
}

void lmb_assimp_run_child(const lmb_reader *reader, lmb_assimp_read_fn *read_scene, int socket) {
    keep_only(socket);
    lmb_error error = {0};
    lmb_source source = lmb_source_make(reader->source->path, NULL, &error);
    child self = {{.socket = OWN_SOCKET}, &source, mapped_memory(), 0};
    set_limit(RLIMIT_CORE, 0);
    allow_fatal_signals();
    allow_for_file(&self, reader->bytes.size);

    source.warn_with_code = send_warning;
    source.warn_context = &self;
    const lmb_import_desc desc = {
        .read_file = ask_for_file, .context = &self, .only_from = reader->desc->only_from};
    lmb_references references = {.is_relayed = true};
    lmb_reader own = {reader->bytes,      &source,    &source.arena, &desc,
                      reader->clips_only, &references};
    lmb_buffer flat = {0};
    if (!read_scene(&own) || !lmb_source_validate(&source) || !lmb_source_flatten(&source, &flat)) {
        give_up(&self);
    }
    _exit(!lmb_link_send(&self.link, LMB_MESSAGE_SOURCE, flat.data, flat.size));
}
