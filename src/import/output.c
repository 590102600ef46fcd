#include "import/output.h"

#include "base/file.h"
#include "base/path.h"
#include "base/progress.h"
#include "formats/formats.h"
#include "formats/gltf/gltf.h"
#include "formats/graph/graph.h"
#include "formats/image/image.h"
#include "import/handle.h"
#include "import/loop_check.h"
#include "import/texture_storage.h"
#include "model/model.h"
#include "source/drop.h"
#include "source/validate.h"

static const lmb_export_desc DEFAULTS = {0};

static bool is_glb(const char *path) {
    return lmb_path_has_extension(path, ".glb") || lmb_path_has_extension(path, ".vrm");
}

bool lmb_check_output_path(const char *path, lmb_error *error) {
    if (!path) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "the path to write is NULL");
    }
    return lmb_path_has_extension(path, ".limber") || is_glb(path) || lmb_find_writer(path) ||
           lmb_fail(error, LMB_ERROR_ARGUMENT,
                    "%s: limber writes .limber, .glb and .m3d files, and a clip as .bvh, by the "
                    "extension",
                    path);
}

/* An edit can make huge numbers overflow. To check after each one would cost the whole source's
 * size for every clip that is edited. */
static bool check_edits(lmb_handle *handle) {
    if (!handle->is_edited || lmb_source_validate(&handle->source)) {
        return true;
    }
    const lmb_error found = handle->error;
    return lmb_fail(&handle->error, found.code, "%s, after the edits", found.message);
}

static bool prepare_textures(lmb_source *source, const lmb_export_desc *desc) {
    if (desc->skip_decoding || desc->textures == LMB_STORE_NONE) {
        return lmb_source_measure_textures(source);
    }
    return desc->textures == LMB_STORE_ENCODED
               ? lmb_source_decode_rare_textures(source) && lmb_source_measure_textures(source)
               : lmb_source_decode_textures(source);
}

static lmb_model *cook(lmb_handle *handle, const lmb_export_desc *desc) {
    const lmb_texture_storage textures = desc->textures;
    lmb_source *source = &handle->source;
    const lmb_model *cooked = handle->cooked;
    if ((unsigned)textures > LMB_STORE_NONE) {
        lmb_source_set_error(source, LMB_ERROR_ARGUMENT, "%d is no way to hold textures",
                             (int)textures);
        return NULL;
    }
    if (cooked && !lmb_has_texture_storage(cooked, textures)) {
        return lmb_change_texture_storage(cooked, textures, source);
    }
    if (cooked) {
        return lmb_model_open_copy(cooked->bytes, cooked->size, source->path,
                                   source->arena.allocator, source->arena.error);
    }
    lmb_source_warn_of_omissions(source);
    return check_edits(handle) && prepare_textures(source, desc)
               ? lmb_cook_with_textures(source, handle->desc.tolerance, textures)
               : NULL;
}

static void pass_on_mistake(void *source, const char *message) {
    lmb_source_warn(source, "graph-mistake", "%s", message);
}

/* It takes the model over. */
static lmb_model *add_graph(lmb_handle *handle, lmb_model *model, const char *path) {
    lmb_arena scratch = lmb_arena_like(&handle->source.arena);
    scratch.subject = path;
    lmb_bytes json;
    lmb_model *whole =
        lmb_open_file(&handle->desc, path, &scratch, &json, scratch.error)
            ? lmb_model_with_graph(model, json, &scratch, pass_on_mistake, &handle->source)
            : NULL;
    lmb_arena_release(&scratch);
    lmb_model_destroy(model);
    return whole;
}

lmb_model *lmb_source_cook(lmb_source *source, const lmb_export_desc *desc, lmb_error *error) {
    desc = desc ? desc : &DEFAULTS;
    lmb_handle *handle = lmb_handle_of(source, error);
    if (!handle) {
        return NULL;
    }
    lmb_model *model =
        lmb_begin_item(&source->arena, "cooking", source->path, 0, 1) ? cook(handle, desc) : NULL;
    model = model && desc->graph_path ? add_graph(handle, model, desc->graph_path) : model;
    if (!lmb_handle_end(handle, model && (!desc->check_loops || lmb_check_loops(source, model)),
                        error)) {
        lmb_model_destroy(model);
        return NULL;
    }
    return model;
}

/* Warns of what a .glb would have kept. */
static bool warn_of_losses(lmb_source *source, const char *path) {
    lmb_source_warn_of_omissions(source);
    return lmb_warn_of_glb_only(source, lmb_path_extension(path));
}

