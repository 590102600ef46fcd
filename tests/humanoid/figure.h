/* Posed sources, for the tests of the mannequin and of retargeting. */
#ifndef LMB_TESTS_HUMANOID_FIGURE_H
#define LMB_TESTS_HUMANOID_FIGURE_H

#include "source/source.h"
#include "support/support.h"

enum {
    MAX_FIGURE_JOINTS = 256
};

typedef struct posed_figure {
    const lmb_source *source;
    lmb_transform locals[MAX_FIGURE_JOINTS];
    lmb_matrix model_from_joint[MAX_FIGURE_JOINTS];
} posed_figure;

lmb_source make_mannequin(void);

/* These fail the test if there is no such name. */
int joint_named(const lmb_source *source, const char *name);
const lmb_source_clip *clip_named(const lmb_source *source, const char *name);

/* A NULL clip gives the rest pose. */
posed_figure pose_figure(const lmb_source *source, const lmb_source_clip *clip, float seconds);

/* Sets a joint's rotation, and poses the figure anew. */
void rotate_joint(posed_figure *figure, const char *name, lmb_vec3 axis, float degrees);
void move_joint(posed_figure *figure, const char *name, lmb_vec3 shift);

/* Adds a clip with a key for each pose, 30 a second. */
const lmb_source_clip *add_posed_clip(lmb_source *source, const char *name,
                                      const posed_figure *poses, int count);

/* Returns its index, which holds until the source is repaired. NULL makes a root. */
int add_bone(lmb_source *source, const char *name, const char *parent, lmb_vec3 translation);

/* Hangs a joint from another, or from none, and leaves it where it is. */
void rehang(lmb_source *source, const char *name, const char *parent);

lmb_quat joint_rotation(const posed_figure *figure, const char *name); /* in model space */
lmb_vec3 joint_position(const posed_figure *figure, const char *name);

/* Of the first mesh. */
lmb_vec3 vertex_position(const posed_figure *figure, int vertex);
lmb_box skin_bounds(const posed_figure *figure);

#endif
