/* Skeletons of a few joints, written as text. */
#ifndef LMB_TESTS_RUNTIME_OUTLINE_H
#define LMB_TESTS_RUNTIME_OUTLINE_H

#include "runtime/rig.h"

/* Each string has a character for each joint. A parent is a digit, or '-' for none. A kind is 'b'
 * for a bone, 'n' for a node or 'h' for a helper, and a capital if the joint has skin. Each joint
 * rests 1 m above its parent. */
lmb_source outline(const char *names, const char *parents, const char *kinds);

/* Cooks the source, and releases it. */
lmb_model *cook_outline(lmb_source source);

void add_skin(lmb_source *source, int joint);

#endif
