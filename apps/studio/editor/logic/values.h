/* The values of attributes, as the grammar and the movie know them: for the panel of properties,
 * for completion, and for new elements. */
#ifndef LMB_EDITOR_VALUES_H
#define LMB_EDITOR_VALUES_H

#include "movie/grammar.h"
#include "patch.h"

/* The words that the attribute could be in an element inside `parent`, or in `parent` itself; each
 * once. `movie` and `parent` may be NULL. Free them with g_strfreev(). */
char **editor_suggest(const lmb_movie *movie, const lmb_xml_element *parent,
                      const lmb_attribute_rule *attribute);

/* As from the panel: a name is changed throughout, rivals give way, and "" is the default. The
 * patch is from editor_edit_begin(). */
void editor_set_value(editor_patch *patch, const lmb_movie *movie, const lmb_xml_element *element,
                      const char *name, const char *value);

/* The text with the number at or before that byte moved by some steps that suit the attribute. NULL
 * if it has no numbers. Free it with g_free(). */
char *editor_nudge(const lmb_attribute_rule *attribute, const char *text, size_t cursor, int steps);

/* The attribute in which such an element names its model, its sound or its clips; or NULL. */
const lmb_attribute_rule *editor_file_attribute(const lmb_element_rule *rule);

/* The grammar's example of an element, with names that suit `parent`. `file` is for
 * editor_file_attribute(), and may be NULL. Returns NULL if the patch is refused; free it with
 * g_free(). */
char *editor_write_example(editor_patch *patch, const lmb_movie *movie,
                           const lmb_xml_element *parent, const lmb_element_rule *rule,
                           const char *file);

#endif
