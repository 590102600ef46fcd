/* The names that a script gives to roles, props and cues, and all that refers to them. Each edit
 * fills in a patch from editor_edit_begin(). */
#ifndef LMB_EDITOR_NAMES_H
#define LMB_EDITOR_NAMES_H

#include "movie/grammar.h"
#include "patch.h"

/* Whether such an element's `name` is its own, and not that of something in a model. */
bool editor_takes_name(const lmb_element_rule *rule);

/* Whether a script can hold it, and a person read it. */
bool editor_is_plain_text(const char *text);

/* Refuses a path that is no plain text, or that a script would read as another. */
bool editor_check_file_name(editor_patch *patch, const char *file);

/* `wanted`, or else that with a number. Free it with g_free(). */
char *editor_unused_name(const lmb_movie *movie, const char *wanted);

/* Whatever refers to it goes on doing so. */
void editor_rename(editor_patch *patch, const lmb_movie *movie, const lmb_xml_element *element,
                   const char *name);

/* For a fragment that is to join the movie, whose patch and root these are. Each name in it that is
 * taken gains a number, and whatever in it refers to that goes on doing so. */
void editor_rename_apart(editor_patch *patch, const lmb_movie *movie, const lmb_xml_element *root);

/* Takes any element out, and leaves a script that loads: what was aimed at it is aimed at where it
 * stood, what waited for its cues keeps its time, and what was done with a prop goes too. */
void editor_delete(editor_patch *patch, const lmb_movie *movie, const lmb_xml_element *element);

#endif
