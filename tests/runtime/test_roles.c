/* A body's roles and feet, and how one chain of joints follows another. */
#include "limber/limber.h"
#include "model/chain_match.h"
#include "model/model.h"
#include "support/support.h"

static lmb_roles roles_in_order(void) {
    lmb_roles roles;
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        roles.joints[role] = role;
    }
    return roles;
}

static void each_role_has_its_name_and_its_joint(void **state) {
    (void)state;
    const lmb_roles roles = roles_in_order();
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        assert_true(!lmb_role_name(role) || lmb_find_role(lmb_role_name(role)) == role);
        assert_int_equal(lmb_role_of(&roles, role), role);
    }
    assert_int_equal(lmb_find_role("RIGHT_little_3"), LMB_ROLE_COUNT - 1);
    assert_int_equal(lmb_find_role("tail"), -1);
    assert_int_equal(lmb_role_of(&roles, LMB_ROLE_COUNT), -1);
}

static void a_role_hangs_from_the_nearest_above_it_that_has_a_joint(void **state) {
    (void)state;
    static const char *const cases[][3] = {/* a role, its parent, and that one's */
                                           {"left_shin", "left_thigh", "hips"},
                                           {"right_toes", "right_foot", "right_shin"},
                                           {"right_upper_arm", "right_collar", "chest"},
                                           {"left_thumb_1", "left_hand", "left_forearm"},
                                           {"left_index_2", "left_index_1", "left_hand"},
                                           {"right_middle_3", "right_middle_2", "right_middle_1"},
                                           {"right_little_2", "right_little_1", "right_hand"}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_roles roles = roles_in_order();
        for (int up = 1; up <= 2; up++) {
            const int parent = lmb_role_parent(&roles, lmb_find_role(cases[i][0]));
            assert_int_equal(parent, lmb_find_role(cases[i][up]));
            roles.joints[parent] = LMB_NO_JOINT;
        }
    }
    lmb_roles roles = roles_in_order();
    assert_int_equal(lmb_role_parent(&roles, LMB_ROLE_HIPS), -1);
    roles.joints[LMB_ROLE_HIPS] = LMB_NO_JOINT;
    assert_int_equal(lmb_role_parent(&roles, LMB_ROLE_THIGH), -1);
}

/* A third of a turn about the diagonal takes Y to Z, and Z to X. */
static void a_model_says_which_way_its_body_stands(void **state) {
    (void)state;
    const lmb_body_record record = {LMB_BODY_ANIMAL, {0.5F, 0.5F, 0.5F, 0.5F}, 2, roles_in_order()};
    const lmb_model model = {.sections = {.body = &record, .counts = {.body = 1, .feet = 4}}};
    lmb_body_info body = lmb_model_body(&model);
    assert_true(body.kind == LMB_BODY_ANIMAL && body.leg_length == 2 && body.foot_count == 4);
    assert_vec3_near(body.up, LMB_Z_AXIS, 1e-6);
    assert_vec3_near(body.front, LMB_X_AXIS, 1e-6);
    assert_int_equal(lmb_model_find_role(&model, "hips"), LMB_ROLE_HIPS);
    assert_int_equal(lmb_model_find_role(&model, "tail"), -1);

    body = lmb_model_body(NULL);
    assert_true(body.kind == LMB_BODY_NONE && body.leg_length == 0 && body.foot_count == 0);
    assert_vec3_near(body.up, LMB_Y_AXIS, 0);
    assert_vec3_near(body.front, LMB_Z_AXIS, 0);
}

static void a_foot_is_planted_from_the_start_of_a_contact_to_its_end(void **state) {
    (void)state;
    static const lmb_contact contacts[] = {{0, 0, 1}, {0, 3, 3}, {1, 1, 2}, {1, 4, 5}, {3, 2, 3}};
    static const char *const planted[] = {"##.#..", ".##.##", "......", "..##..", "......"};
    const lmb_clip clip = {.contacts = contacts, .contact_count = LMB_COUNT_OF(contacts)};
    for (int foot = 0; foot < LMB_COUNT_OF(planted); foot++) {
        for (int second = 0; second < 6; second++) {
            assert_int_equal(lmb_clip_is_planted(&clip, foot, (float)second),
                             planted[foot][second] == '#');
        }
    }
}

