/* A script that is open: its text, its tab, and what is known of its file. */
#ifndef LMB_EDITOR_SCRIPT_H
#define LMB_EDITOR_SCRIPT_H

#include "common/watch.h"
#include "logic/patch.h"
#include "logic/recovery.h"
#include "logic/script_file.h"

#include <adwaita.h>
#include <gtksourceview/gtksource.h>

typedef struct editor editor;

typedef enum editor_home {
    EDITOR_UNTITLED, /* its path only says what other paths are relative to */
    EDITOR_NOT_YET_SAVED,
    EDITOR_ON_DISK
} editor_home;

typedef struct editor_script editor_script;
typedef void editor_script_fn(editor_script *script);

struct editor_script {
    editor *owner;
    char *path; /* absolute */
    editor_home home;
    bool is_route;
    editor_file_style style;
    char *text;     /* always the buffer's */
    char *baseline; /* what there is no need to save: the file's text, or what a new one began as */

    GtkTextBuffer *buffer;
    gulong change_handler;
    editor_script_fn *on_change;
    GtkTextView *view;
    AdwTabPage *page;
    GtkWidget *outside_bar; /* shown while both the file and the text have changed */
    studio_watch *watch;
    editor_autosave *autosave;
    guint autosave_timer;
    bool cannot_autosave, has_lost_file; /* and the user has been told */
    editor_script_fn *after_saving;
    bool may_close;
};

/* It has a buffer and a view, but no tab yet. `on_change` follows each change to its text. */
editor_script *script_new(editor *owner, const char *path, editor_home home, const char *text,
                          bool is_route, editor_script_fn *on_change);
void script_free(editor_script *script);

/* The file's name, fit to be shown. Free it with g_free(). */
char *script_title(const editor_script *script);

bool script_is_changed(const editor_script *script);

/* Each is one step to undo. The patch must be of the script's text. */
void script_apply(editor_script *script, const editor_patch *patch);
void script_set_text(editor_script *script, const char *text);

void script_undo(editor_script *script, bool is_redo);

/* Puts the cursor at that byte of the text, and scrolls to it. */
void script_reveal(editor_script *script, size_t offset);

/* Marks a mistake, in place of the last; or with NULL, only takes that away. */
void script_mark(editor_script *script, const lmb_text_place *place);

/* Goes to that mark, if there is one. */
bool script_reveal_mark(editor_script *script);

#endif
