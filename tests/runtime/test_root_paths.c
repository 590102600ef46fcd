/* What counts as a clip's root motion, on both sides of each threshold. The hips are 1 m high. */
#include "anim/creature.h"
#include "anim/root_path.h"
#include "model/model.h"
#include "runtime/outline.h"

enum {
    KEYS = 53
};

/* How a joint moves in a second: steadily, and by a sine that ends where it starts. */
typedef struct motion {
    float travel, radians, drop;
    float sway, swing_radians;
    float lunge;          /* out and back */
    float aside;          /* along X and Z, at rest too */
    float first_radians;  /* at rest too */
    float flinch_radians; /* at one key alone */
    int flinch_key;
} motion;

typedef struct scene {
    motion top, hips, leg;
    float top_height; /* it is a floor bone at 0 */
    int node_count;   /* between it and the hips */
    const char *root_joint_name;
    motion spine;
    float growth;  /* the scale of all below the top, less 1 */
    float seconds; /* if not 1 */
    lmb_looping looping;
} scene;

static int add_moving_joint(lmb_source *source, const char *name, int parent, float height,
                            motion how) {
    lmb_source_joint *joint = lmb_source_add_joint(source, name);
    joint->parent = parent;
    joint->rest.translation = vec3(how.aside, height, how.aside);
    joint->rest.rotation = lmb_quat_from_axis_angle(vec3(0, 1, 0), how.first_radians);
    float times[KEYS];
    lmb_vec3 places[KEYS];
    lmb_quat rotations[KEYS];
    for (int i = 0; i < KEYS; i++) {
        const float t = (float)i / (KEYS - 1);
        times[i] = t * source->clips->seconds;
        const float wave = sinf(2 * LMB_PI * t);
        places[i] = vec3(how.aside + how.sway * wave, height - how.drop * t,
                         how.aside + how.travel * t + how.lunge * sinf(LMB_PI * t));
        rotations[i] = lmb_quat_from_axis_angle(
            vec3(0, 1, 0), how.first_radians + how.radians * t + how.swing_radians * wave +
                               (i == how.flinch_key ? how.flinch_radians : 0));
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

static lmb_model *make_model(scene plan) {
    lmb_source source = lmb_source_make("walker", NULL, NULL);
    lmb_source_add_clip(&source, "move")->seconds = plan.seconds > 0 ? plan.seconds : 1;
    source.clips->looping = plan.looping;
    int parent = add_moving_joint(&source, "root", -1, plan.top_height, plan.top);
    source.joints[parent].rest.scale = lmb_vec3_scale(vec3(1, 1, 1), 1 + plan.growth);
    for (int i = 0; i < plan.node_count; i++) {
        parent = add_moving_joint(&source, "node", parent, 0, (motion){0});
        source.joints[parent].kind = LMB_JOINT_NODE;
    }
    const int hips = add_moving_joint(&source, "hips", parent, 1 - plan.top_height, plan.hips);
    add_moving_joint(&source, "spine", hips, 0.3F, plan.spine);
    const int leg = add_moving_joint(&source, "leg", hips, -0.5F, plan.leg);
    add_moving_joint(&source, "foot", leg, -0.5F, (motion){.radians = 1});
    add_skin(&source, hips); /* the root is the highest bone that has any */
    return cook_outline(source);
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
    assert_moves(1, 0, 1, 0, .hips.travel = 1, .top.aside = 1);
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

static void a_one_shot_that_travels_and_ends_in_mid_stride_does_not_turn(void **state) {
    (void)state;
#define ONE_SHOT .looping = LMB_LOOPING_ONCE, HIPS_ARE_ROOT
    assert_moves(1, 0, 1, 0, .hips = {1, .radians = 0.25F}, ONE_SHOT);
    assert_moves(1, 0, 1, 0.27F, .hips = {1, .radians = 0.27F}, ONE_SHOT);
    assert_moves(1, 0, 1, 0.25F, .hips = {1, .radians = 0.25F}, HIPS_ARE_ROOT);
    assert_moves(1, 0, 0, 0.25F, .hips.radians = 0.25F, ONE_SHOT);
    assert_moves(1, 0, 1, 0, .hips = {1, 0.1F, .swing_radians = 0.55F}, ONE_SHOT);
    assert_moves(1, 0, 1, 0.1F, .hips = {1, 0.1F, .swing_radians = 0.65F}, ONE_SHOT);
}

/* The headings of these add up to 1.4 and to 2.1 times the whole turn. */
static void a_swing_goes_half_as_far_again_as_the_turn(void **state) {
    (void)state;
    assert_moves(0.25F, 0, 0, 0.55F, .hips = {.radians = 1, .swing_radians = 0.3F}, HIPS_ARE_ROOT);
    assert_moves(0.25F, 0, 0, 0.125F, .hips = {.radians = 0.5F, .swing_radians = 0.25F},
                 HIPS_ARE_ROOT);
}

static void each_threshold_grows_with_the_rig_wherever_it_stands(void **state) {
    (void)state;
#define GIANT .growth = 1, .hips.aside = 1
    assert_moves(0.25F, 0, 0, 0, .hips.travel = 0.02F, .hips.sway = 0.28F, GIANT, HIPS_ARE_ROOT);
    assert_moves(0.25F, 0.16F, 0, 0, .hips.sway = 0.32F, .growth = -0.5F, HIPS_ARE_ROOT);
    assert_moves(1, 0, 0, 0, .hips.travel = 0.14F, GIANT);
    assert_moves(1, 0, 2, 0, .hips.travel = 1, .hips.drop = 0.14F, GIANT);
    assert_moves(1, 0, 0, 0, .hips.travel = 1.4F, .hips.drop = 0.16F, GIANT);
    assert_moves(1, 0, 2.1F, 0, .top.travel = 0.1F, .hips.travel = 1, GIANT);
    assert_moves(1, 0, 0.2F, 0, .top.travel = 0.2F, .hips.travel = 1, .top_height = 0.08F, GIANT);
}

static void a_journey_may_come_back_and_may_start_in_any_posture(void **state) {
    (void)state;
    assert_moves(0.5F, 0, 1.6F, 0, .hips.lunge = 1.6F);
    assert_moves(0.5F, 0, 0, 0, .hips.lunge = 1.4F);
    assert_moves(1, 0, 1, 0, .hips.travel = 1, .leg.first_radians = 1);
    assert_moves(2, 0, 0, 0, .hips.travel = 1, .spine.radians = 0.1F, .seconds = 2);
    assert_moves(1, 0, 0.05F, 0, .top.travel = 0.05F, .hips.travel = 1, .root_joint_name = "root");
}

/* A track that only holds the rest pose of its own file is not stored, but still turns the hips. */
static void
a_clip_of_another_file_is_turned_only_by_the_joints_that_it_has_tracks_for(void **state) {
    (void)state;
    static const float times[] = {0, 1};
    static const float places[] = {0, 1, 5, 0, 1, 6};
    lmb_model *own = cook_outline(outline("abc", "-01", "bbb"));
    lmb_pose *pose = lmb_pose_create(own, NULL, NULL);
    for (int i = 0; i < 4; i++) {
        const bool has_track = i % 2;
        lmb_source source = outline("abc", "-01", "bbb");
        lmb_source_add_clip(&source, "move")->seconds = 1;
        lmb_quat *rest = &source.joints[1].rest.rotation;
        *rest = lmb_quat_from_axis_angle(vec3(0, 1, 0), LMB_PI / 2);
        add_keys(&source, source.clips, 2,
                 (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, 2, times, places});
        if (i >= 2) { /* the top is held elsewhere, so it carries the rest */
            add_keys(
                &source, source.clips, 0,
                (lmb_curve){LMB_CHANNEL_TRANSLATION, LMB_INTERPOLATION_LINEAR, 1, times, places});
        }
        if (has_track) {
            add_keys(
                &source, source.clips, 1,
                (lmb_curve){LMB_CHANNEL_ROTATION, LMB_INTERPOLATION_LINEAR, 1, times, &rest->x});
        }
        lmb_model *other = cook_outline(source);
        lmb_movement moved;
        assert_true(lmb_root_movement(pose, lmb_model_clip(other, 0), 0, 2.5, LMB_WRAP_LOOP,
                                      (lmb_root){2, LMB_ROOT_TRAVEL}, &moved));
        assert_vec3_near(moved.translation, has_track ? vec3(2.5F, 0, 0) : vec3(0, 0, 2.5F), 1e-3);
        lmb_model_destroy(other);
    }
    lmb_pose_destroy(pose);
    lmb_model_destroy(own);
}

static void another_pose_is_held_over_the_place_where_the_root_rests(void **state) {
    (void)state;
    lmb_model *model = make_model((scene){.hips = {.travel = 2, .sway = 1, .aside = 3}});
    lmb_pose *pose = sampled(model, lmb_model_clip(model, 0), 0.25F);
    lmb_root_path path;
    lmb_root_path_init(&path, &model->skeleton, lmb_model_clip(model, 0), 1);
    lmb_root_path_hold_other(&path, LMB_ROOT_TRAVELS, pose);
    assert_vec3_near(joint_position(pose, 1), vec3(3, 1, 3), 1e-5);
    lmb_pose_destroy(pose);
    lmb_model_destroy(model);
}

static void the_last_paths_are_kept_and_read_from_a_carrier_in_the_same_place(void **state) {
    (void)state;
    lmb_model *model =
        make_model((scene){.top = {2, 0.4F, .swing_radians = 0.3F}, .top_height = 1});
    lmb_clip clips[LMB_KEPT_PATHS];
    lmb_root_path *found[LMB_KEPT_PATHS];
    lmb_root_paths paths;
    lmb_root_paths_init(&paths, model, 1);
    for (int i = 0; i < LMB_KEPT_PATHS; i++) {
        clips[i] = *lmb_model_clip(model, 0);
        found[i] = lmb_root_paths_find(&paths, &clips[i]);
        assert_int_equal(found[i]->joint, 0);
    }
    lmb_root_paths_forget(&paths, lmb_model_clip(model, 0));
    for (int i = LMB_KEPT_PATHS - 1; i >= 0; i--) {
        assert_ptr_equal(found[i]->clip, &clips[i]);
        assert_ptr_equal(lmb_root_paths_find(&paths, &clips[i]), found[i]);
    }
    lmb_model_destroy(model);
}

/* Keys 4 and 48 are a 13th of the clip from either end. */
static void a_flinch_counts_however_near_it_is_to_an_end(void **state) {
    (void)state;
#define FLINCH(key, radians)                                                                       \
    .hips.travel = 13, .hips.flinch_key = (key), .hips.flinch_radians = (radians)
    for (int i = 1; i < 13; i += 11) {
        const float seconds = (float)i / 13;
        assert_moves(seconds, 0, (float)i, 0, FLINCH(4 * i, 0.55F), ONE_SHOT);
        assert_moves(seconds, 0, (float)i, 0.65F, FLINCH(4 * i, 0.65F), ONE_SHOT);
    }
    /* Only the way back from this one makes the headings add up to a swing. */
    assert_moves(12.0F / 13, 0, 12, 6.0F / 13, FLINCH(48, 0.25F), .hips.radians = 0.5F,
                 HIPS_ARE_ROOT);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_floor_bone_that_moves_is_followed),
        cmocka_unit_test(hips_leave_a_still_floor_bone_only_on_a_journey),
        cmocka_unit_test(a_sway_on_the_spot_stays_in_the_pose),
        cmocka_unit_test(a_swing_stays_in_the_pose_and_the_turn_is_spread_evenly),
        cmocka_unit_test(the_root_is_carried_by_whatever_moves_above_it),
        cmocka_unit_test(a_one_shot_that_travels_and_ends_in_mid_stride_does_not_turn),
        cmocka_unit_test(a_swing_goes_half_as_far_again_as_the_turn),
        cmocka_unit_test(each_threshold_grows_with_the_rig_wherever_it_stands),
        cmocka_unit_test(a_journey_may_come_back_and_may_start_in_any_posture),
        cmocka_unit_test(
            a_clip_of_another_file_is_turned_only_by_the_joints_that_it_has_tracks_for),
        cmocka_unit_test(another_pose_is_held_over_the_place_where_the_root_rests),
        cmocka_unit_test(the_last_paths_are_kept_and_read_from_a_carrier_in_the_same_place),
        cmocka_unit_test(a_flinch_counts_however_near_it_is_to_an_end),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
