#define _POSIX_C_SOURCE 200809L

#include "movie/assets.h"

#include "base/error.h"
#include "base/folder.h"
#include "base/maths.h"
#include "limber/body.h"
#include "limber/ground.h"
#include "movie/built_in_props.h"
#include "movie/grammar.h"
#include "movie/synthesis.h"

#include <string.h>
#include <sys/stat.h>

enum {
    STRIDE_SAMPLES = 48,
    SPARE_BYTES = 32 << 20 /* that a cache may hold for no use, however small the movie */
};

typedef struct lmb_partial_bake {
    struct lmb_partial_bake *next;
    lmb_bake *bake;
    const bool *has_clip;
} lmb_partial_bake;

typedef struct kept_recording {
    struct kept_recording *next;
    lmb_buffer key;
    lmb_recording recording;
    unsigned load; /* that last asked for it */
} kept_recording;

struct lmb_model_cache {
    lmb_arena arena;
    lmb_asset *assets;
    kept_recording *recordings;
    unsigned load; /* counts the loads of movies */
};

bool lmb_is_built_in_asset(const char *model_name) {
    return lmb_find_word(lmb_built_in_models, model_name) >= 0;
}

/* ---- The cache ---- */

lmb_model_cache *lmb_model_cache_create(void) {
    lmb_model_cache *cache = lmb_allocate(NULL, sizeof *cache);
    if (cache) {
        *cache = (lmb_model_cache){0};
    }
    return cache;
}

static void release(lmb_asset *asset) {
    for (const lmb_partial_bake *partial = asset->bakes; partial; partial = partial->next) {
        lmb_bake_destroy(partial->bake);
    }
    lmb_retargeting_destroy(asset->from_mannequin);
    lmb_model_destroy(asset->model);
    lmb_buffer_release(&asset->key);
    lmb_buffer_release(&asset->warnings);
}

static void release_recording(kept_recording *kept) {
    lmb_buffer_release(&kept->key);
    lmb_recording_release(&kept->recording);
}

void lmb_model_cache_destroy(lmb_model_cache *cache) {
    if (cache) {
        for (lmb_asset *asset = cache->assets; asset; asset = asset->next) {
            release(asset);
        }
        for (kept_recording *kept = cache->recordings; kept; kept = kept->next) {
            release_recording(kept);
        }
        lmb_arena_release(&cache->arena);
        lmb_release(cache);
    }
}

void lmb_model_cache_begin_load(lmb_model_cache *cache) {
    cache->load++;
}

static size_t bytes_of(const lmb_asset *asset) {
    size_t size = 0;
    lmb_model_bytes(asset->model, &size);
    for (const lmb_partial_bake *partial = asset->bakes; partial; partial = partial->next) {
        size += partial->bake->size;
    }
    return size;
}

bool lmb_model_cache_is_stale(const lmb_model_cache *cache) {
    size_t used = 0;
    size_t unused = 0;
    for (const lmb_asset *asset = cache->assets; asset; asset = asset->next) {
        *(asset->load == cache->load ? &used : &unused) += bytes_of(asset);
    }
    for (const kept_recording *kept = cache->recordings; kept; kept = kept->next) {
        *(kept->load == cache->load ? &used : &unused) +=
            (size_t)kept->recording.count * 2 * sizeof *kept->recording.samples;
    }
    return unused > used + SPARE_BYTES;
}

/* Zeroed room that lasts as long as the cache. */
static void *keep(lmb_model_cache *cache, int count, size_t item_size, lmb_error *error) {
    cache->arena.error = error;
    void *room = lmb_arena_allocate(&cache->arena, (size_t)count, item_size);
    cache->arena.error = NULL;
    return room;
}

static void add_to_key(lmb_buffer *key, const char *path, bool is_built_in) {
    lmb_buffer_append(key, path, strlen(path) + 1);
    struct stat file;
    if (!is_built_in && stat(path, &file) == 0) {
        int64_t state[4] = {(int64_t)file.st_ino, (int64_t)file.st_size, (int64_t)file.st_mtime};
#ifdef __linux__
        state[3] = file.st_mtim.tv_nsec;
#endif
        lmb_buffer_append(key, state, sizeof state);
    }
}

static bool is_same_key(const lmb_buffer *kept, const lmb_buffer *wanted) {
    return !wanted->failed && kept->size == wanted->size &&
           memcmp(kept->data, wanted->data, wanted->size) == 0;
}

/* ---- Models ---- */

static void keep_warning(void *asset, const char *message) {
    lmb_buffer_append(&((lmb_asset *)asset)->warnings, message, strlen(message) + 1);
}

static lmb_gait unmeasured_gait(const lmb_clip *clip, int index) {
    const lmb_clip_info about = lmb_clip_describe(clip);
    return (lmb_gait){clip, about.name, index, .seconds = about.seconds};
}

