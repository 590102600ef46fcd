/* JSON, parsed by jsmn into an arena. Values are small handles into the text, which must outlive
 * them. Asking for what is not there gives an absent value, so lookups can be chained. */
#ifndef LMB_FORMATS_JSON_H
#define LMB_FORMATS_JSON_H

#include "base/text.h"
#include "formats/text_place.h"

typedef enum lmb_json_type {
    LMB_JSON_ABSENT, /* also null */
    LMB_JSON_BOOLEAN,
    LMB_JSON_NUMBER,
    LMB_JSON_STRING,
    LMB_JSON_ARRAY,
    LMB_JSON_OBJECT
} lmb_json_type;

/* A struct of zeros is absent. */
typedef struct lmb_json {
    const struct lmb_json_document *document;
    int slot; /* the same for two handles just when they are of one value */
    lmb_json_type type;
} lmb_json;

/* Reports to the arena's error, as "<its subject>: line 3, column 7: ...". */
bool lmb_json_parse(lmb_arena *arena, lmb_text text, lmb_json *root);

static inline bool lmb_json_exists(lmb_json value) {
    return value.type != LMB_JSON_ABSENT;
}

/* The items of an array or the members of an object; otherwise 0. */
int lmb_json_count(lmb_json value);

/* In constant time. */
lmb_json lmb_json_item(lmb_json array, int index);

/* The first member of that name, in time that grows with the members before it. */
lmb_json lmb_json_member(lmb_json object, const char *name);

/* An object's members by position, in constant time. A name is a string. */
lmb_json lmb_json_name(lmb_json object, int index);
lmb_json lmb_json_value(lmb_json object, int index);

bool lmb_json_is_true(lmb_json value);

/* False if the value is not a well-formed number. One that is too large gives infinity. */
bool lmb_json_number(lmb_json value, double *number);

/* A number as it is written. */
lmb_text lmb_json_digits(lmb_json number);

/* Whether the value is a string of just this text. */
bool lmb_json_equals(lmb_json value, const char *text);

/* A string's text without escapes: as it stands if it has none, and otherwise a copy in `arena`.
 * Other values give no text. Fails only for lack of memory. */
bool lmb_json_text(lmb_arena *arena, lmb_json value, lmb_text *text);

/* The same as a terminated copy, or NULL. */
char *lmb_json_string(lmb_arena *arena, lmb_json value);

/* It reads all the text before the value, so it is for errors only. */
lmb_text_place lmb_json_position_of(lmb_json value);

/* Writes where a value is, as "line 12, meshes[0].name". It reads all the text before the value, so
 * it is for errors only. */
void lmb_json_place(lmb_json value, char *place, size_t size);

#endif
