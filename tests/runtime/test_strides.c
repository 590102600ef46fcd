/* Which joint carries a rig, and which joints its stride is measured from. */
#include "anim/foot_paths.h"
#include "model/model.h"
#include "runtime/outline.h"

static void the_root_is_above_the_skinned_bones_or_else_the_next_best(void **state) {
    (void)state;
    static const struct {
        const char *parents, *kinds;
        int root;
    } cases[] = {{"-011", "bbBB", 1}, {"-00", "bBB", 0},   {"-01", "Bbb", 0},
                 {"-01", "bbB", 2},   {"-01", "NbB", 2},   {"-011", "Nnbb", 1},
                 {"-01", "bNb", 0},   {"-01", "nNb", 2},   {"-01", "nNn", 1},
                 {"-01", "nnn", 0},   {"-0-2", "bBbB", 1}, {"-0110", "bbBBb", 1}};
    for (int i = 0; i < LMB_COUNT_OF(cases); i++) {
        lmb_model *model = cook_outline(outline("abcde", cases[i].parents, cases[i].kinds));
        assert_int_equal(lmb_model_find_root(model), cases[i].root);
        lmb_model_destroy(model);
    }
}

/* The hips carry a head, 2 m above the floor, and a sole on it. So a leg counts as 1 m long. */
enum {
    HIPS = 1,
    HEAD,
    SOLE,
    OTHER,
    JOINTS,
    KEYS = 21
};

/* The sole slides back at 2 m/s, and the other joint at 1 m/s. The ground's speed is the median of
 * what is down, so it is the other's if that counts as a sole too. */
typedef struct walker {
    const char *parents, *kinds;
    float other_height;
    float floor, travel;
    float lift;     /* of the sole, except from 60% to 90% of the clip */
    float scale;    /* of all heights, less 1 */
    float slowdown; /* of all speeds, less 1 */
    bool has_foot;  /* the model says that the sole is its ankle */
} walker;

static lmb_vec3 place_of(const walker *plan, int joint, int key) {
    const float lift = key >= 12 && key <= 18 ? 0 : plan->lift;
    const float heights[JOINTS] = {0, 1, 2, lift, plan->other_height};
    const float speeds[JOINTS] = {0, 0, 0, -2, -1};
    const float seconds = (float)key / 10;
    return joint == 0 ? vec3(0, 0, 0)
                      : vec3(0, plan->floor + heights[joint] * (1 + plan->scale),
                             (plan->travel + speeds[joint] / (1 + plan->slowdown)) * seconds);
}

static lmb_model *make_walker(const walker *plan) {
    lmb_source source = outline("abcde", plan->parents, plan->kinds);
    source.joints[0].rest.translation.y = 0;
    lmb_source_add_clip(&source, "slide")->seconds = 2;
    for (int joint = HIPS; joint < JOINTS; joint++) {
        float times[KEYS];
        lmb_vec3 places[KEYS];
        for (int key = 0; key < KEYS; key++) {
            times[key] = (float)key / 10;
            places[key] = lmb_vec3_sub(place_of(plan, joint, key),
                                       place_of(plan, source.joints[joint].parent, key));
        }
        add_keys(&source, source.clips, joint,
                 (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, KEYS, times,
                             &places->x});
    }
    return cook_outline(source);
}

static float speed_of(walker plan) {
    static const lmb_foot_record foot = {SOLE, LMB_NO_JOINT, 0, 0};
    lmb_model *model = make_walker(&plan);
    model->sections.feet = &foot;
    model->sections.counts.feet = plan.has_foot;
    lmb_stride stride;
    assert_true(lmb_stride_measure(model, lmb_model_clip(model, 0), &stride, NULL, NULL));
    assert_vec3_near(stride.direction, vec3(0, 0, 1), 1e-3);
    lmb_model_destroy(model);
    return stride.metres_per_second;
}

