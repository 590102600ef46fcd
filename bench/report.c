#include "report.h"

#include "base/buffer.h"
#include "base/path.h"

#include <math.h>
#include <stdio.h>

/* printf, for a line that has names from a file in it. */
LMB_PRINTF(2, 3) static void print_line(FILE *stream, const char *format, ...) {
    char line[1024];
    va_list arguments;
    va_start(arguments, format);
    lmb_format_message(line, sizeof line, format, arguments);
    va_end(arguments);
    fprintf(stream, "%s\n", line);
}

static void print_clips(const bench_workload *workload) {
    print_line(stdout, "%-32s %8s %7s %9s %9s %14s", "clip", "seconds", "frames", "bytes", "ratio",
               "max_error mm");
    for (int i = 0; i < workload->info.clip_count; i++) {
        const lmb_clip *clip = lmb_model_clip(workload->model, i);
        const lmb_clip_info info = lmb_clip_describe(clip);
        const double frames = round((double)info.seconds * (double)info.frame_rate) + 1;
        const double raw_bytes = frames * workload->info.joint_count * 10 * sizeof(float);
        const bool is_played = clip == workload->clips[0] || clip == workload->clips[1];
        print_line(stdout, "%c %-30s %8.2f %7.0f %9zu %7.1f:1 %14.4f", is_played ? '*' : ' ',
                   info.name, (double)info.seconds, frames, info.size,
                   raw_bytes / (double)info.size, (double)info.max_error * 1000);
    }
    puts("* is played. The ratio is to ten floats for each joint and frame.");
}

void bench_report_begin(const bench_report *report) {
    if (report->json) {
        fputs("[", stdout);
        return;
    }
    const bench_workload *workload = report->workload;
    print_line(stdout, "%s: %d joints, %d binds, %d vertices; %s kernels",
               lmb_path_name(workload->source.path), workload->info.joint_count,
               workload->info.bind_count, workload->info.vertex_count, lmb_instruction_set());
    if (workload->info.clip_count > 0) {
        puts("");
        print_clips(workload);
    }
    printf("\n%-22s %-10s %13s %-10s %8s %9s\n", "case", "subject", "ns", "per", "ns/joint",
           "x limber");
}

static void print_json_row(const bench_report *report, const bench_row *row) {
    printf("%s\n  {\"case\": \"%s\", \"subject\": \"%s\", \"ns\": %.3f, \"per\": \"%s\", "
           "\"ratio\": %.4f, \"agrees\": %s",
           report->row_count > 0 ? "," : "", row->of->name, row->subject, row->ns, row->of->unit,
           row->ratio, row->outcome == BENCH_TIMED ? "true" : "false");
    lmb_buffer text = {0};
    if (row->file) {
        lmb_buffer_text(&text, ", \"file\": ");
        lmb_buffer_json_string(&text, lmb_path_name(row->file->path));
    }
    if (row->note[0]) {
        lmb_buffer_text(&text, ", \"note\": ");
        lmb_buffer_json_string(&text, row->note);
    }
    if (text.size > 0 && !text.failed) {
        fwrite(text.data, 1, text.size, stdout);
    }
    lmb_buffer_release(&text);
    fputs("}", stdout);
}

static void print_table_row(const bench_report *report, const bench_row *row) {
    char per_joint[32] = "";
    if (row->of->shows_joints) {
        snprintf(per_joint, sizeof per_joint, "%.2f", row->ns / report->workload->info.joint_count);
    }
    const char *file = row->file ? lmb_path_name(row->file->path) : "";
    print_line(stdout, "%-22s %-10s %13.*f %-10s %8s %9.2f%s%s%s%s", row->of->name, row->subject,
               row->ns < 100 ? 2 : 0, row->ns, row->of->unit, per_joint, row->ratio,
               *file ? "  " : "", file, *row->note ? "  " : "", row->note);
}

void bench_report_row(bench_report *report, const bench_row *row) {
    if (row->outcome == BENCH_TIMED || row->outcome == BENCH_DISAGREES) {
        (report->json ? print_json_row : print_table_row)(report, row);
        report->row_count++;
    } else if (row->outcome == BENCH_SKIPPED && !report->json) {
        print_line(stdout, "%-22s %-10s %13s %s", row->of->name, row->subject, "-", row->note);
    }
    fflush(stdout);
    if (row->outcome == BENCH_DISAGREES || row->outcome == BENCH_FAILED) {
        report->has_faults = true;
        print_line(stderr, "limber-bench: in %s, %s %s%s", row->of->name, row->subject,
                   row->outcome == BENCH_FAILED ? "failed: " : "gives another result than limber",
                   row->outcome == BENCH_FAILED ? row->note : "");
    }
}

void bench_report_end(const bench_report *report) {
    if (report->json) {
        puts("\n]");
    }
}
