/* Skins the whole model into one interleaved buffer. */
#include "peers.h"

#include "base/maths.h"
#include "limber/skin.h"

#include <string.h>

enum {
    SURFACE_FLOATS = 6,
    TANGENT_FLOATS = 4
};

typedef struct skinning {
    lmb_skin_desc desc;
    const lmb_model *model;
} skinning;

static bool run(bench_job *job, int step) {
    (void)step;
    const skinning *state = job->state;
    return lmb_skin(state->model, &state->desc);
}

static bool prepare(bench_job *job, lmb_skinning method, bool tangents) {
    const size_t stride =
        (size_t)(SURFACE_FLOATS + (tangents ? TANGENT_FLOATS : 0)) * sizeof(float);
    float *vertices = bench_allocate(job, (size_t)job->workload->info.vertex_count, stride);
    skinning *state = LMB_NEW(&job->arena, skinning, 1);
    if (!vertices || !state) {
        return false;
    }
    *state = (skinning){{.matrices = job->workload->skinning,
                         .method = method,
                         .positions = vertices,
                         .normals = vertices + 3,
                         .tangents = tangents ? vertices + SURFACE_FLOATS : NULL,
                         .stride = stride},
                        job->workload->model};
    job->state = state;
    job->run = run;
    job->result = vertices;
    return true;
}

static bool make_plain(const bench_job *job) {
    ((skinning *)job->state)->model = job->workload->plain_model;
    return true;
}

static bool prepare_linear(bench_job *job) {
    return prepare(job, LMB_SKINNING_LINEAR, false);
}

static bool prepare_tangents(bench_job *job) {
    return job->workload->info.has_tangents ? prepare(job, LMB_SKINNING_LINEAR, true)
                                            : bench_skip(job, "the model has no tangents");
}

static bool prepare_dual_quaternion(bench_job *job) {
    return prepare(job, LMB_SKINNING_DUAL_QUATERNION, false);
}

static bool prepare_plain_tangents(bench_job *job) {
    return prepare_tangents(job) && make_plain(job);
}

static bool prepare_plain_dual_quaternion(bench_job *job) {
    return prepare_dual_quaternion(job) && make_plain(job);
}

/* For its time alone, in a case whose results are others. */
static bool prepare_baseline(bench_job *job) {
    const bool ready = prepare_linear(job);
    job->result = NULL;
    return ready;
}

static bool prepare_quick(bench_job *job) {
    const bool ready = prepare_linear(job);
    if (ready) {
        ((skinning *)job->state)->desc.quick_normals = true;
    }
    return ready;
}

/* The first `count` morphs have a weight. */
static bool prepare_morphs(bench_job *job, int count) {
    float *weights = LMB_NEW(&job->arena, float, job->workload->info.morph_count);
    if (!weights || !prepare_linear(job)) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        weights[i] = 0.5F;
    }
    ((skinning *)job->state)->desc.morph_weights = weights;
    return true;
}

static bool prepare_no_morph(bench_job *job) {
    return prepare_morphs(job, 0);
}

static bool prepare_one_morph(bench_job *job) {
    return prepare_morphs(job, 1);
}

static bool prepare_all_morphs(bench_job *job) {
    return prepare_morphs(job, job->workload->info.morph_count);
}

/* The floor: no skinning is faster than copying its output. */
typedef struct copy {
    void *from, *to;
    size_t size;
} copy;

static bool run_copy(bench_job *job, int step) {
    (void)step;
    const copy *state = job->state;
    memcpy(state->to, state->from, state->size);
    return true;
}

static bool prepare_copy_of(bench_job *job, size_t vertex_floats) {
    const size_t size = (size_t)job->workload->info.vertex_count * vertex_floats * sizeof(float);
    const copy state = {bench_allocate(job, size, 1), bench_allocate(job, size, 1), size};
    job->state = lmb_arena_copy(&job->arena, &state, 1, sizeof state);
    job->run = run_copy;
    return state.from && state.to && job->state;
}

