/* The lists in an element's text, and the accessors that cut them into items.
 *
 * A list is as long as its text. What a `count` attribute claims is never allocated for. */
#ifndef LMB_FORMATS_COLLADA_ARRAYS_H
#define LMB_FORMATS_COLLADA_ARRAYS_H

#include "formats/collada/document.h"

typedef enum dae_type {
    DAE_FLOATS, /* which may not be finite: exporters write "nan" for a normal that they lack */
    DAE_INTS,
    DAE_NAMES
} dae_type;

/* Only the list of its type is there. */
typedef struct dae_array {
    dae_type type;
    int count;
    float *floats;
    int *ints;
    lmb_text *names;
} dae_array;

/* Parses an element once, however often it is asked for. NULL gives an empty list. */
bool lmb_dae_array(dae_document *dae, const dae_element *element, dae_type type, dae_array *array);

/* Copies the text of an element that must be just `count` finite numbers. */
bool lmb_dae_floats(dae_document *dae, const dae_element *element, int count, float *values);

/* The items of a <source>. Item i starts at `i * stride` in the list of its type. */
typedef struct dae_accessor {
    const dae_element *source; /* NULL for an input that is not there */
    int count, stride;
    const float *floats;
    const lmb_text *names;
    int word_count; /* of `names`, whatever the accessor says */
    bool has_ids;   /* the names are an IDREF_array */
    int part_count;
    int parts[4]; /* where in an item its first numbers are, since unnamed ones are skipped */
} dae_accessor;

/* What an <input> refers to. NULL gives no items. `width` is the stride of a source that states
 * none. */
bool lmb_dae_access(dae_document *dae, const dae_element *input, dae_type type, int width,
                    dae_accessor *accessor);

/* Copies up to `most` of an item's parts, and leaves the rest of `values`. */
void lmb_dae_item(const dae_accessor *accessor, int item, int most, float *values);

/* From Collada's 16 numbers, which run along the rows. */
lmb_matrix lmb_dae_matrix(const float *values);

#endif
