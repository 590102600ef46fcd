/* Reading characters as artists save them, and writing them out again (limber::import).
 * Each call does a whole job; limber/source.h has the steps. */
#ifndef LIMBER_IMPORT_H
#define LIMBER_IMPORT_H

#include "limber/model.h"

#ifdef __cplusplus
extern "C" {
#endif

/* The path that stands for the built-in figure. Clips that are added to it come after its first
 * four and before the rest, and replace any of the rest that has their name. */
#define LMB_MANNEQUIN "mannequin"

/* A file that is being read through your own function. */
typedef struct lmb_file lmb_file;

/* Room for a file's whole content, for you to fill. NULL if it is too large. */
LMB_API void *lmb_file_reserve(lmb_file *file, size_t size);

typedef struct lmb_import_desc {
    /* Files that give only clips. These are matched to the first file's joints by name, or
     * retargeted if they were made for another humanoid. A file with a single clip names it after
     * itself: "walk.fbx" gives "walk". */
    const char *const *clip_paths;
    int clip_path_count;

    /* A text file that corrects which joints retargeting takes for the hips, the left hand and so
     * on, or NULL. docs/retargeting.md has the format. */
    const char *joint_map_path;

    /* How far compressing the clips may move the skin, in metres. The default is 0.1 mm for a
     * figure 1.8 m tall, and in proportion for others. */
    float tolerance;

    /* Assimp crashes or hangs on some damaged files, so on Unix its formats go through a child
     * process with limits. Set this if your program must not fork, and trusts its files. */
    bool never_fork;

    /* Called with one line of UTF-8 for each thing that was repaired, missing or left out. */
    void (*warn)(void *context, const char *message);

    /* Opens every file, those that a model refers to as well: call lmb_file_reserve() once, fill
     * the room and return true, or return false if there is no such file. The default opens
     * regular files only, and forgives a wrong letter case. A path that you named comes as it was.
     * One that a model refers to is normalised: "a/b/../c.png" comes as "a/c.png". */
    bool (*read_file)(void *context, const char *path, lmb_file *file);

    void *context; /* passed to all these functions, which run on the calling thread */
    lmb_allocator allocator;

    /* If this is set, it is called in place of `warn`, with the warning's code too. A code such as
     * "texture-missing" never changes, though the message may. */
    void (*warn_with_code)(void *context, const char *code, const char *message);

    /* A folder outside which no file is opened, or NULL. It covers the files that you name and
     * those that they refer to, after following links. A texture outside it gives a warning, and
     * any other file an error. With `read_file`, each path is judged as it is written. */
    const char *only_from;

    /* Called as the work goes on. If it returns false, the call fails with LMB_ERROR_CANCELLED and
     * writes nothing. */
    lmb_progress_fn *progress;
} lmb_import_desc;

/* Whether a path has the extension of a model format. Use it to search a folder. It is false for
 * extensions that other kinds of file have too, such as .xml and .zip. */
LMB_API bool lmb_is_model_path(const char *path);

/* Reads a character and cooks it. The path "mannequin" stands for the built-in figure. `desc` may
 * be NULL. Returns NULL on failure; free the result with lmb_model_destroy(). */
LMB_API lmb_model *lmb_import(const char *path, const lmb_import_desc *desc, lmb_error *error);

/* The same from memory. `name` stands in messages, and says where the files it refers to are. */
LMB_API lmb_model *lmb_import_memory(const void *bytes, size_t size, const char *name,
                                     const lmb_import_desc *desc, lmb_error *error);

/* Reads a character and writes it as .limber, .glb, .m3d or .bvh, by the extension of
 * `output_path`. On failure, a file that was there stays as it was. */
LMB_API bool lmb_convert(const char *path, const char *output_path, const lmb_import_desc *desc,
                         lmb_error *error);

#ifdef __cplusplus
}
#endif
#endif
