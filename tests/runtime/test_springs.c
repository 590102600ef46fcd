/* A spring against the damped oscillator's closed form, and what lmb_springs_create() refuses. */
#include "anim/creature.h"
#include "anim/springs.h"
#include "runtime/rod.h"

#include <stdlib.h>

enum {
    MOST_FLOATS = 1024
};

typedef struct pendulum {
    lmb_springs *springs;
    lmb_pose *pose;
    float state[MOST_FLOATS];
} pendulum;

static lmb_vec3 tip_after(pendulum *self, float seconds, lmb_vec3 place) {
    lmb_pose_reset(self->pose);
    assert_true(lmb_springs_apply(self->springs, self->pose, (lmb_movement){place, 0}, self->state,
                                  seconds));
    return lmb_vec3_add(joint_position(self->pose, 1), place);
}

static void hang(pendulum *self, const lmb_model *rod, lmb_spring_chain chain,
                 const lmb_collider *collider) {
    const lmb_springs_desc desc = {&chain, 1, collider, .collider_count = collider != NULL};
    *self = (pendulum){lmb_springs_create(rod, &desc, NULL), lmb_pose_create(rod, NULL, NULL), {0}};
    assert_vec3_near(tip_after(self, 0.1F, vec3(0, 0, 0)), vec3(1, 0, 0), 0);
}

static void take_down(const pendulum *self) {
    lmb_springs_destroy(self->springs);
    lmb_pose_destroy(self->pose);
}

/* For a small swing, y'' + (2 damping w + drag) y' + w^2 y = g, from rest. */
static void a_small_swing_is_a_damped_oscillation(void **state) {
    static const struct {
        lmb_spring_chain chain;
        double frequency, damping;
    } cases[] = {{{"0", .gravity = {0, -1, 0}}, 2, 0.3},
                 {{"0", 1, 0.1F, .gravity = {0, -1, 0}}, 1, 0.1},
                 {{"0", 1, 0.1F, 3, .gravity = {0, -1, 0}}, 1, 0.1}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        pendulum swing;
        hang(&swing, *state, cases[i].chain, NULL);
        const double w = 2 * (double)LMB_PI * cases[i].frequency;
        const double decay = cases[i].damping * w + (double)cases[i].chain.drag / 2;
        const double damped = sqrt(w * w - decay * decay);
        for (int frame = 1; frame <= 30; frame++) {
            const double t = frame / 30.0;
            const double left =
                exp(-decay * t) * (cos(damped * t) + decay / damped * sin(damped * t));
            assert_near(tip_after(&swing, 1.0F / 30, vec3(0, 0, 0)).y, (left - 1) / (w * w),
                        0.06 / (w * w));
        }
        take_down(&swing);
    }
}

static void a_pause_holds_it_and_a_stall_or_a_spoilt_state_starts_it_again(void **state) {
    pendulum swing;
    const lmb_vec3 origin = {0, 0, 0};
    hang(&swing, *state, (lmb_spring_chain){"0", .gravity = {0, -9, 0}}, NULL);
    const lmb_vec3 sagged = tip_after(&swing, 0.25F, origin);
    assert_true(sagged.y < -0.05F);
    assert_vec3_near(tip_after(&swing, 0, origin), sagged, 1e-6);
    assert_vec3_near(tip_after(&swing, -1, origin), sagged, 1e-6);
    assert_vec3_near(tip_after(&swing, 0.2505F, origin), vec3(1, 0, 0), 0);
    assert_true(tip_after(&swing, 0.25F, origin).y < -0.05F);
    swing.state[lmb_springs_state_floats(swing.springs) - 1] = NAN;
    assert_vec3_near(tip_after(&swing, 0, origin), vec3(1, 0, 0), 0);
    take_down(&swing);
}

