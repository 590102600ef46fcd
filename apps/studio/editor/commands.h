/* The edits that menus, buttons and clicks ask for. Each may wait for a take, so it looks at the
 * selection only when it runs. */
#ifndef LMB_EDITOR_COMMANDS_H
#define LMB_EDITOR_COMMANDS_H

#include "window.h"

/* ---- Adding ---- */

/* The grammar's example of an element: in what is selected, or else in the movie. `file` is an
 * absolute path, the name of something built in, or NULL. */
void commands_add(editor *self, const char *name, bool is_in_selected, const char *file);
void commands_add_from_files(editor *self, const char *name, bool is_in_selected);
void commands_ask_to_add(editor *self, const char *model);
void commands_fit_first_role(editor *self); /* see editor_fit_member() */

/* To the selected role: after the chosen action, or else after them all. */
void commands_add_clip(editor *self, const char *clip);

/* Makes the present view a shot, or a key. */
void commands_film_view(editor *self, bool is_key);

/* How the script is to say such a file. Free it with g_free(). */
char *commands_name_file(const editor *self, const char *file);

/* What is dragged out of a panel is the markup of an element, in a type that no text would take. */
#define EDITOR_TYPE_MARKUP commands_markup_type()
GType commands_markup_type(void);
GdkContentProvider *commands_offer_markup(GtkDragSource *source, const char *name,
                                          const char *attribute, const char *value);

/* `near` is an element of the take, as in editor_place. */
void commands_drop(editor *self, const char *markup, const lmb_xml_element *near,
                   editor_moment moment);

/* ---- The chosen element ---- */

void commands_delete(editor *self);
void commands_duplicate(editor *self);
void commands_split(editor *self);
void commands_copy(editor *self);
void commands_paste(editor *self);

/* See editor_set_value(). The element is that take's. */
void commands_set_value(editor *self, editor_take *take, const lmb_xml_element *element,
                        const char *name, const char *value);

/* ---- The timeline ---- */

typedef enum editor_grip {
    EDITOR_GRIP_BODY,
    EDITOR_GRIP_START,
    EDITOR_GRIP_END,
    EDITOR_GRIP_PUSH, /* the body, and all that follows it */
    EDITOR_GRIP_COPY
} editor_grip;

/* Ends a drag of one of that take's blocks. The moment is that of the end that is held, or else of
 * its start. */
void commands_drag_block(editor *self, editor_take *take, const editor_block *block,
                         editor_grip grip, editor_moment moment);

/* ---- Routes ---- */

void commands_append_point(editor *self, lmb_vec3 point);
void commands_inline_route(editor *self);

#endif
