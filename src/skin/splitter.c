#include "skin/splitter.h"

#include "base/maths.h"

enum {
    SAMPLES_PER_CLIP = 4
};

static lmb_quat local_rotation(const lmb_splitter *splitter, int node) {
    const lmb_model *model = splitter->poser->model;
    const int bind = node - splitter->joint_count;
    const int parent =
        bind < 0 ? lmb_model_joint(model, node).parent : lmb_model_bind(model, bind).joint;
    const lmb_quat above = parent < 0 ? LMB_QUAT_IDENTITY : splitter->nodes[parent].real;
    return lmb_quat_mul(lmb_quat_inverse(above), splitter->nodes[node].real);
}

const lmb_dual_quat *lmb_splitter_split(const lmb_splitter *splitter) {
    lmb_dual_quat *binds = splitter->nodes + splitter->joint_count;
    lmb_skin_dual_quats(splitter->poser->model_from_joint, splitter->joint_count, splitter->nodes);
    lmb_skin_dual_quats(splitter->poser->model_from_mesh, splitter->bind_count, binds);
    for (int i = 0; i < splitter->joint_count + splitter->bind_count; i++) {
        if (lmb_quat_dot(local_rotation(splitter, i), splitter->usual_rotations[i]) < 0) {
            splitter->nodes[i].real = lmb_quat_scale(splitter->nodes[i].real, -1);
            splitter->nodes[i].dual = lmb_quat_scale(splitter->nodes[i].dual, -1);
        }
    }
    return binds;
}

static void learn_pose(const lmb_splitter *splitter, const lmb_clip *clip, float seconds) {
    lmb_poser_matrices(splitter->poser, clip, seconds);
    lmb_splitter_split(splitter);
    for (int i = 0; i < splitter->joint_count + splitter->bind_count; i++) {
        lmb_quat *sum = &splitter->usual_rotations[i];
        *sum = lmb_quat_add(*sum, local_rotation(splitter, i));
    }
}

bool lmb_splitter_init(lmb_splitter *splitter, const lmb_poser *poser, lmb_arena *arena) {
    const lmb_model_info info = lmb_model_describe(poser->model);
    const int node_count = info.joint_count + info.bind_count;
    *splitter = (lmb_splitter){poser, info.joint_count, info.bind_count,
                               LMB_NEW(arena, lmb_dual_quat, node_count),
                               LMB_NEW(arena, lmb_quat, node_count)};
    if (!splitter->nodes || !splitter->usual_rotations) {
        return false;
    }
    learn_pose(splitter, NULL, 0);
    for (int i = 0; i < info.clip_count; i++) {
        const lmb_clip *clip = lmb_model_clip(poser->model, i);
        const float seconds = lmb_clip_describe(clip).seconds;
        for (int sample = 0; sample < SAMPLES_PER_CLIP; sample++) {
            learn_pose(splitter, clip, seconds * (float)sample / SAMPLES_PER_CLIP);
        }
    }
    return true;
}
