/* Laying a role's actions end to end in time. */
#ifndef LMB_MOVIE_ACTIONS_H
#define LMB_MOVIE_ACTIONS_H

#include "movie/parts.h"

/* How far a list of actions has been added. */
typedef struct lmb_list_place {
    const lmb_xml_element *parent, *next;
    int depth; /* in repeats */
    int rounds_left[LMB_MAX_XML_DEPTH + 1];
    bool is_in_script;
} lmb_list_place;

typedef struct lmb_timeline {
    lmb_movie *movie;
    lmb_role *role;
    const lmb_reading *reading;     /* of the script, or of a route file */
    size_t offset;                  /* in that, of the action that is being added */
    const lmb_xml_element *element; /* in the script, which it is put down to */
    lmb_spot spot;                  /* where the last one ended */
    lmb_list_place list;
    int awaited;     /* the cue that holds it up, or -1 */
    bool is_holding; /* the pose of a play, through whatever would stand */
} lmb_timeline;

/* Starts a role's timeline where the role stands. */
lmb_timeline lmb_begin_timeline(lmb_movie *movie, const lmb_reading *reading, lmb_role *role);

/* Makes an element's children the list that lmb_advance() works through. */
void lmb_open_list(lmb_timeline *line, const lmb_xml_element *parent);

/* Adds actions and marks until one waits for a cue whose time is not known, and returns that cue.
 * At the end of the list, or after a fault, it returns -1. */
int lmb_advance(lmb_timeline *line);

/* Turns at once, and then goes straight on, or waits if the distance is 0. */
bool lmb_add_leg(lmb_timeline *line, float turn_radians, float distance, double seconds);

/* Adds the endless wait. A role that has been given nothing to do plays its clip in it. */
bool lmb_end_timeline(lmb_timeline *line);

#endif
