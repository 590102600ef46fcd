/* Makes a view into a shot, or into a key of one. Each edit fills in a patch from
 * editor_edit_begin(), and takes scenes of the movie, so the caller's own no longer holds. */
#ifndef LMB_EDITOR_SHOTS_H
#define LMB_EDITOR_SHOTS_H

#include "lanes.h"

/* The film cuts to that view at that time. A shot that starts there is framed afresh. */
void editor_make_shot(editor_patch *patch, lmb_movie *movie, lmb_camera view, double seconds);

/* The shot that films that time comes to that view then, from where it stood at its start. A key
 * that is there already is changed. */
void editor_make_key(editor_patch *patch, lmb_movie *movie, lmb_camera view, double seconds);

/* Cuts to a copy of the shot, whose keys carry on from there. */
void editor_split_shot(editor_patch *patch, lmb_movie *movie, const editor_block *shot,
                       double seconds);

#endif