static void expect_link(lmb_chain_shape given, lmb_chain_shape wanted, int joint, lmb_link link) {
    const lmb_link found = lmb_match_chain(&given, &wanted, joint);
    assert_int_equal(found.leader, link.leader);
    assert_int_equal(found.next, link.next);
    assert_near(found.share, link.share, 1e-5);
}

static const lmb_vec3 UNEVEN[] = {{0, 0, 0}, {0, 1, 0}, {0, 4, 0}, {0, 6, 0}};
static const lmb_vec3 EVEN[] = {{0, 0, 0}, {0, 1, 0}, {0, 2, 0}, {0, 3, 0}, {0, 4, 0}, {0, 5, 0}};

static void chains_meet_at_their_ends_and_joint_for_joint_if_as_long(void **state) {
    (void)state;
    for (int given = 1; given <= 4; given++) {
        for (int wanted = 1; wanted <= 6; wanted++) {
            for (int joint = 0; joint < wanted; joint++) {
                const int leader = joint == 0 || given == 1 ? 0
                                   : joint == wanted - 1    ? given - 1
                                   : given == wanted        ? joint
                                                            : -1;
                if (leader >= 0) {
                    expect_link((lmb_chain_shape){given, UNEVEN, 1},
                                (lmb_chain_shape){wanted, EVEN, 1}, joint,
                                (lmb_link){leader, leader, 0});
                }
            }
        }
    }
}

/* The uneven bones are 1, 3, 2 and 2 long, so their middles are 0, 4, 9 and 13 thirteenths of the
 * way along. The even ones' are at fifths, which are 2.6 thirteenths. */
static void a_joint_follows_the_two_between_whose_middles_its_own_lies(void **state) {
    (void)state;
    const lmb_chain_shape uneven = {4, UNEVEN, 0};
    const lmb_chain_shape even = {6, EVEN, 0};
    static const lmb_link links[] = {
        {0, 1, 2.6F / 4}, {1, 2, 1.2F / 5}, {1, 2, 3.8F / 5}, {2, 3, 1.4F / 4}};
    for (int i = 0; i < LMB_COUNT_OF(links); i++) {
        expect_link(uneven, even, i + 1, links[i]);
    }
    expect_link(even, uneven, 1, (lmb_link){1, 2, 1.4F / 2.6F});
    expect_link(even, uneven, 2, (lmb_link){3, 4, 1.2F / 2.6F});
}

/* Each step along a chain gains a thousandth of the body's size. */
static void joints_at_one_place_are_kept_apart(void **state) {
    (void)state;
    static const lmb_vec3 together[3];
    expect_link((lmb_chain_shape){3, together, 1}, (lmb_chain_shape){6, EVEN, 1}, 4,
                (lmb_link){1, 2, 0.6F});
    expect_link((lmb_chain_shape){2, EVEN, 1}, (lmb_chain_shape){4, UNEVEN, 2000}, 1,
                (lmb_link){0, 1, (4.0F + 2) / (13 + 6)});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_role_has_its_name_and_its_joint),
        cmocka_unit_test(a_role_hangs_from_the_nearest_above_it_that_has_a_joint),
        cmocka_unit_test(a_model_says_which_way_its_body_stands),
        cmocka_unit_test(a_foot_is_planted_from_the_start_of_a_contact_to_its_end),
        cmocka_unit_test(chains_meet_at_their_ends_and_joint_for_joint_if_as_long),
        cmocka_unit_test(a_joint_follows_the_two_between_whose_middles_its_own_lies),
        cmocka_unit_test(joints_at_one_place_are_kept_apart),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
