/* From joint matrices to skinning matrices, and on to vertices in your own buffer.
 *
 * Only lmb_skin_clip_bounds() allocates. Any other call that returns false has written nothing. */
#ifndef LIMBER_SKIN_H
#define LIMBER_SKIN_H

#include "limber/model.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Multiplies lmb_pose_joint_matrices() by the inverse binds. It writes bind_count skinning
 * matrices, for lmb_skin() or a shader. Returns false if given NULL. */
LMB_API bool lmb_skin_matrices(const lmb_model *model, const lmb_matrix *model_from_joint,
                               lmb_matrix *model_from_mesh);

/* A box for culling, from lmb_pose_joint_matrices(). It holds the linearly skinned vertices, with
 * any morph weights from 0 to 1, or else the joints. NULL gives an empty box. */
LMB_API lmb_box lmb_skin_bounds(const lmb_model *model, const lmb_matrix *model_from_joint);

/* Writes a tight box for each of the model's clips. It skins every clip, so call it at load.
 *
 * lmb_clip_describe() gives a box for free. That one also holds the morphs that you set by hand,
 * but can be much larger. It is what this call writes too, if the model has no mesh or if skinning
 * it would take many seconds. */
LMB_API bool lmb_skin_clip_bounds(const lmb_model *model, lmb_box *bounds,
                                  const lmb_allocator *allocator, lmb_error *error);

typedef enum lmb_skinning {
    LMB_SKINNING_AS_SAVED, /* what the artist chose, vertex by vertex */
    LMB_SKINNING_LINEAR,
    LMB_SKINNING_DUAL_QUATERNION /* keeps the volume of twisted limbs */
} lmb_skinning;

typedef struct lmb_skin_desc {
    const lmb_matrix *matrices; /* from lmb_skin_matrices(); NULL gives mesh space, unskinned */
    const float *morph_weights; /* from lmb_pose_morph_weights(); NULL applies no morphs */
    lmb_skinning method;

    /* Turns normals and tangents by the blended matrix alone, as most engines do. They come out
     * nearly but not quite of unit length, and wrong under uneven or negative scale. */
    bool quick_normals;

    /* Where `first_vertex` goes. Leave NULL what you do not need. */
    float *positions; /* x, y, z */
    float *normals;   /* x, y, z, of unit length */
    float *tangents;  /* x, y, z, and the bitangent's sign; zeros if the model has no tangents */
    size_t stride;    /* bytes from one vertex to the next; 0 for separate, packed arrays */

    int first_vertex;
    int vertex_count; /* 0 for all from first_vertex on */
} lmb_skin_desc;

/* Morphs, then skins, writing only the attributes asked for. Returns false for NULL, a range
 * outside the model, or a stride that is not a multiple of 4. */
LMB_API bool lmb_skin(const lmb_model *model, const lmb_skin_desc *desc);

/* A skinning matrix as a stretch, followed by a rigid motion as a unit dual quaternion. */
typedef struct lmb_dual_quat {
    lmb_quat real, dual;
    lmb_matrix stretch; /* scale and shear; its column 3 is zero */
} lmb_dual_quat;

/* Converts skinning matrices for a dual-quaternion shader. lmb_skin() does this for itself. */
LMB_API void lmb_skin_dual_quats(const lmb_matrix *matrices, int count, lmb_dual_quat *dual_quats);

#ifdef __cplusplus
}
#endif
#endif
