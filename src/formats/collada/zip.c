#include "formats/collada/zip.h"

#include "base/limits.h"
#include "base/path.h"
#include "base/text.h"
#include "formats/byte_order.h"
#include "formats/inflate.h"

#include <string.h>

/* Sizes of the records, and offsets in them, from PKWARE's APPNOTE. */
enum {
    END_SIZE = 22,
    END_ENTRY_COUNT = 10,
    END_DIRECTORY = 16,
    LONGEST_COMMENT = 65535,

    ENTRY_SIZE = 46,
    ENTRY_FLAGS = 8,
    ENTRY_METHOD = 10,
    ENTRY_CRC = 16,
    ENTRY_PACKED_SIZE = 20,
    ENTRY_UNPACKED_SIZE = 24,
    ENTRY_LENGTHS = 28, /* of the path, the extra field and the comment that follow */
    ENTRY_LOCAL_HEADER = 42,

    LOCAL_SIZE = 30,
    LOCAL_LENGTHS = 26, /* of the path and the extra field */

    FLAG_ENCRYPTED = 1,
    METHOD_STORED = 0,
    METHOD_DEFLATED = 8
};

static size_t read_16(const uint8_t *at) {
    return (size_t)lmb_load_little_endian(at, 2);
}

static size_t read_32(const uint8_t *at) {
    return (size_t)lmb_load_little_endian(at, 4);
}

static bool holds(const lmb_zip *zip, uint64_t offset, uint64_t size) {
    return offset + size <= zip->bytes.size;
}

bool lmb_is_zip(lmb_bytes bytes) {
    return bytes.size >= 4 && memcmp(bytes.data, "PK\3\4", 4) == 0;
}

static const uint8_t *find_end_record(lmb_bytes bytes) {
    for (size_t back = END_SIZE; back <= bytes.size && back <= END_SIZE + LONGEST_COMMENT; back++) {
        if (memcmp(bytes.data + bytes.size - back, "PK\5\6", 4) == 0) {
            return bytes.data + bytes.size - back;
        }
    }
    return NULL;
}

bool lmb_zip_open(lmb_zip *zip, const lmb_source *source, lmb_bytes bytes, lmb_arena *arena) {
    *zip = (lmb_zip){.source = source, .bytes = bytes};
    const uint8_t *end = find_end_record(bytes);
    if (!end) {
        return lmb_source_fail(source, LMB_ERROR_DAMAGED, "the archive is cut off");
    }
    const int count = (int)read_16(end + END_ENTRY_COUNT);
    zip->entries = LMB_NEW(arena, lmb_zip_entry, count);
    for (size_t at = read_32(end + END_DIRECTORY); zip->entries && zip->entry_count < count;) {
        if (!holds(zip, at, ENTRY_SIZE) || memcmp(bytes.data + at, "PK\1\2", 4) != 0 ||
            !holds(zip, at + ENTRY_SIZE, read_16(bytes.data + at + ENTRY_LENGTHS))) {
            return lmb_source_fail(source, LMB_ERROR_DAMAGED,
                                   "byte %zu: the archive's directory is damaged, or is Zip64", at);
        }
        const uint8_t *header = bytes.data + at;
        const uint8_t *lengths = header + ENTRY_LENGTHS;
        const char *path =
            lmb_decode_name(arena, (const char *)header + ENTRY_SIZE, read_16(lengths));
        if (!path) {
            return false;
        }
        zip->entries[zip->entry_count++] = (lmb_zip_entry){path, header};
        at += ENTRY_SIZE + read_16(lengths) + read_16(lengths + 2) + read_16(lengths + 4);
    }
    return zip->entries != NULL;
}

