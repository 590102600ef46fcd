#include "arguments.h"

#include "base/memory.h"
#include "base/number.h"
#include "base/spelling.h"
#include "base/system.h"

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
    [OPTION_ONLY_FROM] = {"--only-from", "FOLDER", "open no file outside this folder"},
    [OPTION_TEXTURES] = {"--textures", "KIND",
                         "how a .limber file holds them: raw, bc, encoded or none (raw)"},
    [OPTION_COMPRESS] = {"--compress", NULL, "compress a .glb with meshoptimizer"},
    [OPTION_GRAPH] = {"--graph", "FILE", "an animation graph in JSON, for the character"},
    [OPTION_INPUTS] = {"--inputs", "FILE", "play the graph from lines such as: 1.5 speed=3 jump"},
    [OPTION_SKINNING] = {"--skinning", "METHOD",
                         "linear or dual-quaternion, whatever the file says"},
    [OPTION_HALF] = {"--half", NULL, "bake half floats, for half the size"},
    [OPTION_EXACT_FADES] = {"--exact-fades", NULL,
                            "also bake the joints, to fade as a player does"},
    [OPTION_RATE] = {"--rate", "R", "frames per second to bake (each clip's own)"},
    [OPTION_MAX_SIDE] = {"--max-side", "N",
                         "texels a side past which a baked texture wraps (1024)"},
    [OPTION_SIZE] = {"--size", "WxH", "the picture's size in pixels (1280x720)"},
    [OPTION_DRAFT] = {"--draft", NULL,
                      "draw quickly, with jagged edges, hard shadows and no effects"},
    [OPTION_BONES] = {"--bones", NULL, "draw the skeleton over the mesh"},
    [OPTION_WIREFRAME] = {"--wireframe", NULL, "draw the triangles' edges"},
    [OPTION_CROWD] = {"--crowd", "N", "draw N characters, in mixed clips unless --clip names one"},
    [OPTION_ANGLE] = {"--angle", "A",
                      "front, back, left, right, top, or degrees as AROUND[,ABOVE]"},
    [OPTION_SHEET] = {"--sheet", NULL, "draw a contact sheet of every clip, or of those in --clip"},
    [OPTION_MOMENTS] = {"--moments", "N", "how many pictures of each clip a --sheet has"},
    [OPTION_FRAMES] = {"--frames", "A:B", "only a movie's frames A to B, which count from 0"},
    [OPTION_SHARD] = {"--shard", "K/N", "only the Kth of N equal parts of them, with K from 0"},
    [OPTION_RESUME] = {"--resume", NULL, "keep the numbered frames that are up to date"},
    [OPTION_JSON] = {"--json", NULL, "write JSON"},
    [OPTION_STRICT] = {"--strict", NULL, "end with status 1 if there are warnings"},
    [OPTION_WAIVE] = {"--waive", "CODE",
                      "leave out the warnings of a code; CODE=TEXT, those that hold TEXT"},
};

static const option_row edits[] = {
    {"--recipe", "FILE", "edits from a file; those below follow, in this order, and may repeat"},
    {"--up", "AXIS", "stand the character up: x, y, z, -x, -y or -z is up in its file"},
    {"--front", "AXIS", "turn it to face +Z: it faces along this axis in its file"},
    {"--cut", "NAME=CLIP:FROM:TO", "a new clip, of those seconds (or frames, as 40f) of another"},
    {"--mirror", "NAME=CLIP", "a new clip, with left and right exchanged"},
    {"--recenter", "CLIP", "start the clip where the character rests, facing its way"},
    {"--in-place", "CLIP", "take out the travel over the ground; * stands for any letters"},
    {"--root-motion", "CLIP", "move the travel from the hips to a root joint"},
    {"--close-loop", "CLIP", "make the end meet the start"},
    {"--retime", "CLIP=X", "make the clip X times as fast"},
    {"--rename", "OLD=NEW", "rename a clip"},
    {"--loop", "CLIP", "mark the clip as a loop"},
    {"--once", "CLIP", "mark the clip as one that plays once"},
    {"--event", "NAME=CLIP:TIME", "mark a moment, such as a footstep, for a game to hear of"},
    {"--clips", "A,B", "keep only these clips"},
    {"--drop-clip", "CLIP", "leave a clip out"},
    {"--scale", "X", "multiply every length"},
    {"--height", "M", "scale the character to that many metres tall"},
    {"--drop-mesh", "NAME", "leave a mesh out"},
    {"--drop-joint", "NAME", "leave a joint out, with all below it; NAME/* keeps the joint itself"},
    {"--no-meshes", NULL, "keep only the skeleton and the clips"},
    {"--max-weights", "N", "keep each vertex's N heaviest weights, and report the error"},
    {"--resample", "R", "resample the clips at R frames per second"},
    {"--reduce", "MM", "drop keys, while the skin moves no further than this"},
};

