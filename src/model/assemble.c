#include "model/model.h"

#include "base/error.h"
#include "base/limits.h"
#include "base/memory.h"

#include <string.h>

/* Eight independent sums of 64-bit words, so that it vectorises and runs at the speed of memory.
 * The rotation carries high bits back down, and the second sum makes the order matter. It is for
 * accidents; what keeps a hostile file harmless is that everything else is checked too. */
uint64_t lmb_model_checksum(const uint8_t *bytes, size_t size) {
    enum {
        WORDS = 8
    };
    uint64_t first[WORDS] = {0};
    uint64_t second[WORDS] = {0};
    for (size_t at = sizeof(lmb_preamble); at < size; at += sizeof first) {
        for (int i = 0; i < WORDS; i++) {
            uint64_t word = 0;
            memcpy(&word, bytes + at + (size_t)i * sizeof word, sizeof word);
            first[i] = (first[i] << 29 | first[i] >> 35) + word;
            second[i] += first[i];
        }
    }
    const uint64_t odd = 0x9E3779B97F4A7C15U;
    uint64_t sum = size;
    for (int i = 0; i < WORDS; i++) {
        sum = (sum * odd + first[i]) * odd + second[i];
    }
    return sum;
}

void lmb_model_seal(uint8_t *bytes, size_t size) {
    const uint64_t checksum = lmb_model_checksum(bytes, size);
    memcpy(bytes + offsetof(lmb_preamble, checksum), &checksum, sizeof checksum);
}

static lmb_extent place(uint64_t *size, int count, size_t item_size) {
    const lmb_extent extent = {(uint32_t)*size, (uint32_t)count};
    *size += ((uint64_t)count * item_size + LMB_ALIGNMENT - 1) / LMB_ALIGNMENT * LMB_ALIGNMENT;
    return extent;
}

static void fill(uint8_t *bytes, uint32_t offset, const void *items, size_t size) {
    const size_t copied = items ? size : 0;
    if (copied > 0) {
        memcpy(bytes + offset, items, copied);
    }
    memset(bytes + offset + copied, 0, lmb_align_up(size, LMB_ALIGNMENT) - copied);
}

uint8_t *lmb_model_assemble(const lmb_facts *facts, const lmb_sections *sections, size_t *size,
                            const char *name, const lmb_allocator *allocator, lmb_error *error) {
    lmb_header header = {.preamble.version = LMB_FORMAT_VERSION, .facts = *facts};
    memcpy(header.preamble.magic, LMB_MAGIC, sizeof header.preamble.magic);
    uint64_t total = lmb_align_up(sizeof header, LMB_ALIGNMENT);
#define PLACE(type, name) header.name = place(&total, sections->counts.name, sizeof(type));
    LMB_SECTIONS(PLACE)
    total += LMB_TAIL_BYTES;
    if (total > LMB_MAX_FILE_BYTES) {
        lmb_set_error(error, LMB_ERROR_LIMIT, "%s: its model is larger than the limit of %zu MB",
                      name, LMB_MAX_FILE_BYTES >> 20);
        return NULL;
    }
    *size = (size_t)total;
    header.preamble.size = (uint32_t)total;
    uint8_t *bytes = lmb_allocate(allocator, *size);
    if (!bytes) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "%s: out of memory", name);
        return NULL;
    }
    fill(bytes, 0, &header, sizeof header);
#define FILL(type, name)                                                                           \
    fill(bytes, header.name.offset, sections->name, header.name.count * sizeof(type));
    LMB_SECTIONS(FILL)
    memset(bytes + *size - LMB_TAIL_BYTES, 0, LMB_TAIL_BYTES);
    return bytes;
}
