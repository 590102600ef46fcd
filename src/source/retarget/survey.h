/* What retargeting needs to know of a skeleton, worked out once. */
#ifndef LMB_SOURCE_RETARGET_SURVEY_H
#define LMB_SOURCE_RETARGET_SURVEY_H

#include "base/maths.h"
#include "source/source.h"

/* The hierarchy here leaves out helpers, and plain nodes that do not act as bones. */
typedef struct lmb_survey_joint {
    bool is_left_out;
    int parent, first_child, next_sibling; /* or -1 */
    int end;                               /* its descendants are the joints up to this one */
    int main_child;                        /* the child on the longest way down, or -1 */
    float reach;                           /* the length of that way */
    float skin_weight;                     /* summed over all vertices */
    lmb_vec3 position;                     /* at rest, in model space */
} lmb_survey_joint;

typedef struct lmb_survey {
    const lmb_source *source;
    lmb_survey_joint *joints;
    lmb_matrix *rest; /* model from joint, like `bound` */

    /* The pose that the skins were bound in, put where the topmost joint of a skin rests. NULL if
     * there are no skins. */
    lmb_matrix *bound;
    lmb_matrix model_from_mesh; /* in that pose, for the skin with the most joints */
} lmb_survey;

/* `source` is repaired. */
bool lmb_survey_skeleton(lmb_arena *arena, const lmb_source *source, lmb_survey *survey);

/* Whether `joint` is a descendant of `ancestor`. False if either is negative. */
static inline bool lmb_is_below(const lmb_survey *survey, int joint, int ancestor) {
    return ancestor >= 0 && joint > ancestor && joint < survey->joints[ancestor].end;
}

/* The lowest joint that is, or is above, both; or -1. */
int lmb_common_ancestor(const lmb_survey *survey, int a, int b);

static inline float lmb_rest_distance(const lmb_survey *survey, int a, int b) {
    return lmb_vec3_distance(survey->joints[a].position, survey->joints[b].position);
}

#endif
