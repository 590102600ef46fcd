#include "gltf/written.h"

#include "formats/gltf/original.h"
#include "formats/json_dom.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static lmb_json find(const lmb_source *source, const char *path) {
    lmb_json at = source->original->document.root;
    while (*path) {
        char step[64];
        const size_t length = strcspn(path, "/");
        snprintf(step, sizeof step, "%.*s", (int)length, path);
        at = at.type == LMB_JSON_ARRAY ? lmb_json_item(at, (int)strtol(step, NULL, 10))
                                       : lmb_json_member(at, step);
        path += length + (path[length] == '/');
    }
    return at;
}

void expect(lmb_source *source, const char *path, const char *expected) {
    lmb_buffer text = {0};
    lmb_dom_print(lmb_dom_copy(&(lmb_dom_pool){.arena = &source->arena}, find(source, path)),
                  &text);
    lmb_buffer_extend(&text, 1);
    for (size_t i = 0; i < text.size; i++) {
        text.data[i] = text.data[i] == '"' ? '\'' : text.data[i];
    }
    if (strcmp((const char *)text.data, expected) != 0) {
        fail_msg("%s is %s", path, (const char *)text.data);
    }
    lmb_buffer_release(&text);
}

int index_at(const lmb_source *source, const char *path) {
    double index = -1;
    assert_true(lmb_json_number(find(source, path), &index));
    return (int)index;
}

void expect_in_accessor(lmb_source *source, const char *accessor, const char *path,
                        const char *expected) {
    char place[128];
    snprintf(place, sizeof place, "accessors/%d/%s", index_at(source, accessor), path);
    expect(source, place, expected);
}

static int view_of(const lmb_source *source, const char *accessor) {
    char place[64];
    snprintf(place, sizeof place, "accessors/%d/bufferView", index_at(source, accessor));
    return index_at(source, place);
}

void expect_in_view(lmb_source *source, const char *accessor, const char *path,
                    const char *expected) {
    char place[128];
    snprintf(place, sizeof place, "bufferViews/%d/%s", view_of(source, accessor), path);
    expect(source, place, expected);
}

void expect_data(const lmb_source *source, const char *path, const void *expected, size_t size) {
    char place[64];
    const int view = view_of(source, path);
    snprintf(place, sizeof place, "bufferViews/%d/byteOffset", view);
    assert_memory_equal(source->original->document.binary_chunk.data + index_at(source, place),
                        expected, size);
    snprintf(place, sizeof place, "bufferViews/%d/byteLength", view);
    assert_int_equal(index_at(source, place), size);
}

lmb_source *convert(conversion *test) {
    test->before.warnings = (warning_log){0};
    return read_source(&test->after, write_glb(&test->before.source));
}

lmb_source *convert_once(conversion *test) {
    test->before.warnings = (warning_log){0};
    return read_gltf_alone(&test->after, write_once(&test->before.source, lmb_write_glb));
}

lmb_source *compress_once(conversion *test) {
    test->before.warnings = (warning_log){0};
    return read_gltf_alone(&test->after,
                           write_once(&test->before.source, lmb_write_compressed_glb));
}

void finish(conversion *test) {
    lmb_source_release(&test->after.source);
    lmb_source_release(&test->before.source);
}
