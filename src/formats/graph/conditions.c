#include "formats/graph/conditions.h"

#include "base/number.h"

#include <math.h>
#include <string.h>

/* A parameter that stands for yes or no is yes above this. */
static const float HALF = 0.5F;

static const char *skip_spaces(const char *text) {
    return text + strspn(text, " ");
}

static void add(lmb_graph_reading *reading, lmb_json place, lmb_test test, int index, float value) {
    const lmb_condition_record record = {test, (uint32_t)index, value};
    LMB_GRAPH_ADD(reading, conditions, place, &record);
}

/* The tests are strict, so one that allows equality compares with the next float. `text` is not
 * empty. */
static bool add_comparison(lmb_graph_reading *reading, lmb_json place, int parameter,
                           const char *text) {
    const bool allows_equal = text[1] == '=';
    const char *start = skip_spaces(text + 1 + allows_equal);
    double number = 0;
    const char *end = lmb_parse_double(start, start + strlen(start), &number);
    if (!strchr(allows_equal ? "<>=" : "<>", text[0]) || !end || *skip_spaces(end) != '\0' ||
        !(fabs(number) <= (double)LMB_MAX_GRAPH_NUMBER)) {
        return false;
    }
    const float value = (float)number;
    if (text[0] != '<') {
        add(reading, place, LMB_TEST_ABOVE, parameter,
            allows_equal ? nextafterf(value, -INFINITY) : value);
    }
    if (text[0] != '>') {
        add(reading, place, LMB_TEST_BELOW, parameter,
            allows_equal ? nextafterf(value, INFINITY) : value);
    }
    return true;
}

bool lmb_read_graph_condition(lmb_graph_reading *reading, lmb_json value) {
    const char *whole = lmb_graph_string(reading, value);
    if (!whole) {
        return false;
    }
    const char *text = skip_spaces(whole);
    const bool is_negated = strncmp(text, "not ", 4) == 0;
    text = is_negated ? skip_spaces(text + 4) : text;
    const size_t length = strcspn(text, LMB_CONDITION_MARKS);
    const char *rest = skip_spaces(text + length);
    const char *name = lmb_arena_string(reading->arena, text, length);
    reading->lacks_memory |= !name;
    const int trigger = name ? lmb_graph_names_find(&reading->triggers, name) : -1;
    if (trigger >= 0 && !is_negated && *rest == '\0') {
        add(reading, value, LMB_TEST_TRIGGERED, trigger, 0);
        return true;
    }
    bool is_known = trigger < 0 && length > 0;
    if (is_known) {
        const int parameter =
            lmb_graph_names_need(reading, &reading->parameters, name,
                                 *rest || is_negated ? "parameter" : "parameter or trigger", value);
        if (*rest != '\0') {
            is_known = !is_negated && add_comparison(reading, value, parameter, rest);
        } else {
            add(reading, value, is_negated ? LMB_TEST_BELOW : LMB_TEST_ABOVE, parameter,
                is_negated ? nextafterf(HALF, 1) : HALF);
        }
    }
    if (!is_known) {
        lmb_graph_mistake(reading, value,
                          "\"%.60s\" is no condition: write a trigger, a parameter, \"not\" and a "
                          "parameter, or a parameter, one of < <= == >= > and a number",
                          whole);
    }
    return false;
}
