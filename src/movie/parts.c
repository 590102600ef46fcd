#include "movie/parts.h"

#include <string.h>

static const lmb_vec3 ORIGIN = {0, 0, 0};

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

static lmb_target find_named(const lmb_movie *movie, lmb_suggestion *suggestion) {
    const int role_count = movie->info.role_count;
    for (int i = 0; *suggestion->typed && i < role_count + movie->info.prop_count; i++) {
        const bool is_role = i < role_count;
        const char *name =
            is_role ? movie->roles[i].info.name : movie->props[i - role_count].info.name;
        if (strcmp(name, suggestion->typed) == 0) {
            return (lmb_target){is_role ? i : -1, is_role ? -1 : i - role_count, ORIGIN};
        }
        if (*name) {
            lmb_suggest(suggestion, name);
        }
    }
    return (lmb_target){-1, -1, ORIGIN};
}

lmb_target lmb_read_target(const lmb_movie *movie, const lmb_reading *reading,
                           const lmb_xml_element *element, const char *name, lmb_target fallback) {
    lmb_suggestion suggestion = {.typed = lmb_read_string(element, name, NULL)};
    if (!suggestion.typed) {
        return fallback;
    }
    lmb_target target = find_named(movie, &suggestion);
    if (target.prop >= 0 && movie->props[target.prop].info.role >= 0) {
        return (lmb_target){movie->props[target.prop].info.role, -1, ORIGIN};
    }
    if (target.role >= 0 || target.prop >= 0) {
        return target;
    }
    if (strspn(suggestion.typed, " +-.0123456789") > 0) {
        target.point = lmb_on_ground(movie, lmb_read_point(reading, element, name, ORIGIN));
    } else {
        lmb_refuse_name(reading, lmb_offset_of(element, name), "role or prop", &suggestion);
    }
    return target;
}

int lmb_read_joint_attribute(const lmb_reading *reading, const lmb_xml_element *element,
                             const lmb_role *role) {
    const lmb_model *model = role->info.model;
    lmb_suggestion suggestion = {.typed = lmb_read_string(element, "joint", "")};
    const int joint = lmb_model_find_joint(model, suggestion.typed);
    if (lmb_require(reading, element, "joint") && joint < 0) {
        for (int i = 0; i < lmb_model_describe(model).joint_count; i++) {
            lmb_suggest(&suggestion, lmb_bare_joint_name(lmb_model_joint(model, i).name));
        }
        lmb_refuse_name(reading, lmb_offset_of(element, "joint"), "joint", &suggestion);
    }
    return joint;
}
