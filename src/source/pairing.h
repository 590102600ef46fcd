/* How the skeleton of a clip file lies against that of a character. */
#ifndef LMB_SOURCE_PAIRING_H
#define LMB_SOURCE_PAIRING_H

#include "source/source.h"

typedef struct lmb_paired_joint {
    int partner; /* in the other source, or -1 */

    /* What the nodes above scale it by at rest, which only sets the unit of its numbers: Blender
     * puts bones in centimetres under an Armature with a scale of 0.01. */
    float unit;

    bool is_frame;    /* not a bone, but above the skeleton */
    bool is_animated; /* in some clip */
    bool has_partnered_child, has_partnered_descendant;
} lmb_paired_joint;

typedef struct lmb_pairing {
    lmb_paired_joint *into, *from; /* for each joint */
    int *morphs;                   /* for each morph of `from`, its partner or -1 */
    float size;                    /* of `into` over `from`: 1, unless a file has the wrong unit */
} lmb_pairing;

bool lmb_pair_sources(const lmb_source *into, const lmb_source *from, lmb_arena *scratch,
                      lmb_pairing *pairing);

#endif