/* M3D and BVH have no place for these. */
static void warn_of_events(const lmb_source *source, const char *path) {
    int count = 0;
    for (int i = 0; i < source->clip_count; i++) {
        count += source->clips[i].event_count;
    }
    if (count > 0) {
        lmb_source_warn(source, "feature-not-written",
                        "%s cannot hold the clips' events, so they are left out",
                        lmb_path_extension(path));
    }
}

/* Only a file that was a VRM has what VRM's programs need. */
static void warn_if_no_vrm(const lmb_source *source, const char *path) {
    if (lmb_path_has_extension(path, ".vrm") && !lmb_is_from_vrm(source)) {
        lmb_source_warn(source, "feature-not-written",
                        "is no VRM, so %s is a plain .glb, which programs for VRM will refuse",
                        lmb_path_name(path));
    }
}

/* The last chance to cancel. */
static bool begin_writing(const lmb_source *source, const char *path) {
    return lmb_begin_item(&source->arena, "writing", path, 0, 1);
}

static bool write_model(lmb_source *source, const char *path, const lmb_export_desc *desc,
                        lmb_error *error) {
    lmb_model *model = lmb_source_cook(source, desc, error);
    lmb_handle *handle = model ? lmb_handle_of(source, error) : NULL;
    const bool written =
        handle &&
        lmb_handle_end(handle, warn_of_losses(source, path) && begin_writing(source, path),
                       error) &&
        lmb_write_file(path, (lmb_bytes){model->bytes, model->size}, error);
    if (written && desc->textures == LMB_STORE_DEFAULT) {
        lmb_note_large_textures(source, model);
    }
    lmb_model_destroy(model);
    return written;
}

static bool encode_glb(lmb_source *source, const lmb_export_desc *desc, lmb_buffer *file) {
    if (!source->original) {
        lmb_source_warn_of_omissions(source);
    }
    if (!source->original && source->springs.spring_count > 0) {
        lmb_source_warn(source, "feature-not-written",
                        "its springs are left out, since only those of a VRM are written back");
    }
    return desc->compress ? lmb_write_compressed_glb(source, file) : lmb_write_glb(source, file);
}

/* The writer never removes a node of the original, since anything in the JSON may count on it. */
static bool write_glb(lmb_source *source, const lmb_export_desc *desc, lmb_buffer *file) {
    if (!source->original || !source->has_dropped_joints) {
        return encode_glb(source, desc, file);
    }
    lmb_source_warn(source, "feature-not-written",
                    "has lost joints, so it is written afresh, without its extensions, extras, "
                    "cameras and lights");
    lmb_source view = lmb_source_view(source);
    const bool written = lmb_source_drop_original(&view) && encode_glb(&view, desc, file);
    lmb_source_release(&view);
    return written;
}

static bool save_glb(lmb_source *source, const char *path, const lmb_export_desc *desc) {
    warn_if_no_vrm(source, path);
    lmb_buffer file = {.allocator = source->arena.allocator};
    const bool saved = begin_writing(source, path) && write_glb(source, desc, &file) &&
                       begin_writing(source, path) &&
                       lmb_write_file(path, lmb_buffer_bytes(&file), source->arena.error);
    lmb_buffer_release(&file);
    return saved;
}

static bool save_in_older_format(lmb_source *source, const char *path) {
    warn_of_events(source, path);
    return warn_of_losses(source, path) && lmb_source_decode_textures(source) &&
           begin_writing(source, path) && lmb_find_writer(path)(source, path);
}

bool lmb_source_write(lmb_source *source, const char *path, const lmb_export_desc *desc,
                      lmb_error *error) {
    desc = desc ? desc : &DEFAULTS;
    if (!lmb_check_output_path(path, error) || !lmb_check_writable(path, error)) {
        return false;
    }
    if (lmb_path_has_extension(path, ".limber")) {
        return write_model(source, path, desc, error);
    }
    lmb_handle *handle = lmb_handle_begin(source, error);
    if (!handle) {
        return false;
    }
    const bool written = check_edits(handle) && (is_glb(path) ? save_glb(source, path, desc)
                                                              : save_in_older_format(source, path));
    return lmb_handle_end(handle, written, error);
}

const void *lmb_source_glb_bytes(lmb_source *source, const lmb_export_desc *desc, size_t *size,
                                 lmb_error *error) {
    lmb_handle *handle = lmb_handle_begin(source, error);
    if (!handle) {
        return NULL;
    }
    handle->glb.size = 0;
    handle->glb.failed = false;
    const bool written = check_edits(handle) && begin_writing(source, source->path) &&
                         write_glb(source, desc ? desc : &DEFAULTS, &handle->glb);
    if (size) {
        *size = written ? handle->glb.size : 0;
    }
    return lmb_handle_end(handle, written, error) ? handle->glb.data : NULL;
}
