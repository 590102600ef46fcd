/* What the renderer keeps of a model from one frame to the next, on the GPU and off it. */
#ifndef LMB_RENDER_RESIDENT_H
#define LMB_RENDER_RESIDENT_H

#include "limber/crowd.h"
#include "limber/gpu.h"
#include "render/objects.h"
#include "scene/bone_tree.h"

enum {
    LMB_LOD_COUNT = 8
};

typedef struct lmb_geometry {
    GLuint vertices; /* of lmb_gpu_vertex */
    GLuint indices;  /* of uint32_t */
} lmb_geometry;

/* A material with its textures, each of which may be 0. */
typedef struct lmb_surface {
    lmb_material material;
    GLuint color, normal, emission, metal_rough, occlusion;
    bool is_heat_map; /* of the red of its vertices */
} lmb_surface;

typedef struct lmb_resident_part {
    lmb_part range;
    lmb_vec3 center; /* in mesh space */
    int bind;        /* one that moves it: enough to sort it, and to see it turn inside out */
    bool rests_mirrored;
} lmb_resident_part;

/* A level of detail: the whole model with fewer triangles. */
typedef struct lmb_lod {
    lmb_geometry geometry;
    lmb_part *parts; /* as many as the model has */
    float error;     /* how far the surface may have moved, in metres */
} lmb_lod;

typedef struct lmb_resident {
    struct lmb_resident *next;
    const lmb_model *model;
    lmb_model_info info;
    lmb_arena arena;
    lmb_objects objects;
    lmb_bone_tree bone_tree;

    /* A model with no mesh has none of the rest. */
    lmb_gpu_mesh *mesh;
    lmb_geometry geometry;
    GLuint influences;
    lmb_surface *surfaces; /* for each material */
    lmb_resident_part *parts;
    lmb_matrix *rest_matrices; /* for skinning */
    lmb_box *bind_bounds;      /* of the vertices that each bind moves, in mesh space */
    bool *joint_has_skin;

    /* Made for the first crowd. */
    const lmb_bake *bake;
    GLuint baked_texture;
    lmb_lod *lods; /* LMB_LOD_COUNT of them, finest first */
} lmb_resident;

/* Finds a model in the list, or uploads it and adds it. Returns NULL on failure. */
lmb_resident *lmb_resident_of(lmb_resident **list, const lmb_model *model, lmb_error *error);

/* Removes a model from the list, if it is there. */
void lmb_resident_forget(lmb_resident **list, const lmb_model *model);

/* Writes `bind_bounds` as it would be for other vertices, such as morphed ones. */
void lmb_resident_bound_binds(const lmb_resident *resident, const lmb_gpu_vertex *vertices,
                              lmb_box *bind_bounds);

#endif
