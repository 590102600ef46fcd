#include "viewer/clip_page.h"

enum {
    SHORT_NAME = 24 /* characters; a longer one may be cut short, so it has a tooltip */
};

static GtkListBoxRow *row_of(const viewer_window *self, int clip) {
    return gtk_list_box_get_row_at_index(GTK_LIST_BOX(self->clip_list), clip);
}

static void select_current(void *context) {
    const viewer_window *self = context;
    GtkListBoxRow *row = self->state.plays_graph ? NULL : row_of(self, self->state.clip);
    gtk_list_box_select_row(GTK_LIST_BOX(self->clip_list), row);
    graphene_rect_t place;
    if (row && gtk_widget_compute_bounds(GTK_WIDGET(row), self->clip_list, &place)) {
        graphene_rect_inset(&place, 0, -place.size.height); /* with its neighbours */
        gtk_adjustment_clamp_page(gtk_list_box_get_adjustment(GTK_LIST_BOX(self->clip_list)),
                                  (double)place.origin.y,
                                  (double)(place.origin.y + place.size.height));
    }
}

static void select_after_layout(viewer_window *self) {
    studio_after_layout(self->clip_list, select_current, self);
}

void viewer_clips_play(viewer_window *self, int clip) {
    viewer_fade_to(&self->state, clip);
    select_current(self);
    viewer_refresh(self);
}

static void play_row(viewer_window *self, GtkListBoxRow *row) {
    viewer_clips_play(self, gtk_list_box_row_get_index(row));
}

static gboolean matches(GtkListBoxRow *row, void *data) {
    const viewer_window *self = data;
    GtkWidget *label = gtk_widget_get_first_child(gtk_list_box_row_get_child(row));
    return studio_search_finds(gtk_editable_get_text(GTK_EDITABLE(self->clip_search)),
                               gtk_label_get_text(GTK_LABEL(label)));
}

static void leave_search(const viewer_window *self) {
    gtk_widget_grab_focus(studio_picture_widget(self->picture));
}

static void stop_search(const viewer_window *self) {
    gtk_editable_set_text(GTK_EDITABLE(self->clip_search), "");
    leave_search(self);
}

static void play_first_match(viewer_window *self) {
    for (int i = 0; i < self->state.document->info.clip_count; i++) {
        if (matches(row_of(self, i), self)) {
            viewer_clips_play(self, i);
            leave_search(self);
            return;
        }
    }
}

static GtkWidget *empty_state(const char *icon, const char *title, const char *advice,
                              GtkWidget *button) {
    GtkWidget *page = g_object_new(ADW_TYPE_STATUS_PAGE, "icon-name", icon, "title", title,
                                   "description", advice, "child", button, "vexpand", TRUE, NULL);
    gtk_widget_add_css_class(page, "compact");
    return studio_padded(page, 12);
}

static GtkWidget *list_page(viewer_window *self) {
    self->clip_search = g_object_new(GTK_TYPE_SEARCH_ENTRY, "placeholder-text", "Search clips",
                                     "hexpand", TRUE, NULL);
    self->clip_list = gtk_list_box_new();
    GtkListBox *list = GTK_LIST_BOX(self->clip_list);
    gtk_widget_add_css_class(self->clip_list, "navigation-sidebar");
    gtk_list_box_set_filter_func(list, matches, self, NULL);
    gtk_list_box_set_placeholder(list,
                                 empty_state("edit-find-symbolic", "No Clips Found", NULL, NULL));
    g_signal_connect_swapped(list, "row-activated", G_CALLBACK(play_row), self);
    g_signal_connect_swapped(self->clip_search, "search-changed",
                             G_CALLBACK(gtk_list_box_invalidate_filter), list);
    g_signal_connect_swapped(self->clip_search, "activate", G_CALLBACK(play_first_match), self);
    g_signal_connect_swapped(self->clip_search, "stop-search", G_CALLBACK(stop_search), self);

    GtkWidget *top = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    studio_append(top, self->clip_search);
    studio_append(top, studio_button("list-add-symbolic", "Add Clips…", "win.add-clips"));
    GtkWidget *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    studio_append(page, studio_padded(top, 6));
    studio_append(page, studio_scrolled(self->clip_list));
    g_signal_connect_swapped(list, "map", G_CALLBACK(select_after_layout), self);
    return page;
}

GtkWidget *viewer_clips_new(viewer_window *self) {
    GtkWidget *add = g_object_new(GTK_TYPE_BUTTON, "label", "Add Clips…", "action-name",
                                  "win.add-clips", "halign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(add, "pill");
    self->clip_pages = gtk_stack_new();
    gtk_stack_add_named(GTK_STACK(self->clip_pages), list_page(self), "list");
    gtk_stack_add_named(GTK_STACK(self->clip_pages),
                        empty_state("camera-video-symbolic", "No Clips",
                                    "Drop animation files here to play them on this character",
                                    add),
                        "none");
    return self->clip_pages;
}

void viewer_clips_fill(viewer_window *self) {
    const viewer_document *document = self->state.document;
    studio_empty_list(self->clip_list);
    gtk_editable_set_text(GTK_EDITABLE(self->clip_search), "");
    for (int i = 0; i < document->info.clip_count; i++) {
        const lmb_clip_info clip = lmb_clip_describe(lmb_model_clip(document->model, i));
        GtkWidget *length = gtk_label_new("");
        studio_set_label(length, "%.2f s", (double)clip.seconds);
        gtk_widget_set_css_classes(length, (const char *[]){"dim-label", "numeric", NULL});
        GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
        studio_append(row, studio_name_label(*clip.name ? clip.name : "(no name)"));
        studio_append(row, length);
        gtk_widget_set_tooltip_text(row,
                                    g_utf8_strlen(clip.name, -1) > SHORT_NAME ? clip.name : NULL);
        gtk_list_box_append(GTK_LIST_BOX(self->clip_list), row);
    }
    gtk_stack_set_visible_child_name(GTK_STACK(self->clip_pages),
                                     document->info.clip_count > 0 ? "list" : "none");
    select_after_layout(self);
}
