/* Reading props, and the keys that they go through. */
#ifndef LMB_MOVIE_PROPS_H
#define LMB_MOVIE_PROPS_H

#include "movie/models.h"

/* A prop inside a role comes after that role, and before the next. */
bool lmb_read_prop(lmb_movie *movie, const lmb_reading *reading, const lmb_xml_element *element,
                   lmb_models *models);

/* Once all cues are known. */
bool lmb_read_prop_keys(lmb_movie *movie, const lmb_reading *reading);

/* The element's heading, pitch and roll, in radians. */
lmb_vec3 lmb_read_angles(const lmb_reading *reading, const lmb_xml_element *element,
                         lmb_vec3 fallback);

#endif
