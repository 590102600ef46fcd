/* Contacts hold on a body of other proportions, and joints with no role go along. */
#include "humanoid/retargeting.h"

#include "source/repair.h"
#include "source/retarget/foot_lock.h"

static const lmb_vec3 X = {1, 0, 0};
static const lmb_vec3 Y = {0, 1, 0};
static const float degree = LMB_PI / 180;

typedef struct pair {
    lmb_source from, to;
} pair;

static int make_pair(void **state) {
    static pair both;
    both = (pair){make_mannequin(), make_mannequin()};
    *state = &both;
    return 0;
}

static int release_pair(void **state) {
    pair *both = *state;
    lmb_source_release(&both->from);
    lmb_source_release(&both->to);
    return 0;
}

static void stretch(lmb_source *source, const char *left, const char *right, lmb_vec3 factors) {
    const char *const names[2] = {left, right};
    for (int side = 0; side < 2; side++) {
        lmb_vec3 *offset = &source->joints[joint_named(source, names[side])].rest.translation;
        *offset = lmb_vec3_mul(*offset, factors);
    }
}

static void put_on_floor(posed_figure *figure) {
    move_joint(figure, "Hips", vec3(0, -skin_bounds(figure).min.y, 0));
}

static posed_figure retarget_pose(pair *both, const posed_figure *pose) {
    add_posed_clip(&both->from, "pose", pose, 1);
    const lmb_source_clip clip = retarget(&both->from, "pose", &both->to);
    return pose_figure(&both->to, &clip, 0);
}

/* The head is 60 cm deep, so lying flat on it would hold the hips 20 cm too high. */
static void a_big_head_props_up_one_who_lies_down(void **state) {
    pair *both = *state;
    both->to.joints[joint_named(&both->to, "Head")].rest.scale = vec3(3, 3, 3);
    stretch(&both->to, "LeftArm", "RightArm", vec3(1.2F, 1, 1));
    posed_figure lying = pose_figure(&both->from, NULL, 0);
    rotate_joint(&lying, "Hips", X, -90);
    put_on_floor(&lying);
    const posed_figure result = retarget_pose(both, &lying);
    assert_near(skin_bounds(&result).min.y, 0, 0.012);
    assert_near(joint_position(&result, "Hips").y, joint_position(&lying, "Hips").y, 0.05);
    assert_near(joint_position(&result, "LeftFoot").y, joint_position(&lying, "LeftFoot").y, 0.02);
}

static void no_pose_sinks_or_floats(void **state) {
    pair *both = *state;
    both->to.joints[joint_named(&both->to, "Head")].rest.scale = vec3(2, 2, 2);
    stretch(&both->to, "LeftLeg", "RightLeg", vec3(1, 0.6F, 1));
    both->to.joints[0].rest.translation.y -= 0.4F * 0.43F;
    stretch(&both->to, "LeftForeArm", "RightForeArm", vec3(1.5F, 1, 1));
    test_random random = {1};
    for (int round = 0; round < 12; round++) {
        posed_figure pose =
            pose_figure(&both->from, &both->from.clips[round % 4], random_float(&random, 0, 0.7F));
        rotate_joint(&pose, "Hips", lmb_vec3_normalize(random_vec3(&random, -1, 1), X),
                     random_float(&random, 0, 180));
        put_on_floor(&pose);
        both->from.clip_count = 4;
        const posed_figure result = retarget_pose(both, &pose);
        assert_near(skin_bounds(&result).min.y, 0, 0.012);
    }
}

/* It pivots on its left ankle, which hips twice as wide would drag round a circle of 9 cm. */
static void a_planted_foot_stays_while_the_hips_turn(void **state) {
    enum {
        KEYS = 31
    };
    static posed_figure poses[KEYS];
    pair *both = *state;
    stretch(&both->to, "LeftUpLeg", "RightUpLeg", vec3(2, 1, 1));
    const posed_figure rest = pose_figure(&both->from, NULL, 0);
    for (int key = 0; key < KEYS; key++) {
        poses[key] = rest;
        rotate_joint(&poses[key], "RightLeg", X, 80);
        rotate_joint(&poses[key], "Hips", Y, 3 * (float)key);
        rotate_joint(&poses[key], "LeftFoot", Y, -3 * (float)key);
        move_joint(&poses[key], "Hips",
                   lmb_vec3_sub(joint_position(&rest, "LeftFoot"),
                                joint_position(&poses[key], "LeftFoot")));
    }
    add_posed_clip(&both->from, "pivot", poses, KEYS);
    const lmb_source_clip clip = retarget(&both->from, "pivot", &both->to);
    const posed_figure first = pose_figure(&both->to, &clip, 0);
    for (int key = 1; key < KEYS; key++) {
        const posed_figure later = pose_figure(&both->to, &clip, (float)key / 30);
        assert_vec3_near(joint_position(&later, "LeftFoot"), joint_position(&first, "LeftFoot"),
                         0.002);
    }
    assert_near(clip.quality.slides, 0, 0.002);
}

