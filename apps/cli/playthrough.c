#include "playthrough.h"

#include "limber/save.h"

#include <math.h>

#define UPDATES_PER_SECOND 60.0F

static bool prepare(cli_playthrough *self, const lmb_model *model, const char *inputs_path,
                    lmb_error *error) {
    self->player = lmb_player_create(model, &(lmb_player_desc){.graph = self->graph}, error);
    if (!self->player || !cli_read_inputs(&self->inputs, inputs_path, self->graph, &self->arena)) {
        return false;
    }
    const size_t size = lmb_player_save_size(self->player);
    self->first_state = lmb_arena_allocate(&self->arena, size, 1);
    return self->first_state && lmb_player_save(self->player, NULL, self->first_state, size, error);
}

cli_status cli_playthrough_begin(cli_playthrough *playthrough, const cli_character *character,
                                 const char *inputs_path) {
    lmb_error error;
    *playthrough = (cli_playthrough){.arena = {.error = &error, .subject = character->path},
                                     .graph = lmb_graph_create(character->model, NULL, &error)};
    const bool is_ready =
        playthrough->graph && prepare(playthrough, character->model, inputs_path, &error);
    playthrough->arena.error = NULL;
    if (!playthrough->graph && !lmb_model_describe(character->model).has_graph) {
        return cli_fail("%s: has no graph for --inputs to play; give one with --graph FILE",
                        character->path);
    }
    return is_ready ? CLI_SUCCESS : cli_report(&error);
}

void cli_playthrough_release(cli_playthrough *playthrough) {
    lmb_player_destroy(playthrough->player);
    lmb_graph_destroy(playthrough->graph);
    lmb_arena_release(&playthrough->arena);
}

static int update_at(float seconds) {
    return (int)lroundf(seconds * UPDATES_PER_SECOND);
}

static void start_again(cli_playthrough *self) {
    lmb_player_restore(self->player, NULL, self->first_state, lmb_player_save_size(self->player),
                       NULL);
    self->next_update = self->next_input = 0;
    self->place = (lmb_movement){0};
}

/* An input is set after the update that reaches its time, so it acts from that time on. */
static void update(cli_playthrough *self) {
    lmb_player *player = self->player;
    for (; self->next_input < self->inputs.count; self->next_input++) {
        const cli_input *input = &self->inputs.items[self->next_input];
        if (update_at(input->seconds) >= self->next_update) {
            break;
        }
        if (input->list == LMB_GRAPH_PARAMETERS) {
            lmb_player_set_parameter(player, input->index, input->value);
        } else {
            lmb_player_trigger(player, input->index);
        }
    }
    lmb_player_update(player, self->next_update > 0 ? 1 / UPDATES_PER_SECOND : 0);
    self->place = lmb_movement_then(self->place, lmb_player_movement(player));
    self->next_update++;
}

void cli_playthrough_pose(void *playthrough, float seconds, lmb_pose *pose) {
    cli_playthrough *self = playthrough;
    const int last = update_at(seconds);
    if (last < self->next_update - 1) {
        start_again(self);
    }
    while (self->next_update <= last) {
        update(self);
    }
    lmb_pose_copy(pose, lmb_player_pose(self->player));
}
