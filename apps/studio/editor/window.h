/* What the parts of an editor's window share.
 *
 * The scripts' text is the only state of the movie. A change to it starts a take on another thread;
 * a take that loads is shown; and an edit in the picture is a patch of the shown take's text.
 *
 * Each file uses only those before it:
 *
 *   logic/, take, speaker, highlight, script, window      the state
 *   camera, stage, mistakes, folder, loading              the movie that is shown
 *   proposals, disk, tabs, closing, commands, export      what can be done
 *   pointer, overlay, toolbar, viewport                   the picture
 *   sheet, sheet_paint, sheet_pointer, timeline           the timeline
 *   picker, mesh_list, properties, preview, clips,
 *   tree, add_menu                                        the panels
 *   actions, layout, editor                               put them together
 */
#ifndef LMB_EDITOR_WINDOW_H
#define LMB_EDITOR_WINDOW_H

#include "common/messages.h"
#include "common/picture.h"
#include "common/widgets.h"
#include "logic/pick.h"
#include "logic/project.h"
#include "script.h"
#include "speaker.h"
#include "take.h"

typedef enum editor_tool {
    EDITOR_SELECT_TOOL,
    EDITOR_ROUTE_TOOL
} editor_tool;

typedef enum editor_view {
    EDITOR_ANY_VIEW,
    EDITOR_TOP_VIEW,
    EDITOR_FRONT_VIEW,
    EDITOR_SIDE_VIEW
} editor_view;

typedef enum editor_target_kind {
    EDITOR_ON_NOTHING,
    EDITOR_ON_MEMBER,
    EDITOR_ON_HEADING,
    EDITOR_ON_HANDLE,
    EDITOR_ON_LINE,
    EDITOR_ON_GROUND
} editor_target_kind;

/* What the pointer is on. */
typedef struct editor_target {
    editor_target_kind kind;
    editor_member member;
    int handle;
    editor_trace_point line;
    lmb_vec3 point; /* where that is, with Y above the ground */
} editor_target;

/* Each step of a drag patches the text that it began with. */
typedef struct editor_drag {
    studio_pointer pressed;
    editor_take *base; /* NULL until the pointer has moved */
    editor_target target;
    editor_handle handle;
    lmb_camera camera; /* which holds still, though the movie's own would follow */
    char *written;     /* the text that it last left */
    bool is_spent;
    bool pans;     /* a flat view, which must not orbit */
    lmb_vec2 last; /* the pixel that it has panned to */
} editor_drag;

struct editor {
    GtkWindow *window;
    void (*on_change)(editor *self);      /* see window_refresh() */
    void (*on_time_change)(editor *self); /* far quicker, for when nothing else has changed */

    char *folder;          /* of the project; NULL if there is none */
    GArray *project_files; /* of the folder, when it was last read; or NULL */
    bool is_listing, is_listing_due;
    GPtrArray *scripts;
    editor_script *movie_script; /* the one in the picture */

    editor_take *take; /* the last that loaded; NULL if none has */
    editor_cache *cache;
    GHashTable *drawn_models;   /* see editor_take_note_models() */
    GQueue commands;            /* that wait for the picture to catch up with the text */
    struct editor_trial *trial; /* the edit whose result is being loaded, or NULL */
    char **files;               /* that the movie names */
    studio_watch *files_watch;
    guint load_timer, spinner_timer;
    bool is_loading, is_load_due, has_mistake;
    bool is_closed; /* work on other threads may still hold the window */

    bool is_playing, loops, has_free_camera, has_sidebar, is_draft, is_muted;
    editor_speaker *speaker; /* only while sound is playing */
    bool has_lost_sound;     /* and the user has been told */
    double seconds, scene_seconds;
    lmb_scene scene; /* see stage_scene() */
    studio_orbit orbit;
    editor_view view; /* of the free camera */

    const lmb_xml_element *chosen; /* of the take, for Delete and the like; or NULL */
    editor_member selected;        /* that it is or is in, which stays if it is deleted */
    unsigned choice_count;         /* goes up when another is chosen, but not with a new take */
    bool wants_typing;             /* the first field is to take the focus, once it is there */
    const char *wanted_point;      /* the attribute that a click on the ground sets, or NULL */
    struct {
        const char *name;
        bool is_in_selected;
    } wanted_file;           /* the element that the file chooser is open for */
    GArray *handles, *trace; /* of the selected role; NULL if there is none */
    int selected_handle;     /* or -1 */
    lmb_vec3 new_point;      /* to select, once it has loaded */
    bool has_new_point, draws_curves;
    editor_tool tool;
    editor_target hovered;
    editor_drag drag;

    studio_picture *picture;
    AdwTabView *tabs;
    struct editor_tree *tree;
    struct editor_timeline *timeline;
    struct editor_properties *properties;
    struct editor_mesh_list *mesh_list;
    struct editor_clips *clips;
    GtkStack *side_pages, *detail_pages;
    GtkWidget *add_button;
    GtkWidget *title, *spinner, *warnings, *sidebar, *question;
    GtkWidget *blank, *invitation, *hint, *curve_button, *inline_button;
    GtkWidget *mistake_bar, *mistake_label;
};

/* The movie in the picture, or NULL. */
static inline lmb_movie *editor_movie(const editor *self) {
    return self->take ? self->take->movie : NULL;
}

/* Whether the picture has yet to catch up with the text. */
static inline bool editor_is_loading(const editor *self) {
    return self->is_loading || self->is_load_due || self->load_timer;
}

/* The chosen element, or else the selected member's, or else the movie's. There must be a take. */
const lmb_xml_element *window_subject(const editor *self);

/* Brings the scripts, or else the properties, to the front of their panel. */
void window_show_scripts(editor *self, bool shows);

/* Gives the editor to its GtkWindow, which frees it. */
void window_attach(editor *self);

/* NULL if it is not an editor's window. */
editor *window_editor(GtkWindow *window);

/* Each is NULL if there is none. */
editor_script *window_front_script(const editor *self);
editor_script *window_find_script(const editor *self, const char *path);

/* Brings the titles, the actions, the tree and what is over the picture up to date. The picture
 * itself is slow, and is left to whatever changes its take, its time or its camera. */
void window_refresh(editor *self);

#endif