static void hands_that_meet_still_meet(void **state) {
    pair *both = *state;
    stretch(&both->to, "LeftArm", "RightArm", vec3(2, 1, 1));
    posed_figure clap = pose_figure(&both->from, NULL, 0);
    rotate_joint(&clap, "LeftArm", Y, -80);
    rotate_joint(&clap, "RightArm", Y, 80);
    rotate_joint(&clap, "LeftForeArm", Y, -45);
    rotate_joint(&clap, "RightForeArm", Y, 45);
    const lmb_vec3 gap = lmb_vec3_sub(joint_position(&clap, "LeftHandMiddle1"),
                                      joint_position(&clap, "RightHandMiddle1"));
    assert_near(lmb_vec3_length(gap), 0, 0.1);
    const posed_figure result = retarget_pose(both, &clap);
    assert_vec3_near(lmb_vec3_sub(joint_position(&result, "LeftHandMiddle1"),
                                  joint_position(&result, "RightHandMiddle1")),
                     gap, 0.005);
}

/* A press-up, on arms that are 16 cm shorter, and then as much longer. */
static void hands_on_the_floor_stay_on_it(void **state) {
    pair *both = *state;
    posed_figure plank = pose_figure(&both->from, NULL, 0);
    for (int side = 0; side < 2; side++) {
        rotate_joint(&plank, side ? "RightArm" : "LeftArm", Y, side ? 90 : -90);
    }
    for (int degrees = 45;
         joint_position(&plank, "LeftHandMiddle4").y > joint_position(&plank, "LeftToe_End").y;
         degrees++) {
        rotate_joint(&plank, "Hips", X, (float)degrees);
    }
    put_on_floor(&plank);
    for (int round = 0; round < 2; round++) {
        const lmb_vec3 factors = {round ? 1.3F / 0.7F : 0.7F, 1, 1};
        stretch(&both->to, "LeftForeArm", "RightForeArm", factors);
        stretch(&both->to, "LeftHand", "RightHand", factors);
        both->from.clip_count = 4;
        const posed_figure result = retarget_pose(both, &plank);
        assert_near(joint_position(&result, "LeftHandMiddle4").y,
                    joint_position(&plank, "LeftHandMiddle4").y, 0.015);
        assert_near(joint_position(&result, "RightToe_End").y,
                    joint_position(&plank, "RightToe_End").y, 0.015);
    }
}

static void twist_joints_share_the_twist(void **state) {
    pair *both = *state;
    add_bone(&both->to, "lowerarm_twist_01_l", "LeftForeArm", vec3(0.26F * 0.75F, 0, 0));
    add_bone(&both->to, "upperarm_twist_01_l", "LeftArm", vec3(0.285F * 0.25F, 0, 0));
    assert_true(lmb_source_repair(&both->to));
    posed_figure pose = pose_figure(&both->from, NULL, 0);
    rotate_joint(&pose, "LeftArm", X, 40);
    rotate_joint(&pose, "LeftHand", X, -80);
    const posed_figure result = retarget_pose(both, &pose);
    assert_near(lmb_quat_angle(joint_rotation(&result, "upperarm_twist_01_l"),
                               lmb_quat_from_axis_angle(X, 10 * degree)),
                0, 1e-3);
    assert_near(lmb_quat_angle(joint_rotation(&result, "lowerarm_twist_01_l"),
                               lmb_quat_from_axis_angle(X, -20 * degree)),
                0, 1e-3);
}

