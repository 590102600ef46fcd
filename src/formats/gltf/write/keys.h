/* Turns curves into keys that glTF allows: at times that start no earlier than 0 and always rise,
 * with rotations of unit length, and with one set of times for all the morphs of a mesh. */
#ifndef LMB_FORMATS_GLTF_WRITE_KEYS_H
#define LMB_FORMATS_GLTF_WRITE_KEYS_H

#include "formats/gltf/write/output.h"

/* Either one curve, or any number for morph weights. */
typedef struct glb_curves {
    const lmb_curve *curves;
    int count;
    float seconds;    /* of the clip; what lies after it is cut off */
    bool reaches_end; /* needs a key at `seconds`, which is how glTF states a clip's length */
} glb_curves;

/* The result has the same shape as the curves, but that a jump takes the least time a float can
 * express. Each of its values is those of all the curves, one after another. */
bool lmb_glb_make_keys(const glb_output *output, glb_curves curves, lmb_curve *keys);

#endif
