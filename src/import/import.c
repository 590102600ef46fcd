/* The public face of limber::import: files to a source, and a source to a model or a file. */
#include "import/import.h"

#include "base/file.h"
#include "base/path.h"
#include "cook/cook.h"
#include "formats/formats.h"
#include "import/gather.h"
#include "model/model.h"

#include <math.h>
#include <string.h>

static const lmb_import_desc DEFAULTS = {0};

static bool check_arguments(const char *path, const lmb_import_desc *desc, lmb_error *error) {
    bool has_paths = path && (desc->clip_paths || desc->clip_path_count <= 0);
    for (int i = 0; has_paths && i < desc->clip_path_count; i++) {
        has_paths = desc->clip_paths[i] != NULL;
    }
    if (!has_paths) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "a path to import is NULL");
    }
    return (desc->tolerance >= 0 && isfinite(desc->tolerance)) ||
           lmb_fail(error, LMB_ERROR_ARGUMENT, "%s: the tolerance must be a length, or 0", path);
}

/* A .limber file is a model already, unless there is something to add to it or to change. */
static bool is_cooked(lmb_bytes bytes, const lmb_import_desc *desc) {
    const size_t size = sizeof LMB_MAGIC - 1;
    return desc->clip_path_count <= 0 && !desc->joint_map_path && desc->tolerance == 0 &&
           bytes.size >= size && memcmp(bytes.data, LMB_MAGIC, size) == 0;
}

static lmb_model *import(const char *path, const lmb_bytes *given, const lmb_import_desc *desc,
                         lmb_inspect_fn *inspect, lmb_error *error) {
    lmb_source source = lmb_source_for_import(path, desc, error);
    lmb_bytes bytes = given ? *given : (lmb_bytes){0};
    const bool is_file = !given && !lmb_is_built_in(path);
    lmb_model *model = NULL;
    if (!is_file || lmb_open_file(desc, path, &source.arena, &bytes, error)) {
        if (is_cooked(bytes, desc)) {
            model = lmb_model_open_copy(bytes.data, bytes.size, path, &desc->allocator, error);
        } else if (lmb_import_source(&source, given || is_file ? &bytes : NULL, desc)) {
            if (inspect) {
                inspect(desc->context, &source);
            }
            model = lmb_cook(&source, desc->tolerance);
        }
    }
    lmb_source_release(&source);
    return model;
}

lmb_model *lmb_import_inspected(const char *path, const lmb_import_desc *desc,
                                lmb_inspect_fn *inspect, lmb_error *error) {
    desc = desc ? desc : &DEFAULTS;
    return check_arguments(path, desc, error) ? import(path, NULL, desc, inspect, error) : NULL;
}

lmb_model *lmb_import(const char *path, const lmb_import_desc *desc, lmb_error *error) {
    return lmb_import_inspected(path, desc, NULL, error);
}

lmb_model *lmb_import_memory(const void *bytes, size_t size, const char *name,
                             const lmb_import_desc *desc, lmb_error *error) {
    desc = desc ? desc : &DEFAULTS;
    name = name ? name : "the model in memory";
    const lmb_bytes given = {bytes, bytes ? size : 0};
    return check_arguments(name, desc, error) ? import(name, &given, desc, NULL, error) : NULL;
}

static bool convert_to_model(const char *path, const char *output_path, const lmb_import_desc *desc,
                             lmb_error *error) {
    lmb_model *model = import(path, NULL, desc, NULL, error);
    const bool written =
        model && lmb_write_file(output_path, (lmb_bytes){model->bytes, model->size}, error);
    lmb_model_destroy(model);
    return written;
}

bool lmb_convert(const char *path, const char *output_path, const lmb_import_desc *desc,
                 lmb_error *error) {
    desc = desc ? desc : &DEFAULTS;
    if (!check_arguments(output_path ? path : NULL, desc, error)) {
        return false;
    }
    if (lmb_path_has_extension(output_path, ".limber")) {
        return convert_to_model(path, output_path, desc, error);
    }
    lmb_write_fn *const write = lmb_find_writer(output_path);
    if (!write) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT,
                        "%s: limber writes .limber, .glb and .m3d files, by the extension",
                        output_path);
    }
    lmb_source source = lmb_source_for_import(path, desc, error);
    const bool written = lmb_import_source(&source, NULL, desc) && write(&source, output_path);
    lmb_source_release(&source);
    return written;
}
