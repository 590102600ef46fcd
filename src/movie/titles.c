#include "movie/titles.h"

#include "base/path.h"
#include "base/utf8.h"
#include "movie/marks.h"
#include "movie/overlay.h"

#include <string.h>

#define CHARACTERS_PER_SECOND 15.0 /* that a subtitle is read at */

enum {
    MOST_TEXT_BYTES = 2000,
    MOST_OVERLAYS = 10000,
    MOST_FONTS = 64
};

static bool keep(lmb_movie *movie, const lmb_reading *reading, lmb_overlay overlay) {
    if (movie->overlay_count == MOST_OVERLAYS) {
        return lmb_refuse(reading, overlay.mark->element, NULL,
                          "a movie is limited to %d titles and fades", MOST_OVERLAYS);
    }
    movie->last_seconds =
        fmax(movie->last_seconds, overlay.mark->start_seconds + overlay.mark->seconds);
    return LMB_APPEND(reading->arena, movie->overlays, movie->overlay_count, overlay);
}

static bool read_fade(lmb_movie *movie, const lmb_reading *reading, lmb_mark_info *mark) {
    const bool fades_in = lmb_xml_find(mark->element, "from") != NULL;
    if (!fades_in && !lmb_xml_find(mark->element, "to")) {
        return lmb_refuse(reading, mark->element, NULL,
                          "<fade> needs from=\"#000000\" or to=\"#000000\"");
    }
    const lmb_vec3 color =
        lmb_read_srgb(reading, mark->element, fades_in ? "from" : "to", (lmb_vec3){0, 0, 0});
    lmb_read_span(movie, reading, mark, 1);
    return keep(movie, reading, (lmb_overlay){mark, color, .fades_in = fades_in});
}

static int add_font(const lmb_movie *movie, const lmb_reading *reading, const char *name,
                    lmb_error *error) {
    if (!lmb_is_font_path(name)) {
        return lmb_lettering_add_font(movie->lettering, name, error);
    }
    const char *path = lmb_path_beside(reading->arena, reading->path, name);
    lmb_bytes bytes;
    return path && lmb_read_stamped_file(reading, path, &bytes, error)
               ? lmb_lettering_add_font_file(movie->lettering, path, error)
               : -1;
}

static int read_font(lmb_movie *movie, const lmb_reading *reading, const lmb_xml_element *element,
                     lmb_table *fonts) {
    const char *name = lmb_read_string(element, "font", "sans-serif");
    int font = lmb_table_find(fonts, name, strlen(name));
    if (font >= 0) {
        return font;
    }
    lmb_error error;
    lmb_set_error(&error, LMB_ERROR_LIMIT, "a movie is limited to %d fonts", MOST_FONTS);
    movie->lettering = movie->lettering ? movie->lettering : lmb_lettering_create(&error);
    font =
        movie->lettering && fonts->count < MOST_FONTS ? add_font(movie, reading, name, &error) : -1;
    if (font < 0) {
        lmb_set_fault(reading, lmb_offset_of(element, "font"), "%s", error.message);
        return -1;
    }
    return lmb_table_add(fonts, name, strlen(name), font);
}

/* A subtitle stays long enough to be read, or until the next. */
static double reading_seconds(const lmb_movie *movie, const lmb_mark_info *mark) {
    int characters = 0;
    for (const char *at = mark->label; *at; at++) {
        characters += (*at & 0xC0) != 0x80;
    }
    const double seconds = 1.5 + characters / CHARACTERS_PER_SECOND;
    for (const lmb_mark_info *next = mark + 1; next < movie->marks + movie->info.mark_count;
         next++) {
        if (next->kind == LMB_MARK_SUBTITLE && next->start_seconds > mark->start_seconds) {
            return fmin(seconds, next->start_seconds - mark->start_seconds);
        }
    }
    return seconds;
}

static bool read_title(lmb_movie *movie, const lmb_reading *reading, lmb_mark_info *mark,
                       lmb_table *fonts) {
    const lmb_xml_element *element = mark->element;
    if (strlen(mark->label) > MOST_TEXT_BYTES) {
        return lmb_refuse(reading, element, "text", "a text is limited to %d bytes",
                          MOST_TEXT_BYTES);
    }
    const char *const *places = lmb_attribute_rule_for(lmb_rule_of(element), "place")->choices;
    const char *place = places[lmb_read_choice(reading, element, "place")];
    lmb_overlay title = {mark,
                         .color = lmb_read_srgb(reading, element, "color", (lmb_vec3){1, 1, 1})};
    title.fades = lmb_read_fades(reading, element, (float)lmb_usual_number(element, "fade"));
    title.size = lmb_read_float(reading, element, "size", 0.5, 100,
                                (float)lmb_usual_number(element, "size")) /
                 100;
    title.place = strcmp(place, "top") == 0 ? 0 : strcmp(place, "middle") == 0 ? 0.5F : 1;
    title.font = read_font(movie, reading, element, fonts);
    lmb_read_span(movie, reading, mark,
                  mark->kind == LMB_MARK_TITLE ? 3 : reading_seconds(movie, mark));
    return keep(movie, reading, title);
}

static void check_title(lmb_movie *movie, const lmb_reading *reading, const lmb_overlay *title) {
    const size_t offset = lmb_offset_of(title->mark->element, "text");
    const int height = lmb_set_title(movie, title, movie->info.width, movie->info.height);
    const uint32_t missing = lmb_lettering_missing(movie->lettering);
    if (missing != 0) {
        char character[5] = {0};
        lmb_utf8_encode(missing, character);
        lmb_set_fault(reading, offset,
                      "no outline font on this machine has \"%s\" (U+%04X); install one that does",
                      character, (unsigned)missing);
    } else if (height > movie->info.height) {
        lmb_warn_at(movie, reading, offset,
                    "this text is higher than the picture; give it a smaller size");
    }
}

/* Titles are drawn over fades, and so come after them. */
bool lmb_read_titles(lmb_movie *movie, const lmb_reading *reading) {
    lmb_table fonts = {.arena = reading->arena};
    for (int i = 0; i < movie->info.mark_count && lmb_reading_ok(reading); i++) {
        if (movie->marks[i].kind == LMB_MARK_FADE) {
            read_fade(movie, reading, &movie->marks[i]);
        }
    }
    const int fade_count = movie->overlay_count;
    for (int i = 0; i < movie->info.mark_count && lmb_reading_ok(reading); i++) {
        if (movie->marks[i].kind == LMB_MARK_TITLE || movie->marks[i].kind == LMB_MARK_SUBTITLE) {
            read_title(movie, reading, &movie->marks[i], &fonts);
        }
    }
    for (int i = fade_count; i < movie->overlay_count && lmb_reading_ok(reading); i++) {
        check_title(movie, reading, &movie->overlays[i]);
    }
    movie->info.has_overlay = movie->overlay_count > 0;
    return lmb_reading_ok(reading);
}
