#include "movie/movie.h"

#include "base/number.h"
#include "base/path.h"
#include "movie/acting.h"
#include "movie/cameras.h"
#include "movie/cast.h"
#include "movie/cues.h"
#include "movie/handling.h"
#include "movie/lettering.h"
#include "movie/mixer.h"
#include "movie/overlay.h"
#include "movie/perform.h"
#include "movie/project.h"
#include "movie/replay.h"
#include "movie/scenery.h"
#include "movie/soundtrack.h"
#include "movie/stage.h"
#include "movie/stamp.h"
#include "movie/targets.h"
#include "movie/titles.h"
#include "movie/tree.h"

#include <string.h>

#define QUIET_SECONDS 4.0 /* the length of a movie in which nothing has one */

bool lmb_is_movie_path(const char *path) {
    const char *ending = strchr(lmb_path_name(path), '.');
    while (ending && !lmb_equal_ignoring_case(ending, ".mesh.xml")) {
        ending = strchr(ending + 1, '.');
    }
    const bool is_ogre_mesh = ending != NULL;
    return (lmb_path_has_extension(path, ".xml") && !is_ogre_mesh) ||
           lmb_path_has_extension(path, ".meproj");
}

/* ---- Loading ---- */

static bool read_format(lmb_movie *movie, const lmb_reading *reading, const lmb_movie_desc *desc) {
    lmb_movie_info *info = &movie->info;
    const char *size = lmb_read_string(info->root, "size", "1280x720");
    if (!lmb_parse_size(size, LMB_MAX_MOVIE_SIDE, &info->width, &info->height)) {
        return lmb_refuse(reading, info->root, "size",
                          "size needs a width and a height, as in 1280x720, each limited to %d, "
                          "not \"%.80s\"",
                          LMB_MAX_MOVIE_SIDE, size);
    }
    if (desc->width > 0 && desc->height > 0) {
        info->width = desc->width;
        info->height = desc->height;
    }
    info->frame_rate = lmb_read_number(reading, info->root, "fps", 1, LMB_MAX_MOVIE_RATE, 30);
    return lmb_reading_ok(reading);
}

static double last_key_seconds(const lmb_movie *movie, const lmb_reading *reading) {
    double latest = 0;
    for (const lmb_xml_element *at = movie->info.root->first_child; at; at = at->next) {
        if (lmb_xml_is(at, "camera") && at->last_child) {
            const double start = lmb_read_moment(movie, reading, at, "start");
            const double time = lmb_read_number(reading, at->last_child, "time", 0, LMB_LONG, 0);
            latest = fmax(latest, start + time);
        }
    }
    return latest;
}

/* Until the last action or camera key; or failing those, the longest clip that is playing. Whatever
 * else is still changing then makes it longer. */
static bool read_length(lmb_movie *movie, const lmb_reading *reading) {
    lmb_movie_info *info = &movie->info;
    double busy = last_key_seconds(movie, reading);
    double looping = 0;
    for (int i = 0; i < info->role_count; i++) {
        const lmb_gait *gait = movie->roles[i].actions[0].gait;
        busy = fmax(busy, movie->roles[i].info.seconds);
        looping = fmax(looping, gait ? (double)gait->seconds : 0);
    }
    const double usual = busy > 0 ? busy : looping > 0 ? looping : QUIET_SECONDS;
    info->seconds = lmb_read_number(reading, info->root, "seconds", 0.001, LMB_LONG,
                                    fmax(usual, movie->last_seconds));
    if (info->seconds > LMB_LONG) {
        return lmb_refuse(reading, info->root, NULL, "the movie runs past the limit of %d hours",
                          LMB_MAX_MOVIE_SECONDS / 3600);
    }
    info->frame_count = lmb_max_int((int)ceil(info->seconds * info->frame_rate - 1e-3), 1);
    return lmb_reading_ok(reading);
}

static lmb_box route_bounds(const lmb_movie *movie, int index) {
    const lmb_role *role = &movie->roles[index];
    lmb_box box = LMB_BOX_EMPTY;
    for (int i = 0; i <= role->info.action_count; i++) {
        const lmb_action_info *action = &role->actions[i].info;
        for (int quarter = 0; quarter < 4; quarter++) {
            const double seconds = action->start_seconds + action->seconds * quarter / 4;
            box = lmb_box_with_point(box, lmb_movie_spot(movie, index, seconds).position);
        }
    }
    const lmb_box own = lmb_role_box(role);
    return (lmb_box){lmb_vec3_add(box.min, own.min), lmb_vec3_add(box.max, own.max)};
}

