/* The character: where it goes, and what it tells its graph. There is no graphics code here. */
#ifndef GAME_HERO_H
#define GAME_HERO_H

#include <limber/limber.h>

typedef struct hero_controls {
    float speed; /* in metres per second; backwards is negative */
    float turn;  /* 1 for left, -1 for right */
    bool wave, jump, look;
    lmb_vec3 sight; /* what to look at, in the world */
} hero_controls;

/* All that changes, besides the player. It is plain bytes, so a roll-back is a copy. */
typedef struct hero_body {
    lmb_movement place;
    float climb; /* in metres per second */
    bool is_airborne;
    lmb_feet_state feet;
    int footsteps;
} hero_body;

typedef struct hero {
    lmb_graph *graph; /* any number of characters could share it */
    lmb_player *player;
    int speed, grounded, looking, look[3], wave, footstep; /* indices in the graph */
    hero_body body;
} hero;

/* The model has hero.graph.json cooked into it. Release the hero even if this fails. */
bool hero_init(hero *self, const lmb_model *model, lmb_error *error);
void hero_release(hero *self);

void hero_update(hero *self, hero_controls controls, float seconds);

/* Such as "running, waving, 12 steps". */
void hero_describe(const hero *self, char *text, size_t size);

#endif
