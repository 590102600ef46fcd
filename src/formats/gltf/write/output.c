#include "formats/gltf/write/output.h"

#include "base/assert.h"
#include "base/limits.h"
#include "base/maths.h"
#include "source/evaluate.h"

#include <string.h>

static const char *const LIST_NAMES[GLB_LIST_COUNT] = {
    "scenes",   "nodes",    "skins",  "meshes",    "animations",  "materials",
    "textures", "samplers", "images", "accessors", "bufferViews", "buffers"};

bool lmb_glb_begin(glb_output *output) {
    output->arena = &output->source->arena;
    output->pool.arena = output->accessor_of_key.arena = output->arena;
    for (int i = 0; i < GLB_USE_COUNT; i++) {
        output->view_of_bytes[i].arena = output->arena;
    }
    output->root = output->original ? lmb_dom_copy(&output->pool, output->original->root)
                                    : lmb_dom_make(&output->pool, LMB_JSON_OBJECT);
    if (!output->original) {
        lmb_dom *asset = lmb_dom_object(output->root, "asset");
        lmb_dom_put_string(asset, "version", "2.0");
        lmb_dom_put_string(asset, "generator", "limber " LMB_VERSION);
    }
    for (int i = 0; i < GLB_LIST_COUNT; i++) {
        output->lists[i] = lmb_dom_array(output->root, LIST_NAMES[i]);
        output->old_counts[i] = lmb_dom_count(output->lists[i]);
    }
    return !output->pool.failed;
}

bool lmb_glb_end(glb_output *output) {
    for (int i = 0; i < GLB_LIST_COUNT; i++) {
        lmb_dom_remove_if_empty(output->root, LIST_NAMES[i]);
    }
    return !output->pool.failed;
}

/* ---- Objects ---- */

lmb_dom *lmb_glb_add(glb_output *output, glb_list list, const char *name) {
    lmb_dom *object = lmb_dom_object(output->lists[list], NULL);
    if (name) {
        lmb_dom_put_string(object, "name", name);
    }
    return object;
}

void lmb_glb_rename(lmb_dom *object, const char *name) {
    if (strcmp(lmb_dom_string(lmb_dom_member(object, "name")), name) != 0) {
        lmb_dom_put_string(object, "name", name);
    }
}

static void list_once(lmb_dom *list, const char *name) {
    for (int i = 0; i < lmb_dom_count(list); i++) {
        if (strcmp(lmb_dom_string(list->items[i]), name) == 0) {
            return;
        }
    }
    lmb_dom_put_string(list, NULL, name);
}

lmb_dom *lmb_glb_extend(glb_output *output, lmb_dom *object, const char *name, bool is_required) {
    list_once(lmb_dom_array(output->root, "extensionsUsed"), name);
    if (is_required) {
        list_once(lmb_dom_array(output->root, "extensionsRequired"), name);
    }
    return lmb_dom_object(lmb_dom_object(object, "extensions"), name);
}

void lmb_glb_remove_extension(lmb_dom *object, const char *name) {
    if (lmb_glb_extension(object, name)) {
        lmb_dom_remove(lmb_dom_member(object, "extensions"), name);
        lmb_dom_remove_if_empty(object, "extensions");
    }
}

void lmb_glb_put_transform(lmb_dom *node, lmb_transform transform) {
    static const char *const names[] = {GLTF_CHANNEL_NAMES};
    lmb_transform identity = LMB_TRANSFORM_IDENTITY;
    lmb_dom_remove(node, "matrix");
    for (lmb_channel channel = LMB_CHANNEL_TRANSLATION; channel <= LMB_CHANNEL_SCALE; channel++) {
        const float *value = lmb_transform_channel(&transform, channel);
        const float *usual = lmb_transform_channel(&identity, channel);
        bool differs = false;
        for (int i = 0; i < lmb_channel_width(channel); i++) {
            differs |= value[i] != usual[i];
        }
        if (differs) {
            lmb_dom_put_floats(node, names[channel], value, lmb_channel_width(channel));
        } else {
            lmb_dom_remove(node, names[channel]);
        }
    }
}

/* ---- Data ---- */

bool lmb_glb_check_size(const glb_output *output, uint64_t file_bytes) {
    return file_bytes <= LMB_MAX_FILE_BYTES ||
           lmb_source_fail(output->source, LMB_ERROR_LIMIT,
                           "as a .glb it would be larger than the limit of %zu MB",
                           LMB_MAX_FILE_BYTES >> 20);
}

void *lmb_glb_room(const glb_output *output, size_t count, size_t item_size) {
    return lmb_glb_check_size(output, output->added_bytes + (uint64_t)count * item_size)
               ? lmb_arena_allocate(output->arena, count, item_size)
               : NULL;
}

int lmb_glb_add_view(glb_output *output, gltf_stream data, int target, int stride) {
    gltf_stream *views =
        lmb_arena_grow(output->arena, output->added_views, output->added_view_count, sizeof data);
    output->added_bytes += lmb_align_up(data.bytes.size, 4);
    lmb_dom *view = lmb_glb_add(output, GLB_VIEWS, NULL);
    if (!views || !view || !lmb_glb_check_size(output, output->added_bytes)) {
        return -1;
    }
    output->added_views = views;
    views[output->added_view_count++] = data;
    lmb_dom_put_number(view, "byteLength", (double)data.bytes.size);
    if (target) {
        lmb_dom_put_number(view, "target", target);
    }
    if (stride) {
        lmb_dom_put_number(view, "byteStride", stride);
    }
    return lmb_glb_count(output, GLB_VIEWS) - 1;
}

