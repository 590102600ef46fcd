#include "formats/json_dom.h"

#include "base/assert.h"

#include <float.h>
#include <limits.h>
#include <math.h>
#include <string.h>

static void *checked(lmb_dom_pool *pool, void *memory) {
    pool->failed |= !memory;
    return memory;
}

lmb_dom *lmb_dom_make(lmb_dom_pool *pool, lmb_json_type type) {
    lmb_dom *value = checked(pool, LMB_NEW(pool->arena, lmb_dom, 1));
    if (value) {
        *value = (lmb_dom){.pool = pool, .type = type};
    }
    return value;
}

static lmb_dom *append(lmb_dom *container, const char *name, lmb_dom *value) {
    lmb_dom **items =
        checked(container->pool, lmb_arena_grow(container->pool->arena, (void *)container->items,
                                                container->count, sizeof(lmb_dom *)));
    if (!items || !value) {
        return NULL;
    }
    value->name = name;
    container->items = items;
    return items[container->count++] = value;
}

static lmb_dom **find(const lmb_dom *object, const char *name) {
    for (int i = 0; object && object->type == LMB_JSON_OBJECT && i < object->count; i++) {
        if (strcmp(object->items[i]->name, name) == 0) {
            return &object->items[i];
        }
    }
    return NULL;
}

/* Readers see only the first member of a name, and an edit would leave a later one stale. A larger
 * object is none that they take apart. */
