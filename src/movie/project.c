#include "movie/project.h"

#include "base/folder.h"
#include "base/path.h"
#include "base/system.h"

#include <stdlib.h>
#include <string.h>

typedef struct listing {
    lmb_arena *arena;
    const char **names;
    int count;
} listing;

static bool add_name(void *context, const char *name) {
    listing *list = context;
    if (*name == '.') {
        return true;
    }
    const char *copy = lmb_arena_string(list->arena, name, strlen(name));
    return copy && LMB_APPEND(list->arena, list->names, list->count, copy);
}

static int compare_names(const void *a, const void *b) {
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

static bool list_folder(const lmb_reading *reading, listing *list) {
    lmb_error *error = &reading->error->error;
    const char *path = lmb_path_beside(reading->arena, reading->path, ".");
    if (!path || !lmb_check_inside(reading->only_from, path, error) ||
        !lmb_system_list(path, add_name, list)) {
        return false;
    }
    if (list->count == 0) { /* not even the project's own file */
        return lmb_fail(error, LMB_ERROR_FILE, "%s: cannot list its folder", reading->path);
    }
    qsort(list->names, (size_t)list->count, sizeof *list->names, compare_names);
    return true;
}

static bool is_skinned(lmb_movie *movie, const lmb_reading *reading, const char *name) {
    const char *path = lmb_path_beside(reading->arena, reading->path, name);
    lmb_error error;
    const lmb_asset *asset =
        path ? lmb_asset_load(movie->cache, &(lmb_asset_files){&path, 1, NULL, reading->only_from},
                              &error)
             : NULL;
    if (!asset) {
        lmb_movie_warn(movie, "%s", path ? error.message : name);
        return false;
    }
    for (int i = 0; i < lmb_model_describe(asset->model).joint_count; i++) {
        if (lmb_model_joint(asset->model, i).kind == LMB_JOINT_BONE) {
            return true;
        }
    }
    return false;
}

/* Real XML beside a project, such as the movie that it was saved as, is not one of its scripts. */
static bool is_route(lmb_movie *movie, const lmb_reading *reading, const char *name) {
    if (!lmb_path_has_extension(name, ".xml")) {
        return false;
    }
    lmb_movie_error error = {0};
    lmb_reading file = {reading->arena, &error,
                        .path = lmb_path_beside(reading->arena, reading->path, name),
                        .only_from = reading->only_from};
    if (!file.path || !lmb_read_text(&file, (lmb_bytes){0})) {
        lmb_movie_warn(movie, "%s", error.error.message);
        return false;
    }
    return !lmb_is_markup(file.text);
}

static void write_attribute(lmb_buffer *script, const char *name, const char *value,
                            size_t length) {
    lmb_buffer_format(script, " %s=\"", name);
    for (size_t i = 0; i < length; i++) {
        if (strchr("&<>\"\t\r\n", value[i])) {
            lmb_buffer_format(script, "&#%d;", value[i]);
        } else {
            lmb_buffer_append(script, value + i, 1);
        }
    }
    lmb_buffer_text(script, "\"");
}

/* `route` may be NULL. */
static void write_role(lmb_buffer *script, const char *model, const char *route) {
    lmb_buffer_text(script, "  <role");
    if (route) {
        write_attribute(script, "name", route, (size_t)(lmb_path_extension(route) - route));
        write_attribute(script, "route", route, strlen(route));
    }
    write_attribute(script, "model", model, strlen(model));
    lmb_buffer_text(script, "/>\n");
}

static bool write_script(lmb_movie *movie, lmb_reading *reading, listing files, const char *model) {
    lmb_buffer script = {0};
    int role_count = 0;
    lmb_buffer_text(&script, "<movie>\n");
    for (int i = 0; i < files.count; i++) {
        if (is_route(movie, reading, files.names[i])) {
            write_role(&script, model, files.names[i]);
            role_count++;
        }
    }
    if (role_count == 0) {
        write_role(&script, model, NULL);
    }
    lmb_buffer_text(&script, "</movie>\n");
    const bool written = script.failed ? lmb_fail(&reading->error->error, LMB_ERROR_MEMORY,
                                                  "%s: out of memory", reading->path)
                                       : lmb_read_text(reading, lmb_buffer_bytes(&script));
    lmb_buffer_release(&script);
    return written && lmb_reading_ok(reading);
}

bool lmb_read_project(lmb_movie *movie, lmb_reading *reading) {
    listing files = {.arena = reading->arena};
    listing unplaced = files;
    const char *model = NULL;
    if (!lmb_read_text(reading, (lmb_bytes){0}) || !list_folder(reading, &files)) {
        return false;
    }
    for (int i = 0; i < files.count; i++) {
        const char *name = files.names[i];
        const bool is_m3d = lmb_path_has_extension(name, ".m3d");
        if (is_m3d && !model && is_skinned(movie, reading, name)) {
            model = name;
        } else if (is_m3d || lmb_path_has_extension(name, ".obj")) {
            add_name(&unplaced, name);
        }
    }
    movie->info.unplaced = unplaced.names;
    movie->info.unplaced_count = unplaced.count;
    if (!model) {
        return lmb_fail(&reading->error->error, LMB_ERROR_DAMAGED,
                        "%s: its folder has no skinned .m3d model to play its scripts%s%s",
                        reading->path, movie->warnings ? ": " : "",
                        movie->warnings ? movie->warnings[0] : "");
    }
    return write_script(movie, reading, files, model);
}
