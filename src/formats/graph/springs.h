#ifndef LMB_FORMATS_GRAPH_SPRINGS_H
#define LMB_FORMATS_GRAPH_SPRINGS_H

#include "formats/graph/reading.h"

/* Reads a modifier that has the key "springs". */
void lmb_read_graph_springs(lmb_graph_reading *reading, lmb_json modifier);

#endif
