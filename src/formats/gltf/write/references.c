/* Nodes, skins, scenes, cameras and lights are never removed, so indices of those are not here. */
#include "formats/gltf/write/references.h"

#include "base/assert.h"

#include <string.h>

typedef struct reference {
    glb_list list;
    const char *path;
} reference;

#define PRIMITIVE "meshes/*/primitives/*/"
#define VRM_0 "extensions/VRM/"
#define VRM_1 "extensions/VRMC_vrm/"

/* A material's textures are found by lmb_glb_texture_index(). */
static const reference USES[] = {
    {GLB_MESHES, "nodes/*/mesh"},
    {GLB_MATERIALS, PRIMITIVE "material"},
    {GLB_MATERIALS, PRIMITIVE "extensions/KHR_materials_variants/mappings/*/material"},
    {GLB_MATERIALS, "materials/*/extensions/MSFT_lod/ids/*"},
    {GLB_TEXTURES, VRM_0 "materialProperties/*/textureProperties/*"},
    {GLB_TEXTURES, VRM_0 "meta/texture"},
    {GLB_SAMPLERS, "textures/*/sampler"},
    {GLB_IMAGES, "textures/*/source"},
    {GLB_IMAGES, "textures/*/extensions/EXT_texture_astc/source"},
    {GLB_IMAGES, "textures/*/extensions/EXT_texture_avif/source"},
    {GLB_IMAGES, "textures/*/extensions/EXT_texture_webp/source"},
    {GLB_IMAGES, "textures/*/extensions/KHR_texture_basisu/source"},
    {GLB_IMAGES, "textures/*/extensions/MSFT_texture_dds/source"},
    {GLB_IMAGES, "extensions/EXT_lights_image_based/lights/*/specularImages/*/*"},
    {GLB_IMAGES, VRM_1 "meta/thumbnailImage"},
    {GLB_ACCESSORS, PRIMITIVE "attributes/*"},
    {GLB_ACCESSORS, PRIMITIVE "indices"},
    {GLB_ACCESSORS, PRIMITIVE "targets/*/*"},
    {GLB_ACCESSORS, PRIMITIVE "extensions/CESIUM_primitive_outline/indices"},
    {GLB_ACCESSORS, "nodes/*/extensions/EXT_mesh_gpu_instancing/attributes/*"},
    {GLB_ACCESSORS, "skins/*/inverseBindMatrices"},
    {GLB_ACCESSORS, "animations/*/samplers/*/input"},
    {GLB_ACCESSORS, "animations/*/samplers/*/output"},
    {GLB_VIEWS, "accessors/*/bufferView"},
    {GLB_VIEWS, "accessors/*/sparse/indices/bufferView"},
    {GLB_VIEWS, "accessors/*/sparse/values/bufferView"},
    {GLB_VIEWS, "images/*/bufferView"},
    {GLB_VIEWS, PRIMITIVE "extensions/KHR_draco_mesh_compression/bufferView"},
    {GLB_VIEWS, "extensions/EXT_lights_ies/lights/*/bufferView"},
};

/* Those of GLB_NODES are about the node's mesh. */
static const reference MENTIONS[] = {
    {GLB_NODES, VRM_1 "expressions/*/*/morphTargetBinds/*/node"},
    {GLB_NODES, VRM_1 "firstPerson/meshAnnotations/*/node"},
    {GLB_MESHES, VRM_0 "blendShapeMaster/blendShapeGroups/*/binds/*/mesh"},
    {GLB_MESHES, VRM_0 "firstPerson/meshAnnotations/*/mesh"},
    {GLB_MATERIALS, VRM_1 "expressions/*/*/materialColorBinds/*/material"},
    {GLB_MATERIALS, VRM_1 "expressions/*/*/textureTransformBinds/*/material"},
};

typedef struct visitor {
    glb_visit_fn *visit;
    void *context;
    bool keeps_empty;
} visitor;

