/* A model's body: which joints are the hips, the hands and the feet, which way it faces, and when
 * its feet are on the ground.
 *
 * All of it is worked out on import and stored in the model. A .limber file of version 1 has none
 * of it. `limber convert` brings such a file up to date. */
#ifndef LIMBER_BODY_H
#define LIMBER_BODY_H

#include "limber/model.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef enum lmb_body_kind {
    LMB_BODY_NONE, /* a machine, a prop, or a skeleton that was not understood */
    LMB_BODY_HUMANOID,
    LMB_BODY_ANIMAL
} lmb_body_kind;

typedef struct lmb_body_info {
    lmb_body_kind kind;
    lmb_vec3 up, front; /* at rest, in model space and of unit length */
    float leg_length;   /* from the hip to the ankle; 0 with no legs */
    int foot_count;
} lmb_body_info;

LMB_API lmb_body_info lmb_model_body(const lmb_model *model);

/* The joint that has a role such as "hips", "head" or "left_hand", or -1. docs/retargeting.md lists
 * the roles. An animal has only "hips" and "head". */
LMB_API int lmb_model_find_role(const lmb_model *model, const char *role);

/* A foot's joints. Feet go in pairs, left then right, from the front of the body to the back. */
typedef struct lmb_foot {
    int ankle;
    int toes; /* or -1 */
} lmb_foot;

/* Both joints are -1 for an index out of range. */
LMB_API lmb_foot lmb_model_foot(const lmb_model *model, int index);

/* A span of a clip in which a foot is planted on level ground. A contact that crosses a loop's seam
 * is listed as two: one ends with the clip, and the other starts at 0. */
typedef struct lmb_contact {
    int foot;
    float from_seconds, to_seconds;
} lmb_contact;

/* A clip's contacts, foot by foot and then in order of time. */
LMB_API const lmb_contact *lmb_clip_contacts(const lmb_clip *clip, int *count);

/* Whether the foot is planted at that time of the clip. */
LMB_API bool lmb_clip_is_planted(const lmb_clip *clip, int foot, float seconds);

#ifdef __cplusplus
}
#endif
#endif
