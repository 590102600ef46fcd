/* A list of timed inputs for a graph, as --inputs gives it: what a game would set, and when. */
#ifndef LMB_CLI_INPUTS_H
#define LMB_CLI_INPUTS_H

#include "base/arena.h"
#include "limber/graph.h"

typedef struct cli_input {
    float seconds;
    lmb_graph_list list; /* of parameters or of triggers */
    int index;
    float value; /* of a parameter */
} cli_input;

typedef struct cli_inputs {
    cli_input *items; /* in order of time */
    int count;
    float seconds; /* at which the film ends */
} cli_inputs;

/* With no `path`, nothing is set. Errors go to the arena's. */
bool cli_read_inputs(cli_inputs *inputs, const char *path, const lmb_graph *graph,
                     lmb_arena *arena);

#endif
