#include "cook/clip_reduce.h"

#include "anim/kernels.h"
#include "base/assert.h"
#include "base/maths.h"
#include "cook/clip_error.h"
#include "cook/clip_poses.h"

#include <string.h>

/* Of the tolerance; the steps get the rest. */
static const float REDUCTION_SHARE = 0.6F;

enum {
    /* Bounds the work for each frame, and the rotation that one blend has to span. */
    LONGEST_RUN = LMB_POSE_LOOK_BACK
};

typedef struct reduction {
    lmb_clip_work *work;
    lmb_row *blend;
    lmb_matrix *matrices;
    bool *is_kept;
} reduction;

static float error_without(const reduction *state, int before, int index, int after) {
    const lmb_clip_work *work = state->work;
    const lmb_skeleton *skeleton = &work->cooking->skeleton;
    const float t =
        (work->times[index] - work->times[before]) / (work->times[after] - work->times[before]);
    memcpy(state->blend, lmb_exact_pose(work, before),
           (size_t)skeleton->row_count * sizeof(lmb_row));
    LMB_KERNEL_FOR(skeleton->isa, lmb_blend_rows)
    (skeleton, state->blend, lmb_exact_pose(work, after), t, NULL);
    return lmb_pose_error(work, lmb_exact_pose(work, index), state->blend, state->matrices);
}

/* Returns the frame to keep between two, or -1. */
static int worst_between(const reduction *state, int before, int after) {
    float worst = REDUCTION_SHARE * state->work->cooking->tolerance;
    int found = -1;
    for (int i = before + 1; i < after; i++) {
        const float error = error_without(state, before, i, after);
        found = error > worst ? i : found;
        worst = lmb_max(error, worst);
    }
    return found;
}

bool lmb_reduce_keyframes(lmb_clip_work *work) {
    const lmb_skeleton *skeleton = &work->cooking->skeleton;
    const int count = work->frame_count;
    LMB_ASSERT(work->frame_rate == 0 && count >= 2);
    const reduction state = {work, lmb_new_rows(work->arena, (size_t)skeleton->row_count),
                             LMB_NEW(work->arena, lmb_matrix, 2 * skeleton->joint_count),
                             LMB_NEW(work->arena, bool, count)};
    if (!state.blend || !state.matrices || !state.is_kept) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        state.is_kept[i] = i % LONGEST_RUN == 0 || i == count - 1;
    }
    work->frame_count = 1;
    for (int before = 0; before < count - 1;) {
        int after = before + 1;
        while (!state.is_kept[after]) {
            after++;
        }
        const int split = worst_between(&state, before, after);
        if (split >= 0) {
            state.is_kept[split] = true;
        } else {
            before = work->frames[work->frame_count++] = after;
        }
    }
    return true;
}
