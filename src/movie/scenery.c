#include "movie/scenery.h"
#include "movie/images.h"
#include "movie/names.h"

enum {
    MOST_EMITTERS = 64,
    MOST_MIRRORS = 4, /* each draws the scene again */
    MOST_TREES = 20000
};

static bool has_room(const lmb_reading *reading, const lmb_xml_element *element, int count,
                     int most, const char *what) {
    return count <= most ||
           lmb_refuse(reading, element, NULL, "a movie is limited to %d %s", most, what);
}

static lmb_mount read_mount(const lmb_movie *movie, const lmb_reading *reading,
                            const lmb_xml_element *element, lmb_vec3 usual_place) {
    for (int i = 0; i < movie->info.role_count; i++) {
        if (movie->roles[i].info.element == element->parent) {
            return (lmb_mount){i,
                               lmb_read_joint_attribute(reading, element, &movie->roles[i], NULL),
                               lmb_read_point(reading, element, "at", LMB_VEC3_ZERO)};
        }
    }
    if (lmb_xml_find(element, "joint")) {
        lmb_set_fault(reading, lmb_offset_of(element, "joint"),
                      "a <%s> on a joint goes inside its <role>", element->name);
    }
    const lmb_vec3 place = lmb_read_point(reading, element, "at", usual_place);
    return (lmb_mount){-1, -1, lmb_on_ground(movie, place)};
}

static void read_light(lmb_movie *movie, const lmb_reading *reading,
                       const lmb_xml_element *element) {
    lmb_scenery *scenery = &movie->scenery;
    if (!has_room(reading, element, scenery->lamp_count + 1, LMB_MAX_POINT_LIGHTS, "lights")) {
        return;
    }
    lmb_point_light light = lmb_point_light_at(LMB_VEC3_ZERO);
    const float brightness = light.color.x;
    const lmb_vec3 color =
        lmb_read_color(reading, element, "color", lmb_vec3_scale(light.color, 1 / brightness));
    const float strength = lmb_read_float(reading, element, "strength", 0, 1e6, 1);
    light.color = lmb_vec3_scale(color, brightness * strength);
    light.reach = lmb_read_float(reading, element, "reach", 1e-3, LMB_FAR, light.reach);
    light.casts_shadows = lmb_read_flag(reading, element, "shadows", movie->has_finish);
    scenery->lamp_mounts[scenery->lamp_count] =
        read_mount(movie, reading, element, (lmb_vec3){0, 2.5F, 0});
    scenery->lamps[scenery->lamp_count++] = light;
}

static void read_emitter(lmb_movie *movie, const lmb_reading *reading,
                         const lmb_xml_element *element) {
    lmb_scenery *scenery = &movie->scenery;
    if (!has_room(reading, element, scenery->emitter_count + 1, MOST_EMITTERS,
                  "sources of particles")) {
        return;
    }
    const lmb_emitter_kind kind = lmb_xml_is(element, "fire")    ? LMB_EMITTER_FIRE
                                  : lmb_xml_is(element, "smoke") ? LMB_EMITTER_SMOKE
                                                                 : LMB_EMITTER_RAIN;
    const float scale = lmb_read_float(reading, element, "scale", 1e-3, 1e3, 1);
    lmb_emitter emitter = lmb_emitter_of(kind, LMB_VEC3_ZERO, scale);
    if (kind == LMB_EMITTER_FIRE && scale < 1) {
        /* A small flame is a quick one, or a torch would leave a long tail. */
        emitter.life_seconds *= scale;
        emitter.velocity = lmb_vec3_scale(emitter.velocity, 1 / scale);
    }
    const lmb_vec4 usual = emitter.color;
    const lmb_vec3 color =
        lmb_read_color(reading, element, "color", (lmb_vec3){usual.x, usual.y, usual.z});
    emitter.color = (lmb_vec4){color.x, color.y, color.z, usual.w};
    emitter.count = lmb_read_count(reading, element, "count", LMB_MAX_PARTICLES, emitter.count);
    emitter.seed = (uint32_t)scenery->emitter_count;
    scenery->emitter_mounts[scenery->emitter_count] =
        read_mount(movie, reading, element, LMB_VEC3_ZERO);
    scenery->emitters[scenery->emitter_count++] = emitter;
}

