#ifndef LMB_STUDIO_BIND_POSE_H
#define LMB_STUDIO_BIND_POSE_H

#include "base/arena.h"
#include "limber/model.h"

/* Each joint's place in the model when the skin was bound to it, which leaves the meshes as they
 * were modelled. Joints with no skin rest on their parents. Returns NULL if memory runs out. */
lmb_matrix *viewer_bind_pose(const lmb_model *model, lmb_arena *arena);

#endif
