#include "formats/graph/reading.h"

#include "base/spelling.h"

#include <string.h>

enum {
    MOST_MISTAKES = 50,
    MOST_MEMBERS = 4096
};

LMB_PRINTF(3, 0)
static void note(lmb_graph_reading *reading, lmb_json place, const char *format,
                 va_list arguments) {
    if (reading->mistake_count >= MOST_MISTAKES) {
        return;
    }
    char cause[320];
    lmb_format_message(cause, sizeof cause, format, arguments);
    const lmb_text_place at = lmb_json_position_of(place);
    lmb_buffer_format(&reading->mistakes, "line %d, column %d: %s", at.line, at.column, cause);
    lmb_buffer_extend(&reading->mistakes, 1);
    reading->mistake_count++;
}

void lmb_graph_mistake(lmb_graph_reading *reading, lmb_json place, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    note(reading, place, format, arguments);
    va_end(arguments);
}

void lmb_graph_past_limit(lmb_graph_reading *reading, lmb_json place, const char *format, ...) {
    if (reading->is_past_limit) {
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    note(reading, place, format, arguments);
    va_end(arguments);
    reading->is_past_limit = true;
}

bool lmb_graph_is_hopeless(const lmb_graph_reading *reading) {
    return reading->mistake_count >= MOST_MISTAKES || reading->is_past_limit ||
           reading->lacks_memory;
}

void lmb_graph_add(lmb_graph_reading *reading, lmb_buffer *records, uint32_t *count, uint32_t most,
                   const char *what, lmb_json place, const void *record, size_t size) {
    if (*count < most) {
        lmb_buffer_append(records, record, size);
        reading->lacks_memory |= records->failed;
        *count += !records->failed;
    } else {
        lmb_graph_past_limit(reading, place, "the graph is past its limit of %u %s", (unsigned)most,
                             what);
    }
}

uint32_t lmb_graph_add_text(lmb_graph_reading *reading, const char *text) {
    const uint32_t offset = (uint32_t)reading->records.text.size;
    lmb_buffer_append(&reading->records.text, text, strlen(text) + 1);
    reading->header.counts.text = (uint32_t)reading->records.text.size;
    reading->lacks_memory |= reading->records.text.failed;
    return offset;
}

/* ---- Names ---- */

int lmb_graph_names_find(const lmb_graph_names *names, const char *name) {
    return lmb_table_find(&names->indices, name, strlen(name));
}

int lmb_graph_names_add(lmb_graph_reading *reading, lmb_graph_names *names, const char *name,
                        lmb_json place) {
    const char **grown = lmb_arena_grow(reading->arena, names->names, names->count, sizeof *grown);
    lmb_json *places = lmb_arena_grow(reading->arena, names->places, names->count, sizeof *places);
    names->indices.arena = reading->arena;
    if (!grown || !places || lmb_table_add(&names->indices, name, strlen(name), names->count) < 0) {
        reading->lacks_memory = true;
        return 0;
    }
    grown[names->count] = name;
    places[names->count] = place;
    *names = (lmb_graph_names){grown, places, names->indices, names->count + 1};
    return names->count - 1;
}

void lmb_graph_unknown(lmb_graph_reading *reading, lmb_json place, const char *what,
                       const char *name, const char *meant) {
    lmb_graph_mistake(reading, place, "there is no %s \"%.100s\"%s%.100s%s", what, name,
                      meant ? "; did you mean \"" : "", meant ? meant : "", meant ? "\"?" : "");
}

int lmb_graph_names_need(lmb_graph_reading *reading, const lmb_graph_names *names, const char *name,
                         const char *what, lmb_json place) {
    const int index = name ? lmb_graph_names_find(names, name) : -1;
    if (name && index < 0) {
        lmb_suggestion suggestion = {.typed = name};
        for (int i = 0; i < names->count; i++) {
            lmb_suggest(&suggestion, names->names[i]);
        }
        lmb_graph_unknown(reading, place, what, name, suggestion.best);
    }
    return index;
}

/* The index of a word among those set apart by spaces, or -1. */
static int find_word(const char *words, const char *word) {
    for (int index = 0; *words; index++) {
        const size_t length = strcspn(words, " ");
        if (strlen(word) == length && strncmp(words, word, length) == 0) {
            return index;
        }
        words += length + (words[length] == ' ');
    }
    return -1;
}

/* ---- Values ---- */

static bool has_type(lmb_graph_reading *reading, lmb_json value, lmb_json_type type,
                     const char *what) {
    if (lmb_json_exists(value) && value.type != type) {
        lmb_graph_mistake(reading, value, "this must be %s", what);
    }
    return value.type == type;
}

const char *lmb_graph_string(lmb_graph_reading *reading, lmb_json value) {
    if (!has_type(reading, value, LMB_JSON_STRING, "a string")) {
        return NULL;
    }
    const char *text = lmb_json_string(reading->arena, value);
    reading->lacks_memory |= !text;
    return text;
}

bool lmb_graph_object(lmb_graph_reading *reading, lmb_json value, const char *keys) {
    if (!has_type(reading, value, LMB_JSON_OBJECT, "an object, in { }")) {
        return false;
    }
    if (lmb_json_count(value) > MOST_MEMBERS) {
        lmb_graph_past_limit(reading, value, "this is past the limit of %d members", MOST_MEMBERS);
    }
    for (int i = 0; i < lmb_json_count(value) && !lmb_graph_is_hopeless(reading); i++) {
        const lmb_json key = lmb_json_name(value, i);
        const char *name = lmb_graph_string(reading, key);
        const lmb_json first = name ? lmb_json_member(value, name) : lmb_json_value(value, i);
        if (name && keys && find_word(keys, name) < 0 && strcmp(name, "comment") != 0) {
            lmb_graph_mistake(reading, key, "\"%.60s\" is not known here; the keys are: %s", name,
                              keys);
        } else if (name && !lmb_json_exists(lmb_json_value(value, i))) {
            lmb_graph_mistake(reading, key, "\"%.100s\" is null; leave it out instead", name);
        } else if (name && first.slot != lmb_json_value(value, i).slot) {
            lmb_graph_mistake(reading, key, "\"%.100s\" is given twice", name);
        }
    }
    return !lmb_graph_is_hopeless(reading);
}

lmb_json lmb_graph_required(lmb_graph_reading *reading, lmb_json object, const char *key) {
    const lmb_json member = lmb_json_member(object, key);
    if (!lmb_json_exists(member)) {
        lmb_graph_mistake(reading, object, "this needs \"%s\"", key);
    }
    return member;
}

int lmb_graph_list_count(lmb_json list) {
    return list.type == LMB_JSON_ARRAY ? lmb_json_count(list) : lmb_json_exists(list);
}

lmb_json lmb_graph_list_item(lmb_graph_reading *reading, lmb_json list, int index) {
    const lmb_json item = list.type == LMB_JSON_ARRAY ? lmb_json_item(list, index) : list;
    if (!lmb_json_exists(item)) {
        lmb_graph_mistake(reading, list, "item %d of this list is null", index + 1);
    }
    return item;
}

float lmb_graph_number(lmb_graph_reading *reading, lmb_json value, float low, float high,
                       float fallback) {
    double number = 0;
    if (!has_type(reading, value, LMB_JSON_NUMBER, "a number")) {
        return fallback;
    }
    if (!lmb_json_number(value, &number) || !((float)number >= low && (float)number <= high)) {
        lmb_graph_mistake(reading, value, "this must be a number from %.7g to %.7g", (double)low,
                          (double)high);
        return fallback;
    }
    return (float)number;
}

bool lmb_graph_flag(lmb_graph_reading *reading, lmb_json value, bool fallback) {
    return has_type(reading, value, LMB_JSON_BOOLEAN, "true or false") ? lmb_json_is_true(value)
                                                                       : fallback;
}

uint32_t lmb_graph_choice(lmb_graph_reading *reading, lmb_json value, const char *words,
                          uint32_t fallback) {
    const char *word = lmb_graph_string(reading, value);
    const int index = word ? find_word(words, word) : -1;
    if (word && index < 0) {
        lmb_graph_mistake(reading, value, "\"%.60s\" is not one of: %s", word, words);
    }
    return index >= 0 ? (uint32_t)index : fallback;
}

int lmb_graph_parameter(lmb_graph_reading *reading, lmb_json value) {
    return lmb_graph_names_need(reading, &reading->parameters, lmb_graph_string(reading, value),
                                "parameter", value);
}

lmb_graph_value lmb_graph_number_or_parameter(lmb_graph_reading *reading, lmb_json value,
                                              float fallback) {
    const float most = LMB_MAX_GRAPH_NUMBER;
    if (value.type == LMB_JSON_STRING) {
        return (lmb_graph_value){1, lmb_graph_parameter(reading, value)};
    }
    if (value.type != LMB_JSON_OBJECT) {
        return (lmb_graph_value){lmb_graph_number(reading, value, -most, most, fallback), -1};
    }
    lmb_graph_object(reading, value, "parameter factor");
    const int parameter =
        lmb_graph_parameter(reading, lmb_graph_required(reading, value, "parameter"));
    return (lmb_graph_value){
        lmb_graph_number(reading, lmb_json_member(value, "factor"), -most, most, 1), parameter};
}

int lmb_graph_joint(lmb_graph_reading *reading, lmb_json value) {
    const char *name = lmb_graph_string(reading, value);
    const int joint = name ? lmb_model_find_joint(reading->model, name) : -1;
    if (name && joint < 0) {
        lmb_suggestion suggestion = {.typed = name};
        for (int i = 0; i < reading->model->skeleton.joint_count; i++) {
            lmb_suggest(&suggestion, lmb_model_joint(reading->model, i).name);
        }
        lmb_graph_unknown(reading, value, "joint", name, suggestion.best);
    }
    return joint;
}

int lmb_graph_clip(lmb_graph_reading *reading, lmb_json value) {
    const char *name = lmb_graph_string(reading, value);
    const lmb_clip *clip = name ? lmb_model_find_clip(reading->model, name) : NULL;
    if (name && !clip) {
        lmb_suggestion suggestion = {.typed = name};
        for (int i = 0; i < reading->model->sections.counts.clips; i++) {
            lmb_suggest(&suggestion, reading->model->clips[i].name);
        }
        lmb_graph_unknown(reading, value, "clip", name, suggestion.best);
    }
    return clip ? (int)(clip - reading->model->clips) : -1;
}

bool lmb_graph_is_triple(lmb_graph_reading *reading, lmb_json list) {
    const bool is_right = list.type == LMB_JSON_ARRAY && lmb_json_count(list) == 3;
    if (lmb_json_exists(list) && !is_right) {
        lmb_graph_mistake(reading, list, "this must be a list of three: x, y and z");
    }
    return is_right;
}

lmb_vec3 lmb_graph_vector(lmb_graph_reading *reading, lmb_json list) {
    float parts[3] = {0, 0, 0};
    const int count = lmb_graph_is_triple(reading, list) ? 3 : 0;
    for (int i = 0; i < count; i++) {
        parts[i] = lmb_graph_number(reading, lmb_graph_list_item(reading, list, i),
                                    -LMB_MAX_GRAPH_NUMBER, LMB_MAX_GRAPH_NUMBER, 0);
    }
    return (lmb_vec3){parts[0], parts[1], parts[2]};
}
