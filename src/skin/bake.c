/* Samples every clip into a texture, and measures what that does to the skin. */
#include "base/error.h"
#include "base/limits.h"
#include "base/maths.h"
#include "base/progress.h"
#include "skin/baked_joints.h"
#include "skin/baked_texture.h"
#include "skin/splitter.h"

#include <stdio.h>
#include <string.h>

enum {
    GUARANTEED_SIDE = 1024,
    GUARANTEED_LAYERS = 256,
    MEASUREMENTS_PER_FRAME = 4,
    MOST_REFINEMENT = 8 /* times a clip's own rate */
};

/* Below this, a stretch is the rounding of a rigid matrix. */
#define LEAST_STRETCH 2e-5F

/* A clip loops if its ends are within this share of the figure's size: a centimetre on a human. */
#define LOOP_GAP 0.005F

/* For exact fades, the error to keep within. A figure that is smaller than a human gets less. */
#define EXACT_METRES 0.0025F
#define HUMAN_METRES 1.8F

/* Bounds grow by this share of their size, for what lies between the times measured. */
#define MARGIN 0.005F

/* Of the work on a clip, for its progress. The rest is measuring. */
#define STORING_SHARE 0.1F

/* The public struct comes first, so that a pointer to it is a pointer to this. */
typedef struct owned_bake {
    lmb_bake bake;
    lmb_arena arena; /* holds the texels and the clips, and this struct too */
} owned_bake;

typedef struct baker {
    const lmb_model *model;
    lmb_model_info info;
    const lmb_bake_desc *desc;
    const lmb_bake *trial; /* an earlier bake whose errors were too large, or NULL */
    lmb_arena *arena;
    lmb_arena scratch;
    lmb_poser poser;
    lmb_splitter splitter;
    lmb_bake *bake;
    lmb_baked_clip *clips;
    void *texels;
    lmb_matrix *matrices;  /* as the texture gives them back */
    lmb_vec3 *vertices[2]; /* two skins to compare */
} baker;

static bool allocate_scratch(baker *b) {
    b->matrices = LMB_NEW(&b->scratch, lmb_matrix, b->info.bind_count);
    b->vertices[0] = LMB_NEW(&b->scratch, lmb_vec3, b->info.vertex_count);
    b->vertices[1] = LMB_NEW(&b->scratch, lmb_vec3, b->info.vertex_count);
    return b->matrices && b->vertices[0] && b->vertices[1] &&
           lmb_poser_init(&b->poser, b->model, &b->scratch) &&
           lmb_splitter_init(&b->splitter, &b->poser, &b->scratch);
}

static float exact_tolerance(lmb_box figure) {
    return EXACT_METRES * lmb_min(lmb_box_longest_side(figure) / HUMAN_METRES, 1);
}

/* How many times as many frames a clip needs. The error of linear interpolation falls with the
 * square of that. */
static int refinement(const lmb_baked_clip *clip, lmb_box figure) {
    const float excess = clip->max_error / exact_tolerance(figure);
    return (int)lmb_clamp(ceilf(sqrtf(excess)), 1, MOST_REFINEMENT);
}

static int interval_count(const baker *b, int clip, const lmb_clip_info *info) {
    const int own = lmb_frame_intervals(info, b->desc->frame_rate);
    /* A trial has fitted a texture, so the product is small. */
    return b->trial ? own * refinement(&b->trial->clips[clip], b->info.bounds) : own;
}

static bool list_clips(baker *b) {
    b->bake->clips = b->clips = LMB_NEW(b->arena, lmb_baked_clip, b->info.clip_count);
    for (int i = 0; b->clips && i < b->info.clip_count; i++) {
        const lmb_clip_info info = lmb_clip_describe(lmb_model_clip(b->model, i));
        const int intervals = interval_count(b, i, &info);
        const bool is_wanted = !b->desc->wanted_clips || b->desc->wanted_clips[i];
        b->clips[i] = (lmb_baked_clip){
            .name = lmb_arena_string(b->arena, info.name, strlen(info.name)),
            .index = i,
            .frame_count = is_wanted ? intervals + 1 : 0,
            .frame_rate = intervals ? lmb_min((float)intervals / info.seconds, FLT_MAX) : 0,
            .seconds = info.seconds,
            .bounds = LMB_BOX_EMPTY,
        };
        if (!b->clips[i].name) {
            return false;
        }
    }
    return b->clips != NULL;
}