#define assert_speed(speed, ...) assert_near(speed_of((walker){__VA_ARGS__}), speed, 2e-3)
#define BARE .parents = "-0111", .kinds = "nbbbb"

static void soles_are_the_joints_that_come_near_the_floor_wherever_that_is(void **state) {
    (void)state;
    assert_speed(1, BARE, .other_height = 0.11F, .floor = 5);
    assert_speed(2, BARE, .other_height = 0.13F, .floor = 5);
    assert_speed(1, BARE, .other_height = 0.11F, .floor = -5, .scale = 2);
    assert_speed(2, BARE, .other_height = 0.13F, .scale = -0.75F);
    assert_speed(2, BARE, .other_height = 0.13F, .lift = 0.5F, .travel = 0.75F);
    /* The sole is down for less of the time than the other, so it is outvoted. */
    assert_speed(1, BARE, .other_height = 0.11F, .lift = 0.5F, .floor = 1);
}

static void a_sole_is_below_the_root_and_has_skin_if_anything_does(void **state) {
    (void)state;
    assert_speed(2, .parents = "-0110", .kinds = "nbbbn");
    assert_speed(2, .parents = "-0111", .kinds = "nBbBb");
    assert_speed(1, .parents = "-0111", .kinds = "nBbBB");
}

static void a_model_that_knows_its_feet_uses_them_and_their_toes(void **state) {
    (void)state;
    assert_speed(2, BARE, .has_foot = true);
    assert_speed(1, .parents = "-0113", .kinds = "nbbbb", .has_foot = true);
    assert_speed(1, .parents = "-0113", .kinds = "nBbbB", .has_foot = true);
    assert_speed(2, .parents = "-0113", .kinds = "nBbbb", .has_foot = true);
}

/* A prop that is high above the body makes its legs no longer. */
static void a_creep_of_under_a_25th_of_a_leg_a_second_is_a_stand(void **state) {
    (void)state;
    assert_speed(2.0 / 45, .parents = "-0110", .kinds = "nbbbn", .other_height = 9, .slowdown = 44);
    assert_speed(0, .parents = "-0110", .kinds = "nbbbn", .other_height = 9, .slowdown = 54);
}

/* The body travels at just the speed that leaves the other joint still. */
static void a_heel_is_traced_closely_while_its_toes_stand(void **state) {
    (void)state;
    enum {
        SAMPLES = 101
    };
    lmb_model *model = make_walker(&(walker){BARE, .travel = 1, .lift = 0.5F});
    const lmb_clip *clip = lmb_model_clip(model, 0);
    const lmb_foot_record foot = {SOLE, OTHER, 0, 0};
    lmb_matrix matrices[JOINTS];
    const lmb_foot_tracer tracer = {
        &foot, 1, LMB_QUAT_IDENTITY, 1, lmb_pose_create(model, NULL, NULL), matrices};
    lmb_vec3 points[2 * SAMPLES];
    lmb_trace_feet(&tracer, clip, SAMPLES, points);
    for (int i = 0; i < SAMPLES; i++) {
        assert_true(lmb_pose_sample(tracer.pose, clip, (float)i / 50, LMB_WRAP_CLAMP));
        const lmb_matrix heel = lmb_pose_joint_matrix(tracer.pose, SOLE);
        assert_vec3_near(points[2 * i], lmb_matrix_column(&heel, 3), 1e-4);
    }
    lmb_pose_destroy(tracer.pose);
    lmb_model_destroy(model);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_root_is_above_the_skinned_bones_or_else_the_next_best),
        cmocka_unit_test(soles_are_the_joints_that_come_near_the_floor_wherever_that_is),
        cmocka_unit_test(a_sole_is_below_the_root_and_has_skin_if_anything_does),
        cmocka_unit_test(a_model_that_knows_its_feet_uses_them_and_their_toes),
        cmocka_unit_test(a_creep_of_under_a_25th_of_a_leg_a_second_is_a_stand),
        cmocka_unit_test(a_heel_is_traced_closely_while_its_toes_stand),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
