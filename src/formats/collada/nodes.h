/* The visual scene's hierarchy. Joint 0 is the scene itself, which carries the file's unit and up
 * axis, and the rest follow in depth-first order. An instanced node is a joint each time. */
#ifndef LMB_FORMATS_COLLADA_NODES_H
#define LMB_FORMATS_COLLADA_NODES_H

#include "formats/collada/transform.h"

typedef struct dae_node {
    const dae_element *element;
    dae_stack stack;
    int subtree_end; /* the joint after its last descendant */
    bool is_sheared; /* at rest, or in some clip */
} dae_node;

typedef enum dae_naming {
    DAE_BY_SID,
    DAE_BY_ID,
    DAE_BY_NAME,
    DAE_NAMING_COUNT
} dae_naming;

typedef struct dae_scene {
    dae_document *dae;
    float metres_per_unit;
    dae_node *nodes; /* as the source's joints */
    dae_index by_naming[DAE_NAMING_COUNT], by_element;
    int unnamed_count;
    int64_t key_count; /* in all clips so far */
} dae_scene;

bool lmb_dae_read_nodes(dae_document *dae, dae_scene *scene);

/* The joint that a skin means by `name`, or -1. `instance` is its <instance_controller>, on the
 * joint `holder`. */
int lmb_dae_find_joint(dae_scene *scene, const dae_element *instance, int holder, lmb_text name,
                       bool is_id);

/* Tells bones from plain nodes and scenery, once the meshes and clips are there. */
void lmb_dae_classify_nodes(dae_scene *scene);

#endif
