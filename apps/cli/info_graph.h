/* What `limber info` says of a model's graph. Both do nothing for a model that has none. */
#ifndef LMB_CLI_INFO_GRAPH_H
#define LMB_CLI_INFO_GRAPH_H

#include "base/buffer.h"
#include "limber/model.h"

/* Adds a comma and the key "graph". */
void cli_add_graph_json(lmb_buffer *json, const lmb_model *model);

void cli_print_graph(const lmb_model *model);

#endif
