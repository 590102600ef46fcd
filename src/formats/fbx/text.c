#include "formats/fbx/text.h"

#include "base/number.h"
#include "formats/fbx/syntax.h"

#include <math.h>

static bool is_space(char letter) {
    return letter == ' ' || (letter >= '\t' && letter <= '\r');
}

static const char *skip_space(const char *at, const char *end) {
    for (bool in_comment = false; at < end; at++) {
        in_comment = *at == ';' || (in_comment && *at != '\n' && *at != '\r');
        if (!in_comment && !is_space(*at)) {
            break;
        }
    }
    return at;
}

static const char *skip_word(const char *at, const char *end) {
    while (at < end && (uint8_t)*at > ' ' && *at != ',' && *at != ':' && *at != ';' && *at != '"' &&
           *at != '{' && *at != '}') {
        at++;
    }
    return at;
}

static const char *skip_commas(const char *at, const char *end) {
    at = skip_space(at, end);
    while (at < end && *at == ',') {
        at = skip_space(at + 1, end);
    }
    return at;
}

/* Just after the closing quote, or NULL. */
static const char *skip_string(const char *at, const char *end) {
    const char *quote = memchr(at + 1, '"', (size_t)(end - at - 1));
    return quote ? quote + 1 : NULL;
}

static const char *colon_after(const char *at, const char *end) {
    while (at < end && (*at == ' ' || *at == '\t')) {
        at++;
    }
    return at < end && *at == ':' ? at : NULL;
}

/* Any word but a number or a letter is how some C library spells infinity, or is a mistake. */
static fbx_value read_word(const char *at, const char *end) {
    fbx_value value = {.type = FBX_INTEGER};
    if (lmb_parse_integer(at, end, &value.integer) == end) {
        value.number = (double)value.integer;
    } else if (lmb_parse_double(at, end, &value.number) == end) {
        value.type = FBX_REAL;
        value.text = (lmb_text){at, (size_t)(end - at)};
    } else if (end - at == 1) {
        value.integer = (uint8_t)*at;
        value.number = (double)value.integer;
    } else {
        value = (fbx_value){.type = FBX_REAL, .number = (double)NAN};
    }
    return value;
}

fbx_value lmb_fbx_next_text(fbx_cursor *cursor) {
    const char *at = skip_commas(cursor->at, cursor->end);
    if (*at == '"') {
        cursor->at = skip_string(at, cursor->end);
        return (fbx_value){.type = FBX_STRING, .text = {at + 1, (size_t)(cursor->at - at - 2)}};
    }
    cursor->at = skip_word(at, cursor->end);
    return read_word(at, cursor->at);
}

/* Finds where the record's last value ends, so that reading the values later cannot fail. */
static bool measure_values(const fbx_file *file, fbx_record *record) {
    const char *end = file->content.data + file->content.length;
    for (const char *at = skip_commas(record->values, end); at < end;) {
        const char *after = *at == '"' ? skip_string(at, end) : skip_word(at, end);
        if (!after) {
            return lmb_fbx_damaged(file, at, "a string has no closing quote");
        }
        if (after == at || colon_after(after, end)) {
            break;
        }
        record->value_count++;
        record->values_size = (uint32_t)(after - record->values);
        at = skip_space(after, end);
        if (at == end || *at != ',') {
            break;
        }
        at = skip_commas(at, end);
    }
    return true;
}

static bool is_array(const fbx_record *record) {
    return record->value_count == 1 &&
           *skip_commas(record->values, record->values + record->values_size) == '*';
}

/* Returns where the record's values, or its opening brace, end; or NULL. */
static const char *read_record(fbx_file *file, fbx_nest *nest, const char *at) {
    const char *end = file->content.data + file->content.length;
    const char *name_end = skip_word(at, end);
    const char *colon = colon_after(name_end, end);
    if (!colon || name_end == at) {
        lmb_fbx_set_error(file, at, LMB_ERROR_DAMAGED, "expected an FBX record, as in \"Name: 1\"");
        return NULL;
    }
    fbx_record read = {.name = at, .name_length = (uint32_t)(name_end - at), .values = colon + 1};
    fbx_record *record = measure_values(file, &read) ? lmb_fbx_add_record(file, nest, read) : NULL;
    if (!record) {
        return NULL;
    }
    at = skip_commas(read.values + read.values_size, end);
    if (at < end && *at == '{') {
        return lmb_fbx_open_record(file, nest, record) ? at + 1 : NULL;
    }
    return at;
}

/* An array takes the values of the list inside it, and is then like any other record. */
static void close_record(fbx_record *record) {
    if (is_array(record)) {
        const fbx_record list = record->children ? *record->children : (fbx_record){0};
        record->values = list.values ? list.values : record->values;
        record->values_size = list.values_size;
        record->value_count = list.value_count;
    }
}

bool lmb_fbx_parse_text(fbx_file *file) {
    const char *end = file->content.data + file->content.length;
    fbx_nest nest = {.open = {&file->root}};
    for (const char *at = skip_space(file->content.data, end); at < end; at = skip_space(at, end)) {
        if (*at == '}' && nest.depth > 0) {
            close_record(nest.open[nest.depth--]);
            at++;
        } else if (nest.depth == 0 && (*at == '\0' || *at == '\x1A')) {
            at++; /* padding, and the end mark of old editors */
        } else {
            at = read_record(file, &nest, at);
        }
        if (!at) {
            return false;
        }
    }
    const fbx_record *open = nest.open[nest.depth];
    const fbx_record *last = nest.last_child[0];
    if (nest.depth == 0 && last && last->value_count == 0 && skip_space(last->values, end) == end) {
        return lmb_fbx_damaged(file, last->name,
                               "%.*s has nothing after it; the file may be cut off",
                               (int)last->name_length, last->name);
    }
    return nest.depth == 0 ||
           lmb_fbx_damaged(file, open->name, "%.*s has no closing brace; the file may be cut off",
                           (int)open->name_length, open->name);
}
