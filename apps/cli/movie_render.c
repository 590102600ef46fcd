#include "movie.h"

#include "base/number.h"
#include "output/output.h"

#include <string.h>

typedef struct screening {
    lmb_movie *movie;
    double start_seconds;
} screening;

static lmb_scene scene_at(void *context, int frame) {
    const screening *self = context;
    const double frame_rate = lmb_movie_describe(self->movie)->frame_rate;
    return lmb_movie_scene(self->movie, self->start_seconds + frame / frame_rate);
}

/* Reads two whole numbers from 0 with a mark between them. */
static bool parse_pair(const char *text, char mark, int64_t *first, int64_t *second) {
    const char *end = text + strlen(text);
    const char *middle = lmb_parse_integer(text, end, first);
    return middle && *middle == mark && lmb_parse_integer(middle + 1, end, second) == end &&
           *first >= 0 && *second >= 0;
}

bool cli_frame_range(const cli_arguments *arguments, cli_film *film) {
    const char *text = arguments->values[OPTION_FRAMES];
    int64_t first = 0;
    int64_t last = film->frame_count - 1;
    if (text && (!parse_pair(text, ':', &first, &last) || first > last)) {
        cli_bad_usage("--frames needs the first and the last, as in 0:99, not \"%s\"", text);
        return false;
    }
    if (last >= film->frame_count) {
        cli_bad_usage("--frames %s goes past the last frame, which is %d", text,
                      film->frame_count - 1);
        return false;
    }
    film->first_frame = (int)first;
    film->frame_count = (int)(last - first + 1);
    return true;
}

static bool take_shard(const char *text, cli_film *film) {
    int64_t shard = 0;
    int64_t count = 1;
    if (text && (!parse_pair(text, '/', &shard, &count) || shard >= count || count > INT32_MAX)) {
        cli_bad_usage("--shard needs K/N with K from 0 to N - 1, as in 0/4, not \"%s\"", text);
        return false;
    }
    const int64_t start = film->frame_count * shard / count;
    film->first_frame += (int)start;
    film->frame_count = (int)(film->frame_count * (shard + 1) / count - start);
    return true;
}

/* Shoots each run of frames that are not there yet. */
static cli_status resume(const cli_film *film) {
    const int end = film->first_frame + film->frame_count;
    cli_film run = *film;
    cli_status status = CLI_SUCCESS;
    for (int frame = film->first_frame; frame <= end && status == CLI_SUCCESS; frame++) {
        if (frame == end || cli_has_frame(film->path, frame, film->width, film->height)) {
            run.frame_count = frame - run.first_frame;
            status = run.frame_count > 0 ? cli_shoot_film(&run) : CLI_SUCCESS;
            run.first_frame = frame + 1;
        }
    }
    return status;
}

static cli_status check_usage(const cli_arguments *arguments, lmb_output_kind kind) {
    const char *const *values = arguments->values;
    if (values[OPTION_TIME] && kind != LMB_OUTPUT_STILL) {
        return cli_bad_usage("--time makes a still (.png) of a movie; for a part, use --frames");
    }
    if (values[OPTION_FRAMES] && kind == LMB_OUTPUT_STILL) {
        return cli_bad_usage("--frames needs a film, or frames such as frame-%%04d.png");
    }
    if ((values[OPTION_SHARD] || values[OPTION_RESUME]) && kind != LMB_OUTPUT_FRAMES) {
        return cli_bad_usage("--shard and --resume need frames such as frame-%%04d.png");
    }
    return CLI_SUCCESS;
}

static cli_status shoot(const cli_arguments *arguments, screening *self, cli_film film) {
    const lmb_movie_info *info = lmb_movie_describe(self->movie);
    film = (cli_film){.path = film.path,
                      .width = info->width,
                      .height = info->height,
                      .frame_rate = (float)info->frame_rate,
                      .frame_count = info->frame_count,
                      .scene_at = scene_at,
                      .context = self};
    if (!cli_frame_range(arguments, &film) || !take_shard(arguments->values[OPTION_SHARD], &film)) {
        return CLI_BAD_USAGE;
    }
    if (film.frame_count == 0) {
        return CLI_SUCCESS; /* there are more shards than frames */
    }
    return arguments->values[OPTION_RESUME] ? resume(&film) : cli_shoot_film(&film);
}

cli_status cli_render_movie(const cli_arguments *arguments, cli_film film, double seconds) {
    const uint64_t options = OPTION_BIT(OPTION_OUTPUT) | OPTION_BIT(OPTION_SIZE) |
                             OPTION_BIT(OPTION_TIME) | FARM_OPTIONS;
    const lmb_movie_desc sized = {.width = film.width, .height = film.height};
    screening self = {.start_seconds = seconds};
    cli_status status = check_usage(arguments, lmb_output_kind_of(film.path));
    if (status == CLI_SUCCESS) {
        status = cli_load_movie(arguments, options, arguments->values[OPTION_SIZE] ? &sized : NULL,
                                &self.movie);
    }
    if (self.movie) {
        status = shoot(arguments, &self, film);
    }
    lmb_movie_destroy(self.movie);
    return status;
}
