/* A project is a folder: the scripts, models and sounds in it, and in the folders just below. */
#ifndef LMB_EDITOR_PROJECT_H
#define LMB_EDITOR_PROJECT_H

#include <glib.h>
#include <stdbool.h>

typedef enum editor_file_kind {
    EDITOR_OTHER_FILE,
    EDITOR_MOVIE_FILE,
    EDITOR_ROUTE_FILE,
    EDITOR_MODEL_FILE,
    EDITOR_SOUND_FILE
} editor_file_kind;

typedef struct editor_project_file {
    editor_file_kind kind;
    char *name; /* relative to the folder */
} editor_project_file;

/* By its first element, or for a route of ModelEditor's by its first word. */
editor_file_kind editor_kind_of_text(const char *text);

/* By its extension. A model may be a file of clips alone. */
bool editor_is_model_path(const char *path);
bool editor_is_sound_path(const char *path);

/* An array of editor_project_file: each folder's files by name, and then those of its folders. The
 * search is bounded, since a script may be saved in a home folder. */
GArray *editor_list_project(const char *folder);

/* The path of the folder's first movie, or else of its first .meproj; or NULL. Free it with
 * g_free(). */
char *editor_main_file(const char *folder);

/* Where the movie of a .meproj is saved: beside it, under its name with .xml, and with a number if
 * something that is not a movie has that name. Free it with g_free(). */
char *editor_movie_path_for(const char *project_path);

#endif
