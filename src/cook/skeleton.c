#include "cook/skeleton.h"

#include "base/maths.h"
#include "base/table.h"
#include "source/evaluate.h"

#include <stdlib.h>

static bool cook_rest_pose(lmb_cooking *cooking) {
    const lmb_source *source = cooking->source;
    lmb_skeleton *skeleton = &cooking->skeleton;
    lmb_row *rest = lmb_new_rows(&cooking->arena, (size_t)skeleton->row_count);
    const lmb_matrix *matrices = lmb_rest_matrices(source, &cooking->arena);
    float *scales = LMB_NEW(&cooking->arena, float, source->joint_count);
    if (!rest || !matrices || !scales) {
        return false;
    }
    for (int i = 0; i < source->joint_count; i++) {
        const lmb_source_joint *joint = &source->joints[i];
        scales[i] =
            lmb_largest_scale(joint->rest.scale) * (joint->parent < 0 ? 1 : scales[joint->parent]);
    }
    cooking->rest_scales = scales;
    lmb_source_sample(source, NULL, 0, NULL, (float *)(rest + lmb_first_morph_row(skeleton)));

    for (int i = 0; i < skeleton->group_count * LMB_ROW_LANES; i++) {
        lmb_write_joint(
            rest, i, i < source->joint_count ? &source->joints[i].rest : &LMB_TRANSFORM_IDENTITY);
    }
    cooking->rest_matrices = matrices;
    cooking->sections.rest = skeleton->rest = rest;
    cooking->sections.counts.rest = skeleton->row_count;
    return true;
}

bool lmb_cook_skeleton(lmb_cooking *cooking) {
    const lmb_source *source = cooking->source;
    lmb_joint_record *joints = LMB_NEW(&cooking->arena, lmb_joint_record, source->joint_count);
    int32_t *parents = LMB_NEW(&cooking->arena, int32_t, source->joint_count);
    uint32_t *morph_names = LMB_NEW(&cooking->arena, uint32_t, source->morph_count);
    if (!joints || !parents || !morph_names) {
        return false;
    }
    for (int i = 0; i < source->joint_count; i++) {
        const lmb_source_joint *joint = &source->joints[i];
        joints[i] = (lmb_joint_record){lmb_cook_name(cooking, joint->name), joint->kind};
        parents[i] = joint->parent;
    }
    for (int i = 0; i < source->morph_count; i++) {
        morph_names[i] = lmb_cook_name(cooking, source->morphs[i].name);
    }
    cooking->skeleton = lmb_skeleton_make(source->joint_count, source->morph_count);
    cooking->skeleton.isa =
        lmb_reproducible_isa(); /* the errors that it measures decide the bytes */
    lmb_sections *sections = &cooking->sections;
    sections->joints = cooking->skeleton.joints = joints;
    sections->parents = cooking->skeleton.parents = parents;
    sections->morph_names = morph_names;
    sections->counts.joints = sections->counts.parents = source->joint_count;
    sections->counts.morph_names = source->morph_count;
    return cook_rest_pose(cooking);
}

/* A mesh's bind, and where the number that the model gives it goes. */
typedef struct bind_use {
    lmb_bind bind;
    int order;
    int *index;
} bind_use;

static int by_joint(const void *left, const void *right) {
    const bind_use *a = left;
    const bind_use *b = right;
    return a->bind.joint != b->bind.joint ? a->bind.joint - b->bind.joint : a->order - b->order;
}

/* Lists the binds that move some vertex, and returns the new count. */
static int list_uses(const lmb_source_mesh *mesh, int *indices, bind_use *uses, int count) {
    if (mesh->bind_count == 0) {
        uses[count] = (bind_use){lmb_mesh_bind(mesh, 0), count, indices};
        return count + 1;
    }
    for (uint32_t i = 0; i < mesh->influence_starts[mesh->vertex_count]; i++) {
        indices[mesh->influences[i].bind] = 1;
    }
    for (int i = 0; i < mesh->bind_count; i++) {
        if (indices[i]) {
            uses[count] = (bind_use){mesh->binds[i], count, &indices[i]};
            count++;
        }
    }
    return count;
}

static bool number_binds(lmb_cooking *cooking, const bind_use *uses, int use_count) {
    uint32_t *joints = LMB_NEW(&cooking->arena, uint32_t, use_count);
    lmb_matrix *inverse_binds = LMB_NEW(&cooking->arena, lmb_matrix, use_count);
    lmb_matrix *skinning = LMB_NEW(&cooking->arena, lmb_matrix, use_count);
    if (!joints || !inverse_binds || !skinning) {
        return false;
    }
    lmb_table known = {.arena = &cooking->arena};
    int count = 0;
    for (int i = 0; i < use_count; i++) {
        const lmb_bind *bind = &uses[i].bind;
        *uses[i].index = lmb_table_add(&known, bind, sizeof *bind, count);
        if (*uses[i].index < 0) {
            return false;
        }
        if (*uses[i].index == count) {
            joints[count] = (uint32_t)bind->joint;
            inverse_binds[count] = bind->joint_from_mesh;
            skinning[count++] =
                lmb_matrix_mul(&cooking->rest_matrices[bind->joint], &bind->joint_from_mesh);
        }
    }
    cooking->rest_skinning = skinning;
    cooking->sections.bind_joints = joints;
    cooking->sections.inverse_binds = inverse_binds;
    cooking->sections.counts.bind_joints = cooking->sections.counts.inverse_binds = count;
    return true;
}

bool lmb_cook_binds(lmb_cooking *cooking) {
    const lmb_source *source = cooking->source;
    int total = 0;
    for (int i = 0; i < source->mesh_count; i++) {
        total += lmb_max_int(source->meshes[i].bind_count, 1);
    }
    int *indices = LMB_NEW(&cooking->arena, int, total);
    bind_use *uses = LMB_NEW(&cooking->arena, bind_use, total);
    cooking->meshes = LMB_NEW(&cooking->arena, lmb_cooked_mesh, source->mesh_count);
    if (!indices || !uses || !cooking->meshes) {
        return false;
    }
    int count = 0;
    for (int i = 0; i < source->mesh_count; i++) {
        cooking->meshes[i].binds = indices;
        count = list_uses(&source->meshes[i], indices, uses, count);
        indices += lmb_max_int(source->meshes[i].bind_count, 1);
    }
    qsort(uses, (size_t)count, sizeof *uses, by_joint);
    return number_binds(cooking, uses, count);
}
