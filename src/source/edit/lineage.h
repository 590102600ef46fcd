/* One joint through a clip, without posing the whole skeleton. */
#ifndef LMB_SOURCE_EDIT_LINEAGE_H
#define LMB_SOURCE_EDIT_LINEAGE_H

#include "source/edit/tracks.h"

typedef struct lmb_lineage {
    int joint_count;   /* the joint, its parent, and so on up */
    lmb_curve *curves; /* three for each, in the order of the channels */
} lmb_lineage;

bool lmb_find_lineage(const lmb_source *source, const lmb_source_clip *clip, int joint,
                      lmb_arena *arena, lmb_lineage *lineage);

/* model_from_joint of the joint, or of its ancestor `steps_up`. Above the root is the identity. */
lmb_matrix lmb_lineage_matrix(const lmb_lineage *lineage, int steps_up, float seconds);

/* The corners of all that moves the joint's origin, and of `other`, which may be NULL. */
bool lmb_lineage_times(const lmb_source *source, const lmb_source_clip *clip,
                       const lmb_lineage *lineage, const lmb_curve *other, lmb_arena *arena,
                       lmb_times *times);

#endif
