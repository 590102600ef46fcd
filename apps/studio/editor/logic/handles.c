#include "handles.h"

#include "base/maths.h"
#include "markup.h"
#include "points.h"
#include "times.h"

#include <string.h>

static editor_points points_of(const lmb_movie *movie, const lmb_xml_element *element,
                               const char *name) {
    return editor_points_read(lmb_movie_describe(movie)->text, element, name,
                              editor_decimals(movie));
}

static lmb_vec3 end_of(const lmb_action_info *action) {
    return action->route.points[action->route.point_count - 1].spot.position;
}

static bool repeats_forward(const lmb_xml_element *move) {
    return lmb_xml_find(move, "forward") && lmb_xml_is(move->parent, "repeat");
}

bool editor_is_from_route_file(const lmb_movie *movie, int role, int action) {
    return lmb_movie_action(movie, role, action)->element == lmb_movie_role(movie, role)->element;
}

GArray *editor_route_handles(const lmb_movie *movie, int role) {
    const lmb_role_info *info = lmb_movie_role(movie, role);
    GArray *handles = g_array_new(FALSE, FALSE, sizeof(editor_handle));
    g_auto(editor_points) at = points_of(movie, info->element, "at");
    editor_handle handle = {EDITOR_HANDLE_START, role, .action = -1};
    handle.position = editor_points_count(&at) > 0 ? editor_points_get(&at, 0) : handle.position;
    g_array_append_val(handles, handle);
    size_t reached = info->element->start; /* a later round goes back in the text */
    for (int i = 0; i < info->action_count; i++) {
        const lmb_action_info *action = lmb_movie_action(movie, role, i);
        if (action->kind != LMB_ACTION_MOVE || action->element->start <= reached) {
            continue;
        }
        reached = action->element->start;
        g_auto(editor_points) via = points_of(movie, action->element, "via");
        for (int k = 0; k < editor_points_count(&via); k++) {
            handle = (editor_handle){EDITOR_HANDLE_VIA, role, i, k, editor_points_get(&via, k)};
            g_array_append_val(handles, handle);
        }
        handle = (editor_handle){EDITOR_HANDLE_END, role, i, 0, end_of(action)};
        g_array_append_val(handles, handle);
    }
    return handles;
}

int editor_nearest_handle(const GArray *handles, lmb_vec3 point) {
    int nearest = 0;
    float least = FLT_MAX;
    for (guint i = 0; i < handles->len; i++) {
        const lmb_vec3 way = lmb_vec3_sub(g_array_index(handles, editor_handle, i).position, point);
        nearest = hypotf(way.x, way.z) <= least ? (int)i : nearest;
        least = lmb_min(hypotf(way.x, way.z), least);
    }
    return nearest;
}

static void add_via(editor_patch *patch, editor_points *via, int index, const char *written) {
    if (editor_points_count(via) >= LMB_MAX_VIA_POINTS) {
        editor_patch_refuse(patch, "A curve is limited to %d points", LMB_MAX_VIA_POINTS);
    }
    editor_points_insert(via, index, written);
    editor_points_write(via, patch);
}

void editor_append_point(editor_patch *patch, const lmb_movie *movie, int role, lmb_vec3 point,
                         bool is_smooth) {
    const lmb_role_info *info = lmb_movie_role(movie, role);
    const lmb_xml_element *last = info->element->last_child;
    g_auto(editor_points) at = points_of(movie, info->element, "at");
    if (info->action_count > 0) {
        point.y = end_of(lmb_movie_action(movie, role, info->action_count - 1)).y;
    } else {
        point.y = editor_points_count(&at) > 0 ? editor_points_get(&at, 0).y : 0;
    }
    g_autofree char *written = editor_write_point(point, editor_decimals(movie));
    if (is_smooth && last && lmb_xml_is(last, "move") && lmb_xml_find(last, "to") &&
        !lmb_xml_find(last, "seconds")) {
        g_auto(editor_points) via = points_of(movie, last, "via");
        add_via(patch, &via, editor_points_count(&via), editor_value(last, "to"));
        editor_set_rival(patch, last, "to", written);
    } else {
        g_autofree char *markup = editor_write_element(patch, info->element, "move",
                                                       (const char *[]){"to", written, NULL});
        editor_append_child(patch, info->element, markup);
    }
}

/* The way that a `forward` move goes, which one of no length shows only by its heading. */
static lmb_vec3 way_ahead(const lmb_action_info *action) {
    const lmb_spot start = action->route.points[0].spot;
    return lmb_vec3_normalize(lmb_vec3_sub(end_of(action), start.position),
                              lmb_direction_from_angles(start.heading_radians, 0));
}

