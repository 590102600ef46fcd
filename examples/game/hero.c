#include "hero.h"

#include <math.h>
#include <stdio.h>

enum {
    LEGS,
    ARMS
}; /* layers */
enum {
    STANDING,
    MOVING
}; /* states of the legs */
enum {
    RESTING,
    WAVING
}; /* states of the arms */
enum {
    SPEED
}; /* parameters */
enum {
    WAVE
}; /* triggers */

static const float ACCELERATION = 5; /* metres per second, per second */
static const float TURN_RATE = 2.5F; /* radians per second */

/* Each clip stands at its own ground speed, so the feet keep pace at any speed between. */
static bool make_moving(hero *self, const lmb_model *model, lmb_error *error) {
    const lmb_clip *walk = lmb_model_find_clip(model, "walk");
    const lmb_clip *run = lmb_model_find_clip(model, "run");
    if (!lmb_stride_measure(model, walk, &self->walk, NULL, error) ||
        !lmb_stride_measure(model, run, &self->run, NULL, error)) {
        return false;
    }
    const lmb_motion_clip clips[] = {{.clip = walk, .x = self->walk.metres_per_second},
                                     {.clip = run, .x = self->run.metres_per_second}};
    const lmb_event footsteps[] = {{.seconds = 0},
                                   {.seconds = lmb_clip_describe(walk).seconds / 2}};
    const lmb_motion_desc desc = {.clips = clips,
                                  .clip_count = 2,
                                  .x_parameter = SPEED,
                                  .events = footsteps,
                                  .event_count = 2};
    self->moving = lmb_motion_create(&desc, error);
    return self->moving != NULL;
}

static bool make_legs(hero *self, const lmb_model *model, lmb_error *error) {
    const lmb_state states[] = {[STANDING] = {.clip = lmb_model_find_clip(model, "idle")},
                                [MOVING] = {.motion = self->moving}};
    const lmb_transition transitions[] = {
        {STANDING, MOVING, {{LMB_WHEN_ABOVE, SPEED, 0}}, .fade_seconds = 0.25F},
        {MOVING, STANDING, {{LMB_WHEN_BELOW, SPEED, 0.01F}}, .fade_seconds = 0.25F}};
    self->legs = lmb_machine_create(
        &(lmb_machine_desc){states, 2, transitions, .transition_count = 2}, error);
    return self->legs != NULL;
}

/* A state that plays nothing lets the legs' layer show through. */
static bool make_arms(hero *self, const lmb_model *model, lmb_error *error) {
    const lmb_state states[] = {
        [RESTING] = {0},
        [WAVING] = {.clip = lmb_model_find_clip(model, "wave"), .wrap = LMB_WRAP_CLAMP}};
    const lmb_transition transitions[] = {
        {RESTING, WAVING, {{.when = LMB_WHEN_TRIGGERED, .index = WAVE}}, .fade_seconds = 0.3F},
        {WAVING, RESTING, {{.when = LMB_WHEN_ENDED}}, .fade_seconds = 0.4F}};
    self->arms = lmb_machine_create(
        &(lmb_machine_desc){states, 2, transitions, .transition_count = 2}, error);
    self->upper_body = lmb_mask_create(
        model, &(lmb_mask_entry){.joint_name = "Spine1", .weight = 1}, 1, NULL, error);
    return self->arms && self->upper_body;
}

/* A game would play a sound here. */
static void on_footstep(void *self, const lmb_event *event) {
    (void)event;
    ((hero *)self)->footsteps++;
}

bool hero_init(hero *self, const lmb_model *model, lmb_error *error) {
    *self = (hero){0};
    if (!make_moving(self, model, error) || !make_legs(self, model, error) ||
        !make_arms(self, model, error)) {
        return false;
    }
    const lmb_layer_desc layers[] = {[LEGS] = {.machine = self->legs},
                                     [ARMS] = {.machine = self->arms, .mask = self->upper_body}};
    const lmb_player_desc desc = {
        .layers = layers, .layer_count = 2, .on_event = on_footstep, .context = self};
    self->player = lmb_player_create(model, &desc, error);
    return self->player != NULL;
}

void hero_release(hero *self) {
    lmb_player_destroy(self->player);
    lmb_machine_destroy(self->legs);
    lmb_machine_destroy(self->arms);
    lmb_mask_destroy(self->upper_body);
    lmb_motion_destroy(self->moving);
}

void hero_update(hero *self, hero_controls controls, float seconds) {
    const float wanted = !controls.forward ? 0
                         : controls.hurry  ? self->run.metres_per_second
                                           : self->walk.metres_per_second;
    const float change = ACCELERATION * seconds;
    self->speed = fminf(fmaxf(wanted, self->speed - change), self->speed + change);

    lmb_player_set_parameter(self->player, SPEED, self->speed);
    if (controls.wave) {
        lmb_player_trigger(self->player, WAVE);
    }
    lmb_player_update(self->player, seconds);

    const lmb_vec3 way = self->walk.direction;
    const float metres = self->speed * seconds;
    const lmb_movement step = {{way.x * metres, 0, way.z * metres},
                               controls.turn * TURN_RATE * seconds};
    self->place = lmb_movement_then(self->place, step);
}

void hero_describe(const hero *self, char *text, size_t size) {
    const bool stands = lmb_player_layer(self->player, LEGS).state == STANDING;
    const bool runs =
        self->speed > (self->walk.metres_per_second + self->run.metres_per_second) / 2;
    const bool waves = lmb_player_layer(self->player, ARMS).state == WAVING;
    snprintf(text, size, "%s%s, %d steps",
             stands ? "standing"
             : runs ? "running"
                    : "walking",
             waves ? ", waving" : "", self->footsteps);
}
