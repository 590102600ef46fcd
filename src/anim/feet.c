/* Foot lock, and fitting to the ground, from one frame to the next.
 *
 * A planted foot keeps a *lag* behind where the clips put it, which grows by as much as its point
 * of contact would have slid. In the air the lag dies away. A foot that stands with a lag takes a
 * small step to be rid of it, which is also how a character turns on the spot. */
#include "anim/feet.h"

#include "anim/joints.h"
#include "anim/legs.h"
#include "anim/mask.h"
#include "anim/movement.h"
#include "anim/player.h"
#include "anim/portable_maths.h"
#include "base/maths.h"
#include "limber/body.h"

#include <string.h>

/* As shares of a leg's length. */
static const float HIGHEST_STEP = 0.6F; /* up or down from where the model stands */
static const float DEEPEST_DIP = 0.15F;
static const float LONGEST_LAG = 0.45F;
static const float UNTIDY_LAG = 0.08F;
static const float SHUFFLE_HEIGHT = 0.07F;
static const float HIGHEST_PLANTED = 0.035F;
static const float HARMLESS_DEPTH = 0.01F; /* of a sole in the floor */
static const float HEEL_TO_TOE = 0.01F; /* the heel's lift over which contact passes to the toes */

static const float MOST_YAW = 0.9F;
static const float UNTIDY_YAW = 0.4F;
static const float HIGH_STRAIN = 0.65F; /* as a share of the longest lag, or of the most yaw */
static const float URGENT_STRAIN = 0.85F;
static const float LEAST_CONTACT = 0.2F;
static const float STEEPEST_COSINE = 0.7F;

/* Time constants, and then durations. */
static const float RELEASE_SECONDS = 0.07F;
static const float FOOT_SECONDS = 0.03F;
static const float BODY_SECONDS = 0.08F;
static const float PATIENCE_SECONDS = 0.8F; /* longer than a walk keeps a foot down */
static const float SHUFFLE_SECONDS = 0.28F;

/* Points and heights are in the world. */
typedef struct foot_state {
    lmb_vec3 ankle, toes; /* where the clips had them */
    lmb_vec3 lag;         /* of the ankle, along the ground */
    float yaw;            /* the lag in heading */
    float heading;        /* as the clips had it */
    float ground;
    lmb_vec3 normal;
    float planted_seconds;
    float shuffle; /* what is left of a step on the spot, from 1 to 0 */
} foot_state;

typedef struct feet_state {
    float has_started;
    float body; /* the height that the model's origin is shown at */
    foot_state feet[LMB_MAX_PLACED_FEET];
} feet_state;

_Static_assert(sizeof(feet_state) <= sizeof(lmb_feet_state), "the public struct holds it");

typedef struct frame {
    const lmb_foot_record *records;
    const float *contacts;
    lmb_pose *pose;
    const lmb_feet_desc *desc;
    lmb_vec3 side; /* of the body, at rest */
    float seconds, leg_length;
    bool starts;
    int count;
} frame;

/* ---- Contacts ---- */

static float contact_in_track(const lmb_layer *layer, const lmb_track *track, int foot) {
    lmb_mix mix;
    lmb_mix_track(&mix, layer, track);
    float contact = 0;
    for (int i = 0; i < mix.count; i++) {
        const lmb_cycle *cycle = &mix.cycles[i];
        const float seconds =
            lmb_seconds_in_clip(cycle->clip, lmb_phase_in_cycle(track->phase, track->wrap, cycle));
        contact += mix.weights[i] > 0 && lmb_clip_is_planted(cycle->clip, foot, seconds)
                       ? mix.weights[i]
                       : 0;
    }
    return contact;
}

float lmb_player_foot_contact(const lmb_player *player, int foot) {
    const int ankle = player ? lmb_model_foot(player->model, foot).ankle : -1;
    float contact = 0;
    for (int i = 0; ankle >= 0 && i < player->clock.layer_count; i++) {
        const lmb_layer *layer = &player->layers[i];
        const float hold =
            layer->lay == LMB_OP_ADD ? 0 : layer->weight * lmb_mask_weight(layer->mask, ankle);
        const float beneath = contact;
        float shares[LMB_MAX_TRACKS];
        lmb_share_tracks(layer, 0, shares);
        for (int k = 0; hold > 0 && k < layer->track_count; k++) {
            const lmb_track *track = &layer->tracks[k];
            contact += track->clip
                           ? hold * shares[k] * (contact_in_track(layer, track, foot) - beneath)
                           : 0;
        }
    }
    return lmb_clamp(contact, 0, 1);
}

