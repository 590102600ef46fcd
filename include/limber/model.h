/* A model is a character that is ready to play: its skeleton, meshes, materials and clips.
 *
 * It never changes, so any number of threads and characters can share one. Every pointer that it
 * hands out lives as long as it does. An index out of range gives a struct of zeros, or NULL. */
#ifndef LIMBER_MODEL_H
#define LIMBER_MODEL_H

#include "limber/base.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lmb_model lmb_model;
typedef struct lmb_clip lmb_clip;

/* Reads a .limber file and checks all of it. Returns NULL on failure. */
LMB_API lmb_model *lmb_model_load(const char *path, const lmb_allocator *allocator,
                                  lmb_error *error);

/* The same from memory. The bytes are copied. */
LMB_API lmb_model *lmb_model_load_memory(const void *bytes, size_t size,
                                         const lmb_allocator *allocator, lmb_error *error);

/* The model as the bytes of a .limber file, for you to store. */
LMB_API const void *lmb_model_bytes(const lmb_model *model, size_t *size);

/* Frees a model. NULL is allowed. */
LMB_API void lmb_model_destroy(lmb_model *model);

typedef struct lmb_model_info {
    int joint_count;
    int bind_count; /* also the number of skinning matrices */
    int morph_count;
    int clip_count;
    int mesh_count;
    int part_count;
    int material_count;
    int texture_count;
    int vertex_count;
    int index_count; /* three for each triangle */
    bool has_tangents;
    lmb_box bounds;   /* of the rest pose: of the skin, or else of the joints */
    bool has_graph;   /* for lmb_graph_create() */
    bool has_springs; /* for lmb_springs_create(), as a model made from a VRM file has */
} lmb_model_info;

LMB_API lmb_model_info lmb_model_describe(const lmb_model *model);

/* ---- Skeleton ---- */

typedef enum lmb_joint_kind {
    LMB_JOINT_BONE,  /* part of the skeleton proper */
    LMB_JOINT_NODE,  /* a plain node of the file: a group, a socket, or what carries a rigid mesh */
    LMB_JOINT_HELPER /* added on import, to express what one transform could not */
} lmb_joint_kind;

/* Joints are in depth-first order: each is followed by all of its descendants. */
typedef struct lmb_joint {
    const char *name;
    int parent; /* a lower index, or -1 for a root */
    lmb_joint_kind kind;
    lmb_transform rest; /* relative to the parent, as the file saved it */
} lmb_joint;

LMB_API lmb_joint lmb_model_joint(const lmb_model *model, int index);

/* The first joint of that name, or -1. If none has it exactly, a prefix such as "mixamorig:" on
 * either side is ignored. */
LMB_API int lmb_model_find_joint(const lmb_model *model, const char *name);

/* What a skinning matrix is made from. Vertices are weighted to binds rather than to joints, so
 * that two skins can share a joint. */
typedef struct lmb_bind {
    int joint;
    lmb_matrix joint_from_mesh; /* the inverse bind matrix */
} lmb_bind;

LMB_API lmb_bind lmb_model_bind(const lmb_model *model, int index);

/* A morph target, also called a blend shape. */
typedef struct lmb_morph {
    const char *name;
    float rest_weight;
} lmb_morph;

LMB_API lmb_morph lmb_model_morph(const lmb_model *model, int index);

/* The first morph of that name, or -1. */
LMB_API int lmb_model_find_morph(const lmb_model *model, const char *name);

/* ---- Clips ---- */

typedef struct lmb_clip_info {
    const char *name;
    float seconds;
    float frame_rate; /* of the file that it came from, in frames per second */
    float max_error;  /* the furthest that cooking moved the skin, in metres */
    size_t size;      /* its share of the model, in bytes */
    lmb_box bounds;   /* holds the skin (or else the joints) at every frame */
} lmb_clip_info;

LMB_API const lmb_clip *lmb_model_clip(const lmb_model *model, int index);

/* The clip of that name, or NULL. Of several it is the last, so a clip file's beats the model's. */
LMB_API const lmb_clip *lmb_model_find_clip(const lmb_model *model, const char *name);

/* The same clip with left and right exchanged: in its joints, morphs, root motion, foot contacts
 * and events. Use it as you would the clip, for as long as that lives. Mirroring it again gives the
 * clip back.
 *
 * Returns NULL for a .limber file of version 1. `limber convert` brings such a file up to date. */
LMB_API const lmb_clip *lmb_clip_mirrored(const lmb_clip *clip);

LMB_API lmb_clip_info lmb_clip_describe(const lmb_clip *clip);

#ifdef __cplusplus
}
#endif
#endif
