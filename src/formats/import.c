#include "formats/import.h"

#include "formats/formats.h"
#include "formats/image/image.h"
#include "source/mannequin/mannequin.h"
#include "source/retarget/adopt.h"

#include <string.h>

lmb_source lmb_source_for_import(const char *path, const lmb_import_desc *desc, lmb_error *error) {
    lmb_source source = lmb_source_make(path, &desc->allocator, error);
    source.warn = desc->warn;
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

static bool add_clip_files(lmb_source *source, const lmb_import_desc *desc) {
    if (desc->clip_path_count <= 0 && !desc->joint_map_path) {
        return true;
    }
    lmb_joint_map map = {0};
    lmb_adopter adopter;
    bool added = read_joint_map(source, desc, &map) && lmb_begin_adopting(&adopter, source, &map);
    const int own_clips = source->clip_count;
    for (int i = 0; added && i < desc->clip_path_count; i++) {
        lmb_source clips = lmb_source_for_import(desc->clip_paths[i], desc, source->arena.error);
        added = read_path(&clips, desc, true) && lmb_adopt_clips(&adopter, &clips);
        lmb_source_release(&clips);
    }
    source->first_added_clip = source->clip_count > own_clips ? own_clips : 0;
    return added;
}

bool lmb_import_source(lmb_source *source, const lmb_bytes *bytes, const lmb_import_desc *desc) {
    return (bytes ? lmb_read_source(source, *bytes, desc, false)
                  : read_path(source, desc, false)) &&
           add_clip_files(source, desc) && lmb_source_decode_textures(source);
}
