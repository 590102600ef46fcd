#define _XOPEN_SOURCE 700

#include "disk.h"

#include "common/choose.h"
#include "folder.h"
#include "loading.h"
#include "logic/paths.h"
#include "window.h"

#include <stdlib.h>

enum {
    AUTOSAVE_MILLISECONDS = 1000 /* the most that a crash can lose */
};

/* ---- The copy for recovery ---- */

void disk_autosave(editor_script *script) {
    g_clear_handle_id(&script->autosave_timer, g_source_remove);
    if (!script_is_changed(script)) {
        g_clear_pointer(&script->autosave, editor_autosave_discard);
        return;
    }
    g_autofree char *folder = editor_recovery_folder();
    script->autosave = script->autosave ? script->autosave : editor_autosave_create(folder);
    const bool is_kept =
        script->autosave && editor_autosave_write(script->autosave, script->path,
                                                  script->home == EDITOR_UNTITLED, script->text);
    if (!is_kept && !script->cannot_autosave) {
        studio_notify(script->owner->window, "Cannot keep a copy for recovery in %s", folder);
    }
    script->cannot_autosave = !is_kept;
}

static gboolean autosave_now(void *data) {
    editor_script *script = data;
    script->autosave_timer = 0;
    disk_autosave(script);
    return G_SOURCE_REMOVE;
}

void disk_autosave_soon(editor_script *script) {
    if (!script->autosave_timer) {
        script->autosave_timer = g_timeout_add(AUTOSAVE_MILLISECONDS, autosave_now, script);
    }
}

/* ---- Changes from outside ---- */

static void set_baseline(editor_script *script, const char *text) {
    char *copy = g_strdup(text);
    g_free(script->baseline);
    script->baseline = copy;
    script->home = EDITOR_ON_DISK;
    script->has_lost_file = false;
    gtk_info_bar_set_revealed(GTK_INFO_BAR(script->outside_bar), FALSE);
    disk_autosave(script);
    window_refresh(script->owner);
}

/* The file's text if it is not what was last read or saved; otherwise NULL. */
static char *read_if_changed(const editor_script *script, editor_file_style *style) {
    g_autofree char *text =
        script->home == EDITOR_UNTITLED ? NULL : editor_read_script(script->path, style, NULL);
    return text && !g_str_equal(text, script->baseline) ? g_steal_pointer(&text) : NULL;
}

static void answer_outside(editor_script *script, int response) {
    editor_file_style style;
    g_autofree char *text = read_if_changed(script, &style);
    if (text && response == GTK_RESPONSE_ACCEPT) {
        script->style = style;
        script_set_text(script, text);
    }
    set_baseline(script, text ? text : script->baseline);
}

bool disk_is_gone(const editor_script *script) {
    return script->home == EDITOR_ON_DISK && !g_file_test(script->path, G_FILE_TEST_EXISTS);
}

static void tell_if_gone(editor_script *script) {
    const bool is_gone = disk_is_gone(script);
    if (is_gone && !script->has_lost_file) {
        g_autofree char *title = script_title(script);
        studio_notify(script->owner->window, "“%s” is no longer on disk. Save to keep it", title);
    }
    script->has_lost_file = is_gone;
}

void disk_check(editor_script *script) {
    tell_if_gone(script);
    editor_file_style style;
    g_autofree char *text = read_if_changed(script, &style);
    if (!text) {
        gtk_info_bar_set_revealed(GTK_INFO_BAR(script->outside_bar), FALSE);
    } else if (g_str_equal(text, script->text)) {
        set_baseline(script, text);
    } else if (script_is_changed(script)) {
        gtk_info_bar_set_revealed(GTK_INFO_BAR(script->outside_bar), TRUE);
        window_show_scripts(script->owner, true);
    } else {
        g_autofree char *title = script_title(script);
        answer_outside(script, GTK_RESPONSE_ACCEPT);
        studio_notify(script->owner->window, "“%s” changed on disk, and was read again", title);
    }
    window_refresh(script->owner);
}

static void notice(void *script) {
    disk_check(script);
}

void disk_watch(editor_script *script) {
    g_clear_pointer(&script->watch, studio_watch_free);
    if (script->home != EDITOR_UNTITLED) {
        char *behind_links = realpath(script->path, NULL);
        script->watch =
            studio_watch_new((const char *[]){script->path, behind_links, NULL}, notice, script);
        free(behind_links);
    }
}

