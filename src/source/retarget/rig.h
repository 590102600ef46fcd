/* A body made ready for posing, as bones that hang together the way the body does. That need not be
 * the way of the file's hierarchy, where a foot can be a root and a sword can hang beside the hips.
 *
 * A rig's *pose* is a placement for each bone: its rotation from the standard pose, and its
 * position on the stage, with the ground at a height of 0. */
#ifndef LMB_SOURCE_RETARGET_RIG_H
#define LMB_SOURCE_RETARGET_RIG_H

#include "source/retarget/outline.h"

enum {
    LMB_MAX_LIMBS = LMB_MAX_FEET + LMB_MAX_WINGS
};

/* What a bone does about the floor. They are bits, so that a set of them can be named. */
typedef enum lmb_region {
    LMB_REGION_TRUNK = 1, /* and the thighs, which a figure kneels and sits on */
    LMB_REGION_HEAD = 2,  /* and the neck */
    LMB_REGION_LIMB = 4,
    LMB_REGION_LOOSE = 8, /* a tail, a cape or the like */
    LMB_REGION_PROP = 16, /* goes with the body, and may go through the floor */
    LMB_REGION_BODY = LMB_REGION_TRUNK | LMB_REGION_HEAD | LMB_REGION_LIMB | LMB_REGION_LOOSE
} lmb_region;

/* Bones are in depth-first order, from the pelvis. */
typedef struct lmb_rig_bone {
    int joint;
    int parent; /* a bone, or -1 for the first */
    int end;    /* its descendants are the bones up to this one */
    lmb_region region;
    lmb_vec3 offset;        /* from the parent, in the standard pose */
    lmb_quat rest_rotation; /* relative to the parent's, when nothing moves it */
    lmb_outline outline;
} lmb_rig_bone;

/* Bones, of which the limb bends at `middle`. One that cannot reach for a place has no `end`. */
typedef struct lmb_rig_limb {
    int upper, middle, end;
    int toes; /* or -1 */
} lmb_rig_limb;

typedef struct lmb_rig {
    const lmb_body *body;
    int bone_count;
    lmb_rig_bone *bones;
    int *bone_of; /* for each joint; -1 for those that are no part of the body */

    int leg_count, limb_count; /* the legs are first, in the order of the body's feet */
    lmb_rig_limb limbs[LMB_MAX_LIMBS];

    bool has_skin;
    float size;   /* the length of a leg, or else of the body */
    float ground; /* on the stage */
} lmb_rig;

/* The body is a measured humanoid or animal. Fails only for lack of memory. */
bool lmb_make_rig(lmb_arena *arena, const lmb_body *body, lmb_rig *rig);

/* Or -1. */
static inline int lmb_role_bone(const lmb_rig *rig, int role) {
    const int joint = rig->body->record.roles.joints[role];
    return joint < 0 ? -1 : rig->bone_of[joint];
}

static inline bool lmb_bone_holds(const lmb_rig *rig, int ancestor, int bone) {
    return ancestor >= 0 && bone >= ancestor && bone < rig->bones[ancestor].end;
}

#endif
