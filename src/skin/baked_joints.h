/* What a bake for exact fades holds besides its binds: each frame's joints, relative to their
 * parents, and one last frame that ties the binds to them. docs/formats/baked-texture.md has the
 * layout. */
#ifndef LMB_SKIN_BAKED_JOINTS_H
#define LMB_SKIN_BAKED_JOINTS_H

#include "limber/crowd.h"

/* The texels that a frame of such a bake needs. */
int lmb_exact_frame_texels(const lmb_bake *bake, int joint_count);

/* `texels` is the bake's own. */
void lmb_store_baked_joints(const lmb_bake *bake, void *texels, int frame, const lmb_model *model,
                            const lmb_pose *pose);
void lmb_store_baked_skeleton(const lmb_bake *bake, void *texels, const lmb_model *model);

/* A bind's matrix in a fade, as shaders/skinning.glsl computes it. The instance's frames are inside
 * the texture. */
lmb_matrix lmb_faded_matrix(const lmb_bake *bake, const lmb_instance *instance, int bind);

#endif