GtkWidget *disk_outside_bar(editor_script *script) {
    GtkInfoBar *bar = g_object_new(GTK_TYPE_INFO_BAR, "message-type", GTK_MESSAGE_WARNING,
                                   "revealed", FALSE, NULL);
    gtk_info_bar_add_child(bar,
                           g_object_new(GTK_TYPE_LABEL, "label", "The file has changed on disk",
                                        "wrap", TRUE, "xalign", 0.0, NULL));
    gtk_info_bar_add_buttons(bar, "_Reload", GTK_RESPONSE_ACCEPT, "_Keep Mine", GTK_RESPONSE_REJECT,
                             NULL);
    g_signal_connect_swapped(bar, "response", G_CALLBACK(answer_outside), script);
    script->outside_bar = GTK_WIDGET(bar);
    return script->outside_bar;
}

/* ---- Saving ---- */

static bool write_text(const editor_script *script, const char *path, const char *text) {
    lmb_error error;
    const bool is_written = editor_write_script(path, text, script->style, &error);
    if (!is_written) {
        studio_report(script->owner->window, "Could Not Save", error.message);
    }
    return is_written;
}

static void finish_saving(editor_script *script) {
    set_baseline(script, script->text);
    folder_read(script->owner);
    if (script->after_saving) {
        script->after_saving(script);
    }
}

static void save_in_place(editor_script *script) {
    if (write_text(script, script->path, script->text)) {
        finish_saving(script);
    }
}

static void ask_to_overwrite(editor_script *script) {
    g_autofree char *title = script_title(script);
    g_autofree char *text = g_strdup_printf(
        "“%s” has been changed by another program. Saving replaces those changes.", title);
    AdwMessageDialog *dialog = studio_dialog_new(script->owner->window, "Replace the File?", text);
    adw_message_dialog_add_responses(dialog, "cancel", "_Cancel", "replace", "_Replace", NULL);
    adw_message_dialog_set_response_appearance(dialog, "replace", ADW_RESPONSE_DESTRUCTIVE);
    adw_message_dialog_set_default_response(dialog, "cancel");
    g_signal_connect_swapped(dialog, "response::replace", G_CALLBACK(save_in_place), script);
    gtk_window_present(GTK_WINDOW(dialog));
}

/* A file that can no longer be read as text has been changed too. */
static bool would_lose_outside_change(const editor_script *script) {
    editor_file_style style;
    g_autofree char *text = editor_read_script(script->path, &style, NULL);
    return text ? !g_str_equal(text, script->baseline) && !g_str_equal(text, script->text)
                : g_file_test(script->path, G_FILE_TEST_IS_REGULAR);
}

void disk_save(editor_script *script, editor_script_fn *then) {
    script->after_saving = then;
    if (script->home == EDITOR_UNTITLED) {
        disk_save_as(script, then);
    } else if (would_lose_outside_change(script)) {
        ask_to_overwrite(script);
    } else {
        save_in_place(script);
    }
}

static void move_to(editor_script *script, const char *path) {
    editor *owner = script->owner;
    g_free(script->path);
    script->path = g_strdup(path);
    script->home = EDITOR_ON_DISK;
    disk_watch(script);
    if (script == owner->movie_script) {
        g_free(owner->folder);
        owner->folder = g_path_get_dirname(path);
    }
    loading_start(owner, false);
}

static void save_at(void *context, const char *const *paths) {
    editor_script *script = context;
    const editor_script *holder = window_find_script(script->owner, paths[0]);
    if (holder && holder != script) {
        studio_report(script->owner->window, "Could Not Save",
                      "That file is open in another tab. Close it first.");
        return;
    }
    g_auto(editor_patch) patch = editor_patch_begin((lmb_text){script->text, strlen(script->text)});
    if (!script->is_route) {
        editor_rebase_paths(&patch, script->path, paths[0], script->home == EDITOR_UNTITLED);
    }
    g_autofree char *text = editor_patch_result(&patch);
    if (!write_text(script, paths[0], text)) {
        return;
    }
    if (patch.refusal || patch.splices->len > 0) {
        studio_notify(script->owner->window, "%s",
                      patch.refusal ? patch.refusal : "Paths were changed to suit the new folder");
    }
    move_to(script, paths[0]);
    script_set_text(script, text);
    finish_saving(script);
}

void disk_save_as(editor_script *script, editor_script_fn *then) {
    script->after_saving = then;
    const studio_choice choice = {
        STUDIO_CHOOSE_TO_SAVE, "Save As", script->path, "Scripts", "xml", save_at, script};
    studio_choose_files(script->owner->window, &choice);
}
