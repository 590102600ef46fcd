/* A transition's conditions, such as "speed > 0.1", "jump" and "not grounded". */
#ifndef LMB_FORMATS_GRAPH_CONDITIONS_H
#define LMB_FORMATS_GRAPH_CONDITIONS_H

#include "formats/graph/reading.h"

/* What may not be in the name of a parameter or a trigger, since conditions use it. */
#define LMB_CONDITION_MARKS " <>=!"

/* Adds the records of one. Returns whether it waits for a trigger. */
bool lmb_read_graph_condition(lmb_graph_reading *reading, lmb_json value);

#endif
