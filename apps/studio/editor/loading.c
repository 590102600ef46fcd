#include "loading.h"

#include "logic/follow.h"
#include "mistakes.h"
#include "stage.h"

enum {
    TYPING_MILLISECONDS = 200,
    SPINNER_MILLISECONDS = 300 /* a quicker load would only make it flicker */
};

typedef struct editor_trial {
    editor_command *command;
    editor_take *base; /* whose text the patch is of */
    editor_patch patch;
} editor_trial;

static editor_take *take_of(const editor *self, const char *text, editor_cache *cache) {
    editor_take *take = editor_take_new(self->movie_script->path, text, cache);
    for (guint i = 0; i < self->scripts->len; i++) {
        const editor_script *script = self->scripts->pdata[i];
        if (script->is_route) {
            g_hash_table_insert(take->routes, g_strdup(script->path), g_strdup(script->text));
        }
    }
    return take;
}

editor_take *loading_new_take(const editor *self, editor_cache *cache) {
    return take_of(self, self->movie_script->text, cache);
}

/* ---- Takes ---- */

static void notice_files(void *self) {
    loading_start_afresh(self);
}

/* Those of a take that failed count too: it may have failed for want of one. */
static void watch_files(editor *self, const editor_take *take) {
    const char *const *files = (const char *const *)take->files;
    if ((!take->movie && !files[0]) ||
        (self->files && g_strv_equal((const char *const *)self->files, files))) {
        return;
    }
    g_strfreev(self->files);
    studio_watch_free(self->files_watch);
    self->files = g_strdupv(take->files);
    self->files_watch = studio_watch_new(files, notice_files, self);
}

static void stop_spinner(editor *self) {
    g_clear_handle_id(&self->spinner_timer, g_source_remove);
    gtk_spinner_stop(GTK_SPINNER(self->spinner));
}

static void start_spinner(void *context) {
    editor *self = context;
    self->spinner_timer = 0;
    gtk_spinner_start(GTK_SPINNER(self->spinner));
}

static void finish(void *context, editor_take *take);

static void load(editor *self, const char *text) {
    self->is_loading = true;
    self->spinner_timer = g_timeout_add_once(SPINNER_MILLISECONDS, start_spinner, self);
    g_object_ref(self->window);
    editor_take *take = take_of(self, text, self->cache);
    editor_take_load_aside(take, finish, self);
    editor_take_release(take);
}

/* The old one goes with the last take that holds it. */
static void renew_cache(editor *self) {
    editor_cache_release(self->cache);
    self->cache = editor_cache_new();
}

static void show(editor *self, editor_take *take) {
    if (take->has_stale_cache && take->cache == self->cache) {
        renew_cache(self);
    }
    watch_files(self, take);
    if (take->movie) {
        stage_show_take(self, take);
    }
    if (take->movie || !editor_is_loading(self)) {
        mistakes_show(self, take->movie ? NULL : take);
    }
}

/* ---- Edits ---- */

static void free_command(void *data) {
    editor_command *command = data;
    if (command) {
        editor_take_release(command->take);
        g_free(command->text);
        g_free(command->name);
        g_strfreev(command->files);
        g_free(command);
    }
}

static void free_trial(editor_trial *trial) {
    free_command(trial->command);
    editor_patch_clear(&trial->patch);
    editor_take_release(trial->base);
    g_free(trial);
}

/* The command as it reads in the take that is shown. False if its element has gone. */
static bool bring_up_to_date(const editor *self, editor_command *command) {
    if (command->element && command->take != self->take) {
        command->element =
            editor_follow_element(command->take->movie, command->element, self->take->movie);
        const editor_block *block = editor_find_block(
            self->take->lanes, command->element,
            (command->block.start_seconds + command->block.end_seconds) / 2, NULL);
        command->block = block ? *block : (editor_block){0};
        return command->element != NULL;
    }
    return true;
}

static void run_command(editor *self, editor_command *command) {
    editor_trial *trial = g_new(editor_trial, 1);
    *trial = (editor_trial){command, editor_take_hold(self->take),
                            editor_edit_begin(self->take->movie, self->movie_script->text)};
    editor_command current = *command;
    if (bring_up_to_date(self, &current)) {
        command->run(self, &trial->patch, &current);
        self->scene_seconds = -1; /* it may have taken another scene of the movie */
    }
    if (trial->patch.refusal) {
        studio_notify(self->window, "%s", trial->patch.refusal);
    }
    if (trial->patch.splices->len == 0) {
        free_trial(trial);
        window_refresh(self);
        return;
    }
    g_autofree char *text = editor_patch_result(&trial->patch);
    self->trial = trial;
    load(self, text);
}

