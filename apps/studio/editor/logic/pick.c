#include "pick.h"

#include "base/maths.h"
#include "markup.h"
#include "points.h"

enum {
    MARCHING_STEPS = 2000,
    HALVINGS = 30,
    STEPS_PER_MOVE = 24,
    MOST_TRACE_POINTS = 20000
};

/* ---- The ground ---- */

lmb_vec3 editor_in_world(const lmb_terrain *terrain, lmb_vec3 point) {
    point.y += lmb_terrain_height(terrain, point.x, point.z);
    return point;
}

static lmb_vec3 along(studio_ray ray, float distance) {
    return lmb_vec3_add(ray.origin, lmb_vec3_scale(ray.direction, distance));
}

static bool is_above(const lmb_terrain *terrain, lmb_vec3 point, float height) {
    return point.y > lmb_terrain_height(terrain, point.x, point.z) + height;
}

bool editor_pick_ground(const lmb_terrain *terrain, studio_ray ray, float height, float reach,
                        lmb_vec3 *point) {
    const bool starts_above = is_above(terrain, ray.origin, height);
    float near = 0;
    for (int step = 1; step <= MARCHING_STEPS; step++) {
        /* Steps grow with the distance, as what a pixel covers does. */
        const float share = (float)step / MARCHING_STEPS;
        float far = reach * share * share;
        if (is_above(terrain, along(ray, far), height) == starts_above) {
            near = far;
            continue;
        }
        for (int i = 0; i < HALVINGS; i++) {
            const float middle = (near + far) / 2;
            *(is_above(terrain, along(ray, middle), height) == starts_above ? &near : &far) =
                middle;
        }
        *point = along(ray, far);
        point->y = height;
        return true;
    }
    return false;
}

/* ---- The cast ---- */

/* One figure of a member: a crowd has many. */
typedef struct body {
    editor_member member;
    const lmb_model *model;
    const lmb_matrix *world_from_model;
    bool is_hidden;
} body;

/* An array of body. A scene lists its figures and crowds in the script's order. */
static GArray *bodies_in(const lmb_movie *movie, const lmb_scene *scene) {
    const lmb_movie_info *info = lmb_movie_describe(movie);
    GArray *bodies = g_array_new(FALSE, FALSE, sizeof(body));
    const lmb_figure *figure = scene->figures;
    const lmb_crowd *crowd = scene->crowds;
    for (int i = 0; i < info->role_count + info->prop_count; i++) {
        const bool is_role = i < info->role_count;
        const editor_member member = {is_role ? EDITOR_ROLE : EDITOR_PROP,
                                      is_role ? i : i - info->role_count};
        if (is_role && lmb_movie_role(movie, i)->member_count > 0) {
            for (int k = 0; k < crowd->member_count; k++) {
                const body one = {member, crowd->model, &crowd->members[k].world_from_model, false};
                g_array_append_val(bodies, one);
            }
            crowd++;
        } else {
            const body one = {member, figure->model, &figure->world_from_model, figure->show == 0};
            g_array_append_val(bodies, one);
            figure++;
        }
    }
    return bodies;
}

/* The part of the ray between two planes narrows `span`. */
static void clip(float origin, float direction, float low, float high, lmb_vec2 *span) {
    const float pace = fabsf(direction) > 1e-20F ? direction : 1e-20F;
    const float a = (low - origin) / pace;
    const float b = (high - origin) / pace;
    *span = (lmb_vec2){lmb_max(span->x, lmb_min(a, b)), lmb_min(span->y, lmb_max(a, b))};
}

/* FLT_MAX for a miss, and from inside: a room would otherwise hide all that is in it. */
static float distance_to(const body *one, studio_ray ray) {
    const lmb_box box = lmb_model_describe(one->model).bounds;
    lmb_matrix model_from_world;
    if (one->is_hidden || lmb_box_is_empty(box) ||
        !lmb_matrix_invert(one->world_from_model, &model_from_world)) {
        return FLT_MAX;
    }
    const lmb_vec3 origin = lmb_matrix_point(&model_from_world, ray.origin);
    const lmb_vec3 direction = lmb_matrix_direction(&model_from_world, ray.direction);
    lmb_vec2 span = {-FLT_MAX, FLT_MAX};
    clip(origin.x, direction.x, box.min.x, box.max.x, &span);
    clip(origin.y, direction.y, box.min.y, box.max.y, &span);
    clip(origin.z, direction.z, box.min.z, box.max.z, &span);
    return span.x > 0 && span.x <= span.y ? span.x : FLT_MAX;
}

editor_member editor_pick_member(const lmb_movie *movie, const lmb_scene *scene, studio_ray ray) {
    g_autoptr(GArray) bodies = bodies_in(movie, scene);
    editor_member nearest = {0};
    float least = FLT_MAX;
    for (guint i = 0; i < bodies->len; i++) {
        const body *one = &g_array_index(bodies, body, i);
        const float distance = distance_to(one, ray);
        nearest = distance < least ? one->member : nearest;
        least = lmb_min(distance, least);
    }
    return nearest;
}

lmb_box editor_member_box(const lmb_movie *movie, const lmb_scene *scene, editor_member member) {
    g_autoptr(GArray) bodies = bodies_in(movie, scene);
    lmb_box box = LMB_BOX_EMPTY;
    for (guint i = 0; i < bodies->len; i++) {
        const body *one = &g_array_index(bodies, body, i);
        if (editor_same_member(one->member, member)) {
            const lmb_box own = lmb_model_describe(one->model).bounds;
            box = lmb_box_with_point(box, lmb_matrix_column(one->world_from_model, 3));
            box = lmb_box_is_empty(own)
                      ? box
                      : lmb_box_union(box, lmb_box_transform(one->world_from_model, own));
        }
    }
    return box;
}

