#include "movie/route.h"

#include "base/maths.h"

enum {
    PIECES = 24 /* straight ones, to each span of a curve */
};

float lmb_heading_of(lmb_vec3 direction, float near_radians) {
    return hypotf(direction.x, direction.z) > 1e-6F * fabsf(direction.y)
               ? near_radians + lmb_wrap_radians(atan2f(direction.x, direction.z) - near_radians)
               : near_radians;
}

/* A cubic from `from` to `to`, with those slopes for a `t` from 0 to 1. */
static lmb_vec3 hermite_point(lmb_vec3 from, lmb_vec3 from_slope, lmb_vec3 to, lmb_vec3 to_slope,
                              float t) {
    const lmb_vec3 bend = lmb_vec3_sub(lmb_vec3_scale(from_slope, t * (1 - t) * (1 - t)),
                                       lmb_vec3_scale(to_slope, t * t * (1 - t)));
    return lmb_vec3_add(lmb_vec3_lerp(from, to, t * t * (3 - 2 * t)), bend);
}

static lmb_vec3 direction_between(lmb_vec3 from, lmb_vec3 to) {
    return lmb_vec3_normalize(lmb_vec3_sub(to, from), (lmb_vec3){0, 0, 0});
}

/* Halfway between the directions in and out. Scaled by a span's own length, it cannot make a loop
 * however unevenly the points are spaced. */
static lmb_vec3 tangent_at(const lmb_vec3 *points, int count, int index) {
    const lmb_vec3 in = direction_between(points[lmb_max_int(index - 1, 0)], points[index]);
    const lmb_vec3 out =
        direction_between(points[index], points[lmb_min_int(index + 1, count - 1)]);
    return lmb_vec3_normalize(lmb_vec3_add(in, out), (lmb_vec3){in.z, 0, -in.x});
}

static lmb_vec3 curve_point(const lmb_vec3 *points, int count, int span, float t) {
    const float length = lmb_vec3_distance(points[span], points[span + 1]);
    return hermite_point(points[span], lmb_vec3_scale(tangent_at(points, count, span), length),
                         points[span + 1],
                         lmb_vec3_scale(tangent_at(points, count, span + 1), length), t);
}

bool lmb_route_through(lmb_route *route, const lmb_vec3 *points, int count, float heading_radians,
                       lmb_arena *arena) {
    const int pieces = count > 2 ? PIECES : 1;
    const int last = (count - 1) * pieces;
    lmb_route_point *line = LMB_NEW(arena, lmb_route_point, last + 1);
    if (!line) {
        return false;
    }
    for (int i = 0; i <= last; i++) {
        line[i].spot.position = i % pieces == 0 ? points[i / pieces]
                                                : curve_point(points, count, i / pieces,
                                                              (float)(i % pieces) / (float)pieces);
    }
    float distance = 0;
    for (int i = 0; i <= last; i++) {
        const lmb_vec3 before = line[lmb_max_int(i - 1, 0)].spot.position;
        const lmb_vec3 after = line[lmb_min_int(i + 1, last)].spot.position;
        heading_radians = lmb_heading_of(lmb_vec3_sub(after, before), heading_radians);
        distance += lmb_vec3_distance(before, line[i].spot.position);
        line[i].spot.heading_radians = heading_radians;
        line[i].distance = distance;
    }
    *route = (lmb_route){line, last + 1, distance};
    return true;
}

lmb_spot lmb_route_spot(const lmb_route *route, float share) {
    const float distance = share * route->length;
    int low = 0;
    int high = route->point_count - 1;
    while (high - low > 1) {
        const int middle = (low + high) / 2;
        *(route->points[middle].distance <= distance ? &low : &high) = middle;
    }
    const lmb_route_point from = route->points[low];
    const lmb_route_point to = route->points[high];
    const float t = lmb_clamp((distance - from.distance) / (to.distance - from.distance), 0, 1);
    return (lmb_spot){lmb_vec3_lerp(from.spot.position, to.spot.position, t),
                      lmb_lerp(from.spot.heading_radians, to.spot.heading_radians, t)};
}

lmb_vec3 lmb_between_keys(const lmb_vec3 values[4], const double times[4], float t) {
    lmb_vec3 slopes[2];
    for (int i = 0; i < 2; i++) {
        const bool stops = lmb_vec3_distance(values[i], values[i + 1]) == 0 ||
                           lmb_vec3_distance(values[i + 1], values[i + 2]) == 0;
        const double share = stops ? 0 : (times[2] - times[1]) / (times[i + 2] - times[i]);
        slopes[i] = lmb_vec3_scale(lmb_vec3_sub(values[i + 2], values[i]), (float)share);
    }
    return hermite_point(values[1], slopes[0], values[2], slopes[1], t);
}
