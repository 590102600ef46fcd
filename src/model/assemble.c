#include "model/model.h"

#include "base/assert.h"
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

/* A section on its way into a file. */
typedef struct outgoing {
    const char *tag;
    lmb_chunk_mark mark;
    const void *items;
    uint64_t size;
} outgoing;

static uint64_t padded(uint64_t size) {
    return (size + LMB_ALIGNMENT - 1) / LMB_ALIGNMENT * LMB_ALIGNMENT;
}

/* Returns where the next chunk starts. */
static size_t write_chunk(uint8_t *bytes, size_t offset, const outgoing *section) {
    lmb_header *header = (lmb_header *)bytes;
    lmb_chunk_record *chunk = &header->chunks[header->chunk_count++];
    *chunk = (lmb_chunk_record){
        .mark = section->mark, .offset = (uint32_t)offset, .size = (uint32_t)section->size};
    memcpy(chunk->tag, section->tag, sizeof chunk->tag);
    const size_t copied = section->items ? chunk->size : 0;
    const size_t size = (size_t)padded(chunk->size);
    if (copied > 0) {
        memcpy(bytes + offset, section->items, copied);
    }
    memset(bytes + offset + copied, 0, size - copied);
    return offset + size;
}

uint8_t *lmb_model_assemble(const lmb_facts *facts, const lmb_sections *sections, size_t *size,
                            const char *name, const lmb_allocator *allocator, lmb_error *error) {
#define OUTGOING(type, name, tag, mark)                                                            \
    {tag, mark, sections->name, (uint64_t)sections->counts.name * sizeof(type)},
    const outgoing all[] = {LMB_SECTIONS(OUTGOING)};
    size_t header_size = sizeof(lmb_header);
    uint64_t total = LMB_TAIL_BYTES;
    for (int i = 0; i < LMB_COUNT_OF(all); i++) {
        header_size += all[i].size > 0 ? sizeof(lmb_chunk_record) : 0;
        total += padded(all[i].size);
    }
    size_t offset = (size_t)padded(header_size);
    total += offset;
    if (total > LMB_MAX_FILE_BYTES) {
        lmb_set_error(error, LMB_ERROR_LIMIT, "%s: its model is larger than the limit of %zu MB",
                      name, LMB_MAX_FILE_BYTES >> 20);
        return NULL;
    }
    *size = (size_t)total;
    uint8_t *bytes = lmb_allocate(allocator, *size);
    if (!bytes) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "%s: out of memory", name);
        return NULL;
    }
    lmb_header *header = memset(bytes, 0, offset);
    header->preamble = (lmb_preamble){.version = LMB_FORMAT_VERSION, .size = (uint32_t)total};
    memcpy(header->preamble.magic, LMB_MAGIC, sizeof header->preamble.magic);
    header->facts = *facts;
    for (int i = 0; i < LMB_COUNT_OF(all); i++) {
        offset = all[i].size > 0 ? write_chunk(bytes, offset, &all[i]) : offset;
    }
    LMB_ASSERT(offset + LMB_TAIL_BYTES == *size);
    memset(bytes + offset, 0, LMB_TAIL_BYTES);
    return bytes;
}
