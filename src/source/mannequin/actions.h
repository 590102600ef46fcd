/* The mannequin's keyframed clips. All but the aim start from the first frame of its idle. */
#ifndef LMB_SOURCE_MANNEQUIN_ACTIONS_H
#define LMB_SOURCE_MANNEQUIN_ACTIONS_H

#include "source/mannequin/posing.h"

lmb_figure_controls lmb_figure_aim(float phase);      /* a loop: straight ahead, with both hands */
lmb_figure_controls lmb_figure_turn(float seconds);   /* a quarter turn to the left */
lmb_figure_controls lmb_figure_jump(float seconds);   /* on the spot */
lmb_figure_controls lmb_figure_attack(float seconds); /* a sword's cut, with the right hand */
lmb_figure_controls lmb_figure_block(float seconds);  /* the parry of such a cut */
lmb_figure_controls lmb_figure_hit(float seconds);    /* struck from the front */
lmb_figure_controls lmb_figure_fall(float seconds);   /* backwards, and ends lying */
lmb_figure_controls lmb_figure_reach(float seconds);  /* holds out the right hand */

#endif
