#include "import/handle.h"

#include "cook/cook.h"
#include "formats/formats.h"
#include "import/frames.h"
#include "model/model.h"
#include "source/lists.h"

#include <math.h>
#include <string.h>

static const char IN_MEMORY[] = "the model in memory";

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

/* The caller's strings are good during the call alone. */
static bool keep_string(lmb_arena *arena, const char **text) {
    if (*text) {
        *text = lmb_arena_string(arena, *text, strlen(*text));
        return *text != NULL;
    }
    return true;
}

/* An empty source, or NULL. */
static lmb_handle *create(const char *path, const lmb_import_desc *desc, lmb_error *error) {
    desc = desc ? desc : &(const lmb_import_desc){0};
    if (!check_arguments(path, desc, error)) {
        return NULL;
    }
    lmb_handle *handle = lmb_allocate(&desc->allocator, sizeof *handle);
    if (!handle) {
        lmb_set_error(error, LMB_ERROR_MEMORY, "%s: out of memory", path);
        return NULL;
    }
    *handle = (lmb_handle){.desc = *desc, .glb = {.allocator = &handle->desc.allocator}};
    lmb_source *source = &handle->source;
    *source = lmb_source_for_import(path, &handle->desc, &handle->error);
    handle->watcher = (lmb_watcher){.report = desc->progress, .context = desc->context};
    source->arena.watcher = &handle->watcher;
    handle->gatherer = (lmb_gatherer){.character = source, .desc = &handle->desc};
    const bool kept = keep_string(&source->arena, &source->path) &&
                      keep_string(&source->arena, &handle->desc.only_from) &&
                      keep_string(&source->arena, &handle->desc.joint_map_path);
    source->arena.subject = source->path;
    if (!lmb_handle_end(handle, kept, error)) {
        lmb_source_destroy(source);
        return NULL;
    }
    return handle;
}

/* A .limber file is a model already, unless there is something to add to it or to change. */
static bool is_cooked(lmb_bytes bytes, const lmb_import_desc *desc) {
    const size_t size = sizeof LMB_MAGIC - 1;
    return desc->clip_path_count <= 0 && !desc->joint_map_path && desc->tolerance == 0 &&
           bytes.size >= size && memcmp(bytes.data, LMB_MAGIC, size) == 0;
}

/* A file of version 1 has no body. It gets one, and its clips and meshes stay as they are. One that
 * opens as a model but not as a source still plays without. */
static bool give_body(lmb_handle *handle, lmb_bytes bytes) {
    lmb_source source =
        lmb_source_make(handle->source.path, &handle->desc.allocator, &handle->error);
    const lmb_import_desc quiet = {.allocator = handle->desc.allocator};
    handle->error.code = LMB_OK;
    if (lmb_read_source(&source, bytes, &quiet, false) &&
        source.joint_count == handle->cooked->skeleton.joint_count) {
        lmb_model *whole = lmb_recook_body(handle->cooked, &source);
        lmb_model_destroy(whole ? handle->cooked : NULL);
        handle->cooked = whole ? whole : handle->cooked;
    }
    lmb_source_release(&source);
    return handle->error.code != LMB_ERROR_MEMORY;
}

static bool fill(lmb_handle *handle, const lmb_bytes *given) {
    lmb_source *source = &handle->source;
    if (!given && lmb_is_built_in(source->path)) {
        return lmb_gather(&handle->gatherer, NULL);
    }
    lmb_bytes bytes = given ? *given : (lmb_bytes){0};
    if (!given &&
        !lmb_open_file(&handle->desc, source->path, &source->arena, &bytes, &handle->error)) {
        return false;
    }
    if (!is_cooked(bytes, &handle->desc)) {
        return lmb_gather(&handle->gatherer, &bytes);
    }
    handle->cooked = lmb_model_open_copy(bytes.data, bytes.size, source->path,
                                         &handle->desc.allocator, &handle->error);
    return handle->cooked && (handle->cooked->sections.counts.body > 0 || give_body(handle, bytes));
}

static lmb_handle *finish_opening(lmb_handle *handle, bool done, lmb_error *error) {
    handle->desc.clip_paths = NULL;
    handle->desc.clip_path_count = 0;
    if (!lmb_handle_end(handle, done, error)) {
        lmb_source_destroy(&handle->source);
        return NULL;
    }
    return handle;
}

lmb_handle *lmb_handle_open(const char *path, const lmb_bytes *bytes, const lmb_import_desc *desc,
                            lmb_error *error) {
    lmb_handle *handle = create(bytes && !path ? IN_MEMORY : path, desc, error);
    return handle ? finish_opening(handle, fill(handle, bytes), error) : NULL;
}

