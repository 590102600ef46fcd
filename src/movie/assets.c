#define _POSIX_C_SOURCE 200809L

#include "movie/assets.h"

#include "base/maths.h"
#include "limber/body.h"
#include "limber/ground.h"
#include "limber/import.h"

#include <string.h>
#include <sys/stat.h>

#define SLIGHT_SKID 0.03F /* of a stride's speed: less is left as the animator made it */
#define CLEARANCE 1.8F    /* of a swinging foot, in hundredths of the figure's height */

enum {
    EASING_SAMPLES = 4,
    CLIPS_TRIED = 16 /* in search of one that walks, where no name tells */
};

struct lmb_model_cache {
    lmb_arena arena;
    lmb_asset *assets;
};

/* A metre each way, standing on the origin. */
static const char BOX[] = "o box\nv -.5 0 -.5\nv .5 0 -.5\nv .5 0 .5\nv -.5 0 .5\n"
                          "v -.5 1 -.5\nv .5 1 -.5\nv .5 1 .5\nv -.5 1 .5\n"
                          "vn 0 -1 0\nvn 0 1 0\nvn 0 0 -1\nvn 1 0 0\nvn 0 0 1\nvn -1 0 0\n"
                          "f 1//1 2//1 3//1 4//1\nf 8//2 7//2 6//2 5//2\nf 1//3 5//3 6//3 2//3\n"
                          "f 2//4 6//4 7//4 3//4\nf 3//5 7//5 8//5 4//5\nf 4//6 8//6 5//6 1//6\n";

bool lmb_is_built_in_asset(const char *model_name) {
    return strcmp(model_name, "mannequin") == 0 || strcmp(model_name, "box") == 0;
}

lmb_model_cache *lmb_model_cache_create(void) {
    lmb_model_cache *cache = lmb_allocate(NULL, sizeof *cache);
    if (cache) {
        *cache = (lmb_model_cache){0};
    }
    return cache;
}

static void release(lmb_asset *asset) {
    lmb_bake_destroy(asset->bake);
    lmb_model_destroy(asset->model);
    lmb_buffer_release(&asset->key);
    lmb_buffer_release(&asset->warnings);
}

void lmb_model_cache_destroy(lmb_model_cache *cache) {
    if (cache) {
        for (lmb_asset *asset = cache->assets; asset; asset = asset->next) {
            release(asset);
        }
        lmb_arena_release(&cache->arena);
        lmb_release(cache);
    }
}

static void keep_warning(void *asset, const char *message) {
    lmb_buffer_append(&((lmb_asset *)asset)->warnings, message, strlen(message) + 1);
}

bool lmb_asset_bake(lmb_asset *asset, lmb_error *error) {
    if (!asset->bake) {
        const lmb_bake_desc desc = {.warn = keep_warning, .context = asset, .skip_measuring = true};
        asset->bake = lmb_bake_create(asset->model, &desc, error);
    }
    return asset->bake != NULL;
}

/* About where the toes end, in the space of the toe joint. */
static lmb_vec3 toe_tip(const lmb_asset *asset, int ankle, int toe) {
    const lmb_vec3 ball = lmb_matrix_column(&asset->rest_joints[toe], 3);
    lmb_vec3 sole = lmb_vec3_sub(ball, lmb_matrix_column(&asset->rest_joints[ankle], 3));
    sole.y = 0;
    lmb_matrix toe_from_model;
    lmb_matrix_invert(&asset->rest_joints[toe], &toe_from_model);
    return lmb_matrix_point(&toe_from_model, lmb_vec3_add(ball, lmb_vec3_scale(sole, 0.6F)));
}

/* A foot eases onto and off the ground around the contact that the model stores. */
static bool is_near_contact(const lmb_gait *gait, int foot, int sample) {
    bool is = false;
    for (int i = sample - EASING_SAMPLES; i <= sample + EASING_SAMPLES; i++) {
        const float share = (float)((i + LMB_GAIT_SAMPLES) % LMB_GAIT_SAMPLES) / LMB_GAIT_SAMPLES;
        is |= lmb_clip_is_planted(gait->clip, foot, share * gait->seconds);
    }
    return is;
}

