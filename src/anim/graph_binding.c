/* A pack's graph on another body: a copy of its records, which names that body's joints. */
#include "anim/binding.h"
#include "anim/graph.h"
#include "base/error.h"
#include "base/memory.h"
#include "model/springs.h"

#include <string.h>

typedef struct translation {
    const lmb_binding *binding;
    const char *missing; /* the name of something that the follower lacks, or NULL */
} translation;

/* -1, for none, stays as it is. */
static int32_t follower_joint(translation *work, int32_t joint) {
    const lmb_links *links = &work->binding->links;
    for (int own = 0; joint >= 0 && own < links->to->joint_count; own++) {
        if (links->joints[own].from == joint) {
            return own;
        }
    }
    work->missing = joint >= 0 ? lmb_model_joint(work->binding->leader, joint).name : work->missing;
    return -1;
}

static int32_t follower_morph(translation *work, int32_t morph) {
    if (morph < 0) {
        return -1;
    }
    const char *name = lmb_model_morph(work->binding->leader, morph).name;
    const int own = lmb_model_find_morph(work->binding->follower, name);
    work->missing = own < 0 ? name : work->missing;
    return own;
}

/* Where some records of the leader's graph lie in the copy. */
static void *in_copy(const translation *work, const void *records, uint8_t *copy) {
    return copy + ((const uint8_t *)records - work->binding->leader->sections.graph);
}

static void translate(translation *work, const lmb_graph_data *data, uint8_t *copy) {
    lmb_graph_header *header = (lmb_graph_header *)(void *)copy;
    header->root_joint = follower_joint(work, header->root_joint);
    lmb_mask_entry_record *entries = in_copy(work, data->mask_entries, copy);
    for (uint32_t i = 0; i < header->counts.mask_entries; i++) {
        entries[i].joint = follower_joint(work, entries[i].joint);
        entries[i].morph = follower_morph(work, entries[i].morph);
    }
    lmb_modifier_record *modifiers = in_copy(work, data->modifiers, copy);
    for (uint32_t i = 0; i < header->counts.modifiers; i++) {
        modifiers[i].joint = (uint32_t)follower_joint(work, (int32_t)modifiers[i].joint);
    }
    lmb_spring_record *springs = in_copy(work, data->springs, copy);
    for (uint32_t i = 0; i < header->counts.springs; i++) {
        springs[i].joint = follower_joint(work, springs[i].joint);
        springs[i].tail = follower_joint(work, springs[i].tail);
        springs[i].centre = follower_joint(work, springs[i].centre);
    }
    lmb_collider_record *colliders = in_copy(work, data->colliders, copy);
    for (uint32_t i = 0; i < header->counts.colliders; i++) {
        colliders[i].joint = follower_joint(work, colliders[i].joint);
    }
}

static bool plays_mirrored(const lmb_graph_data *data, const lmb_model *leader) {
    bool plays = false;
    for (uint32_t i = 0; i < data->header.counts.clips; i++) {
        plays |= data->clips[i].clip >= (uint32_t)leader->sections.counts.clips;
    }
    return plays;
}

static bool fits_follower(const translation *work, const lmb_graph_data *data, lmb_error *error) {
    const lmb_model *follower = work->binding->follower;
    const lmb_spring_records springs = lmb_graph_springs(data);
    if (work->missing) {
        return lmb_fail(
            error, LMB_ERROR_UNSUPPORTED,
            "lmb_graph_create_bound: the graph names \"%.100s\", which the follower lacks",
            work->missing);
    }
    if (!follower->mirror_images && plays_mirrored(data, work->binding->leader)) {
        return lmb_fail(error, LMB_ERROR_UNSUPPORTED,
                        "lmb_graph_create_bound: the graph mirrors a clip, which a file of version "
                        "1 cannot; convert the follower again");
    }
    return lmb_are_springs(&follower->sections, &springs) ||
           lmb_fail(error, LMB_ERROR_UNSUPPORTED,
                    "lmb_graph_create_bound: the graph's springs do not fit the follower's joints");
}

lmb_graph *lmb_graph_create_bound(const lmb_binding *binding, const lmb_allocator *allocator,
                                  lmb_error *error) {
    lmb_graph_data data;
    if (!binding) {
        lmb_set_error(error, LMB_ERROR_ARGUMENT, "lmb_graph_create_bound: the binding is NULL");
        return NULL;
    }
    if (!lmb_find_graph_to_play(binding->leader, __func__, &data, error)) {
        return NULL;
    }
    lmb_sections sections = binding->leader->sections;
    uint8_t *copy = lmb_allocate(allocator, (size_t)sections.counts.graph);
    if (!copy) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "lmb_graph_create_bound: out of memory");
        return NULL;
    }
    memcpy(copy, sections.graph, (size_t)sections.counts.graph);
    translation work = {binding, NULL};
    translate(&work, &data, copy);
    sections.graph = copy;
    lmb_find_graph(&sections, &data);
    lmb_graph *graph =
        fits_follower(&work, &data, error)
            ? lmb_graph_open(binding->follower, binding->clips, &sections, allocator, error)
            : NULL;
    if (!graph) {
        lmb_release(copy);
        return NULL;
    }
    graph->own_records = copy;
    return graph;
}
