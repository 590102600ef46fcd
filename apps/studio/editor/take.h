/* A take is one loading of a movie from the text in the editor. It may be loaded on any thread,
 * and is then left to the one that made it. */
#ifndef LMB_EDITOR_TAKE_H
#define LMB_EDITOR_TAKE_H

#include "common/picture.h"
#include "logic/lanes.h"

/* A model cache that lasts as long as the takes that use it. */
typedef struct editor_cache {
    lmb_model_cache *models;
    GMutex lock; /* it serves one load at a time */
} editor_cache;

editor_cache *editor_cache_new(void);
editor_cache *editor_cache_hold(editor_cache *cache);
void editor_cache_release(editor_cache *cache); /* NULL is allowed */

typedef struct editor_take {
    char *path, *text;  /* with no text, the file is read */
    GHashTable *routes; /* the text of each open route file, by its path */
    editor_cache *cache;
    bool has_stale_cache; /* see lmb_model_cache_is_stale() */
    lmb_movie *movie;     /* NULL if it has not loaded, and then `error` says why */
    lmb_movie_error error;
    GArray *lanes; /* see editor_lay_out() */
    char **files;  /* that the script names, whether or not it loaded */
} editor_take;

/* With no cache, it has its own. */
editor_take *editor_take_new(const char *path, const char *text, editor_cache *cache);
editor_take *editor_take_hold(editor_take *take);
void editor_take_release(editor_take *take); /* NULL is allowed */

bool editor_take_load(editor_take *take);

/* For a picture that goes from one take to another, either of which may be NULL. A renderer knows
 * models by their addresses, which go with their cache. So this keeps a set of those that have been
 * shown, and has the picture forget them when the cache changes. */
void editor_take_note_models(GHashTable *models, studio_picture *picture, const editor_take *before,
                             const editor_take *after);

/* Loads it on another thread, and then calls `loaded`. The application runs until then. */
void editor_take_load_aside(editor_take *take, void (*loaded)(void *context, editor_take *take),
                            void *context);

#endif
