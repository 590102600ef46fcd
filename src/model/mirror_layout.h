/* How a model stores its mirror image: what each joint does when a clip plays mirrored.
 * source/edit/mirror.c works it out, and gives the reasons. */
#ifndef LMB_MODEL_MIRROR_LAYOUT_H
#define LMB_MODEL_MIRROR_LAYOUT_H

#include "base/maths.h"

/* A joint's transform is made from its partner's, which is itself if it is in the middle. */
typedef struct lmb_mirror_record {
    uint32_t partner;       /* whose own partner this joint is */
    uint32_t moved_at_rest; /* a bit for each lmb_channel in which the rest pose is lopsided */
    lmb_quat left, right;   /* the rotation is left * the partner's * right */
    lmb_matrix translation; /* from the partner's */
    lmb_vec3 scale_ratios;  /* to those components of the partner's scale */
    uint8_t scale_axes[3];
    uint8_t is_alone; /* one side alone has it, like a sword's joint, so it maps to itself */
} lmb_mirror_record;

static inline lmb_transform lmb_mirror_joint(const lmb_mirror_record *record,
                                             lmb_transform partner) {
    const float scale[3] = {partner.scale.x, partner.scale.y, partner.scale.z};
    const uint8_t *axes = record->scale_axes;
    return (lmb_transform){
        lmb_matrix_point(&record->translation, partner.translation),
        lmb_quat_mul(record->left, lmb_quat_mul(partner.rotation, record->right)),
        lmb_vec3_mul((lmb_vec3){scale[axes[0]], scale[axes[1]], scale[axes[2]]},
                     record->scale_ratios)};
}

#endif
