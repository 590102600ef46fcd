#include "movie/looks.h"

#include "limber/ik.h"
#include "movie/targets.h"

#define LOOK_SECONDS 0.5 /* that a head takes to turn */
#define LOOK_RADIANS 1.3F
#define EYE_HEIGHT 0.92F /* as a share of a figure's */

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

void lmb_apply_looks(const lmb_movie *movie, const lmb_role *role, const lmb_role_state *state,
                     double seconds) {
    int started = 0;
    while (started < role->look_count && role->looks[started].start_seconds <= seconds) {
        started++;
    }
    if (started == 0) {
        return;
    }
    lmb_matrix model_from_world;
    lmb_matrix_invert(&state->world_from_model, &model_from_world);
    const lmb_look *look = &role->looks[started - 1];
    const float weight = lmb_eased_share_of(seconds - look->start_seconds, LOOK_SECONDS);
    if (started > 1 && weight < 1) {
        aim(movie, role, look - 1, &model_from_world, seconds, 1 - weight);
    }
    aim(movie, role, look, &model_from_world, seconds, weight);
}
