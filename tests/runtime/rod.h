/* The plainest skeleton, and ways to pose it. */
#ifndef LMB_TESTS_RUNTIME_ROD_H
#define LMB_TESTS_RUNTIME_ROD_H

#include "runtime/rig.h"

/* Joints "0", "1" and so on, each 1 m along +X from the last. */
lmb_source make_rod_source(int joint_count);
lmb_model *make_rod(int joint_count);

/* Cooks to a hundredth of a millimetre, and releases the source. */
lmb_model *cook_and_release(lmb_source *source);

/* Each sets one channel of a joint. */
void set_translation(lmb_pose *pose, int joint, lmb_vec3 translation);
void set_rotation(lmb_pose *pose, int joint, lmb_vec3 axis, float radians);
void set_scale(lmb_pose *pose, int joint, lmb_vec3 scale);

void assert_same_bits(const lmb_pose *pose, const lmb_pose *other);

/* Adds a track of one key. */
void hold(lmb_source *source, lmb_source_clip *clip, int target, lmb_channel channel,
          const float *value);

#endif
