#include "cook/clip_error.h"

#include "anim/kernels.h"
#include "anim/pose.h"
#include "base/maths.h"
#include "base/progress.h"
#include "cook/clip_poses.h"
#include "cook/clip_sensitivity.h"

typedef struct measuring {
    lmb_clip_work *work;
    lmb_pose *pose;
    lmb_matrix *exact, *cooked;
    lmb_box bounds;
} measuring;

static float squared_shell_error(const lmb_matrix *exact, const lmb_matrix *cooked, lmb_box shell) {
    const float xs[4] = {shell.min.x, shell.max.x, shell.min.x, shell.max.x};
    const float ys[4] = {shell.min.y, shell.min.y, shell.max.y, shell.max.y};
    float near[4] = {0};
    float far[4] = {0};
    for (int row = 0; row < 3; row++) {
        float off[4];
        for (int i = 0; i < 4; i++) {
            off[i] = cooked->m[row][i] - exact->m[row][i];
        }
        for (int i = 0; i < 4; i++) {
            const float flat = off[0] * xs[i] + off[1] * ys[i] + off[3];
            near[i] += (flat + off[2] * shell.min.z) * (flat + off[2] * shell.min.z);
            far[i] += (flat + off[2] * shell.max.z) * (flat + off[2] * shell.max.z);
        }
    }
    float worst = 0;
    for (int i = 0; i < 4; i++) {
        worst = lmb_max(lmb_max(near[i], far[i]), worst);
    }
    /* An overflow must not pass for no error. */
    return near[0] <= FLT_MAX ? worst : INFINITY;
}

/* Morphs can move the same vertex, so their errors add up. */
static float morph_error(const lmb_clip_work *work, const lmb_row *exact, const lmb_row *cooked) {
    const lmb_skeleton *skeleton = &work->cooking->skeleton;
    const float *exact_weights = (const float *)(exact + lmb_first_morph_row(skeleton));
    const float *weights = (const float *)(cooked + lmb_first_morph_row(skeleton));
    float sum = 0;
    for (int i = 0; i < skeleton->morph_count; i++) {
        if (weights[i] != exact_weights[i]) {
            sum += fabsf(weights[i] - exact_weights[i]) *
                   lmb_sensitivity(work, LMB_CHANNEL_MORPH_WEIGHT, i);
        }
    }
    return sum;
}

float lmb_pose_error(const lmb_clip_work *work, const lmb_row *exact, const lmb_row *other,
                     lmb_matrix *matrices) {
    const lmb_skeleton *skeleton = &work->cooking->skeleton;
    lmb_matrix *other_matrices = matrices + skeleton->joint_count;
    LMB_KERNEL_FOR(skeleton->isa, lmb_walk_hierarchy)(skeleton, exact, matrices);
    LMB_KERNEL_FOR(skeleton->isa, lmb_walk_hierarchy)(skeleton, other, other_matrices);
    float worst = 0;
    for (int i = 0; i < skeleton->joint_count; i++) {
        worst = lmb_max(
            squared_shell_error(&matrices[i], &other_matrices[i], work->joints[i].shell), worst);
    }
    return sqrtf(worst) + morph_error(work, exact, other);
}

static void add_to_bounds(measuring *state) {
    const lmb_cooking *cooking = state->work->cooking;
    for (int i = 0; i < cooking->skeleton.joint_count; i++) {
        const lmb_box box =
            cooking->source->mesh_count > 0 ? cooking->sections.joint_boxes[i] : (lmb_box){0};
        state->bounds = lmb_box_union(state->bounds, lmb_box_transform(&state->exact[i], box));
    }
}

static void measure_at(measuring *state, const lmb_clip *clip, int index, bool with_bounds) {
    lmb_clip_work *work = state->work;
    const lmb_skeleton *skeleton = &work->cooking->skeleton;
    const lmb_row *exact = lmb_exact_pose(work, index);
    lmb_pose_sample(state->pose, clip, work->times[index], LMB_WRAP_CLAMP);
    lmb_pose_joint_matrices(state->pose, state->cooked);
    LMB_KERNEL_FOR(skeleton->isa, lmb_walk_hierarchy)(skeleton, exact, state->exact);
    for (int i = 0; i < skeleton->joint_count; i++) {
        lmb_joint_work *joint = &work->joints[i];
        joint->error = lmb_max(
            squared_shell_error(&state->exact[i], &state->cooked[i], joint->shell), joint->error);
    }
    work->morph_error = lmb_max(work->morph_error, morph_error(work, exact, state->pose->rows));
    if (with_bounds) {
        add_to_bounds(state);
    }
}

/* Turns each joint's squared error into the worst of its subtree, and returns the worst of all. */
static float gather_errors(lmb_clip_work *work) {
    const lmb_skeleton *skeleton = &work->cooking->skeleton;
    float worst = 0;
    for (int i = skeleton->joint_count - 1; i >= 0; i--) {
        const int parent = skeleton->parents[i];
        float *above = parent < 0 ? &worst : &work->joints[parent].error;
        *above = lmb_max(work->joints[i].error, *above);
        work->joints[i].error = sqrtf(work->joints[i].error);
    }
    return sqrtf(worst);
}

bool lmb_measure_clip(lmb_clip_work *work, lmb_clip_record *record, const uint8_t *data) {
    const lmb_skeleton *skeleton = &work->cooking->skeleton;
    lmb_clip clip;
    record->max_error = 0;
    const char *problem = lmb_clip_open(&clip, skeleton, record, data);
    if (problem) {
        return lmb_source_fail(work->cooking->source, LMB_ERROR_LIMIT,
                               "clip \"%s\" cannot be stored: %s", work->clip->name, problem);
    }
    void *pose = lmb_arena_allocate_block(work->arena, lmb_pose_size(skeleton));
    lmb_matrix *matrices = LMB_NEW(work->arena, lmb_matrix, 2 * skeleton->joint_count);
    if (!pose || !matrices) {
        return false;
    }
    measuring state = {work, lmb_pose_place(pose, skeleton), matrices,
                       matrices + skeleton->joint_count, record->bounds};
    work->morph_error = 0;
    for (int i = 0; i < skeleton->joint_count; i++) {
        work->joints[i].error = 0;
    }
    /* The last frame may lie past the end, and then the end is among the other times. */
    const float end = record->seconds * (1 + 0x1p-21F) +
                      (record->frame_rate > 0 ? 1e-4F / record->frame_rate : 0);
    for (int i = 0; i < work->time_count; i++) {
        if (!lmb_report_pass(work->arena, i, work->time_count, 0, 0)) {
            return false;
        }
        if (work->times[i] <= end) {
            measure_at(&state, &clip, i, lmb_box_is_empty(record->bounds));
        }
    }
    record->bounds = state.bounds;
    record->max_error = gather_errors(work) + work->morph_error;
    return true;
}
