#ifndef LMB_IMPORT_LOOP_CHECK_H
#define LMB_IMPORT_LOOP_CHECK_H

#include "limber/model.h"

typedef struct lmb_loop_check {
    const lmb_model *model;
    const char *path; /* for the messages */
    void (*warn)(void *context, const char *message);
    void *context;
} lmb_loop_check;

/* Warns of each clip that seems meant to loop, and would jump at the seam. Returns false if memory
 * ran out. */
bool lmb_check_loops(const lmb_loop_check *check);

#endif
