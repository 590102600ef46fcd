/* Changes to attributes and elements, in the style of the script around them. Values are plain
 * text, and are escaped here. */
#ifndef LMB_EDITOR_MARKUP_H
#define LMB_EDITOR_MARKUP_H

#include "patch.h"

void editor_set_attribute(editor_patch *patch, const lmb_xml_element *element, const char *name,
                          const char *value);

/* Puts another attribute in the place of one that the element has. */
void editor_swap_attribute(editor_patch *patch, const lmb_xml_element *element,
                           const char *old_name, const char *name, const char *value);

void editor_remove_attribute(editor_patch *patch, const lmb_xml_element *element, const char *name);

/* An empty element, quoted as those near `neighbour` are. `pairs` are names and values, ending in
 * NULL; one whose value is NULL is left out. Free it with g_free(). */
char *editor_write_element(const editor_patch *patch, const lmb_xml_element *neighbour,
                           const char *name, const char *const *pairs);

/* `markup` may be several lines, which are indented to suit. */
void editor_append_child(editor_patch *patch, const lmb_xml_element *parent, const char *markup);
void editor_prepend_child(editor_patch *patch, const lmb_xml_element *parent, const char *markup);
void editor_insert_after(editor_patch *patch, const lmb_xml_element *sibling, const char *markup);

/* With all that is inside it, and its lines if it has them to itself. */
void editor_remove_element(editor_patch *patch, const lmb_xml_element *element);

/* Where its closing tag starts. It must have one. */
size_t editor_closing_tag(lmb_text text, const lmb_xml_element *element);

#endif
