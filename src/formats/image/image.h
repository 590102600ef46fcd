/* A source's images are decoded when something needs their pixels, and no sooner.
 *
 * Textures with the same bytes share their pixels. One that cannot be decoded gets a warning, once,
 * and keeps its file. A grey image is taken out of use as a normal map, and decoding packs the grey
 * maps. These fail only for lack of memory, or if they are cancelled. */
#ifndef LMB_FORMATS_IMAGE_IMAGE_H
#define LMB_FORMATS_IMAGE_IMAGE_H

#include "formats/image/decoder.h"

/* Decodes them all, for drawing. A material whose emission map is missing does not glow. */
bool lmb_source_decode_textures(lmb_source *source);

/* For describing a source, from the headers alone. An image becomes its own file, as
 * LMB_TEXTURE_ENCODED, until it is decoded. KTX2 and AVIF files are passed over in silence. */
bool lmb_source_measure_textures(lmb_source *source);

/* For a writer that can hold PNG, JPEG, WebP, KTX2 and AVIF files as they are. */
bool lmb_source_decode_rare_textures(lmb_source *source);

#endif
