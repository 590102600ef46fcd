#include "formats/gltf/buffers.h"

#include "base/path.h"
#include "formats/base64.h"
#include "formats/gltf/meshopt.h"
#include "formats/uri.h"

#include <string.h>

/* ---- URIs ---- */

static bool read_data_uri(gltf_document *gltf, lmb_json uri, lmb_text text, lmb_bytes *content) {
    static const char marker[] = ";base64";
    const size_t marker_length = sizeof marker - 1;
    const char *comma = memchr(text.data, ',', text.length);
    if (!comma) {
        return lmb_gltf_damaged(gltf, uri, "the data URI has no comma before its data");
    }
    const size_t head_length = (size_t)(comma - text.data);
    const lmb_text data = {comma + 1, text.length - head_length - 1};
    const bool is_base64 =
        head_length >= marker_length && memcmp(comma - marker_length, marker, marker_length) == 0;
    uint8_t *out = lmb_arena_allocate_block(&gltf->source->arena,
                                            is_base64 ? data.length / 4 * 3 + 2 : data.length);
    if (!out) {
        return false;
    }
    *content = (lmb_bytes){out, is_base64 ? 0 : lmb_decode_percents(data, out)};
    return !is_base64 || lmb_decode_base64(data, out, &content->size) ||
           lmb_gltf_damaged(gltf, uri, "the data URI is not valid base64");
}

bool lmb_gltf_read_uri(gltf_document *gltf, lmb_json uri, lmb_bytes *content, const char **path) {
    lmb_text text;
    *path = NULL;
    if (!lmb_json_text(gltf->scratch, uri, &text)) {
        return false;
    }
    if (text.length >= 5 && memcmp(text.data, "data:", 5) == 0) {
        return read_data_uri(gltf, uri, text, content);
    }
    uint8_t *decoded = LMB_NEW(gltf->scratch, uint8_t, text.length + 1);
    if (!decoded) {
        return false;
    }
    lmb_decode_percents(text, decoded);
    *path = (const char *)decoded;
    return true;
}

/* ---- Buffers ---- */

static bool report_missing(const gltf_document *gltf, lmb_json uri, const char *path) {
    return lmb_gltf_fail(gltf, uri, LMB_ERROR_FILE,
                         "cannot open \"%s\", which holds the model's data", path);
}

/* Buffers that name one file share it. */
static bool open_buffer(gltf_document *gltf, lmb_json uri, const char *path, int index) {
    lmb_bytes *bytes = &gltf->loaded_buffers[index];
    if (!gltf->reader) {
        return report_missing(gltf, uri, path);
    }
    const int first = lmb_table_add(&gltf->buffer_of_path, path, strlen(path), index);
    if (first != index) {
        *bytes = first < 0 ? *bytes : gltf->loaded_buffers[first];
        return first >= 0 && (bytes->data || report_missing(gltf, uri, path));
    }
    lmb_lookup lookup = lmb_open_beside(gltf->reader, path, bytes);
    if (lookup == LMB_LOOKUP_MISSING && lmb_path_name(path) != path) {
        lookup = lmb_open_beside(gltf->reader, lmb_path_name(path), bytes);
    }
    if (lookup == LMB_LOOKUP_MISSING) {
        return report_missing(gltf, uri, path);
    }
    gltf->input_bytes += bytes->size;
    return lookup == LMB_LOOKUP_FOUND && lmb_gltf_spend(gltf, uri, bytes->size, 1);
}

static bool load_buffer(gltf_document *gltf, int index) {
    const lmb_json buffer = lmb_json_item(gltf->buffers, index);
    lmb_bytes *bytes = &gltf->loaded_buffers[index];
    lmb_json uri;
    if (!lmb_gltf_member(gltf, buffer, "uri", LMB_JSON_STRING, &uri)) {
        return false;
    }
    if (!lmb_json_exists(uri)) {
        *bytes = gltf->binary_chunk;
        return (index == 0 && bytes->data) ||
               lmb_gltf_damaged(gltf, buffer, "has no \"uri\", and is not a .glb's binary chunk");
    }
    const char *path = NULL;
    lmb_bytes content = {0};
    if (!lmb_gltf_read_uri(gltf, uri, &content, &path)) {
        return false;
    }
    *bytes = content;
    return !path || open_buffer(gltf, uri, path, index);
}

