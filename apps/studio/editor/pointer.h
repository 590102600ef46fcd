/* What the pointer does in the picture, with each tool. */
#ifndef LMB_EDITOR_POINTER_H
#define LMB_EDITOR_POINTER_H

#include "window.h"

/* For studio_picture_desc, with the editor as the context. */
bool pointer_press(void *context, const studio_pointer *pointer);
void pointer_drag(void *context, const studio_pointer *pointer);
void pointer_release(void *context, const studio_pointer *pointer);
void pointer_click(void *context, const studio_pointer *pointer);
void pointer_hover(void *context, const studio_pointer *pointer);

/* Where the knob is that turns the selected role or prop, with Y above the ground; if it has one.
 */
bool pointer_heading_knob(editor *self, lmb_vec3 *knob);

#endif