/* A role's box is that of its rest pose, whose arms or sword reach far from where it stands. */
editor_ring editor_member_ring(const lmb_movie *movie, const lmb_scene *scene, editor_member member,
                               double seconds) {
    const lmb_box box = editor_member_box(movie, scene, member);
    const bool is_role = member.kind == EDITOR_ROLE;
    const lmb_vec3 size = lmb_box_size(box);
    lmb_vec3 middle =
        is_role ? lmb_movie_spot(movie, member.index, seconds).position : lmb_box_center(box);
    middle.y =
        lmb_max(box.min.y - lmb_terrain_height(&scene->stage.terrain, middle.x, middle.z), 0);
    const float least = 0.15F * lmb_movie_describe(movie)->figure_size;
    return (editor_ring){middle,
                         lmb_max(hypotf(size.x, size.z) * (is_role ? 0.32F : 0.55F), least)};
}

bool editor_heading_knob(const lmb_movie *movie, const lmb_scene *scene, editor_member member,
                         double seconds, lmb_vec3 *knob) {
    const lmb_xml_element *element = editor_member_element(movie, member);
    const editor_ring ring = editor_member_ring(movie, scene, member, seconds);
    const lmb_vec3 start = editor_start_point(lmb_movie_describe(movie)->text, element);
    const float heading = (float)editor_number(element, "heading", 0) * LMB_PI / 180;
    *knob = lmb_vec3_add(ring.middle,
                         lmb_vec3_scale(lmb_direction_from_angles(heading, 0), ring.radius));
    return !element->parent->parent &&
           hypotf(ring.middle.x - start.x, ring.middle.z - start.z) < ring.radius;
}

static float unless_tiny(float part, float whole) {
    return fabsf(part) < 1e-3F * whole ? 0 : part;
}

lmb_vec3 editor_way_across(const studio_lens *lens, lmb_vec3 point, lmb_vec2 pixels) {
    const lmb_view *view = &lens->view;
    const float depth = lmb_vec3_dot(lmb_vec3_sub(point, view->eye), view->forward);
    const float metres_per_pixel = 2 * view->half_size.y * depth / lens->size.y;
    const lmb_vec3 way = lmb_vec3_sub(lmb_vec3_scale(view->right, pixels.x * metres_per_pixel),
                                      lmb_vec3_scale(view->up, pixels.y * metres_per_pixel));
    const float length = lmb_vec3_length(way);
    return (lmb_vec3){unless_tiny(way.x, length), unless_tiny(way.y, length),
                      unless_tiny(way.z, length)};
}

/* ---- Routes ---- */

int editor_pick_handle(const GArray *handles, const lmb_terrain *terrain, const studio_lens *lens,
                       lmb_vec2 pixel, float pixels) {
    int nearest = -1;
    for (guint i = 0; i < handles->len; i++) {
        const lmb_vec3 position = g_array_index(handles, editor_handle, i).position;
        lmb_vec2 seen;
        if (studio_lens_project(lens, editor_in_world(terrain, position), &seen) &&
            hypotf(seen.x - pixel.x, seen.y - pixel.y) <= pixels) {
            pixels = hypotf(seen.x - pixel.x, seen.y - pixel.y);
            nearest = (int)i;
        }
    }
    return nearest;
}

GArray *editor_trace_route(const lmb_movie *movie, int role, const lmb_terrain *terrain) {
    GArray *trace = g_array_new(FALSE, FALSE, sizeof(editor_trace_point));
    const int action_count = lmb_movie_role(movie, role)->action_count;
    for (int i = 0; i < action_count && trace->len < MOST_TRACE_POINTS; i++) {
        const lmb_route *route = &lmb_movie_action(movie, role, i)->route;
        const int steps = lmb_max_int(route->point_count - 1, STEPS_PER_MOVE);
        for (int step = 0; route->length > 0 && step <= steps; step++) {
            const float share = (float)step / (float)steps;
            const editor_trace_point point = {
                editor_in_world(terrain, lmb_route_spot(route, share).position), i, share};
            g_array_append_val(trace, point);
        }
    }
    return trace;
}

bool editor_pick_trace(const GArray *trace, const studio_lens *lens, lmb_vec2 pixel, float pixels,
                       editor_trace_point *found) {
    bool is_found = false;
    for (guint i = 1; i < trace->len; i++) {
        const editor_trace_point *to = &g_array_index(trace, editor_trace_point, i);
        const editor_trace_point *from = to - 1;
        lmb_vec2 a;
        lmb_vec2 b;
        if (from->action != to->action || !studio_lens_project(lens, from->position, &a) ||
            !studio_lens_project(lens, to->position, &b)) {
            continue;
        }
        const studio_nearest nearest = studio_nearest_on_line(pixel, a, b);
        if (nearest.pixels < pixels) {
            const float t = nearest.share;
            pixels = nearest.pixels;
            *found = (editor_trace_point){lmb_vec3_lerp(from->position, to->position, t),
                                          to->action, lmb_lerp(from->share, to->share, t)};
            is_found = true;
        }
    }
    return is_found;
}
