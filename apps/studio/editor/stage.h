/* What the picture shows: which take, at what time, through which camera, and who is selected. */
#ifndef LMB_EDITOR_STAGE_H
#define LMB_EDITOR_STAGE_H

#include "window.h"

/* That of the present time, which holds until the time or the take changes. There must be one. */
const lmb_scene *stage_scene(editor *self);

void stage_show_take(editor *self, editor_take *take);
void stage_seek(editor *self, double seconds);
void stage_play(editor *self, bool plays);
void stage_advance(void *context, double seconds); /* while it plays */
void stage_free_camera(editor *self);
void stage_frame(editor *self);
void stage_set_tool(editor *self, editor_tool tool);
void stage_select(editor *self, editor_member member);

/* Selects a shot, or an action and its role. With the route tool it selects only the role. */
void stage_select_block(editor *self, int lane, int index);

/* Shows an element of the movie's script, unless the text has moved on. It may be NULL. */
void stage_reveal(editor *self, const lmb_xml_element *element);

/* The camera that the picture is drawn with. */
lmb_camera stage_camera(editor *self, float aspect);

/* Ends a drag, if one is under way, as one step to undo. */
void stage_end_drag(editor *self);

void stage_clear_hover(editor *self);

#endif
