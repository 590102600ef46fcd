#include "character.h"
#include "commands.h"

#include "base/path.h"

static cli_status run(const cli_arguments *arguments) {
    const char *output = arguments->values[OPTION_OUTPUT];
    if (!lmb_path_has_extension(output, ".limber") && !lmb_path_has_extension(output, ".glb") &&
        !lmb_path_has_extension(output, ".m3d")) {
        return cli_bad_usage("%s: limber writes .limber, .glb and .m3d files, by the extension",
                             output);
    }
    cli_character character;
    lmb_source *source = NULL;
    cli_status status = cli_open_source(arguments, &character, &source);
    lmb_error error;
    if (status == CLI_SUCCESS && !lmb_source_write(source, output, NULL, &error)) {
        status = cli_report(&error);
    }
    lmb_source_destroy(source);
    cli_release_character(&character);
    return status;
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
