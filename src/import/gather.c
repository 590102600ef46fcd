#include "import/gather.h"

#include "formats/formats.h"
#include "formats/image/image.h"
#include "source/mannequin/mannequin.h"

#include <string.h>

lmb_source lmb_source_for_import(const char *path, const lmb_import_desc *desc, lmb_error *error) {
    lmb_source source = lmb_source_make(path, &desc->allocator, error);
    source.warn = desc->warn;
    source.warn_with_code = desc->warn_with_code;
    source.warn_context = desc->context;
    return source;
}

bool lmb_is_built_in(const char *path) {
    return strcmp(path, LMB_MANNEQUIN) == 0;
}

static bool read_source(lmb_source *source, const lmb_bytes *given, const lmb_import_desc *desc,
                        bool clips_only) {
    if (given) {
        return lmb_read_source(source, *given, desc, clips_only);
    }
    if (lmb_is_built_in(source->path)) {
        return lmb_make_mannequin(source);
    }
    lmb_bytes bytes;
    return lmb_open_file(desc, source->path, &source->arena, &bytes, source->arena.error) &&
           lmb_read_source(source, bytes, desc, clips_only);
}

static bool read_joint_map(lmb_source *source, const lmb_import_desc *desc, lmb_joint_map *map) {
    const char *path = desc->joint_map_path;
    lmb_bytes bytes;
    return !path || (lmb_open_file(desc, path, &source->arena, &bytes, source->arena.error) &&
                     lmb_parse_joint_map(&source->arena, path, bytes, map));
}

static lmb_import_desc without_warnings(const lmb_import_desc *desc) {
    lmb_import_desc quiet = *desc;
    quiet.warn = NULL;
    quiet.warn_with_code = NULL;
    return quiet;
}

/* Only its pose is wanted, so what else is wrong with it is of no concern. */
static bool open_reference(const void *desc, lmb_source *source) {
    const lmb_import_desc quiet = without_warnings(desc);
    return read_source(source, NULL, &quiet, false);
}

/* Reads a clip file again with its meshes. What is wrong with those is of no concern. */
static bool import_with_meshes(lmb_clip_importer *importer, const lmb_source *clips,
                               const lmb_bytes *bytes, const lmb_import_desc *desc) {
    const lmb_import_desc quiet = without_warnings(desc);
    lmb_error error = {0};
    lmb_source whole = lmb_source_for_import(clips->path, &quiet, &error);
    const bool is_read = read_source(&whole, bytes, &quiet, false);
    whole.arena.error = clips->arena.error;
    const bool imported = !is_read && error.code == LMB_ERROR_MEMORY
                              ? lmb_fail(clips->arena.error, error.code, "%s", error.message)
                              : lmb_import_clips(importer, is_read ? &whole : clips);
    lmb_source_release(&whole);
    return imported;
}

/* Most clip files fit as they are, and many repeat a large mesh, so that is skipped at first. */
static bool add_clip_file(lmb_clip_importer *importer, const char *path, const lmb_bytes *bytes,
                          const lmb_import_desc *desc) {
    lmb_source clips = lmb_source_for_import(path, desc, importer->character->arena.error);
    bool fits = false;
    const bool added = read_source(&clips, bytes, desc, true) &&
                       lmb_would_copy_clips(importer, &clips, &fits) &&
                       (fits ? lmb_import_clips(importer, &clips)
                             : import_with_meshes(importer, &clips, bytes, desc));
    lmb_source_release(&clips);
    return added;
}

bool lmb_begin_gathering_clips(lmb_gatherer *gatherer) {
    lmb_source *character = gatherer->character;
    if (!gatherer->is_importing) {
        gatherer->is_importing =
            read_joint_map(character, gatherer->desc, &gatherer->map) &&
            lmb_begin_clip_import(&gatherer->importer, character, &gatherer->map,
                                  (lmb_source_opener){open_reference, gatherer->desc});
    }
    return gatherer->is_importing;
}

bool lmb_gather_clips(lmb_gatherer *gatherer, const char *path, const lmb_bytes *bytes) {
    lmb_source *character = gatherer->character;
    const int clip_count = character->clip_count;
    if (!lmb_begin_gathering_clips(gatherer) ||
        !add_clip_file(&gatherer->importer, path, bytes, gatherer->desc)) {
        character->clip_count = clip_count;
        return false;
    }
    if (!gatherer->has_added_clips && character->clip_count > clip_count) {
        gatherer->has_added_clips = true;
        character->first_added_clip = clip_count;
    }
    return true;
}

bool lmb_gather(lmb_gatherer *gatherer, const lmb_bytes *bytes) {
    const lmb_import_desc *desc = gatherer->desc;
    bool gathered = read_source(gatherer->character, bytes, desc, false) &&
                    (!desc->joint_map_path || lmb_begin_gathering_clips(gatherer));
    for (int i = 0; gathered && i < desc->clip_path_count; i++) {
        gathered = lmb_gather_clips(gatherer, desc->clip_paths[i], NULL);
    }
    return gathered;
}

bool lmb_import_source(lmb_source *source, const lmb_bytes *bytes, const lmb_import_desc *desc) {
    lmb_gatherer gatherer = {.character = source, .desc = desc};
    return lmb_gather(&gatherer, bytes) && lmb_source_decode_textures(source);
}
