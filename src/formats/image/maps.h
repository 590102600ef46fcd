/* The grey maps of older formats, packed into the channels where glTF has them. */
#ifndef LMB_FORMATS_IMAGE_MAPS_H
#define LMB_FORMATS_IMAGE_MAPS_H

#include "source/source.h"

/* Adds a texture for each packing, and leaves no material with a grey map. Those, and the colour
 * textures beside opacity maps, have been decoded. Fails only for lack of memory. */
bool lmb_pack_grey_maps(lmb_source *source);

/* The same for maps that have only been measured. Each new texture has the right name and size, but
 * is LMB_TEXTURE_ENCODED with the bytes of its larger map. So this is for a view that is described
 * and then thrown away. */
bool lmb_describe_packed_maps(lmb_source *view);

#endif
