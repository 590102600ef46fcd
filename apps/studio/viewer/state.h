/* What is playing and how it is seen. It knows nothing of widgets. */
#ifndef LMB_STUDIO_STATE_H
#define LMB_STUDIO_STATE_H

#include "common/orbit.h"
#include "limber/player.h"
#include "scene/crowd_preview.h"
#include "viewer/graph_run.h"
#include "viewer/travel.h"

/* The user's choices, which outlast a document. Those with a function below are changed by it. */
typedef struct viewer_settings {
    bool loops, follows, shows_bind_pose;
    float speed, fade_seconds;
    float frame_rate; /* of steps and films; 0 for each clip's own */
    unsigned show;
    lmb_skinning skinning;
} viewer_settings;

#define VIEWER_DEFAULTS                                                                            \
    ((viewer_settings){                                                                            \
        .loops = true, .follows = true, .speed = 1, .fade_seconds = 0.25F, .show = LMB_SHOW_MESH})

/* Make one as zeros but for its settings. */
typedef struct viewer_state {
    viewer_settings settings;
    viewer_document *document;
    int clip;  /* out of range if the model has none */
    int joint; /* that is picked, or -1 */
    bool is_playing;
    studio_orbit orbit;  /* before `offset` */
    studio_orbit framed; /* as viewer_frame() last left it */
    bool was_bind_pose;  /* at the last viewer_advance() */

    lmb_player *player;          /* of clips */
    viewer_graph_run *graph_run; /* NULL if the document has no graph */
    bool plays_graph;            /* instead of the clip */
    lmb_matrix *model_from_joint;
    float *held_morphs; /* not a number, for one that is left to the clips */
    viewer_travel travel;
    lmb_vec3 offset, offset_before_fade; /* of the figure, for the camera and the light */

    int crowd_size;
    lmb_crowd_preview *crowd_preview; /* NULL for a figure alone */
    lmb_figure figure;                /* these two are what a scene points to */
    lmb_crowd crowd;
} viewer_state;

/* Shares the document, and starts playing. If its first file is that of the last document, the
 * camera, the joint and the morphs stay; and unless files were added, so do the clip and the time.
 * A graph plays at first, and carries on from the last.
 * On failure nothing has changed. */
bool viewer_state_open(viewer_state *self, viewer_document *document, lmb_error *error);
void viewer_state_close(viewer_state *self);

/* ---- The rest need a document. A change shows after the next viewer_advance(). ---- */

/* A paused copy that shows the same picture, for another thread. It needs closing either way. */
bool viewer_state_copy(viewer_state *copy, const viewer_state *self, lmb_error *error);

lmb_clip_info viewer_clip(const viewer_state *self);
const char *viewer_subject(const viewer_state *self); /* the clip's name, "Graph", or NULL */
lmb_pose *viewer_pose(const viewer_state *self);
float viewer_seconds(const viewer_state *self);
float viewer_frame_rate(const viewer_state *self);

/* The frames of a film of the whole clip, at the chosen speed. A loop does not repeat its start. */
int viewer_film_frame_count(const viewer_state *self);

/* Whether the passing of time changes the picture. */
bool viewer_is_moving(const viewer_state *self);

/* These six leave the bind pose. A graph starts again when rewound, and steps only forwards. */
void viewer_play_graph(viewer_state *self); /* which the document has; not with a crowd */
void viewer_rewind(viewer_state *self);     /* and pauses */
void viewer_fade_to(viewer_state *self, int clip);
void viewer_toggle_playing(viewer_state *self);
void viewer_scrub(viewer_state *self, float seconds); /* and pauses */
void viewer_step(viewer_state *self, int frames);     /* pauses on a whole frame */

void viewer_set_loops(viewer_state *self, bool loops);
void viewer_set_follows(viewer_state *self, bool follows);

/* Not a number gives the morph back to the clips. */
void viewer_hold_morph(viewer_state *self, int morph, float weight);

/* More than one needs the document's bake. It frames the result. */
bool viewer_set_crowd(viewer_state *self, int size, lmb_error *error);

/* Moves time on, and makes the pose. */
void viewer_advance(viewer_state *self, float seconds);

/* Brings the whole of the clip's motion into the picture, or the whole crowd. */
void viewer_frame(viewer_state *self);

/* Relative to the nearest joint above it that is not a helper. */
lmb_transform viewer_joint_transform(const viewer_state *self, int joint);

/* Picks the joint under a pixel, or none. */
void viewer_pick(viewer_state *self, const studio_lens *lens, lmb_vec2 pixel);

/* It holds until the state changes. `aspect` is the picture's width over its height. */
lmb_scene viewer_scene(viewer_state *self, float aspect);

#endif
