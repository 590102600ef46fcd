#ifndef LMB_FORMATS_BYTE_ORDER_H
#define LMB_FORMATS_BYTE_ORDER_H

#include <stdint.h>
#include <string.h>

/* An unsigned number of up to 8 bytes. With a constant size it compiles to one load. */
static inline uint64_t lmb_load_little_endian(const void *at, size_t size) {
    uint8_t b[8] = {0};
    memcpy(b, at, size);
    return b[0] | (uint64_t)b[1] << 8 | (uint64_t)b[2] << 16 | (uint64_t)b[3] << 24 |
           (uint64_t)b[4] << 32 | (uint64_t)b[5] << 40 | (uint64_t)b[6] << 48 |
           (uint64_t)b[7] << 56;
}

/* The same for 1, 2 or 4 bytes, and quick also where the size is not constant. */
static inline uint32_t lmb_load_small_number(const void *at, int size) {
    return (uint32_t)(size == 1   ? lmb_load_little_endian(at, 1)
                      : size == 2 ? lmb_load_little_endian(at, 2)
                                  : lmb_load_little_endian(at, 4));
}

static inline void lmb_store_little_endian(void *at, size_t size, uint64_t value) {
    for (size_t i = 0; i < size; i++) {
        ((uint8_t *)at)[i] = (uint8_t)(value >> (8 * i));
    }
}

static inline uint64_t lmb_load_big_endian(const void *at, size_t size) {
    uint64_t value = 0;
    for (size_t i = 0; i < size; i++) {
        value = value << 8 | ((const uint8_t *)at)[i];
    }
    return value;
}

#endif
