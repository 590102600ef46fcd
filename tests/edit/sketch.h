/* A skeleton of a few joints with one clip, written out by hand, so that what an edit should make
 * of it can be worked out on paper. */
#ifndef LMB_TESTS_EDIT_SKETCH_H
#define LMB_TESTS_EDIT_SKETCH_H

#include "source/edit/travel.h"
#include "support/support.h"

enum {
    SKETCH_ROOM = 16 /* for joints */
};

/* A list of these ends at one with no name. */
typedef struct sketch_joint {
    const char *name;
    int parent;
    lmb_vec3 offset;
    lmb_joint_kind kind;
} sketch_joint;

/* It stays where it was made. Its one morph is "smile". */
typedef struct sketch {
    lmb_source source;
    lmb_arena scratch;
    lmb_error error;
    warning_log warnings;
    counting_allocator counter;
    lmb_allocator allocator;
} sketch;

/* "a" is 1 m above the origin, and its child "b" is at the origin. */
extern const sketch_joint STILT[];

/* "a" is 1 m above the origin, "LeftFoot" and "RightFoot" are 1 m to each side of the origin, and
 * the node "ball" is at it. */
extern const sketch_joint BIPED[];

/* Returns the clip, which is called "take". */
lmb_source_clip *make_sketch(sketch *figure, const sketch_joint *joints, float seconds);
void release_sketch(sketch *figure);

/* Both give the newest clip a track, with a copy of the keys. The second is linear. */
void add_curve(sketch *figure, int target, lmb_curve curve);
void add_keys(sketch *figure, int target, lmb_channel channel, int count, const float *times,
              const void *values);

/* Has a joint go steadily from where it rests, for the whole clip. */
void add_slide(sketch *figure, int joint, lmb_vec3 way);

/* A skin for BIPED, whose vertices have one, two and three weights. It reaches from (-1, 0, 0) to
 * (1, 0.9, 0.5), and "smile" moves two of them by 0.9 m and 1 m. */
void add_triangle(sketch *figure);

/* The same as a rigid mesh, which has no shape. */
lmb_source_mesh *hang_triangle(sketch *figure, int joint);

/* Nameless siblings, all in one place. */
void add_bones(sketch *figure, int count, int parent, lmb_vec3 offset);

/* Makes one of those edits to the first clip. */
bool edit_travel(sketch *figure, lmb_travel_edit_fn *edit);

/* In model space, in the first clip. */
lmb_matrix joint_at(const sketch *figure, int joint, float seconds);
lmb_vec3 place_at(const sketch *figure, int joint, float seconds);

#endif
