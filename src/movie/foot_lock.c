#include "movie/foot_lock.h"

#include "anim/legs.h"
#include "movie/role_state.h"

#define STEP_SECONDS 0.025
#define RELEASE_SECONDS 0.09F /* in which a foot in the air catches up */
#define INSTANT_TURN 0.8F     /* radians in a step, which no foot could stay behind for */
#define LONGEST_LAG 0.18F     /* as a share of the figure's height */
#define DEEPEST_DIP 0.03F     /* likewise */

enum {
    STEPS = 60, /* looked back over; the oldest third counts less and less */
};

static float height_of(const lmb_role *role) {
    return role->scale * lmb_box_size(role->asset->bounds).y;
}

static lmb_footprint footprint_at(const lmb_gait *gait, int side, float seconds) {
    const float cycles = gait->seconds > 0 ? seconds / gait->seconds : 0;
    const float place = (cycles - floorf(cycles)) * LMB_GAIT_SAMPLES;
    const lmb_footprint from = gait->feet[(int)place % LMB_GAIT_SAMPLES][side];
    const lmb_footprint to = gait->feet[((int)place + 1) % LMB_GAIT_SAMPLES][side];
    const float t = place - floorf(place);
    return (lmb_footprint){lmb_vec3_lerp(from.ankle, to.ankle, t), lmb_lerp(from.skid, to.skid, t),
                           lmb_lerp(from.lift, to.lift, t), lmb_lerp(from.contact, to.contact, t)};
}

/* Where the state has a foot in the world. With `seconds_ago`, it is where the foot would have
 * been if the same mix of clips had been going straight with no skid, which is how it is meant to
 * move. */
static lmb_footprint foot_of(const lmb_role *role, const lmb_role_state *state, int side,
                             float seconds_ago) {
    lmb_footprint mix = {0};
    for (int i = 0; i < state->layer_count; i++) {
        const lmb_clip_layer layer = state->layers[i];
        if (layer.gait) {
            const float back = seconds_ago * layer.rate;
            const lmb_footprint foot = footprint_at(layer.gait, side, layer.seconds - back);
            const lmb_vec3 ahead = lmb_direction_from_angles(layer.gait->direction_radians, 0);
            const lmb_vec3 ankle = lmb_vec3_sub(
                foot.ankle, lmb_vec3_scale(ahead, back * (layer.gait->speed + foot.skid)));
            mix = (lmb_footprint){lmb_vec3_lerp(mix.ankle, ankle, layer.weight),
                                  .lift = lmb_lerp(mix.lift, foot.lift, layer.weight),
                                  .contact = lmb_lerp(mix.contact, foot.contact, layer.weight)};
        }
    }
    const lmb_vec3 offset =
        lmb_quat_rotate(state->rotation, lmb_vec3_scale(mix.ankle, role->scale));
    return (lmb_footprint){lmb_vec3_add(state->position, offset), .lift = mix.lift * role->scale,
                           .contact = mix.contact};
}

/* How far each foot must lag behind the body to undo the sliding since it came down. It is added
 * up afresh from the last second or so, since a frame may depend on none before it. */
static void find_lags(const lmb_movie *movie, const lmb_role *role, double seconds,
                      lmb_vec3 lags[2]) {
    const float longest = LONGEST_LAG * height_of(role);
    float kept[2] = {1, 1};
    lmb_role_state later = lmb_role_state_at(movie, role, (lmb_extra){0}, seconds);
    const double newest = floor(seconds / STEP_SECONDS); /* steps that slid along would jitter */
    double later_seconds = seconds;
    for (int step = 0; step < STEPS && step <= newest && kept[0] + kept[1] > 1e-3F; step++) {
        const double then = (newest - step) * STEP_SECONDS;
        const float span = (float)(later_seconds - then);
        const float recency =
            lmb_clamp((float)(3 - 3 * (seconds - then) / (STEPS * STEP_SECONDS)), 0, 1);
        const lmb_role_state earlier = lmb_role_state_at(movie, role, (lmb_extra){0}, then);
        if (lmb_quat_angle(earlier.rotation, later.rotation) > INSTANT_TURN ||
            lmb_vec3_distance(earlier.position, later.position) > 2 * longest) {
            break;
        }
        for (int side = 0; side < 2; side++) {
            const lmb_footprint meant = foot_of(role, &later, side, span);
            const lmb_vec3 slip = lmb_vec3_sub(foot_of(role, &earlier, side, 0).ankle, meant.ankle);
            const float contact = meant.contact * lmb_min(20 * later.striding, 1);
            lags[side] =
                lmb_vec3_add(lags[side], lmb_vec3_scale(slip, kept[side] * contact * recency));
            kept[side] *= expf((contact - 1) * span / RELEASE_SECONDS);
        }
        later_seconds = then;
        later = earlier;
    }
    for (int side = 0; side < 2; side++) {
        lags[side].y = 0;
        lags[side] = lmb_vec3_scale(lags[side], lmb_min(longest / lmb_vec3_length(lags[side]), 1));
    }
}

static lmb_vec3 ankle_in_world(const lmb_role *role, int ankle,
                               const lmb_matrix *world_from_model) {
    const lmb_matrix model_from_ankle = lmb_pose_joint_matrix(role->pose, ankle);
    return lmb_matrix_point(world_from_model, lmb_matrix_column(&model_from_ankle, 3));
}

void lmb_lock_feet(const lmb_movie *movie, const lmb_role *role, double seconds,
                   lmb_role_state *state) {
    const lmb_terrain *terrain = &movie->stage.terrain;
    const int *ankles = role->asset->ankles;
    lmb_vec3 lags[2] = {{0, 0, 0}, {0, 0, 0}};
    if (!lmb_asset_has_feet(role->asset)) {
        return;
    }
    find_lags(movie, role, seconds, lags);
    for (int i = 0; i < 2; i++) {
        lags[i].y = state->striding * foot_of(role, state, i, 0).lift;
    }
    if (!terrain->heights && lmb_vec3_length(lags[0]) + lmb_vec3_length(lags[1]) < 1e-4F) {
        return;
    }
    const float level = lmb_terrain_height(terrain, state->position.x, state->position.z);
    lmb_matrix model_from_world;
    lmb_matrix_invert(&state->world_from_model, &model_from_world);
    lmb_foothold footholds[2];
    float lowest = FLT_MAX; /* the body goes with the lower foot */
    for (int i = 0; i < 2; i++) {
        lmb_vec3 target =
            lmb_vec3_add(ankle_in_world(role, ankles[i], &state->world_from_model), lags[i]);
        const float rise = lmb_terrain_height(terrain, target.x, target.z) - level;
        const lmb_vec3 normal = lmb_terrain_normal(terrain, target.x, target.z);
        target.y += rise;
        lowest = lmb_min(lowest, rise);
        footholds[i] =
            (lmb_foothold){ankles[i], lmb_matrix_point(&model_from_world, target),
                           lmb_quat_rotate(lmb_quat_inverse(state->rotation), normal), 0};
    }
    const float deepest = DEEPEST_DIP * height_of(role) / role->scale;
    state->world_from_model.m[1][3] +=
        role->scale * lmb_fit_legs(role->pose, footholds, 2, lowest / role->scale, deepest);
}
