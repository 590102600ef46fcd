/* Closing a tab or the window, which asks first if that would lose something. */
#ifndef LMB_EDITOR_CLOSING_H
#define LMB_EDITOR_CLOSING_H

#include "window.h"

void closing_connect(editor *self);

/* Closes the window without asking. */
void closing_destroy_window(editor *self);

#endif
