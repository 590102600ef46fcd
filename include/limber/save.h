/* A player's whole state as plain bytes, for saved games, roll-back and the network.
 *
 * The bytes hold no pointers. They fit any player that was made in the same way, of the same model,
 * in this process or another. From the same bytes, the same calls give the same bits. Nothing here
 * allocates. */
#ifndef LIMBER_SAVE_H
#define LIMBER_SAVE_H

#include "limber/player.h"

#ifdef __cplusplus
extern "C" {
#endif

/* What you play by hand, other than the model's own clips and the states of the layer's machine.
 * The bytes name these by index, so give the same lists to save and to restore. */
typedef struct lmb_repertoire {
    const lmb_clip *const *clips;
    int clip_count;
    const lmb_motion *const *motions;
    int motion_count;
} lmb_repertoire;

/* It stays the same for as long as the player lives. */
LMB_API size_t lmb_player_state_size(const lmb_player *player);

/* Writes lmb_player_state_size() bytes, with any alignment. `repertoire` may be NULL. */
LMB_API bool lmb_player_save(const lmb_player *player, const lmb_repertoire *repertoire,
                             void *bytes, size_t size, lmb_error *error);

/* Checks the bytes, and changes nothing if they are damaged or are another kind of player's. It
 * delivers no events. The pose follows at the next update or lmb_player_evaluate(). */
LMB_API bool lmb_player_restore(lmb_player *player, const lmb_repertoire *repertoire,
                                const void *bytes, size_t size, lmb_error *error);

#ifdef __cplusplus
}
#endif
#endif
