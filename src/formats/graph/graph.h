/* Reads an animation graph from JSON, and cooks it into a model. docs/graphs.md has the format. */
#ifndef LMB_FORMATS_GRAPH_GRAPH_H
#define LMB_FORMATS_GRAPH_GRAPH_H

#include "base/arena.h"
#include "limber/model.h"

/* Takes a mistake other than the first: a line with the file, the place and the cause. */
typedef void lmb_mistake_fn(void *context, const char *message);

/* A copy of the model, with this graph in place of any that it had; or NULL. The arena's subject
 * names the graph's file, and its error gets the first mistake. `more` may be NULL. */
lmb_model *lmb_model_with_graph(const lmb_model *model, lmb_bytes json, lmb_arena *scratch,
                                lmb_mistake_fn *more, void *context);

#endif
