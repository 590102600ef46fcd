/* The list of things to draw: plain data, which says nothing of OpenGL or of time.
 *
 * A scene owns nothing. What it points to must last until it has been drawn. Colours are in linear
 * light, and a light of 1 shows a surface that faces it in its own colour. */
#ifndef LMB_SCENE_SCENE_H
#define LMB_SCENE_SCENE_H

#include "limber/crowd.h"
#include "limber/ground.h"
#include "limber/skin.h"
#include "scene/camera.h"
#include "scene/particles.h"
#include "scene/scenery.h"

/* What to draw of a figure: any of these, joined with |. */
enum {
    LMB_SHOW_MESH = 1 << 0,
    LMB_SHOW_BONES = 1 << 1, /* over everything else */
    LMB_SHOW_WIREFRAME = 1 << 2,
    LMB_SHOW_NORMALS = 1 << 3, /* as a short line from each vertex */
    LMB_SHOW_PICKED = 1 << 4   /* its weights as a heat map on the mesh, and its bone lit up */
};

/* A model in a pose: a character, or a prop. */
typedef struct lmb_figure {
    const lmb_model *model;
    const lmb_matrix *model_from_joint; /* from lmb_pose_joint_matrices() */
    const float *morph_weights;         /* NULL leaves them at rest */
    lmb_matrix world_from_model;
    lmb_vec3 tint; /* multiplies its colours */
    lmb_skinning skinning;
    unsigned show;
    int picked_joint;          /* with LMB_SHOW_PICKED */
    const bool *hidden_meshes; /* for each of the model's; NULL shows them all */
} lmb_figure;

typedef struct lmb_crowd_member {
    lmb_matrix world_from_model; /* does not mirror */
    lmb_vec3 tint;
    lmb_instance animation;
} lmb_crowd_member;

/* Many of one model, animated from its baked texture. Those listed first are drawn first, so it is
 * quickest to list them from near to far. */
typedef struct lmb_crowd {
    const lmb_model *model;
    const lmb_bake *bake;
    const lmb_crowd_member *members;
    int member_count;
    lmb_skinning skinning;
    bool has_wireframe;
    bool has_full_detail; /* at any distance, which is far slower */
} lmb_crowd;

/* An endless floor under a plain sky. It catches shadows, but hides nothing. */
typedef struct lmb_backdrop {
    lmb_vec3 zenith, horizon;
    lmb_vec3 floor;      /* in the pool of light; outside it, the floor turns to `horizon` */
    lmb_vec3 pool;       /* the pool's centre, which also gives the floor's height */
    float pool_radius;   /* above 0 */
    float grid_spacing;  /* 0 for no grid */
    float haze_distance; /* at which things are half lost in `horizon`; 0 for clear air */
    /* Above 0, what is under the floor shows only faintly through it, and from this deep is red. */
    float sinking_depth;
} lmb_backdrop;

typedef struct lmb_stage {
    lmb_lighting lighting;
    lmb_backdrop backdrop;
    lmb_sky sky;
    lmb_fog fog; /* takes the place of the backdrop's haze */
    lmb_terrain terrain;
} lmb_stage;

/* What finishes a picture. Zeros leave it plain. A draft has only the exposure. */
typedef struct lmb_finish {
    float exposure_stops;  /* each doubles the light, or below 0 halves it */
    float bloom;           /* from 0 to 1: how much bright things glow */
    float contact_shadows; /* from 0 to 1: how dark it is where things meet */
    float aperture_metres; /* the lens's diameter, for depth of field; 50 mm at f/2 has 0.025 */
    float focus_metres;    /* ahead of the eye; the default is as far as the camera's target */
} lmb_finish;

typedef struct lmb_scene {
    lmb_camera camera;
    lmb_finish look;
    lmb_stage stage;
    const lmb_figure *figures;
    int figure_count;
    const lmb_crowd *crowds;
    int crowd_count;
    const lmb_point_light *lights;
    int light_count;
    const lmb_tree *trees;
    int tree_count;
    const lmb_mirror *mirrors;
    int mirror_count;
    const lmb_emitter *emitters;
    int emitter_count;
} lmb_scene;

/* A figure at the origin, untinted, that shows its mesh, or its bones if it has none. */
lmb_figure lmb_figure_of(const lmb_model *model, const lmb_matrix *model_from_joint);

/* Moves a figure's joints to where root motion has taken it. */
void lmb_carry_joints(lmb_movement place, lmb_matrix *model_from_joint, int joint_count);

/* Whether it is made to stand on a floor: it has feet, or has bones and rests at height 0, or is a
 * skeleton alone. Any other thing, such as a fish or a tumbling cube, may be given a floor wherever
 * that suits. */
bool lmb_has_own_floor(const lmb_model *model);

/* The floor of such a model: at 0, or under its rest pose. The bounds of a usual pose only choose
 * between those two, so that a clip which sinks or floats cannot take the floor with it. */
float lmb_floor_height(lmb_box rest, lmb_box usual);

/* For the backdrop of a model that is being inspected, and is about `size` across. */
float lmb_sinking_depth(const lmb_model *model, float size);

/* A photographer's studio for something about `size` across that stands at `spot`, lit for a camera
 * on that side of it (see lmb_direction_from_angles()). */
lmb_stage lmb_studio_stage(lmb_vec3 spot, float size, float camera_azimuth_radians);

#endif