/* An option's rows, from 0 until this gives NULL. Only the edits have more than one. */
static const option_row *row_of(cli_option option, int index) {
    if (option == OPTION_EDITS) {
        return index < LMB_COUNT_OF(edits) ? &edits[index] : NULL;
    }
    return index == 0 ? &options[option] : NULL;
}

const char *cli_edit_option(int index) {
    return index < LMB_COUNT_OF(edits) ? edits[index].name : NULL;
}

/* `word` may go on with "=value". NULL if there is no such option. */
static const option_row *find_option(const char *word, cli_option *option) {
    size_t length = strcspn(word, "=");
    if (length == strlen("--output") && strncmp(word, "--output", length) == 0) {
        word = options[OPTION_OUTPUT].name;
        length = strlen(word);
    }
    for (*option = 0; *option < OPTION_COUNT; ++*option) {
        const option_row *row = NULL;
        for (int i = 0; (row = row_of(*option, i)); i++) {
            if (strlen(row->name) == length && strncmp(word, row->name, length) == 0) {
                return row;
            }
        }
    }
    return NULL;
}

static cli_status refuse_option(const cli_command *command, const char *word) {
    lmb_suggestion suggestion = {.typed = word};
    for (cli_option option = 0; option < OPTION_COUNT; option++) {
        for (int i = 0; (command->options & OPTION_BIT(option)) && row_of(option, i); i++) {
            lmb_suggest(&suggestion, row_of(option, i)->name);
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
    cli_option option = OPTION_COUNT;
    const option_row *row = find_option(word, &option);
    if (!row || !(command->options & OPTION_BIT(option))) {
        return refuse_option(command, word);
    }
    const char *equals = strchr(word, '=');
    if (!row->value && equals) {
        return cli_bad_usage("%s takes no value", row->name);
    }
    if (row->value && !equals && *at + 1 == count) {
        return cli_bad_usage("%s needs a value: %s", row->name, row->help);
    }
    arguments->values[option] = !row->value ? "" : equals ? equals + 1 : words[++*at];
    arguments->given[arguments->given_count++] = (cli_given){row->name, arguments->values[option]};
    return CLI_SUCCESS;
}

cli_status cli_parse_arguments(const cli_command *command, const char **words, int count,
                               cli_arguments *arguments) {
    *arguments = (cli_arguments){.files = words,
                                 .given = lmb_allocate(NULL, (size_t)count * sizeof(cli_given))};
    if (!arguments->given) {
        return cli_fail("out of memory");
    }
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
    const char *only_from = arguments->values[OPTION_ONLY_FROM];
    lmb_file_status folder;
    if (only_from && !(lmb_system_status(only_from, &folder) && folder.is_folder)) {
        return cli_bad_usage("--only-from needs a folder, and \"%s\" is not one", only_from);
    }
    const char *output = arguments->values[OPTION_OUTPUT];
    if ((command->options & OPTION_BIT(OPTION_OUTPUT)) && !(output && *output)) {
        return cli_bad_usage("%s needs -o and a file to write", command->name);
    }
    return CLI_SUCCESS;
}

const char *cli_next_value(const cli_arguments *arguments, const char *option, int *at) {
    while (*at < arguments->given_count) {
        const cli_given *given = &arguments->given[(*at)++];
        if (strcmp(given->option, option) == 0) {
            return given->value;
        }
    }
    return NULL;
}

void cli_print_options(uint64_t wanted) {
    enum {
        HELP_COLUMN = 27
    };
    for (cli_option option = 0; option < OPTION_COUNT; option++) {
        for (int i = 0; (wanted & OPTION_BIT(option)) && row_of(option, i); i++) {
            const option_row *row = row_of(option, i);
            const int width = printf("  %s %s", row->name, row->value ? row->value : "");
            printf("%*s%s\n", HELP_COLUMN - width, "", row->help);
        }
    }
}

bool cli_only_options(const cli_arguments *arguments, uint64_t wanted, const char *what) {
    for (int i = 0; i < arguments->given_count; i++) {
        cli_option option = OPTION_COUNT;
        if (find_option(arguments->given[i].option, &option) && !(wanted & OPTION_BIT(option))) {
            cli_bad_usage("%s is not for %s", arguments->given[i].option, what);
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
