#include "character.h"
#include "commands.h"

static cli_status run(const cli_arguments *arguments) {
    cli_character character;
    lmb_import_desc desc;
    if (!cli_import_desc(arguments, &character, &desc)) {
        return CLI_BAD_USAGE;
    }
    lmb_error error;
    const bool written =
        lmb_convert(character.path, arguments->values[OPTION_OUTPUT], &desc, &error);
    cli_release_character(&character);
    if (written) {
        return CLI_SUCCESS;
    }
    return error.code == LMB_ERROR_ARGUMENT ? cli_bad_usage("%s", error.message)
                                            : cli_report(&error);
}

const cli_command cli_convert = {
    .name = "convert",
    .synopsis = "FILES [--tolerance MM] -o OUT.limber|OUT.glb|OUT.m3d",
    .summary = "Writes a character, with the clips of all the files, in another format.",
    .examples = "  limber convert hero.fbx walk.fbx run.fbx -o hero.glb\n"
                "  limber convert knight.glb --tolerance 1 -o knight.limber\n",
    .options = IMPORT_OPTIONS | OPTION_BIT(OPTION_OUTPUT),
    .run = run,
};
