#include "shown_joints.h"

#include "base/memory.h"

shown_joint *cli_shown_joints(const lmb_model *model, int *shown_count) {
    const int count = lmb_model_describe(model).joint_count;
    shown_joint *joints = lmb_allocate(NULL, (size_t)count * sizeof *joints);
    *shown_count = 0;
    for (int i = 0; joints && i < count; i++) {
        const lmb_joint joint = lmb_model_joint(model, i);
        const shown_joint above =
            joint.parent < 0 ? (shown_joint){-1, -1, -1} : joints[joint.parent];
        joints[i] = joint.kind == LMB_JOINT_HELPER
                        ? above
                        : (shown_joint){(*shown_count)++, above.index, above.depth + 1};
    }
    return joints;
}

int cli_triangle_count(const lmb_model *model, lmb_mesh mesh) {
    int indices = 0;
    for (int i = 0; i < mesh.part_count; i++) {
        indices += lmb_model_part(model, mesh.first_part + i).index_count;
    }
    return indices / 3;
}
