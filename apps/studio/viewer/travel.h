/* Where a clip takes a figure over the ground, for a camera that follows it. */
#ifndef LMB_STUDIO_TRAVEL_H
#define LMB_STUDIO_TRAVEL_H

#include "viewer/document.h"

typedef struct viewer_travel {
    const viewer_document *document;
    lmb_pose *pose; /* these two are scratch space */
    lmb_matrix *model_from_joint;

    const lmb_clip *clip; /* may be NULL */
    bool travels;
    lmb_vec3 stay; /* where a clip that does not travel is played */
    lmb_vec3 home; /* the middle of the bones in the bind pose */
} viewer_travel;

bool viewer_travel_begin(viewer_travel *travel, const viewer_document *document, lmb_error *error);

/* One of zeros is allowed. */
void viewer_travel_end(viewer_travel *travel);

void viewer_travel_set_clip(viewer_travel *travel, const lmb_clip *clip);

/* The level way from home to the figure, without the sway of its steps. It is zero throughout a
 * clip that stays near home, so that the camera does not stir. */
lmb_vec3 viewer_travel_offset(const viewer_travel *travel, float seconds);

/* The room that the clip takes, less that offset if the camera follows. */
lmb_box viewer_travel_bounds(const viewer_travel *travel, bool follows);

#endif
