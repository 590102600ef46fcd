/* The pool's own threads and its lock, watched through the calls that it makes. */
#define _XOPEN_SOURCE 700

#include "limber/parallel.h"
#include "support/support.h"

#include <errno.h>
#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <unistd.h>

static int running;          /* threads that have started, and not been joined */
static int starts_left = -1; /* before the one that fails */
static _Thread_local int locks_held;
static atomic_int stray_unlocks;

/* NOLINTBEGIN: the linker chooses these names. */
int __real_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
int __wrap_pthread_create(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
int __real_pthread_join(pthread_t, void **);
int __wrap_pthread_join(pthread_t, void **);
int __real_pthread_mutex_lock(pthread_mutex_t *);
int __wrap_pthread_mutex_lock(pthread_mutex_t *);
int __real_pthread_mutex_unlock(pthread_mutex_t *);
int __wrap_pthread_mutex_unlock(pthread_mutex_t *);

int __wrap_pthread_create(pthread_t *thread, const pthread_attr_t *attributes,
                          void *(*function)(void *), void *argument) {
    if (starts_left-- == 0) {
        return EAGAIN;
    }
    running++;
    return __real_pthread_create(thread, attributes, function, argument);
}

int __wrap_pthread_join(pthread_t thread, void **result) {
    running--;
    return __real_pthread_join(thread, result);
}

int __wrap_pthread_mutex_lock(pthread_mutex_t *mutex) {
    locks_held++;
    return __real_pthread_mutex_lock(mutex);
}

int __wrap_pthread_mutex_unlock(pthread_mutex_t *mutex) {
    stray_unlocks += --locks_held < 0;
    return __real_pthread_mutex_unlock(mutex);
}
/* NOLINTEND */

typedef struct meeting {
    int expected;
    atomic_int arrived, left;
} meeting;

/* It returns only once every item has a thread of its own. */
static void meet(void *task, int first, int end) {
    meeting *all = task;
    all->arrived++;
    while (all->arrived < all->expected) {
        sched_yield();
    }
    all->left += end - first;
}

static void every_thread_takes_part_in_every_job_and_the_caller_is_one(void **state) {
    (void)state;
    for (int threads = 1; threads <= 3; threads++) {
        lmb_pool *pool = lmb_pool_create(threads, NULL, NULL);
        const lmb_parallel *parallel = lmb_pool_parallel(pool);
        assert_non_null(parallel);
        assert_int_equal(running, threads - 1);
        for (int job = 0; job < 6; job++) {
            meeting all = {.expected = job % 3 == 2 ? 0 : threads};
            parallel->run(parallel->context, meet, &all, all.expected);
            assert_true(all.arrived == all.expected && all.left == all.expected);
        }
        lmb_pool_destroy(pool);
        assert_true(running == 0 && locks_held == 0 && stray_unlocks == 0);
    }
}

static void a_thread_that_cannot_start_fails_the_pool_and_ends_the_others(void **state) {
    (void)state;
    counting_allocator counter = {0};
    const lmb_allocator allocator = allocator_from(&counter);
    lmb_error error = {0};
    starts_left = 2;
    assert_fails(lmb_pool_create(256, &allocator, &error), &error, LMB_ERROR_MEMORY,
                 "cannot start a thread");
    assert_true(running == 0 && counter.live_bytes == 0);
}

int main(void) {
    alarm(60); /* a pool that loses a thread or a signal would wait for ever */
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_thread_takes_part_in_every_job_and_the_caller_is_one),
        cmocka_unit_test(a_thread_that_cannot_start_fails_the_pool_and_ends_the_others),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