static void measure(lmb_movie *movie) {
    lmb_box bounds = LMB_BOX_EMPTY;
    float size = 0;
    for (int i = 0; i < movie->info.role_count; i++) {
        const lmb_role *role = &movie->roles[i];
        bounds = lmb_box_union(bounds, route_bounds(movie, i));
        size = lmb_max(size, role->scale * lmb_box_longest_side(role->asset->bounds));
    }
    for (int i = 0; i < movie->info.prop_count; i++) {
        const lmb_prop *prop = &movie->props[i];
        if (prop->info.role < 0) {
            bounds = lmb_box_union(bounds, lmb_prop_bounds(movie, prop, 0, movie->info.seconds));
        }
    }
    movie->info.bounds = lmb_box_is_empty(bounds) ? (lmb_box){{-1, 0, -1}, {1, 2, 1}} : bounds;
    movie->info.figure_size =
        size > 0 ? size : lmb_max(lmb_box_longest_side(movie->info.bounds), 1e-3F);
}

static bool read_movie(lmb_movie *movie, lmb_reading *reading, const lmb_movie_desc *desc) {
    lmb_model_cache_begin_load(movie->cache);
    const bool is_project = !desc->text.data && lmb_path_has_extension(reading->path, ".meproj");
    if (!(is_project ? lmb_read_project(movie, reading) : lmb_read_text(reading, desc->text))) {
        return false;
    }
    movie->info.text = reading->text;
    movie->info.root = lmb_read_tree(reading, "movie");
    if (!movie->info.root || !read_format(movie, reading, desc) ||
        !lmb_read_terrain(movie, reading) || !lmb_read_cast(movie, reading) ||
        !lmb_read_acting(movie, reading) || !lmb_prepare_replays(movie, reading) ||
        !lmb_read_handling(movie, reading) || !lmb_read_titles(movie, reading) ||
        !read_length(movie, reading) || !lmb_read_soundtrack(movie, reading)) {
        return false;
    }
    measure(movie);
    return lmb_read_cameras(movie, reading) && lmb_read_stage(movie, reading) &&
           lmb_read_scenery(movie, reading);
}

lmb_movie *lmb_movie_load(const char *path, const lmb_movie_desc *desc, lmb_movie_error *error) {
    const lmb_movie_desc defaults = {0};
    desc = desc ? desc : &defaults;
    *error = (lmb_movie_error){0};
    lmb_movie *movie = lmb_allocate(NULL, sizeof *movie);
    if (movie) {
        *movie = (lmb_movie){.arena = {.error = &error->error, .subject = path},
                             .desc = desc,
                             .warned = {.arena = &movie->arena},
                             .names = {.arena = &movie->arena},
                             .cue_names = {.arena = &movie->arena},
                             .own_cache = desc->cache ? NULL : lmb_model_cache_create()};
        movie->cache = desc->cache ? desc->cache : movie->own_cache;
    }
    if (!movie || !movie->cache) {
        lmb_set_error(&error->error, LMB_ERROR_MEMORY, "%s: out of memory", path);
    } else if (read_movie(movie,
                          &(lmb_reading){&movie->arena, error, .path = path,
                                         .only_from = desc->only_from,
                                         .file_hash = &movie->stage_hash},
                          desc)) {
        lmb_stamp_stage(movie);
        movie->desc = NULL;
        movie->arena.error = NULL;
        movie->arena.subject = NULL;
        return movie;
    }
    lmb_movie_destroy(movie);
    return NULL;
}

static void release_role(const lmb_role *role) {
    lmb_pose_destroy(role->pose);
    lmb_pose_destroy(role->next_pose);
    lmb_pose_destroy(role->probe);
    lmb_pose_destroy(role->scratch);
    lmb_springs_destroy(role->springs);
    for (int i = 0; role->masks && i < lmb_model_describe(role->info.model).joint_count; i++) {
        lmb_mask_destroy(role->masks[i]);
    }
}

