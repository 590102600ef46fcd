#include "formats/fbx/record.h"

#include "base/limits.h"
#include "formats/fbx/binary.h"
#include "formats/fbx/text.h"

enum {
    STEPS_FOR_ANY_FILE = 1 << 24,
    STEPS_PER_BYTE = 128,
    OLDEST_VERSION = 6000
};

static bool check_version(const fbx_file *file) {
    return file->version == 0 || file->version >= OLDEST_VERSION ||
           lmb_source_fail(file->source, LMB_ERROR_UNSUPPORTED,
                           "is FBX version %d, from before 2005; save it again as 6100 or later",
                           file->version);
}

/* A binary file has its version in its first bytes, and a text file in a record. */
static bool parse_text(fbx_file *file) {
    const bool parsed = lmb_fbx_parse_text(file);
    const fbx_record *header = lmb_fbx_child(file, &file->root, "FBXHeaderExtension");
    const double version = lmb_fbx_child_number(file, header, "FBXVersion", 0);
    file->version = version > 0 && version < 1e6 ? (int)version : 0;
    return parsed;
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
    const bool parsed = file->is_text ? parse_text(file) : lmb_fbx_parse_binary(file);
    return check_version(file) && parsed;
}

static const fbx_record *find_from(fbx_file *file, const fbx_record *record, lmb_text name) {
    for (; record && lmb_fbx_spend(file, record, 1); record = record->next) {
        if (lmb_same_text((lmb_text){record->name, record->name_length}, name)) {
            return record;
        }
    }
    return NULL;
}

const fbx_record *lmb_fbx_child(fbx_file *file, const fbx_record *parent, const char *name) {
    return parent ? find_from(file, parent->children, lmb_text_of(name)) : NULL;
}

const fbx_record *lmb_fbx_sibling(fbx_file *file, const fbx_record *record) {
    return find_from(file, record->next, (lmb_text){record->name, record->name_length});
}

/* Most of a file's records are properties, so this avoids decoding them. */
static bool has_title(fbx_file *file, const fbx_record *record, lmb_text title) {
    const size_t head = 5; /* of a binary string: its type and its length */
    if (record->values_size < title.length + (file->is_text ? 0 : head)) {
        return false;
    }
    const bool could_match =
        file->is_text || title.length == 0 ||
        (lmb_fbx_load(record->values + 1, 4, file->is_big_endian) == title.length &&
         record->values[head + title.length - 1] == title.data[title.length - 1] &&
         record->values[head] == title.data[0]);
    return could_match && lmb_same_text(lmb_fbx_string(file, record), title);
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
    return value.type == FBX_STRING ? value.text : lmb_text_of("");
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
