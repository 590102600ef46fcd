/* Laying a role's actions end to end in time. */
#ifndef LMB_MOVIE_ACTIONS_H
#define LMB_MOVIE_ACTIONS_H

#include "movie/parts.h"

typedef struct lmb_timeline {
    lmb_movie *movie;
    lmb_role *role;
    const lmb_reading *reading;     /* of the script, or of a route file */
    size_t offset;                  /* in that, of the action that is being added */
    const lmb_xml_element *element; /* in the script, which it is put down to */
    lmb_spot spot;                  /* where the last one ended */
} lmb_timeline;

/* Starts a role's timeline where the role stands, and reads which clips it stands and walks in. */
lmb_timeline lmb_begin_timeline(lmb_movie *movie, const lmb_reading *reading, lmb_role *role);

/* Adds the actions among an element's children. */
bool lmb_add_children(lmb_timeline *line, const lmb_xml_element *parent);

/* Turns at once, and then goes straight on, or waits if the distance is 0. */
bool lmb_add_leg(lmb_timeline *line, float turn_radians, float distance, double seconds);

/* Adds the endless wait. A role that has been given nothing to do plays its clip in it. */
bool lmb_end_timeline(lmb_timeline *line);

#endif
