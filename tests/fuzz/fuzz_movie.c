/* A libFuzzer target for movie scripts, route files and ModelEditor projects.
 *
 * The input is a script, and whatever follows a line of "--8<--" is route.xml beside it. With
 * nothing before that line, the folder is opened as a project. It also holds hero.m3d and grey.tga.
 *
 * The linker sends every path that a script names through here, and only its last part is kept, so
 * no script reaches outside that folder. */
#include "base/file.h"
#include "base/maths.h"
#include "base/path.h"
#include "harness.h"
#include "limber/import.h"
#include "movie/movie.h"
#include "support/support.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

/* A cache grows with each new list of clip files. */
enum {
    LOADS_PER_CACHE = 20000
};

static const char *script_path, *route_path, *project_path;

/* NOLINTBEGIN(*-reserved-identifier,cert-dcl*,readability-identifier-naming): the linker's names */
char *__real_lmb_path_beside(lmb_arena *arena, const char *path, const char *relative);
char *__wrap_lmb_path_beside(lmb_arena *arena, const char *path, const char *relative);
bool __real_lmb_read_file(const char *path, lmb_reserve_fn *reserve, void *context,
                          lmb_error *error);
bool __wrap_lmb_read_file(const char *path, lmb_reserve_fn *reserve, void *context,
                          lmb_error *error);

char *__wrap_lmb_path_beside(lmb_arena *arena, const char *path, const char *relative) {
    const char *name = lmb_path_name(relative);
    return __real_lmb_path_beside(arena, path, strcmp(name, "..") == 0 ? "." : name);
}

bool __wrap_lmb_read_file(const char *path, lmb_reserve_fn *reserve, void *context,
                          lmb_error *error) {
    const size_t length = (size_t)(lmb_path_name(script_path) - script_path);
    require(strncmp(path, script_path, length) == 0 && !strchr(path + length, '/'),
            "every file is in the scratch folder");
    return __real_lmb_read_file(path, reserve, context, error);
}
/* NOLINTEND(*-reserved-identifier,cert-dcl*,readability-identifier-naming) */

static void fill_folder(void) {
    static const uint8_t grey_tga[] = {0, 0, 3, 0, 0, 0, 0, 0, 0,  0,   0,
                                       0, 2, 0, 2, 0, 8, 0, 0, 90, 255, 30};
    script_path = scratch_path("film.xml");
    route_path = scratch_path("route.xml");
    project_path = write_scratch_text("film.meproj", "");
    write_scratch("grey.tga", grey_tga, sizeof grey_tga);
    require(lmb_convert("mannequin", scratch_path("hero.m3d"), NULL, NULL), "hero.m3d is written");
}

static lmb_model_cache *shared_cache(void) {
    static lmb_model_cache *cache;
    static unsigned loads;
    if (loads++ % LOADS_PER_CACHE == 0) {
        lmb_model_cache_destroy(cache);
        cache = lmb_model_cache_create();
    }
    return cache;
}

#define REQUIRE_FINITE(items, count)                                                               \
    require(                                                                                       \
        lmb_all_finite((const float *)(items), sizeof *(items) / sizeof(float) * (size_t)(count)), \
        #items " is finite")

static void check_scene(const lmb_scene *scene) {
    const lmb_view view = lmb_view_of(&scene->camera, 1.5F);
    REQUIRE_FINITE(&scene->camera, 1);
    REQUIRE_FINITE(&view.right, 1);
    REQUIRE_FINITE(&view.half_size, 1);
    REQUIRE_FINITE(&scene->stage.lighting, 1);
    REQUIRE_FINITE(&scene->stage.backdrop, 1);
    for (int i = 0; i < scene->figure_count; i++) {
        const lmb_figure *figure = &scene->figures[i];
        REQUIRE_FINITE(&figure->world_from_model, 1);
        REQUIRE_FINITE(figure->model_from_joint, lmb_model_describe(figure->model).joint_count);
    }
    for (int i = 0; i < scene->crowd_count; i++) {
        for (int k = 0; k < scene->crowds[i].member_count; k++) {
            REQUIRE_FINITE(&scene->crowds[i].members[k].world_from_model, 1);
        }
    }
}

static void play(lmb_movie *movie) {
    static const double shares[] = {0.5, 0, 1, 0.13};
    const lmb_movie_info *info = lmb_movie_describe(movie);
    require(info->frame_count > 0 && isfinite(info->seconds), "it has a length");
    for (int i = 0; i < LMB_COUNT_OF(shares); i++) {
        const lmb_scene scene = lmb_movie_scene(movie, shares[i] * info->seconds);
        check_scene(&scene);
        lmb_movie_stamp(movie, shares[i] * info->seconds);
        uint8_t rgba[24 * 16 * 4] = {0};
        float stereo[2 * 64];
        lmb_movie_overlay(movie, shares[i] * info->seconds, rgba, 24, 16);
        lmb_movie_mix(movie, llround(shares[i] * info->seconds * LMB_SOUND_RATE), 64, stereo);
        REQUIRE_FINITE(&stereo, 1);
    }
}

void try_input(lmb_bytes input) {
    if (!script_path) {
        fill_folder();
    }
    lmb_bytes script = input;
    const lmb_bytes route = split_off_companion(&script);
    remove(route_path);
    require(!route.data || lmb_write_file(route_path, route, NULL), "route.xml is written");
    const bool is_project = script.size == 0;
    const lmb_movie_desc desc = {.text = is_project ? (lmb_bytes){0} : script,
                                 .cache = shared_cache()};
    lmb_movie_error error;
    lmb_movie *movie = lmb_movie_load(is_project ? project_path : script_path, &desc, &error);
    if (movie) {
        play(movie);
    }
    require(movie || error.error.code != LMB_OK, "a failure says why");
    lmb_movie_destroy(movie);
}
