/* Roles while they are being found. */
#ifndef LMB_SOURCE_BODY_DRAFT_ROLES_H
#define LMB_SOURCE_BODY_DRAFT_ROLES_H

#include "model/roles.h"

enum {
    LMB_UNDECIDED = -2 /* unlike LMB_NO_JOINT, which is a decision */
};

static inline lmb_roles lmb_undecided_roles(void) {
    lmb_roles roles;
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        roles.joints[role] = LMB_UNDECIDED;
    }
    return roles;
}

/* Gives an undecided role to a joint, unless that is negative or has a role already. */
static inline void lmb_offer_role(lmb_roles *roles, int role, int joint) {
    if (joint >= 0 && roles->joints[role] == LMB_UNDECIDED && lmb_role_of(roles, joint) < 0) {
        roles->joints[role] = joint;
    }
}

/* What is still undecided has no joint. */
static inline void lmb_close_roles(lmb_roles *roles) {
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        roles->joints[role] = roles->joints[role] < 0 ? LMB_NO_JOINT : roles->joints[role];
    }
}

#endif
