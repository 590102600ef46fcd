#include "movie/route_file.h"

#include "movie/tree.h"

#include "base/path.h"
#include "movie/actions.h"

#include <string.h>

typedef struct word {
    size_t offset;
    char text[64]; /* empty at the end; a longer one is cut short */
} word;

static word next_word(lmb_text text, size_t *at) {
    while (*at < text.length && (uint8_t)text.data[*at] <= ' ') {
        ++*at;
    }
    word result = {.offset = *at};
    for (; *at < text.length && (uint8_t)text.data[*at] > ' '; ++*at) {
        if (*at - result.offset < sizeof result.text - 1) {
            result.text[*at - result.offset] = text.data[*at];
        }
    }
    return result;
}

static double next_number(const lmb_reading *reading, size_t *at, const char *what, double low,
                          double high) {
    const size_t before = *at;
    const word number = next_word(reading->text, at);
    const char *end = number.text + strlen(number.text);
    double value = 0;
    if (lmb_parse_script_number(number.text, end, &value) != end ||
        !(value >= low && value <= high)) {
        lmb_set_fault(reading, *number.text ? number.offset : before,
                      "%s from %g to %g is needed, not \"%s\"%s", what, low, high, number.text,
                      strchr(number.text, ',') ? "; write a decimal point, not a decimal comma"
                                               : "");
        return 0;
    }
    return value;
}

static float turn_of(const lmb_reading *reading, const word *turn) {
    static const char *const quarters[] = {"right", "forward", "left", "back"};
    lmb_suggestion suggestion = {.typed = turn->text};
    for (int i = 0; i < LMB_COUNT_OF(quarters); i++) {
        if (lmb_equal_ignoring_case(turn->text, quarters[i])) {
            return (float)(i - 1) * LMB_PI / 2;
        }
        lmb_suggest(&suggestion, quarters[i]);
    }
    lmb_suggest(&suggestion, "end");
    lmb_refuse_name(reading, turn->offset, "turn", &suggestion);
    return 0;
}

static bool add_legs(lmb_timeline *line) {
    const lmb_reading *reading = line->reading;
    size_t at = 0;
    for (word turn = next_word(reading->text, &at);
         *turn.text && !lmb_equal_ignoring_case(turn.text, "end");
         turn = next_word(reading->text, &at)) {
        const float radians = turn_of(reading, &turn);
        const double distance = next_number(reading, &at, "a distance", -LMB_FAR, LMB_FAR);
        const double seconds = next_number(reading, &at, "a time", 0, LMB_LONG);
        line->offset = turn.offset;
        if (!lmb_add_leg(line, radians, (float)distance * line->role->scale, seconds)) {
            return false;
        }
    }
    return true;
}

static bool add_text(lmb_timeline *line) {
    if (!lmb_is_markup(line->reading->text)) {
        return add_legs(line);
    }
    const lmb_xml_element *root = lmb_read_tree(line->reading, "route");
    if (root) {
        lmb_open_list(line, root);
        lmb_advance(line);
    }
    return lmb_reading_ok(line->reading);
}

bool lmb_add_route_file(lmb_timeline *line) {
    const lmb_reading *script = line->reading;
    const lmb_xml_element *element = line->role->info.element;
    lmb_reading file = *script;
    file.path = lmb_path_beside(script->arena, script->path, lmb_read_string(element, "route", ""));
    if (!file.path) {
        return false;
    }
    const lmb_movie_desc *desc = line->movie->desc;
    if (!lmb_read_text(&file, desc->route_text ? desc->route_text(desc->context, file.path)
                                               : (lmb_bytes){0})) {
        const lmb_error cause = script->error->error;
        script->error->error.code = LMB_OK;
        return lmb_refuse(script, element, "route", "%s", cause.message);
    }
    if (!*next_word(file.text, &(size_t){0}).text) {
        lmb_movie_warn(line->movie, "%s: is empty, so it gives its role no actions", file.path);
    }
    line->reading = &file;
    const bool added = add_text(line);
    line->reading = script;
    if (!added) {
        script->error->place = lmb_place_in_text(script->text, lmb_offset_of(element, "route"));
    }
    return added;
}
