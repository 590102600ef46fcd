/* Removing what only dropped things used. What the original held but never used stays, since an
 * extension that limber does not know may use it. */
#ifndef LMB_FORMATS_GLTF_WRITE_PRUNE_H
#define LMB_FORMATS_GLTF_WRITE_PRUNE_H

#include "formats/gltf/write/output.h"

/* Notes what the original uses, before anything is changed. */
bool lmb_glb_note_uses(glb_output *output);

/* Prunes a list, once, after all the lists that refer to it, and mends every index into it. */
bool lmb_glb_prune(glb_output *output, glb_list list);

/* An item's index now, from the one it had before its list was pruned, or -1. */
int lmb_glb_new_index(const glb_output *output, glb_list list, int index);

#endif
