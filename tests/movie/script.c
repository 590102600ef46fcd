#include "movie/script.h"

#include <stdio.h>
#include <string.h>

lmb_movie *try_script(const void *bytes, size_t size, lmb_movie_error *error) {
    static lmb_model_cache *cache;
    cache = cache ? cache : lmb_model_cache_create();
    const lmb_movie_desc desc = {.text = {bytes, size}, .cache = cache};
    return lmb_movie_load(scratch_path("film.xml"), &desc, error);
}

lmb_movie *movie_of(const char *body) {
    static lmb_movie *movie;
    char text[4096];
    lmb_movie_error error;
    snprintf(text, sizeof text, "<movie>%s</movie>", body);
    lmb_movie_destroy(movie);
    movie = try_script(text, strlen(text), &error);
    assert_string_equal(error.error.message, "");
    assert_non_null(movie);
    return movie;
}

void check_refused(const char *body, const char *says) {
    const char *text = format_script("<movie>%s</movie>", body);
    lmb_movie_error error;
    assert_null(try_script(text, strlen(text), &error));
    assert_contains(error.error.message, says);
    assert_true(error.place.line > 0);
}

const char *format_script(const char *format, ...) {
    static char text[2048];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return text;
}

const char *ramp_terrain(void) {
    /* A TGA file of 2 x 2 grey pixels, black on the left and white on the right. */
    static const uint8_t ramp[22] = {[2] = 3, [12] = 2, [14] = 2, [16] = 8, [19] = 255, [21] = 255};
    write_scratch("ramp.tga", ramp, sizeof ramp);
    return "<terrain map='ramp.tga' size='20' height='5'/>";
}

float height_above_ramp(lmb_vec3 point) {
    return (point.y - (point.x + 10) / 4) * 4 / sqrtf(17);
}

lmb_vec3 joint_at(lmb_movie *movie, int figure, const char *joint, double seconds) {
    const lmb_figure posed = lmb_movie_scene(movie, seconds).figures[figure];
    const int index = lmb_model_find_joint(posed.model, joint);
    assert_true(index >= 0);
    return lmb_matrix_point(&posed.world_from_model,
                            lmb_matrix_column(&posed.model_from_joint[index], 3));
}