const lmb_zip_entry *lmb_zip_find(const lmb_zip *zip, const char *path) {
    while (strncmp(path, "./", 2) == 0 || strncmp(path, "../", 3) == 0) {
        path = strchr(path, '/') + 1;
    }
    const char *name = lmb_path_name(path);
    const lmb_zip_entry *namesake = NULL;
    for (int i = 0; *name && i < zip->entry_count; i++) {
        const lmb_zip_entry *entry = &zip->entries[i];
        if (lmb_equal_ignoring_case(entry->path, path)) {
            return entry;
        }
        if (!namesake && lmb_equal_ignoring_case(lmb_path_name(entry->path), name)) {
            namesake = entry;
        }
    }
    return namesake;
}

/* Gives zlib's status, which is Z_STREAM_END if the stream filled `out` exactly. */
static int inflate_whole(lmb_bytes packed, uint8_t *out, size_t size, const lmb_arena *like) {
    lmb_arena arena = lmb_arena_like(like);
    z_stream stream = lmb_zlib_stream(&arena);
    stream.next_in = packed.data;
    stream.avail_in = (uInt)packed.size;
    stream.next_out = out;
    stream.avail_out = (uInt)size;
    int status = inflateInit2(&stream, -MAX_WBITS); /* no zlib header */
    status = status == Z_OK ? inflate(&stream, Z_FINISH) : status;
    lmb_arena_release(&arena);
    return status == Z_STREAM_END && stream.avail_out > 0 ? Z_DATA_ERROR : status;
}

static bool report_damage(const lmb_zip *zip, const lmb_zip_entry *entry) {
    return lmb_source_fail(zip->source, LMB_ERROR_DAMAGED, "\"%s\" in the archive is damaged",
                           entry->path);
}

static bool find_packed(const lmb_zip *zip, const lmb_zip_entry *entry, lmb_bytes *packed) {
    const size_t local = read_32(entry->header + ENTRY_LOCAL_HEADER);
    if (!holds(zip, local, LOCAL_SIZE)) {
        return report_damage(zip, entry);
    }
    const uint8_t *lengths = zip->bytes.data + local + LOCAL_LENGTHS;
    const size_t start = local + LOCAL_SIZE + read_16(lengths) + read_16(lengths + 2);
    const size_t size = read_32(entry->header + ENTRY_PACKED_SIZE);
    if (!holds(zip, start, size)) {
        return report_damage(zip, entry);
    }
    *packed = (lmb_bytes){zip->bytes.data + start, size};
    return true;
}

bool lmb_zip_unpack(lmb_zip *zip, const lmb_zip_entry *entry, lmb_arena *arena,
                    lmb_bytes *content) {
    const size_t method = read_16(entry->header + ENTRY_METHOD);
    const size_t size = read_32(entry->header + ENTRY_UNPACKED_SIZE);
    if ((method != METHOD_STORED && method != METHOD_DEFLATED) ||
        read_16(entry->header + ENTRY_FLAGS) & FLAG_ENCRYPTED) {
        return lmb_source_fail(zip->source, LMB_ERROR_UNSUPPORTED,
                               "\"%s\" in the archive is encrypted, or not packed by deflate",
                               entry->path);
    }
    if (!find_packed(zip, entry, content)) {
        return false;
    }
    if (size / LMB_BEST_DEFLATE_RATIO > content->size) {
        return report_damage(zip, entry);
    }
    if (size > LMB_MAX_INFLATED_BYTES - zip->unpacked_bytes) {
        return lmb_source_fail(zip->source, LMB_ERROR_LIMIT,
                               "unpacks to more than the limit of %zu MB",
                               LMB_MAX_INFLATED_BYTES >> 20);
    }
    zip->unpacked_bytes += size;
    if (method == METHOD_DEFLATED) {
        uint8_t *out = lmb_arena_allocate_block(arena, size);
        const int status = out ? inflate_whole(*content, out, size, arena) : Z_MEM_ERROR;
        if (status != Z_STREAM_END) {
            return status != Z_MEM_ERROR && report_damage(zip, entry);
        }
        *content = (lmb_bytes){out, size};
    }
    return (content->size == size &&
            crc32(0, content->data, (uInt)size) == read_32(entry->header + ENTRY_CRC)) ||
           report_damage(zip, entry);
}
