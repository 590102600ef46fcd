/* The exact pose of a repaired source, straight from its curves. Slow and plain: for edits,
 * writers and tests. */
#ifndef LMB_SOURCE_EVALUATE_H
#define LMB_SOURCE_EVALUATE_H

#include "source/source.h"

/* Writes each joint's transform relative to its parent, and each morph's weight (either array may
 * be NULL). A NULL clip gives the rest pose. */
void lmb_source_sample(const lmb_source *source, const lmb_source_clip *clip, float seconds,
                       lmb_transform *locals, float *morph_weights);

void lmb_source_joint_matrices(const lmb_source *source, const lmb_transform *locals,
                               lmb_matrix *model_from_joint);

/* The floats of a transform that a channel drives; not for morph weights. */
float *lmb_transform_channel(lmb_transform *transform, lmb_channel channel);

/* The linear blend of the matrices that move a vertex. */
lmb_matrix lmb_source_vertex_matrix(const lmb_source_mesh *mesh, int vertex,
                                    const lmb_matrix *model_from_joint);

/* Whether not all of a curve's keys are the same. */
bool lmb_curve_changes(const lmb_curve *curve);

#endif
