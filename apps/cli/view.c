#define _POSIX_C_SOURCE 200809L

#include "character.h"
#include "commands.h"

#include "base/path.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#define STUDIO "limber-studio"

/* The studio beside this program; or its bare name, for PATH, where the system does not tell. */
static const char *find_studio(lmb_arena *arena) {
    char own[4096] = "";
    const ssize_t length = readlink("/proc/self/exe", own, sizeof own - 1);
    return length > 0 ? lmb_path_beside(arena, own, STUDIO) : STUDIO;
}

/* Writes the options that were given, then the files, then NULL. */
static void pass_on(const cli_arguments *arguments, bool edits, const char **words) {
    if (edits) {
        *words++ = "--edit";
    }
    for (int i = 0; i < arguments->given_count; i++) {
        *words++ = arguments->given[i].option;
        *words++ = arguments->given[i].value;
    }
    *words++ = "--";
    memcpy(words, arguments->files, (size_t)arguments->file_count * sizeof *words);
    words[arguments->file_count] = NULL;
}

static cli_status start_studio(const cli_arguments *arguments, bool edits) {
    lmb_error error;
    lmb_arena arena = {.error = &error, .subject = "starting the studio"};
    const char *program = find_studio(&arena);
    const char **words =
        LMB_NEW(&arena, const char *, arguments->file_count + 2 * arguments->given_count + 4);
    if (program && words) {
        words[0] = program;
        pass_on(arguments, edits, words + 1);
        execvp(program, (char *const *)(void *)words);
        cli_fail("cannot start %s: %s", program, strerror(errno));
    } else {
        cli_report(&error);
    }
    lmb_arena_release(&arena);
    return CLI_FAILURE;
}

static cli_status view(const cli_arguments *arguments) {
    lmb_import_desc desc;
    if (arguments->values[OPTION_GRAPH] && arguments->file_count == 0) {
        return cli_bad_usage("--graph needs a character to play it, or the word mannequin");
    }
    return cli_import_desc(arguments, &desc) ? start_studio(arguments, false) : CLI_BAD_USAGE;
}

static cli_status edit(const cli_arguments *arguments) {
    return arguments->file_count > 1 ? cli_bad_usage("edit takes one project")
                                     : start_studio(arguments, true);
}

const cli_command cli_view = {
    .name = "view",
    .synopsis = "[FILES]",
    .summary = "Plays a character in a window, with its clips, joints, morphs and graph.",
    .examples = "  limber view hero.fbx walk.fbx run.fbx\n"
                "  limber view hero.glb --graph hero.graph.json\n",
    .options = (IMPORT_OPTIONS & ~(OPTION_BIT(OPTION_EDITS) | OPTION_BIT(OPTION_WAIVE))) |
               OPTION_BIT(OPTION_GRAPH),
    .needs_no_file = true,
    .run = view,
};

const cli_command cli_edit = {
    .name = "edit",
    .synopsis = "[PROJECT]",
    .summary = "Edits a movie in a window: a script, a .meproj, a folder, or a new one.",
    .examples = "  limber edit film.xml\n",
    .options = OPTION_BIT(OPTION_ONLY_FROM),
    .needs_no_file = true,
    .run = edit,
};
