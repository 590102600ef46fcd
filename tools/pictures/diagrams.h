/* The diagrams of docs/how-it-works.md. Every joint and vertex in them is posed by limber. */
#ifndef LMB_TOOLS_PICTURES_DIAGRAMS_H
#define LMB_TOOLS_PICTURES_DIAGRAMS_H

#include "arm.h"
#include "svg.h"

svg draw_spaces(arm *it);
svg draw_bind(arm *it);
svg draw_keys(arm *it);
svg draw_blending(arm *it);
svg draw_skinning(arm *it);
svg draw_morphs(arm *it);
svg draw_baking(arm *it);

#endif
