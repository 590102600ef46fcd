/* A player's whole state as plain bytes, for saved games, roll-back and the network.
 *
 * The bytes hold no pointers. They fit any player of the same model and desc, in this process or
 * another. From the same bytes, the same calls give the same bits. Nothing here allocates.
 *
 * They are refused once the skeleton, the graph or the number of clips has changed, and a later
 * version of limber may refuse them. So a saved game should fall back on lmb_player_set_state(). */
#ifndef LIMBER_SAVE_H
#define LIMBER_SAVE_H

#include "limber/player.h"

#ifdef __cplusplus
extern "C" {
#endif

/* List here the motions, and the clips of other models, that you play by hand. The bytes refer to
 * them by index, so give the same lists to save and to restore. The model's own clips and the
 * states of a machine need no listing. */
typedef struct lmb_save_desc {
    const lmb_clip *const *clips;
    int clip_count;
    const lmb_motion *const *motions;
    int motion_count;
} lmb_save_desc;

/* How many bytes lmb_player_save() writes. It stays the same for as long as the player lives. */
LMB_API size_t lmb_player_save_size(const lmb_player *player);

/* `bytes` may have any alignment, and `desc` may be NULL. */
LMB_API bool lmb_player_save(const lmb_player *player, const lmb_save_desc *desc, void *bytes,
                             size_t size, lmb_error *error);

/* Fails, having changed nothing, if the bytes are damaged or come from another kind of player. It
 * delivers no events. The pose follows at the next update or lmb_player_evaluate(). */
LMB_API bool lmb_player_restore(lmb_player *player, const lmb_save_desc *desc, const void *bytes,
                                size_t size, lmb_error *error);

#ifdef __cplusplus
}
#endif
#endif
