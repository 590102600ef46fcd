#include "toolbar.h"

static GtkWidget *text_toggle(const char *label, const char *tip, const char *action) {
    return g_object_new(GTK_TYPE_TOGGLE_BUTTON, "label", label, "tooltip-text", tip, "action-name",
                        action, "focus-on-click", FALSE, NULL);
}

static GtkWidget *tools(editor *self) {
    GtkWidget *pair = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(pair, "linked");
    studio_append(pair, text_toggle("Select", "Select and Move", "win.select-tool"));
    studio_append(pair, text_toggle("Route", "Draw a Role’s Route", "win.route-tool"));
    self->curve_button = g_object_new(GTK_TYPE_CHECK_BUTTON, "label", "Curve", "tooltip-text",
                                      "New Points Make a Smooth Curve", "action-name", "win.curves",
                                      "focus-on-click", FALSE, NULL);
    GtkWidget *bar = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
    gtk_widget_add_css_class(bar, "toolbar");
    studio_append(bar, pair);
    studio_append(bar, self->curve_button);
    studio_append(bar, g_object_new(GTK_TYPE_BOX, "hexpand", TRUE, NULL));
    studio_append(bar, studio_button("document-edit-symbolic", "Rename", "win.rename"));
    studio_append(bar, studio_button("user-trash-symbolic", "Delete", "win.delete"));
    studio_append(bar, gtk_separator_new(GTK_ORIENTATION_VERTICAL));
    studio_append(bar, studio_button("zoom-fit-best-symbolic", "Frame the Selection", "win.frame"));
    studio_append(bar, studio_toggle("camera-video-symbolic", "Look Through the Movie’s Camera",
                                     "win.movie-camera"));
    return bar;
}

static GtkWidget *hint_bar(editor *self) {
    self->hint = g_object_new(GTK_TYPE_LABEL, "xalign", 0.0, "hexpand", TRUE, "ellipsize",
                              PANGO_ELLIPSIZE_END, NULL);
    gtk_widget_set_css_classes(self->hint, (const char *[]){"dim-label", "caption", NULL});
    self->inline_button = g_object_new(GTK_TYPE_BUTTON, "label", "Copy into Script", "action-name",
                                       "win.inline-route", "valign", GTK_ALIGN_CENTER, NULL);
    gtk_widget_add_css_class(self->inline_button, "caption");
    GtkWidget *bar = g_object_new(GTK_TYPE_BOX, "spacing", 6, NULL);
    gtk_widget_add_css_class(bar, "hint");
    studio_append(bar, self->hint);
    studio_append(bar, self->inline_button);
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
    if (self->selected_block.is_made) {
        return self->selected.kind == EDITOR_ROLE
                   ? "Delete takes out this action, and leaves the role"
                   : "Delete takes out this shot";
    }
    if (self->tool == EDITOR_SELECT_TOOL) {
        return "Drag a role or a prop to move it · Drag the ground to look around";
    }
    if (self->selected.kind != EDITOR_ROLE) {
        return "Click the role whose route you want to draw";
    }
    return has_route_file(self)
               ? "The dashed part comes from a route file"
               : "Click the ground to go there · Drag a point, or the line for a new one";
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
