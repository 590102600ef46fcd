/* Puts a new element where it belongs in the script: one that is added, dropped, pasted or copied.
 * Each edit fills in a patch from editor_edit_begin(), whose focus is the new element. */
#ifndef LMB_EDITOR_PLACE_H
#define LMB_EDITOR_PLACE_H

#include "lanes.h"

typedef struct editor_place {
    const lmb_xml_element *near; /* it goes in this, or in the nearest around it that can hold it */
    editor_moment moment;        /* for whatever has a time */
    bool is_next;                /* an action goes after `near` instead, or after all the others */
    lmb_vec3 point;              /* near which a role or a prop stands */
} editor_place;

/* The nearest from `near` outwards that can hold such an element, or NULL. */
const lmb_xml_element *editor_parent_for(const lmb_xml_element *near, const char *name);

/* `markup` is one element, from anywhere. A name in it that is taken gains a number. */
void editor_add(editor_patch *patch, const lmb_movie *movie, const char *markup,
                editor_place place);

/* Gives a role those of the files that it lacks. They are named as in the script, and end with
 * NULL. */
void editor_add_clip_files(editor_patch *patch, const lmb_xml_element *role,
                           const char *const *files);

/* The copy follows a block, and stands beside a role or a prop. That of a shot takes the second
 * half of its time. `block` is the element's, or NULL. */
void editor_duplicate(editor_patch *patch, const lmb_movie *movie, const lmb_xml_element *element,
                      const editor_block *block);

/* The element as markup that keeps its length wherever it is added. Free it with g_free(). */
char *editor_copy_block(lmb_text text, const lmb_xml_element *element, const editor_block *block);

/* Puts a mark that has no time above the role's action at that time, to ride on it. */
void editor_anchor_mark(editor_patch *patch, const lmb_movie *movie, int role, const char *markup,
                        double seconds);

/* The index of the shot that films that time. */
int editor_shot_at(const lmb_movie *movie, double seconds);

#endif
