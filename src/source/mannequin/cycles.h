/* The mannequin's loops. Each is a function of a phase, from 0 to 1, and stays on the spot. Those
 * that take steps start as the left foot lands. */
#ifndef LMB_SOURCE_MANNEQUIN_CYCLES_H
#define LMB_SOURCE_MANNEQUIN_CYCLES_H

#include "source/mannequin/posing.h"
#include "source/mannequin/speeds.h"

enum {
    LMB_FIGURE_FRAME_RATE = 30,
    LMB_WALK_FRAMES = 32,
    LMB_RUN_FRAMES = 22
};

lmb_figure_controls lmb_figure_idle(float phase);
lmb_figure_controls lmb_figure_wave(float phase);
lmb_figure_controls lmb_figure_walk(float phase);
lmb_figure_controls lmb_figure_run(float phase);
lmb_figure_controls lmb_figure_back(float phase);
lmb_figure_controls lmb_figure_strafe(float phase); /* to the left */

#endif
