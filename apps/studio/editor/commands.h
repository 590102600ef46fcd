/* The edits that menus, buttons and clicks ask for. Each may wait for a take, so it looks at the
 * selection only when it runs. */
#ifndef LMB_EDITOR_COMMANDS_H
#define LMB_EDITOR_COMMANDS_H

#include "window.h"

/* `model` is an absolute path, or the name of one that is built in. */
void commands_add(editor *self, editor_member_kind kind, const char *model);
void commands_add_from_file(editor *self, editor_member_kind kind);
void commands_add_clip_files(editor *self); /* to the selected role */
void commands_fit_last_role(editor *self);  /* see editor_fit_role() */
void commands_ask_to_add(editor *self, const char *model);
void commands_rename(editor *self);
void commands_delete(editor *self);
void commands_append_point(editor *self, lmb_vec3 point);
void commands_append_clip(editor *self, const char *clip);
void commands_inline_route(editor *self);

#endif
