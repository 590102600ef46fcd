/* Reading values from a script. The first fault sticks, and from then on values are their
 * defaults, so a reader checks once, where it matters. */
#ifndef LMB_MOVIE_READING_H
#define LMB_MOVIE_READING_H

#include "base/error.h"
#include "base/maths.h"
#include "base/spelling.h"
#include "movie/types.h"

#define LMB_DEGREE (LMB_PI / 180)
#define LMB_FAR ((double)LMB_MAX_DISTANCE)
#define LMB_LONG ((double)LMB_MAX_MOVIE_SECONDS)

typedef struct lmb_reading {
    lmb_arena *arena; /* which reports to `error` */
    lmb_movie_error *error;
    const char *path;
    lmb_text text;
    const char *only_from; /* as in lmb_import_desc */
} lmb_reading;

static inline bool lmb_reading_ok(const lmb_reading *reading) {
    return reading->error->error.code == LMB_OK;
}

/* Where the attribute is, or the element if it has none such. `name` may be NULL. */
size_t lmb_offset_of(const lmb_xml_element *element, const char *name);

void lmb_set_fault(const lmb_reading *reading, size_t offset, const char *format, ...)
    LMB_PRINTF(3, 4);

/* The same at an attribute or an element, as an expression that is false. */
#define lmb_refuse(reading, element, name, ...)                                                    \
    (lmb_set_fault(reading, lmb_offset_of(element, name), __VA_ARGS__), lmb_false())

/* Says `there is no WHAT "typed"`, with the suggestion if there is one. */
void lmb_refuse_name(const lmb_reading *reading, size_t offset, const char *what,
                     const lmb_suggestion *suggestion);

/* Sets the reading's text from bytes in any encoding, or from its file if they have no data. */
bool lmb_read_text(lmb_reading *reading, lmb_bytes bytes);

/* Whether the text starts as XML does. */
bool lmb_is_markup(lmb_text text);

/* Parses the text, and checks its names against the grammar. NULL on failure. */
const lmb_xml_element *lmb_read_tree(const lmb_reading *reading, const char *root_name);

/* Refuses an element with both attributes. */
void lmb_read_either(const lmb_reading *reading, const lmb_xml_element *element, const char *one,
                     const char *other);

/* Refuses an element without the attribute. */
bool lmb_require(const lmb_reading *reading, const lmb_xml_element *element, const char *name);

/* Each gives `fallback` if the attribute is missing or wrong. */
const char *lmb_read_string(const lmb_xml_element *element, const char *name, const char *fallback);
double lmb_read_number(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                       double low, double high, double fallback);
float lmb_read_float(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                     double low, double high, float fallback);
int lmb_read_count(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                   int high, int fallback); /* from 1 */
float lmb_read_radians(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                       float fallback); /* written in degrees */
lmb_vec3 lmb_read_point(const lmb_reading *reading, const lmb_xml_element *element,
                        const char *name, lmb_vec3 fallback);

/* One positive number for all three axes, or three. */
lmb_vec3 lmb_read_sizes(const lmb_reading *reading, const lmb_xml_element *element,
                        const char *name, lmb_vec3 fallback);

/* Written as #rrggbb in sRGB, and given in linear light. */
lmb_vec3 lmb_read_color(const lmb_reading *reading, const lmb_xml_element *element,
                        const char *name, lmb_vec3 fallback);

/* Up to `most` points, set apart by semicolons. Returns how many. */
int lmb_read_points(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                    lmb_vec3 *points, int most);

/* The picture in the file that the attribute names, as RGBA8; or NULL. */
const lmb_texture *lmb_read_image(const lmb_reading *reading, const lmb_xml_element *element,
                                  const char *name);

/* The index of one of the words, which end with NULL. The default is the first. */
int lmb_read_choice(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                    const char *const *words);

/* lmb_parse_double(), except that a number too small to divide by is 0. */
const char *lmb_parse_script_number(const char *text, const char *end, double *value);

#endif
