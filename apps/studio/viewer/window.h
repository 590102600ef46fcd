/* The character window's parts. A part changes the state, then calls viewer_refresh(). */
#ifndef LMB_STUDIO_WINDOW_H
#define LMB_STUDIO_WINDOW_H

#include "common/picture.h"
#include "common/watch.h"
#include "common/widgets.h"
#include "viewer/state.h"

enum {
    VIEWER_JOINT_ROWS = 4,
    VIEWER_JOINT_COLUMNS = 4
};

/* It lives as long as its GtkWindow, of which a job that is under way holds a reference. */
typedef struct viewer_window {
    viewer_state state;
    GtkWindow *window;
    bool is_closed;  /* its widgets may be gone */
    bool is_filling; /* some of them are still of the last document */

    GtkWidget *title, *pages, *spinner, *warnings, *flap, *sidebar, *rate, *legend, *legend_name;
    studio_picture *picture;
    GtkWidget *timeline, *play_button, *scrubber, *clock;
    GtkWidget *clip_pages, *clip_search, *clip_list;
    int clip_layout_frames;

    GtkWidget *joint_tree, *joint_search, *joint_details, *joint_name;
    GtkWidget *joint_numbers[VIEWER_JOINT_ROWS][VIEWER_JOINT_COLUMNS];
    GtkTreeIter *joint_rows; /* for each joint that is not a helper */
    int selected_joint;      /* in the tree */

    GtkWidget *crowd_row, *crowd_spin, *size_row, *morph_page, *morph_list;
    bool is_baking;
    int conversion_count; /* of models that are being exported */
    char *export_folder;  /* of the last export, or NULL */

    viewer_request loading; /* the latest request, while it is being read */
    guint load_number;
    studio_watch *watch;
} viewer_window;

/* window.c */
void viewer_show_document(viewer_window *self, viewer_document *document);
void viewer_show_busy(viewer_window *self);
void viewer_show_page(viewer_window *self, const char *name); /* of the sidebar */
void viewer_refresh(viewer_window *self);

/* actions.c */
void viewer_add_actions(viewer_window *self);

/* load.c */
void viewer_load(viewer_window *self, const viewer_request *request);
void viewer_add_files(void *self, const char *const *paths);
void viewer_ask_for_crowd(viewer_window *self);

/* export.c */
typedef enum viewer_export_kind {
    VIEWER_EXPORT_STILL,
    VIEWER_EXPORT_FILM,
    VIEWER_EXPORT_GLB,
    VIEWER_EXPORT_LIMBER
} viewer_export_kind;

void viewer_export(viewer_window *self, viewer_export_kind kind);
GtkWidget *viewer_export_size_row(viewer_window *self);

/* Each part is made once, filled for each document, and refreshed for each picture. */
GtkWidget *viewer_welcome_new(void);
GtkWidget *viewer_stage_new(viewer_window *self);
void viewer_stage_refresh(viewer_window *self);
GtkWidget *viewer_timeline_new(viewer_window *self);
void viewer_timeline_refresh(viewer_window *self);
GtkWidget *viewer_clips_new(viewer_window *self);
void viewer_clips_fill(viewer_window *self);
void viewer_clips_play(viewer_window *self, int clip);
GtkWidget *viewer_joints_new(viewer_window *self);
void viewer_joints_fill(viewer_window *self);
void viewer_joints_refresh(viewer_window *self);
GtkWidget *viewer_display_new(viewer_window *self);
void viewer_display_fill(viewer_window *self);
GtkWidget *viewer_morphs_new(viewer_window *self);
void viewer_morphs_fill(viewer_window *self);
void viewer_morphs_refresh(viewer_window *self);

#endif
