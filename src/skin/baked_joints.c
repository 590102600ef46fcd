#include "skin/baked_joints.h"

#include "base/maths.h"

#include <string.h>

/* A joint is known by its first texel within a frame. That is never 0, where the binds are. */
typedef struct baked_joint {
    lmb_quat rotation;
    lmb_vec3 translation;
    float parent; /* 0 for a root */
    lmb_vec3 scale;
    float unused;
} baked_joint;

typedef struct baked_tie {
    lmb_matrix joint_from_mesh;
    float joint, unused[3];
} baked_tie;

enum {
    TEXEL_BYTES = sizeof(lmb_vec4),
    JOINT_TEXELS = sizeof(baked_joint) / TEXEL_BYTES,
    TIE_TEXELS = sizeof(baked_tie) / TEXEL_BYTES
};

static int texel_of_joint(const lmb_bake *bake, int joint) {
    return joint < 0 ? 0 : bake->bind_count * bake->layout.texels_per_bind + joint * JOINT_TEXELS;
}

static int frame_texels(const lmb_bake *bake) {
    return bake->width * bake->layout.rows_per_frame;
}

static size_t offset_of(const lmb_bake *bake, int frame, int texel) {
    return ((size_t)frame * (size_t)frame_texels(bake) + (size_t)texel) * TEXEL_BYTES;
}

static size_t offset_of_tie(const lmb_bake *bake, int bind) {
    const int last_frame = bake->layout.frames_per_layer * bake->layer_count - 1;
    return offset_of(bake, last_frame, bind * TIE_TEXELS);
}

int lmb_exact_frame_texels(const lmb_bake *bake, int joint_count) {
    return lmb_max_int(texel_of_joint(bake, joint_count), bake->bind_count * TIE_TEXELS);
}

void lmb_store_baked_joints(const lmb_bake *bake, void *texels, int frame, const lmb_model *model,
                            const lmb_pose *pose) {
    const int joint_count = lmb_model_describe(model).joint_count;
    for (int i = 0; i < joint_count; i++) {
        const lmb_transform local = lmb_pose_joint(pose, i);
        const int parent = texel_of_joint(bake, lmb_model_joint(model, i).parent);
        const baked_joint joint = {local.rotation, local.translation, (float)parent, local.scale,
                                   0};
        memcpy((char *)texels + offset_of(bake, frame, texel_of_joint(bake, i)), &joint,
               sizeof joint);
    }
}

void lmb_store_baked_skeleton(const lmb_bake *bake, void *texels, const lmb_model *model) {
    for (int i = 0; i < bake->bind_count; i++) {
        const lmb_bind bind = lmb_model_bind(model, i);
        const baked_tie tie = {bind.joint_from_mesh, (float)texel_of_joint(bake, bind.joint), {0}};
        memcpy((char *)texels + offset_of_tie(bake, i), &tie, sizeof tie);
    }
}

/* As lmb_pose_blend(): the rotation goes the shorter way along the chord, and is normalised. */
static baked_joint mix(baked_joint a, const baked_joint *b, float share) {
    const lmb_quat p = lmb_quat_scale(a.rotation, 1 - share);
    const lmb_quat q =
        lmb_quat_scale(b->rotation, lmb_quat_dot(a.rotation, b->rotation) < 0 ? -share : share);
    a.rotation = lmb_quat_normalize(lmb_quat_add(p, q));
    a.translation = lmb_vec3_lerp(a.translation, b->translation, share);
    a.scale = lmb_vec3_lerp(a.scale, b->scale, share);
    return a;
}

static baked_joint joint_at(const lmb_bake *bake, const lmb_playhead *playhead, int texel) {
    const float whole = floorf(playhead->frame);
    baked_joint ends[2];
    for (int i = 0; i < 2; i++) {
        const float frame = playhead->first_frame + lmb_min(whole + (float)i, playhead->last_frame);
        memcpy(&ends[i], (const char *)bake->texels + offset_of(bake, (int)frame, texel),
               sizeof *ends);
    }
    return mix(ends[0], &ends[1], playhead->frame - whole);
}

/* A parent lies before its child, so even damaged texels end the walk and keep it in the frame. */
lmb_matrix lmb_faded_matrix(const lmb_bake *bake, const lmb_instance *instance, int bind) {
    baked_tie tie;
    memcpy(&tie, (const char *)bake->texels + offset_of_tie(bake, bind), sizeof tie);
    lmb_matrix matrix = tie.joint_from_mesh;
    int end = frame_texels(bake);
    for (float next = tie.joint; next >= 1 && next <= (float)(end - JOINT_TEXELS);) {
        end = (int)next;
        const baked_joint before = joint_at(bake, &instance->before, end);
        const baked_joint joint = mix(joint_at(bake, &instance->now, end), &before, instance->fade);
        const lmb_matrix parent_from_joint = lmb_matrix_from_transform(
            &(lmb_transform){joint.translation, joint.rotation, joint.scale});
        matrix = lmb_matrix_mul(&parent_from_joint, &matrix);
        next = joint.parent;
    }
    return matrix;
}
