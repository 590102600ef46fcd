#include "commands.h"
#include "movie.h"

#include "output/output.h"
#include "output/png_file.h"

typedef struct joining {
    const char *pattern;
    cli_film film;
} joining;

static bool read_frame(void *context, int frame, uint8_t *rgba, lmb_error *error) {
    const joining *self = context;
    char path[LMB_MAX_PATH];
    lmb_output_frame_path(self->pattern, frame, path);
    return lmb_read_png(path, rgba, self->film.width, self->film.height, error);
}

/* The film has the size of the first frame that is there. */
static void find_size(joining *self) {
    cli_film *film = &self->film;
    char path[LMB_MAX_PATH];
    for (int i = 0; i < film->frame_count; i++) {
        if (lmb_output_frame_path(self->pattern, film->first_frame + i, path) &&
            lmb_png_size(path, &film->width, &film->height)) {
            return;
        }
    }
}

/* Names each run of missing frames in the form that --frames takes. */
static cli_status check_frames(const joining *self) {
    const cli_film *film = &self->film;
    const int end = film->first_frame + film->frame_count;
    cli_status status = CLI_SUCCESS;
    int first_missing = film->first_frame;
    for (int frame = film->first_frame; frame <= end; frame++) {
        if (frame < end && !cli_has_frame(self->pattern, frame, film->width, film->height)) {
            continue;
        }
        char path[LMB_MAX_PATH];
        lmb_output_frame_path(self->pattern, first_missing, path);
        if (frame - first_missing == 1) {
            status = cli_fail("%s: frame %d is missing, cut short or of another size", path,
                              first_missing);
        } else if (frame > first_missing) {
            status = cli_fail("%s: frames %d:%d are missing, cut short or of another size", path,
                              first_missing, frame - 1);
        }
        first_missing = frame + 1;
    }
    return status;
}

static cli_status read_movie(const char *path, const char *only_from, cli_film *film) {
    lmb_movie *movie = NULL;
    const cli_arguments script = {
        .files = &path, .file_count = 1, .values[OPTION_ONLY_FROM] = only_from};
    const cli_status status = cli_load_movie(&script, 0, NULL, &movie);
    if (movie) {
        film->frame_rate = (float)lmb_movie_describe(movie)->frame_rate;
        film->frame_count = lmb_movie_describe(movie)->frame_count;
    }
    lmb_movie_destroy(movie);
    return status;
}

static cli_status run(const cli_arguments *arguments) {
    const char *const *files = arguments->files;
    joining self = {.pattern = files[arguments->file_count - 1]};
    self.film =
        (cli_film){.path = arguments->values[OPTION_OUTPUT], .draw = read_frame, .context = &self};
    if (arguments->file_count != 2 || !lmb_is_movie_path(files[0]) ||
        lmb_output_kind_of(self.pattern) != LMB_OUTPUT_FRAMES) {
        return cli_bad_usage("join needs a movie, and then its frames, such as frame-%%04d.png");
    }
    if (lmb_output_kind_of(self.film.path) < LMB_OUTPUT_MP4) {
        return cli_bad_usage("%s: join writes .mp4, .webm or .gif", self.film.path);
    }
    const cli_status status = read_movie(files[0], arguments->values[OPTION_ONLY_FROM], &self.film);
    if (status != CLI_SUCCESS) {
        return status;
    }
    if (!cli_frame_range(arguments, &self.film)) {
        return CLI_BAD_USAGE;
    }
    find_size(&self);
    return check_frames(&self) == CLI_SUCCESS ? cli_shoot_film(&self.film) : CLI_FAILURE;
}

const cli_command cli_join = {
    .name = "join",
    .synopsis = "MOVIE.xml FRAMES [--frames A:B] -o OUT.mp4|OUT.webm|OUT.gif",
    .summary = "Joins a movie's numbered frames into a film, or names those that are missing.",
    .examples = "  limber join tour.xml frame-%04d.png -o tour.mp4\n",
    .options = OPTION_BIT(OPTION_OUTPUT) | OPTION_BIT(OPTION_FRAMES) | OPTION_BIT(OPTION_ONLY_FROM),
    .run = run,
};
