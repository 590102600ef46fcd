/* One <triangles>, <polylist>, <polygons>, <tristrips> or <trifans> of a <mesh>.
 *
 * Each corner of each polygon has an index for each input. Skins and morphs refer to the mesh's
 * points, its <vertices>, each of which becomes as many vertices as it has different corners. */
#ifndef LMB_FORMATS_COLLADA_PRIMITIVE_H
#define LMB_FORMATS_COLLADA_PRIMITIVE_H

#include "formats/collada/arrays.h"
#include "formats/collada/materials.h"

typedef enum dae_semantic {
    DAE_POSITION,
    DAE_NORMAL,
    DAE_TEXCOORD,
    DAE_COLOR,
    DAE_SEMANTIC_COUNT
} dae_semantic;

enum {
    DAE_MOST_INPUTS = DAE_SEMANTIC_COUNT + 14
};

typedef struct dae_corners {
    const dae_element *element;
    int input_count; /* one of each semantic, and then further sets */
    bool loses_sets; /* for lack of room */
    dae_semantic semantics[DAE_MOST_INPUTS];
    dae_accessor inputs[DAE_MOST_INPUTS];
    int offsets[DAE_MOST_INPUTS]; /* of each input's index among a corner's */
    int stride;                   /* indices for each corner */
    int count;
    const int *indices; /* all in range, or else negative for an input other than the position */
    int polygon_count;
    const int *polygon_sizes; /* NULL for triangles; a strip or a fan counts as one polygon */
} dae_corners;

/* The first list of polygons at or after `element` in a <mesh>, or NULL. */
const dae_element *lmb_dae_next_primitive(dae_document *dae, const dae_element *element);

/* The positions of a <mesh>'s points. */
bool lmb_dae_read_points(dae_document *dae, const dae_element *mesh, dae_accessor *points);

bool lmb_dae_read_corners(dae_document *dae, const dae_element *primitive, int uv_set,
                          lmb_arena *arena, dae_corners *corners);

static inline int lmb_dae_corner_index(const dae_corners *corners, int corner, int input) {
    return corners->indices[corner * corners->stride + corners->offsets[input]];
}

/* Of unit length, or zero if there is none. */
lmb_vec3 lmb_dae_corner_normal(const dae_corners *corners, int corner);

/* Fills in a mesh's vertices, triangles and one part, and gives a corner of each vertex in `arena`.
 * Points at one place become one, unless `keeps_points`. */
bool lmb_dae_build_surface(dae_document *dae, const dae_corners *corners,
                           const dae_binding *binding, bool keeps_points, lmb_arena *arena,
                           lmb_source_mesh *mesh, const int **vertex_corners);

#endif
