/* Running sums over up to eight lanes at once, with a byte for each in an ordinary register.
 * Multiplying by a one in each byte adds every byte to all those above it. */
#ifndef LMB_BASE_LANES_SUMS_H
#define LMB_BASE_LANES_SUMS_H

/* A byte for each field, the first in the lowest. Eight widths of 24 add up to less than 256. */
typedef struct field_bytes {
    uint64_t widths;
    uint64_t starts; /* in bits, from `first_byte` */
    size_t first_byte;
} field_bytes;

LANE_INLINE field_bytes next_field_bytes(const uint8_t *widths, size_t *bit) {
    field_bytes fields = {.first_byte = *bit / 8};
    memcpy(&fields.widths, widths, LANES);
    const uint64_t ends = (fields.widths + *bit % 8) * 0x0101010101010101U;
    fields.starts = ends - fields.widths;
    *bit = 8 * fields.first_byte + (size_t)(ends >> 8 * (LANES - 1) & 0xFF);
    return fields;
}

#endif
