#include "formats/gltf/output.h"

#include "base/limits.h"
#include "base/maths.h"

#include <stdio.h>

lmb_buffer *lmb_glb_add(glb_output *output, glb_list list) {
    lmb_buffer *json = &output->lists[list];
    lmb_buffer_text(json, output->counts[list]++ ? "," : "");
    return json;
}

lmb_buffer *lmb_glb_add_named(glb_output *output, glb_list list, const char *name) {
    lmb_buffer *json = lmb_glb_add(output, list);
    lmb_buffer_text(json, "{\"name\":");
    lmb_buffer_json_string(json, name);
    return json;
}

void lmb_glb_numbers(lmb_buffer *json, const char *name, const float *numbers, int count) {
    lmb_buffer_format(json, ",\"%s\":[", name);
    for (int i = 0; i < count; i++) {
        lmb_buffer_text(json, i ? "," : "");
        lmb_buffer_float(json, numbers[i]);
    }
    lmb_buffer_text(json, "]");
}

bool lmb_glb_check_size(const glb_output *output, uint64_t file_bytes) {
    return file_bytes <= LMB_MAX_FILE_BYTES ||
           lmb_source_fail(output->source, LMB_ERROR_LIMIT,
                           "as a .glb it would be larger than the limit of %zu MB",
                           LMB_MAX_FILE_BYTES >> 20);
}

void *lmb_glb_room(const glb_output *output, size_t count, size_t item_size) {
    return lmb_glb_check_size(output, output->binary.size + (uint64_t)count * item_size)
               ? lmb_arena_allocate(output->arena, count, item_size)
               : NULL;
}

int lmb_glb_view(glb_output *output, lmb_bytes bytes, glb_use use) {
    const int next = output->counts[GLB_VIEWS];
    const int index = lmb_table_add(&output->view_of_bytes[use], bytes.data, bytes.size, next);
    if (index != next) {
        return index;
    }
    if (!lmb_glb_check_size(output, (uint64_t)output->binary.size + bytes.size)) {
        return -1;
    }
    lmb_buffer *json = lmb_glb_add(output, GLB_VIEWS);
    lmb_buffer_format(json, "{\"buffer\":0,\"byteOffset\":%zu,\"byteLength\":%zu",
                      output->binary.size, bytes.size);
    if (use == GLB_USE_INDICES) {
        lmb_buffer_format(json, ",\"target\":%d", GLTF_INDEX_BUFFER);
    } else if (use >= GLB_USE_VERTICES) {
        lmb_buffer_format(json, ",\"target\":%d,\"byteStride\":%d", GLTF_VERTEX_BUFFER,
                          4 * (int)(use - GLB_USE_VERTICES + 1));
    }
    lmb_buffer_text(json, "}");
    lmb_buffer_append(&output->binary, bytes.data, bytes.size);
    lmb_buffer_align(&output->binary, 4);
    return index;
}

static void write_bounds(lmb_buffer *json, glb_array array) {
    const float *values = array.data;
    float least[4];
    float most[4];
    for (int c = 0; c < array.width; c++) {
        least[c] = most[c] = values[c];
        for (int i = 1; i < array.count; i++) {
            least[c] = lmb_min(least[c], values[i * array.width + c]);
            most[c] = lmb_max(most[c], values[i * array.width + c]);
        }
    }
    lmb_glb_numbers(json, "min", least, array.width);
    lmb_glb_numbers(json, "max", most, array.width);
}

/* `storage` is the members that say where the data is. */
static int add_accessor(glb_output *output, glb_array array, const char *storage) {
    static const char *const types[] = {"SCALAR", "VEC2", "VEC3", "VEC4", "MAT4"};
    lmb_buffer text = {.allocator = output->arena->allocator};
    lmb_buffer_format(&text, "{%s\"componentType\":%d,\"count\":%d,\"type\":\"%s\"", storage,
                      (int)array.component, array.count, types[lmb_min_int(array.width - 1, 4)]);
    if (array.has_bounds) {
        write_bounds(&text, array);
    }
    lmb_buffer_text(&text, "}");
    const int next = output->counts[GLB_ACCESSORS];
    const void *key = text.failed ? NULL : lmb_arena_copy(output->arena, text.data, text.size, 1);
    const int index = key ? lmb_table_add(&output->accessor_of_text, key, text.size, next) : -1;
    if (index == next) {
        lmb_buffer_append(lmb_glb_add(output, GLB_ACCESSORS), text.data, text.size);
    }
    if (text.failed) {
        lmb_source_set_error(output->source, LMB_ERROR_MEMORY, "out of memory");
    }
    lmb_buffer_release(&text);
    return index;
}

int lmb_glb_accessor(glb_output *output, glb_array array) {
    const int element_bytes = array.width * gltf_component_bytes((int)array.component);
    const lmb_bytes bytes = {array.data, (size_t)array.count * (size_t)element_bytes};
    const glb_use use = array.use == GLB_USE_VERTICES
                            ? (glb_use)(GLB_USE_VERTICES + element_bytes / 4 - 1)
                            : array.use;
    const int view = array.data ? lmb_glb_view(output, bytes, use) : -1;
    char storage[32];
    snprintf(storage, sizeof storage, "\"bufferView\":%d,", view);
    return view < 0 ? -1 : add_accessor(output, array, storage);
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
        return add_accessor(output, array, "");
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
    char storage[160];
    snprintf(storage, sizeof storage,
             "\"sparse\":{\"count\":%zu,\"indices\":{\"bufferView\":%d,\"componentType\":%d},"
             "\"values\":{\"bufferView\":%d}},",
             kept, index_view, GLTF_UINT32, value_view);
    return index_view < 0 || value_view < 0 ? -1 : add_accessor(output, array, storage);
}
