/* An editor's window, and what its parts ask of each other.
 *
 * The scripts' text is the only state of the movie. A change to it starts a take on another thread;
 * a take that loads is shown; and an edit in the picture is a patch of the shown take's text. */
#ifndef LMB_EDITOR_WINDOW_H
#define LMB_EDITOR_WINDOW_H

#include "common/messages.h"
#include "common/picture.h"
#include "common/widgets.h"
#include "logic/pick.h"
#include "logic/project.h"
#include "script.h"
#include "take.h"

typedef enum editor_tool {
    EDITOR_SELECT_TOOL,
    EDITOR_ROUTE_TOOL
} editor_tool;

typedef enum editor_target_kind {
    EDITOR_ON_NOTHING,
    EDITOR_ON_MEMBER,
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
} editor_drag;

struct editor {
    GtkWindow *window;
    char *folder; /* of the project; NULL if there is none */
    GPtrArray *scripts;
    editor_script *movie_script; /* the one in the picture */

    editor_take *take; /* the last that loaded; NULL if none has */
    editor_shelf *shelf;
    GArray *drawn_models;
    GQueue commands; /* that wait for the picture to catch up with the text */
    char **files;    /* that the movie names */
    studio_watch *files_watch;
    guint load_timer, spinner_timer;
    bool is_loading, is_load_due, has_mistake;
    bool is_closed; /* work on other threads may still hold the window */

    bool is_playing, loops, has_free_camera, has_sidebar;
    double seconds, scene_seconds;
    lmb_scene scene; /* see stage_scene() */
    studio_orbit orbit;

    editor_member selected;
    char *name_to_select;    /* once it has loaded */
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
    GtkWidget *title, *spinner, *warnings, *sidebar, *question;
    GtkWidget *blank, *invitation, *hint, *curve_button, *inline_button;
    GtkWidget *mistake_bar, *mistake_label;
};

/* The movie in the picture, or NULL. */
static inline lmb_movie *editor_movie(const editor *self) {
    return self->take ? self->take->movie : NULL;
}

/* ---- window.c ---- */

/* Give it a movie's script before the main loop runs again. `shelf` may be NULL. */
editor *window_new(GtkApplication *application, const char *folder, editor_shelf *shelf);

/* NULL if it is not an editor's window. */
editor *window_editor(GtkWindow *window);

/* Brings the titles, the actions, the tree and what is over the picture up to date. The picture
 * itself is slow, and is left to whatever changes its take, its time or its camera. */
void window_refresh(editor *self);

/* Closes it without asking. */
void window_destroy(editor *self);

/* ---- tabs.c, closing.c, actions.c and add_menu.c ---- */

GtkWidget *tabs_new(editor *self);
editor_script *tabs_front(const editor *self);
editor_script *tabs_find(const editor *self, const char *path);

/* Opens it if need be, and brings it to the front. NULL, after a message, on failure. */
editor_script *tabs_open(editor *self, const char *path);

/* Says so if the script will not be saved as it was read. */
void tabs_adopt_style(editor_script *script, editor_file_style style);

/* Shows why a take did not load; or with NULL, that all is well. */
void tabs_show_mistake(editor *self, const editor_take *take);

void closing_connect(editor *self);
void actions_add(editor *self);
GtkWidget *add_menu_new(editor *self);

/* ---- loading.c ---- */

/* After typing it waits for a pause; otherwise it starts at once. */
void loading_start(editor *self, bool is_typed);

/* The same, with every model read afresh. */
void loading_start_afresh(editor *self);

bool loading_is_busy(const editor *self);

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

void loading_stop(editor *self);

/* ---- commands.c: edits, and what they ask first ---- */

/* `model` is an absolute path, or the name of one that is built in. */
void commands_add(editor *self, editor_member_kind kind, const char *model);
void commands_add_from_file(editor *self, editor_member_kind kind);
void commands_ask_to_add(editor *self, const char *model);
void commands_rename(editor *self);
void commands_delete(editor *self);
void commands_append_point(editor *self, lmb_vec3 point);
void commands_append_clip(editor *self, const char *clip);
void commands_inline_route(editor *self);
void export_ask(editor *self, bool is_still);

/* ---- stage.c: the picture, the time, the camera and the selection ---- */

GtkWidget *stage_new(editor *self);

/* That of the present time, which holds until the time or the take changes. There must be one. */
const lmb_scene *stage_scene(editor *self);

void stage_show_take(editor *self, editor_take *take);
void stage_seek(editor *self, double seconds);
void stage_play(editor *self, bool plays);
void stage_free_camera(editor *self);
void stage_frame(editor *self);
void stage_set_tool(editor *self, editor_tool tool);
void stage_select(editor *self, editor_member member);

/* Shows an element of the movie's script, unless the text has moved on. It may be NULL. */
void stage_reveal(editor *self, const lmb_xml_element *element);

/* The camera that the picture is drawn with. */
lmb_camera stage_camera(editor *self, float aspect);

/* ---- toolbar.c, pointer.c and overlay.c: around, in and over the picture ---- */

GtkWidget *toolbar_around(editor *self, GtkWidget *picture);
void toolbar_refresh(editor *self);

bool pointer_press(void *context, const studio_pointer *pointer);
void pointer_drag(void *context, const studio_pointer *pointer);
void pointer_release(void *context, const studio_pointer *pointer);
void pointer_click(void *context, const studio_pointer *pointer);
void pointer_hover(void *context, const studio_pointer *pointer);
void pointer_leave(editor *self);
void pointer_end_drag(editor *self);

void overlay_draw(void *context, cairo_t *cairo, const studio_lens *lens);

/* ---- tree.c and timeline.c ---- */

GtkWidget *tree_new(editor *self);
void tree_refresh(editor *self);
void tree_read_folder(editor *self);

GtkWidget *timeline_new(editor *self);
void timeline_refresh(editor *self);

#endif