/* ---- Locking ---- */

/* What is left, after the frame, of something that dies away. */
static float decay(const frame *now, float time_constant) {
    return now->starts ? 0 : (float)lmb_portable_decay((double)(now->seconds / time_constant));
}

static lmb_vec3 in_world(const frame *now, int joint) {
    const lmb_matrix model_from_joint = lmb_pose_joint_matrix(now->pose, joint);
    return lmb_movement_then(now->desc->place,
                             (lmb_movement){lmb_matrix_column(&model_from_joint, 3), 0})
        .translation;
}

/* That of the axis across a foot, which stays level as the heel lifts. The model's own heading
 * would not do, since a clip that turns keeps its feet still by itself. */
static float heading_of(const frame *now, int ankle) {
    const lmb_skeleton *skeleton = now->pose->skeleton;
    const lmb_matrix rest = lmb_ancestor_from_joint(skeleton, skeleton->rest, -1, ankle);
    const lmb_matrix posed = lmb_pose_joint_matrix(now->pose, ankle);
    lmb_matrix ankle_from_rest;
    lmb_matrix_invert(&rest, &ankle_from_rest);
    const lmb_vec3 across =
        lmb_matrix_direction(&posed, lmb_matrix_direction(&ankle_from_rest, now->side));
    return now->desc->place.turn_radians + lmb_portable_atan2(across.x, across.z);
}

/* Where the lag and the slope put a point that is `share` of the way from the ankle to the toes. */
static lmb_vec3 locked_point(const foot_state *foot, float share) {
    const lmb_vec3 along = lmb_vec3_scale(lmb_vec3_sub(foot->toes, foot->ankle), share);
    const lmb_vec3 tipped = lmb_quat_rotate(lmb_shortest_arc(LMB_UP, foot->normal),
                                            lmb_rotate_about_y(along, foot->yaw));
    return lmb_vec3_add(lmb_vec3_add(foot->ankle, foot->lag), tipped);
}

static void hold_still(const frame *now, const foot_state *before, float share, foot_state *foot) {
    const float turned = lmb_wrap_radians(foot->heading - before->heading);
    foot->yaw = lmb_clamp(before->yaw - turned, -MOST_YAW, MOST_YAW);
    foot->lag = lmb_vec3_level(lmb_vec3_add(
        foot->lag, lmb_vec3_sub(locked_point(before, share), locked_point(foot, share))));
    const float longest = LONGEST_LAG * now->leg_length;
    foot->lag = lmb_vec3_scale(foot->lag, longest / lmb_max(lmb_vec3_length(foot->lag), longest));
}

static void let_go(foot_state *foot, float kept) {
    foot->lag = lmb_vec3_scale(foot->lag, kept);
    foot->yaw *= kept;
    foot->planted_seconds = 0;
}

/* ---- The ground ---- */

/* Where there is none in reach, it is level with the model. */
static lmb_ray_hit ground_under(const frame *now, lmb_vec3 point) {
    const float height = now->desc->place.translation.y;
    const float reach = HIGHEST_STEP * now->leg_length;
    lmb_ray_hit hit = {point, LMB_UP};
    if (!now->desc->ray ||
        !now->desc->ray(now->desc->context, (lmb_vec3){point.x, height + reach, point.z}, 2 * reach,
                        &hit) ||
        !(fabsf(hit.point.y - height) <= reach)) {
        return (lmb_ray_hit){{point.x, height, point.z}, LMB_UP};
    }
    hit.normal = lmb_vec3_normalize(hit.normal, LMB_UP);
    hit.normal = hit.normal.y >= STEEPEST_COSINE ? hit.normal : LMB_UP;
    return hit;
}

/* How far a plane with that normal rises along a step. */
static float rise_along(lmb_vec3 normal, lmb_vec3 step) {
    return -lmb_vec3_dot(lmb_vec3_level(step), normal) / normal.y;
}

/* The foot lies on the plane under its ankle, raised to clear a step under its toes. It follows
 * a slope at once, or it would swing into a hill, and eases only over steps. */
