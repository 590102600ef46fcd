#include "formats/gltf/document.h"

#include "base/limits.h"
#include "base/number.h"
#include "formats/gltf/constants.h"

#include <limits.h>
#include <math.h>

enum {
    FREE_BYTES = 32 << 20, /* what any file may unpack to */
    MOST_GROWTH = 1000,    /* and then for each of its bytes */
};

void lmb_gltf_set_error(const gltf_document *gltf, lmb_json at, lmb_status code, const char *format,
                        ...) {
    char place[160];
    char cause[320];
    lmb_json_place(at, place, sizeof place);
    va_list arguments;
    va_start(arguments, format);
    lmb_format_message(cause, sizeof cause, format, arguments);
    va_end(arguments);
    lmb_source_set_error(gltf->source, code, "%s: %s", place, cause);
}

bool lmb_gltf_spend(gltf_document *gltf, lmb_json at, size_t count, size_t item_size) {
    const uint64_t in_proportion = FREE_BYTES + MOST_GROWTH * gltf->input_bytes;
    const uint64_t limit =
        in_proportion < LMB_MAX_INFLATED_BYTES ? in_proportion : LMB_MAX_INFLATED_BYTES;
    gltf->spent_bytes += (uint64_t)count * item_size;
    return gltf->spent_bytes <= limit ||
           lmb_gltf_fail(gltf, at, LMB_ERROR_LIMIT,
                         "unpacks to more than the limit of %d MB for a file of this size",
                         (int)(limit >> 20));
}

bool lmb_gltf_require(const gltf_document *gltf, lmb_json object, const char *name) {
    return lmb_json_exists(lmb_json_member(object, name)) ||
           lmb_gltf_damaged(gltf, object, "has no \"%s\"", name);
}

static bool check_type(const gltf_document *gltf, lmb_json value, lmb_json_type type) {
    static const char *const names[] = {"null",     "true or false", "a number",
                                        "a string", "an array",      "an object"};
    if (value.type != type) {
        return lmb_gltf_damaged(gltf, value, "should be %s, not %s", names[type],
                                names[value.type]);
    }
    return type != LMB_JSON_OBJECT || lmb_json_count(value) <= GLTF_MOST_MEMBERS ||
           lmb_gltf_fail(gltf, value, LMB_ERROR_LIMIT, "has more than the limit of %d members",
                         GLTF_MOST_MEMBERS);
}

bool lmb_gltf_member(const gltf_document *gltf, lmb_json object, const char *name,
                     lmb_json_type type, lmb_json *member) {
    *member = lmb_json_member(object, name);
    return !lmb_json_exists(*member) || check_type(gltf, *member, type);
}

bool lmb_gltf_list(const gltf_document *gltf, lmb_json object, const char *name, lmb_json *list) {
    bool ok = lmb_gltf_member(gltf, object, name, LMB_JSON_ARRAY, list);
    for (int i = 0; ok && i < lmb_json_count(*list); i++) {
        ok = check_type(gltf, lmb_json_item(*list, i), LMB_JSON_OBJECT);
    }
    return ok;
}

static bool as_whole(const gltf_document *gltf, lmb_json value, int *whole) {
    double number = 0;
    if (!lmb_json_number(value, &number) || !(number >= 0 && number <= INT_MAX) ||
        number != (int)number) {
        return lmb_gltf_damaged(gltf, value, "should be a whole number from 0 to %d", INT_MAX);
    }
    *whole = (int)number;
    return true;
}

bool lmb_gltf_whole(const gltf_document *gltf, lmb_json object, const char *name, int *whole) {
    const lmb_json value = lmb_json_member(object, name);
    return lmb_json_exists(value) ? as_whole(gltf, value, whole)
                                  : *whole >= 0 || lmb_gltf_require(gltf, object, name);
}

bool lmb_gltf_as_index(const gltf_document *gltf, lmb_json value, lmb_json list, int *index) {
    return as_whole(gltf, value, index) &&
           (*index < lmb_json_count(list) ||
            lmb_gltf_damaged(gltf, value, "index %d is out of range, in a list of %d", *index,
                             lmb_json_count(list)));
}

bool lmb_gltf_index(const gltf_document *gltf, lmb_json object, const char *name, lmb_json list,
                    int *index) {
    const lmb_json value = lmb_json_member(object, name);
    return !lmb_json_exists(value) || lmb_gltf_as_index(gltf, value, list, index);
}

bool lmb_gltf_required_index(const gltf_document *gltf, lmb_json object, const char *name,
                             lmb_json list, int *index) {
    const lmb_json value = lmb_json_member(object, name);
    return lmb_json_exists(value) ? lmb_gltf_as_index(gltf, value, list, index)
                                  : lmb_gltf_require(gltf, object, name);
}

static bool as_float(const gltf_document *gltf, lmb_json value, float *number) {
    double precise = 0;
    if (!lmb_json_number(value, &precise) || !lmb_fits_float(precise)) {
        return lmb_gltf_damaged(gltf, value, "should be a finite number");
    }
    *number = (float)precise;
    return true;
}

bool lmb_gltf_number(const gltf_document *gltf, lmb_json object, const char *name, float *number) {
    const lmb_json value = lmb_json_member(object, name);
    return !lmb_json_exists(value) || as_float(gltf, value, number);
}

bool lmb_gltf_numbers(const gltf_document *gltf, lmb_json object, const char *name, int count,
                      float *numbers) {
    const lmb_json array = lmb_json_member(object, name);
    if (!lmb_json_exists(array)) {
        return true;
    }
    bool ok = (array.type == LMB_JSON_ARRAY && lmb_json_count(array) == count) ||
              lmb_gltf_damaged(gltf, array, "should be an array of %d numbers", count);
    for (int i = 0; ok && i < count; i++) {
        ok = as_float(gltf, lmb_json_item(array, i), &numbers[i]);
    }
    return ok;
}

bool lmb_gltf_word(const gltf_document *gltf, lmb_json object, const char *name,
                   const char *const *words, int *position) {
    const lmb_json value = lmb_json_member(object, name);
    if (!lmb_json_exists(value)) {
        return *position >= 0 || lmb_gltf_require(gltf, object, name);
    }
    for (int i = 0; words[i]; i++) {
        if (lmb_json_equals(value, words[i])) {
            *position = i;
            return true;
        }
    }
    const char *word =
        check_type(gltf, value, LMB_JSON_STRING) ? lmb_json_string(gltf->scratch, value) : NULL;
    return word && lmb_gltf_damaged(gltf, value, "\"%s\" is not one of glTF's words for it", word);
}

const char *lmb_gltf_name(const gltf_document *gltf, lmb_json object) {
    return lmb_json_string(&gltf->source->arena, lmb_json_member(object, "name"));
}
