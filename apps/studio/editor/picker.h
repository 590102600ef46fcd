/* A button whose popover is a list to search and pick from. Enter picks the first match. */
#ifndef LMB_EDITOR_PICKER_H
#define LMB_EDITOR_PICKER_H

#include <gtk/gtk.h>

typedef struct editor_picker editor_picker;

typedef struct editor_pick {
    const char *label;
    const char *help, *heading; /* either may be NULL */
    const char *value;
    int number;
} editor_pick;

typedef struct editor_picker_desc {
    void (*list)(void *context, editor_picker *picker); /* each time that it opens */
    void (*picked)(void *context, const char *value, int number);
    void *context;
} editor_picker_desc;

/* A GtkMenuButton, which has no label or icon yet. */
GtkWidget *picker_new(const editor_picker_desc *desc);

/* For `list`. The pick's text is copied. */
void picker_add(editor_picker *picker, const editor_pick *pick);

#endif
