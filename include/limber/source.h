/* A source is a character as its files gave it, open to change (limber::import).
 *
 *     lmb_source *source = lmb_source_open("hero.glb", NULL, &error);
 *     bool done = source && lmb_source_add_clips(source, "walk.fbx", &error) &&
 *                 lmb_source_write(source, "hero.limber", NULL, &error);
 *     lmb_source_destroy(source);
 *
 * A call that fails leaves the source as it was, unless it fails half way through a change. That
 * happens when memory runs out or lmb_edit_reduce() is cancelled. Every later call on that source
 * then fails too. */
#ifndef LIMBER_SOURCE_H
#define LIMBER_SOURCE_H

#include "limber/import.h"
#include "limber/mapping.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct lmb_source lmb_source;

/* Reads a character, with the clip files of `desc`, which may be NULL. Returns NULL on failure.
 *
 * Later calls on the source go on using the desc's options and functions. So its `context` must
 * outlive the source. */
LMB_API lmb_source *lmb_source_open(const char *path, const lmb_import_desc *desc,
                                    lmb_error *error);

/* The same from memory. The bytes are copied. `name` stands in messages, and says where the files
 * that it refers to are. */
LMB_API lmb_source *lmb_source_open_memory(const void *bytes, size_t size, const char *name,
                                           const lmb_import_desc *desc, lmb_error *error);

/* A source that can be changed apart from this one, as for an undo. Returns NULL on failure.
 *
 * It is cheap, since the two share their keys, vertices and images. You may destroy them in any
 * order, but not on two threads at once. */
LMB_API lmb_source *lmb_source_copy(lmb_source *source, lmb_error *error);

/* Frees a source, but not the models that were cooked from it. NULL is allowed. */
LMB_API void lmb_source_destroy(lmb_source *source);

/* Adds the clips of one more file, as `clip_paths` does. */
LMB_API bool lmb_source_add_clips(lmb_source *source, const char *path, lmb_error *error);
LMB_API bool lmb_source_add_clips_memory(lmb_source *source, const void *bytes, size_t size,
                                         const char *name, lmb_error *error);

/* Adds the clips of another source, so that a library is read once for many characters. They keep
 * their names. `other` keeps its content, but no other thread may use it meanwhile. */
LMB_API bool lmb_source_add_clips_from(lmb_source *source, lmb_source *other, lmb_error *error);

/* A clip that a program has made, such as the output of a motion model, with its skeleton. */
typedef struct lmb_frames_desc {
    const char *name; /* the clip's, which also stands in messages */

    /* In any order. A rest rotation or scale of zeros counts as none. */
    const lmb_joint *joints;
    int joint_count;

    int frame_count;
    float frame_rate;

    /* Frame after frame, one for each joint, relative to its parent. With no translations, the
     * joints keep those of their rest. */
    const lmb_quat *rotations;
    const lmb_vec3 *translations;
} lmb_frames_desc;

/* These take the frames as they would a file. The first opens them as a character with no meshes.
 * The second adds them as one more clip, retargeted if need be. The arrays are copied. */
LMB_API lmb_source *lmb_source_open_frames(const lmb_frames_desc *frames,
                                           const lmb_import_desc *desc, lmb_error *error);
LMB_API bool lmb_source_add_frames(lmb_source *source, const lmb_frames_desc *frames,
                                   lmb_error *error);

/* ---- Reading it, with no cooking ---- */

typedef struct lmb_source_info {
    int joint_count;
    int morph_count;
    int clip_count;
    int mesh_count;
    int first_added_clip; /* the first that came from a clip file, or else 0 */
    bool unitless;        /* the format states no unit, so its lengths may not be metres */
} lmb_source_info;

LMB_API lmb_source_info lmb_source_describe(const lmb_source *source);

/* Joints, morphs and clips have the indices that they will have in a cooked model. An index out of
 * range gives zeros. Names last until the source is changed. Of a clip, only the name, the length
 * and the frame rate are filled in. */
LMB_API lmb_joint lmb_source_joint_info(const lmb_source *source, int index);
LMB_API lmb_morph lmb_source_morph_info(const lmb_source *source, int index);
LMB_API lmb_clip_info lmb_source_clip_info(const lmb_source *source, int index);

typedef struct lmb_sample_desc {
    int clip;           /* or -1 for the rest pose */
    const float *times; /* in any order; outside the clip, its ends hold */
    int time_count;

    /* The results. Each has, for every time, an item for each joint or morph. Leave NULL what you
     * do not need. */
    lmb_transform *locals; /* relative to the parent */
    lmb_matrix *model_from_joint;
    lmb_vec3 *positions; /* in model space */
    float *morph_weights;
} lmb_sample_desc;

/* Poses the skeleton at many times, from the file's own keys. It is for tools that read a clip
 * once; to play one, cook the source. */
LMB_API bool lmb_source_sample_clip(const lmb_source *source, const lmb_sample_desc *desc,
                                    lmb_error *error);

/* ---- Cooking and writing ---- */

/* How a model stores its textures. Those that a DDS file gave as blocks stay blocks. */
typedef enum lmb_texture_storage {
    LMB_STORE_DEFAULT, /* raw, except that an unchanged .limber file keeps what it has */
    LMB_STORE_RAW,     /* RGBA8 */
    LMB_STORE_BC,      /* BC1, or BC3 where alpha matters, with mip levels */
    LMB_STORE_ENCODED, /* image files, for your engine to decode */
    LMB_STORE_NONE
} lmb_texture_storage;

/* Each format takes what applies to it. */
typedef struct lmb_export_desc {
    lmb_texture_storage textures; /* for a model or a .limber file */

    /* An animation graph in JSON, to cook into a model or a .limber file. Its first mistake is the
     * error, and any others come as warnings. */
    const char *graph_path;

    /* Compress a .glb with EXT_meshopt_compression. Keys of rotations are rounded to 16 bits. */
    bool compress;

    /* Warn of each clip that seems meant to loop, and would jump at the seam. */
    bool check_loops;

    /* Read only the header of each image file, and store the file as LMB_TEXTURE_ENCODED, whatever
     * its kind. This is for a model that you will describe and not draw. */
    bool skip_decoding;
} lmb_export_desc;

/* Makes a model of the source as it now is. A .limber file that nothing has changed gives the model
 * that it held. `desc` may be NULL. Free the result with lmb_model_destroy(). */
LMB_API lmb_model *lmb_source_cook(lmb_source *source, const lmb_export_desc *desc,
                                   lmb_error *error);

/* Writes .limber, .glb, .m3d or .bvh, by the extension. On failure, a file that was there stays as
 * it was. */
LMB_API bool lmb_source_write(lmb_source *source, const char *path, const lmb_export_desc *desc,
                              lmb_error *error);

/* The source as the bytes of a .glb file. They last until you call this again, or destroy the
 * source. Returns NULL on failure. For the bytes of a .limber file, cook and call
 * lmb_model_bytes(). */
LMB_API const void *lmb_source_glb_bytes(lmb_source *source, const lmb_export_desc *desc,
                                         size_t *size, lmb_error *error);

#ifdef __cplusplus
}
#endif
#endif
