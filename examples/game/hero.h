/* The character: what it tells its graph, and where that takes it. There is no graphics code here.
 */
#ifndef GAME_HERO_H
#define GAME_HERO_H

#include <limber/limber.h>

typedef struct hero_controls {
    float ahead, sideways; /* in metres per second; to the left is positive */
    float turn;            /* 1 for left, -1 for right */
    bool jump, attack, aim;
    lmb_vec3 target; /* to aim at, in the world */
} hero_controls;

/* All that changes, besides the player. It is plain bytes, so a roll-back is a copy. */
typedef struct hero_body {
    lmb_movement place;
    lmb_feet_state feet;
    int footsteps;
    bool is_dangerous; /* the blade is in its swing */
} hero_body;

enum {
    HERO_PARAMETERS = 6,
    HERO_TRIGGERS = 4
};

typedef struct hero {
    lmb_graph *graph; /* any number of characters could share it */
    lmb_player *player;
    int parameters[HERO_PARAMETERS], triggers[HERO_TRIGGERS]; /* indices in the graph */
    int footstep, blade, blade_end;
    hero_body body;
} hero;

/* The model has hero.graph.json cooked into it. Release the hero even if this fails. */
bool hero_init(hero *self, const lmb_model *model, lmb_error *error);
void hero_release(hero *self);

void hero_update(hero *self, hero_controls controls, float seconds);

/* Such as "moving, aiming, 12 steps". */
void hero_describe(const hero *self, char *text, size_t size);

#endif
