/* Works out the program for a pair of humanoids. */
#ifndef LMB_ANIM_RETARGET_COMPILE_H
#define LMB_ANIM_RETARGET_COMPILE_H

#include "anim/retarget_program.h"
#include "base/arena.h"

/* The program's lists live in `arena`, which also takes the error. The library is within the limits
 * of retarget_program.h. */
bool lmb_compile_retargeting(const lmb_model *body, const lmb_model *library, lmb_arena *arena,
                             lmb_retarget_program *program);

#endif
