/* A clip's travel: how it carries the character over the ground. */
#ifndef LMB_SOURCE_EDIT_TRAVEL_H
#define LMB_SOURCE_EDIT_TRAVEL_H

#include "source/edit/tracks.h"

/* The joints that may carry travel, in any clip. Finding them looks at every clip, so an edit of
 * many clips does it once. */
typedef struct lmb_trunk {
    int joint_count; /* of the source, when it was found */
    const int *next; /* for each joint the one below it, or -1; and after those the first */
    int hips;        /* of a body, or -1 */
    const lmb_matrix *rest;
} lmb_trunk;

bool lmb_find_trunk(const lmb_source *source, lmb_arena *arena, lmb_trunk *trunk);

/* The edits that depend on a clip's travel. */
typedef bool lmb_travel_edit_fn(lmb_source *source, const lmb_trunk *trunk, lmb_source_clip *clip,
                                lmb_arena *scratch);

/* One joint's share of the travel. */
typedef struct lmb_journey {
    int joint;      /* or -1 if there is no such share */
    lmb_curve path; /* linear, level and in model space, from (0, 0, 0) */
} lmb_journey;

typedef struct lmb_travel {
    lmb_journey root; /* a joint on the ground, all of whose level movement is travel */
    lmb_journey hips; /* a joint in the body: what it adds to the root's, but for its sway */
    lmb_curve hips_with_sway;
    float sway; /* how far the hips may stray from their path */
} lmb_travel;

/* The result lives in `scratch`. */
bool lmb_find_travel(const lmb_source *source, const lmb_trunk *trunk, const lmb_source_clip *clip,
                     lmb_arena *scratch, lmb_travel *travel);

lmb_vec3 lmb_path_at(const lmb_curve *path, float seconds);

static inline lmb_vec3 lmb_journey_end(const lmb_journey *journey) {
    return ((const lmb_vec3 *)journey->path.values)[journey->path.key_count - 1];
}

/* For each joint, whether it makes a journey by a track of its own: the journey's joint, and those
 * outside its branch that keep up with it, such as feet that are moved by IK. NULL on failure. */
const bool *lmb_find_travellers(const lmb_source *source, const lmb_source_clip *clip,
                                const lmb_journey *journey, lmb_arena *scratch);

/* Moves a joint in model space by `path` times `share`, and its descendants with it. */
bool lmb_shift_joint(lmb_source *source, lmb_source_clip *clip, int joint, const lmb_curve *path,
                     float share);

/* The same for each of the joints that are marked. */
bool lmb_shift_joints(lmb_source *source, lmb_source_clip *clip, const bool *marks,
                      const lmb_curve *path, float share);

#endif
