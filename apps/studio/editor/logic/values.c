#include "values.h"

#include "base/path.h"
#include "cast.h"
#include "limber/body.h"
#include "limber/mesh.h"
#include "markup.h"
#include "names.h"
#include "points.h"

#include <math.h>
#include <string.h>

/* ---- Suggestions ---- */

typedef struct word_list {
    GStrvBuilder *words;
    GHashTable *seen;
} word_list;

static void offer(const word_list *list, const char *word) {
    if (word && *word && g_utf8_validate(word, -1, NULL) &&
        g_hash_table_add(list->seen, g_strdup(word))) {
        g_strv_builder_add(list->words, word);
    }
}

static void offer_all(const word_list *list, const char *const *words) {
    for (; *words; words++) {
        offer(list, *words);
    }
}

/* The usual few of a body's roles come first, since they mean the same on any model. */
static void offer_joints(const word_list *list, const lmb_model *model) {
    static const char *const roles[] = {"right_hand", "left_hand", "head", "spine", "hips"};
    for (size_t i = 0; i < G_N_ELEMENTS(roles); i++) {
        offer(list, lmb_model_find_role(model, roles[i]) >= 0 ? roles[i] : NULL);
    }
    for (int i = 0; i < lmb_model_describe(model).joint_count; i++) {
        const lmb_joint joint = lmb_model_joint(model, i);
        offer(list, joint.kind == LMB_JOINT_HELPER ? NULL : joint.name);
    }
}

static void offer_parts(const word_list *list, const lmb_movie *movie, editor_member member,
                        lmb_value_kind kind) {
    const int role =
        member.kind == EDITOR_ROLE ? member.index : lmb_movie_prop(movie, member.index)->role;
    const lmb_model *model = editor_member_model(movie, member);
    const lmb_model_info counts = lmb_model_describe(model);
    if (kind == LMB_VALUE_JOINT && role >= 0) {
        offer_joints(list, lmb_movie_role(movie, role)->model);
    }
    for (int i = 0;
         kind == LMB_VALUE_CLIP && role >= 0 && i < lmb_movie_role(movie, role)->clip_count; i++) {
        offer(list, lmb_clip_describe(lmb_movie_clip(movie, role, i)).name);
    }
    for (int i = 0; kind == LMB_VALUE_MORPH && i < counts.morph_count; i++) {
        offer(list, lmb_model_morph(model, i).name);
    }
    for (int i = 0; kind == LMB_VALUE_MESH && i < counts.mesh_count; i++) {
        offer(list, lmb_model_mesh(model, i).name);
    }
}

static void offer_names(const word_list *list, const lmb_movie *movie, lmb_value_kind kind) {
    const lmb_movie_info *info = lmb_movie_describe(movie);
    for (int i = 0; kind == LMB_VALUE_TARGET && i < info->role_count; i++) {
        const lmb_role_info *role = lmb_movie_role(movie, i);
        g_autofree char *head = g_strconcat(role->name, ".head", NULL);
        const bool has_head =
            role->member_count == 0 && lmb_model_find_role(role->model, "head") >= 0;
        offer(list, role->name);
        offer(list, *role->name && has_head ? head : NULL);
    }
    for (int i = 0; (kind == LMB_VALUE_TARGET || kind == LMB_VALUE_PROP) && i < info->prop_count;
         i++) {
        offer(list, lmb_movie_prop(movie, i)->name);
    }
    for (int i = 0; kind == LMB_VALUE_TIME && i < info->mark_count; i++) {
        const lmb_mark_info *mark = lmb_movie_mark(movie, i);
        offer(list, mark->kind == LMB_MARK_CUE ? mark->label : NULL);
    }
}

char **editor_suggest(const lmb_movie *movie, const lmb_xml_element *parent,
                      const lmb_attribute_rule *attribute) {
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();
    g_autoptr(GHashTable) seen = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    const word_list list = {words, seen};
    const lmb_value_kind kind = attribute->kind;
    if (attribute->choices) {
        offer_all(&list, attribute->choices);
    } else if (kind == LMB_VALUE_FLAG) {
        offer_all(&list, (const char *[]){"true", "false", NULL});
    } else if (kind == LMB_VALUE_MODEL || kind == LMB_VALUE_SOUND) {
        offer_all(&list, kind == LMB_VALUE_MODEL ? lmb_built_in_models : lmb_built_in_sounds);
    } else if (g_str_equal(attribute->name, "on")) {
        offer(&list, "footfall");
    } else if (movie) {
        const editor_member member = editor_member_around(movie, parent);
        offer_names(&list, movie, kind);
        if (member.kind != EDITOR_NOBODY) {
            offer_parts(&list, movie, member, kind);
        }
    }
    return g_strv_builder_end(words);
}

/* ---- Changes ---- */

void editor_set_value(editor_patch *patch, const lmb_movie *movie, const lmb_xml_element *element,
                      const char *name, const char *value) {
    g_autofree char *one_line = g_strdelimit(g_strdup(value), "\n", ' ');
    if (g_str_equal(name, "name") && editor_takes_name(lmb_rule_of(element))) {
        editor_rename(patch, movie, element, value);
    } else if (!*value) {
        editor_remove_attribute(patch, element, name);
    } else if (editor_is_plain_text(one_line)) {
        editor_set_rival(patch, element, name, value);
    } else {
        editor_patch_refuse(patch, "A script cannot hold that text, which has control characters");
    }
}

