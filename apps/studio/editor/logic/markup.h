/* Changes to attributes and elements, in the style of the script around them. Values are plain
 * text, and are escaped here. */
#ifndef LMB_EDITOR_MARKUP_H
#define LMB_EDITOR_MARKUP_H

#include "movie/grammar.h"
#include "patch.h"

/* One element that is not in the script, with a patch of its markup, which must outlive it. */
typedef struct editor_fragment {
    lmb_arena arena;
    const lmb_xml_element *root; /* NULL if it is not well formed */
    editor_patch patch;
} editor_fragment;

editor_fragment editor_fragment_parse(const char *markup);
void editor_fragment_clear(editor_fragment *fragment);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(editor_fragment, editor_fragment_clear)

/* What the grammar says of it, or NULL. */
const lmb_attribute_rule *editor_attribute_rule(const lmb_xml_element *element, const char *name);

/* NULL if the element has no such attribute. */
const char *editor_value(const lmb_xml_element *element, const char *name);
double editor_number(const lmb_xml_element *element, const char *name, double fallback);

/* Whether it is `outer`, which may be NULL, or is inside that. */
bool editor_is_within(const lmb_xml_element *element, const lmb_xml_element *outer);

/* That of the nearest attribute. */
char editor_quote_near(const editor_patch *patch, const lmb_xml_element *element);

void editor_set_attribute(editor_patch *patch, const lmb_xml_element *element, const char *name,
                          const char *value);

/* The same, in the place of any attribute that may not stand beside it. */
void editor_set_rival(editor_patch *patch, const lmb_xml_element *element, const char *name,
                      const char *value);

void editor_remove_attribute(editor_patch *patch, const lmb_xml_element *element, const char *name);

/* An empty element, quoted as those near `neighbour` are. `pairs` are names and values, ending in
 * NULL; one whose value is NULL is left out. Free it with g_free(). */
char *editor_write_element(const editor_patch *patch, const lmb_xml_element *neighbour,
                           const char *name, const char *const *pairs);

/* `markup` may be several lines, which are indented to suit. */
void editor_append_child(editor_patch *patch, const lmb_xml_element *parent, const char *markup);
void editor_prepend_child(editor_patch *patch, const lmb_xml_element *parent, const char *markup);
void editor_insert_after(editor_patch *patch, const lmb_xml_element *sibling, const char *markup);
void editor_insert_before(editor_patch *patch, const lmb_xml_element *sibling, const char *markup);

/* The element as `changes` leave it, ready to be inserted elsewhere. Free it with g_free(). */
char *editor_copy_element(const editor_patch *changes, const lmb_xml_element *element);

/* The same for an element that is to move: `patch` loses it, and the comments that follow it on its
 * line go along. */
char *editor_cut_element(editor_patch *patch, const editor_patch *changes,
                         const lmb_xml_element *element);

/* With all that is inside it, and its lines if it has them to itself. */
void editor_remove_element(editor_patch *patch, const lmb_xml_element *element);

/* Where its closing tag starts. It must have one. */
size_t editor_closing_tag(lmb_text text, const lmb_xml_element *element);

#endif
