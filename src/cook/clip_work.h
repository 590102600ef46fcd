/* The steps that cook one clip. model/clip.h describes what they make.
 *
 *   levers  how far a small change in each joint moves the skin
 *   plan    which tracks go into frames, and when the frames are
 *   frames  the exact poses, and from them the bundles and their offsets
 *   pack    offsets and steps to bits
 *   error   what the runtime makes of those bits, against the exact poses
 *
 * clips.c repeats the last two with other steps, until the error is just within the tolerance. */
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
    float levers[3];  /* by channel: the skin's travel for a unit of translation, radian or scale */
    lmb_box shell;    /* where the error is measured: its skin, or else 3 cm around it */
    int chain_length; /* joints on the longest path from a root to a leaf through it */
    int moving_channels;
    float allowance; /* the travel that one step of each of its fields may cause */
    float error;     /* the last measured, here or in any descendant */
} lmb_joint_work;

typedef struct lmb_bundle_work {
    lmb_row base[4];    /* for rotations, whole numbers */
    lmb_row extents[3]; /* the largest offset of each field, either way */
    lmb_row *offsets;   /* [field row][frame] */
    lmb_channel channel;
    int row, first_target;
    uint8_t storage[LMB_ROW_LANES]; /* an lmb_storage for each lane */
} lmb_bundle_work;

typedef struct lmb_clip_work {
    const lmb_cooking *cooking;
    const lmb_source_clip *clip;
    lmb_arena *arena;
    size_t most_poses; /* that may be held and measured, in proportion to the input */

    lmb_joint_work *joints;
    float morph_growth; /* how much larger than at rest the skin gets */
    float morph_allowance, morph_error;

    lmb_storage *storage; /* for each track */
    float frame_rate;     /* or 0 if the frames are at listed times */
    const float *listed_times;
    int frame_count;
    int *frames; /* which of the times each frame is at */
    int time_count;
    float *times;       /* of the frames, and then of whatever else the tolerance must hold at */
    bool has_all_times; /* false if there were too many, and some were left out */

    lmb_row *poses; /* the exact pose at each of those times */
    int bundle_count;
    lmb_bundle_work *bundles;
} lmb_clip_work;

bool lmb_find_levers(lmb_clip_work *work);
float lmb_lever(const lmb_clip_work *work, lmb_channel channel, int target);

/* In the order they are tried, until one is within the tolerance. */
typedef enum lmb_plan {
    LMB_PLAN_ANY,
    LMB_PLAN_LISTED, /* no uniform rate: a frame is at each key, to the last digit */
    LMB_PLAN_KEYS    /* every track that is not exactly at rest keeps its keys, and has no error */
} lmb_plan;

bool lmb_plan_clip(lmb_clip_work *work, lmb_plan plan);

/* The rate that the artist worked at, stated or guessed from a plan. */
float lmb_clip_source_rate(const lmb_clip_work *work);

bool lmb_make_frames(lmb_clip_work *work);
bool lmb_thin_frames(lmb_clip_work *work);

static inline const lmb_row *lmb_exact_pose(const lmb_clip_work *work, int time) {
    return work->poses + (size_t)time * (size_t)work->cooking->skeleton.row_count;
}

/* How far one pose's skin is from another's. `matrices` is room for two for each joint. */
float lmb_pose_error(const lmb_clip_work *work, const lmb_row *exact, const lmb_row *other,
                     lmb_matrix *matrices);

/* Replaces what `data` holds, and fills in the record's layout. A `segment_shift` below 0 is
 * chosen, and written back. */
bool lmb_pack_clip(const lmb_clip_work *work, int *segment_shift, lmb_clip_record *record,
                   lmb_buffer *data);

/* Fills in the joints' errors, and the record's error, in the source's units, and its bounds. */
bool lmb_measure_clip(lmb_clip_work *work, lmb_clip_record *record, const uint8_t *data);

#endif