/* The tip settles on whichever part of the capsule is nearest: its side, or the ball of an end. */
static void a_tip_rests_on_a_capsule(void **state) {
    static const struct {
        float from, to, nearest; /* along Z */
    } cases[] = {{-1, 3, 0}, {1e-3F, 1, 1e-3F}, {-1, -1e-3F, -1e-3F}, {0, 0, 0}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        const lmb_collider bar = {
            "1", {1, -0.3F, cases[i].from}, {1, -0.3F, cases[i].to}, .radius = 0.2F};
        pendulum swing;
        hang(&swing, *state, (lmb_spring_chain){"0", 2, 1, 0, 0.05F, {0, -12, 0}}, &bar);
        lmb_vec3 tip = {0, 0, 0};
        for (int frame = 0; frame < 20; frame++) {
            tip = tip_after(&swing, 0.05F, vec3(0, 0, 0));
        }
        assert_near(lmb_vec3_distance(tip, vec3(1, -0.3F, cases[i].nearest)), 0.25, 1e-4);
        take_down(&swing);
    }
}

/* NULL for a `cause` says that it must be made. */
static void check_desc(const lmb_model *model, lmb_springs_desc desc, const char *cause) {
    lmb_error error = {0};
    lmb_springs *springs = lmb_springs_create(model, &desc, &error);
    if (cause) {
        assert_fails(springs, &error, LMB_ERROR_ARGUMENT, cause);
    } else {
        assert_non_null(springs);
    }
    lmb_springs_destroy(springs);
}

static void chains_and_colliders_keep_to_their_limits(void **state) {
    (void)state;
    lmb_model *rod = make_rod(65);
    static const struct {
        lmb_spring_chain chain;
        const char *cause;
    } chains[] = {{{.joint_name = "0"}, "chain 0 must have 2 to 64"},
                  {{.joint_name = "1"}, NULL},
                  {{.joint_name = "63"}, NULL},
                  {{.joint_name = "64"}, "must have 2 to 64"},
                  {{.joint_name = "tail"}, "names no joint"},
                  {{"1", .frequency = 30}, NULL},
                  {{"1", .frequency = 31}, "a frequency over 30"}};
    for (int i = 0; i < LMB_COUNT_OF(chains); i++) {
        check_desc(rod, (lmb_springs_desc){&chains[i].chain, .chain_count = 1}, chains[i].cause);
    }
    const lmb_spring_chain twice[] = {chains[1].chain, chains[1].chain};
    check_desc(rod, (lmb_springs_desc){twice, .chain_count = 2}, "chain 1 shares joints");
    const lmb_spring_chain tips[] = {
        {.joint_name = "63"}, {.joint_name = "61"}, {.joint_name = "63"}};
    check_desc(rod, (lmb_springs_desc){tips, .chain_count = 2}, "chain 1 shares joints");
    check_desc(rod, (lmb_springs_desc){tips + 1, .chain_count = 2}, "chain 1 shares joints");

    static const struct {
        lmb_collider collider;
        const char *cause;
    } colliders[] = {{{.joint_name = "nose"}, "collider 0 names no joint"},
                     {{"0", .radius = -1}, "a radius that is negative"},
                     {{"0", {5000, 0, 0}, {0, 5000, 0}, 1}, NULL},
                     {{"0", {5000, 0, 0}, {0, 5001, 0}, 1}, "over 10,000"}};
    for (int i = 0; i < LMB_COUNT_OF(colliders); i++) {
        check_desc(rod, (lmb_springs_desc){twice, 1, &colliders[i].collider, .collider_count = 1},
                   colliders[i].cause);
    }

    lmb_collider many[LMB_MAX_COLLIDERS];
    for (int i = 0; i < LMB_COUNT_OF(many); i++) {
        many[i] = colliders[2].collider;
    }
    check_desc(rod, (lmb_springs_desc){twice, 1, many, .collider_count = 64}, NULL);
    const char *counts = "at least one chain and up to 64 colliders";
    check_desc(rod, (lmb_springs_desc){twice, 1, many, .collider_count = 65}, counts);
    check_desc(rod, (lmb_springs_desc){twice, 1, many, .collider_count = -1}, counts);
    check_desc(rod, (lmb_springs_desc){twice, 1, NULL, .collider_count = 1}, counts);
    check_desc(rod, (lmb_springs_desc){NULL, 0, many, .collider_count = 1}, counts);
    check_desc(rod, (lmb_springs_desc){NULL, .chain_count = 1}, counts);
    check_desc(rod, (lmb_springs_desc){twice, .chain_count = 0}, counts);
    check_desc(NULL, (lmb_springs_desc){twice, .chain_count = 1}, "it takes a model");
    lmb_model_destroy(rod);
}

