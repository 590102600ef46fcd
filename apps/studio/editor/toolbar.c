#include "toolbar.h"

#include "camera.h"

static GtkWidget *text_toggle(const char *label, const char *tip, const char *action) {
    return g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", label, "tooltip-text", tip, "action-name",
                        action, "focus-on-click", FALSE, NULL);
}

static GtkWidget *linked(GtkWidget *const *buttons) {
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(box, "linked");
    for (; *buttons; buttons++) {
        studio_append(box, *buttons);
    }
    return box;
}

static GtkWidget *tools(editor *self) {
    self->curve_button = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", "Curve", "tooltip-text",
                                      "New Points Make a Smooth Curve", "action-name", "win.curves",
                                      "focus-on-click", FALSE, NULL);
    GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_set_css_classes(bar, (const char *[]){"toolbar", "tight", NULL});
    studio_append(bar,
                  linked((GtkWidget *[]){
                      text_toggle("Select", "Select and Move (S)", "win.select-tool"),
                      text_toggle("Route", "Draw a Role’s Route (R)", "win.route-tool"), NULL}));
    studio_append(bar, self->curve_button);
    studio_append(bar, g_object_new(GTK_TYPE_BOX, "hexpand", TRUE, NULL));
    studio_append(
        bar, linked((GtkWidget *[]){
                 text_toggle("Film", "Look Through the Movie’s Camera (C)", "win.movie-camera"),
                 text_toggle("Top", "Look from Above (7)", "win.top-view"),
                 text_toggle("Front", "Look from the Front (1)", "win.front-view"),
                 text_toggle("Side", "Look from the Side (3)", "win.side-view"), NULL}));
    studio_append(bar,
                  studio_button("zoom-fit-best-symbolic", "Frame the Selection (F)", "win.frame"));
    studio_append(bar, text_toggle("Draft", "Draw Quickly, Without the Finish (D)", "win.draft"));
    return bar;
}

static GtkWidget *small_button(const char *label, const char *tip, const char *action) {
    GtkWidget *button =
        g_object_new(GTK_TYPE_BUTTON, "label", label, "tooltip-text", tip, "action-name", action,
                     "valign", GTK_ALIGN_CENTER, "focus-on-click", FALSE, NULL);
    gtk_widget_add_css_class(button, "caption");
    return button;
}

static GtkWidget *hint_bar(editor *self) {
    self->hint = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                              PANGO_ELLIPSIZE_END, NULL);
    gtk_widget_set_css_classes(self->hint, (const char *[]){"dim-label", "caption", NULL});
    self->inline_button =
        small_button("Copy into Script", "Write the Route File’s Actions Here", "win.inline-route");
    GtkWidget *bar = g_object_new(GTK_TYPE_BOX, "spacing", 6, NULL);
    gtk_widget_add_css_class(bar, "hint");
    studio_append(bar, self->hint);
    studio_append(bar, self->inline_button);
    studio_append(
        bar, small_button("Make a Shot", "Cut to This View at the Playhead (N)", "win.make-shot"));
    studio_append(bar, small_button("Make a Key", "Bring the Shot to This View at the Playhead (K)",
                                    "win.make-key"));
    return bar;
}

GtkWidget *toolbar_around(editor *self, GtkWidget *picture) {
    self->blank = g_object_new(ADW_TYPE_STATUS_PAGE, "icon-name", "dialog-error-symbolic", "title",
                               "No Picture Yet", "description",
                               "It appears once the mistake in the script is mended", NULL);
    gtk_widget_add_css_class(self->blank, "compact");
    GtkWidget *overlay = g_object_new(GTK_TYPE_OVERLAY, "child", picture, NULL);
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), self->blank);
    self->invitation = g_object_new(GTK_TYPE_BUTTON, "label", "Add a Mannequin", "action-name",
                                    "win.add-mannequin", "halign", GTK_ALIGN_CENTER, "valign",
                                    GTK_ALIGN_CENTER, NULL);
    gtk_widget_set_css_classes(self->invitation,
                               (const char *[]){"pill", "suggested-action", NULL});
    gtk_overlay_add_overlay(GTK_OVERLAY(overlay), self->invitation);
    GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
    studio_append(box, tools(self));
    studio_append(box, overlay);
    studio_append(box, hint_bar(self));
    return box;
}

static bool has_route_file(const editor *self) {
    return self->selected.kind == EDITOR_ROLE &&
           lmb_xml_find(editor_member_element(editor_movie(self), self->selected), "route");
}

static const char *hint_for(const editor *self) {
    if (!self->take) {
        return self->has_mistake ? "" : "Loading…";
    }
    const lmb_movie_info *info = lmb_movie_describe(editor_movie(self));
    if (self->has_mistake) {
        return "This is the last version that loaded";
    }
    if (info->role_count == 0 && (info->prop_count == 0 || self->tool == EDITOR_ROUTE_TOOL)) {
        return "Add a role, or drop a model here";
    }
    if (self->wanted_point) {
        return "Click the place on the ground";
    }
    if (self->tool == EDITOR_SELECT_TOOL && camera_is_level(self)) {
        return "Drag a role or a prop up, down or across";
    }
    if (self->tool == EDITOR_SELECT_TOOL) {
        return self->selected.kind == EDITOR_NOBODY
                   ? "Click a role or a prop · Drag the ground to look around"
                   : "Drag it to move it · Drag its knob to turn it";
    }
    if (self->selected.kind != EDITOR_ROLE) {
        return "Click the role whose route you want to draw";
    }
    return has_route_file(self) ? "The dashed part comes from a route file"
                                : "Click the ground to go there · Drag a point or the line";
}

void toolbar_refresh(editor *self) {
    const bool draws = self->tool == EDITOR_ROUTE_TOOL;
    studio_set_label(self->hint, "%s", hint_for(self));
    gtk_widget_set_visible(self->curve_button, draws);
    gtk_widget_set_visible(self->inline_button, draws && has_route_file(self));
    gtk_widget_set_visible(
        self->invitation, self->take && !lmb_movie_describe(editor_movie(self))->root->first_child);
    gtk_widget_set_visible(self->blank, !self->take && self->has_mistake);
}