static void follow_ground(const frame *now, const foot_state *before, foot_state *foot) {
    const lmb_vec3 ankle = locked_point(foot, 0);
    const lmb_vec3 toes = locked_point(foot, 1.3F); /* the tips are beyond the joint */
    const lmb_ray_hit heel = ground_under(now, ankle);
    const float slope = rise_along(heel.normal, lmb_vec3_sub(toes, ankle));
    const float climbed = rise_along(heel.normal, lmb_vec3_sub(ankle, locked_point(before, 0)));
    const float ground = lmb_max(heel.point.y, ground_under(now, toes).point.y - slope);
    const float kept = decay(now, FOOT_SECONDS);
    foot->ground = lmb_lerp(ground, foot->ground + climbed, kept);
    foot->normal = lmb_vec3_lerp(heel.normal, foot->normal, kept);
}

/* ---- Stepping ---- */

/* The foot is up before it starts to move, and is in place before it comes down. */
static float lag_left_in_shuffle(float shuffle) {
    return lmb_ease(LMB_EASE_SMOOTH, (shuffle - 0.15F) / 0.7F);
}

/* A foot that would soon be dragged steps at once. Otherwise it waits until all feet are down, and
 * pivots meanwhile if it must, or the figure would hop. */
static bool wants_to_shuffle(const frame *now, const feet_state *state, const foot_state *foot) {
    const float lag = lmb_vec3_length(foot->lag) / now->leg_length;
    const float strain = lmb_max(lag / LONGEST_LAG, fabsf(foot->yaw) / MOST_YAW);
    bool is_standing = true;
    for (int i = 0; i < now->count; i++) {
        is_standing &= state->feet[i].planted_seconds > 0;
    }
    const bool is_untidy = foot->planted_seconds > PATIENCE_SECONDS &&
                           (lag > UNTIDY_LAG || fabsf(foot->yaw) > UNTIDY_YAW);
    return is_standing ? is_untidy || strain > HIGH_STRAIN : lag > URGENT_STRAIN * LONGEST_LAG;
}

/* How far the clips lift a foot's ankle and its toes from where they stand, in leg lengths. */
typedef struct foot_lift {
    float heel, toes;
} foot_lift;

static foot_lift lift_of(const frame *now, const foot_state *foot, const lmb_foot_record *record) {
    const float floor_height = now->desc->place.translation.y;
    const float heel = (foot->ankle.y - floor_height - record->height) / now->leg_length;
    const float toes = (foot->toes.y - floor_height - record->toes_height) / now->leg_length;
    return (foot_lift){heel, record->toes >= 0 ? toes : heel};
}

static void lock_foot(const frame *now, feet_state *state, int index) {
    const lmb_foot_record *record = &now->records[index];
    foot_state *foot = &state->feet[index];
    const foot_state before = *foot;
    foot->ankle = in_world(now, record->joint);
    foot->toes = record->toes >= 0 ? in_world(now, record->toes) : foot->ankle;
    foot->heading = heading_of(now, record->joint);
    const foot_lift lift = lift_of(now, foot, record);
    const bool is_planted =
        lmb_min(lift.heel, lift.toes) < HIGHEST_PLANTED && now->contacts[index] > LEAST_CONTACT;
    const bool is_locked = is_planted && !now->starts;
    const float share = lmb_clamp((lift.heel - lift.toes) / HEEL_TO_TOE, 0, 1);
    if (is_locked) {
        hold_still(now, &before, share, foot);
    } else {
        let_go(foot, decay(now, RELEASE_SECONDS));
    }
    follow_ground(now, &before, foot);
    if (is_locked) {
        hold_still(now, &before, share, foot); /* again, for what the slope has changed */
        foot->planted_seconds += now->seconds;
    }
    if (foot->shuffle > 0 || (is_locked && wants_to_shuffle(now, state, foot))) {
        const float shuffle = foot->shuffle > 0 ? foot->shuffle : 1;
        const float left = lag_left_in_shuffle(shuffle);
        foot->shuffle = lmb_max(shuffle - now->seconds / SHUFFLE_SECONDS, 0);
        let_go(foot, left > 0 ? lag_left_in_shuffle(foot->shuffle) / left : 1);
    }
}

/* ---- The pose ---- */

