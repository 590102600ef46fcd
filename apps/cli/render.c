#include "character.h"
#include "commands.h"
#include "film.h"
#include "movie.h"
#include "playlist.h"
#include "playthrough.h"
#include "sheet.h"

#include "base/maths.h"
#include "base/memory.h"
#include "base/number.h"
#include "output/output.h"
#include "scene/crowd_bake.h"
#include "scene/crowd_preview.h"
#include "scene/portrait.h"

#include <string.h>

#define FRAME_RATE 30.0F
#define MOST_FRAMES 1e9F
#define HELD_SECONDS 1.0F /* the length of a film in which nothing moves */

#define SHEET_OPTIONS (OPTION_BIT(OPTION_SHEET) | OPTION_BIT(OPTION_MOMENTS))
#define GRAPH_OPTIONS (OPTION_BIT(OPTION_GRAPH) | OPTION_BIT(OPTION_INPUTS))
#define CLIP_OPTIONS                                                                               \
    (OPTION_BIT(OPTION_CLIP) | OPTION_BIT(OPTION_FADE) | OPTION_BIT(OPTION_SPEED) |                \
     OPTION_BIT(OPTION_CROWD) | SHEET_OPTIONS)
#define PLAYING_OPTIONS                                                                            \
    (OPTION_BIT(OPTION_TIME) | OPTION_BIT(OPTION_FADE) | OPTION_BIT(OPTION_SPEED) |                \
     OPTION_BIT(OPTION_CROWD))

