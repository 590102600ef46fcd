/* The open scripts, each in a tab. */
#ifndef LMB_EDITOR_TABS_H
#define LMB_EDITOR_TABS_H

#include "window.h"

GtkWidget *tabs_new(editor *self);

/* Puts a script in a new tab, at the front. */
editor_script *tabs_add(editor *self, const char *path, editor_home home, const char *text);

/* Opens it if need be, and brings it to the front. NULL, after a message, on failure. */
editor_script *tabs_open(editor *self, const char *path);

/* Says so if the script will not be saved as it was read. */
void tabs_set_file_style(editor_script *script, editor_file_style style);

#endif
