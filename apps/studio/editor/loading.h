/* Keeps the picture up with the text, one take at a time, and holds edits back until it is. */
#ifndef LMB_EDITOR_LOADING_H
#define LMB_EDITOR_LOADING_H

#include "window.h"

/* After typing it waits for a pause; otherwise it starts at once. */
void loading_start(editor *self, bool is_typed);

/* The same, with every model read afresh. */
void loading_start_afresh(editor *self);

/* A take of the movie's script as it stands, not yet loaded. `shelf` may be NULL. */
editor_take *loading_new_take(const editor *self, editor_shelf *shelf);

typedef struct editor_command editor_command;
struct editor_command {
    void (*run)(editor *self, editor_patch *patch, const editor_command *command);
    char *text; /* the queue frees it */
    lmb_vec3 point;
    int number;
};

/* Runs it once the picture has caught up with the text, and applies its patch. */
void loading_edit(editor *self, editor_command command);

/* For a command that is running: this one follows it, before any that wait. */
void loading_edit_next(editor *self, editor_command command);

void loading_stop(editor *self);

#endif
