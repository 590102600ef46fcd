/* Sampling and skinning the textbook way, in double precision, from the source's own keys. It
 * shares no arithmetic with the library. */
#ifndef LMB_TESTS_RUNTIME_REFERENCE_H
#define LMB_TESTS_RUNTIME_REFERENCE_H

#include "limber/skin.h"
#include "source/source.h"

typedef struct exact_matrix {
    double m[3][4];
} exact_matrix;

typedef struct exact_joint {
    double channels[3][4]; /* by lmb_channel */
    exact_matrix model_from_joint;
} exact_joint;

typedef struct exact_pose {
    const lmb_source *source;
    exact_joint *joints;
    double *morph_weights;
} exact_pose;

/* A NULL clip gives the rest pose. */
exact_pose exact_sample(const lmb_source *source, const lmb_source_clip *clip, float seconds);
void exact_release(exact_pose *pose);

/* Rotations along the chord, the shorter way. */
void exact_blend(exact_pose *pose, const exact_pose *other, double weight);

typedef struct exact_vertex {
    lmb_vec3 position, normal, tangent;
    lmb_vec3 quick_normal;
    float sign;
    float determinant; /* near zero, the normal has no clear direction */
} exact_vertex;

/* `where` is the vertex's uv in a rig from make_rig(). */
exact_vertex exact_skin(const exact_pose *pose, lmb_vec2 where, lmb_skinning method);

#endif
