/* The results, as a table or as JSON. */
#ifndef LMB_BENCH_REPORT_H
#define LMB_BENCH_REPORT_H

#include "measure.h"

typedef struct bench_report {
    const bench_workload *workload;
    bool json;
    int row_count;
    bool has_faults; /* a subject failed or disagreed */
} bench_report;

void bench_report_begin(const bench_report *report);
void bench_report_row(bench_report *report, const bench_row *row);
void bench_report_end(const bench_report *report);

#endif
