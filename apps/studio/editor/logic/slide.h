/* Dragging a block along the timeline. Each edit fills in a patch from editor_edit_begin(). */
#ifndef LMB_EDITOR_SLIDE_H
#define LMB_EDITOR_SLIDE_H

#include "lanes.h"

/* An action or a shot that is dragged over the middle of another changes places with it. This gives
 * the index of the furthest such, or the block's own if there is none. */
int editor_overtaken(const lmb_movie *movie, const editor_block *block, double start_seconds);

/* Has the block start at that moment. The rest keep their times as far as they can. If it `pushes`,
 * it changes places with none, and the role's later actions or the later shots move with it. */
void editor_move_block(editor_patch *patch, const lmb_movie *movie, const editor_block *block,
                       editor_moment start, bool pushes);

/* For a trim: the same for the start alone. An action cannot start before the one above it ends, so
 * this returns the time that it will start at. The changes to the block's own element go into
 * `patch` too. */
double editor_move_start(editor_patch *patch, const lmb_movie *movie, const editor_block *block,
                         editor_moment start);

/* Refuses a block that the script does not spell out. */
bool editor_check_block(editor_patch *patch, const editor_block *block);

#endif
