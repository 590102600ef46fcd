/* A closed surface of quads, modelled coarsely by joining loops of vertices, and then smoothed.
 * Skin weights are smoothed with the positions, so a few set by loop give an even bend. */
#ifndef LMB_SOURCE_MANNEQUIN_CAGE_H
#define LMB_SOURCE_MANNEQUIN_CAGE_H

#include "source/mannequin/skeleton.h"

typedef enum lmb_cage_material {
    SHELL,
    TRIM,
    ACCENT,
    MATERIAL_COUNT
} lmb_cage_material;

enum {
    CAGE_CAPACITY = 2048, /* vertices, and quads, before smoothing */
    LOOP_CAPACITY = 20
};

typedef struct lmb_cage_vertex {
    lmb_vec3 position;
    float weights[JOINT_COUNT];
} lmb_cage_vertex;

typedef struct lmb_cage_quad {
    int corners[4]; /* anticlockwise from outside */
    lmb_vec2 uvs[4];
    lmb_cage_material material;
} lmb_cage_quad;

/* The rectangle of the texture that a tube unrolls into, one row of quads after another. */
typedef struct lmb_cage_chart {
    float left, top, width, row_height;
} lmb_cage_chart;

typedef struct lmb_cage {
    int vertex_count, quad_count;
    lmb_cage_vertex *vertices;
    lmb_cage_quad *quads;

    lmb_side side;        /* on the right, all that is added is mirrored, in the texture too */
    lmb_cage_chart chart; /* `top` moves down as rows are added */
} lmb_cage;

/* Anticlockwise, seen from where the tube is heading. */
typedef struct lmb_cage_loop {
    int count;
    int vertices[LOOP_CAPACITY];
} lmb_cage_loop;

/* A vertex follows `joint`, and `other` by `share`. */
typedef struct lmb_cage_skin {
    int joint, other;
    float share;
} lmb_cage_skin;

bool lmb_cage_begin(lmb_arena *arena, lmb_cage *cage);

void lmb_cage_add_vertex(lmb_cage *cage, lmb_cage_loop *loop, lmb_vec3 position,
                         lmb_cage_skin skin);

/* Joins two loops with a row of quads, but for the columns whose bits are set in `gaps`. */
void lmb_cage_bridge(lmb_cage *cage, const lmb_cage_loop *from, const lmb_cage_loop *to,
                     lmb_cage_material material, unsigned gaps);

/* Close the start or the end of a tube. The loop has an even count. */
void lmb_cage_cap_start(lmb_cage *cage, const lmb_cage_loop *loop, lmb_cage_material material);
void lmb_cage_cap_end(lmb_cage *cage, const lmb_cage_loop *loop, lmb_cage_material material);

/* One step of Catmull and Clark's subdivision: four quads for each. */
bool lmb_cage_subdivide(lmb_arena *arena, const lmb_cage *cage, lmb_cage *smooth);

/* Adds the cage to a source, as a mesh with a part for each material and four weights at most. */
bool lmb_cage_add_mesh(lmb_arena *scratch, const lmb_cage *cage, lmb_source *source);

#endif
