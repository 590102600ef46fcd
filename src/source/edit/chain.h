/* One joint through a clip, without posing the whole skeleton. */
#ifndef LMB_SOURCE_EDIT_CHAIN_H
#define LMB_SOURCE_EDIT_CHAIN_H

#include "source/edit/tracks.h"

typedef struct lmb_chain {
    int joint_count;   /* the joint, its parent, and so on up */
    lmb_curve *curves; /* three for each, in the order of the channels */
} lmb_chain;

bool lmb_make_chain(const lmb_source *source, const lmb_source_clip *clip, int joint,
                    lmb_arena *arena, lmb_chain *chain);

/* model_from_joint of the joint, or of its ancestor `steps_up`. Above the root is the identity. */
lmb_matrix lmb_chain_matrix(const lmb_chain *chain, int steps_up, float seconds);

/* The corners of all that moves the joint's origin, and of `other`, which may be NULL. */
bool lmb_chain_times(const lmb_source *source, const lmb_source_clip *clip, const lmb_chain *chain,
                     const lmb_curve *other, lmb_arena *arena, lmb_times *times);

#endif
