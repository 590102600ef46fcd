#include "movie.h"

#include "base/number.h"
#include "output/output.h"
#include "output/png_file.h"

#include <string.h>

static double seconds_of(const cli_screening *self, int frame) {
    return self->start_seconds + frame / lmb_movie_describe(self->movie)->frame_rate;
}

static lmb_scene scene_at(void *context, int frame) {
    const cli_screening *self = context;
    return lmb_movie_scene(self->movie, seconds_of(self, frame));
}

static void overlay(void *context, int frame, uint8_t *rgba) {
    const cli_screening *self = context;
    const lmb_movie_info *info = lmb_movie_describe(self->movie);
    lmb_movie_overlay(self->movie, seconds_of(self, frame), rgba, info->width, info->height);
}

static uint64_t stamp(void *context, int frame) {
    const cli_screening *self = context;
    return lmb_movie_stamp(self->movie, seconds_of(self, frame));
}

/* So that --resume keeps no draft among finished frames. */
static uint64_t stamp_draft(void *context, int frame) {
    return ~stamp(context, frame);
}

static void mix(void *context, int64_t first_sample, int count, float *stereo) {
    lmb_movie_mix(((const cli_screening *)context)->movie, first_sample, count, stereo);
}

cli_film cli_film_of_movie(const cli_arguments *arguments, cli_screening *screening) {
    const char *path = arguments->values[OPTION_OUTPUT];
    const lmb_movie_info *info = lmb_movie_describe(screening->movie);
    if (info->has_sound && lmb_output_kind_of(path) == LMB_OUTPUT_GIF) {
        cli_warn_of_film(arguments, "a GIF holds no sound; .mp4 and .webm do");
    }
    return (cli_film){.path = path,
                      .width = info->width,
                      .height = info->height,
                      .frame_rate = (float)info->frame_rate,
                      .frame_count = info->frame_count,
                      .scene_at = scene_at,
                      .context = screening,
                      .overlay = overlay,
                      .is_draft = arguments->values[OPTION_DRAFT],
                      .stamp = arguments->values[OPTION_DRAFT] ? stamp_draft : stamp,
                      .mix = info->has_sound ? mix : NULL,
                      .sound_rate = LMB_SOUND_RATE};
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

static bool is_up_to_date(const cli_film *film, int frame) {
    char path[LMB_MAX_PATH];
    lmb_png_info png;
    return lmb_output_frame_path(film->path, frame, path) && lmb_png_describe(path, &png) &&
           png.width == film->width && png.height == film->height &&
           png.stamp == film->stamp(film->context, frame);
}

/* Shoots each run of frames that are not there yet, or are out of date. */
static cli_status resume(const cli_film *film) {
    const int end = film->first_frame + film->frame_count;
    cli_film run = *film;
    cli_status status = CLI_SUCCESS;
    for (int frame = film->first_frame; frame <= end && status == CLI_SUCCESS; frame++) {
        if (frame == end || is_up_to_date(film, frame)) {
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

static cli_status shoot(const cli_arguments *arguments, cli_screening *self) {
    cli_film film = cli_film_of_movie(arguments, self);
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
                             OPTION_BIT(OPTION_TIME) | OPTION_BIT(OPTION_DRAFT) | FARM_OPTIONS;
    const lmb_movie_desc sized = {.width = film.width, .height = film.height};
    cli_screening self = {.start_seconds = seconds};
    cli_status status = check_usage(arguments, lmb_output_kind_of(film.path));
    if (status == CLI_SUCCESS) {
        status = cli_load_movie(arguments, options, arguments->values[OPTION_SIZE] ? &sized : NULL,
                                &self.movie);
    }
    if (self.movie) {
        status = shoot(arguments, &self);
    }
    lmb_movie_destroy(self.movie);
    return status;
}
