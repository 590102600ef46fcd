#include "movie/cast.h"

#include "base/path.h"
#include "movie/actions.h"
#include "movie/route_file.h"

#include <string.h>

enum {
    MOST_CLIP_FILES = 256
};

static const lmb_vec3 ORIGIN = {0, 0, 0};
static const lmb_vec3 ONES = {1, 1, 1};

/* ---- Names ---- */

static const char *read_new_name(const lmb_reading *reading, const lmb_xml_element *element,
                                 lmb_table *names) {
    const char *name = lmb_read_string(element, "name", "");
    const int mark = (int)element->start;
    if (*name && lmb_table_add(names, name, strlen(name), mark) != mark) {
        lmb_set_fault(reading, lmb_offset_of(element, "name"), "the name \"%.80s\" is taken", name);
    }
    return name;
}

/* ---- Models ---- */

static const char *read_path(const lmb_reading *reading, const char *name) {
    return lmb_is_built_in_asset(name) ? name
                                       : lmb_path_beside(reading->arena, reading->path, name);
}

static void pass_on_warnings(lmb_movie *movie, const lmb_asset *asset) {
    const char *text = (const char *)asset->warnings.data;
    for (size_t at = 0; at < asset->warnings.size; at += strlen(text + at) + 1) {
        lmb_movie_warn(movie, "%s", text + at);
    }
}

static bool is_about(const char *message, const char *path) {
    return path && strncmp(message, path, strlen(path)) == 0 && message[strlen(path)] == ':';
}

/* Puts a failed import down to the clip file that its message starts with, or else to the model. */
static void refuse_import(const lmb_reading *reading, const lmb_xml_element *element,
                          const lmb_asset_files *files, const char *message) {
    const char *const *path = files->paths;
    size_t offset = lmb_offset_of(element, is_about(message, files->map_path) ? "map" : "model");
    for (const lmb_xml_element *child = element->first_child; child; child = child->next) {
        if (lmb_xml_is(child, "clips") && is_about(message, *++path)) {
            offset = lmb_offset_of(child, "file");
        }
    }
    lmb_set_fault(reading, offset, "%s", message);
}

static lmb_asset *read_asset(lmb_movie *movie, const lmb_reading *reading,
                             const lmb_xml_element *element, const char *model_name) {
    const char *paths[MOST_CLIP_FILES + 1] = {read_path(reading, model_name)};
    int count = 1;
    for (const lmb_xml_element *child = element->first_child; child; child = child->next) {
        if (!lmb_xml_is(child, "clips") || !lmb_require(reading, child, "file")) {
            continue;
        }
        if (count > MOST_CLIP_FILES) {
            lmb_set_fault(reading, child->start, "a role is limited to %d clip files",
                          MOST_CLIP_FILES);
            return NULL;
        }
        paths[count++] = read_path(reading, lmb_read_string(child, "file", ""));
    }
    const char *map = lmb_read_string(element, "map", NULL);
    const lmb_asset_files files = {paths, count,
                                   map ? lmb_path_beside(reading->arena, reading->path, map) : NULL,
                                   reading->only_from};
    if (!lmb_reading_ok(reading)) {
        return NULL;
    }
    lmb_error error;
    lmb_asset *asset = lmb_asset_load(movie->cache, &files, &error);
    if (!asset || (lmb_xml_is(element, "crowd") && !lmb_asset_bake(asset, &error))) {
        refuse_import(reading, element, &files, error.message);
        return NULL;
    }
    pass_on_warnings(movie, asset);
    return asset;
}

/* ---- Props ---- */

static lmb_matrix read_placement(const lmb_reading *reading, const lmb_xml_element *element) {
    const lmb_quat heading = lmb_turn_about_y(lmb_read_radians(reading, element, "heading", 0));
    const lmb_quat pitch = lmb_quat_from_axis_angle((lmb_vec3){-1, 0, 0},
                                                    lmb_read_radians(reading, element, "pitch", 0));
    const lmb_quat roll = lmb_quat_from_axis_angle((lmb_vec3){0, 0, 1},
                                                   lmb_read_radians(reading, element, "roll", 0));
    const lmb_transform transform = {lmb_read_point(reading, element, "at", ORIGIN),
                                     lmb_quat_mul(heading, lmb_quat_mul(pitch, roll)),
                                     lmb_read_sizes(reading, element, "scale", ONES)};
    return lmb_matrix_from_transform(&transform);
}

