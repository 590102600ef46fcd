/* Reading what surrounds the cast. */
#include "movie/parts.h"

/* The floor is at 0, unless a role was made to stand lower. */
static float floor_height(const lmb_movie *movie) {
    float height = 0;
    for (int i = 0; i < movie->info.role_count; i++) {
        const lmb_role *role = &movie->roles[i];
        const lmb_gait *gait = role->actions[0].gait;
        const lmb_box rest = role->asset->bounds;
        const lmb_box motion = gait ? lmb_clip_describe(gait->clip).bounds : rest;
        height = lmb_min(height, lmb_movie_spot(movie, i, 0).position.y +
                                     role->scale * lmb_floor_height(rest, motion));
    }
    return height;
}

static lmb_stage default_stage(const lmb_movie *movie) {
    const lmb_camera camera = lmb_camera_at(movie, 0);
    const lmb_vec3 size = lmb_box_size(movie->bounds);
    lmb_vec3 middle = lmb_box_center(movie->bounds);
    middle.y = floor_height(movie);
    lmb_stage stage = lmb_studio_stage(middle, movie->figure_size,
                                       lmb_heading_of(lmb_vec3_sub(camera.eye, camera.target), 0));
    stage.backdrop.pool_radius += hypotf(size.x, size.z) / 2;
    return stage;
}

static void read_sun(const lmb_reading *reading, const lmb_xml_element *element,
                     lmb_lighting *lighting) {
    const float heading =
        lmb_read_radians(reading, element, "heading", lmb_heading_of(lighting->to_sun, 0));
    const float pitch =
        lmb_read_float(reading, element, "pitch", 1, 90, asinf(lighting->to_sun.y) / LMB_DEGREE);
    lighting->to_sun = lmb_direction_from_angles(heading, pitch * LMB_DEGREE);
    lighting->sun = lmb_vec3_scale(lmb_read_color(reading, element, "color", lighting->sun),
                                   lmb_read_float(reading, element, "strength", 0, 100, 1));
    lighting->sun_radians = LMB_DEGREE * lmb_read_float(reading, element, "softness", 0, 20,
                                                        lighting->sun_radians / LMB_DEGREE);
}

/* The child of that name, of which a movie has one at most; or NULL. */
static const lmb_xml_element *find_only(const lmb_movie *movie, const lmb_reading *reading,
                                        const char *name) {
    const lmb_xml_element *found = NULL;
    for (const lmb_xml_element *at = movie->info.root->first_child; at; at = at->next) {
        if (lmb_xml_is(at, name)) {
            if (found) {
                lmb_set_fault(reading, at->start, "a movie has only one <%s>", name);
            }
            found = at;
        }
    }
    return found;
}

bool lmb_read_stage(lmb_movie *movie, const lmb_reading *reading) {
    movie->stage = default_stage(movie);
    const lmb_xml_element *sun = find_only(movie, reading, "sun");
    if (sun) {
        read_sun(reading, sun, &movie->stage.lighting);
    }
    return lmb_reading_ok(reading);
}
