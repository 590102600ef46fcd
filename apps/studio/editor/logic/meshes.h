/* Which of a role's or a prop's meshes show, as a list of ticks. */
#ifndef LMB_EDITOR_MESHES_H
#define LMB_EDITOR_MESHES_H

#include "cast.h"

/* As the last <show> or <hide> of that mesh leaves it. */
bool editor_mesh_shows(const lmb_movie *movie, editor_member member, const char *mesh,
                       double seconds);

/* Changes that from then on. The patch is from editor_edit_begin(). */
void editor_flip_mesh(editor_patch *patch, const lmb_movie *movie, editor_member member,
                      const char *mesh, double seconds);

/* Whether a mark only takes a mesh off before the film starts. The timeline leaves those out. */
bool editor_hides_mesh_from_start(const lmb_mark_info *mark);

#endif