static void drag_forward(editor_patch *patch, const lmb_action_info *action, lmb_vec3 to,
                         int decimals) {
    if (repeats_forward(action->element)) {
        const lmb_vec3 reach = lmb_vec3_sub(to, action->route.points[0].spot.position);
        const float distance = lmb_max(lmb_vec3_dot(reach, way_ahead(action)), 0);
        g_autofree char *written = editor_write_number((double)distance, decimals);
        editor_set_attribute(patch, action->element, "forward", written);
    } else {
        g_autofree char *written = editor_write_point(to, decimals);
        editor_set_rival(patch, action->element, "to", written);
    }
}

void editor_drag_point(editor_patch *patch, const lmb_movie *movie, editor_handle handle,
                       lmb_vec3 to) {
    static const char *const names[] = {
        [EDITOR_HANDLE_START] = "at", [EDITOR_HANDLE_VIA] = "via", [EDITOR_HANDLE_END] = "to"};
    const lmb_action_info *action = handle.kind == EDITOR_HANDLE_START
                                        ? NULL
                                        : lmb_movie_action(movie, handle.role, handle.action);
    const lmb_xml_element *element =
        action ? action->element : lmb_movie_role(movie, handle.role)->element;
    to.y = handle.position.y;
    if (action && handle.kind == EDITOR_HANDLE_END && lmb_xml_find(element, "forward")) {
        drag_forward(patch, action, to, editor_decimals(movie));
        return;
    }
    g_auto(editor_points) points = points_of(movie, element, names[handle.kind]);
    if (editor_points_count(&points) == 0) {
        editor_points_insert(&points, 0, "0 0 0");
    }
    editor_points_move(&points, handle.via, to);
    editor_points_write(&points, patch);
}

/* A route passes exactly through its `via` points, in their order. */
static int vias_before(const lmb_route *route, const editor_points *via, float share) {
    int count = 0;
    for (int i = 0; i < route->point_count && route->points[i].distance <= share * route->length;
         i++) {
        while (count < editor_points_count(via) &&
               lmb_vec3_distance(editor_points_get(via, count), route->points[i].spot.position) <=
                   1e-5F) {
            count++;
        }
    }
    return count;
}

/* The second half goes in the same clip and at the same speed, or takes its share of the time. */
static void split_move(editor_patch *patch, const lmb_movie *movie, const lmb_action_info *action,
                       float share, const char *middle) {
    const lmb_xml_element *move = action->element;
    g_auto(editor_patch) second = editor_patch_begin(patch->text);
    g_auto(editor_points) earlier = points_of(movie, move, "via");
    g_auto(editor_points) later = points_of(movie, move, "via");
    const int passed = vias_before(&action->route, &earlier, share);
    g_ptr_array_set_size(earlier.pieces, passed);
    for (int i = 0; i < passed; i++) {
        g_free(editor_points_take(&later, 0));
    }
    editor_points_write(&earlier, patch);
    editor_points_write(&later, &second);
    if (lmb_xml_find(move, "seconds")) {
        g_autofree char *first = editor_write_seconds(action->seconds * (double)share);
        g_autofree char *rest =
            editor_write_seconds(fmax(action->seconds - g_ascii_strtod(first, NULL), 0));
        editor_set_attribute(patch, move, "seconds", first);
        editor_set_attribute(&second, move, "seconds", rest);
    }
    if (!lmb_xml_find(move, "to")) {
        g_autofree char *end = editor_write_point(end_of(action), editor_decimals(movie));
        editor_set_rival(&second, move, "to", end);
    }
    editor_remove_attribute(&second, move, "fade");
    editor_set_rival(patch, move, "to", middle);
    g_autofree char *markup = editor_copy_element(&second, move);
    editor_insert_after(patch, move, markup);
}

void editor_insert_point(editor_patch *patch, const lmb_movie *movie, int role, int action,
                         float share, lmb_vec3 point, bool is_smooth) {
    const lmb_action_info *info = lmb_movie_action(movie, role, action);
    if (editor_is_from_route_file(movie, role, action)) {
        editor_patch_refuse(patch, "This part comes from “%s”; copy it into the script to edit it",
                            editor_value(info->element, "route"));
    } else if (info->kind != LMB_ACTION_MOVE) {
        editor_patch_refuse(patch, "Here the clip itself carries the role along");
    } else if (repeats_forward(info->element)) {
        editor_patch_refuse(patch, "A repeated move goes straight ahead; drag its end instead");
    } else {
        point.y = lmb_route_spot(&info->route, share).position.y;
        g_autofree char *written = editor_write_point(point, editor_decimals(movie));
        g_auto(editor_points) via = points_of(movie, info->element, "via");
        if (is_smooth || editor_points_count(&via) > 0) {
            add_via(patch, &via, vias_before(&info->route, &via, share), written);
        } else {
            split_move(patch, movie, info, share, written);
        }
    }
}

