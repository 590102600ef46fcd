#include "movie/reading.h"

#include "base/file.h"
#include "base/folder.h"
#include "base/number.h"
#include "base/table.h"
#include "formats/material.h"

#include <stdlib.h>
#include <string.h>

static const char SPACES[] = " \t\r\n";

size_t lmb_offset_of(const lmb_xml_element *element, const char *name) {
    const lmb_xml_attribute *attribute = name ? lmb_xml_find(element, name) : NULL;
    return attribute ? attribute->start : element->start;
}

void lmb_set_fault(const lmb_reading *reading, size_t offset, const char *format, ...) {
    if (!lmb_reading_ok(reading)) {
        return;
    }
    char cause[sizeof reading->error->error.message];
    va_list arguments;
    va_start(arguments, format);
    lmb_format_message(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const lmb_text_place place = lmb_place_in_text(reading->text, offset);
    reading->error->place = place;
    lmb_set_error(&reading->error->error, LMB_ERROR_DAMAGED, "%s:%d:%d: %s", reading->path,
                  place.line, place.column, cause);
}

void lmb_refuse_name(const lmb_reading *reading, size_t offset, const char *what,
                     const lmb_suggestion *suggestion) {
    if (suggestion->best) {
        lmb_set_fault(reading, offset, "there is no %s \"%.80s\"; did you mean \"%s\"?", what,
                      suggestion->typed, suggestion->best);
    } else {
        lmb_set_fault(reading, offset, "there is no %s \"%.80s\"", what, suggestion->typed);
    }
}

/* ---- The text ---- */

bool lmb_read_text(lmb_reading *reading, lmb_bytes bytes) {
    lmb_error *error = &reading->error->error;
    if (bytes.size > LMB_MAX_SCRIPT_BYTES) {
        return lmb_fail(error, LMB_ERROR_LIMIT, "%s: is past the limit of %d MiB", reading->path,
                        LMB_MAX_SCRIPT_BYTES >> 20);
    }
    if (bytes.data) {
        bytes.data =
            (const uint8_t *)lmb_arena_string(reading->arena, (const char *)bytes.data, bytes.size);
    } else if (!lmb_check_inside(reading->only_from, reading->path, error) ||
               !lmb_load_file(reading->path, LMB_MAX_SCRIPT_BYTES, reading->arena, &bytes, error)) {
        return false;
    }
    return bytes.data && lmb_decode_text(reading->arena, bytes, &reading->text);
}

bool lmb_read_stamped_file(const lmb_reading *reading, const char *path, lmb_bytes *bytes,
                           lmb_error *error) {
    if (!lmb_check_inside(reading->only_from, path, error) ||
        !lmb_load_file(path, LMB_MAX_IMAGE_FILE_BYTES, reading->arena, bytes, error)) {
        return false;
    }
    *reading->file_hash = lmb_hash(bytes->data, bytes->size, *reading->file_hash);
    return true;
}

bool lmb_is_markup(lmb_text text) {
    size_t at = 0;
    while (at < text.length && strchr(SPACES, text.data[at])) {
        at++;
    }
    return at < text.length && text.data[at] == '<';
}

/* ---- Attributes ---- */

bool lmb_require(const lmb_reading *reading, const lmb_xml_element *element, const char *name) {
    return lmb_xml_find(element, name) ||
           lmb_refuse(reading, element, NULL, "<%s> needs %s=\"...\"", element->name, name);
}

const char *lmb_read_string(const lmb_xml_element *element, const char *name,
                            const char *fallback) {
    const lmb_xml_attribute *attribute = lmb_xml_find(element, name);
    return attribute ? attribute->value : fallback;
}

bool lmb_starts_like_number(const char *text) {
    return strspn(text, " +-.0123456789") > 0;
}

const char *lmb_parse_script_number(const char *text, const char *end, double *value) {
    const char *after = lmb_parse_double(text, end, value);
    if (after && fabs(*value) < 1e-12) {
        *value = 0;
    }
    return after;
}

/* Reads numbers up to a semicolon or the end, and moves `*text` there. Returns how many, or -1. */
static int parse_numbers(const char **text, double *numbers, int most) {
    const char *end = *text + strcspn(*text, ";");
    int count = 0;
    for (const char *at = *text + strspn(*text, SPACES); at < end; at += strspn(at, SPACES)) {
        at = count < most ? lmb_parse_script_number(at, end, &numbers[count++]) : NULL;
        if (!at || (at < end && !strchr(SPACES, *at))) {
            return -1;
        }
    }
    *text = end;
    return count;
}

static void refuse_value(const lmb_reading *reading, const lmb_xml_element *element,
                         const char *name, const char *wanted) {
    const char *value = lmb_read_string(element, name, "");
    lmb_set_fault(reading, lmb_offset_of(element, name), "%s needs %s, not \"%.80s\"%s", name,
                  wanted, value,
                  strchr(value, ',') ? "; write a decimal point, not a decimal comma, and put "
                                       "spaces between numbers"
                                     : "");
}

static bool is_within(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                      double value, double low, double high) {
    return (value >= low && value <= high) ||
           lmb_refuse(reading, element, name, "%s is limited to %g to %g, and cannot be %g", name,
                      low, high, value);
}

double lmb_read_number(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                       double low, double high, double fallback) {
    const char *text = lmb_read_string(element, name, NULL);
    double value = 0;
    if (!text) {
        return fallback;
    }
    if (parse_numbers(&text, &value, 1) != 1 || *text) {
        refuse_value(reading, element, name, "a number");
        return fallback;
    }
    return is_within(reading, element, name, value, low, high) ? value : fallback;
}

float lmb_read_float(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                     double low, double high, float fallback) {
    return (float)lmb_read_number(reading, element, name, low, high, (double)fallback);
}

int lmb_read_count(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                   int high, int fallback) {
    const double value = lmb_read_number(reading, element, name, 1, high, fallback);
    if (value != floor(value)) {
        refuse_value(reading, element, name, "a whole number");
    }
    return (int)value;
}

float lmb_read_radians(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                       float fallback) {
    return lmb_xml_find(element, name)
               ? LMB_DEGREE * lmb_read_float(reading, element, name, -36000, 36000, 0)
               : fallback;
}

int lmb_read_points(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                    lmb_vec3 *points, int most) {
    const char *text = lmb_read_string(element, name, NULL);
    int count = 0;
    for (; text; text = *text ? text + 1 : NULL) {
        double xyz[3] = {0};
        if (count == most && most > 1) {
            lmb_set_fault(reading, lmb_offset_of(element, name), "%s is limited to %d points", name,
                          most);
            return 0;
        }
        if (count == most || parse_numbers(&text, xyz, 3) != 3) {
            refuse_value(reading, element, name,
                         most == 1 ? "three numbers, as in \"4 0 2.5\""
                                   : "points, as in \"1 0 2; 3 0 2.5\"");
            return 0;
        }
        for (int i = 0; i < 3; i++) {
            if (!is_within(reading, element, name, xyz[i], -LMB_FAR, LMB_FAR)) {
                return 0;
            }
        }
        points[count++] = (lmb_vec3){(float)xyz[0], (float)xyz[1], (float)xyz[2]};
    }
    return count;
}

lmb_vec3 lmb_read_point(const lmb_reading *reading, const lmb_xml_element *element,
                        const char *name, lmb_vec3 fallback) {
    lmb_vec3 point = fallback;
    return lmb_read_points(reading, element, name, &point, 1) == 1 ? point : fallback;
}

lmb_vec3 lmb_read_sizes(const lmb_reading *reading, const lmb_xml_element *element,
                        const char *name, lmb_vec3 fallback) {
    const char *text = lmb_read_string(element, name, "");
    double one = 0;
    const lmb_vec3 sizes = parse_numbers(&text, &one, 1) == 1 && !*text
                               ? (lmb_vec3){(float)one, (float)one, (float)one}
                               : lmb_read_point(reading, element, name, fallback);
    const float least = lmb_min(sizes.x, lmb_min(sizes.y, sizes.z));
    return is_within(reading, element, name, (double)least, 1e-6, LMB_FAR) ? sizes : fallback;
}

lmb_fades lmb_read_fades(const lmb_reading *reading, const lmb_xml_element *element,
                         float fallback) {
    const char *text = lmb_read_string(element, "fade", NULL);
    double both[2] = {(double)fallback, (double)fallback};
    const int count = text ? parse_numbers(&text, both, 2) : 2;
    if (count < 1 || (text && *text)) {
        refuse_value(reading, element, "fade", "seconds in and out, as in \"0.5 2\"");
    } else if (is_within(reading, element, "fade", both[0], 0, LMB_LONG) &&
               is_within(reading, element, "fade", both[1], 0, LMB_LONG)) {
        return (lmb_fades){(float)both[0], (float)both[count - 1]};
    }
    return (lmb_fades){fallback, fallback};
}

double lmb_usual_number(const lmb_xml_element *element, const char *name) {
    const char *text = lmb_attribute_rule_for(lmb_rule_of(element), name)->fallback;
    double value = 0;
    parse_numbers(&text, &value, 1);
    return value;
}

bool lmb_read_flag(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                   bool fallback) {
    const char *text = lmb_read_string(element, name, fallback ? "true" : "false");
    if (strcmp(text, "true") != 0 && strcmp(text, "false") != 0) {
        refuse_value(reading, element, name, "\"true\" or \"false\"");
    }
    return strcmp(text, "true") == 0;
}

lmb_vec3 lmb_read_srgb(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                       lmb_vec3 fallback) {
    const char *text = lmb_read_string(element, name, NULL);
    if (!text) {
        return fallback;
    }
    if (text[0] != '#' || strspn(text + 1, "0123456789abcdefABCDEF") != 6 || text[7]) {
        lmb_set_fault(reading, lmb_offset_of(element, name),
                      "%s needs a colour, as in \"#ff8040\", not \"%.80s\"", name, text);
        return fallback;
    }
    const unsigned long bits = strtoul(text + 1, NULL, 16);
    return (lmb_vec3){(float)(bits >> 16) / 255, (float)(bits >> 8 & 0xFF) / 255,
                      (float)(bits & 0xFF) / 255};
}

lmb_vec3 lmb_read_color(const lmb_reading *reading, const lmb_xml_element *element,
                        const char *name, lmb_vec3 fallback) {
    const lmb_vec3 srgb = lmb_read_srgb(reading, element, name, (lmb_vec3){-1, -1, -1});
    const lmb_vec4 linear = lmb_linear_color(srgb, 1);
    return srgb.x < 0 ? fallback : (lmb_vec3){linear.x, linear.y, linear.z};
}

int lmb_read_choice(const lmb_reading *reading, const lmb_xml_element *element, const char *name) {
    const char *const *words = lmb_attribute_rule_for(lmb_rule_of(element), name)->choices;
    lmb_suggestion suggestion = {.typed = lmb_read_string(element, name, words[0])};
    for (int i = 0; words[i]; i++) {
        if (strcmp(words[i], suggestion.typed) == 0) {
            return i;
        }
        lmb_suggest(&suggestion, words[i]);
    }
    lmb_refuse_name(reading, lmb_offset_of(element, name), name, &suggestion);
    return 0;
}
