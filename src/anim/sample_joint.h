/* Reads single joints out of a clip, for root motion. It uses no kernels, so unlike a whole pose it
 * gives the same bits on every processor. */
#ifndef LMB_ANIM_SAMPLE_JOINT_H
#define LMB_ANIM_SAMPLE_JOINT_H

#include "model/clip.h"

/* A bit for each lane that the clip ever takes from its own rest pose, in the channel that starts
 * at `row`. */
unsigned lmb_animated_lanes(const lmb_clip *clip, int row);

/* Those, and the rotations and morphs that its tracks hold at that rest pose. On a body with
 * another rest pose, these are the lanes that the clip decides. */
unsigned lmb_tracked_lanes(const lmb_clip *clip, int row);

/* A bit for each lmb_channel of the joint that the clip animates. */
unsigned lmb_animated_channels(const lmb_clip *clip, int joint);

/* Writes those of the joint's channels that have a bit in `channels`, and leaves the others.
 * `seconds` is from 0 to the clip's length. */
void lmb_sample_joint(const lmb_clip *clip, int joint, unsigned channels, float seconds,
                      lmb_transform *transform);

/* Which of a clip's fields hold one channel of one joint. */
typedef struct lmb_joint_fields {
    uint32_t fields[3], anchor_bits[3];
    uint8_t rows[3];
    uint8_t count;
} lmb_joint_fields;

typedef struct lmb_vector_track {
    lmb_vec3 base;
    lmb_joint_fields where;
} lmb_vector_track;

/* For a translation that is read often, such as the root's. False unless it lies in the clip's own
 * frames. Sampling the track gives what lmb_sample_joint() does, with no search. */
bool lmb_find_translation_track(const lmb_clip *clip, int joint, lmb_vector_track *track);
lmb_vec3 lmb_sample_vector_track(const lmb_clip *clip, const lmb_vector_track *track,
                                 float seconds);

#endif
