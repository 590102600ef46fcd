#include "common/application.h"

static const studio_example EXAMPLES[] = {
#include "embedded_examples.inc"
    {NULL, NULL},
};

void studio_open_files(GtkWindow *from, const char *const *paths) {
    gtk_widget_activate_action_variant(GTK_WIDGET(from), STUDIO_OPEN_FILES,
                                       g_variant_new_bytestring_array(paths, -1));
}

const studio_example *studio_examples(void) {
    return EXAMPLES;
}

char *studio_example_title(const studio_example *example) {
    char *title = g_strndup(example->name, strcspn(example->name, "."));
    title[0] = g_ascii_toupper(title[0]);
    return g_strdelimit(title, "-_", ' ');
}
