/* A small rig whose motion is known in closed form, and the mannequin beside it. */
#ifndef LMB_TESTS_ANIM_CREATURE_H
#define LMB_TESTS_ANIM_CREATURE_H

#include "limber/limber.h"
#include "support/support.h"

/* The hips carry a leg, with a helper above its shin, and a straight tail. */
enum {
    GROUP,
    HIPS,
    THIGH,
    SHIN_HELPER,
    SHIN,
    FOOT,
    TAIL,
    TAIL_TIP = TAIL + 6,
    CREATURE_JOINTS
};

#define LINE_METRES 2.0F
#define ARC_RADIUS 3.0F

/* Its group is turned and scaled by 0.01, as an FBX file's is, and the clips are as seen in model
 * space. It has two morphs, "smile" and "blink", and these clips:
 *   line   1 s: goes LINE_METRES along +Z, and smiles from 0 to 1
 *   arc    2 s: goes a quarter circle about (ARC_RADIUS, 0, 0), facing where it goes
 *   wag    0.5 s: turns the tail about Y, from 0 to 1 radian
 *   carry  2 s: the arc again, but it is the group that moves
 *   pause  0.75 s: nothing moves
 *   still  0 s, like one called "wag,still"
 * The extra joints hang from the hips. */
lmb_model *make_creature(int extra_joints);

/* For cmocka_run_group_tests(). */
typedef struct cast {
    lmb_model *creature, *mannequin;
    const lmb_clip *line, *arc, *wag, *carry, *still;
    const lmb_clip *idle, *walk, *run, *wave;
} cast;

int make_cast(void **state);
int destroy_cast(void **state);

lmb_pose *sampled(const lmb_model *model, const lmb_clip *clip, float seconds);
lmb_pose *random_pose(const lmb_model *model, test_random *random);
lmb_vec3 joint_position(const lmb_pose *pose, int joint);

/* The most that any translation, angle, scale or morph weight differs by. */
float pose_distance(const lmb_model *model, const lmb_pose *a, const lmb_pose *b);

void check_movement(lmb_movement actual, lmb_movement expected, double reach, const char *file,
                    int line);
#define assert_movement_near(actual, expected, reach)                                              \
    check_movement(actual, expected, (double)(reach), __FILE__, __LINE__)

/* Collects the ids of events, each a digit, as text. */
typedef struct event_log {
    int count;
    char ids[4096];
} event_log;

void log_event(void *log, const lmb_event *event);

#endif
