#include "mesh_list.h"

#include "loading.h"
#include "logic/meshes.h"
#include "logic/values.h"

enum {
    MOST_MESHES = 100
};

typedef struct editor_mesh_list {
    GtkWidget *box;
    GPtrArray *ticks;
    char **names;
    bool is_filling;
} editor_mesh_list;

static void flip(editor *self, editor_patch *patch, const editor_command *command) {
    editor_flip_mesh(patch, editor_movie(self),
                     editor_member_around(editor_movie(self), command->element), command->text,
                     command->moment.seconds);
}

static void take_tick(GtkCheckButton *tick, editor *self) {
    if (!self->mesh_list->is_filling) {
        loading_edit(self, (editor_command){flip, .element = window_subject(self),
                                            .text = g_strdup(gtk_check_button_get_label(tick)),
                                            .moment = {self->seconds, NULL}});
    }
}

static void make_ticks(editor *self) {
    const editor_mesh_list *mesh_list = self->mesh_list;
    for (guint i = 0; i < mesh_list->ticks->len; i++) {
        gtk_box_remove(GTK_BOX(mesh_list->box), mesh_list->ticks->pdata[i]);
    }
    g_ptr_array_set_size(mesh_list->ticks, 0);
    for (int i = 0; i < MOST_MESHES && mesh_list->names[i]; i++) {
        GtkWidget *tick = gtk_check_button_new_with_label(mesh_list->names[i]);
        g_object_set(gtk_widget_get_last_child(tick), "ellipsize", PANGO_ELLIPSIZE_MIDDLE, NULL);
        gtk_widget_set_focus_on_click(tick, FALSE);
        g_signal_connect(tick, "toggled", G_CALLBACK(take_tick), self);
        g_ptr_array_add(mesh_list->ticks, tick);
        studio_append(mesh_list->box, tick);
    }
    gtk_widget_set_visible(mesh_list->box, mesh_list->ticks->len > 1);
}

void mesh_list_refresh(editor *self) {
    static const lmb_attribute_rule any_mesh = {"mesh", .kind = LMB_VALUE_MESH};
    editor_mesh_list *mesh_list = self->mesh_list;
    const lmb_xml_element *subject = self->take ? window_subject(self) : NULL;
    const bool has_meshes = subject && editor_is_member(subject) && !lmb_xml_is(subject, "crowd");
    g_auto(GStrv) names =
        editor_suggest(editor_movie(self), has_meshes ? subject : NULL, &any_mesh);
    if (!g_strv_equal((const char *const *)names, (const char *const *)mesh_list->names)) {
        g_strfreev(mesh_list->names);
        mesh_list->names = g_steal_pointer(&names);
        make_ticks(self);
    }
    mesh_list->is_filling = true;
    for (guint i = 0; !self->trial && i < mesh_list->ticks->len; i++) {
        gtk_check_button_set_active(mesh_list->ticks->pdata[i],
                                    editor_mesh_shows(editor_movie(self), self->selected,
                                                      mesh_list->names[i], self->seconds));
    }
    mesh_list->is_filling = false;
}

static void free_mesh_list(void *data) {
    editor_mesh_list *mesh_list = data;
    g_ptr_array_unref(mesh_list->ticks);
    g_strfreev(mesh_list->names);
    g_free(mesh_list);
}

GtkWidget *mesh_list_new(editor *self) {
    GtkWidget *box = g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "visible",
                                  FALSE, "margin-bottom", 9, NULL);
    self->mesh_list = g_new(editor_mesh_list, 1);
    *self->mesh_list = (editor_mesh_list){box, g_ptr_array_new(), .names = g_new0(char *, 1)};
    GtkWidget *heading = studio_padded(studio_name_label("Meshes, from the playhead on"), 3);
    gtk_widget_add_css_class(heading, "heading");
    studio_append(box, heading);
    g_object_set_data_full(G_OBJECT(box), "mesh_list", self->mesh_list, free_mesh_list);
    return box;
}
