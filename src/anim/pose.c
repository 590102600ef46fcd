#include "anim/pose.h"

#include "anim/kernels.h"
#include "base/error.h"
#include "base/maths.h"
#include "base/memory.h"
#include "model/model.h"

#include <string.h>

lmb_pose *lmb_pose_place(void *memory, const lmb_skeleton *skeleton) {
    lmb_pose *pose = memory;
    pose->skeleton = skeleton;
    lmb_pose_reset(pose);
    return pose;
}

lmb_pose *lmb_pose_create(const lmb_model *model, const lmb_allocator *allocator,
                          lmb_error *error) {
    if (!model) {
        lmb_set_error(error, LMB_ERROR_ARGUMENT, "lmb_pose_create: the model is NULL");
        return NULL;
    }
    void *memory = lmb_allocate(allocator, lmb_pose_size(&model->skeleton));
    if (!memory) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "lmb_pose_create: out of memory");
        return NULL;
    }
    return lmb_pose_place(memory, &model->skeleton);
}

void lmb_pose_destroy(lmb_pose *pose) {
    lmb_release(pose);
}

static void copy_rows(lmb_pose *pose, const lmb_row *rows) {
    memmove(pose->rows, rows, (size_t)pose->skeleton->row_count * sizeof *rows);
}

void lmb_pose_reset(lmb_pose *pose) {
    if (pose) {
        copy_rows(pose, pose->skeleton->rest);
    }
}

bool lmb_pose_copy(lmb_pose *pose, const lmb_pose *from) {
    if (!lmb_poses_match(pose, from)) {
        return false;
    }
    copy_rows(pose, from->rows);
    return true;
}

lmb_transform lmb_pose_joint(const lmb_pose *pose, int joint) {
    return lmb_pose_has_joint(pose, joint) ? lmb_read_joint(pose->rows, joint)
                                           : LMB_TRANSFORM_IDENTITY;
}

bool lmb_pose_set_joint(lmb_pose *pose, int joint, const lmb_transform *transform) {
    if (!lmb_pose_has_joint(pose, joint) || !transform ||
        !lmb_all_finite((const float *)transform, LMB_GROUP_ROWS)) {
        return false;
    }
    lmb_transform unit = *transform;
    unit.rotation = lmb_quat_normalize(unit.rotation);
    lmb_write_joint(pose->rows, joint, &unit);
    return true;
}

const float *lmb_pose_morph_weights(const lmb_pose *pose) {
    return pose ? (const float *)(pose->rows + lmb_first_morph_row(pose->skeleton)) : NULL;
}

bool lmb_pose_set_morph_weight(lmb_pose *pose, int morph, float weight) {
    if (!pose || morph < 0 || morph >= pose->skeleton->morph_count || !isfinite(weight)) {
        return false;
    }
    const int row = lmb_channel_row(pose->skeleton, LMB_CHANNEL_MORPH_WEIGHT, morph);
    pose->rows[row].lanes[morph % LMB_ROW_LANES] = weight;
    return true;
}

bool lmb_pose_blend(lmb_pose *pose, const lmb_pose *other, float weight) {
    if (!lmb_poses_match(pose, other)) {
        return false;
    }
    if (weight >= 1) {
        copy_rows(pose, other->rows);
    } else if (weight > 0) {
        const lmb_skeleton *skeleton = pose->skeleton;
        LMB_KERNEL_FOR(skeleton->isa, lmb_blend_rows)
        (skeleton, pose->rows, other->rows, weight, NULL);
    }
    return true;
}

bool lmb_pose_joint_matrices(const lmb_pose *pose, lmb_matrix *model_from_joint) {
    if (!pose || !model_from_joint) {
        return false;
    }
    const lmb_skeleton *skeleton = pose->skeleton;
    LMB_KERNEL_FOR(skeleton->isa, lmb_walk_hierarchy)(skeleton, pose->rows, model_from_joint);
    return true;
}
