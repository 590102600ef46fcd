#include "arm.h"

#include <limber/import.h>
#include <math.h>
#include <stdio.h>

bool arm_open(arm *it, const char *path) {
    lmb_error error = {.message = "this is not the lesson's arm"};
    *it = (arm){.model = lmb_import(path, NULL, &error)};
    const lmb_model_info info = lmb_model_describe(it->model);
    if (info.joint_count == ARM_JOINTS && info.bind_count == ARM_BINDS) {
        it->pose = lmb_pose_create(it->model, NULL, &error);
        it->other = lmb_pose_create(it->model, NULL, &error);
    }
    if (!it->pose || !it->other) {
        fprintf(stderr, "%s\n", error.message);
        arm_close(it);
        return false;
    }
    arm_update(it);
    return true;
}

void arm_close(arm *it) {
    lmb_pose_destroy(it->other);
    lmb_pose_destroy(it->pose);
    lmb_model_destroy(it->model);
}

void arm_update(arm *it) {
    lmb_pose_joint_matrices(it->pose, it->model_from_joint);
    lmb_skin_matrices(it->model, it->model_from_joint, it->model_from_mesh);
}

void arm_play(arm *it, const char *clip, float seconds) {
    lmb_pose_sample(it->pose, lmb_model_find_clip(it->model, clip), seconds, LMB_WRAP_CLAMP);
    arm_update(it);
}

static void sample_end(lmb_pose *pose, const lmb_clip *clip) {
    lmb_pose_sample(pose, clip, lmb_clip_describe(clip).seconds, LMB_WRAP_CLAMP);
}

void arm_blend(arm *it, const char *from, const char *to, float weight, const char *joint) {
    const lmb_mask_entry entry = {.joint_name = joint, .weight = 1};
    lmb_mask *mask = lmb_mask_create(it->model, &entry, 1, NULL, NULL);
    sample_end(it->pose, lmb_model_find_clip(it->model, from));
    sample_end(it->other, lmb_model_find_clip(it->model, to));
    lmb_pose_blend_masked(it->pose, it->other, weight, mask);
    lmb_mask_destroy(mask);
    arm_update(it);
}

lmb_vec3 arm_joint(const arm *it, int joint) {
    return moved_by(&it->model_from_joint[joint], (lmb_vec3){0, 0, 0});
}

static lmb_vec3 skin_one(const arm *it, int vertex, lmb_skin_desc desc) {
    float xyz[3] = {0};
    desc.positions = xyz;
    desc.first_vertex = vertex;
    desc.vertex_count = 1;
    lmb_skin(it->model, &desc);
    return (lmb_vec3){xyz[0], xyz[1], xyz[2]};
}

int arm_find_vertex(const arm *it, float x, float y) {
    int nearest = 0;
    float least = INFINITY;
    for (int vertex = 0; vertex < lmb_model_describe(it->model).vertex_count; vertex++) {
        const lmb_vec3 place = skin_one(it, vertex, (lmb_skin_desc){0}); /* in mesh space */
        const float distance = hypotf(hypotf(place.x - x, place.y - y), place.z);
        if (distance < least) {
            least = distance;
            nearest = vertex;
        }
    }
    return nearest;
}

lmb_vec3 arm_skin(const arm *it, int vertex, lmb_skinning method) {
    return skin_one(it, vertex,
                    (lmb_skin_desc){.matrices = it->model_from_mesh,
                                    .morph_weights = lmb_pose_morph_weights(it->pose),
                                    .method = method});
}

lmb_vec3 moved_by(const lmb_matrix *matrix, lmb_vec3 point) {
    float xyz[3];
    for (int i = 0; i < 3; i++) {
        const float *row = matrix->m[i];
        xyz[i] = row[0] * point.x + row[1] * point.y + row[2] * point.z + row[3];
    }
    return (lmb_vec3){xyz[0], xyz[1], xyz[2]};
}
