#define _POSIX_C_SOURCE 200809L

#include "progress.h"

#include <stdio.h>

static void print_message(const char *label, const char *message) {
    fprintf(stderr, "limber: %s%s\n", label, message);
}

#if defined(_WIN32) || defined(__EMSCRIPTEN__)

static void show(lmb_progress progress, bool is_steady) {
    (void)progress;
    (void)is_steady;
}

void cli_end_progress(void) {
}

void cli_say(const char *label, const char *message) {
    print_message(label, message);
}

#else

#include "base/path.h"
#include "base/utf8.h"

#include <pthread.h>
#include <signal.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum {
    TICKS_PER_SECOND = 5,
    BAR_WIDTH = 20,
    SUBJECT_BYTES = 24, /* so the line fits 80 columns */
    LINE_WIDTH = 78
};

/* A thread of its own draws it, since a step can work for long between two reports. */
static struct {
    pthread_mutex_t lock;
    bool has_started, is_drawn;
    const char *step; /* NULL while there is nothing to show */
    char subject[SUBJECT_BYTES + 1];
    float fraction;
    bool is_steady;         /* so the time that is left can be estimated */
    long ticks, step_ticks; /* since the first report, and since this step's first */
} status = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void draw(void) {
    const float done = status.fraction;
    const long seconds = status.step_ticks / TICKS_PER_SECOND;
    char bar[BAR_WIDTH + 1] = {0};
    for (int i = 0; i < BAR_WIDTH; i++) {
        bar[i] = (float)(i + 1) <= done * BAR_WIDTH ? '#' : '-';
    }
    char measure[BAR_WIDTH + 32] = "";
    if (done > 0) {
        snprintf(measure, sizeof measure, "[%s] %3d%%  ", bar, (int)(100 * done));
    }
    const bool estimates = status.is_steady && seconds >= 2 && done >= 0.001F;
    const long time = estimates ? (long)((float)seconds * (1 - done) / done) : seconds;
    char line[2 * LINE_WIDTH];
    snprintf(line, sizeof line, "%s %s  %s%ld:%02ld%s", status.step, status.subject, measure,
             time / 60, time % 60, estimates ? " left" : "");
    fprintf(stderr, "\r%-*s\r", LINE_WIDTH, line);
    status.is_drawn = true;
}

static void erase(void) {
    if (status.is_drawn) {
        fprintf(stderr, "%*s\r", LINE_WIDTH, "");
        status.is_drawn = false;
    }
}

static void *tick(void *unused) {
    while (nanosleep(&(struct timespec){.tv_nsec = 1000000000 / TICKS_PER_SECOND}, NULL) == 0) {
        pthread_mutex_lock(&status.lock);
        status.step_ticks++;
        if (++status.ticks >= TICKS_PER_SECOND && status.step) {
            draw();
        }
        pthread_mutex_unlock(&status.lock);
    }
    return unused;
}

/* It takes no signals, since a write holds those back on its own thread until it has tidied up. */
static void start_ticking(void) {
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    pthread_t thread;
    if (pthread_create(&thread, NULL, tick, NULL) == 0) {
        pthread_detach(thread);
    }
    pthread_sigmask(SIG_SETMASK, &before, NULL);
}

static void show(lmb_progress progress, bool is_steady) {
    pthread_mutex_lock(&status.lock);
    if (!status.has_started && isatty(STDERR_FILENO)) {
        start_ticking();
    }
    status.has_started = true;
    if (!status.step || strcmp(status.step, progress.step) != 0) {
        status.step_ticks = 0;
    }
    status.step = progress.step;
    status.fraction = progress.fraction;
    status.is_steady = is_steady;
    snprintf(status.subject, sizeof status.subject, "%s", lmb_path_name(progress.subject));
    lmb_make_printable(status.subject);
    pthread_mutex_unlock(&status.lock);
}

void cli_end_progress(void) {
    pthread_mutex_lock(&status.lock);
    status.step = NULL;
    erase();
    pthread_mutex_unlock(&status.lock);
}

void cli_say(const char *label, const char *message) {
    pthread_mutex_lock(&status.lock);
    erase();
    print_message(label, message);
    pthread_mutex_unlock(&status.lock);
}

#endif

void cli_show_progress(const char *step, const char *subject, float fraction) {
    show((lmb_progress){step, subject, fraction}, true);
}

/* The library counts clips and textures, of which one may be nearly all the work. */
bool cli_hear_progress(void *context, const lmb_progress *progress) {
    (void)context;
    show(*progress, false);
    return true;
}
