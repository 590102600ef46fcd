/* The syntax of FBX: a tree of named records, each with a list of values. The binary and the text
 * form give the same tree. Values stay in the file until they are asked for. */
#ifndef LMB_FORMATS_FBX_RECORD_H
#define LMB_FORMATS_FBX_RECORD_H

#include "base/text.h"
#include "source/source.h"

#include <string.h>

typedef struct fbx_record {
    const char *name; /* in the file, so it is also the record's place */
    const char *values;
    struct fbx_record *children, *next;
    uint32_t name_length, values_size, value_count;
} fbx_record;

typedef struct fbx_file {
    lmb_source *source;
    lmb_arena *arena;
    lmb_text content;
    bool is_text, is_big_endian;
    int version; /* 7400 for FBX 7.4, or 0 if it is not stated */
    fbx_record root;

    int64_t steps_left; /* see lmb_fbx_spend() */
    size_t unpacked_bytes;
    struct fbx_inflater *inflater;
} fbx_file;

typedef enum fbx_value_type {
    FBX_NOTHING,
    FBX_INTEGER, /* also a single letter, as its code */
    FBX_REAL,
    FBX_STRING,
    FBX_ARRAY /* only in binary files */
} fbx_value_type;

typedef struct fbx_value {
    fbx_value_type type;
    int64_t integer;
    double number; /* of an integer too */
    lmb_text text; /* a string, or an array or a real number as it is stored */
} fbx_value;

/* The values of a record that have not been read yet. */
typedef struct fbx_cursor {
    fbx_file *file;
    const char *at, *end;
} fbx_cursor;

/* Fills in a file whose `source` and `arena` are set. */
bool lmb_fbx_parse(fbx_file *file, lmb_bytes bytes);

/* Reports the line or the byte of `place`, which points into the file, and is false. */
void lmb_fbx_set_error(const fbx_file *file, const char *place, lmb_status code, const char *format,
                       ...) LMB_PRINTF(4, 5);
#define lmb_fbx_fail(...) (lmb_fbx_set_error(__VA_ARGS__), lmb_false())
#define lmb_fbx_damaged(file, place, ...) lmb_fbx_fail(file, place, LMB_ERROR_DAMAGED, __VA_ARGS__)

/* Objects can refer to each other any number of times, and two keys can span hours, so a small
 * file could ask for endless work. All searching and resampling is therefore counted against an
 * allowance that grows with the file. Once it is spent the error is set for good, this is false,
 * and every search finds nothing. */
bool lmb_fbx_spend(fbx_file *file, const fbx_record *place, int64_t steps);

static inline bool lmb_fbx_same(lmb_text a, lmb_text b) {
    return a.length == b.length && (a.length == 0 || memcmp(a.data, b.data, a.length) == 0);
}

static inline lmb_text lmb_fbx_word(const char *word) {
    return (lmb_text){word, strlen(word)};
}

static inline bool lmb_fbx_is(lmb_text text, const char *word) {
    return lmb_fbx_same(text, lmb_fbx_word(word));
}

static inline bool lmb_fbx_is_named(const fbx_record *record, const char *name) {
    return lmb_fbx_is((lmb_text){record->name, record->name_length}, name);
}

/* Everything below takes a NULL record as an empty one. */

/* The first child of that name, and the next record named as this one is. Or NULL. */
const fbx_record *lmb_fbx_child(fbx_file *file, const fbx_record *parent, const char *name);
const fbx_record *lmb_fbx_sibling(fbx_file *file, const fbx_record *record);

/* The last child whose first value is that string, or NULL. */
const fbx_record *lmb_fbx_titled_child(fbx_file *file, const fbx_record *parent, lmb_text title);

fbx_cursor lmb_fbx_values(fbx_file *file, const fbx_record *record);

/* Past the last value, gives FBX_NOTHING. */
fbx_value lmb_fbx_next(fbx_cursor *cursor);

static inline bool lmb_fbx_is_number(fbx_value value) {
    return value.type == FBX_INTEGER || value.type == FBX_REAL;
}

/* A record's first value as a string, or an empty one. */
lmb_text lmb_fbx_string(fbx_file *file, const fbx_record *record);

/* The first value of a record's child. */
lmb_text lmb_fbx_child_string(fbx_file *file, const fbx_record *parent, const char *name);
double lmb_fbx_child_number(fbx_file *file, const fbx_record *parent, const char *name,
                            double fallback);

typedef enum fbx_item_type {
    FBX_FLOATS,
    FBX_DOUBLES,
    FBX_INTS,      /* what does not fit becomes INT32_MAX */
    FBX_FLOAT_BITS /* floats, which newer text files write as the integers with their bits */
} fbx_item_type;

typedef struct fbx_array {
    const fbx_record *record; /* NULL if there was none */
    int count;
    union {
        void *items;
        float *floats;
        double *doubles;
        int32_t *ints;
        uint32_t *bits;
    };
} fbx_array;

/* Reads the numbers of a record's child into `arena`, however the file stores them. */
bool lmb_fbx_child_array(fbx_file *file, const fbx_record *parent, const char *name,
                         fbx_item_type type, lmb_arena *arena, fbx_array *array);

#endif
