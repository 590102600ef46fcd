#include "formats/collada/arrays.h"

#include "base/assert.h"
#include "base/maths.h"
#include "base/number.h"
#include "formats/scanner.h"

#include <limits.h>
#include <string.h>

/* Takes the next word off the front of `rest`. It is empty at the end. */
static lmb_text take_word(lmb_text *rest) {
    const char *at = rest->data;
    const char *end = at + rest->length;
    while (at < end && (uint8_t)*at <= ' ') {
        at++;
    }
    const char *start = at;
    while (at < end && (uint8_t)*at > ' ') {
        at++;
    }
    *rest = (lmb_text){at, (size_t)(end - at)};
    return (lmb_text){start, (size_t)(at - start)};
}

/* "NaN" and "-INF" as XML spells them, and "-1.#IND" and "-nan(ind)" as C libraries do. */
static bool spells_no_number(lmb_text word) {
    const size_t sign = word.data[0] == '-' || word.data[0] == '+';
    const lmb_text start = {word.data + sign, word.length - sign < 3 ? 0 : 3};
    return lmb_text_is(start, "nan") || lmb_text_is(start, "inf") || lmb_text_is(start, "1.#");
}

static bool parse_word(lmb_text word, const dae_array *array, int index) {
    const char *end = word.data + word.length;
    if (array->names) {
        array->names[index] = word;
        return true;
    }
    if (array->ints) {
        int64_t whole = 0;
        const bool is_whole = lmb_parse_integer(word.data, end, &whole) == end;
        array->ints[index] = whole >= INT_MIN && whole <= INT_MAX ? (int)whole : INT_MAX;
        return is_whole;
    }
    double value = 0;
    const bool is_number = lmb_parse_point_or_comma(word.data, end, &value) == end;
    array->floats[index] = is_number && lmb_fits_float(value) ? (float)value : NAN;
    return is_number || spells_no_number(word);
}

static bool parse_array(dae_document *dae, const dae_element *element, dae_array *array) {
    for (lmb_text rest = element->text; take_word(&rest).length > 0;) {
        array->count++;
    }
    bool has_room = false;
    if (array->type == DAE_FLOATS) {
        array->floats = LMB_NEW(dae->scratch, float, array->count);
        has_room = array->floats != NULL;
    } else if (array->type == DAE_INTS) {
        array->ints = LMB_NEW(dae->scratch, int, array->count);
        has_room = array->ints != NULL;
    } else {
        array->names = LMB_NEW(dae->scratch, lmb_text, array->count);
        has_room = array->names != NULL;
    }
    lmb_text rest = element->text;
    for (int i = 0; has_room && i < array->count; i++) {
        const lmb_text word = take_word(&rest);
        if (!parse_word(word, array, i)) {
            return lmb_dae_damaged(dae, element, "holds \"%.*s\", which is not a %snumber",
                                   word.length < 40 ? (int)word.length : 40, word.data,
                                   array->type == DAE_INTS ? "whole " : "");
        }
    }
    return has_room;
}

bool lmb_dae_array(dae_document *dae, const dae_element *element, dae_type type, dae_array *array) {
    *array = (dae_array){.type = type};
    if (!element) {
        return true;
    }
    const int known = lmb_table_find(&dae->arrays_by_element, DAE_KEY(element));
    if (known >= 0) {
        LMB_ASSERT(dae->arrays[known].type == type); /* it follows from the element's name */
        *array = dae->arrays[known];
        return true;
    }
    const int count = (int)dae->arrays_by_element.count;
    dae->arrays = lmb_arena_grow(dae->scratch, dae->arrays, count, sizeof *dae->arrays);
    if (!dae->arrays || !parse_array(dae, element, array)) {
        return false;
    }
    dae->arrays[count] = *array;
    return lmb_table_add(&dae->arrays_by_element, DAE_KEY(element), count) >= 0;
}

