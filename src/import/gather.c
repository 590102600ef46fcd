#include "import/gather.h"

#include "formats/formats.h"
#include "formats/image/image.h"
#include "source/fallback_clips.h"
#include "source/mannequin/clips.h"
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
        return lmb_make_mannequin(source) && lmb_mannequin_add_game_clips(source);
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

/* ---- Clip files ----
 * Retargeting needs a clip file's meshes, but what is wrong with those is of no concern. Copying
 * needs none, and many files repeat a large one. So a file is read as the one before it turned out
 * to need, and again only if that was the wrong guess. */

typedef struct clip_file {
    lmb_source source;
    lmb_error error;
    bool is_read;
    bool has_other_warnings; /* than about its meshes */
} clip_file;

static bool is_about_meshes(const char *code) {
    static const char *const kinds[] = {"geometry-", "material-", "normal-map-", "texture-",
                                        "weights-"};
    bool is = false;
    for (int i = 0; i < LMB_COUNT_OF(kinds); i++) {
        is |= strncmp(code, kinds[i], strlen(kinds[i])) == 0;
    }
    return is;
}

static void note_warning(void *file, const char *code, const char *message) {
    (void)message;
    ((clip_file *)file)->has_other_warnings |= !is_about_meshes(code);
}

/* It fails only for lack of memory, or if it is cancelled. */
static bool read_with_meshes(const lmb_gatherer *gatherer, const char *path, const lmb_bytes *bytes,
                             clip_file *file) {
    const lmb_import_desc quiet = without_warnings(gatherer->desc);
    lmb_error *error = gatherer->character->arena.error;
    *file = (clip_file){.source = lmb_source_make(path, &gatherer->desc->allocator, &file->error)};
    file->source.warn_with_code = note_warning;
    file->source.warn_context = file;
    file->source.arena.watcher = gatherer->character->arena.watcher;
    file->is_read = read_source(&file->source, bytes, &quiet, false);
    lmb_source_warn_of_omissions(&file->source);
    file->source.arena.error = error;
    return file->is_read ||
           (file->error.code != LMB_ERROR_MEMORY && file->error.code != LMB_ERROR_CANCELLED) ||
           lmb_fail(error, file->error.code, "%s", file->error.message);
}

/* The read with no meshes is the one whose warnings and errors the user gets. */
static bool import_clip_file(lmb_gatherer *gatherer, const lmb_bytes *bytes, lmb_source *bare,
                             clip_file *whole) {
    lmb_clip_importer *importer = &gatherer->importer;
    if (!gatherer->has_just_copied && !read_with_meshes(gatherer, bare->path, bytes, whole)) {
        return false;
    }
    if (whole->is_read && !whole->has_other_warnings) {
        return lmb_import_clips(importer, &whole->source);
    }
    bool fits = false;
    if (!read_source(bare, bytes, gatherer->desc, true) ||
        !lmb_would_copy_clips(importer, bare, &fits) ||
        (!fits && gatherer->has_just_copied &&
         !read_with_meshes(gatherer, bare->path, bytes, whole))) {
        return false;
    }
    return lmb_import_clips(importer, !fits && whole->is_read ? &whole->source : bare);
}

static bool add_clip_file(lmb_gatherer *gatherer, const char *path, const lmb_bytes *bytes) {
    const lmb_source *character = gatherer->character;
    lmb_source bare = lmb_source_like(character, path);
    clip_file whole = {0};
    const bool added = import_clip_file(gatherer, bytes, &bare, &whole);
    gatherer->has_just_copied =
        added && character->mappings[character->mapping_count - 1].use == LMB_MAPPING_COPIED;
    lmb_source_release(&whole.source);
    lmb_source_release(&bare);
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

void lmb_copy_gatherer(lmb_gatherer *copy, const lmb_gatherer *gatherer) {
    copy->has_added_clips = gatherer->has_added_clips;
    copy->has_just_copied = gatherer->has_just_copied;
    copy->is_importing = gatherer->is_importing;
    copy->map = gatherer->map;
    copy->importer = (lmb_clip_importer){.character = copy->character,
                                         .map = &copy->map,
                                         .opener = {open_reference, copy->desc},
                                         .own_clip_count = gatherer->importer.own_clip_count};
}

/* Takes in the clips from `clip_count` on, or else forgets them. Returns `is_added`. */
static bool finish_adding(lmb_gatherer *gatherer, int clip_count, bool is_added) {
    lmb_source *character = gatherer->character;
    if (!is_added) {
        character->clip_count = clip_count;
        return false;
    }
    const int first_added = lmb_keep_fallbacks_last(character, clip_count);
    if (!gatherer->has_added_clips && character->clip_count > clip_count) {
        gatherer->has_added_clips = true;
        character->first_added_clip = first_added;
    }
    lmb_drop_replaced_fallbacks(character);
    return true;
}

bool lmb_gather_clips(lmb_gatherer *gatherer, const char *path, const lmb_bytes *bytes) {
    const int clip_count = gatherer->character->clip_count;
    return finish_adding(gatherer, clip_count,
                         lmb_begin_gathering_clips(gatherer) &&
                             add_clip_file(gatherer, path, bytes));
}

bool lmb_gather_source(lmb_gatherer *gatherer, const lmb_source *from) {
    lmb_source *character = gatherer->character;
    const int clip_count = character->clip_count;
    /* A view of it that reports as the character does. */
    lmb_source view = *from;
    view.arena = lmb_arena_like(&character->arena);
    view.warn = character->warn;
    view.warn_with_code = character->warn_with_code;
    view.warn_context = character->warn_context;
    bool is_added =
        lmb_begin_gathering_clips(gatherer) && lmb_import_clips(&gatherer->importer, &view);
    lmb_source_release(&view);
    for (int i = 0; is_added && i < from->omission_count; i++) {
        if (!is_about_meshes(from->omissions[i].code)) {
            lmb_source_pass_warning(character, from->omissions[i].code, from->omissions[i].message);
        }
    }
    if (is_added && from->clip_count == 1) { /* which has been named as after a file */
        const char *name = from->clips[0].name;
        character->clips[clip_count].name = lmb_arena_string(&character->arena, name, strlen(name));
        is_added = character->clips[clip_count].name != NULL;
    }
    return finish_adding(gatherer, clip_count, is_added);
}

bool lmb_gather_other_files(lmb_gatherer *gatherer) {
    const lmb_import_desc *desc = gatherer->desc;
    bool gathered = !desc->joint_map_path || lmb_begin_gathering_clips(gatherer);
    for (int i = 0; gathered && i < desc->clip_path_count; i++) {
        gathered = lmb_gather_clips(gatherer, desc->clip_paths[i], NULL);
    }
    return gathered;
}

bool lmb_gather(lmb_gatherer *gatherer, const lmb_bytes *bytes) {
    return read_source(gatherer->character, bytes, gatherer->desc, false) &&
           lmb_gather_other_files(gatherer);
}

bool lmb_import_source(lmb_source *source, const lmb_bytes *bytes, const lmb_import_desc *desc) {
    lmb_gatherer gatherer = {.character = source, .desc = desc};
    return lmb_gather(&gatherer, bytes) && lmb_source_decode_textures(source);
}