static bool measure_asset(lmb_asset *asset, lmb_error *error) {
    const lmb_model_info info = lmb_model_describe(asset->model);
    asset->bounds = lmb_box_is_empty(info.bounds) ? (lmb_box){{0, 0, 0}, {0, 0, 0}} : info.bounds;
    asset->gaits = keep(asset->cache, info.clip_count, sizeof(lmb_gait), error);
    asset->rest_joints = keep(asset->cache, info.joint_count, sizeof(lmb_matrix), error);
    lmb_pose *pose = lmb_pose_create(asset->model, NULL, error);
    const bool posed = pose && lmb_pose_joint_matrices(pose, asset->rest_joints);
    lmb_pose_destroy(pose);
    for (int i = 0; asset->gaits && i < info.clip_count; i++) {
        asset->gaits[i] = unmeasured_gait(lmb_model_clip(asset->model, i), i);
    }
    return asset->gaits && posed;
}

static bool import(lmb_asset *asset, const lmb_asset_files *files, lmb_error *error) {
    const char *path = files->paths[0];
    const lmb_import_desc desc = {.joint_map_path = files->map_path,
                                  .warn = keep_warning,
                                  .context = asset,
                                  .only_from = files->only_from};
    const bool is_prop = lmb_is_built_in_asset(path) && strcmp(path, LMB_MANNEQUIN) != 0;
    lmb_source *source =
        is_prop ? lmb_open_built_in_prop(path, &desc, error) : lmb_source_open(path, &desc, error);
    asset->clip_ends = source ? keep(asset->cache, files->path_count, sizeof(int), error) : NULL;
    bool is_read = asset->clip_ends != NULL;
    for (int i = 0; is_read && i < files->path_count; i++) {
        is_read = i == 0 || lmb_source_add_clips(source, files->paths[i], error);
        asset->clip_ends[i] = lmb_source_describe(source).clip_count;
    }
    const lmb_export_desc as_pixels = {.textures = LMB_STORE_RAW};
    asset->model = is_read ? lmb_source_cook(source, &as_pixels, error) : NULL;
    lmb_source_destroy(source);
    return asset->model && measure_asset(asset, error);
}

lmb_asset *lmb_asset_load(lmb_model_cache *cache, const lmb_asset_files *files, lmb_error *error) {
    lmb_asset wanted = {.next = cache->assets, .cache = cache, .load = cache->load};
    lmb_set_error(error, LMB_ERROR_MEMORY, "%s: out of memory", files->paths[0]);
    add_to_key(&wanted.key, files->map_path ? files->map_path : "", false);
    for (int i = 0; i < files->path_count; i++) {
        add_to_key(&wanted.key, files->paths[i], lmb_is_built_in_asset(files->paths[i]));
    }
    lmb_buffer_text(&wanted.key, files->only_from ? files->only_from : "");
    lmb_asset *asset = cache->assets;
    while (asset && !is_same_key(&asset->key, &wanted.key)) {
        asset = asset->next;
    }
    if (!asset && !wanted.key.failed && import(&wanted, files, error)) {
        lmb_asset *room = keep(cache, 1, sizeof *room, error);
        if (room) {
            *room = wanted;
            cache->assets = room;
            return room;
        }
    }
    if (asset) {
        asset->load = cache->load;
    }
    release(&wanted);
    return asset;
}

static bool has_clips(const lmb_partial_bake *partial, const bool *wanted, int count) {
    for (int i = 0; i < count; i++) {
        if (wanted[i] && !partial->has_clip[i]) {
            return false;
        }
    }
    return true;
}

const lmb_bake *lmb_asset_bake(lmb_asset *asset, const bool *wanted, lmb_error *error) {
    const int count = lmb_model_describe(asset->model).clip_count;
    for (const lmb_partial_bake *partial = asset->bakes; partial; partial = partial->next) {
        if (has_clips(partial, wanted, count)) {
            return partial->bake;
        }
    }
    lmb_partial_bake *partial = keep(asset->cache, 1, sizeof *partial, error);
    bool *has_clip = keep(asset->cache, count, sizeof *has_clip, error);
    const lmb_bake_desc desc = {.warn = keep_warning,
                                .context = asset,
                                .wanted_clips = wanted,
                                .skip_measuring = true,
                                .exact_fades = true};
    lmb_bake *bake = partial && has_clip ? lmb_bake_create(asset->model, &desc, error) : NULL;
    if (bake) {
        memcpy(has_clip, wanted, (size_t)count * sizeof *has_clip);
        *partial = (lmb_partial_bake){asset->bakes, bake, has_clip};
        asset->bakes = partial;
    }
    return bake;
}

/* ---- Clips ---- */