typedef struct rendering {
    /* From the options. */
    cli_film film;
    double start_seconds;
    int crowd_count; /* 0 for a single figure */
    unsigned show;
    lmb_skinning skinning;
    lmb_viewpoint viewpoint;
    int moment_count; /* of a sheet; 0 for its default */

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

/* ---- One figure, a sheet of its clips, or a crowd ---- */

static float aspect_of(const cli_film *film) {
    return (float)film->width / (float)film->height;
}

static lmb_portrait_desc portrait_of(const rendering *self, const cli_character *character) {
    return (lmb_portrait_desc){.model = character->model,
                               .show = self->show,
                               .skinning = self->skinning,
                               .viewpoint = self->viewpoint};
}

static cli_status shoot_portrait(rendering *self, lmb_portrait_desc desc) {
    self->seconds = desc.seconds;
    desc.aspect = aspect_of(&self->film);
    lmb_error error;
    self->portrait = lmb_portrait_create(&desc, &error);
    const cli_status status = self->portrait ? shoot(self) : cli_report(&error);
    lmb_portrait_destroy(self->portrait);
    return status;
}

static cli_status render_playlist(rendering *self, const cli_character *character) {
    lmb_portrait_desc desc = portrait_of(self, character);
    desc.seconds = self->playlist.seconds;
    desc.pose_at = cli_playlist_pose;
    desc.context = &self->playlist;
    return shoot_portrait(self, desc);
}

static cli_status render_graph(rendering *self, const cli_character *character,
                               const char *inputs_path) {
    cli_playthrough playthrough;
    cli_status status = cli_playthrough_begin(&playthrough, character, inputs_path);
    if (status == CLI_SUCCESS) {
        lmb_portrait_desc desc = portrait_of(self, character);
        /* In whole frames, so that each falls on one of the game's updates. */
        desc.seconds = roundf(playthrough.inputs.seconds * FRAME_RATE) / FRAME_RATE;
        desc.pose_at = cli_playthrough_pose;
        desc.context = &playthrough;
        desc.place = &playthrough.place;
        status = shoot_portrait(self, desc);
    }
    cli_playthrough_release(&playthrough);
    return status;
}

static cli_status render_sheet(const rendering *self, const cli_character *character,
                               const cli_arguments *arguments) {
    const bool is_chosen = arguments->values[OPTION_CLIP];
    const bool is_sized = arguments->values[OPTION_SIZE];
    const int count =
        is_chosen ? self->playlist.count : lmb_model_describe(character->model).clip_count;
    if (count == 0) {
        return cli_fail("%s: a --sheet shows clips, and there are none", character->path);
    }
    const lmb_clip **clips =
        (const lmb_clip **)lmb_allocate(NULL, (size_t)count * sizeof(const lmb_clip *));
    if (!clips) {
        return cli_fail("%s: not enough memory", character->path);
    }
    for (int i = 0; i < count; i++) {
        clips[i] = is_chosen ? self->playlist.entries[i].clip : lmb_model_clip(character->model, i);
    }
    const cli_status status = cli_write_sheet(&(cli_sheet){
        .path = self->film.path,
        .clips = clips,
        .clip_count = count,
        .moment_count = self->moment_count,
        .cell_width = is_sized ? self->film.width : 0,
        .cell_height = is_sized ? self->film.height : 0,
        .portrait = portrait_of(self, character),
    });
    lmb_release((void *)clips);
    return status;
}

/* `name` is that of the clip for all to play, or NULL. */
static cli_status render_crowd(rendering *self, cli_character *character, const char *name) {
    if (self->playlist.count > 1) {
        return cli_bad_usage("a --crowd plays one clip, or with no --clip a mix of them");
    }
    const lmb_clip *clip = name ? self->playlist.entries[0].clip : NULL;
    lmb_error error;
    lmb_bake *bake =
        lmb_bake_for_crowd(character->model, clip, self->crowd_count,
                           (lmb_bake_desc){.warn = cli_warn_of_bake, .context = character}, &error);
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

/* Degrees around the figure, and then perhaps a comma and degrees above it. */
static bool parse_degrees(const char *text, double *around, double *above) {
    const char *end = text + strlen(text);
    const char *rest = lmb_parse_double(text, end, around);
    if (rest && rest != text && *rest == ',') {
        text = rest + 1;
        rest = lmb_parse_double(text, end, above);
    }
    return rest == end && rest != text && fabs(*around) <= 360 && fabs(*above) <= 90;
}

static bool read_angle(const char *text, lmb_viewpoint *viewpoint) {
    static const char *const named[][2] = {
        {"front", "0"}, {"left", "90"}, {"back", "180"}, {"right", "-90"}, {"top", "0,90"}};
    for (int i = 0; i < LMB_COUNT_OF(named); i++) {
        text = strcmp(text, named[i][0]) == 0 ? named[i][1] : text;
    }
    double around = 0;
    double above = 5; /* enough to see the floor */
    if (!parse_degrees(text, &around, &above)) {
        cli_bad_usage("--angle is front, back, left, right or top, or degrees around (up to 360) "
                      "and above (up to 90), as in 45,20; not \"%s\"",
                      text);
        return false;
    }
    *viewpoint = (lmb_viewpoint){true, (float)around * LMB_PI / 180, (float)above * LMB_PI / 180};
    return true;
}

static cli_status check_sheet_options(const cli_arguments *arguments) {
    const char *path = arguments->values[OPTION_OUTPUT];
    if (!arguments->values[OPTION_SHEET]) {
        return arguments->values[OPTION_MOMENTS] ? cli_bad_usage("--moments is for a --sheet")
                                                 : CLI_SUCCESS;
    }
    if (lmb_output_kind_of(path) != LMB_OUTPUT_STILL) {
        return cli_bad_usage("%s: a --sheet is one picture, such as sheet.png", path);
    }
    return cli_only_options(arguments, ~(PLAYING_OPTIONS | OPTION_BIT(OPTION_DRAFT)), "a --sheet")
               ? CLI_SUCCESS
               : CLI_BAD_USAGE;
}

static cli_status read_options(const cli_arguments *arguments, rendering *self) {
    const char *const *values = arguments->values;
    double seconds = 0;
    *self = (rendering){
        .film = {.path = values[OPTION_OUTPUT],
                 .width = 1280,
                 .height = 720,
                 .is_draft = values[OPTION_DRAFT]},
        .show = (values[OPTION_BONES] ? LMB_SHOW_BONES : 0U) |
                (values[OPTION_WIREFRAME] ? LMB_SHOW_WIREFRAME : 0U),
    };
    if (!cli_number(arguments, OPTION_TIME, -(double)FLT_MAX, (double)FLT_MAX, &seconds) ||
        !cli_integer(arguments, OPTION_CROWD, 1, LMB_MAX_CROWD, &self->crowd_count) ||
        !cli_integer(arguments, OPTION_MOMENTS, 1, CLI_MAX_MOMENTS, &self->moment_count) ||
        (values[OPTION_ANGLE] && !read_angle(values[OPTION_ANGLE], &self->viewpoint)) ||
        !cli_skinning(arguments, &self->skinning) ||
        !cli_playlist_options(&self->playlist, arguments) ||
        (values[OPTION_SIZE] && !read_size(values[OPTION_SIZE], &self->film))) {
        return CLI_BAD_USAGE;
    }
    self->start_seconds = seconds;
    if (values[OPTION_CROWD] && (values[OPTION_BONES] || values[OPTION_ANGLE])) {
        return cli_bad_usage("--bones and --angle are for a single character, not a --crowd");
    }
    if (values[OPTION_CROWD] && (values[OPTION_FADE] || values[OPTION_SPEED])) {
        return cli_bad_usage("--fade and --speed are for a single character, not a --crowd");
    }
    if (lmb_output_kind_of(self->film.path) == LMB_OUTPUT_UNKNOWN) {
        return cli_bad_usage(
            "%s: render writes .png, .mp4, .webm or .gif, or frames such as frame-%%04d.png",
            self->film.path);
    }
    return check_sheet_options(arguments);
}

static cli_status render_clips(rendering *self, cli_character *character,
                               const cli_arguments *arguments) {
    const char *names = arguments->values[OPTION_CLIP];
    cli_status status = cli_playlist_fill(&self->playlist, character, names);
    if (status == CLI_SUCCESS) {
        status = arguments->values[OPTION_SHEET] ? render_sheet(self, character, arguments)
                 : self->crowd_count             ? render_crowd(self, character, names)
                                                 : render_playlist(self, character);
    }
    cli_playlist_release(&self->playlist);
    return status;
}

static cli_status run(const cli_arguments *arguments) {
    rendering self;
    if (read_options(arguments, &self) != CLI_SUCCESS) {
        return CLI_BAD_USAGE;
    }
#ifdef LMB_HAS_MOVIES
    if (lmb_is_movie_path(arguments->files[0])) {
        return cli_only_options(arguments,
                                ~(SHEET_OPTIONS | GRAPH_OPTIONS | OPTION_BIT(OPTION_ANGLE)),
                                "a movie")
                   ? cli_render_movie(arguments, self.film, self.start_seconds)
                   : CLI_BAD_USAGE;
    }
#endif
    const bool plays_graph = arguments->values[OPTION_GRAPH] || arguments->values[OPTION_INPUTS];
    if (!cli_only_options(arguments, ~FARM_OPTIONS, "a character, but for a movie") ||
        (plays_graph && !cli_only_options(arguments, ~CLIP_OPTIONS, "a graph"))) {
        return CLI_BAD_USAGE;
    }
    cli_character character;
    cli_status status = cli_load_character(arguments, &character);
    if (status == CLI_SUCCESS) {
        status = plays_graph ? render_graph(&self, &character, arguments->values[OPTION_INPUTS])
                             : render_clips(&self, &character, arguments);
    }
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
        "--clip A,B,C plays several in turn. --sheet lays out moments of each clip in one "
        "picture.\n"
        "--graph or --inputs plays an animation graph instead.",
    .examples = "  limber render knight.glb --clip Walking_A -o walk.mp4\n"
                "  limber render hero.fbx walk.fbx --bones --size 640x480 -o walk.gif\n"
                "  limber render mannequin --clip walk,run,wave --fade 0.3 --speed 1.5 -o all.mp4\n"
                "  limber render mannequin --crowd 10000 --time 2 -o crowd.png\n"
                "  limber render knight.glb --sheet --angle left -o clips.png\n"
                "  limber render mannequin --graph hero.graph.json --inputs jump.txt -o jump.mp4\n"
                "  limber render tour.xml -o tour.mp4\n"
                "  limber render tour.xml --shard 0/4 --resume -o frame-%04d.png\n",
    .options = IMPORT_OPTIONS | FARM_OPTIONS | OPTION_BIT(OPTION_OUTPUT) | OPTION_BIT(OPTION_CLIP) |
               OPTION_BIT(OPTION_TIME) | OPTION_BIT(OPTION_FADE) | OPTION_BIT(OPTION_SPEED) |
               OPTION_BIT(OPTION_SKINNING) | OPTION_BIT(OPTION_SIZE) | OPTION_BIT(OPTION_BONES) |
               OPTION_BIT(OPTION_WIREFRAME) | OPTION_BIT(OPTION_CROWD) | OPTION_BIT(OPTION_ANGLE) |
               OPTION_BIT(OPTION_DRAFT) | SHEET_OPTIONS | GRAPH_OPTIONS,
    .takes_movie = true,
    .run = run,
};
