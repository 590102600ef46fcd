#include "hero.h"

#include "world.h"

#include <math.h>
#include <stdio.h>

static const float TURN_RADIANS_PER_METRE = 0.9F;

static const char *const PARAMETERS[] = {"ahead", "sideways", "aiming", "aim_x", "aim_y", "aim_z"};
static const char *const TRIGGERS[] = {"jump", "attack", "turn_left", "turn_right"};

/* A game would play a sound here, or look for what the blade hits. */
static void on_event(void *context, const lmb_event *event) {
    hero *self = context;
    self->body.footsteps += event->id == self->footstep;
    if (event->id == self->blade || event->id == self->blade_end) {
        self->body.is_dangerous = event->id == self->blade;
    }
}

bool hero_init(hero *self, const lmb_model *model, lmb_error *error) {
    lmb_graph *graph = lmb_graph_create(model, NULL, error);
    const lmb_player_desc desc = {.graph = graph, .on_event = on_event, .context = self};
    *self = (hero){.graph = graph,
                   .player = graph ? lmb_player_create(model, &desc, error) : NULL,
                   .footstep = lmb_graph_find(graph, LMB_GRAPH_EVENTS, "footstep"),
                   .blade = lmb_graph_find(graph, LMB_GRAPH_EVENTS, "blade"),
                   .blade_end = lmb_graph_find(graph, LMB_GRAPH_EVENTS, "blade.end")};
    for (int i = 0; i < HERO_PARAMETERS; i++) {
        self->parameters[i] = lmb_graph_find(graph, LMB_GRAPH_PARAMETERS, PARAMETERS[i]);
    }
    for (int i = 0; i < HERO_TRIGGERS; i++) {
        self->triggers[i] = lmb_graph_find(graph, LMB_GRAPH_TRIGGERS, TRIGGERS[i]);
    }
    return self->player != NULL;
}

void hero_release(hero *self) {
    lmb_player_destroy(self->player);
    lmb_graph_destroy(self->graph);
}

static lmb_vec3 in_model_space(lmb_movement place, lmb_vec3 point) {
    const lmb_vec3 here = place.translation;
    const lmb_movement offset = {{point.x - here.x, point.y - here.y, point.z - here.z}, 0};
    const lmb_movement unturn = {.turn_radians = -place.turn_radians};
    return lmb_movement_then(unturn, offset).translation;
}

static void steer(const hero *self, hero_controls keys) {
    const lmb_vec3 aim = in_model_space(self->body.place, keys.target);
    const float values[] = {keys.ahead, keys.sideways, keys.aim, aim.x, aim.y, aim.z};
    const bool raised[] = {keys.jump, keys.attack, keys.turn > 0, keys.turn < 0};
    for (int i = 0; i < HERO_PARAMETERS; i++) {
        lmb_player_set_parameter(self->player, self->parameters[i], values[i]);
    }
    for (int i = 0; i < HERO_TRIGGERS; i++) {
        if (raised[i]) {
            lmb_player_trigger(self->player, self->triggers[i]);
        }
    }
}

/* All travel is root motion. A standing hero turns by its clips, and a moving one is steered. */
void hero_update(hero *self, hero_controls controls, float seconds) {
    hero_body *body = &self->body;
    steer(self, controls);
    lmb_player_advance(self->player, seconds);
    lmb_movement step = lmb_player_movement(self->player);
    step.turn_radians += controls.turn * TURN_RADIANS_PER_METRE * fabsf(step.translation.z);
    body->place = lmb_movement_then(body->place, step);
    body->place.translation.y = world_ground_at(body->place.translation).point.y;

    lmb_player_evaluate(self->player);
    const lmb_feet_desc ground = {body->place, .ray = world_cast_down};
    lmb_player_place_feet(self->player, &ground, &body->feet, seconds, 1);
    lmb_player_refresh(self->player);
}

static const char *state_of(const hero *self, int layer) {
    return lmb_graph_state_name(self->graph, layer, lmb_player_layer(self->player, layer).state);
}

void hero_describe(const hero *self, char *text, size_t size) {
    snprintf(text, size, "%s, %s%s, %d steps", state_of(self, 0), state_of(self, 1),
             self->body.is_dangerous ? "!" : "", self->body.footsteps);
}
