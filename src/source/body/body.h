/* What a source's skeleton is: a humanoid, an animal or neither. This is the one place that works
 * it out. Retargeting reads it, and the cook stores it in the model for everything else. */
#ifndef LMB_SOURCE_BODY_BODY_H
#define LMB_SOURCE_BODY_BODY_H

#include "source/body/animal.h"
#include "source/body/draft_roles.h"

/* What the user has said. */
typedef struct lmb_body_hints {
    lmb_roles roles;                /* undecided where nothing was said */
    lmb_body_kind kind;             /* LMB_BODY_NONE to find out */
    const lmb_placement *reference; /* a neutral pose, or NULL */
} lmb_body_hints;

static inline lmb_body_hints lmb_no_body_hints(void) {
    return (lmb_body_hints){.roles = lmb_undecided_roles()};
}

/* What the standard pose was worked out from, from the best to the worst. */
typedef enum lmb_neutral_evidence {
    LMB_NEUTRAL_GIVEN,  /* the user gave one */
    LMB_NEUTRAL_POSE,   /* the file has one */
    LMB_NEUTRAL_MOTION, /* it is estimated from frames in which the figure stands */
    LMB_NEUTRAL_BONES   /* from the skeleton alone, since the figure never stands */
} lmb_neutral_evidence;

/* model/body_layout.h explains the stage, the standard pose and frames. */
typedef struct lmb_body {
    lmb_topology topology;
    lmb_body_record record;
    lmb_quat *frames; /* for each joint */
    int foot_count;
    lmb_foot_record feet[LMB_MAX_FEET];

    const lmb_placement *reference; /* the pose that it was measured in */
    lmb_neutral_evidence evidence;
    bool is_floor_guessed; /* since it never stands on one */
    lmb_animal *animal;    /* if it is one */
    lmb_error refusal;     /* why it is no humanoid */
} lmb_body;

/* `source` is repaired. Fails only for lack of memory. The body lives in `arena`. */
bool lmb_find_body(lmb_arena *arena, const lmb_source *source, const lmb_body_hints *hints,
                   lmb_body *body);

/* The same with no measuring, which is quick: it finds only the kind, the roles and the chains. */
bool lmb_identify_body(lmb_arena *arena, const lmb_source *source, const lmb_body_hints *hints,
                       lmb_body *body);

/* The rest of lmb_find_body(). */
bool lmb_measure_body(lmb_arena *arena, const lmb_body_hints *hints, lmb_body *body);

/* Gives each joint that has no role the frame in which it lies as its parent does in the reference
 * pose. Measuring does this; it is for when a role's frame has been changed since. */
void lmb_inherit_frames(lmb_body *body);

/* Makes a source declare what has been found, so that it is found again with no hints. */
void lmb_declare_body(lmb_source *source, const lmb_body_record *record, const lmb_quat *frames);

static inline lmb_body_kind lmb_kind_of(const lmb_body *body) {
    return (lmb_body_kind)body->record.kind;
}

#endif
