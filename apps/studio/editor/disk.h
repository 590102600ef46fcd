/* Keeps a script and its file in step: saving, changes from outside, and the copy for recovery. */
#ifndef LMB_EDITOR_DISK_H
#define LMB_EDITOR_DISK_H

#include "script.h"

GtkWidget *disk_outside_bar(editor_script *script);
void disk_watch(editor_script *script);

/* Whether it had a file, which has been deleted or moved. */
bool disk_is_gone(const editor_script *script);

/* Takes in a change to the file, or asks if the text has changed too. */
void disk_check(editor_script *script);

/* Brings the copy for recovery up to date: in a moment, or at once. */
void disk_autosave_soon(editor_script *script);
void disk_autosave(editor_script *script);

/* These ask for a path, or about a file that has changed, if they must. `then` is called if the
 * script is saved, and may be NULL. */
void disk_save(editor_script *script, editor_script_fn *then);
void disk_save_as(editor_script *script, editor_script_fn *then);

#endif
