#include "properties.h"

#include "camera.h"
#include "commands.h"
#include "common/choose.h"
#include "logic/markup.h"
#include "logic/paths.h"
#include "logic/values.h"
#include "mesh_list.h"
#include "picker.h"
#include "stage.h"

#include <math.h>

typedef struct field {
    editor *owner;
    const lmb_attribute_rule *rule;
    GtkWidget *label, *control; /* an entry, or a check button for a flag */
    GtkWidget *swatch;          /* for a colour, or NULL */
    bool is_typed_in;           /* since it last showed the script's value */
} field;

typedef struct editor_properties {
    GtkWidget *box, *title, *help, *up;
    GtkGrid *grid;
    GPtrArray *fields;
    bool is_filling;

    /* What the fields are of. */
    editor_take *take;
    const lmb_xml_element *element;
    unsigned choice_count;
    const char *wanted_file; /* the attribute that the file chooser is open for */
} editor_properties;

/* ---- Changes ---- */

static void set_value(const field *self, const char *value) {
    const editor_properties *panel = self->owner->properties;
    if (!panel->is_filling && !self->owner->is_closed && panel->element) {
        commands_set_value(self->owner, panel->take, panel->element, self->rule->name, value);
    }
}

static void commit(field *self) {
    if (self->is_typed_in) {
        g_autofree char *text =
            g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(self->control))));
        g_autoptr(GString) value = g_string_new(text);
        g_string_replace(value, "↵", "\n", 0);
        self->is_typed_in = false;
        set_value(self, value->str);
    }
}

void properties_commit(editor *self) {
    for (guint i = 0; i < self->properties->fields->len; i++) {
        commit(self->properties->fields->pdata[i]);
    }
}

static void note_typing(field *self) {
    self->is_typed_in |= !self->owner->properties->is_filling;
}

/* Leaving the field commits it, and gives the plain keys back to the window. */
static void leave(const field *self) {
    gtk_widget_grab_focus(studio_picture_widget(self->owner->picture));
}

static void finish_typing(field *self) {
    commit(self);
    leave(self);
}

static bool nudge(field *self, int steps) {
    GtkEditable *entry = GTK_EDITABLE(self->control);
    const char *text = gtk_editable_get_text(entry);
    const int place = gtk_editable_get_position(entry);
    g_autofree char *nudged = editor_nudge(
        self->rule, text, (size_t)(g_utf8_offset_to_pointer(text, place) - text), steps);
    if (nudged) {
        const int growth = (int)strlen(nudged) - (int)strlen(text);
        gtk_editable_set_text(entry, nudged);
        gtk_editable_set_position(entry, MAX(place + growth, 0));
        commit(self);
    }
    return nudged != NULL;
}

static gboolean press_key(field *self, guint key, guint code G_GNUC_UNUSED, GdkModifierType keys) {
    const bool is_shifted = (keys & GDK_SHIFT_MASK) != 0;
    if (key == GDK_KEY_Escape) {
        self->is_typed_in = false;
        leave(self);
        window_refresh(self->owner);
        return TRUE;
    }
    if (key == GDK_KEY_Return && is_shifted && g_str_equal(self->rule->name, "text")) {
        int place = gtk_editable_get_position(GTK_EDITABLE(self->control));
        gtk_editable_insert_text(GTK_EDITABLE(self->control), "↵", -1, &place);
        gtk_editable_set_position(GTK_EDITABLE(self->control), place);
        return TRUE;
    }
    return (key == GDK_KEY_Up || key == GDK_KEY_Down) &&
           nudge(self, (key == GDK_KEY_Up ? 1 : -1) * (is_shifted ? 10 : 1));
}

static void take_flag(const field *self) {
    const char *value =
        gtk_check_button_get_active(GTK_CHECK_BUTTON(self->control)) ? "true" : "false";
    set_value(self, g_strcmp0(value, self->rule->fallback) == 0 ? "" : value);
}

