#include "gltf/layout.h"

#include "formats/byte_order.h"
#include "formats/json.h"

static size_t number_in(lmb_json object, const char *name) {
    double number = -1;
    assert_true(lmb_json_number(lmb_json_member(object, name), &number) && number >= 0);
    return (size_t)number;
}

static lmb_bytes take_chunk(lmb_bytes *rest, const char *kind) {
    assert_true(rest->size >= 8);
    const size_t size = lmb_load_small_number(rest->data, 4);
    assert_memory_equal(rest->data + 4, kind, 4);
    assert_true(size % 4 == 0 && size <= rest->size - 8);
    const lmb_bytes chunk = {rest->data + 8, size};
    *rest = (lmb_bytes){chunk.data + size, rest->size - 8 - size};
    return chunk;
}

static void check_range(lmb_json range, size_t buffer, size_t *end) {
    assert_int_equal(number_in(range, "buffer"), buffer);
    assert_int_equal(number_in(range, "byteOffset"), *end);
    *end += (number_in(range, "byteLength") + 3) / 4 * 4;
}

/* A compressed view lies in a second buffer, which has no data. */
static void check_buffers(lmb_json root, size_t binary_size) {
    const lmb_json views = lmb_json_member(root, "bufferViews");
    const lmb_json buffers = lmb_json_member(root, "buffers");
    size_t ends[2] = {0, 0};
    int buffer_count = lmb_json_count(views) > 0;
    for (int i = 0; i < lmb_json_count(views); i++) {
        const lmb_json view = lmb_json_item(views, i);
        const lmb_json compressed = lmb_json_value(lmb_json_member(view, "extensions"), 0);
        if (lmb_json_exists(lmb_json_member(compressed, "mode"))) {
            check_range(compressed, 0, &ends[0]);
            check_range(view, 1, &ends[1]);
            buffer_count = 2;
        } else {
            check_range(view, 0, &ends[0]);
        }
    }
    assert_int_equal(ends[0], binary_size);
    assert_int_equal(lmb_json_count(buffers), buffer_count);
    for (int i = 0; i < buffer_count; i++) {
        assert_int_equal(number_in(lmb_json_item(buffers, i), "byteLength"), ends[i]);
        assert_false(lmb_json_exists(lmb_json_member(lmb_json_item(buffers, i), "uri")));
    }
}

void check_layout(lmb_bytes file) {
    assert_memory_equal(file.data, "glTF\2\0\0", 8);
    assert_int_equal(lmb_load_small_number(file.data + 8, 4), file.size);
    lmb_bytes rest = {file.data + 12, file.size - 12};
    const lmb_bytes json = take_chunk(&rest, "JSON");
    assert_true(json.data[json.size - 1] == '}' || json.data[json.size - 1] == ' ');
    lmb_arena arena = {0};
    lmb_json root;
    assert_true(lmb_json_parse(&arena, (lmb_text){(const char *)json.data, json.size}, &root));
    for (int i = 0; i < lmb_json_count(root); i++) {
        const lmb_json list = lmb_json_value(root, i);
        assert_true(list.type != LMB_JSON_ARRAY || lmb_json_count(list) > 0);
    }
    const bool has_data = lmb_json_exists(lmb_json_member(root, "bufferViews"));
    check_buffers(root, has_data ? take_chunk(&rest, "BIN").size : 0);
    assert_int_equal(rest.size, 0);
    lmb_arena_release(&arena);
}
