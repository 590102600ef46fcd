#ifndef LMB_FORMATS_COLLADA_CLIPS_H
#define LMB_FORMATS_COLLADA_CLIPS_H

#include "formats/collada/controllers.h"

/* Adds a clip for each <animation_clip>, or else for the file's one timeline. */
bool lmb_dae_read_clips(dae_scene *scene, const dae_morphs *morphs);

#endif
