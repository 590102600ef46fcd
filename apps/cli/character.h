/* The character that a command's FILES describe. */
#ifndef LMB_CLI_CHARACTER_H
#define LMB_CLI_CHARACTER_H

#include "arguments.h"
#include "base/buffer.h"
#include "limber/skin.h"
#include "limber/source.h"
#include "mappings.h"

typedef struct cli_character {
    const char *path; /* of the first file */
    lmb_model *model;
    int default_clip; /* the first of the clip files, or else 0 */
    bool is_unitless;
    int warning_count;
    lmb_buffer warnings; /* each followed by a zero; they have been printed too */
    cli_mappings mappings;
} cli_character;

/* Reports what goes wrong. The character needs releasing either way. */
cli_status cli_load_character(const cli_arguments *arguments, cli_character *character);
void cli_release_character(cli_character *character);

/* The two steps of that. Warnings go to `character` for as long as the source lives, and it needs
 * destroying either way. */
cli_status cli_open_source(const cli_arguments *arguments, cli_character *character,
                           lmb_source **source);
cli_status cli_cook_character(cli_character *character, lmb_source *source,
                              const lmb_export_desc *desc);

/* Prints a warning, and keeps it. `character` is a cli_character. */
void cli_add_warning(void *character, const char *message);

/* By name, or else by index. If there is none it says which there are, and returns NULL. */
const lmb_clip *cli_find_clip(const cli_character *character, const char *name);

/* Each reads its option, and reports a bad one. */
bool cli_tolerance(const cli_arguments *arguments, float *metres);
bool cli_skinning(const cli_arguments *arguments, lmb_skinning *method);

#endif
