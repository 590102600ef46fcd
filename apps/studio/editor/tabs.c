/* The open scripts, and the bar under them that tells of a mistake. */
#include "window.h"

editor_script *tabs_front(const editor *self) {
    AdwTabPage *page = self->tabs ? adw_tab_view_get_selected_page(self->tabs) : NULL;
    return page ? g_object_get_data(G_OBJECT(adw_tab_page_get_child(page)), "script") : NULL;
}

editor_script *tabs_find(const editor *self, const char *path) {
    for (guint i = 0; i < self->scripts->len; i++) {
        editor_script *script = self->scripts->pdata[i];
        if (script->home != EDITOR_UNTITLED && g_str_equal(script->path, path)) {
            return script;
        }
    }
    return NULL;
}

void tabs_adopt_style(editor_script *script, editor_file_style style) {
    script->style = style;
    if (style.was_converted) {
        g_autofree char *title = script_title(script);
        studio_notify(script->owner->window, "“%s” will be saved as UTF-8", title);
    }
}

editor_script *tabs_open(editor *self, const char *path) {
    editor_script *script = tabs_find(self, path);
    if (script) {
        adw_tab_view_set_selected_page(self->tabs, script->page);
        return script;
    }
    lmb_error error;
    editor_file_style style;
    g_autofree char *text = editor_read_script(path, &style, &error);
    if (!text) {
        studio_report(self->window, "Could Not Open", error.message);
        return NULL;
    }
    script = script_new(self, path, EDITOR_ON_DISK, text);
    tabs_adopt_style(script, style);
    loading_start(self, false); /* a mistake in it can now be marked */
    return script;
}

/* The picture shows the movie whose tab was last at the front. */
static void follow_front(editor *self) {
    editor_script *front = self->is_closed ? NULL : tabs_front(self);
    if (front && !front->is_route && front != self->movie_script) {
        pointer_end_drag(self);
        self->movie_script = front;
        stage_show_take(self, NULL);
        loading_start(self, false);
    }
    window_refresh(self);
}

/* ---- Mistakes ---- */

typedef struct mistake {
    char *path, *cause;
    lmb_text_place place;
} mistake;

/* A message starts with the file, the line and the column, if it has them. */
static mistake take_apart(const editor_take *take) {
    const char *message = take->error.error.message;
    g_autoptr(GRegex) form = g_regex_new("^(.*?):(\\d+):(\\d+): (.*)$", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(form, message, 0, &match)) {
        return (mistake){g_strdup(take->path), g_strdup(message), take->error.place};
    }
    g_auto(GStrv) parts = g_match_info_fetch_all(match);
    return (mistake){
        g_canonicalize_filename(parts[1], NULL),
        g_strdup(parts[4]),
        {(int)g_ascii_strtoll(parts[2], NULL, 10), (int)g_ascii_strtoll(parts[3], NULL, 10)}};
}

static void mark_mistake(editor *self, const editor_take *take) {
    const mistake found = take_apart(take);
    const bool is_in_movie = g_str_equal(found.path, take->path);
    editor_script *route = is_in_movie ? NULL : tabs_find(self, found.path);
    g_autofree char *file = g_filename_display_basename(found.path);
    g_autofree char *text =
        is_in_movie ? g_strdup_printf("Line %d: %s", MAX(found.place.line, 1), found.cause)
                    : g_strdup_printf("%s, line %d: %s", file, found.place.line, found.cause);
    gtk_label_set_text(GTK_LABEL(self->mistake_label), text);
    script_mark(self->movie_script, &take->error.place);
    if (route && route != self->movie_script) {
        script_mark(route, &found.place);
    }
    g_free(found.path);
    g_free(found.cause);
}

void tabs_show_mistake(editor *self, const editor_take *take) {
    for (guint i = 0; i < self->scripts->len; i++) {
        script_mark(self->scripts->pdata[i], NULL);
    }
    if (take) {
        mark_mistake(self, take);
    }
    self->has_mistake = take != NULL;
    gtk_widget_set_visible(self->mistake_bar, self->has_mistake);
}

static GtkWidget *mistake_bar(editor *self) {
    self->mistake_label = g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "wrap-mode",
                                       PANGO_WRAP_WORD_CHAR, "xalign", 0.0, "hexpand", TRUE, NULL);
    GtkWidget *bar = g_object_new(GTK_TYPE_BOX, "spacing", 9, "visible", FALSE, NULL);
    gtk_widget_add_css_class(bar, "mistake");
    studio_append(bar, gtk_image_new_from_icon_name("dialog-error-symbolic"));
    studio_append(bar, self->mistake_label);
    studio_append(bar, studio_button("go-jump-symbolic", "Go to the Mistake", "win.find-mistake"));
    self->mistake_bar = bar;
    return bar;
}

GtkWidget *tabs_new(editor *self) {
    self->tabs = g_object_new(ADW_TYPE_TAB_VIEW, "vexpand", TRUE, NULL);
    /* The text needs these keys more than the tabs do. */
    adw_tab_view_remove_shortcuts(self->tabs, ADW_TAB_VIEW_SHORTCUT_CONTROL_HOME |
                                                  ADW_TAB_VIEW_SHORTCUT_CONTROL_END |
                                                  ADW_TAB_VIEW_SHORTCUT_CONTROL_SHIFT_HOME |
                                                  ADW_TAB_VIEW_SHORTCUT_CONTROL_SHIFT_END);
    g_signal_connect_swapped(self->tabs, "notify::selected-page", G_CALLBACK(follow_front), self);
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL,
                                  "width-request", 240, "hexpand", FALSE, NULL);
    studio_append(box, g_object_new(ADW_TYPE_TAB_BAR, "view", self->tabs, "autohide", FALSE, NULL));
    studio_append(box, GTK_WIDGET(self->tabs));
    studio_append(box, mistake_bar(self));
    return box;
}
