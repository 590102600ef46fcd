/* Players and motions of the creature, and what can be read from them. */
#ifndef LMB_TESTS_ANIM_PLAYERS_H
#define LMB_TESTS_ANIM_PLAYERS_H

#include "creature.h"

lmb_motion *motion_of(lmb_motion_desc desc);
lmb_player *player_with(const cast *all, lmb_player_desc desc);
lmb_player *listening(const cast *all, lmb_player_desc desc, event_log *log);

void play(lmb_player *player, const lmb_clip *clip, lmb_play_desc desc);

/* Updates, and describes the first layer. */
lmb_layer_info after(lmb_player *player, float seconds);

void assert_hears(lmb_player *player, event_log *log, float seconds, const char *ids);

float smile_of(lmb_player *player);
float wag_of(lmb_player *player);

/* Where a loop of "arc" has gone. */
lmb_movement arc_after(float seconds);

#endif
