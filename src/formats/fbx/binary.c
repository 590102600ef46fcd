#include "formats/fbx/binary.h"

#include "formats/fbx/syntax.h"

#include <limits.h>

static const char signature[] = "Kaydara FBX Binary";

enum {
    BYTE_ORDER_AT = 22,
    VERSION_AT = 23,
    HEADER_BYTES = 27,
    FIRST_WIDE_VERSION = 7500 /* from which a record's three numbers have 64 bits */
};

bool lmb_fbx_is_binary(lmb_bytes bytes) {
    return bytes.size >= strlen(signature) && memcmp(bytes.data, signature, strlen(signature)) == 0;
}

/* With a size that the compiler knows, a load is one instruction. */
static inline uint64_t load_sized(const char *at, size_t size, bool is_big_endian) {
    return size == 8   ? lmb_fbx_load(at, 8, is_big_endian)
           : size == 4 ? lmb_fbx_load(at, 4, is_big_endian)
                       : lmb_fbx_load(at, size, is_big_endian);
}

fbx_value lmb_fbx_load_number(const char *at, char type, bool is_big_endian) {
    const union {
        uint64_t bits;
        int64_t integer;
        double number;
    } wide = {load_sized(at, lmb_fbx_number_size(type), is_big_endian)};
    const union {
        uint32_t bits;
        int32_t integer;
        float number;
    } narrow = {(uint32_t)wide.bits};
    if (type == 'd' || type == 'f') {
        return (fbx_value){.type = FBX_REAL,
                           .number = type == 'd' ? wide.number : (double)narrow.number};
    }
    const int64_t integer = type == 'i'   ? narrow.integer
                            : type == 'y' ? (int16_t)narrow.integer
                                          : wide.integer;
    return (fbx_value){.type = FBX_INTEGER, .integer = integer, .number = (double)integer};
}

static bool is_array_type(char type) {
    return lmb_fbx_number_size(type) > 0;
}

static bool is_string_type(char type) {
    return type == 'S' || type == 'R';
}

/* With its type letter. 0 if it is of no known type, or does not fit. */
static inline size_t value_size(const fbx_cursor *cursor) {
    const char type = *cursor->at;
    const size_t left = (size_t)(cursor->end - cursor->at);
    const size_t header = is_array_type(type) ? FBX_ARRAY_HEADER_BYTES : 5;
    uint64_t size = 1 + lmb_fbx_number_size(lmb_lower(type));
    if (is_array_type(type) || is_string_type(type)) {
        if (left < header) {
            return 0;
        }
        size = header + lmb_fbx_load(cursor->at + header - 4, 4, cursor->file->is_big_endian);
    }
    return size > 1 && size <= left ? (size_t)size : 0;
}

fbx_value lmb_fbx_next_binary(fbx_cursor *cursor) {
    const char *at = cursor->at;
    const size_t size = value_size(cursor);
    cursor->at += size;
    if (is_string_type(*at)) {
        return (fbx_value){.type = FBX_STRING, .text = {at + 5, size - 5}};
    }
    if (is_array_type(*at)) {
        return (fbx_value){.type = FBX_ARRAY, .text = {at, size}};
    }
    return lmb_fbx_load_number(at + 1, lmb_lower(*at), cursor->file->is_big_endian);
}

/* Counts the values and checks that they fit, so that reading them later cannot fail. */
static bool check_values(fbx_file *file, fbx_record *record) {
    fbx_cursor cursor = {file, record->values, record->values + record->values_size};
    for (; cursor.at < cursor.end; record->value_count++) {
        const size_t size = value_size(&cursor);
        if (size == 0) {
            return lmb_fbx_damaged(file, cursor.at,
                                   "a value of %.*s is of an unknown type or runs past its record",
                                   (int)record->name_length, record->name);
        }
        cursor.at += size;
    }
    return true;
}

/* Reads a record that must lie before `limit`. The end of a list gives an `end` of 0. */
static bool read_record(fbx_file *file, size_t at, size_t limit, fbx_record *record, size_t *end) {
    const size_t word = file->version >= FIRST_WIDE_VERSION ? 8 : 4;
    const size_t header_size = 3 * word + 1;
    const char *header = file->content.data + at;
    const char *overrun = limit == file->content.length
                              ? "a record runs past the end of the file, which may be cut off"
                              : "a record runs past the one that holds it";
    if (limit - at < header_size) {
        return lmb_fbx_damaged(file, header, "%s", overrun);
    }
    const uint64_t stated_end = load_sized(header, word, file->is_big_endian);
    const uint64_t values_size = load_sized(header + 2 * word, word, file->is_big_endian);
    const uint8_t name_length = (uint8_t)header[3 * word];
    const size_t values_at = at + header_size + name_length;
    if (stated_end > limit) {
        return lmb_fbx_damaged(file, header, "%s", overrun);
    }
    *end = (size_t)stated_end;
    if (*end == 0 && name_length == 0) {
        return true;
    }
    if (*end == 0 && values_at <= limit && values_size <= limit - values_at) {
        *end = values_at + (size_t)values_size; /* some exporters leave it out of an empty record */
    }
    if (*end < values_at || values_size > *end - values_at) {
        return lmb_fbx_damaged(file, header, "a record ends before its values do");
    }
    *record = (fbx_record){.name = header + header_size,
                           .name_length = name_length,
                           .values = file->content.data + values_at,
                           .values_size = (uint32_t)values_size};
    return check_values(file, record);
}

bool lmb_fbx_parse_binary(fbx_file *file) {
    const char *start = file->content.data;
    if (file->content.length < HEADER_BYTES) {
        return lmb_fbx_damaged(file, start + file->content.length, "the header is cut off");
    }
    file->is_big_endian = start[BYTE_ORDER_AT] != 0;
    file->version = (int)(lmb_fbx_load(start + VERSION_AT, 4, file->is_big_endian) & INT_MAX);

    fbx_nest nest = {.open = {&file->root}};
    size_t ends[LMB_MAX_NESTING + 1] = {file->content.length};
    for (size_t at = HEADER_BYTES;;) {
        fbx_record read = {0};
        size_t end = 0;
        const bool is_full = nest.depth > 0 && at == ends[nest.depth];
        if (!is_full && !read_record(file, at, ends[nest.depth], &read, &end)) {
            return false;
        }
        if (!read.name && nest.depth == 0) {
            return true;
        }
        if (!read.name) {
            at = ends[nest.depth--];
            continue;
        }
        fbx_record *record = lmb_fbx_add_record(file, &nest, read);
        at = (size_t)(read.values - start) + read.values_size;
        if (!record || (at < end && !lmb_fbx_open_record(file, &nest, record))) {
            return false;
        }
        if (at < end) {
            ends[nest.depth] = end;
        }
    }
}
