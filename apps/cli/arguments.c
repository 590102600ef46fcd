#include "arguments.h"

#include "base/number.h"
#include "base/spelling.h"

#include <string.h>

typedef struct option_row {
    const char *name;
    const char *value; /* what to call it, or NULL for a switch */
    const char *help;
} option_row;

static const option_row options[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {"-o", "FILE", "where to write; the extension picks the format"},
    [OPTION_CLIP] = {"--clip", "C", "a clip's name, or its index from 0"},
    [OPTION_TIME] = {"--time", "T", "seconds into the clip or the movie"},
    [OPTION_FADE] = {"--fade", "S", "seconds to fade between the clips of --clip A,B,C (0.2)"},
    [OPTION_SPEED] = {"--speed", "X", "play X times as fast, and backwards if X is negative"},
    [OPTION_TOLERANCE] = {"--tolerance", "MM",
                          "how far compression may move the skin (0.1 for a 1.8 m figure)"},
    [OPTION_MAP] = {"--map", "FILE",
                    "corrects the joints that `limber info` shows for retargeting"},
    [OPTION_TEXTURES] = {"--textures", "KIND",
                         "how a .limber file holds them: raw, bc, encoded or none (raw)"},
    [OPTION_SKINNING] = {"--skinning", "METHOD",
                         "linear or dual-quaternion, whatever the file says"},
    [OPTION_HALF] = {"--half", NULL, "bake half floats, for half the size"},
    [OPTION_RATE] = {"--rate", "R", "frames per second to bake (each clip's own)"},
    [OPTION_MAX_SIDE] = {"--max-side", "N",
                         "texels a side past which a baked texture wraps (1024)"},
    [OPTION_SIZE] = {"--size", "WxH", "the picture's size in pixels (1280x720)"},
    [OPTION_BONES] = {"--bones", NULL, "draw the skeleton over the mesh"},
    [OPTION_WIREFRAME] = {"--wireframe", NULL, "draw the triangles' edges"},
    [OPTION_CROWD] = {"--crowd", "N", "draw N characters, in mixed clips unless --clip names one"},
    [OPTION_ANGLE] = {"--angle", "A",
                      "front, back, left, right, top, or degrees as AROUND[,ABOVE]"},
    [OPTION_SHEET] = {"--sheet", NULL, "draw a contact sheet of every clip, or of those in --clip"},
    [OPTION_MOMENTS] = {"--moments", "N", "how many pictures of each clip a --sheet has"},
    [OPTION_FRAMES] = {"--frames", "A:B", "only a movie's frames A to B, which count from 0"},
    [OPTION_SHARD] = {"--shard", "K/N", "only the Kth of N equal parts of them, with K from 0"},
    [OPTION_RESUME] = {"--resume", NULL, "keep the numbered frames that are already there"},
    [OPTION_JSON] = {"--json", NULL, "write JSON"},
    [OPTION_STRICT] = {"--strict", NULL, "end with status 1 if there are warnings"},
};

/* `word` may go on with "=value". */
static cli_option find_option(const char *word) {
    const size_t length = strcspn(word, "=");
    if (length == strlen("--output") && strncmp(word, "--output", length) == 0) {
        return OPTION_OUTPUT;
    }
    cli_option option = 0;
    while (option < OPTION_COUNT && (strlen(options[option].name) != length ||
                                     strncmp(word, options[option].name, length) != 0)) {
        option++;
    }
    return option;
}

static cli_status refuse_option(const cli_command *command, const char *word) {
    lmb_suggestion suggestion = {.typed = word};
    for (cli_option option = 0; option < OPTION_COUNT; option++) {
        if (command->options & OPTION_BIT(option)) {
            lmb_suggest(&suggestion, options[option].name);
        }
    }
    if (suggestion.best) {
        return cli_bad_usage("%s has no option %s; did you mean %s?", command->name, word,
                             suggestion.best);
    }
    return cli_bad_usage("%s has no option %s", command->name, word);
}

