/* What the picture shows: which take, at what time, and what is selected in it. */
#ifndef LMB_EDITOR_STAGE_H
#define LMB_EDITOR_STAGE_H

#include "window.h"

void stage_show_take(editor *self, editor_take *take);
void stage_seek(editor *self, double seconds);
void stage_play(editor *self, bool plays);
void stage_advance(void *context, double seconds); /* while it plays */
void stage_set_tool(editor *self, editor_tool tool);

/* Each also shows its line in the script. An element is the take's, or NULL. */
void stage_choose(editor *self, const lmb_xml_element *element, editor_member member);
void stage_choose_element(editor *self, const lmb_xml_element *element);
void stage_select(editor *self, editor_member member);

/* The chosen element's block that is nearest to the playhead, or NULL. */
const editor_block *stage_chosen_block(const editor *self);

/* Ends a drag, if one is under way, as one step to undo. */
void stage_end_drag(editor *self);

void stage_clear_hover(editor *self);

#endif
