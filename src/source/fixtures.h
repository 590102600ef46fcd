/* Cameras and lights, which a source carries for a .glb to hold. */
#ifndef LMB_SOURCE_FIXTURES_H
#define LMB_SOURCE_FIXTURES_H

#include "source/source.h"

/* Puts a copy on the joint, with its numbers brought within what glTF allows. A colour brighter
 * than white raises the intensity. Fails only for lack of memory. */
bool lmb_source_add_fixture(lmb_source *source, int joint, lmb_source_fixture fixture);

/* A fixture's own joint is scenery, which repairing drops, so this hands it to the nearest joint
 * above that stays. Fails on a cycle. */
bool lmb_source_lift_fixtures(lmb_source *source, lmb_arena *scratch);

/* A lens's angle of view from top to bottom, given that from side to side. */
double lmb_vertical_view_radians(double horizontal_radians, double aspect);

#endif