static void trace_foot(const lmb_asset *asset, lmb_gait *gait, int side, lmb_pose *pose) {
    const int foot = asset->first_foot + side;
    const int ankle = asset->ankles[side];
    const int toes = lmb_model_foot(asset->model, foot).toes;
    const int toe = toes < 0 ? ankle : toes;
    const lmb_vec3 tip = toe_tip(asset, ankle, toe);
    lmb_vec3 heights[LMB_GAIT_SAMPLES]; /* of the ankle, the toe and its tip */
    float toes_ahead[LMB_GAIT_SAMPLES];
    const lmb_vec3 ahead = lmb_direction_from_angles(gait->direction_radians, 0);
    lmb_vec2 lowest = {FLT_MAX, FLT_MAX};
    for (int i = 0; i < LMB_GAIT_SAMPLES; i++) {
        const float share = (float)i / LMB_GAIT_SAMPLES;
        lmb_pose_sample(pose, gait->clip, share * gait->seconds, LMB_WRAP_CLAMP);
        const lmb_matrix at = lmb_pose_joint_matrix(pose, ankle);
        gait->feet[i][side].ankle =
            lmb_vec3_sub(lmb_matrix_column(&at, 3), lmb_vec3_scale(gait->travel, share));
        const lmb_matrix toe_at = lmb_pose_joint_matrix(pose, toe);
        toes_ahead[i] = lmb_vec3_dot(lmb_matrix_column(&toe_at, 3), ahead) -
                        share * lmb_vec3_dot(gait->travel, ahead);
        heights[i] = (lmb_vec3){at.m[1][3], toe_at.m[1][3], lmb_matrix_point(&toe_at, tip).y};
        lowest = (lmb_vec2){lmb_min(lowest.x, heights[i].x), lmb_min(lowest.y, heights[i].y)};
    }
    const float near = 0.01F * lmb_box_size(asset->bounds).y;
    for (int i = 0; i < LMB_GAIT_SAMPLES; i++) {
        const float height = lmb_min(heights[i].x - lowest.x, heights[i].y - lowest.y);
        const float moved = toes_ahead[(i + 1) % LMB_GAIT_SAMPLES] -
                            toes_ahead[(i + LMB_GAIT_SAMPLES - 1) % LMB_GAIT_SAMPLES];
        const float speed = gait->speed + moved * LMB_GAIT_SAMPLES / (2 * gait->seconds);
        gait->feet[i][side].skid = lmb_clamp(-speed - SLIGHT_SKID * gait->speed, 0, gait->speed);
        const float swing = gait->speed > 0 ? lmb_clamp(speed / gait->speed - 0.5F, 0, 1) : 0;
        const float clearance = lmb_min(height, heights[i].z - lowest.y);
        gait->feet[i][side].lift = swing * lmb_max(CLEARANCE * near - clearance, 0);
        gait->feet[i][side].contact =
            is_near_contact(gait, foot, i) ? (1 - swing) * lmb_clamp(2 - height / near, 0, 1) : 0;
    }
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
        for (int side = 0; side < 2 && lmb_asset_has_feet(asset); side++) {
            trace_foot(asset, gait, side, pose);
        }
        gait->is_measured = true;
    }
    lmb_pose_destroy(pose);
    return gait->is_measured ? gait : NULL;
}

/* ---- Clips, by their names ---- */

typedef struct name_search {
    const char *word;
    int best;
    size_t best_length;
} name_search;

static bool holds_word(const char *name, const char *word) {
    for (; *name; name++) {
        size_t same = 0;
        while (word[same] && lmb_lower(name[same]) == word[same]) {
            same++;
        }
        if (!word[same]) {
            return true;
        }
    }
    return false;
}

/* The shortest name is the plainest: "Walk" rather than "Walk_Backwards". */
static void offer(name_search *search, const char *name, int index) {
    if (holds_word(name, search->word) && strlen(name) < search->best_length) {
        *search = (name_search){search->word, index, strlen(name)};
    }
}

/* Of two with one name, the later is from a clip file, and is the one that was meant. */
static int clip_like(const lmb_asset *asset, const char *word) {
    name_search search = {word, -1, SIZE_MAX};
    for (int i = 0; i < asset->gait_count; i++) {
        offer(&search, asset->gaits[i].name, i);
    }
    for (int i = search.best + 1; search.best >= 0 && i < asset->gait_count; i++) {
        if (strcmp(asset->gaits[i].name, asset->gaits[search.best].name) == 0) {
            search.best = i;
        }
    }
    return search.best;
}

static bool choose_clips(lmb_asset *asset, lmb_error *error) {
    const int idle = clip_like(asset, "idle");
    int walk = clip_like(asset, "walk");
    for (int i = 0; walk < 0 && i < lmb_min_int(asset->gait_count, CLIPS_TRIED); i++) {
        const lmb_gait *gait = lmb_asset_gait(asset, i, error);
        if (!gait) {
            return false;
        }
        walk = gait->speed > 0 ? i : -1;
    }
    if (asset->gait_count > 0) {
        asset->walk = lmb_asset_gait(asset, lmb_max_int(walk, 0), error);
        asset->idle = idle < 0 ? NULL : lmb_asset_gait(asset, idle, error);
        return asset->walk && (idle < 0 || asset->idle);
    }
    return true;
}

/* The way that it walks is the best evidence, and then its body. */
static float find_facing(const lmb_asset *asset) {
    const lmb_vec3 front = lmb_model_body(asset->model).front;
    const bool walks = asset->walk && asset->walk->speed > 0;
    const float radians = walks ? asset->walk->direction_radians : atan2f(front.x, front.z);
    return LMB_PI / 2 * roundf(radians / (LMB_PI / 2));
}

