/* The parts of a human body that a joint can play. .limber files store their numbers. */
#ifndef LMB_MODEL_ROLES_H
#define LMB_MODEL_ROLES_H

#include "limber/base.h"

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

    LMB_NO_JOINT = -1
};

/* The joint that has each role, or LMB_NO_JOINT. */
typedef struct lmb_roles {
    int32_t joints[LMB_ROLE_COUNT];
} lmb_roles;

static inline bool lmb_has_role(const lmb_roles *roles, int role) {
    return roles->joints[role] >= 0;
}

static inline int lmb_role_on_left(int role) {
    return role < LMB_ROLE_THIGH + LMB_RIGHT ? role : role - LMB_RIGHT;
}

/* The roles that, with the hips, make a humanoid. */
static inline bool lmb_is_limb_role(int role) {
    const int left = lmb_role_on_left(role);
    return left == LMB_ROLE_THIGH || left == LMB_ROLE_SHIN || left == LMB_ROLE_FOOT ||
           left == LMB_ROLE_UPPER_ARM || left == LMB_ROLE_FOREARM;
}

/* As a joint map spells it. NULL for the spine and the neck, which no map names. */
const char *lmb_role_name(int role);

/* The role of that name in any letter case, or -1. */
int lmb_find_role(const char *name);

/* The nearest role above that has a joint, or -1 for the hips. */
int lmb_role_parent(const lmb_roles *roles, int role);

/* A joint's role, or -1. */
int lmb_role_of(const lmb_roles *roles, int joint);

#endif
