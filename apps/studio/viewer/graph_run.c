#include "viewer/graph_run.h"

#include "base/maths.h"
#include "limber/save.h"
#include "scene/graph_controls.h"

#define CLIMBING_SECONDS 1.0F /* in which the camera follows most of a rise */

static void hear(void *context, const lmb_event *event) {
    viewer_graph_run *self = context;
    memmove(self->recent_events + 1, self->recent_events,
            sizeof self->recent_events - sizeof *self->recent_events);
    self->recent_events[0] = event->id;
}

static GBytes *saved_state(const lmb_player *player, lmb_error *error) {
    const size_t size = lmb_player_save_size(player);
    g_autofree void *bytes = g_malloc(size);
    return lmb_player_save(player, NULL, bytes, size, error) ? g_bytes_new(bytes, size) : NULL;
}

viewer_graph_run *viewer_graph_run_new(const viewer_document *document, lmb_error *error) {
    viewer_graph_run *self = g_new0(viewer_graph_run, 1);
    self->graph = document->graph;
    const lmb_player_desc desc = {.graph = self->graph, .on_event = hear, .context = self};
    self->player = lmb_player_create(document->model, &desc, error);
    self->first_state = self->player ? saved_state(self->player, error) : NULL;
    if (!self->first_state) {
        viewer_graph_run_free(self);
        return NULL;
    }
    while (lmb_graph_name(self->graph, LMB_GRAPH_PARAMETERS, self->parameter_count)) {
        self->parameter_count++;
    }
    self->parameters = g_malloc_n((gsize)self->parameter_count + 1, sizeof(float));
    for (int i = 0; i < self->parameter_count; i++) {
        self->parameters[i] = lmb_graph_control_of(self->graph, i).initial;
    }
    viewer_graph_run_restart(self);
    return self;
}

void viewer_graph_run_free(viewer_graph_run *run) {
    if (run) {
        lmb_player_destroy(run->player);
        g_bytes_unref(run->first_state);
        g_free(run->parameters);
        g_free(run);
    }
}

void viewer_graph_run_take_over(viewer_graph_run *run, const viewer_graph_run *other) {
    lmb_player_take_over(run->player, other->player);
    for (int i = 0; i < run->parameter_count; i++) {
        const char *name = lmb_graph_name(run->graph, LMB_GRAPH_PARAMETERS, i);
        const int same = lmb_graph_find(other->graph, LMB_GRAPH_PARAMETERS, name);
        const bool was_set = same >= 0 && other->parameters[same] !=
                                              lmb_graph_control_of(other->graph, same).initial;
        viewer_graph_run_set(run, i, was_set ? other->parameters[same] : run->parameters[i]);
    }
    run->seconds = other->seconds;
    run->place = other->place;
    run->followed = other->followed;
}

void viewer_graph_run_restart(viewer_graph_run *run) {
    gsize size = 0;
    const void *bytes = g_bytes_get_data(run->first_state, &size);
    lmb_player_restore(run->player, NULL, bytes, size, NULL);
    for (int i = 0; i < run->parameter_count; i++) {
        lmb_player_set_parameter(run->player, i, run->parameters[i]);
    }
    run->seconds = 0;
    run->place = (lmb_movement){0};
    run->followed = (lmb_vec3){0};
    for (int i = 0; i < VIEWER_RECENT_EVENTS; i++) {
        run->recent_events[i] = -1;
    }
}

void viewer_graph_run_set(viewer_graph_run *run, int parameter, float value) {
    if (lmb_player_set_parameter(run->player, parameter, value)) {
        run->parameters[parameter] = value;
    }
}

void viewer_graph_run_advance(viewer_graph_run *run, float seconds) {
    lmb_player_update(run->player, seconds);
    run->seconds += (double)seconds;
    run->place = lmb_movement_then(run->place, lmb_player_movement(run->player));
    const lmb_vec3 now = run->place.translation;
    const float height = lmb_lerp(now.y, run->followed.y, expf(-seconds / CLIMBING_SECONDS));
    run->followed = (lmb_vec3){now.x, height, now.z};
}

void viewer_graph_run_joints(const viewer_graph_run *run, int joint_count, lmb_matrix *matrices) {
    lmb_pose_joint_matrices(lmb_player_pose(run->player), matrices);
    lmb_carry_joints(run->place, matrices, joint_count);
}