static bool hangs_from(const lmb_model *model, int joint, int ancestor) {
    while (joint > ancestor) {
        joint = lmb_model_joint(model, joint).parent;
    }
    return joint == ancestor;
}

/* An animal's hind feet are planted. A foot that does not hang from its shin has no leg to bend. */
static void choose_feet(lmb_asset *asset) {
    static const char *const shins[2] = {"left_shin", "right_shin"};
    asset->first_foot = lmb_model_body(asset->model).foot_count - 2;
    for (int side = 0; side < 2; side++) {
        const int ankle = lmb_model_foot(asset->model, asset->first_foot + side).joint;
        const int shin = lmb_model_find_role(asset->model, shins[side]);
        asset->ankles[side] = hangs_from(asset->model, ankle, shin) ? ankle : -1;
    }
}

/* ---- Loading ---- */

static bool measure_asset(lmb_asset *asset, lmb_arena *arena) {
    const lmb_model_info info = lmb_model_describe(asset->model);
    asset->bounds = lmb_box_is_empty(info.bounds) ? (lmb_box){{0, 0, 0}, {0, 0, 0}} : info.bounds;
    asset->gait_count = info.clip_count;
    asset->gaits = LMB_NEW(arena, lmb_gait, info.clip_count);
    asset->rest_joints = LMB_NEW(arena, lmb_matrix, info.joint_count);
    lmb_pose *pose = lmb_pose_create(asset->model, NULL, arena->error);
    const bool posed = pose && lmb_pose_joint_matrices(pose, asset->rest_joints);
    lmb_pose_destroy(pose);
    if (!asset->gaits || !asset->rest_joints || !posed) {
        return false;
    }
    for (int i = 0; i < info.clip_count; i++) {
        const lmb_clip *clip = lmb_model_clip(asset->model, i);
        const lmb_clip_info about = lmb_clip_describe(clip);
        asset->gaits[i] = (lmb_gait){clip, about.name, i, .seconds = about.seconds};
    }
    choose_feet(asset);
    if (!choose_clips(asset, arena->error)) {
        return false;
    }
    asset->facing_radians = find_facing(asset);
    return true;
}

static lmb_asset *import(lmb_model_cache *cache, lmb_asset *asset, const lmb_asset_files *files,
                         lmb_error *error) {
    const char *const *paths = files->paths;
    const lmb_import_desc desc = {.clip_paths = paths + 1,
                                  .clip_path_count = files->path_count - 1,
                                  .joint_map_path = files->map_path,
                                  .warn = keep_warning,
                                  .context = asset,
                                  .only_from = files->only_from};
    asset->model = strcmp(paths[0], "box") == 0
                       ? lmb_import_memory(BOX, sizeof BOX - 1, "box.obj", &desc, error)
                       : lmb_import(paths[0], &desc, error);
    cache->arena.error = error;
    lmb_asset *kept = asset->model && measure_asset(asset, &cache->arena)
                          ? lmb_arena_copy(&cache->arena, asset, 1, sizeof *asset)
                          : NULL;
    cache->arena.error = NULL;
    return kept;
}

static void add_to_key(lmb_buffer *key, const char *path) {
    lmb_buffer_append(key, path, strlen(path) + 1);
    struct stat file;
    if (!lmb_is_built_in_asset(path) && stat(path, &file) == 0) {
        int64_t state[4] = {(int64_t)file.st_ino, (int64_t)file.st_size, (int64_t)file.st_mtime};
#ifdef __linux__
        state[3] = file.st_mtim.tv_nsec;
#endif
        lmb_buffer_append(key, state, sizeof state);
    }
}

lmb_asset *lmb_asset_load(lmb_model_cache *cache, const lmb_asset_files *files, lmb_error *error) {
    lmb_asset wanted = {.next = cache->assets};
    lmb_set_error(error, LMB_ERROR_MEMORY, "%s: out of memory", files->paths[0]);
    add_to_key(&wanted.key, files->map_path ? files->map_path : "");
    for (int i = 0; i < files->path_count; i++) {
        add_to_key(&wanted.key, files->paths[i]);
    }
    lmb_buffer_text(&wanted.key, files->only_from ? files->only_from : "");
    for (lmb_asset *asset = cache->assets; asset && wanted.key.data && !wanted.key.failed;
         asset = asset->next) {
        if (asset->key.size == wanted.key.size &&
            memcmp(asset->key.data, wanted.key.data, wanted.key.size) == 0) {
            release(&wanted);
            return asset;
        }
    }
    lmb_asset *asset = wanted.key.failed ? NULL : import(cache, &wanted, files, error);
    if (asset) {
        cache->assets = asset;
    } else {
        release(&wanted);
    }
    return asset;
}
