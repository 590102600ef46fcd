/* A copy is a line of "titled" or "untitled" and the script's escaped path, and then the text. It
 * is replaced whole each time, so the lock is on a file beside it. */
#define _DEFAULT_SOURCE

#include "recovery.h"

#include <fcntl.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

#define LOCK_ENDING ".lock"

char *editor_recovery_folder(void) {
    return g_build_filename(g_get_user_state_dir(), "limber", "unsaved", NULL);
}

static editor_autosave *lock_copy(const char *file) {
    g_autofree char *lock_path = g_strconcat(file, LOCK_ENDING, NULL);
    const int lock = open(lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (lock < 0) {
        return NULL;
    }
    if (flock(lock, LOCK_EX | LOCK_NB) != 0) {
        close(lock);
        return NULL;
    }
    editor_autosave *copy = g_new(editor_autosave, 1);
    *copy = (editor_autosave){.file = g_strdup(file), .lock = lock};
    return copy;
}

editor_autosave *editor_autosave_create(const char *folder) {
    g_autofree char *name = g_uuid_string_random();
    g_autofree char *file = g_strconcat(folder, "/", name, ".txt", NULL);
    return g_mkdir_with_parents(folder, 0700) == 0 ? lock_copy(file) : NULL;
}

bool editor_autosave_write(const editor_autosave *copy, const char *script_path, bool is_untitled,
                           const char *text) {
    g_autofree char *escaped = g_uri_escape_string(script_path, "/", FALSE);
    g_autofree char *content =
        g_strconcat(is_untitled ? "untitled " : "titled ", escaped, "\n", text, NULL);
    return g_file_set_contents_full(copy->file, content, -1, G_FILE_SET_CONTENTS_CONSISTENT, 0600,
                                    NULL);
}

void editor_autosave_release(editor_autosave *copy) {
    if (copy) {
        close(copy->lock);
        g_free(copy->file);
        g_free(copy->script_path);
        g_free(copy->text);
        g_free(copy);
    }
}

void editor_autosave_discard(editor_autosave *copy) {
    if (copy) {
        g_autofree char *lock_path = g_strconcat(copy->file, LOCK_ENDING, NULL);
        g_remove(copy->file);
        g_remove(lock_path);
        editor_autosave_release(copy);
    }
}

static bool read_copy(editor_autosave *copy) {
    g_autofree char *content = NULL;
    gsize length = 0;
    if (!g_file_get_contents(copy->file, &content, &length, NULL) ||
        !g_utf8_validate_len(content, length, NULL)) {
        return false;
    }
    const char *path = strchr(content, '/');
    const char *text = strchr(content, '\n');
    if (!path || !text || text < path) {
        return false;
    }
    copy->is_untitled = g_str_has_prefix(content, "untitled ");
    copy->script_path = g_uri_unescape_segment(path, text, NULL);
    copy->text = g_strdup(text + 1);
    return copy->script_path != NULL;
}

static void release_item(void *copy) {
    editor_autosave_release(copy);
}

GPtrArray *editor_claim_autosaves(const char *folder) {
    GPtrArray *copies = g_ptr_array_new_with_free_func(release_item);
    g_autoptr(GDir) listing = g_dir_open(folder, 0, NULL);
    for (const char *name = listing ? g_dir_read_name(listing) : NULL; name;
         name = g_dir_read_name(listing)) {
        g_autofree char *file = g_build_filename(folder, name, NULL);
        editor_autosave *copy = g_str_has_suffix(name, ".txt") ? lock_copy(file) : NULL;
        if (copy && read_copy(copy)) {
            g_ptr_array_add(copies, copy);
        } else {
            editor_autosave_release(copy);
        }
    }
    return copies;
}
