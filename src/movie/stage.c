#include "movie/stage.h"

#include "movie/cameras.h"
#include "movie/images.h"
#include "movie/role_state.h"

/* The floor is at 0, unless every role was made to stand lower. */
static float floor_height(const lmb_movie *movie) {
    float height = movie->info.role_count > 0 ? -FLT_MAX : 0;
    for (int i = 0; i < movie->info.role_count; i++) {
        const lmb_role *role = &movie->roles[i];
        const lmb_box rest = role->asset->bounds;
        height = lmb_max(height, lmb_role_spot(movie, i, 0).position.y +
                                     role->scale * lmb_floor_height(rest, rest));
    }
    return lmb_min(height, 0);
}

static lmb_stage default_stage(const lmb_movie *movie) {
    const lmb_camera camera = lmb_camera_at(movie, 0);
    const lmb_vec3 size = lmb_box_size(movie->info.bounds);
    lmb_vec3 middle = lmb_box_center(movie->info.bounds);
    middle.y = floor_height(movie);
    lmb_stage stage = lmb_studio_stage(middle, movie->info.figure_size,
                                       lmb_heading_of(lmb_vec3_sub(camera.eye, camera.target), 0));
    stage.terrain = movie->stage.terrain;
    stage.backdrop.pool_radius += hypotf(size.x, size.z) / 2;
    return stage;
}

static void read_sun(const lmb_reading *reading, const lmb_xml_element *element, bool is_outdoors,
                     lmb_lighting *lighting) {
    const float heading =
        lmb_read_radians(reading, element, "heading", lmb_heading_of(lighting->to_sun, 0));
    const float pitch = lmb_read_float(reading, element, "pitch", is_outdoors ? -90 : 1, 90,
                                       asinf(lighting->to_sun.y) / LMB_DEGREE);
    lighting->to_sun = lmb_direction_from_angles(heading, pitch * LMB_DEGREE);
    *lighting = is_outdoors ? lmb_daylight(lighting->to_sun) : *lighting;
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

static lmb_terrain read_heights(const lmb_reading *reading, const lmb_xml_element *element) {
    const float size = lmb_read_float(reading, element, "size", 1e-2, LMB_FAR, 200);
    const float height = lmb_read_float(reading, element, "height", 0, LMB_FAR, size / 10);
    const int seed = lmb_read_count(reading, element, "seed", INT32_MAX, 1);
    const lmb_texture *map = lmb_read_image(reading, element, "map");
    if (map && lmb_min_int(map->width, map->height) < 2) {
        lmb_set_fault(reading, lmb_offset_of(element, "map"), "a map needs 2 pixels each way");
    }
    const int side = map ? LMB_MAX_TERRAIN_SIDE : LMB_GENERATED_TERRAIN_SIDE;
    float *heights =
        height > 0 ? lmb_arena_allocate(reading->arena, (size_t)side * (size_t)side, sizeof(float))
                   : NULL;
    if (!heights) {
        return lmb_plain_ground(0);
    }
    return map ? lmb_terrain_from_image(heights, map, size, height)
               : lmb_terrain_generate(heights, size, height, (uint32_t)seed);
}

bool lmb_read_terrain(lmb_movie *movie, const lmb_reading *reading) {
    const lmb_xml_element *element = find_only(movie, reading, "terrain");
    if (element) {
        lmb_terrain terrain = read_heights(reading, element);
        terrain.texture = lmb_read_image(reading, element, "image");
        terrain.color = lmb_read_color(reading, element, "color",
                                       terrain.texture ? (lmb_vec3){1, 1, 1} : terrain.color);
        terrain.tile_metres =
            lmb_read_float(reading, element, "tile", 1e-3, LMB_FAR, terrain.tile_metres);
        movie->stage.terrain = terrain;
    }
    return lmb_reading_ok(reading);
}

static lmb_sky read_sky(const lmb_reading *reading, const lmb_xml_element *element,
                        lmb_vec3 to_sun) {
    static const char *const faces[] = {"right", "left", "up", "down", "front", "back"};
    lmb_sky sky = lmb_sky_under(to_sun);
    sky.cloud_cover = lmb_read_float(reading, element, "clouds", 0, 1, sky.cloud_cover);
    for (int i = 0; i < LMB_COUNT_OF(faces); i++) {
        sky.faces[i] = lmb_read_image(reading, element, faces[i]);
        sky.kind = sky.faces[i] ? LMB_SKY_IMAGES : sky.kind;
    }
    return sky;
}

static void read_finish(lmb_movie *movie, const lmb_reading *reading) {
    const lmb_xml_element *element = find_only(movie, reading, "finish");
    movie->has_finish = element != NULL;
    if (element) {
        movie->finish = (lmb_finish){
            .exposure_stops = lmb_read_float(reading, element, "exposure", -10, 10, 0),
            .bloom = lmb_read_float(reading, element, "bloom", 0, 1, 0.3F),
            .contact_shadows = lmb_read_float(reading, element, "contact", 0, 1, 0.7F)};
    }
}

/* A sky brings a ground with it, and a terrain a sky, since the studio goes with neither. */
bool lmb_read_stage(lmb_movie *movie, const lmb_reading *reading) {
    static const lmb_xml_element plain = {.name = ""};
    const lmb_xml_element *sun = find_only(movie, reading, "sun");
    const lmb_xml_element *sky = find_only(movie, reading, "sky");
    const lmb_xml_element *fog = find_only(movie, reading, "fog");
    const bool has_terrain = movie->stage.terrain.size.x > 0;
    lmb_stage stage = default_stage(movie);
    read_sun(reading, sun ? sun : &plain, sky || has_terrain, &stage.lighting);
    if (sky || has_terrain) {
        stage.sky = read_sky(reading, sky ? sky : &plain, stage.lighting.to_sun);
        stage.terrain = has_terrain ? stage.terrain : lmb_plain_ground(stage.backdrop.pool.y);
    }
    if (fog) {
        const float usual = 20 * movie->info.figure_size;
        stage.fog = lmb_fog_under(&stage.sky,
                                  lmb_read_float(reading, fog, "distance", 1e-3, LMB_FAR, usual));
        stage.fog.color = lmb_read_color(reading, fog, "color", stage.fog.color);
    }
    movie->stage = stage;
    read_finish(movie, reading);
    return lmb_reading_ok(reading);
}
