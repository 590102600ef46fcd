/* How the pose of one humanoid, the *library*, becomes that of another, the *body*. It is worked
 * out once for the pair, as flat lists that every frame runs through.
 *
 * Nearly every joint's local rotation is `before * q * after`, for two constants and one local
 * rotation of the library. The kernel does that for all joints at once. Where the skeletons differ,
 * as in the number of joints in the spine, a few scalar steps make `q` first. */
#ifndef LMB_ANIM_RETARGET_PROGRAM_H
#define LMB_ANIM_RETARGET_PROGRAM_H

#include "model/clip.h"

/* The library's pose lies on the stack, followed by the steps' results. */
enum {
    LMB_MAX_LIBRARY_JOINTS = 512,
    LMB_MAX_LIBRARY_MORPHS = 256,
    LMB_MAX_RETARGET_STEPS = 128,
    LMB_LIBRARY_ROWS =
        (LMB_MAX_LIBRARY_JOINTS * LMB_GROUP_ROWS + LMB_MAX_LIBRARY_MORPHS) / LMB_ROW_LANES,
    LMB_RETARGET_ROWS = LMB_LIBRARY_ROWS + 4 * LMB_MAX_RETARGET_STEPS / LMB_ROW_LANES,
    LMB_NO_SLOT = -1
};

/* Where a value lies in rows, in floats from their start. Its next component is a row further. */
typedef int32_t lmb_slot;

static inline lmb_slot lmb_joint_slot(int joint, int row) {
    return (joint / LMB_ROW_LANES * LMB_GROUP_ROWS + row) * LMB_ROW_LANES + joint % LMB_ROW_LANES;
}

static inline lmb_slot lmb_step_slot(int step) {
    return (LMB_LIBRARY_ROWS + step / LMB_ROW_LANES * 4) * LMB_ROW_LANES + step % LMB_ROW_LANES;
}

typedef struct lmb_operand {
    lmb_slot slot;
    float sign; /* of x, y and z: -1 takes the inverse */
} lmb_operand;

/* first * between * second. With no second, it is `share` of the rotation first * between. */
typedef struct lmb_retarget_step {
    lmb_operand first, second;
    lmb_quat between;
    float share;
    bool has_between; /* it is not the identity */
} lmb_retarget_step;

/* From the library's rows to the body's. */
typedef struct lmb_move {
    lmb_slot from, to;
} lmb_move;

typedef struct lmb_retarget_group {
    lmb_row before[4], after[4]; /* the identity in lanes that nothing moves to */
    int index;
    unsigned lanes; /* a bit for each of the others */
} lmb_retarget_group;

/* Adds `parent_from_space * (rotation * offset)` to a translation. That keeps a joint on its limb
 * where the file hangs it elsewhere, as with a foot that is a child of the root. */
typedef struct lmb_shift {
    lmb_slot rotation, to;
    lmb_vec3 offset;
    lmb_matrix parent_from_space;
} lmb_shift;

/* A joint with nothing above it that moves, which therefore carries the travel. */
typedef struct lmb_traveller {
    lmb_slot to;
    lmb_matrix parent_from_stage;
} lmb_traveller;

/* One of the joints that place the library's hips. */
typedef struct lmb_carrier {
    int joint;
    unsigned channels; /* a bit for each that some clip animates */
} lmb_carrier;

typedef struct lmb_retarget_program {
    const lmb_skeleton *body, *library;
    const lmb_row *base;            /* the body's pose, as far as it is the same in every frame */
    const uint16_t *animated_lanes; /* for each row of it that starts a channel */
    int step_count, move_count, group_count, shift_count, traveller_count, carrier_count,
        morph_count;
    const lmb_retarget_step *steps;
    const lmb_move *moves, *morphs;
    const lmb_retarget_group *groups;
    const lmb_shift *shifts;
    const lmb_traveller *travellers;
    const lmb_carrier *carriers; /* the hips, and then their ancestors as far as any moves */
    lmb_matrix
        stage_from_carrier; /* from the last one's parent to the body's stage, with the scale */
    float scale;            /* the body's legs, over the library's */
} lmb_retarget_program;

/* What a retargeted clip has in place of frames. */
typedef struct lmb_retargeted {
    const lmb_retarget_program *program;
    const lmb_clip *original;
    const int16_t *lifts; /* raise the body, at even times from the start to the end; or NULL */
    int lift_intervals;   /* at least 1 */
    float lift_rate;      /* intervals per second */
    float lift_unit;
} lmb_retargeted;

/* Writes the base, and then the rotations that the moves lead to. */
typedef void lmb_retarget_kernel(const lmb_retarget_program *program, const lmb_row *library,
                                 lmb_row *body);
LMB_DECLARE_KERNEL(lmb_retarget_kernel, lmb_retarget_rotations);

/* `library` has LMB_RETARGET_ROWS, which start with the original's pose at that time. */
void lmb_retarget_rows(const lmb_retargeted *clip, lmb_isa isa, float seconds, lmb_row *library,
                       lmb_row *body);

/* lmb_sample_joint() for a retargeted clip, given that function for the original. */
typedef void lmb_sample_joint_fn(const lmb_clip *clip, int joint, unsigned channels, float seconds,
                                 lmb_transform *transform);
void lmb_retarget_joint(const lmb_retargeted *clip, lmb_sample_joint_fn *sample, int joint,
                        unsigned channels, float seconds, lmb_transform *transform);

#endif