static double step_of(const lmb_attribute_rule *attribute, double value) {
    static const char *const angles[] = {"heading", "pitch", "roll", "angle", "by", "faces", NULL};
    if (g_strv_contains(angles, attribute->name)) {
        return 5;
    }
    const bool is_coarse = attribute->kind == LMB_VALUE_NUMBER && fabs(value) >= 20;
    return attribute->kind == LMB_VALUE_COUNT || is_coarse ? 1 : 0.1;
}

static const char *usual_value(const lmb_attribute_rule *attribute) {
    if (attribute->fallback) {
        return attribute->fallback;
    }
    return attribute->kind == LMB_VALUE_POINT ? "0 0 0" : "0";
}

char *editor_nudge(const lmb_attribute_rule *attribute, const char *text, size_t cursor,
                   int steps) {
    const lmb_value_kind kind = attribute->kind;
    if (kind != LMB_VALUE_NUMBER && kind != LMB_VALUE_COUNT && kind != LMB_VALUE_TIME &&
        kind != LMB_VALUE_FADES && kind != LMB_VALUE_POINT && kind != LMB_VALUE_POINTS &&
        kind != LMB_VALUE_SIZES) {
        return NULL;
    }
    text = *text ? text : usual_value(attribute);
    size_t start = MIN(cursor, strlen(text));
    while (start > 0 && !strchr(" ;", text[start - 1])) {
        start--;
    }
    char *end = NULL;
    const double value = g_ascii_strtod(text + start, &end);
    if (end == text + start) {
        return NULL;
    }
    g_autofree char *number = editor_write_number(value + steps * step_of(attribute, value), 4);
    return g_strdup_printf("%.*s%s%s", (int)start, text, number, end);
}

/* ---- New elements ---- */

const lmb_attribute_rule *editor_file_attribute(const lmb_element_rule *rule) {
    for (int i = 0; i < rule->attribute_count; i++) {
        const lmb_attribute_rule *one = &rule->attributes[i];
        if (one->kind == LMB_VALUE_MODEL || one->kind == LMB_VALUE_SOUND ||
            (one->kind == LMB_VALUE_FILE && one->is_required)) {
            return one;
        }
    }
    return NULL;
}

/* The prop that the role last had to do with, which is the one it is likely to put down. */
static const char *last_prop(const lmb_xml_element *parent) {
    const char *prop = NULL;
    for (const lmb_xml_element *at = parent->first_child; at; at = at->next) {
        const char *named = editor_value(at, lmb_xml_is(at, "prop") ? "name" : "prop");
        prop = named ? named : prop;
    }
    return prop;
}

static char *likely_value(editor_patch *patch, const lmb_movie *movie,
                          const lmb_xml_element *parent, const lmb_element_rule *rule,
                          const lmb_attribute_rule *attribute) {
    if (attribute->kind == LMB_VALUE_PROP && last_prop(parent)) {
        return g_strdup(last_prop(parent));
    }
    g_auto(GStrv) words = editor_suggest(movie, parent, attribute);
    if (!words[0]) {
        editor_patch_refuse(patch, "There is no %s for a <%s> to name",
                            attribute->kind == LMB_VALUE_MORPH ? "morph" : attribute->name,
                            rule->name);
    }
    return g_strdup(words[0]);
}

static char *name_after(const char *file) {
    const char *name = lmb_path_name(file);
    return g_strndup(name, (size_t)(lmb_path_extension(name) - name));
}

static void add_pair(GPtrArray *pairs, const char *name, char *value) {
    g_ptr_array_add(pairs, g_strdup(name));
    g_ptr_array_add(pairs, value);
}

char *editor_write_example(editor_patch *patch, const lmb_movie *movie,
                           const lmb_xml_element *parent, const lmb_element_rule *rule,
                           const char *file) {
    if (file && !editor_check_file_name(patch, file)) {
        return NULL;
    }
    g_autofree char *markup = g_strdup_printf("<%s %s/>", rule->name, rule->example);
    g_auto(editor_fragment) example = editor_fragment_parse(markup);
    g_autoptr(GPtrArray) pairs = g_ptr_array_new_with_free_func(g_free);
    for (int i = 0; i < rule->attribute_count; i++) {
        const lmb_attribute_rule *one = &rule->attributes[i];
        const char *value = file && one == editor_file_attribute(rule)
                                ? file
                                : editor_value(example.root, one->name);
        if (g_str_equal(one->name, "name") && editor_takes_name(rule)) {
            g_autofree char *wanted = name_after(file ? file : rule->name);
            add_pair(pairs, one->name, editor_unused_name(movie, wanted));
        } else if (value) {
            add_pair(pairs, one->name,
                     *value ? g_strdup(value) : likely_value(patch, movie, parent, rule, one));
        }
    }
    g_ptr_array_add(pairs, NULL);
    return patch->refusal
               ? NULL
               : editor_write_element(patch, parent, rule->name, (const char *const *)pairs->pdata);
}
