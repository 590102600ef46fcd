/* The exact pose of a repaired source, straight from its curves. Slow and plain: for edits,
 * writers and tests. */
#ifndef LMB_SOURCE_EVALUATE_H
#define LMB_SOURCE_EVALUATE_H

#include "base/maths.h"
#include "source/source.h"

/* Writes each joint's transform relative to its parent, and each morph's weight (either array may
 * be NULL). A NULL clip gives the rest pose. */
void lmb_source_sample(const lmb_source *source, const lmb_source_clip *clip, float seconds,
                       lmb_transform *locals, float *morph_weights);

void lmb_source_joint_matrices(const lmb_source *source, const lmb_transform *locals,
                               lmb_matrix *model_from_joint);

/* model_from_joint at rest for each joint, or NULL. */
lmb_matrix *lmb_rest_matrices(const lmb_source *source, lmb_arena *arena);

/* The floats of a transform that a channel drives; not for morph weights. */
float *lmb_transform_channel(lmb_transform *transform, lmb_channel channel);

/* One key. `value` is not copied. */
static inline lmb_curve lmb_constant_curve(lmb_channel channel, const float *value) {
    static const float start = 0;
    return (lmb_curve){channel, LMB_INTERPOLATION_LINEAR, 1, &start, value};
}

/* Sets the part of a transform that a curve drives to its value at a time. */
void lmb_apply_curve(const lmb_curve *curve, float seconds, lmb_transform *transform);

/* A vertex's influences, as the mesh numbers its binds. Returns how many. A rigid mesh counts as
 * having one bind, to its joint. */
static inline int lmb_vertex_influences(const lmb_source_mesh *mesh, int vertex,
                                        const lmb_influence **influences) {
    static const lmb_influence rigid = {0, 1};
    if (mesh->bind_count == 0) {
        *influences = &rigid;
        return 1;
    }
    *influences = &mesh->influences[mesh->influence_starts[vertex]];
    return (int)(mesh->influence_starts[vertex + 1] - mesh->influence_starts[vertex]);
}

static inline lmb_bind lmb_mesh_bind(const lmb_source_mesh *mesh, int bind) {
    return mesh->bind_count > 0 ? mesh->binds[bind] : (lmb_bind){mesh->joint, LMB_MATRIX_IDENTITY};
}

/* The linear blend of the matrices that move a vertex. */
lmb_matrix lmb_source_vertex_matrix(const lmb_source_mesh *mesh, int vertex,
                                    const lmb_matrix *model_from_joint);

/* Whether a curve ever leaves its first value: by more than rounding does, however small the value
 * is; and by more than the noise of exporters, which is a millionth. */
bool lmb_curve_moves(const lmb_curve *curve);
bool lmb_curve_changes(const lmb_curve *curve);

/* For each joint, whether a curve of some clip changes it. NULL if memory ran out. */
const bool *lmb_find_animated_joints(const lmb_source *source, lmb_arena *arena);

#endif
