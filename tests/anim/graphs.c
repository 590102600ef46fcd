#include "graphs.h"

#include "formats/graph/graph.h"

#include <stdio.h>
#include <string.h>

static void append(char text[1024], const char *word, const char *end) {
    const size_t length = strlen(text);
    snprintf(text + length, 1024 - length, "%s%s", word, end);
}

static void keep_mistake(void *more, const char *message) {
    append(more, message, "\n");
}

lmb_model *cook_graph(const lmb_model *model, const char *json, lmb_error *error, char more[1024]) {
    lmb_arena arena = {.error = error, .subject = "g.json"};
    char *text = lmb_arena_string(&arena, json, strlen(json));
    assert_non_null(text);
    for (char *at = strchr(text, '\''); at; at = strchr(at, '\'')) {
        *at = '"';
    }
    lmb_model *cooked =
        lmb_model_with_graph(model, (lmb_bytes){(const uint8_t *)text, strlen(text)}, &arena,
                             more ? keep_mistake : NULL, more);
    lmb_arena_release(&arena);
    return cooked;
}

static void hear(void *context, const lmb_event *event) {
    graph_run *run = context;
    append(run->heard, lmb_graph_name(run->graph, LMB_GRAPH_EVENTS, event->id), " ");
}

void start_graph(graph_run *run, const lmb_model *model, const char *json) {
    lmb_error error = {0};
    *run = (graph_run){.model = cook_graph(model, json, &error, NULL)};
    assert_string_equal(error.message, "");
    run->graph = lmb_graph_create(run->model, NULL, NULL);
    run->player = lmb_player_create(
        run->model, &(lmb_player_desc){.graph = run->graph, .on_event = hear, .context = run},
        NULL);
    assert_true(run->graph && run->player);
}

void finish_graph(graph_run *run) {
    lmb_player_destroy(run->player);
    lmb_graph_destroy(run->graph);
    lmb_model_destroy(run->model);
}

void set_parameter(const graph_run *run, const char *name, float value) {
    assert_true(lmb_player_set_parameter(
        run->player, lmb_graph_find(run->graph, LMB_GRAPH_PARAMETERS, name), value));
}

void raise_trigger(const graph_run *run, const char *name) {
    assert_true(
        lmb_player_trigger(run->player, lmb_graph_find(run->graph, LMB_GRAPH_TRIGGERS, name)));
}

const char *state_after(graph_run *run, float seconds) {
    run->heard[0] = '\0';
    assert_true(lmb_player_update(run->player, seconds));
    return lmb_graph_state_name(run->graph, 0, lmb_player_layer(run->player, 0).state);
}
