/* Spring chains make hair, tails and capes trail and swing.
 *
 * An lmb_springs never changes, so any number of threads and characters can share one. */
#ifndef LIMBER_SPRINGS_H
#define LIMBER_SPRINGS_H

#include "limber/ground.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lmb_springs lmb_springs;

/* A joint, its first child, and so on to the end. Each but the last is rotated. */
typedef struct lmb_spring_chain {
    const char *joint_name;
    float frequency;  /* swings per second about the animated pose; the default is 2 */
    float damping;    /* the damping ratio: at 1 it never overshoots; the default is 0.3 */
    float drag;       /* of the air: its speed decays about as exp(-drag * seconds) */
    float radius;     /* how far it keeps from the colliders */
    lmb_vec3 gravity; /* or wind; in the world, in metres per second squared */
} lmb_spring_chain;

/* A capsule that follows a joint, or with both ends the same, a sphere. The ends are in model
 * space, with the model at rest. */
typedef struct lmb_collider {
    const char *joint_name;
    lmb_vec3 from, to;
    float radius;
} lmb_collider;

#define LMB_MAX_SPRING_JOINTS 64 /* in one chain */
#define LMB_MAX_COLLIDERS 64

typedef struct lmb_springs_desc {
    const lmb_spring_chain *chains; /* in any order; no two may share a joint */
    int chain_count;
    const lmb_collider *colliders;
    int collider_count;
    lmb_allocator allocator;
} lmb_springs_desc;

/* The arrays are copied. The model must outlive the result. Returns NULL on failure.
 *
 * If `desc` is NULL or lists nothing, you get the springs that are stored in the model. See
 * `has_springs` in lmb_model_info. */
LMB_API lmb_springs *lmb_springs_create(const lmb_model *model, const lmb_springs_desc *desc,
                                        lmb_error *error);

/* Frees springs. NULL is allowed. */
LMB_API void lmb_springs_destroy(lmb_springs *springs);

/* How many floats one character's state takes. */
LMB_API int lmb_springs_state_floats(const lmb_springs *springs);

/* Moves the chains on by `seconds`, and rotates the pose's joints to match. `place` is where the
 * model stands in the world. It allocates nothing.
 *
 * The state is yours. Start it as zeros, copy it for a roll-back, and clear it again when the
 * character is teleported.
 *
 * Returns false for a pose of another skeleton, or a number that is not finite. */
LMB_API bool lmb_springs_apply(const lmb_springs *springs, lmb_pose *pose, lmb_movement place,
                               float *state, float seconds);

#ifdef __cplusplus
}
#endif
#endif
