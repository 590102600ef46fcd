/* glTF skins linearly, so a dual-quaternion skin that was saved in a bent pose would open with
 * shrunken joints. A morph that is on at rest and off in every clip makes up the difference, and
 * leaves the bind shape as the artist made it. */
#ifndef LMB_FORMATS_GLTF_WRITE_REST_CORRECTION_H
#define LMB_FORMATS_GLTF_WRITE_REST_CORRECTION_H

#include "source/source.h"

/* Adds that morph, if any mesh needs it, to a view of a source. The lists that it shares
 * are replaced, not changed. */
bool lmb_glb_correct_rest(lmb_source *view, const lmb_matrix *model_from_joint);

#endif
