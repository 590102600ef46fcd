/* Where each clip, frame and bind lies in a baked texture, and what its texels hold. */
#ifndef LMB_SKIN_BAKED_TEXTURE_H
#define LMB_SKIN_BAKED_TEXTURE_H

#include "limber/crowd.h"
#include "limber/skin.h"

enum {
    LMB_RIGID_TEXELS = 2,    /* real, dual */
    LMB_STRETCHED_TEXELS = 4 /* then the stretch's diagonal, and the three numbers above that */
};

static inline size_t lmb_texel_bytes(const lmb_bake *bake) {
    return bake->half_floats ? 4 * sizeof(uint16_t) : 4 * sizeof(float);
}

/* Given the bake's counts, precision and texels_per_bind, and each clip's frame_count, chooses the
 * texture's size and places the clips. Fails, saying what to change, if they cannot fit. */
bool lmb_lay_out_bake(lmb_bake *bake, lmb_baked_clip *clips, int joint_count, int max_side,
                      int max_layers, lmb_error *error);

/* `texels` is the bake's own. Returns false for a number that the texture cannot hold. */
bool lmb_store_baked_bind(const lmb_bake *bake, void *texels, int frame, int bind,
                          const lmb_dual_quat *value);

#endif
