#include "hero.h"

#include "world.h"

#include <math.h>
#include <stdio.h>

static const float TURN_RATE = 2.5F;  /* radians per second */
static const float JUMP_SPEED = 3.2F; /* metres per second */
static const float GRAVITY = 9.8F;

/* A game would play a sound here. */
static void on_event(void *context, const lmb_event *event) {
    hero *self = context;
    self->body.footsteps += event->id == self->footstep;
}

bool hero_init(hero *self, const lmb_model *model, lmb_error *error) {
    lmb_graph *graph = lmb_graph_create(model, NULL, error);
    const lmb_player_desc desc = {.graph = graph, .on_event = on_event, .context = self};
    *self = (hero){.graph = graph,
                   .player = graph ? lmb_player_create(model, &desc, error) : NULL,
                   .speed = lmb_graph_find(graph, LMB_GRAPH_PARAMETERS, "speed"),
                   .grounded = lmb_graph_find(graph, LMB_GRAPH_PARAMETERS, "grounded"),
                   .looking = lmb_graph_find(graph, LMB_GRAPH_PARAMETERS, "looking"),
                   .look = {lmb_graph_find(graph, LMB_GRAPH_PARAMETERS, "look_x"),
                            lmb_graph_find(graph, LMB_GRAPH_PARAMETERS, "look_y"),
                            lmb_graph_find(graph, LMB_GRAPH_PARAMETERS, "look_z")},
                   .wave = lmb_graph_find(graph, LMB_GRAPH_TRIGGERS, "wave"),
                   .footstep = lmb_graph_find(graph, LMB_GRAPH_EVENTS, "footstep")};
    return self->player != NULL;
}

void hero_release(hero *self) {
    lmb_player_destroy(self->player);
    lmb_graph_destroy(self->graph);
}

static void steer(const hero *self, hero_controls controls) {
    const lmb_movement place = self->body.place;
    const lmb_movement offset = {{controls.sight.x - place.translation.x,
                                  controls.sight.y - place.translation.y,
                                  controls.sight.z - place.translation.z},
                                 0};
    const lmb_vec3 sight =
        lmb_movement_then((lmb_movement){.turn_radians = -place.turn_radians}, offset).translation;
    lmb_player_set_parameter(self->player, self->speed, controls.speed);
    lmb_player_set_parameter(self->player, self->grounded, self->body.is_airborne ? 0 : 1);
    lmb_player_set_parameter(self->player, self->looking, controls.look ? 1 : 0);
    lmb_player_set_parameter(self->player, self->look[0], sight.x);
    lmb_player_set_parameter(self->player, self->look[1], sight.y);
    lmb_player_set_parameter(self->player, self->look[2], sight.z);
    if (controls.wave) {
        lmb_player_trigger(self->player, self->wave);
    }
}

/* The clips stay on the spot, so the body goes at the damped speed that they play at. */
static void move(hero_body *body, hero_controls controls, float speed, float seconds) {
    const lmb_movement step = {{0, 0, speed * seconds}, controls.turn * TURN_RATE * seconds};
    body->place = lmb_movement_then(body->place, step);
    const float ground = world_ground_at(body->place.translation).point.y;
    const bool flies = body->is_airborne || controls.jump;
    body->climb = body->is_airborne ? body->climb - GRAVITY * seconds : JUMP_SPEED;
    body->place.translation.y =
        flies ? fmaxf(body->place.translation.y + body->climb * seconds, ground) : ground;
    body->is_airborne = body->place.translation.y > ground;
}

void hero_update(hero *self, hero_controls controls, float seconds) {
    lmb_player *player = self->player;
    steer(self, controls);
    lmb_player_advance(player, seconds);
    move(&self->body, controls, lmb_player_parameter(player, self->speed), seconds);
    lmb_player_evaluate(player);
    const lmb_feet_desc ground = {self->body.place, .ray = world_cast_down};
    const float weight =
        3 * lmb_player_parameter(player, self->grounded); /* on at once at a landing */
    lmb_player_place_feet(player, &ground, &self->body.feet, seconds, weight);
    lmb_player_refresh(player);
}

static bool is_in(const hero *self, int layer, const char *state) {
    return lmb_player_layer(self->player, layer).state ==
           lmb_graph_find_state(self->graph, layer, state);
}

void hero_describe(const hero *self, char *text, size_t size) {
    const char *gait =
        lmb_player_parameter(self->player, self->speed) > 2.3F ? "running" : "walking";
    snprintf(text, size, "%s%s, %d steps",
             is_in(self, 0, "leaping")           ? "leaping"
             : is_in(self, 0, "ground/standing") ? "standing"
                                                 : gait,
             is_in(self, 1, "waving") ? ", waving" : "", self->body.footsteps);
}
