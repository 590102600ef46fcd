/* What the steps that cook one clip share. model/clip.h describes what they make. Each uses only
 * those above it:
 *
 *   clip_sensitivity  how far a small change in each joint moves the skin
 *   clip_storage      which tracks go into frames, and when the frames are
 *   clip_poses        the exact poses
 *   clip_error        what the runtime makes of the bits, against the exact poses
 *   clip_reduce       keyframe reduction
 *   clip_frames       range reduction
 *   clip_steps        quantisation
 *   clip_feedback     each joint makes up for its parent's rounding
 *   clip_pack         bit packing
 *   clips             packs and measures, with other steps, until the error is just allowed */
#ifndef LMB_COOK_CLIP_WORK_H
#define LMB_COOK_CLIP_WORK_H

#include "cook/cooking.h"

typedef enum lmb_storage {
    LMB_STORAGE_NONE, /* it stays at rest */
    LMB_STORAGE_CONSTANT,
    LMB_STORAGE_FRAMES,
    LMB_STORAGE_KEYS
} lmb_storage;

typedef struct lmb_joint_work {
    float sensitivity[3]; /* by channel */
    lmb_box shell;        /* where the error is measured: its skin, or else 3 cm around it */
    lmb_vec3
        shell_corner;  /* its furthest along each axis; in the model's units, like the next two */
    float bone_length; /* from its parent, at its longest */
    lmb_vec3 uncorrected_reach; /* a rotation's sensitivity about each axis, with feedback */
    int chain_length;           /* joints on the longest path from a root to a leaf through it */
    int moving_channels;
    float error_budget; /* the travel that one step of each of its fields may cause */
    float error;        /* the last measured, here or in any descendant */
} lmb_joint_work;

typedef struct lmb_bundle_work {
    lmb_row base[4];    /* for rotations, whole numbers */
    lmb_row extents[3]; /* the largest offset of each field, either way */
    lmb_row steps[3];   /* 0 where there is no field */
    lmb_row *offsets;   /* [field row][frame] */
    lmb_row *corrected; /* the same with feedback, or NULL */
    lmb_channel channel;
    int row, first_target;
    uint8_t storage[LMB_ROW_LANES]; /* an lmb_storage for each lane */
} lmb_bundle_work;

static inline const lmb_row *lmb_packed_offsets(const lmb_bundle_work *bundle) {
    return bundle->corrected ? bundle->corrected : bundle->offsets;
}

typedef struct lmb_clip_work {
    const lmb_cooking *cooking;
    const lmb_source_clip *clip;
    lmb_arena *arena;
    size_t most_poses; /* that may be measured, in proportion to the input */

    lmb_joint_work *joints;
    float morph_growth; /* how much larger than at rest the skin gets */
    float morph_error_budget, morph_error;

    lmb_storage *storage; /* for each track */
    float frame_rate;     /* or 0 if the frames are at listed times */
    const float *listed_times;
    int frame_count;
    int *frames; /* which of the times each frame is at */
    int time_count;
    float *times;       /* of the frames, and then of whatever else the tolerance must hold at */
    bool has_all_times; /* false if there were too many, and some were left out */

    struct lmb_pose_window *poses; /* the exact pose at each of those times */
    int bundle_count;
    lmb_bundle_work *bundles;
    struct lmb_feedback_joint *feedback; /* for each joint; NULL if the clip gets none */
} lmb_clip_work;

#endif
