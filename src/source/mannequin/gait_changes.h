/* Clips that lead into a gait or out of one. They travel, and are made of the cycles that they
 * meet, so that a fade has little to hide. */
#ifndef LMB_SOURCE_MANNEQUIN_GAIT_CHANGES_H
#define LMB_SOURCE_MANNEQUIN_GAIT_CHANGES_H

#include "source/mannequin/posing.h"

/* From standing. At 0.6 s the left foot lands, and from then on it is the walk. */
lmb_figure_controls lmb_figure_start(float seconds);

/* From the walk, as the left foot lands. */
lmb_figure_controls lmb_figure_stop(float seconds);

/* From the run, as the left foot lands. It comes down on the right one, and at 1.14 s the
 * left lands again. */
lmb_figure_controls lmb_figure_leap(float seconds);

#endif
