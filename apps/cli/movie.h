/* What info, pose and render do when their file is a movie. */
#ifndef LMB_CLI_MOVIE_H
#define LMB_CLI_MOVIE_H

#include "arguments.h"
#include "film.h"
#include "movie/movie.h"
#include "warnings.h"

void cli_add_movie_warnings(cli_warnings *warnings, const lmb_movie *movie);

/* Prints a warning about the file that -o names. */
void cli_warn_of_film(const cli_arguments *arguments, const char *cause);

/* Loads the first file and prints its warnings, or reports what goes wrong. `options` are those of
 * the command's that mean something for a movie. `desc` may be NULL. */
cli_status cli_load_movie(const cli_arguments *arguments, uint64_t options,
                          const lmb_movie_desc *desc, lmb_movie **movie);

cli_status cli_movie_info(const cli_arguments *arguments);

/* `film` has the path, and the size that --size gave, if it did. */
cli_status cli_render_movie(const cli_arguments *arguments, cli_film film, double seconds);

/* What a movie's film is given as its context. */
typedef struct cli_screening {
    lmb_movie *movie;
    double start_seconds;
} cli_screening;

/* All of the movie. It warns if the path is of a film that cannot hold the movie's sound. */
cli_film cli_film_of_movie(const cli_arguments *arguments, cli_screening *screening);

/* Narrows a film, which starts as all the frames that there are, to --frames. Reports a bad one. */
bool cli_frame_range(const cli_arguments *arguments, cli_film *film);

#endif