static bool is_repeated(const lmb_dom *object, const char *name) {
    enum {
        MOST_MEMBERS = 256
    };
    return name && object->count <= MOST_MEMBERS && find(object, name);
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the JSON, which the parser has limited */
lmb_dom *lmb_dom_copy(lmb_dom_pool *pool, lmb_json value) {
    lmb_dom *copy = lmb_dom_make(pool, value.type);
    if (!copy) {
        return NULL;
    }
    copy->number = lmb_json_is_true(value);
    if (value.type == LMB_JSON_STRING) {
        copy->text = checked(pool, lmb_json_string(pool->arena, value));
    } else if (lmb_json_number(value, &copy->number)) {
        const lmb_text digits = lmb_json_digits(value);
        copy->text = checked(pool, lmb_arena_string(pool->arena, digits.data, digits.length));
    } else if (value.type == LMB_JSON_NUMBER) {
        copy->type = LMB_JSON_ABSENT;
    }
    for (int i = 0; !pool->failed && i < lmb_json_count(value); i++) {
        if (value.type == LMB_JSON_ARRAY) {
            append(copy, NULL, lmb_dom_copy(pool, lmb_json_item(value, i)));
        } else {
            const char *name = checked(pool, lmb_json_string(pool->arena, lmb_json_name(value, i)));
            if (!is_repeated(copy, name)) {
                append(copy, name, lmb_dom_copy(pool, lmb_json_value(value, i)));
            }
        }
    }
    return pool->failed ? NULL : copy;
}

/* ---- Looking ---- */

lmb_dom *lmb_dom_member(const lmb_dom *object, const char *name) {
    lmb_dom **found = find(object, name);
    return found ? *found : NULL;
}

lmb_dom *lmb_dom_item(const lmb_dom *container, int index) {
    return container && index >= 0 && index < container->count ? container->items[index] : NULL;
}

int lmb_dom_whole(const lmb_dom *value) {
    const double number = value && value->type == LMB_JSON_NUMBER ? value->number : -1;
    return number >= 0 && number <= INT_MAX && number == (int)number ? (int)number : -1;
}

const char *lmb_dom_string(const lmb_dom *value) {
    return value && value->type == LMB_JSON_STRING ? value->text : "";
}

/* ---- Editing ---- */

lmb_dom *lmb_dom_put(lmb_dom *container, const char *name, lmb_dom *value) {
    if (!value || !container || container->type != (name ? LMB_JSON_OBJECT : LMB_JSON_ARRAY)) {
        return NULL;
    }
    lmb_dom **old = name ? find(container, name) : NULL;
    if (!old) {
        return append(container, name, value);
    }
    value->name = name;
    return *old = value;
}

static lmb_dom *put_new(lmb_dom *container, const char *name, lmb_json_type type) {
    return container ? lmb_dom_put(container, name, lmb_dom_make(container->pool, type)) : NULL;
}

static lmb_dom *find_or_put(lmb_dom *container, const char *name, lmb_json_type type) {
    lmb_dom *old = name ? lmb_dom_member(container, name) : NULL;
    return old && old->type == type ? old : put_new(container, name, type);
}

lmb_dom *lmb_dom_object(lmb_dom *container, const char *name) {
    return find_or_put(container, name, LMB_JSON_OBJECT);
}

lmb_dom *lmb_dom_array(lmb_dom *container, const char *name) {
    return find_or_put(container, name, LMB_JSON_ARRAY);
}

void lmb_dom_set_number(lmb_dom *value, double number) {
    if (value) {
        LMB_ASSERT(value->type == LMB_JSON_NUMBER);
        value->number = fmin(fmax(number, -(double)FLT_MAX), (double)FLT_MAX);
        value->text = NULL;
    }
}

void lmb_dom_put_number(lmb_dom *container, const char *name, double number) {
    lmb_dom_set_number(put_new(container, name, LMB_JSON_NUMBER), number);
}

void lmb_dom_put_floats(lmb_dom *container, const char *name, const float *numbers, int count) {
    lmb_dom *array = put_new(container, name, LMB_JSON_ARRAY);
    for (int i = 0; i < count; i++) {
        lmb_dom_put_number(array, NULL, (double)numbers[i]);
    }
}

void lmb_dom_put_string(lmb_dom *container, const char *name, const char *text) {
    lmb_dom *value = put_new(container, name, LMB_JSON_STRING);
    if (value) {
        value->text = text;
    }
}

void lmb_dom_put_boolean(lmb_dom *container, const char *name, bool truth) {
    lmb_dom *value = put_new(container, name, LMB_JSON_BOOLEAN);
    if (value) {
        value->number = truth;
    }
}

void lmb_dom_remove(lmb_dom *object, const char *name) {
    lmb_dom **found = find(object, name);
    if (found) {
        *found = NULL;
        lmb_dom_compact(object);
    }
}

void lmb_dom_remove_if_empty(lmb_dom *object, const char *name) {
    const lmb_dom *member = lmb_dom_member(object, name);
    if (member && member->type >= LMB_JSON_ARRAY && member->count == 0) {
        lmb_dom_remove(object, name);
    }
}

void lmb_dom_compact(lmb_dom *container) {
    int kept = 0;
    for (int i = 0; i < lmb_dom_count(container); i++) {
        container->items[kept] = container->items[i];
        kept += container->items[i] != NULL;
    }
    if (container) {
        container->count = kept;
    }
}

/* ---- Printing ---- */

static void print_number(const lmb_dom *value, lmb_buffer *out) {
    if (value->text) {
        lmb_buffer_text(out, value->text);
    } else if (lmb_dom_whole(value) >= 0) {
        lmb_buffer_format(out, "%d", lmb_dom_whole(value));
    } else {
        lmb_buffer_float(out, (float)value->number);
    }
}

/* NOLINTNEXTLINE(misc-no-recursion): as deep as the JSON, which the parser has limited */
void lmb_dom_print(const lmb_dom *value, lmb_buffer *out) {
    const bool is_object = value->type == LMB_JSON_OBJECT;
    if (value->type == LMB_JSON_STRING) {
        lmb_buffer_json_string(out, value->text);
    } else if (value->type == LMB_JSON_NUMBER) {
        print_number(value, out);
    } else if (value->type == LMB_JSON_BOOLEAN) {
        lmb_buffer_text(out, value->number != 0 ? "true" : "false");
    } else if (value->type == LMB_JSON_ABSENT) {
        lmb_buffer_text(out, "null");
    } else {
        lmb_buffer_text(out, is_object ? "{" : "[");
        for (int i = 0; i < value->count; i++) {
            lmb_buffer_text(out, i > 0 ? "," : "");
            if (is_object) {
                lmb_buffer_json_string(out, value->items[i]->name);
                lmb_buffer_text(out, ":");
            }
            lmb_dom_print(value->items[i], out);
        }
        lmb_buffer_text(out, is_object ? "}" : "]");
    }
}
