/* What the parts of a character window share. Each part is made once, filled for each document, and
 * refreshed for each picture. Its file uses only those of the rows above it:
 *
 *   document, bind_pose, travel, pick, graph_run, state    no widgets
 *   window
 *   welcome, stage, timeline, clip_page, joint_page, morph_page, graph_page, export, crowd
 *   display_page
 *   load
 *   actions
 *   viewer                                      puts them together
 */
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
    void (*on_change)(struct viewer_window *self); /* see viewer_refresh() */
    GtkWindow *window;
    bool is_closed;  /* its widgets may be gone */
    bool is_filling; /* some of them are still of the last document */

    GtkWidget *title, *pages, *spinner, *warnings, *flap, *sidebar, *rate, *legend, *legend_name;
    studio_picture *picture;
    GtkWidget *timeline, *play_button, *scrubber, *clock;
    GtkWidget *clip_pages, *clip_search, *clip_list;

    GtkWidget *joint_tree, *joint_search, *joint_details, *joint_name;
    GtkWidget *joint_numbers[VIEWER_JOINT_ROWS][VIEWER_JOINT_COLUMNS];
    GtkTreeIter *joint_rows; /* for each joint that is not a helper */
    int selected_joint;      /* in the tree */

    GtkWidget *graph_page, *graph_resume, *graph_controls, *graph_report;
    GPtrArray *graph_states; /* their buttons, of all layers */

    GtkWidget *crowd_row, *crowd_spin, *size_row, *morph_page, *morph_list;
    bool is_baking;
    int conversion_count; /* of models that are being exported */
    char *export_folder;  /* of the last export, or NULL */

    viewer_request loading; /* the latest request, while it is being read */
    guint load_number;
    viewer_request watched; /* read again when one of its files changes */
    studio_watch *watch;
} viewer_window;

/* Call this after changing the state. It makes the pose, and has every part show it. */
void viewer_refresh(viewer_window *self);

void viewer_show_busy(viewer_window *self);
void viewer_show_page(viewer_window *self, const char *name); /* of the sidebar */

/* Work for another thread. */
typedef struct viewer_job {
    GTaskThreadFunc run;
    /* Gets the viewer_window, and must let go of its GtkWindow: a task would do that on whichever
     * thread ends it last. */
    GAsyncReadyCallback done;
    void *data;
    GDestroyNotify free_data;
} viewer_job;

void viewer_start_job(viewer_window *self, const viewer_job *job);

#endif
