#include "audition.h"

#include "markup.h"
#include "sequence.h"

#include <math.h>

#define LEAST_SECONDS 3.0

static void write_element(GString *out, const editor_patch *style, const lmb_xml_element *role,
                          const char *name, const char *const *pairs) {
    g_autofree char *markup = editor_write_element(style, role, name, pairs);
    g_string_append(out, markup);
}

char *editor_write_audition(const lmb_movie *movie, int role, const char *clip) {
    const lmb_xml_element *element = lmb_movie_role(movie, role)->element;
    g_auto(editor_patch) style = editor_patch_begin(lmb_movie_describe(movie)->text);
    GString *out = g_string_new("<movie size='200x200'>");
    write_element(out, &style, element, "role",
                  (const char *[]){"name", "it", "model", editor_value(element, "model"), "map",
                                   editor_value(element, "map"), "color",
                                   editor_value(element, "color"), "faces",
                                   editor_value(element, "faces"), NULL});
    g_string_erase(out, (gssize)out->len - 2, 1); /* the slash, which would close it */
    for (const lmb_xml_element *at = element->first_child; at; at = at->next) {
        if (lmb_xml_is(at, "clips")) {
            write_element(out, &style, element, "clips",
                          (const char *[]){"file", editor_value(at, "file"), NULL});
        }
    }
    const double once = fmax(editor_clip_seconds(movie, role, clip), 0.1);
    g_autofree char *seconds =
        editor_write_seconds(once * ceil(LEAST_SECONDS / once) - EDITOR_INSTANT);
    write_element(out, &style, element, "play",
                  (const char *[]){"clip", clip, "seconds", seconds, NULL});
    return g_string_free(g_string_append(out, "</role><camera follow='it'/></movie>"), FALSE);
}
