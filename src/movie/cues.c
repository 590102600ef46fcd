#include "movie/cues.h"

#include "base/assert.h"

#include <string.h>

static bool declare(lmb_movie *movie, const lmb_reading *reading, const lmb_xml_element *element,
                    int role) {
    const char *name = lmb_read_string(element, "name", "");
    if (!*name || lmb_starts_like_number(name)) {
        return lmb_refuse(reading, element, "name",
                          "a cue needs a name that does not start as a number does");
    }
    if (lmb_table_add(&movie->cue_names, name, strlen(name), movie->cue_count) !=
        movie->cue_count) {
        return lmb_refuse(reading, element, "name", "there is a cue \"%.80s\" already", name);
    }
    const lmb_cue cue = {name, element, .role = role};
    return LMB_APPEND(reading->arena, movie->cues, movie->cue_count, cue);
}

static void declare_children(lmb_movie *movie, const lmb_reading *reading,
                             const lmb_xml_element *parent, int role) {
    for (const lmb_xml_element *at = parent->first_child; at && lmb_reading_ok(reading);
         at = at->next) {
        if (lmb_xml_is(at, "cue")) {
            declare(movie, reading, at, role);
        }
    }
}

bool lmb_declare_cues(lmb_movie *movie, const lmb_reading *reading) {
    declare_children(movie, reading, movie->info.root, -1);
    for (int i = 0; i < movie->info.role_count; i++) {
        declare_children(movie, reading, movie->roles[i].info.element, i);
    }
    return lmb_reading_ok(reading);
}

/* The length of the text without a final "+0.5" or " - 0.5", whose value it gives. */
static size_t split_offset(const char *text, double *offset) {
    const char *end = text + strlen(text);
    const char *sign = end;
    while (sign > text && *sign != '+' && *sign != '-') {
        sign--;
    }
    const char *number = sign > text ? sign + 1 + strspn(sign + 1, " ") : end;
    if (number == end || lmb_parse_script_number(number, end, offset) != end ||
        !(*offset <= LMB_LONG)) {
        *offset = 0;
        return (size_t)(end - text);
    }
    *offset *= *sign == '-' ? -1 : 1;
    while (sign > text && sign[-1] == ' ') {
        sign--;
    }
    return (size_t)(sign - text);
}

/* A whole name comes first, since one may end as an offset does: "take-2". */
size_t lmb_parse_cue_time(const lmb_movie *movie, const char *text, lmb_time *time) {
    size_t length = strlen(text);
    *time = (lmb_time){lmb_table_find(&movie->cue_names, text, length), 0};
    if (time->cue < 0) {
        length = split_offset(text, &time->seconds);
        time->cue = lmb_table_find(&movie->cue_names, text, length);
    }
    return time->cue < 0 ? 0 : length;
}

lmb_time lmb_read_time(const lmb_movie *movie, const lmb_reading *reading,
                       const lmb_xml_element *element, const char *name) {
    const char *text = lmb_read_string(element, name, "");
    if (!*text || lmb_starts_like_number(text)) {
        return (lmb_time){-1, lmb_read_number(reading, element, name, 0, LMB_LONG, 0)};
    }
    lmb_time time;
    if (lmb_parse_cue_time(movie, text, &time) > 0) {
        return time;
    }
    lmb_suggestion suggestion = {
        .typed = lmb_arena_string(reading->arena, text, split_offset(text, &time.seconds))};
    for (int i = 0; suggestion.typed && i < movie->cue_count; i++) {
        lmb_suggest(&suggestion, movie->cues[i].name);
    }
    if (suggestion.typed) {
        lmb_refuse_name(reading, lmb_offset_of(element, name), "cue", &suggestion);
    }
    return (lmb_time){-1, 0};
}

double lmb_seconds_of(const lmb_movie *movie, lmb_time time) {
    LMB_ASSERT(time.cue < 0 || movie->cues[time.cue].is_known);
    return time.seconds + (time.cue < 0 ? 0 : movie->cues[time.cue].seconds);
}

double lmb_read_moment(const lmb_movie *movie, const lmb_reading *reading,
                       const lmb_xml_element *element, const char *name) {
    return fmax(lmb_seconds_of(movie, lmb_read_time(movie, reading, element, name)), 0);
}
