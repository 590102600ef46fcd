/* Taking things out of a source. What comes after them moves up. For joints, see
 * edit/drop_joints.h. */
#ifndef LMB_SOURCE_DROP_H
#define LMB_SOURCE_DROP_H

#include "source/source.h"

/* Takes a mark for each mesh. Also drops the morphs, their tracks, the materials and the textures
 * that only they used. Fails only for lack of memory. */
bool lmb_source_drop_meshes(lmb_source *source, const bool *marks);

/* Leaves the skeleton, the morphs and the clips. The original's other meshes go too, such as those
 * that are hidden. */
void lmb_source_drop_all_meshes(lmb_source *source);

void lmb_source_drop_clip(lmb_source *source, int clip);

/* Makes it a source that came from no file's JSON. It copies the lists, so it suits a view. Fails
 * only for lack of memory. */
bool lmb_source_drop_original(lmb_source *source);

#endif
