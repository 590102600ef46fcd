#include "markup.h"

#include <string.h>

static bool is_blank(char letter) {
    return letter == ' ' || letter == '\t';
}

static bool is_break(char letter) {
    return letter == '\n' || letter == '\r';
}

static size_t before_blanks(lmb_text text, size_t at) {
    while (at > 0 && is_blank(text.data[at - 1])) {
        at--;
    }
    return at;
}

static size_t after_blanks(lmb_text text, size_t at) {
    while (at < text.length && is_blank(text.data[at])) {
        at++;
    }
    return at;
}

static size_t before_spaces(lmb_text text, size_t at) {
    while (at > 0 && g_ascii_isspace(text.data[at - 1])) {
        at--;
    }
    return at;
}

static bool has_at(lmb_text text, size_t at, const char *part) {
    return text.length - at >= strlen(part) && memcmp(text.data + at, part, strlen(part)) == 0;
}

/* ---- The tree ---- */

editor_fragment editor_fragment_parse(const char *markup) {
    const lmb_text text = {markup, strlen(markup)};
    editor_fragment fragment = {.patch = editor_patch_begin(text)};
    lmb_xml_fault fault;
    fragment.root = lmb_xml_parse(&fragment.arena, text, &fault);
    return fragment;
}

void editor_fragment_clear(editor_fragment *fragment) {
    editor_patch_clear(&fragment->patch);
    lmb_arena_release(&fragment->arena);
}

const lmb_attribute_rule *editor_attribute_rule(const lmb_xml_element *element, const char *name) {
    const lmb_element_rule *rule = lmb_rule_of(element);
    return rule ? lmb_attribute_rule_for(rule, name) : NULL;
}

const char *editor_value(const lmb_xml_element *element, const char *name) {
    const lmb_xml_attribute *attribute = lmb_xml_find(element, name);
    return attribute ? attribute->value : NULL;
}

double editor_number(const lmb_xml_element *element, const char *name, double fallback) {
    const char *value = editor_value(element, name);
    return value ? g_ascii_strtod(value, NULL) : fallback;
}

/* The sibling before it, or NULL. */
static const lmb_xml_element *previous_sibling(const lmb_xml_element *element) {
    const lmb_xml_element *before = NULL;
    for (const lmb_xml_element *at = element->parent->first_child; at != element; at = at->next) {
        before = at;
    }
    return before;
}

bool editor_is_within(const lmb_xml_element *element, const lmb_xml_element *outer) {
    return outer && element->start >= outer->start && element->end <= outer->end;
}

/* ---- Attributes ---- */

char editor_quote_near(const editor_patch *patch, const lmb_xml_element *element) {
    const lmb_xml_element *at = element;
    while (at->attribute_count == 0 && at->parent) {
        at = at->parent;
    }
    while (at && at->attribute_count == 0) {
        at = lmb_xml_following(at);
    }
    const bool is_single =
        (at ? patch->text.data[at->attributes[0].value_end] : patch->quote) == '\'';
    return is_single ? '\'' : '"';
}

static void write_value(GString *out, const char *value, char quote) {
    for (const char *at = value; *at; at++) {
        if (*at == '&' || *at == '<') {
            g_string_append(out, *at == '&' ? "&amp;" : "&lt;");
        } else if (*at == quote) {
            g_string_append(out, quote == '"' ? "&quot;" : "&apos;");
        } else if (*at == '\t' || is_break(*at)) {
            g_string_append_printf(out, "&#%d;", *at);
        } else {
            g_string_append_c(out, *at);
        }
    }
}

static void write_attribute(GString *out, const char *name, const char *value, char quote) {
    g_string_append_printf(out, " %s=%c", name, quote);
    write_value(out, value, quote);
    g_string_append_c(out, quote);
}

void editor_set_attribute(editor_patch *patch, const lmb_xml_element *element, const char *name,
                          const char *value) {
    const lmb_xml_attribute *old = lmb_xml_find(element, name);
    g_autoptr(GString) markup = g_string_new("");
    if (old) {
        write_value(markup, value, patch->text.data[old->value_end]);
        editor_patch_replace(patch, old->value_start, old->value_end, markup->str);
        return;
    }
    /* These read best at the front. */
    const bool leads =
        g_strv_contains((const char *[]){"name", "via", "start", "time", NULL}, name);
    const size_t at = leads || element->attribute_count == 0
                          ? element->start + 1 + strlen(element->name)
                          : element->attributes[element->attribute_count - 1].value_end + 1;
    write_attribute(markup, name, value, editor_quote_near(patch, element));
    editor_patch_replace(patch, at, at, markup->str);
}

