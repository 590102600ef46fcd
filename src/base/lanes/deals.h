/* Tables for lane_deal_to(), with an entry for each mask, written out by the preprocessor. */
#ifndef LMB_BASE_LANES_DEALS_H
#define LMB_BASE_LANES_DEALS_H

#define DEAL_4(entry, m) entry(m), entry((m) + 1), entry((m) + 2), entry((m) + 3)
#define DEAL_16(entry, m)                                                                          \
    DEAL_4(entry, m), DEAL_4(entry, (m) + 4), DEAL_4(entry, (m) + 8), DEAL_4(entry, (m) + 12)
#define DEAL_64(entry, m)                                                                          \
    DEAL_16(entry, m), DEAL_16(entry, (m) + 16), DEAL_16(entry, (m) + 32), DEAL_16(entry, (m) + 48)
#define DEAL_256(entry)                                                                            \
    DEAL_64(entry, 0), DEAL_64(entry, 64), DEAL_64(entry, 128), DEAL_64(entry, 192)

#define DEAL_HAS(mask, lane) ((mask) >> (lane)&1)

/* A byte for each lane, with its bit of the mask. The product puts a copy of the mask at every
 * seventh bit, which leaves bit i at the bottom of byte i. */
#define DEAL_BITS(mask)                                                                            \
    ((((mask)&0x7FU) * 0x0000040810204081U & 0x0101010101010101U) | (uint64_t)((mask) >> 7) << 56)

/* A byte for each lane, with how many lanes below it the mask has set. */
#define DEAL_SOURCES(mask) (DEAL_BITS(mask) * 0x0101010101010100U)

#define DEAL_WORD(mask, lane)                                                                      \
    (DEAL_HAS(mask, lane) ? 0x03020100U + 0x04040404U * (DEAL_SOURCES(mask) >> 8 * (lane)&3) : ~0U)
#define DEAL_SHUFFLE(mask)                                                                         \
    { DEAL_WORD(mask, 0), DEAL_WORD(mask, 1), DEAL_WORD(mask, 2), DEAL_WORD(mask, 3) }

/* For four lanes with a byte shuffle, where an index outside the register gives zero. */
LANE_INLINE const void *deal_shuffle(unsigned mask) {
    static const uint32_t shuffles[16][4] = {DEAL_16(DEAL_SHUFFLE, 0)};
    return shuffles[mask];
}

#endif
