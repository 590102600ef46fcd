#include "import/output.h"

#include "base/file.h"
#include "base/path.h"
#include "formats/formats.h"
#include "formats/gltf/gltf.h"
#include "formats/image/image.h"
#include "import/handle.h"
#include "import/loop_check.h"
#include "import/texture_storage.h"
#include "model/model.h"

static const lmb_export_desc DEFAULTS = {0};

bool lmb_check_output_path(const char *path, lmb_error *error) {
    if (!path) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "the path to write is NULL");
    }
    return lmb_path_has_extension(path, ".limber") || lmb_find_writer(path) ||
           lmb_fail(error, LMB_ERROR_ARGUMENT,
                    "%s: limber writes .limber, .glb and .m3d files, by the extension", path);
}

static lmb_model *cook(lmb_handle *handle, lmb_texture_storage textures) {
    lmb_source *source = &handle->source;
    const lmb_model *cooked = handle->cooked;
    if ((unsigned)textures > LMB_TEXTURES_NONE) {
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
    return lmb_source_decode_textures(source)
               ? lmb_cook_with_textures(source, handle->desc.tolerance, textures)
               : NULL;
}

lmb_model *lmb_source_cook(lmb_source *source, const lmb_export_desc *desc, lmb_error *error) {
    desc = desc ? desc : &DEFAULTS;
    lmb_handle *handle = lmb_handle_of(source, error);
    if (!handle) {
        return NULL;
    }
    lmb_model *model = cook(handle, desc->textures);
    if (!lmb_handle_end(handle, model && (!desc->check_loops || lmb_check_loops(source, model)),
                        error)) {
        lmb_model_destroy(model);
        return NULL;
    }
    return model;
}

bool lmb_source_write(lmb_source *source, const char *path, const lmb_export_desc *desc,
                      lmb_error *error) {
    if (!lmb_check_output_path(path, error)) {
        return false;
    }
    lmb_write_fn *const write = lmb_find_writer(path);
    if (!write) {
        lmb_model *model = lmb_source_cook(source, desc, error);
        const bool written =
            model && lmb_write_file(path, (lmb_bytes){model->bytes, model->size}, error);
        if (written && (!desc || desc->textures == LMB_TEXTURES_DEFAULT)) {
            lmb_note_large_textures(source, model);
        }
        lmb_model_destroy(model);
        return written;
    }
    lmb_handle *handle = lmb_handle_begin(source, error);
    return handle &&
           lmb_handle_end(handle, lmb_source_decode_textures(source) && write(source, path), error);
}

const void *lmb_source_glb_bytes(lmb_source *source, const lmb_export_desc *desc, size_t *size,
                                 lmb_error *error) {
    (void)desc;
    lmb_handle *handle = lmb_handle_begin(source, error);
    if (!handle) {
        return NULL;
    }
    handle->glb.size = 0;
    handle->glb.failed = false;
    const bool written = lmb_source_decode_textures(source) && lmb_write_glb(source, &handle->glb);
    if (size) {
        *size = written ? handle->glb.size : 0;
    }
    return lmb_handle_end(handle, written, error) ? handle->glb.data : NULL;
}
