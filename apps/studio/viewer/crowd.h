/* Changing the size of the crowd. The first crowd of a character waits for its bake. */
#ifndef LMB_STUDIO_VIEWER_CROWD_H
#define LMB_STUDIO_VIEWER_CROWD_H

#include "viewer/window.h"

/* Makes it as large as the Display page says. */
void viewer_ask_for_crowd(viewer_window *self);

#endif
