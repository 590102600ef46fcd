#include "formats/gltf/losses.h"

#include "base/buffer.h"
#include "base/text.h"
#include "formats/gltf/extensions.h"
#include "formats/gltf/original.h"

#include <string.h>

typedef struct loss_list {
    lmb_arena *arena;
    lmb_table named;
    lmb_buffer text;
} loss_list;

/* `name` may be the NULL of a failed allocation. */
static void add(loss_list *list, const char *name) {
    const int next = (int)list->named.count;
    const int index = name ? lmb_table_add(&list->named, name, strlen(name), next) : -1;
    list->text.failed |= index < 0;
    if (index == next) {
        lmb_buffer_format(&list->text, "%s%s", next > 0 ? ", " : "", name);
    }
}

static bool is_one_of(lmb_json name, const char *const *names) {
    while (*names && !lmb_json_equals(name, *names)) {
        names++;
    }
    return *names != NULL;
}

static void add_attributes(loss_list *list, lmb_json primitive) {
    static const char *const held[] = {"POSITION",   "NORMAL",  "TANGENT",
                                       "TEXCOORD_0", "COLOR_0", NULL};
    const lmb_json attributes = lmb_json_member(primitive, "attributes");
    for (int i = 0; i < lmb_json_count(attributes); i++) {
        const lmb_json json = lmb_json_name(attributes, i);
        const char *name = is_one_of(json, held) ? "" : lmb_json_string(list->arena, json);
        if (!name ||
            (*name && strncmp(name, "JOINTS_", 7) != 0 && strncmp(name, "WEIGHTS_", 8) != 0)) {
            add(list, name);
        }
    }
}

/* But for those that limber reads. */
/* NOLINTNEXTLINE(misc-no-recursion): as deep as the JSON, which the parser has limited */
static bool has_extras(lmb_json within) {
    static const char *const held[] = {"targetNames", "loop", "events", NULL};
    const int count = lmb_json_count(within);
    if (count == 0) {
        return false;
    }
    const lmb_json extras = lmb_json_member(within, "extras");
    bool found = lmb_json_exists(extras) && extras.type != LMB_JSON_OBJECT;
    for (int i = 0; !found && i < lmb_json_count(extras); i++) {
        found = !is_one_of(lmb_json_name(extras, i), held);
    }
    for (int i = 0; !found && i < count; i++) {
        found = has_extras(within.type == LMB_JSON_ARRAY ? lmb_json_item(within, i)
                                                         : lmb_json_value(within, i));
    }
    return found;
}

static void list_from_original(loss_list *list, const lmb_source *source, const char *format) {
    const gltf_document *gltf = &source->original->document;
    const lmb_json used = lmb_json_member(gltf->root, "extensionsUsed");
    if (lmb_json_exists(lmb_json_member(lmb_json_member(gltf->root, "asset"), "copyright"))) {
        add(list, "the copyright notice");
    }
    if (lmb_json_count(lmb_json_member(gltf->root, "cameras")) > 0) {
        add(list, "cameras");
    }
    if (lmb_json_count(gltf->scenes) > 1) {
        add(list, "the other scenes");
    }
    if (has_extras(gltf->root)) {
        add(list, "extras");
    }
    const bool holds_springs =
        source->springs.spring_count > 0 && lmb_equal_ignoring_case(format, ".limber");
    for (int i = 0; i < lmb_json_count(used); i++) {
        const char *name = lmb_json_string(list->arena, lmb_json_item(used, i));
        if (!name || !(lmb_gltf_reads_extension(name) ||
                       (holds_springs && strcmp(name, "VRMC_springBone") == 0))) {
            add(list, name);
        }
    }
    for (int mesh = 0; source->mesh_count > 0 && mesh < lmb_json_count(gltf->meshes); mesh++) {
        const lmb_json primitives =
            lmb_json_member(lmb_json_item(gltf->meshes, mesh), "primitives");
        for (int i = 0; i < lmb_json_count(primitives); i++) {
            add_attributes(list, lmb_json_item(primitives, i));
        }
    }
}

static void list_from_source(loss_list *list, const lmb_source *source) {
    bool has_fixtures = source->fixtures != NULL;
    for (int i = 0; i < source->joint_count; i++) {
        has_fixtures |= source->joints[i].fixtures != NULL;
        if (source->joints[i].property_count > 0) {
            add(list, "user properties");
        }
    }
    if (has_fixtures) {
        add(list, "cameras and lights");
    }
    for (int i = 0; i < source->mesh_count; i++) {
        for (int set = 0; set < source->meshes[i].vertex_set_count; set++) {
            add(list, source->meshes[i].vertex_sets[set].uvs ? "further texture coordinates"
                                                             : "further vertex colours");
        }
    }
    for (int i = 0; i < source->clip_count; i++) {
        if (source->clips[i].extras) {
            add(list, "extras");
        }
    }
    for (int i = 0; i < source->material_count; i++) {
        if (source->materials[i].specular_texture >= 0) {
            add(list, "specular maps");
        }
    }
}

bool lmb_warn_of_glb_only(const lmb_source *source, const char *format) {
    lmb_arena scratch = lmb_arena_like(&source->arena);
    loss_list list = {&scratch, {.arena = &scratch}, {.allocator = scratch.allocator}};
    if (source->original) {
        list_from_original(&list, source, format);
    }
    list_from_source(&list, source);
    const bool ok = !list.text.failed || lmb_source_fail(source, LMB_ERROR_MEMORY, "out of memory");
    if (ok && list.text.size > 0) {
        lmb_source_warn(source, "feature-not-written",
                        "%s cannot hold these, so they are left out: %.*s", format,
                        (int)list.text.size, (const char *)list.text.data);
    }
    lmb_buffer_release(&list.text);
    lmb_arena_release(&scratch);
    return ok;
}

bool lmb_is_from_vrm(const lmb_source *source) {
    const lmb_json root = source->original ? source->original->document.root : (lmb_json){0};
    return lmb_json_exists(lmb_gltf_extension(root, "VRM")) ||
           lmb_json_exists(lmb_gltf_extension(root, "VRMC_vrm"));
}
