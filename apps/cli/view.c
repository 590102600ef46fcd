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
static void pass_on(const cli_arguments *arguments, const char **words) {
    if (arguments->values[OPTION_MAP]) {
        *words++ = "--map";
        *words++ = arguments->values[OPTION_MAP];
    }
    if (arguments->values[OPTION_TOLERANCE]) {
        *words++ = "--tolerance";
        *words++ = arguments->values[OPTION_TOLERANCE];
    }
    *words++ = "--";
    memcpy(words, arguments->files, (size_t)arguments->file_count * sizeof *words);
    words[arguments->file_count] = NULL;
}

static cli_status run(const cli_arguments *arguments) {
    cli_character character;
    lmb_import_desc desc;
    if (!cli_import_desc(arguments, &character, &desc)) {
        return CLI_BAD_USAGE;
    }
    lmb_error error;
    lmb_arena arena = {.error = &error, .subject = "starting the studio"};
    const char *program = find_studio(&arena);
    const char **words = LMB_NEW(&arena, const char *, arguments->file_count + 7);
    if (program && words) {
        words[0] = program;
        pass_on(arguments, words + 1);
        execvp(program, (char *const *)(void *)words);
        cli_fail("cannot start %s: %s", program, strerror(errno));
    } else {
        cli_report(&error);
    }
    lmb_arena_release(&arena);
    return CLI_FAILURE;
}

const cli_command cli_view = {
    .name = "view",
    .synopsis = "FILES",
    .summary = "Plays a character in a window, with its clips, joints and morphs.",
    .examples = "  limber view hero.fbx walk.fbx run.fbx\n",
    .options = IMPORT_OPTIONS,
    .run = run,
};
