/* Roles from the joints' names. Each function decides only what is undecided. */
#ifndef LMB_SOURCE_BODY_BY_NAME_H
#define LMB_SOURCE_BODY_BY_NAME_H

#include "source/body/draft_roles.h"
#include "source/body/topology.h"

/* `named_left` is the side, 0 or LMB_RIGHT, that joints called left are given to. */
void lmb_find_limbs_by_name(const lmb_topology *topology, int named_left, lmb_roles *roles);

/* This needs the limbs. */
void lmb_find_trunk_by_name(const lmb_topology *topology, lmb_roles *roles);

/* Writes the first joint of each finger that it finds on a hand. */
void lmb_find_fingers_by_name(const lmb_topology *topology, int hand, int fingers[LMB_FINGERS]);

#endif
