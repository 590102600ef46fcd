/* Models for the tests of scenes and pictures. */
#ifndef LMB_TESTS_RENDER_SUBJECTS_H
#define LMB_TESTS_RENDER_SUBJECTS_H

#include "support/support.h"

#include "scene/scene.h"
#include "source/source.h"

/* A model with a pose, and a figure that shows them. */
typedef struct subject {
    lmb_model *model;
    lmb_pose *pose;
    lmb_matrix model_from_joint[128];
    lmb_figure figure;
} subject;

/* Cooks the source, releases it, and poses the model at rest. */
void subject_cook(subject *self, lmb_source *source);
void subject_release(subject *self);

/* Brings the figure up to date with the pose. */
void subject_update(subject *self);

/* Where the CPU puts the figure's vertices in the world. Free the result with lmb_release(). */
lmb_vec3 *figure_vertices(const lmb_figure *figure);

/* The mannequin under one more joint, a plain node, which is its last. */
lmb_source mannequin_placed(lmb_transform place);

/* Adds a square from -1 to 1 that faces +Z, on a joint of its own at `z`. Its material is new too,
 * and is white and rough. */
lmb_source_mesh *add_card(lmb_source *source, float z);

#endif
