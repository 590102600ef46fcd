#include "character.h"
#include "commands.h"
#include "film.h"
#include "movie.h"
#include "playlist.h"

#include "base/maths.h"
#include "base/number.h"
#include "output/output.h"
#include "scene/crowd_preview.h"
#include "scene/portrait.h"

#include <string.h>

#define FRAME_RATE 30.0F
#define MOST_FRAMES 1e9F
#define HELD_SECONDS 1.0F /* the length of a film in which nothing moves */

typedef struct rendering {
    /* From the options. */
    cli_film film;
    double start_seconds;
    int crowd_count; /* 0 for a single figure */
    unsigned show;
    lmb_skinning skinning;

    /* The motion. */
    cli_playlist playlist;
    float seconds;
    lmb_portrait *portrait; /* one of these two stages it */
    lmb_crowd_preview *preview;
} rendering;

/* ---- What happens when ---- */

/* The frames divide the motion evenly and leave out its end, which in a loop is its start again. */
static float frame_seconds(const rendering *self, int frame) {
    if (lmb_output_kind_of(self->film.path) == LMB_OUTPUT_STILL || !(self->seconds > 0)) {
        return lmb_clamp((float)self->start_seconds, 0, self->seconds);
    }
    const double length = (double)self->seconds;
    const double seconds = self->start_seconds + length * frame / self->film.frame_count;
    return (float)(seconds - length * floor(seconds / length));
}

static lmb_scene scene_at(void *context, int frame) {
    const rendering *self = context;
    const float seconds = frame_seconds(self, frame);
    return self->preview ? lmb_crowd_preview_scene(self->preview, seconds)
                         : lmb_portrait_scene(self->portrait, seconds);
}

static cli_status shoot(rendering *self) {
    const float seconds = self->seconds > 0 ? self->seconds : HELD_SECONDS;
    self->film.frame_rate = FRAME_RATE;
    self->film.frame_count = (int)lroundf(lmb_clamp(seconds * FRAME_RATE, 1, MOST_FRAMES));
    self->film.scene_at = scene_at;
    self->film.context = self;
    return cli_shoot_film(&self->film);
}

/* ---- One figure, or a crowd ---- */

static float aspect_of(const cli_film *film) {
    return (float)film->width / (float)film->height;
}

static cli_status render_portrait(rendering *self, const cli_character *character) {
    self->seconds = self->playlist.seconds;
    const lmb_portrait_desc desc = {.model = character->model,
                                    .seconds = self->seconds,
                                    .pose_at = cli_playlist_pose,
                                    .context = &self->playlist,
                                    .aspect = aspect_of(&self->film),
                                    .show = self->show,
                                    .skinning = self->skinning};
    lmb_error error;
    self->portrait = lmb_portrait_create(&desc, &error);
    const cli_status status = self->portrait ? shoot(self) : cli_report(&error);
    lmb_portrait_destroy(self->portrait);
    return status;
}

static void warn_of_bake(void *character, const char *message) {
    cli_warn("%s: %s", ((const cli_character *)character)->path, message);
}

/* `name` is that of the clip for all to play, or NULL. */
static cli_status render_crowd(rendering *self, cli_character *character, const char *name) {
    if (self->playlist.count > 1) {
        return cli_bad_usage("a --crowd plays one clip, or with no --clip a mix of them all");
    }
    const lmb_clip *clip = name ? self->playlist.turns[0].clip : NULL;
    lmb_error error;
    lmb_bake *bake = lmb_bake_create(
        character->model, &(lmb_bake_desc){.warn = warn_of_bake, .context = character}, &error);
    if (!bake) {
        return cli_fail("%s: %s", character->path, error.message);
    }
    lmb_crowd_preview_desc desc = {.model = character->model,
                                   .bake = bake,
                                   .count = self->crowd_count,
                                   .aspect = aspect_of(&self->film),
                                   .skinning = self->skinning,
                                   .has_wireframe = self->show & LMB_SHOW_WIREFRAME};
    for (int i = 0; i < bake->clip_count; i++) {
        desc.clip = lmb_model_clip(character->model, i) == clip ? &bake->clips[i] : desc.clip;
    }
    self->preview = lmb_crowd_preview_create(&desc, &error);
    self->seconds = self->preview ? lmb_crowd_preview_seconds(self->preview) : 0;
    const cli_status status = self->preview ? shoot(self) : cli_report(&error);
    lmb_crowd_preview_destroy(self->preview);
    lmb_bake_destroy(bake);
    return status;
}

/* ---- The command ---- */

