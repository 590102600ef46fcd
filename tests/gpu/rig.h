/* Models made up for the tests of skinning on the GPU. */
#ifndef LMB_TESTS_GPU_RIG_H
#define LMB_TESTS_GPU_RIG_H

#include "limber/limber.h"
#include "support/support.h"

enum {
    RIG_VERTICES = 300,
    RIG_MOST_JOINTS = 600,
    RIG_FRAME_RATE = 30
};

typedef struct rig_desc {
    int joint_count;
    int most_weights; /* vertices have from 1 to this many */
    int clip_count;   /* they loop, and are 1, 1.5, 2, 1, 1.5... seconds long */
    bool stretches;   /* joints scale unevenly, and one mirrors */
    bool has_morph;   /* at a rest weight of a half */
} rig_desc;

/* A random tree of joints that swing widely, in a cloud of vertices with tangents and every share
 * of dual-quaternion skinning. */
lmb_model *make_rig(const rig_desc *desc);

/* A joint and its child, both at HINGE, that turn about Z. Its clips last a second: 0 holds still,
 * 1 holds a third of a turn, 2 makes a whole turn, and 3 slides `slide` along X. In 4 the joint
 * holds 170 degrees, and its child 20 more. */
#define HINGE ((lmb_vec3){0.25F, 1.5F, 0})
lmb_model *make_hinge(float slide);

typedef struct rig_pose {
    lmb_matrix model_from_mesh[RIG_MOST_JOINTS];
} rig_pose;

rig_pose pose_rig(const lmb_model *model, int clip, float seconds);

/* An instance and a player, both `share` of the way through the same linear fade of a second. */
typedef struct rig_fade {
    lmb_instance instance;
    rig_pose played;
} rig_fade;

rig_fade fade_rig(const lmb_model *model, const lmb_bake *bake, const int clips[2],
                  float start_seconds, float share);

typedef struct skinned_vertex {
    lmb_vec3 position, normal;
    lmb_vec4 tangent;
} skinned_vertex;

typedef struct rig_skin {
    int count;
    skinned_vertex vertices[RIG_VERTICES];
} rig_skin;

/* By lmb_skin(), with the morph at rest. No pose gives mesh space. */
rig_skin skin_rig(const lmb_model *model, const rig_pose *pose, lmb_skinning method);

/* The furthest apart that two skins put a vertex. Not a number if either has one. */
float skins_apart(const rig_skin *a, const rig_skin *b);

#endif
