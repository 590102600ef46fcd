/* Which joint of a skeleton plays which part of a human body. */
#ifndef LMB_SOURCE_BODY_HUMANOID_H
#define LMB_SOURCE_BODY_HUMANOID_H

#include "source/body/draft_roles.h"
#include "source/body/topology.h"

/* Decides the roles that are still undecided: as the file declares them, or by the joints' names,
 * or else by the skeleton's shape. If the result is no humanoid it returns false, and `refusal`
 * says why, with the joints' names. */
bool lmb_find_humanoid(const lmb_topology *topology, lmb_roles *roles, lmb_error *refusal);

#endif
