#include "mistakes.h"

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

char *mistakes_cause(const editor_take *take) {
    const mistake found = take_apart(take);
    g_free(found.path);
    return found.cause;
}

static void mark_mistake(editor *self, const editor_take *take) {
    const mistake found = take_apart(take);
    const bool is_in_movie = g_str_equal(found.path, take->path);
    editor_script *route = is_in_movie ? NULL : window_find_script(self, found.path);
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

void mistakes_show(editor *self, const editor_take *take) {
    for (guint i = 0; i < self->scripts->len; i++) {
        script_mark(self->scripts->pdata[i], NULL);
    }
    if (take) {
        mark_mistake(self, take);
        window_show_scripts(self, true);
    }
    self->has_mistake = take != NULL;
    gtk_widget_set_visible(self->mistake_bar, self->has_mistake);
}

GtkWidget *mistakes_bar_new(editor *self) {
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
