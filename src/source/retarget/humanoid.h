/* Which joint of a skeleton plays which part of a human body. */
#ifndef LMB_SOURCE_RETARGET_HUMANOID_H
#define LMB_SOURCE_RETARGET_HUMANOID_H

#include "source/retarget/survey.h"

/* Each role comes after the one that it hangs from. The names stand for the left side. */
enum {
    LMB_SPINE_ROLES = 16,
    LMB_NECK_ROLES = 8,
    LMB_FINGERS = 5, /* the thumb first */
    LMB_FINGER_ROLES = 3,

    LMB_ROLE_HIPS = 0,
    LMB_ROLE_SPINE, /* the joints between the hips and the chest, as many as there are */
    LMB_ROLE_CHEST = LMB_ROLE_SPINE + LMB_SPINE_ROLES,
    LMB_ROLE_NECK, /* and those between the chest and the head */
    LMB_ROLE_HEAD = LMB_ROLE_NECK + LMB_NECK_ROLES,

    LMB_ROLE_THIGH,
    LMB_ROLE_SHIN,
    LMB_ROLE_FOOT,
    LMB_ROLE_TOES,
    LMB_ROLE_COLLAR,
    LMB_ROLE_UPPER_ARM,
    LMB_ROLE_FOREARM,
    LMB_ROLE_HAND,
    LMB_ROLE_FINGER,

    /* Added to a role of the left side, gives that of the right. */
    LMB_RIGHT = LMB_ROLE_FINGER + LMB_FINGERS * LMB_FINGER_ROLES - LMB_ROLE_THIGH,
    LMB_ROLE_COUNT = LMB_ROLE_THIGH + 2 * LMB_RIGHT,

    LMB_ROLE_NAME_SIZE = 24
};

enum {
    LMB_NO_JOINT = -1,
    LMB_UNDECIDED = -2 /* only while the roles are being found */
};

typedef struct lmb_humanoid {
    int joints[LMB_ROLE_COUNT];
} lmb_humanoid;

/* Every role undecided. */
lmb_humanoid lmb_humanoid_make(void);

static inline int lmb_role_on_left(int role) {
    return role < LMB_ROLE_THIGH + LMB_RIGHT ? role : role - LMB_RIGHT;
}

/* As a joint map spells it. Returns false for the spine and the neck, which no map names. */
bool lmb_role_name(int role, char name[LMB_ROLE_NAME_SIZE]);

/* The nearest role above that has a joint, or -1 for the hips. */
int lmb_role_parent(const lmb_humanoid *humanoid, int role);

/* Decides the roles that are still undecided, by the joints' names or else by the skeleton's shape.
 * Returns false, with LMB_ERROR_UNSUPPORTED and the joints' names, if the result is no humanoid. */
bool lmb_find_humanoid(const lmb_survey *survey, lmb_humanoid *humanoid);

/* ---- The parts of that, which each decide only what is undecided ---- */

/* `named_left` is the side, 0 or LMB_RIGHT, that joints called left are given to. */
void lmb_find_limbs_by_name(const lmb_survey *survey, int named_left, lmb_humanoid *humanoid);
void lmb_find_limbs_by_shape(const lmb_survey *survey, lmb_humanoid *humanoid);

/* These need the limbs. */
void lmb_find_trunk_by_name(const lmb_survey *survey, lmb_humanoid *humanoid);
void lmb_find_trunk_by_shape(const lmb_survey *survey, lmb_humanoid *humanoid);

/* Each writes the first joint of the fingers that it finds on a hand. */
void lmb_find_fingers_by_name(const lmb_survey *survey, int hand, int fingers[LMB_FINGERS]);
void lmb_find_fingers_by_shape(const lmb_survey *survey, int hand, int fingers[LMB_FINGERS]);

/* Gives an undecided role to a joint, unless that is negative or has a role already. */
void lmb_offer_role(lmb_humanoid *humanoid, int role, int joint);

/* A joint's role, or -1. */
int lmb_role_of(const lmb_humanoid *humanoid, int joint);

#endif
