/* The images that a script names, for its sky, its terrain and its trees. */
#ifndef LMB_MOVIE_IMAGES_H
#define LMB_MOVIE_IMAGES_H

#include "movie/reading.h"

/* The picture in the file that the attribute names, as RGBA8; or NULL. */
const lmb_texture *lmb_read_image(const lmb_reading *reading, const lmb_xml_element *element,
                                  const char *name);

#endif
