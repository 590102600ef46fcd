#include "movie.h"

#include "base/error.h"
#include "progress.h"

void cli_add_movie_warnings(cli_warnings *warnings, const lmb_movie *movie) {
    const lmb_movie_info *info = lmb_movie_describe(movie);
    for (int i = 0; i < info->warning_count; i++) {
        cli_add_warning(warnings, "movie", info->warnings[i]);
    }
}

void cli_warn_of_film(const cli_arguments *arguments, const char *cause) {
    lmb_error warning;
    lmb_set_error(&warning, LMB_OK, "%s: %s", arguments->values[OPTION_OUTPUT], cause);
    cli_warnings warnings = {.arguments = arguments};
    cli_add_warning(&warnings, "movie", warning.message);
    lmb_buffer_release(&warnings.text);
}

cli_status cli_load_movie(const cli_arguments *arguments, uint64_t options,
                          const lmb_movie_desc *desc, lmb_movie **movie) {
    *movie = NULL;
    options |= OPTION_BIT(OPTION_WAIVE) | OPTION_BIT(OPTION_ONLY_FROM);
    if (!cli_only_options(arguments, options, "a movie") || !cli_check_waivers(arguments)) {
        return CLI_BAD_USAGE;
    }
    if (arguments->file_count > 1) {
        return cli_bad_usage("%s: a movie takes no other files; its script names its clips",
                             arguments->files[1]);
    }
    lmb_movie_desc confined = desc ? *desc : (lmb_movie_desc){0};
    confined.only_from = arguments->values[OPTION_ONLY_FROM];
    lmb_movie_error error;
    cli_show_progress("loading", arguments->files[0], 0);
    *movie = lmb_movie_load(arguments->files[0], &confined, &error);
    cli_end_progress();
    if (!*movie) {
        return cli_report(&error.error);
    }
    cli_warnings warnings = {.arguments = arguments};
    cli_add_movie_warnings(&warnings, *movie);
    lmb_buffer_release(&warnings.text);
    return CLI_SUCCESS;
}
