/* For each character of a crowd: sample two clips, blend them, go to model space, and multiply by
 * the inverse binds. */
#include "peers.h"

#include "base/maths.h"
#include "limber/skin.h"

typedef struct crowd {
    bool seeking;
    lmb_pose **poses;   /* one for each character, then one for the second clip */
    lmb_matrix *joints; /* shared, since only the skinning matrices are kept */
} crowd;

static bool run(bench_job *job, int step) {
    const bench_workload *workload = job->workload;
    const crowd *state = job->state;
    lmb_pose *second = state->poses[BENCH_CHARACTERS];
    lmb_matrix *output = job->result;
    bool posed = true;
    for (int i = 0; i < BENCH_CHARACTERS; i++, output += workload->output_count) {
        const float seconds = bench_time(workload, state->seeking, i, step);
        lmb_pose *pose = state->poses[i];
        posed &= lmb_pose_sample(pose, workload->clips[0], seconds, LMB_WRAP_LOOP);
        posed &= lmb_pose_sample(second, workload->clips[1], seconds, LMB_WRAP_LOOP);
        posed &= lmb_pose_blend(pose, second, BENCH_BLEND_WEIGHT);
        if (workload->info.bind_count > 0) {
            posed &= lmb_pose_joint_matrices(pose, state->joints);
            posed &= lmb_skin_matrices(workload->model, state->joints, output);
        } else {
            posed &= lmb_pose_joint_matrices(pose, output);
        }
    }
    return posed;
}

static void release(bench_job *job) {
    bench_destroy_poses(((crowd *)job->state)->poses);
}

static bool prepare(bench_job *job, bool seeking) {
    const bench_workload *workload = job->workload;
    crowd *state = LMB_NEW(&job->arena, crowd, 1);
    if (!state) {
        return false;
    }
    *state = (crowd){seeking, bench_make_poses(job, BENCH_CHARACTERS + 1),
                     bench_allocate(job, (size_t)workload->info.joint_count, sizeof(lmb_matrix))};
    job->state = state;
    job->run = run;
    job->release = release;
    job->result =
        bench_allocate(job, (size_t)workload->output_count * BENCH_CHARACTERS, sizeof(lmb_matrix));
    return state->poses && state->joints && job->result;
}

static bool prepare_pose(bench_job *job) {
    return prepare(job, false);
}

static bool prepare_pose_seek(bench_job *job) {
    return prepare(job, true);
}

static int count(const bench_workload *workload) {
    return workload->clips[0] ? BENCH_CHARACTERS : 0;
}

bool bench_matrices_agree(const bench_workload *workload, const lmb_matrix *a, const lmb_matrix *b,
                          float reach) {
    for (int output = 0; output < workload->output_count; output++) {
        const lmb_vec3 probe = workload->probes[output];
        float sum = 0;
        for (int i = 0; i < BENCH_CHARACTERS; i++) {
            const size_t at = (size_t)i * (size_t)workload->output_count + (size_t)output;
            sum +=
                lmb_vec3_distance(lmb_matrix_point(&a[at], probe), lmb_matrix_point(&b[at], probe));
        }
        if (!(sum <= reach * BENCH_CHARACTERS)) {
            return false;
        }
    }
    return true;
}

/* The tolerance holds at frames, and these times lie between them. Where two clips are half a turn
 * apart, the shorter way round is a matter of rounding. So the mean is what must agree. */
static bool agree(const bench_workload *workload, const void *first, const void *result) {
    const float max_error = lmb_max(lmb_clip_describe(workload->clips[0]).max_error,
                                    lmb_clip_describe(workload->clips[1]).max_error);
    return bench_matrices_agree(workload, first, result, 2 * max_error + 5e-4F * workload->size);
}

const bench_case bench_pose = {
    .name = "pose",
    .unit = "character",
    .count = count,
    .on_one_thread = true,
    .shows_joints = true,
    .agree = agree,
    .subjects = {{"limber", prepare_pose},
                 {"textbook", textbook_prepare_pose},
                 {"cal3d", cal3d_prepare_pose}},
};

const bench_case bench_pose_seek = {
    .name = "pose_seek",
    .unit = "character",
    .count = count,
    .on_one_thread = true,
    .shows_joints = true,
    .agree = agree,
    .subjects = {{"limber", prepare_pose_seek},
                 {"textbook", textbook_prepare_pose_seek},
                 {"cal3d", cal3d_prepare_pose_seek}},
};
