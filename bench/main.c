#include "report.h"

#include "base/assert.h"
#include "base/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static const bench_case *const cases[] = {
    &bench_game,
    &bench_game_graph,
    &bench_pose,
    &bench_pose_seek,
    &bench_player,
    &bench_player_scale,
    &bench_retarget,
    &bench_retarget_sample,
    &bench_skin,
    &bench_skin_tangents,
    &bench_skin_dual_quaternion,
    &bench_skin_morphs,
    &bench_threads_players,
    &bench_threads_skins,
    &bench_threads_loops,
    &bench_crowd,
    &bench_import,
    &bench_load,
#ifdef LMB_BENCH_RENDERER
    &bench_crowd_frame,
#endif
};

enum {
    BAD_USAGE = 2
};

typedef struct options {
    const char **paths;
    int path_count;
    bool json, help;
    uint64_t chosen; /* a bit for each case; 0 for all */
    double millimetres;
    double seconds; /* for each case */
} options;

static void print_help(void) {
    puts("Usage: limber-bench [FILES] [--json] [--case NAME]... [--tolerance MM] [--seconds S]\n\n"
         "Times limber beside its peers, in turn, and checks that their results agree.\n"
         "The first file gives the character and any others its clips. With no files it\n"
         "uses the mannequin. LIMBER_ISA=avx2 (or sse2, plain...) picks the kernels.\n\n"
         "  --json          write an array of {\"case\", \"subject\", \"ns\", ...}\n"
         "  --case NAME     run only this case\n"
         "  --tolerance MM  how far compression may move the skin\n"
         "  --seconds S     time to spend on each case (1)\n"
         "  --quick         one round: checks the results, but the times mean little\n");
    fputs("Cases:", stdout);
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        printf(" %s", cases[i]->name);
    }
    puts("\nExit status: 1 for bad input or results that disagree, 2 for bad usage.");
}

static bool choose_case(const char *name, options *out) {
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        if (strcmp(name, cases[i]->name) == 0) {
            out->chosen |= (uint64_t)1 << i;
            return true;
        }
    }
    return false;
}

static bool parse_positive(const char *text, double *value) {
    const char *end = text + strlen(text);
    return lmb_parse_double(text, end, value) == end && *value > 0 && *value <= 1e6;
}

static bool take_value(const char *word, const char *value, options *out) {
    return (strcmp(word, "--case") == 0 && choose_case(value, out)) ||
           (strcmp(word, "--tolerance") == 0 && parse_positive(value, &out->millimetres)) ||
           (strcmp(word, "--seconds") == 0 && parse_positive(value, &out->seconds));
}

/* The paths are gathered at the start of `words`. */
static bool parse(const char **words, int count, options *out, lmb_error *error) {
    *out = (options){.paths = words, .seconds = 1};
    for (int i = 0; i < count; i++) {
        const char *word = words[i];
        if (word[0] != '-') {
            words[out->path_count++] = word;
        } else if (strcmp(word, "--json") == 0) {
            out->json = true;
        } else if (strcmp(word, "--quick") == 0) {
            out->seconds = 0;
        } else if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0) {
            out->help = true;
        } else {
            const char *value = ++i < count ? words[i] : "";
            if (!take_value(word, value, out)) {
                return lmb_fail(error, LMB_ERROR_ARGUMENT, "cannot use \"%s%s%s\"", word,
                                *value ? " " : "", value);
            }
        }
    }
    return true;
}

static void run_case(const bench_case *of, double seconds, bench_report *report) {
    const bench_workload *workload = report->workload;
    for (int file = 0; file < (of->for_each_file ? workload->file_count : 1); file++) {
        bench_row rows[BENCH_MAX_SUBJECTS];
        const int count = bench_measure(
            of, workload, of->for_each_file ? &workload->files[file] : NULL, seconds, rows);
        for (int i = 0; i < count; i++) {
            bench_report_row(report, &rows[i]);
        }
    }
}

static bool run_cases(const bench_workload *workload, const options *given) {
    bench_report report = {.workload = workload, .json = given->json};
    bench_report_begin(&report);
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        if (given->chosen == 0 || (given->chosen >> i & 1)) {
            run_case(cases[i], given->seconds, &report);
        }
    }
    bench_report_end(&report);
    return !report.has_faults && fflush(stdout) == 0 && !ferror(stdout);
}

int main(int argc, char **argv) {
    options given;
    lmb_error error = {0};
    if (!parse((const char **)(void *)(argv + 1), argc - 1, &given, &error)) {
        fprintf(stderr, "limber-bench: %s\nTry `limber-bench --help`.\n", error.message);
        return BAD_USAGE;
    }
    if (given.help) {
        print_help();
        return EXIT_SUCCESS;
    }
#ifdef LMB_ASSERTIONS
    fputs("limber-bench: this build has assertions, which cost time; `make` turns them off\n",
          stderr);
#endif
    const char *mannequin = "mannequin";
    if (given.path_count == 0) {
        given.paths = &mannequin;
        given.path_count = 1;
    }
    bench_workload workload;
    const bool loaded = bench_workload_load(&workload, given.paths, given.path_count,
                                            (float)(given.millimetres / 1000), &error);
    if (!loaded) {
        fprintf(stderr, "limber-bench: %s\n", error.message);
    }
    const bool passed = loaded && run_cases(&workload, &given);
    bench_workload_release(&workload);
    return passed ? EXIT_SUCCESS : EXIT_FAILURE;
}
