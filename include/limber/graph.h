/* A graph is all of a character's animation, as data: parameters, layers, states and transitions.
 *
 * `limber convert --graph FILE` cooks one into a model, and a player runs it if its desc names it.
 * It never changes, so any number of threads and characters can share one. */
#ifndef LIMBER_GRAPH_H
#define LIMBER_GRAPH_H

#include "limber/binding.h"
#include "limber/player.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Makes the graph that a model holds ready to play. The model must outlive it. Returns NULL on
 * failure, or if the model has none, which lmb_model_describe() tells. */
LMB_API lmb_graph *lmb_graph_create(const lmb_model *model, const lmb_allocator *allocator,
                                    lmb_error *error);

/* The same for the graph of a binding's leader, such as a pack of clips. The result is a graph of
 * the follower, and the binding must outlive it. */
LMB_API lmb_graph *lmb_graph_create_bound(const lmb_binding *binding,
                                          const lmb_allocator *allocator, lmb_error *error);

/* Frees a graph. NULL is allowed. */
LMB_API void lmb_graph_destroy(lmb_graph *graph);

/* Each list's indices are those that the player's calls take. An event's is its id. */
typedef enum lmb_graph_list {
    LMB_GRAPH_PARAMETERS,
    LMB_GRAPH_TRIGGERS,
    LMB_GRAPH_LAYERS,
    LMB_GRAPH_EVENTS /* the model's own come first; a range "sword" also has "sword.end" */
} lmb_graph_list;

/* The index of a name, or -1. */
LMB_API int lmb_graph_find(const lmb_graph *graph, lmb_graph_list list, const char *name);

/* Indices count from 0. One past the last gives NULL. */
LMB_API const char *lmb_graph_name(const lmb_graph *graph, lmb_graph_list list, int index);

/* The same for a layer's states. One in a nested machine has a name such as "air/fall". */
LMB_API int lmb_graph_find_state(const lmb_graph *graph, int layer, const char *name);
LMB_API const char *lmb_graph_state_name(const lmb_graph *graph, int layer, int state);

/* Makes a player carry on from where another is: after a graph is edited and cooked again, or when
 * a model with fewer joints takes its place. Parameters, triggers, layers and states are matched by
 * name, and what the other lacks stays as it is. False unless both run graphs. */
LMB_API bool lmb_player_take_over(lmb_player *player, const lmb_player *other);

#ifdef __cplusplus
}
#endif
#endif
