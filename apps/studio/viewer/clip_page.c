/* The searchable list of clips. A row's index is its clip's. */
#include "studio.h"

static void select_current(studio *self) {
    GtkListBox *list = GTK_LIST_BOX(self->clip_list);
    gtk_list_box_select_row(list, gtk_list_box_get_row_at_index(list, self->viewer.clip));
}

static void play_clip(studio *self, int clip) {
    if (lmb_model_clip(self->viewer.document->model, clip)) {
        viewer_fade_to(&self->viewer, clip);
        select_current(self);
        studio_show_title(self);
        studio_refresh(self);
    }
}

static void play_row(studio *self, GtkListBoxRow *row) {
    play_clip(self, gtk_list_box_row_get_index(row));
}

static gboolean matches(GtkListBoxRow *row, void *data) {
    const studio *self = data;
    GtkWidget *label = gtk_widget_get_first_child(gtk_list_box_row_get_child(row));
    char *name = g_utf8_casefold(gtk_label_get_text(GTK_LABEL(label)), -1);
    char *wanted = g_utf8_casefold(gtk_editable_get_text(GTK_EDITABLE(self->clip_search)), -1);
    const bool found = strstr(name, wanted) != NULL;
    g_free(name);
    g_free(wanted);
    return found;
}

static void play_first_match(studio *self) {
    for (int i = 0; i < self->viewer.document->info.clip_count; i++) {
        if (matches(gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->clip_list), i), self)) {
            play_clip(self, i);
            gtk_widget_grab_focus(self->picture);
            return;
        }
    }
}

GtkWidget *clip_page_new(studio *self) {
    self->clip_search =
        g_object_new(GTK_TYPE_SEARCH_ENTRY, "placeholder-text", "Search clips", NULL);
    self->clip_list = gtk_list_box_new();
    GtkListBox *list = GTK_LIST_BOX(self->clip_list);
    gtk_widget_add_css_class(self->clip_list, "navigation-sidebar");
    gtk_list_box_set_filter_func(list, matches, self, NULL);
    GtkWidget *nothing = padded(gtk_label_new("No clips"), 24);
    gtk_widget_add_css_class(nothing, "dim-label");
    gtk_list_box_set_placeholder(list, nothing);
    g_signal_connect_swapped(list, "row-activated", G_CALLBACK(play_row), self);
    g_signal_connect_swapped(self->clip_search, "search-changed",
                             G_CALLBACK(gtk_list_box_invalidate_filter), list);
    g_signal_connect_swapped(self->clip_search, "activate", G_CALLBACK(play_first_match), self);
    g_signal_connect_swapped(self->clip_search, "stop-search", G_CALLBACK(gtk_widget_grab_focus),
                             self->picture);

    GtkWidget *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    append(page, padded(self->clip_search, 6));
    append(page, scrolled(self->clip_list));
    return page;
}

void clip_page_fill(studio *self) {
    const studio_document *document = self->viewer.document;
    empty_list(self->clip_list);
    gtk_editable_set_text(GTK_EDITABLE(self->clip_search), "");
    for (int i = 0; i < document->info.clip_count; i++) {
        const lmb_clip_info clip = lmb_clip_describe(lmb_model_clip(document->model, i));
        char text[64];
        g_snprintf(text, sizeof text, "%.2f s", (double)clip.seconds);
        GtkWidget *length = gtk_label_new(text);
        gtk_widget_set_css_classes(length, (const char *[]){"dim-label", "numeric", NULL});
        GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
        append(row, name_label(clip.name));
        append(row, length);
        gtk_list_box_append(GTK_LIST_BOX(self->clip_list), row);
    }
    select_current(self);
}
