#ifndef LMB_SOURCE_MANNEQUIN_BODY_H
#define LMB_SOURCE_MANNEQUIN_BODY_H

#include "source/mannequin/cage.h"

/* The mannequin's shape, as four closed surfaces: the body, the head and two shoes. */
bool lmb_mannequin_model_body(lmb_arena *arena, lmb_cage *cage);

/* Continues an arm's loop of ten, which starts underneath, into a palm and five digits. */
void lmb_mannequin_model_hand(lmb_cage *cage, const lmb_cage_loop *wrist);

void lmb_mannequin_model_head(lmb_cage *cage);
void lmb_mannequin_model_shoe(lmb_cage *cage);

#endif
