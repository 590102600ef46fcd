/* The words after the command: files, and options in any order. */
#ifndef LMB_CLI_ARGUMENTS_H
#define LMB_CLI_ARGUMENTS_H

#include "console.h"

/* Each has a row in arguments.c. */
typedef enum cli_option {
    OPTION_OUTPUT,
    OPTION_CLIP,
    OPTION_TIME,
    OPTION_FADE,
    OPTION_SPEED,
    OPTION_TOLERANCE,
    OPTION_MAP,
    OPTION_ONLY_FROM,
    OPTION_TEXTURES,
    OPTION_COMPRESS,
    OPTION_GRAPH,
    OPTION_INPUTS,
    OPTION_SKINNING,
    OPTION_HALF,
    OPTION_EXACT_FADES,
    OPTION_RATE,
    OPTION_MAX_SIDE,
    OPTION_SIZE,
    OPTION_DRAFT,
    OPTION_BONES,
    OPTION_WIREFRAME,
    OPTION_CROWD,
    OPTION_ANGLE,
    OPTION_SHEET,
    OPTION_MOMENTS,
    OPTION_FRAMES,
    OPTION_SHARD,
    OPTION_RESUME,
    OPTION_JSON,
    OPTION_STRICT,
    OPTION_WAIVE,
    OPTION_EDITS, /* stands for all of them, which have a table of their own */
    OPTION_COUNT
} cli_option;

#define OPTION_BIT(option) ((uint64_t)1 << (option))

/* Those of every command that reads a character. */
#define IMPORT_OPTIONS                                                                             \
    (OPTION_BIT(OPTION_EDITS) | OPTION_BIT(OPTION_WAIVE) | OPTION_BIT(OPTION_TOLERANCE) |          \
     OPTION_BIT(OPTION_MAP) | OPTION_BIT(OPTION_ONLY_FROM))

/* Those that share out a movie's frames. */
#define FARM_OPTIONS                                                                               \
    (OPTION_BIT(OPTION_FRAMES) | OPTION_BIT(OPTION_SHARD) | OPTION_BIT(OPTION_RESUME))

typedef struct cli_given {
    const char *option; /* with its dashes */
    const char *value;
} cli_given;

typedef struct cli_arguments {
    const char *const *files;
    int file_count;                   /* at least 1, if the command needs a file */
    const char *values[OPTION_COUNT]; /* NULL if not given, and "" for a switch that is */

    /* Every option in its order, for those that may be repeated. */
    cli_given *given;
    int given_count;
} cli_arguments;

typedef struct cli_command {
    const char *name;
    const char *synopsis; /* what follows the name */
    const char *summary;
    const char *examples; /* whole lines */
    uint64_t options;     /* those it takes; it needs OPTION_OUTPUT if it takes it */
    bool needs_no_file;
    bool takes_movie; /* as its FILES */
    cli_status (*run)(const cli_arguments *arguments);
} cli_command;

/* Moves the files to the front of `words`. Free `given` with lmb_release() either way. */
cli_status cli_parse_arguments(const cli_command *command, const char **words, int count,
                               cli_arguments *arguments);

/* An option's next value, or NULL after the last. `at` starts as 0. */
const char *cli_next_value(const cli_arguments *arguments, const char *option, int *at);

/* The edits, in the order that they apply. NULL after the last. */
const char *cli_edit_option(int index);

void cli_print_options(uint64_t wanted);

/* Reports any other option that was given, as not being for `what`. */
bool cli_only_options(const cli_arguments *arguments, uint64_t wanted, const char *what);

/* Each leaves `value` alone if the option was not given, and reports one that is not in range. */
bool cli_number(const cli_arguments *arguments, cli_option option, double low, double high,
                double *value);
bool cli_integer(const cli_arguments *arguments, cli_option option, int low, int high, int *value);

/* The same for one of the words in `choices`, which are set apart by '|'. It gives the index. */
bool cli_choice(const cli_arguments *arguments, cli_option option, const char *choices, int *value);

#endif
