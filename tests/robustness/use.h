#ifndef LMB_TESTS_ROBUSTNESS_USE_H
#define LMB_TESTS_ROBUSTNESS_USE_H

#include "limber/model.h"

/* Does with a model what an engine would, and fails the test if an index is out of range. Under a
 * sanitizer, this shows whether a file that was accepted is safe. */
void use_model(const lmb_model *model);

/* Only the graph of a sound model, if that loads: plays it, and saves and restores the player. */
void use_graph(const lmb_model *model);

#endif
