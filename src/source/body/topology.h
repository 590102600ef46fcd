/* How a skeleton's joints hang together, what they are called and which of them move skin. */
#ifndef LMB_SOURCE_BODY_TOPOLOGY_H
#define LMB_SOURCE_BODY_TOPOLOGY_H

#include "source/body/joint_names.h"
#include "source/body/placement.h"

/* The hierarchy here leaves out helpers, and plain nodes that do not act as bones. */
typedef struct lmb_topology_joint {
    bool is_left_out;
    int parent, first_child, next_sibling; /* or -1 */
    int end;                               /* its descendants are the joints up to this one */
    int main_child;                        /* the child on the longest way down, or -1 */
    float reach;                           /* the length of that way */
    float skin_weight;                     /* summed over all vertices */
    bool moves_skin;                       /* it or a descendant does, rigid meshes included */
    lmb_joint_name name;                   /* with no words if the joint is left out */
    lmb_vec3 position; /* in model space: at rest, unless that is no pose at all */
} lmb_topology_joint;

typedef struct lmb_topology {
    const lmb_source *source;
    lmb_topology_joint *joints;
    const lmb_matrix *rest; /* model from joint */
    const lmb_placement *rest_pose;

    /* The pose that the skins were bound in, put where the topmost joint of a skin rests. NULL if
     * there are no skins. */
    const lmb_matrix *bind;
    const lmb_placement *bind_pose;
    lmb_quat bind_rotation; /* in that pose, of the skin with the most joints */
} lmb_topology;

/* `source` is repaired. */
bool lmb_find_topology(lmb_arena *arena, const lmb_source *source, lmb_topology *topology);

/* Whether `joint` is a descendant of `ancestor`. False if either is negative. */
static inline bool lmb_is_below(const lmb_topology *topology, int joint, int ancestor) {
    return ancestor >= 0 && joint > ancestor && joint < topology->joints[ancestor].end;
}

/* The lowest joint that is, or is above, both; or -1. */
int lmb_common_ancestor(const lmb_topology *topology, int a, int b);

/* From a joint to the middle of the box around the skin that it moves most, at rest; or zero. */
lmb_vec3 lmb_skin_offset(const lmb_topology *topology, int joint);

static inline float lmb_rest_distance(const lmb_topology *topology, int a, int b) {
    return lmb_vec3_distance(topology->joints[a].position, topology->joints[b].position);
}

#endif
