#include "movie/role_state.h"

#include "limber/blend.h"

static float share_of(double seconds, double length) {
    return length > 0 ? lmb_clamp((float)(seconds / length), 0, 1) : 1;
}

static float eased_share_of(double seconds, float length) {
    return lmb_ease(LMB_EASE_SMOOTH, share_of(seconds, (double)length));
}

/* The last that has started. */
static const lmb_action *action_at(const lmb_role *role, double seconds) {
    int low = 0;
    int high = role->info.action_count + 1;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(role->actions[middle].info.start_seconds <= seconds ? &low : &high) = middle;
    }
    return &role->actions[low];
}

lmb_spot lmb_action_spot(const lmb_action *action, double seconds) {
    const lmb_route *route = &action->info.route;
    const float turned = eased_share_of(seconds, action->turn_seconds);
    lmb_spot spot = lmb_route_spot(route, share_of(seconds, action->info.seconds));
    if (action->info.kind == LMB_ACTION_MOVE) {
        const float gap = action->heading_radians - route->points[0].spot.heading_radians;
        spot.heading_radians += gap * (1 - turned);
    } else {
        spot.heading_radians = action->heading_radians + action->turn_radians * turned;
    }
    return spot;
}

static lmb_spot spot_of(const lmb_movie *movie, const lmb_role *role, lmb_vec3 offset,
                        double seconds) {
    const lmb_action *action = action_at(role, seconds);
    lmb_spot spot = lmb_action_spot(action, seconds - action->info.start_seconds);
    spot.position = lmb_on_ground(movie, lmb_vec3_add(spot.position, offset));
    return spot;
}

lmb_spot lmb_role_spot(const lmb_movie *movie, int role, double seconds) {
    return spot_of(movie, &movie->roles[role], (lmb_vec3){0, 0, 0}, seconds);
}

/* A time on the join between two cycles is the end of the first, so that a clip can hold there. */
static float clip_seconds(const lmb_action *action, float phase, double seconds) {
    const double cycle = action->gait ? (double)action->gait->seconds : 0;
    if (!(cycle > 0)) {
        return 0;
    }
    double time = action->clip_start + action->clip_rate * (seconds - action->info.start_seconds);
    time = fmin(time, action->clip_end);
    time += action->info.kind == LMB_ACTION_PLAY ? 0 : (double)phase * cycle;
    return (float)(time - cycle * fmax(ceil(time / cycle - 1e-7) - 1, 0));
}

/* The newest first. Returns how many. */
static int find_fading(const lmb_role *role, double seconds, const lmb_action **actions,
                       float *weights) {
    const lmb_action *action = action_at(role, seconds);
    for (int count = 0;; count++) {
        const lmb_action *cue = &role->actions[action->cue];
        const bool is_oldest = action->cue == 0 || count + 1 == LMB_MAX_FADING_CLIPS;
        actions[count] = action;
        weights[count] =
            is_oldest ? 1 : eased_share_of(seconds - cue->info.start_seconds, cue->fade_seconds);
        if (is_oldest || weights[count] >= 1) {
            return count + 1;
        }
        action = cue - 1;
    }
}

/* Only the steady part of a clip's root motion is taken out. The sway about it stays, since
 * planted feet would slide by as much without it. */
static lmb_vec3 drift_of(lmb_clip_layer layer) {
    return layer.gait && layer.gait->seconds > 0
               ? lmb_vec3_scale(layer.gait->travel, layer.seconds / layer.gait->seconds)
               : (lmb_vec3){0, 0, 0};
}

lmb_role_state lmb_role_state_at(const lmb_movie *movie, const lmb_role *role, lmb_extra extra,
                                 double seconds) {
    const lmb_action *actions[LMB_MAX_FADING_CLIPS];
    float weights[LMB_MAX_FADING_CLIPS];
    seconds = fmax(seconds - (double)extra.delay_seconds, 0);
    lmb_role_state state = {.layer_count = find_fading(role, seconds, actions, weights)};
    lmb_vec3 drift = {0, 0, 0};
    float facing = 0;
    for (int i = 0; i < state.layer_count; i++) {
        const int from = state.layer_count - 1 - i;
        const lmb_action *action = actions[from];
        const bool holds = from > 0 && isfinite(action->clip_end);
        state.layers[i] = (lmb_clip_layer){action->gait, clip_seconds(action, extra.phase, seconds),
                                           holds ? 0 : (float)action->clip_rate, weights[from]};
        const bool strides =
            action->info.kind == LMB_ACTION_MOVE && action->gait && action->gait->speed > 0;
        state.striding = lmb_lerp(state.striding, strides ? 1 : 0, weights[from]);
        drift = lmb_vec3_lerp(drift, drift_of(state.layers[i]), weights[from]);
        facing += weights[from] * lmb_shortest_turn(action->facing_radians - facing);
    }
    const lmb_spot spot = spot_of(movie, role, extra.offset, seconds);
    const lmb_quat rotation = lmb_turn_about_y(spot.heading_radians - facing);
    const lmb_transform transform = {
        lmb_vec3_sub(spot.position, lmb_quat_rotate(rotation, lmb_vec3_scale(drift, role->scale))),
        rotation,
        {role->scale, role->scale, role->scale}};
    state.position = spot.position;
    state.rotation = rotation;
    state.world_from_model = lmb_matrix_from_transform(&transform);
    return state;
}

lmb_box lmb_role_box(const lmb_role *role) {
    const lmb_box box = role->asset->bounds;
    const float reach = lmb_max(lmb_max(-box.min.x, box.max.x), lmb_max(-box.min.z, box.max.z));
    const lmb_vec3 low = lmb_vec3_scale((lmb_vec3){-reach, box.min.y, -reach}, role->scale);
    const lmb_vec3 high = lmb_vec3_scale((lmb_vec3){reach, box.max.y, reach}, role->scale);
    return (lmb_box){lmb_vec3_add(role->formation.min, low),
                     lmb_vec3_add(role->formation.max, high)};
}

lmb_vec3 lmb_target_point(const lmb_movie *movie, lmb_target target, float height_share,
                          double seconds) {
    if (target.role >= 0) {
        const lmb_box box = lmb_role_box(&movie->roles[target.role]);
        lmb_vec3 point = lmb_role_spot(movie, target.role, seconds).position;
        point.y += lmb_lerp(box.min.y, box.max.y, height_share);
        return point;
    }
    if (target.prop >= 0) {
        const lmb_prop *prop = &movie->props[target.prop];
        return lmb_matrix_point(&prop->parent_from_model, lmb_box_center(prop->asset->bounds));
    }
    return target.point;
}