bool lmb_dae_floats(dae_document *dae, const dae_element *element, int count, float *values) {
    dae_array array;
    if (!lmb_dae_array(dae, element, DAE_FLOATS, &array)) {
        return false;
    }
    if (!array.floats || array.count != count || !lmb_all_finite(array.floats, (size_t)count)) {
        return lmb_dae_damaged(dae, element, "must hold %d finite numbers", count);
    }
    memcpy(values, array.floats, (size_t)count * sizeof *values);
    return true;
}

/* ---- Accessors ---- */

static const dae_element *find_array(dae_document *dae, const dae_element *source,
                                     const dae_element *layout, dae_type type) {
    static const char *const of_floats[] = {"float_array", "int_array", NULL};
    static const char *const of_names[] = {"Name_array", "IDREF_array", "SIDREF_array", NULL};
    const dae_element *array = NULL;
    for (const char *const *name = type == DAE_NAMES ? of_names : of_floats; *name && !array;
         name++) {
        array = lmb_dae_follow(dae, layout, "source", *name);
        array = array ? array : lmb_dae_child(dae, source, *name);
    }
    return array;
}

static void find_parts(dae_document *dae, const dae_element *layout, dae_accessor *accessor) {
    int place = 0;
    DAE_FOR_EACH (param, dae, layout, "param") {
        if (*lmb_dae_attribute(param, "name") && place < accessor->stride &&
            accessor->part_count < LMB_COUNT_OF(accessor->parts)) {
            accessor->parts[accessor->part_count++] = place;
        }
        place++;
    }
    if (accessor->part_count == 0 || place == 1) { /* one parameter may be a whole vector */
        accessor->part_count = lmb_min_int(accessor->stride, LMB_COUNT_OF(accessor->parts));
        for (int i = 0; i < accessor->part_count; i++) {
            accessor->parts[i] = i;
        }
    }
}

bool lmb_dae_access(dae_document *dae, const dae_element *input, dae_type type, int width,
                    dae_accessor *accessor) {
    *accessor = (dae_accessor){.stride = width};
    if (!input) {
        return true;
    }
    const dae_element *source = lmb_dae_follow(dae, input, "source", "source");
    if (!source) {
        return lmb_dae_damaged(dae, input, "refers to \"%s\", which is no <source> of this file",
                               lmb_dae_attribute(input, "source"));
    }
    const dae_element *layout =
        lmb_dae_child(dae, lmb_dae_child(dae, source, "technique_common"), "accessor");
    const dae_element *element = find_array(dae, source, layout, type);
    int offset = 0;
    int stated = INT_MAX;
    dae_array array;
    if (!lmb_dae_array(dae, element, type, &array) ||
        !lmb_dae_count(dae, layout, "offset", &offset) ||
        !lmb_dae_count(dae, layout, "stride", &accessor->stride) ||
        !lmb_dae_count(dae, layout, "count", &stated)) {
        return false;
    }
    accessor->source = source;
    accessor->stride = accessor->stride > 0 ? accessor->stride : width;
    if (offset < array.count) {
        accessor->count = lmb_min_int(stated, (array.count - offset) / accessor->stride);
        accessor->floats = array.floats ? array.floats + offset : NULL;
        accessor->names = array.names ? array.names + offset : NULL;
        accessor->word_count = array.count - offset;
        accessor->has_ids = lmb_xml_is(element, "IDREF_array");
    }
    find_parts(dae, layout, accessor);
    return lmb_dae_spend(dae, input, 1);
}

void lmb_dae_item(const dae_accessor *accessor, int item, int most, float *values) {
    LMB_ASSERT(item >= 0 && item < accessor->count);
    for (int i = 0; i < most && i < accessor->part_count; i++) {
        values[i] = accessor->floats[item * accessor->stride + accessor->parts[i]];
    }
}

lmb_matrix lmb_dae_matrix(const float *values) {
    lmb_matrix matrix;
    memcpy(matrix.m, values, sizeof matrix.m);
    return matrix;
}
