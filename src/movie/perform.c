#include "movie/perform.h"

#include "anim/evaluate.h"
#include "limber/ik.h"
#include "movie/foot_lock.h"
#include "movie/role_state.h"

#define LOOK_SECONDS 0.5 /* that a head takes to turn */
#define LOOK_RADIANS 1.3F
#define EYE_HEIGHT 0.92F /* as a share of a figure's */

/* The role's clips, through the evaluator. */
static void sample_role(const lmb_role *role, const lmb_role_state *state) {
    lmb_plan plan;
    lmb_plan_clear(&plan);
    for (int i = 0; i < state->layer_count; i++) {
        const lmb_clip_layer layer = state->layers[i];
        lmb_plan_fade_to(&plan, layer.gait ? layer.gait->clip : NULL, layer.seconds,
                         i == 0 ? 1 : layer.weight);
    }
    lmb_evaluate(&plan, &(lmb_workspace){.sample = role->other_pose}, role->pose);
}

/* What is behind the role is let go of, or the head would snap from one shoulder to the other. */
static void aim(const lmb_movie *movie, const lmb_role *role, const lmb_look *look,
                const lmb_matrix *model_from_world, double seconds, float weight) {
    if (look->is_ahead) {
        return;
    }
    const lmb_vec3 target = lmb_matrix_point(
        model_from_world, lmb_target_point(movie, look->target, EYE_HEIGHT, seconds));
    const lmb_matrix head = lmb_pose_joint_matrix(role->pose, look->joint);
    const lmb_vec3 toward = lmb_vec3_sub(target, lmb_matrix_column(&head, 3));
    const float aside = fabsf(lmb_heading_of(toward, role->facing_radians) - role->facing_radians);
    const lmb_ik_aim_desc desc = {.joint = look->joint,
                                  .target = target,
                                  .axis = look->axis,
                                  .joint_count = 2,
                                  .max_radians = LOOK_RADIANS};
    lmb_ik_aim(role->pose, &desc, weight * lmb_ease(LMB_EASE_SMOOTH, 2.8F - aside));
}

static void turn_head(const lmb_movie *movie, const lmb_role *role,
                      const lmb_matrix *model_from_world, double seconds) {
    int started = 0;
    while (started < role->look_count && role->looks[started].start_seconds <= seconds) {
        started++;
    }
    if (started == 0) {
        return;
    }
    const lmb_look *look = &role->looks[started - 1];
    const float weight =
        lmb_ease(LMB_EASE_SMOOTH, (float)((seconds - look->start_seconds) / LOOK_SECONDS));
    if (started > 1 && weight < 1) {
        aim(movie, role, look - 1, model_from_world, seconds, 1 - weight);
    }
    aim(movie, role, look, model_from_world, seconds, weight);
}

static lmb_figure pose_role(const lmb_movie *movie, const lmb_role *role, double seconds) {
    lmb_role_state state = lmb_role_state_at(movie, role, (lmb_extra){0}, seconds);
    sample_role(role, &state);
    lmb_lock_feet(movie, role, seconds, &state);
    lmb_matrix model_from_world;
    lmb_matrix_invert(&state.world_from_model, &model_from_world);
    turn_head(movie, role, &model_from_world, seconds);
    lmb_pose_joint_matrices(role->pose, role->joints);

    lmb_figure figure = lmb_figure_of(role->info.model, role->joints);
    figure.morph_weights = lmb_pose_morph_weights(role->pose);
    figure.world_from_model = state.world_from_model;
    figure.tint = role->tint;
    return figure;
}

