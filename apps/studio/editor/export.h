/* Exports from a take of its own, so that it shares nothing with the window. */
#ifndef LMB_EDITOR_EXPORT_H
#define LMB_EDITOR_EXPORT_H

#include "window.h"

/* Asks where, and then writes it. */
void export_ask(editor *self, bool is_still);

#endif
