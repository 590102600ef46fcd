#include "clips.h"

#include "commands.h"
#include "logic/sequence.h"
#include "logic/values.h"
#include "preview.h"

enum {
    MOST_ROWS = 300 /* rows are slow to make, and the search finds the others */
};

typedef struct editor_clips {
    GtkWidget *box, *placeholder;
    GtkEditable *search;
    GtkListBox *list;
    editor_preview *preview;
    char **names; /* of all the role's clips */
    char *whose;  /* the name of its model */
} editor_clips;

static const char *clip_of(GtkWidget *content) {
    return g_object_get_data(G_OBJECT(content), "clip");
}

static GdkContentProvider *drag_clip(GtkEventController *source) {
    return commands_offer_markup(GTK_DRAG_SOURCE(source), "play", "clip",
                                 clip_of(gtk_event_controller_get_widget(source)));
}

static void add_clip(GtkWidget *button, editor *self) {
    commands_add_clip(self, clip_of(gtk_widget_get_parent(button)));
}

static GtkWidget *new_row(editor *self, const char *clip) {
    GtkWidget *row = g_object_new(GTK_TYPE_BOX, "spacing", 3, "tooltip-text", clip, NULL);
    GtkWidget *length = gtk_label_new("");
    studio_set_label(length, "%.1f s",
                     editor_clip_seconds(editor_movie(self), self->selected.index, clip));
    gtk_widget_set_css_classes(length, (const char *[]){"dim-label", "caption", "numeric", NULL});
    GtkWidget *button = studio_button("list-add-symbolic", "Play It Next", NULL);
    g_signal_connect(button, "clicked", G_CALLBACK(add_clip), self);
    studio_append(row, studio_name_label(clip));
    studio_append(row, length);
    studio_append(row, button);
    g_object_set_data_full(G_OBJECT(row), "clip", g_strdup(clip), g_free);
    GtkDragSource *source = gtk_drag_source_new();
    g_signal_connect(source, "prepare", G_CALLBACK(drag_clip), NULL);
    gtk_widget_add_controller(row, GTK_EVENT_CONTROLLER(source));
    return row;
}

/* Each word must be in the name, so "attack chop" finds "1H_Melee_Attack_Chop". */
static bool matches(char **words, const char *name) {
    while (*words && studio_search_finds(*words, name)) {
        words++;
    }
    return !*words;
}

static void show_matches(editor *self) {
    const editor_clips *clips = self->clips;
    g_auto(GStrv) words = g_strsplit(gtk_editable_get_text(clips->search), " ", -1);
    studio_empty_list(GTK_WIDGET(clips->list));
    int count = 0;
    for (char **name = clips->names;
         self->selected.kind == EDITOR_ROLE && *name && count < MOST_ROWS; name++) {
        if (matches(words, *name)) {
            gtk_list_box_append(clips->list, new_row(self, *name));
            count++;
        }
    }
    studio_set_label(clips->placeholder, "%s",
                     self->selected.kind != EDITOR_ROLE ? "Select a role to see its clips"
                     : clips->names[0]                  ? "No clip has that name"
                                       : "Its model has no clips. Give it those of another file");
}

void clips_refresh(editor *self) {
    static const lmb_attribute_rule any_clip = {"clip", .kind = LMB_VALUE_CLIP};
    editor_clips *clips = self->clips;
    if (self->is_closed || !gtk_widget_get_mapped(clips->box)) {
        return;
    }
    const lmb_role_info *role = self->selected.kind == EDITOR_ROLE
                                    ? lmb_movie_role(editor_movie(self), self->selected.index)
                                    : NULL;
    g_auto(GStrv) names =
        editor_suggest(editor_movie(self), role ? role->element : NULL, &any_clip);
    const char *whose = role ? role->model_name : "";
    if (g_strcmp0(whose, clips->whose) != 0 ||
        !g_strv_equal((const char *const *)names, (const char *const *)clips->names)) {
        g_strfreev(clips->names);
        g_free(clips->whose);
        clips->names = g_steal_pointer(&names);
        clips->whose = g_strdup(whose);
        preview_play(clips->preview, NULL);
        if (*gtk_editable_get_text(clips->search)) {
            gtk_editable_set_text(clips->search, ""); /* which shows the matches */
        } else {
            show_matches(self);
        }
    }
}

