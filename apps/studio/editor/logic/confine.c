#include "confine.h"

#include "base/folder.h"

#include <glib.h>

static char *only_from;

void editor_confine_to(const char *folder) {
    g_autofree char *current = g_get_current_dir();
    g_free(only_from);
    /* Not made canonical, which would take a ".." after a link the wrong way. */
    only_from = folder && !g_path_is_absolute(folder) ? g_build_filename(current, folder, NULL)
                                                      : g_strdup(folder);
}

const char *editor_only_from(void) {
    return only_from;
}

bool editor_may_open(const char *path, lmb_error *error) {
    return lmb_check_inside(only_from, path, error);
}
