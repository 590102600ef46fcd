#include "model/chunks.h"

#include "base/assert.h"
#include "base/memory.h"

#include <string.h>

typedef struct section_kind {
    char tag[sizeof "FOUR"];
    uint32_t item_size;
    const char *name;
} section_kind;

static const section_kind KINDS[] = {
#define KIND(type, name, tag, mark) {tag, sizeof(type), #name},
    LMB_SECTIONS(KIND)};

enum {
    KIND_COUNT = LMB_COUNT_OF(KINDS)
};

typedef struct finding {
    const uint8_t *bytes;
    size_t size;
    const char *name;
    lmb_error *error;
    uint64_t header_size;
    lmb_extent extents[KIND_COUNT]; /* an offset of 0 for what has not been found */
} finding;

static bool has_tag(const lmb_chunk_record *chunk, const char *tag) {
    return memcmp(chunk->tag, tag, sizeof chunk->tag) == 0;
}

/* An index into KINDS, or -1. */
static int find_kind(const lmb_chunk_record *chunk) {
    for (int i = 0; i < KIND_COUNT; i++) {
        if (has_tag(chunk, KINDS[i].tag)) {
            return i;
        }
    }
    return -1;
}

bool lmb_chunk_is_known(const lmb_chunk_record *chunk) {
    return find_kind(chunk) >= 0;
}

const lmb_chunk_record *lmb_find_chunk(const uint8_t *bytes, const char *tag) {
    const lmb_header *header = (const lmb_header *)bytes;
    LMB_ASSERT(header->preamble.version == LMB_FORMAT_VERSION);
    for (uint32_t i = 0; i < header->chunk_count; i++) {
        if (has_tag(&header->chunks[i], tag)) {
            return &header->chunks[i];
        }
    }
    return NULL;
}

static bool lies_within(const finding *file, uint32_t offset, uint64_t size) {
    return offset % LMB_ALIGNMENT == 0 && offset >= file->header_size &&
           offset + size <= file->size - LMB_TAIL_BYTES;
}

static bool read_version_1_table(finding *file) {
    file->header_size = sizeof(lmb_version_1_header);
    if (file->header_size > file->size - LMB_TAIL_BYTES) {
        return LMB_FAIL_DAMAGED(file->error, file->name, "%s", "its header lies outside the file");
    }
    size_t at = offsetof(lmb_version_1_header, strings);
    for (int i = 0; at < file->header_size; i++, at += sizeof(lmb_extent)) {
        lmb_extent *extent = memcpy(&file->extents[i], file->bytes + at, sizeof *extent);
        if (!lies_within(file, extent->offset, (uint64_t)extent->count * KINDS[i].item_size)) {
            return LMB_FAIL_DAMAGED(file->error, file->name,
                                    "byte %zu: the section \"%s\" lies outside the file", at,
                                    KINDS[i].name);
        }
    }
    return true;
}

static bool tag_is_printable(const lmb_chunk_record *chunk) {
    bool printable = true;
    for (size_t i = 0; i < sizeof chunk->tag; i++) {
        printable &= chunk->tag[i] >= ' ' && chunk->tag[i] <= '~';
    }
    return printable;
}

/* Returns NULL, or what is wrong. */
static const char *check_chunk(const finding *file, const lmb_chunk_record *chunk, int kind) {
    if (chunk->mark > LMB_OPTIONAL) {
        return "is marked neither required nor optional";
    }
    if (!lies_within(file, chunk->offset, chunk->size)) {
        return "lies outside the file";
    }
    if (kind >= 0 && file->extents[kind].offset != 0) {
        return "is listed twice";
    }
    return kind >= 0 && chunk->size % KINDS[kind].item_size != 0 ? "ends within an item" : NULL;
}

static bool read_chunk(finding *file, const lmb_chunk_record *chunk) {
    const size_t at = (size_t)((const uint8_t *)chunk - file->bytes);
    const int kind = find_kind(chunk);
    if (kind < 0 && !tag_is_printable(chunk)) {
        return LMB_FAIL_DAMAGED(file->error, file->name, "byte %zu: a chunk's tag is not text", at);
    }
    const char *problem = check_chunk(file, chunk, kind);
    if (problem) {
        return LMB_FAIL_DAMAGED(file->error, file->name, "byte %zu: the chunk \"%.4s\" %s", at,
                                chunk->tag, problem);
    }
    if (kind >= 0) {
        file->extents[kind] = (lmb_extent){chunk->offset, chunk->size / KINDS[kind].item_size};
    }
    return kind >= 0 || chunk->mark == LMB_OPTIONAL ||
           lmb_fail(file->error, LMB_ERROR_UNSUPPORTED,
                    "%s: needs the chunk \"%.4s\", which only a newer limber reads", file->name,
                    chunk->tag);
}

static bool read_chunk_list(finding *file) {
    const lmb_header *header = (const lmb_header *)file->bytes;
    file->header_size = sizeof *header + (uint64_t)header->chunk_count * sizeof(lmb_chunk_record);
    if (file->header_size > file->size - LMB_TAIL_BYTES) {
        return LMB_FAIL_DAMAGED(file->error, file->name,
                                "its list of %u chunks lies outside the file", header->chunk_count);
    }
    for (uint32_t i = 0; i < header->chunk_count; i++) {
        if (!read_chunk(file, &header->chunks[i])) {
            return false;
        }
    }
    return true;
}

bool lmb_find_sections(const uint8_t *bytes, size_t size, lmb_sections *sections, const char *name,
                       lmb_error *error) {
    LMB_ASSERT(size >= sizeof(lmb_header) + LMB_TAIL_BYTES);
    finding file = {.bytes = bytes, .size = size, .name = name, .error = error};
    const bool is_version_1 = ((const lmb_preamble *)bytes)->version == 1;
    if (!(is_version_1 ? read_version_1_table(&file) : read_chunk_list(&file))) {
        return false;
    }
    /* An absent section points at the file's start, so that adding 0 to its pointer is defined. */
    const lmb_extent *extent = file.extents;
#define POINT(type, section, tag, mark)                                                            \
    sections->section = (const type *)(bytes + extent->offset);                                    \
    sections->counts.section = (int)extent++->count;
    LMB_SECTIONS(POINT)
    return true;
}
