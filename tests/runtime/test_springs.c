/* A spring against the damped oscillator's closed form, and what lmb_springs_create() refuses. */
#include "anim/creature.h"
#include "runtime/rig.h"

#include <stdio.h>

enum {
    MOST_FLOATS = 1024
};

/* Joints "0", "1" and so on, each 1 m along +X from the last. */
static lmb_model *make_rod(int joint_count) {
    lmb_source source = lmb_source_make("rod", NULL, NULL);
    for (int i = 0; i < joint_count; i++) {
        char name[16];
        const int length = snprintf(name, sizeof name, "%d", i);
        lmb_source_joint *joint =
            lmb_source_add_joint(&source, lmb_arena_string(&source.arena, name, (size_t)length));
        joint->parent = i - 1;
        joint->rest.translation.x = i > 0 ? 1 : 0;
    }
    lmb_model *model = cook_rig(&source, 0);
    lmb_source_release(&source);
    return model;
}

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
    check_desc(rod, (lmb_springs_desc){twice, .chain_count = 2}, "chain 1 has joints that earlier");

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
    const char *counts = "1 to 4096 chains and up to 64 colliders";
    check_desc(rod, (lmb_springs_desc){twice, 1, many, .collider_count = 65}, counts);
    check_desc(rod, (lmb_springs_desc){twice, 1, many, .collider_count = -1}, counts);
    check_desc(rod, (lmb_springs_desc){twice, 1, NULL, .collider_count = 1}, counts);
    check_desc(rod, (lmb_springs_desc){NULL, 0, many, .collider_count = 1}, counts);
    check_desc(rod, (lmb_springs_desc){NULL, .chain_count = 1}, counts);
    check_desc(rod, (lmb_springs_desc){twice, .chain_count = 0}, counts);
    check_desc(rod, (lmb_springs_desc){twice, .chain_count = 4097}, counts);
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
    };
    return cmocka_run_group_tests(tests, set_up, destroy_model);
}
