#ifndef LMB_BASE_PARALLEL_H
#define LMB_BASE_PARALLEL_H

#include "limber/parallel.h"

/* Through the caller's parallel-for, or on this thread if there is none. */
static inline void lmb_run_parallel(const lmb_parallel *parallel, lmb_task_fn *function, void *task,
                                    int count) {
    if (count > 1 && parallel && parallel->run) {
        parallel->run(parallel->context, function, task, count);
    } else if (count > 0) {
        function(task, 0, count);
    }
}

#endif
