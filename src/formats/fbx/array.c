/* Lists of numbers: one value after another in old and text files, and else one deflated block. */
#include "base/limits.h"
#include "base/number.h"
#include "formats/fbx/binary.h"
#include "formats/fbx/record.h"
#include "formats/inflate.h"

#include <math.h>

enum {
    FIRST_VERSION_WITH_BITS = 7200,
    BATCH_ITEMS = 1024
};

typedef struct fbx_inflater {
    z_stream stream;
    char batch[BATCH_ITEMS * sizeof(double)];
} fbx_inflater;

static bool start_inflating(fbx_file *file, lmb_text packed) {
    if (!file->inflater) {
        file->inflater = LMB_NEW(file->arena, fbx_inflater, 1);
        if (!file->inflater) {
            return false;
        }
        file->inflater->stream = lmb_zlib_stream(file->arena);
        if (inflateInit(&file->inflater->stream) != Z_OK) {
            return lmb_source_fail(file->source, LMB_ERROR_MEMORY, "out of memory");
        }
    }
    z_stream *stream = &file->inflater->stream;
    inflateReset(stream);
    stream->next_in = (const Bytef *)packed.data;
    stream->avail_in = (uInt)packed.length;
    return true;
}

static bool inflate_batch(fbx_file *file, const fbx_record *record, size_t size, bool is_last) {
    z_stream *stream = &file->inflater->stream;
    stream->next_out = (Bytef *)file->inflater->batch;
    stream->avail_out = (uInt)size;
    const int status = inflate(stream, is_last ? Z_FINISH : Z_NO_FLUSH);
    if (status == Z_MEM_ERROR) {
        return false;
    }
    return (stream->avail_out == 0 && status == (is_last ? Z_STREAM_END : Z_OK)) ||
           lmb_fbx_damaged(file, record->name, "the compressed numbers of %.*s are damaged",
                           (int)record->name_length, record->name);
}

static inline float to_float(double number) {
    return lmb_fits_float(number) || isnan(number) ? (float)number : INFINITY;
}

static inline void store(const fbx_array *array, fbx_item_type type, int index, double number) {
    if (type == FBX_DOUBLES) {
        array->doubles[index] = number;
    } else if (type == FBX_INTS) {
        array->ints[index] = fabs(number) <= INT32_MAX ? (int32_t)number : INT32_MAX;
    } else {
        const float narrow = to_float(number);
        memcpy(&array->floats[index], &narrow, sizeof narrow);
    }
}

static void store_batch(const fbx_file *file, const char *from, char stored, int first, int count,
                        fbx_item_type type, const fbx_array *array) {
    const bool keeps_bits = stored == (type == FBX_INTS ? 'i' : 'f') && type != FBX_DOUBLES;
    const size_t size = lmb_fbx_number_size(stored);
    const bool is_big_endian = file->is_big_endian;
    if (keeps_bits) {
        for (int i = 0; i < count; i++) {
            const uint32_t bits = (uint32_t)lmb_fbx_load(from + 4 * i, 4, is_big_endian);
            memcpy(&array->bits[first + i], &bits, sizeof bits);
        }
    } else if (size == 8) {
        for (int i = 0; i < count; i++) {
            const union {
                uint64_t bits;
                int64_t integer;
                double number;
            } item = {lmb_fbx_load(from + 8 * i, 8, is_big_endian)};
            store(array, type, first + i, stored == 'd' ? item.number : (double)item.integer);
        }
    } else {
        for (int i = 0; i < count; i++, from += size) {
            store(array, type, first + i, lmb_fbx_load_number(from, stored, is_big_endian).number);
        }
    }
}

static bool make_room(fbx_file *file, uint64_t count, fbx_item_type type, lmb_arena *arena,
                      fbx_array *array) {
    if (count > (LMB_MAX_INFLATED_BYTES - file->unpacked_bytes) / sizeof(float)) {
        return lmb_fbx_fail(file, array->record->name, LMB_ERROR_LIMIT,
                            "unpacks to more than the limit of %zu MB",
                            LMB_MAX_INFLATED_BYTES >> 20);
    }
    file->unpacked_bytes += (size_t)count * sizeof(float);
    if (!lmb_fbx_spend(file, array->record, (int64_t)count)) {
        return false;
    }
    array->count = (int)count;
    array->items = lmb_arena_allocate(arena, (size_t)count,
                                      type == FBX_DOUBLES ? sizeof(double) : sizeof(float));
    return array->items != NULL;
}

static bool read_block(fbx_file *file, lmb_text block, fbx_item_type type, lmb_arena *arena,
                       fbx_array *array) {
    const char stored = block.data[0];
    const size_t size = lmb_fbx_number_size(stored);
    const uint64_t count = lmb_fbx_load(block.data + 1, 4, file->is_big_endian);
    const uint64_t encoding = lmb_fbx_load(block.data + 5, 4, file->is_big_endian);
    const lmb_text data = {block.data + FBX_ARRAY_HEADER_BYTES,
                           block.length - FBX_ARRAY_HEADER_BYTES};
    const fbx_record *record = array->record;
    if (encoding > 1) {
        return lmb_fbx_damaged(file, record->name, "%.*s is packed in an unknown way",
                               (int)record->name_length, record->name);
    }
    if (count * size > (uint64_t)data.length * (encoding ? LMB_BEST_DEFLATE_RATIO : 1)) {
        return lmb_fbx_damaged(file, record->name, "%.*s counts more numbers than it holds",
                               (int)record->name_length, record->name);
    }
    if (!make_room(file, count, type, arena, array) ||
        (encoding &&
         !(lmb_fbx_spend(file, record, (int64_t)data.length) && start_inflating(file, data)))) {
        return false;
    }
    for (int first = 0; first < array->count; first += BATCH_ITEMS) {
        const bool is_last = array->count - first <= BATCH_ITEMS;
        const int batch = is_last ? array->count - first : BATCH_ITEMS;
        if (encoding && !inflate_batch(file, record, (size_t)batch * size, is_last)) {
            return false;
        }
        const char *from = encoding ? file->inflater->batch : data.data + (size_t)first * size;
        store_batch(file, from, stored, first, batch, type, array);
    }
    return true;
}

bool lmb_fbx_child_array(fbx_file *file, const fbx_record *parent, const char *name,
                         fbx_item_type type, lmb_arena *arena, fbx_array *array) {
    *array = (fbx_array){.record = lmb_fbx_child(file, parent, name)};
    if (!array->record) {
        return true;
    }
    fbx_cursor cursor = lmb_fbx_values(file, array->record);
    fbx_value value = lmb_fbx_next(&cursor);
    if (value.type == FBX_ARRAY) {
        return read_block(file, value.text, type, arena, array);
    }
    if (!make_room(file, array->record->value_count, type, arena, array)) {
        return false;
    }
    const bool has_bits = type == FBX_FLOAT_BITS && file->is_text &&
                          (file->version == 0 || file->version >= FIRST_VERSION_WITH_BITS);
    for (int i = 0; i < array->count; i++, value = lmb_fbx_next(&cursor)) {
        if (!lmb_fbx_is_number(value)) {
            return lmb_fbx_damaged(file, array->record->name, "%s holds more than numbers", name);
        }
        if (has_bits && value.type == FBX_INTEGER) {
            array->bits[i] = (uint32_t)value.integer;
        } else {
            store(array, type, i, value.number);
        }
    }
    return true;
}
