/* Twist joints spread a limb's twist along its skin, which would otherwise pinch at the joint. */
#ifndef LMB_SOURCE_RETARGET_TWIST_H
#define LMB_SOURCE_RETARGET_TWIST_H

#include "source/retarget/links.h"
#include "source/retarget/rig_pose.h"

/* `bone` twists about the bone `limb`, by a share of the twist of `outer` relative to `inner`. */
typedef struct lmb_twist {
    int bone, limb, inner, outer;
    lmb_vec3 axis; /* in the standard pose */
    float share;
} lmb_twist;

typedef struct lmb_twists {
    int count;
    lmb_twist *list;
} lmb_twists;

/* Finds the twist joints among the bones that have no leader. */
bool lmb_find_twists(lmb_arena *arena, const lmb_rig *rig, const lmb_link *links,
                     lmb_twists *twists);

/* The last change to a pose: it moves no other bone. */
void lmb_share_twists(const lmb_twists *twists, lmb_rig_pose pose);

#endif