static void take_color(const field *self) {
    GdkRGBA color;
    gtk_color_chooser_get_rgba(GTK_COLOR_CHOOSER(self->swatch), &color);
    g_autofree char *text = g_strdup_printf("#%02lx%02lx%02lx", lroundf(255 * color.red),
                                            lroundf(255 * color.green), lroundf(255 * color.blue));
    set_value(self, text);
}

static void want_point(const field *self) {
    stage_set_tool(self->owner, EDITOR_SELECT_TOOL);
    camera_show_ground(self->owner);
    self->owner->wanted_point = self->rule->name;
    window_refresh(self->owner);
}

/* ---- Values to pick from ---- */

enum {
    PICKS_VALUE,
    PICKS_FILE
};

static void list_fonts(const field *self, editor_picker *picker) {
    g_autofree PangoFontFamily **families = NULL;
    int count = 0;
    pango_context_list_families(gtk_widget_get_pango_context(self->control), &families, &count);
    for (int i = 0; i < count; i++) {
        const char *name = pango_font_family_get_name(families[i]);
        picker_add(picker, &(editor_pick){name, .value = name});
    }
}

static void list_values(void *context, editor_picker *picker) {
    const field *self = context;
    const editor_properties *panel = self->owner->properties;
    if (editor_is_path(self->rule->kind) || self->rule->kind == LMB_VALUE_FONT) {
        picker_add(picker, &(editor_pick){"A file…", .number = PICKS_FILE});
    }
    if (self->rule->kind == LMB_VALUE_FONT) {
        list_fonts(self, picker);
    }
    g_auto(GStrv) words = editor_suggest(panel->take->movie, panel->element, self->rule);
    for (char **word = words; *word; word++) {
        picker_add(picker, &(editor_pick){*word, .value = *word});
    }
}

static void take_file(void *context, const char *const *paths) {
    editor *self = context;
    const editor_properties *panel = self->properties;
    g_autofree char *name = commands_name_file(self, paths[0]);
    if (panel->element) {
        commands_set_value(self, panel->take, panel->element, panel->wanted_file, name);
    }
}

static void take_value(void *context, const char *value, int how) {
    const field *self = context;
    editor *owner = self->owner;
    leave(self);
    if (how == PICKS_VALUE) {
        set_value(self, value);
        return;
    }
    owner->properties->wanted_file = self->rule->name;
    studio_choose_files(owner->window, &(studio_choice){.title = self->rule->help,
                                                        .beside = owner->movie_script->path,
                                                        .chosen = take_file,
                                                        .context = owner});
}

/* ---- Fields ---- */

static GtkWidget *new_entry(field *self) {
    GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "hexpand", TRUE, "width-chars", 8,
                                    "placeholder-text", self->rule->fallback, NULL);
    g_signal_connect_swapped(entry, "changed", G_CALLBACK(note_typing), self);
    g_signal_connect_swapped(entry, "activate", G_CALLBACK(finish_typing), self);
    GtkEventController *focus = gtk_event_controller_focus_new();
    g_signal_connect_swapped(focus, "leave", G_CALLBACK(commit), self);
    gtk_widget_add_controller(entry, focus);
    GtkEventController *keys = gtk_event_controller_key_new();
    gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
    g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(press_key), self);
    gtk_widget_add_controller(entry, keys);
    return entry;
}

static bool has_list(const field *self) {
    const editor_properties *panel = self->owner->properties;
    g_auto(GStrv) words = editor_suggest(panel->take->movie, panel->element, self->rule);
    const lmb_value_kind kind = self->rule->kind;
    return kind != LMB_VALUE_FLAG &&
           (words[0] || editor_is_path(kind) || kind == LMB_VALUE_FONT || kind == LMB_VALUE_TIME);
}

