/* Roles from the hierarchy and the lengths of the bones, for names that tell nothing. Each function
 * decides only what is undecided. */
#ifndef LMB_SOURCE_BODY_BY_SHAPE_H
#define LMB_SOURCE_BODY_BY_SHAPE_H

#include "source/body/draft_roles.h"
#include "source/body/topology.h"

void lmb_find_limbs_by_shape(const lmb_topology *topology, lmb_roles *roles);

/* This needs the limbs. */
void lmb_find_trunk_by_shape(const lmb_topology *topology, lmb_roles *roles);

/* Writes the first joint of each finger that it finds on a hand. */
void lmb_find_fingers_by_shape(const lmb_topology *topology, int hand, int fingers[LMB_FINGERS]);

#endif
