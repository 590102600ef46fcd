/* What follows from a pose's joint matrices. */
#include "limber/skin.h"

#include "anim/kernels.h"
#include "base/maths.h"
#include "model/model.h"

bool lmb_skin_matrices(const lmb_model *model, const lmb_matrix *model_from_joint,
                       lmb_matrix *model_from_mesh) {
    if (!model || !model_from_joint ||
        (!model_from_mesh && model->sections.counts.bind_joints > 0)) {
        return false;
    }
    lmb_bind_kernel *const apply = LMB_KERNEL_FOR(model->skeleton.isa, lmb_apply_inverse_binds);
    apply(&model->sections, model_from_joint, model_from_mesh);
    return true;
}

lmb_box lmb_skin_bounds(const lmb_model *model, const lmb_matrix *model_from_joint) {
    lmb_box bounds = LMB_BOX_EMPTY;
    if (!model || !model_from_joint) {
        return bounds;
    }
    const bool has_skin = model->facts.vertex_count > 0;
    for (int i = 0; i < model->skeleton.joint_count; i++) {
        if (!has_skin) {
            bounds = lmb_box_with_point(bounds, lmb_matrix_column(&model_from_joint[i], 3));
        } else if (!lmb_box_is_empty(model->sections.joint_boxes[i])) {
            bounds = lmb_box_union(
                bounds, lmb_box_transform(&model_from_joint[i], model->sections.joint_boxes[i]));
        }
    }
    return bounds;
}
