/* A player is one character: what it plays, and the pose and matrices that come of that.
 *
 * Only lmb_player_create() allocates. What you change shows at the next lmb_player_update(). A
 * call that returns false was given NULL, an index out of range, a clip of another skeleton or a
 * number that is not finite, and has changed nothing. One thread at a time may use a player. */
#ifndef LIMBER_PLAYER_H
#define LIMBER_PLAYER_H

#include "limber/blend.h"
#include "limber/ground.h"
#include "limber/motion.h"
#include "limber/parallel.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lmb_player lmb_player;
typedef struct lmb_machine lmb_machine; /* limber/machine.h */
typedef struct lmb_graph lmb_graph;     /* limber/graph.h */

/* Each layer plays on its own, over those before it. The first lies over the rest pose. */
/* NOLINTNEXTLINE(clang-analyzer-optin.performance.Padding): released fields keep their order */
typedef struct lmb_layer_desc {
    const lmb_mask *mask;       /* the default is every joint and morph */
    bool additive;              /* adds how its clips differ from `reference` */
    const lmb_pose *reference;  /* the default is each clip's first frame */
    const lmb_machine *machine; /* chooses what the layer plays, starting from its first state */
    bool in_model_space; /* its joints face as in its clips, however the layers beneath turn them */
} lmb_layer_desc;

#define LMB_MAX_LAYERS 32

typedef struct lmb_player_desc {
    const lmb_layer_desc *layers; /* NULL for plain layers */
    int layer_count;              /* the default is 1 */
    int parameter_count;          /* for blend spaces and machines; the default is 8 */

    /* Inertialises every fade, so that a layer samples one motion at a time. Easing does not
     * apply, and root motion changes at once. It costs the memory of two poses for each layer. */
    bool inertial;

    lmb_root_mode root_mode; /* see lmb_player_movement() */

    /* The default is lmb_model_find_root(), or a floor bone above it. */
    const char *root_joint_name;

    /* Called during an update, on its thread, for the events of what each layer last started, while
     * that shows. It may set parameters and triggers; calls that play, stop, seek or update fail
     * there. */
    lmb_event_fn *on_event;
    void *context;

    lmb_allocator allocator;

    /* Gives the layers and the parameters, so leave those out. Its states say their own root
     * motion, and `root_mode` is only for what you play by hand. */
    const lmb_graph *graph;

    /* Room for bind_count matrices, which lmb_player_matrices() then gives. So a crowd's can lie in
     * one array, ready to upload. It must outlive the player. The default is room of its own. */
    lmb_matrix *matrices;
} lmb_player_desc;

/* Makes a player, at rest or in its machines' first states. `desc` may be NULL. The model, and the
 * masks, poses, motions, machines and graph that it is given, must outlive it. NULL on failure. */
LMB_API lmb_player *lmb_player_create(const lmb_model *model, const lmb_player_desc *desc,
                                      lmb_error *error);

/* Frees a player. NULL is allowed. */
LMB_API void lmb_player_destroy(lmb_player *player);

/* ---- Playing ---- */

typedef struct lmb_play_desc {
    int layer;
    float fade_seconds; /* the default is a cut */
    lmb_easing easing;
    lmb_wrap wrap;       /* the default is to loop, unless the clip is marked as playing once */
    float speed;         /* the default is 1; below 0 it plays backwards */
    float start_seconds; /* the default is the start, or the end if it plays once and backwards */
    bool in_step;        /* starts as far through its cycle as what it follows, if anything */
} lmb_play_desc;

/* Fades a layer to a clip or a motion. `desc` may be NULL. A fade that is under way carries on
 * beneath the new one, so nothing jumps. A layer blends three at once: the fade of a fourth waits
 * for the oldest, for 0.1 s at most.
 *
 * On a machine's layer this is an interlude. The machine takes over again at its next transition,
 * or by fading back to its state when the interlude finishes or is stopped. */
LMB_API bool lmb_player_play(lmb_player *player, const lmb_clip *clip, const lmb_play_desc *desc);
LMB_API bool lmb_player_play_motion(lmb_player *player, const lmb_motion *motion,
                                    const lmb_play_desc *desc);

/* Fades a layer to nothing, which shows what is beneath it. */
LMB_API bool lmb_player_stop(lmb_player *player, const lmb_play_desc *desc);

/* Puts a layer's machine in a state, at `start_seconds`. The state gives the wrap and the speed. */
LMB_API bool lmb_player_set_state(lmb_player *player, int state, const lmb_play_desc *desc);

/* Jumps to a time, with no events or root motion on the way. */
LMB_API bool lmb_player_seek(lmb_player *player, int layer, float seconds);

