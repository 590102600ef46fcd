#ifndef LMB_STUDIO_PICK_H
#define LMB_STUDIO_PICK_H

#include "common/orbit.h"
#include "scene/bone_tree.h"
#include "scene/scene.h"

/* The joint under a pixel, or -1: a joint or its bone, if bones are shown; or else the joint that
 * moves the skin there most. The figure stands at the origin. */
int viewer_pick_joint(const lmb_figure *figure, const lmb_bone_tree *bone_tree,
                      const studio_lens *lens, lmb_vec2 pixel);

#endif
