#include "anim/creature.h"
#include "limber/source.h"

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

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(a_cooked_graph_plays)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
