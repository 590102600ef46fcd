/* The kernels that work on poses. Each has a file of its own, which explains its layout. */
#ifndef LMB_ANIM_KERNELS_H
#define LMB_ANIM_KERNELS_H

#include "anim/needed.h"
#include "limber/pose.h"
#include "model/model.h"

/* Two frames with the same widths, and how much of each goes into the two frames being sampled. */
typedef struct lmb_frame_pair {
    const uint8_t *widths;
    const uint8_t *frames[2];
    float amounts[2];
} lmb_frame_pair;

/* Where a time lies in a clip: `t` of the way from one frame to the next. */
typedef struct lmb_moment {
    lmb_frame_pair anchors; /* the amounts are how far each frame is from one anchor to the other */
    lmb_frame_pair details; /* no widths if the clip has none; an amount is 0 at an anchor */
    float t;
} lmb_moment;

/* Writes a pose, from the clip's frames and its rest pose. */
typedef void lmb_sample_kernel(const lmb_clip *clip, const lmb_moment *moment,
                               const lmb_lane_bits *needed, lmb_row *pose);
LMB_DECLARE_KERNEL(lmb_sample_kernel, lmb_sample_frames);

typedef void lmb_blend_kernel(const lmb_skeleton *skeleton, lmb_row *pose, const lmb_row *other,
                              float weight, const lmb_lane_bits *needed);
LMB_DECLARE_KERNEL(lmb_blend_kernel, lmb_blend_rows);

/* `mask` is a row for each group, as in needed.h, or NULL for ones. `other` is needed only where
 * the mask has weight. A blend at the weight 1 needs `pose` only where the mask is below 1. */
typedef void lmb_layer_kernel(const lmb_skeleton *skeleton, lmb_row *pose, const lmb_row *other,
                              float weight, const lmb_row *mask);
LMB_DECLARE_KERNEL(lmb_layer_kernel, lmb_blend_masked_rows);
LMB_DECLARE_KERNEL(lmb_layer_kernel, lmb_add_rows);

typedef void lmb_subtract_kernel(const lmb_skeleton *skeleton, lmb_row *pose,
                                 const lmb_row *reference, const lmb_lane_bits *needed);
LMB_DECLARE_KERNEL(lmb_subtract_kernel, lmb_subtract_rows);

/* Adds `share` of a gap, and `frames` times what it grew by since `before`. */
typedef struct lmb_gap {
    const lmb_row *now, *before;
    float share, frames;
} lmb_gap;

typedef void lmb_gap_kernel(const lmb_skeleton *skeleton, lmb_row *pose, const lmb_gap *gap);
LMB_DECLARE_KERNEL(lmb_gap_kernel, lmb_add_gap_rows);

typedef void lmb_hierarchy_kernel(const lmb_skeleton *skeleton, const lmb_row *pose,
                                  lmb_matrix *model_from_joint);
LMB_DECLARE_KERNEL(lmb_hierarchy_kernel, lmb_walk_hierarchy);

typedef void lmb_bind_kernel(const lmb_sections *sections, const lmb_matrix *model_from_joint,
                             lmb_matrix *model_from_mesh);
LMB_DECLARE_KERNEL(lmb_bind_kernel, lmb_apply_inverse_binds);

/* From a joint's space to an ancestor's. -1 stands for model space, as either. */
typedef void lmb_chain_kernel(const lmb_skeleton *skeleton, const lmb_row *pose, int ancestor,
                              int joint, lmb_matrix *ancestor_from_joint);
LMB_DECLARE_KERNEL(lmb_chain_kernel, lmb_walk_chain);

/* Characters of one model, whose skinning matrices are wanted. */
typedef struct lmb_matrix_batch {
    const lmb_model *model;
    int count;
    const lmb_row *poses[LMB_ROW_LANES];
    lmb_matrix *model_from_mesh[LMB_ROW_LANES];
    lmb_row *scratch;
    size_t scratch_bytes;
} lmb_matrix_batch;

/* Gives the bits that lmb_walk_hierarchy and lmb_apply_inverse_binds do. It returns how many of the
 * first characters it did: not those that are too few, or too large for the scratch space. */
typedef int lmb_matrix_batch_kernel(const lmb_matrix_batch *batch);
LMB_DECLARE_KERNEL(lmb_matrix_batch_kernel, lmb_batch_matrices);

/* What the limbs of several characters have in common. */
typedef struct lmb_two_bone_job {
    const lmb_skeleton *skeleton;
    int upper, middle, end;
    lmb_vec3 pole; /* which a straight limb bends towards, even if others need not face it */
    bool faces_pole, keeps_end_rotation;
    bool is_relative; /* the targets are offsets from where the end is */
} lmb_two_bone_job;

typedef struct lmb_reach {
    lmb_pose *pose;
    lmb_vec3 target;
    float weight;
} lmb_reach;

/* For up to LMB_ROW_LANES reaches. Returns a bit for each that it solved, and leaves the rest. */
typedef unsigned lmb_two_bone_kernel(const lmb_two_bone_job *job, const lmb_reach *reaches,
                                     int count);
LMB_DECLARE_KERNEL(lmb_two_bone_kernel, lmb_solve_two_bones);

#endif