int lmb_glb_view(glb_output *output, lmb_bytes bytes, glb_use use) {
    const int next = lmb_glb_count(output, GLB_VIEWS);
    const int index = lmb_table_add(&output->view_of_bytes[use], bytes.data, bytes.size, next);
    const gltf_stream data = {.bytes = bytes};
    if (index != next) {
        return index;
    }
    return use >= GLB_USE_VERTICES
               ? lmb_glb_add_view(output, data, GLTF_VERTEX_BUFFER,
                                  4 * (int)(use - GLB_USE_VERTICES + 1))
               : lmb_glb_add_view(output, data, use == GLB_USE_INDICES ? GLTF_INDEX_BUFFER : 0, 0);
}

/* Sets "min" and "max" from an array of floats. */
static void put_bounds(lmb_dom *accessor, glb_array array) {
    const float *values = array.data;
    float least[4];
    float most[4];
    LMB_ASSERT(array.width <= 4 && array.count > 0);
    for (int c = 0; c < array.width; c++) {
        least[c] = most[c] = values[c];
        for (int i = 1; i < array.count; i++) {
            least[c] = lmb_min(least[c], values[i * array.width + c]);
            most[c] = lmb_max(most[c], values[i * array.width + c]);
        }
    }
    lmb_dom_put_floats(accessor, "min", least, array.width);
    lmb_dom_put_floats(accessor, "max", most, array.width);
}

/* Where an accessor's data is. A view of -1 is none. */
typedef struct storage {
    int view;
    int sparse_count, index_view, value_view;
} storage;

static void put_storage(lmb_dom *accessor, storage place) {
    if (place.view >= 0) {
        lmb_dom_put_number(accessor, "bufferView", place.view);
    }
    if (place.sparse_count > 0) {
        lmb_dom *sparse = lmb_dom_object(accessor, "sparse");
        lmb_dom_put_number(sparse, "count", place.sparse_count);
        lmb_dom_put_number(lmb_dom_object(sparse, "indices"), "bufferView", place.index_view);
        lmb_dom_put_number(lmb_dom_object(sparse, "indices"), "componentType", GLTF_UINT32);
        lmb_dom_put_number(lmb_dom_object(sparse, "values"), "bufferView", place.value_view);
    }
}

static int add_accessor(glb_output *output, glb_array array, storage place) {
    static const char *const types[] = {"SCALAR", "VEC2", "VEC3", "VEC4", "MAT4"};
    const int identity[] = {place.view,           place.sparse_count, place.index_view,
                            place.value_view,     array.count,        array.width,
                            (int)array.component, array.has_bounds};
    const int next = lmb_glb_count(output, GLB_ACCESSORS);
    const void *key = lmb_arena_copy(output->arena, identity, 1, sizeof identity);
    const int index =
        key ? lmb_table_add(&output->accessor_of_key, key, sizeof identity, next) : -1;
    if (index != next) {
        return index;
    }
    lmb_dom *accessor = lmb_glb_add(output, GLB_ACCESSORS, NULL);
    put_storage(accessor, place);
    lmb_dom_put_number(accessor, "componentType", array.component);
    lmb_dom_put_number(accessor, "count", array.count);
    lmb_dom_put_string(accessor, "type", types[lmb_min_int(array.width - 1, 4)]);
    if (array.has_bounds) {
        put_bounds(accessor, array);
    }
    return output->pool.failed ? -1 : index;
}

int lmb_glb_accessor(glb_output *output, glb_array array) {
    const int element_bytes = array.width * gltf_component_bytes((int)array.component);
    const lmb_bytes bytes = {array.data, (size_t)array.count * (size_t)element_bytes};
    const glb_use use = array.use == GLB_USE_VERTICES
                            ? (glb_use)(GLB_USE_VERTICES + element_bytes / 4 - 1)
                            : array.use;
    const int view = array.data ? lmb_glb_view(output, bytes, use) : -1;
    return view < 0 ? -1 : add_accessor(output, array, (storage){.view = view});
}

static bool is_zero(lmb_vec3 v) {
    return v.x == 0 && v.y == 0 && v.z == 0;
}

int lmb_glb_sparse_accessor(glb_output *output, const lmb_vec3 *vectors, int count) {
    glb_array array = {vectors, count, 3, GLTF_FLOAT, GLB_USE_VERTICES, .has_bounds = true};
    size_t kept = 0;
    for (int i = 0; i < count; i++) {
        kept += !is_zero(vectors[i]);
    }
    if (kept == 0) {
        return add_accessor(output, array, (storage){.view = -1});
    }
    if (kept > (size_t)count / 2) {
        array.data = lmb_arena_copy(output->arena, vectors, (size_t)count, sizeof *vectors);
        return lmb_glb_accessor(output, array);
    }
    uint32_t *indices = lmb_glb_room(output, kept, sizeof *indices);
    lmb_vec3 *values = lmb_glb_room(output, kept, sizeof *values);
    if (!indices || !values) {
        return -1;
    }
    for (uint32_t i = 0, k = 0; k < kept; i++) {
        indices[k] = i;
        values[k] = vectors[i];
        k += !is_zero(vectors[i]);
    }
    const int index_view = lmb_glb_view(
        output, (lmb_bytes){(const uint8_t *)indices, kept * sizeof *indices}, GLB_USE_SPARSE);
    const int value_view = lmb_glb_view(
        output, (lmb_bytes){(const uint8_t *)values, kept * sizeof *values}, GLB_USE_SPARSE);
    const storage place = {-1, (int)kept, index_view, value_view};
    return index_view < 0 || value_view < 0 ? -1 : add_accessor(output, array, place);
}
