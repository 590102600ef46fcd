/* A random creature that is its own mirror image, with a random clip, for the tests of edits.
 *
 * It has a spine with a pair of limbs at each joint. Every joint has axes of its own, unrelated to
 * those of its opposite, and carries one vertex. */
#ifndef LMB_TESTS_EDIT_BEAST_H
#define LMB_TESTS_EDIT_BEAST_H

#include "source/source.h"
#include "support/support.h"

enum {
    BEAST_SPINE = 3,
    BEAST_LIMB = 3,
    BEAST_VERTICES = BEAST_SPINE * (1 + 2 * BEAST_LIMB),
    BEAST_ROOM = BEAST_VERTICES + 4, /* for joints */
    BEAST_SEEDS = 60
};

typedef struct beast_desc {
    bool is_nameless;
    bool has_negative_scales; /* on the right side, as when that was made by mirroring the left */
    bool rests_in_a_pose;     /* so only the bind pose is symmetric */
    bool has_no_steps;
    float heading_radians; /* about Y, from facing +Z */
} beast_desc;

/* It stays where it was made. Its source's first joint is a node with a scale and a tilt, the
 * second is the hips, and its morphs are "blinkLeft", "smile" and "blinkRight". */
typedef struct beast {
    lmb_source source;
    lmb_arena scratch;
    lmb_error error;
    warning_log warnings;
    test_random random;
    int opposites[BEAST_VERTICES]; /* of each vertex */
} beast;

/* Clip 0 is the random one, and clip 1 a copy of it, for editing. Returns the copy. */
lmb_source_clip *make_beast(beast *animal, int seed, beast_desc desc);
void release_beast(beast *animal);

/* Replaces the hips' track in both clips with one through these points of model space. */
void lead_beast(beast *animal, const lmb_vec3 *points, int count);

typedef struct beast_pose {
    lmb_matrix joints[BEAST_ROOM];
    lmb_vec3 vertices[BEAST_VERTICES];
    float morphs[3];
} beast_pose;

/* A clip of -1 is the rest pose. */
beast_pose pose_beast(const beast *animal, int clip, float seconds);

/* A random moment of a clip. */
float beast_time(beast *animal, int clip);

/* The furthest that a vertex of one is from that of the other, after that is moved by `offset`. */
float pose_gap(const beast_pose *a, const beast_pose *b, lmb_vec3 offset);

#endif