void editor_split_move(editor_patch *patch, const lmb_movie *movie, int role, int action,
                       float share) {
    const lmb_action_info *info = lmb_movie_action(movie, role, action);
    g_autofree char *middle =
        editor_write_point(lmb_route_spot(&info->route, share).position, editor_decimals(movie));
    if (repeats_forward(info->element)) {
        editor_patch_refuse(patch, "A repeated move goes straight ahead; drag its end instead");
    }
    split_move(patch, movie, info, share, middle);
}

void editor_delete_point(editor_patch *patch, const lmb_movie *movie, editor_handle handle) {
    if (handle.kind == EDITOR_HANDLE_START) {
        editor_patch_refuse(patch, "The start of a route can be moved, but not deleted");
        return;
    }
    const lmb_xml_element *move = lmb_movie_action(movie, handle.role, handle.action)->element;
    g_auto(editor_points) via = points_of(movie, move, "via");
    if (editor_points_count(&via) == 0) {
        editor_remove_element(patch, move);
        return;
    }
    const bool is_end = handle.kind == EDITOR_HANDLE_END;
    g_autofree char *taken =
        editor_points_take(&via, is_end ? editor_points_count(&via) - 1 : handle.via);
    editor_points_write(&via, patch);
    if (is_end) {
        editor_set_rival(patch, move, "to", taken);
    }
}

/* ---- Route files ---- */

/* What is inside the <route>, comments and all, less the indent of its first line. */
static void write_inside(GString *out, lmb_text text, const lmb_xml_element *root) {
    const size_t end = root->end > root->tag_end ? editor_closing_tag(text, root) : root->end;
    g_autoptr(GString) inside =
        g_string_new_len(text.data + root->tag_end, (gssize)(end - root->tag_end));
    g_string_replace(inside, "\r\n", "\n", 0);
    g_auto(GStrv) lines = g_strsplit_set(inside->str, "\r\n", -1);
    size_t indent = 0;
    for (char **line = lines; *line; line++) {
        const size_t blanks = strspn(*line, " \t");
        indent = out->len == 0 ? blanks : indent;
        if (out->len > 0 || (*line)[blanks]) {
            g_string_append_printf(out, "%s\n", *line + MIN(blanks, indent));
        }
    }
}

static void write_line(GString *out, char *markup) {
    g_string_append_printf(out, "%s\n", markup);
    g_free(markup);
}

/* ModelEditor's legs. A move faces the way by itself, so only a wait needs its turn written. */
static void write_legs(GString *out, const editor_patch *patch, const lmb_movie *movie, int role) {
    const lmb_role_info *info = lmb_movie_role(movie, role);
    const char *start = editor_value(info->element, "heading");
    float heading = start ? (float)g_ascii_strtod(start, NULL) * LMB_PI / 180 : 0;
    for (int i = 0; i < info->action_count && editor_is_from_route_file(movie, role, i); i++) {
        const lmb_action_info *action = lmb_movie_action(movie, role, i);
        const bool moves = action->kind == LMB_ACTION_MOVE;
        const float facing = lmb_wrap_radians(action->route.points[0].spot.heading_radians);
        g_autofree char *degrees = editor_write_number((double)(facing * 180 / LMB_PI), 2);
        g_autofree char *seconds = editor_write_seconds(action->seconds);
        g_autofree char *to = editor_write_point(end_of(action), editor_decimals(movie));
        const char *const turn[] = {"to", degrees, "seconds", "0", NULL};
        const char *const leg[] = {"to", moves ? to : NULL, "seconds", seconds, NULL};
        if (!moves && fabsf(lmb_wrap_radians(facing - heading)) > 1e-3F) {
            write_line(out, editor_write_element(patch, info->element, "turn", turn));
        }
        write_line(out, editor_write_element(patch, info->element, moves ? "move" : "wait", leg));
        heading = facing;
    }
}

void editor_inline_route(editor_patch *patch, const lmb_movie *movie, int role,
                         const char *route_text) {
    const lmb_xml_element *element = lmb_movie_role(movie, role)->element;
    g_auto(editor_fragment) route = editor_fragment_parse(route_text);
    g_autoptr(GString) actions = g_string_new("");
    if (route.root) {
        write_inside(actions, route.patch.text, route.root);
    } else {
        write_legs(actions, patch, movie, role);
    }
    editor_remove_attribute(patch, element, "route");
    if (*g_strchomp(actions->str)) {
        editor_prepend_child(patch, element, actions->str);
    }
}