/* Multiplies the speed of all that a layer plays: 0 pauses, and -1 reverses. Fades carry on. */
LMB_API bool lmb_player_set_speed(lmb_player *player, int layer, float speed);

/* How much a layer shows. It starts at 1, and is clamped to 0 and 1 unless it is additive. */
LMB_API bool lmb_player_set_weight(lmb_player *player, int layer, float weight);

/* Parameters start at 0. */
LMB_API bool lmb_player_set_parameter(lmb_player *player, int parameter, float value);

/* The value that blend spaces see, which a graph may damp. */
LMB_API float lmb_player_parameter(const lmb_player *player, int parameter);

/* Raises a trigger, from 0 to 31, for each machine to see all through the next update alone. A
 * graph can make one wait longer. */
LMB_API bool lmb_player_trigger(lmb_player *player, int trigger);

/* Holds a morph at a weight: fully if `share` is 1, while 0 gives it back to the clips. */
LMB_API bool lmb_player_set_morph(lmb_player *player, int morph, float weight, float share);

/* What a layer last started. In a blend space, times are those of its first clip. */
typedef struct lmb_layer_info {
    const lmb_clip *clip;     /* or the motion's first; NULL if the layer plays nothing */
    const lmb_motion *motion; /* or NULL */
    int state;                /* of the machine, or -1 */
    float seconds;            /* into the clip, counted from any offset_seconds */
    float fade;               /* how far its fade has come, from 0 to 1 */
    bool finished;            /* it plays once, and is at the end */
} lmb_layer_info;

LMB_API lmb_layer_info lmb_player_layer(const lmb_player *player, int layer);

/* A clip that is playing, and why. Its weight is the product of the three. */
typedef struct lmb_playing {
    const lmb_clip *clip;
    float seconds;
    int layer;
    int state;          /* of the layer's machine, or -1 */
    float blend_weight; /* in its blend space */
    float fade_weight;  /* of that among what the layer plays */
    float layer_weight;
} lmb_playing;

/* Lists up to `capacity` clips, layer by layer and oldest first. Returns how many there are. */
LMB_API int lmb_player_playing(const lmb_player *player, lmb_playing *list, int capacity);

/* Tells a graph's springs where the character now is in the world. Each advance moves that on by
 * the root motion, so a game that has no other motion need not call it. */
LMB_API bool lmb_player_set_place(lmb_player *player, lmb_movement place);

/* ---- Level of detail ---- */

/* How often an update makes a pose. Time, events and root motion are the same at any detail. For
 * fewer joints, see lmb_edit_drop_joint() and lmb_player_take_over(). */
typedef struct lmb_detail_desc {
    float interval_seconds; /* between poses; the default is one for each update */
    bool unseen;            /* no poses at all */
} lmb_detail_desc;

/* NULL is full detail. It is no part of a saved state. */
LMB_API bool lmb_player_set_detail(lmb_player *player, const lmb_detail_desc *desc);

/* ---- Each frame ---- */

/* lmb_player_advance(), lmb_player_evaluate() and lmb_player_refresh(), in turn, as far as the
 * level of detail asks. It needs about 68 KB of stack. */
LMB_API bool lmb_player_update(lmb_player *player, float seconds);

/* Moves time on: takes transitions, delivers events and finds the root motion. It leaves the pose
 * as it is, so it is all that an unseen character needs. A time that is negative or not finite
 * counts as 0. */
LMB_API bool lmb_player_advance(lmb_player *player, float seconds);

/* Makes the pose for the present time, and leaves the matrices as they are. */
LMB_API bool lmb_player_evaluate(lmb_player *player);

/* lmb_player_update() for many players, each listed once. NULLs among them are skipped. It is
 * quickest where players of one model and graph follow each other. */
LMB_API void lmb_player_update_many(lmb_player *const *players, int count, float seconds,
                                    const lmb_parallel *parallel);

/* The skinning matrices: bind_count of them, always at the same address. */
LMB_API const lmb_matrix *lmb_player_matrices(const lmb_player *player);

/* The pose, for attachments and morph weights. It is yours to change, by IK say, until the next
 * update; call lmb_player_refresh() afterwards. */
LMB_API lmb_pose *lmb_player_pose(lmb_player *player);

/* Makes the matrices anew from the pose. */
LMB_API void lmb_player_refresh(lmb_player *player);

/* lmb_skin_bounds() of the pose. It works in the player's own scratch space. */
LMB_API lmb_box lmb_player_bounds(lmb_player *player);

/* The root motion of the last update, which the pose leaves out. Additive layers give none. */
LMB_API lmb_movement lmb_player_movement(const lmb_player *player);

#ifdef __cplusplus
}
#endif
#endif
