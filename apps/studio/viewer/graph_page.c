#include "viewer/graph_page.h"

#include "base/number.h"
#include "scene/graph_controls.h"

#include <math.h>

#define INDEX "viewer-index" /* of a control's parameter, trigger or state */
#define LAYER "viewer-layer"
#define FIELD "viewer-field" /* beside a slider */
#define FAINTEST_WEIGHT 0.005F
#define JUMP_FADE_SECONDS 0.2F

enum {
    MOST_CLIPS_LISTED = 64
};

static int index_of(void *widget, const char *key) {
    return GPOINTER_TO_INT(g_object_get_data(widget, key));
}

static GtkWidget *with_index(GtkWidget *widget, const char *key, int index) {
    /* NOLINTNEXTLINE(performance-no-int-to-ptr): GLib keeps numbers so */
    g_object_set_data(G_OBJECT(widget), key, GINT_TO_POINTER(index));
    return widget;
}

/* ---- What the user does ---- */

/* Touching any control goes back to the graph from a clip. */
static viewer_graph_run *resume(viewer_window *self) {
    if (!self->state.plays_graph) {
        viewer_play_graph(&self->state);
    }
    return self->state.graph_run;
}

static void play_graph(viewer_window *self) {
    resume(self);
    viewer_refresh(self);
}

static void show_number(GtkWidget *field, float value) {
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    gtk_editable_set_text(GTK_EDITABLE(field),
                          g_ascii_formatd(text, sizeof text, "%.4g", (double)value));
}

static void set_parameter(viewer_window *self, void *control, float value) {
    viewer_graph_run_set(resume(self), index_of(control, INDEX), value);
    viewer_refresh(self);
}

static void flip(GtkSwitch *control, GParamSpec *property G_GNUC_UNUSED, viewer_window *self) {
    set_parameter(self, control, gtk_switch_get_active(control) ? 1 : 0);
}

/* In whole steps, so that 0 can be hit. */
static gboolean slide(GtkRange *slider, GtkScrollType type G_GNUC_UNUSED, double value,
                      viewer_window *self) {
    const double step = gtk_adjustment_get_step_increment(gtk_range_get_adjustment(slider));
    gtk_range_set_value(slider, step * round(value / step) + 0.0);
    show_number(g_object_get_data(G_OBJECT(slider), FIELD), (float)gtk_range_get_value(slider));
    set_parameter(self, slider, (float)gtk_range_get_value(slider));
    return TRUE;
}

/* A typed number may lie beyond the slider's ends. */
static void type_number(GtkEditable *field, viewer_window *self) {
    g_autofree char *text = g_strdelimit(g_strdup(gtk_editable_get_text(field)), ",", '.');
    const char *end = g_strstrip(text) + strlen(text);
    double value = 0;
    if (lmb_parse_double(text, end, &value) == end && fabs(value) <= 1e6) {
        set_parameter(self, field, (float)value);
    }
    const float now = self->state.graph_run->parameters[index_of(field, INDEX)];
    gtk_range_set_value(GTK_RANGE(gtk_widget_get_prev_sibling(GTK_WIDGET(field))), (double)now);
    show_number(GTK_WIDGET(field), now);
    gtk_widget_grab_focus(studio_picture_widget(self->picture));
}

static void raise_trigger(GtkButton *button, viewer_window *self) {
    lmb_player_trigger(resume(self)->player, index_of(button, INDEX));
    viewer_refresh(self);
}

static void enter_state(GtkButton *button, viewer_window *self) {
    const lmb_play_desc desc = {.layer = index_of(button, LAYER),
                                .fade_seconds = JUMP_FADE_SECONDS};
    lmb_player_set_state(resume(self)->player, index_of(button, INDEX), &desc);
    viewer_refresh(self);
}

/* ---- Building ---- */

static GtkWidget *heading(const char *text) {
    GtkWidget *label = studio_name_label(text);
    gtk_widget_set_css_classes(label, (const char *[]){"caption-heading", "dim-label", NULL});
    gtk_widget_set_margin_top(label, 6);
    return label;
}

