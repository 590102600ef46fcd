/* Which clips, meshes or joints a name in an edit stands for. */
#ifndef LMB_IMPORT_SELECTION_H
#define LMB_IMPORT_SELECTION_H

#include "source/source.h"

/* The last clip of that name, or -1. */
int lmb_clip_of_name(const lmb_source *source, const char *name);

/* The rest fail with a suggestion if nothing fits. */

/* By name, or else by index. -1 on failure. */
int lmb_select_clip(const lmb_source *source, const char *name);

/* Both add to `marks`, which has one for each item. The first marks that same clip, and the second
 * each mesh of that name. If there is none, they mark all that fit the name as a pattern. */
bool lmb_select_clips(const lmb_source *source, const char *name, bool *marks);
bool lmb_select_meshes(const lmb_source *source, const char *name, bool *marks);

/* As for meshes. A name that ends in a slash and a star marks the children of what it names. */
bool lmb_select_joints(const lmb_source *source, const char *name, lmb_arena *scratch, bool *marks);

#endif
