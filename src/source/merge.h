#ifndef LMB_SOURCE_MERGE_H
#define LMB_SOURCE_MERGE_H

#include "source/source.h"

/* Copies the clips of one repaired source into another with the same skeleton, which stays
 * repaired. Joints and morphs are matched as in source/match.h, and each matched joint goes where
 * it went in `from`, whatever units, groups or helpers only one side has. `into` may gain helper
 * joints. A single clip is named after the stem of `from->path`.
 *
 * What is animated but matches nothing gets a warning, and it is an error if nothing matches. Both
 * name `from`, and go where those of `into` do. Nothing of `from` is referred to afterwards. */
bool lmb_source_merge_clips(lmb_source *into, const lmb_source *from);

/* Adds an empty clip with the name, the length and the marks of a clip of another source. NULL on
 * failure. */
lmb_source_clip *lmb_source_add_namesake(lmb_source *into, const lmb_source *from,
                                         const lmb_source_clip *clip);

#endif