void editor_set_rival(editor_patch *patch, const lmb_xml_element *element, const char *name,
                      const char *value) {
    for (int i = 0; i < element->attribute_count; i++) {
        const lmb_xml_attribute *old = &element->attributes[i];
        if (lmb_are_rivals(lmb_rule_of(element), name, old->name)) {
            editor_patch_replace(patch, old->start, old->start + strlen(old->name), name);
            name = old->name;
            break;
        }
    }
    editor_set_attribute(patch, element, name, value);
}

void editor_remove_attribute(editor_patch *patch, const lmb_xml_element *element,
                             const char *name) {
    const lmb_xml_attribute *old = lmb_xml_find(element, name);
    if (old) {
        editor_patch_replace(patch, before_spaces(patch->text, old->start), old->value_end + 1, "");
    }
}

char *editor_write_element(const editor_patch *patch, const lmb_xml_element *neighbour,
                           const char *name, const char *const *pairs) {
    GString *markup = g_string_new("<");
    g_string_append(markup, name);
    for (; *pairs; pairs += 2) {
        if (pairs[1]) {
            write_attribute(markup, pairs[0], pairs[1], editor_quote_near(patch, neighbour));
        }
    }
    return g_string_free(g_string_append(markup, "/>"), FALSE);
}

/* ---- Layout ---- */

static const char *line_end_of(lmb_text text) {
    for (size_t i = 0; i < text.length; i++) {
        if (is_break(text.data[i])) {
            return has_at(text, i, "\r\n") ? "\r\n" : text.data[i] == '\r' ? "\r" : "\n";
        }
    }
    return "\n";
}

static bool starts_line(lmb_text text, size_t at) {
    at = before_blanks(text, at);
    return at == 0 || is_break(text.data[at - 1]);
}

/* That of the line which the element starts on. */
static char *indent_of(lmb_text text, const lmb_xml_element *element) {
    size_t start = element->start;
    while (start > 0 && !is_break(text.data[start - 1])) {
        start--;
    }
    return g_strndup(text.data + start, after_blanks(text, start) - start);
}

/* That of its children, or else its own and one step of the kind that the script takes. */
static char *indent_inside(lmb_text text, const lmb_xml_element *parent) {
    if (parent->last_child && starts_line(text, parent->last_child->start)) {
        return indent_of(text, parent->last_child);
    }
    g_autofree char *own = indent_of(text, parent);
    g_autofree char *outer = parent->parent ? indent_of(text, parent->parent) : g_strdup(own);
    const bool is_deeper = strlen(own) > strlen(outer) && g_str_has_prefix(own, outer);
    return g_strconcat(own, is_deeper ? own + strlen(outer) : "  ", NULL);
}

/* Each line of `markup`, after a line end and the indent. */
static GString *on_new_lines(lmb_text text, const char *indent, const char *markup) {
    g_auto(GStrv) lines = g_strsplit(markup, "\n", -1);
    GString *out = g_string_new("");
    for (char **line = lines; *line; line++) {
        g_string_append_printf(out, "%s%s%s", line_end_of(text), **line ? indent : "", *line);
    }
    return out;
}

/* The end of the line, if only comments that end on it come first, which belong to what is before
 * them. Otherwise `at`. */
static size_t past_comments(lmb_text text, size_t at) {
    size_t end = after_blanks(text, at);
    while (has_at(text, end, "<!--")) {
        end += strlen("<!--");
        while (!has_at(text, end, "-->")) {
            if (is_break(text.data[end++])) {
                return at;
            }
        }
        end = after_blanks(text, end + strlen("-->"));
    }
    return end < text.length && is_break(text.data[end]) ? end : at;
}

/* ---- Elements ---- */

