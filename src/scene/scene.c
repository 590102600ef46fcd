#include "scene/scene.h"

#include "anim/movement.h"
#include "base/maths.h"
#include "limber/body.h"

lmb_figure lmb_figure_of(const lmb_model *model, const lmb_matrix *model_from_joint) {
    return (lmb_figure){
        .model = model,
        .model_from_joint = model_from_joint,
        .world_from_model = LMB_MATRIX_IDENTITY,
        .tint = {1, 1, 1},
        .show = lmb_model_describe(model).index_count > 0 ? LMB_SHOW_MESH : LMB_SHOW_BONES,
    };
}

void lmb_carry_joints(lmb_movement place, lmb_matrix *model_from_joint, int joint_count) {
    const lmb_matrix matrix = lmb_matrix_from_movement(place);
    for (int i = 0; i < joint_count; i++) {
        model_from_joint[i] = lmb_matrix_mul(&matrix, &model_from_joint[i]);
    }
}

static bool stands_on_zero(lmb_box rest) {
    return fabsf(rest.min.y) < 0.03F * lmb_box_longest_side(rest);
}

bool lmb_has_own_floor(const lmb_model *model) {
    const lmb_model_info info = lmb_model_describe(model);
    bool has_bones = false;
    for (int joint = 0; joint < info.joint_count; joint++) {
        has_bones |= lmb_model_joint(model, joint).kind == LMB_JOINT_BONE;
    }
    return lmb_model_body(model).foot_count > 0 || info.index_count == 0 ||
           (has_bones && stands_on_zero(info.bounds));
}

/* Motion capture often rests with its hips at the origin, and is played on a floor at 0. */
float lmb_floor_height(lmb_box rest, lmb_box usual) {
    const bool is_nearer_zero = fabsf(usual.min.y) < fabsf(usual.min.y - rest.min.y);
    return stands_on_zero(rest) || is_nearer_zero ? 0 : rest.min.y;
}

float lmb_sinking_depth(const lmb_model *model, float size) {
    return lmb_has_own_floor(model) ? 0.02F * size : 0;
}

/* The largest of 1, 2 or 5 times a power of ten that is at most `length`, so the grid is a ruler.
 */
static float round_length(float length) {
    const float power = powf(10, floorf(log10f(length)));
    return power * (length >= 5 * power ? 5.0F : length >= 2 * power ? 2.0F : 1.0F);
}

lmb_stage lmb_studio_stage(lmb_vec3 spot, float size, float camera_azimuth_radians) {
    /* A warm key high to the camera's left, a cool fill, and a rim to lift dark figures off. */
    const lmb_lighting lighting = {
        .to_sun = lmb_direction_from_angles(camera_azimuth_radians - 0.75F, 0.72F),
        .sun = {0.92F, 0.86F, 0.76F},
        .sun_radians = 0.045F,
        .above = {0.27F, 0.29F, 0.34F},
        .below = {0.13F, 0.125F, 0.125F},
        .softboxes = {[LMB_SOFTBOX_FILL] = {0.19F, 0.20F, 0.23F},
                      [LMB_SOFTBOX_RIM] = {0.46F, 0.52F, 0.62F},
                      [LMB_SOFTBOX_TOP] = {0.20F, 0.20F, 0.20F}},
    };
    const lmb_backdrop backdrop = {
        .zenith = {0.022F, 0.027F, 0.040F},
        .horizon = {0.052F, 0.063F, 0.088F},
        .floor = {0.22F, 0.24F, 0.28F},
        .pool = spot,
        .pool_radius = 1.5F * size,
        .grid_spacing = round_length(0.35F * size),
    };
    return (lmb_stage){.lighting = lighting, .backdrop = backdrop};
}
