#include "import/gather.h"

#include "formats/formats.h"
#include "formats/image/image.h"
#include "source/mannequin/mannequin.h"
#include "source/retarget/adopt.h"

#include <string.h>

lmb_source lmb_source_for_import(const char *path, const lmb_import_desc *desc, lmb_error *error) {
    lmb_source source = lmb_source_make(path, &desc->allocator, error);
    source.warn = desc->warn;
    source.warn_with_code = desc->warn_with_code;
    source.warn_context = desc->context;
    return source;
}

bool lmb_is_built_in(const char *path) {
    return strcmp(path, "mannequin") == 0;
}

static bool read_path(lmb_source *source, const lmb_import_desc *desc, bool clips_only) {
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

/* Reads a clip file again with its meshes. What is wrong with those is of no concern. */
static bool adopt_with_meshes(const lmb_adopter *adopter, const lmb_source *clips,
                              const lmb_import_desc *desc) {
    lmb_import_desc quiet = *desc;
    quiet.warn = NULL;
    quiet.warn_with_code = NULL;
    lmb_error error = {0};
    lmb_source whole = lmb_source_for_import(clips->path, &quiet, &error);
    const bool is_read = read_path(&whole, &quiet, false);
    whole.arena.error = clips->arena.error;
    const bool adopted = !is_read && error.code == LMB_ERROR_MEMORY
                             ? lmb_fail(clips->arena.error, error.code, "%s", error.message)
                             : lmb_adopt_clips(adopter, is_read ? &whole : clips);
    lmb_source_release(&whole);
    return adopted;
}

/* Most clip files fit as they are, and many repeat a large mesh, so that is skipped at first. */
static bool add_clip_file(const lmb_adopter *adopter, const char *path,
                          const lmb_import_desc *desc) {
    lmb_source clips = lmb_source_for_import(path, desc, adopter->character->arena.error);
    bool fits = false;
    const bool added =
        read_path(&clips, desc, true) && lmb_would_copy_clips(adopter, &clips, &fits) &&
        (fits ? lmb_adopt_clips(adopter, &clips) : adopt_with_meshes(adopter, &clips, desc));
    lmb_source_release(&clips);
    return added;
}

static bool add_clip_files(lmb_source *source, const lmb_import_desc *desc) {
    if (desc->clip_path_count <= 0 && !desc->joint_map_path) {
        return true;
    }
    lmb_joint_map map = {0};
    lmb_adopter adopter;
    bool added = read_joint_map(source, desc, &map) && lmb_begin_adopting(&adopter, source, &map);
    const int own_clips = source->clip_count;
    for (int i = 0; added && i < desc->clip_path_count; i++) {
        added = add_clip_file(&adopter, desc->clip_paths[i], desc);
    }
    source->first_added_clip = source->clip_count > own_clips ? own_clips : 0;
    return added;
}

bool lmb_import_source(lmb_source *source, const lmb_bytes *bytes, const lmb_import_desc *desc) {
    return (bytes ? lmb_read_source(source, *bytes, desc, false)
                  : read_path(source, desc, false)) &&
           add_clip_files(source, desc) && lmb_source_decode_textures(source);
}