/* An instance holds two clips, so it takes the newest two. */
static lmb_crowd pose_crowd(const lmb_movie *movie, const lmb_role *role, double seconds) {
    const lmb_bake *bake = role->asset->bake;
    for (int i = 0; i < role->info.member_count; i++) {
        const lmb_role_state state = lmb_role_state_at(movie, role, role->extras[i], seconds);
        lmb_crowd_member *member = &role->members[i];
        member->world_from_model = state.world_from_model;
        member->animation = (lmb_instance){0};
        const int first = lmb_max_int(state.layer_count - 2, 0);
        for (int k = first; k < state.layer_count; k++) {
            const lmb_clip_layer layer = state.layers[k];
            const lmb_instance_desc desc = {.start_seconds = layer.seconds,
                                            .fade_seconds = k > first ? 1.0F : 0.0F,
                                            .wrap = LMB_WRAP_CLAMP};
            lmb_instance_play(&member->animation, &bake->clips[layer.gait ? layer.gait->index : 0],
                              &desc);
            member->animation.fade = k > first ? 1 - layer.weight : 0;
        }
    }
    return (lmb_crowd){role->info.model, bake, role->members,
                       .member_count = role->info.member_count};
}

/* A joint's scale, which in many files is a hundredth, is not passed on to what it carries. */
static lmb_matrix socket_of(const lmb_figure *carrier, int joint) {
    const lmb_matrix world_from_joint =
        lmb_matrix_mul(&carrier->world_from_model, &carrier->model_from_joint[joint]);
    lmb_transform socket = lmb_transform_from_matrix(&world_from_joint);
    socket.scale = (lmb_vec3){1, 1, 1};
    return lmb_matrix_from_transform(&socket);
}

static lmb_figure place_prop(const lmb_movie *movie, const lmb_prop *prop) {
    lmb_figure figure = lmb_figure_of(prop->info.model, prop->asset->rest_joints);
    figure.world_from_model = prop->parent_from_model;
    figure.tint = prop->tint;
    if (prop->info.role >= 0) {
        const lmb_matrix socket =
            socket_of(&movie->figures[movie->roles[prop->info.role].figure], prop->joint);
        figure.world_from_model = lmb_matrix_mul(&socket, &prop->parent_from_model);
    }
    return figure;
}

/* It poses the mount's role for that time. */
static lmb_vec3 mount_point(const lmb_movie *movie, lmb_mount mount, double seconds) {
    if (mount.role < 0) {
        return mount.offset;
    }
    const lmb_figure carrier = pose_role(movie, &movie->roles[mount.role], seconds);
    const lmb_matrix socket = socket_of(&carrier, mount.joint);
    return lmb_matrix_point(&socket, mount.offset);
}

static void move_scenery(lmb_movie *movie, double seconds) {
    lmb_scenery *scenery = &movie->scenery;
    for (int i = 0; i < scenery->lamp_count; i++) {
        scenery->lights[i].position = mount_point(movie, scenery->lamp_mounts[i], seconds);
    }
    scenery->light_count = scenery->lamp_count;
    for (int i = 0; i < scenery->emitter_count; i++) {
        lmb_emitter *emitter = &scenery->emitters[i];
        const lmb_mount mount = scenery->emitter_mounts[i];
        emitter->seconds = seconds;
        emitter->position = mount_point(movie, mount, seconds);
        for (int point = 1; point < LMB_TRAIL_POINTS; point++) {
            const double then = seconds - (double)lmb_trail_seconds(emitter, point);
            emitter->trail[point] =
                lmb_vec3_sub(mount_point(movie, mount, then), emitter->position);
        }
        if (emitter->kind == LMB_EMITTER_FIRE && scenery->light_count < LMB_MAX_POINT_LIGHTS) {
            scenery->lights[scenery->light_count++] = lmb_fire_light(emitter);
        }
    }
}

void lmb_perform(lmb_movie *movie, double seconds) {
    move_scenery(movie, seconds); /* first, since it leaves roles posed for other times */
    lmb_figure *figure = movie->figures;
    lmb_crowd *crowd = movie->crowds;
    for (int i = 0; i < movie->info.role_count; i++) {
        const lmb_role *role = &movie->roles[i];
        if (role->info.member_count > 0) {
            *crowd++ = pose_crowd(movie, role, seconds);
        } else {
            *figure++ = pose_role(movie, role, seconds);
        }
    }
    for (int i = 0; i < movie->info.prop_count; i++) {
        *figure++ = place_prop(movie, &movie->props[i]);
    }
}