size_t editor_closing_tag(lmb_text text, const lmb_xml_element *element) {
    size_t at = element->end - 1;
    while (text.data[at] != '<') {
        at--;
    }
    return at;
}

/* On lines of its own where the line ends there, and in the run of the line where it does not. */
static void insert_at(editor_patch *patch, size_t at, const char *indent, const char *markup) {
    at = past_comments(patch->text, at);
    const bool has_own_lines = is_break(patch->text.data[at]) || strchr(markup, '\n');
    g_autoptr(GString) lines = on_new_lines(patch->text, indent, markup);
    editor_patch_replace(patch, at, at, has_own_lines ? lines->str : markup);
}

void editor_append_child(editor_patch *patch, const lmb_xml_element *parent, const char *markup) {
    const lmb_text text = patch->text;
    const bool is_one_tag = parent->tag_end == parent->end;
    const size_t close = is_one_tag ? parent->end : editor_closing_tag(text, parent);
    g_autofree char *indent = indent_inside(text, parent);
    if (!is_one_tag && close > parent->tag_end) {
        insert_at(patch, before_spaces(text, close), indent, markup);
        return;
    }
    g_autofree char *own_indent = indent_of(text, parent);
    g_autoptr(GString) lines = on_new_lines(text, indent, markup);
    g_string_append_printf(lines, "%s%s", line_end_of(text), own_indent);
    if (is_one_tag) {
        g_string_append_printf(g_string_prepend_c(lines, '>'), "</%s>", parent->name);
    }
    editor_patch_replace(patch, is_one_tag ? before_spaces(text, close - strlen("/>")) : close,
                         close, lines->str);
}

void editor_prepend_child(editor_patch *patch, const lmb_xml_element *parent, const char *markup) {
    if (parent->first_child) {
        g_autofree char *indent = indent_inside(patch->text, parent);
        insert_at(patch, parent->tag_end, indent, markup);
    } else {
        editor_append_child(patch, parent, markup);
    }
}

void editor_insert_after(editor_patch *patch, const lmb_xml_element *sibling, const char *markup) {
    g_autofree char *indent = starts_line(patch->text, sibling->start)
                                  ? indent_of(patch->text, sibling)
                                  : indent_inside(patch->text, sibling->parent);
    insert_at(patch, sibling->end, indent, markup);
}

void editor_insert_before(editor_patch *patch, const lmb_xml_element *sibling, const char *markup) {
    const lmb_xml_element *before = previous_sibling(sibling);
    if (before) {
        editor_insert_after(patch, before, markup);
    } else {
        editor_prepend_child(patch, sibling->parent, markup);
    }
}

static void remove_span(editor_patch *patch, size_t first, size_t last) {
    const lmb_text text = patch->text;
    size_t start = before_blanks(text, first);
    size_t end = after_blanks(text, last);
    if (!starts_line(text, first)) {
        end = last;
    } else if (is_break(text.data[end])) {
        end += has_at(text, end, "\r\n") ? 2 : 1;
    } else {
        start = first;
    }
    editor_patch_replace(patch, start, end, "");
}

void editor_remove_element(editor_patch *patch, const lmb_xml_element *element) {
    remove_span(patch, element->start, element->end);
}

/* With LF for its line ends, and less the element's own indent. */
static char *copy_up_to(const editor_patch *changes, const lmb_xml_element *element, size_t end) {
    g_autofree char *excerpt = editor_patch_excerpt(changes, element->start, end);
    g_autofree char *indent = indent_of(changes->text, element);
    g_autofree char *indented = g_strconcat("\n", indent, NULL);
    GString *copy = g_string_new(excerpt);
    g_string_replace(copy, "\r\n", "\n", 0);
    g_strdelimit(copy->str, "\r", '\n');
    g_string_replace(copy, indented, "\n", 0);
    return g_string_free(copy, FALSE);
}

char *editor_copy_element(const editor_patch *changes, const lmb_xml_element *element) {
    return copy_up_to(changes, element, element->end);
}

char *editor_cut_element(editor_patch *patch, const editor_patch *changes,
                         const lmb_xml_element *element) {
    const size_t end = before_blanks(patch->text, past_comments(patch->text, element->end));
    remove_span(patch, element->start, end);
    return copy_up_to(changes, element, end);
}