static void run_commands(editor *self) {
    while (!self->is_closed && !editor_is_loading(self) && !g_queue_is_empty(&self->commands)) {
        editor_command *command = g_queue_pop_head(&self->commands);
        if (command->run && self->take && !self->has_mistake) {
            run_command(self, command);
            continue;
        }
        if (command->run) {
            studio_notify(self->window, "Mend the mistake in the script first");
        } else {
            command->then(self, command);
        }
        free_command(command);
    }
}

static void accept(editor *self, const editor_trial *trial, editor_take *take) {
    /* To the front, where Undo will find it. */
    adw_tab_view_set_selected_page(self->tabs, self->movie_script->page);
    script_apply(self->movie_script, &trial->patch);
    g_clear_handle_id(&self->load_timer, g_source_remove); /* this take is of that very text */
    self->is_load_due |= take->cache != self->cache;
    show(self, take);
    const size_t focus = editor_patch_focus_offset(&trial->patch);
    if (focus > 0) {
        stage_choose_element(self, editor_element_at(take->movie, focus));
    }
    if (trial->patch.remark) {
        studio_notify(self->window, "%s", trial->patch.remark);
    }
    if (trial->command->then) {
        trial->command->then(self, trial->command);
    }
}

static void end_trial(editor *self, editor_take *take) {
    editor_trial *trial = g_steal_pointer(&self->trial);
    if (trial->base == self->take && !g_str_equal(trial->base->text, self->movie_script->text)) {
        g_queue_push_head(&self->commands, g_steal_pointer(&trial->command)); /* it was typed in */
    } else if (trial->base == self->take && take->movie) {
        accept(self, trial, take);
    } else if (!take->movie) {
        g_autofree char *cause = mistakes_cause(take);
        studio_notify(self->window, "Not changed: %s", cause);
    }
    free_trial(trial);
}

static editor_command *keep(const editor *self, editor_command command) {
    command.take = command.take ? command.take : self->take;
    if (command.take) {
        editor_take_hold(command.take);
    }
    return g_memdup2(&command, sizeof command);
}

void loading_edit(editor *self, editor_command command) {
    stage_end_drag(self);
    g_queue_push_tail(&self->commands, keep(self, command));
    run_commands(self);
}

void loading_edit_next(editor *self, editor_command command) {
    g_queue_push_head(&self->commands, keep(self, command));
}

void loading_after_edits(editor *self, void (*then)(editor *self, const editor_command *command),
                         int number) {
    const editor_command command = {.then = then, .number = number};
    if (self->trial || !g_queue_is_empty(&self->commands)) {
        loading_edit(self, command);
    } else {
        then(self, &command);
    }
}

/* ---- Keeping up ---- */

static void finish(void *context, editor_take *take) {
    editor *self = context;
    g_autoptr(GtkWindow) held = self->window;
    self->is_loading = false;
    if (!held || self->is_closed) {
        return;
    }
    stop_spinner(self);
    if (self->trial) {
        end_trial(self, take);
    } else if (g_str_equal(take->path, self->movie_script->path)) {
        show(self, take);
    }
    if (self->is_load_due) {
        loading_start(self, false);
    }
    run_commands(self);
    window_refresh(self);
}

static void begin(void *context) {
    editor *self = context;
    self->load_timer = 0;
    self->is_load_due = self->is_loading;
    if (!self->is_loading) {
        load(self, self->movie_script->text);
    }
}

/* Even at once is by way of the main loop, so that what is done together is loaded together. */
void loading_start(editor *self, bool is_typed) {
    g_clear_handle_id(&self->load_timer, g_source_remove);
    self->load_timer = g_timeout_add_once(is_typed ? TYPING_MILLISECONDS : 0, begin, self);
}

/* A new cache lets go of models that are out of date, and sees their textures change as well. */
void loading_start_afresh(editor *self) {
    renew_cache(self);
    loading_start(self, false);
}

void loading_stop(editor *self) {
    stop_spinner(self);
    g_clear_handle_id(&self->load_timer, g_source_remove);
    g_queue_clear_full(&self->commands, free_command);
    g_clear_pointer(&self->trial, free_trial);
    g_clear_pointer(&self->files_watch, studio_watch_free);
    g_clear_pointer(&self->files, g_strfreev);
    g_clear_pointer(&self->cache, editor_cache_release);
}
