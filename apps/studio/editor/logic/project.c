#include "project.h"

#include "base/path.h"
#include "confine.h"
#include "limber/import.h"
#include "movie/movie.h"
#include "script_file.h"

#include <string.h>

enum {
    MOST_DEPTH = 2, /* of folders below the project's own */
    MOST_ENTRIES = 5000,
    MOST_FILES = 300
};

static const char SPACES[] = " \t\r\n";

static bool starts_with_word(const char *text, const char *word) {
    return g_ascii_strncasecmp(text, word, strlen(word)) == 0 &&
           strchr(" \t\r\n/>", text[strlen(word)]);
}

editor_file_kind editor_kind_of_text(const char *text) {
    static const char *const routes[] = {"<route", "forward", "back", "left", "right", "end"};
    const char *at = text + strspn(text, SPACES);
    while (g_str_has_prefix(at, "<?") || g_str_has_prefix(at, "<!")) {
        const char *ending = g_str_has_prefix(at, "<!--") ? "-->" : ">";
        at = strstr(at, ending);
        if (!at) {
            return EDITOR_OTHER_FILE;
        }
        at += strlen(ending);
        at += strspn(at, SPACES);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(routes); i++) {
        if (starts_with_word(at, routes[i])) {
            return EDITOR_ROUTE_FILE;
        }
    }
    return starts_with_word(at, "<movie") ? EDITOR_MOVIE_FILE : EDITOR_OTHER_FILE;
}

bool editor_is_model_path(const char *path) {
    const bool is_ogre_mesh = lmb_path_has_extension(path, ".xml") && !lmb_is_movie_path(path);
    return lmb_is_model_path(path) || is_ogre_mesh;
}

bool editor_is_sound_path(const char *path) {
    static const char *const sounds[] = {".wav",  ".ogg", ".oga", ".opus", ".mp3",
                                         ".flac", ".m4a", ".aac", ".aiff"};
    bool is_sound = false;
    for (size_t i = 0; i < G_N_ELEMENTS(sounds); i++) {
        is_sound |= lmb_path_has_extension(path, sounds[i]);
    }
    return is_sound;
}

/* A model or a sound is known by its extension, and a script by its text. */
static editor_file_kind kind_of_file(const char *path) {
    if (editor_is_model_path(path)) {
        return EDITOR_MODEL_FILE;
    }
    if (editor_is_sound_path(path)) {
        return EDITOR_SOUND_FILE;
    }
    if (!lmb_path_has_extension(path, ".xml")) {
        return EDITOR_OTHER_FILE;
    }
    editor_file_style style;
    g_autofree char *text = editor_read_script(path, &style, NULL);
    return text ? editor_kind_of_text(text) : EDITOR_OTHER_FILE;
}

static int compare_names(const void *a, const void *b) {
    const int order = g_ascii_strcasecmp(*(char *const *)a, *(char *const *)b);
    return order != 0 ? order : strcmp(*(char *const *)a, *(char *const *)b);
}

static GPtrArray *names_in(const char *folder, const char *inner, int *entries_left) {
    GPtrArray *names = g_ptr_array_new_with_free_func(g_free);
    g_autofree char *path = g_build_filename(folder, inner, NULL);
    g_autoptr(GDir) listing = editor_may_open(path, NULL) ? g_dir_open(path, 0, NULL) : NULL;
    for (const char *name = listing ? g_dir_read_name(listing) : NULL; name && *entries_left > 0;
         name = g_dir_read_name(listing), --*entries_left) {
        if (name[0] != '.') {
            g_ptr_array_add(names, g_build_filename(inner, name, NULL));
        }
    }
    g_ptr_array_sort(names, compare_names);
    return names;
}

static int depth_of(const char *name) {
    int depth = 1;
    for (; *name; name++) {
        depth += *name == '/';
    }
    return depth;
}

static void clear_file(void *file) {
    g_free(((editor_project_file *)file)->name);
}

GArray *editor_list_project(const char *folder) {
    GArray *files = g_array_new(FALSE, FALSE, sizeof(editor_project_file));
    g_array_set_clear_func(files, clear_file);
    g_autoptr(GPtrArray) folders = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(folders, g_strdup(""));
    int entries_left = MOST_ENTRIES;
    for (guint next = 0; next < folders->len && entries_left > 0; next++) {
        g_autoptr(GPtrArray) names = names_in(folder, folders->pdata[next], &entries_left);
        for (guint i = 0; i < names->len && files->len < MOST_FILES; i++) {
            const char *name = names->pdata[i];
            g_autofree char *path = g_build_filename(folder, name, NULL);
            const bool is_folder = g_file_test(path, G_FILE_TEST_IS_DIR);
            const editor_file_kind kind = is_folder ? EDITOR_OTHER_FILE : kind_of_file(path);
            if (is_folder && depth_of(name) <= MOST_DEPTH) {
                g_ptr_array_add(folders, g_strdup(name));
            } else if (kind != EDITOR_OTHER_FILE) {
                const editor_project_file file = {kind, g_strdup(name)};
                g_array_append_val(files, file);
            }
        }
    }
    return files;
}

char *editor_main_file(const char *folder) {
    int entries_left = MOST_ENTRIES;
    g_autoptr(GPtrArray) names = names_in(folder, "", &entries_left);
    g_autofree char *project = NULL;
    for (guint i = 0; i < names->len; i++) {
        g_autofree char *path = g_build_filename(folder, names->pdata[i], NULL);
        if (kind_of_file(path) == EDITOR_MOVIE_FILE) {
            return g_steal_pointer(&path);
        }
        if (!project && lmb_path_has_extension(path, ".meproj")) {
            project = g_steal_pointer(&path);
        }
    }
    return g_steal_pointer(&project);
}

char *editor_movie_path_for(const char *project_path) {
    g_autofree char *stem =
        g_strndup(project_path, (size_t)(lmb_path_extension(project_path) - project_path));
    char *path = g_strconcat(stem, ".xml", NULL);
    for (int number = 2;
         g_file_test(path, G_FILE_TEST_EXISTS) && kind_of_file(path) != EDITOR_MOVIE_FILE;
         number++) {
        g_free(path);
        path = g_strdup_printf("%s-%d.xml", stem, number);
    }
    return path;
}
