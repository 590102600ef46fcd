#include "formats/gltf/original.h"

#include "formats/gltf/buffers.h"
#include "formats/gltf/materials.h"

static bool load_the_rest(gltf_document *gltf, const lmb_error *error) {
    for (int i = 0; error->code != LMB_ERROR_MEMORY && i < lmb_json_count(gltf->views); i++) {
        lmb_bytes unused;
        lmb_gltf_read_stored_view(gltf, i, &unused);
    }
    for (int i = 0; error->code != LMB_ERROR_MEMORY && i < lmb_json_count(gltf->images); i++) {
        lmb_gltf_load_spare_image(gltf, i);
    }
    return error->code != LMB_ERROR_MEMORY;
}

bool lmb_gltf_keep_original(gltf_document *gltf) {
    lmb_source *source = gltf->source;
    lmb_error *const reported = source->arena.error;
    lmb_error unreported = {0};
    source->arena.error = gltf->reader->scratch->error = &unreported;
    const bool is_loaded = load_the_rest(gltf, &unreported);
    source->arena.error = gltf->reader->scratch->error = reported;
    if (!is_loaded) {
        return lmb_source_fail(source, LMB_ERROR_MEMORY, "out of memory");
    }
    lmb_original *original = LMB_NEW(&source->arena, lmb_original, 1);
    if (original) {
        original->document = *gltf;
        original->document.reader = NULL;
    }
    source->original = original;
    return original != NULL;
}
