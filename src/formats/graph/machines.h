/* A layer's state machine. Nested machines are flattened: their states follow each other, and a
 * transition out of one is a transition out of that range of states. */
#ifndef LMB_FORMATS_GRAPH_MACHINES_H
#define LMB_FORMATS_GRAPH_MACHINES_H

#include "formats/graph/reading.h"

/* Adds the records of the layer's states and transitions, and counts them in `layer`. */
void lmb_read_graph_machine(lmb_graph_reading *reading, lmb_json value, lmb_layer_record *layer);

#endif
