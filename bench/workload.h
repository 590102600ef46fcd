/* The character and the clips that every subject is given. */
#ifndef LMB_BENCH_WORKLOAD_H
#define LMB_BENCH_WORKLOAD_H

#include "base/file.h"
#include "limber/import.h"
#include "limber/pose.h"
#include "source/source.h"

enum {
    BENCH_CHARACTERS = 1024,
    BENCH_TIMES = 4099 /* a prime, so that seeking does not fall into step with the crowd */
};

/* An even blend, where the chord and the arc between two rotations give the same result. */
#define BENCH_BLEND_WEIGHT 0.5F

typedef struct bench_file {
    const char *path;        /* the mannequin is written to a .glb first */
    const char *cooked_path; /* room in the scratch folder for its .limber */
} bench_file;

typedef struct bench_workload {
    lmb_import_desc desc;
    lmb_model *model;
    lmb_model *plain_model; /* a copy that runs the plain kernels, to check the others by */
    lmb_model_info info;
    lmb_source source; /* with the file's own keys, and the model's joints and clips, in order */
    float size;        /* the diagonal of the rest pose */

    /* The first two clips of the clip files, or else of the model. One clip serves as both, and a
     * model with none has NULL. */
    const lmb_clip *clips[2];
    const lmb_source_clip *source_clips[2];

    /* What posing ends with: the model's binds, or its bare joints if it has no mesh. */
    int output_count;
    lmb_bind *outputs;
    lmb_vec3 *probes; /* for each, a point in mesh space that it moves */

    lmb_matrix *skinning; /* of one moment of the first clip, for the cases that skin */
    float *surfaces;      /* each vertex's position and normal, unskinned */

    float times[BENCH_TIMES]; /* at random */

    int file_count;
    bench_file *files;
    char folder[LMB_MAX_PATH]; /* scratch; removed on release */
} bench_workload;

/* `tolerance` is in metres, or 0. `error` must outlive the workload. Release it even on failure. */
bool bench_workload_load(bench_workload *workload, const char *const *paths, int path_count,
                         float tolerance, lmb_error *error);
void bench_workload_release(bench_workload *workload);

/* Where a character is in its clips: a sixtieth of a second on at each step, or anywhere. */
static inline float bench_time(const bench_workload *workload, bool seeking, int character,
                               int step) {
    return seeking ? workload->times[(character + step * BENCH_CHARACTERS) % BENCH_TIMES]
                   : workload->times[character] + (float)step / 60;
}

#endif
