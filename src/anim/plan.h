/* A plan says how to make a pose, as a short, flat list of operations. A clock writes one, and
 * lmb_evaluate() runs it.
 *
 * There are two poses to work on: the result, and a layer that is then laid over it. A cross-fade
 * is two samples into one of them, and a masked layer is a sample and a blend. */
#ifndef LMB_ANIM_PLAN_H
#define LMB_ANIM_PLAN_H

#include "anim/needed.h"
#include "base/assert.h"
#include "limber/blend.h"

typedef enum lmb_op_kind {
    /* Each of these moves a pose `weight` of the way to a clip. At 1 it overwrites the pose. */
    LMB_OP_SAMPLE,            /* the result */
    LMB_OP_SAMPLE_LAYER,      /* the layer */
    LMB_OP_SAMPLE_DIFFERENCE, /* the layer, to how the clip differs from a reference */

    /* Each of these lays `weight` of the layer over the result. */
    LMB_OP_BLEND,
    LMB_OP_BLEND_IN_MODEL_SPACE,
    LMB_OP_ADD,

    LMB_OP_INERTIALIZE /* adds what is left of a gap to the result */
} lmb_op_kind;

typedef struct lmb_op {
    lmb_op_kind kind;
    float weight;
    float seconds;       /* into the clip, or since the cut that left the gap */
    unsigned root_parts; /* to take out of a sample, as in model/graph.h */
    union {
        struct {
            const lmb_clip *clip;        /* NULL for the rest pose */
            const lmb_pose *reference;   /* of a difference; NULL for the clip's first frame */
            const lmb_lane_bits *needed; /* with the root and all above it, if that is held */
        } sample;
        const lmb_mask *mask; /* or NULL */
        const lmb_inertia_desc *inertia;
    };
} lmb_op;

enum {
    LMB_MAX_OPS = 128
};

typedef struct lmb_plan {
    int count;
    lmb_op ops[LMB_MAX_OPS];
} lmb_plan;

/* The operations are left as they are: there are too many to clear for each pose. */
static inline void lmb_plan_clear(lmb_plan *plan) {
    plan->count = 0;
}

static inline void lmb_plan_add(lmb_plan *plan, lmb_op op) {
    LMB_ASSERT(plan->count < LMB_MAX_OPS);
    plan->ops[plan->count++] = op;
}

/* Fades the result `weight` of the way to a clip. The first in a plan has the weight 1. */
static inline void lmb_plan_fade_to(lmb_plan *plan, const lmb_clip *clip, float seconds,
                                    float weight) {
    lmb_plan_add(plan, (lmb_op){LMB_OP_SAMPLE, weight, seconds, .sample = {.clip = clip}});
}

#endif
