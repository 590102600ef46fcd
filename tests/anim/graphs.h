/* A model with a graph, and a player that runs it. */
#ifndef LMB_TESTS_ANIM_GRAPHS_H
#define LMB_TESTS_ANIM_GRAPHS_H

#include "creature.h"

/* `json` may have single quotes for double ones. NULL on failure; mistakes after the first are
 * added to `more`, a line each, if that is not NULL. */
lmb_model *cook_graph(const lmb_model *model, const char *json, lmb_error *error, char more[1024]);

typedef struct graph_run {
    lmb_model *model;
    lmb_graph *graph;
    lmb_player *player;
    char heard[1024]; /* the names of the events of the last update, each followed by a space */
} graph_run;

void start_graph(graph_run *run, const lmb_model *model, const char *json);
void finish_graph(graph_run *run);

void set_parameter(const graph_run *run, const char *name, float value);
void raise_trigger(const graph_run *run, const char *name);

/* Updates, and returns the first layer's state. */
const char *state_after(graph_run *run, float seconds);

#endif
