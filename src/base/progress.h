/* Telling a caller how far long work has come, and hearing that it should stop.
 *
 * The watcher travels in the arenas, as the error does. The calls return false, with the arena's
 * error set, if the work is cancelled. With no watcher they are true. */
#ifndef LMB_BASE_PROGRESS_H
#define LMB_BASE_PROGRESS_H

#include "base/arena.h"

/* Make one as `{.report = ..., .context = ...}`. */
typedef struct lmb_watcher {
    lmb_progress_fn *report; /* or NULL */
    void *context;
    const char *step, *subject; /* NULL between steps, when nothing is reported */
    int item, item_count;
    float share; /* of that item */
} lmb_watcher;

/* Starts one of a step's items, such as the third clip of ten. `subject` must last as long as it.
 */
bool lmb_begin_item(const lmb_arena *arena, const char *step, const char *subject, int item,
                    int item_count);

/* How much of the item is done. A lower share than before says only that the work goes on. */
bool lmb_report_share(const lmb_arena *arena, float share);

/* Nothing more is reported, and so nothing can be cancelled, until another item begins. */
void lmb_end_step(const lmb_arena *arena);

/* For a loop over frames or rows that is the part of the item between two shares. It reports now
 * and then, so it is cheap enough for every pass. */
static inline bool lmb_report_pass(const lmb_arena *arena, int64_t pass, int64_t pass_count,
                                   float from_share, float to_share) {
    return pass % 64 != 63 ||
           lmb_report_share(arena,
                            from_share + (to_share - from_share) * (float)pass / (float)pass_count);
}

#endif