static void add_slider(viewer_window *self, GtkWidget *row, int parameter,
                       lmb_graph_control control) {
    const float value = self->state.graph_run->parameters[parameter];
    GtkWidget *slider =
        gtk_scale_new_with_range(GTK_ORIENTATION_HORIZONTAL, (double)control.least,
                                 (double)control.most, (double)(control.most - control.least) / 50);
    GtkWidget *field = g_object_new(GTK_TYPE_ENTRY, "width-chars", 5, "max-width-chars", 5,
                                    "xalign", 1.0, "valign", GTK_ALIGN_CENTER, NULL);
    g_object_set(slider, "width-request", 130, "round-digits", -1, "has-origin", FALSE, NULL);
    gtk_range_set_value(GTK_RANGE(slider), (double)value);
    show_number(field, value);
    studio_ignore_wheel(slider);
    g_object_set_data(G_OBJECT(slider), FIELD, field);
    g_signal_connect(slider, "change-value", G_CALLBACK(slide), self);
    g_signal_connect(field, "activate", G_CALLBACK(type_number), self);
    studio_append(row, with_index(slider, INDEX, parameter));
    studio_append(row, with_index(field, INDEX, parameter));
}

static GtkWidget *parameter_row(viewer_window *self, int parameter) {
    const viewer_graph_run *run = self->state.graph_run;
    const char *name = lmb_graph_name(run->graph, LMB_GRAPH_PARAMETERS, parameter);
    const lmb_graph_control control = lmb_graph_control_of(run->graph, parameter);
    GtkWidget *row = g_object_new(GTK_TYPE_BOX, "height-request", 30, NULL);
    GtkWidget *label = studio_name_label(name);
    g_object_set(label, "tooltip-text", name, "max-width-chars", 1, NULL);
    studio_append(row, label);
    if (control.is_switch) {
        GtkWidget *toggle = g_object_new(GTK_TYPE_SWITCH, "valign", GTK_ALIGN_CENTER, "active",
                                         run->parameters[parameter] > 0.5F, NULL);
        g_signal_connect(toggle, "notify::active", G_CALLBACK(flip), self);
        studio_append(row, with_index(toggle, INDEX, parameter));
    } else {
        add_slider(self, row, parameter, control);
    }
    gtk_accessible_update_property(GTK_ACCESSIBLE(gtk_widget_get_next_sibling(label)),
                                   GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
    return row;
}

static GtkWidget *add_flow_box(GtkWidget *page, const char *title) {
    GtkWidget *chips =
        g_object_new(GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE,
                     "max-children-per-line", 4, "row-spacing", 3, "column-spacing", 3, NULL);
    studio_append(page, heading(title));
    studio_append(page, chips);
    return chips;
}

/* It takes no focus from a click, so that Space goes on pausing. */
static GtkWidget *add_chip(GtkWidget *chips, const char *name, int index) {
    GtkWidget *label = studio_name_label(name);
    g_object_set(label, "xalign", 0.5, "hexpand", FALSE, NULL);
    GtkWidget *chip = g_object_new(GTK_TYPE_BUTTON, "child", label, "focus-on-click", FALSE, NULL);
    gtk_flow_box_append(GTK_FLOW_BOX(chips), with_index(chip, INDEX, index));
    gtk_widget_set_focusable(gtk_widget_get_parent(chip), FALSE);
    return chip;
}

static void add_triggers(viewer_window *self, GtkWidget *page, const lmb_graph *graph) {
    GtkWidget *chips = NULL;
    const char *name = NULL;
    for (int i = 0; (name = lmb_graph_name(graph, LMB_GRAPH_TRIGGERS, i)); i++) {
        chips = chips ? chips : add_flow_box(page, "Triggers");
        g_signal_connect(add_chip(chips, name, i), "clicked", G_CALLBACK(raise_trigger), self);
    }
}

static void add_layer(viewer_window *self, GtkWidget *page, const lmb_graph *graph, int layer) {
    g_autofree char *title =
        g_strconcat("States of ", lmb_graph_name(graph, LMB_GRAPH_LAYERS, layer), NULL);
    GtkWidget *chips = add_flow_box(page, title);
    const char *name = NULL;
    for (int i = 0; (name = lmb_graph_state_name(graph, layer, i)); i++) {
        const char *slash = strrchr(name, '/');
        GtkWidget *chip = with_index(add_chip(chips, slash ? slash + 1 : name, i), LAYER, layer);
        gtk_widget_set_tooltip_text(chip, name);
        gtk_widget_add_css_class(chip, "state");
        g_signal_connect(chip, "clicked", G_CALLBACK(enter_state), self);
        g_ptr_array_add(self->graph_states, chip);
    }
}

GtkWidget *viewer_graph_page_new(viewer_window *self) {
    self->graph_states = g_ptr_array_new();
    self->graph_resume = gtk_button_new_with_label("Play the Graph");
    g_signal_connect_swapped(self->graph_resume, "clicked", G_CALLBACK(play_graph), self);
    self->graph_controls = adw_bin_new();
    self->graph_page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    gtk_widget_add_css_class(self->graph_page, "graph");
    studio_append(self->graph_page, studio_padded(self->graph_resume, 6));
    studio_append(self->graph_page, studio_scrolled(self->graph_controls));
    return self->graph_page;
}

static GtkWidget *controls(viewer_window *self) {
    const viewer_graph_run *run = self->state.graph_run;
    GtkWidget *page = gtk_box_new(GTK_ORIENTATION_VERTICAL, 3);
    for (int i = 0; i < run->parameter_count; i++) {
        studio_append(page, parameter_row(self, i));
    }
    add_triggers(self, page, run->graph);
    for (int layer = 0; lmb_graph_name(run->graph, LMB_GRAPH_LAYERS, layer); layer++) {
        add_layer(self, page, run->graph, layer);
    }
    return studio_padded(page, 12);
}

void viewer_graph_page_fill(viewer_window *self) {
    const bool has_graph = self->state.graph_run != NULL;
    g_ptr_array_set_size(self->graph_states, 0);
    adw_bin_set_child(ADW_BIN(self->graph_controls), has_graph ? controls(self) : NULL);
    gtk_stack_page_set_visible(gtk_stack_get_page(GTK_STACK(self->sidebar), self->graph_page),
                               has_graph);
}

/* ---- Keeping up to date ---- */

static bool is_heard(const lmb_playing *playing, int count, int layer, int state) {
    for (int i = 0; i < count; i++) {
        if (playing[i].layer == layer && playing[i].state == state) {
            return true;
        }
    }
    return false;
}

static void describe(const viewer_graph_run *run, const lmb_playing *playing, int count,
                     GString *text) {
    for (int i = 0; i < count; i++) {
        const float weight =
            playing[i].blend_weight * playing[i].fade_weight * playing[i].layer_weight;
        if (fabsf(weight) >= FAINTEST_WEIGHT) {
            g_string_append_printf(text, "%s: %s %.0f%%\n",
                                   lmb_graph_name(run->graph, LMB_GRAPH_LAYERS, playing[i].layer),
                                   lmb_clip_describe(playing[i].clip).name, 100 * (double)weight);
        }
    }
    for (int i = 0; i < VIEWER_RECENT_EVENTS && run->recent_events[i] >= 0; i++) {
        g_string_append_printf(text, "%s%s", i == 0 ? "Events: " : ", ",
                               lmb_graph_name(run->graph, LMB_GRAPH_EVENTS, run->recent_events[i]));
    }
}

void viewer_graph_page_refresh(viewer_window *self) {
    const viewer_state *state = &self->state;
    const bool is_shown = state->plays_graph && gtk_widget_get_mapped(self->graph_page);
    gtk_widget_set_visible(self->graph_resume, !state->plays_graph);
    gtk_widget_set_visible(self->graph_report, is_shown);
    gtk_widget_set_sensitive(self->graph_page, !state->crowd_preview);
    if (!state->graph_run || !gtk_widget_get_mapped(self->graph_page)) {
        return;
    }
    const lmb_player *player = state->graph_run->player;
    lmb_playing playing[MOST_CLIPS_LISTED];
    const int count =
        MIN(lmb_player_playing(player, playing, MOST_CLIPS_LISTED), MOST_CLIPS_LISTED);
    for (guint i = 0; i < self->graph_states->len; i++) {
        GtkWidget *chip = self->graph_states->pdata[i];
        const int layer = index_of(chip, LAYER);
        const int index = index_of(chip, INDEX);
        const bool is_current = lmb_player_layer(player, layer).state == index;
        studio_set_class(chip, "current", is_shown && is_current);
        studio_set_class(chip, "fading",
                         is_shown && !is_current && is_heard(playing, count, layer, index));
    }
    g_autoptr(GString) text = g_string_new("");
    describe(state->graph_run, playing, count, text);
    studio_set_label(self->graph_report, "%s", g_strchomp(text->str));
}
