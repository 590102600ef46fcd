/* What the parts of the graph's reader share: the records so far, and ways to read values.
 *
 * A mistake is noted and reading goes on, with a harmless value in its place, so that one run finds
 * them all. */
#ifndef LMB_FORMATS_GRAPH_READING_H
#define LMB_FORMATS_GRAPH_READING_H

#include "base/buffer.h"
#include "base/table.h"
#include "formats/json.h"
#include "model/graph.h"
#include "model/model.h"

/* A list of names, each with the place that gave it. */
typedef struct lmb_graph_names {
    const char **names;
    lmb_json *places;
    lmb_table indices; /* of the first of each name */
    int count;
} lmb_graph_names;

typedef struct lmb_graph_reading {
    lmb_arena *arena; /* its subject is the graph's file */
    const lmb_model *model;
    lmb_graph_header header;
    struct {
#define LMB_BUFFER(type, name, most) lmb_buffer name;
        LMB_GRAPH_ARRAYS(LMB_BUFFER)
#undef LMB_BUFFER
    } records;
    lmb_graph_names parameters, triggers, events, ranges;
    lmb_buffer mistakes; /* each a line that ends with a zero */
    int mistake_count;
    bool is_past_limit, lacks_memory;
} lmb_graph_reading;

void lmb_graph_mistake(lmb_graph_reading *reading, lmb_json place, const char *format, ...)
    LMB_PRINTF(3, 4);

/* A mistake that ends the reading. Only the first is noted. */
void lmb_graph_past_limit(lmb_graph_reading *reading, lmb_json place, const char *format, ...)
    LMB_PRINTF(3, 4);

/* Whether to give up: there are too many mistakes or records, or too little memory. */
bool lmb_graph_is_hopeless(const lmb_graph_reading *reading);

/* Adds a record to the array of that name. */
#define LMB_GRAPH_ADD(reading, name, place, record)                                                \
    lmb_graph_add(reading, &(reading)->records.name, &(reading)->header.counts.name,               \
                  LMB_GRAPH_LIMITS.counts.name, #name, place, record, sizeof *(record))

void lmb_graph_add(lmb_graph_reading *reading, lmb_buffer *records, uint32_t *count, uint32_t most,
                   const char *what, lmb_json place, const void *record, size_t size);

#define LMB_GRAPH_LIMIT(type, name, most) .counts.name = (most),
#define LMB_GRAPH_LIMITS ((const lmb_graph_header){LMB_GRAPH_ARRAYS(LMB_GRAPH_LIMIT)})

/* Returns its offset in the graph's text. */
uint32_t lmb_graph_add_text(lmb_graph_reading *reading, const char *text);

/* ---- Names ---- */

/* The index of a name, or -1. */
int lmb_graph_names_find(const lmb_graph_names *names, const char *name);

/* Returns the name's index. */
int lmb_graph_names_add(lmb_graph_reading *reading, lmb_graph_names *names, const char *name,
                        lmb_json place);

/* The same as finding, but a name that is not there is a mistake. `what` is such as "parameter". */
int lmb_graph_names_need(lmb_graph_reading *reading, const lmb_graph_names *names, const char *name,
                         const char *what, lmb_json place);

/* Notes that there is no such thing, with the name that may have been meant, if that is not NULL.
 */
void lmb_graph_unknown(lmb_graph_reading *reading, lmb_json place, const char *what,
                       const char *name, const char *meant);

/* ---- Values. An absent one gives the fallback, and so does a wrong one, after its mistake. ----
 */

/* Whether it is an object. Each member must be one of `keys`, which are set apart by spaces, and
 * come once. NULL allows any. Every object with keys may have a "comment". */
bool lmb_graph_object(lmb_graph_reading *reading, lmb_json value, const char *keys);

/* A member that must be there. */
lmb_json lmb_graph_required(lmb_graph_reading *reading, lmb_json object, const char *key);

/* The items of an array, where a value that is no array stands for a list of itself alone. */
int lmb_graph_list_count(lmb_json list);
lmb_json lmb_graph_list_item(lmb_graph_reading *reading, lmb_json list, int index);

/* NULL unless it is a string. */
const char *lmb_graph_string(lmb_graph_reading *reading, lmb_json value);

float lmb_graph_number(lmb_graph_reading *reading, lmb_json value, float low, float high,
                       float fallback);
bool lmb_graph_flag(lmb_graph_reading *reading, lmb_json value, bool fallback);

/* Whether it is a list of three, and such a list of numbers. The fallback is zeros. */
bool lmb_graph_is_triple(lmb_graph_reading *reading, lmb_json list);
lmb_vec3 lmb_graph_vector(lmb_graph_reading *reading, lmb_json list);

/* The index of one of `words`, which are set apart by spaces. */
uint32_t lmb_graph_choice(lmb_graph_reading *reading, lmb_json value, const char *words,
                          uint32_t fallback);

/* A number, a parameter's name, or both as {"parameter": ..., "factor": ...}. */
lmb_graph_value lmb_graph_number_or_parameter(lmb_graph_reading *reading, lmb_json value,
                                              float fallback);

/* Each gives an index, or -1. */
int lmb_graph_parameter(lmb_graph_reading *reading, lmb_json value);
int lmb_graph_joint(lmb_graph_reading *reading, lmb_json value);
int lmb_graph_clip(lmb_graph_reading *reading, lmb_json value);

#endif
