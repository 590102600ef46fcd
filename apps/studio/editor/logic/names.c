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

bool editor_check_file_name(editor_patch *patch, const char *file) {
    if (!editor_is_plain_text(file) || strchr(file, '\\')) {
        editor_patch_refuse(patch, "A script cannot name that file; give it a plainer name");
        return false;
    }
    return true;
}

/* NULL if it has none of its own. */
static const char *own_name(const lmb_xml_element *element) {
    const char *name = editor_value(element, "name");
    const lmb_element_rule *rule = name && *name ? lmb_rule_of(element) : NULL;
    return rule && editor_takes_name(rule) ? name : NULL;
}

/* ---- The index of names ---- */

typedef struct reference {
    const lmb_xml_element *element;
    const lmb_xml_attribute *attribute;
    lmb_value_kind kind;
} reference;

/* The names in a tree and what refers to each, so that no edit goes through it once for each. */
typedef struct name_index {
    GHashTable *names;               /* a set */
    GHashTable *to_cues, *to_others; /* an array of reference, by the name */
} name_index;

static void clear_index(name_index *index) {
    g_hash_table_unref(index->names);
    g_hash_table_unref(index->to_cues);
    g_hash_table_unref(index->to_others);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(name_index, clear_index)

static GHashTable *new_reference_table(void) {
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_array_unref);
}

/* Under the first `length` bytes of its value. */
static void list_reference(GHashTable *table, const reference *one, size_t length) {
    g_autofree char *name = g_strndup(one->attribute->value, length);
    GArray *references = g_hash_table_lookup(table, name);
    if (!references) {
        references = g_array_new(FALSE, FALSE, sizeof *one);
        g_hash_table_insert(table, g_steal_pointer(&name), references);
    }
    g_array_append_vals(references, one, 1);
}

static void index_attribute(const name_index *index, const lmb_movie *movie, const reference *one) {
    const char *value = one->attribute->value;
    double offset = 0;
    if (one->kind == LMB_VALUE_TIME) {
        list_reference(index->to_cues, one, lmb_split_time(movie, value, &offset));
    } else if (one->kind == LMB_VALUE_PROP || one->kind == LMB_VALUE_TARGET) {
        list_reference(index->to_others, one, strlen(value));
        const bool is_joint =
            !editor_is_point(value) && !g_hash_table_contains(index->names, value);
        for (const char *dot = strchr(value, '.'); is_joint && dot; dot = strchr(dot + 1, '.')) {
            list_reference(index->to_others, one, (size_t)(dot - value));
        }
    }
}

/* `root` is the movie's, or that of a fragment whose times count from the movie's cues. */
static name_index index_names(const lmb_movie *movie, const lmb_xml_element *root) {
    const name_index index = {g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL),
                              new_reference_table(), new_reference_table()};
    for (const lmb_xml_element *at = root; at; at = lmb_xml_following(at)) {
        if (own_name(at)) {
            g_hash_table_add(index.names, g_strdup(own_name(at)));
        }
    }
    for (const lmb_xml_element *at = root; at; at = lmb_xml_following(at)) {
        for (int i = 0; i < at->attribute_count; i++) {
            const lmb_attribute_rule *rule = editor_attribute_rule(at, at->attributes[i].name);
            const reference one = {at, &at->attributes[i], rule ? rule->kind : LMB_VALUE_TEXT};
            index_attribute(&index, movie, &one);
        }
    }
    return index;
}

static name_index index_movie(const lmb_movie *movie) {
    return index_names(movie, lmb_movie_describe(movie)->root);
}

/* An array of reference, or NULL if there are none. */
static const GArray *references_to(const name_index *index, const lmb_xml_element *element) {
    GHashTable *table = lmb_xml_is(element, "cue") ? index->to_cues : index->to_others;
    return own_name(element) ? g_hash_table_lookup(table, own_name(element)) : NULL;
}

/* A target that is a point would turn into a name that is spelled like it. */
static bool is_taken(const name_index *index, const char *name) {
    return g_hash_table_contains(index->names, name) ||
           g_hash_table_contains(index->to_others, name);
}

static char *unused_name(const name_index *index, const char *wanted) {
    char *name = g_strdup(wanted);
    for (int number = 2; !*name || is_taken(index, name); number++) {
        g_free(name);
        name = g_strdup_printf("%s%d", wanted, number);
    }
    return name;
}

char *editor_unused_name(const lmb_movie *movie, const char *wanted) {
    g_auto(name_index) index = index_movie(movie);
    return unused_name(&index, wanted);
}

/* ---- Renaming ---- */

static void rename_throughout(editor_patch *patch, const name_index *index,
                              const lmb_xml_element *element, const char *name) {
    editor_set_attribute(patch, element, "name", name);
    const GArray *references = references_to(index, element);
    for (guint i = 0; references && i < references->len; i++) {
        const reference *one = &g_array_index(references, reference, i);
        const char *value = one->attribute->value;
        g_autofree char *renamed = g_strconcat(name, value + strlen(own_name(element)), NULL);
        editor_set_attribute(patch, one->element, one->attribute->name, renamed);
    }
}

void editor_rename(editor_patch *patch, const lmb_movie *movie, const lmb_xml_element *element,
                   const char *name) {
    if (g_strcmp0(name, own_name(element)) == 0) {
        return;
    }
    g_auto(name_index) index = index_movie(movie);
    if (!*name || !editor_is_plain_text(name)) {
        editor_patch_refuse(patch, "A name needs at least one letter, and no control characters");
    } else if (is_taken(&index, name)) {
        editor_patch_refuse(patch, "The name “%s” is taken", name);
    }
    rename_throughout(patch, &index, element, name);
}

void editor_rename_apart(editor_patch *patch, const lmb_movie *movie, const lmb_xml_element *root) {
    g_auto(name_index) taken = index_movie(movie);
    g_auto(name_index) own = index_names(movie, root);
    for (const lmb_xml_element *at = root; at; at = lmb_xml_following(at)) {
        if (own_name(at)) {
            char *name = unused_name(&taken, own_name(at));
            rename_throughout(patch, &own, at, name);
            g_hash_table_add(taken.names, name);
        }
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
    g_auto(name_index) index = index_movie(movie);
    for (const lmb_xml_element *at = element; at && editor_is_within(at, element);
         at = lmb_xml_following(at)) {
        const GArray *references = references_to(&index, at);
        for (guint i = 0; references && i < references->len; i++) {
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
