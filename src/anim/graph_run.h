/* What a graph adds to an update: damped parameters, waiting triggers, layers' weights, and
 * modifiers. The rest is the clock's. */
#ifndef LMB_ANIM_GRAPH_RUN_H
#define LMB_ANIM_GRAPH_RUN_H

#include "anim/clock.h"
#include "anim/graph.h"

/* A graph's player keeps its numbers in one array, which starts at the clock's parameters: those as
 * set, those damped, how fast each of these is changing, and the seconds that each trigger has
 * left to wait. */
static inline size_t lmb_graph_number_count(const lmb_graph *graph) {
    return 3 * (size_t)graph->parameter_count + graph->data.header.counts.triggers;
}

static inline float *lmb_damping_rates(const lmb_clock *clock) {
    return clock->parameters + 2 * clock->parameter_count;
}

static inline float *lmb_trigger_waits(const lmb_clock *clock) {
    return clock->parameters + 3 * clock->parameter_count;
}

/* Gives the parameters and the layers' weights their first values. */
void lmb_graph_start(const lmb_graph *graph, lmb_clock *clock);

void lmb_graph_advance(const lmb_graph *graph, lmb_clock *clock, float seconds);

typedef struct lmb_graph_subject {
    const lmb_clock *clock;
    lmb_pose *pose;
} lmb_graph_subject;

/* Applies the modifiers to up to LMB_ROW_LANES characters of one model. */
void lmb_graph_modify(const lmb_graph *graph, const lmb_graph_subject *subjects, int count);

#endif
