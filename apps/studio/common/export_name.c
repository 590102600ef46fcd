#include "common/export_name.h"

#include "base/path.h"
#include "output/output.h"

#include <glib.h>

enum {
    LONGEST_PART = 100 /* in bytes, so that two parts fit the 255 of a name */
};

static void append_part(GString *name, const char *text, const char *unfit) {
    const gsize start = name->len;
    for (; *text && name->len - start < LONGEST_PART; text = g_utf8_next_char(text)) {
        const gunichar letter = g_utf8_get_char(text);
        const bool is_unfit =
            g_unichar_iscntrl(letter) || (letter < 128 && strchr(unfit, (int)letter));
        g_string_append_unichar(name, is_unfit ? '_' : letter);
    }
}

char *studio_export_name(const char *source, const char *clip, const char *extension) {
    g_autofree char *file = g_filename_display_basename(source);
    g_autofree char *stem = g_strndup(file, strlen(file) - strlen(lmb_path_extension(file)));
    g_autofree char *ending = g_strconcat(".", extension, NULL);
    GString *name = g_string_new("");
    append_part(name, stem, "%"); /* which would number frames */
    if (clip && *clip) {
        g_string_append_c(name, '-');
        append_part(name, clip, "%/\\:*?\"<>|"); /* and what some file systems refuse */
    } else if (lmb_path_has_extension(file, ending)) {
        g_string_append(name, "-export");
    }
    g_string_append(name, ending);
    return g_string_free(name, FALSE);
}

const char *studio_export_objection(const char *path, bool is_still) {
    const lmb_output_kind kind = lmb_output_kind_of(path);
    if (is_still && kind == LMB_OUTPUT_FRAMES) {
        return "“%d” in a name stands for the numbers of a film’s frames. Choose a name without "
               "it.";
    }
    if (!is_still && kind == LMB_OUTPUT_STILL) {
        return "A film’s frames need a place for their numbers in the name, as in “walk-%04d.png”.";
    }
    return NULL;
}
