#include "character.h"
#include "commands.h"

#include "base/error.h"
#include "base/file.h"
#include "base/limits.h"
#include "base/path.h"
#include "limber/crowd.h"
#include "progress.h"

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
    desc->exact_fades = arguments->values[OPTION_EXACT_FADES] != NULL;
    if (ok && desc->half_floats && desc->exact_fades) {
        cli_bad_usage("--exact-fades needs full floats, so leave out --half");
        return false;
    }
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

/* Every version's table starts with its version, and has this layout. */
static bool is_table(const char *json) {
    static const char first_key[] = "\"version\"";
    return strncmp(json + strspn(json, "{ \t\r\n"), first_key, sizeof first_key - 1) == 0 &&
           strstr(json, "\"texels_per_bind\"") && strstr(json, "\"frames_per_layer\"");
}

/* The table goes beside the texture: "crowd.ktx2" gives "crowd.json". The user did not name that
 * file, so only an earlier table is replaced. NULL if either cannot be written. */
static const char *check_outputs(const char *path, lmb_arena *arena) {
    const char *table_path = lmb_path_with_extension(arena, path, ".json");
    lmb_bytes old;
    if (!table_path || !lmb_check_writable(path, arena->error) ||
        !lmb_check_writable(table_path, arena->error) ||
        !lmb_read_old_file(table_path, arena, &old)) {
        return NULL;
    }
    if (old.data && !is_table((const char *)old.data)) {
        lmb_set_error(arena->error, LMB_ERROR_FILE,
                      "%s: is in the way of the table of clips, and is not one; move it, or choose "
                      "another name",
                      table_path);
        return NULL;
    }
    return table_path;
}

static cli_status save(const lmb_bake *bake, const char *path, const char *table_path) {
    lmb_error error;
    cli_show_progress("writing", path, 0);
    if (!lmb_bake_save(bake, path, table_path, NULL, &error)) {
        return cli_report(&error);
    }
    cli_end_progress();
    print_summary(bake, path, table_path);
    return CLI_SUCCESS;
}

static cli_status run(const cli_arguments *arguments) {
    cli_character character;
    lmb_bake_desc desc = {
        .warn = cli_warn_of_bake, .context = &character, .progress = cli_hear_progress};
    if (!read_options(arguments, &desc)) {
        return CLI_BAD_USAGE;
    }
    const char *path = arguments->values[OPTION_OUTPUT];
    lmb_error error;
    lmb_arena arena = {.error = &error, .subject = path};
    const char *table_path = check_outputs(path, &arena);
    if (!table_path) {
        lmb_arena_release(&arena);
        return cli_report(&error);
    }
    cli_status status = cli_load_character(arguments, &character);
    if (status == CLI_SUCCESS) {
        cli_show_progress("baking", character.path, 0);
        lmb_bake *bake = lmb_bake_create(character.model, &desc, &error);
        status =
            bake ? save(bake, path, table_path) : cli_fail("%s: %s", character.path, error.message);
        lmb_bake_destroy(bake);
    }
    cli_release_character(&character);
    lmb_arena_release(&arena);
    return status;
}

const cli_command cli_bake = {
    .name = "bake",
    .synopsis = "FILES [--half] [--rate R] [--max-side N] -o OUT.ktx2|OUT.dds",
    .summary = "Bakes every clip into a texture for crowds, with a table of them in OUT.json.",
    .examples = "  limber bake hero.fbx walk.fbx run.fbx --half -o crowd.ktx2\n",
    .options = IMPORT_OPTIONS | OPTION_BIT(OPTION_OUTPUT) | OPTION_BIT(OPTION_HALF) |
               OPTION_BIT(OPTION_EXACT_FADES) | OPTION_BIT(OPTION_RATE) |
               OPTION_BIT(OPTION_MAX_SIDE),
    .run = run,
};
