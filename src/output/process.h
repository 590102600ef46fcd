/* Starting a program that is spoken to through pipes. */
#ifndef LMB_OUTPUT_PROCESS_H
#define LMB_OUTPUT_PROCESS_H

#include <stdbool.h>
#include <sys/types.h>

typedef struct lmb_process {
    pid_t id;
    /* Our ends of the pipes, or -1 once closed. `messages` has its standard output and error, and
     * `extra` is its descriptor 3. */
    int input, messages, extra;
    char said[256]; /* the start of its messages */
} lmb_process;

enum {
    LMB_MAX_WORDS = 80
};

/* Cuts our own text into words at its spaces, and ends the list with NULL. The word "@" stands for
 * `name`, which is a user's and stays whole. */
void lmb_split_words(char *text, char *name, char *words[LMB_MAX_WORDS]);

/* Looks for `words[0]` on the PATH. Returns NULL, or why it could not be started. */
const char *lmb_process_start(lmb_process *process, char *const *words, bool writes_extra);

/* Reads some of its messages, so that it never waits for us while we wait for it. */
void lmb_process_listen(lmb_process *process);

void lmb_close_pipe(int *end);

/* Closes the pipes, and waits for its end. Returns the status, or 0 if that cannot be known. */
int lmb_process_reap(lmb_process *process);

#endif
