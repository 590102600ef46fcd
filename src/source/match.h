/* Which joints and morphs of two repaired sources are the same, going by their names. */
#ifndef LMB_SOURCE_MATCH_H
#define LMB_SOURCE_MATCH_H

#include "source/source.h"

/* Each returns, for every joint or morph of `from`, its like in `into` or -1; or NULL for lack of
 * memory. No two share one. A name matches exactly, or else as lmb_bare_joint_name() gives it.
 * Joints of one name are told apart by their parents and kinds, and morphs by their order. */
int *lmb_match_joints(const lmb_source *into, const lmb_source *from, lmb_arena *scratch);
int *lmb_match_morphs(const lmb_source *into, const lmb_source *from, lmb_arena *scratch);

#endif
