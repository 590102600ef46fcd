/* A state's events: those stored with its clips, and those that the graph adds. */
#ifndef LMB_FORMATS_GRAPH_STATE_EVENTS_H
#define LMB_FORMATS_GRAPH_STATE_EVENTS_H

#include "formats/graph/reading.h"

/* Adds their records, and counts them in the state. It has at least one clip. */
void lmb_read_state_events(lmb_graph_reading *reading, lmb_json value,
                           const lmb_state_clip_record *clips, lmb_state_record *state);

/* Adds the names of all events, once every state has been read. */
void lmb_add_event_names(lmb_graph_reading *reading, lmb_json root);

#endif
