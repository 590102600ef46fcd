/* A body that plays a library's clips, retargeted at run time. */
#ifndef LMB_TESTS_RUNTIME_PAIR_H
#define LMB_TESTS_RUNTIME_PAIR_H

#include "limber/retarget.h"
#include "runtime/rod.h"

typedef struct pair {
    lmb_model *body, *library;
    lmb_retargeting *moves;
    posed playing;
} pair;

/* It takes the models over. */
pair pair_of(lmb_model *body, lmb_model *library);
void release_pair(pair *both);

void play(const pair *both, const char *clip, float seconds);

/* The same, and returns the library in that pose. */
posed play_both(const pair *both, const char *clip, float seconds);

lmb_vec3 role_position(const pair *both, const char *role);

/* What model/body_layout.h says means the same in every rig. */
lmb_quat from_standard(const posed *figure, int joint);
lmb_quat role_rotation(const posed *figure, const char *role);

/* Root motion reads single joints, by other code than a whole pose. */
void expect_single_joints(const pair *both, const char *name, float seconds);

/* For fail_each_allocation(). */
bool retarget_onto_itself(void *model, const lmb_allocator *allocator, lmb_error *error);

#endif
