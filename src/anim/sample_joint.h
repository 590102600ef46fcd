/* Reads single joints out of a clip, for root motion. It uses no kernels, so unlike a whole pose it
 * gives the same bits on every processor. */
#ifndef LMB_ANIM_SAMPLE_JOINT_H
#define LMB_ANIM_SAMPLE_JOINT_H

#include "model/clip.h"

/* A bit for each lane that the clip ever takes from its own rest pose, in the channel that starts
 * at `row`. */
unsigned lmb_animated_lanes(const lmb_clip *clip, int row);

/* A bit for each lmb_channel of the joint that the clip animates. */
unsigned lmb_animated_channels(const lmb_clip *clip, int joint);

/* Writes those of the joint's channels that have a bit in `channels`, and leaves the others.
 * `seconds` is from 0 to the clip's length. */
void lmb_sample_joint(const lmb_clip *clip, int joint, unsigned channels, float seconds,
                      lmb_transform *transform);

#endif
