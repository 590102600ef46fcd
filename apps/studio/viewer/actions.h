/* Everything that a button, a menu entry or a key can ask of the character window. */
#ifndef LMB_STUDIO_VIEWER_ACTIONS_H
#define LMB_STUDIO_VIEWER_ACTIONS_H

#include "viewer/window.h"

void viewer_add_actions(viewer_window *self);

#endif