static void read_mirror(lmb_movie *movie, const lmb_reading *reading,
                        const lmb_xml_element *element) {
    lmb_scenery *scenery = &movie->scenery;
    if (!has_room(reading, element, scenery->mirror_count + 1, MOST_MIRRORS, "mirrors")) {
        return;
    }
    const lmb_vec3 foot = lmb_read_point(reading, element, "at", (lmb_vec3){0, 0, -1.5F});
    const float heading = lmb_read_radians(reading, element, "heading", 0);
    const float width = lmb_read_float(reading, element, "width", 1e-3, LMB_FAR, 2);
    const float height = lmb_read_float(reading, element, "height", 1e-3, LMB_FAR, 2.2F);
    lmb_mirror mirror = lmb_standing_mirror(lmb_on_ground(movie, foot), heading, width, height);
    mirror.tint = lmb_read_color(reading, element, "color", mirror.tint);
    scenery->mirrors[scenery->mirror_count++] = mirror;
}

static int read_tree_count(const lmb_reading *reading, const lmb_xml_element *element) {
    return lmb_read_count(reading, element, "count", MOST_TREES, 60);
}

/* By default they stand round the action, and clear of it. */
static void read_trees(lmb_movie *movie, const lmb_reading *reading,
                       const lmb_xml_element *element) {
    lmb_scenery *scenery = &movie->scenery;
    const lmb_vec3 size = lmb_box_size(movie->info.bounds);
    const float room = lmb_xml_find(element, "at") ? 0 : hypotf(size.x, size.z) + 10;
    lmb_grove grove;
    grove.center = lmb_read_point(reading, element, "at", lmb_box_center(movie->info.bounds));
    grove.clearing_radius = lmb_read_float(reading, element, "clearing", 0, LMB_FAR, room);
    grove.radius = lmb_read_float(reading, element, "radius", (double)grove.clearing_radius,
                                  LMB_FAR, grove.clearing_radius + 20);
    grove.tree_height = lmb_read_float(reading, element, "height", 1e-3, LMB_FAR, 6);
    grove.seed =
        (uint32_t)lmb_read_count(reading, element, "seed", INT32_MAX, scenery->tree_count + 1);
    const int kind = lmb_read_choice(reading, element, "kind");
    const lmb_texture *image = lmb_read_image(reading, element, "image");
    const int count = read_tree_count(reading, element);
    lmb_tree *trees = scenery->trees + scenery->tree_count;
    lmb_grove_plant(&grove, &movie->stage.terrain, trees, count);
    for (int i = 0; i < count; i++) {
        trees[i].kind = kind > 0 ? (lmb_tree_kind)(kind - 1) : trees[i].kind;
        trees[i].texture = image;
    }
    scenery->tree_count += count;
}

static bool make_room(lmb_movie *movie, const lmb_reading *reading) {
    lmb_scenery *scenery = &movie->scenery;
    int tree_count = 0;
    for (const lmb_xml_element *at = movie->info.root->first_child; at; at = at->next) {
        tree_count += lmb_xml_is(at, "trees") ? read_tree_count(reading, at) : 0;
        if (!has_room(reading, at, tree_count, MOST_TREES, "trees")) {
            return false;
        }
    }
    scenery->trees = LMB_NEW(reading->arena, lmb_tree, tree_count);
    scenery->emitters = LMB_NEW(reading->arena, lmb_emitter, MOST_EMITTERS);
    movie->emitters = LMB_NEW(reading->arena, lmb_emitter, MOST_EMITTERS);
    scenery->emitter_mounts = LMB_NEW(reading->arena, lmb_mount, MOST_EMITTERS);
    scenery->mirrors = LMB_NEW(reading->arena, lmb_mirror, MOST_MIRRORS);
    return lmb_reading_ok(reading);
}

bool lmb_read_scenery(lmb_movie *movie, const lmb_reading *reading) {
    static const struct {
        const char *name;
        void (*read)(lmb_movie *movie, const lmb_reading *reading, const lmb_xml_element *element);
    } kinds[] = {{"light", read_light},  {"fire", read_emitter},  {"smoke", read_emitter},
                 {"rain", read_emitter}, {"mirror", read_mirror}, {"trees", read_trees}};
    if (!make_room(movie, reading)) {
        return false;
    }
    for (const lmb_xml_element *at = movie->info.root; at; at = lmb_xml_following(at)) {
        for (int i = 0; i < LMB_COUNT_OF(kinds) && lmb_reading_ok(reading); i++) {
            if (lmb_xml_is(at, kinds[i].name)) {
                kinds[i].read(movie, reading, at);
            }
        }
    }
    return lmb_reading_ok(reading);
}
