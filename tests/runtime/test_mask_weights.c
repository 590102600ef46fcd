/* The weight that a mask gives to each joint and morph. */
#include "anim/creature.h"
#include "anim/mask.h"
#include "model/model.h"
#include "runtime/outline.h"

static void assert_lane(const lmb_mask *mask, int lane, float weight) {
    const int group = lane / LMB_ROW_LANES;
    assert_near(lmb_mask_weight(mask, lane), weight, 0);
    assert_int_equal(mask->shown[group] >> lane % LMB_ROW_LANES & 1, weight > 0);
    assert_int_equal(mask->exposed[group] >> lane % LMB_ROW_LANES & 1, weight < 1);
}

static void a_helper_goes_with_the_only_joint_that_it_leads_to(void **state) {
    (void)state;
    static const struct {
        const char *parents, *kinds, *joint, *weights;
    } cases[] = {{"-01", "hbb", "b", "111"},       {"-012", "bhhb", "d", "0111"},
                 {"-010", "bhbb", "c", "0110"},    {"-011", "bhbb", "c", "0010"},
                 {"-011", "bhbb", "d", "0001"},    {"-01", "bnb", "c", "001"},
                 {"-0121", "bhhbb", "d", "00110"}, {"-0-", "bbb", "a", "110"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_model *model = cook_outline(outline("abcde", cases[i].parents, cases[i].kinds));
        lmb_mask *mask =
            lmb_mask_create(model, &(lmb_mask_entry){cases[i].joint, 1, NULL}, 1, NULL, NULL);
        assert_non_null(mask);
        for (int joint = 0; cases[i].weights[joint]; joint++) {
            assert_lane(mask, joint, (float)(cases[i].weights[joint] - '0'));
        }
        lmb_mask_destroy(mask);
        lmb_model_destroy(model);
    }
}

/* The creature has two rows of joints here, and its morphs are in a third. */
static void later_entries_overwrite_just_what_they_name(void **state) {
    static const struct {
        lmb_mask_entry entry;
        float body, tail, smile, blink;
    } steps[] = {{{"Tail", 0.5F, NULL}, 0, 0.5F, 0, 0},
                 {{NULL, 1, "smile"}, 0, 0.5F, 1, 0},
                 {{NULL, 1, NULL}, 1, 1, 1, 1},
                 {{"Group", 0, NULL}, 0, 0, 1, 1},
                 {{"Tail", 0.25F, "blink"}, 0, 0.25F, 1, 0.25F}};
    lmb_mask_entry entries[LMB_COUNT_OF(steps)];
    for (int i = 0; i < LMB_COUNT_OF(steps); i++) {
        entries[i] = steps[i].entry;
        lmb_mask *mask = lmb_mask_create(*state, entries, i + 1, NULL, NULL);
        assert_non_null(mask);
        for (int lane = 0; lane < 2 * LMB_ROW_LANES; lane++) {
            assert_lane(mask, lane,
                        lane >= TAIL && lane <= TAIL_TIP ? steps[i].tail
                        : lane < CREATURE_JOINTS + 7     ? steps[i].body
                                                         : 0);
        }
        assert_lane(mask, 2 * LMB_ROW_LANES, steps[i].smile);
        assert_lane(mask, 2 * LMB_ROW_LANES + 1, steps[i].blink);
        assert_lane(mask, 2 * LMB_ROW_LANES + 2, 0);
        lmb_mask_destroy(mask);
    }
}

static void a_masked_blend_goes_no_further_than_the_other_pose(void **state) {
    lmb_mask *mask = lmb_mask_create(*state, &(lmb_mask_entry){.weight = 0.5F}, 1, NULL, NULL);
    lmb_pose *pose = lmb_pose_create(*state, NULL, NULL);
    lmb_pose *other = lmb_pose_create(*state, NULL, NULL);
    assert_true(lmb_pose_set_morph_weight(other, 0, 1));
    assert_true(lmb_pose_blend_masked(pose, other, 3, mask));
    assert_near(lmb_pose_morph_weights(pose)[0], 0.5, 0);
    lmb_pose_destroy(pose);
    lmb_pose_destroy(other);
    lmb_mask_destroy(mask);
}

static int set_up(void **state) {
    *state = make_creature(7);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_helper_goes_with_the_only_joint_that_it_leads_to),
        cmocka_unit_test(later_entries_overwrite_just_what_they_name),
        cmocka_unit_test(a_masked_blend_goes_no_further_than_the_other_pose),
    };
    return cmocka_run_group_tests(tests, set_up, destroy_model);
}