/* A prop inside a role comes after that role, and before the next. */
static bool read_prop(lmb_movie *movie, const lmb_reading *reading, const lmb_xml_element *element,
                      lmb_table *names) {
    const bool is_carried = element->parent != movie->info.root;
    if (!is_carried && lmb_xml_find(element, "joint")) {
        return lmb_refuse(reading, element, "joint", "a prop on a joint goes inside its <role>");
    }
    lmb_prop *prop = &movie->props[movie->info.prop_count];
    prop->info = (lmb_prop_info){.name = read_new_name(reading, element, names),
                                 .model_name = lmb_read_string(element, "model", "box"),
                                 .element = element,
                                 .role = is_carried ? movie->info.role_count - 1 : -1};
    prop->joint = is_carried
                      ? lmb_read_joint_attribute(reading, element, &movie->roles[prop->info.role])
                      : -1;
    prop->parent_from_model = read_placement(reading, element);
    if (!is_carried) {
        const lmb_vec3 place = lmb_matrix_column(&prop->parent_from_model, 3);
        prop->parent_from_model.m[1][3] = lmb_on_ground(movie, place).y;
    }
    prop->tint = lmb_read_color(reading, element, "color", ONES);
    prop->asset = read_asset(movie, reading, element, prop->info.model_name);
    if (!prop->asset) {
        return false;
    }
    prop->info.model = prop->asset->model;
    movie->info.prop_count++;
    return true;
}

/* ---- Crowds ---- */

/* From 0 to 1, and the same on every machine. */
static float chance(int role, int member, int purpose) {
    const int32_t key[3] = {role, member, purpose};
    return (float)(lmb_hash(key, sizeof key, 0) >> 40) / (float)(1 << 24);
}

/* Ranks and files about the crowd's own place, the front rank first. */
static bool read_formation(lmb_movie *movie, const lmb_reading *reading, lmb_role *role) {
    const lmb_xml_element *element = role->info.element;
    const int count = role->info.member_count;
    const int index = (int)(role - movie->roles);
    const float size = role->scale * lmb_box_longest_side(role->asset->bounds);
    const int square = (int)ceil(sqrt(count));
    const int columns =
        lmb_min_int(lmb_read_count(reading, element, "columns", LMB_MAX_EXTRAS, square), count);
    const int rows = (count + columns - 1) / columns;
    const float spacing = lmb_read_float(reading, element, "spacing", 0, LMB_FAR, 0.75F * size);
    const float scatter = lmb_read_float(reading, element, "scatter", 0, 1, 0.5F);
    const float stagger = lmb_read_float(reading, element, "stagger", 0, LMB_LONG, 0);
    const float variety = lmb_read_float(reading, element, "variety", 0, 1, 0.5F);
    const lmb_quat turn = lmb_turn_about_y(lmb_read_radians(reading, element, "heading", 0));
    role->extras = LMB_NEW(reading->arena, lmb_extra, count);
    role->members = LMB_NEW(reading->arena, lmb_crowd_member, count);
    for (int i = 0; role->extras && role->members && i < count; i++) {
        const int row = i / columns;
        const lmb_vec3 cell = {
            (float)(i % columns) - (float)(columns - 1) / 2 +
                scatter * (chance(index, i, 0) - 0.5F),
            0, (float)(rows - 1) / 2 - (float)row + scatter * (chance(index, i, 1) - 0.5F)};
        role->extras[i] = (lmb_extra){lmb_quat_rotate(turn, lmb_vec3_scale(cell, spacing)),
                                      stagger * chance(index, i, 2),
                                      lmb_min(2 * variety, 1) * chance(index, i, 3)};
        const lmb_vec3 shade = {chance(index, i, 4), chance(index, i, 5), chance(index, i, 6)};
        role->members[i].tint = lmb_vec3_mul(role->tint, lmb_vec3_lerp(ONES, shade, variety));
        role->formation = lmb_box_with_point(role->formation, role->extras[i].offset);
    }
    role->info.seconds += role->info.action_count > 0 ? (double)stagger : 0;
    movie->crowd_count++;
    return lmb_reading_ok(reading);
}

/* ---- Roles ---- */

