#include "cast.h"

#include "base/assert.h"
#include "base/maths.h"
#include "base/path.h"
#include "markup.h"
#include "points.h"

#include <string.h>

enum {
    PLACES_TRIED = 64
};

editor_patch editor_edit_begin(const lmb_movie *movie, const char *text) {
    const lmb_text own = lmb_movie_describe(movie)->text;
    editor_patch patch = editor_patch_begin(own);
    patch.quote = editor_quote_near(&patch, lmb_movie_describe(movie)->root);
    if (strlen(text) != own.length || memcmp(text, own.data, own.length) != 0) {
        editor_patch_refuse(&patch, "Mend the script first: the picture shows an earlier text");
    }
    return patch;
}

/* ---- Who is who ---- */

static int count_of(const lmb_movie *movie, editor_member_kind kind) {
    const lmb_movie_info *info = lmb_movie_describe(movie);
    return kind == EDITOR_ROLE ? info->role_count : kind == EDITOR_PROP ? info->prop_count : 0;
}

const lmb_xml_element *editor_member_element(const lmb_movie *movie, editor_member member) {
    if (member.index >= count_of(movie, member.kind)) {
        return NULL;
    }
    return member.kind == EDITOR_ROLE ? lmb_movie_role(movie, member.index)->element
                                      : lmb_movie_prop(movie, member.index)->element;
}

/* "" if it has none. */
static const char *member_name(const lmb_movie *movie, editor_member member) {
    return member.kind == EDITOR_ROLE ? lmb_movie_role(movie, member.index)->name
                                      : lmb_movie_prop(movie, member.index)->name;
}

const char *editor_member_label(const lmb_movie *movie, editor_member member) {
    const char *name = member_name(movie, member);
    const char *model = member.kind == EDITOR_ROLE
                            ? lmb_movie_role(movie, member.index)->model_name
                            : lmb_movie_prop(movie, member.index)->model_name;
    return *name ? name : lmb_path_name(model);
}

bool editor_is_member(const lmb_xml_element *element) {
    return lmb_xml_is(element, "role") || lmb_xml_is(element, "crowd") ||
           lmb_xml_is(element, "prop");
}

editor_member editor_member_around(const lmb_movie *movie, const lmb_xml_element *element) {
    while (element && !editor_is_member(element)) {
        element = element->parent;
    }
    if (!element) {
        return (editor_member){0};
    }
    editor_member member = {lmb_xml_is(element, "prop") ? EDITOR_PROP : EDITOR_ROLE, 0};
    while (member.index < count_of(movie, member.kind) &&
           editor_member_element(movie, member) != element) {
        member.index++;
    }
    LMB_ASSERT(member.index < count_of(movie, member.kind));
    return member;
}

const lmb_model *editor_member_model(const lmb_movie *movie, editor_member member) {
    return member.kind == EDITOR_ROLE ? lmb_movie_role(movie, member.index)->model
                                      : lmb_movie_prop(movie, member.index)->model;
}

/* ---- Newcomers ---- */

static bool is_free(const lmb_movie *movie, lmb_vec3 place, float room) {
    for (const lmb_xml_element *at = lmb_movie_describe(movie)->root->first_child; at;
         at = at->next) {
        if (editor_is_member(at) &&
            lmb_vec3_distance(editor_start_point(lmb_movie_describe(movie)->text, at), place) <
                room) {
            return false;
        }
    }
    return true;
}

lmb_vec3 editor_free_place(const lmb_movie *movie, lmb_vec3 wanted) {
    const float step = 0.75F * lmb_movie_describe(movie)->figure_size;
    lmb_vec3 place = wanted;
    for (int i = 2; i < PLACES_TRIED && !is_free(movie, place, 0.7F * step); i++) {
        const int steps = i % 2 == 0 ? i / 2 : -(i / 2);
        place.x = wanted.x + step * (float)steps;
    }
    return place;
}

