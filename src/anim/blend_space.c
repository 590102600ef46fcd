#include "anim/blend_space.h"

#include "base/maths.h"

#include <string.h>

static const double HAIR = 1e-9; /* far more than rounding, and far less than a float can tell */

/* In double precision, where no product of two floats' differences overflows. */
typedef struct offset {
    double x, y;
} offset;

static offset between(lmb_vec2 from, lmb_vec2 to) {
    return (offset){(double)to.x - (double)from.x, (double)to.y - (double)from.y};
}

static double dot(offset a, offset b) {
    return a.x * b.x + a.y * b.y;
}

static double cross(offset a, offset b) {
    return a.x * b.y - a.y * b.x;
}

void lmb_blend_space_init(lmb_blend_space *space, const lmb_motion_clip *clips, int count) {
    *space = (lmb_blend_space){.count = count};
    lmb_box box = LMB_BOX_EMPTY;
    for (int i = 0; i < count; i++) {
        space->points[i] = (lmb_vec2){clips[i].x, clips[i].y};
        box = lmb_box_with_point(box, (lmb_vec3){clips[i].x, clips[i].y, 0});
    }
    space->least = (lmb_vec2){box.min.x, box.min.y};
    space->most = (lmb_vec2){box.max.x, box.max.y};
}

/* ---- Gradient bands ----
 * Rune Skovbo Johansen's: a clip's influence falls in a straight line towards each other clip, and
 * the least of those counts. It needs no triangles, is continuous everywhere, and in one dimension
 * is plain interpolation between neighbours. */

static float influence(const lmb_blend_space *space, int index, lmb_vec2 point) {
    const offset to_point = between(space->points[index], point);
    double least = 1;
    for (int i = 0; i < space->count && least > 0; i++) {
        if (i != index) {
            const offset to_other = between(space->points[index], space->points[i]);
            const double band = 1 - dot(to_point, to_other) / dot(to_other, to_other);
            least = band < least ? band : least;
        }
    }
    return least > 0 ? (float)least : 0;
}

static void weigh_by_bands(const lmb_blend_space *space, lmb_vec2 point, float *weights) {
    point.x = lmb_clamp(point.x, space->least.x, space->most.x);
    point.y = lmb_clamp(point.y, space->least.y, space->most.y);
    float sum = 0; /* the nearest clip alone gives a half or more */
    for (int i = 0; i < space->count; i++) {
        weights[i] = influence(space, i, point);
        sum += weights[i];
    }
    for (int i = 0; i < space->count; i++) {
        weights[i] /= sum;
    }
}

/* What that comes to where all the points are on a line along X. */
static void weigh_on_line(const lmb_blend_space *space, float x, float *weights) {
    x = lmb_clamp(x, space->least.x, space->most.x);
    float below = -INFINITY;
    float above = INFINITY;
    int ends[2] = {0, 0};
    for (int i = 0; i < space->count; i++) {
        const float at = space->points[i].x;
        weights[i] = 0;
        if (at <= x && at > below) {
            below = at;
            ends[0] = i;
        } else if (at > x && at < above) {
            above = at;
            ends[1] = i;
        }
    }
    const double share = ((double)x - (double)below) / ((double)above - (double)below);
    weights[ends[1]] = (float)share;
    weights[ends[0]] = (float)(1 - share);
}

/* ---- Triangles ---- */

/* Barycentric coordinates. Returns whether the point is in the triangle. */
static bool place_in(const lmb_blend_space *space, const uint8_t corners[3], lmb_vec2 point,
                     double shares[3]) {
    const lmb_vec2 first = space->points[corners[0]];
    const offset second = between(first, space->points[corners[1]]);
    const offset third = between(first, space->points[corners[2]]);
    const offset to_point = between(first, point);
    shares[1] = cross(to_point, third) / cross(second, third);
    shares[2] = cross(second, to_point) / cross(second, third);
    shares[0] = 1 - shares[1] - shares[2];
    return shares[0] >= -HAIR && shares[1] >= -HAIR && shares[2] >= -HAIR;
}

/* Returns the triangle that holds the point, or NULL. */
static const uint8_t *find_triangle(const lmb_blend_space *space, lmb_vec2 point,
                                    double shares[3]) {
    for (int i = 0; i < space->triangle_count; i++) {
        if (place_in(space, space->triangles[i], point, shares)) {
            return space->triangles[i];
        }
    }
    return NULL;
}

