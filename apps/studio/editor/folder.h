/* Lists the files of the project's folder, on another thread. */
#ifndef LMB_EDITOR_FOLDER_H
#define LMB_EDITOR_FOLDER_H

#include "window.h"

/* Brings `project_files` up to date, in a moment. */
void folder_read(editor *self);

#endif
