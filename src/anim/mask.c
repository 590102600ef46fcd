#include "anim/mask.h"

#include "anim/joints.h"
#include "base/error.h"
#include "base/memory.h"
#include "model/model.h"

static void fill(lmb_row *rows, int first, int end, float weight) {
    for (int i = first; i < end; i++) {
        rows[i / LMB_ROW_LANES].lanes[i % LMB_ROW_LANES] = weight;
    }
}

/* A helper that leads only to this joint holds a part of its transform, so it goes with it. */
static void fill_branch(lmb_mask *mask, int joint, float weight) {
    const lmb_skeleton *skeleton = mask->skeleton;
    const int end = lmb_branch_end(skeleton, joint);
    while (joint > 0 && skeleton->parents[joint] == joint - 1 &&
           lmb_is_helper(skeleton, joint - 1) &&
           (end == skeleton->joint_count || skeleton->parents[end] < joint - 1)) {
        joint--;
    }
    fill(mask->rows, joint, end, weight);
}

void lmb_mask_apply(lmb_mask *mask, int joint, int morph, float weight) {
    const lmb_skeleton *skeleton = mask->skeleton;
    lmb_row *morph_rows = mask->rows + skeleton->group_count;
    if (joint < 0 && morph < 0) {
        fill(mask->rows, 0, skeleton->joint_count, weight);
        fill(morph_rows, 0, skeleton->morph_count, weight);
    }
    if (joint >= 0) {
        fill_branch(mask, joint, weight);
    }
    if (morph >= 0) {
        fill(morph_rows, morph, morph + 1, weight);
    }
}

static bool apply_entry(lmb_mask *mask, const lmb_model *model, const lmb_mask_entry *entry,
                        lmb_error *error) {
    const int joint = entry->joint_name ? lmb_model_find_joint(model, entry->joint_name) : -1;
    const int morph = entry->morph_name ? lmb_model_find_morph(model, entry->morph_name) : -1;
    if (!(entry->weight >= 0 && entry->weight <= 1)) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT,
                        "lmb_mask_create: the weight %g is not from 0 to 1", (double)entry->weight);
    }
    if (entry->joint_name && joint < 0) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_mask_create: there is no joint \"%s\"",
                        entry->joint_name);
    }
    if (entry->morph_name && morph < 0) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_mask_create: there is no morph \"%s\"",
                        entry->morph_name);
    }
    lmb_mask_apply(mask, joint, morph, entry->weight);
    return true;
}

lmb_mask *lmb_mask_create(const lmb_model *model, const lmb_mask_entry *entries, int entry_count,
                          const lmb_allocator *allocator, lmb_error *error) {
    if (!model || entry_count < 0 || (!entries && entry_count > 0)) {
        lmb_set_error(error, LMB_ERROR_ARGUMENT, "lmb_mask_create: no model, or no entries");
        return NULL;
    }
    const int row_count = model->skeleton.group_count + lmb_rows_for(model->skeleton.morph_count);
    lmb_mask *mask = lmb_allocate(allocator, sizeof *mask + (size_t)row_count * sizeof(lmb_row));
    if (!mask) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "lmb_mask_create: out of memory");
        return NULL;
    }
    mask->skeleton = &model->skeleton;
    fill(mask->rows, 0, row_count * LMB_ROW_LANES, 0);
    for (int i = 0; i < entry_count; i++) {
        if (!apply_entry(mask, model, &entries[i], error)) {
            lmb_release(mask);
            return NULL;
        }
    }
    return mask;
}

void lmb_mask_destroy(lmb_mask *mask) {
    lmb_release(mask);
}