static bool make_springs(void *rod, const lmb_allocator *allocator, lmb_error *error) {
    const lmb_springs_desc desc = {&(lmb_spring_chain){.joint_name = "0"}, 1,
                                   &(lmb_collider){.joint_name = "0"}, 1, *allocator};
    lmb_springs *springs = lmb_springs_create(rod, &desc, error);
    const bool is_made = springs != NULL;
    lmb_springs_destroy(springs);
    return is_made;
}

static void wrong_arguments_and_lack_of_memory_are_survived(void **state) {
    pendulum it;
    hang(&it, *state, (lmb_spring_chain){.joint_name = "0"}, NULL);
    lmb_model *other = make_rod(3);
    lmb_pose *stranger = lmb_pose_create(other, NULL, NULL);
    const lmb_movement here = {0};
    assert_false(lmb_springs_apply(NULL, it.pose, here, it.state, 0));
    assert_false(lmb_springs_apply(it.springs, NULL, here, it.state, 0));
    assert_false(lmb_springs_apply(it.springs, stranger, here, it.state, 0));
    assert_false(lmb_springs_apply(it.springs, it.pose, here, NULL, 0));
    assert_false(lmb_springs_apply(it.springs, it.pose, here, it.state, NAN));
    assert_false(
        lmb_springs_apply(it.springs, it.pose, (lmb_movement){.turn_radians = NAN}, it.state, 0));
    assert_int_equal(lmb_springs_state_floats(NULL), 0);
    fail_each_allocation(make_springs, *state);
    lmb_pose_destroy(stranger);
    lmb_model_destroy(other);
    take_down(&it);
}

static void a_chain_swings_alike_wherever_it_starts(void **state) {
    pendulum swing;
    hang(&swing, *state, (lmb_spring_chain){"0", .gravity = {0, -9, 0}}, NULL);
    const lmb_vec3 tip = tip_after(&swing, 0.1F, vec3(0, 0, 0));
    const lmb_vec3 place = {0, 5, 0};
    swing.state[0] = 0;
    tip_after(&swing, 0, place);
    assert_vec3_near(tip_after(&swing, 0.1F, place), lmb_vec3_add(tip, place), 1e-4);
    take_down(&swing);
}

/* The tail hangs from the hips, so it must swing after them even if it is listed first. */
static void the_order_of_chains_does_not_matter(void **state) {
    (void)state;
    lmb_model *creature = make_creature(0);
    const lmb_spring_chain tail = {"Tail", .gravity = {0, -9, 0}};
    const lmb_spring_chain chains[] = {tail, {"Hips", .gravity = {9, 0, 9}}, tail};
    pendulum swings[2];
    for (int i = 0; i < 2; i++) {
        const lmb_springs_desc desc = {chains + i, .chain_count = 2};
        swings[i] = (pendulum){
            lmb_springs_create(creature, &desc, NULL), lmb_pose_create(creature, NULL, NULL), {0}};
        tip_after(&swings[i], 0, vec3(0, 0, 0));
        tip_after(&swings[i], 0.2F, vec3(0, 0, 0));
    }
    assert_near(pose_distance(creature, swings[0].pose, swings[1].pose), 0, 1e-6);
    lmb_pose_reset(swings[1].pose);
    assert_true(pose_distance(creature, swings[0].pose, swings[1].pose) > 0.01F);
    take_down(&swings[0]);
    take_down(&swings[1]);
    lmb_model_destroy(creature);
}

