#include "gltf/builder.h"

#include "base/path.h"

#include <stdio.h>
#include <string.h>

gltf_builder start_triangle(void) {
    gltf_builder builder = {0};
    const float n = 1 / sqrtf(3);
    ADD_FLOATS(&builder, "VEC3", 1, 0, 0, 0, 1, 0, 0, 0, 1);
    ADD_FLOATS(&builder, "VEC3", n, n, n, n, n, n, n, n, n);
    return builder;
}

gltf_builder start_keyed_triangle(void) {
    gltf_builder b = start_triangle();
    ADD_FLOATS(&b, "SCALAR", 0, 2);
    ADD_FLOATS(&b, "SCALAR", 0, 1);
    ADD_FLOATS(&b, "VEC3", 0, 0, 0, 2, 4, 6);
    ADD_FLOATS(&b, "VEC3", 1, 1, 1, 0, 0, 0, 1, 1, 1, 1, 1, 1, 2, 4, 6, 1, 1, 1);
    ADD_FLOATS(&b, "MAT4", SHIFT(1, 2, 3));
    return b;
}

size_t add_bytes(gltf_builder *builder, const void *bytes, size_t size) {
    const size_t offset = builder->binary.size;
    lmb_buffer_append(&builder->binary, bytes, size);
    lmb_buffer_align(&builder->binary, 4);
    return offset;
}

LMB_PRINTF(3, 0)
static void add_item(lmb_buffer *list, int *count, const char *format, va_list arguments) {
    char members[512];
    assert_true(vsnprintf(members, sizeof members, format, arguments) < (int)sizeof members);
    lmb_buffer_format(list, "%s{%s}", (*count)++ ? "," : "", members);
}

void add_view_json(gltf_builder *builder, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_item(&builder->views, &builder->view_count, format, arguments);
    va_end(arguments);
}

void add_accessor_json(gltf_builder *builder, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_item(&builder->accessors, &builder->accessor_count, format, arguments);
    va_end(arguments);
}

void add_view(gltf_builder *builder, const void *bytes, size_t size) {
    const size_t offset = add_bytes(builder, bytes, size);
    add_view_json(builder, "'buffer':0,'byteOffset':%zu,'byteLength':%zu", offset, size);
}

void add_array(gltf_builder *builder, const char *type, gltf_component component,
               bool is_normalized, const void *values, size_t size) {
    const int width = type[0] == 'S' ? 1 : type[0] == 'M' ? 16 : type[3] - '0';
    const int element_bytes = width * gltf_component_bytes((int)component);
    assert_true(element_bytes > 0);
    assert_int_equal((int)size % element_bytes, 0);
    add_view(builder, values, size);
    add_accessor_json(builder, "'bufferView':%d,'componentType':%d,'count':%d,'type':'%s'%s",
                      builder->view_count - 1, (int)component, (int)size / element_bytes, type,
                      is_normalized ? ",'normalized':true" : "");
}

static void append_base64(lmb_buffer *text, lmb_bytes bytes) {
    static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    for (size_t i = 0; i < bytes.size; i += 3) {
        uint32_t bits = 0;
        for (size_t k = 0; k < 3; k++) {
            bits = bits << 8 | (i + k < bytes.size ? bytes.data[i + k] : 0U);
        }
        for (size_t k = 0; k < 4; k++) {
            lmb_buffer_append(text, i + k <= bytes.size ? &digits[bits >> (18 - 6 * k) & 63] : "=",
                              1);
        }
    }
}

static void turn_quotes(lmb_buffer *json) {
    for (size_t i = 0; i < json->size; i++) {
        json->data[i] = json->data[i] == '\'' ? '"' : json->data[i];
    }
}

static const char *save_and_release(const char *name, lmb_buffer *file) {
    const char *path = write_scratch(name, file->data, file->size);
    lmb_buffer_release(file);
    return path;
}

const char *save_json(const char *name, const char *json) {
    lmb_buffer file = {0};
    lmb_buffer_text(&file, json);
    turn_quotes(&file);
    return save_and_release(name, &file);
}

const char *edit_gltf(const char *path, const char *old, const char *replacement) {
    const char *text = (const char *)read_whole_file(path).data;
    lmb_buffer wanted = {0};
    lmb_buffer_append(&wanted, old, strlen(old) + 1);
    turn_quotes(&wanted);
    const char *at = strstr(text, (const char *)wanted.data);
    lmb_buffer_release(&wanted);
    assert_non_null(at);
    lmb_buffer file = {0};
    lmb_buffer_format(&file, "%.*s%s%s", (int)(at - text), text, replacement, at + strlen(old));
    turn_quotes(&file);
    return save_and_release("edited.gltf", &file);
}

static void wrap_as_glb(lmb_buffer *json, const lmb_buffer *binary) {
    lmb_buffer_append(json, "   ", lmb_align_up(json->size, 4) - json->size);
    const uint32_t head[] = {GLB_MAGIC, 2, (uint32_t)(28 + json->size + binary->size),
                             (uint32_t)json->size, GLB_JSON_CHUNK};
    const uint32_t binary_head[] = {(uint32_t)binary->size, GLB_BINARY_CHUNK};
    lmb_buffer file = {0};
    lmb_buffer_append(&file, head, sizeof head);
    lmb_buffer_append(&file, json->data, json->size);
    lmb_buffer_append(&file, binary_head, sizeof binary_head);
    lmb_buffer_append(&file, binary->data, binary->size);
    lmb_buffer_release(json);
    *json = file;
}

const char *save_gltf(gltf_builder *builder, const char *name, const char *members) {
    const bool is_binary = lmb_path_has_extension(name, ".glb");
    lmb_buffer file = {0};
    lmb_buffer_format(&file, "{'asset':{'version':'2.0'},\n%s,\n'accessors':[", members);
    lmb_buffer_append(&file, builder->accessors.data, builder->accessors.size);
    lmb_buffer_text(&file, "],\n'bufferViews':[");
    lmb_buffer_append(&file, builder->views.data, builder->views.size);
    lmb_buffer_format(&file, "],\n'buffers':[{'byteLength':%zu", builder->binary.size);
    if (!is_binary) {
        lmb_buffer_text(&file, ",'uri':'data:application/octet-stream;base64,");
        append_base64(&file, lmb_buffer_bytes(&builder->binary));
        lmb_buffer_text(&file, "'");
    }
    lmb_buffer_text(&file, "}]}");
    turn_quotes(&file);
    if (is_binary) {
        wrap_as_glb(&file, &builder->binary);
    }
    lmb_buffer_release(&builder->binary);
    lmb_buffer_release(&builder->views);
    lmb_buffer_release(&builder->accessors);
    return save_and_release(name, &file);
}

const char *save_formatted(gltf_builder *builder, const char *format, ...) {
    char members[4096];
    va_list arguments;
    va_start(arguments, format);
    const int length = vsnprintf(members, sizeof members, format, arguments);
    va_end(arguments);
    assert_true(length < (int)sizeof members);
    return save_gltf(builder, "formatted.glb", members);
}

const char *save_repeated(gltf_builder *builder, const char *head, const char *item, int count,
                          const char *tail) {
    lmb_buffer json = {0};
    lmb_buffer_text(&json, head);
    for (int i = 0; i < count; i++) {
        lmb_buffer_format(&json, "%s%s", i ? "," : "", item);
    }
    lmb_buffer_append(&json, tail, strlen(tail) + 1);
    const char *path = save_gltf(builder, "many.glb", (const char *)json.data);
    lmb_buffer_release(&json);
    return path;
}
