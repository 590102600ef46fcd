/* The outline of the feet, which their joints do not show. */
#include "source/retarget/rig.h"

/* Keeps the point that reaches furthest in each of a fan of directions, from back to front. */
static void extend(lmb_sole *sole, lmb_vec3 point) {
    for (int i = 0; i < LMB_SOLE_POINTS; i++) {
        const float slope = 4 * (float)i / (LMB_SOLE_POINTS - 1) - 2;
        const lmb_vec3 outwards = {0, -1, slope * fabsf(slope)};
        if (lmb_vec3_dot(point, outwards) > lmb_vec3_dot(sole->points[i], outwards)) {
            sole->points[i] = point;
        }
    }
}

/* The foot or the toes that a joint is or hangs from, or -1. */
static int find_carrier(const lmb_rig *rig, int joint) {
    for (int side = 0; side <= LMB_RIGHT; side += LMB_RIGHT) {
        for (int role = LMB_ROLE_TOES + side; role >= LMB_ROLE_FOOT + side; role--) {
            const int carrier = rig->humanoid.joints[role];
            if (joint == carrier || lmb_is_below(rig->survey, joint, carrier)) {
                return role;
            }
        }
    }
    return -1;
}

static void measure_mesh(lmb_rig *rig, const lmb_source_mesh *mesh) {
    const lmb_bind rigid = {mesh->joint, LMB_MATRIX_IDENTITY};
    for (int i = 0; i < mesh->vertex_count; i++) {
        const lmb_bind *heaviest =
            mesh->bind_count ? &mesh->binds[mesh->influences[mesh->influence_starts[i]].bind]
                             : &rigid;
        const int role = find_carrier(rig, heaviest->joint);
        if (role < 0) {
            continue;
        }
        const lmb_matrix *rest = rig->survey->rest;
        const lmb_matrix model_from_standard =
            lmb_matrix_mul(&rest[rig->humanoid.joints[role]], &rig->joint_from_standard[role]);
        lmb_matrix standard_from_model;
        lmb_matrix_invert(&model_from_standard, &standard_from_model);
        const lmb_vec3 in_joint = lmb_matrix_point(&heaviest->joint_from_mesh, mesh->positions[i]);
        const int left = lmb_role_on_left(role);
        extend(&rig->soles[role != left][left == LMB_ROLE_TOES],
               lmb_matrix_point(&standard_from_model,
                                lmb_matrix_point(&rest[heaviest->joint], in_joint)));
    }
}

void lmb_measure_soles(lmb_rig *rig) {
    for (int i = 0; i < rig->survey->source->mesh_count; i++) {
        measure_mesh(rig, &rig->survey->source->meshes[i]);
    }
}

float lmb_sole_depth(const lmb_rig *rig, int side, lmb_quat foot, lmb_quat toes) {
    const lmb_sole *soles = rig->soles[side != 0];
    const float ball = lmb_quat_rotate(foot, rig->offsets[LMB_ROLE_TOES + side]).y;
    float lowest = 0;
    for (int i = 0; i < LMB_SOLE_POINTS; i++) {
        lowest = lmb_min(lowest, lmb_quat_rotate(foot, soles[0].points[i]).y);
        lowest = lmb_min(lowest, ball + lmb_quat_rotate(toes, soles[1].points[i]).y);
    }
    return -lowest;
}