/* A blend of a bent leg and a straight one is too long, and puts its foot into the floor. */
static float depth_in_floor(const frame *now, const foot_state *foot,
                            const lmb_foot_record *record) {
    const foot_lift lift = lift_of(now, foot, record);
    return lmb_clamp(-lmb_min(lift.heel, lift.toes) - HARMLESS_DEPTH, 0, DEEPEST_DIP) *
           now->leg_length;
}

static lmb_foothold foothold_of(const frame *now, const foot_state *foot,
                                const lmb_foot_record *record, float weight) {
    const lmb_movement place = now->desc->place;
    const float reach = HIGHEST_STEP * now->leg_length;
    const float lift = SHUFFLE_HEIGHT * now->leg_length * 4 * foot->shuffle * (1 - foot->shuffle);
    lmb_vec3 offset = foot->lag;
    offset.y = lmb_clamp(foot->ground - place.translation.y, -reach, reach) + lift +
               depth_in_floor(now, foot, record);
    /* A foot that is tipped about its ankle needs 1 / cos of that height to clear the slope. */
    offset.y += lmb_max(foot->ankle.y - place.translation.y, 0) * (1 / foot->normal.y - 1);
    const lmb_vec3 position = lmb_vec3_add(foot->ankle, lmb_vec3_scale(offset, weight));
    const lmb_vec3 normal = lmb_vec3_normalize(lmb_vec3_lerp(LMB_UP, foot->normal, weight), LMB_UP);
    return (lmb_foothold){record->joint,
                          lmb_movement_between(place, (lmb_movement){position, 0}).translation,
                          lmb_rotate_about_y(normal, -place.turn_radians), foot->yaw * weight};
}

static void pose_legs(const frame *now, feet_state *state, float weight) {
    const float height = now->desc->place.translation.y;
    const float reach = HIGHEST_STEP * now->leg_length;
    lmb_foothold footholds[LMB_MAX_PLACED_FEET];
    float lowest = FLT_MAX;
    for (int i = 0; i < now->count; i++) {
        footholds[i] = foothold_of(now, &state->feet[i], &now->records[i], weight);
        lowest = lmb_min(lowest, state->feet[i].ground);
    }
    state->body = lmb_clamp(lmb_lerp(lowest, state->body, decay(now, BODY_SECONDS)), height - reach,
                            height + reach);
    if (weight > 0) {
        lmb_pose *pose = now->pose;
        const float rise =
            lmb_fit_legs(pose, footholds, now->count, (state->body - height) * weight,
                         DEEPEST_DIP * now->leg_length);
        lmb_translate_pose(pose, (lmb_vec3){0, rise, 0});
    }
}

bool lmb_place_feet(const lmb_model *model, lmb_pose *pose, const float *contacts,
                    const lmb_feet_desc *desc, lmb_feet_state *state, float seconds, float weight) {
    const lmb_body_info body = lmb_model_body(model);
    if (!desc || !state || body.foot_count < 1 || body.foot_count > LMB_MAX_PLACED_FEET ||
        !(body.leg_length > 0) || !lmb_movement_is_finite(desc->place) || !isfinite(seconds)) {
        return false;
    }
    feet_state own = {0};
    if (lmb_all_finite(state->opaque, sizeof own / sizeof(float))) {
        memcpy(&own, state, sizeof own);
    }
    const frame now = {model->sections.feet,
                       contacts,
                       pose,
                       desc,
                       lmb_vec3_cross(LMB_UP, body.front),
                       lmb_max(seconds, 0),
                       body.leg_length,
                       own.has_started == 0,
                       body.foot_count};
    for (int i = 0; i < now.count; i++) {
        lock_foot(&now, &own, i);
    }
    pose_legs(&now, &own, lmb_clamp(weight, 0, 1));
    own.has_started = 1;
    memcpy(state, &own, sizeof own);
    return true;
}

bool lmb_player_place_feet(lmb_player *player, const lmb_feet_desc *desc, lmb_feet_state *state,
                           float seconds, float weight) {
    float contacts[LMB_MAX_PLACED_FEET];
    for (int i = 0; i < LMB_MAX_PLACED_FEET; i++) {
        contacts[i] = lmb_player_foot_contact(player, i);
    }
    return player &&
           lmb_place_feet(player->model, player->pose, contacts, desc, state, seconds, weight);
}
