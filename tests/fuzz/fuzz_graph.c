/* A libFuzzer target for animation graphs, on the mannequin. An input that starts with the byte 1,
 * as a cooked graph does, is taken for one. Any other is JSON. */
#include "formats/graph/graph.h"
#include "harness.h"
#include "limber/import.h"
#include "limber/limber.h"
#include "model/model.h"

#include <string.h>

static const lmb_model *mannequin(void) {
    static lmb_model *made;
    made = made ? made : lmb_import("mannequin", NULL, NULL);
    require(made != NULL, "there is a mannequin");
    return made;
}

static void play(const lmb_model *model) {
    static uint8_t saved[1 << 20];
    lmb_graph *graph = lmb_graph_create(model, NULL, NULL);
    lmb_player *player =
        graph ? lmb_player_create(model, &(lmb_player_desc){.graph = graph}, NULL) : NULL;
    require(!graph == !player, "a graph that loads can be played");
    for (int frame = 0; player && frame < 4; frame++) {
        for (int i = 0; i < 8; i++) {
            lmb_player_set_parameter(player, i, (float)((frame + i) % 4 - 1));
        }
        lmb_player_trigger(player, frame % 2);
        lmb_player_update(player, 0.3F);
        require(lmb_player_save(player, NULL, saved, sizeof saved, NULL) &&
                    lmb_player_restore(player, NULL, saved, sizeof saved, NULL),
                "a player takes back what it saved");
    }
    lmb_player_destroy(player);
    lmb_graph_destroy(graph);
}

static void play_cooked(const uint8_t *chunk, size_t size) {
    lmb_sections sections = mannequin()->sections;
    sections.graph = chunk;
    sections.counts.graph = (int)size;
    size_t file_size = 0;
    uint8_t *bytes =
        lmb_model_assemble(&mannequin()->facts, &sections, &file_size, "hero.limber", NULL, NULL);
    lmb_model_seal(bytes, file_size);
    lmb_model *model = lmb_model_open(bytes, file_size, "hero.limber", NULL, NULL);
    if (model) {
        play(model);
    }
    lmb_model_destroy(model);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (size > 0 && data[0] == 1) {
        play_cooked(data, size);
        return 0;
    }
    lmb_error error = {0};
    lmb_arena arena = {.error = &error, .subject = "hero.json"};
    lmb_model *model =
        lmb_model_with_graph(mannequin(), (lmb_bytes){data, size}, &arena, NULL, NULL);
    require(model || strstr(error.message, ", column ") != NULL, error.message);
    if (model) {
        play(model);
    }
    lmb_model_destroy(model);
    lmb_arena_release(&arena);
    return 0;
}
