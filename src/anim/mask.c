#include "anim/mask.h"

#include "anim/joints.h"
#include "base/error.h"
#include "base/memory.h"
#include "model/model.h"

#include <string.h>

/* Morphs count on from the end of the joints' last group. */
static void fill(lmb_mask *mask, int first, int end, float weight) {
    for (int i = first; i < end; i++) {
        const int group = i / LMB_ROW_LANES;
        const unsigned bit = 1U << i % LMB_ROW_LANES;
        mask->rows[group].lanes[i % LMB_ROW_LANES] = weight;
        mask->shown[group] = (lmb_lane_bits)((mask->shown[group] & ~bit) | (weight > 0 ? bit : 0));
        mask->exposed[group] =
            (lmb_lane_bits)((mask->exposed[group] & ~bit) | (weight < 1 ? bit : 0));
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
    fill(mask, joint, end, weight);
}

void lmb_mask_apply(lmb_mask *mask, int joint, int morph, float weight) {
    const lmb_skeleton *skeleton = mask->skeleton;
    const int first_morph = skeleton->group_count * LMB_ROW_LANES;
    if (joint < 0 && morph < 0) {
        fill(mask, 0, skeleton->joint_count, weight);
        fill(mask, first_morph, first_morph + skeleton->morph_count, weight);
    }
    if (joint >= 0) {
        fill_branch(mask, joint, weight);
    }
    if (morph >= 0) {
        fill(mask, first_morph + morph, first_morph + morph + 1, weight);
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
    const int group_count = lmb_all_groups(&model->skeleton);
    const size_t size =
        sizeof(lmb_mask) + (size_t)group_count * (sizeof(lmb_row) + 2 * sizeof(lmb_lane_bits));
    lmb_mask *mask = lmb_allocate(allocator, size);
    if (!mask) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "lmb_mask_create: out of memory");
        return NULL;
    }
    memset(mask, 0, size);
    mask->skeleton = &model->skeleton;
    mask->shown = (lmb_lane_bits *)(mask->rows + group_count);
    mask->exposed = mask->shown + group_count;
    fill(mask, 0, group_count * LMB_ROW_LANES, 0);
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
