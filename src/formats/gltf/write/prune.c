#include "formats/gltf/write/prune.h"

#include "base/assert.h"
#include "formats/gltf/write/references.h"

typedef struct change {
    lmb_dom *value;
    int index;
} change;

/* Changes are gathered and then made, since primitives may share the object that holds an index. */
typedef struct renumbering {
    glb_output *output;
    glb_list list;
    int change_count;
    change *changes;
} renumbering;

bool lmb_glb_note_uses(glb_output *output) {
    for (glb_list list = 0; list < GLB_LIST_COUNT; list++) {
        output->was_used[list] = lmb_glb_find_used(output, list);
        if (!output->was_used[list]) {
            return false;
        }
    }
    return true;
}

int lmb_glb_new_index(const glb_output *output, glb_list list, int index) {
    return index >= 0 && index < output->unpruned_counts[list] ? output->renumbered[list][index]
                                                               : index;
}

static bool note_change(void *context, lmb_dom *value) {
    renumbering *work = context;
    const int old = lmb_dom_whole(value);
    const int index = lmb_glb_new_index(work->output, work->list, old);
    if (index == old || index < 0) {
        return index == old;
    }
    change *changes =
        lmb_arena_grow(work->output->arena, work->changes, work->change_count, sizeof *changes);
    work->output->pool.failed |= !changes;
    if (changes) {
        work->changes = changes;
        changes[work->change_count++] = (change){value, index};
    }
    return true;
}

static void remove_items(const glb_output *output, glb_list list, lmb_dom *items) {
    for (int i = 0; i < lmb_dom_count(items); i++) {
        items->items[i] = lmb_glb_new_index(output, list, i) < 0 ? NULL : items->items[i];
    }
    lmb_dom_compact(items);
}

/* A material that is only a coarser level of a dropped one is still used by it at this point, and
 * stays. A view that the writer added may have been left behind by lmb_glb_regroup(). */
static bool is_pruned(const glb_output *output, glb_list list, int index) {
    return index < output->old_counts[list] ? output->was_used[list][index] : list >= GLB_ACCESSORS;
}

bool lmb_glb_prune(glb_output *output, glb_list list) {
    LMB_ASSERT(!output->renumbered[list]);
    const int count = lmb_glb_count(output, list);
    const bool *is_used = lmb_glb_find_used(output, list);
    int *renumbered = LMB_NEW(output->arena, int, count);
    if (!is_used || !renumbered || output->pool.failed) {
        return false;
    }
    int kept = 0;
    for (int i = 0; i < count; i++) {
        renumbered[i] = !is_used[i] && is_pruned(output, list, i) ? -1 : kept++;
    }
    output->renumbered[list] = renumbered;
    output->unpruned_counts[list] = count;
    if (kept == count) {
        return true;
    }
    remove_items(output, list, output->lists[list]);
    if (list == GLB_MATERIALS) { /* VRM 0 has a second list, in the same order */
        remove_items(output, list,
                     lmb_dom_member(lmb_glb_extension(output->root, "VRM"), "materialProperties"));
    }
    renumbering work = {.output = output, .list = list};
    lmb_glb_visit_uses(output, list, note_change, &work);
    lmb_glb_visit_mentions(output, list, note_change, &work);
    for (int i = 0; i < work.change_count; i++) {
        lmb_dom_set_number(work.changes[i].value, work.changes[i].index);
    }
    return !output->pool.failed;
}
