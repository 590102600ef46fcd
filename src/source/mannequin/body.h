#ifndef LMB_SOURCE_MANNEQUIN_BODY_H
#define LMB_SOURCE_MANNEQUIN_BODY_H

#include "source/mannequin/cage.h"

/* The mannequin's shape, as four closed surfaces: the body, the head and two shoes. */
bool lmb_mannequin_model_body(lmb_arena *arena, lmb_cage *cage);

#endif
