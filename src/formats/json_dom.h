/* JSON as a tree that can be edited and printed.
 *
 * Every function takes NULL for a value that is not there, and then does nothing, so calls can be
 * chained. Lack of memory gives NULL too, and sticks in the pool for the caller to check once. */
#ifndef LMB_FORMATS_JSON_DOM_H
#define LMB_FORMATS_JSON_DOM_H

#include "base/buffer.h"
#include "formats/json.h"

typedef struct lmb_dom_pool {
    lmb_arena *arena;
    bool failed;
} lmb_dom_pool;

typedef struct lmb_dom {
    lmb_dom_pool *pool;
    const char *name; /* as a member of an object */
    lmb_json_type type;
    int count;
    struct lmb_dom **items; /* of an array or an object */
    const char *text;       /* of a string, or the digits that a number was read from, or NULL */
    double number;          /* 0 or 1 for a boolean */
} lmb_dom;

/* Values that belong to nothing yet. A copy prints its numbers digit for digit. */
lmb_dom *lmb_dom_make(lmb_dom_pool *pool, lmb_json_type type);
lmb_dom *lmb_dom_copy(lmb_dom_pool *pool, lmb_json value);

/* ---- Looking ---- */

lmb_dom *lmb_dom_member(const lmb_dom *object, const char *name);
lmb_dom *lmb_dom_item(const lmb_dom *container, int index);

static inline int lmb_dom_count(const lmb_dom *container) {
    return container ? container->count : 0;
}

/* A whole number from 0 to INT_MAX, or else -1. */
int lmb_dom_whole(const lmb_dom *value);

/* A string's text, or else "". */
const char *lmb_dom_string(const lmb_dom *value);

/* ---- Editing ----
 * A `name` sets that member of an object, in its old place if it has one. NULL appends to an array.
 * Names and strings are not copied. */

lmb_dom *lmb_dom_put(lmb_dom *container, const char *name, lmb_dom *value);
void lmb_dom_put_number(lmb_dom *container, const char *name, double number);
void lmb_dom_put_floats(lmb_dom *container, const char *name, const float *numbers, int count);
void lmb_dom_put_string(lmb_dom *container, const char *name, const char *text);
void lmb_dom_put_boolean(lmb_dom *container, const char *name, bool truth);

/* Both give the member if it is there and of that type, and otherwise put an empty one. */
lmb_dom *lmb_dom_object(lmb_dom *container, const char *name);
lmb_dom *lmb_dom_array(lmb_dom *container, const char *name);

/* A number that is not whole is printed to the precision of a float. */
void lmb_dom_set_number(lmb_dom *value, double number);

void lmb_dom_remove(lmb_dom *object, const char *name);

/* Removes the member if it is an array or an object with nothing in it. */
void lmb_dom_remove_if_empty(lmb_dom *object, const char *name);

/* Closes the gaps where the caller has set items to NULL, which removes many in one pass. */
void lmb_dom_compact(lmb_dom *container);

/* With no spaces. */
void lmb_dom_print(const lmb_dom *value, lmb_buffer *out);

#endif
