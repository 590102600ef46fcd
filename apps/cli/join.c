#include "commands.h"
#include "movie.h"

#include "base/folder.h"
#include "output/output.h"
#include "output/png_file.h"

#include <stdio.h>

typedef struct joining {
    cli_screening screening; /* first, since the film's other functions take it for their context */
    const char *pattern, *only_from;
    cli_film film;
} joining;

static bool read_frame(void *context, int frame, uint8_t *rgba, lmb_error *error) {
    const joining *self = context;
    char path[LMB_MAX_PATH];
    lmb_output_frame_path(self->pattern, frame, path);
    return lmb_check_inside(self->only_from, path, error) &&
           lmb_read_png(path, rgba, self->film.width, self->film.height, error);
}

static bool describe_frame(const joining *self, int frame, lmb_png_info *png) {
    char path[LMB_MAX_PATH];
    return lmb_output_frame_path(self->pattern, frame, path) &&
           lmb_check_inside(self->only_from, path, NULL) && lmb_png_describe(path, png);
}

static bool has_frame(const joining *self, int frame) {
    lmb_png_info png;
    return describe_frame(self, frame, &png) && png.width == self->film.width &&
           png.height == self->film.height;
}

/* The film has the size of the first frame that is there. */
static void find_size(joining *self) {
    cli_film *film = &self->film;
    lmb_png_info png;
    for (int i = 0; i < film->frame_count; i++) {
        if (describe_frame(self, film->first_frame + i, &png)) {
            film->width = png.width;
            film->height = png.height;
            return;
        }
    }
}

/* Names a run of missing frames in the form that --frames takes. */
static cli_status report_missing(const joining *self, int first, int last) {
    char path[LMB_MAX_PATH];
    lmb_error error;
    lmb_output_frame_path(self->pattern, first, path);
    if (!lmb_check_inside(self->only_from, path, &error)) {
        return cli_report(&error);
    }
    return first == last
               ? cli_fail("%s: frame %d is missing, cut short or of another size", path, first)
               : cli_fail("%s: frames %d:%d are missing, cut short or of another size", path, first,
                          last);
}

static cli_status check_frames(const joining *self) {
    const int end = self->film.first_frame + self->film.frame_count;
    cli_status status = CLI_SUCCESS;
    int first_missing = self->film.first_frame;
    for (int frame = first_missing; frame <= end; frame++) {
        if (frame == end || has_frame(self, frame)) {
            status =
                frame > first_missing ? report_missing(self, first_missing, frame - 1) : status;
            first_missing = frame + 1;
        }
    }
    return status;
}

/* Default cameras frame for the picture's shape, so frames of another shape cannot be judged. Nor
 * can those that another program has written. */
static void warn_of_stale_frames(const cli_arguments *arguments, const joining *self) {
    const cli_film *film = &self->film;
    const lmb_movie_info *info = lmb_movie_describe(self->screening.movie);
    for (int i = 0;
         film->width * info->height == film->height * info->width && i < film->frame_count; i++) {
        const int frame = film->first_frame + i;
        lmb_png_info png;
        const uint64_t stamp = film->stamp(film->context, frame); /* a draft has its complement */
        if (describe_frame(self, frame, &png) && png.stamp != 0 && png.stamp != stamp &&
            png.stamp != ~stamp) {
            char cause[128];
            snprintf(cause, sizeof cause,
                     "frame %d is not what the movie now shows; `limber render --resume` brings "
                     "frames up to date",
                     frame);
            cli_warn_of_film(arguments, cause);
            return;
        }
    }
}

static cli_status join(const cli_arguments *arguments, joining *self) {
    self->film = cli_film_of_movie(arguments, &self->screening);
    self->film.draw = read_frame;
    if (!cli_frame_range(arguments, &self->film)) {
        return CLI_BAD_USAGE;
    }
    find_size(self);
    if (check_frames(self) != CLI_SUCCESS) {
        return CLI_FAILURE;
    }
    warn_of_stale_frames(arguments, self);
    return cli_shoot_film(&self->film);
}

static cli_status run(const cli_arguments *arguments) {
    const char *const *files = arguments->files;
    const char *output = arguments->values[OPTION_OUTPUT];
    joining self = {.pattern = files[arguments->file_count - 1],
                    .only_from = arguments->values[OPTION_ONLY_FROM]};
    if (arguments->file_count != 2 || !lmb_is_movie_path(files[0]) ||
        lmb_output_kind_of(self.pattern) != LMB_OUTPUT_FRAMES) {
        return cli_bad_usage("join needs a movie, and then its frames, such as frame-%%04d.png");
    }
    if (lmb_output_kind_of(output) < LMB_OUTPUT_MP4) {
        return cli_bad_usage("%s: join writes .mp4, .webm or .gif", output);
    }
    const char *path = files[0];
    const cli_arguments script = {
        .files = &path, .file_count = 1, .values[OPTION_ONLY_FROM] = self.only_from};
    cli_status status = cli_load_movie(&script, 0, NULL, &self.screening.movie);
    if (self.screening.movie) {
        status = join(arguments, &self);
    }
    lmb_movie_destroy(self.screening.movie);
    return status;
}

const cli_command cli_join = {
    .name = "join",
    .synopsis = "MOVIE.xml FRAMES [--frames A:B] -o OUT.mp4|OUT.webm|OUT.gif",
    .summary = "Joins a movie's numbered frames into a film, or names those that are missing.",
    .examples = "  limber join tour.xml frame-%04d.png -o tour.mp4\n",
    .options = OPTION_BIT(OPTION_OUTPUT) | OPTION_BIT(OPTION_FRAMES) | OPTION_BIT(OPTION_ONLY_FROM),
    .run = run,
};
