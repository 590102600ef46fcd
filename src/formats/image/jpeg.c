/* What stb takes on trust in a JPEG file, checked before it sees one. */
#include "formats/image/jpeg.h"
#include "formats/byte_order.h"

enum {
    MARKER_TABLES = 0xC4,
    MARKER_FIRST_RESTART = 0xD0,
    MARKER_START = 0xD8,
    MARKER_END = 0xD9,
    MARKER_SCAN = 0xDA,
    TABLE_HEAD_BYTES = 17, /* its number, and how many codes it has of each length */
    MOST_CODES = 255,      /* stb 2.27 writes past its arrays with more; 8-bit files need 176 */
    MOST_SCANS = 100       /* each costs a pass over the image, however short it is; 10 is usual */
};

static bool huffman_tables_fit(const uint8_t *tables, size_t size) {
    size_t at = 0;
    while (at + TABLE_HEAD_BYTES <= size) {
        size_t codes = 0;
        for (size_t i = 1; i < TABLE_HEAD_BYTES; i++) {
            codes += tables[at + i];
        }
        if (codes > MOST_CODES) {
            return false;
        }
        at += TABLE_HEAD_BYTES + codes;
    }
    return at == size;
}

/* The others are padding, a byte of the compressed data, or markers that stand alone. */
static bool starts_segment(const uint8_t *at) {
    return at[0] == 0xFF && at[1] != 0xFF && at[1] != 0 &&
           (at[1] < MARKER_FIRST_RESTART || at[1] > MARKER_START);
}

const char *lmb_jpeg_fault(lmb_bytes file) {
    int scans = 0;
    for (size_t at = 0; at + 2 <= file.size;) {
        const uint8_t *segment = file.data + at;
        if (!starts_segment(segment)) {
            at++;
            continue;
        }
        if (segment[1] == MARKER_END) {
            break;
        }
        const size_t left = file.size - at - 2;
        const size_t size = left < 2 ? SIZE_MAX : (size_t)lmb_load_big_endian(segment + 2, 2);
        if (size > left) {
            return "is cut off";
        }
        scans += segment[1] == MARKER_SCAN;
        if (size < 2 || scans > MOST_SCANS ||
            (segment[1] == MARKER_TABLES && !huffman_tables_fit(segment + 4, size - 2))) {
            return "is damaged";
        }
        at += 2 + size;
    }
    return NULL;
}
