/* Crowds: every clip baked into one texture, so that the GPU animates a character from a few
 * numbers and thousands are one draw call. docs/gpu.md has the layout and the shaders' side. */
#ifndef LIMBER_CROWD_H
#define LIMBER_CROWD_H

#include "limber/pose.h"

#ifdef __cplusplus
extern "C" {
#endif

/* ---- Baking ---- */

typedef struct lmb_bake_desc {
    bool half_floats; /* half the size, for a millimetre or two of error on a human figure */
    float frame_rate; /* frames per second, at least; the default is each clip's own */

    /* The largest texture to make. The defaults, 1024 texels a side and 256 layers, are what
     * OpenGL 3.3 guarantees; OpenGL ES 3.0 and Direct3D 11 guarantee as much or more. */
    int max_side, max_layers;

    /* Called with one line of UTF-8 for each thing that the texture leaves out. */
    void (*warn)(void *context, const char *message);
    void *context;
    lmb_allocator allocator;

    /* For each of the model's clips, whether to bake it. The default is all. A clip that is left
     * out keeps its index in the result, but has no frames and cannot be played. */
    const bool *wanted_clips;

    /* Skips measuring the error, which is most of a bake's time. Every `max_error` is then 0, and
     * the bounds hold the skin only at the frames. */
    bool skip_measuring;

    /* Also bakes each joint relative to its parent, so that shaders with LMB_EXACT_FADES fade as a
     * player does. It needs full floats. Unless `frame_rate` or `skip_measuring` is set, a clip
     * whose error is over 2.5 mm gets up to eight times its own rate. */
    bool exact_fades;

    lmb_progress_fn *progress; /* gets `context` too, and can cancel the bake */
} lmb_bake_desc;

/* Frames are numbered through the whole texture, layer after layer. */
typedef struct lmb_baked_clip {
    const char *name;
    int index; /* in the model, and in lmb_bake's `clips` */
    int layer; /* where its first frame is */
    int first_frame;
    int frame_count;  /* the first is the clip's start and the last its end */
    float frame_rate; /* (frame_count - 1) / seconds, or 0 for a single pose */
    float seconds;
    bool loops;      /* it ends as it starts, so it can repeat without a jump */
    lmb_box bounds;  /* holds the skin */
    float max_error; /* the furthest that baking moved the skin, between frames too, in metres */
} lmb_baked_clip;

/* Where a bind's texels are. The shaders take it as it is, as one vector of four integers. */
typedef struct lmb_bake_layout {
    int32_t texels_per_bind; /* 2 for a dual quaternion, or 4 if any matrix also stretches */
    int32_t binds_per_row;
    int32_t rows_per_frame; /* 1, unless the binds do not fit in one row */
    int32_t frames_per_layer;
} lmb_bake_layout;

/* A 2D array texture of RGBA texels, ready to upload. It has a layer for each clip and a row for
 * each frame, and wraps where that would make it too large. */
typedef struct lmb_bake {
    int width, height, layer_count; /* the first two in texels */
    bool half_floats;
    const void *texels; /* layer after layer, row after row, with no padding */
    size_t size;        /* in bytes */
    lmb_bake_layout layout;
    int bind_count;
    int clip_count;
    const lmb_baked_clip *clips;
    float max_error;  /* the largest of the clips', in metres */
    bool exact_fades; /* as in the desc */
} lmb_bake;

/* Bakes the clips. Morphs are not baked. `desc` may be NULL, and the result does not point into
 * the model. Returns NULL on failure, as for a model with no clips or no mesh. */
LMB_API lmb_bake *lmb_bake_create(const lmb_model *model, const lmb_bake_desc *desc,
                                  lmb_error *error);

/* The clip that lmb_model_find_clip() finds, as it was baked; or NULL. */
LMB_API const lmb_baked_clip *lmb_bake_find_clip(const lmb_bake *bake, const char *name);

/* Writes the texture as .ktx2 or .dds, by its path's extension, and everything else as a JSON
 * table. On failure, files that were there stay as they were. */
LMB_API bool lmb_bake_save(const lmb_bake *bake, const char *texture_path, const char *table_path,
                           const lmb_allocator *allocator, lmb_error *error);

/* Frees a bake. NULL is allowed. */
LMB_API void lmb_bake_destroy(lmb_bake *bake);

/* ---- Instances ---- */

/* A place in a baked clip. The shaders read the first three numbers, as one vector. */
typedef struct lmb_playhead {
    float frame;       /* from 0 to last_frame, within the clip */
    float last_frame;  /* the clip's frame_count - 1 */
    float first_frame; /* the clip's */
    float frame_rate;  /* the clip's, negated on the way back of a ping-pong */
} lmb_playhead;

/* One character's animation. An array of them is a vertex buffer with a step for each instance, of
 * which the shaders read `now`, `before` and `fade`. Start one as zeros, and play a clip on it. */
typedef struct lmb_instance {
    lmb_playhead now;
    lmb_playhead before; /* the clip that is fading out */
    float fade;          /* the share of `before`, which falls from 1 to 0 */
    float fade_per_second;
    float speed;                /* yours to change at any time: 0 pauses, and below 0 reverses */
    uint16_t clip, clip_before; /* for their bounds: cull by both while `fade` is above 0 */
    uint8_t wrap, wrap_before;  /* each an lmb_wrap */
} lmb_instance;

typedef struct lmb_instance_desc {
    float start_seconds; /* the default is the start, or the end if it plays once and backwards */
    float speed;         /* the default is 1; it is also that of the clip that fades out */
    float fade_seconds;  /* the default is a cut */
    lmb_wrap wrap;
} lmb_instance_desc;

/* Starts a clip. An instance holds two, so a fade that is under way loses its fainter one. `desc`
 * may be NULL. Returns false, having changed nothing, for NULL or a number that is not finite. */
LMB_API bool lmb_instance_play(lmb_instance *instance, const lmb_baked_clip *clip,
                               const lmb_instance_desc *desc);

/* Moves instances on in time. Threads can each take a part of the array. */
LMB_API void lmb_instance_update_many(lmb_instance *instances, int count, float seconds);

/* Writes the skinning matrices that the shaders compute for an instance: bind_count of them, for
 * attachments and picking. Its fades are exact if the bake's are. Returns false if the instance's
 * frames are outside the texture. */
LMB_API bool lmb_instance_matrices(const lmb_instance *instance, const lmb_bake *bake,
                                   lmb_matrix *model_from_mesh);

#ifdef __cplusplus
}
#endif
#endif
