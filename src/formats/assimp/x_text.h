/* Mending the text of a DirectX file where Assimp would misread it. */
#ifndef LMB_FORMATS_ASSIMP_X_TEXT_H
#define LMB_FORMATS_ASSIMP_X_TEXT_H

#include "base/arena.h"

/* Leaves any other file, and a binary one, as it is. Fails only for lack of memory. */
bool lmb_mend_x_text(lmb_arena *arena, lmb_bytes *file);

#endif
