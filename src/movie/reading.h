/* Reading values from a script. The first fault sticks, and from then on values are their
 * defaults, so a reader checks once, where it matters. */
#ifndef LMB_MOVIE_READING_H
#define LMB_MOVIE_READING_H

#include "base/error.h"
#include "base/maths.h"
#include "base/spelling.h"
#include "movie/grammar.h"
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
    uint64_t *file_hash;   /* of all the images and fonts that have been read */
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

/* Reads an image or a font, whose bytes then count towards the stamps of frames. */
bool lmb_read_stamped_file(const lmb_reading *reading, const char *path, lmb_bytes *bytes,
                           lmb_error *error);

/* Whether the text starts as XML does. */
bool lmb_is_markup(lmb_text text);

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

/* Written as #rrggbb. The first gives sRGB from 0 to 1, and the second linear light. */
lmb_vec3 lmb_read_srgb(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                       lmb_vec3 fallback);
lmb_vec3 lmb_read_color(const lmb_reading *reading, const lmb_xml_element *element,
                        const char *name, lmb_vec3 fallback);

bool lmb_read_flag(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                   bool fallback);

typedef struct lmb_fades {
    float in_seconds, out_seconds;
} lmb_fades;

/* The attribute `fade`: one number for both, or two. */
lmb_fades lmb_read_fades(const lmb_reading *reading, const lmb_xml_element *element,
                         float fallback);

/* What the grammar says that the attribute is, if it is left out. It must be a number. */
double lmb_usual_number(const lmb_xml_element *element, const char *name);

/* Up to `most` points, set apart by semicolons. Returns how many. */
int lmb_read_points(const lmb_reading *reading, const lmb_xml_element *element, const char *name,
                    lmb_vec3 *points, int most);

/* The index of one of the grammar's choices. The default is the first. */
int lmb_read_choice(const lmb_reading *reading, const lmb_xml_element *element, const char *name);

/* Whether a value that could be a name is to be read as numbers. */
bool lmb_starts_like_number(const char *text);

/* lmb_parse_double(), except that a number too small to divide by is 0. */
const char *lmb_parse_script_number(const char *text, const char *end, double *value);

#endif
