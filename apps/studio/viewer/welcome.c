#include "viewer/welcome.h"

#include "common/application.h"
#include "common/widgets.h"

static GtkWidget *pill(const char *label, const char *action, const char *style) {
    GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "label", label, "use-underline", TRUE,
                                     "action-name", action, NULL);
    gtk_widget_set_css_classes(button, (const char *[]){"pill", style, NULL});
    return button;
}

static GtkWidget *example_row(const char *icon, const char *title, const char *about) {
    g_autofree char *name = g_markup_escape_text(title, -1);
    g_autofree char *subtitle = g_markup_escape_text(about, -1);
    AdwActionRow *row = g_object_new(ADW_TYPE_ACTION_ROW, "title", name, "subtitle", subtitle,
                                     "activatable", TRUE, NULL);
    adw_action_row_add_prefix(row, gtk_image_new_from_icon_name(icon));
    adw_action_row_add_suffix(row, gtk_image_new_from_icon_name("go-next-symbolic"));
    return GTK_WIDGET(row);
}

/* The comment that a script starts with. */
static char *summary_of(const char *script) {
    const char *end = g_str_has_prefix(script, "<!--") ? strstr(script, "-->") : NULL;
    return end ? g_strstrip(g_strndup(script + 4, (gsize)(end - script) - 4))
               : g_strdup("The shortest of movies.");
}

static GtkWidget *examples(void) {
    AdwPreferencesGroup *group =
        g_object_new(ADW_TYPE_PREFERENCES_GROUP, "title", "Examples", NULL);
    GtkWidget *row = example_row("avatar-default-symbolic", "The Mannequin",
                                 "The built-in character and its clips.");
    gtk_actionable_set_action_name(GTK_ACTIONABLE(row), STUDIO_OPEN_MANNEQUIN);
    adw_preferences_group_add(group, row);
    for (const studio_example *example = studio_examples(); example->name; example++) {
        g_autofree char *title = studio_example_title(example);
        g_autofree char *summary = summary_of(example->text);
        row = example_row("camera-video-symbolic", title, summary);
        gtk_actionable_set_action_target(GTK_ACTIONABLE(row), "s", example->name);
        gtk_actionable_set_action_name(GTK_ACTIONABLE(row), STUDIO_OPEN_EXAMPLE);
        adw_preferences_group_add(group, row);
    }
    return GTK_WIDGET(group);
}

GtkWidget *viewer_welcome_new(void) {
    GtkWidget *buttons = g_object_new(GTK_TYPE_BOX, "spacing", 12, "halign", GTK_ALIGN_CENTER,
                                      "homogeneous", TRUE, NULL);
    studio_append(buttons, pill("_Open…", STUDIO_OPEN_DIALOG, "suggested-action"));
    studio_append(buttons, pill("_New Movie", STUDIO_NEW_MOVIE, NULL));
    GtkWidget *column = gtk_box_new(GTK_ORIENTATION_VERTICAL, 24);
    studio_append(column, buttons);
    studio_append(column, examples());
    return g_object_new(ADW_TYPE_STATUS_PAGE, "title", "Welcome to Limber Studio", "description",
                        "Open a rigged character or a movie, or drop one here", "child",
                        g_object_new(ADW_TYPE_CLAMP, "maximum-size", 520, "child", column, NULL),
                        NULL);
}