static const lmb_matrix *exact_matrices(const baker *b, const lmb_baked_clip *clip, float frame) {
    const double share = (double)frame / lmb_max_int(clip->frame_count - 1, 1);
    return lmb_poser_matrices(&b->poser, lmb_model_clip(b->model, clip->index),
                              (float)((double)clip->seconds * share));
}

static const lmb_dual_quat *split_frame(const baker *b, const lmb_baked_clip *clip, int frame) {
    exact_matrices(b, clip, (float)frame);
    return lmb_splitter_split(&b->splitter);
}

static bool stretches(const lmb_matrix *stretch) {
    float most = 0;
    for (int row = 0; row < 3; row++) {
        for (int column = 0; column < 3; column++) {
            most = lmb_max(most, fabsf(stretch->m[row][column] - (row == column ? 1.0F : 0.0F)));
        }
    }
    return most > LEAST_STRETCH;
}

static bool clip_stretches(const baker *b, const lmb_baked_clip *clip) {
    for (int frame = 0; frame < clip->frame_count; frame++) {
        const lmb_dual_quat *binds = split_frame(b, clip, frame);
        for (int bind = 0; bind < b->info.bind_count; bind++) {
            if (stretches(&binds[bind].stretch)) {
                return true;
            }
        }
    }
    return false;
}

static bool lay_out_with(const baker *b, int texels_per_bind) {
    b->bake->layout.texels_per_bind = texels_per_bind;
    return lmb_lay_out_bake(b->bake, b->clips, b->info.joint_count, b->desc->max_side,
                            b->desc->max_layers, b->arena->error);
}

/* The smaller layout comes first, so that what can never fit is refused before any sampling. */
static bool lay_out(const baker *b) {
    if (!lay_out_with(b, LMB_RIGID_TEXELS)) {
        return false;
    }
    for (int i = 0; i < b->info.clip_count; i++) {
        if (clip_stretches(b, &b->clips[i])) {
            return lay_out_with(b, LMB_STRETCHED_TEXELS);
        }
    }
    return true;
}

static bool store_frame(const baker *b, const lmb_baked_clip *clip, int frame) {
    const lmb_dual_quat *binds = split_frame(b, clip, frame);
    for (int bind = 0; bind < b->info.bind_count; bind++) {
        if (!lmb_store_baked_bind(b->bake, b->texels, clip->first_frame + frame, bind,
                                  &binds[bind])) {
            const lmb_joint joint = lmb_model_joint(b->model, lmb_model_bind(b->model, bind).joint);
            return lmb_fail(b->arena->error, LMB_ERROR_LIMIT,
                            "clip \"%s\", frame %d: joint \"%s\" is too far away or too large%s",
                            clip->name, frame, joint.name,
                            b->bake->half_floats ? " for half floats: bake full ones" : "");
        }
    }
    if (b->bake->exact_fades) {
        lmb_store_baked_joints(b->bake, b->texels, clip->first_frame + frame, b->model,
                               b->poser.pose);
    }
    return true;
}

static void skin(const baker *b, const lmb_matrix *matrices, lmb_vec3 *vertices) {
    lmb_skin(b->model, &(lmb_skin_desc){.matrices = matrices,
                                        .morph_weights = b->poser.rest_morph_weights,
                                        .positions = &vertices->x});
}

/* The furthest that a vertex of one skin is from its place in the other. */
static float skins_apart(const baker *b) {
    float most = 0;
    for (int v = 0; v < b->info.vertex_count; v++) {
        const lmb_vec3 offset = lmb_vec3_sub(b->vertices[0][v], b->vertices[1][v]);
        most = lmb_max(lmb_vec3_dot(offset, offset), most);
    }
    return sqrtf(lmb_min(most, FLT_MAX));
}