/* Takes the option at `*at`, and its value. */
static cli_status take_option(const cli_command *command, const char *const *words, int count,
                              int *at, cli_arguments *arguments) {
    const char *word = words[*at];
    const cli_option option = find_option(word);
    if (option == OPTION_COUNT || !(command->options & OPTION_BIT(option))) {
        return refuse_option(command, word);
    }
    const option_row *row = &options[option];
    const char *equals = strchr(word, '=');
    if (!row->value) {
        arguments->values[option] = "";
        return equals ? cli_bad_usage("%s takes no value", row->name) : CLI_SUCCESS;
    }
    if (!equals && *at + 1 == count) {
        return cli_bad_usage("%s needs a value: %s", row->name, row->help);
    }
    arguments->values[option] = equals ? equals + 1 : words[++*at];
    return CLI_SUCCESS;
}

cli_status cli_parse_arguments(const cli_command *command, const char **words, int count,
                               cli_arguments *arguments) {
    *arguments = (cli_arguments){.files = words};
    bool only_files = false;
    for (int at = 0; at < count; at++) {
        if (only_files || words[at][0] != '-') {
            words[arguments->file_count++] = words[at];
        } else if (strcmp(words[at], "--") == 0) {
            only_files = true;
        } else if (take_option(command, words, count, &at, arguments) != CLI_SUCCESS) {
            return CLI_BAD_USAGE;
        }
    }
    if (arguments->file_count == 0 && !command->needs_no_file) {
        return cli_bad_usage("%s needs a file to read, or the word mannequin", command->name);
    }
    const char *output = arguments->values[OPTION_OUTPUT];
    if ((command->options & OPTION_BIT(OPTION_OUTPUT)) && !(output && *output)) {
        return cli_bad_usage("%s needs -o and a file to write", command->name);
    }
    return CLI_SUCCESS;
}

void cli_print_options(uint64_t wanted) {
    enum {
        HELP_COLUMN = 22
    };
    for (cli_option option = 0; option < OPTION_COUNT; option++) {
        if (wanted & OPTION_BIT(option)) {
            const option_row *row = &options[option];
            const int width = printf("  %s %s", row->name, row->value ? row->value : "");
            printf("%*s%s\n", HELP_COLUMN - width, "", row->help);
        }
    }
}

bool cli_only_options(const cli_arguments *arguments, uint64_t wanted, const char *what) {
    for (cli_option option = 0; option < OPTION_COUNT; option++) {
        if (arguments->values[option] && !(wanted & OPTION_BIT(option))) {
            cli_bad_usage("%s is not for %s", options[option].name, what);
            return false;
        }
    }
    return true;
}

bool cli_number(const cli_arguments *arguments, cli_option option, double low, double high,
                double *value) {
    const char *text = arguments->values[option];
    if (!text) {
        return true;
    }
    const char *end = text + strlen(text);
    if (lmb_parse_double(text, end, value) != end) {
        cli_bad_usage("%s needs a number%s, not \"%s\"", options[option].name,
                      strchr(text, ',') ? " with a decimal point" : "", text);
        return false;
    }
    if (!(*value >= low && *value <= high)) {
        cli_bad_usage("%s must be from %g to %g, not %s", options[option].name, low, high, text);
        return false;
    }
    return true;
}

bool cli_integer(const cli_arguments *arguments, cli_option option, int low, int high, int *value) {
    const char *text = arguments->values[option];
    if (!text) {
        return true;
    }
    const char *end = text + strlen(text);
    int64_t number = 0;
    if (lmb_parse_integer(text, end, &number) != end || number < low || number > high) {
        cli_bad_usage("%s needs a whole number from %d to %d, not \"%s\"", options[option].name,
                      low, high, text);
        return false;
    }
    *value = (int)number;
    return true;
}

bool cli_choice(const cli_arguments *arguments, cli_option option, const char *choices,
                int *value) {
    const char *text = arguments->values[option];
    if (!text) {
        return true;
    }
    int index = 0;
    for (const char *choice = choices; *choice; index++) {
        const size_t length = strcspn(choice, "|");
        if (strlen(text) == length && strncmp(text, choice, length) == 0) {
            *value = index;
            return true;
        }
        choice += length + (choice[length] == '|');
    }
    cli_bad_usage("%s is one of %s, not \"%s\"", options[option].name, choices, text);
    return false;
}