void lmb_movie_destroy(lmb_movie *movie) {
    if (!movie) {
        return;
    }
    for (int i = 0; i < movie->info.role_count; i++) {
        release_role(&movie->roles[i]);
    }
    lmb_lettering_destroy(movie->lettering);
    lmb_model_cache_destroy(movie->own_cache);
    lmb_arena_release(&movie->arena);
    lmb_release(movie);
}

/* ---- Asking ---- */

lmb_scene lmb_movie_scene(lmb_movie *movie, double seconds) {
    const lmb_scenery *scenery = &movie->scenery;
    seconds = fmin(fmax(seconds, 0), movie->info.seconds);
    lmb_perform(movie, seconds);
    const lmb_camera camera = lmb_camera_at(movie, seconds);
    return (lmb_scene){.camera = camera,
                       .look = lmb_finish_at(movie, &camera, seconds),
                       .stage = movie->stage,
                       .figures = movie->figures,
                       .figure_count = movie->figure_count,
                       .crowds = movie->crowds,
                       .crowd_count = movie->crowd_count,
                       .lights = movie->lights,
                       .light_count = movie->light_count,
                       .trees = scenery->trees,
                       .tree_count = scenery->tree_count,
                       .mirrors = scenery->mirrors,
                       .mirror_count = scenery->mirror_count,
                       .emitters = movie->emitters,
                       .emitter_count = movie->emitter_count};
}

bool lmb_movie_overlay(lmb_movie *movie, double seconds, uint8_t *rgba, int width, int height) {
    return lmb_draw_overlays(movie, seconds, &(lmb_picture){rgba, width, height});
}

uint64_t lmb_movie_stamp(lmb_movie *movie, double seconds) {
    const lmb_scene scene = lmb_movie_scene(movie, seconds);
    return lmb_stamp(movie, &scene, seconds);
}

void lmb_movie_mix(const lmb_movie *movie, int64_t first_sample, int count, float *stereo) {
    lmb_mix_sounds(movie->sounds, movie->sound_count, first_sample, count, stereo);
}

float lmb_movie_sound_peak(const lmb_movie *movie, int mark, double from_seconds,
                           double to_seconds) {
    for (int i = 0; i < movie->sound_count; i++) {
        if (movie->sounds[i].mark == &movie->marks[mark]) {
            return lmb_sound_peak(&movie->sounds[i], from_seconds, to_seconds);
        }
    }
    return 0;
}

size_t lmb_split_time(const lmb_movie *movie, const char *text, double *offset_seconds) {
    lmb_time time;
    const size_t length = lmb_parse_cue_time(movie, text, &time);
    *offset_seconds = length > 0 ? time.seconds : 0;
    if (length == 0) {
        lmb_parse_script_number(text + strspn(text, " "), text + strlen(text), offset_seconds);
    }
    return length;
}

double lmb_movie_time(const lmb_movie *movie, const char *text) {
    lmb_time time;
    if (lmb_parse_cue_time(movie, text, &time) == 0) {
        lmb_split_time(movie, text, &time.seconds);
    }
    return lmb_seconds_of(movie, time);
}

const lmb_movie_info *lmb_movie_describe(const lmb_movie *movie) {
    return &movie->info;
}

const lmb_role_info *lmb_movie_role(const lmb_movie *movie, int role) {
    return &movie->roles[role].info;
}

const lmb_action_info *lmb_movie_action(const lmb_movie *movie, int role, int action) {
    return &movie->roles[role].actions[action].info;
}

const lmb_prop_info *lmb_movie_prop(const lmb_movie *movie, int prop) {
    return &movie->props[prop].info;
}

const lmb_shot_info *lmb_movie_shot(const lmb_movie *movie, int shot) {
    return &movie->shots[shot].info;
}

const lmb_mark_info *lmb_movie_mark(const lmb_movie *movie, int mark) {
    return &movie->marks[mark];
}

const lmb_clip *lmb_movie_clip(const lmb_movie *movie, int role, int clip) {
    return lmb_model_clip(movie->roles[role].info.model, movie->roles[role].clips[clip]);
}

lmb_spot lmb_movie_spot(const lmb_movie *movie, int role, double seconds) {
    return lmb_role_spot(movie, role, seconds);
}
