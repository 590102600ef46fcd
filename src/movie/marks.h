/* Marks: what happens at a time, and holds nothing up. */
#ifndef LMB_MOVIE_MARKS_H
#define LMB_MOVIE_MARKS_H

#include "movie/parts.h"

/* If the element is a mark, adds it where its role has come to, or at 0. That settles a cue, unless
 * it has a start of its own. */
void lmb_add_mark(lmb_movie *movie, const lmb_reading *reading, const lmb_xml_element *element,
                  int role, int prop);

/* When a mark happens, given the time that it is counted from. */
double lmb_delayed(const lmb_reading *reading, const lmb_xml_element *element, double seconds);

/* Once all cues are known, gives each mark its own start, and puts them in order. */
bool lmb_time_marks(lmb_movie *movie, const lmb_reading *reading);

/* Sets how long it lasts, by its `seconds` or its `end`. */
void lmb_read_span(const lmb_movie *movie, const lmb_reading *reading, lmb_mark_info *mark,
                   double usual_seconds);

#endif