static void try_out(editor *self, GtkListBoxRow *row) {
    if (row && !self->is_closed && self->selected.kind == EDITOR_ROLE) {
        preview_play(self->clips->preview, clip_of(gtk_list_box_row_get_child(row)));
    }
}

static void add_row(editor *self, GtkListBoxRow *row) {
    if (row) {
        commands_add_clip(self, clip_of(gtk_list_box_row_get_child(row)));
    }
}

static void stop_searching(const editor *self) {
    gtk_widget_grab_focus(studio_picture_widget(self->picture));
}

static void add_first(editor *self) {
    add_row(self, gtk_list_box_get_row_at_index(self->clips->list, 0));
    stop_searching(self);
}

void clips_search(editor *self) {
    self->has_sidebar = true;
    gtk_stack_set_visible_child_name(self->side_pages, "clips");
    window_refresh(self);
    gtk_widget_grab_focus(GTK_WIDGET(self->clips->search));
    gtk_editable_select_region(self->clips->search, 0, -1);
}

static void free_clips(void *data) {
    editor_clips *clips = data;
    g_strfreev(clips->names);
    g_free(clips->whose);
    g_free(clips);
}

GtkWidget *clips_new(editor *self) {
    editor_clips *clips = self->clips = g_new0(editor_clips, 1);
    clips->names = g_new0(char *, 1);
    clips->preview = preview_new(self);
    clips->search = g_object_new(GTK_TYPE_SEARCH_ENTRY, "placeholder-text", "Find a clip",
                                 "hexpand", TRUE, NULL);
    g_signal_connect_swapped(clips->search, "changed", G_CALLBACK(show_matches), self);
    g_signal_connect_swapped(clips->search, "activate", G_CALLBACK(add_first), self);
    g_signal_connect_swapped(clips->search, "stop-search", G_CALLBACK(stop_searching), self);
    GtkWidget *bar = g_object_new(GTK_TYPE_BOX, "margin-start", 6, "margin-end", 6, NULL);
    studio_append(bar, GTK_WIDGET(clips->search));
    studio_append(bar,
                  studio_button("document-open-symbolic", "Add Clips from Files", "win.add-clips"));

    clips->list = g_object_new(GTK_TYPE_LIST_BOX, "activate-on-single-click", FALSE, NULL);
    gtk_widget_set_css_classes(GTK_WIDGET(clips->list),
                               (const char *[]){"navigation-sidebar", "clips", NULL});
    clips->placeholder =
        g_object_new(GTK_TYPE_LABEL, "wrap", TRUE, "justify", GTK_JUSTIFY_CENTER, NULL);
    gtk_widget_add_css_class(clips->placeholder, "dim-label");
    gtk_list_box_set_placeholder(clips->list, studio_padded(clips->placeholder, 12));
    g_signal_connect_swapped(clips->list, "row-selected", G_CALLBACK(try_out), self);
    g_signal_connect_swapped(clips->list, "row-activated", G_CALLBACK(add_row), self);
    GtkWidget *scrolled = studio_scrolled(GTK_WIDGET(clips->list));
    g_object_set(scrolled, "hscrollbar-policy", GTK_POLICY_NEVER, NULL);

    clips->box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    studio_append(clips->box, bar);
    studio_append(clips->box, scrolled);
    studio_append(clips->box, preview_widget(clips->preview));
    g_signal_connect_swapped(clips->box, "map", G_CALLBACK(clips_refresh), self);
    g_object_set_data_full(G_OBJECT(clips->box), "clips", clips, free_clips);
    return clips->box;
}
