#include "paths.h"

#include "markup.h"
#include "movie/movie.h"

#include <string.h>

char *editor_resolve_path(const char *script_path, const char *name) {
    g_autofree char *folder = g_path_get_dirname(script_path);
    g_autofree char *turned = g_strdelimit(g_strdup(name), "\\", '/');
    return g_canonicalize_filename(turned, folder);
}

static bool is_built_in(const char *name, lmb_value_kind kind) {
    return lmb_find_word(kind == LMB_VALUE_SOUND ? lmb_built_in_sounds : lmb_built_in_models,
                         name) >= 0;
}

char *editor_name_path(const char *script_path, const char *path) {
    size_t shared = 0;
    for (size_t i = 0; path[i] && path[i] == script_path[i]; i++) {
        shared = path[i] == '/' ? i + 1 : shared;
    }
    if (shared <= 1 && strchr(script_path + shared, '/')) {
        return g_strdup(path);
    }
    GString *name = g_string_new("");
    for (const char *at = script_path + shared; *at; at++) {
        g_string_append(name, *at == '/' ? "../" : "");
    }
    g_string_append(name, path + shared);
    const bool is_ambiguous =
        is_built_in(name->str, LMB_VALUE_MODEL) || is_built_in(name->str, LMB_VALUE_SOUND);
    return g_string_free(g_string_prepend(name, is_ambiguous ? "./" : ""), FALSE);
}

bool editor_is_path(lmb_value_kind kind) {
    return kind == LMB_VALUE_MODEL || kind == LMB_VALUE_SOUND || kind == LMB_VALUE_FILE;
}

static bool names_file(const lmb_xml_element *element, const lmb_xml_attribute *attribute) {
    const lmb_attribute_rule *rule = editor_attribute_rule(element, attribute->name);
    if (rule && rule->kind == LMB_VALUE_FONT) {
        return lmb_is_font_path(attribute->value);
    }
    return rule && editor_is_path(rule->kind) && *attribute->value &&
           !is_built_in(attribute->value, rule->kind);
}

char **editor_named_files(const char *script_path, const char *text) {
    g_auto(editor_fragment) script = editor_fragment_parse(text);
    GPtrArray *paths = g_ptr_array_new();
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    for (const lmb_xml_element *at = script.root; at; at = lmb_xml_following(at)) {
        for (int i = 0; i < at->attribute_count; i++) {
            g_autofree char *path = names_file(at, &at->attributes[i])
                                        ? editor_resolve_path(script_path, at->attributes[i].value)
                                        : NULL;
            if (path && !g_hash_table_contains(seen, path)) {
                g_hash_table_add(seen, path);
                g_ptr_array_add(paths, g_steal_pointer(&path));
            }
        }
    }
    g_ptr_array_add(paths, NULL);
    return (char **)g_ptr_array_free(paths, FALSE);
}

void editor_rebase_paths(editor_patch *patch, const char *old_path, const char *new_path,
                         bool all) {
    g_autofree char *old_folder = g_path_get_dirname(old_path);
    g_autofree char *new_folder = g_path_get_dirname(new_path);
    if (!all && g_str_equal(old_folder, new_folder)) {
        return;
    }
    lmb_arena arena = {0};
    lmb_xml_fault fault;
    const lmb_xml_element *root = lmb_xml_parse(&arena, patch->text, &fault);
    if (!root) {
        editor_patch_refuse(patch, "The script has a mistake, so its paths were left as they were");
    }
    for (const lmb_xml_element *at = root; at; at = lmb_xml_following(at)) {
        for (int i = 0; i < at->attribute_count; i++) {
            const lmb_xml_attribute *attribute = &at->attributes[i];
            if (names_file(at, attribute) && (all || !g_path_is_absolute(attribute->value))) {
                g_autofree char *path = editor_resolve_path(old_path, attribute->value);
                g_autofree char *name = editor_name_path(new_path, path);
                if (!g_utf8_validate(name, -1, NULL)) {
                    editor_patch_refuse(patch, "A folder's name is not UTF-8, so the script's "
                                               "paths were left as they were");
                }
                editor_set_attribute(patch, at, attribute->name, name);
            }
        }
    }
    lmb_arena_release(&arena);
}
