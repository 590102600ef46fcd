#include "movie/perform.h"

#include "movie/prop_state.h"
#include "movie/replay.h"

static void set_visibility(const lmb_visibility *visibility, double seconds, lmb_figure *figure) {
    bool *hidden = visibility->hidden_meshes;
    for (int mesh = 0; hidden && mesh < lmb_model_describe(figure->model).mesh_count; mesh++) {
        hidden[mesh] = lmb_is_hidden(visibility, mesh, seconds);
    }
    figure->hidden_meshes = hidden;
    figure->show = lmb_is_hidden(visibility, -1, seconds) ? 0 : figure->show;
}

static lmb_figure pose_role(const lmb_movie *movie, const lmb_role *role, double seconds) {
    const lmb_role_state state = lmb_pose_role(movie, role, seconds);
    lmb_pose_joint_matrices(role->pose, role->joints);

    lmb_figure figure = lmb_figure_of(role->info.model, role->joints);
    figure.morph_weights = lmb_pose_morph_weights(role->pose);
    figure.world_from_model = state.world_from_model;
    figure.tint = role->tint;
    set_visibility(&role->visibility, seconds, &figure);
    return figure;
}

/* An instance holds two clips, so it takes the newest two. */
static lmb_crowd pose_crowd(const lmb_movie *movie, const lmb_role *role, double seconds) {
    const lmb_bake *bake = role->bake;
    const int count = lmb_is_hidden(&role->visibility, -1, seconds) ? 0 : role->info.member_count;
    for (int i = 0; i < count; i++) {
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
    return (lmb_crowd){role->info.model, bake, role->members, .member_count = count};
}

/* It comes after the roles, and is hidden with the one that carries it. */
static lmb_figure place_prop(const lmb_movie *movie, const lmb_prop *prop, double seconds) {
    const lmb_prop_phase *phase = lmb_prop_phase_at(prop, seconds);
    lmb_figure figure = lmb_figure_of(prop->info.model, prop->asset->rest_joints);
    lmb_matrix socket = LMB_MATRIX_IDENTITY;
    if (phase->role >= 0) {
        const lmb_figure *carrier = &movie->figures[movie->roles[phase->role].figure];
        socket = lmb_socket(&carrier->world_from_model, &carrier->model_from_joint[phase->joint]);
        figure.show = carrier->show == 0 ? 0 : figure.show;
    }
    figure.world_from_model = lmb_prop_matrix(movie, prop, phase, &socket, seconds);
    figure.tint = prop->tint;
    set_visibility(&prop->visibility, seconds, &figure);
    return figure;
}

/* It poses the mount's role for that time. */
static lmb_vec3 mount_point(const lmb_movie *movie, lmb_mount mount, double seconds) {
    if (mount.role < 0) {
        return mount.offset;
    }
    const lmb_matrix socket = lmb_exact_socket(movie, mount.role, mount.joint, seconds);
    return lmb_matrix_point(&socket, mount.offset);
}

static bool is_on_stage(const lmb_movie *movie, lmb_mount mount, double seconds) {
    return mount.role < 0 || !lmb_is_hidden(&movie->roles[mount.role].visibility, -1, seconds);
}

/* The oldest point of the trail comes first, since a replay is quickest forwards. */
static void add_emitter(lmb_movie *movie, lmb_emitter emitter, lmb_mount mount, double seconds) {
    for (int point = LMB_TRAIL_POINTS - 1; point >= 0; point--) {
        const double then = seconds - (double)lmb_trail_seconds(&emitter, point);
        emitter.trail[point] = mount_point(movie, mount, then);
    }
    emitter.seconds = seconds;
    emitter.position = emitter.trail[0];
    for (int point = 0; point < LMB_TRAIL_POINTS; point++) {
        emitter.trail[point] = lmb_vec3_sub(emitter.trail[point], emitter.position);
    }
    movie->emitters[movie->emitter_count++] = emitter;
    if (emitter.kind == LMB_EMITTER_FIRE && movie->light_count < LMB_MAX_POINT_LIGHTS) {
        lmb_point_light *light = &movie->lights[movie->light_count++];
        *light = lmb_fire_light(&emitter);
        light->casts_shadows = movie->has_finish;
    }
}

static void move_scenery(lmb_movie *movie, double seconds) {
    const lmb_scenery *scenery = &movie->scenery;
    movie->light_count = 0;
    movie->emitter_count = 0;
    for (int i = 0; i < scenery->lamp_count; i++) {
        if (is_on_stage(movie, scenery->lamp_mounts[i], seconds)) {
            lmb_point_light *light = &movie->lights[movie->light_count++];
            *light = scenery->lamps[i];
            light->position = mount_point(movie, scenery->lamp_mounts[i], seconds);
        }
    }
    for (int i = 0; i < scenery->emitter_count; i++) {
        if (is_on_stage(movie, scenery->emitter_mounts[i], seconds)) {
            add_emitter(movie, scenery->emitters[i], scenery->emitter_mounts[i], seconds);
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
        *figure++ = place_prop(movie, &movie->props[i], seconds);
    }
}
