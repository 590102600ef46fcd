#ifndef LMB_SOURCE_EDIT_EVENTS_H
#define LMB_SOURCE_EDIT_EVENTS_H

#include "source/source.h"

/* Adds an event at a time within the clip, after any others at that time. One that is there already
 * is not added again, so a recipe may run on its own output. The name is copied. */
bool lmb_add_event(lmb_source *source, lmb_source_clip *clip, const char *name, float seconds);

#endif
