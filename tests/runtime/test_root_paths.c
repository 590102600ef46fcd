/* What counts as a clip's root motion, on both sides of each threshold. The hips are 1 m high. */
#include "anim/creature.h"
#include "runtime/rig.h"

enum {
    KEYS = 53
};

/* How a joint moves in a second: steadily, and by a sine that ends where it starts. */
typedef struct motion {
    float travel, radians, drop;
    float sway, swing_radians;
} motion;

typedef struct scene {
    motion top, hips, leg;
    float top_height; /* it is a floor bone at 0 */
    int node_count;   /* between it and the hips */
    const char *root_joint_name;
} scene;

static int add_moving_joint(lmb_source *source, const char *name, int parent, float height,
                            motion how) {
    lmb_source_joint *joint = lmb_source_add_joint(source, name);
    joint->parent = parent;
    joint->rest.translation.y = height;
    float times[KEYS];
    lmb_vec3 places[KEYS];
    lmb_quat rotations[KEYS];
    for (int i = 0; i < KEYS; i++) {
        const float t = times[i] = (float)i / (KEYS - 1);
        const float wave = sinf(2 * LMB_PI * t);
        places[i] = vec3(how.sway * wave, height - how.drop * t, how.travel * t);
        rotations[i] =
            lmb_quat_from_axis_angle(vec3(0, 1, 0), how.radians * t + how.swing_radians * wave);
    }
    const int index = source->joint_count - 1;
    add_keys(
        source, source->clips, index,
        (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, KEYS, times, &places->x});
    add_keys(
        source, source->clips, index,
        (lmb_curve){LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_LINEAR, KEYS, times, &rotations->x});
    return index;
}

/* The root is the highest bone that has any. */
static void add_skin(lmb_source *source, int joint) {
    static const lmb_vec3 corners[] = {{0, 0, 0}, {0.1F, 0, 0}, {0, 0.1F, 0}};
    static const uint32_t indices[] = {0, 1, 2};
    static const lmb_part part = {-1, 0, 3};
    *lmb_source_add_mesh(source, "") = (lmb_source_mesh){
        "belt",          joint,         3, corners, .index_count = 3, .indices = indices,
        .part_count = 1, .parts = &part};
}

static lmb_model *make_model(scene plan) {
    lmb_source source = lmb_source_make("walker", NULL, NULL);
    lmb_source_add_clip(&source, "move")->seconds = 1;
    int parent = add_moving_joint(&source, "root", -1, plan.top_height, plan.top);
    for (int i = 0; i < plan.node_count; i++) {
        parent = add_moving_joint(&source, "node", parent, 0, (motion){0});
        source.joints[parent].kind = LMB_JOINT_NODE;
    }
    const int hips = add_moving_joint(&source, "hips", parent, 1 - plan.top_height, plan.hips);
    add_moving_joint(&source, "spine", hips, 0.3F, (motion){0});
    const int leg = add_moving_joint(&source, "leg", hips, -0.5F, plan.leg);
    add_moving_joint(&source, "foot", leg, -0.5F, (motion){.radians = 1});
    add_skin(&source, hips);
    lmb_model *model = cook_rig(&source, 1e-5F);
    lmb_source_release(&source);
    return model;
}

/* The movement, applied to the pose that is left, must give the pose of the clip. */
static lmb_movement movement_after(scene plan, float seconds) {
    lmb_model *model = make_model(plan);
    const lmb_player_desc desc = {.root_mode = LMB_ROOT_TRAVEL_AND_TURN,
                                  .root_joint_name = plan.root_joint_name};
    lmb_player *player = lmb_player_create(model, &desc, NULL);
    assert_true(lmb_player_play(player, lmb_model_clip(model, 0),
                                &(lmb_play_desc){.wrap = LMB_WRAP_CLAMP}));
    assert_true(lmb_player_update(player, seconds));
    const lmb_movement movement = lmb_player_movement(player);
    const int foot = lmb_model_find_joint(model, "foot");
    const lmb_movement held = {joint_position(lmb_player_pose(player), foot), 0};
    lmb_pose *saved = sampled(model, lmb_model_clip(model, 0), seconds);
    assert_vec3_near(lmb_movement_then(movement, held).translation, joint_position(saved, foot),
                     1e-3);
    lmb_pose_destroy(saved);
    lmb_player_destroy(player);
    lmb_model_destroy(model);
    return movement;
}

#define assert_moves(seconds, x, z, radians, ...)                                                  \
    assert_movement_near(movement_after((scene){__VA_ARGS__}, seconds),                            \
                         ((lmb_movement){{x, 0, z}, radians}), 1e-3)

