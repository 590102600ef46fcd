#include "add_menu.h"

#include "commands.h"
#include "logic/markup.h"
#include "logic/values.h"
#include "picker.h"

/* A pick's number is made of these. */
enum {
    IN_SELECTED = 1 << 0,
    FROM_FILE = 1 << 1
};

static void list_children(editor_picker *picker, const lmb_xml_element *parent,
                          const char *heading) {
    for (const char *const *name = lmb_rule_of(parent)->children; *name; name++) {
        const lmb_element_rule *rule = lmb_rule_for(*name, parent->name);
        const lmb_attribute_rule *file = editor_file_attribute(rule);
        const int place = parent->parent ? IN_SELECTED : 0;
        g_autofree char *label = g_strconcat(*name, " from a file…", NULL);
        if (!file || file->kind != LMB_VALUE_FILE) {
            picker_add(picker, &(editor_pick){*name, rule->help, heading, *name, place});
        }
        if (file) {
            picker_add(picker,
                       &(editor_pick){label, rule->help, heading, *name, place | FROM_FILE});
        }
    }
}

static void list(void *context, editor_picker *picker) {
    const editor *self = context;
    if (!self->take) {
        return;
    }
    const lmb_xml_element *member = editor_member_element(editor_movie(self), self->selected);
    if (member) {
        g_autofree char *heading =
            g_strdup_printf("For “%s”", editor_member_label(editor_movie(self), self->selected));
        list_children(picker, member, heading);
    }
    list_children(picker, lmb_movie_describe(editor_movie(self))->root, "For the Movie");
}

static void add(void *context, const char *name, int how) {
    editor *self = context;
    window_show_scripts(self, false);
    if (how & FROM_FILE) {
        commands_add_from_files(self, name, how & IN_SELECTED);
    } else {
        commands_add(self, name, how & IN_SELECTED, NULL);
    }
}

GtkWidget *add_menu_new(editor *self) {
    self->add_button = picker_new(&(editor_picker_desc){list, add, self});
    g_object_set(self->add_button, "label", "_Add", "use-underline", TRUE, "tooltip-text",
                 "Add a Role, an Action, a Title or Anything Else (A)", NULL);
    return self->add_button;
}
