/* The arm of docs/how-it-works.md, and the steps from one of its clips to its skin. */
#ifndef EXAMPLE_LESSON_ARM_H
#define EXAMPLE_LESSON_ARM_H

#include <limber/limber.h>

/* The hand only marks the end of the forearm, so it has no bind. */
enum {
    SHOULDER,
    ELBOW,
    HAND,
    ARM_JOINTS,
    ARM_BINDS = HAND
};

typedef struct arm {
    lmb_model *model;
    lmb_pose *pose;
    lmb_pose *other; /* a second one, to blend with */
    lmb_matrix model_from_joint[ARM_JOINTS];
    lmb_matrix model_from_mesh[ARM_BINDS]; /* the skinning matrices */
} arm;

/* Opens arm.glb, at rest. On failure it prints why, and there is nothing to close. */
bool arm_open(arm *it, const char *path);
void arm_close(arm *it);

/* Makes both kinds of matrices from the pose. */
void arm_update(arm *it);

/* Sets the pose from a clip, and updates. */
void arm_play(arm *it, const char *clip, float seconds);

/* Sets the pose part of the way from the end of one clip to the end of another, and updates.
 * `joint` and all below it take part, or the whole arm if that is NULL. */
void arm_blend(arm *it, const char *from, const char *to, float weight, const char *joint);

/* Where a joint is, in model space. */
lmb_vec3 arm_joint(const arm *it, int joint);

/* The vertex that the artist put nearest to (x, y, 0). Cooking changes the order of vertices. */
int arm_find_vertex(const arm *it, float x, float y);

/* Where a vertex is once it is morphed and skinned. */
lmb_vec3 arm_skin(const arm *it, int vertex, lmb_skinning method);

/* A point moved by a matrix. */
lmb_vec3 moved_by(const lmb_matrix *matrix, lmb_vec3 point);

#endif
