#include "formats/gltf/write/glb.h"

#include "formats/gltf/original.h"
#include "formats/gltf/write/clips.h"
#include "formats/gltf/write/extensions.h"
#include "formats/gltf/write/fixtures.h"
#include "formats/gltf/write/images.h"
#include "formats/gltf/write/instances.h"
#include "formats/gltf/write/lengths.h"
#include "formats/gltf/write/materials.h"
#include "formats/gltf/write/pack.h"
#include "formats/gltf/write/prune.h"
#include "formats/gltf/write/regroup.h"
#include "formats/gltf/write/rest_correction.h"
#include "formats/gltf/write/scene.h"
#include "source/evaluate.h"

/* What the writer loads goes into its own arena, so the source's document must not learn of it. */
static bool reopen_original(glb_output *output, gltf_document *document) {
    lmb_source *source = output->source;
    if (!source->original) {
        return true;
    }
    *document = source->original->document;
    document->source = source;
    document->scratch = &source->arena;
    document->spent_bytes = 0;
    document->loaded_buffers =
        lmb_arena_copy(&source->arena, document->loaded_buffers,
                       (size_t)lmb_json_count(document->buffers), sizeof(lmb_bytes));
    document->loaded_views =
        lmb_arena_copy(&source->arena, document->loaded_views,
                       (size_t)lmb_json_count(document->views), sizeof(gltf_view));
    output->original = document;
    return document->loaded_buffers && document->loaded_views;
}

static bool write_scene(glb_output *output) {
    if (output->original && !(lmb_glb_scale_lengths(output) && lmb_glb_update_instances(output))) {
        return false;
    }
    const int *materials = lmb_glb_write_materials(output);
    return materials && lmb_glb_write_scene(output, materials) && lmb_glb_write_fixtures(output) &&
           lmb_glb_prune(output, GLB_MESHES) && lmb_glb_prune(output, GLB_MATERIALS) &&
           lmb_glb_prune(output, GLB_TEXTURES) && lmb_glb_prune(output, GLB_SAMPLERS) &&
           lmb_glb_prune(output, GLB_IMAGES) && lmb_glb_embed_images(output);
}

static bool write_file(const lmb_source *source, bool compresses, lmb_buffer *file) {
    lmb_source view = lmb_source_view(source);
    gltf_document original;
    glb_output output = {.source = &view,
                         .model_from_joint = lmb_rest_matrices(source, &view.arena)};
    const bool ok = output.model_from_joint &&
                    lmb_glb_correct_rest(&view, output.model_from_joint) &&
                    reopen_original(&output, &original) && lmb_glb_begin(&output) &&
                    lmb_glb_note_uses(&output) && write_scene(&output) &&
                    lmb_glb_write_clips(&output) && lmb_glb_prune(&output, GLB_ACCESSORS) &&
                    lmb_glb_regroup(&output, compresses) && lmb_glb_prune(&output, GLB_VIEWS) &&
                    lmb_glb_settle_extensions(&output) && lmb_glb_pack(&output, file);
    lmb_source_release(&view);
    return ok;
}

bool lmb_write_glb(const lmb_source *source, lmb_buffer *file) {
    return write_file(source, false, file);
}

bool lmb_write_compressed_glb(const lmb_source *source, lmb_buffer *file) {
    return write_file(source, true, file);
}
