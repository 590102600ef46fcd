#ifndef LMB_SOURCE_VALIDATE_H
#define LMB_SOURCE_VALIDATE_H

#include "source/source.h"

/* Refuses indices out of range, numbers that are not finite, times that fall, and counts past the
 * limits. Cycles are found when the joints are ordered. */
bool lmb_source_validate(const lmb_source *source);

#endif
