#include "inputs.h"

#include "base/error.h"
#include "base/file.h"
#include "base/lines.h"
#include "base/number.h"
#include "base/spelling.h"

#include <string.h>

#define MOST_BYTES ((size_t)16 << 20)
#define LONGEST_SECONDS 3600.0
#define TAIL_SECONDS 2.0F /* after the last input, to see what comes of it */
#define LARGEST_VALUE 1e6 /* as in a graph */

typedef struct reading {
    const char *path;
    int line;
    float seconds; /* of that line */
    const lmb_graph *graph;
    lmb_arena *arena;
    cli_inputs *inputs;
} reading;

LMB_PRINTF(2, 3) static bool refuse(const reading *self, const char *format, ...) {
    char cause[sizeof self->arena->error->message];
    va_list arguments;
    va_start(arguments, format);
    lmb_format_message(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return lmb_fail(self->arena->error, LMB_ERROR_DAMAGED, "%s: line %d: %s", self->path,
                    self->line, cause);
}

static bool refuse_name(const reading *self, const char *name) {
    if (lmb_graph_find(self->graph, LMB_GRAPH_PARAMETERS, name) >= 0) {
        return refuse(self, "give the parameter a value, with no spaces: %s=1", name);
    }
    if (lmb_graph_find(self->graph, LMB_GRAPH_TRIGGERS, name) >= 0) {
        return refuse(self, "\"%s\" is a trigger, which takes no value", name);
    }
    lmb_suggestion suggestion = {.typed = name};
    for (lmb_graph_list list = LMB_GRAPH_PARAMETERS; list <= LMB_GRAPH_TRIGGERS; list++) {
        for (int i = 0; lmb_graph_name(self->graph, list, i); i++) {
            lmb_suggest(&suggestion, lmb_graph_name(self->graph, list, i));
        }
    }
    return suggestion.best ? refuse(self, "the graph has no \"%s\"; did you mean \"%s\"?", name,
                                    suggestion.best)
                           : refuse(self, "the graph has no parameter or trigger \"%s\"", name);
}

static bool parse_number(const char *text, double low, double high, float *number) {
    const char *end = text + strlen(text);
    double value = 0;
    const bool is_valid = lmb_parse_double(text, end, &value) == end && value <= high &&
                          value >= -high && (float)value >= (float)low;
    *number = is_valid ? (float)value : *number;
    return is_valid;
}

/* A word is PARAMETER=NUMBER or TRIGGER. */
static bool read_input(reading *self, char *word) {
    char *equals = strchr(word, '=');
    if (equals) {
        *equals = '\0';
    }
    cli_input input = {.seconds = self->seconds,
                       .list = equals ? LMB_GRAPH_PARAMETERS : LMB_GRAPH_TRIGGERS};
    input.index = lmb_graph_find(self->graph, input.list, word);
    if (input.index < 0) {
        return refuse_name(self, word);
    }
    if (equals && !parse_number(equals + 1, -LARGEST_VALUE, LARGEST_VALUE, &input.value)) {
        return refuse(self, "%s= needs a number such as 1.5, from %.0f to %.0f, not \"%s\"", word,
                      -LARGEST_VALUE, LARGEST_VALUE, equals + 1);
    }
    cli_inputs *inputs = self->inputs;
    inputs->items = lmb_arena_grow(self->arena, inputs->items, inputs->count, sizeof input);
    if (inputs->items) {
        inputs->items[inputs->count++] = input;
    }
    return inputs->items != NULL;
}

/* Ends the text's first word and returns it, or NULL. `*text` goes on past it. */
static char *take_word(char **text) {
    char *word = *text;
    while (lmb_blank_length(word)) {
        word += lmb_blank_length(word);
    }
    char *end = word;
    while (*end && !lmb_blank_length(end)) {
        end++;
    }
    *text = end + lmb_blank_length(end);
    *end = '\0';
    return *word ? word : NULL;
}

static bool read_line(reading *self, char *line) {
    line[strcspn(line, "#")] = '\0';
    char *word = take_word(&line);
    if (!word) {
        return true;
    }
    if (!parse_number(word, (double)self->seconds, LONGEST_SECONDS, &self->seconds)) {
        return refuse(self, "a line starts with its time, here from %g to %g seconds, not \"%s\"",
                      (double)self->seconds, LONGEST_SECONDS, word);
    }
    self->inputs->seconds = self->seconds;
    while ((word = take_word(&line))) {
        self->inputs->seconds = self->seconds + TAIL_SECONDS;
        if (!read_input(self, word)) {
            return false;
        }
    }
    return true;
}

bool cli_read_inputs(cli_inputs *inputs, const char *path, const lmb_graph *graph,
                     lmb_arena *arena) {
    *inputs = (cli_inputs){.seconds = TAIL_SECONDS};
    if (!path) {
        return true;
    }
    reading self = {.path = path, .graph = graph, .arena = arena, .inputs = inputs};
    lmb_bytes bytes;
    char *text = lmb_load_file(path, MOST_BYTES, arena, &bytes, arena->error)
                     ? lmb_decode_lines(arena, path, bytes)
                     : NULL;
    for (self.line = 1; text && *text; self.line++) {
        if (!read_line(&self, lmb_take_line(&text))) {
            return false;
        }
    }
    return text != NULL;
}
