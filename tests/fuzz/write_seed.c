/* Prints a first input for one parser: write_seed PARSER. */
#include "formats/classic/binary.h"
#include "formats/classic/samples.h"
#include "formats/graph/graph.h"
#include "harness.h"
#include "model/model.h"
#include "puppet.h"

#include <stdio.h>
#include <string.h>

static const char GRAPH[] =
    "{\"parameters\": {\"x\": {}}, \"triggers\": {\"go\": {}}, \"layers\": {\"body\": {"
    "\"root_motion\": \"stride\", \"mask\": [\"Hips\", \"blink_left\"], \"states\": {"
    "\"a\": {\"clip\": \"walk\", \"events\": {\"name\": \"r\", \"at\": 0.1, \"until\": 0.2}},"
    "\"b\": {\"clip\": \"walk\", \"mirror\": true, \"speed\": \"x\"}},"
    "\"transitions\": {\"from\": \"a\", \"to\": \"b\", \"when\": \"go\"}}},"
    "\"modifiers\": [{\"aim\": \"Head\", \"target\": [\"x\", 1, 1]}, {\"springs\": \"stored\"}]}";

static lmb_model *cook_puppet(void) {
    lmb_source *puppet = open_puppet(NULL);
    lmb_model *plain = lmb_source_cook(puppet, NULL, NULL);
    lmb_error error = {0};
    lmb_arena arena = {.error = &error, .subject = "the graph"};
    lmb_model *model = lmb_model_with_graph(
        plain, (lmb_bytes){(const uint8_t *)GRAPH, sizeof GRAPH - 1}, &arena, NULL, NULL);
    require(model != NULL, error.message);
#define REQUIRE_CHUNK(type, name, tag, mark)                                                       \
    require(model->sections.counts.name > 0, "the puppet has the chunk " tag);
    LMB_SECTIONS(REQUIRE_CHUNK)
    lmb_arena_release(&arena);
    lmb_model_destroy(plain);
    lmb_source_destroy(puppet);
    return model;
}

/* Version 1's table fits in the place of the list of chunks. The target sets the version. */
static lmb_buffer make_limber(int version) {
    lmb_model *model = cook_puppet();
    lmb_version_1_header header = {.facts = model->facts};
#define FILL_EXTENT(type, name, tag, mark)                                                         \
    header.name = (lmb_extent){(uint32_t)((const uint8_t *)model->sections.name - model->bytes),   \
                               (uint32_t)model->sections.counts.name};
    LMB_VERSION_1_SECTIONS(FILL_EXTENT)
    if (version == 1) {
        memcpy(model->bytes, &header, sizeof header);
    }
    lmb_buffer file = {0};
    lmb_buffer_append(&file, model->bytes, model->size);
    lmb_model_destroy(model);
    return file;
}

static lmb_buffer make_seed(const char *parser) {
    if (strcmp(parser, "limber_1") == 0 || strcmp(parser, "limber_2") == 0) {
        return make_limber(strcmp(parser, "limber_1") == 0 ? 1 : 2);
    }
    lmb_buffer seed = strcmp(parser, "iqm") == 0    ? make_arm_iqm()
                      : strcmp(parser, "ms3d") == 0 ? make_arm_ms3d(2)
                      : strcmp(parser, "pmx") == 0  ? make_arm_pmx(false)
                                                    : (lmb_buffer){0};
    lmb_buffer_text(&seed, strcmp(parser, "bvh") == 0   ? arm_bvh
                           : strcmp(parser, "dae") == 0 ? arm_dae
                                                        : "");
    return seed;
}

int main(int count, char **arguments) {
    lmb_buffer seed = make_seed(count > 1 ? arguments[1] : "");
    const bool is_written = seed.size > 0 && fwrite(seed.data, 1, seed.size, stdout) == seed.size;
    lmb_buffer_release(&seed);
    return is_written ? 0 : 1;
}
