/* The binary form. A record is the offset of its end, the count and the size of its values, its
 * name, its values and its children. A header of zeros ends a list of records. */
#ifndef LMB_FORMATS_FBX_BINARY_H
#define LMB_FORMATS_FBX_BINARY_H

#include "formats/byte_order.h"
#include "formats/fbx/file.h"

bool lmb_fbx_is_binary(lmb_bytes bytes);
bool lmb_fbx_parse_binary(fbx_file *file);
fbx_value lmb_fbx_next_binary(fbx_cursor *cursor);

/* An array is its type letter, its count, its encoding and its stored size, then its data. */
enum {
    FBX_ARRAY_HEADER_BYTES = 13
};

/* An unsigned number of up to 8 bytes. */
static inline uint64_t lmb_fbx_load(const char *at, size_t size, bool is_big_endian) {
    return is_big_endian ? lmb_load_big_endian(at, size) : lmb_load_little_endian(at, size);
}

/* The bytes of a number with this type letter, in lower case; 0 for any other letter. */
static inline size_t lmb_fbx_number_size(char type) {
    static const uint8_t sizes[256] = {
        ['b'] = 1, ['c'] = 1, ['z'] = 1, ['y'] = 2, ['i'] = 4, ['f'] = 4, ['l'] = 8, ['d'] = 8};
    return sizes[(uint8_t)type];
}

fbx_value lmb_fbx_load_number(const char *at, char type, bool is_big_endian);

#endif
