/* The control that suits each parameter of a graph, judged by how the graph uses it. */
#ifndef LMB_SCENE_GRAPH_CONTROLS_H
#define LMB_SCENE_GRAPH_CONTROLS_H

#include "limber/graph.h"

typedef struct lmb_graph_control {
    float initial;
    float least, most; /* between them lies all that changes the animation */
    bool is_switch;    /* it is only ever on or off */
} lmb_graph_control;

lmb_graph_control lmb_graph_control_of(const lmb_graph *graph, int parameter);

#endif
