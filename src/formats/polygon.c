/* Ear clipping. Only a corner that is not convex can spoil an ear, so those are kept in a grid. */
#include "formats/polygon.h"

#include "base/assert.h"
#include "base/maths.h"

enum {
    STEPS_PER_CORNER = 2000 /* of searching; past it, ears are cut unchecked */
};

typedef struct lmb_polygon_corner {
    float x, y; /* in the polygon's plane, where it runs anticlockwise */
    int before, after;
    int next_in_cell;
    bool is_cut;
} corner;

typedef struct outline {
    corner *corners;
    int *cells; /* the first corner in each, or -1 */
    int side;   /* of the grid, in cells */
    lmb_vec2 low, cells_per_length;
    int64_t steps_left;
} outline;

/* The vector area, as a sum of cross products over a fan. It holds for concave polygons too. */
static lmb_vec3 area_normal(const lmb_vec3 *positions, const uint32_t *indices, int count) {
    const lmb_vec3 first = positions[indices[0]];
    lmb_vec3 sum = {0};
    for (int i = 1; i + 1 < count; i++) {
        sum = lmb_vec3_add(sum, lmb_vec3_cross(lmb_vec3_sub(positions[indices[i]], first),
                                               lmb_vec3_sub(positions[indices[i + 1]], first)));
    }
    return sum;
}

/* Along the diagonal from the first corner, as modelling programs do, unless that folds it. */
static void cut_quad(const lmb_vec3 *positions, const uint32_t *indices, uint32_t *triangles) {
    lmb_vec3 to[4];
    for (int i = 0; i < 4; i++) {
        to[i] = lmb_vec3_sub(positions[indices[i]], positions[indices[0]]);
    }
    const bool folds = lmb_vec3_dot(lmb_vec3_cross(to[1], to[2]), lmb_vec3_cross(to[2], to[3])) < 0;
    static const uint32_t cuts[2][6] = {{0, 1, 2, 0, 2, 3}, {1, 2, 3, 1, 3, 0}};
    for (int i = 0; i < 6; i++) {
        triangles[i] = cuts[folds][i];
    }
}

/* Drops the normal's largest axis, which keeps the other coordinates exact. */
static lmb_vec2 flatten(lmb_vec3 point, lmb_vec3 normal) {
    const lmb_vec3 size = {fabsf(normal.x), fabsf(normal.y), fabsf(normal.z)};
    if (size.x >= size.y && size.x >= size.z) {
        return (lmb_vec2){normal.x < 0 ? -point.y : point.y, point.z};
    }
    if (size.y >= size.z) {
        return (lmb_vec2){normal.y < 0 ? -point.z : point.z, point.x};
    }
    return (lmb_vec2){normal.z < 0 ? -point.x : point.x, point.y};
}

/* The orientation determinant: twice the signed area, positive for a left turn. */
static double orientation(const corner *a, const corner *b, const corner *c) {
    return ((double)b->x - (double)a->x) * ((double)c->y - (double)a->y) -
           ((double)b->y - (double)a->y) * ((double)c->x - (double)a->x);
}

static double orientation_at(const outline *shape, const corner *at) {
    return orientation(&shape->corners[at->before], at, &shape->corners[at->after]);
}

static int column_of(const outline *shape, float x) {
    return (int)lmb_clamp((x - shape->low.x) * shape->cells_per_length.x, 0,
                          (float)(shape->side - 1));
}

static int row_of(const outline *shape, float y) {
    return (int)lmb_clamp((y - shape->low.y) * shape->cells_per_length.y, 0,
                          (float)(shape->side - 1));
}

static void fill_grid(outline *shape, int count) {
    lmb_box box = LMB_BOX_EMPTY;
    int dent_count = 0;
    for (int i = 0; i < count; i++) {
        box = lmb_box_with_point(box, (lmb_vec3){shape->corners[i].x, shape->corners[i].y, 0});
        dent_count += orientation_at(shape, &shape->corners[i]) <= 0;
    }
    const lmb_vec3 size = lmb_box_size(box);
    shape->side = lmb_max_int(1, (int)sqrt(dent_count));
    shape->low = (lmb_vec2){box.min.x, box.min.y};
    shape->cells_per_length = (lmb_vec2){(float)shape->side / lmb_max(size.x, FLT_MIN),
                                         (float)shape->side / lmb_max(size.y, FLT_MIN)};
    for (int i = 0; i < shape->side * shape->side; i++) {
        shape->cells[i] = -1;
    }
    for (int i = 0; i < count; i++) {
        corner *at = &shape->corners[i];
        if (orientation_at(shape, at) <= 0) {
            int *cell = &shape->cells[row_of(shape, at->y) * shape->side + column_of(shape, at->x)];
            at->next_in_cell = *cell;
            *cell = i;
        }
    }
}

