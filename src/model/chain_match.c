#include "model/chain_match.h"

#include "base/assert.h"
#include "base/maths.h"

/* The last bone counts as being as long as the one before. */
static float bone_length(const lmb_chain_shape *chain, int joint) {
    const int first = lmb_min_int(joint, chain->count - 2);
    return lmb_vec3_distance(chain->positions[first], chain->positions[first + 1]);
}

/* The place of the middle of a joint's bone, from 0 for the first to 1 for the last. */
static float place_of(const lmb_chain_shape *chain, int joint) {
    float place = 0;
    float whole = 0;
    for (int i = 1; i < chain->count; i++) {
        whole += 0.001F * chain->size + bone_length(chain, i - 1) + bone_length(chain, i);
        place = i == joint ? whole : place;
    }
    return joint > 0 ? place / whole : 0;
}

lmb_link lmb_match_chain(const lmb_chain_shape *given, const lmb_chain_shape *wanted, int joint) {
    LMB_ASSERT(given->count >= 1 && joint >= 0 && joint < wanted->count);
    if (given->count == wanted->count || given->count == 1 || joint == 0 ||
        joint == wanted->count - 1) {
        const int leader = joint > 0 && joint == wanted->count - 1
                               ? given->count - 1
                               : lmb_min_int(joint, given->count - 1);
        return (lmb_link){leader, leader, 0};
    }
    const float place = place_of(wanted, joint);
    int next = 1;
    while (next < given->count - 1 && place_of(given, next) < place) {
        next++;
    }
    const float start = place_of(given, next - 1);
    return (lmb_link){next - 1, next,
                      lmb_clamp((place - start) / (place_of(given, next) - start), 0, 1)};
}