static void a_floor_bone_that_moves_is_followed(void **state) {
    (void)state;
    assert_moves(1, 0, 0.07F, 0, .top.travel = 0.07F, .hips.travel = 1);
    assert_moves(1, 0, 1.05F, 0, .top.travel = 0.05F, .hips.travel = 1);
    assert_moves(1, 0, 0, 0.5F, .top.radians = 0.5F, .hips.travel = 1);
    assert_moves(1, 0, 0.1F, 0, .top.travel = 0.1F, .hips.travel = 1, .top_height = 0.04F,
                 .node_count = 2);
    assert_moves(1, 0, 1.1F, 0, .top.travel = 0.1F, .hips.travel = 1, .top_height = 0.06F);
    assert_moves(1, 0, 1.1F, 0, .top.travel = 0.1F, .hips.travel = 1, .root_joint_name = "hips");
}

static void hips_leave_a_still_floor_bone_only_on_a_journey(void **state) {
    (void)state;
    assert_moves(1, 0, 0, 0, .hips.travel = 0.14F);
    assert_moves(1, 0, 0.16F, 0, .hips.travel = 0.16F);
    assert_moves(1, 0, 0, 0, .hips.radians = 0.33F);
    assert_moves(1, 0, 0, 0.37F, .hips.radians = 0.37F);
    /* Sitting down, or ending in another posture, is no journey unless it goes far. */
    assert_moves(1, 0, 1, 0, .hips = {.travel = 1, .drop = 0.14F});
    assert_moves(1, 0, 0, 0, .hips = {.travel = 1.4F, .drop = 0.16F});
    assert_moves(1, 0, 1.6F, 0, .hips = {.travel = 1.6F, .drop = 0.16F});
    assert_moves(1, 0, 1, 0, .hips.travel = 1, .leg.radians = 0.08F);
    assert_moves(1, 0, 0, 0, .hips.travel = 1, .leg.radians = 0.1F);
}

#define HIPS_ARE_ROOT .root_joint_name = "hips"

static void a_sway_on_the_spot_stays_in_the_pose(void **state) {
    (void)state;
    assert_moves(0.25F, 0, 0, 0, .hips = {.travel = 0.02F, .sway = 0.28F}, HIPS_ARE_ROOT);
    assert_moves(0.25F, 0.32F, 0, 0, .hips.sway = 0.32F, HIPS_ARE_ROOT);
    assert_moves(0.25F, 0.28F, 0.01F, 0, .hips = {.travel = 0.04F, .sway = 0.28F}, HIPS_ARE_ROOT);
}

static void a_swing_stays_in_the_pose_and_the_turn_is_spread_evenly(void **state) {
    (void)state;
    assert_moves(0.25F, 0, 1, 0.1F, .hips = {4, 0.4F, .swing_radians = 0.55F}, HIPS_ARE_ROOT);
    assert_moves(0.25F, 0, 1, 0.75F, .hips = {4, 0.4F, .swing_radians = 0.65F}, HIPS_ARE_ROOT);
    assert_moves(0.25F, 0, 0, 0, .hips.swing_radians = 1.5F, HIPS_ARE_ROOT);
    assert_moves(0.25F, 0, 0, 1.7F, .hips.swing_radians = 1.7F, HIPS_ARE_ROOT);
    /* One that never turns back is no swing, and a tiny turn is none. */
    assert_moves(0.25F, 0, 0, 0.6F, .hips = {.radians = 2, .swing_radians = 0.1F}, HIPS_ARE_ROOT);
    assert_moves(1, 0, 0, 0, .hips.radians = 0.015F, HIPS_ARE_ROOT);
    assert_moves(1, 0, 0, 0.025F, .hips.radians = 0.025F, HIPS_ARE_ROOT);
}

static void the_root_is_carried_by_whatever_moves_above_it(void **state) {
    (void)state;
    assert_moves(0.5F, 0, 1, 0.5F, .top = {.travel = 2, .radians = 1}, .node_count = 12,
                 HIPS_ARE_ROOT);
    assert_moves(0.25F, 0, 1, 0, .top = {4, .swing_radians = 0.3F}, .top_height = 1, HIPS_ARE_ROOT);
    assert_moves(0.25F, 0, 1, 0.1F, .top = {4, .swing_radians = 0.3F}, .hips.radians = 0.4F,
                 .top_height = 1, HIPS_ARE_ROOT);
    assert_moves(0.25F, 0, 1, 0, .top = {4, .swing_radians = 1}, .hips.swing_radians = -0.8F,
                 .top_height = 1, HIPS_ARE_ROOT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_floor_bone_that_moves_is_followed),
        cmocka_unit_test(hips_leave_a_still_floor_bone_only_on_a_journey),
        cmocka_unit_test(a_sway_on_the_spot_stays_in_the_pose),
        cmocka_unit_test(a_swing_stays_in_the_pose_and_the_turn_is_spread_evenly),
        cmocka_unit_test(the_root_is_carried_by_whatever_moves_above_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
