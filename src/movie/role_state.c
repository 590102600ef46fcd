#include "movie/role_state.h"

const lmb_action *lmb_action_at(const lmb_role *role, double seconds) {
    const lmb_action *actions = role->actions;
    return &actions[lmb_last_started(&actions->info.start_seconds, sizeof *actions,
                                     role->info.action_count + 1, seconds)];
}

lmb_spot lmb_action_spot(const lmb_action *action, double seconds) {
    const lmb_route *route = &action->info.route;
    const float turned = lmb_eased_share_of(seconds, (double)action->turn_seconds);
    lmb_spot spot = lmb_route_spot(route, lmb_share_of(seconds, action->info.seconds));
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
    const lmb_action *action = lmb_action_at(role, seconds);
    lmb_spot spot = lmb_action_spot(action, seconds - action->info.start_seconds);
    spot.position = lmb_on_ground(movie, lmb_vec3_add(spot.position, offset));
    return spot;
}

lmb_spot lmb_role_spot(const lmb_movie *movie, int role, double seconds) {
    return spot_of(movie, &movie->roles[role], (lmb_vec3){0, 0, 0}, seconds);
}

/* A time on the join between two cycles is the end of the first, so that a clip can hold there. */
float lmb_loop_time(double seconds, double from, double to) {
    const double cycle = to - from;
    return (float)(cycle > 0 ? from + seconds - cycle * fmax(ceil(seconds / cycle - 1e-7) - 1, 0)
                             : from);
}

static float clip_seconds(const lmb_action *action, float phase, double seconds) {
    const lmb_action_info *info = &action->info;
    const double time = action->clip_start + info->clip_rate * (seconds - info->start_seconds);
    const bool is_phased = info->kind != LMB_ACTION_PLAY && info->clip_rate != 0;
    return lmb_loop_time(fmin(time, action->clip_end) +
                             (is_phased ? (double)phase * (info->clip_to - info->clip_from) : 0),
                         info->clip_from, info->clip_to);
}

/* The newest first. Returns how many. */
static int find_fading(const lmb_role *role, double seconds, const lmb_action **actions,
                       float *weights) {
    const lmb_action *action = lmb_action_at(role, seconds);
    for (int count = 0;; count++) {
        const lmb_action *opener = &role->actions[action->opener];
        const bool is_oldest = action->opener == 0 || count + 1 == LMB_MAX_FADING_CLIPS;
        actions[count] = action;
        weights[count] = is_oldest ? 1
                                   : lmb_eased_share_of(seconds - opener->info.start_seconds,
                                                        (double)opener->fade_seconds);
        if (is_oldest || weights[count] >= 1) {
            return count + 1;
        }
        action = opener - 1;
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
        state.layers[i] = (lmb_clip_layer){action->gait, clip_seconds(action, extra.phase, seconds),
                                           weights[from], action->foot_lock};
        drift = lmb_vec3_lerp(drift, drift_of(state.layers[i]), weights[from]);
        facing += weights[from] * lmb_wrap_radians(action->facing_radians - facing);
    }
    const lmb_spot spot = spot_of(movie, role, extra.offset, seconds);
    const lmb_quat rotation = lmb_quat_about_y(spot.heading_radians - facing);
    const lmb_transform transform = {
        lmb_vec3_sub(spot.position, lmb_quat_rotate(rotation, lmb_vec3_scale(drift, role->scale))),
        rotation,
        {role->scale, role->scale, role->scale}};
    state.position = spot.position;
    state.place = (lmb_movement){transform.translation, spot.heading_radians - facing};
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

bool lmb_is_hidden(const lmb_visibility *visibility, int mesh, double seconds) {
    const lmb_showing *first = NULL;
    const lmb_showing *latest = NULL;
    for (int i = 0; i < visibility->count; i++) {
        const lmb_showing *showing = &visibility->showings[i];
        if (showing->mesh == mesh) {
            first = first ? first : showing;
            latest = showing->start_seconds <= seconds ? showing : latest;
        }
    }
    return latest ? latest->is_hidden : first && !first->is_hidden;
}
