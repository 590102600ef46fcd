/* An FBX file as a tree of named records, with its errors and its allowance of work. */
#ifndef LMB_FORMATS_FBX_FILE_H
#define LMB_FORMATS_FBX_FILE_H

#include "base/text.h"
#include "formats/span.h"
#include "source/source.h"

#include <string.h>

typedef struct fbx_record {
    const char *name; /* in the file, so it is also the record's place */
    const char *values;
    struct fbx_record *children, *next;
    uint32_t name_length, values_size, value_count;
} fbx_record;

/* A search of a template of properties, which every object of its kind repeats. */
typedef struct fbx_known_default {
    const fbx_record *defaults, *found;
    size_t length;
    char name[32];
} fbx_known_default;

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
    fbx_known_default known_defaults[64]; /* by the hash of the name */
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

/* Reports the line or the byte of `place`, which points into the file, and is false. */
void lmb_fbx_set_error(const fbx_file *file, const char *place, lmb_status code, const char *format,
                       ...) LMB_PRINTF(4, 5);
#define lmb_fbx_fail(...) (lmb_fbx_set_error(__VA_ARGS__), lmb_false())
#define lmb_fbx_damaged(file, place, ...) lmb_fbx_fail(file, place, LMB_ERROR_DAMAGED, __VA_ARGS__)

/* The rare end of lmb_fbx_spend(). It is false. */
bool lmb_fbx_overspend(fbx_file *file, const fbx_record *place);

/* Objects can refer to each other any number of times, and two keys can span hours, so a small
 * file could ask for endless work. All searching and resampling is therefore counted against an
 * allowance that grows with the file. Once it is spent the error is set for good, this is false,
 * and every search finds nothing. */
static inline bool lmb_fbx_spend(fbx_file *file, const fbx_record *place, int64_t steps) {
    if (steps > file->steps_left) {
        return lmb_fbx_overspend(file, place);
    }
    file->steps_left -= steps;
    return true;
}

static inline bool lmb_fbx_is(lmb_text text, const char *word) {
    return lmb_same_text(text, lmb_text_of(word));
}

static inline bool lmb_fbx_is_named(const fbx_record *record, const char *name) {
    return lmb_fbx_is((lmb_text){record->name, record->name_length}, name);
}

#endif