static void measure_at(const baker *b, lmb_baked_clip *clip, float frame) {
    lmb_instance instance = {0};
    lmb_instance_play(&instance, clip, NULL);
    instance.now.frame = frame;
    lmb_instance_matrices(&instance, b->bake, b->matrices);
    skin(b, b->matrices, b->vertices[0]);
    skin(b, exact_matrices(b, clip, frame), b->vertices[1]);
    clip->max_error = lmb_max(skins_apart(b), clip->max_error);
    lmb_box bounds = clip->bounds;
    for (int v = 0; v < b->info.vertex_count; v++) {
        bounds = lmb_box_with_point(bounds, b->vertices[0][v]);
    }
    clip->bounds = bounds;
    if (b->bake->exact_fades) { /* a fade to itself reads the joints instead */
        instance.before = instance.now;
        instance.fade = 1;
        lmb_instance_matrices(&instance, b->bake, b->matrices);
        skin(b, b->matrices, b->vertices[0]);
        clip->max_error = lmb_max(skins_apart(b), clip->max_error);
    }
}

static bool measure_error(const baker *b, lmb_baked_clip *clip) {
    /* Baked at a lower rate than its own, a clip has detail that is finer than the frames. */
    const lmb_clip_info info = lmb_clip_describe(lmb_model_clip(b->model, clip->index));
    const int intervals = clip->frame_count - 1;
    const int64_t steps =
        (int64_t)MEASUREMENTS_PER_FRAME * lmb_max_int(intervals, lmb_frame_intervals(&info, 0));
    for (int64_t step = 0; step <= steps; step++) {
        measure_at(b, clip, step ? (float)((double)step * intervals / (double)steps) : 0);
        if (!lmb_report_pass(b->arena, step, steps, STORING_SHARE, 1)) {
            return false;
        }
    }
    b->bake->max_error = lmb_max(clip->max_error, b->bake->max_error);
    return true;
}

static void finish_clip(const baker *b, lmb_baked_clip *clip) {
    clip->bounds = lmb_box_grow(clip->bounds, MARGIN * lmb_vec3_length(lmb_box_size(clip->bounds)));
    skin(b, exact_matrices(b, clip, 0), b->vertices[0]);
    skin(b, exact_matrices(b, clip, (float)(clip->frame_count - 1)), b->vertices[1]);
    clip->loops = skins_apart(b) <= LOOP_GAP * lmb_vec3_length(lmb_box_size(b->info.bounds));
}

static bool bake_clip(const baker *b, lmb_baked_clip *clip) {
    if (!lmb_begin_item(b->arena, "baking", clip->name, clip->index, b->info.clip_count)) {
        return false;
    }
    for (int frame = 0; frame < clip->frame_count; frame++) {
        if (!store_frame(b, clip, frame) ||
            !lmb_report_pass(b->arena, frame, clip->frame_count, 0,
                             b->desc->skip_measuring ? 1 : STORING_SHARE)) {
            return false;
        }
        if (b->desc->skip_measuring) {
            clip->bounds =
                lmb_poser_extend_box(&b->poser, clip->bounds, b->poser.rest_morph_weights);
        }
    }
    if (!b->desc->skip_measuring && !measure_error(b, clip)) {
        return false;
    }
    finish_clip(b, clip);
    return true;
}

static bool bake_clips(baker *b) {
    if (!allocate_scratch(b) || !list_clips(b) || !lay_out(b)) {
        return false;
    }
    b->bake->texels = b->texels = lmb_arena_allocate(b->arena, b->bake->size, 1);
    if (b->texels && b->bake->exact_fades) {
        lmb_store_baked_skeleton(b->bake, b->texels, b->model);
    }
    for (int i = 0; b->texels && i < b->info.clip_count; i++) {
        if (b->clips[i].frame_count > 0 && !bake_clip(b, &b->clips[i])) {
            return false;
        }
    }
    return b->texels != NULL;
}

static void warn_of_morphs(const lmb_model *model, const lmb_bake_desc *desc) {
    const int count = lmb_model_describe(model).morph_count;
    if (count > 0 && desc->warn) {
        char message[128];
        snprintf(message, sizeof message,
                 "morphs are not baked: the model has %d, which a crowd shows at rest", count);
        desc->warn(desc->context, message);
    }
}

