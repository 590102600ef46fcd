/* What one state plays: a clip, a blend space, or nothing. */
#ifndef LMB_FORMATS_GRAPH_STATES_H
#define LMB_FORMATS_GRAPH_STATES_H

#include "formats/graph/reading.h"

/* The "root_motion" of a state, a machine or a layer. */
uint32_t lmb_read_root_parts(lmb_graph_reading *reading, lmb_json object, uint32_t inherited);

/* Adds the state's record, and those of its clips and events. */
void lmb_read_graph_state(lmb_graph_reading *reading, lmb_json value, const char *name,
                          uint32_t root_parts);

#endif
