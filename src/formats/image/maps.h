/* The grey maps of older formats, packed into the channels where glTF has them. */
#ifndef LMB_FORMATS_IMAGE_MAPS_H
#define LMB_FORMATS_IMAGE_MAPS_H

#include "source/source.h"

/* Adds a texture for each packing, and leaves no material with a grey map. Those, and the colour
 * textures beside opacity maps, have been decoded. Fails only for lack of memory. */
bool lmb_pack_grey_maps(lmb_source *source);

#endif