static bool prepare_copy(bench_job *job) {
    return prepare_copy_of(job, SURFACE_FLOATS);
}

static bool prepare_copy_with_tangents(bench_job *job) {
    return prepare_copy_of(job, SURFACE_FLOATS + TANGENT_FLOATS);
}

static int count(const bench_workload *workload) {
    return workload->info.vertex_count;
}

static float distance(const float *a, const float *b) {
    return lmb_vec3_distance((lmb_vec3){a[0], a[1], a[2]}, (lmb_vec3){b[0], b[1], b[2]});
}

/* Every position must agree, except where the textbook drops weights. The peers' normals are only
 * approximate where a blend shears, so those must agree on average. */
static bool agree(const bench_workload *workload, const void *first, const void *result) {
    const float *a = first;
    const float *b = result;
    double normal_sum = 0;
    for (int i = 0; i < count(workload); i++, a += SURFACE_FLOATS, b += SURFACE_FLOATS) {
        lmb_influence heaviest;
        if (lmb_model_influences(workload->model, i, &heaviest, 1) <= TEXTBOOK_INFLUENCES &&
            !(distance(a, b) <= 1e-4F * workload->size)) {
            return false;
        }
        normal_sum += (double)distance(a + 3, b + 3);
    }
    return normal_sum <= 0.02 * count(workload);
}

/* Two sets of kernels differ by rounding alone. */
static bool all_agree(const bench_workload *workload, const float *a, const float *b, int floats) {
    bool agrees = true;
    for (size_t i = 0; i < (size_t)count(workload) * (size_t)floats; i++) {
        agrees &= fabsf(a[i] - b[i]) <= (i % (size_t)floats < 3 ? 1e-5F * workload->size : 1e-3F);
    }
    return agrees;
}

static bool surfaces_agree(const bench_workload *workload, const void *first, const void *result) {
    return all_agree(workload, first, result, SURFACE_FLOATS);
}

static bool tangents_agree(const bench_workload *workload, const void *first, const void *result) {
    return all_agree(workload, first, result, SURFACE_FLOATS + TANGENT_FLOATS);
}

const bench_case bench_skin = {
    .name = "skin",
    .unit = "vertex",
    .count = count,
    .on_one_thread = true,
    .agree = agree,
    .subjects = {{"limber", prepare_linear},
                 {"quick", prepare_quick},
                 {"textbook", textbook_prepare_skin},
                 {"cal3d", cal3d_prepare_skin},
                 {"copy", prepare_copy}},
};

const bench_case bench_skin_tangents = {
    .name = "skin_tangents",
    .unit = "vertex",
    .count = count,
    .on_one_thread = true,
    .agree = tangents_agree,
    .subjects = {{"limber", prepare_tangents},
                 {"without", prepare_baseline},
                 {"plain", prepare_plain_tangents},
                 {"copy", prepare_copy_with_tangents}},
};

const bench_case bench_skin_dual_quaternion = {
    .name = "skin_dual_quaternion",
    .unit = "vertex",
    .count = count,
    .on_one_thread = true,
    .agree = surfaces_agree,
    .subjects = {{"limber", prepare_dual_quaternion},
                 {"linear", prepare_baseline},
                 {"plain", prepare_plain_dual_quaternion},
                 {"copy", prepare_copy}},
};

static int count_if_morphed(const bench_workload *workload) {
    return workload->info.morph_count > 0 ? count(workload) : 0;
}

const bench_case bench_skin_morphs = {
    .name = "skin_morphs",
    .unit = "vertex",
    .count = count_if_morphed,
    .on_one_thread = true,
    .subjects = {{"limber", prepare_linear},
                 {"all_zero", prepare_no_morph},
                 {"one", prepare_one_morph},
                 {"all", prepare_all_morphs}},
};
