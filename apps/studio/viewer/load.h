/* Reading a character, and reading it again when it changes, on another thread. */
#ifndef LMB_STUDIO_VIEWER_LOAD_H
#define LMB_STUDIO_VIEWER_LOAD_H

#include "viewer/window.h"

void viewer_load(viewer_window *self, const viewer_request *request);

/* Adds their clips to the character, or opens them if there is none. */
void viewer_add_files(void *self, const char *const *paths);

#endif