static void a_tail_and_a_namesake_are_carried_over(void **state) {
    pair *both = *state;
    add_bone(&both->from, "tail_1", "Hips", vec3(0, 0, -0.1F));
    add_bone(&both->from, "tail_2", "tail_1", vec3(0, 0, -0.3F));
    add_bone(&both->from, "antenna", "Head", vec3(0, 0.2F, 0));
    add_bone(&both->to, "TailBase", "Hips", vec3(0, 0, -0.1F));
    add_bone(&both->to, "TailMid", "TailBase", vec3(0, 0, -0.2F));
    add_bone(&both->to, "TailEnd", "TailMid", vec3(0, 0, -0.2F));
    add_bone(&both->to, "antenna", "Head", vec3(0, 0.2F, 0));
    assert_true(lmb_source_repair(&both->from) && lmb_source_repair(&both->to));
    posed_figure pose = pose_figure(&both->from, NULL, 0);
    rotate_joint(&pose, "tail_1", Y, 20);
    rotate_joint(&pose, "tail_2", Y, 30);
    rotate_joint(&pose, "antenna", X, 25);
    const posed_figure result = retarget_pose(both, &pose);
    static const char *const tail[] = {"TailBase", "TailMid", "TailEnd"};
    for (int i = 0; i < 3; i++) {
        const lmb_quat expected = lmb_quat_from_axis_angle(Y, (20 + 15 * (float)i) * degree);
        assert_near(lmb_quat_angle(joint_rotation(&result, tail[i]), expected), 0, 2e-3);
    }
    assert_near(
        lmb_quat_angle(joint_rotation(&result, "antenna"), joint_rotation(&pose, "antenna")), 0,
        1e-3);
}

/* A bone with a mesh of its own follows another through a run, as if it hung from it. */
static void check_carried(pair *both, const char *parent, lmb_vec3 translation,
                          const char *carrier) {
    static const lmb_vec3 corners[] = {{0, 0, 0}, {0, -0.1F, 0}, {0, 0, 0.05F}};
    static const uint32_t indices[] = {0, 1, 2};
    lmb_source *to = &both->to;
    const int thing = add_bone(to, "thing", parent, translation);
    lmb_source_mesh *mesh = lmb_source_add_mesh(to, "thing");
    assert_non_null(mesh);
    *mesh = (lmb_source_mesh){"thing", thing, 3, corners, .index_count = 3, .indices = indices};
    const posed_figure rest = pose_figure(to, NULL, 0);
    const lmb_vec3 offset =
        lmb_vec3_sub(joint_position(&rest, "thing"), joint_position(&rest, carrier));
    const lmb_source_clip clip = retarget(&both->from, "run", to);
    const posed_figure result = pose_figure(to, &clip, 0.2F);
    assert_vec3_near(joint_position(&result, "thing"),
                     lmb_matrix_point(&result.model_from_joint[joint_named(to, carrier)], offset),
                     1e-4);
    assert_near(lmb_quat_angle(joint_rotation(&result, "thing"), joint_rotation(&result, carrier)),
                0, 1e-3);
}

static void a_sword_beside_the_hips_goes_with_them(void **state) {
    check_carried(*state, NULL, vec3(0.18F, 1, 0.05F), "Hips");
}

static void an_ik_target_with_skin_goes_with_its_hand(void **state) {
    check_carried(*state, "Hips", vec3(0.735F, 0.45F, -0.015F), "LeftHand");
}

/* At the minimum of the sum in foot_lock.c, its derivative by each lock is zero. */
static void the_foot_lock_is_the_least_squares_solution(void **state) {
    (void)state;
    enum {
        COUNT = 40
    };
    lmb_lock_step steps[COUNT];
    test_random random = {2};
    for (int i = 0; i < COUNT; i++) {
        steps[i] = (lmb_lock_step){random_vec3(&random, -0.01F, 0.01F),
                                   .contact = random_float(&random, 0, 0.6F)};
    }
    lmb_solve_foot_lock(steps, COUNT, 0.1F, false);
    double pull_before = 0;
    for (int i = 0; i < COUNT; i++) {
        const double pull =
            i + 1 < COUNT ? steps[i].weight *
                                (double)(steps[i + 1].lock.x - steps[i].lock.x + steps[i].slip.x)
                          : 0;
        assert_near((double)steps[i].lock.x - pull + pull_before, 0, 1e-5);
        pull_before = pull;
    }
    lmb_solve_foot_lock(steps, COUNT, 0.1F, true);
    assert_vec3_near(steps[COUNT - 1].lock, steps[0].lock, 1e-7);
}

int main(void) {
#define ON_PAIR(test) cmocka_unit_test_setup_teardown(test, make_pair, release_pair)
    const struct CMUnitTest tests[] = {
        ON_PAIR(a_big_head_props_up_one_who_lies_down),
        ON_PAIR(no_pose_sinks_or_floats),
        ON_PAIR(a_planted_foot_stays_while_the_hips_turn),
        ON_PAIR(hands_that_meet_still_meet),
        ON_PAIR(hands_on_the_floor_stay_on_it),
        ON_PAIR(twist_joints_share_the_twist),
        ON_PAIR(a_tail_and_a_namesake_are_carried_over),
        ON_PAIR(a_sword_beside_the_hips_goes_with_them),
        ON_PAIR(an_ik_target_with_skin_goes_with_its_hand),
        cmocka_unit_test(the_foot_lock_is_the_least_squares_solution),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
