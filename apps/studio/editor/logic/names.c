#include "names.h"

#include "markup.h"
#include "points.h"
#include "times.h"

#include <string.h>

bool editor_takes_name(const lmb_element_rule *rule) {
    const lmb_attribute_rule *name = lmb_attribute_rule_for(rule, "name");
    return name && name->kind == LMB_VALUE_TEXT;
}

bool editor_is_plain_text(const char *text) {
    if (!g_utf8_validate(text, -1, NULL)) {
        return false;
    }
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        const gunichar code = g_utf8_get_char(at);
        if (lmb_is_control(code) || code == 0xFFFE || code == 0xFFFF) {
            return false;
        }
    }
    return true;
}

/* NULL if it has none of its own. */
static const char *own_name(const lmb_xml_element *element) {
    const char *name = editor_value(element, "name");
    return name && *name && editor_takes_name(editor_rule(element)) ? name : NULL;
}

static bool is_named(const lmb_movie *movie, const char *name) {
    const lmb_xml_element *at = lmb_movie_describe(movie)->root;
    while (at && g_strcmp0(own_name(at), name) != 0) {
        at = lmb_xml_following(at);
    }
    return at != NULL;
}

/* ---- References ---- */

typedef struct reference {
    const lmb_xml_element *element;
    const lmb_xml_attribute *attribute;
    lmb_value_kind kind;
} reference;

static bool refers_to(const lmb_movie *movie, const reference *one, const char *name, bool is_cue) {
    const char *value = one->attribute->value;
    if (is_cue) {
        return one->kind == LMB_VALUE_TIME && editor_counts_from(movie, value, name);
    }
    if ((one->kind != LMB_VALUE_PROP && one->kind != LMB_VALUE_TARGET) ||
        !g_str_has_prefix(value, name)) {
        return false;
    }
    const char next = value[strlen(name)];
    return next == '\0' ||
           (next == '.' && !editor_is_point(value) && !is_named(movie, value)); /* a joint */
}

/* An array of reference. */
static GArray *references_to(const lmb_movie *movie, const char *name, bool is_cue) {
    GArray *found = g_array_new(FALSE, FALSE, sizeof(reference));
    for (const lmb_xml_element *at = lmb_movie_describe(movie)->root; at && name;
         at = lmb_xml_following(at)) {
        for (int i = 0; i < at->attribute_count; i++) {
            const lmb_attribute_rule *rule = editor_attribute_rule(at, at->attributes[i].name);
            const reference one = {at, &at->attributes[i], rule ? rule->kind : LMB_VALUE_TEXT};
            if (refers_to(movie, &one, name, is_cue)) {
                g_array_append_val(found, one);
            }
        }
    }
    return found;
}

/* A target that is a point would turn into a name that is spelled like it. */
static bool is_taken(const lmb_movie *movie, const char *name) {
    g_autoptr(GArray) references = references_to(movie, name, false);
    return references->len > 0 || is_named(movie, name);
}

char *editor_unused_name(const lmb_movie *movie, const char *wanted) {
    char *name = g_strdup(wanted);
    for (int number = 2; !*name || is_taken(movie, name); number++) {
        g_free(name);
        name = g_strdup_printf("%s%d", wanted, number);
    }
    return name;
}

/* ---- Renaming ---- */

void editor_rename(editor_patch *patch, const lmb_movie *movie, const lmb_xml_element *element,
                   const char *name) {
    const char *old = own_name(element);
    if (g_strcmp0(name, old) == 0) {
        return;
    }
    if (!*name || !editor_is_plain_text(name)) {
        editor_patch_refuse(patch, "A name needs at least one letter, and no control characters");
    } else if (is_taken(movie, name)) {
        editor_patch_refuse(patch, "The name “%s” is taken", name);
    }
    editor_set_attribute(patch, element, "name", name);
    g_autoptr(GArray) references = references_to(movie, old, lmb_xml_is(element, "cue"));
    for (guint i = 0; old && i < references->len; i++) {
        const reference *one = &g_array_index(references, reference, i);
        const char *value = one->attribute->value;
        g_autofree char *renamed = one->kind == LMB_VALUE_TIME
                                       ? editor_swap_cue(movie, value, name)
                                       : g_strconcat(name, value + strlen(old), NULL);
        editor_set_attribute(patch, one->element, one->attribute->name, renamed);
    }
}

/* ---- Deleting ---- */

/* Returns what the user should hear of it. */
static const char *let_go(editor_patch *patch, const lmb_movie *movie, const reference *one,
                          const lmb_xml_element *named) {
    if (one->kind == LMB_VALUE_PROP) {
        editor_remove_element(patch, one->element);
        return "What was done with “%s” has gone with it";
    }
    const bool is_time = one->kind == LMB_VALUE_TIME;
    lmb_vec3 middle = editor_start_point(patch->text, named);
    middle.y += lmb_movie_describe(movie)->figure_size / 2;
    g_autofree char *value =
        is_time ? editor_write_seconds(editor_read_time(movie, one->attribute->value))
                : editor_write_point(middle, editor_decimals(movie));
    editor_set_attribute(patch, one->element, one->attribute->name, value);
    return is_time ? "What counted from “%s” now has a time of its own"
                   : "What was aimed at “%s” now aims at where it stood";
}

static void remark_on(editor_patch *patch, const char *sentence, const char *name) {
    if (!patch->remark) {
        GString *remark = g_string_new(sentence);
        g_string_replace(remark, "%s", name, 1);
        patch->remark = g_string_free(remark, FALSE);
    }
}

void editor_delete(editor_patch *patch, const lmb_movie *movie, const lmb_xml_element *element) {
    if (!element->parent) {
        editor_patch_refuse(patch, "The movie itself cannot be deleted");
        return;
    }
    for (const lmb_xml_element *at = element; at && editor_is_within(at, element);
         at = lmb_xml_following(at)) {
        g_autoptr(GArray) references = references_to(movie, own_name(at), lmb_xml_is(at, "cue"));
        for (guint i = 0; i < references->len; i++) {
            const reference *one = &g_array_index(references, reference, i);
            if (!editor_is_within(one->element, element)) {
                remark_on(patch, let_go(patch, movie, one, at), own_name(at));
            }
        }
    }
    editor_remove_element(patch, element);
    if (lmb_xml_is(element->parent, "repeat")) {
        remark_on(patch, "The %s is gone from every round of its repeat", element->name);
    }
}
