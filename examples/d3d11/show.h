/* What the player shows: one character or a crowd, and a camera. It knows nothing of Direct3D. */
#ifndef EXAMPLE_SHOW_H
#define EXAMPLE_SHOW_H

#include <limber/limber.h>

#define SHOW_FOV_RADIANS 0.6F

enum {
    SHOW_MAX_CROWD = 1000000
};

/* The part of a crowd's member that does not change. */
typedef struct show_place {
    lmb_matrix world_from_model;
    lmb_vec4 tint;
} show_place;

typedef struct show_track {
    int clip; /* or -1, to hold the pose as it is */
    float seconds;
    lmb_pose *pose;
} show_track;

typedef struct show {
    lmb_model *model;
    lmb_model_info info;
    float speed;
    float turn_radians; /* of the camera, around what it looks at */
    bool is_paused, has_bones, has_wireframe, has_crowd;

    /* The single character. */
    show_track now, before;
    float fade; /* the share of `before`, which falls from 1 to 0 */
    float fade_seconds;
    lmb_matrix *model_from_joint, *model_from_mesh;

    /* The crowd, made when it is first shown. */
    lmb_bake *bake;
    int crowd_count;
    lmb_instance *instances;
    show_place *places;
    int next_to_change; /* members take turns to change their clip */
    float changes_due;
} show;

typedef struct show_camera {
    lmb_vec3 eye, target;
    float reach; /* everything is within this distance of the target */
} show_camera;

/* Close the show even if this fails. */
bool show_open(show *s, const char *path, int crowd_count, lmb_error *error);
void show_close(show *s);

/* Fades to a clip. The index wraps around, and a crowd's members each move on as far. */
void show_play(show *s, int clip, float fade_seconds);

bool show_crowd(show *s, bool has_crowd, lmb_error *error);
void show_advance(show *s, float seconds);

/* Goes forward in steps, as playing would. */
void show_skip(show *s, float seconds);

show_camera show_look(const show *s, float aspect);

#endif
