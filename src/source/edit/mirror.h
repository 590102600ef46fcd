#ifndef LMB_SOURCE_EDIT_MIRROR_H
#define LMB_SOURCE_EDIT_MIRROR_H

#include "model/mirror_layout.h"
#include "source/edit/symmetry.h"

/* How each joint follows from its partner, for an edit or for the runtime. NULL on failure. */
lmb_mirror_record *lmb_map_mirror(const lmb_source *source, const lmb_symmetry *symmetry,
                                  lmb_arena *arena);

/* Exchanges left and right in a clip: in its joints, its morphs and the names of its events. */
bool lmb_mirror_clip(lmb_source *source, lmb_source_clip *clip, lmb_arena *scratch);

#endif