/* What sets it without typing, or NULL. */
static GtkWidget *new_helper(field *self) {
    GtkWidget *button = NULL;
    if (self->rule->kind == LMB_VALUE_COLOR) {
        button = self->swatch = gtk_color_button_new();
        g_signal_connect_swapped(button, "color-set", G_CALLBACK(take_color), self);
    } else if (self->rule->kind == LMB_VALUE_POINT &&
               editor_is_in_world(self->owner->properties->element, self->rule->name)) {
        button = studio_button("find-location-symbolic", "Click a Place in the Picture", NULL);
        g_signal_connect_swapped(button, "clicked", G_CALLBACK(want_point), self);
    } else if (has_list(self)) {
        button = picker_new(&(editor_picker_desc){list_values, take_value, self});
        g_object_set(button, "icon-name", "pan-down-symbolic", "has-frame", FALSE, "tooltip-text",
                     self->rule->kind == LMB_VALUE_TIME ? "Choose a Cue" : "Choose", NULL);
    }
    return button;
}

static void add_field(editor *owner, const lmb_attribute_rule *rule) {
    editor_properties *panel = owner->properties;
    const int row = (int)panel->fields->len;
    field *self = g_new0(field, 1);
    *self = (field){owner, rule,
                    .label = g_object_new(GTK_TYPE_LABEL, "label", rule->name, "xalign", 1.0,
                                          "width-chars", 8, "tooltip-text", rule->help, NULL)};
    g_ptr_array_add(panel->fields, self);
    if (rule->kind == LMB_VALUE_FLAG) {
        self->control = gtk_check_button_new();
        g_signal_connect_swapped(self->control, "toggled", G_CALLBACK(take_flag), self);
    } else {
        self->control = new_entry(self);
    }
    g_object_set_data_full(G_OBJECT(self->control), "field", self, g_free);
    gtk_widget_set_tooltip_text(self->control, rule->help);
    gtk_label_set_mnemonic_widget(GTK_LABEL(self->label), self->control);
    gtk_grid_attach(panel->grid, self->label, 0, row, 1, 1);
    gtk_grid_attach(panel->grid, self->control, 1, row, 1, 1);
    GtkWidget *helper = new_helper(self);
    if (helper) {
        gtk_grid_attach(panel->grid, helper, 2, row, 1, 1);
    }
}

static void fill(field *self, const char *value) {
    const char *effective = value ? value : self->rule->fallback;
    GdkRGBA color;
    studio_set_class(self->label, "dim-label", !value);
    if (self->rule->kind == LMB_VALUE_FLAG) {
        gtk_check_button_set_active(GTK_CHECK_BUTTON(self->control),
                                    g_strcmp0(effective, "true") == 0);
        return;
    }
    g_autoptr(GString) text = g_string_new(value);
    g_string_replace(text, "\n", "↵", 0);
    if (!self->is_typed_in &&
        !g_str_equal(text->str, gtk_editable_get_text(GTK_EDITABLE(self->control)))) {
        gtk_editable_set_text(GTK_EDITABLE(self->control), text->str);
    }
    if (self->swatch && gdk_rgba_parse(&color, effective ? effective : "gray")) {
        gtk_color_chooser_set_rgba(GTK_COLOR_CHOOSER(self->swatch), &color);
    }
}

/* ---- The panel ---- */

static void make_fields(editor *self) {
    editor_properties *panel = self->properties;
    const lmb_element_rule *rule = panel->element ? lmb_rule_of(panel->element) : NULL;
    GtkWidget *focus = gtk_window_get_focus(self->window);
    if (focus && gtk_widget_is_ancestor(focus, GTK_WIDGET(panel->grid))) {
        gtk_widget_grab_focus(studio_picture_widget(self->picture));
    }
    g_ptr_array_set_size(panel->fields, 0);
    for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(panel->grid)));) {
        gtk_grid_remove(panel->grid, child);
    }
    for (int i = 0; rule && i < rule->attribute_count; i++) {
        add_field(self, &rule->attributes[i]);
    }
}

