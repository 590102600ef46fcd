/* Puts the parts together, and keeps them up to date. */
#ifndef LMB_EDITOR_LAYOUT_H
#define LMB_EDITOR_LAYOUT_H

#include "window.h"

/* Give it a movie's script before the main loop runs again. `cache` may be NULL. */
editor *layout_new_window(GtkApplication *application, const char *folder, editor_cache *cache);

#endif
