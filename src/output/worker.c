#define _POSIX_C_SOURCE 200809L

#include "output/worker.h"

#include <signal.h>
#include <time.h>

static void *work(void *argument) {
    lmb_worker *worker = argument;
    pthread_mutex_lock(&worker->lock);
    while (worker->job || !worker->stopping) {
        if (!worker->job) {
            pthread_cond_wait(&worker->changed, &worker->lock);
            continue;
        }
        pthread_mutex_unlock(&worker->lock);
        const bool done = worker->job(worker->context);
        pthread_mutex_lock(&worker->lock);
        worker->failed = !done;
        worker->job = NULL;
        pthread_cond_broadcast(&worker->changed);
    }
    pthread_mutex_unlock(&worker->lock);
    return NULL;
}

bool lmb_worker_start(lmb_worker *worker) {
    *worker = (lmb_worker){.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const bool started = pthread_create(&worker->thread, NULL, work, worker) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    return started;
}

void lmb_worker_begin(lmb_worker *worker, bool (*job)(void *context), void *context) {
    pthread_mutex_lock(&worker->lock);
    worker->job = job;
    worker->context = context;
    pthread_cond_broadcast(&worker->changed);
    pthread_mutex_unlock(&worker->lock);
}

bool lmb_worker_stays_busy(lmb_worker *worker, int milliseconds) {
    const long second = 1000000000;
    struct timespec until;
    clock_gettime(CLOCK_REALTIME, &until);
    until.tv_nsec += milliseconds * (second / 1000);
    until.tv_sec += until.tv_nsec / second;
    until.tv_nsec %= second;

    pthread_mutex_lock(&worker->lock);
    while (worker->job && pthread_cond_timedwait(&worker->changed, &worker->lock, &until) == 0) {
    }
    const bool busy = worker->job != NULL;
    pthread_mutex_unlock(&worker->lock);
    return busy;
}

void lmb_worker_stop(lmb_worker *worker) {
    pthread_mutex_lock(&worker->lock);
    worker->stopping = true;
    pthread_cond_broadcast(&worker->changed);
    pthread_mutex_unlock(&worker->lock);
    pthread_join(worker->thread, NULL);
    pthread_cond_destroy(&worker->changed);
    pthread_mutex_destroy(&worker->lock);
}
