/* What the picture is seen through: the movie's camera, or a free one. The free one may be held in
 * a flat view, from above, in front or the side. All but the tests of it need a take. */
#ifndef LMB_EDITOR_CAMERA_H
#define LMB_EDITOR_CAMERA_H

#include "window.h"

/* That of the present time, which holds until the time or the take changes. */
const lmb_scene *camera_scene(editor *self);

/* The same as it is to be drawn, through the camera in use. */
lmb_scene camera_picture(editor *self, float aspect);

/* Takes out of a scene what would spoil it for the free camera, in that view. */
void camera_suit_scene(lmb_scene *scene, editor_view view);

lmb_camera camera_now(editor *self, float aspect);
studio_lens camera_lens(editor *self);

/* The camera that would film what is between the picture's bars. */
lmb_camera camera_framed(editor *self);

bool camera_is_flat(const editor *self);
bool camera_is_level(const editor *self); /* flat, and not from above */

void camera_free(editor *self);
void camera_switch(editor *self);
void camera_set_view(editor *self, editor_view view);

/* Shows the selection, with its route while that is drawn; or else everything. */
void camera_frame(editor *self);

/* Goes where the ground can be clicked, unless it is there. */
void camera_show_ground(editor *self);

#endif
