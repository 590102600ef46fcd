#include "points.h"

#include "base/maths.h"
#include "markup.h"
#include "movie/movie.h"

#include <math.h>
#include <string.h>

static const char SPACES[] = " \t\r\n";

int editor_decimals(const lmb_movie *movie) {
    const float size = lmb_movie_describe(movie)->figure_size;
    return (int)lmb_clamp(ceilf(1.9F - log10f(size)), 2, 6);
}

lmb_vec3 editor_start_point(lmb_text text, const lmb_xml_element *element) {
    while (element->parent && element->parent->parent) {
        element = element->parent;
    }
    g_auto(editor_points) at = editor_points_read(text, element, "at", 0);
    return editor_points_count(&at) > 0 ? editor_points_get(&at, 0) : (lmb_vec3){0, 0, 0};
}

bool editor_is_point(const char *target) {
    return strspn(target, "0123456789+-.eE \t") == strlen(target) && strpbrk(target, " \t");
}

char *editor_write_number(double value, int decimals) {
    char format[16];
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    g_snprintf(format, sizeof format, "%%.%df", MAX(decimals, 1));
    g_ascii_formatd(digits, sizeof digits, format,
                    fmin(fmax(value, -LMB_MAX_DISTANCE), LMB_MAX_DISTANCE));
    size_t length = strlen(digits);
    while (digits[length - 1] == '0') {
        length--;
    }
    digits[length - (digits[length - 1] == '.')] = '\0';
    return g_strdup(g_str_equal(digits, "-0") ? "0" : digits);
}

char *editor_write_point(lmb_vec3 point, int decimals) {
    g_autofree char *x = editor_write_number((double)point.x, decimals);
    g_autofree char *y = editor_write_number((double)point.y, decimals);
    g_autofree char *z = editor_write_number((double)point.z, decimals);
    return g_strjoin(" ", x, y, z, NULL);
}

editor_points editor_points_read(lmb_text text, const lmb_xml_element *element, const char *name,
                                 int decimals) {
    const editor_points points = {element, name, g_ptr_array_new_with_free_func(g_free), decimals};
    const lmb_xml_attribute *attribute = lmb_xml_find(element, name);
    if (attribute) {
        /* The parser's value has lost its line ends, so it serves only to undo escapes. */
        g_autofree char *raw = g_strndup(text.data + attribute->value_start,
                                         attribute->value_end - attribute->value_start);
        g_auto(GStrv) pieces = g_strsplit(strchr(raw, '&') ? attribute->value : raw, ";", -1);
        for (char **piece = pieces; *piece; piece++) {
            g_ptr_array_add(points.pieces, g_strdup(*piece));
        }
    }
    return points;
}

void editor_points_clear(editor_points *points) {
    g_clear_pointer(&points->pieces, g_ptr_array_unref);
}

int editor_points_count(const editor_points *points) {
    return (int)points->pieces->len;
}

lmb_vec3 editor_points_get(const editor_points *points, int index) {
    char *at = points->pieces->pdata[index];
    const double x = g_ascii_strtod(at, &at);
    const double y = g_ascii_strtod(at, &at);
    return (lmb_vec3){(float)x, (float)y, (float)g_ascii_strtod(at, NULL)};
}

void editor_points_move(editor_points *points, int index, lmb_vec3 to) {
    const lmb_vec3 from = editor_points_get(points, index);
    const float wanted[3] = {to.x, to.y, to.z};
    const float old[3] = {from.x, from.y, from.z};
    g_autofree char *piece = points->pieces->pdata[index];
    GString *moved = g_string_new("");
    const char *at = piece;
    for (int axis = 0; axis < 3; axis++) {
        const size_t gap = strspn(at, SPACES);
        const size_t length = gap + strcspn(at + gap, SPACES);
        const bool stays = wanted[axis] == old[axis];
        g_autofree char *number = editor_write_number((double)wanted[axis], points->decimals);
        g_string_append_len(moved, at, (gssize)(stays ? length : gap));
        g_string_append(moved, stays ? "" : number);
        at += length;
    }
    points->pieces->pdata[index] = g_string_free(g_string_append(moved, at), FALSE);
}

static void set_lead(editor_points *points, int index, const char *lead) {
    g_autofree char *piece = points->pieces->pdata[index];
    points->pieces->pdata[index] = g_strconcat(lead, piece + strspn(piece, SPACES), NULL);
}

static char *lead_of(const editor_points *points, int index, const char *fallback) {
    const char *piece = index < editor_points_count(points) ? points->pieces->pdata[index] : NULL;
    return piece ? g_strndup(piece, strspn(piece, SPACES)) : g_strdup(fallback);
}

void editor_points_insert(editor_points *points, int index, const char *written) {
    g_autofree char *first_lead = lead_of(points, 0, "");
    g_autofree char *later_lead = lead_of(points, 1, " ");
    g_ptr_array_insert(points->pieces, index, g_strdup(written));
    set_lead(points, 0, first_lead);
    if (editor_points_count(points) > 1) {
        set_lead(points, MAX(index, 1), later_lead);
    }
}

char *editor_points_take(editor_points *points, int index) {
    g_autofree char *first_lead = lead_of(points, 0, "");
    char *piece = g_ptr_array_steal_index(points->pieces, (guint)index);
    if (editor_points_count(points) > 0) {
        set_lead(points, 0, first_lead);
    }
    return g_strdelimit(g_strstrip(piece), SPACES, ' ');
}

void editor_points_write(const editor_points *points, editor_patch *patch) {
    const lmb_xml_attribute *old = lmb_xml_find(points->element, points->name);
    g_autoptr(GString) value = g_string_new("");
    for (int i = 0; i < editor_points_count(points); i++) {
        g_string_append_printf(value, i > 0 ? ";%s" : "%s", (const char *)points->pieces->pdata[i]);
    }
    if (value->len == 0) {
        editor_remove_attribute(patch, points->element, points->name);
    } else if (old) {
        editor_patch_replace(patch, old->value_start, old->value_end, value->str);
    } else {
        editor_set_attribute(patch, points->element, points->name, value->str);
    }
}
