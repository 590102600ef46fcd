/* Keeps the picture up with the text, one take at a time, and holds edits back until it is. */
#ifndef LMB_EDITOR_LOADING_H
#define LMB_EDITOR_LOADING_H

#include "window.h"

/* After typing it waits for a pause; otherwise it starts at once. */
void loading_start(editor *self, bool is_typed);

/* The same, with every model read afresh. */
void loading_start_afresh(editor *self);

/* A take of the movie's script as it stands, not yet loaded. `cache` may be NULL. */
editor_take *loading_new_take(const editor *self, editor_cache *cache);

typedef struct editor_command editor_command;
struct editor_command {
    void (*run)(editor *self, editor_patch *patch, const editor_command *command);
    void (*then)(editor *self, const editor_command *command); /* once it has changed the script */

    /* The queue finds `element` again in whichever take is shown by the time that it runs. */
    editor_take *take; /* that it and the moment's cue belong to; NULL for the one shown now */
    const lmb_xml_element *element;

    char *text, *name, **files; /* the queue frees these */
    editor_block block;
    editor_moment moment;
    lmb_vec3 point;
    lmb_camera view;
    int number;
    bool flag;
};

/* Runs it once the picture has caught up with the text. Its patch is applied only if the result
 * loads, and otherwise a message says why not. Then the patch's focus is selected. */
void loading_edit(editor *self, editor_command command);

/* For a command's `then`: this one follows it, before any that wait. */
void loading_edit_next(editor *self, editor_command command);

/* Calls `then` at once, or when the edits that are under way have reached the text. */
void loading_after_edits(editor *self, void (*then)(editor *self, const editor_command *command),
                         int number);

void loading_stop(editor *self);

#endif
