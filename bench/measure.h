/* Runs the subjects of a case in turn, and keeps the best round of each. */
#ifndef LMB_BENCH_MEASURE_H
#define LMB_BENCH_MEASURE_H

#include "bench.h"

typedef enum bench_outcome {
    BENCH_TIMED,
    BENCH_SKIPPED,
    BENCH_DISAGREES, /* timed, but its result is not the first subject's */
    BENCH_FAILED
} bench_outcome;

typedef struct bench_row {
    const bench_case *of;
    const bench_file *file; /* or NULL */
    const char *subject;
    bench_outcome outcome;
    double ns;    /* for each of the case's units */
    double ratio; /* to the time of the first subject */
    char note[sizeof((bench_job *)NULL)->note];
} bench_row;

/* Spends about `seconds`, or a single round if that is 0. Returns the number of rows. */
int bench_measure(const bench_case *of, const bench_workload *workload, const bench_file *file,
                  double seconds, bench_row rows[BENCH_MAX_SUBJECTS]);

#endif
