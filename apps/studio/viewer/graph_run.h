/* A document's graph while it plays, with the user as its game. It knows nothing of widgets. */
#ifndef LMB_STUDIO_GRAPH_RUN_H
#define LMB_STUDIO_GRAPH_RUN_H

#include "viewer/document.h"

enum {
    VIEWER_RECENT_EVENTS = 3
};

typedef struct viewer_graph_run {
    const lmb_graph *graph;
    lmb_player *player;
    GBytes *first_state; /* the player's */
    int parameter_count;
    float *parameters; /* as the user set them, before any damping */

    double seconds;
    lmb_movement place;                      /* where root motion has taken the figure */
    lmb_vec3 followed;                       /* that, without the rise and fall of a jump */
    int recent_events[VIEWER_RECENT_EVENTS]; /* the latest first; -1 for none */
} viewer_graph_run;

/* The document has a graph, and must outlive the run. Returns NULL on failure. */
viewer_graph_run *viewer_graph_run_new(const viewer_document *document, lmb_error *error);

/* NULL is allowed. */
void viewer_graph_run_free(viewer_graph_run *run);

/* Carries on from another, matching parameters and states by name. A parameter that was left at its
 * default takes the new one. */
void viewer_graph_run_take_over(viewer_graph_run *run, const viewer_graph_run *other);

/* Back to the first states and the first place. The parameters stay. */
void viewer_graph_run_restart(viewer_graph_run *run);

void viewer_graph_run_set(viewer_graph_run *run, int parameter, float value);
void viewer_graph_run_advance(viewer_graph_run *run, float seconds);

/* Each joint's place in the world. */
void viewer_graph_run_joints(const viewer_graph_run *run, int joint_count, lmb_matrix *matrices);

#endif
