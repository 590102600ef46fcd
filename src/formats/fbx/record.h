/* The syntax of FBX: a tree of named records, each with a list of values. The binary and the text
 * form give the same tree. Values stay in the file until they are asked for. */
#ifndef LMB_FORMATS_FBX_RECORD_H
#define LMB_FORMATS_FBX_RECORD_H

#include "formats/fbx/file.h"

/* Fills in a file whose `source` and `arena` are set. */
bool lmb_fbx_parse(fbx_file *file, lmb_bytes bytes);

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
