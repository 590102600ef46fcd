/* Work on many characters at once, on your threads or on a small pool of limber's.
 *
 * The results are the same, bit for bit, however the work is shared out. */
#ifndef LIMBER_PARALLEL_H
#define LIMBER_PARALLEL_H

#include "limber/skin.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Does the items from `first` up to, but not including, `end`. */
typedef void lmb_task_fn(void *task, int first, int end);

/* Your parallel-for. `run` calls `function` on ranges that together cover 0 to `count` once, on any
 * threads, and returns when all are done. Wherever one is asked for, NULL means this thread. */
typedef struct lmb_parallel {
    void (*run)(void *context, lmb_task_fn *function, void *task, int count);
    void *context;
} lmb_parallel;

/* Threads for programs that have no task system. They sleep between calls. */
typedef struct lmb_pool lmb_pool;

/* `thread_count` includes the calling thread; 0 means one for each processor. NULL on failure. */
LMB_API lmb_pool *lmb_pool_create(int thread_count, const lmb_allocator *allocator,
                                  lmb_error *error);

/* NULL is allowed. */
LMB_API void lmb_pool_destroy(lmb_pool *pool);

/* A pool does one job at a time. A call that finds it busy does its work on its own thread. */
LMB_API const lmb_parallel *lmb_pool_parallel(const lmb_pool *pool);

typedef struct lmb_skin_item {
    const lmb_model *model;
    lmb_skin_desc desc;
} lmb_skin_item;

/* lmb_skin() for each item. Returns false, having written nothing, if it would for any of them. */
LMB_API bool lmb_skin_many(const lmb_skin_item *items, int count, const lmb_parallel *parallel);

#ifdef __cplusplus
}
#endif
#endif
