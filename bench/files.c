/* From a file to a model that plays: from the artist's file, and from a .limber file. */
#define _POSIX_C_SOURCE 200809L

#include "peers.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static bool take_model(bench_job *job, lmb_model *model) {
    if (model) {
        *(long *)job->result = lmb_model_describe(model).index_count / 3;
    }
    lmb_model_destroy(model);
    return model != NULL;
}

static lmb_model *import(const bench_job *job, lmb_allocator allocator) {
    const lmb_import_desc desc = {.tolerance = job->workload->desc.tolerance,
                                  .allocator = allocator};
    return lmb_import(job->file->path, &desc, job->arena.error);
}

static bool run_import(bench_job *job, int step) {
    (void)step;
    return take_model(job, import(job, (lmb_allocator){0}));
}

static bool run_load(bench_job *job, int step) {
    (void)step;
    return take_model(job, lmb_model_load(job->file->cooked_path, NULL, job->arena.error));
}

typedef struct usage {
    size_t live, peak;
} usage;

static void *allocate_counted(void *context, size_t size) {
    usage *bytes = context;
    void *memory = malloc(size);
    bytes->live += memory ? size : 0;
    bytes->peak = bytes->live > bytes->peak ? bytes->live : bytes->peak;
    return memory;
}

static void release_counted(void *context, void *memory, size_t size) {
    ((usage *)context)->live -= size;
    free(memory);
}

/* At the peak each decoded texture is there twice: in the source, and in the model. */
static void note_peak(bench_job *job, const lmb_model *model, size_t peak) {
    double textures = 0;
    for (int i = 0; i < lmb_model_describe(model).texture_count; i++) {
        textures += 2 * (double)lmb_model_texture(model, i).size;
    }
    struct stat file;
    if (stat(job->file->path, &file) != 0) {
        return;
    }
    const double rest = (double)peak - textures;
    const int length = snprintf(job->note, sizeof job->note, "peak %.2f MB, %.1f times the file",
                                rest / 1e6, rest / (double)file.st_size);
    if (textures > 0) {
        snprintf(job->note + length, sizeof job->note - (size_t)length,
                 ", and %.2f MB of decoded textures", textures / 1e6);
    }
}

static bool prepare_import(bench_job *job) {
    job->run = run_import;
    job->result = LMB_NEW(&job->arena, long, 1);
    if (!job->result) {
        return false;
    }
    usage bytes = {0};
    lmb_model *model = import(job, (lmb_allocator){allocate_counted, release_counted, &bytes});
    if (model) {
        note_peak(job, model, bytes.peak);
    }
    return take_model(job, model);
}

static bool prepare_load(bench_job *job) {
    job->run = run_load;
    job->result = LMB_NEW(&job->arena, long, 1);
    const lmb_import_desc desc = {.tolerance = job->workload->desc.tolerance};
    return job->result &&
           lmb_convert(job->file->path, job->file->cooked_path, &desc, job->arena.error);
}

static int count(const bench_workload *workload) {
    (void)workload;
    return 1;
}

/* limber drops triangles that have no area, and Assimp makes up a mesh for a file that has none. */
static bool agree(const bench_workload *workload, const void *first, const void *result) {
    (void)workload;
    const long ours = *(const long *)first;
    const long theirs = *(const long *)result;
    return ours == 0 || labs(theirs - ours) <= theirs / 50;
}

const bench_case bench_import = {
    .name = "import",
    .unit = "file",
    .count = count,
    .for_each_file = true,
    .agree = agree,
    .subjects = {{"limber", prepare_import}, {"assimp", assimp_prepare_read}},
};

const bench_case bench_load = {
    .name = "load",
    .unit = "file",
    .count = count,
    .for_each_file = true,
    .agree = agree,
    .subjects = {{"limber", prepare_load}, {"assimp", assimp_prepare_read}},
};