static bool read_size(const char *text, cli_film *film) {
    if (!lmb_parse_size(text, LMB_MAX_PICTURE_SIDE, &film->width, &film->height)) {
        cli_bad_usage("--size needs a width and a height from 1 to %d, as in 1280x720, not \"%s\"",
                      LMB_MAX_PICTURE_SIDE, text);
        return false;
    }
    return true;
}

static cli_status read_options(const cli_arguments *arguments, rendering *self) {
    const char *const *values = arguments->values;
    double seconds = 0;
    *self = (rendering){
        .film = {.path = values[OPTION_OUTPUT], .width = 1280, .height = 720},
        .show = (values[OPTION_BONES] ? LMB_SHOW_BONES : 0U) |
                (values[OPTION_WIREFRAME] ? LMB_SHOW_WIREFRAME : 0U),
    };
    if (!cli_number(arguments, OPTION_TIME, -(double)FLT_MAX, (double)FLT_MAX, &seconds) ||
        !cli_integer(arguments, OPTION_CROWD, 1, LMB_MAX_CROWD, &self->crowd_count) ||
        !cli_skinning(arguments, &self->skinning) ||
        !cli_playlist_options(&self->playlist, arguments) ||
        (values[OPTION_SIZE] && !read_size(values[OPTION_SIZE], &self->film))) {
        return CLI_BAD_USAGE;
    }
    self->start_seconds = seconds;
    if (values[OPTION_CROWD] && values[OPTION_BONES]) {
        return cli_bad_usage("--bones is for a single character, not a --crowd");
    }
    if (values[OPTION_CROWD] && (values[OPTION_FADE] || values[OPTION_SPEED])) {
        return cli_bad_usage("--fade and --speed are for a single character, not a --crowd");
    }
    if (lmb_output_kind_of(self->film.path) == LMB_OUTPUT_UNKNOWN) {
        return cli_bad_usage(
            "%s: render writes .png, .mp4, .webm or .gif, or frames such as frame-%%04d.png",
            self->film.path);
    }
    return CLI_SUCCESS;
}

static cli_status run(const cli_arguments *arguments) {
    rendering self;
    if (read_options(arguments, &self) != CLI_SUCCESS) {
        return CLI_BAD_USAGE;
    }
#ifdef LMB_HAS_MOVIES
    if (lmb_is_movie_path(arguments->files[0])) {
        return cli_render_movie(arguments, self.film, self.start_seconds);
    }
#endif
    if (!cli_only_options(arguments, ~FARM_OPTIONS, "a character, but for a movie")) {
        return CLI_BAD_USAGE;
    }
    cli_character character;
    cli_status status = cli_load_character(arguments, &character);
    const char *names = arguments->values[OPTION_CLIP];
    if (status == CLI_SUCCESS) {
        status = cli_playlist_fill(&self.playlist, &character, names);
    }
    if (status == CLI_SUCCESS) {
        status = self.crowd_count ? render_crowd(&self, &character, names)
                                  : render_portrait(&self, &character);
    }
    cli_playlist_release(&self.playlist);
    cli_release_character(&character);
    return status;
}

const cli_command cli_render = {
    .name = "render",
    .synopsis =
        "FILES [--clip C] [--time T] [--size WxH] [--bones] [--wireframe] [--crowd N] -o OUT",
    .summary =
        "Draws a still (.png) or a film (.mp4, .webm, .gif, or frames such as frame-%04d.png).\n"
        "With no --clip it plays the first clip, of the clip files if there are any.\n"
        "--clip A,B,C plays several in turn.",
    .examples = "  limber render knight.glb --clip Walking_A -o walk.mp4\n"
                "  limber render hero.fbx walk.fbx --bones --size 640x480 -o walk.gif\n"
                "  limber render mannequin --clip walk,run,wave --fade 0.3 --speed 1.5 -o all.mp4\n"
                "  limber render mannequin --crowd 10000 --time 2 -o crowd.png\n"
                "  limber render tour.xml -o tour.mp4\n"
                "  limber render tour.xml --shard 0/4 --resume -o frame-%04d.png\n",
    .options = IMPORT_OPTIONS | FARM_OPTIONS | OPTION_BIT(OPTION_OUTPUT) | OPTION_BIT(OPTION_CLIP) |
               OPTION_BIT(OPTION_TIME) | OPTION_BIT(OPTION_FADE) | OPTION_BIT(OPTION_SPEED) |
               OPTION_BIT(OPTION_SKINNING) | OPTION_BIT(OPTION_SIZE) | OPTION_BIT(OPTION_BONES) |
               OPTION_BIT(OPTION_WIREFRAME) | OPTION_BIT(OPTION_CROWD),
    .run = run,
};
