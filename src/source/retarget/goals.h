/* How a motion meets the floor, frame by frame, in the lengths of the body that is to play it. */
#ifndef LMB_SOURCE_RETARGET_GOALS_H
#define LMB_SOURCE_RETARGET_GOALS_H

#include "source/retarget/rig_pose.h"

typedef struct lmb_limb_goal {
    lmb_vec3 given[2];  /* where the clip has the limb's end, and its toes or the end again */
    lmb_vec3 copied[2]; /* where the clip's rotations alone put those on this body */
    float clearance;    /* of the hand or the foot, from the floor */
    float contact;      /* from 0 to 1 while it is planted */
    lmb_vec3 lock;      /* how far from `copied` it must be for it not to slide; level */
} lmb_limb_goal;

typedef struct lmb_frame_goal {
    lmb_vec3 pelvis;
    float floor;           /* 0, or lower where the motion itself goes through it */
    float clearance;       /* of the whole body */
    float trunk_clearance; /* and of that, with the head */
    float hands_meet;      /* from 0 to 1 */
    lmb_vec3 palm_gap;     /* from the right palm to the left */
    lmb_limb_goal *limbs;  /* for each limb of the rig */
} lmb_frame_goal;

typedef struct lmb_goals {
    const lmb_rig *from, *to;
    float scale;      /* the size of `to` over that of `from` */
    bool keeps_depth; /* the body may go as far through the floor as the clip's own does */
    int count;
    float step_seconds;
    lmb_frame_goal *frames;
} lmb_goals;

bool lmb_make_goals(lmb_arena *arena, lmb_goals *goals);

/* Notes one frame. `copied` has taken the rotations of `given`, and stands where it does. */
void lmb_note_goal(const lmb_goals *goals, int frame, lmb_rig_pose given, lmb_rig_pose copied);

/* Works out what takes the whole motion: the floor, the contacts and the foot locks. */
bool lmb_finish_goals(lmb_arena *arena, const lmb_goals *goals);

/* Whether both rigs have the hand or the foot of a limb. */
static inline bool lmb_can_place_limb(const lmb_goals *goals, int limb) {
    return limb < goals->from->limb_count && goals->from->limbs[limb].end >= 0 &&
           goals->to->limbs[limb].end >= 0;
}

/* Which of a limb goal's two points a planted foot pivots on, between two frames. */
int lmb_pivot_of(const lmb_goals *goals, int limb, const lmb_limb_goal *goal);

/* The middle of a humanoid's palm. `limb` is an arm that has a hand. */
lmb_vec3 lmb_palm_position(lmb_rig_pose pose, int limb);

#endif