/* Of an animal, the hind feet count. */
static double find_passing(const lmb_model *model, const lmb_gait *gait, lmb_pose *pose) {
    const int count = lmb_model_body(model).foot_count;
    double best = 0;
    float least = FLT_MAX;
    for (int i = 0; count >= 2 && i < STRIDE_SAMPLES; i++) {
        const double seconds = (double)gait->seconds * i / STRIDE_SAMPLES;
        lmb_pose_sample(pose, gait->clip, (float)seconds, LMB_WRAP_CLAMP);
        const lmb_matrix left = lmb_pose_joint_matrix(pose, lmb_model_foot(model, count - 2).ankle);
        const lmb_matrix right =
            lmb_pose_joint_matrix(pose, lmb_model_foot(model, count - 1).ankle);
        const float gap =
            lmb_vec3_distance(lmb_matrix_column(&left, 3), lmb_matrix_column(&right, 3));
        best = gap < least ? seconds : best;
        least = lmb_min(gap, least);
    }
    return best;
}

static bool is_still(const lmb_model *model, const lmb_gait *gait, lmb_pose *pose) {
    const int count = lmb_model_describe(model).joint_count;
    float first = 0;
    for (int i = 0; i < STRIDE_SAMPLES; i++) {
        lmb_pose_sample(pose, gait->clip, gait->seconds * (float)i / STRIDE_SAMPLES,
                        LMB_WRAP_CLAMP);
        float bend = 0; /* of all joints from their rest, which any motion changes */
        for (int joint = 0; joint < count; joint++) {
            bend += lmb_quat_angle(lmb_pose_joint(pose, joint).rotation,
                                   lmb_model_joint(model, joint).rest.rotation);
        }
        first = i == 0 ? bend : first;
        if (fabsf(bend - first) > 0.01F) {
            return false;
        }
    }
    return true;
}

const lmb_gait *lmb_asset_gait(lmb_asset *asset, int clip, lmb_error *error) {
    lmb_gait *gait = &asset->gaits[clip];
    if (gait->is_measured) {
        return gait;
    }
    lmb_stride stride;
    lmb_pose *pose = lmb_pose_create(asset->model, NULL, error);
    if (pose && lmb_stride_measure(asset->model, gait->clip, &stride, NULL, error)) {
        const lmb_root root = {lmb_model_find_root(asset->model), LMB_ROOT_TRAVEL};
        lmb_movement movement = {0};
        lmb_root_movement(pose, gait->clip, 0, (double)gait->seconds, LMB_WRAP_CLAMP, root,
                          &movement);
        gait->speed = stride.metres_per_second;
        gait->direction_radians = atan2f(stride.direction.x, stride.direction.z);
        gait->travel = movement.translation;
        gait->passing_seconds = find_passing(asset->model, gait, pose);
        gait->is_still = is_still(asset->model, gait, pose);
        gait->is_measured = true;
    }
    lmb_pose_destroy(pose);
    return gait->is_measured ? gait : NULL;
}

const lmb_gait *lmb_asset_borrow_idle(lmb_asset *asset, lmb_error *error) {
    if (!asset->from_mannequin) {
        const lmb_asset_files files = {(const char *const[]){LMB_MANNEQUIN}, 1, NULL, NULL};
        lmb_error cause;
        const lmb_asset *mannequin = lmb_asset_load(asset->cache, &files, &cause);
        asset->from_mannequin =
            mannequin ? lmb_retargeting_create(asset->model, mannequin->model, NULL, &cause) : NULL;
        if (!asset->from_mannequin) {
            *error = cause;
            return NULL;
        }
        asset->borrowed_idle =
            unmeasured_gait(lmb_retargeting_find_clip(asset->from_mannequin, "idle"), -1);
    }
    return &asset->borrowed_idle;
}

/* ---- Sounds ---- */

const lmb_recording *lmb_recording_load(lmb_model_cache *cache, const char *path,
                                        const char *only_from, lmb_error *error) {
    const bool is_built_in = lmb_find_word(lmb_built_in_sounds, path) >= 0;
    if (!is_built_in && !lmb_check_inside(only_from, path, error)) {
        return NULL;
    }
    kept_recording wanted = {.next = cache->recordings, .load = cache->load};
    lmb_set_error(error, LMB_ERROR_MEMORY, "%s: out of memory", path);
    add_to_key(&wanted.key, path, is_built_in);
    kept_recording *kept = cache->recordings;
    while (kept && !is_same_key(&kept->key, &wanted.key)) {
        kept = kept->next;
    }
    if (!kept && !wanted.key.failed &&
        (is_built_in ? lmb_synthesise(path, &wanted.recording)
                     : lmb_read_recording(path, &wanted.recording, error))) {
        kept_recording *room = keep(cache, 1, sizeof *room, error);
        if (room) {
            *room = wanted;
            cache->recordings = room;
            return &room->recording;
        }
    }
    release_recording(&wanted);
    if (!kept) {
        return NULL;
    }
    kept->load = cache->load;
    return &kept->recording;
}
