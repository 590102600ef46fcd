/* The character that a command's FILES describe. */
#ifndef LMB_CLI_CHARACTER_H
#define LMB_CLI_CHARACTER_H

#include "arguments.h"
#include "base/buffer.h"
#include "limber/skin.h"
#include "limber/source.h"
#include "mappings.h"
#include "warnings.h"

typedef struct cli_character {
    const char *path; /* of the first file */
    lmb_model *model;
    int default_clip; /* the first of the clip files, or else 0 */
    bool is_unitless;
    cli_warnings warnings;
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

/* What the options say of importing, with `context` left for a cli_warnings. Reports bad ones. */
bool cli_import_desc(const cli_arguments *arguments, lmb_import_desc *desc);

/* Fits the `warn` of an lmb_bake_desc, with a cli_character as the context. */
void cli_warn_of_bake(void *character, const char *message);

/* By name, or else by index. If there is none it says which there are, and returns NULL. */
const lmb_clip *cli_find_clip(const cli_character *character, const char *name);

/* Reads --skinning, and reports a bad one. */
bool cli_skinning(const cli_arguments *arguments, lmb_skinning *method);

#endif
