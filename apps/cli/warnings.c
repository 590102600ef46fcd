#include "warnings.h"

#include "base/spelling.h"

#include <string.h>

/* tests/cli/check-warning-codes holds this to the code, and to docs/warnings.md. */
static const char *const CODES[] = {
    "clip-dropped",
    "engine-limit",
    "feature-not-read",
    "feature-not-written",
    "file-outside",
    "floor-guessed",
    "frame-count-wrong",
    "frame-rate-guessed",
    "geometry-dropped",
    "graph-dropped",
    "graph-mistake",
    "keys-dropped",
    "loop-seam",
    "material-approximated",
    "material-missing",
    "material-unreadable",
    "mirror-inexact",
    "morphs-not-baked",
    "movie",
    "name-changed",
    "neutral-pose-guessed",
    "no-clips",
    "no-meshes",
    "normal-map-is-heights",
    "offset-not-used",
    "option-not-used",
    "retarget-doubtful",
    "texture-approximated",
    "texture-missing",
    "texture-unreadable",
    "textures-large",
    "tracks-unmatched",
    "travel-dropped",
    "weights-dropped",
    "weights-limited",
    "weights-missing",
    "weights-repaired",
};

/* One item of `--waive A,B=TEXT`. The text runs to the end, commas and all. */
typedef struct waiver {
    const char *code;
    size_t code_length;
    const char *text; /* that the message must hold; "" for any */
    const char *next; /* the next item, or NULL */
} waiver;

static waiver read_waiver(const char *item) {
    const size_t length = strcspn(item, ",=");
    const char *end = item + length;
    return (waiver){item, length, *end == '=' ? end + 1 : "", *end == ',' ? end + 1 : NULL};
}

static bool has_code(waiver item, const char *code) {
    return strlen(code) == item.code_length && strncmp(code, item.code, item.code_length) == 0;
}

static bool is_waived(const cli_arguments *arguments, const char *code, const char *message) {
    int at = 0;
    for (const char *list; (list = cli_next_value(arguments, "--waive", &at));) {
        for (; list; list = read_waiver(list).next) {
            const waiver item = read_waiver(list);
            if (has_code(item, code) && strstr(message, item.text)) {
                return true;
            }
        }
    }
    return false;
}

static bool check_waiver(waiver item) {
    char typed[64];
    snprintf(typed, sizeof typed, "%.*s", (int)item.code_length, item.code);
    lmb_suggestion suggestion = {.typed = typed};
    for (int i = 0; i < LMB_COUNT_OF(CODES); i++) {
        if (has_code(item, CODES[i])) {
            return true;
        }
        lmb_suggest(&suggestion, CODES[i]);
    }
    if (suggestion.best) {
        cli_bad_usage("no warning has the code \"%s\"; did you mean %s?", typed, suggestion.best);
    } else {
        cli_bad_usage("no warning has the code \"%s\"; each ends with its own, in brackets", typed);
    }
    return false;
}

bool cli_check_waivers(const cli_arguments *arguments) {
    int at = 0;
    for (const char *list; (list = cli_next_value(arguments, "--waive", &at));) {
        for (; list; list = read_waiver(list).next) {
            if (!check_waiver(read_waiver(list))) {
                return false;
            }
        }
    }
    return true;
}

void cli_add_warning(void *warnings, const char *code, const char *message) {
    cli_warnings *own = warnings;
    if (is_waived(own->arguments, code, message)) {
        own->waived_count++;
        return;
    }
    if (!own->is_quiet) {
        cli_warn("%s [%s]", message, code);
    }
    lmb_buffer_format(&own->text, "%s%c%s%c", code, '\0', message, '\0');
    own->count++;
}

bool cli_next_warning(const cli_warnings *warnings, cli_warning *warning) {
    const char *first = (const char *)warnings->text.data;
    const char *code = warning->code ? warning->message + strlen(warning->message) + 1 : first;
    if (!first || code == first + warnings->text.size) {
        return false;
    }
    *warning = (cli_warning){code, code + strlen(code) + 1};
    return true;
}

void cli_add_warnings_json(lmb_buffer *json, const cli_warnings *warnings, const char *line_start) {
    const char *comma = "";
    lmb_buffer_format(json, ",%s\"warnings\": [", line_start);
    for (cli_warning warning = {0}; cli_next_warning(warnings, &warning); comma = ",") {
        lmb_buffer_format(json, "%s%s  ", comma, line_start);
        lmb_buffer_json_string(json, warning.message);
    }
    lmb_buffer_format(json, "%s],%s\"warning_codes\": [", *comma ? line_start : "", line_start);
    comma = "";
    for (cli_warning warning = {0}; cli_next_warning(warnings, &warning); comma = ", ") {
        lmb_buffer_text(json, comma);
        lmb_buffer_json_string(json, warning.code);
    }
    lmb_buffer_format(json, "],%s\"waived\": %d", line_start, warnings->waived_count);
    json->failed |= warnings->text.failed;
}

cli_status cli_check_strict(const cli_warnings *warnings) {
    if (warnings->arguments->values[OPTION_STRICT] && warnings->count > 0) {
        return cli_fail("%s: has %d warning%s, and --strict allows none",
                        warnings->arguments->files[0], warnings->count,
                        warnings->count == 1 ? "" : "s");
    }
    return CLI_SUCCESS;
}
