/* Clips that show another clip: mirrored, or bound by name to another skeleton. */
#ifndef LMB_ANIM_CLIP_VIEW_H
#define LMB_ANIM_CLIP_VIEW_H

#include "anim/retarget_program.h"

/* Where a joint of one skeleton takes its transform from in another. */
typedef struct lmb_joint_link {
    int from;   /* its namesake, or -1 */
    int anchor; /* the namesake of its nearest ancestor that has one, or -1 */
    /* Unless the two have the same parent, it undoes the joints between itself and that ancestor,
     * at rest. */
    bool has_same_parent;
    lmb_matrix parent_from_anchor;
} lmb_joint_link;

typedef struct lmb_links {
    const lmb_skeleton *to, *from;
    const lmb_joint_link *joints; /* for each of `to` */
    const int *morphs;            /* likewise: its namesake, or -1 */
} lmb_links;

/* A linked joint's transform, given the rows of the other skeleton. */
lmb_transform lmb_follow_link(const lmb_links *links, int joint, const lmb_row *from);

/* Each is the function of sample.h or sample_joint.h for a view, given that function for the clip
 * that it shows. */
typedef void lmb_sample_rows_fn(const lmb_clip *clip, lmb_isa isa, float seconds, lmb_row *rows);
typedef unsigned lmb_animated_lanes_fn(const lmb_clip *clip, int row, unsigned lanes);

void lmb_view_rows(const lmb_clip *clip, lmb_sample_rows_fn *sample, lmb_isa isa, float seconds,
                   lmb_row *rows);
void lmb_view_joint(const lmb_clip *clip, lmb_sample_joint_fn *sample, int joint, unsigned channels,
                    float seconds, lmb_transform *transform);
unsigned lmb_view_animated_lanes(const lmb_clip *clip, lmb_animated_lanes_fn *animated, int row,
                                 unsigned lanes);

#endif
