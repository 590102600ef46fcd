#include "movie/names.h"

#include "limber/body.h"
#include "model/model.h"

#include <string.h>

/* By its own name, or else by its part in the body. */
static int find_joint(const lmb_model *model, const char *name) {
    const int joint = lmb_model_find_joint(model, name);
    if (joint < 0 && strcmp(name, "spine") == 0 &&
        lmb_model_body(model).kind == LMB_BODY_HUMANOID) {
        const lmb_roles *roles = &model->sections.body->roles;
        return roles->joints[lmb_has_role(roles, LMB_ROLE_SPINE) ? LMB_ROLE_SPINE : LMB_ROLE_CHEST];
    }
    return joint >= 0 ? joint : lmb_model_find_role(model, name);
}

static void refuse_joint(const lmb_reading *reading, size_t offset, const lmb_model *model,
                         const char *name) {
    lmb_suggestion suggestion = {.typed = name};
    for (int i = 0; i < lmb_model_describe(model).joint_count; i++) {
        lmb_suggest(&suggestion, lmb_bare_joint_name(lmb_model_joint(model, i).name));
    }
    for (int role = 0; role < LMB_ROLE_COUNT; role++) {
        if (lmb_role_name(role) && lmb_model_find_role(model, lmb_role_name(role)) >= 0) {
            lmb_suggest(&suggestion, lmb_role_name(role));
        }
    }
    lmb_refuse_name(reading, offset, "joint", &suggestion);
}

int lmb_read_joint_attribute(const lmb_reading *reading, const lmb_xml_element *element,
                             const lmb_role *role, const char *usual_part) {
    const lmb_model *model = role->info.model;
    const char *name = lmb_read_string(element, "joint", NULL);
    int joint =
        name ? find_joint(model, name) : lmb_model_find_role(model, usual_part ? usual_part : "");
    if (!name && usual_part && joint < 0) {
        joint = find_joint(model, usual_part);
    }
    if (joint < 0 && name) {
        refuse_joint(reading, lmb_offset_of(element, "joint"), model, name);
    } else if (joint < 0 && usual_part) {
        lmb_set_fault(reading, element->start, "its model has no %s, so <%s> needs joint=\"...\"",
                      usual_part, element->name);
    } else if (joint < 0) {
        lmb_require(reading, element, "joint");
    }
    return joint;
}

static lmb_target find_named(const lmb_movie *movie, const char *name, size_t length) {
    const int index = lmb_table_find(&movie->names, name, length);
    const bool is_prop = index >= LMB_MAX_ROLES;
    return (lmb_target){is_prop ? -1 : index, -1, is_prop ? index - LMB_MAX_ROLES : -1,
                        LMB_VEC3_ZERO};
}

/* Either name may have dots of its own. */
static lmb_target read_joint_target(const lmb_movie *movie, const lmb_reading *reading,
                                    size_t offset, const char *text) {
    lmb_target target = lmb_point_target(LMB_VEC3_ZERO);
    const char *joint_name = NULL;
    for (const char *dot = strchr(text, '.'); dot && target.joint < 0; dot = strchr(dot + 1, '.')) {
        const int role = find_named(movie, text, (size_t)(dot - text)).role;
        if (role >= 0) {
            joint_name = dot + 1;
            target.role = role;
            target.joint = find_joint(movie->roles[role].info.model, joint_name);
        }
    }
    if (joint_name && movie->roles[target.role].info.member_count > 0) {
        lmb_set_fault(reading, offset, "a crowd's joints cannot be aimed at");
        target.joint = -1;
    } else if (joint_name && target.joint < 0) {
        refuse_joint(reading, offset, movie->roles[target.role].info.model, joint_name);
    }
    return target;
}

lmb_target lmb_read_target(const lmb_movie *movie, const lmb_reading *reading,
                           const lmb_xml_element *element, const char *name, lmb_target fallback) {
    lmb_suggestion suggestion = {.typed = lmb_read_string(element, name, NULL)};
    if (!suggestion.typed) {
        return fallback;
    }
    lmb_target target = find_named(movie, suggestion.typed, strlen(suggestion.typed));
    const bool is_point = lmb_starts_like_number(suggestion.typed) && strchr(suggestion.typed, ' ');
    if (target.role < 0 && target.prop < 0 && !is_point) {
        target = read_joint_target(movie, reading, lmb_offset_of(element, name), suggestion.typed);
    }
    if (target.role >= 0 || target.prop >= 0) {
        return target;
    }
    if (lmb_starts_like_number(suggestion.typed)) {
        target.point = lmb_on_ground(movie, lmb_read_point(reading, element, name, LMB_VEC3_ZERO));
        return target;
    }
    for (int i = 0; i < movie->info.role_count + movie->info.prop_count; i++) {
        const int prop = i - movie->info.role_count;
        const char *known = prop < 0 ? movie->roles[i].info.name : movie->props[prop].info.name;
        if (*known) {
            lmb_suggest(&suggestion, known);
        }
    }
    lmb_refuse_name(reading, lmb_offset_of(element, name), "role or prop", &suggestion);
    return target;
}

const char *lmb_read_new_name(lmb_movie *movie, const lmb_reading *reading,
                              const lmb_xml_element *element, int index) {
    const char *name = lmb_read_string(element, "name", "");
    index += lmb_xml_is(element, "prop") ? LMB_MAX_ROLES : 0;
    if (*name && lmb_table_add(&movie->names, name, strlen(name), index) != index) {
        lmb_set_fault(reading, lmb_offset_of(element, "name"), "the name \"%.80s\" is taken", name);
    }
    return name;
}
