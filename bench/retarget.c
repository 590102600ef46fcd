/* The character plays the mannequin's walk: as a clip of its own that was retargeted on import, and
 * retargeted as it plays. The mannequin playing that walk is there too, since sampling costs by the
 * clip, and not by the body. */
#include "bench.h"

#include "limber/body.h"
#include "limber/retarget.h"
#include "limber/skin.h"

typedef struct playing {
    lmb_model *library;
    lmb_retargeting *retargeting;
    const lmb_model *model;
    const lmb_clip *clip;
    lmb_pose *pose;
    lmb_matrix *joints, *skinning; /* NULL to sample alone */
} playing;

static bool run(bench_job *job, int step) {
    const playing *state = job->state;
    bool posed = true;
    for (int i = 0; i < BENCH_CHARACTERS; i++) {
        posed &= lmb_pose_sample(state->pose, state->clip,
                                 bench_time(job->workload, false, i, step), LMB_WRAP_LOOP);
        if (state->joints) {
            posed &= lmb_pose_joint_matrices(state->pose, state->joints) &&
                     lmb_skin_matrices(state->model, state->joints, state->skinning);
        }
    }
    return posed;
}

static void release(bench_job *job) {
    const playing *state = job->state;
    lmb_pose_destroy(state->pose);
    lmb_retargeting_destroy(state->retargeting);
    lmb_model_destroy(state->library);
}

typedef enum who {
    ON_IMPORT, /* the character, with that walk as a clip of its own */
    AT_RUN_TIME,
    MANNEQUIN
} who;

static bool prepare(bench_job *job, who subject, bool with_matrices) {
    const bench_workload *workload = job->workload;
    playing *state = LMB_NEW(&job->arena, playing, 1);
    if (!state) {
        return false;
    }
    job->state = state;
    job->run = run;
    job->release = release;
    const char *const mannequin = "mannequin";
    const lmb_import_desc desc = {.clip_paths = &mannequin,
                                  .clip_path_count = subject == ON_IMPORT,
                                  .tolerance = workload->desc.tolerance};
    state->library = lmb_import(subject == ON_IMPORT ? workload->files->path : mannequin, &desc,
                                job->arena.error);
    state->model = subject == AT_RUN_TIME ? workload->model : state->library;
    state->clip = lmb_model_find_clip(state->library, "walk");
    if (state->clip && subject == AT_RUN_TIME) {
        state->retargeting =
            lmb_retargeting_create(state->model, state->library, NULL, job->arena.error);
        state->clip = lmb_retargeting_find_clip(state->retargeting, "walk");
    }
    state->pose = state->clip ? lmb_pose_create(state->model, NULL, job->arena.error) : NULL;
    if (with_matrices) {
        const lmb_model_info info = lmb_model_describe(state->model);
        state->joints = bench_allocate(job, (size_t)info.joint_count, sizeof(lmb_matrix));
        state->skinning = bench_allocate(job, (size_t)info.bind_count, sizeof(lmb_matrix));
    }
    return state->pose && (!with_matrices || (state->joints && state->skinning));
}

static bool prepare_pose(bench_job *job) {
    return prepare(job, AT_RUN_TIME, true);
}

static bool prepare_own_pose(bench_job *job) {
    return prepare(job, ON_IMPORT, true);
}

static bool prepare_sample(bench_job *job) {
    return prepare(job, AT_RUN_TIME, false);
}

static bool prepare_own_sample(bench_job *job) {
    return prepare(job, ON_IMPORT, false);
}

static bool prepare_library_sample(bench_job *job) {
    return prepare(job, MANNEQUIN, false);
}

static int count(const bench_workload *workload) {
    return lmb_model_body(workload->model).kind == LMB_BODY_HUMANOID ? BENCH_CHARACTERS : 0;
}

const bench_case bench_retarget = {
    .name = "retarget",
    .unit = "character",
    .count = count,
    .on_one_thread = true,
    .subjects = {{"own", prepare_own_pose}, {"limber", prepare_pose}},
};

const bench_case bench_retarget_sample = {
    .name = "retarget_sample",
    .unit = "character",
    .count = count,
    .on_one_thread = true,
    .subjects = {{"own", prepare_own_sample},
                 {"limber", prepare_sample},
                 {"library", prepare_library_sample}},
};
