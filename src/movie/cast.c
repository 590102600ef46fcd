#include "movie/cast.h"

#include "movie/models.h"
#include "movie/names.h"
#include "movie/props.h"
#include "movie/role_clips.h"
#include "movie/schedule.h"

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
    const lmb_quat turn = lmb_quat_about_y(lmb_read_radians(reading, element, "heading", 0));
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
        role->members[i].tint =
            lmb_vec3_mul(role->tint, lmb_vec3_lerp(LMB_VEC3_ONE, shade, variety));
        role->formation = lmb_box_with_point(role->formation, role->extras[i].offset);
    }
    role->info.seconds += role->info.action_count > 0 ? (double)stagger : 0;
    movie->crowd_count++;
    return lmb_reading_ok(reading);
}

/* Only the clips that it plays are baked. One that plays none shows the model's first. */
static bool bake_crowd(lmb_movie *movie, const lmb_reading *reading, lmb_role *role) {
    bool *wanted =
        LMB_NEW(reading->arena, bool, lmb_model_describe(role->info.model).clip_count + 1);
    if (!wanted) {
        return false;
    }
    for (int i = 0; i <= role->info.action_count; i++) {
        wanted[role->actions[i].gait ? role->actions[i].gait->index : 0] = true;
    }
    lmb_error error;
    role->bake = lmb_asset_bake(role->asset, wanted, &error);
    lmb_pass_on_warnings(movie, role->asset);
    return role->bake || lmb_refuse(reading, role->info.element, "model", "%s", error.message);
}

/* ---- Roles ---- */

static bool make_figure(lmb_movie *movie, const lmb_reading *reading, lmb_role *role) {
    const lmb_model *model = role->info.model;
    role->figure = movie->figure_count++;
    role->pose = lmb_pose_create(model, NULL, &reading->error->error);
    role->probe = lmb_pose_create(model, NULL, &reading->error->error);
    role->scratch = lmb_pose_create(model, NULL, &reading->error->error);
    role->joints = LMB_NEW(reading->arena, lmb_matrix, lmb_model_describe(model).joint_count);
    return lmb_reading_ok(reading);
}

static bool read_role(lmb_movie *movie, const lmb_reading *reading, const lmb_xml_element *element,
                      lmb_models *models) {
    const bool is_crowd = lmb_xml_is(element, "crowd");
    lmb_role *role = &movie->roles[movie->info.role_count++];
    role->info = (lmb_role_info){
        .name = lmb_read_new_name(movie, reading, element, movie->info.role_count - 1),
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
    role->tint = lmb_read_color(reading, element, "color", LMB_VEC3_ONE);
    role->asset = lmb_read_asset(models, element);
    role->info.model = role->asset ? role->asset->model : NULL;
    return role->asset && lmb_list_clips(models, role) && lmb_read_role_clips(reading, role);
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

static bool finish_role(lmb_movie *movie, const lmb_reading *reading, lmb_role *role) {
    return role->info.member_count > 0
               ? read_formation(movie, reading, role) && bake_crowd(movie, reading, role)
               : make_figure(movie, reading, role);
}

bool lmb_read_cast(lmb_movie *movie, const lmb_reading *reading) {
    lmb_models *models = make_room(movie, reading) ? lmb_gather_models(movie, reading) : NULL;
    for (const lmb_xml_element *at = movie->info.root; at && lmb_reading_ok(reading);
         at = lmb_xml_following(at)) {
        if (is_role(at)) {
            read_role(movie, reading, at, models);
        } else if (lmb_xml_is(at, "prop")) {
            lmb_read_prop(movie, reading, at, models);
        }
    }
    if (!lmb_reading_ok(reading) || !lmb_schedule(movie, reading)) {
        return false;
    }
    for (int i = 0; i < movie->info.role_count && lmb_reading_ok(reading); i++) {
        finish_role(movie, reading, &movie->roles[i]);
    }
    movie->figure_count += movie->info.prop_count;
    return lmb_reading_ok(reading) && lmb_read_prop_keys(movie, reading);
}
