/* The character: what it plays, and where that takes it. There is no graphics code here. */
#ifndef GAME_HERO_H
#define GAME_HERO_H

#include <limber/limber.h>

typedef struct hero_controls {
    bool forward, hurry, wave;
    float turn; /* 1 for left, -1 for right */
} hero_controls;

typedef struct hero {
    /* Any number of characters could share these. */
    lmb_stride walk, run;
    lmb_motion *moving;
    lmb_mask *upper_body;
    lmb_machine *legs, *arms;

    lmb_player *player;
    float speed; /* in metres per second */
    lmb_movement place;
    int footsteps;
} hero;

/* The model needs a joint "Spine1", and clips on the spot called idle, walk, run and wave. Release
 * the hero even if this fails. */
bool hero_init(hero *self, const lmb_model *model, lmb_error *error);
void hero_release(hero *self);

void hero_update(hero *self, hero_controls controls, float seconds);

/* Such as "running, waving, 12 steps". */
void hero_describe(const hero *self, char *text, size_t size);

#endif
