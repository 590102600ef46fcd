/* A small picture in which a role tries a clip out, apart from the movie. */
#ifndef LMB_EDITOR_PREVIEW_H
#define LMB_EDITOR_PREVIEW_H

#include "window.h"

typedef struct editor_preview editor_preview;

/* It lives as long as its widget, which is hidden until it has something to show. */
editor_preview *preview_new(editor *self);
GtkWidget *preview_widget(const editor_preview *preview);

/* Has the selected role play the clip for a few seconds. NULL hides it. */
void preview_play(editor_preview *preview, const char *clip);

#endif