bool lmb_check_handle(const lmb_source *source, lmb_error *error) {
    if (!source) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "the source is NULL");
    }
    return !((const lmb_handle *)source)->is_spoiled ||
           lmb_fail(error, LMB_ERROR_ARGUMENT, "%s: a change failed half way, so open it again",
                    source->path);
}

lmb_handle *lmb_handle_of(lmb_source *source, lmb_error *error) {
    return lmb_check_handle(source, error) ? (lmb_handle *)source : NULL;
}

/* The model stays until the source is changed, so that a look at the source costs no precision. */
static bool read_cooked(lmb_handle *handle) {
    lmb_source *source = &handle->source;
    if (!handle->cooked || source->joint_count > 0) {
        return true;
    }
    const lmb_model *model = handle->cooked;
    const uint8_t *bytes = lmb_arena_copy(&source->arena, model->bytes, model->size, 1);
    source->arena.watcher = NULL; /* a look at a source is not to be cancelled half way */
    handle->is_spoiled =
        !bytes || !lmb_read_source(source, (lmb_bytes){bytes, model->size}, &handle->desc, false);
    source->arena.watcher = &handle->watcher;
    return !handle->is_spoiled;
}

lmb_handle *lmb_handle_begin(lmb_source *source, lmb_error *error) {
    lmb_handle *handle = lmb_handle_of(source, error);
    return handle && lmb_handle_end(handle, read_cooked(handle), error) ? handle : NULL;
}

bool lmb_handle_end(lmb_handle *handle, bool done, lmb_error *error) {
    lmb_end_step(&handle->source.arena);
    if (!done && error) {
        *error = handle->error;
    }
    return done;
}

bool lmb_handle_end_change(lmb_handle *handle, bool done, lmb_error *error) {
    if (done) {
        lmb_model_destroy(handle->cooked);
        handle->cooked = NULL;
    } else if (handle->error.code == LMB_ERROR_MEMORY) {
        handle->is_spoiled = true;
    }
    return lmb_handle_end(handle, done, error);
}

/* ---- Copies ---- */

/* What a source had allocated when it was copied. */
typedef struct lmb_shared_arena {
    lmb_arena arena;
    struct lmb_shared_arena *older; /* from the copy before, or NULL */
    int user_count;                 /* handles, and newer ones of these */
} shared_arena;

static void release_shared(shared_arena *shared) {
    while (shared && --shared->user_count == 0) {
        shared_arena *older = shared->older;
        lmb_arena_release(&shared->arena);
        lmb_release(shared);
        shared = older;
    }
}

static bool share_arena(lmb_handle *handle, lmb_handle *copy) {
    shared_arena *shared = lmb_allocate(&handle->desc.allocator, sizeof *shared);
    if (!shared) {
        return lmb_source_fail(&copy->source, LMB_ERROR_MEMORY, "out of memory");
    }
    *shared = (shared_arena){handle->source.arena, handle->shared, 2};
    handle->source.arena = lmb_arena_like(&shared->arena);
    handle->shared = copy->shared = shared;
    return true;
}

static bool copy_content(lmb_handle *handle, lmb_handle *copy) {
    const lmb_model *cooked = handle->cooked;
    if (cooked) {
        copy->cooked = lmb_model_open_copy(cooked->bytes, cooked->size, copy->source.path,
                                           &copy->desc.allocator, &copy->error);
    }
    if ((cooked && !copy->cooked) || !share_arena(handle, copy)) {
        return false;
    }
    const lmb_arena arena = copy->source.arena;
    copy->source = handle->source;
    copy->source.arena = arena;
    copy->is_edited = handle->is_edited;
    copy->edited_bytes = handle->edited_bytes;
    lmb_copy_gatherer(&copy->gatherer, &handle->gatherer);
    return lmb_source_unshare_lists(&copy->source);
}

/* ---- The public calls ---- */

lmb_source *lmb_source_open(const char *path, const lmb_import_desc *desc, lmb_error *error) {
    return (lmb_source *)lmb_handle_open(path, NULL, desc, error);
}

lmb_source *lmb_source_open_memory(const void *bytes, size_t size, const char *name,
                                   const lmb_import_desc *desc, lmb_error *error) {
    lmb_handle *handle = create(name ? name : IN_MEMORY, desc, error);
    if (!handle) {
        return NULL;
    }
    size = bytes ? size : 0;
    const lmb_bytes copy = {lmb_arena_copy(&handle->source.arena, bytes, size, 1), size};
    return (lmb_source *)finish_opening(handle, copy.data && fill(handle, &copy), error);
}

lmb_source *lmb_source_copy(lmb_source *source, lmb_error *error) {
    lmb_handle *handle = lmb_handle_of(source, error);
    lmb_handle *copy = handle ? create(source->path, &handle->desc, error) : NULL;
    return copy ? (lmb_source *)finish_opening(copy, copy_content(handle, copy), error) : NULL;
}

