/* The files of release 0.2 are about 0.2/puppet.gltf, whose poses can be worked out on paper.
 *
 * It stands in a T, 1.8 m tall, and faces +Z. Its hips are at (0, 1, 0) and its head at (0, 1.6,
 * 0). The left arm starts at (0.2, 1.5, 0) and the left leg at (0.1, 0.9, 0). An arm's two bones
 * are 0.3 m long, and a leg's 0.4 m. A tail of 0.4 m points back from (0, 1, -0.1), and a tassel of
 * 0.2 m from (0, 1.25, -0.1). Its clips take a second, but for the last, and move at a steady rate.
 *
 *     stand  holds the left arm where it rests. It loops.
 *     lift   raises the left arm by 90 degrees, and takes wink_L to 1. It plays once.
 *     nod    bows the head by 30 degrees.
 *     slow   goes 1 m along +Z.
 *     fast   goes 3 m.
 *     step   has the left leg swung 60 degrees forwards, from 0.6 s to 1.4 s of its 2 s. */
#ifndef LMB_TESTS_RELEASED_PUPPET_H
#define LMB_TESTS_RELEASED_PUPPET_H

#include "limber/limber.h"
#include "support/support.h"

#define STORED(name) TESTS_FOLDER "/released/0.2/" name

/* Compression may move the skin by 0.1 mm. */
#define NEAR 1e-3F

#define RADIANS(degrees) ((degrees)*LMB_PI / 180)

lmb_model *load_stored_puppet(void);

/* In model space. */
lmb_vec3 position_in(const lmb_model *model, const lmb_pose *pose, const char *joint);
lmb_vec3 position_at(const lmb_model *model, const lmb_clip *clip, float seconds,
                     const char *joint);

/* Where the hand is with the arm raised so far. `side` is 1 for the left, and -1 for the right. */
lmb_vec3 raised_hand(float side, float degrees);

/* Where the top of the head is with the head bowed so far. */
lmb_vec3 bowed_head(float degrees);

#endif
