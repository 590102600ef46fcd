#include "limber/parallel.h"

#include "base/error.h"
#include "base/maths.h"
#include "base/memory.h"
#include "base/threads.h"

enum {
    MOST_THREADS = 256
};

/* Everything below `mutex` is read and written under it. */
struct lmb_pool {
    lmb_parallel parallel;
    int worker_count;
    lmb_thread workers[MOST_THREADS];

    lmb_mutex mutex;
    lmb_condition_variable has_work, is_finished;
    bool is_stopping;
    lmb_task_fn *function; /* NULL while there is no job */
    void *task;
    int count, taken, done;
};

/* Called and left with the mutex held. Ranges shrink as the job does, so that there are few of them
 * and yet the threads finish together. */
static void do_one_range(lmb_pool *pool) {
    const int first = pool->taken;
    const int size = lmb_max_int((pool->count - first) / (2 * (pool->worker_count + 1)), 1);
    lmb_task_fn *const function = pool->function;
    void *const task = pool->task;
    pool->taken += size;
    lmb_unlock(&pool->mutex);
    function(task, first, first + size);
    lmb_lock(&pool->mutex);
    pool->done += size;
    if (pool->done == pool->count) {
        lmb_wake_all(&pool->is_finished);
    }
}

static LMB_THREAD_FUNCTION(work, argument) {
    lmb_pool *pool = argument;
    lmb_lock(&pool->mutex);
    while (!pool->is_stopping) {
        if (pool->taken < pool->count) {
            do_one_range(pool);
        } else {
            lmb_wait(&pool->has_work, &pool->mutex);
        }
    }
    lmb_unlock(&pool->mutex);
    return 0;
}

static void run(void *context, lmb_task_fn *function, void *task, int count) {
    lmb_pool *pool = context;
    if (count <= 0) {
        return;
    }
    lmb_lock(&pool->mutex);
    if (pool->function || pool->worker_count == 0) {
        lmb_unlock(&pool->mutex);
        function(task, 0, count);
        return;
    }
    pool->function = function;
    pool->task = task;
    pool->count = count;
    pool->taken = pool->done = 0;
    lmb_wake_all(&pool->has_work);
    while (pool->taken < count) {
        do_one_range(pool);
    }
    while (pool->done < count) {
        lmb_wait(&pool->is_finished, &pool->mutex);
    }
    pool->function = NULL;
    lmb_unlock(&pool->mutex);
}

lmb_pool *lmb_pool_create(int thread_count, const lmb_allocator *allocator, lmb_error *error) {
    if (thread_count < 0 || thread_count > MOST_THREADS) {
        lmb_set_error(error, LMB_ERROR_ARGUMENT, "lmb_pool_create: %d threads is not from 0 to %d",
                      thread_count, MOST_THREADS);
        return NULL;
    }
    lmb_pool *pool = lmb_allocate(allocator, sizeof *pool);
    if (!pool) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "lmb_pool_create: out of memory");
        return NULL;
    }
    *pool = (lmb_pool){.parallel = {run, pool},
                       .mutex = LMB_MUTEX_INITIALIZER,
                       .has_work = LMB_CONDITION_INITIALIZER,
                       .is_finished = LMB_CONDITION_INITIALIZER};
    const int wanted =
        thread_count ? thread_count : lmb_min_int(lmb_processor_count(), MOST_THREADS);
    for (; pool->worker_count < wanted - 1; pool->worker_count++) {
        if (!lmb_thread_start(&pool->workers[pool->worker_count], work, pool)) {
            lmb_pool_destroy(pool);
            lmb_set_error(error, LMB_ERROR_MEMORY, "lmb_pool_create: cannot start a thread");
            return NULL;
        }
    }
    return pool;
}

void lmb_pool_destroy(lmb_pool *pool) {
    if (!pool) {
        return;
    }
    lmb_lock(&pool->mutex);
    pool->is_stopping = true;
    lmb_wake_all(&pool->has_work);
    lmb_unlock(&pool->mutex);
    for (int i = 0; i < pool->worker_count; i++) {
        lmb_thread_join(pool->workers[i]);
    }
    lmb_condition_destroy(&pool->is_finished);
    lmb_condition_destroy(&pool->has_work);
    lmb_mutex_destroy(&pool->mutex);
    lmb_release(pool);
}

const lmb_parallel *lmb_pool_parallel(const lmb_pool *pool) {
    return pool ? &pool->parallel : NULL;
}