void lmb_source_destroy(lmb_source *source) {
    lmb_handle *handle = (lmb_handle *)source;
    if (handle) {
        lmb_model_destroy(handle->cooked);
        lmb_buffer_release(&handle->glb);
        lmb_source_release(source);
        release_shared(handle->shared);
        lmb_release(handle);
    }
}

/* A failure leaves the source as it was, unless that has gained helper joints by then. */
static bool end_adding(lmb_handle *handle, int joint_count, bool is_added, lmb_error *error) {
    handle->is_spoiled = !is_added && handle->source.joint_count != joint_count;
    return lmb_handle_end_change(handle, is_added, error);
}

static bool add_clips(lmb_source *source, const char *path, const lmb_bytes *bytes,
                      lmb_error *error) {
    if (!path) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "a path to import is NULL");
    }
    lmb_handle *handle = lmb_handle_begin(source, error);
    if (!handle) {
        return false;
    }
    const int joint_count = source->joint_count;
    return end_adding(handle, joint_count, lmb_gather_clips(&handle->gatherer, path, bytes), error);
}

bool lmb_source_add_clips(lmb_source *source, const char *path, lmb_error *error) {
    return add_clips(source, path, NULL, error);
}

bool lmb_source_add_clips_memory(lmb_source *source, const void *bytes, size_t size,
                                 const char *name, lmb_error *error) {
    return add_clips(source, name ? name : "the clips in memory",
                     &(lmb_bytes){bytes, bytes ? size : 0}, error);
}

static const char *name_of(const lmb_frames_desc *frames) {
    return frames && frames->name ? frames->name : "frames";
}

lmb_source *lmb_source_open_frames(const lmb_frames_desc *frames, const lmb_import_desc *desc,
                                   lmb_error *error) {
    lmb_handle *handle = create(name_of(frames), desc, error);
    if (!handle) {
        return NULL;
    }
    const bool done =
        lmb_read_frames(&handle->source, frames) && lmb_gather_other_files(&handle->gatherer);
    return (lmb_source *)finish_opening(handle, done, error);
}

static bool add_source(lmb_handle *handle, const lmb_source *from, lmb_error *error) {
    const int joint_count = handle->source.joint_count;
    return end_adding(handle, joint_count, lmb_gather_source(&handle->gatherer, from), error);
}

bool lmb_source_add_clips_from(lmb_source *source, lmb_source *other, lmb_error *error) {
    if (source && source == other) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "%s: cannot take clips from itself",
                        source->path);
    }
    lmb_handle *handle = lmb_handle_begin(other, error) ? lmb_handle_begin(source, error) : NULL;
    return handle && add_source(handle, other, error);
}

bool lmb_source_add_frames(lmb_source *source, const lmb_frames_desc *frames, lmb_error *error) {
    lmb_handle *handle = lmb_handle_begin(source, error);
    if (!handle) {
        return false;
    }
    lmb_source from = lmb_source_for_import(name_of(frames), &handle->desc, error);
    const bool added = lmb_read_frames(&from, frames) && add_source(handle, &from, error);
    lmb_source_release(&from);
    return added;
}

lmb_source_info lmb_source_describe(const lmb_source *source) {
    const lmb_handle *handle = (const lmb_handle *)source;
    if (!handle || handle->is_spoiled) {
        return (lmb_source_info){0};
    }
    if (handle->cooked) {
        const lmb_model_info info = lmb_model_describe(handle->cooked);
        return (lmb_source_info){.joint_count = info.joint_count,
                                 .morph_count = info.morph_count,
                                 .clip_count = info.clip_count,
                                 .mesh_count = info.mesh_count,
                                 .unitless = handle->cooked->facts.is_unitless};
    }
    return (lmb_source_info){.joint_count = source->joint_count,
                             .morph_count = source->morph_count,
                             .clip_count = source->clip_count,
                             .mesh_count = source->mesh_count,
                             .first_added_clip = source->first_added_clip,
                             .unitless = source->is_unitless};
}

const lmb_mapping *lmb_source_mappings(lmb_source *source, int *count, lmb_error *error) {
    lmb_handle *handle = lmb_handle_begin(source, error);
    const bool found = handle && lmb_handle_end(handle,
                                                source->mapping_count > 0 ||
                                                    lmb_begin_gathering_clips(&handle->gatherer),
                                                error);
    if (count) {
        *count = found ? source->mapping_count : 0;
    }
    return found ? source->mappings : NULL;
}

lmb_clip_quality lmb_source_clip_quality(const lmb_source *source, int clip) {
    const bool is_there = source && !((const lmb_handle *)source)->is_spoiled && clip >= 0 &&
                          clip < source->clip_count;
    return is_there ? source->clips[clip].quality : (lmb_clip_quality){0};
}