/* Lifted onto a paraboloid, the points of a Delaunay triangle have all others above their plane. */
static bool is_delaunay(const lmb_blend_space *space, const uint8_t corners[3],
                        const double *heights) {
    const offset size = between(space->least, space->most);
    const lmb_vec2 *points = space->points;
    const double area = cross(between(points[corners[0]], points[corners[1]]),
                              between(points[corners[0]], points[corners[2]]));
    bool is_empty = fabs(area) > 1e-6 * size.x * size.y && size.x * size.y > 0;
    for (int i = 0; i < space->count && is_empty; i++) {
        double shares[3];
        place_in(space, corners, points[i], shares);
        is_empty = i == corners[0] || i == corners[1] || i == corners[2] ||
                   heights[i] > shares[0] * heights[corners[0]] + shares[1] * heights[corners[1]] +
                                    shares[2] * heights[corners[2]];
    }
    return is_empty;
}

static bool surrounds_origin(const lmb_blend_space *space) {
    const float step =
        1e-4F * lmb_min(space->most.x - space->least.x, space->most.y - space->least.y);
    bool surrounds = true;
    for (int i = 0; i < 4; i++) {
        double shares[3];
        const lmb_vec2 beside = {i & 1 ? step : -step, i & 2 ? step : -step};
        surrounds &= find_triangle(space, beside, shares) != NULL;
    }
    return surrounds;
}

/* There are few enough points to try every three. Four on a circle, as in any grid, would give two
 * answers, so each is lifted by a trifle of its own. */
void lmb_blend_space_triangulate(lmb_blend_space *space) {
    const offset size = between(space->least, space->most);
    double heights[LMB_MAX_MOTION_CLIPS];
    for (int i = 0; i < space->count; i++) {
        const offset point = between(space->least, space->points[i]);
        heights[i] = dot(point, point) + dot(size, size) * HAIR * sqrt(2.0 + i * i * i);
    }
    for (int a = 0; a < space->count; a++) {
        for (int b = a + 1; b < space->count; b++) {
            for (int c = b + 1; c < space->count; c++) {
                const uint8_t corners[3] = {(uint8_t)a, (uint8_t)b, (uint8_t)c};
                if (space->triangle_count < LMB_MAX_TRIANGLES &&
                    is_delaunay(space, corners, heights)) {
                    memcpy(space->triangles[space->triangle_count++], corners, sizeof corners);
                }
            }
        }
    }
    space->surrounds_origin = surrounds_origin(space);
}

/* Where on an edge a point outside the space is brought to, and how far it is from there. Around
 * the origin it comes straight in, so that a velocity keeps its direction. */
static double project(const lmb_blend_space *space, lmb_vec2 from, lmb_vec2 to, lmb_vec2 point,
                      double *along) {
    const offset edge = between(from, to);
    const offset to_point = between(from, point);
    if (space->surrounds_origin) {
        const offset ray = between((lmb_vec2){0, 0}, point);
        const double slant = cross(edge, ray);
        *along = slant != 0 ? cross(to_point, ray) / slant : -1;
        if (*along < -HAIR || *along > 1 + HAIR) {
            return HUGE_VAL;
        }
    } else {
        *along = dot(to_point, edge) / dot(edge, edge);
    }
    *along = fmin(fmax(*along, 0), 1);
    const offset miss = {to_point.x - edge.x * *along, to_point.y - edge.y * *along};
    return dot(miss, miss);
}

static void weigh_on_edge(const lmb_blend_space *space, lmb_vec2 point, float *weights) {
    double nearest = HUGE_VAL;
    double share = 0;
    int ends[2] = {0, 1};
    for (int i = 0; i < 3 * space->triangle_count; i++) {
        const int from = space->triangles[i / 3][i % 3];
        const int to = space->triangles[i / 3][(i + 1) % 3];
        double along = 0;
        const double distance =
            project(space, space->points[from], space->points[to], point, &along);
        if (distance < nearest) {
            nearest = distance;
            share = along;
            ends[0] = from;
            ends[1] = to;
        }
    }
    weights[ends[0]] = (float)(1 - share);
    weights[ends[1]] = (float)share;
}

void lmb_blend_space_weigh(const lmb_blend_space *space, lmb_vec2 point, float *weights) {
    if (space->least.y == space->most.y) {
        weigh_on_line(space, point.x, weights);
        return;
    }
    if (space->triangle_count == 0) {
        weigh_by_bands(space, point, weights);
        return;
    }
    memset(weights, 0, (size_t)space->count * sizeof *weights);
    double shares[3];
    const uint8_t *corners = find_triangle(space, point, shares);
    for (int i = 0; corners && i < 3; i++) {
        weights[corners[i]] = shares[i] > HAIR ? (float)shares[i] : 0;
    }
    if (!corners) {
        weigh_on_edge(space, point, weights);
    }
}
