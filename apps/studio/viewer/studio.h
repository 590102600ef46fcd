/* The window and its parts. A part changes the viewer, then calls studio_refresh(). */
#ifndef LMB_STUDIO_STUDIO_H
#define LMB_STUDIO_STUDIO_H

#include "render/renderer.h"
#include "viewer.h"

#include <adwaita.h>

typedef struct studio {
    studio_viewer viewer;
    GtkApplication *application;
    GtkWindow *window;
    GtkWidget *title, *toasts, *pages, *spinner, *warning_button, *warning_list;

    GtkWidget *picture;
    lmb_renderer *renderer;
    guint ticker; /* 0 while nothing moves */
    gint64 tick_microseconds;
    lmb_vec2 dragged;

    GtkWidget *timeline, *play_button, *scrubber, *clock;
    GtkWidget *clip_search, *clip_list, *sidebar;
    GtkWidget *joint_tree, *joint_values;
    int joint; /* that is picked, or -1 */
    GtkWidget *morph_group, *morph_list;

    GCancellable *loading;
    GPtrArray *monitors;
    guint reload_timer;
} studio;

/* window.c */
void studio_build_window(studio *self);
void studio_show_document(studio *self, studio_document *document);
void studio_show_title(studio *self);
void studio_refresh(studio *self);
void studio_notify(studio *self, const char *text);
void studio_report(studio *self, const char *heading, const char *text);

/* actions.c */
void studio_add_actions(studio *self);
void studio_enable_actions(studio *self);
GMenuModel *studio_menu(void);

/* files.c */
typedef enum studio_file_job {
    STUDIO_OPEN,
    STUDIO_ADD_CLIPS,
    STUDIO_EXPORT_GLB,
    STUDIO_EXPORT_LIMBER
} studio_file_job;

void studio_open(studio *self, char **paths);
void studio_choose_files(studio *self, studio_file_job kind);
void studio_accept_drops(studio *self);

/* Each part is made once, filled for each document, and refreshed for each picture. */
GtkWidget *picture_new(studio *self);
void picture_forget_model(studio *self);
void picture_refresh(studio *self);
GtkWidget *timeline_new(studio *self);
void timeline_refresh(studio *self);
GtkWidget *clip_page_new(studio *self);
void clip_page_fill(studio *self);
GtkWidget *joint_page_new(studio *self);
void joint_page_fill(studio *self);
void joint_page_refresh(studio *self);
GtkWidget *display_page_new(studio *self);
void display_page_fill(studio *self);

/* widgets.c */
GtkWidget *padded(GtkWidget *widget, int margin);
GtkWidget *scrolled(GtkWidget *child);
GtkWidget *name_label(const char *text); /* plain text, cut short if it must be */
GtkWidget *action_button(GtkWidget *button, const char *icon, const char *tip, const char *action);
void empty_list(GtkWidget *list);

static inline void append(GtkWidget *box, GtkWidget *child) {
    gtk_box_append(GTK_BOX(box), child);
}

#endif