static bool check_request(const lmb_model *model, const lmb_bake_desc *desc, lmb_error *error) {
    if (!model) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "lmb_bake_create: there is no model");
    }
    if (!(desc->frame_rate >= 0 && desc->frame_rate <= FLT_MAX)) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "a bake's frame rate must be a positive number");
    }
    if (desc->max_side < LMB_STRETCHED_TEXELS || desc->max_side > LMB_MAX_TEXTURE_SIDE ||
        desc->max_layers < 1) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT,
                        "a bake's largest side must be %d to %d texels, with at least one layer",
                        LMB_STRETCHED_TEXELS, LMB_MAX_TEXTURE_SIDE);
    }
    if (desc->exact_fades && desc->half_floats) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT,
                        "exact fades need full floats, since errors add up along a limb");
    }
    const lmb_model_info info = lmb_model_describe(model);
    if (info.clip_count == 0) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT, "the model has no clips to bake");
    }
    if (desc->wanted_clips && !memchr(desc->wanted_clips, true, (size_t)info.clip_count)) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT,
                        "none of the model's clips is wanted in the bake");
    }
    if (info.bind_count == 0 || info.vertex_count == 0) {
        return lmb_fail(error, LMB_ERROR_ARGUMENT,
                        "the model has no mesh, and so no skinning matrices to bake");
    }
    return true;
}

static lmb_bake *bake_once(const lmb_model *model, const lmb_bake_desc *desc, const lmb_bake *trial,
                           lmb_error *error) {
    lmb_watcher watcher = {.report = desc->progress, .context = desc->context};
    lmb_arena arena = {.allocator = &desc->allocator, .error = error, .watcher = &watcher};
    owned_bake *owned = LMB_NEW(&arena, owned_bake, 1);
    if (!owned) {
        return NULL;
    }
    baker b = {.model = model,
               .info = lmb_model_describe(model),
               .desc = desc,
               .trial = trial,
               .arena = &arena,
               .scratch = lmb_arena_like(&arena),
               .bake = &owned->bake};
    owned->bake = (lmb_bake){.half_floats = desc->half_floats,
                             .bind_count = b.info.bind_count,
                             .clip_count = b.info.clip_count,
                             .exact_fades = desc->exact_fades};
    const bool baked = bake_clips(&b);
    lmb_poser_release(&b.poser);
    lmb_arena_release(&b.scratch);
    if (!baked) {
        lmb_arena_release(&arena);
        return NULL;
    }
    owned->arena = (lmb_arena){.chunks = arena.chunks};
    return &owned->bake;
}

lmb_bake *lmb_bake_create(const lmb_model *model, const lmb_bake_desc *desc, lmb_error *error) {
    lmb_bake_desc options = desc ? *desc : (lmb_bake_desc){0};
    options.max_side = options.max_side ? options.max_side : GUARANTEED_SIDE;
    options.max_layers = options.max_layers ? options.max_layers : GUARANTEED_LAYERS;
    if (!check_request(model, &options, error)) {
        return NULL;
    }
    lmb_bake *bake = bake_once(model, &options, NULL, error);
    if (bake && options.exact_fades && options.frame_rate == 0 &&
        bake->max_error > exact_tolerance(lmb_model_describe(model).bounds)) {
        lmb_bake *trial = bake;
        bake = bake_once(model, &options, trial, error);
        lmb_bake_destroy(trial);
    }
    if (bake) {
        warn_of_morphs(model, &options);
    }
    return bake;
}

const lmb_baked_clip *lmb_bake_find_clip(const lmb_bake *bake, const char *name) {
    for (int i = bake && name ? bake->clip_count - 1 : -1; i >= 0; i--) {
        if (strcmp(bake->clips[i].name, name) == 0) {
            return &bake->clips[i];
        }
    }
    return NULL;
}

void lmb_bake_destroy(lmb_bake *bake) {
    if (bake) {
        lmb_arena_release(&((owned_bake *)bake)->arena);
    }
}
