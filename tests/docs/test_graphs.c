#include "anim/creature.h"
#include "limber/source.h"

#include <string.h>

#include "graphs.inc"

static void a_cooked_graph_plays(void **state) {
    (void)state;
    static const char json[] = "{\"parameters\": {\"speed\": {}}, \"layers\": {\"body\": "
                               "{\"states\": {\"standing\": \"idle\","
                               " \"moving\": \"run\"}, \"transitions\": {\"from\": \"standing\", "
                               "\"to\": \"moving\", \"when\": \"speed > 2\"}}}}";
    const char *path = write_scratch_text("hero.graph.json", json);
    lmb_source *source = lmb_source_open("mannequin", NULL, NULL);
    lmb_model *model = lmb_source_cook(source, &(lmb_export_desc){.graph_path = path}, NULL);
    lmb_graph *graph = lmb_graph_create(model, NULL, NULL);
    lmb_player *player = make_player(model, graph, NULL);
    assert_string_equal(run_for_a_second(player, graph), "moving");
    lmb_player_destroy(player);
    lmb_graph_destroy(graph);
    lmb_model_destroy(model);
    lmb_source_destroy(source);
}

static void count_dropped_graphs(void *count, const char *code, const char *message) {
    (void)message;
    *(int *)count += strcmp(code, "graph-dropped") == 0;
}

static void a_glb_is_said_to_lack_the_graph(void **state) {
    (void)state;
    const char *graph = write_scratch_text(
        "idle.graph.json", "{\"layers\": {\"body\": {\"states\": {\"standing\": \"idle\"}}}}");
    const char *path = scratch_path("idle.limber");
    lmb_source *source = lmb_source_open("mannequin", NULL, NULL);
    assert_true(lmb_source_write(source, path, &(lmb_export_desc){.graph_path = graph}, NULL));
    lmb_source_destroy(source);

    int count = 0;
    source = lmb_source_open(
        path, &(lmb_import_desc){.warn_with_code = count_dropped_graphs, .context = &count}, NULL);
    assert_non_null(lmb_source_glb_bytes(source, NULL, NULL, NULL));
    assert_int_equal(count, 1);
    lmb_source_destroy(source);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_cooked_graph_plays),
        cmocka_unit_test(a_glb_is_said_to_lack_the_graph),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