/* The part of a buffer that a view, or its compressed form, names. */
static bool read_range(gltf_document *gltf, lmb_json object, lmb_bytes *bytes) {
    int index = 0;
    int offset = 0;
    int length = -1;
    if (!lmb_gltf_required_index(gltf, object, "buffer", gltf->buffers, &index) ||
        !lmb_gltf_whole(gltf, object, "byteOffset", &offset) ||
        !lmb_gltf_whole(gltf, object, "byteLength", &length) ||
        !(gltf->loaded_buffers[index].data || load_buffer(gltf, index))) {
        return false;
    }
    const lmb_bytes buffer = gltf->loaded_buffers[index];
    const size_t end = (size_t)offset + (size_t)length;
    if (end > buffer.size) {
        return lmb_gltf_damaged(gltf, object, "ends at byte %zu of buffer %d, which has only %zu",
                                end, index, buffer.size);
    }
    *bytes = (lmb_bytes){buffer.data + offset, (size_t)length};
    return true;
}

/* ---- Compression ---- */

static bool decompress(gltf_document *gltf, lmb_json object, lmb_bytes *bytes) {
    static const char *const modes[] = {GLTF_MESHOPT_MODE_NAMES, NULL};
    static const char *const filters[] = {GLTF_MESHOPT_FILTER_NAMES, NULL};
    gltf_stream stream = {.mode = -1, .filter = GLTF_FILTER_NONE, .count = -1, .stride = -1};
    if (!read_range(gltf, object, &stream.bytes) ||
        !lmb_gltf_word(gltf, object, "mode", modes, &stream.mode) ||
        !lmb_gltf_word(gltf, object, "filter", filters, &stream.filter) ||
        !lmb_gltf_whole(gltf, object, "count", &stream.count) ||
        !lmb_gltf_whole(gltf, object, "byteStride", &stream.stride)) {
        return false;
    }
    if (!lmb_gltf_stream_is_decodable(&stream)) {
        return lmb_gltf_damaged(gltf, object, "the stride or count does not suit its mode");
    }
    if (!lmb_gltf_spend(gltf, object, (size_t)stream.count, (size_t)stream.stride)) {
        return false;
    }
    const size_t size = (size_t)stream.count * (size_t)stream.stride;
    uint8_t *out = lmb_arena_allocate_block(&gltf->source->arena, size);
    *bytes = (lmb_bytes){out, size};
    return out && (lmb_gltf_decode_stream(&stream, out) ||
                   lmb_gltf_damaged(gltf, object, "the compressed data is damaged"));
}

/* ---- Views ---- */

lmb_json lmb_gltf_compression(lmb_json view) {
    const lmb_json current = lmb_gltf_extension(view, "KHR_meshopt_compression");
    return lmb_json_exists(current) ? current : lmb_gltf_extension(view, "EXT_meshopt_compression");
}

bool lmb_gltf_read_stored_view(gltf_document *gltf, int index, lmb_bytes *bytes) {
    const lmb_json view = lmb_json_item(gltf->views, index);
    const lmb_json compressed = lmb_gltf_compression(view);
    return read_range(gltf, lmb_json_exists(compressed) ? compressed : view, bytes);
}

bool lmb_gltf_read_view(gltf_document *gltf, lmb_json object, gltf_view *view) {
    int index = 0;
    if (!lmb_gltf_required_index(gltf, object, "bufferView", gltf->views, &index)) {
        return false;
    }
    gltf_view *loaded = &gltf->loaded_views[index];
    if (!loaded->bytes.data) {
        const lmb_json json = lmb_json_item(gltf->views, index);
        const lmb_json compressed = lmb_gltf_compression(json);
        if (!lmb_gltf_whole(gltf, json, "byteStride", &loaded->stride) ||
            !(lmb_json_exists(compressed) ? decompress(gltf, compressed, &loaded->bytes)
                                          : read_range(gltf, json, &loaded->bytes))) {
            return false;
        }
    }
    *view = *loaded;
    return true;
}
