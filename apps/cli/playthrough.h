/* A model's graph, played as a game would play it, from a list of timed inputs. The pose depends on
 * the time alone. */
#ifndef LMB_CLI_PLAYTHROUGH_H
#define LMB_CLI_PLAYTHROUGH_H

#include "character.h"
#include "inputs.h"

typedef struct cli_playthrough {
    lmb_arena arena;
    cli_inputs inputs;
    lmb_graph *graph;
    lmb_player *player;
    void *first_state; /* the player's, to go back to */

    int next_update, next_input;
    lmb_movement place; /* where root motion has taken the character */
} cli_playthrough;

/* `inputs_path` may be NULL. Reports what goes wrong. It needs releasing either way. */
cli_status cli_playthrough_begin(cli_playthrough *playthrough, const cli_character *character,
                                 const char *inputs_path);
void cli_playthrough_release(cli_playthrough *playthrough);

/* `playthrough` is a cli_playthrough, whose `place` this sets. Going back in time starts again. */
void cli_playthrough_pose(void *playthrough, float seconds, lmb_pose *pose);

#endif
