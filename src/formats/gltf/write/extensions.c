#include "formats/gltf/write/extensions.h"

#include "formats/gltf/extensions.h"
#include "formats/gltf/write/prune.h"
#include "formats/gltf/write/references.h"

#include <string.h>

typedef struct extension_audit {
    glb_output *output;
    lmb_table unsafe, present; /* sets of names */
    bool failed;
} extension_audit;

static bool has(const lmb_table *names, const char *name) {
    return lmb_table_find(names, name, strlen(name)) >= 0;
}

static void add(extension_audit *work, lmb_table *names, const char *name) {
    work->failed |= lmb_table_add(names, name, strlen(name), 0) < 0;
}

/* Any whole number may be an index into any list. Buffers are always packed anew. */
/* NOLINTNEXTLINE(misc-no-recursion): as deep as the JSON, which the parser has limited */
static bool may_be_stale(const glb_output *output, const lmb_dom *value, bool is_in_material) {
    if (value->name &&
        (strcmp(value->name, "extras") == 0 || (is_in_material && lmb_glb_texture_index(value)))) {
        return false;
    }
    const int index = lmb_dom_whole(value);
    bool is_stale = index >= 0 && value->name && strcmp(value->name, "buffer") == 0;
    for (glb_list list = 0; index >= 0 && list < GLB_LIST_COUNT; list++) {
        is_stale |=
            index < output->old_counts[list] && lmb_glb_new_index(output, list, index) != index;
    }
    for (int i = 0; !is_stale && i < value->count; i++) {
        is_stale = may_be_stale(output, value->items[i], is_in_material);
    }
    return is_stale;
}

typedef void extension_fn(extension_audit *work, lmb_dom **extension, bool is_in_material);

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the JSON, which the parser has limited */
static void for_each_extension(extension_audit *work, lmb_dom *within, bool is_in_material,
                               extension_fn *act) {
    lmb_dom *extensions = lmb_dom_member(within, "extensions");
    if (extensions && extensions->type == LMB_JSON_OBJECT && extensions->count > 0) {
        for (int i = 0; i < extensions->count; i++) {
            act(work, &extensions->items[i], is_in_material);
        }
        lmb_dom_compact(extensions);
        lmb_dom_remove_if_empty(within, "extensions");
    }
    for (int i = 0; i < within->count; i++) {
        lmb_dom *item = within->items[i];
        if (!item->name || strcmp(item->name, "extras") != 0) {
            for_each_extension(work, item,
                               is_in_material || item == work->output->lists[GLB_MATERIALS], act);
        }
    }
}

static void judge(extension_audit *work, lmb_dom **extension, bool is_in_material) {
    const char *name = (*extension)->name;
    if (!lmb_gltf_knows_extension(name) && !has(&work->unsafe, name) &&
        may_be_stale(work->output, *extension, is_in_material)) {
        add(work, &work->unsafe, name);
        lmb_source_warn(work->output->source, "feature-not-written",
                        "the extension %s is left out: limber does not know it, and its numbers "
                        "may be indices of things that have moved or gone",
                        name);
    }
}

/* Its parts may depend on each other, so an extension goes everywhere or nowhere. */
static void remove_unsafe(extension_audit *work, lmb_dom **extension, bool is_in_material) {
    (void)is_in_material;
    if (has(&work->unsafe, (*extension)->name)) {
        *extension = NULL;
    } else {
        add(work, &work->present, (*extension)->name);
    }
}

/* Some extensions, such as KHR_mesh_quantization, are only ever listed. */
/* NOLINTNEXTLINE(misc-no-recursion): as deep as the JSON, which the parser has limited */
static bool is_in_original(lmb_json within, const char *name) {
    bool found = lmb_json_exists(lmb_gltf_extension(within, name));
    for (int i = 0; !found && i < lmb_json_count(within); i++) {
        found = is_in_original(within.type == LMB_JSON_ARRAY ? lmb_json_item(within, i)
                                                             : lmb_json_value(within, i),
                               name);
    }
    return found;
}

static bool stays_listed(void *context, lmb_dom *value) {
    const extension_audit *work = context;
    const char *name = lmb_dom_string(value);
    if (has(&work->unsafe, name) || has(&work->present, name)) {
        return has(&work->present, name);
    }
    return !lmb_gltf_knows_extension(name) || !is_in_original(work->output->original->root, name);
}

static void warn_of_lengths(const extension_audit *work) {
    const lmb_dom *used = lmb_dom_member(work->output->root, "extensionsUsed");
    for (int i = 0; work->output->source->scaled_by != 1 && i < lmb_dom_count(used); i++) {
        const char *name = lmb_dom_string(used->items[i]);
        if (!lmb_gltf_knows_extension(name)) {
            lmb_source_warn(work->output->source, "feature-not-read",
                            "limber does not know the extension %s, so no length in it is scaled",
                            name);
        }
    }
}

bool lmb_glb_settle_extensions(glb_output *output) {
    if (!output->original) {
        return true;
    }
    extension_audit work = {output, {.arena = output->arena}, {.arena = output->arena}, false};
    for_each_extension(&work, output->root, false, judge);
    for_each_extension(&work, output->root, false, remove_unsafe);
    lmb_glb_visit(output->root, "extensionsUsed/*", stays_listed, &work);
    lmb_glb_visit(output->root, "extensionsRequired/*", stays_listed, &work);
    warn_of_lengths(&work);
    return !work.failed;
}