static void a_helper_in_a_chain_is_not_rotated(void **state) {
    (void)state;
    lmb_source source = make_rod_source(3);
    source.joints[1].kind = LMB_JOINT_HELPER;
    lmb_model *rod = cook_and_release(&source);
    pendulum swing;
    hang(&swing, rod, (lmb_spring_chain){"0", .gravity = {0, -9, 0}}, NULL);
    assert_true(tip_after(&swing, 0.2F, vec3(0, 0, 0)).y < -0.05F);
    assert_near(lmb_pose_joint(swing.pose, 1).rotation.z, 0, 0);
    take_down(&swing);
    lmb_model_destroy(rod);
}

static void a_move_in_a_pause_is_felt_in_the_next_frame(void **state) {
    lmb_vec3 tips[2];
    for (int pauses = 0; pauses < 2; pauses++) {
        pendulum swing;
        hang(&swing, *state, (lmb_spring_chain){.joint_name = "0"}, NULL);
        if (pauses) {
            tip_after(&swing, 0, vec3(0, 0.3F, 0));
        }
        tips[pauses] = tip_after(&swing, 0.05F, vec3(0, 0.3F, 0));
        take_down(&swing);
    }
    assert_vec3_near(tips[1], tips[0], 1e-6);
}

/* Under gravity the tip would sag by 0.076 m, and a ball holds it at 0.05 m. */
static const lmb_spring_chain SAGGING = {"0", 2, 1, .gravity = {0, -12, 0}};
static const lmb_collider BALL = {"0", {1, -0.3F, 0}, {1, -0.3F, 0}, 0.25F};

static float sag_among(const lmb_model *rod, const lmb_collider *colliders, int count) {
    const lmb_springs_desc desc = {&SAGGING, 1, colliders, .collider_count = count};
    pendulum swing = {lmb_springs_create(rod, &desc, NULL), lmb_pose_create(rod, NULL, NULL), {0}};
    float sag = 0;
    for (int frame = 0; frame < 6; frame++) {
        sag = -tip_after(&swing, 0.2F, vec3(0, 0, 0)).y;
    }
    take_down(&swing);
    return sag;
}

/* The others are capsules that point at the tip, and end short of it. */
static void any_one_of_64_colliders_holds_a_chain_up(void **state) {
    static const int holders[] = {0, 31, 32, 63, -1};
    for (int i = 0; i < LMB_COUNT_OF(holders); i++) {
        lmb_collider colliders[LMB_MAX_COLLIDERS];
        for (int k = 0; k < LMB_MAX_COLLIDERS; k++) {
            colliders[k] =
                k == holders[i] ? BALL : (lmb_collider){"0", {1, -0.3F, -2}, {1, -0.3F, -1}, 0.25F};
        }
        assert_near(sag_among(*state, colliders, LMB_MAX_COLLIDERS), holders[i] < 0 ? 0.076 : 0.05,
                    1e-3);
    }
}

static lmb_spring_record sagging_record(int joint, int centre) {
    return (lmb_spring_record){joint,          joint + 1,    .centre = centre,
                               .frequency = 2, .damping = 1, .gravity = SAGGING.gravity};
}

/* The model jumps a metre in every frame, which its chain and its colliders must not feel. */
static void a_stored_chain_meets_only_its_own_colliders_and_they_go_with_its_centre(void **state) {
    const lmb_model *rod = *state;
    lmb_collider_record colliders[33];
    for (int i = 0; i < LMB_COUNT_OF(colliders); i++) {
        colliders[i] = (lmb_collider_record){0, BALL.from, BALL.to, i == 32 ? BALL.radius : 0.29F};
    }
    lmb_spring_record spring = sagging_record(0, 0);
    spring.colliders[1] = 1;
    const lmb_spring_records records = {&spring, colliders, 1, LMB_COUNT_OF(colliders)};
    pendulum swing = {lmb_springs_from_records(&rod->skeleton, &records, NULL, NULL),
                      lmb_pose_create(rod, NULL, NULL),
                      {0}};
    for (int frame = 0; frame < 6; frame++) {
        const float y = tip_after(&swing, 0.2F, vec3(0, (float)-frame, 0)).y + (float)frame;
        assert_near(y, frame == 0 ? 0 : -0.05, 1e-3);
    }
    take_down(&swing);
}

