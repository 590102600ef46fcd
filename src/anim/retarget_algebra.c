#include "anim/retarget_algebra.h"

#include "base/maths.h"

/* The sine of half an angle that is only the rounding of constants which cancel. */
static const float ROUNDING = 2e-6F;

static const lmb_operand NONE = {LMB_NO_SLOT, 1};

lmb_formula lmb_constant_formula(lmb_quat rotation) {
    return (lmb_formula){rotation, NONE, LMB_QUAT_IDENTITY};
}

lmb_formula lmb_slot_formula(lmb_slot slot) {
    return (lmb_formula){LMB_QUAT_IDENTITY, {slot, 1}, LMB_QUAT_IDENTITY};
}

static lmb_quat product(lmb_quat a, lmb_quat b) {
    return lmb_quat_normalize(lmb_quat_mul(a, b));
}

lmb_formula lmb_formula_inverse(lmb_formula formula) {
    return (lmb_formula){lmb_quat_inverse(formula.after),
                         {formula.operand.slot, -formula.operand.sign},
                         lmb_quat_inverse(formula.before)};
}

lmb_formula lmb_formula_within(lmb_quat left, lmb_formula formula, lmb_quat right) {
    return (lmb_formula){product(left, formula.before), formula.operand,
                         product(formula.after, right)};
}

static bool are_same(const lmb_retarget_step *a, const lmb_retarget_step *b) {
    return a->first.slot == b->first.slot && a->first.sign == b->first.sign &&
           a->second.slot == b->second.slot && a->second.sign == b->second.sign &&
           a->share == b->share && a->between.x == b->between.x && a->between.y == b->between.y &&
           a->between.z == b->between.z && a->between.w == b->between.w;
}

/* A step that is there already is not added again. */
static lmb_operand add_step(lmb_step_list *list, lmb_operand first, lmb_quat between,
                            lmb_operand second, float share) {
    const bool has_between =
        lmb_vec3_length((lmb_vec3){between.x, between.y, between.z}) > ROUNDING;
    const lmb_retarget_step step = {first, second, has_between ? between : LMB_QUAT_IDENTITY, share,
                                    has_between};
    int index = 0;
    while (index < list->count && !are_same(&list->steps[index], &step)) {
        index++;
    }
    if (index == LMB_MAX_RETARGET_STEPS) {
        list->is_full = true;
        return first;
    }
    list->steps[index] = step;
    list->count = lmb_max_int(list->count, index + 1);
    return (lmb_operand){lmb_step_slot(index), 1};
}

lmb_formula lmb_formula_mul(lmb_step_list *list, lmb_formula a, lmb_formula b) {
    if (a.operand.slot == LMB_NO_SLOT) {
        return lmb_formula_within(product(a.before, a.after), b, LMB_QUAT_IDENTITY);
    }
    if (b.operand.slot == LMB_NO_SLOT) {
        return lmb_formula_within(LMB_QUAT_IDENTITY, a, product(b.before, b.after));
    }
    return (lmb_formula){
        a.before, add_step(list, a.operand, product(a.after, b.before), b.operand, 0), b.after};
}

/* A share is the same in any frame, and b q a = b (q a b) b^-1. */
lmb_formula lmb_formula_share(lmb_step_list *list, lmb_formula formula, float share) {
    if (formula.operand.slot == LMB_NO_SLOT) {
        return lmb_constant_formula(
            lmb_quat_slerp(LMB_QUAT_IDENTITY, product(formula.before, formula.after), share));
    }
    return (lmb_formula){
        formula.before,
        add_step(list, formula.operand, product(formula.after, formula.before), NONE, share),
        lmb_quat_inverse(formula.before)};
}

lmb_formula lmb_formula_stored(lmb_step_list *list, lmb_formula formula) {
    if (formula.operand.slot != LMB_NO_SLOT && formula.operand.sign < 0) {
        formula.operand = add_step(list, formula.operand, LMB_QUAT_IDENTITY, NONE, 1);
    }
    return formula;
}
