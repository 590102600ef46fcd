/* Where a clip takes the feet, for base/contacts.h to judge. */
#ifndef LMB_ANIM_FOOT_PATHS_H
#define LMB_ANIM_FOOT_PATHS_H

#include "anim/pose.h"
#include "base/contacts.h"

typedef struct lmb_foot_tracer {
    const lmb_foot_record *feet;
    int foot_count;
    lmb_quat model_from_stage;
    float leg_length;
    lmb_pose *pose;       /* scratch, like the next */
    lmb_matrix *matrices; /* for each joint */
} lmb_foot_tracer;

/* Samples a clip, which has some length, evenly from end to end. Each foot is two points on the
 * stage: its ankle, and its toes or the ankle again. `points` has room for them all. */
lmb_foot_paths lmb_trace_feet(const lmb_foot_tracer *tracer, const lmb_clip *clip, int sample_count,
                              lmb_vec3 *points);

#endif