/* A chain has up to 64 joints, with 9 floats for each, and 12 more if it has a centre. */
static void a_longer_run_of_stored_springs_is_two_chains_with_a_state_each(void **state) {
    (void)state;
    lmb_model *rod = make_rod(66);
    lmb_spring_record list[65];
    for (int i = 0; i < LMB_COUNT_OF(list); i++) {
        list[i] = sagging_record(i, i < 63 ? -1 : 0);
        list[i].gravity = i < 63 ? LMB_VEC3_ZERO : list[i].gravity;
    }
    const lmb_spring_records records = {list, &(lmb_collider_record){0}, LMB_COUNT_OF(list), 1};
    lmb_springs *springs = lmb_springs_from_records(&rod->skeleton, &records, NULL, NULL);
    const int floats = 1 + 6 + 9 * 64 + 9 * 3 + 12;
    assert_int_equal(lmb_springs_state_floats(springs), floats);
    float *own = calloc((size_t)floats, sizeof *own);
    lmb_pose *pose = lmb_pose_create(rod, NULL, NULL);
    for (int frame = 0; frame < 6; frame++) {
        lmb_pose_reset(pose);
        assert_true(lmb_springs_apply(springs, pose, (lmb_movement){0}, own, 0.2F));
    }
    assert_vec3_near(joint_position(pose, 63), vec3(63, 0, 0), 1e-4);
    assert_near(joint_position(pose, 64).y, -0.076, 1e-3);
    free(own);
    lmb_pose_destroy(pose);
    lmb_springs_destroy(springs);
    lmb_model_destroy(rod);
}

static void a_centre_that_is_scaled_to_nothing_carries_nothing(void **state) {
    const lmb_model *rod = *state;
    const lmb_spring_record spring = sagging_record(0, 1);
    const lmb_spring_records records = {&spring, &(lmb_collider_record){0}, 1, 0};
    pendulum swing = {lmb_springs_from_records(&rod->skeleton, &records, NULL, NULL),
                      lmb_pose_create(rod, NULL, NULL),
                      {0}};
    for (int frame = 0; frame < 16; frame++) {
        lmb_pose_reset(swing.pose);
        set_scale(swing.pose, 1, LMB_VEC3_ZERO);
        assert_true(
            lmb_springs_apply(swing.springs, swing.pose, (lmb_movement){0}, swing.state, 0.05F));
    }
    assert_near(joint_position(swing.pose, 1).y, -0.076, 1e-3);
    take_down(&swing);
}

static int set_up(void **state) {
    *state = make_rod(2);
    return 0;
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_small_swing_is_a_damped_oscillation),
        cmocka_unit_test(a_pause_holds_it_and_a_stall_or_a_spoilt_state_starts_it_again),
        cmocka_unit_test(a_tip_rests_on_a_capsule),
        cmocka_unit_test(chains_and_colliders_keep_to_their_limits),
        cmocka_unit_test(wrong_arguments_and_lack_of_memory_are_survived),
        cmocka_unit_test(a_chain_swings_alike_wherever_it_starts),
        cmocka_unit_test(the_order_of_chains_does_not_matter),
        cmocka_unit_test(a_helper_in_a_chain_is_not_rotated),
        cmocka_unit_test(a_move_in_a_pause_is_felt_in_the_next_frame),
        cmocka_unit_test(any_one_of_64_colliders_holds_a_chain_up),
        cmocka_unit_test(a_stored_chain_meets_only_its_own_colliders_and_they_go_with_its_centre),
        cmocka_unit_test(a_longer_run_of_stored_springs_is_two_chains_with_a_state_each),
        cmocka_unit_test(a_centre_that_is_scaled_to_nothing_carries_nothing),
    };
    return cmocka_run_group_tests(tests, set_up, destroy_model);
}
