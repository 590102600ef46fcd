#include "art_files.h"
#include "commands.h"
#include "info_folder.h"
#include "info_json.h"
#include "info_text.h"
#include "movie.h"

static cli_status describe(const cli_arguments *arguments, cli_character *character) {
    const bool printed = !character->warnings.text.failed && !character->mappings.text.failed &&
                         (arguments->values[OPTION_JSON] ? cli_print_info_json(character)
                                                         : cli_print_info(character));
    if (!printed) {
        return cli_fail("%s: out of memory", character->path);
    }
    return cli_check_strict(&character->warnings);
}

static cli_status show(const cli_arguments *arguments, cli_character *character) {
    if (cli_is_folder(arguments->files[0])) {
        return cli_check_folders(arguments);
    }
#ifdef LMB_HAS_MOVIES
    if (lmb_is_movie_path(arguments->files[0])) {
        return cli_movie_info(arguments);
    }
#endif
    lmb_source *source = NULL;
    cli_status status = cli_open_source(arguments, character, &source);
    if (status == CLI_SUCCESS) {
        cli_describe_mappings(source, &character->mappings);
        status = cli_cook_character(character, source,
                                    &(lmb_export_desc){.check_loops = true, .skip_decoding = true});
    }
    lmb_source_destroy(source);
    return status == CLI_SUCCESS ? describe(arguments, character) : status;
}

static cli_status run(const cli_arguments *arguments) {
    cli_character character = {.warnings = {.arguments = arguments}};
    const cli_status status = show(arguments, &character);
    if (arguments->values[OPTION_JSON] && !cli_has_printed_result()) {
        cli_print_failure_json(&character.warnings);
    }
    cli_release_character(&character);
    return status;
}

const cli_command cli_info = {
    .name = "info",
    .synopsis = "FILES|FOLDER [--json] [--strict] [--waive CODE]",
    .summary =
        "Shows a character's joints, meshes, materials and clips, and warns of what is wrong.\n"
        "Given a folder, it checks each model in it, and in the folders in it.",
    .examples = "  limber info mannequin\n"
                "  limber info hero.fbx walk.fbx --json --strict\n"
                "  limber info art --strict --waive loop-seam\n",
    .options = IMPORT_OPTIONS | OPTION_BIT(OPTION_JSON) | OPTION_BIT(OPTION_STRICT),
    .takes_movie = true,
    .run = run,
};
