/* Messages between the process that runs Assimp and its parent, over a socket. */
#ifndef LMB_FORMATS_ASSIMP_LINK_H
#define LMB_FORMATS_ASSIMP_LINK_H

#include "formats/assimp/parts.h"

#include <sys/types.h>

/* The child sends any number of the first two, and ends with one of the next two. */
typedef enum lmb_message_kind {
    LMB_MESSAGE_WARNING, /* its code, a space, and its text */
    LMB_MESSAGE_OPEN,    /* a path; the parent answers with one of the last two */
    LMB_MESSAGE_ERROR,   /* an lmb_error */
    LMB_MESSAGE_SOURCE,  /* flattened */
    LMB_MESSAGE_FILE,    /* its content */
    LMB_MESSAGE_NO_FILE
} lmb_message_kind;

typedef struct lmb_message_head {
    uint64_t kind, size;
} lmb_message_head;

typedef struct lmb_link {
    int socket;
    pid_t child;     /* 0 in the child itself */
    int wait_status; /* the child's, or 0 if that is not known */
    bool has_ended;
} lmb_link;

/* Both wait as long as it takes, and fail if the other process has ended. */
bool lmb_link_send(lmb_link *link, lmb_message_kind kind, const void *bytes, size_t size);
bool lmb_link_receive(lmb_link *link, void *bytes, size_t size);

/* Closes the parent's end, and waits for the child. */
void lmb_link_close(lmb_link *link);

/* All that a newly forked child does. It starts with every signal blocked. */
_Noreturn void lmb_assimp_run_child(const lmb_reader *reader, lmb_assimp_read_fn *read_scene,
                                    int socket);

#endif
