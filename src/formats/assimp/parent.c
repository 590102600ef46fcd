/* Assimp crashes, hangs or takes all memory on some damaged files: a PLY that is cut off is enough.
 * Nor need it do so every time. So it runs only in a child process, and the parent believes nothing
 * that it hears from there until it has checked it. */
#define _GNU_SOURCE

#include "base/limits.h"
#include "base/text.h"
#include "formats/assimp/link.h"
#include "source/flat.h"

#include <errno.h>
#include <signal.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

typedef enum progress {
    GOING_ON,
    DONE,
    FAILED, /* and the error says why */
    CHILD_LOST
} progress;

static progress serve_file(const lmb_reader *reader, lmb_link *link, lmb_arena *arena,
                           const char *path) {
    lmb_bytes file;
    const lmb_lookup lookup = lmb_open_reference(reader, path, arena, &file);
    if (lookup == LMB_LOOKUP_FAILED) {
        lmb_source_set_error(reader->source, LMB_ERROR_MEMORY, "out of memory");
        return FAILED;
    }
    const lmb_message_kind kind =
        lookup == LMB_LOOKUP_FOUND ? LMB_MESSAGE_FILE : LMB_MESSAGE_NO_FILE;
    return lmb_link_send(link, kind, file.data, file.size) ? GOING_ON : CHILD_LOST;
}

static progress take_warning(const lmb_source *source, char *body) {
    lmb_make_printable(body);
    char *space = strchr(body, ' ');
    if (!space) {
        return CHILD_LOST;
    }
    *space = '\0';
    lmb_source_pass_warning(source, body, space + 1);
    return GOING_ON;
}

static progress take_error(const lmb_source *source, const char *bytes, size_t size) {
    lmb_error error;
    if (size != sizeof error) {
        return CHILD_LOST;
    }
    memcpy(&error, bytes, size);
    const bool is_known = error.code == LMB_ERROR_UNSUPPORTED || error.code == LMB_ERROR_LIMIT;
    lmb_set_error(source->arena.error, is_known ? error.code : LMB_ERROR_DAMAGED, "%.*s",
                  (int)sizeof error.message, error.message);
    return FAILED;
}

static progress hear_message(const lmb_reader *reader, lmb_link *link, lmb_arena *scratch) {
    lmb_source *source = reader->source;
    lmb_message_head head;
    if (!lmb_link_receive(link, &head, sizeof head) || head.kind > LMB_MESSAGE_SOURCE) {
        return CHILD_LOST;
    }
    if (head.size > LMB_MAX_INFLATED_BYTES) {
        lmb_source_set_error(source, LMB_ERROR_LIMIT, "unpacks to more than the limit of %zu MB",
                             LMB_MAX_INFLATED_BYTES >> 20);
        return FAILED;
    }
    const size_t size = (size_t)head.size;
    char *body = lmb_arena_allocate_block(
        head.kind == LMB_MESSAGE_SOURCE ? &source->arena : scratch, size + 1);
    if (!body || !lmb_link_receive(link, body, size)) {
        return body ? CHILD_LOST : FAILED;
    }
    body[size] = '\0';
    switch (head.kind) {
    case LMB_MESSAGE_WARNING:
        return take_warning(source, body);
    case LMB_MESSAGE_OPEN:
        return serve_file(reader, link, scratch, body);
    case LMB_MESSAGE_ERROR:
        return take_error(source, body, size);
    default:
        return lmb_source_unflatten(source, (lmb_bytes){(uint8_t *)body, size}) ? DONE : FAILED;
    }
}

static const char *fate_of_child(int wait_status) {
    const int cause = WIFSIGNALED(wait_status) ? WTERMSIG(wait_status) : 0;
    return cause == SIGXCPU || cause == SIGALRM ? "did not finish reading it in time"
           : cause == 0 || cause == SIGKILL     ? "crashed or did not finish reading it"
                                                : "crashed while reading it";
}

/* Signals are blocked across the fork, so that none of the host's handlers runs in the child. */
static bool start_child(const lmb_reader *reader, lmb_assimp_read_fn *read_scene, lmb_link *link) {
    int ends[2];
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0, ends) != 0) {
        return false;
    }
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    *link = (lmb_link){.socket = ends[0], .child = fork()};
    if (link->child == 0) {
        lmb_assimp_run_child(reader, read_scene, ends[1]);
    }
    const int cause = errno;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    close(ends[1]);
    if (link->child < 0) {
        close(ends[0]);
    }
    errno = cause;
    return link->child > 0;
}

bool lmb_assimp_read_in_child(lmb_reader *reader, lmb_assimp_read_fn *read_scene) {
    lmb_link link;
    if (!start_child(reader, read_scene, &link)) {
        return lmb_source_fail(reader->source, errno == ENOMEM ? LMB_ERROR_MEMORY : LMB_ERROR_FILE,
                               "cannot start a process for Assimp to read it in: %s",
                               strerror(errno));
    }
    progress state = GOING_ON;
    while (state == GOING_ON) {
        lmb_arena scratch = lmb_arena_like(reader->scratch);
        state = hear_message(reader, &link, &scratch);
        lmb_arena_release(&scratch);
    }
    lmb_link_close(&link);
    if (state == CHILD_LOST) {
        lmb_source_set_error(reader->source, LMB_ERROR_DAMAGED,
                             "is probably damaged or cut off: Assimp %s",
                             fate_of_child(link.wait_status));
    }
    return state == DONE;
}
