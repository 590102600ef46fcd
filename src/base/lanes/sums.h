/* Running sums over up to eight lanes at once, with a byte for each in an ordinary register.
 * Multiplying by a one in each byte adds every byte to all those above it. */
#ifndef LMB_BASE_LANES_SUMS_H
#define LMB_BASE_LANES_SUMS_H

/* A byte for each field, the first in the lowest. Eight widths of 24 add up to less than 256. */
typedef struct field_bytes {
    uint64_t widths;
    uint64_t starts; /* in bits, from `first_byte` */
    uint32_t first_byte;
} field_bytes;

LANE_INLINE field_bytes next_field_bytes(const uint8_t *widths, int count, uint32_t *bit) {
    const uint64_t ones = 0x0101010101010101U;
    field_bytes fields = {.first_byte = *bit / 8};
    memcpy(&fields.widths, widths, sizeof fields.widths);
    fields.widths &= UINT64_MAX >> (64 - 8 * (count < LANES ? count : LANES));
    fields.starts = ((fields.widths << 8) + *bit % 8) * ones;
    *bit += (uint32_t)(fields.widths * ones >> 56);
    return fields;
}

/* For each lane, how many lanes below it the mask has set. The first product puts a copy of the
 * mask at every seventh bit, which leaves bit i of the mask at the bottom of byte i. */
LANE_INLINE uint64_t deal_sources(unsigned mask) {
    const uint64_t bits = (mask & 0x7F) * 0x0000040810204081U & 0x0101010101010101U;
    return bits * 0x0101010101010100U;
}

#endif
