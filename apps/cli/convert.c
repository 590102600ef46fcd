#include "character.h"
#include "commands.h"

#include "base/file.h"
#include "base/path.h"
#include "progress.h"

static cli_status run(const cli_arguments *arguments) {
    const char *output = arguments->values[OPTION_OUTPUT];
    const bool is_glb =
        lmb_path_has_extension(output, ".glb") || lmb_path_has_extension(output, ".vrm");
    if (!lmb_path_has_extension(output, ".limber") && !is_glb &&
        !lmb_path_has_extension(output, ".m3d") && !lmb_path_has_extension(output, ".bvh")) {
        return cli_bad_usage(
            "%s: limber writes .limber, .glb and .m3d files, and a clip as .bvh, by the extension",
            output);
    }
    int choice = -1;
    if (!cli_choice(arguments, OPTION_TEXTURES, "raw|bc|encoded|none", &choice)) {
        return CLI_BAD_USAGE;
    }
    if (choice >= 0 && !lmb_path_has_extension(output, ".limber")) {
        return cli_bad_usage("--textures is for .limber files, not for %s", output);
    }
    if (arguments->values[OPTION_GRAPH] && !lmb_path_has_extension(output, ".limber")) {
        return cli_bad_usage("--graph is for .limber files, not for %s", output);
    }
    if (arguments->values[OPTION_COMPRESS] && !is_glb) {
        return cli_bad_usage("--compress is for .glb files, not for %s", output);
    }
    const lmb_export_desc desc = {
        .compress = arguments->values[OPTION_COMPRESS] != NULL,
        .graph_path = arguments->values[OPTION_GRAPH],
        .textures = choice < 0 ? LMB_STORE_DEFAULT : (lmb_texture_storage)(LMB_STORE_RAW + choice)};
    lmb_error error;
    if (!lmb_check_writable(output, &error)) {
        return cli_report(&error);
    }
    cli_character character;
    lmb_source *source = NULL;
    cli_status status = cli_open_source(arguments, &character, &source);
    if (status == CLI_SUCCESS && !lmb_source_write(source, output, &desc, &error)) {
        status = cli_report(&error);
    }
    cli_end_progress();
    lmb_source_destroy(source);
    cli_release_character(&character);
    return status;
}

const cli_command cli_convert = {
    .name = "convert",
    .synopsis = "FILES [EDITS] [--tolerance MM] -o OUT.limber|OUT.glb|OUT.m3d|OUT.bvh",
    .summary = "Writes a character, with the clips of all the files, in another format.",
    .examples = "  limber convert hero.fbx walk.fbx run.fbx -o hero.glb\n"
                "  limber convert take.fbx --cut walk=take:1.2:2.3 --close-loop walk -o walk.glb\n"
                "  limber convert knight.glb --tolerance 1 --textures bc -o knight.limber\n",
    .options = IMPORT_OPTIONS | OPTION_BIT(OPTION_OUTPUT) | OPTION_BIT(OPTION_TEXTURES) |
               OPTION_BIT(OPTION_COMPRESS) | OPTION_BIT(OPTION_GRAPH),
    .run = run,
};
