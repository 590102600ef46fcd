#include "movie/parts.h"

#include <string.h>

enum {
    MOST_PLACED_WARNINGS = 100 /* finding each place takes a pass through the text */
};

void lmb_movie_warn(lmb_movie *movie, const char *format, ...) {
    char message[sizeof((lmb_error){0}.message)];
    va_list arguments;
    va_start(arguments, format);
    lmb_format_message(message, sizeof message, format, arguments);
    va_end(arguments);
    const size_t length = strlen(message);
    if (lmb_table_find(&movie->warned, message, length) >= 0) {
        return;
    }
    const int count = movie->info.warning_count;
    const char *copy = lmb_arena_string(&movie->arena, message, length);
    const char **warnings = lmb_arena_grow(&movie->arena, movie->warnings, count, sizeof copy);
    if (copy && warnings && lmb_table_add(&movie->warned, copy, length, count) >= 0) {
        warnings[movie->info.warning_count++] = copy;
        movie->info.warnings = movie->warnings = warnings;
    }
}

void lmb_warn_at(lmb_movie *movie, const lmb_reading *reading, size_t offset, const char *format,
                 ...) {
    if (movie->placed_warning_count++ >= MOST_PLACED_WARNINGS) {
        return;
    }
    char cause[sizeof((lmb_error){0}.message)];
    va_list arguments;
    va_start(arguments, format);
    lmb_format_message(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const lmb_text_place place = lmb_place_in_text(reading->text, offset);
    lmb_movie_warn(movie, "%s:%d:%d: %s", reading->path, place.line, place.column, cause);
}

bool lmb_take_steps(lmb_movie *movie, const lmb_reading *reading, size_t offset, int count) {
    movie->step_count += count;
    if (movie->step_count > LMB_MAX_STEPS) {
        lmb_set_fault(reading, offset,
                      "with its repeats written out, the movie is past the limit of %d steps",
                      LMB_MAX_STEPS);
    }
    return lmb_reading_ok(reading);
}

void *lmb_grow_or_empty(lmb_arena *arena, void *items, int *count, size_t item_size) {
    void *grown = lmb_arena_grow(arena, items, *count, item_size);
    *count = grown ? *count : 0;
    return grown;
}

lmb_vec3 lmb_ground_normal(const lmb_movie *movie, lmb_vec3 point, float radius) {
    const lmb_terrain *terrain = &movie->stage.terrain;
    const lmb_vec3 normal = {lmb_terrain_height(terrain, point.x - radius, point.z) -
                                 lmb_terrain_height(terrain, point.x + radius, point.z),
                             2 * radius,
                             lmb_terrain_height(terrain, point.x, point.z - radius) -
                                 lmb_terrain_height(terrain, point.x, point.z + radius)};
    return lmb_vec3_normalize(normal, (lmb_vec3){0, 1, 0});
}
