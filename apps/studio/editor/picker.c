#include "picker.h"

#include "common/widgets.h"

#include <string.h>

enum {
    MOST_SHOWN = 80 /* rows are slow to make, and the search finds the others */
};

typedef struct entry {
    char *label, *help, *heading, *value;
    int number;
} entry;

struct editor_picker {
    editor_picker_desc desc;
    GtkMenuButton *button;
    GtkEditable *search;
    GtkListBox *list;
    GPtrArray *entries;
};

static void free_entry(void *data) {
    entry *one = data;
    g_free(one->label);
    g_free(one->help);
    g_free(one->heading);
    g_free(one->value);
    g_free(one);
}

void picker_add(editor_picker *picker, const editor_pick *pick) {
    const entry one = {g_strdup(pick->label), g_strdup(pick->help), g_strdup(pick->heading),
                       g_strdup(pick->value), pick->number};
    g_ptr_array_add(picker->entries, g_memdup2(&one, sizeof one));
}

/* ---- Rows ---- */

static const entry *entry_of(GtkListBoxRow *row) {
    return g_object_get_data(G_OBJECT(gtk_list_box_row_get_child(row)), "entry");
}

static GtkWidget *new_row(entry *one) {
    GtkWidget *row = g_object_new(GTK_TYPE_BOX, "spacing", 12, "tooltip-text", one->help, NULL);
    GtkWidget *label = studio_name_label(one->label);
    studio_append(row, label);
    if (one->help) {
        GtkWidget *help = studio_name_label(one->help);
        g_object_set(label, "width-chars", 15, "hexpand", FALSE, NULL);
        g_object_set(help, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", 48, "max-width-chars",
                     48, NULL);
        gtk_widget_set_css_classes(help, (const char *[]){"dim-label", "caption", NULL});
        studio_append(row, help);
    }
    g_object_set_data(G_OBJECT(row), "entry", one);
    return row;
}

static void head_row(GtkListBoxRow *row, GtkListBoxRow *above, void *data G_GNUC_UNUSED) {
    const char *heading = entry_of(row)->heading;
    GtkWidget *label = NULL;
    if (heading && (!above || g_strcmp0(heading, entry_of(above)->heading) != 0)) {
        label = studio_padded(studio_name_label(heading), 6);
        gtk_widget_add_css_class(label, "heading");
    }
    gtk_list_box_row_set_header(row, label);
}

/* 0 for the very word, then one that starts with it, one that holds it, and one whose help does. */
static int rank_of(const entry *one, const char *typed) {
    if (!*typed || g_ascii_strcasecmp(one->label, typed) == 0) {
        return 0;
    }
    if (studio_search_finds(typed, one->label)) {
        return g_ascii_strncasecmp(one->label, typed, strlen(typed)) == 0 ? 1 : 2;
    }
    return one->help && studio_search_finds(typed, one->help) ? 3 : -1;
}

static void show_matches(const editor_picker *self) {
    const char *typed = gtk_editable_get_text(self->search);
    studio_empty_list(GTK_WIDGET(self->list));
    int count = 0;
    for (int rank = 0; rank <= 3; rank++) {
        for (guint i = 0; i < self->entries->len && count < MOST_SHOWN; i++) {
            if (rank_of(self->entries->pdata[i], typed) == rank) {
                gtk_list_box_append(self->list, new_row(self->entries->pdata[i]));
                count++;
            }
        }
    }
}

static void pick_row(const editor_picker *self, GtkListBoxRow *row) {
    if (row) {
        const editor_picker_desc desc = self->desc; /* the button may not outlast the pick */
        g_autofree char *value = g_strdup(entry_of(row)->value);
        const int number = entry_of(row)->number;
        gtk_menu_button_popdown(self->button);
        desc.picked(desc.context, value, number);
    }
}

static void pick_first(const editor_picker *self) {
    pick_row(self, gtk_list_box_get_row_at_index(self->list, 0));
}

/* ---- The widgets ---- */

static void make_popover(editor_picker *self) {
    self->search = GTK_EDITABLE(gtk_search_entry_new());
    self->list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
    gtk_widget_set_css_classes(GTK_WIDGET(self->list),
                               (const char *[]){"navigation-sidebar", "clips", NULL});
    gtk_list_box_set_header_func(self->list, head_row, NULL, NULL);
    gtk_list_box_set_placeholder(self->list, studio_padded(gtk_label_new("There is none"), 12));
    g_signal_connect_swapped(self->list, "row-activated", G_CALLBACK(pick_row), self);
    g_signal_connect_swapped(self->search, "changed", G_CALLBACK(show_matches), self);
    g_signal_connect_swapped(self->search, "activate", G_CALLBACK(pick_first), self);
    g_signal_connect_swapped(self->search, "stop-search", G_CALLBACK(gtk_menu_button_popdown),
                             self->button);
    GtkWidget *scrolled = studio_scrolled(GTK_WIDGET(self->list));
    g_object_set(scrolled, "hscrollbar-policy", GTK_POLICY_NEVER, "propagate-natural-height", TRUE,
                 "propagate-natural-width", TRUE, "min-content-height", 120, "max-content-height",
                 440, NULL);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 3);
    studio_append(box, GTK_WIDGET(self->search));
    studio_append(box, scrolled);
    gtk_menu_button_set_popover(
        self->button, g_object_new(GTK_TYPE_POPOVER, "child", box, "has-arrow", FALSE, NULL));
}

static void open_list(GtkMenuButton *button G_GNUC_UNUSED, void *data) {
    editor_picker *self = data;
    if (!self->list) {
        make_popover(self);
    }
    studio_empty_list(GTK_WIDGET(self->list));
    g_ptr_array_set_size(self->entries, 0);
    gtk_editable_set_text(self->search, "");
    self->desc.list(self->desc.context, self);
    show_matches(self);
}

static void free_picker(void *data) {
    g_ptr_array_unref(((editor_picker *)data)->entries);
    g_free(data);
}

GtkWidget *picker_new(const editor_picker_desc *desc) {
    editor_picker *self = g_new(editor_picker, 1);
    *self = (editor_picker){*desc, GTK_MENU_BUTTON(gtk_menu_button_new()),
                            .entries = g_ptr_array_new_with_free_func(free_entry)};
    gtk_menu_button_set_create_popup_func(self->button, open_list, self, free_picker);
    return GTK_WIDGET(self->button);
}
