/* A libFuzzer target for the timed inputs of `limber render --inputs`. */
#include "cli/inputs.h"
#include "formats/graph/graph.h"
#include "harness.h"
#include "puppet.h"

#include <math.h>
#include <string.h>

static lmb_graph *make_graph(void) {
    static const char json[] = "{\"parameters\": {\"speed\": {}, \"x\": {}},"
                               " \"triggers\": {\"wave\": {}},"
                               " \"layers\": {\"body\": {\"states\": {\"a\": \"walk\"}}}}";
    lmb_source *puppet = open_puppet(NULL);
    lmb_model *plain = lmb_source_cook(puppet, NULL, NULL);
    lmb_arena arena = {.subject = "graph"};
    const lmb_model *model = lmb_model_with_graph(
        plain, (lmb_bytes){(const uint8_t *)json, sizeof json - 1}, &arena, NULL, NULL);
    lmb_arena_release(&arena);
    lmb_model_destroy(plain);
    lmb_source_destroy(puppet);
    return lmb_graph_create(model, NULL, NULL);
}

void try_input(lmb_bytes input) {
    static lmb_graph *graph;
    graph = graph ? graph : make_graph();
    lmb_error error = {0};
    lmb_arena arena = {.error = &error};
    cli_inputs inputs;
    const bool is_read = cli_read_inputs(&inputs, as_file(input), graph, &arena);
    require(is_read || strstr(error.message, ": line "), "a failure says where");
    float seconds = 0;
    for (int i = 0; is_read && i < inputs.count; i++) {
        const cli_input *item = &inputs.items[i];
        require(lmb_graph_name(graph, item->list, item->index) && isfinite(item->value) &&
                    item->seconds >= seconds && item->seconds <= inputs.seconds,
                "inputs are the graph's, and in order");
        seconds = item->seconds;
    }
    lmb_arena_release(&arena);
}
