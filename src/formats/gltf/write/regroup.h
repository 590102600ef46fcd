#ifndef LMB_FORMATS_GLTF_WRITE_REGROUP_H
#define LMB_FORMATS_GLTF_WRITE_REGROUP_H

#include "formats/gltf/write/output.h"

/* Moves accessors into new views, one for each kind of data: all of them in order to compress them,
 * or else those that share a view with one that was pruned. Between the pruning of the two lists.
 */
bool lmb_glb_regroup(glb_output *output, bool compresses);

#endif