static void show_heading(const editor_properties *panel) {
    const lmb_xml_element *element = panel->element;
    const lmb_xml_element *parent = element ? element->parent : NULL;
    studio_set_label(panel->title, "%s", element ? element->name : "");
    studio_set_label(panel->help, "%s", element ? lmb_rule_of(element)->help : "");
    gtk_widget_set_visible(panel->up, parent != NULL);
    if (parent) {
        const char *name = editor_value(parent, "name");
        studio_set_label(gtk_button_get_child(GTK_BUTTON(panel->up)), "in %s",
                         name ? name : parent->name);
    }
}

void properties_refresh(editor *self) {
    editor_properties *panel = self->properties;
    const lmb_xml_element *element = self->take ? window_subject(self) : NULL;
    const bool is_other = panel->choice_count != self->choice_count || !element ||
                          !panel->element || lmb_rule_of(element) != lmb_rule_of(panel->element);
    if (panel->is_filling) {
        return;
    }
    if (is_other) {
        properties_commit(self);
    }
    panel->is_filling = true;
    editor_take_release(panel->take);
    panel->take = self->take ? editor_take_hold(self->take) : NULL;
    panel->element = element;
    panel->choice_count = self->choice_count;
    if (is_other) {
        make_fields(self);
    }
    /* While an edit is tried, its field goes on showing what was typed. */
    for (guint i = 0; (is_other || !self->trial) && i < panel->fields->len; i++) {
        field *one = panel->fields->pdata[i];
        fill(one, editor_value(element, one->rule->name));
    }
    show_heading(panel);
    mesh_list_refresh(self);
    gtk_widget_set_sensitive(panel->box, !self->has_mistake);
    panel->is_filling = false;
    if (self->wants_typing) {
        self->wants_typing = false;
        properties_focus(self);
    }
}

void properties_focus(editor *self) {
    window_show_scripts(self, false);
    if (self->properties->fields->len > 0) {
        gtk_widget_grab_focus(((field *)self->properties->fields->pdata[0])->control);
    }
}

static void go_up(editor *self) {
    stage_choose_element(self, window_subject(self)->parent);
}

static void free_panel(void *data) {
    editor_properties *panel = data;
    editor_take_release(panel->take);
    g_ptr_array_unref(panel->fields);
    g_free(panel);
}

GtkWidget *properties_new(editor *self) {
    editor_properties *panel = self->properties = g_new0(editor_properties, 1);
    panel->fields = g_ptr_array_new();
    panel->title = studio_name_label("");
    gtk_widget_add_css_class(panel->title, "title-4");
    panel->up = g_object_new(GTK_TYPE_BUTTON, "child", studio_name_label(""), "has-frame", FALSE,
                             "hexpand", FALSE, "tooltip-text", "Select What It Is In", NULL);
    g_signal_connect_swapped(panel->up, "clicked", G_CALLBACK(go_up), self);
    GtkWidget *heading = g_object_new(GTK_TYPE_BOX, "height-request", 34, NULL);
    studio_append(heading, panel->title);
    studio_append(heading, panel->up);
    panel->help =
        g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    gtk_widget_set_css_classes(panel->help, (const char *[]){"dim-label", "caption", NULL});
    panel->grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 3, "column-spacing", 6, "margin-top",
                               9, "margin-bottom", 9, NULL);
    gtk_widget_add_css_class(GTK_WIDGET(panel->grid), "properties");
    panel->box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "margin-start",
                              12, "margin-end", 12, NULL);
    studio_append(panel->box, heading);
    studio_append(panel->box, panel->help);
    studio_append(panel->box, GTK_WIDGET(panel->grid));
    studio_append(panel->box, mesh_list_new(self));
    GtkWidget *scrolled = studio_scrolled(panel->box);
    g_object_set(scrolled, "hscrollbar-policy", GTK_POLICY_NEVER, NULL);
    g_object_set_data_full(G_OBJECT(scrolled), "properties", panel, free_panel);
    return scrolled;
}
