/* The calls of limber/import.h: each opens a source, uses it once, and destroys it. */
#include "limber/import.h"

#include "base/file.h"
#include "import/handle.h"
#include "import/output.h"
#include "import/texture_storage.h"

/* Programs that use these calls may know of no encoded textures. */
static const lmb_export_desc AS_PIXELS = {.textures = LMB_STORE_RAW};

static lmb_model *import(const char *path, const lmb_bytes *bytes, const lmb_import_desc *desc,
                         lmb_error *error) {
    lmb_handle *handle = lmb_handle_open(path, bytes, desc, error);
    if (!handle) {
        return NULL;
    }
    /* A .limber file's model is taken, which saves the copy that cooking would make. */
    lmb_model *model = handle->cooked;
    if (model && lmb_has_texture_storage(model, AS_PIXELS.textures)) {
        handle->cooked = NULL;
    } else {
        model = lmb_source_cook(&handle->source, &AS_PIXELS, error);
    }
    lmb_source_destroy(&handle->source);
    return model;
}

lmb_model *lmb_import(const char *path, const lmb_import_desc *desc, lmb_error *error) {
    return import(path, NULL, desc, error);
}

lmb_model *lmb_import_memory(const void *bytes, size_t size, const char *name,
                             const lmb_import_desc *desc, lmb_error *error) {
    return import(name, &(lmb_bytes){bytes, bytes ? size : 0}, desc, error);
}

bool lmb_convert(const char *path, const char *output_path, const lmb_import_desc *desc,
                 lmb_error *error) {
    lmb_source *source =
        lmb_check_output_path(output_path, error) && lmb_check_writable(output_path, error)
            ? lmb_source_open(path, desc, error)
            : NULL;
    const bool written = source && lmb_source_write(source, output_path, &AS_PIXELS, error);
    lmb_source_destroy(source);
    return written;
}
