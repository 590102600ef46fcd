/* The formulas of a retargeting: their constants, and how many steps they take. */
#include "anim/retarget_algebra.h"
#include "anim/retarget_rig.h"
#include "runtime/rod.h"

typedef struct product {
    lmb_operand first, second;
    lmb_quat between;
} product;

static lmb_slot slot_of(lmb_step_list *list, product of) {
    const lmb_formula a = {LMB_QUAT_IDENTITY, of.first, of.between};
    const lmb_formula b = {LMB_QUAT_IDENTITY, of.second, LMB_QUAT_IDENTITY};
    return lmb_formula_mul(list, a, b).operand.slot;
}

static void a_step_is_shared_only_by_the_same_product(void **state) {
    (void)state;
    static const product products[] = {
        {{0, 1}, {1, 1}, {1, 1, 1, 1}},    {{2, 1}, {1, 1}, {1, 1, 1, 1}},
        {{0, -1}, {1, 1}, {1, 1, 1, 1}},   {{0, 1}, {2, 1}, {1, 1, 1, 1}},
        {{0, 1}, {1, -1}, {1, 1, 1, 1}},   {{0, 1}, {1, 1}, {-1, 1, 1, 1}},
        {{0, 1}, {1, 1}, {1, -1, 1, 1}},   {{0, 1}, {1, 1}, {1, 1, -1, 1}},
        {{0, 1}, {1, 1}, {1, 1, 1, -1}},   {{0, 1}, {1, 1}, {0, 0, 0, 1}},
        {{0, 1}, {1, 1}, {3e-6F, 0, 0, 1}}};
    const int count = LMB_COUNT_OF(products);
    lmb_step_list list = {0};
    for (int i = 0; i < 2 * count; i++) {
        assert_int_equal(slot_of(&list, products[i % count]), lmb_step_slot(i % count));
        assert_int_equal(list.count, lmb_min_int(i + 1, count));
    }
    const product rounded = {{0, 1}, {1, 1}, {0, 1e-6F, 0, 1}};
    assert_int_equal(slot_of(&list, rounded), lmb_step_slot(count - 2));
}

static void shares_of_a_rotation_take_a_step_each(void **state) {
    (void)state;
    static const float shares[] = {0.25F, 0.5F, 0.25F};
    lmb_step_list list = {0};
    for (int i = 0; i < LMB_COUNT_OF(shares); i++) {
        assert_int_equal(lmb_formula_share(&list, lmb_slot_formula(7), shares[i]).operand.slot,
                         lmb_step_slot(i % 2));
    }
}

static void constants_and_rotations_as_they_lie_take_no_step(void **state) {
    (void)state;
    const lmb_formula turn = lmb_constant_formula(lmb_quat_from_axis_angle(LMB_UP, 1));
    const lmb_formula joint = lmb_slot_formula(7);
    lmb_step_list list = {0};
    const lmb_formula part = lmb_formula_share(&list, lmb_formula_mul(&list, turn, turn), 0.25F);
    assert_near(lmb_quat_angle(lmb_quat_mul(part.before, part.after),
                               lmb_quat_from_axis_angle(LMB_UP, 0.5F)),
                0, 1e-6);
    assert_int_equal(lmb_formula_stored(&list, lmb_formula_inverse(turn)).operand.slot,
                     LMB_NO_SLOT);
    assert_int_equal(lmb_formula_stored(&list, lmb_formula_mul(&list, joint, turn)).operand.slot,
                     7);
    assert_int_equal(list.count, 0);
    assert_int_equal(lmb_formula_stored(&list, lmb_formula_inverse(joint)).operand.slot,
                     lmb_step_slot(0));
}

static void the_list_is_full_only_when_a_new_step_finds_no_room(void **state) {
    (void)state;
    lmb_step_list list = {0};
    for (int i = 0; i <= LMB_MAX_RETARGET_STEPS; i++) {
        slot_of(&list, (product){{i % LMB_MAX_RETARGET_STEPS, 1}, {0, 1}, LMB_QUAT_IDENTITY});
        assert_false(list.is_full);
    }
    slot_of(&list, (product){{0, 1}, {1, 1}, LMB_QUAT_IDENTITY});
    assert_true(list.is_full);
    assert_int_equal(list.count, LMB_MAX_RETARGET_STEPS);
}

/* With an odd number of negative signs, the rest is a mirroring through the origin. */
static void the_signs_of_a_scale_are_a_constant_half_turn(void **state) {
    (void)state;
    for (int i = 0; i < 8; i++) {
        const lmb_vec3 signs = {i & 1 ? -1 : 1, i & 2 ? -1 : 1, i & 4 ? -1 : 1};
        lmb_source source = make_rod_source(2);
        source.joints[0].rest.scale = signs;
        lmb_model *rod = cook_and_release(&source);
        const lmb_quat flip = lmb_rig_flip_above(&(lmb_rest_rig){.model = rod}, 1);
        assert_near(lmb_quat_dot(flip, flip), 1, 0);
        assert_vec3_near(lmb_quat_rotate(flip, vec3(1, 1, 1)),
                         lmb_vec3_scale(signs, signs.x * signs.y * signs.z), 0);
        lmb_model_destroy(rod);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_step_is_shared_only_by_the_same_product),
        cmocka_unit_test(shares_of_a_rotation_take_a_step_each),
        cmocka_unit_test(constants_and_rotations_as_they_lie_take_no_step),
        cmocka_unit_test(the_list_is_full_only_when_a_new_step_finds_no_room),
        cmocka_unit_test(the_signs_of_a_scale_are_a_constant_half_turn),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
