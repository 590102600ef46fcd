/* limber-bench times several subjects at the same work, in turn, and checks that they agree.
 *
 * To add a case, define a bench_case in a file of its own, and list it here and in main.c. */
#ifndef LMB_BENCH_BENCH_H
#define LMB_BENCH_BENCH_H

#include "workload.h"

/* One subject, ready to be timed. */
typedef struct bench_job {
    const bench_workload *workload;
    const bench_file *file; /* in a case that runs for each file */
    lmb_arena arena;        /* released with the job */

    /* The subject fills in the rest. Only `run` is needed. */
    void *state;
    bool (*run)(struct bench_job *job, int step); /* the same step gives the same result */
    void (*collect)(struct bench_job *job);       /* untimed: fills in `result` after a run */
    void (*release)(struct bench_job *job);
    void *result;   /* as the case's `agree` expects it; NULL is not compared */
    char note[160]; /* printed beside the time, or in its place */
} bench_job;

typedef struct bench_subject {
    const char *name;

    /* Returns false if the subject cannot do this work, and says why through bench_skip(). */
    bool (*prepare)(bench_job *job);
} bench_subject;

enum {
    BENCH_MAX_SUBJECTS = 8
};

typedef struct bench_case {
    const char *name;
    const char *unit;                             /* what the time is for */
    int (*count)(const bench_workload *workload); /* units in one run; 0 skips the case */
    bool shows_joints;                            /* the table also has the time for each joint */
    bool for_each_file;

    /* All the work is the calling thread's, so time spent waiting for a core can be left out.
     * Otherwise a busy machine would count most against the subject with the longest rounds. */
    bool on_one_thread;

    /* Whether a result is that of the first subject. NULL if there is nothing to compare. */
    bool (*agree)(const bench_workload *workload, const void *first, const void *result);

    bench_subject subjects[BENCH_MAX_SUBJECTS]; /* ratios are to the first */
} bench_case;

extern const bench_case bench_pose;
extern const bench_case bench_pose_seek;
extern const bench_case bench_player;
extern const bench_case bench_player_scale;
extern const bench_case bench_game;
extern const bench_case bench_game_graph;
extern const bench_case bench_retarget;
extern const bench_case bench_retarget_sample;
extern const bench_case bench_skin;
extern const bench_case bench_skin_tangents;
extern const bench_case bench_skin_dual_quaternion;
extern const bench_case bench_skin_morphs;
extern const bench_case bench_threads_players;
extern const bench_case bench_threads_skins;
extern const bench_case bench_threads_loops;
extern const bench_case bench_crowd;
extern const bench_case bench_crowd_frame;
extern const bench_case bench_import;
extern const bench_case bench_load;

/* Whether two crowds' matrices put each probe within `reach`, as a mean over the characters. */
bool bench_matrices_agree(const bench_workload *workload, const lmb_matrix *a, const lmb_matrix *b,
                          float reach);

/* Sets the job's note, and is false. */
bool bench_skip(bench_job *job, const char *reason);

/* Zeroed room on a cache line, in the job's arena. */
void *bench_allocate(bench_job *job, size_t count, size_t item_size);

/* `count` poses in a list that ends with NULL, or NULL on failure. */
lmb_pose **bench_make_poses(bench_job *job, int count);
void bench_destroy_poses(lmb_pose **poses);

#endif
