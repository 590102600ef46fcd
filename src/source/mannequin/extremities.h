/* The hands, the shoes and the head. */
#ifndef LMB_SOURCE_MANNEQUIN_EXTREMITIES_H
#define LMB_SOURCE_MANNEQUIN_EXTREMITIES_H

#include "source/mannequin/cage.h"

/* Continues an arm's loop of ten, which starts underneath, into a palm and five digits. */
void lmb_mannequin_model_hand(lmb_cage *cage, const lmb_cage_loop *wrist);

void lmb_mannequin_model_head(lmb_cage *cage);
void lmb_mannequin_model_shoe(lmb_cage *cage);

#endif
