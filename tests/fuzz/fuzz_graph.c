/* A libFuzzer target for animation graphs, on the mannequin. An input that starts with the byte 1,
 * as a cooked graph does, is taken for one. Any other is JSON. */
#include "formats/graph/graph.h"
#include "harness.h"
#include "limber/edit.h"
#include "model/model.h"
#include "robustness/use.h"

#include <string.h>

/* Each input copies it, so it has no mesh, and coarse clips. */
static const lmb_model *mannequin(void) {
    static lmb_model *made;
    if (!made) {
        lmb_source *source =
            lmb_source_open(LMB_MANNEQUIN, &(lmb_import_desc){.tolerance = 0.01F}, NULL);
        made = lmb_edit_no_meshes(source, NULL) ? lmb_source_cook(source, NULL, NULL) : NULL;
        lmb_source_destroy(source);
    }
    require(made != NULL, "there is a mannequin");
    return made;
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
        use_graph(model);
    }
    lmb_model_destroy(model);
}

void try_input(lmb_bytes input) {
    if (input.size > 0 && input.data[0] == 1) {
        play_cooked(input.data, input.size);
        return;
    }
    lmb_error error = {0};
    lmb_arena arena = {.error = &error, .subject = "hero.json"};
    lmb_model *model = lmb_model_with_graph(mannequin(), input, &arena, NULL, NULL);
    require(model || strstr(error.message, ", column ") != NULL, error.message);
    if (model) {
        use_graph(model);
    }
    lmb_model_destroy(model);
    lmb_arena_release(&arena);
}
