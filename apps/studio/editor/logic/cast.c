#include "cast.h"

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
    if (strlen(text) != own.length || memcmp(text, own.data, own.length) != 0) {
        editor_patch_refuse(&patch, "Mend the script first: the picture shows an earlier text");
    }
    return patch;
}

int editor_decimals(const lmb_movie *movie) {
    const float size = lmb_movie_describe(movie)->figure_size;
    return (int)lmb_clamp(ceilf(1.9F - log10f(size)), 2, 6);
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

const char *editor_member_name(const lmb_movie *movie, editor_member member) {
    return member.kind == EDITOR_ROLE ? lmb_movie_role(movie, member.index)->name
                                      : lmb_movie_prop(movie, member.index)->name;
}

const char *editor_member_label(const lmb_movie *movie, editor_member member) {
    const char *name = editor_member_name(movie, member);
    const char *model = member.kind == EDITOR_ROLE
                            ? lmb_movie_role(movie, member.index)->model_name
                            : lmb_movie_prop(movie, member.index)->model_name;
    return *name ? name : lmb_path_name(model);
}

editor_member editor_member_named(const lmb_movie *movie, const char *name) {
    for (editor_member_kind kind = EDITOR_ROLE; *name && kind <= EDITOR_PROP; kind++) {
        for (editor_member member = {kind, 0}; member.index < count_of(movie, kind);
             member.index++) {
            if (g_str_equal(editor_member_name(movie, member), name)) {
                return member;
            }
        }
    }
    return (editor_member){0};
}

editor_member editor_member_follow(const lmb_movie *before, editor_member member,
                                   const lmb_movie *after) {
    if (member.kind == EDITOR_NOBODY) {
        return member;
    }
    const editor_member namesake = editor_member_named(after, editor_member_name(before, member));
    const bool same_cast = count_of(before, member.kind) == count_of(after, member.kind);
    return namesake.kind == EDITOR_NOBODY && same_cast ? member : namesake;
}

/* Where it starts, with Y above the ground. What is carried is where its carrier is. */
static lmb_vec3 start_of(const lmb_movie *movie, const lmb_xml_element *element) {
    g_auto(editor_points) at =
        editor_points_read(lmb_movie_describe(movie)->text,
                           element->parent->parent ? element->parent : element, "at", 0);
    return editor_points_count(&at) > 0 ? editor_points_get(&at, 0) : (lmb_vec3){0, 0, 0};
}

static bool is_member(const lmb_xml_element *element) {
    return lmb_xml_is(element, "role") || lmb_xml_is(element, "crowd") ||
           lmb_xml_is(element, "prop");
}

/* ---- Adding ---- */

static bool is_free(const lmb_movie *movie, lmb_vec3 place, float room) {
    for (const lmb_xml_element *at = lmb_movie_describe(movie)->root->first_child; at;
         at = at->next) {
        if (is_member(at) && lmb_vec3_distance(start_of(movie, at), place) < room) {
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

/* Whether that attribute of the element is one that may name a role or a prop. */
static bool is_target(const lmb_xml_element *element, int index) {
    const lmb_xml_attribute *attribute = &element->attributes[index];
    return lmb_xml_is(element, "look")
               ? g_str_equal(attribute->name, "at")
               : g_strv_contains((const char *[]){"look", "follow", "orbit", NULL},
                                 attribute->name);
}

static bool is_taken(const lmb_movie *movie, const char *name) {
    for (const lmb_xml_element *at = lmb_movie_describe(movie)->root; at;
         at = lmb_xml_following(at)) {
        for (int i = 0; i < at->attribute_count; i++) {
            if (is_target(at, i) && g_str_equal(at->attributes[i].value, name)) {
                return true; /* a point, which would turn into this name */
            }
        }
    }
    return editor_member_named(movie, name).kind != EDITOR_NOBODY;
}

static bool is_plain_text(const char *text) {
    if (!g_utf8_validate(text, -1, NULL)) {
        return false;
    }
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        const gunichar code = g_utf8_get_char(at);
        if (lmb_is_control(code) || code == 0xFFFE || code == 0xFFFF) {
            return false;
        }
    }
    return true;
}

static char *unused_name(const lmb_movie *movie, const char *model) {
    const char *file = lmb_path_name(model);
    g_autofree char *stem = g_strndup(file, (size_t)(lmb_path_extension(file) - file));
    char *name = g_strdup(stem);
    for (int number = 2; !*name || is_taken(movie, name); number++) {
        g_free(name);
        name = g_strdup_printf("%s%d", stem, number);
    }
    return name;
}

static bool check_file_name(editor_patch *patch, const char *file) {
    const bool is_plain = is_plain_text(file) && !strchr(file, '\\');
    if (!is_plain) {
        editor_patch_refuse(patch, "A script cannot name that file; give it a plainer name");
    }
    return is_plain;
}

char *editor_add_member(editor_patch *patch, const lmb_movie *movie, editor_member_kind kind,
                        const char *model, lmb_vec3 at) {
    if (!check_file_name(patch, model)) {
        return NULL;
    }
    const lmb_xml_element *root = lmb_movie_describe(movie)->root;
    const lmb_xml_element *last = NULL;
    for (const lmb_xml_element *child = root->first_child; child; child = child->next) {
        last = is_member(child) ? child : last;
    }
    char *name = unused_name(movie, model);
    g_autofree char *place = editor_write_point(at, editor_decimals(movie));
    g_autofree char *markup =
        editor_write_element(patch, last ? last : root, kind == EDITOR_ROLE ? "role" : "prop",
                             (const char *[]){"name", name, "model", model, "at", place, NULL});
    if (last) {
        editor_insert_after(patch, last, markup);
    } else {
        editor_append_child(patch, root, markup);
    }
    return name;
}

static double role_size(const lmb_movie *movie, int role) {
    const lmb_role_info *info = lmb_movie_role(movie, role);
    const lmb_xml_attribute *scale = lmb_xml_find(info->element, "scale");
    return (double)lmb_box_longest_side(lmb_model_describe(info->model).bounds) *
           (scale ? g_ascii_strtod(scale->value, NULL) : 1);
}

void editor_fit_role(editor_patch *patch, const lmb_movie *movie, int role) {
    const double person_metres = 1.8;
    const double likely_ratio = 20; /* a dragon or a mouse is within it */
    double usual = 0;
    for (int i = 0; i < lmb_movie_describe(movie)->role_count; i++) {
        usual = i == role ? usual : fmax(usual, role_size(movie, i));
    }
    const lmb_xml_element *element = lmb_movie_role(movie, role)->element;
    const double size = role_size(movie, role);
    const double excess = log10(size / (usual > 0 ? usual : person_metres));
    if (!isfinite(excess) || fabs(excess) < log10(likely_ratio) || lmb_xml_find(element, "scale")) {
        return;
    }
    g_autofree char *scale = editor_write_number(pow(10, -CLAMP(round(excess), -3, 3)), 3);
    editor_set_attribute(patch, element, "scale", scale);
    patch->remark = g_strdup_printf(
        "It was %.3g m across, so it is scaled by %s. Undo keeps its own size", size, scale);
}

void editor_add_clip_file(editor_patch *patch, const lmb_movie *movie, int role, const char *file) {
    const lmb_xml_element *element = lmb_movie_role(movie, role)->element;
    const lmb_xml_element *last = NULL;
    for (const lmb_xml_element *child = element->first_child; child; child = child->next) {
        const lmb_xml_attribute *named =
            lmb_xml_is(child, "clips") ? lmb_xml_find(child, "file") : NULL;
        if (named && g_str_equal(named->value, file)) {
            editor_patch_refuse(patch, "The role has the clips of that file already");
        }
        last = named ? child : last;
    }
    if (!check_file_name(patch, file)) {
        return;
    }
    g_autofree char *markup =
        editor_write_element(patch, element, "clips", (const char *[]){"file", file, NULL});
    if (last) {
        editor_insert_after(patch, last, markup);
    } else {
        editor_prepend_child(patch, element, markup);
    }
}

void editor_append_clip(editor_patch *patch, const lmb_movie *movie, int role, const char *clip) {
    const lmb_xml_element *element = lmb_movie_role(movie, role)->element;
    g_autofree char *markup =
        editor_write_element(patch, element, "play", (const char *[]){"clip", clip, NULL});
    editor_append_child(patch, element, markup);
}

/* ---- Renaming and deleting ---- */

static bool is_within(const lmb_xml_element *element, const lmb_xml_element *outer) {
    return outer && element->start >= outer->start && element->end <= outer->end;
}

/* Leaves those within `spared` alone. Returns how many it changed. */
static int retarget(editor_patch *patch, const lmb_movie *movie, const char *name,
                    const char *target, const lmb_xml_element *spared) {
    int count = 0;
    for (const lmb_xml_element *at = lmb_movie_describe(movie)->root; at && *name;
         at = lmb_xml_following(at)) {
        for (int i = 0; i < at->attribute_count && !is_within(at, spared); i++) {
            if (is_target(at, i) && g_str_equal(at->attributes[i].value, name)) {
                editor_set_attribute(patch, at, at->attributes[i].name, target);
                count++;
            }
        }
    }
    return count;
}

void editor_rename_member(editor_patch *patch, const lmb_movie *movie, editor_member member,
                          const char *name) {
    const char *old = editor_member_name(movie, member);
    if (!*name || !is_plain_text(name)) {
        editor_patch_refuse(patch, "A name needs at least one letter, and no control characters");
    } else if (!g_str_equal(name, old) && is_taken(movie, name)) {
        editor_patch_refuse(patch, "The name “%s” is taken", name);
    } else if (!g_str_equal(name, old)) {
        editor_set_attribute(patch, editor_member_element(movie, member), "name", name);
        retarget(patch, movie, old, name, NULL);
    }
}

void editor_delete_member(editor_patch *patch, const lmb_movie *movie, editor_member member) {
    const lmb_xml_element *element = editor_member_element(movie, member);
    lmb_vec3 middle = start_of(movie, element);
    middle.y += lmb_movie_describe(movie)->figure_size / 2;
    g_autofree char *point = editor_write_point(middle, editor_decimals(movie));
    int count = 0;
    for (const lmb_xml_element *at = element; at && is_within(at, element);
         at = lmb_xml_following(at)) {
        const lmb_xml_attribute *name = lmb_xml_find(at, "name");
        count += name ? retarget(patch, movie, name->value, point, element) : 0;
    }
    editor_remove_element(patch, element);
    if (count > 0) {
        patch->remark = g_strdup_printf("What was aimed at “%s” now aims at where it stood",
                                        editor_member_label(movie, member));
    }
}

/* ---- Moving ---- */

static void shift_points(editor_patch *patch, const lmb_xml_element *element, const char *name,
                         lmb_vec3 by, int decimals) {
    g_auto(editor_points) points = editor_points_read(patch->text, element, name, decimals);
    if (editor_points_count(&points) == 0 && is_member(element)) {
        editor_points_insert(&points, 0, "0 0 0");
    }
    for (int i = 0; i < editor_points_count(&points); i++) {
        editor_points_move(&points, i, lmb_vec3_add(editor_points_get(&points, i), by));
    }
    editor_points_write(&points, patch);
}

void editor_shift_member(editor_patch *patch, const lmb_movie *movie, editor_member member,
                         lmb_vec3 by) {
    const lmb_xml_element *element = editor_member_element(movie, member);
    const int decimals = editor_decimals(movie);
    if (element->parent->parent) {
        editor_patch_refuse(patch, "“%s” is carried; move the role that carries it",
                            editor_member_label(movie, member));
        return;
    }
    shift_points(patch, element, "at", by, decimals);
    for (const lmb_xml_element *at = element; at && is_within(at, element);
         at = lmb_xml_following(at)) {
        if (lmb_xml_is(at, "move")) {
            shift_points(patch, at, "via", by, decimals);
            shift_points(patch, at, "to", by, decimals);
        } else if (lmb_xml_is(at, "turn")) {
            shift_points(patch, at, "toward", by, decimals);
        }
    }
}
