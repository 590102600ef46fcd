#include "movie/targets.h"

#include "movie/animate.h"
#include "movie/prop_state.h"

lmb_matrix lmb_rough_socket(const lmb_movie *movie, int role, int joint, double seconds) {
    lmb_pose *probe = movie->roles[role].probe;
    const lmb_role_state state = lmb_animate(movie, &movie->roles[role], seconds, probe);
    const lmb_matrix model_from_joint = lmb_pose_joint_matrix(probe, joint);
    return lmb_socket(&state.world_from_model, &model_from_joint);
}

lmb_matrix lmb_rough_prop_matrix(const lmb_movie *movie, const lmb_prop *prop, double seconds) {
    const lmb_prop_phase *phase = lmb_prop_phase_at(prop, seconds);
    const lmb_matrix socket = phase->role < 0
                                  ? LMB_MATRIX_IDENTITY
                                  : lmb_rough_socket(movie, phase->role, phase->joint, seconds);
    return lmb_prop_matrix(movie, prop, phase, &socket, seconds);
}

lmb_box lmb_prop_bounds(const lmb_movie *movie, const lmb_prop *prop, double from, double to) {
    const int samples = to > from && (prop->key_count > 0 || prop->phase_count > 1) ? 100 : 0;
    lmb_box box = LMB_BOX_EMPTY;
    for (int i = 0; i <= samples; i++) {
        const lmb_matrix world_from_model =
            lmb_rough_prop_matrix(movie, prop, i > 0 ? from + (to - from) * i / samples : from);
        box = lmb_box_union(box, lmb_box_transform(&world_from_model, prop->asset->bounds));
    }
    return box;
}

lmb_target lmb_carrier_or_self(const lmb_movie *movie, lmb_target target) {
    const lmb_prop *prop = target.prop >= 0 ? &movie->props[target.prop] : NULL;
    if (prop && prop->info.role >= 0 && prop->phase_count == 1) {
        target.role = prop->info.role;
        target.prop = -1;
    }
    return target;
}

lmb_vec3 lmb_target_point(const lmb_movie *movie, lmb_target target, float height_share,
                          double seconds) {
    target = lmb_carrier_or_self(movie, target);
    if (target.joint >= 0) {
        const lmb_matrix socket = lmb_rough_socket(movie, target.role, target.joint, seconds);
        return lmb_matrix_column(&socket, 3);
    }
    if (target.role >= 0) {
        const lmb_box box = lmb_role_box(&movie->roles[target.role]);
        lmb_vec3 point = lmb_role_spot(movie, target.role, seconds).position;
        point.y += lmb_lerp(box.min.y, box.max.y, height_share);
        return point;
    }
    if (target.prop >= 0) {
        const lmb_prop *prop = &movie->props[target.prop];
        const lmb_matrix world_from_model = lmb_rough_prop_matrix(movie, prop, seconds);
        return lmb_matrix_point(&world_from_model, lmb_box_center(prop->asset->bounds));
    }
    return target.point;
}
