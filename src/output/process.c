#define _GNU_SOURCE /* for pipe2() and environ */

#include "output/process.h"

#include "base/assert.h"

#include <errno.h>
#include <fcntl.h>
#include <spawn.h>
#include <stdio.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    EXTRA_DESCRIPTOR = 3
};

void lmb_split_words(char *text, char *name, char *words[LMB_MAX_WORDS]) {
    int count = 0;
    char *rest = NULL;
    for (char *word = strtok_r(text, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        LMB_ASSERT(count + 1 < LMB_MAX_WORDS);
        words[count++] = strcmp(word, "@") == 0 ? name : word;
    }
    words[count] = NULL;
}

void lmb_close_pipe(int *end) {
    if (*end >= 0) {
        close(*end);
    }
    *end = -1;
}

static void close_pipes(lmb_process *process) {
    lmb_close_pipe(&process->input);
    lmb_close_pipe(&process->messages);
    lmb_close_pipe(&process->extra);
}

/* `its` has the program's ends. Returns 0, or why it failed. */
static int spawn(const lmb_process *its, char *const *words, pid_t *id) {
    posix_spawn_file_actions_t actions;
    int cause = posix_spawn_file_actions_init(&actions);
    if (!cause) {
        const bool joined =
            posix_spawn_file_actions_adddup2(&actions, its->input, STDIN_FILENO) == 0 &&
            posix_spawn_file_actions_adddup2(&actions, its->messages, STDOUT_FILENO) == 0 &&
            posix_spawn_file_actions_adddup2(&actions, its->messages, STDERR_FILENO) == 0 &&
            posix_spawn_file_actions_adddup2(&actions, its->extra, EXTRA_DESCRIPTOR) == 0;
        cause = joined ? posix_spawnp(id, words[0], &actions, NULL, words, environ) : ENOMEM;
        posix_spawn_file_actions_destroy(&actions);
    }
    return cause;
}

static bool open_pipe(int *reading_end, int *writing_end) {
    int ends[2] = {-1, -1};
    const bool opened = pipe2(ends, O_CLOEXEC) == 0;
    *reading_end = ends[0];
    *writing_end = ends[1];
    return opened;
}

const char *lmb_process_start(lmb_process *process, char *const *words, bool writes_extra) {
    lmb_process its = {.input = -1, .messages = -1, .extra = -1};
    *process = its;
    const bool opened = open_pipe(&its.input, &process->input) &&
                        open_pipe(&process->messages, &its.messages) &&
                        (writes_extra ? open_pipe(&process->extra, &its.extra)
                                      : open_pipe(&its.extra, &process->extra));
    const int cause = opened ? spawn(&its, words, &process->id) : errno;
    close_pipes(&its);
    if (!cause) {
        return NULL;
    }
    close_pipes(process);
    return cause == ENOENT ? "it is not on the PATH" : strerror(cause);
}

void lmb_process_listen(lmb_process *process) {
    char text[4096];
    const ssize_t size = read(process->messages, text, sizeof text);
    if (size <= 0) {
        lmb_close_pipe(&process->messages);
        return;
    }
    const size_t length = strlen(process->said);
    snprintf(process->said + length, sizeof process->said - length, "%.*s", (int)size, text);
}

int lmb_process_reap(lmb_process *process) {
    int status = 0;
    close_pipes(process);
    while (waitpid(process->id, &status, 0) < 0 && errno == EINTR) {
    }
    return status;
}
