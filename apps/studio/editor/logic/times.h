/* Times as a script writes them: in seconds, or from a cue. */
#ifndef LMB_EDITOR_TIMES_H
#define LMB_EDITOR_TIMES_H

#include "patch.h"

#define EDITOR_INSTANT 0.001 /* seconds, to which times are written */

typedef struct editor_moment {
    double seconds;
    const char *cue; /* that is at this time, and that what is put here is to wait for; or NULL */
} editor_moment;

/* A length is rounded, and a time is rounded down so that it does not miss its frame. Free them
 * with g_free(). */
char *editor_write_seconds(double seconds);
char *editor_write_moment(editor_moment moment);

/* The seconds that a valid time stands for. NULL is 0. */
double editor_read_time(const lmb_movie *movie, const char *text);

/* Changes a time that stood for `old_seconds`. One that counts from a cue goes on doing so. */
void editor_set_time(editor_patch *patch, const lmb_movie *movie, const lmb_xml_element *element,
                     const char *name, double old_seconds, editor_moment moment);

#endif
