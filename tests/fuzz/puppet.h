/* A humanoid that has a little of everything, and is small enough to be made anew for each input.
 */
#ifndef LMB_TESTS_FUZZ_PUPPET_H
#define LMB_TESTS_FUZZ_PUPPET_H

#include "limber/source.h"

/* Its 22 joints have the mannequin's names. It has a mesh "card" with the morphs "blink_left" and
 * "blink_right", a spring, and a clip "walk" with the event "step_left". `desc` may be NULL. */
lmb_source *open_puppet(const lmb_import_desc *desc);

#endif
