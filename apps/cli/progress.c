#define _POSIX_C_SOURCE 200809L

#include "progress.h"

#include <stdio.h>

static void print_message(const char *label, const char *message) {
    fprintf(stderr, "limber: %s%s\n", label, message);
}

bool cli_hear_progress(void *context, const lmb_progress *progress) {
    (void)context;
    cli_show_progress(progress->step, progress->subject, progress->fraction);
    return true;
}

#if defined(_WIN32) || defined(__EMSCRIPTEN__)

void cli_show_progress(const char *step, const char *subject, float fraction) {
    (void)step;
    (void)subject;
    (void)fraction;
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
    long ticks, step_ticks; /* since the first report, and since this step's first */
} status = {.lock = PTHREAD_MUTEX_INITIALIZER};

static void draw(void) {
    const float done = status.fraction;
    const long seconds = status.step_ticks / TICKS_PER_SECOND;
    char measure[64];
    if (done > 0) {
        char bar[BAR_WIDTH + 1] = {0};
        for (int i = 0; i < BAR_WIDTH; i++) {
            bar[i] = (float)(i + 1) <= done * BAR_WIDTH ? '#' : '-';
        }
        const int length = snprintf(measure, sizeof measure, "[%s] %3d%%", bar, (int)(100 * done));
        if (seconds >= 2 && done >= 0.001F) {
            const long left = (long)((float)seconds * (1 - done) / done);
            snprintf(measure + length, sizeof measure - (size_t)length, "  %ld:%02ld left",
                     left / 60, left % 60);
        }
    } else {
        snprintf(measure, sizeof measure, "%ld s", seconds);
    }
    char line[2 * LINE_WIDTH];
    snprintf(line, sizeof line, "%s %s  %s", status.step, status.subject, measure);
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

void cli_show_progress(const char *step, const char *subject, float fraction) {
    pthread_mutex_lock(&status.lock);
    if (!status.has_started && isatty(STDERR_FILENO)) {
        start_ticking();
    }
    status.has_started = true;
    if (!status.step || strcmp(status.step, step) != 0 || fraction < status.fraction) {
        status.step_ticks = 0;
    }
    status.step = step;
    status.fraction = fraction;
    snprintf(status.subject, sizeof status.subject, "%s", lmb_path_name(subject));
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
