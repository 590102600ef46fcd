#include "formats/fbx/record.h"

#include "formats/fbx/syntax.h"

enum {
    STEPS_FOR_ANY_FILE = 1 << 24,
    STEPS_PER_BYTE = 128,
    OLDEST_VERSION = 6000
};

void lmb_fbx_set_error(const fbx_file *file, const char *place, lmb_status code, const char *format,
                       ...) {
    if (file->steps_left < 0) {
        return; /* whatever seems wrong now is the effect of searches that were cut short */
    }
    char cause[400];
    va_list arguments;
    va_start(arguments, format);
    lmb_format_message(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const size_t offset = (size_t)(place - file->content.data);
    size_t line = 1;
    for (size_t i = 0; file->is_text && i < offset; i++) {
        const char *at = file->content.data + i;
        line += *at == '\n' || (*at == '\r' && (i + 1 == file->content.length || at[1] != '\n'));
    }
    lmb_source_set_error(file->source, code, "%s %zu: %s", file->is_text ? "line" : "byte",
                         file->is_text ? line : offset, cause);
}

bool lmb_fbx_spend(fbx_file *file, const fbx_record *place, int64_t steps) {
    if (steps <= file->steps_left) {
        file->steps_left -= steps;
        return true;
    }
    lmb_fbx_set_error(file, place->name, LMB_ERROR_LIMIT,
                      "asks for more work than the limit for a file of its size");
    file->steps_left = -1;
    return false;
}

fbx_record *lmb_fbx_add_record(fbx_file *file, fbx_nest *nest, fbx_record record) {
    fbx_record *added = lmb_arena_copy(file->arena, &record, 1, sizeof record);
    fbx_record **last = &nest->last_child[nest->depth];
    *(*last ? &(*last)->next : &nest->open[nest->depth]->children) = added;
    *last = added;
    return added;
}

bool lmb_fbx_open_record(const fbx_file *file, fbx_nest *nest, fbx_record *record) {
    if (nest->depth == LMB_MAX_NESTING) {
        return lmb_fbx_fail(file, record->name, LMB_ERROR_LIMIT,
                            "records are nested deeper than the limit of %d", LMB_MAX_NESTING);
    }
    nest->depth++;
    nest->open[nest->depth] = record;
    nest->last_child[nest->depth] = NULL;
    return true;
}

static bool check_version(const fbx_file *file) {
    return file->version == 0 || file->version >= OLDEST_VERSION ||
           lmb_source_fail(file->source, LMB_ERROR_UNSUPPORTED,
                           "is FBX version %d, from before 2005; save it again as 6100 or later",
                           file->version);
}

bool lmb_fbx_parse(fbx_file *file, lmb_bytes bytes) {
    file->is_text = !lmb_fbx_is_binary(bytes);
    file->content = (lmb_text){(const char *)bytes.data, bytes.size};
    if (file->is_text && !lmb_decode_text(file->arena, bytes, &file->content)) {
        return false;
    }
    if (file->content.length > LMB_MAX_FILE_BYTES) {
        return lmb_source_fail(file->source, LMB_ERROR_LIMIT, "is larger than the limit of %zu MB",
                               LMB_MAX_FILE_BYTES >> 20);
    }
    file->root.name = file->content.data;
    file->steps_left = STEPS_FOR_ANY_FILE + STEPS_PER_BYTE * (int64_t)bytes.size;
    const bool parsed = file->is_text ? lmb_fbx_parse_text(file) : lmb_fbx_parse_binary(file);
    return check_version(file) && parsed;
}

static const fbx_record *find_from(fbx_file *file, const fbx_record *record, lmb_text name) {
    for (; record && lmb_fbx_spend(file, record, 1); record = record->next) {
        if (lmb_fbx_same((lmb_text){record->name, record->name_length}, name)) {
            return record;
        }
    }
    return NULL;
}

const fbx_record *lmb_fbx_child(fbx_file *file, const fbx_record *parent, const char *name) {
    return parent ? find_from(file, parent->children, lmb_fbx_word(name)) : NULL;
}

const fbx_record *lmb_fbx_sibling(fbx_file *file, const fbx_record *record) {
    return find_from(file, record->next, (lmb_text){record->name, record->name_length});
}

/* Most of a file's records are properties, so this avoids decoding them. */
static bool has_title(fbx_file *file, const fbx_record *record, lmb_text title) {
    const size_t head = 5; /* of a binary string: its type and its length */
    if (record->values_size < title.length ||
        (!file->is_text &&
         (record->values_size < head ||
          lmb_fbx_load(record->values + 1, 4, file->is_big_endian) != title.length))) {
        return false;
    }
    return lmb_fbx_same(lmb_fbx_string(file, record), title);
}

const fbx_record *lmb_fbx_titled_child(fbx_file *file, const fbx_record *parent, lmb_text title) {
    const fbx_record *found = NULL;
    for (const fbx_record *record = parent ? parent->children : NULL;
         record && lmb_fbx_spend(file, record, 1); record = record->next) {
        found = has_title(file, record, title) ? record : found;
    }
    return found;
}

fbx_cursor lmb_fbx_values(fbx_file *file, const fbx_record *record) {
    /* Binary values are stepped over, but text is read letter by letter. */
    if (!record || !lmb_fbx_spend(file, record, file->is_text ? record->values_size / 16 + 1 : 1)) {
        return (fbx_cursor){.file = file};
    }
    return (fbx_cursor){file, record->values, record->values + record->values_size};
}

fbx_value lmb_fbx_next(fbx_cursor *cursor) {
    if (cursor->at == cursor->end) {
        return (fbx_value){.type = FBX_NOTHING};
    }
    return cursor->file->is_text ? lmb_fbx_next_text(cursor) : lmb_fbx_next_binary(cursor);
}

lmb_text lmb_fbx_string(fbx_file *file, const fbx_record *record) {
    fbx_cursor cursor = lmb_fbx_values(file, record);
    const fbx_value value = lmb_fbx_next(&cursor);
    return value.type == FBX_STRING ? value.text : lmb_fbx_word("");
}

lmb_text lmb_fbx_child_string(fbx_file *file, const fbx_record *parent, const char *name) {
    return lmb_fbx_string(file, lmb_fbx_child(file, parent, name));
}

double lmb_fbx_child_number(fbx_file *file, const fbx_record *parent, const char *name,
                            double fallback) {
    fbx_cursor cursor = lmb_fbx_values(file, lmb_fbx_child(file, parent, name));
    const fbx_value value = lmb_fbx_next(&cursor);
    return lmb_fbx_is_number(value) ? value.number : fallback;
}
