#include "formats/formats.h"

#include "base/file.h"
#include "base/path.h"
#include "base/progress.h"
#include "formats/assimp/assimp.h"
#include "formats/bvh/read.h"
#include "formats/bvh/write.h"
#include "formats/collada/read.h"
#include "formats/fbx/fbx.h"
#include "formats/gltf/gltf.h"
#include "formats/iqm/read.h"
#include "formats/limber/limber.h"
#include "formats/m3d/m3d.h"
#include "formats/md5/md5.h"
#include "formats/ms3d/read.h"
#include "formats/obj/obj.h"
#include "formats/pmx/read.h"
#include "model/layout.h"
#include "source/repair.h"

#include <string.h>

typedef struct format {
    const char *extension;
    const char *magic; /* what such a file starts with, or NULL */
    lmb_read_fn *read;
    lmb_write_fn *write;
} format;

static bool save_glb(const lmb_source *source, const char *path) {
    lmb_buffer file = {.allocator = source->arena.allocator};
    const bool saved = lmb_write_glb(source, &file) &&
                       lmb_write_file(path, lmb_buffer_bytes(&file), source->arena.error);
    lmb_buffer_release(&file);
    return saved;
}

static const format formats[] = {
    {".bvh", "HIERARCHY", lmb_read_bvh, lmb_write_bvh},
    {".dae", NULL, lmb_read_collada, NULL},
    {".zae", NULL, lmb_read_collada, NULL},
    {".fbx", "Kaydara FBX Binary", lmb_read_fbx, NULL},
    {".fbx", "; FBX ", lmb_read_fbx, NULL},
    {".glb", "glTF", lmb_read_gltf, save_glb},
    {".gltf", NULL, lmb_read_gltf, NULL},
    {".vrm", NULL, lmb_read_gltf, NULL},
    {".vrma", NULL, lmb_read_gltf, NULL},
    {".iqm", "INTERQUAKEMODEL", lmb_read_iqm, NULL},
    {".limber", LMB_MAGIC, lmb_read_limber, NULL},
    {".m3d", "***************m3d-File-Header", lmb_read_m3d, lmb_write_m3d},
    {".md5mesh", "MD5Version", lmb_read_md5, NULL},
    {".md5anim", NULL, lmb_read_md5, NULL},
    {".ms3d", "MS3D000000", lmb_read_ms3d, NULL},
    {".obj", NULL, lmb_read_obj, NULL},
    {".pmx", "PMX ", lmb_read_pmx, NULL},
};

static bool read_unknown(lmb_reader *reader) {
    return lmb_source_fail(reader->source, LMB_ERROR_UNSUPPORTED,
                           "is not a kind of model file that limber reads");
}

static bool starts_with(lmb_bytes bytes, const char *magic) {
    return magic && bytes.size >= strlen(magic) && memcmp(bytes.data, magic, strlen(magic)) == 0;
}

/* Its root element follows a declaration and perhaps comments, so it has no fixed first bytes. */
static bool looks_like_collada(lmb_bytes bytes) {
    enum {
        HEAD_BYTES = 2048
    };
    const bool is_xml = starts_with(bytes, "<") || starts_with(bytes, "\xEF\xBB\xBF<");
    for (size_t i = 0; is_xml && i < bytes.size && i < HEAD_BYTES; i++) {
        if (starts_with((lmb_bytes){bytes.data + i, bytes.size - i}, "<COLLADA")) {
            return true;
        }
    }
    return false;
}

/* Content comes first, since files get renamed. */
static lmb_read_fn *find_reader(const char *path, lmb_bytes bytes) {
    for (int i = 0; i < LMB_COUNT_OF(formats); i++) {
        if (starts_with(bytes, formats[i].magic)) {
            return formats[i].read;
        }
    }
    if (looks_like_collada(bytes)) {
        return lmb_read_collada;
    }
    for (int i = 0; i < LMB_COUNT_OF(formats); i++) {
        if (lmb_path_has_extension(path, formats[i].extension)) {
            return formats[i].read;
        }
    }
    return lmb_assimp_reads(path) ? lmb_read_assimp : read_unknown;
}

bool lmb_read_source(lmb_source *source, lmb_bytes bytes, const lmb_import_desc *desc,
                     bool clips_only) {
    if (bytes.size == 0) {
        return lmb_source_fail(source, LMB_ERROR_DAMAGED, "is empty");
    }
    lmb_read_fn *const read = find_reader(source->path, bytes);
    if (!lmb_begin_item(&source->arena, "reading", source->path, 0, 1) ||
        !lmb_run_reader(read, source, bytes, desc, clips_only)) {
        return false;
    }
    lmb_end_step(&source->arena);
    if (read == lmb_read_bvh) { /* a long capture's text is larger than all that is made of it */
        lmb_arena_release_block(&source->arena, bytes.data);
    }
    return lmb_source_repair(source);
}

lmb_write_fn *lmb_find_writer(const char *path) {
    for (int i = 0; i < LMB_COUNT_OF(formats); i++) {
        if (formats[i].write && lmb_path_has_extension(path, formats[i].extension)) {
            return formats[i].write;
        }
    }
    return NULL;
}

bool lmb_is_model_path(const char *path) {
    for (int i = 0; path && i < LMB_COUNT_OF(formats); i++) {
        if (lmb_path_has_extension(path, formats[i].extension)) {
            return true;
        }
    }
    return path && lmb_is_usual_for_assimp(path);
}
