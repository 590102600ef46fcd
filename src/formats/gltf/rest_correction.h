/* glTF skins linearly, so a dual-quaternion skin that was saved in a bent pose would open with
 * shrunken joints. A morph that is on at rest and off in every clip makes up the difference, and
 * leaves the bind shape as the artist made it. */
#ifndef LMB_FORMATS_GLTF_REST_CORRECTION_H
#define LMB_FORMATS_GLTF_REST_CORRECTION_H

#include "source/source.h"

/* Makes `corrected` a view of the source with that morph, if any mesh needs it. The view lives in
 * `arena` and in the source, and is not to be released or edited. */
bool lmb_glb_correct_rest(lmb_arena *arena, const lmb_source *source,
                          const lmb_matrix *model_from_joint, lmb_source *corrected);

#endif
