/* A role's clips: by name, in part, and those that it uses when none is named. */
#ifndef LMB_MOVIE_ROLE_CLIPS_H
#define LMB_MOVIE_ROLE_CLIPS_H

#include "movie/parts.h"

/* Finds which way it faces, and the clips that it stands and walks in. */
bool lmb_read_role_clips(const lmb_reading *reading, lmb_role *role);

/* The clip that the attribute names. */
const lmb_gait *lmb_read_gait(const lmb_reading *reading, const lmb_xml_element *element,
                              const char *name, const lmb_role *role, const lmb_gait *fallback);

/* A part of a clip, which loops for `seconds` of the movie. */
typedef struct lmb_excerpt {
    const lmb_gait *gait; /* NULL on failure */
    double from, to, rate, seconds;
} lmb_excerpt;

lmb_excerpt lmb_read_excerpt(const lmb_reading *reading, const lmb_xml_element *element,
                             const lmb_role *role);

#endif
