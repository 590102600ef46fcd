/* How springs are stored, in a model and in a graph. The numbers are those of limber/springs.h. */
#ifndef LMB_MODEL_SPRING_LAYOUT_H
#define LMB_MODEL_SPRING_LAYOUT_H

#include "limber/springs.h"

enum {
    LMB_MAX_SPRINGS = 16384
};

#define LMB_HIGHEST_SPRING_FREQUENCY 30.0F /* that the steps keep stable, with room to spare */
#define LMB_MAX_SPRING_NUMBER 1e4F

/* One joint that swings. A *chain* is a run of records in which each tail is the next joint. It has
 * the centre and the colliders of its first. */
typedef struct lmb_spring_record {
    int32_t joint;
    int32_t tail;         /* what it points at: a joint below it, or at the tip, the joint itself */
    lmb_vec3 tail_offset; /* in the tail's space */
    int32_t centre;       /* a joint whose own motion does not swing the chain, or -1 */
    uint32_t follows_parent; /* it is drawn into line with the joint above as that swings */
    float frequency, damping, drag, radius;
    lmb_vec3 gravity;
    uint32_t colliders[LMB_MAX_COLLIDERS / 32]; /* a bit for each that it meets */
} lmb_spring_record;

typedef struct lmb_collider_record {
    int32_t joint;
    lmb_vec3 from, to; /* in the joint's space */
    float radius;      /* in model space */
} lmb_collider_record;

typedef struct lmb_spring_records {
    const lmb_spring_record *springs;
    const lmb_collider_record *colliders;
    int spring_count, collider_count;
} lmb_spring_records;

#endif
