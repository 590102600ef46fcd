/* Rotations of the library's pose as formulas. Constants are folded as they are multiplied, and
 * what is left over becomes steps of a program. */
#ifndef LMB_ANIM_RETARGET_ALGEBRA_H
#define LMB_ANIM_RETARGET_ALGEBRA_H

#include "anim/retarget_program.h"

/* before * operand * after. A constant has no slot. */
typedef struct lmb_formula {
    lmb_quat before;
    lmb_operand operand;
    lmb_quat after;
} lmb_formula;

typedef struct lmb_step_list {
    int count;
    bool is_full; /* a step found no room, so the formulas since are wrong */
    lmb_retarget_step steps[LMB_MAX_RETARGET_STEPS];
} lmb_step_list;

lmb_formula lmb_constant_formula(lmb_quat rotation);
lmb_formula lmb_slot_formula(lmb_slot slot);
lmb_formula lmb_formula_inverse(lmb_formula formula);

/* left * formula * right, which takes no step. */
lmb_formula lmb_formula_within(lmb_quat left, lmb_formula formula, lmb_quat right);

lmb_formula lmb_formula_mul(lmb_step_list *list, lmb_formula a, lmb_formula b);

/* That share of the rotation, about the same axis. */
lmb_formula lmb_formula_share(lmb_step_list *list, lmb_formula formula, float share);

/* The same rotation, with an operand that is read as it lies in its slot. */
lmb_formula lmb_formula_stored(lmb_step_list *list, lmb_formula formula);

#endif
