/* Retargeting that may look wrong says so, and says what to try. */
#ifndef LMB_SOURCE_RETARGET_DOUBTS_H
#define LMB_SOURCE_RETARGET_DOUBTS_H

#include "source/retarget/retarget.h"

/* The character's clips from `first_clip` on are those that have just been retargeted. */
void lmb_warn_of_doubts(const lmb_source *character, int first_clip,
                        const lmb_retargeter *retargeter);

#endif
