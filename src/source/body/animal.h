/* An animal as chains of joints: a trunk, a neck, a tail, and limbs in pairs. */
#ifndef LMB_SOURCE_BODY_ANIMAL_H
#define LMB_SOURCE_BODY_ANIMAL_H

#include "model/body_layout.h"
#include "source/body/topology.h"

enum {
    LMB_CHAIN_JOINTS = 64,
    LMB_MAX_WINGS = 8
};

typedef struct lmb_chain {
    int count;
    int32_t joints[LMB_CHAIN_JOINTS];
} lmb_chain;

/* Limbs go in pairs, left then right, from the front of the body to the back. */
typedef struct lmb_animal {
    const lmb_placement *pose; /* that it was measured in, which stands with Y up */
    lmb_quat facing;           /* about Y, from +Z to its front in that pose */
    int pelvis;                /* the joint that all of it hangs from */
    lmb_chain trunk;           /* from the hind legs to the shoulders */
    lmb_chain neck;            /* from there to the head, which is its last joint */
    lmb_chain tail;
    int leg_count, wing_count;
    lmb_chain legs[LMB_MAX_FEET];
    lmb_chain wings[LMB_MAX_WINGS]; /* or arms or fins: limbs that do not reach the ground */
} lmb_animal;

/* Returns false if the skeleton is not symmetric in `pose`, or has neither legs nor a head and a
 * tail. */
bool lmb_find_animal(const lmb_topology *topology, const lmb_placement *pose, lmb_animal *animal);

/* Where in a leg's chain the ankle is: the first joint that is near the ground. */
int lmb_find_paw(const lmb_animal *animal, const lmb_chain *leg);

#endif
