/* Names that say left or right: "LeftArm", "hand.L", "Bip01 R Foot", "lFoot", "eyeBlink_L". */
#ifndef LMB_SOURCE_SIDES_H
#define LMB_SOURCE_SIDES_H

#include "base/arena.h"

enum {
    LMB_SIDED_NAME_SIZE = 256
};

/* If a word is a side, or starts with a whole one as "lefthand" does, this sets `side` to 1 for
 * left or -1 for right, and returns how many bytes say so. Otherwise it returns 0. */
size_t lmb_read_side(const char *word, int *side);

/* Writes the name with left and right exchanged. False if it has no side, or is too long. */
bool lmb_swap_sides(const char *name, char swapped[LMB_SIDED_NAME_SIZE]);

/* For each name, the index of the one for the other side, or else its own. Where names repeat, the
 * first goes with the first, and so on. NULL on failure. */
int *lmb_pair_names(const char *const *names, int count, lmb_arena *arena);

#endif
