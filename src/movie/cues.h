/* Cues, and the times that are counted from them. */
#ifndef LMB_MOVIE_CUES_H
#define LMB_MOVIE_CUES_H

#include "movie/parts.h"

typedef struct lmb_time {
    int cue;        /* or -1 for the start of the movie */
    double seconds; /* after that */
} lmb_time;

/* Lists the script's cues, none of whose times is known yet. */
bool lmb_declare_cues(lmb_movie *movie, const lmb_reading *reading);

/* Reads "name", "name+0.5" or "name-0.5", and gives the name's length; or 0 if it is no cue's. */
size_t lmb_parse_cue_time(const lmb_movie *movie, const char *text, lmb_time *time);

/* The start of the movie, if the attribute is missing or wrong. */
lmb_time lmb_read_time(const lmb_movie *movie, const lmb_reading *reading,
                       const lmb_xml_element *element, const char *name);

/* Its cue must be known. The result may be before the start. */
double lmb_seconds_of(const lmb_movie *movie, lmb_time time);

/* Both together, once all cues are known. A time before the start is the start. */
double lmb_read_moment(const lmb_movie *movie, const lmb_reading *reading,
                       const lmb_xml_element *element, const char *name);

#endif
