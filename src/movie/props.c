#include "movie/props.h"

#include "movie/cues.h"
#include "movie/names.h"
#include "movie/prop_state.h"

lmb_vec3 lmb_read_angles(const lmb_reading *reading, const lmb_xml_element *element,
                         lmb_vec3 fallback) {
    return (lmb_vec3){lmb_read_radians(reading, element, "heading", fallback.x),
                      lmb_read_radians(reading, element, "pitch", fallback.y),
                      lmb_read_radians(reading, element, "roll", fallback.z)};
}

/* What a key leaves out stays as it was. */
static lmb_prop_key read_key(const lmb_reading *reading, const lmb_xml_element *element,
                             lmb_prop_key before) {
    return (lmb_prop_key){0, lmb_read_point(reading, element, "at", before.position),
                          lmb_read_angles(reading, element, before.angles),
                          lmb_read_sizes(reading, element, "scale", before.scale)};
}

static lmb_prop_key read_own_key(const lmb_reading *reading, const lmb_xml_element *element) {
    return read_key(reading, element, (lmb_prop_key){.scale = LMB_VEC3_ONE});
}

/* A tool has its origin in its handle. A thing that stands on its origin is held by the middle. */
static lmb_vec3 usual_grip(lmb_box bounds) {
    const float margin = 0.02F * lmb_box_size(bounds).y;
    const bool is_inside = bounds.min.y < -margin && bounds.max.y > margin && bounds.min.x <= 0 &&
                           bounds.max.x >= 0 && bounds.min.z <= 0 && bounds.max.z >= 0;
    return is_inside ? (lmb_vec3){0, 0, 0} : lmb_box_center(bounds);
}

bool lmb_read_prop(lmb_movie *movie, const lmb_reading *reading, const lmb_xml_element *element,
                   lmb_models *models) {
    const bool is_carried = element->parent != movie->info.root;
    if (!is_carried && lmb_xml_find(element, "joint")) {
        return lmb_refuse(reading, element, "joint", "a prop on a joint goes inside its <role>");
    }
    const int role = is_carried ? movie->info.role_count - 1 : -1;
    lmb_prop *prop = &movie->props[movie->info.prop_count];
    prop->info =
        (lmb_prop_info){.name = lmb_read_new_name(movie, reading, element, movie->info.prop_count),
                        .model_name = lmb_read_string(element, "model", "box"),
                        .element = element,
                        .role = role};
    const lmb_prop_phase phase = {
        LMB_PROP_SCRIPTED, .role = role,
        .joint =
            is_carried ? lmb_read_joint_attribute(reading, element, &movie->roles[role], NULL) : -1,
        .to = lmb_key_transform(movie, prop, read_own_key(reading, element))};
    prop->tint = lmb_read_color(reading, element, "color", LMB_VEC3_ONE);
    prop->asset = lmb_read_asset(models, element);
    if (!prop->asset || !LMB_APPEND(reading->arena, prop->phases, prop->phase_count, phase)) {
        return false;
    }
    prop->info.model = prop->asset->model;
    prop->grip = lmb_read_point(reading, element, "grip", usual_grip(prop->asset->bounds));
    movie->info.prop_count++;
    return true;
}

static void read_keys(lmb_movie *movie, const lmb_reading *reading, lmb_prop *prop) {
    lmb_prop_key key = read_own_key(reading, prop->info.element);
    for (const lmb_xml_element *at = prop->info.element->first_child; at; at = at->next) {
        if (!lmb_xml_is(at, "key")) {
            continue;
        }
        const double before = key.seconds;
        key = read_key(reading, at, key);
        key.seconds = lmb_read_moment(movie, reading, at, "time");
        if (prop->key_count > 0 && key.seconds <= before) {
            lmb_set_fault(reading, lmb_offset_of(at, "time"),
                          "each key needs a time later than the one before");
        }
        if (!LMB_APPEND(reading->arena, prop->keys, prop->key_count, key)) {
            return;
        }
        movie->last_seconds = fmax(movie->last_seconds, key.seconds);
    }
}

bool lmb_read_prop_keys(lmb_movie *movie, const lmb_reading *reading) {
    for (int i = 0; i < movie->info.prop_count && lmb_reading_ok(reading); i++) {
        read_keys(movie, reading, &movie->props[i]);
    }
    return lmb_reading_ok(reading);
}