static bool make_figure(lmb_movie *movie, const lmb_reading *reading, lmb_role *role) {
    const lmb_model *model = role->info.model;
    role->figure = movie->figure_count++;
    role->pose = lmb_pose_create(model, NULL, &reading->error->error);
    role->other_pose = lmb_pose_create(model, NULL, &reading->error->error);
    role->joints = LMB_NEW(reading->arena, lmb_matrix, lmb_model_describe(model).joint_count);
    return lmb_reading_ok(reading);
}

/* Those of its route file come first. */
static bool read_actions(lmb_movie *movie, const lmb_reading *reading, lmb_role *role) {
    const lmb_xml_element *element = role->info.element;
    lmb_timeline line = lmb_begin_timeline(movie, reading, role);
    return lmb_reading_ok(reading) &&
           (!lmb_xml_find(element, "route") || lmb_add_route_file(&line)) &&
           lmb_add_children(&line, element) && lmb_end_timeline(&line);
}

static bool read_role(lmb_movie *movie, const lmb_reading *reading, const lmb_xml_element *element,
                      lmb_table *names) {
    const bool is_crowd = lmb_xml_is(element, "crowd");
    lmb_role *role = &movie->roles[movie->info.role_count++];
    role->info = (lmb_role_info){
        .name = read_new_name(reading, element, names),
        .model_name = lmb_read_string(element, "model", "mannequin"),
        .element = element,
        .member_count =
            is_crowd ? lmb_read_count(reading, element, "count", LMB_MAX_EXTRAS, 25) : 0,
    };
    movie->extra_count += role->info.member_count;
    if (movie->extra_count > LMB_MAX_EXTRAS) {
        return lmb_refuse(reading, element, "count", "crowds are limited to %d members in all",
                          LMB_MAX_EXTRAS);
    }
    role->scale = lmb_read_float(reading, element, "scale", 1e-6, LMB_FAR, 1);
    role->tint = lmb_read_color(reading, element, "color", ONES);
    role->asset = read_asset(movie, reading, element, role->info.model_name);
    if (!role->asset) {
        return false;
    }
    role->info.model = role->asset->model;
    role->facing_radians = lmb_read_radians(reading, element, "faces", role->asset->facing_radians);
    return read_actions(movie, reading, role) &&
           (is_crowd ? read_formation(movie, reading, role) : make_figure(movie, reading, role));
}

static bool is_role(const lmb_xml_element *element) {
    return lmb_xml_is(element, "role") || lmb_xml_is(element, "crowd");
}

static bool make_room(lmb_movie *movie, const lmb_reading *reading) {
    int roles = 0;
    int props = 0;
    for (const lmb_xml_element *at = movie->info.root; at; at = lmb_xml_following(at)) {
        roles += is_role(at);
        props += lmb_xml_is(at, "prop");
        if (roles > LMB_MAX_ROLES || props > LMB_MAX_PROPS) {
            return lmb_refuse(reading, at, NULL, "a movie is limited to %d roles and %d props",
                              LMB_MAX_ROLES, LMB_MAX_PROPS);
        }
    }
    movie->roles = LMB_NEW(reading->arena, lmb_role, roles);
    movie->props = LMB_NEW(reading->arena, lmb_prop, props);
    movie->figures = LMB_NEW(reading->arena, lmb_figure, roles + props);
    movie->crowds = LMB_NEW(reading->arena, lmb_crowd, roles);
    return lmb_reading_ok(reading);
}

bool lmb_read_cast(lmb_movie *movie, const lmb_reading *reading) {
    lmb_table names = {.arena = reading->arena};
    if (!make_room(movie, reading)) {
        return false;
    }
    for (const lmb_xml_element *at = movie->info.root; at; at = lmb_xml_following(at)) {
        if ((is_role(at) && !read_role(movie, reading, at, &names)) ||
            (lmb_xml_is(at, "prop") && !read_prop(movie, reading, at, &names))) {
            return false;
        }
    }
    movie->figure_count += movie->info.prop_count;
    for (int i = 0; i < movie->info.role_count; i++) {
        for (int k = 0; k < movie->roles[i].look_count && lmb_reading_ok(reading); k++) {
            lmb_look *look = &movie->roles[i].looks[k];
            look->target =
                lmb_read_target(movie, reading, look->element, "at", (lmb_target){-1, -1, ORIGIN});
        }
    }
    return lmb_reading_ok(reading);
}
