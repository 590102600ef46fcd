/* Skinning matrices at any time of any clip, for the code that bakes and measures. */
#ifndef LMB_SKIN_POSER_H
#define LMB_SKIN_POSER_H

#include "base/arena.h"
#include "limber/pose.h"

typedef struct lmb_poser {
    const lmb_model *model;
    lmb_pose *pose;
    lmb_matrix *model_from_joint;
    lmb_matrix *model_from_mesh;
    float *rest_morph_weights; /* what a mesh on the GPU is morphed by */
    bool *reaches_out;         /* for each joint; lmb_poser_extend_box() works in it */
} lmb_poser;

/* The arrays live in the arena. Release the poser even if this fails. */
bool lmb_poser_init(lmb_poser *poser, const lmb_model *model, lmb_arena *arena);
void lmb_poser_release(lmb_poser *poser);

/* The time is clamped to the clip, and no clip gives the rest pose. The matrices hold until the
 * next call. */
const lmb_matrix *lmb_poser_matrices(const lmb_poser *poser, const lmb_clip *clip, float seconds);

/* Grows a box to hold the skin of the last pose. */
lmb_box lmb_poser_extend_box(const lmb_poser *poser, lmb_box box, const float *morph_weights);

/* How many equal steps cover a clip at `frame_rate` or just above. A rate of 0 is its own. */
int lmb_frame_intervals(const lmb_clip_info *clip, float frame_rate);

#endif
