#ifndef LMB_SOURCE_REPAIR_H
#define LMB_SOURCE_REPAIR_H

#include "source/source.h"

/* Takes a source as a reader left it, refuses what makes no sense (a cycle, an index out of range,
 * a number that is not finite, times that fall), and mends the rest, with a warning where the
 * artist should know. Everything after the readers relies on the result:
 *
 * - There is at least one joint. Joints are in depth-first order, without unused scenery.
 * - Rotations are of unit length, except in cubic curves.
 * - Every mesh has vertices and unit normals, and tangents if it has a normal map and uvs.
 * - Every part has a material.
 * - A rigid mesh has a joint. In a skinned one, every vertex has weights that are positive, add up
 *   to 1, name each bind once, and come heaviest first.
 * - A clip has at most one track for each target and channel.
 *
 * Repairing twice changes nothing. */
bool lmb_source_repair(lmb_source *source);

#endif