typedef enum outcome {
    KEEP,
    REMOVE_ITEM, /* that the nearest `*` above led to */
    EMPTIED
} outcome;

static outcome walk(lmb_dom *at, const char *path, const visitor *with);

/* NOLINTNEXTLINE(misc-no-recursion): once for each step of the path */
static outcome walk_items(lmb_dom *container, const char *rest, const visitor *with) {
    const int count = container->count;
    for (int i = 0; i < count; i++) {
        if (walk(container->items[i], rest, with) == REMOVE_ITEM) {
            container->items[i] = NULL;
        }
    }
    lmb_dom_compact(container);
    return count > 0 && container->count == 0 && !with->keeps_empty ? EMPTIED : KEEP;
}

/* NOLINTNEXTLINE(misc-no-recursion): once for each step of the path */
static outcome walk(lmb_dom *at, const char *path, const visitor *with) {
    if (!at || !*path) {
        return !at || with->visit(with->context, at) ? KEEP : REMOVE_ITEM;
    }
    const size_t length = strcspn(path, "/");
    const char *rest = path + length + (path[length] == '/');
    if (*path == '*') {
        return walk_items(at, rest, with);
    }
    char name[64] = "";
    LMB_ASSERT(length < sizeof name);
    memcpy(name, path, length);
    const outcome result = walk(lmb_dom_member(at, name), rest, with);
    if (result == EMPTIED) {
        lmb_dom_remove(at, name);
    }
    return result == REMOVE_ITEM ? REMOVE_ITEM : KEEP;
}

void lmb_glb_visit(lmb_dom *from, const char *path, glb_visit_fn *visit, void *context) {
    walk(from, path, &(visitor){visit, context, strncmp(path, VRM_0, strlen(VRM_0)) == 0});
}

/* By a convention that vendors follow too, so it holds for extensions that limber does not know. */
lmb_dom *lmb_glb_texture_index(const lmb_dom *member) {
    return member->name && strstr(member->name, "Texture") ? lmb_dom_member(member, "index") : NULL;
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the JSON, which the parser has limited */
static void visit_textures(const lmb_dom *within, glb_visit_fn *visit, void *context) {
    for (int i = 0; i < within->count; i++) {
        const lmb_dom *item = within->items[i];
        lmb_dom *index = lmb_glb_texture_index(item);
        if (index) {
            visit(context, index);
        } else if (!item->name || strcmp(item->name, "extras") != 0) {
            visit_textures(item, visit, context);
        }
    }
}

void lmb_glb_visit_uses(const glb_output *output, glb_list list, glb_visit_fn *visit,
                        void *context) {
    for (int i = 0; i < LMB_COUNT_OF(USES); i++) {
        if (USES[i].list == list) {
            lmb_glb_visit(output->root, USES[i].path, visit, context);
        }
    }
    if (list == GLB_TEXTURES) {
        visit_textures(output->lists[GLB_MATERIALS], visit, context);
    }
}

void lmb_glb_visit_mentions(const glb_output *output, glb_list list, glb_visit_fn *visit,
                            void *context) {
    for (int i = 0; i < LMB_COUNT_OF(MENTIONS); i++) {
        if (MENTIONS[i].list == list) {
            lmb_glb_visit(output->root, MENTIONS[i].path, visit, context);
        }
    }
}

typedef struct marks {
    int count;
    bool *is_used;
} marks;

static bool mark(void *context, lmb_dom *value) {
    const marks *list = context;
    const int index = lmb_dom_whole(value);
    if (index >= 0 && index < list->count) {
        list->is_used[index] = true;
    }
    return true;
}

bool *lmb_glb_find_used(const glb_output *output, glb_list list) {
    const int count = lmb_glb_count(output, list);
    marks found = {count, LMB_NEW(output->arena, bool, count)};
    if (found.is_used) {
        lmb_glb_visit_uses(output, list, mark, &found);
    }
    return found.is_used;
}
