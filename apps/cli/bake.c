#include "character.h"
#include "commands.h"

#include "base/file.h"
#include "base/limits.h"
#include "base/path.h"
#include "limber/crowd.h"

#include <string.h>

static bool read_options(const cli_arguments *arguments, lmb_bake_desc *desc) {
    const char *output = arguments->values[OPTION_OUTPUT];
    if (!lmb_path_has_extension(output, ".ktx2") && !lmb_path_has_extension(output, ".dds")) {
        cli_bad_usage("%s: bake writes .ktx2 or .dds", output);
        return false;
    }
    double rate = 0;
    const bool ok =
        cli_number(arguments, OPTION_RATE, 0.01, 10000, &rate) &&
        cli_integer(arguments, OPTION_MAX_SIDE, 4, LMB_MAX_TEXTURE_SIDE, &desc->max_side);
    desc->frame_rate = (float)rate;
    desc->half_floats = arguments->values[OPTION_HALF] != NULL;
    return ok;
}

static void print_summary(const lmb_bake *bake, const char *texture_path, const char *table_path) {
    cli_print_text(stdout, texture_path);
    printf(": %d x %d texels, %d layer%s, %s floats, %.1f KB\n", bake->width, bake->height,
           bake->layer_count, bake->layer_count == 1 ? "" : "s",
           bake->half_floats ? "half" : "full", (double)bake->size / 1024);
    cli_print_text(stdout, table_path);
    printf(": the table of clips\n\nlayer  frames     rate  loops      error  clip\n");
    for (int i = 0; i < bake->clip_count; i++) {
        const lmb_baked_clip *clip = &bake->clips[i];
        printf("%5d  %6d  %7.2f  %-5s  %6.2f mm  ", clip->layer, clip->frame_count,
               (double)clip->frame_rate, clip->loops ? "yes" : "no",
               (double)clip->max_error * 1000);
        cli_print_text(stdout, clip->name);
        putchar('\n');
    }
}

/* The table goes beside the texture: "crowd.ktx2" gives "crowd.json". */
static cli_status save(const lmb_bake *bake, const char *path) {
    char table_path[LMB_MAX_PATH];
    const int stem = (int)(strlen(path) - strlen(lmb_path_extension(path)));
    if (snprintf(table_path, sizeof table_path, "%.*s.json", stem, path) >= LMB_MAX_PATH) {
        return cli_fail("the name of the file to write is too long");
    }
    lmb_error error;
    if (!lmb_bake_save(bake, path, table_path, NULL, &error)) {
        return cli_report(&error);
    }
    print_summary(bake, path, table_path);
    return CLI_SUCCESS;
}

static cli_status run(const cli_arguments *arguments) {
    cli_character character;
    lmb_bake_desc desc = {.warn = cli_add_warning, .context = &character};
    if (!read_options(arguments, &desc)) {
        return CLI_BAD_USAGE;
    }
    cli_status status = cli_load_character(arguments, &character);
    if (status == CLI_SUCCESS) {
        lmb_error error;
        lmb_bake *bake = lmb_bake_create(character.model, &desc, &error);
        status = bake ? save(bake, arguments->values[OPTION_OUTPUT])
                      : cli_fail("%s: %s", character.path, error.message);
        lmb_bake_destroy(bake);
    }
    cli_release_character(&character);
    return status;
}

const cli_command cli_bake = {
    .name = "bake",
    .synopsis = "FILES [--half] [--rate R] [--max-side N] -o OUT.ktx2|OUT.dds",
    .summary = "Bakes every clip into a texture for crowds, with a table of them in OUT.json.",
    .examples = "  limber bake hero.fbx walk.fbx run.fbx --half -o crowd.ktx2\n",
    .options = IMPORT_OPTIONS | OPTION_BIT(OPTION_OUTPUT) | OPTION_BIT(OPTION_HALF) |
               OPTION_BIT(OPTION_RATE) | OPTION_BIT(OPTION_MAX_SIDE),
    .run = run,
};