static bool same_place(const corner *a, const corner *b) {
    return a->x == b->x && a->y == b->y;
}

/* The two sides of a slit share their places, and do not spoil each other's ears. */
static bool spoils(const corner *point, const corner *a, const corner *b, const corner *c) {
    return !point->is_cut && orientation(a, b, point) >= 0 && orientation(b, c, point) >= 0 &&
           orientation(c, a, point) >= 0 && !same_place(point, a) && !same_place(point, b) &&
           !same_place(point, c);
}

static bool is_ear(outline *shape, const corner *b) {
    const corner *a = &shape->corners[b->before];
    const corner *c = &shape->corners[b->after];
    shape->steps_left--;
    if (!(orientation(a, b, c) > 0)) {
        return same_place(a, b) || same_place(a, c);
    }
    const int left = column_of(shape, lmb_min(a->x, lmb_min(b->x, c->x)));
    const int right = column_of(shape, lmb_max(a->x, lmb_max(b->x, c->x)));
    const int top = row_of(shape, lmb_max(a->y, lmb_max(b->y, c->y)));
    for (int row = row_of(shape, lmb_min(a->y, lmb_min(b->y, c->y))); row <= top; row++) {
        for (int column = left; column <= right; column++) {
            shape->steps_left--;
            int i = shape->cells[row * shape->side + column];
            for (; i >= 0; i = shape->corners[i].next_in_cell, shape->steps_left--) {
                if (spoils(&shape->corners[i], a, b, c)) {
                    return false;
                }
            }
        }
    }
    return true;
}

/* An outline with no ear is flat or crosses itself, and any corner will do. */
static int find_ear(outline *shape, int start) {
    int at = start;
    while (shape->steps_left > 0 && !is_ear(shape, &shape->corners[at])) {
        at = shape->corners[at].after;
        if (at == start) {
            break;
        }
    }
    return at;
}

static void cut_ears(outline *shape, int count, uint32_t *triangles) {
    int at = 1;
    for (int left = count; left >= 3; left--) {
        at = left > 3 ? find_ear(shape, at) : at;
        corner *ear = &shape->corners[at];
        *triangles++ = (uint32_t)ear->before;
        *triangles++ = (uint32_t)at;
        *triangles++ = (uint32_t)ear->after;
        LMB_ASSERT(!ear->is_cut && shape->corners[ear->before].after == at);
        ear->is_cut = true;
        shape->corners[ear->before].after = ear->after;
        shape->corners[ear->after].before = ear->before;
        /* Skipping a corner goes round the outline, where a fan would make long slivers. */
        at = shape->corners[ear->after].after;
    }
}

static bool make_room(lmb_triangulator *triangulator, int count) {
    if (count <= triangulator->capacity) {
        return true;
    }
    const int capacity = count < 1 << 20 ? 2 * count : count;
    triangulator->corners = LMB_NEW(triangulator->arena, corner, capacity);
    triangulator->cells = LMB_NEW(triangulator->arena, int, capacity);
    triangulator->capacity = triangulator->corners && triangulator->cells ? capacity : 0;
    return triangulator->capacity > 0;
}

bool lmb_triangulate(lmb_triangulator *triangulator, const lmb_vec3 *positions,
                     const uint32_t *indices, int count, uint32_t *triangles) {
    if (count == 3) {
        triangles[0] = 0;
        triangles[1] = 1;
        triangles[2] = 2;
    } else if (count == 4) {
        cut_quad(positions, indices, triangles);
    } else if (count > 4) {
        if (!make_room(triangulator, count)) {
            return false;
        }
        outline shape = {.corners = triangulator->corners,
                         .cells = triangulator->cells,
                         .steps_left = (int64_t)count * STEPS_PER_CORNER};
        const lmb_vec3 normal = area_normal(positions, indices, count);
        for (int i = 0; i < count; i++) {
            const lmb_vec2 flat = flatten(positions[indices[i]], normal);
            shape.corners[i] = (corner){.x = flat.x,
                                        .y = flat.y,
                                        .before = (i + count - 1) % count,
                                        .after = (i + 1) % count};
        }
        fill_grid(&shape, count);
        cut_ears(&shape, count, triangles);
    }
    return true;
}
