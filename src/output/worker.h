/* A thread that does one job at a time. It takes no signals, so a write to a broken pipe is an
 * error there rather than the end of the program. */
#ifndef LMB_OUTPUT_WORKER_H
#define LMB_OUTPUT_WORKER_H

#include <pthread.h>
#include <stdbool.h>

typedef struct lmb_worker {
    pthread_t thread;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    bool (*job)(void *context); /* NULL when idle */
    void *context;
    bool stopping;
    bool failed; /* the last job returned false; read it only when idle */
} lmb_worker;

bool lmb_worker_start(lmb_worker *worker);

/* The worker must be idle. */
void lmb_worker_begin(lmb_worker *worker, bool (*job)(void *context), void *context);

/* Waits until it is idle and returns false, or returns true when the time is up. */
bool lmb_worker_stays_busy(lmb_worker *worker, int milliseconds);

/* Waits for the job in hand, if any. */
void lmb_worker_stop(lmb_worker *worker);

#endif
