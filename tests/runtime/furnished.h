/* The mannequin with one of everything that a model may hold. */
#ifndef LMB_TESTS_RUNTIME_FURNISHED_H
#define LMB_TESTS_RUNTIME_FURNISHED_H

#include "limber/limber.h"
#include "support/support.h"

/* It has a tail of three joints, "Tail", "Tail1" and "Tail2", with stored springs and a collider.
 * Its morphs are "blink_L", "blink_R" and "smile". Its clips are the mannequin's first four, and:
 *   walk  holds "blink_L" at 0.75, with "step_left" at 0 s, "cry" at 0.2 s, "step_right" at 0.5 s
 *   run   has "step_left" at 0.1 s, and "pant" at 0.3 s
 *   wave  is marked as playing once */
lmb_model *make_furnished(void);

/* The set-up of a group of tests whose state is that model. */
int furnish(void **state);

#endif
