/* The application: its command line, and which kind of window opens what. */
#include "common/application.h"
#include "common/choose.h"
#include "common/picture.h"
#include "common/widgets.h"
#include "editor/editor.h"
#include "editor/logic/confine.h"
#include "movie/movie.h"
#include "render/heap.h"
#include "viewer/viewer.h"

#include <adwaita.h>
#include <stdio.h>

#define USAGE                                                                                      \
    "Usage: limber-studio [--graph FILE] [--map FILE] [--tolerance MM] [--only-from FOLDER] "      \
    "[FILES]\n"                                                                                    \
    "       limber-studio --edit [--only-from FOLDER] [PROJECT]\n"
#define ACTION_HANDLER(name)                                                                       \
    static void name(GSimpleAction *action G_GNUC_UNUSED, GVariant *parameter G_GNUC_UNUSED,       \
                     void *application)

/* ---- Opening ---- */

/* All the files that are not movies make one character. */
static void open_files(GtkApplication *application, const char *const *paths,
                       viewer_request request) {
    g_autoptr(GStrvBuilder) others = g_strv_builder_new();
    for (; *paths; paths++) {
        if (lmb_is_movie_path(*paths)) {
            editor_open(application, gtk_application_get_active_window(application), *paths);
        } else {
            g_strv_builder_add(others, *paths);
        }
    }
    g_auto(GStrv) character = request.paths = g_strv_builder_end(others);
    if (character[0]) {
        viewer_open(application, &request);
    }
}

static void open_chosen(void *application, const char *const *paths) {
    g_autofree char *only_from = g_strdup(editor_only_from());
    open_files(application, paths, (viewer_request){.only_from = only_from});
}

ACTION_HANDLER(open_paths) {
    g_autofree const char **paths = g_variant_get_bytestring_array(parameter, NULL);
    open_chosen(application, paths);
}

ACTION_HANDLER(open_dialog) {
    GtkWindow *window = gtk_application_get_active_window(application);
    studio_choose_files(window, &(studio_choice){.kind = STUDIO_CHOOSE_MANY,
                                                 .title = "Open a Character or a Movie",
                                                 .beside = viewer_path(window),
                                                 .chosen = open_chosen,
                                                 .context = application});
}

ACTION_HANDLER(open_mannequin) {
    open_chosen(application, (const char *[]){"mannequin", NULL});
}

ACTION_HANDLER(new_movie) {
    editor_new_movie(application);
}

ACTION_HANDLER(open_example) {
    for (const studio_example *example = studio_examples(); example->name; example++) {
        if (g_str_equal(example->name, g_variant_get_string(parameter, NULL))) {
            editor_open_example(application, gtk_application_get_active_window(application),
                                example->name, example->text);
        }
    }
}

/* A window that shows only the welcome page gives way to a movie's. */
static gboolean close_welcome(void *application) {
    GtkWindow *welcome = NULL;
    bool has_movie = false;
    for (GList *item = gtk_application_get_windows(application); item; item = item->next) {
        welcome = viewer_is_welcome(item->data) ? item->data : welcome;
        has_movie |= !viewer_owns(item->data);
    }
    if (welcome && has_movie) {
        gtk_window_destroy(welcome);
    }
    return G_SOURCE_REMOVE;
}

static void notice_window(GtkApplication *application) {
    g_idle_add_full(G_PRIORITY_DEFAULT, close_welcome, application, NULL); /* once it is built */
}

/* ---- The application ---- */

ACTION_HANDLER(show_about) {
    GtkIconTheme *icons = gtk_icon_theme_get_for_display(gdk_display_get_default());
    const bool has_icon = gtk_icon_theme_has_icon(icons, STUDIO_ID); /* once it is installed */
    g_autofree char *renderer = g_markup_printf_escaped("Drawn by %s.", studio_renderer_name());
    adw_show_about_window(gtk_application_get_active_window(application), "title",
                          "About Limber Studio", "application-name", g_get_application_name(),
                          "application-icon", has_icon ? STUDIO_ID : "", "version", LMB_VERSION,
                          "developer-name", "Rigged characters and their movies", "comments",
                          renderer, NULL);
}

/* A window with unsaved changes asks first, and may stay. */
ACTION_HANDLER(quit) {
    g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(application));
    for (GList *item = windows; item; item = item->next) {
        gtk_window_close(item->data);
    }
}

