#include "movie/animate.h"

#include "anim/evaluate.h"
#include "limber/body.h"

/* Of the head, as shares of its height at rest. */
#define SITTING_HEIGHT 0.55F
#define LYING_HEIGHT 0.3F

/* A stance that is made of a stride is the mean of its two halves, and so stands on both sides
 * alike. Fading to the first by w / (2 - w) and then to the second by w / 2 gives each w / 2. */
static void plan_clip(lmb_plan *plan, lmb_clip_layer layer) {
    const lmb_gait *gait = layer.gait;
    if (layer.foot_lock == LMB_FOOT_LOCK_ALWAYS && gait && gait->speed > 0) {
        const float opposite = fmodf(layer.seconds + gait->seconds / 2, gait->seconds);
        lmb_plan_fade_to(plan, gait->clip, opposite, layer.weight / (2 - layer.weight));
        layer.weight /= 2;
    }
    lmb_plan_fade_to(plan, gait ? gait->clip : NULL, layer.seconds, layer.weight);
}

static void add_gesture(const lmb_role *role, const lmb_gesture *gesture, double seconds,
                        lmb_pose *pose) {
    const double elapsed = seconds - gesture->start_seconds;
    const double fade = fmin((double)gesture->fade_seconds, gesture->seconds / 2);
    if (elapsed < 0 || elapsed >= gesture->seconds) {
        return;
    }
    const float weight = gesture->weight * lmb_eased_share_of(elapsed, fade) *
                         lmb_eased_share_of(gesture->seconds - elapsed, fade);
    lmb_plan plan;
    lmb_plan_clear(&plan);
    lmb_plan_add(&plan, (lmb_op){.kind = LMB_OP_SAMPLE_LAYER,
                                 .weight = 1,
                                 .seconds = lmb_loop_time(elapsed * gesture->clip_rate,
                                                          gesture->clip_from, gesture->clip_to),
                                 .sample = {.clip = gesture->gait->clip}});
    lmb_plan_add(&plan, (lmb_op){.kind = LMB_OP_BLEND, .weight = weight, .mask = gesture->mask});
    lmb_evaluate(&plan, &(lmb_workspace){.layer = role->scratch}, pose);
}

/* Each key fades from whatever the clips and the keys before it give. */
static void add_morphs(const lmb_role *role, double seconds, lmb_pose *pose) {
    for (int i = 0; i < role->morph_key_count && role->morph_keys[i].start_seconds <= seconds;
         i++) {
        const lmb_morph_key *key = &role->morph_keys[i];
        const float share = lmb_eased_share_of(seconds - key->start_seconds, (double)key->seconds);
        const float weight = lmb_pose_morph_weights(pose)[key->morph];
        lmb_pose_set_morph_weight(pose, key->morph, lmb_lerp(weight, key->weight, share));
    }
}

/* A figure stands upright on a hill, but lies along it. */
static void lie_along_ground(const lmb_movie *movie, const lmb_role *role, const lmb_pose *pose,
                             lmb_role_state *state) {
    const lmb_body_info body = lmb_model_body(role->info.model);
    const int head = lmb_model_find_role(role->info.model, "head");
    if (!movie->stage.terrain.heights || body.kind != LMB_BODY_HUMANOID || head < 0) {
        return;
    }
    const float height =
        lmb_pose_joint_matrix(pose, head).m[1][3] / role->asset->rest_joints[head].m[1][3];
    state->lying =
        lmb_ease(LMB_EASE_SMOOTH, (SITTING_HEIGHT - height) / (SITTING_HEIGHT - LYING_HEIGHT));
    if (state->lying > 0) {
        const lmb_vec3 up = {0, 1, 0};
        const lmb_vec3 normal =
            lmb_ground_normal(movie, state->position, role->scale * body.leg_length);
        const lmb_quat tilt =
            lmb_quat_between(up, lmb_vec3_normalize(lmb_vec3_lerp(up, normal, state->lying), up));
        const lmb_transform about_spot = {
            lmb_vec3_sub(state->position, lmb_quat_rotate(tilt, state->position)), tilt, {1, 1, 1}};
        const lmb_matrix tilted = lmb_matrix_from_transform(&about_spot);
        state->world_from_model = lmb_matrix_mul(&tilted, &state->world_from_model);
    }
}

lmb_role_state lmb_animate(const lmb_movie *movie, const lmb_role *role, double seconds,
                           lmb_pose *pose) {
    lmb_role_state state = lmb_role_state_at(movie, role, (lmb_extra){0}, seconds);
    lmb_plan plan;
    lmb_plan_clear(&plan);
    for (int i = 0; i < state.layer_count; i++) {
        plan_clip(&plan, state.layers[i]);
    }
    lmb_evaluate(&plan, &(lmb_workspace){.sample = role->scratch}, pose);
    for (int i = 0; i < role->gesture_count && role->gestures[i].start_seconds <= seconds; i++) {
        add_gesture(role, &role->gestures[i], seconds, pose);
    }
    add_morphs(role, seconds, pose);
    lie_along_ground(movie, role, pose, &state);
    return state;
}
