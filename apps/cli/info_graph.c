#include "info_graph.h"

#include "base/memory.h"
#include "limber/graph.h"

#include <stdio.h>

static const struct {
    lmb_graph_list list;
    const char *key;
} lists[] = {{LMB_GRAPH_PARAMETERS, "parameters"},
             {LMB_GRAPH_TRIGGERS, "triggers"},
             {LMB_GRAPH_EVENTS, "events"},
             {LMB_GRAPH_LAYERS, "layers"}};

/* In quotes, with escapes, which also keeps them from acting on a terminal. */
static void add_names(lmb_buffer *text, const lmb_graph *graph, lmb_graph_list list) {
    for (int i = 0; lmb_graph_name(graph, list, i); i++) {
        lmb_buffer_text(text, i > 0 ? ", " : "");
        lmb_buffer_json_string(text, lmb_graph_name(graph, list, i));
    }
}

void cli_add_graph_json(lmb_buffer *json, const lmb_model *model) {
    lmb_graph *graph = lmb_graph_create(model, NULL, NULL);
    if (!graph) {
        return;
    }
    lmb_buffer_text(json, ",\n  \"graph\": {");
    for (int i = 0; i < LMB_COUNT_OF(lists); i++) {
        lmb_buffer_format(json, "\n    \"%s\": [", lists[i].key);
        add_names(json, graph, lists[i].list);
        lmb_buffer_text(json, "],");
    }
    lmb_buffer_text(json, "\n    \"states\": [");
    for (int layer = 0; lmb_graph_name(graph, LMB_GRAPH_LAYERS, layer); layer++) {
        for (int i = 0; lmb_graph_state_name(graph, layer, i); i++) {
            lmb_buffer_format(json, "%s\n      {\"name\": ", layer + i > 0 ? "," : "");
            lmb_buffer_json_string(json, lmb_graph_state_name(graph, layer, i));
            lmb_buffer_format(json, ", \"layer\": %d}", layer);
        }
    }
    lmb_buffer_text(json, "\n    ]\n  }");
    lmb_graph_destroy(graph);
}

void cli_print_graph(const lmb_model *model) {
    lmb_graph *graph = lmb_graph_create(model, NULL, NULL);
    if (!graph) {
        return;
    }
    lmb_buffer text = {0};
    lmb_buffer_text(&text, "\nGraph");
    for (int i = 0; i < LMB_COUNT_OF(lists); i++) {
        if (lists[i].list != LMB_GRAPH_LAYERS && lmb_graph_name(graph, lists[i].list, 0)) {
            lmb_buffer_format(&text, "\n  %s: ", lists[i].key);
            add_names(&text, graph, lists[i].list);
        }
    }
    for (int layer = 0; lmb_graph_name(graph, LMB_GRAPH_LAYERS, layer); layer++) {
        lmb_buffer_text(&text, "\n  states of ");
        lmb_buffer_json_string(&text, lmb_graph_name(graph, LMB_GRAPH_LAYERS, layer));
        for (int i = 0; lmb_graph_state_name(graph, layer, i); i++) {
            lmb_buffer_text(&text, i > 0 ? ", " : ": ");
            lmb_buffer_json_string(&text, lmb_graph_state_name(graph, layer, i));
        }
    }
    lmb_buffer_text(&text, "\n");
    if (!text.failed) {
        fwrite(text.data, 1, text.size, stdout);
    }
    lmb_buffer_release(&text);
    lmb_graph_destroy(graph);
}
