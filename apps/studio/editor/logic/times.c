#include "times.h"

#include "markup.h"
#include "points.h"

#include <math.h>
#include <string.h>

char *editor_write_seconds(double seconds) {
    return editor_write_number(seconds, 3);
}

static double rounded_down(double seconds) {
    return floor(seconds / EDITOR_INSTANT + 0.01) * EDITOR_INSTANT;
}

char *editor_write_moment(editor_moment moment) {
    return moment.cue ? g_strdup(moment.cue) : editor_write_seconds(rounded_down(moment.seconds));
}

double editor_read_time(const lmb_movie *movie, const char *text) {
    return text ? lmb_movie_time(movie, text) : 0;
}

static char *shifted(const lmb_movie *movie, const char *text, double by) {
    double offset = 0;
    const size_t length = text ? lmb_split_time(movie, text, &offset) : 0;
    g_autofree char *number = editor_write_seconds(rounded_down(offset + by));
    if (length == 0) {
        return g_steal_pointer(&number);
    }
    const bool is_on_cue = g_str_equal(number, "0");
    return g_strdup_printf("%.*s%s%s", (int)length, text, is_on_cue || *number == '-' ? "" : "+",
                           is_on_cue ? "" : number);
}

void editor_set_time(editor_patch *patch, const lmb_movie *movie, const lmb_xml_element *element,
                     const char *name, double old_seconds, editor_moment moment) {
    const double by = moment.seconds - old_seconds;
    if (moment.cue || fabs(by) >= EDITOR_INSTANT / 2) {
        g_autofree char *text =
            moment.cue ? g_strdup(moment.cue) : shifted(movie, editor_value(element, name), by);
        editor_set_rival(patch, element, name, text);
    }
}
