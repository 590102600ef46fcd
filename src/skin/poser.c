#include "skin/poser.h"

#include "limber/skin.h"

#include <math.h>

bool lmb_poser_init(lmb_poser *poser, const lmb_model *model, lmb_arena *arena) {
    const lmb_model_info info = lmb_model_describe(model);
    *poser = (lmb_poser){
        .model = model,
        .pose = lmb_pose_create(model, arena->allocator, arena->error),
        .model_from_joint = LMB_NEW(arena, lmb_matrix, info.joint_count),
        .model_from_mesh = LMB_NEW(arena, lmb_matrix, info.bind_count),
        .rest_morph_weights = LMB_NEW(arena, float, info.morph_count),
    };
    if (!poser->pose || !poser->model_from_joint || !poser->model_from_mesh ||
        !poser->rest_morph_weights) {
        return false;
    }
    for (int morph = 0; morph < info.morph_count; morph++) {
        poser->rest_morph_weights[morph] = lmb_model_morph(model, morph).rest_weight;
    }
    return true;
}

void lmb_poser_release(lmb_poser *poser) {
    lmb_pose_destroy(poser->pose);
    poser->pose = NULL;
}

const lmb_matrix *lmb_poser_matrices(const lmb_poser *poser, const lmb_clip *clip, float seconds) {
    if (clip) {
        lmb_pose_sample(poser->pose, clip, seconds, LMB_WRAP_CLAMP);
    } else {
        lmb_pose_reset(poser->pose);
    }
    lmb_pose_joint_matrices(poser->pose, poser->model_from_joint);
    lmb_skin_matrices(poser->model, poser->model_from_joint, poser->model_from_mesh);
    return poser->model_from_mesh;
}

int lmb_frame_intervals(const lmb_clip_info *clip, float frame_rate) {
    if (!(clip->seconds > 0)) {
        return 0;
    }
    const double exact =
        (double)clip->seconds * (double)(frame_rate > 0 ? frame_rate : clip->frame_rate);
    /* A length that is whole frames but for rounding must not gain one, or none would be a key. */
    return (int)fmin(fmax(ceil(exact * (1 - 1e-6) - 0.01), 1), 1 << 30);
}
