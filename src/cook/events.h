/* The clips' loop flags and events. A model with none has none of their chunks. */
#ifndef LMB_COOK_EVENTS_H
#define LMB_COOK_EVENTS_H

#include "cook/cooking.h"

bool lmb_cook_events(lmb_cooking *cooking);

#endif
