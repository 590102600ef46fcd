/* The tests' own files reach nearly every branch of the parsers, so they are the best of seeds.
 * With -DLIMBER_FUZZ_SEEDS=FOLDER, the linker sends each through here, and a copy is kept. */
#include "base/path.h"
#include "base/table.h"
#include "formats/graph/graph.h"
#include "formats/reader.h"
#include "source/retarget/joint_map.h"

#include <inttypes.h>
#include <stdio.h>

static void keep(lmb_bytes input, const char *extension) {
    char path[sizeof SEEDS + 64];
    (void)snprintf(path, sizeof path, SEEDS "/%016" PRIx64 "%s",
                   lmb_hash(input.data, input.size, 0), extension);
    FILE *file = input.size <= 32768 ? fopen(path, "wbx") : NULL;
    if (file) {
        (void)fwrite(input.data, 1, input.size, file);
        (void)fclose(file);
    }
}

/* NOLINTBEGIN(*-reserved-identifier,cert-dcl*,readability-identifier-naming): the linker's names */
__typeof__(lmb_run_reader) __real_lmb_run_reader, __wrap_lmb_run_reader;
__typeof__(lmb_parse_joint_map) __real_lmb_parse_joint_map, __wrap_lmb_parse_joint_map;
__typeof__(lmb_model_with_graph) __real_lmb_model_with_graph, __wrap_lmb_model_with_graph;

bool __wrap_lmb_run_reader(lmb_read_fn *read, lmb_source *source, lmb_bytes bytes,
                           const lmb_import_desc *desc, bool clips_only) {
    /* The tests damage files in thousands of ways, as the fuzzer will anyway. */
    const bool is_read = __real_lmb_run_reader(read, source, bytes, desc, clips_only);
    if (is_read) {
        keep(bytes, lmb_path_extension(source->path));
    }
    return is_read;
}

bool __wrap_lmb_parse_joint_map(lmb_arena *arena, const char *path, lmb_bytes bytes,
                                lmb_joint_map *map) {
    keep(bytes, ".joint_map");
    return __real_lmb_parse_joint_map(arena, path, bytes, map);
}

lmb_model *__wrap_lmb_model_with_graph(const lmb_model *model, lmb_bytes json, lmb_arena *scratch,
                                       lmb_mistake_fn *more, void *context) {
    keep(json, ".graph");
    return __real_lmb_model_with_graph(model, json, scratch, more, context);
}
/* NOLINTEND(*-reserved-identifier,cert-dcl*,readability-identifier-naming) */
