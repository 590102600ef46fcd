/* Moving one end of a block, and cutting one in two. A clip or a sound keeps its place in time, so
 * that what is left plays as it did. Each edit fills in a patch from editor_edit_begin(). */
#ifndef LMB_EDITOR_TRIM_H
#define LMB_EDITOR_TRIM_H

#include "lanes.h"

void editor_trim_start(editor_patch *patch, const lmb_movie *movie, const editor_block *block,
                       editor_moment start);

/* A role's later actions follow on. The end of the last shot is that of the movie. */
void editor_trim_end(editor_patch *patch, const lmb_movie *movie, const editor_block *block,
                     editor_moment end);

/* The focus is the second half. It may take a scene of the movie. */
void editor_split_block(editor_patch *patch, lmb_movie *movie, const editor_block *block,
                        double seconds);

#endif
