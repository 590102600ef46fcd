#include "commands.h"
#include "film.h"
#include "info_json.h"

#include "base/memory.h"
#include "base/spelling.h"

#include <errno.h>
#include <signal.h>
#include <string.h>

static const cli_command *const commands[] = {
    &cli_info, /* in the order of --help */
    &cli_pose,
#ifdef LMB_HAS_RENDERER
    &cli_render,
#endif
#if defined(LMB_HAS_RENDERER) && defined(LMB_HAS_MOVIES)
    &cli_join,
#endif
#ifdef LMB_HAS_STUDIO
    &cli_view,    &cli_edit,
#endif
    &cli_convert, &cli_bake,
};

static const char ABOUT_FILES[] =
    "FILES: the first gives the meshes and the skeleton, and any others give clips, which\n"
    "take their file's name. The word mannequin stands for the built-in figure.\n";
static const char ABOUT_MOVIES[] = "FILES may also be one movie: a script (.xml) or a .meproj.\n";

static void print_help(void) {
    uint64_t options = 0;
    puts("limber poses, converts and films rigged characters.\n\nUsage:");
    for (int i = 0; i < LMB_COUNT_OF(commands); i++) {
        printf("  limber %-7s %s\n", commands[i]->name, commands[i]->synopsis);
        options |= commands[i]->options;
    }
    puts("  limber COMMAND --help\n  limber --version");
#ifdef LMB_HAS_RENDERER
    puts("  limber --renderer");
#endif
    printf("\n%sFor info, pose and render, %s\nOptions:\n", ABOUT_FILES, ABOUT_MOVIES);
    cli_print_options(options);
    puts("\nExamples:");
    for (int i = 0; i < LMB_COUNT_OF(commands); i++) {
        fputs(commands[i]->examples, stdout);
    }
    puts("\nExit status: 0 for success, 1 for bad input or a failed write, 2 for bad usage.");
}

static void print_command_help(const cli_command *command) {
    printf("Usage: limber %s %s\n\n%s\n", command->name, command->synopsis, command->summary);
    if (strstr(command->synopsis, "FILES")) {
        printf("\n%s%s", ABOUT_FILES, command->takes_movie ? ABOUT_MOVIES : "");
    }
    if (command->options) {
        puts("\nOptions:");
        cli_print_options(command->options);
    }
    printf("\nExamples:\n%s", command->examples);
}

static bool asks_for_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static cli_status run_command(const cli_command *command, const char **words, int count) {
    bool wants_json = false;
    for (int i = 0; i < count && strcmp(words[i], "--") != 0; i++) {
        wants_json |= command == &cli_info && strcmp(words[i], "--json") == 0;
        if (asks_for_help(words[i])) {
            print_command_help(command);
            return CLI_SUCCESS;
        }
    }
    cli_arguments arguments;
    cli_status status = cli_parse_arguments(command, words, count, &arguments);
    if (status == CLI_SUCCESS) {
        status = command->run(&arguments);
    } else if (wants_json) {
        cli_print_failure_json(&(cli_warnings){.arguments = &arguments});
    }
    lmb_release(arguments.given);
    return status;
}

static cli_status run(const char **words, int count) {
    if (count == 0) {
        return cli_bad_usage("a command is needed, as in `limber info mannequin`");
    }
    if (asks_for_help(words[0]) || strcmp(words[0], "help") == 0) {
        print_help();
        return CLI_SUCCESS;
    }
    if (strcmp(words[0], "--version") == 0) {
        printf("limber %s (%s)\n", LMB_VERSION, lmb_instruction_set());
        return CLI_SUCCESS;
    }
#ifdef LMB_HAS_RENDERER
    if (strcmp(words[0], "--renderer") == 0) {
        return cli_print_renderer();
    }
#endif
    lmb_suggestion suggestion = {.typed = words[0]};
    for (int i = 0; i < LMB_COUNT_OF(commands); i++) {
        if (strcmp(words[0], commands[i]->name) == 0) {
            return run_command(commands[i], words + 1, count - 1);
        }
        lmb_suggest(&suggestion, commands[i]->name);
    }
    if (suggestion.best) {
        return cli_bad_usage("there is no command \"%s\"; did you mean %s?", words[0],
                             suggestion.best);
    }
    return cli_bad_usage("there is no command \"%s\"", words[0]);
}

int main(int argc, char **argv) {
#ifdef SIGXFSZ
    /* A limit on the size of files is then a failed write like any other, and is cleaned up. */
    signal(SIGXFSZ, SIG_IGN);
#endif
    const cli_status status = run((const char **)(void *)(argv + 1), argc - 1);
    if (fflush(stdout) != 0 || ferror(stdout)) {
        return (int)cli_fail("cannot write to standard output: %s", strerror(errno));
    }
    return (int)status;
}