static double size_of(const lmb_movie *movie, editor_member member) {
    const lmb_box bounds = lmb_model_describe(editor_member_model(movie, member)).bounds;
    return (double)lmb_box_longest_side(bounds) *
           editor_number(editor_member_element(movie, member), "scale", 1);
}

void editor_fit_member(editor_patch *patch, const lmb_movie *movie, editor_member member) {
    const double person_metres = 1.8;
    const double likely_ratio = 20; /* a dragon or a mouse is within it */
    double usual = 0;
    for (editor_member role = {EDITOR_ROLE, 0}; role.index < count_of(movie, EDITOR_ROLE);
         role.index++) {
        usual = editor_same_member(role, member) ? usual : fmax(usual, size_of(movie, role));
    }
    const lmb_xml_element *element = editor_member_element(movie, member);
    const double size = size_of(movie, member);
    const double excess = log10(size / (usual > 0 ? usual : person_metres));
    const double misfit = member.kind == EDITOR_ROLE ? fabs(excess) : excess; /* a coin is small */
    if (!isfinite(excess) || misfit < log10(likely_ratio) || lmb_xml_find(element, "scale")) {
        return;
    }
    g_autofree char *scale = editor_write_number(pow(10, -CLAMP(round(excess), -3, 3)), 3);
    editor_set_attribute(patch, element, "scale", scale);
    patch->remark = g_strdup_printf(
        "It was %.3g m across, so it is scaled by %s. Undo keeps its own size", size, scale);
}

/* ---- Moving ---- */

static void shift_points(editor_patch *patch, const lmb_xml_element *element, const char *name,
                         lmb_vec3 by, int decimals) {
    g_auto(editor_points) points = editor_points_read(patch->text, element, name, decimals);
    if (editor_points_count(&points) == 0 && editor_is_member(element)) {
        editor_points_insert(&points, 0, "0 0 0");
    }
    for (int i = 0; i < editor_points_count(&points); i++) {
        editor_points_move(&points, i, lmb_vec3_add(editor_points_get(&points, i), by));
    }
    editor_points_write(&points, patch);
}

bool editor_is_in_world(const lmb_xml_element *element, const char *name) {
    const lmb_attribute_rule *rule = editor_attribute_rule(element, name);
    return rule && (rule->kind == LMB_VALUE_POINT || rule->kind == LMB_VALUE_POINTS) &&
           g_strv_contains((const char *[]){"at", "to", "toward", "via", NULL}, name) &&
           !lmb_xml_find(element, "joint") &&
           !(element->parent && lmb_xml_find(element->parent, "joint"));
}

void editor_shift(editor_patch *patch, const lmb_xml_element *member, lmb_vec3 by, int decimals) {
    shift_points(patch, member, "at", by, decimals);
    for (const lmb_xml_element *at = lmb_xml_following(member); at && editor_is_within(at, member);
         at = lmb_xml_following(at)) {
        for (int i = 0; i < at->attribute_count; i++) {
            if (editor_is_in_world(at, at->attributes[i].name)) {
                shift_points(patch, at, at->attributes[i].name, by, decimals);
            }
        }
    }
}

void editor_shift_member(editor_patch *patch, const lmb_movie *movie, editor_member member,
                         lmb_vec3 by) {
    const lmb_xml_element *element = editor_member_element(movie, member);
    if (element->parent->parent) {
        editor_patch_refuse(patch, "“%s” is carried; move the role that carries it",
                            editor_member_label(movie, member));
    }
    editor_shift(patch, element, by, editor_decimals(movie));
}

void editor_rotate_member(editor_patch *patch, const lmb_movie *movie, editor_member member,
                          lmb_vec3 toward) {
    const double step_degrees = 5;
    const lmb_xml_element *element = editor_member_element(movie, member);
    const lmb_vec3 way = lmb_vec3_sub(toward, editor_start_point(patch->text, element));
    const double degrees = (double)(lmb_heading_of(way, 0) * 180 / LMB_PI);
    g_autofree char *heading = editor_write_number(round(degrees / step_degrees) * step_degrees, 0);
    editor_set_attribute(patch, element, "heading", heading);
}
