#include "anim/evaluate.h"

#include "anim/kernels.h"
#include "anim/mask.h"
#include "anim/sample.h"
#include "base/maths.h"

/* The one place where a plan's clips are read. */
static void sample_clip(const lmb_op *op, float seconds, const lmb_workspace *work,
                        lmb_pose *pose) {
    const lmb_clip *clip = op->sample.clip;
    if (!clip) {
        lmb_pose_reset(pose);
        return;
    }
    seconds = lmb_clamp(seconds, 0, clip->record->seconds);
    lmb_sample_needed(pose, clip, seconds, op->sample.needed);
    if (op->root_parts != 0) {
        lmb_root_path_hold(lmb_root_paths_find(work->paths, clip), seconds, op->root_parts, pose);
    }
}

/* It is held in place as the clip is, or they would differ by where it stands. */
static const lmb_pose *reference_of(const lmb_op *op, const lmb_workspace *work) {
    if (!op->sample.reference) {
        sample_clip(op, 0, work, work->spare);
        return work->spare;
    }
    if (op->root_parts == 0) {
        return op->sample.reference;
    }
    lmb_pose_copy(work->spare, op->sample.reference);
    lmb_root_path_hold_other(lmb_root_paths_find(work->paths, op->sample.clip), op->root_parts,
                             work->spare);
    return work->spare;
}

static void fade_to_clip(const lmb_op *op, const lmb_workspace *work, lmb_pose *pose) {
    const lmb_skeleton *skeleton = pose->skeleton;
    lmb_pose *sample = op->weight < 1 ? work->sample : pose;
    sample_clip(op, op->seconds, work, sample);
    if (op->kind == LMB_OP_SAMPLE_DIFFERENCE) {
        lmb_subtract_kernel *const subtract = LMB_KERNEL_FOR(skeleton->isa, lmb_subtract_rows);
        subtract(skeleton, sample->rows, reference_of(op, work)->rows, op->sample.needed);
    }
    if (sample != pose && op->weight > 0) {
        lmb_blend_kernel *const blend = LMB_KERNEL_FOR(skeleton->isa, lmb_blend_rows);
        blend(skeleton, pose->rows, sample->rows, op->weight, op->sample.needed);
    }
}

/* Replaces each joint's rotation with its rotation in model space. */
static void accumulate_rotations(lmb_pose *pose) {
    const lmb_skeleton *skeleton = pose->skeleton;
    for (int joint = 0; joint < skeleton->joint_count; joint++) {
        if (skeleton->parents[joint] >= 0) {
            const lmb_quat parent = lmb_read_rotation(pose->rows, skeleton->parents[joint]);
            lmb_write_rotation(pose->rows, joint,
                               lmb_quat_mul(parent, lmb_read_rotation(pose->rows, joint)));
        }
    }
}

/* The masked joints face as they do in the layer, whatever the joints above them do in the pose.
 * Only those where the mask sets in need correcting. The rest blend locally, as they must: in model
 * space a hand can be half a turn from its other pose, where a blend flips from one way to the
 * other. */
static void blend_in_model_space(const lmb_op *op, const lmb_workspace *work, lmb_pose *pose) {
    lmb_pose *facing =
        work->sample; /* rotations: the pose's own, then the result's in model space */
    lmb_pose_copy(facing, pose);
    lmb_pose_blend_masked(pose, work->layer, op->weight, op->mask);
    accumulate_rotations(work->layer);
    for (int joint = 0; joint < pose->skeleton->joint_count; joint++) {
        const int parent = pose->skeleton->parents[joint];
        const lmb_quat above =
            parent >= 0 ? lmb_read_rotation(facing->rows, parent) : LMB_QUAT_IDENTITY;
        const float share = lmb_mask_weight(op->mask, joint);
        if (parent >= 0 && share > lmb_mask_weight(op->mask, parent)) {
            const lmb_quat wanted =
                lmb_quat_mul(lmb_quat_inverse(above), lmb_read_rotation(work->layer->rows, joint));
            lmb_write_rotation(
                pose->rows, joint,
                lmb_quat_slerp(lmb_read_rotation(facing->rows, joint), wanted, op->weight * share));
        }
        lmb_write_rotation(facing->rows, joint,
                           lmb_quat_mul(above, lmb_read_rotation(pose->rows, joint)));
    }
}

void lmb_evaluate(const lmb_plan *plan, const lmb_workspace *work, lmb_pose *pose) {
    for (const lmb_op *op = plan->ops; op < plan->ops + plan->count; op++) {
        switch (op->kind) {
        case LMB_OP_SAMPLE:
        case LMB_OP_SAMPLE_LAYER:
        case LMB_OP_SAMPLE_DIFFERENCE:
            fade_to_clip(op, work, op->kind == LMB_OP_SAMPLE ? pose : work->layer);
            break;
        case LMB_OP_BLEND:
            lmb_pose_blend_masked(pose, work->layer, op->weight, op->mask);
            break;
        case LMB_OP_BLEND_IN_MODEL_SPACE:
            blend_in_model_space(op, work, pose);
            break;
        case LMB_OP_ADD:
            lmb_pose_add(pose, work->layer, op->weight, op->mask);
            break;
        case LMB_OP_INERTIALIZE:
            lmb_pose_inertialize(pose, op->inertia, op->seconds);
            break;
        }
    }
}
