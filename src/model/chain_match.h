/* How a chain of joints, such as a spine, follows another that has more or fewer. */
#ifndef LMB_MODEL_CHAIN_MATCH_H
#define LMB_MODEL_CHAIN_MATCH_H

#include "limber/base.h"

/* Something rotates as its leader does, or a `share` of the way from that to the next. */
typedef struct lmb_link {
    int leader; /* -1 for one that rests on its parent */
    int next;
    float share;
} lmb_link;

typedef struct lmb_chain_shape {
    int count;
    const lmb_vec3 *positions; /* of its joints */
    float size;                /* of the body, which keeps joints at one place apart */
} lmb_chain_shape;

/* The joints of `given`, which has at least one, that are at the same place along it as one joint
 * of `wanted` is along that. */
lmb_link lmb_match_chain(const lmb_chain_shape *given, const lmb_chain_shape *wanted, int joint);

#endif