static const GActionEntry ACTIONS[] = {
    {.name = "open", .activate = open_dialog},
    {.name = "open-files", .activate = open_paths, .parameter_type = "aay"},
    {.name = "open-mannequin", .activate = open_mannequin},
    {.name = "new-movie", .activate = new_movie},
    {.name = "open-example", .activate = open_example, .parameter_type = "s"},
    {.name = "about", .activate = show_about},
    {.name = "quit", .activate = quit},
};

typedef struct command_line {
    viewer_request request;
    bool edits;
} command_line;

/* With no compositor, the room for a popover's shadow and round corners is drawn black. */
static void suit_popovers_to_display(void) {
    if (!gdk_display_is_composited(gdk_display_get_default())) {
        studio_add_style("popover > contents, popover > arrow { box-shadow: none; }"
                         "popover > contents, tooltip.background { border-radius: 0; }");
    }
}

static void start(GtkApplication *application, const command_line *command) {
    const viewer_request *request = &command->request;
    studio_prepare_display();
    suit_popovers_to_display();
    gtk_window_set_default_icon_name(STUDIO_ID);
    adw_style_manager_set_color_scheme(adw_style_manager_get_default(), /* as for any pictures */
                                       ADW_COLOR_SCHEME_PREFER_DARK);
    if (command->edits && request->paths[0]) {
        editor_open(application, NULL, request->paths[0]);
    } else if (command->edits) {
        editor_new_movie(application);
    } else if (request->paths[0]) {
        open_files(application, (const char *const *)request->paths, *request);
    } else {
        viewer_open(application, NULL);
    }
    editor_offer_recovery(application);
}

/* ---- The command line ---- */

static bool read_tolerance(const char *text, float *metres) {
    char *end = NULL;
    const double millimetres = g_ascii_strtod(text, &end);
    *metres = (float)(millimetres / 1000);
    return !*end && millimetres >= 1e-6 && millimetres <= 1e6;
}

/* The request points into `words`. */
static bool read_arguments(char **words, command_line *command) {
    viewer_request *request = &command->request;
    command->edits = words[0] && g_str_equal(words[0], "--edit");
    for (words += command->edits; words[0] && words[0][0] == '-' && !g_str_equal(words[0], "--");
         words += 2) {
        if (words[1] && g_str_equal(words[0], "--map")) {
            request->joint_map_path = words[1];
        } else if (words[1] && g_str_equal(words[0], "--graph")) {
            request->graph_path = words[1];
        } else if (words[1] && g_str_equal(words[0], "--only-from")) {
            request->only_from = words[1];
        } else if (!words[1] || !g_str_equal(words[0], "--tolerance") ||
                   !read_tolerance(words[1], &request->tolerance)) {
            return false;
        }
    }
    request->paths = words + (words[0] && g_str_equal(words[0], "--"));
    return !(command->edits && request->paths[0] && request->paths[1]);
}

int main(int argc, char **argv) {
    command_line command = {0};
    if (!read_arguments(argv + (argc > 0), &command)) {
        const bool is_asked = g_str_equal(argv[1], "--help") || g_str_equal(argv[1], "-h");
        fputs(USAGE, is_asked ? stdout : stderr);
        return is_asked ? 0 : 2;
    }
    editor_confine_to(command.request.only_from);
    lmb_keep_freed_memory();
    g_set_application_name("Limber Studio");
    g_set_prgname(STUDIO_ID); /* by which X11 desktops match windows to the launcher */
    if (!studio_open_display()) {
        fputs("limber-studio: there is no display to open a window on; "
              "`limber render` draws without one\n",
              stderr);
        return 1;
    }
    g_autoptr(AdwApplication) application =
        adw_application_new(STUDIO_ID, G_APPLICATION_NON_UNIQUE);
    g_action_map_add_action_entries(G_ACTION_MAP(application), ACTIONS, G_N_ELEMENTS(ACTIONS),
                                    application);
    g_signal_connect(application, "activate", G_CALLBACK(start), &command);
    g_signal_connect(application, "window-added", G_CALLBACK(notice_window), NULL);
    return g_application_run(G_APPLICATION(application), 0, NULL);
}
