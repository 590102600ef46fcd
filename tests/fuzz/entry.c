/* What libFuzzer calls. Time is counted as the processor's, so a busy machine changes nothing. */
#define _GNU_SOURCE

#include "harness.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>
#include <unistd.h>

static const struct itimerval TIME_BUDGET = {.it_value = {.tv_sec = 30}};

int LLVMFuzzerInitialize(const int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static void fail_slow_input(int number) {
    static const char message[] = "This does not hold: an input ends within its time\n";
    (void)number;
    (void)!write(STDERR_FILENO, message, sizeof message - 1);
    abort();
}

/* On SIGUSR1, libFuzzer finishes its input and prints its counts. */
static void end_turn(int number) {
    (void)number;
    (void)raise(SIGUSR1);
}

int LLVMFuzzerInitialize(const int *count, char ***arguments) {
    (void)count;
    (void)arguments;
    sigaction(SIGPROF, &(struct sigaction){.sa_handler = fail_slow_input}, NULL);
    sigaction(SIGXCPU, &(struct sigaction){.sa_handler = end_turn, .sa_flags = SA_RESTART}, NULL);
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    setitimer(ITIMER_PROF, &TIME_BUDGET, NULL);
    try_input((lmb_bytes){data, size});
    setitimer(ITIMER_PROF, &(struct itimerval){0}, NULL);
    return 0;
}
