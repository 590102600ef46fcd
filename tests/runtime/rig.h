/* Seeded random rigs, and the models that they cook to. */
#ifndef LMB_TESTS_RUNTIME_RIG_H
#define LMB_TESTS_RUNTIME_RIG_H

#include "base/isa.h"
#include "limber/limber.h"
#include "source/source.h"
#include "support/support.h"

typedef struct rig_desc {
    uint64_t seed;
    int joint_count;
    int vertex_count;    /* in each of two skinned meshes with their own binds, and a rigid one */
    int most_influences; /* 4 if 0 */
    int morph_count;
    bool is_stretched; /* uneven and negative scales */
    bool has_tangents;
    bool has_dual_quaternions;
} rig_desc;

/* With no clips. Each vertex's uv is its mesh and its index, to find it by after cooking. */
lmb_source make_rig(rig_desc desc);

typedef struct motion_desc {
    uint64_t seed;
    int key_count;
    float frame_rate; /* 0 gives each track uneven times of its own */
    lmb_interpolation interpolation;
    float liveliness; /* roughly, radians between keys */
} motion_desc;

/* Adds a clip of a second or so in which most things move. */
lmb_source_clip *add_motion(lmb_source *source, motion_desc desc);

/* A small rig with some of everything, and two clips: one in frames and one in keys. */
lmb_source make_full_rig(void);

/* Adds a track from arrays that the caller need not keep. */
void add_keys(lmb_source *source, lmb_source_clip *clip, int target, lmb_curve curve);

/* Repairs and cooks. */
lmb_model *cook_rig(lmb_source *source, float tolerance);

/* A copy of a model that runs on other kernels, as LIMBER_ISA would choose them. */
lmb_model *model_for_isa(const lmb_model *model, lmb_isa isa);

/* A model, with room for all that comes of posing it. */
typedef struct posed {
    const lmb_model *model;
    lmb_model_info info;
    lmb_pose *pose;
    lmb_matrix *joints, *skinning;
    lmb_vec3 *positions, *normals;
    lmb_vec4 *tangents;
    lmb_arena arena;
} posed;

posed posed_make(const lmb_model *model);
void posed_release(posed *state);

/* From the pose to the vertices. */
void posed_skin(const posed *state, lmb_skinning method);

#endif
