/* The models of a file, which become joints. */
#ifndef LMB_FORMATS_FBX_NODE_H
#define LMB_FORMATS_FBX_NODE_H

#include "formats/fbx/scene.h"

/* The properties that place a node. Each is three numbers, and each can be animated. */
typedef enum fbx_placing {
    FBX_TRANSLATION,
    FBX_ROTATION,
    FBX_SCALING,
    FBX_ROTATION_OFFSET,
    FBX_ROTATION_PIVOT,
    FBX_SCALING_OFFSET,
    FBX_SCALING_PIVOT,
    FBX_PRE_ROTATION,
    FBX_POST_ROTATION,
    FBX_PLACING_COUNT
} fbx_placing;

/* By InheritType. */
typedef enum fbx_inheritance {
    FBX_SCALE_ALONG_OWN_AXES, /* "RrSs": the parent's scale multiplies the node's, with no shear */
    FBX_SCALE_AS_MATRIX,      /* "RSrs": as in every other format */
    FBX_SCALE_IGNORED         /* "Rrs": Maya's segment scale compensation */
} fbx_inheritance;

typedef struct fbx_node {
    const fbx_object *object;
    int parent;
    double placing[FBX_PLACING_COUNT][3];
    int rotation_order;
    bool has_rotation_space; /* the order, and the pre- and post-rotation, are in use */
    fbx_inheritance inheritance;
    lmb_quat before, after; /* see lmb_fbx_update_rotation_space() */
} fbx_node;

/* The property of that name, or -1. */
int lmb_fbx_find_placing(lmb_text name);

/* Makes a joint for each model. */
bool lmb_fbx_read_nodes(fbx_scene *scene);

/* Works out `before` and `after` again from the pre- and post-rotation. */
void lmb_fbx_update_rotation_space(fbx_node *node);

/* A node's transform from its parent, in limber's space. */
lmb_transform lmb_fbx_node_transform(const fbx_scene *scene, const fbx_node *node);

/* What moves a model's mesh, but not its children. */
lmb_transform lmb_fbx_geometric_transform(const fbx_scene *scene, const fbx_object *model);

/* Angles about X, Y and Z, in a RotationOrder from 0 to 5. */
lmb_quat lmb_fbx_quat_from_euler(const double degrees[3], int order);
void lmb_fbx_euler_from_quat(lmb_quat rotation, int order, double degrees[3]);

/* Rewrites the rest pose and the clips so that plain matrix products inherit scale as the nodes
 * do, with helper joints where one transform is not enough. */
bool lmb_fbx_resolve_inheritance(fbx_scene *scene);

#endif
