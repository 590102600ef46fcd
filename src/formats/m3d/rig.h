/* A source recast as M3D can hold it: one list of vertices in subsets, and one bind for each bone.
 */
#ifndef LMB_FORMATS_M3D_RIG_H
#define LMB_FORMATS_M3D_RIG_H

#include "formats/m3d/m3d.h"

typedef struct lmb_m3d_vertex {
    lmb_vec3 position, normal;
    lmb_vec4 tangent;
    lmb_vec2 uv;
    float weights[LMB_M3D_WEIGHTS];
    int bones[LMB_M3D_WEIGHTS];
} lmb_m3d_vertex;

typedef struct lmb_m3d_subset {
    int material;
    int first_vertex, vertex_count;
    int first_triangle, triangle_count;
} lmb_m3d_subset;

typedef struct lmb_m3d_bone {
    int joint;  /* the source's, or -1 for a bone that only follows its parent */
    int parent; /* a lower index; -1 for bone 0 alone */
    lmb_matrix offset;
} lmb_m3d_bone;

typedef struct lmb_m3d_rig {
    int vertex_count, triangle_count, subset_count, bone_count;
    lmb_m3d_vertex *vertices;
    uint32_t *indices;
    lmb_m3d_subset *subsets;
    lmb_m3d_bone *bones;
    int overweighted_count; /* vertices that had more weights than fit */
} lmb_m3d_rig;

/* A source that has neither a skin nor a clip gets no bones. Fails only for lack of memory. */
bool lmb_m3d_make_rig(const lmb_source *source, lmb_arena *arena, lmb_m3d_rig *rig);

#endif
